"""Walk out along a profile to one of its limits, and check what is found there."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mlelab.fitting.edges import Edges
from mlelab.foundations.arrays import norm
from mlelab.inference.profile_curve import ProfileCurve, Slice

_MOST_STEPS = 120
_MOST_FAILED_CLIMBS = 8
# A bounded parameter's longest step, in its linked value: a factor of 20. A longer
# one could leap from clear values to noise without seeing the profile level off.
_LONGEST_STEP = 3.0


class Limit(NamedTuple):
    """One end of an interval. If it is NaN, `doubt` says why."""

    value: float
    doubt: str = ""


class LimitSearch:
    """Looks for the place where a profile has fallen by `drop`, on one side."""

    def __init__(self, curve: ProfileCurve, side: int, drop: float) -> None:
        self._curve = curve
        self._side = side
        self._drop = drop
        self._cut = curve.peak.loglik - drop
        self._j = curve.j
        self._bounded = curve.links.bounded[curve.j]
        ends = curve.links.high if side > 0 else curve.links.low
        self._end = float(ends[curve.j])

    def run(self) -> Limit:
        """The crossing, the end of the parameter's range, or NaN and why."""
        curve = self._curve
        if not curve.peak.held[self._j]:
            return self._walk(curve.top, self._first_step())
        edges = Edges(curve.model, curve.peak, pinned=np.zeros_like(curve.peak.held))
        _, inward = edges.nearest_bound(self._j)
        if inward != self._side:
            return Limit(self._end)
        # The bound's linked value is infinite, so set out from just inside it.
        values, gains = edges.ladder(self._j)
        slight_fall = np.logical_and.accumulate(gains > -self._drop / 20)
        if not slight_fall.any():
            return Limit(np.nan, "the log-likelihood jumps at the bound")
        theta = curve.peak.estimate.copy()
        theta[self._j] = values[slight_fall][-1]
        return self._walk(curve.at(curve.links.to_line(theta)[self._j]), 1.0)

    def _first_step(self) -> float:
        """As far as the Wald limit, or a guess if there is none."""
        peak = self._curve.peak
        links = self._curve.links
        error = norm(peak.root[self._j]) / links.slope(peak.estimate)[self._j]
        step = np.sqrt(2 * self._drop) * error
        if not 0 < step < np.inf:
            return float(0.1 * links.sizes(peak.estimate)[self._j])
        # Near a bound, a step in the logarithm would overshoot by far.
        return float(np.log1p(step) if self._bounded else step)

    def _walk(self, inside: Slice, step: float) -> Limit:
        """Go outwards, in steps that double, or shrink where a slice is in doubt."""
        curve = self._curve
        origin = inside.place[self._j]
        changes: list[float] = []  # in the log-likelihood, over each long step
        failed_climbs = 0
        doubt = "the profile neither falls far enough nor levels off"
        for _ in range(_MOST_STEPS):
            where = inside.place[self._j] + self._side * step
            distance = abs(where - origin)
            found = curve.at(where)
            if curve.is_higher(found) and not found.doubt:
                return self._gave_up(inside, "the log-likelihood rises above the peak")
            if not found.doubt and found.loglik < self._cut:
                found, limit = self._crossing(inside, found)
                if limit is not None:
                    return limit
                changes = []
            elif not self._is_inside(found):
                if self._levels_off(changes, 0.005 * (inside.loglik - self._cut)):
                    return Limit(self._end)
                doubt = found.doubt
                failed_climbs += np.isfinite(found.loglik)
                step /= 3
                if step < 1e-9 * distance or failed_climbs > _MOST_FAILED_CLIMBS:
                    break
                continue
            elif step >= distance / 5 or (self._bounded and step >= 1):
                noise = 5 * (found.noise + inside.noise)
                changes.append(max(abs(found.loglik - inside.loglik) - noise, 0))
            inside = found
            if self._levels_off(changes, 1e-6) or curve.value(where) == self._end:
                return Limit(self._end)
            step = min(2 * step, distance)
            if self._bounded:
                step = min(step, max(_LONGEST_STEP, distance / 4))
        return self._gave_up(inside, doubt)

    def _is_inside(self, found: Slice) -> bool:
        """Even a climb that failed shows a value to be inside, if it passed the cut."""
        if found.too_noisy or self._curve.is_higher(found):
            return False
        return found.loglik >= self._cut

    def _levels_off(self, changes: list[float], small: float) -> bool:
        """Whether the latest changes are `small`, and were seen to die away.

        If each is at most 3/4 of the last, all the rest come to three times that one.
        """
        floor = self._curve.peak.tolerance
        for later, earlier in pairwise(reversed(changes)):
            if max(later, earlier) > small + floor:
                return False
            if later < 0.75 * earlier + floor:
                return True
        return False

    def _crossing(self, inside: Slice, outside: Slice) -> tuple[Slice, Limit | None]:
        """The limit between two slices; or else a slice that is inside after all."""
        from scipy.optimize import brentq  # slow to import

        curve = self._curve
        near = inside.place[self._j]
        width = outside.place[self._j] - near
        slices = {0.0: inside, 1.0: outside}

        def excess(share: float) -> float:
            """How far beyond the cut a slice is, on a scale that is nearly linear."""
            if share not in slices:
                slices[share] = curve.at(near + share * width)
            found = slices[share]
            if found.doubt and not self._is_inside(found):
                return 1.0
            if abs(found.loglik - self._cut) < self._precision(found):
                return 0.0
            fall = min(max(curve.peak.loglik - found.loglik, 0), 100 * self._drop)
            return float(np.sqrt(fall) - np.sqrt(self._drop))

        share = brentq(excess, 0, 1, xtol=1e-10, disp=False)
        found = curve.second_opinion(slices[share])
        allowed = 1e-4 + 100 * self._precision(found)
        if not found.doubt and abs(found.loglik - self._cut) < allowed:
            return found, Limit(curve.value(found.place[self._j]))
        # Some climb fell short, or the profile jumps. Try again just further out.
        beyond = curve.at(near + (share + 1e-6) * width)
        if self._is_inside(beyond):
            return beyond, None
        doubt = beyond.doubt or "the log-likelihood jumps past the cut-off"
        return beyond, self._gave_up(found, doubt)

    def _precision(self, found: Slice) -> float:
        return 2e-9 + 1e-15 * abs(self._cut) + found.noise

    def _gave_up(self, last: Slice, doubt: str) -> Limit:
        value = self._curve.value(last.place[self._j])
        return Limit(np.nan, f"the search stopped near {value:.6g}, where {doubt}")
