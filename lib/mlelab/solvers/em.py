"""EM, and its acceleration by SQUAREM (Varadhan and Roland, 2008)."""

from typing import Protocol

import numpy as np

from ..foundations.arrays import Array, Index, Objective, norm
from .point import Point


class Incomplete(Objective, Protocol):
    def em_step(self, theta: Array) -> Array:
        """One E-step and one M-step."""


def em(model: Incomplete, here: Point, runs: Index) -> Point:
    return Point.at(model, model.em_step(here.theta), here.order)


def squarem(model: Incomplete, here: Point, runs: Index) -> Point:
    """Extrapolate from two EM steps, settle with a third, and keep the result unless the two did better."""
    once = model.em_step(here.theta)
    twice = model.em_step(once)
    change, bend = once - here.theta, twice - 2 * once + here.theta
    stretch = np.fmax(norm(change) / norm(bend), 1)[:, None]
    leap = here.theta + 2 * stretch * change + stretch**2 * bend
    leap = np.where(np.isfinite(model.evaluate(leap, 0)[0])[:, None], leap, twice)
    there, plain = Point.at(model, model.em_step(leap), here.order), Point.at(model, twice, here.order)
    worse = ~(there.finite & (there.loglik >= plain.loglik))
    there[worse] = plain[worse]
    return there
