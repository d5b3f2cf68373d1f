"""`fit` and `fit_many`: check the starts, run the method, and restart what failed."""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from mlelab.fitting import textbook
from mlelab.fitting.default import run_default
from mlelab.fitting.end_points import Information
from mlelab.fitting.judgement import Fits
from mlelab.fitting.options import AnyMethod, Options
from mlelab.fitting.pilot import pilot_start
from mlelab.foundations.arguments import Seed, generator
from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.models.custom import Custom
from mlelab.models.shared.fixed import Fixed
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result
from mlelab.solvers.stopping import Stop


def fit(
    model: Model,
    start: ArrayLike | None = None,
    *,
    method: AnyMethod = "auto",
    step: ArrayLike | None = None,
    stop: Stop | None = None,
    max_iterations: int | None = None,
    information: Information = "observed",
    batch_size: int | None = None,
    decay: float | None = None,
    average: bool | None = None,
    seed: Seed = None,
) -> Result:
    """Maximise a model's likelihood.

    Parameters
    ----------
    model : Model
        A likelihood with its data, from `mlelab.models`.
    start : array_like, optional
        A value for each parameter. By default the model makes its own guess.
    method : str or function, default "auto"
        "auto" is a safeguarded method that needs no tuning. The textbook methods have
        no safeguard that you do not ask for: "newton", "scoring" (Fisher's),
        "gradient", "sgd", "em", "squarem" and "bfgs" (SciPy's). Or give your own
        function from one parameter vector to the next, which `squarem` can wrap.
    step : float, array_like or str, optional
        A step size, one for each parameter, or a rule: "halving", "backtracking", or
        "grid" (the best of -1, -0.9, ..., 2). The default is 1 for "newton" and
        "scoring", "backtracking" for "gradient", and 0.05 for "sgd". Given a step,
        your own function's move is treated as a direction.
    stop : Stop, optional
        A textbook method's tolerances; by default `Stop()`, with `loglik` and `score`
        raised to 1e-13 n beyond ten million observations. For EM and SQUAREM the
        default is 1e-6 on each parameter alone, or 1e-5 / sqrt(n) beyond a million.
        "bfgs" uses only the `score` tolerance.
    max_iterations : int, optional
        The most updates to make: by default 100 for "newton" and "scoring", and 10,000
        for the other textbook methods. "auto" takes up to 200 in one climb, 1,000 for
        `Custom`, or 2,000 if counts average over 10,000. Giving a limit turns off its
        restarts.
    information : {"observed", "expected", "sandwich"}, default "observed"
        Where the standard errors come from. "expected" needs a model that has
        scoring; under censoring, each row's `event` stands in for its chance of being
        observed. "sandwich" (HC0) holds even if the model is wrong, provided that the
        observations are independent.
    batch_size : int, default 10
        For "sgd": the rows in each batch.
    decay : float, default 0
        For "sgd": the step at iteration k is `step / k**decay`.
    average : bool, default False
        For "sgd": whether to report a running average of the iterates.
    seed : int or numpy.random.Generator, default 0
        For "sgd": chooses the batches.

    Returns
    -------
    Result
        A run that fails is returned too, with a `status` and `message` that say why.

    Raises
    ------
    DataError
        If the data have no maximum-likelihood estimate.
    ValueError
        If a keyword is invalid, or does not suit the method or the model.

    Examples
    --------
    >>> from mlelab import fit, models
    >>> model = models.Weibull([2, 5, 9, 12, 12, 7], event=[1, 1, 1, 0, 0, 1])
    >>> result = fit(model)
    >>> result.converged, result.estimate.round(3), result.se.round(3)
    (True, array([ 1.539, 10.801]), array([0.678, 3.554]))
    >>> print(fit(model, [1, 10], method="newton", max_iterations=2).status)
    iteration limit
    """
    fits = fit_many(
        model,
        None if start is None else [np.atleast_1d(start)],
        method=method,
        step=step,
        stop=stop,
        max_iterations=max_iterations,
        information=information,
        batch_size=batch_size,
        decay=decay,
        average=average,
        seed=seed,
    )
    return fits[0]


