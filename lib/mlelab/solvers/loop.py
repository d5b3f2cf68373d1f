"""The one iteration loop. It advances a whole stack of runs, and drops each as it ends."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlelab.foundations.arrays import Array, Index, Mask, Objective
from mlelab.solvers.directions import Direction
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.result import Status
from mlelab.solvers.steps import StepRule
from mlelab.solvers.stopping import StoppingRule

Update = Callable[[Any, Evaluation, Index], Evaluation]
"""From the objective, the current points and which runs they belong to, the next points."""


class Search:
    """An update that chooses a direction and then a step along it."""

    def __init__(self, direction: Direction, step: StepRule) -> None:
        self.direction, self.step = direction, step

    def __call__(self, objective: Objective, here: Evaluation, runs: Index) -> Evaluation:
        direction = self.direction(objective, here)
        there = self.step(objective, here, direction)
        there.step[np.isnan(direction).any(axis=1)] = np.inf  # what a singular matrix asks for
        return there


@dataclass
class Trace:
    """What the loop did. Each of `visits` holds the runs that moved, where to, and by what step."""

    last: Evaluation
    status: NDArray[np.object_]
    criterion: NDArray[np.object_]
    iterations: Index
    visits: list[tuple[Index, Array, Array]]

    @classmethod
    def begin(cls, start: Evaluation) -> "Trace":
        runs = np.arange(len(start.theta))
        status, criterion = np.empty((2, len(runs)), dtype=object)
        status.fill(Status.ITERATION_LIMIT)
        criterion.fill("")
        return cls(start[runs], status, criterion, np.zeros_like(runs), [(runs, start.theta, start.step)])


def iterate(
    objective: Objective,
    start: Evaluation,
    update: Update,
    stop: StoppingRule,
    limit: int,
    done: Mask | bool = False,
) -> Trace:
    """Update until the rule says stop, the update fails, or `limit` iterations have passed.

    Runs marked `done` need no update.
    """
    trace, finite = Trace.begin(start), start.finite
    trace.status[~finite] = Status.DIVERGED
    trace.status[finite & done] = Status.STOPPED_EARLY
    runs = np.flatnonzero(finite & np.logical_not(done))
    if not runs.size:
        return trace
    here, active = start[runs], objective.select(runs)
    for _ in range(limit):
        there = update(active, here, runs)
        stopped, criteria = stop(here, there)
        moved = there.finite & (there.step != 0)
        if moved.all() and not stopped.any():
            trace.visits.append((runs, there.theta, there.step))
            trace.iterations[runs] += 1
            here = there
            continue
        trace.visits.append((runs[moved], there.theta[moved], there.step[moved]))
        trace.iterations[runs[moved]] += 1
        trace.status[runs[stopped]] = Status.STOPPED_EARLY  # until it is verified as a maximum
        trace.status[runs[~moved]] = Status.DIVERGED
        trace.status[runs[there.step == 0]] = Status.NO_UPHILL_STEP
        trace.status[runs[np.isinf(there.step)]] = Status.SINGULAR
        for name, met in criteria.items():
            trace.criterion[runs[stopped & moved & met]] += f", {name}"
        there[~moved] = here[~moved]
        trace.last[runs] = there
        going = moved & ~stopped
        runs, here = runs[going], there[going]
        if not runs.size:
            return trace
        active = objective.select(runs)
    trace.last[runs] = here
    return trace
