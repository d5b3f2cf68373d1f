"""A normal sample."""

from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Derivatives, symmetric, unpack, vector
from mlelab.foundations.errors import DataError
from mlelab.models.shared.coordinates import Coordinates, unbounded
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.model import Model
from mlelab.models.shared.tallies import draw_tallies


class Normal(Model):
    """A sample from a normal distribution.

    The parameters are the mean and the variance. The estimate of the variance divides
    by n, not by n - 1.

    Parameters
    ----------
    x : array_like
        The observations.
    counts : array_like, optional
        How many observations each row stands for.

    Raises
    ------
    DataError
        If a value is missing or infinite. Fitting raises it if all values are equal.

    Examples
    --------
    >>> from mlelab import fit, models
    >>> fit(models.Normal([2, 4, 4, 4, 5, 5, 7, 9])).estimate.round(3).tolist()
    [5.0, 4.0]
    """

    names = ("mean", "variance")
    bounds = ("real", "positive")
    columns = ("x",)

    def __init__(self, x: ArrayLike, *, counts: ArrayLike | None = None) -> None:
        rows = Rows(counts, x=x)
        self.x = rows.column("x")
        self._adopt(rows)

    @cached_property
    def _moments(self) -> tuple[Array, Array]:
        """The sample's mean and variance: all that the likelihood needs of the data."""
        # Measure from a value in the sample, so that equal values give exactly 0.
        x, weight = np.broadcast_arrays(self.x, self.weight)
        commonest = weight.argmax(axis=-1, keepdims=True)
        origin = np.take_along_axis(x, commonest, axis=-1)
        distances = x - origin
        mean_distance = self.total(distances) / self.n
        distances -= mean_distance[..., None]
        return origin[..., 0] + mean_distance, self.total(distances**2) / self.n

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        """The log-likelihood, score and information."""
        mean, variance = unpack(theta)
        sample_mean, sample_variance = self._moments
        error = sample_mean - mean
        # The mean squared residual, over the variance.
        ratio = (sample_variance + error**2) / variance
        loglik = -(np.log(2 * np.pi * variance) + ratio) / 2
        loglik = np.where(variance > 0, loglik, -np.inf)
        score = vector(error / variance, (ratio - 1) / (2 * variance))
        information = symmetric(
            1 / variance, error / variance**2, (ratio - 0.5) / variance**2
        )
        return self.n * loglik, self.n * score, self.n * information

    def start(self) -> Array:
        """The MLE itself."""
        return vector(*self._moments)

    def working_coordinates(self) -> Coordinates:
        """The mean and the log of the variance, for data centred with a range of 1."""
        centre = self.x.mean()
        unit = np.ptp(self.x)
        standardised = self.replace(x=(self.x - centre) / unit)
        origin = vector(centre, 2 * np.log(unit))
        shift = -self.n * np.log(unit)
        return Coordinates(standardised, unbounded, origin, np.diag([unit, 1]), shift)

    def expected_information(self, theta: Array) -> Array:
        _, variance = unpack(theta)
        return self.n * symmetric(1 / variance, 0, 0.5 / variance**2)

    def row_scores(self, theta: Array) -> Array:
        mean, variance = theta
        by_mean = (self.x - mean) / variance
        return vector(by_mean, (by_mean**2 - 1 / variance) / 2)

    def _simulate_rows(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self:
        mean, variance = theta
        return self.replace(x=rng.normal(mean, np.sqrt(variance), (count, self.n)))

    def _simulate_counts(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self | None:
        mean, variance = theta

        def law(stats: Any, rows: object) -> Any:
            return stats.norm(mean, np.sqrt(variance))

        # Nothing is censored, so one observed row can stand for all the data.
        one = np.ones(1)
        tallies = draw_tallies(law, one, one, self.n * one, count, rng)
        if tallies is None:
            return None
        return self.replace(x=tallies.values).weighted(tallies.counts)

    def check(self) -> None:
        name = self._titles["x"]
        if self.x.min() == self.x.max():
            raise DataError(
                f"no MLE exists: {name} has no spread (every value is {self.x[0]:g}), "
                "so the likelihood keeps rising as the variance shrinks"
            )
        _, variance = self._moments
        if not 1e-300 < variance < 1e300:
            raise DataError(
                f"the variance of {name} is beyond the range of floating point: change "
                "its units"
            )
