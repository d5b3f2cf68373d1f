"""EM, and its acceleration by SQUAREM (Varadhan and Roland, 2008)."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from mlelab.foundations.arrays import Array, Index, Objective, norm
from mlelab.solvers.evaluation import Evaluation


class Incomplete(Objective, Protocol):
    """A model whose data can be seen as part of more complete data."""

    def em_step(self, theta: Array) -> Array:
        """One E-step and one M-step."""


def em(model: Incomplete, here: Evaluation, runs: Index) -> Evaluation:
    """The update that takes one EM step."""
    return Evaluation.at(model, model.em_step(here.theta), here.order)


def squarem(model: Incomplete, here: Evaluation, runs: Index) -> Evaluation:
    """The update that extrapolates from the model's EM steps."""
    return extrapolate(model.em_step, model, here)


def extrapolate(
    em_step: Callable[[Array], Array], model: Objective, here: Evaluation
) -> Evaluation:
    """Leap on from two EM steps and settle with a third, unless the two did better."""
    once = em_step(here.theta)
    twice = em_step(once)
    change = once - here.theta
    bend = twice - 2 * once + here.theta
    stretch = np.fmax(norm(change) / norm(bend), 1)[:, None]  # 1 lands on `twice`
    leap = here.theta + 2 * stretch * change + stretch**2 * bend
    in_range = np.isfinite(model.evaluate(leap, 0)[0])
    leap = np.where(in_range[:, None], leap, twice)

    there = Evaluation.at(model, em_step(leap), here.order)
    plain = Evaluation.at(model, twice, here.order)
    worse = ~(there.finite & (there.loglik >= plain.loglik))
    there[worse] = plain[worse]
    return there
