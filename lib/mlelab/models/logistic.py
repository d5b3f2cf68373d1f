"""Logistic regression."""

from collections.abc import Iterator
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from mlelab.foundations.arrays import Array, Index
from mlelab.foundations.errors import DataError
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.regression import Regression
from mlelab.models.shared.separation import escaping_columns


class Logistic(Regression):
    """P(y = 1) = 1 / (1 + exp(-x'beta)). One parameter for each column of X; no intercept is added."""

    columns = ("y",)

    def __init__(self, X: ArrayLike, y: ArrayLike, *, counts: ArrayLike | None = None) -> None:
        super().__init__(X, rows := Rows(counts, X=X, y=y))
        self.y = rows.indicator("y", "0 or 1")

    def terms(self, eta: Array, rows: slice | Index) -> Iterator[Array]:
        sign = 2 * self.y[..., rows] - 1
        margin = sign * eta
        odds = np.exp(-np.abs(eta))  # of the less likely outcome, so it cannot overflow
        yield np.minimum(margin, 0) - np.log1p(odds)
        likelier = 1 / (1 + odds)
        yield sign * np.maximum(odds, margin < 0) * likelier  # y - p, with no cancellation
        yield odds * likelier**2  # p (1 - p)

    def start(self) -> Array:
        return np.zeros(len(self.names))

    def expected_information(self, theta: Array) -> Array:
        return self.information(theta)  # y does not appear in it

    def _simulate_counts(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        """Each row becomes two: its ones, and its zeros."""
        ones = rng.binomial(self.weight.astype(np.int64), expit(self.design.times(theta)), (count, self.rows))
        both = self.take(np.tile(np.arange(self.rows), 2)).replace(y=np.repeat([1.0, 0.0], self.rows))
        return both.weighted(np.hstack([ones, self.weight - ones]))

    def _simulate_rows(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        return self.replace(y=1.0 * (rng.random((count, self.n)) < expit(self.design.times(theta))))

    def diagnose(self) -> None:
        constraints = self.standard_rows() * (2 * self.y - 1)[:, None]
        columns = escaping_columns(constraints, self.design.standard[1], self.design.constant)
        if columns is None:
            return
        name = self._titles["y"]
        if self.y.min() == self.y.max():
            raise DataError(
                f"no MLE exists: the response {name} has only one value ({self.y[0]:g}) in every row"
            )
        culprit = ("a combination of " if len(columns) > 1 else "") + self.design.listed(columns)
        raise DataError(
            f"no MLE exists because of separation: {culprit} predicts {name} perfectly in some or all rows, "
            "so the likelihood keeps rising as the coefficients grow. Drop a column, merge rare levels, or "
            "use a penalised fit."
        )
