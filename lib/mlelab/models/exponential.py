"""Exponential lifetimes."""

from functools import cached_property
from typing import Any

import numpy as np

from mlelab.foundations.arrays import Array, Derivatives, unpack, vector
from mlelab.models.shared.coordinates import Coordinates, from_logs, unbounded
from mlelab.models.shared.lifetimes import Lifetimes, require_exposure, require_failure


class Exponential(Lifetimes):
    """One parameter, the mean. The data matter only through the failure count and the total time."""

    names = ("mean",)
    bounds = ("positive",)

    @cached_property
    def exposure(self) -> Array:
        return self.total(self.time)

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        (mean,) = unpack(theta)
        ratio = self.exposure / mean
        loglik = -self.failures * np.log(mean) - ratio
        return from_logs((loglik, vector(ratio - self.failures), vector(ratio)[..., None]), theta)

    def start(self) -> Array:
        return vector(self.exposure / self.failures)

    def coordinates(self) -> Coordinates:
        unit = self.time.max()
        twin = self.replace(time=self.time / unit, failures=self.failures, exposure=self.exposure / unit)
        return Coordinates(twin, unbounded, np.log([unit]), np.eye(1), -self.failures * np.log(unit))

    def em_step(self, theta: Array) -> Array:
        (mean,) = unpack(theta)
        return vector((self.exposure + (self.n - self.failures) * mean) / self.n)

    def _per_square(self, count: Array, theta: Array) -> Array:
        return vector(count / unpack(theta)[0] ** 2)[..., None]

    def expected_information(self, theta: Array) -> Array:
        """Under censoring, the number of failures stands in for its expectation."""
        return self._per_square(self.failures, theta)

    def complete_information(self, theta: Array) -> Array:
        return self._per_square(self.n * (2 * self.em_step(theta) / theta - 1)[..., 0], theta)

    def missing_information(self, theta: Array) -> Array:
        return self._per_square(self.n - self.failures, theta)

    def row_scores(self, theta: Array) -> Array:
        return vector((self.time / theta[0] - self.event) / theta[0])

    def _law(self, stats: Any, theta: Array) -> Any:
        return stats.expon(scale=theta[0])

    def draw(self, theta: Array, size: tuple[int, int], rng: np.random.Generator) -> Array:
        return rng.exponential(theta[0], size)

    def check(self) -> None:
        require_failure(self.event)
        require_exposure(self.time)
