"""The textbook methods by name: which direction, step rule and stopping rule each one combines."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from mlelab.fitting.judgement import Information
from mlelab.foundations.arguments import Seed, whole_number
from mlelab.foundations.arrays import Array
from mlelab.foundations.limits import MAX_REPEATED_ROWS
from mlelab.models.shared.model import Model
from mlelab.solvers import directions, steps
from mlelab.solvers.bfgs import bfgs
from mlelab.solvers.em import em, squarem
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.loop import Search, Trace, Update, iterate
from mlelab.solvers.sgd import Stochastic
from mlelab.solvers.step_functions import (
    Accelerated,
    Stacked,
    StepFunction,
    follow,
    name_of,
)
from mlelab.solvers.stopping import Stop

Method = Literal["auto", "newton", "scoring", "gradient", "sgd", "em", "squarem", "bfgs"]
_STEP_RULES: dict[str, steps.StepRule] = {
    "halving": steps.halving,
    "backtracking": steps.backtracking,
    "grid": steps.grid,
}
_USED_BY = {
    "step": ("newton", "scoring", "gradient", "sgd", "a function"),
    "stop": (*get_args(Method)[1:], "a function"),
    **dict.fromkeys(("batch_size", "decay", "average", "seed"), ("sgd",)),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keywords of `fit` and `fit_many`."""

    method: Method | StepFunction | Accelerated = "auto"
    step: ArrayLike | None = None
    stop: Stop | None = None
    max_iterations: int | None = None
    information: Information = "observed"
    batch_size: int | None = None
    decay: float | None = None
    average: bool | None = None
    seed: Seed = None

    def __post_init__(self) -> None:
        kind = "a function" if callable(self.method) else self.method
        kind = "squarem" if isinstance(kind, Accelerated) else kind
        if not isinstance(kind, str) or not (callable(self.method) or kind in get_args(Method)):
            raise ValueError(
                f"unknown method {self.method!r}: choose from {', '.join(get_args(Method))}, or give a "
                "function from one parameter vector to the next"
            )
        for name, methods in _USED_BY.items():
            if getattr(self, name) is not None and kind not in methods:
                raise ValueError(f"method {self.name!r} takes no {name}; that is for {', '.join(methods)}")
        if self.information not in get_args(Information):
            raise ValueError(
                f"information must be 'observed', 'expected' or 'sandwich'; got {self.information!r}"
            )
        for name in ("max_iterations", "batch_size"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, whole_number(getattr(self, name), name, 1))
        if self.decay is not None and not 0 <= self.decay <= 1:
            raise ValueError(f"decay must be between 0 and 1; got {self.decay}")

    @property
    def name(self) -> str:
        """What a result calls its method."""
        if isinstance(self.method, str):
            return self.method
        name = name_of(self.method)
        return f"{name}()" if name == "auto" else name  # "auto" alone means the default method


def run(model: Model, starts: Array, options: Options, rng: np.random.Generator) -> Trace:
    """Run a textbook method in the model's own parameters, with no safeguard that was not asked for."""
    method = options.method
    limit = options.max_iterations or (100 if method in ("newton", "scoring") else 10_000)
    like_em = method in ("em", "squarem") or isinstance(method, Accelerated)
    stop = options.stop or _default_stop(model.n, like_em)
    update: Update
    match method:
        case Accelerated():
            update, order = Stacked(method.step).accelerated, 0
        case _ if callable(method) and options.step is None:
            update, order = Stacked(method).update, -1
        case _ if callable(method):
            update, order = Search(Stacked(method).direction, _step_rule(model, options.step, 1.0)), 1
        case "newton":
            update, order = Search(directions.newton, _step_rule(model, options.step, 1.0)), 2
        case "scoring":
            update, order = Search(directions.scoring, _step_rule(model, options.step, 1.0)), 1
        case "gradient":
            update, order = Search(directions.gradient, _step_rule(model, options.step, "backtracking")), 1
        case "em":
            update, order = em, -1
        case "squarem":
            update, order = squarem, 0
        case "sgd":
            size = min(10, model.n) if options.batch_size is None else options.batch_size
            most = min(model.n, max(model.rows, MAX_REPEATED_ROWS))
            if size > most:
                raise ValueError(f"batch_size must be between 1 and the {most:,} rows at hand; got {size:,}")
            step = _step_size(model, 0.05 if options.step is None else options.step)
            update, order = (
                Stochastic(starts.copy(), step, size, options.decay or 0, bool(options.average), rng),
                -1,
            )
        case _:
            return bfgs(model, starts, stop.score or 1e-6, limit)
    order = max(order, 1 if stop.score else 0 if stop.loglik else -1)
    loop = iterate if isinstance(method, str) else follow
    return loop(model, Evaluation.at(model, starts, order), update, stop, limit)


def _default_stop(n: int, like_em: bool) -> Stop:
    """1e-6 throughout, until n is so large that standard errors are smaller, and sums too rough, for that."""
    if like_em:
        return Stop(parameters=1e-6 if n <= 10**6 else 1e-5 / np.sqrt(n), loglik=None, score=None, each=True)
    rounding = max(1e-6, 1e-13 * n)
    return Stop(loglik=rounding, score=rounding)


def _step_rule(model: Model, step: ArrayLike | None, default: float | str) -> steps.StepRule:
    step = default if step is None else step
    if isinstance(step, str) and step in _STEP_RULES:
        return _STEP_RULES[step]
    return steps.fixed(_step_size(model, step))


def _step_size(model: Model, step: ArrayLike) -> Array:
    if isinstance(step, str):
        raise ValueError(
            f"unknown step {step!r}: give a number or, except for SGD, one of {', '.join(_STEP_RULES)}"
        )
    size = np.asarray(step, dtype=float)
    if size.shape not in ((), (1,), (len(model.names),)) or not ((size > 0) & np.isfinite(size)).all():
        raise ValueError(
            f"step must be one positive number, or one for each of {', '.join(model.names)}; got {step!r}"
        )
    return size
