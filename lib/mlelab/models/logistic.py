"""Logistic regression."""

from collections.abc import Iterator
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from ..foundations.arrays import Array, Index
from ..foundations.errors import DataError
from .parts import input_checks
from .parts.regression import Regression
from .parts.separation import escaping_columns


class Logistic(Regression):
    """P(y = 1) = 1 / (1 + exp(-x'beta)). One parameter for each column of X; no intercept is added."""

    columns = ("y",)

    def __init__(self, X: ArrayLike, y: ArrayLike) -> None:
        super().__init__(X)
        self.y = input_checks.indicator(y, "y", self.n, "0 or 1")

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

    def simulate(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        return self.replace(y=1.0 * (rng.random((count, self.n)) < expit(self.design.times(theta))))

    def diagnose(self) -> None:
        constraints = self.standard_rows() * (2 * self.y - 1)[:, None]
        columns = escaping_columns(constraints, self.design.standard[1], self.design.constant)
        if columns is None:
            return
        if self.y.min() == self.y.max():
            raise DataError(f"no MLE exists: the response y has only one value ({self.y[0]:g}) in every row")
        culprit = ("a combination of " if len(columns) > 1 else "") + self.design.listed(columns)
        raise DataError(
            f"no MLE exists because of separation: {culprit} predicts y perfectly in some or all rows, so "
            "the likelihood keeps rising as the coefficients grow. Drop a column, merge rare levels, or "
            "use a penalised fit."
        )
