"""The careful climb, for a likelihood that has no derivatives of its own.

Each iteration measures the score, the information and the noise afresh, and believes
no gain that the noise could have made.
"""

from dataclasses import dataclass

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.foundations.curvature import Curvature
from mlelab.foundations.differences import Differences
from mlelab.foundations.row_sum import RowSum
from mlelab.solvers.trust_region import TrustRegion

_FIRST_RADIUS = 300.0  # in steps, each of which changes some row by about 0.03
_CLEAR_GAIN = 10  # times the noise
# A climb gives up after this many iterations that gain next to nothing. Some are
# allowed, since a sum of squares that was never divided by its variance may be tiny.
_PATIENCE = 40
_TINY_GAIN = 1e-12
_CRAWLING_GAIN = 1e-3  # along a wall, beyond which the function has no value


@dataclass
class Ascent:
    """Where a climb went."""

    path: list[Array]
    """The places visited, the start first."""
    curvature: Curvature | None = None
    """What was measured at the last place, or within a final Newton step of it."""
    out_of_iterations: bool = False

    @property
    def took_last_step(self) -> bool:
        """Whether the climb ended with a Newton step to a peak that it surrounded."""
        if self.curvature is None or self.out_of_iterations:
            return False
        return self.curvature.surrounds_peak


def climb_carefully(
    surface: RowSum, start: Array, steps: Array, limit: int, enough: float = 0.0
) -> Ascent:
    """Climb to a peak, or until no step gains more than the noise or than `enough`.

    `steps` is a guess at the steps for finite differences, one to a column.
    """
    path = [start]
    rows = surface.rows(start)
    here = Differences(surface, start, rows).curvature(steps)
    radius = _FIRST_RADIUS
    distance_before = np.inf
    patience = _PATIENCE
    cautious = False
    for _ in range(limit):
        place = path[-1]
        if not here.finite:
            return Ascent(path, here)
        if here.surrounds_peak:
            # The gain may be lost in the noise, so trust the parabola without a test.
            move = here.newton_move
            gain = np.inf
            no_closer = here.distance > distance_before / 2
            if no_closer or here.distance < _close_enough(here, enough):
                return Ascent([*path, place + move], here)
        else:
            least = max(_CLEAR_GAIN * here.rounding, enough)
            refused_before = surface.refused
            region = TrustRegion(surface, place, rows, here, least)
            move, gain, radius = region.search(radius, may_extend=not cautious)
            at_a_wall = surface.refused is not refused_before
            if gain < _TINY_GAIN or (at_a_wall and gain < _CRAWLING_GAIN):
                patience -= 1
            if not gain > least or patience < 0:
                return Ascent(path, here)

        new_rows = surface.rows(place + move)
        there = Differences(surface, place + move, new_rows).curvature(here.steps)
        if _believable(gain, here, there):
            distance_before = here.distance if here.surrounds_peak else np.inf
            path.append(place + move)
            rows = new_rows
            here = there
        elif here.surrounds_peak:
            return Ascent(path)
        else:  # the step led to where the function cannot be believed
            radius /= 16
            cautious = True
            patience -= _PATIENCE // 4
    return Ascent(path, here, out_of_iterations=True)


def _believable(gain: float, here: Curvature, there: Curvature) -> bool:
    """Whether a gain is more than the noise at the place where it was found.

    A search picks out lucky roundings, so a leap into far more noise needs a margin.
    """
    if not there.finite:
        return False
    if there.noise.max() > 30 * here.noise.max():
        return bool(gain > 100 * _CLEAR_GAIN * there.noise.max())
    return gain > _CLEAR_GAIN * there.rounding


def _close_enough(here: Curvature, enough: float) -> float:
    """The distance, in standard errors, from which one last Newton step will do."""
    # The information changes by a few percent over a step, so by under 1e-6 over this.
    same_information = min(1e-4, 1e-5 * here.reach)
    return max(same_information, here.blur, float(np.sqrt(enough)))
