"""How far to go along a direction. A rule that finds no way up gives a step of 0."""

from collections.abc import Callable

import numpy as np

from mlelab.foundations.arrays import Array, Objective, dot
from mlelab.solvers.evaluation import Evaluation

StepRule = Callable[[Objective, Evaluation, Array], Evaluation]
GRID = np.array([k / 10 for k in range(-10, 21) if k != 0])


def fixed(size: Array) -> StepRule:
    """The same step every time: one number, or one for each coordinate."""
    recorded = float(size.flat[0]) if np.ptp(size) == 0 else np.nan

    def rule(objective: Objective, here: Evaluation, direction: Array) -> Evaluation:
        theta = here.theta + size * direction
        return Evaluation.at(objective, theta, here.order, recorded)

    return rule


def _along(
    objective: Objective, here: Evaluation, direction: Array, step: Array
) -> Evaluation:
    theta = here.theta + step[:, None] * direction
    return Evaluation.at(objective, theta, here.order, step)


def halving(
    objective: Objective,
    here: Evaluation,
    direction: Array,
    first: Array | float = 1.0,
    share: float = 0.0,
) -> Evaluation:
    """Halve the step until it gains at least `share` of what the slope promised."""
    slope = dot(here.score, direction)
    rounding = 1e-11 * (np.abs(here.loglik) + objective.n)  # generous for a long sum
    there = _along(objective, here, direction, np.full(len(slope), first))
    while True:
        gain = there.loglik - here.loglik
        # A gain that is lost in rounding still shows in the slopes at the two ends.
        by_slopes = there.step * (slope + dot(there.score, direction)) / 2
        gain = np.where(np.abs(gain) > rounding, gain, by_slopes)
        enough = there.finite & (gain >= share * there.step * slope)
        retry = np.flatnonzero(~enough & (there.step > 0))
        if not retry.size:
            return there
        step = there.step[retry] / 2
        promise = step * slope[retry]
        could_gain = promise > 1e-20 * rounding[retry]
        # A direction that starts downhill may still cross a dip, while it is long.
        could_cross = promise < -rounding[retry]
        step[~(could_gain | could_cross) | np.isinf(promise)] = 0
        active = objective.select(retry)
        there[retry] = _along(active, here[retry], direction[retry], step)


def backtracking(
    objective: Objective, here: Evaluation, direction: Array
) -> Evaluation:
    """Armijo's rule, from twice the last step, so that no step size must be chosen."""
    first = np.nan_to_num(2 * here.step, nan=1.0)
    return halving(objective, here, direction, first, share=0.5)


def grid(objective: Objective, here: Evaluation, direction: Array) -> Evaluation:
    """The best of the steps -1, -0.9, ..., 2, without 0."""
    count, size = here.theta.shape
    trials = here.theta[:, None, :] + GRID[:, None] * direction[:, None, :]
    for_each_trial = objective.select(np.repeat(np.arange(count), len(GRID)))
    loglik = for_each_trial.evaluate(trials.reshape(-1, size), 0)[0]
    loglik = np.where(np.isnan(loglik), -np.inf, loglik).reshape(count, len(GRID))
    return _along(objective, here, direction, GRID[loglik.argmax(axis=1)])


def halving_or_doubling(
    objective: Objective, here: Evaluation, direction: Array
) -> Evaluation:
    """Halve a step that is too long, and double one that ends on a steep rise."""
    there = halving(objective, here, direction, share=1e-4)  # Armijo's usual constant
    steep = dot(there.score, direction) > dot(here.score, direction) / 4
    extend = np.flatnonzero(steep & (there.step == 1))
    while extend.size:
        active = objective.select(extend)
        doubled = 2 * there.step[extend]
        further = _along(active, here[extend], direction[extend], doubled)
        better = further.finite & (further.loglik > there.loglik[extend])
        extend = extend[better]
        there[extend] = further[better]
    return there
