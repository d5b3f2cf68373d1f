"""`fit` and `fit_many`: check the starts, run the method, and rescue the default method's failures."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mlelab.fitting import textbook
from mlelab.fitting.judgement import Fits
from mlelab.fitting.textbook import Options
from mlelab.foundations.arguments import generator
from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.models.shared.model import Model
from mlelab.solvers.default import climb
from mlelab.solvers.result import Result

_PILOT_FROM = 50_000
_PILOT_STRIDE = 17  # a prime, so that it seldom falls in step with a pattern in the rows
_WIDE = 8  # from this many parameters, the information costs much more than the score


def fit(model: Model, start: ArrayLike | None = None, **options: Any) -> Result:
    """Maximise a model's likelihood.

    Keywords:
        method: "auto" (the safe default), or a textbook method: "newton", "scoring", "gradient", "sgd",
            "em", "squarem" or "bfgs". Or your own function from one parameter vector to the next, which
            `squarem` can wrap.
        step: a number, one for each parameter, or "halving", "backtracking" or "grid".
        stop: a `Stop`, with a textbook method's tolerances.
        max_iterations: the most updates to make.
        information: "observed", "expected" or "sandwich", for the standard errors.
        batch_size, decay, average, seed: for "sgd".

    Raises `DataError` if no MLE exists. A run that fails from its start returns a result that says why.
    """
    return fit_many(model, None if start is None else [np.atleast_1d(start)], **options)[0]


def fit_many(model: Model, starts: ArrayLike | None, **options: Any) -> Fits:
    """`fit` from each of many starts at once, which is far quicker than a loop."""
    chosen = Options(**options)
    with np.errstate(all="ignore"):
        model.check()
        given = starts is not None or model.numerical
        points = _checked(model, [model.start()] if starts is None else starts) if given else None
        model = charted(model)
        fits = _run_unaided(model, chosen) if points is None else _run(model, points, chosen)
        if chosen.method == "auto" and given and chosen.max_iterations is None:
            _restart_failures(fits, chosen)
        if not fits.converged.any():
            model.require_mle()
    return fits


def charted(model: Model) -> Model:
    """A numerical model, centred on the peak that its start leads to, or else on that start.

    Nothing is known of its units, so the search takes its bearings afresh every few steps.
    """
    if not model.numerical:
        return model
    with np.errstate(all="ignore"):
        first = here = model.centred(model.start())
        for _ in range(30):
            coordinates = here.coordinates()
            leg = Fits.judge(
                here, "auto", climb(coordinates, np.zeros((1, len(model.names))), 8), coordinates, "observed"
            )
            gain = leg.loglik[0] - here.loglik(here.start())
            here = here.centred(leg.estimate[0])
            if leg.converged[0]:
                return here
            if not gain > 1e-9:
                break
    return first


def refit(stack: Model) -> Fits:
    """Fit each data set in a stack by the default method. One that has no MLE gets a failure status."""
    with np.errstate(all="ignore"):
        count = max(
            len(values)
            for values in (stack.weight, *(getattr(stack, name) for name in stack.columns))
            if values.ndim == 2
        )
        coordinates = stack.coordinates()
        starts = np.broadcast_to(stack.start(), (count, len(stack.names)))
        return Fits.judge(
            stack, "auto", climb(coordinates, coordinates.from_model(starts), _patience(stack)), coordinates, "observed"
        )


def _patience(model: Model) -> int:
    """The default method's iteration limit. One huge count beside small ones makes a narrow, curved ridge."""
    return 2000 if model.n > 10_000 * model.rows else 200


def _checked(model: Model, starts: ArrayLike) -> Array:
    wanted = f"a start needs one finite number for each of {', '.join(model.names)}"
    try:
        points = np.array(starts, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(wanted) from None
    if (
        points.ndim != 2
        or points.shape[1] != len(model.names)
        or not points.size
        or not np.isfinite(points).all()
    ):
        raise ValueError(f"{wanted}; got {np.array2string(points.squeeze(), threshold=10)}")
    return points


def _run_unaided(model: Model, options: Options) -> Fits:
    """Run from a start of our own. For large data, a fit to a sample saves several passes over the rows."""
    large = options.method == "auto" and model.rows >= _PILOT_FROM and model.costly
    if large and (start := _pilot(model)) is not None:
        fits = _run(model, start[None], options)
        # Otherwise the sample misled us: at its estimate, an outlier that it left out can overflow.
        if fits.converged[0] or fits.iterations[0] == options.max_iterations:
            return fits
    return _run(model, np.asarray(model.start(), dtype=float)[None], options)


def _pilot(model: Model) -> Array | None:
    """A start from the fit to a sample of the rows, if that fit succeeds."""
    sample = model.take(np.arange(0, model.rows, _PILOT_STRIDE))
    try:
        pilot = fit(sample)
    except DataError:
        model.require_mle()
        return None
    if not pilot.converged:
        return None
    if len(model.names) < _WIDE:
        return pilot.estimate
    return _approach(model, pilot.estimate, pilot.covariance * sample.n / model.n)


def _approach(model: Model, theta: Array, covariance: Array) -> Array:
    """Newton steps with one rough inverse information, for as long as they close in quickly."""
    # A first step far beyond the sample's own error means that the sample is unlike the rest.
    best, allowed = theta, 3 * np.sqrt(_PILOT_STRIDE * len(theta))
    while True:
        score = model.score(theta)
        step = covariance @ score
        distance = np.sqrt(score @ step)  # in standard errors
        if not distance < allowed:
            return best
        if distance < 5e-4:
            return np.asarray(theta + step)
        best, theta, allowed = theta, theta + step, distance / 4


def _run(model: Model, starts: Array, options: Options) -> Fits:
    coordinates, rng, parts = model.coordinates(), generator(0 if options.seed is None else options.seed), []
    for runs in model.batches(len(starts)):
        if options.method == "auto":
            trace = climb(coordinates, coordinates.from_model(starts[runs]), options.max_iterations or _patience(model))
        else:
            trace = textbook.run(model, starts[runs], options, rng)
        part = Fits.judge(model, options.name, trace, coordinates, options.information)
        part.visits[0] = (runs - runs[0], starts[runs], part.visits[0][2])  # as given, not through the coordinates
        parts.append(part)
    return Fits.join(model, parts)


def _restart_failures(fits: Fits, options: Options) -> None:
    """Go on from the model's own start, where the one given failed or found a lower peak."""
    model = fits.model
    if model.unimodal and fits.converged.all():
        return
    own = _run_unaided(model, options)
    lower = fits.loglik < own.loglik[0] - 1e-9 * (1 + np.abs(own.loglik[0]))
    runs = np.flatnonzero(~fits.converged | lower)
    if runs.size and (own.converged[0] or not model.numerical):
        fits.restart(runs, Fits.join(model, [own] * len(runs)))
