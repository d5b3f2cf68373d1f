"""How far to go along a direction. A rule that finds no uphill step returns a step of 0."""

from collections.abc import Callable

import numpy as np

from mlelab.foundations.arrays import Array, Index, Objective, dot
from mlelab.solvers.evaluation import Evaluation

StepRule = Callable[[Objective, Evaluation, Array], Evaluation]
GRID = np.array([k / 10 for k in range(-10, 21) if k != 0])


def fixed(size: Array) -> StepRule:
    """The same step every time: one number, or one for each coordinate."""
    shown = float(size.flat[0]) if np.ptp(size) == 0 else np.nan

    def rule(objective: Objective, here: Evaluation, direction: Array) -> Evaluation:
        return Evaluation.at(objective, here.theta + size * direction, here.order, shown)

    return rule


def _along(objective: Objective, here: Evaluation, direction: Array, step: Array) -> Evaluation:
    return Evaluation.at(objective, here.theta + step[:, None] * direction, here.order, step)


def halving(
    objective: Objective, here: Evaluation, direction: Array, first: Array | float = 1.0, share: float = 0.0
) -> Evaluation:
    """Halve the step until the log-likelihood gains more than `share` of what its slope promised."""
    slope = dot(here.score, direction)
    rounding = 1e-11 * (np.abs(here.loglik) + objective.n)
    there = _along(objective, here, direction, np.full(len(slope), first))
    while True:
        gain = there.loglik - here.loglik
        # A gain too small to see in the log-likelihood still shows in the slopes at the two ends.
        gain = np.where(np.abs(gain) > rounding, gain, there.step * (slope + dot(there.score, direction)) / 2)
        refused = ~(there.finite & (gain >= share * there.step * slope)) & (there.step > 0)
        retry = np.flatnonzero(refused)
        if not retry.size:
            return there
        step = there.step[retry] / 2
        promise = step * slope[retry]
        step[~((promise > 1e-20 * rounding[retry]) | (promise < -rounding[retry])) | np.isinf(promise)] = 0
        there[retry] = _along(objective.select(retry), here[retry], direction[retry], step)


def backtracking(objective: Objective, here: Evaluation, direction: Array) -> Evaluation:
    """Armijo's rule, starting from twice the last step so that no step size has to be chosen."""
    return halving(objective, here, direction, first=np.nan_to_num(2 * here.step, nan=1.0), share=0.5)


def grid(objective: Objective, here: Evaluation, direction: Array) -> Evaluation:
    """The best of the steps -1, -0.9, ..., 2, without 0."""
    trials = here.theta[:, None, :] + GRID[:, None] * direction[:, None, :]
    each = objective.select(np.repeat(np.arange(len(trials)), len(GRID)))
    loglik = each.evaluate(trials.reshape(-1, trials.shape[-1]), 0)[0].reshape(trials.shape[:2])
    return _along(
        objective, here, direction, GRID[np.where(np.isnan(loglik), -np.inf, loglik).argmax(axis=1)]
    )


def by_values(objective: Objective, here: Evaluation, direction: Array) -> Evaluation:
    """Halve or double on the log-likelihood alone, where derivatives cost many times as much."""

    def gain(runs: Index, step: Array) -> Array:
        trial = here.theta[runs] + step[:, None] * direction[runs]
        return objective.select(runs).evaluate(trial, 0)[0] - here.loglik[runs]

    slope, step = dot(here.score, direction), np.ones(len(direction))
    best = gain(np.arange(len(step)), step)
    unseen = 1e-9 + 1e-14 * np.abs(here.loglik)
    longer = np.flatnonzero(best > 0.6 * slope + unseen)  # a parabola would gain half the slope
    shorter = np.flatnonzero(~(best > np.where(slope > unseen, 1e-4 * slope, -unseen)))
    for _ in range(40):
        if longer.size:
            further = gain(longer, 2 * step[longer])
            longer, further = longer[better := further > best[longer] + unseen[longer]], further[better]
            step[longer], best[longer] = 2 * step[longer], further
        if shorter.size:
            step[shorter] /= 2
            shorter = shorter[~(gain(shorter, step[shorter]) > 1e-4 * step[shorter] * slope[shorter])]
    step[shorter] = 0
    return _along(objective, here, direction, step)


def halving_or_doubling(objective: Objective, here: Evaluation, direction: Array) -> Evaluation:
    """Halve a step that is too long, and double one that leaves the log-likelihood still rising steeply."""
    there = halving(objective, here, direction, share=1e-4)
    steep = dot(there.score, direction) > dot(here.score, direction) / 4
    extend = np.flatnonzero(steep & (there.step == 1))
    while extend.size:
        further = _along(objective.select(extend), here[extend], direction[extend], 2 * there.step[extend])
        better = further.finite & (further.loglik > there.loglik[extend])
        extend = extend[better]
        there[extend] = further[better]
    return there
