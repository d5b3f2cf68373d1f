"""The textbook methods by name: the direction, step and stopping rule of each."""

import numpy as np
from numpy.typing import ArrayLike

from mlelab.fitting.options import Options
from mlelab.foundations.arrays import Array
from mlelab.foundations.limits import MAX_REPEATED_ROWS
from mlelab.models.shared.model import Model
from mlelab.solvers import directions, steps
from mlelab.solvers.bfgs import bfgs
from mlelab.solvers.em import em, squarem
from mlelab.solvers.evaluation import NO_VALUES, Evaluation
from mlelab.solvers.loop import Search, Trace, Update, iterate
from mlelab.solvers.sgd import Stochastic
from mlelab.solvers.step_functions import Accelerated, Stacked, follow
from mlelab.solvers.stopping import Stop

_STEP_RULES: dict[str, steps.StepRule] = {
    "halving": steps.halving,
    "backtracking": steps.backtracking,
    "grid": steps.grid,
}


def run(
    model: Model, starts: Array, options: Options, rng: np.random.Generator
) -> Trace:
    """Run a method in the model's own parameters, with no safeguard unasked for."""
    usual_limit = 100 if options.kind in ("newton", "scoring") else 10_000
    limit = options.max_iterations or usual_limit
    stop = options.stop or _default_stop(model.n, options.kind)
    if options.kind == "bfgs":
        return bfgs(model, starts, stop.score or 1e-6, limit)
    update, order = _update(model, starts, options, rng)
    start = Evaluation.at(model, starts, max(order, stop.order))
    loop = iterate if isinstance(options.method, str) else follow
    return loop(model, start, update, stop, limit)


def _update(
    model: Model, starts: Array, options: Options, rng: np.random.Generator
) -> tuple[Update, int]:
    """The method's update, and how many derivatives it needs at each iterate."""
    method = options.method
    step = options.step
    if isinstance(method, Accelerated):
        return Stacked(method.step).accelerated, 0
    if callable(method):
        if step is None:
            return Stacked(method).update, NO_VALUES
        return Search(Stacked(method).direction, _step_rule(model, step, 1.0)), 1
    match method:
        case "newton":
            return Search(directions.newton, _step_rule(model, step, 1.0)), 2
        case "scoring":
            return Search(directions.scoring, _step_rule(model, step, 1.0)), 1
        case "gradient":
            rule = _step_rule(model, step, "backtracking")
            return Search(directions.gradient, rule), 1
        case "em":
            return em, NO_VALUES
        case "squarem":
            return squarem, 0
        case _:
            return _stochastic(model, starts, options, rng), NO_VALUES


def _stochastic(
    model: Model, starts: Array, options: Options, rng: np.random.Generator
) -> Stochastic:
    batch_size = options.batch_size or min(10, model.n)
    most = min(model.n, max(model.rows, MAX_REPEATED_ROWS))
    if batch_size > most:
        raise ValueError(
            f"batch_size must be between 1 and the {most:,} rows at hand; "
            f"got {batch_size:,}"
        )
    return Stochastic(
        iterates=starts.copy(),
        step=_step_size(model, 0.05 if options.step is None else options.step),
        batch_size=batch_size,
        decay=options.decay or 0,
        average=bool(options.average),
        rng=rng,
    )


def _default_stop(n: int, kind: str) -> Stop:
    """1e-6 throughout, unless n is too large for that.

    With a huge n the standard errors are smaller than 1e-6, and sums are rougher.
    """
    if kind in ("em", "squarem"):
        tolerance = 1e-6 if n <= 10**6 else 1e-5 / np.sqrt(n)
        return Stop(parameters=tolerance, loglik=None, score=None, each=True)
    rounding = max(1e-6, 1e-13 * n)
    return Stop(loglik=rounding, score=rounding)


def _step_rule(
    model: Model, step: ArrayLike | None, default: float | str
) -> steps.StepRule:
    if step is None:
        step = default
    if isinstance(step, str) and step in _STEP_RULES:
        return _STEP_RULES[step]
    return steps.fixed(_step_size(model, step))


def _step_size(model: Model, step: ArrayLike) -> Array:
    if isinstance(step, str):
        raise ValueError(
            f"unknown step {step!r}: give a number or, except for SGD, one of "
            f"{', '.join(_STEP_RULES)}"
        )
    size = np.asarray(step, dtype=float)
    right_shape = size.shape in ((), (1,), (len(model.names),))
    if not right_shape or not ((size > 0) & np.isfinite(size)).all():
        raise ValueError(
            "step must be one positive number, or one for each of "
            f"{', '.join(model.names)}; got {step!r}"
        )
    return size
