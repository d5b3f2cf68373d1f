"""One step uphill, from derivatives that were measured by finite differences.

The step is Newton's where that gains. Otherwise it is damped in the manner of
Levenberg (1944) and Marquardt (1963), which turns it towards the gradient as it
shortens it. See Nocedal and Wright, Numerical Optimization, chapter 4.
"""

import numpy as np

from mlelab.foundations.arrays import Array, norm
from mlelab.foundations.curvature import Curvature
from mlelab.foundations.row_sum import RowSum

_PROBE = 0.1  # of a finite-difference step: short enough for a plain difference


class TrustRegion:
    """The parabola measured at `place`, to be trusted within some radius.

    Lengths are counted in the steps of the finite differences, which makes them free
    of the parameters' units. A gain of `least` or less is no gain.
    """

    def __init__(
        self, surface: RowSum, place: Array, rows: Array, here: Curvature, least: float
    ) -> None:
        self._surface = surface
        self._place = place
        self._rows = rows
        self._here = here
        self._least = least
        # Derivatives across a cliff mean nothing, so make no move that way.
        smooth = here.noise <= 1000 * here.rounding
        self._score = np.where(smooth, here.score, 0)
        both_smooth = smooth[:, None] & smooth
        self._information = np.where(both_smooth, here.information, np.diag(~smooth))
        values, self._vectors = np.linalg.eigh(self._information)
        self._curves_up = values[0] < -here.doubt.max(initial=0, where=smooth)
        # With only the sizes of the curvatures, every step leads uphill.
        self._values = np.maximum(np.abs(values), here.rounding + 1e-300)

    def search(self, radius: float, may_extend: bool) -> tuple[Array, float, float]:
        """A move that gains if there is one, its gain, and the next radius to trust."""
        score = self._score
        for attempt in range(40):
            damping = self._damping(radius)
            step = self._solve(score, damping)
            if self._curves_up and not score @ step > self._least:
                step = radius * self._vectors[:, 0]  # the way off a saddle
            length = float(norm(step))
            promised = score @ step - step @ self._information @ step / 2
            gain = self._gain(step)
            # A parabola gains half of what its slope at the start would.
            if may_extend and attempt == 0 and gain > 0.6 * (score @ step):
                step, gain = self._extended(step, gain)
            elif gain < promised / 2:
                step, gain = self._back_to_the_floor(step, gain, damping)
            if gain > promised / 1000 or not promised > self._least:
                break
            radius = length / 3
        if gain > promised / 2:
            radius = max(radius, 3 * float(norm(step)))
        return self._here.steps @ step, gain, radius

    def _gain(self, step: Array) -> float:
        return self._surface.gain(self._place, self._rows, self._here.steps @ step)

    def _solve(self, slope: Array, damping: float) -> Array:
        along_axes = (slope @ self._vectors) / (self._values + damping)
        return np.asarray(self._vectors @ along_axes)

    def _damping(self, radius: float) -> float:
        """About the least damping that keeps the step within `radius`."""
        damping = 0.0
        while norm(self._solve(self._score, damping)) > radius:
            damping = max(2 * damping, self._values.min() / 2)
        return damping

    def _extended(self, step: Array, gain: float) -> tuple[Array, float]:
        """Double a step for as long as that adds a twentieth to its gain."""
        for _ in range(30):
            further = self._gain(2 * step)
            if not further > 1.05 * gain + self._least:
                break
            step = 2 * step
            gain = further
        return step, gain

    def _back_to_the_floor(
        self, step: Array, gain: float, damping: float
    ) -> tuple[Array, float]:
        """Bend a straight step, which ran up the side of a curved valley, back down.

        The slope at the step's end, with the curvature already measured, gives the
        way. Only moves at right angles to the step are made, so that none undoes it.
        """
        if len(step) == 1 or not np.isfinite(gain):
            return step, gain
        for _ in range(4):
            correction = self._solve(self._slope_after(step), damping)
            undoing = self._solve(step, damping)
            correction -= undoing * (step @ correction) / (step @ undoing)
            corrected = self._gain(step + correction)
            if not corrected > gain:
                break
            step = step + correction
            gain = corrected
        return step, gain

    def _slope_after(self, step: Array) -> Array:
        end = self._here.steps @ step
        probes = _PROBE * self._here.steps.T
        ahead = self._surface.rises(self._place, self._rows, end + probes)
        behind = self._surface.rises(self._place, self._rows, end - probes)
        return (ahead - behind) / (2 * _PROBE)
