"""Weibull lifetimes."""

from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.special import digamma, gammaln, logsumexp, softmax

from mlelab.foundations.arrays import (
    Array,
    Derivatives,
    in_basis,
    slices,
    symmetric,
    unpack,
    vector,
)
from mlelab.models.shared.coordinates import Coordinates, from_logs
from mlelab.models.shared.lifetimes import ShapeAndScale
from mlelab.models.shared.tail_functions import log_gamma_survival

_LOG_ZERO = -1e100  # stands for log(0), and stays finite when squared


class Weibull(ShapeAndScale):
    """P(T > t) = exp(-(t / scale)^shape). The parameters are the shape and the scale."""

    costly = True

    @cached_property
    def _longest(self) -> float:
        return float(self.time.max())

    @cached_property
    def _logs(self) -> Array:
        """log(time / longest): a ratio keeps the digits of times that are close together."""
        logs = self.time / self._longest
        with np.errstate(divide="ignore"):
            return np.maximum(np.log(logs, out=logs), _LOG_ZERO, out=logs)

    @cached_property
    def _mean_failure_log(self) -> Array:
        return self.failure_total(self._logs) / np.maximum(self.failures, 1)

    def _in_logs(self, shape: Array, log_scale: Array) -> Derivatives:
        """Derivatives in log(shape) and log(scale), through z = shape * log(time / scale)."""
        hazard, first, second = np.zeros((3, *shape.shape))  # the sums of e^z, z e^z and z^2 e^z
        for rows in slices(self.rows):
            z = shape[..., None] * (self._logs[..., rows] - log_scale[..., None])
            cumulative = np.exp(np.minimum(z, 700)) * self.weight[..., rows]
            hazard = hazard + cumulative.sum(axis=-1)
            first = first + (cumulative := z * cumulative).sum(axis=-1)
            second = second + (z * cumulative).sum(axis=-1)
        d, mean_z = self.failures, shape * (self._mean_failure_log - log_scale)
        loglik = d * (np.log(shape / self._longest) + mean_z - self._mean_failure_log) - hazard
        score = vector(d + d * mean_z - first, shape * (hazard - d))
        return (
            loglik,
            score,
            symmetric(first + second - d * mean_z, shape * (d - hazard - first), shape**2 * hazard),
        )

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        shape, scale = unpack(theta)
        return from_logs(self._in_logs(shape, np.log(scale / self._longest)), theta)

    def _standard(self, u: Array, order: int, *, longest: float, width: float) -> Derivatives:
        log_shape, log_scale = unpack(u)
        values = self._in_logs(np.exp(log_shape) / width, width * log_scale + np.log(longest / self._longest))
        return in_basis(values, np.diag([1, width]))

    def coordinates(self) -> Coordinates:
        width = -float(np.median(self._mean_failure_log)) or 1.0
        function = partial(Weibull._standard, longest=self._longest, width=width)
        return Coordinates(self, function, np.log([1 / width, self._longest]), np.diag([1, width]))

    def start(self) -> Array:
        """A lower bound on the shape, with the best scale for it."""
        shape = np.where(self.has_spread, -1 / self._mean_failure_log, np.nan)
        hazard = self.total(np.exp(shape[..., None] * self._logs))
        return vector(shape, self._longest * (hazard / self.failures) ** (1 / shape))

    def em_step(self, theta: Array) -> Array:
        return np.apply_along_axis(self._em_step, -1, theta)

    def _em_step(self, theta: Array) -> Array:
        """W = (T / scale)^shape is standard exponential, so E(W^r | W > x) is a gamma tail."""
        from scipy.optimize import brentq

        shape, scale = theta
        log_w = shape * (self._logs - np.log(scale / self._longest))
        censored = self.event == 0
        limits, position = np.unique(np.maximum(np.exp(log_w[censored]), 1e-300), return_inverse=True)

        def e_step(r: float) -> tuple[Array, Array]:
            """log E(W^r) for each row, and its derivative in r."""
            tail = log_gamma_survival(1 + r, limits)
            log_moment, slope = r * log_w, log_w.copy()
            log_moment[censored] = (tail.value + gammaln(1 + r) + limits)[position]
            slope[censored] = (tail.first + digamma(1 + r))[position]
            return log_moment + np.log(self.weight), slope

        mean_log = self.total(e_step(0)[1]) / self.n

        def profile_score(log_r: float) -> float:
            log_moment, slope = e_step(np.exp(log_r))
            return float(np.exp(-log_r) + mean_log - softmax(log_moment) @ slope)

        if not profile_score(-30) > 0 > profile_score(30):
            return np.full(2, np.nan)
        r = np.exp(brentq(profile_score, -30, 30, xtol=1e-14))
        return vector(r * shape, scale * np.exp((logsumexp(e_step(r)[0]) - np.log(self.n)) / (r * shape)))

    def row_scores(self, theta: Array) -> Array:
        shape, scale = theta
        z = shape * (self._logs - np.log(scale / self._longest))
        residual = np.exp(z) - self.event
        return vector((self.event - z * residual) / shape, residual * shape / scale)

    def _law(self, stats: Any, theta: Array) -> Any:
        return stats.weibull_min(theta[0], scale=theta[1])

    def draw(self, theta: Array, size: tuple[int, int], rng: np.random.Generator) -> Array:
        return np.asarray(theta[1] * rng.weibull(theta[0], size))
