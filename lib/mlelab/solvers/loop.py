"""The one iteration loop. It advances a stack of runs, and drops each as it ends."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlelab.foundations.arrays import Array, Index, Mask, Objective
from mlelab.solvers.directions import Direction
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.result import Status, Visit
from mlelab.solvers.steps import StepRule
from mlelab.solvers.stopping import StoppingRule

Update = Callable[[Any, Evaluation, Index], Evaluation]
"""From the objective, the current iterates and whose they are, the next iterates.

Their `step` is 0 where no step led uphill, and infinite where a matrix was singular.
"""


@dataclass(frozen=True)
class Search:
    """An update that chooses a direction, and then a step along it."""

    direction: Direction
    step: StepRule

    def __call__(
        self, objective: Objective, here: Evaluation, runs: Index
    ) -> Evaluation:
        direction = self.direction(objective, here)
        there = self.step(objective, here, direction)
        there.step[np.isnan(direction).any(axis=1)] = np.inf
        return there


@dataclass
class Trace:
    """What the loop did, with a line for each run."""

    last: Evaluation
    """The last iterate that was finite."""
    refused: Array
    """The iterate that ended a run by not being finite, if one did."""
    status: NDArray[np.object_]
    criterion: NDArray[np.object_]
    iterations: Index
    visits: list[Visit]

    @classmethod
    def begin(cls, start: Evaluation) -> "Trace":
        """Runs that have yet to move."""
        runs = np.arange(len(start.theta))
        # np.full would turn a Status into a plain string.
        status = np.empty(len(runs), dtype=object)
        status.fill(Status.ITERATION_LIMIT)
        criterion = np.empty(len(runs), dtype=object)
        criterion.fill("")
        return cls(
            last=start[runs],
            refused=start.theta.copy(),
            status=status,
            criterion=criterion,
            iterations=np.zeros_like(runs),
            visits=[(runs, start.theta, start.step)],
        )

    def visit(self, runs: Index, there: Evaluation) -> None:
        """Record one iteration of some runs."""
        self.visits.append((runs, there.theta, there.step))
        self.iterations[runs] += 1

    def fail(self, runs: Index, there: Evaluation) -> None:
        """Record why some runs could not move to `there`."""
        self.refused[runs] = there.theta
        self.status[runs] = Status.DIVERGED
        self.status[runs[there.step == 0]] = Status.NO_UPHILL_STEP
        self.status[runs[np.isinf(there.step)]] = Status.SINGULAR


def iterate(
    objective: Objective,
    start: Evaluation,
    update: Update,
    stop: StoppingRule,
    limit: int,
    done: Mask | bool = False,
) -> Trace:
    """Update until the rule says stop, the update fails, or `limit` is reached.

    Runs marked `done` need no update. A run that meets the rule has "stopped early"
    until it is shown to be at a maximum.
    """
    trace = Trace.begin(start)
    finite = start.finite
    trace.status[~finite] = Status.DIVERGED
    trace.status[finite & done] = Status.STOPPED_EARLY
    runs = np.flatnonzero(finite & np.logical_not(done))
    if not runs.size:
        return trace
    here = start[runs]
    active = objective.select(runs)
    for _ in range(limit):
        there = update(active, here, runs)
        stopped, criteria = stop(here, there)
        moved = there.finite & (there.step != 0)
        if moved.all() and not stopped.any():
            trace.visit(runs, there)
            here = there
            continue

        trace.visit(runs[moved], there[moved])
        trace.status[runs[stopped]] = Status.STOPPED_EARLY
        trace.fail(runs[~moved], there[~moved])
        for name, met in criteria.items():
            trace.criterion[runs[stopped & moved & met]] += f", {name}"
        there[~moved] = here[~moved]
        trace.last[runs] = there
        going = moved & ~stopped
        runs = runs[going]
        if not runs.size:
            return trace
        here = there[going]
        active = objective.select(runs)
    trace.last[runs] = here
    return trace