def fit_many(
    model: Model,
    starts: ArrayLike | None,
    *,
    method: AnyMethod = "auto",
    step: ArrayLike | None = None,
    stop: Stop | None = None,
    max_iterations: int | None = None,
    information: Information = "observed",
    batch_size: int | None = None,
    decay: float | None = None,
    average: bool | None = None,
    seed: Seed = None,
) -> Fits:
    """`fit` from each of many starts at once, which is far quicker than a loop.

    Parameters
    ----------
    model : Model
        A likelihood with its data, from `mlelab.models`.
    starts : array_like
        A row for each run, and a column for each parameter.
    method, step, stop, max_iterations, information, batch_size, decay, average, seed
        As for `fit`.

    Returns
    -------
    Fits
        Its `estimate`, `se`, `loglik`, `status`, `converged`, `iterations`, `distance`
        and `restarted` have a line for each run. Indexing it gives a `Result`.

    Raises
    ------
    DataError
        If the data have no maximum-likelihood estimate.
    ValueError
        If a keyword is invalid, or does not suit the method or the model.

    Examples
    --------
    >>> from mlelab import fit_many, models
    >>> runs = fit_many(models.Exponential([1, 2, 6]), [[1], [4], [9]], method="newton")
    >>> runs.converged
    array([ True,  True, False])
    >>> runs[0].estimate.round(6)
    array([3.])
    """
    options = Options(
        method=method,
        step=step,
        stop=stop,
        max_iterations=max_iterations,
        information=information,
        batch_size=batch_size,
        decay=decay,
        average=average,
        seed=seed,
    )
    with np.errstate(all="ignore"):
        model.check()
        checked = None if starts is None else _checked(model, starts)
        if isinstance(model, Custom) and method != "auto":
            model = _centred_on_its_peak(model)
        if checked is None:
            fits = _run_from_own_start(model, options)
        else:
            fits = _run(model, checked, options)
            if method == "auto" and max_iterations is None:
                _restart_failures(fits, checked, options)
        if not fits.converged.any():
            _require_mle(model)
    return fits


def refit(stack: Model, start: Array | None = None) -> Fits:
    """Fit each data set in a stack by the default method, from `start` or its own.

    One that has no MLE gets a status, not an error.
    """
    with np.errstate(all="ignore"):
        shape = (stack.stack_size(), len(stack.names))
        starts = np.broadcast_to(stack.start() if start is None else start, shape)
        return run_default(stack, starts)


def _checked(model: Model, starts: ArrayLike) -> Array:
    """The starts as a table of finite numbers."""
    wanted = f"a start needs one finite number for each of {', '.join(model.names)}"
    try:
        table = np.array(starts, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(wanted) from None
    right_shape = table.shape[1:] == (len(model.names),) and table.size > 0
    if not right_shape or not np.isfinite(table).all():
        shown = np.array2string(table.squeeze(), threshold=10)
        raise ValueError(f"{wanted}; got {shown}")
    return table


def _centred_on_its_peak(model: Custom) -> Custom:
    """Suit the finite differences to the peak, for a method that will not do so."""
    own = run_default(model, model.start()[None])
    return model.centred(own.estimate[0], own.root[0]) if own.converged[0] else model


def _run(model: Model, starts: Array, options: Options) -> Fits:
    """Run from each start, in batches that need little memory."""
    batches = [starts[runs] for runs in model.batches(len(starts))]
    information = options.information
    parts = []
    if options.method == "auto":
        limit = options.max_iterations
        # Each of many starts is restarted if it fails, so need not itself persist.
        alone = len(starts) == 1
        for batch in batches:
            parts.append(run_default(model, batch, information, limit, alone))
    else:
        coordinates = model.working_coordinates()
        rng = generator(0 if options.seed is None else options.seed)
        for batch in batches:
            trace = textbook.run(model, batch, options, rng)
            judged = Fits.judge(model, options.name, trace, coordinates, information)
            parts.append(judged)
    return Fits.join(model, parts)


def _run_from_own_start(model: Model, options: Options) -> Fits:
    """Run from a fit to a sample if the data are large, or from the model's guess."""
    start = pilot_start(model, fit, _require_mle) if options.method == "auto" else None
    if start is not None:
        fits = _run(model, start[None], options)
        if fits.converged[0] or fits.iterations[0] == options.max_iterations:
            return fits
        # The sample misled us: at its estimate, an outlier it left out can overflow.
    return _run(model, np.asarray(model.start(), dtype=float)[None], options)


def _restart_failures(fits: Fits, starts: Array, options: Options) -> None:
    """Go on from the model's own start, where a run failed or found a lower peak."""
    model = fits.model
    if model.unimodal and fits.converged.all():
        return
    is_custom = isinstance(model, Custom)
    if is_custom and np.array_equal(starts, [model.start()]):
        return
    own = _run_from_own_start(model, options)
    if is_custom and not own.is_maximum[0]:
        return  # its own start is only another of the user's, and did no better
    rounding = 1e-9 * (1 + np.abs(own.loglik[0]))
    lower = fits.loglik < own.loglik[0] - rounding
    runs = np.flatnonzero(~fits.is_maximum | lower)
    if runs.size:
        fits.go_on(runs, Fits.join(model, [own] * len(runs)))
        fits.restarted[runs] = True


def _require_mle(model: Model) -> None:
    """Raise `DataError` if the model can tell that its data have no MLE."""
    if isinstance(model, Fixed):
        # Its diagnosis is of the full model, and is moot if this one has a maximum.
        with suppress(DataError):
            if refit(model).is_maximum[0]:
                return
    model.require_mle()
