"""What to do where a climb ends on level ground, rather than at a peak.

A link puts each bound infinitely far away, so the ground is level near every bound,
whether or not the maximum is there. The same goes for an asymptote. To tell, look back
along each parameter in turn, with the others held.
"""

from typing import NamedTuple

import numpy as np

from mlelab.fitting.ending import Ending
from mlelab.fitting.probes import loglik_noise
from mlelab.foundations.arrays import Array, Mask
from mlelab.models.shared.model import Model

# If ten times the distance from a bound costs less than this, the bound itself is
# at most about a tenth of it higher.
_LEVEL = 1e-3
_MOST_DECADES = 40


class Move(NamedTuple):
    """A better place to go on from, and which parameters to hold on a bound there."""

    theta: Array
    held: Mask


class Edges:
    """Looks around `ending`. The parameters that are `pinned` must not move."""

    def __init__(self, model: Model, ending: Ending, pinned: Mask) -> None:
        self._model = model
        self._ending = ending
        self._pinned = pinned
        self._links = model.parameter_links
        self._theta = ending.estimate
        self._home = np.asarray(model.start(), dtype=float)
        self._height = float(model.loglik(self._theta))
        noise = np.nan_to_num(loglik_noise(model, self._theta), posinf=0)
        self._tolerance = ending.tolerance + 10 * noise

    def next_move(self) -> Move | None:
        """Off a bound or a plateau to higher ground, or else on to a bound."""
        move = self.move_at_a_bound()
        if move is None and not self._ending.is_maximum:
            return self._towards_home()
        return move

    def move_at_a_bound(self) -> Move | None:
        """In from a bound if the ground rises that way, and otherwise on to one."""
        to_hold = None
        for j in np.flatnonzero(self._links.bounded & ~self._pinned).tolist():
            values, gains = self.ladder(j)
            changed = np.flatnonzero(~(np.abs(gains) <= self._tolerance))
            if not changed.size:
                continue
            if gains[changed[0]] > 0:
                return self._moved(j, values[_first_peak(gains, changed[0])], False)
            if to_hold is None and not self._ending.held[j] and self._on_bound(j):
                to_hold = j
        if to_hold is None:
            return None
        return self._moved(to_hold, self._as_near_as_is_safe(to_hold), True)

    def ladder(self, j: int) -> tuple[Array, Array]:
        """Values ever further from parameter j's nearest bound, and the gain at each.

        There are none unless the parameter has come nearer to it than the start is.
        """
        bound, inward = self.nearest_bound(j)
        distance = abs(self._theta[j] - bound)
        home = abs(self._home[j] - bound)
        if not distance <= 10 * home:
            return np.empty(0), np.empty(0)
        half_range = (self._links.high[j] - self._links.low[j]) / 2
        furthest = min(1e6 * home, half_range)
        nearest = max(distance, furthest * 10.0**-_MOST_DECADES, np.spacing(abs(bound)))
        # Three rungs to a decade, so that no peak falls between two of them unseen.
        distances = nearest * np.logspace(0, _MOST_DECADES, 3 * _MOST_DECADES + 1)[1:]
        values = bound + inward * distances[distances <= furthest]
        return values, self._gains(j, values)

    def nearest_bound(self, j: int) -> tuple[float, int]:
        """Parameter j's nearest bound, and the sign of the way in from it."""
        low = self._links.low[j]
        high = self._links.high[j]
        return (low, 1) if self._theta[j] - low <= high - self._theta[j] else (high, -1)

    def _gains(self, j: int, values: Array) -> Array:
        if not values.size:
            return values
        trials = np.tile(self._theta, (len(values), 1))
        trials[:, j] = values
        return self._model.loglik(trials) - self._height

    def _on_bound(self, j: int) -> bool:
        """Whether the log-likelihood has levelled off as parameter j nears its bound.

        One that rises without limit, as when a variance goes to 0, has not.
        """
        bound, _ = self.nearest_bound(j)
        offset = self._theta[j] - bound
        further, nearer = self._gains(j, bound + offset * np.array([10, 0.3]))
        # Noise stops a climb sooner. A rise without limit is at least log(10) / 2.
        level = min(_LEVEL + 100 * self._tolerance, 0.3)
        return bool(abs(further) < level and not nearer < -10 * self._tolerance)

    def _as_near_as_is_safe(self, j: int) -> float:
        """The bound itself, unless the function fails there, as 0 * log(0) does."""
        bound, _ = self.nearest_bound(j)
        (gain,) = self._gains(j, np.array([bound]))
        return bound if -self._tolerance < gain < _LEVEL else self._theta[j]

    def _towards_home(self) -> Move | None:
        """The highest place on any one parameter's way back to the model's start."""
        here = self._links.to_line(self._theta)
        way = self._links.to_line(self._home) - here
        shares = np.linspace(0, 1, 17)[1:, None]
        values = self._links.to_range(here + shares * way)
        best = None
        best_gain = 100 * self._tolerance
        for j in np.flatnonzero(~self._pinned & ~self._ending.held).tolist():
            gains = np.nan_to_num(self._gains(j, values[:, j]), nan=-np.inf)
            if gains.max() > best_gain:
                best_gain = gains.max()
                best = self._moved(j, values[gains.argmax(), j], False)
        return best

    def _moved(self, j: int, value: float, hold: bool) -> Move:
        theta = self._theta.copy()
        theta[j] = value
        held = self._ending.held.copy()
        held[j] = hold
        return Move(theta, held)


def _first_peak(gains: Array, first: int) -> int:
    """Where the gains stop rising. Further on, they may be only rounding noise."""
    peak = first
    while peak + 1 < len(gains) and gains[peak + 1] > gains[peak]:
        peak += 1
    return peak
