"""Exponential lifetimes."""

from functools import cached_property
from typing import Any

import numpy as np

from mlelab.foundations.arrays import Array, Derivatives, unpack, vector
from mlelab.models.shared.coordinates import Coordinates, from_logs, unbounded
from mlelab.models.shared.lifetimes import Lifetimes, require_exposure, require_failure


class Exponential(Lifetimes):
    """Lifetimes with a constant failure rate: P(T > t) = exp(-t / mean).

    The one parameter is the mean. Its estimate is the total time that the units were
    watched, over the number of failures.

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
        If a value is missing or impossible. Fitting raises it if no unit failed, or if
        every time is 0.

    Examples
    --------
    Four failures in a total time of 47:

    >>> from mlelab import fit, models
    >>> model = models.Exponential([2, 5, 9, 12, 12, 7], event=[1, 1, 1, 0, 0, 1])
    >>> fit(model).estimate.round(3).tolist()
    [11.75]
    """

    names = ("mean",)
    bounds = ("positive",)

    @cached_property
    def exposure(self) -> Array:
        """The total time that the units were watched."""
        return self.total(self.time)

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        (mean,) = unpack(theta)
        expected_failures = self.exposure / mean
        loglik = -self.failures * np.log(mean) - expected_failures
        # These two are derivatives in log(mean).
        score = vector(expected_failures - self.failures)
        information = vector(expected_failures)[..., None]
        return from_logs((loglik, score, information), theta)

    def start(self) -> Array:
        """The MLE itself."""
        return vector(self.exposure / self.failures)

    def working_coordinates(self) -> Coordinates:
        """The log of the mean, in units of the longest time."""
        unit = self.time.max()
        # Handing on the totals saves summing a stack of resamples again.
        standardised = self.replace(
            time=self.time / unit, failures=self.failures, exposure=self.exposure / unit
        )
        shift = -self.failures * np.log(unit)
        return Coordinates(standardised, unbounded, np.log([unit]), np.eye(1), shift)

    def em_step(self, theta: Array) -> Array:
        """A survivor has no memory, so it is expected to last one more mean."""
        (mean,) = unpack(theta)
        survivors = self.n - self.failures
        return vector((self.exposure + survivors * mean) / self.n)

    def expected_information(self, theta: Array) -> Array:
        """Under censoring, the number of failures stands in for its expectation."""
        return _information_of(self.failures, theta)

    def complete_information(self, theta: Array) -> Array:
        ratio = (self.em_step(theta) / theta)[..., 0]  # 1 at the maximum
        return _information_of(self.n * (2 * ratio - 1), theta)

    def missing_information(self, theta: Array) -> Array:
        return _information_of(self.n - self.failures, theta)

    def row_scores(self, theta: Array) -> Array:
        (mean,) = theta
        return vector((self.time / mean - self.event) / mean)

    def _law(self, stats: Any, theta: Array) -> Any:
        return stats.expon(scale=theta[0])

    def draw(
        self, theta: Array, size: tuple[int, int], rng: np.random.Generator
    ) -> Array:
        return rng.exponential(theta[0], size)

    def check(self) -> None:
        require_failure(self.event)
        require_exposure(self.time)


def _information_of(lifetimes: Array, theta: Array) -> Array:
    """The information in so many complete lifetimes, as a 1 x 1 matrix."""
    (mean,) = unpack(theta)
    return vector(lifetimes / mean**2)[..., None]
