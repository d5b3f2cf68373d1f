"""EM, and its acceleration by SQUAREM (Varadhan and Roland, 2008)."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from mlelab.foundations.arrays import Array, Index, Objective, norm
from mlelab.solvers.evaluation import Evaluation


class Incomplete(Objective, Protocol):
    def em_step(self, theta: Array) -> Array:
        """One E-step and one M-step."""


def em(model: Incomplete, here: Evaluation, runs: Index) -> Evaluation:
    return Evaluation.at(model, model.em_step(here.theta), here.order)


def squarem(model: Incomplete, here: Evaluation, runs: Index) -> Evaluation:
    return extrapolate(model.em_step, model, here)


def extrapolate(em_step: Callable[[Array], Array], model: Objective, here: Evaluation) -> Evaluation:
    """Extrapolate from two EM steps, settle with a third, and keep the result unless the two did better."""
    once = em_step(here.theta)
    twice = em_step(once)
    change, bend = once - here.theta, twice - 2 * once + here.theta
    stretch = np.fmax(norm(change) / norm(bend), 1)[:, None]
    leap = here.theta + 2 * stretch * change + stretch**2 * bend
    leap = np.where(np.isfinite(model.evaluate(leap, 0)[0])[:, None], leap, twice)
    there, plain = Evaluation.at(model, em_step(leap), here.order), Evaluation.at(model, twice, here.order)
    worse = ~(there.finite & (there.loglik >= plain.loglik))
    there[worse] = plain[worse]
    return there
