"""A user's function as a method: it maps one parameter vector to the next."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Index, Objective, norm
from mlelab.solvers.em import extrapolate
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.loop import Trace, Update, iterate
from mlelab.solvers.result import Status
from mlelab.solvers.stopping import Stop, Verdict

StepFunction = Callable[[Array], ArrayLike]
_STILL = "no movement"


@dataclass(frozen=True)
class Accelerated:
    """A step function that is to be run by SQUAREM."""

    step: StepFunction


def squarem(step: StepFunction) -> Accelerated:
    """Speed up an EM step, or any other slow climb, by SQUAREM.

    Each iteration calls `step` three times, and never does worse than two plain steps.

    Parameters
    ----------
    step : function
        From one parameter vector to the next.

    Returns
    -------
    Accelerated
        A `method` for `fit`.

    Raises
    ------
    ValueError
        If `step` is not a function.

    Examples
    --------
    >>> from mlelab import fit, models, squarem
    >>> model = models.Exponential([1, 2, 3, 4], event=[1, 0, 0, 0])
    >>> plain = fit(model, [1], method=model.em_step)
    >>> quick = fit(model, [1], method=squarem(model.em_step))
    >>> quick.estimate.round(4), quick.iterations < plain.iterations / 10
    (array([10.]), True)
    """
    if not callable(step):
        raise ValueError(
            "squarem needs a function from one parameter vector to the next; "
            f"got {step!r}"
        )
    return Accelerated(step)


def name_of(method: StepFunction | Accelerated) -> str:
    """What a result calls a method that is a function."""
    if isinstance(method, Accelerated):
        return "squarem"
    if isinstance(method, partial):
        return name_of(method.func)
    return getattr(method, "__name__", "step")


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
        """The function's move as it is."""
        theta, step = self._advance(here.theta)
        return Evaluation.at(objective, theta, here.order, step)

    def accelerated(
        self, objective: Objective, here: Evaluation, runs: Index
    ) -> Evaluation:
        """A leap from two of the function's moves."""
        return extrapolate(self, objective, here)

    def _advance(self, theta: Array) -> tuple[Array, Array]:
        """The next iterates, and step lengths that are infinite where singular."""
        following = np.full(theta.shape, np.nan)
        step = np.full(len(theta), np.nan)
        for run in np.flatnonzero(np.isfinite(theta).all(axis=1)):
            try:
                returned = self.step(theta[run].copy())  # it may work in place
            except np.linalg.LinAlgError:
                step[run] = np.inf
            except ArithmeticError:
                pass  # what NumPy would have made a NaN
            else:
                following[run] = self._checked(returned, theta.shape[1])
        return following, step

    def _checked(self, returned: object, size: int) -> Array:
        """What the function returned, if it is a parameter vector."""
        try:
            values = np.atleast_1d(np.asarray(returned))
        except ValueError:
            values = np.array([None])
        is_real = values.dtype.kind in "iuf"
        if is_real and values.shape == (size,):
            return values
        wanted = "1 real number" if size == 1 else f"{size} real numbers"
        found = f"shape {values.shape}" if is_real else f"{returned!r:.60}"
        if returned is None:
            found += ": is a `return` missing?"
        raise ValueError(
            f"the method {name_of(self.step)} must return the next theta, {wanted} in "
            f"an array of shape ({size},); it returned {found}"
        )


def follow(
    objective: Objective, start: Evaluation, update: Update, stop: Stop, limit: int
) -> Trace:
    """The usual loop, but a run that stands still ends there, if it has any rule."""

    def stop_or_still(before: Evaluation, after: Evaluation) -> Verdict:
        stopped, met = stop(before, after)
        still = (after.theta == before.theta).all(axis=1) & bool(met)
        return stopped | still, met | {_STILL: still}

    trace = iterate(objective, start, update, stop_or_still, limit)
    runs = np.flatnonzero([_STILL in criterion for criterion in trace.criterion])
    if runs.size:
        end = Evaluation.at(objective.select(runs), trace.last.theta[runs], order=1)
        relative_slope = norm(end.score * (1 + np.abs(end.theta)))
        level = relative_slope < 1e-8 * objective.n  # a peak, or a saddle
        trace.status[runs[~level]] = Status.NO_UPHILL_STEP
    return trace
