"""A user's function as a method: it maps one parameter vector to the next."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Index, Mask, Objective, norm
from mlelab.solvers.em import extrapolate
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.loop import Trace, Update, iterate
from mlelab.solvers.result import Status
from mlelab.solvers.stopping import Stop

StepFunction = Callable[[Array], ArrayLike]
_STILL = "no movement"


@dataclass(frozen=True)
class Accelerated:
    step: StepFunction


def squarem(step: StepFunction) -> Accelerated:
    """A method for `fit` that speeds up an EM step, or any other slow climb, by SQUAREM."""
    if not callable(step):
        raise ValueError(f"squarem needs a function from one parameter vector to the next; got {step!r}")
    return Accelerated(step)


def name_of(method: StepFunction | Accelerated) -> str:
    if isinstance(method, Accelerated):
        return "squarem"
    return name_of(method.func) if isinstance(method, partial) else getattr(method, "__name__", "step")


@dataclass(frozen=True)
class Stacked:
    """A step function, applied to each run of a stack in turn."""

    step: StepFunction

    def __call__(self, theta: Array) -> Array:
        return self._advance(theta)[0]

    def direction(self, objective: Objective, here: Evaluation) -> Array:
        """The function's move, for a step rule to shorten or lengthen."""
        return self(here.theta) - here.theta

    def update(self, objective: Objective, here: Evaluation, runs: Index) -> Evaluation:
        theta, step = self._advance(here.theta)
        return Evaluation.at(objective, theta, here.order, step)

    def accelerated(self, objective: Objective, here: Evaluation, runs: Index) -> Evaluation:
        return extrapolate(self, objective, here)

    def _advance(self, theta: Array) -> tuple[Array, Array]:
        """The next points, and the step lengths by which the loop knows a singular matrix."""
        following, step = np.full(theta.shape, np.nan), np.full(len(theta), np.nan)
        for run in np.flatnonzero(np.isfinite(theta).all(axis=1)):
            try:
                returned = self.step(theta[run].copy())  # the function may work in place
            except np.linalg.LinAlgError:
                step[run] = np.inf
            except ArithmeticError:
                pass  # what NumPy would have made a NaN
            else:
                following[run] = self._checked(returned, theta.shape[1])
        return following, step

    def _checked(self, returned: object, size: int) -> Array:
        try:
            values = np.atleast_1d(np.asarray(returned))
        except ValueError:
            values = np.array([None])
        if values.dtype.kind in "iuf" and values.shape == (size,):
            return values
        found = f"shape {values.shape}" if values.dtype.kind in "iuf" else f"{returned!r:.60}"
        raise ValueError(
            f"the method {name_of(self.step)} must return the next theta, {size} real "
            f"number{'s' * (size > 1)} in an array of shape ({size},); it returned {found}"
            + ": is a `return` missing?"
            * (returned is None)
        )


def follow(objective: Objective, start: Evaluation, update: Update, stop: Stop, limit: int) -> Trace:
    """The usual loop, but a run that stands still ends there, unless it has no stopping rule at all."""

    def stop_or_still(before: Evaluation, after: Evaluation) -> tuple[Mask, dict[str, Mask]]:
        stopped, met = stop(before, after)
        still = (after.theta == before.theta).all(axis=1) & bool(met)
        return stopped | still, met | {_STILL: still}

    trace = iterate(objective, start, update, stop_or_still, limit)
    if (runs := np.flatnonzero([_STILL in criterion for criterion in trace.criterion])).size:
        end = Evaluation.at(objective.select(runs), trace.last.theta[runs], order=1)
        level = norm(end.score * (1 + np.abs(end.theta))) < 1e-8 * objective.n  # a peak, or a saddle
        trace.status[runs[~level]] = Status.NO_UPHILL_STEP
    return trace
