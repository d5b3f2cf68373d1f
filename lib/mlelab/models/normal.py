"""A normal sample."""

from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Derivatives, symmetric, unpack, vector
from mlelab.foundations.errors import DataError
from mlelab.models.shared.coordinates import Coordinates, unbounded
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.model import Model
from mlelab.models.shared.simulation import draw_tallies


class Normal(Model):
    """The parameters are the mean and the variance."""

    names = ("mean", "variance")
    bounds = ("real", "positive")
    columns = ("x",)

    def __init__(self, x: ArrayLike, *, counts: ArrayLike | None = None) -> None:
        rows = Rows(counts, x=x)
        self.x = rows.column("x")
        self._adopt(rows)

    @cached_property
    def _moments(self) -> tuple[Array, Array]:
        # Measured from a value in the sample, so that equal values give a variance of exactly 0.
        x, weight = np.broadcast_arrays(self.x, self.weight)
        origin = np.take_along_axis(x, weight.argmax(axis=-1, keepdims=True), axis=-1)
        shift = self.total(x - origin) / self.n
        return origin[..., 0] + shift, self.total((x - origin - shift[..., None]) ** 2) / self.n

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        mean, variance = unpack(theta)
        error = self._moments[0] - mean
        ratio = (self._moments[1] + error**2) / variance  # mean squared residual over the variance
        loglik = np.where(variance > 0, -(np.log(2 * np.pi * variance) + ratio) / 2, -np.inf)
        score = vector(error / variance, (ratio - 1) / (2 * variance))
        information = symmetric(1 / variance, error / variance**2, (ratio - 0.5) / variance**2)
        return self.n * loglik, self.n * score, self.n * information

    def start(self) -> Array:
        return vector(*self._moments)

    def coordinates(self) -> Coordinates:
        centre, unit = self.x.mean(), np.ptp(self.x)
        twin = self.replace(x=(self.x - centre) / unit)
        return Coordinates(
            twin, unbounded, vector(centre, 2 * np.log(unit)), np.diag([unit, 1]), -self.n * np.log(unit)
        )

    def expected_information(self, theta: Array) -> Array:
        variance = unpack(theta)[1]
        return self.n * symmetric(1 / variance, 0, 0.5 / variance**2)

    def row_scores(self, theta: Array) -> Array:
        mean, variance = theta
        slope = (self.x - mean) / variance
        return vector(slope, (slope**2 - 1 / variance) / 2)

    def _simulate_counts(self, theta: Array, count: int, rng: np.random.Generator) -> Self | None:
        mean, sd, one = theta[0], np.sqrt(theta[1]), np.ones(1)
        new = draw_tallies(lambda stats, _: stats.norm(mean, sd), one, one, self.n * one, count, rng)
        return new and self.replace(x=new.values).weighted(new.counts)

    def _simulate_rows(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        return self.replace(x=rng.normal(theta[0], np.sqrt(theta[1]), (count, self.n)))

    def check(self) -> None:
        name = self._titles["x"]
        if self.x.min() == self.x.max():
            raise DataError(
                f"no MLE exists: {name} has no spread (every value is {self.x[0]:g}), so the likelihood "
                "keeps rising as the variance shrinks"
            )
        if not 1e-300 < self._moments[1] < 1e300:
            raise DataError(f"the variance of {name} is beyond the range of floating point: change its units")
