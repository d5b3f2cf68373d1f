"""Gamma lifetimes."""

from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from mlelab.foundations.arrays import (
    Array,
    Derivatives,
    dot,
    in_basis,
    slices,
    symmetric,
    unpack,
    vector,
)
from mlelab.models.shared.coordinates import Coordinates, from_logs
from mlelab.models.shared.lifetimes import ShapeAndScale
from mlelab.models.shared.tail_functions import excess, gamma_tail, stirling, trigamma


class _Statistics(NamedTuple):
    """All that the likelihood needs of the data."""

    mean: Array
    """The mean of the failure times."""
    spread: Array
    """The log of that mean, less the mean of their logs."""
    limits: Array
    """The distinct censoring times."""
    counts: Array
    """How many units were censored at each."""


class Gamma(ShapeAndScale):
    """The parameters are the shape and the scale; the mean is their product."""

    @cached_property
    def _statistics(self) -> _Statistics:
        d = np.maximum(self.failures, 1)
        mean = np.where(self.failures > 0, self.failure_total(self.time) / d, 1)
        spread = np.zeros_like(mean)
        for rows in slices(self.rows):
            ratio = np.maximum(self.time[..., rows] / mean[..., None], 1e-300)  # a censored time may be 0
            spread += self.failure_total(excess(np.log(ratio)), rows) / d
        censored = (self.event == 0) & (self.time > 0)
        if self._weight is None and self.time.ndim == 1:
            return _Statistics(mean, spread, *_tally(np.compress(censored, self.time)))
        limits = np.unique(self.time[censored])
        time, censored, weight = np.broadcast_arrays(self.time, censored, self.weight)
        counts = np.zeros((*mean.shape, len(limits)))
        np.add.at(
            counts, (*np.nonzero(censored)[:-1], np.searchsorted(limits, time[censored])), weight[censored]
        )
        return _Statistics(mean, spread, limits, counts)

    @property
    def costly(self) -> bool:  # type: ignore[override]
        return len(self._statistics.limits) > self.rows / 100

    def _in_logs(self, u: Array, order: int, *, unit: float) -> Derivatives:
        """Derivatives in log(shape) and log(mean / unit), which stay nearly uncorrelated at any shape.

        With a the shape and r = t / mean, the log-density is stirling(a) - a (r - 1 - log r) - log t.
        `mean_excess` is the failures' mean of r - 1 - log r, and `gap` is log(a) - digamma(a).
        """
        data, d = self._statistics, self.failures
        shape, log_mean = np.exp(u[..., 0]), u[..., 1]
        constant, gap, gap_slope = stirling(shape)
        s = np.log(data.mean / unit) - log_mean
        mean_excess = data.spread + excess(s)
        loglik = d * (constant - shape * mean_excess - np.log(data.mean) + data.spread)
        # First and second derivatives in the shape (a) and the log of the mean (m): failures, then survivors.
        by_a, by_m = d * (gap - mean_excess), d * shape * np.expm1(s)
        by_aa, by_am, by_mm = d * gap_slope, d * np.expm1(s), -d * shape * np.exp(s)
        for rows in slices(len(data.limits)):
            limit, counts = np.log(data.limits[rows] / unit) - log_mean[..., None], data.counts[..., rows]
            value, first, second, hazard = gamma_tail(shape[..., None], limit, fixed_mean=True)
            loglik = loglik + dot(counts, value)
            by_a, by_m, by_aa = (
                by_a + dot(counts, first),
                by_m + dot(counts, hazard),
                by_aa + dot(counts, second),
            )
            by_am = by_am + dot(counts, hazard * (gap[..., None] - excess(limit) - first))
            by_mm = by_mm + dot(counts, hazard * (shape[..., None] * np.expm1(limit) - hazard))
        hessian = symmetric(shape * by_a + shape**2 * by_aa, shape * by_am, by_mm)
        return loglik, vector(shape * by_a, by_m), -hessian

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        shape, scale = unpack(theta)
        unit = float(self.time.max())
        values = self._in_logs(np.log(vector(shape, shape * scale / unit)), order, unit=unit)
        return from_logs(in_basis(values, np.array([[1.0, 0], [1, 1]])), theta)  # mean = shape * scale

    def coordinates(self) -> Coordinates:
        unit = float(self.time.max())
        return Coordinates(
            self, partial(Gamma._in_logs, unit=unit), np.log([1, unit]), np.array([[1.0, 0], [-1, 1]])
        )

    def start(self) -> Array:
        """The MLE if each censored unit had failed at its limit."""
        data = self._statistics
        s = np.log(data.limits / data.mean[..., None])
        theta = self._m_step(data.mean, np.expm1(s), excess(s))
        return np.where(self.has_spread[..., None], theta, np.nan)

    def em_step(self, theta: Array) -> Array:
        shape, scale = unpack(theta)
        a, mean = shape[..., None], shape * scale
        tail = gamma_tail(a, np.log(self._statistics.limits / mean[..., None]), fixed_mean=True)
        return self._m_step(mean, tail.hazard / a, stirling(a)[1] - tail.first)

    def _m_step(self, centre: Array, ratio_less_1: Array, mean_excess: Array) -> Array:
        """The complete-data MLE, from the survivors' E(r - 1) and E(r - 1 - log r), r = time / centre.

        The mean is that of the completed times, and the shape solves log(a) - digamma(a) = `spread`, which
        is the log of that mean less the mean of the logs.
        """
        data, d = self._statistics, self.failures
        s = np.log(data.mean / centre)
        unrecorded = self.n - d - data.counts.sum(axis=-1)  # units censored at time 0 carry no information
        n = self.n - unrecorded
        log_mean = np.log1p((d * np.expm1(s) + dot(data.counts, ratio_less_1)) / n)
        spread = (d * (data.spread + excess(s)) + dot(data.counts, mean_excess)) / n - excess(log_mean)
        shape = _shape_for(spread)
        return vector(shape, centre * np.exp(log_mean) / shape)

    def complete_information(self, theta: Array) -> Array:
        shape, scale = unpack(theta)
        data = self._statistics
        tail = gamma_tail(
            shape[..., None], np.log(data.limits / (shape * scale)[..., None]), fixed_mean=False
        )
        n = self.failures + data.counts.sum(axis=-1)
        total = self.failures * data.mean / scale + dot(data.counts, shape[..., None] + tail.hazard)
        return symmetric(n * trigamma(shape), n / scale, (2 * total - n * shape) / scale**2)

    def missing_information(self, theta: Array) -> Array:
        """The covariance of log(T) and T / scale^2, summed over the survivors."""
        shape, scale = unpack(theta)
        a, data = shape[..., None], self._statistics
        s = np.log(data.limits / (shape * scale)[..., None])
        _, first, second, hazard = gamma_tail(a, s, fixed_mean=False)
        return symmetric(
            dot(data.counts, trigamma(a) + second),
            dot(data.counts, 1 + hazard * (s + stirling(a)[1] - first)) / scale,
            dot(data.counts, a + hazard * (1 + a * np.expm1(s) - hazard)) / scale**2,
        )

    def row_scores(self, theta: Array) -> Array:
        shape, scale = theta
        s = np.log(np.maximum(self.time / (shape * scale), 1e-300))
        scores = self.event[:, None] * vector(s + stirling(shape)[1], shape * np.expm1(s) / scale)
        survivors = (self.event == 0) & (self.time > 0)
        limits, position = np.unique(s[survivors], return_inverse=True)
        tail = gamma_tail(np.asarray(shape), limits, fixed_mean=False)
        scores[survivors] = vector(tail.first, tail.hazard / scale)[position]
        return scores

    def _law(self, stats: Any, theta: Array) -> Any:
        return stats.gamma(theta[0], scale=theta[1])

    def draw(self, theta: Array, size: tuple[int, int], rng: np.random.Generator) -> Array:
        return rng.gamma(theta[0], theta[1], size)


def _tally(values: Array) -> tuple[Array, Array]:
    """The distinct values and their counts. Sorts in place, to need less memory than `np.unique`."""
    values.sort()
    firsts = np.flatnonzero(np.append(values.size > 0, values[1:] != values[:-1]))
    if len(firsts) == len(values):
        return values, np.broadcast_to(1.0, len(values))
    return values[firsts], np.diff(firsts, append=len(values)).astype(float)


def _shape_for(spread: Array) -> Array:
    """Solve log(shape) - digamma(shape) = spread by Newton's method in 1 / shape."""
    inverse = spread * (1 + 1 / (1 + spread))
    for _ in range(5):
        _, gap, gap_slope = stirling(1 / inverse)
        inverse = inverse + (gap - spread) * inverse**2 / gap_slope
    return 1 / inverse
