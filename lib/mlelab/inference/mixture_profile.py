"""Profile intervals for two coins.

Their likelihood can have several ridges and a maximum on an edge, but with only two
parameters the whole surface can be searched. The labels A and B mean nothing, so the
coins are told apart as the higher and the lower.
"""

from itertools import combinations, pairwise

import numpy as np

from mlelab.foundations.arrays import Array, vector
from mlelab.models.binomial_mixture import BinomialMixture

_HIGHER = 0
_LOWER = 1


def coin_limits(model: BinomialMixture, estimate: Array, drop: float) -> Array:
    """Each coin's least and greatest value with a log-likelihood within `drop`."""
    data = model.merged()
    surface = _Surface(data, _levels(data, estimate, drop), drop)
    limits = np.array([surface.limits(_HIGHER), surface.limits(_LOWER)])
    return limits[::-1] if _first_coin_is_lower(data, estimate) else limits


def _first_coin_is_lower(data: BinomialMixture, estimate: Array) -> bool:
    """Whether coin A is the lower by more than rounding. In a tie it is the higher."""
    both_alike = np.full(2, estimate.mean())
    best = data.loglik(estimate)
    gain = best - data.loglik(both_alike)
    return bool(estimate[0] < estimate[1] and gain > 1e-10 * (1 + abs(best)))


def _levels(data: BinomialMixture, estimate: Array, drop: float) -> Array:
    """A grid of probabilities, with more wherever a peak could be too narrow for it."""
    row_rates = (data.successes + 0.5) / (data.trials + 1)
    rates = np.quantile(row_rates, np.linspace(0, 1, 11))
    peaks = np.array(list(combinations(rates[::-1], 2)))
    for _ in range(30):
        peaks = data.em_step(peaks)
    peaks = peaks[data.loglik(peaks) > data.loglik(estimate) - 2 * drop]
    grid = np.sin(np.linspace(0, np.pi / 2, 60)) ** 2  # even, in standard errors
    return np.unique(np.concatenate([grid, rates, estimate, peaks.ravel().round(6)]))


class _Surface:
    """The log-likelihood on a grid, with the higher coin along the first axis."""

    def __init__(self, data: BinomialMixture, levels: Array, drop: float) -> None:
        self._data = data
        self._levels = levels
        self._heights = np.full((len(levels), len(levels)), -np.inf)
        higher, lower = np.tril_indices(len(levels))
        pairs = vector(levels[higher], levels[lower])
        self._heights[higher, lower] = data.loglik(pairs)
        self._cut = self._heights.max() - drop

    def limits(self, coin: int) -> list[float]:
        """The least and the greatest value of one coin."""
        profile = self._heights.max(axis=1 - coin)
        inside = np.flatnonzero(profile >= self._cut)
        downwards = self._levels[inside[0] :: -1]
        upwards = self._levels[inside[-1] :]
        return [self._crossing(downwards, coin), self._crossing(upwards, coin)]

    def _crossing(self, outwards: Array, coin: int) -> float:
        """Where the profile first falls below the cut-off, or else 0 or 1."""
        from scipy.optimize import brentq  # slow to import

        for inner, outer in pairwise(outwards):
            if self._above_cut(outer, coin) < 0:
                return float(brentq(self._above_cut, inner, outer, (coin,), 1e-14))
        return float(outwards[-1])

    def _above_cut(self, value: float, coin: int) -> float:
        """How far the profile is above the cut-off, with one coin at `value`."""
        from scipy.optimize import minimize_scalar

        def negative(other: float) -> float:
            return -float(self._data.loglik([value, other]))

        on_its_side = np.minimum if coin == _HIGHER else np.maximum
        others = np.unique(on_its_side(self._levels, value))
        heights = self._data.loglik(vector(value, others))
        best = heights.max()
        for peak in _highest_peaks(heights, 3):
            around = others[np.clip([peak - 1, peak + 1], 0, len(others) - 1)]
            found = minimize_scalar(negative, bounds=around, options={"xatol": 1e-12})
            best = max(best, -found.fun)
        return float(max(best - self._cut, -1e6))  # finite, for the root finder


def _highest_peaks(heights: Array, count: int) -> list[int]:
    """The positions of the highest few values that neither neighbour exceeds."""
    padded = np.pad(heights, 1, constant_values=-np.inf)
    is_peak = (heights >= padded[:-2]) & (heights >= padded[2:]) & np.isfinite(heights)
    peaks = np.flatnonzero(is_peak)
    return list(peaks[np.argsort(-heights[peaks])[:count]])
