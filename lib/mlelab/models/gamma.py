"""Gamma lifetimes.

With a the shape and r = t / mean, the log-density is

    stirling(a) - a (r - 1 - log r) - log t.

The usual form has terms of size a log(a) that cancel. This one has none, so it keeps
its digits at any shape. In this file `s` is log(r), `excess(s)` is r - 1 - log r, and
the `gap` is log(a) - digamma(a), which is the derivative of stirling(a).
"""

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

_LEAST_RATIO = 1e-300  # a censored time may be 0, and its log must be finite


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
    """Gamma lifetimes, with density proportional to t ** (shape - 1) exp(-t / scale).

    The parameters are the shape and the scale. The mean is their product.

    Parameters
    ----------
    time : array_like
        The age at which each unit failed, or was last known to be working.
    event : array_like, optional
        1 if the unit failed and 0 if it did not. By default every unit failed.
    counts : array_like, optional
        How many units each row stands for.

    Raises
    ------
    DataError
        If a value is missing or impossible, such as a failure at time 0. Fitting raises
        it if no unit failed, or if none outlasted the first failure.

    Examples
    --------
    Without censoring, the fitted mean is the sample's:

    >>> from mlelab import fit, models
    >>> shape, scale = fit(models.Gamma([2, 5, 9, 12, 7])).estimate
    >>> print(f"shape {shape:.1f}, mean {shape * scale:.1f}")
    shape 3.3, mean 7.0
    """

    @cached_property
    def _statistics(self) -> _Statistics:
        failures = np.maximum(self.failures, 1)  # a resample may have none
        mean = np.where(self.failures > 0, self.failure_total(self.time) / failures, 1)
        # The spread is also the mean excess, and as a sum of positive terms it does not
        # cancel when the times are close together.
        spread = np.zeros_like(mean)
        for rows in slices(self.rows):
            ratio = np.maximum(self.time[..., rows] / mean[..., None], _LEAST_RATIO)
            spread += self.failure_total(excess(np.log(ratio)), rows) / failures
        return _Statistics(mean, spread, *self._censoring())

    def _censoring(self) -> tuple[Array, Array]:
        """The distinct censoring times above 0, and the count at each."""
        censored = (self.event == 0) & (self.time > 0)
        if self._weight is None and self.time.ndim == 1:
            return _tally(np.compress(censored, self.time))
        limits = np.unique(self.time[censored])
        time, censored, weight = np.broadcast_arrays(self.time, censored, self.weight)
        counts = np.zeros((*time.shape[:-1], len(limits)))
        data_set = np.nonzero(censored)[:-1]  # empty, unless this is a stack
        position = np.searchsorted(limits, time[censored])
        np.add.at(counts, (*data_set, position), weight[censored])
        return limits, counts

    @property
    def costly(self) -> bool:  # type: ignore[override]
        """An evaluation reads only the distinct limits, and they may be few."""
        return len(self._statistics.limits) > self.rows / 100

    def _in_logs(self, u: Array, order: int, *, unit: float) -> Derivatives:
        """Derivatives in log(shape) and log(mean / unit).

        Unlike the shape and scale, these stay nearly uncorrelated at any shape.
        """
        data = self._statistics
        shape = np.exp(u[..., 0])
        log_mean = u[..., 1]
        constant, gap, gap_slope = stirling(shape)

        # The failures. In the names, a is the shape and m is the log of the mean.
        s = np.log(data.mean / unit) - log_mean
        mean_excess = data.spread + excess(s)
        log_density = constant - shape * mean_excess - np.log(data.mean) + data.spread
        loglik = self.failures * log_density
        by_a = self.failures * (gap - mean_excess)
        by_m = self.failures * shape * np.expm1(s)
        by_aa = self.failures * gap_slope
        by_am = self.failures * np.expm1(s)
        by_mm = -self.failures * shape * np.exp(s)

        # The survivors.
        a = shape[..., None]
        for rows in slices(len(data.limits)):
            counts = data.counts[..., rows]
            s = np.log(data.limits[rows] / unit) - log_mean[..., None]
            tail = gamma_tail(a, s, fixed_mean=True)
            log_hazard_by_a = gap[..., None] - excess(s) - tail.first
            log_hazard_by_m = a * np.expm1(s) - tail.hazard
            loglik = loglik + dot(counts, tail.value)
            by_a = by_a + dot(counts, tail.first)
            by_m = by_m + dot(counts, tail.hazard)
            by_aa = by_aa + dot(counts, tail.second)
            by_am = by_am + dot(counts, tail.hazard * log_hazard_by_a)
            by_mm = by_mm + dot(counts, tail.hazard * log_hazard_by_m)

        hessian = symmetric(shape * by_a + shape**2 * by_aa, shape * by_am, by_mm)
        return loglik, vector(shape * by_a, by_m), -hessian

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        shape, scale = unpack(theta)
        unit = float(self.time.max())
        u = np.log(vector(shape, shape * scale / unit))
        values = self._in_logs(u, order, unit=unit)
        basis = np.array([[1.0, 0], [1, 1]])  # log(mean) = log(shape) + log(scale)
        return from_logs(in_basis(values, basis), theta)

    def working_coordinates(self) -> Coordinates:
        """The logs of the shape and of the mean, in units of the longest time."""
        unit = float(self.time.max())
        function = partial(Gamma._in_logs, unit=unit)
        matrix = np.array([[1.0, 0], [-1, 1]])  # log(scale) = log(mean) - log(shape)
        return Coordinates(self, function, np.log([1, unit]), matrix)

    def start(self) -> Array:
        """The MLE if each censored unit had failed at its limit."""
        data = self._statistics
        s = np.log(data.limits / data.mean[..., None])
        theta = self._m_step(data.mean, np.expm1(s), excess(s))
        return np.where(self.has_spread[..., None], theta, np.nan)

    def em_step(self, theta: Array) -> Array:
        """The E-step's two expectations are derivatives of the log of the tail."""
        shape, scale = unpack(theta)
        a = shape[..., None]
        mean = shape * scale
        s = np.log(self._statistics.limits / mean[..., None])
        tail = gamma_tail(a, s, fixed_mean=True)
        _, gap, _ = stirling(a)
        return self._m_step(mean, tail.hazard / a, gap - tail.first)

    def _m_step(self, centre: Array, ratio_less_1: Array, mean_excess: Array) -> Array:
        """The complete-data MLE, from each survivor's E(r - 1) and E(r - 1 - log r).

        Here r = time / centre. The mean is that of the completed times. The shape makes
        the gap equal to their spread: the log of the mean, less the mean of the logs.
        """
        data = self._statistics
        s = np.log(data.mean / centre)
        censored_at_zero = self.n - self.failures - data.counts.sum(axis=-1)
        n = self.n - censored_at_zero  # such units carry no information
        total_less_n = self.failures * np.expm1(s) + dot(data.counts, ratio_less_1)
        log_mean = np.log1p(total_less_n / n)
        failures_excess = self.failures * (data.spread + excess(s))
        total_excess = failures_excess + dot(data.counts, mean_excess)
        shape = _shape_for(total_excess / n - excess(log_mean))
        return vector(shape, centre * np.exp(log_mean) / shape)

    def complete_information(self, theta: Array) -> Array:
        shape, scale = unpack(theta)
        data = self._statistics
        a = shape[..., None]
        s = np.log(data.limits / (shape * scale)[..., None])
        tail = gamma_tail(a, s, fixed_mean=False)
        n = self.failures + data.counts.sum(axis=-1)
        # The expected sum of T / scale. A survivor's part is the shape plus its hazard.
        total = self.failures * data.mean / scale + dot(data.counts, a + tail.hazard)
        by_scale_twice = (2 * total - n * shape) / scale**2
        return symmetric(n * trigamma(shape), n / scale, by_scale_twice)

    def missing_information(self, theta: Array) -> Array:
        """The covariance of log(T) and T / scale^2, summed over the survivors."""
        shape, scale = unpack(theta)
        data = self._statistics
        a = shape[..., None]
        s = np.log(data.limits / (shape * scale)[..., None])
        tail = gamma_tail(a, s, fixed_mean=False)
        _, gap, _ = stirling(a)
        # These are for log(T) and T / scale, given that T is beyond its limit.
        log_variance = trigamma(a) + tail.second
        covariance = 1 + tail.hazard * (s + gap - tail.first)
        variance = a + tail.hazard * (1 + a * np.expm1(s) - tail.hazard)
        return symmetric(
            dot(data.counts, log_variance),
            dot(data.counts, covariance) / scale,
            dot(data.counts, variance) / scale**2,
        )

    def row_scores(self, theta: Array) -> Array:
        shape, scale = theta
        s = np.log(np.maximum(self.time / (shape * scale), _LEAST_RATIO))
        _, gap, _ = stirling(shape)
        scores = self.event[:, None] * vector(s + gap, shape * np.expm1(s) / scale)
        survivors = (self.event == 0) & (self.time > 0)
        limits, position = np.unique(s[survivors], return_inverse=True)
        tail = gamma_tail(np.asarray(shape), limits, fixed_mean=False)
        scores[survivors] = vector(tail.first, tail.hazard / scale)[position]
        return scores

    def _law(self, stats: Any, theta: Array) -> Any:
        return stats.gamma(theta[0], scale=theta[1])

    def draw(
        self, theta: Array, size: tuple[int, int], rng: np.random.Generator
    ) -> Array:
        return rng.gamma(theta[0], theta[1], size)


def _tally(values: Array) -> tuple[Array, Array]:
    """The distinct values and their counts.

    This sorts `values` in place, and so needs less memory than `np.unique`.
    """
    values.sort()
    is_first = np.append(values.size > 0, values[1:] != values[:-1])
    firsts = np.flatnonzero(is_first)
    if len(firsts) == len(values):
        return values, np.broadcast_to(1.0, len(values))
    return values[firsts], np.diff(firsts, append=len(values)).astype(float)


def _shape_for(spread: Array) -> Array:
    """Solve log(shape) - digamma(shape) = spread.

    The left side is between 1 / (2 shape) and 1 / shape, so it is nearly linear in
    1 / shape. Five Newton steps in that, from a start between the two, are ample.
    """
    inverse = spread * (1 + 1 / (1 + spread))
    for _ in range(5):
        _, gap, gap_slope = stirling(1 / inverse)
        inverse = inverse + (gap - spread) * inverse**2 / gap_slope
    return 1 / inverse
