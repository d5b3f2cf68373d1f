"""Profile intervals for two coins, whose likelihood can have several ridges and a maximum on an edge."""

import numpy as np

from mlelab.foundations.arrays import Array, vector
from mlelab.models.binomial_mixture import BinomialMixture


def coin_limits(model: BinomialMixture, estimate: Array, drop: float) -> Array:
    """The least and greatest values of each coin at which the log-likelihood can be within `drop` of its top.

    The labels mean nothing, so the coins are told apart as the higher and the lower.
    """
    from scipy.optimize import brentq, minimize_scalar

    data = model.merged()
    levels = _levels(data, estimate, drop)
    surface = np.full((len(levels), len(levels)), -np.inf)
    higher, lower = np.tril_indices(len(levels))
    surface[higher, lower] = data.loglik(vector(levels[higher], levels[lower]))
    cut = surface.max() - drop

    def above_cut(value: float, coin: int) -> float:
        """How far the profile is above the cut-off: the best of the other coin's three highest peaks."""
        others = np.unique((np.minimum, np.maximum)[coin](levels, value))
        heights = data.loglik(vector(value, others))
        padded = np.pad(heights, 1, constant_values=-np.inf)
        peaks = np.flatnonzero((heights >= padded[:-2]) & (heights >= padded[2:]) & np.isfinite(heights))
        best = heights.max()
        for peak in peaks[np.argsort(-heights[peaks])[:3]]:
            around = others[np.clip([peak - 1, peak + 1], 0, len(others) - 1)]
            found = minimize_scalar(
                lambda p: -data.loglik([value, p]), bounds=around, options={"xatol": 1e-12}
            )
            best = max(best, -found.fun)
        return float(max(best - cut, -1e6))

    limits = np.empty((2, 2))
    for coin in range(2):
        inside = np.flatnonzero(surface.max(axis=1 - coin) >= cut)
        for side, outward in enumerate((levels[inside[0] :: -1], levels[inside[-1] :])):
            first = next((k for k in range(1, len(outward)) if above_cut(outward[k], coin) < 0), None)
            limits[coin, side] = (
                side if first is None else brentq(above_cut, *outward[first - 1 : first + 1], (coin,), 1e-14)
            )
    return limits[::-1] if _first_coin_is_lower(data, estimate) else limits


def _first_coin_is_lower(data: BinomialMixture, estimate: Array) -> bool:
    """Whether coin A is the lower by more than rounding. In a tie it is the higher."""
    both_alike = np.full(2, estimate.mean())
    best = data.loglik(estimate)
    gain = best - data.loglik(both_alike)
    return bool(estimate[0] < estimate[1] and gain > 1e-10 * (1 + abs(best)))


def _levels(data: BinomialMixture, estimate: Array, drop: float) -> Array:
    """A grid of probabilities, with the places added where a peak could be too narrow for it."""
    rates = np.quantile((data.successes + 0.5) / (data.trials + 1), np.linspace(0, 1, 11))
    peaks = np.array([(a, b) for k, a in enumerate(rates) for b in rates[:k]])
    for _ in range(30):
        peaks = data.em_step(peaks)
    peaks = peaks[data.loglik(peaks) > data.loglik(estimate) - 2 * drop]
    grid = np.sin(np.linspace(0, np.pi / 2, 60)) ** 2
    return np.unique(np.concatenate([grid, rates, estimate, peaks.ravel().round(6)]))
