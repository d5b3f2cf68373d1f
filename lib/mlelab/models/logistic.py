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
    """Logistic regression: P(y = 1) = 1 / (1 + exp(-x'beta)).

    The parameters are a coefficient for each column of X. One more unit of a predictor
    multiplies the odds by exp(coefficient).

    Parameters
    ----------
    X : array_like or DataFrame
        The predictors, one column for each. No intercept is added.
    y : array_like
        The response, 0 or 1.
    counts : array_like, optional
        How many observations each row stands for.

    Raises
    ------
    DataError
        If a value is missing or impossible. Fitting raises it if the columns are
        dependent, or if they separate the ones from the zeros.

    Examples
    --------
    Of 20 untreated patients 5 recovered, and of 20 treated patients 15 did:

    >>> import numpy as np
    >>> from mlelab import fit, models
    >>> X = [[1, 0], [1, 0], [1, 1], [1, 1]]
    >>> model = models.Logistic(X, y=[1, 0, 1, 0], counts=[5, 15, 15, 5])
    >>> np.exp(fit(model).estimate).round(3).tolist()  # the odds, and their ratio
    [0.333, 9.0]
    """

    columns = ("y",)

    def __init__(
        self, X: ArrayLike, y: ArrayLike, *, counts: ArrayLike | None = None
    ) -> None:
        rows = Rows(counts, X=X, y=y)
        super().__init__(X, rows)
        self.y = rows.indicator("y", "0 or 1")

    def terms(self, eta: Array, rows: slice | Index) -> Iterator[Array]:
        sign = 2 * self.y[..., rows] - 1
        margin = sign * eta  # the log odds of the outcome that was seen
        odds = np.exp(-np.abs(eta))  # of the less likely outcome, so it cannot overflow
        yield np.minimum(margin, 0) - np.log1p(odds)
        likelier = 1 / (1 + odds)  # the chance of the more likely outcome
        # y - p is plus or minus the chance of the outcome that was not seen. Written
        # so, it does not cancel. The maximum picks 1 or `odds` faster than np.where.
        yield sign * np.maximum(odds, margin < 0) * likelier
        yield odds * likelier**2  # p (1 - p)

    def start(self) -> Array:
        """All coefficients 0: an even chance in every row."""
        return np.zeros(len(self.names))

    def expected_information(self, theta: Array) -> Array:
        """The observed information, since y does not appear in it."""
        return self.information(theta)

    def _simulate_rows(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self:
        chance = expit(self.design.times(theta))
        ones = rng.random((count, self.n)) < chance
        return self.replace(y=ones.astype(float))

    def _simulate_counts(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self:
        """Each row becomes two: its ones, and its zeros."""
        chance = expit(self.design.times(theta))
        ones = rng.binomial(self.weight.astype(np.int64), chance, (count, self.rows))
        twice = self.take(np.tile(np.arange(self.rows), 2))
        both = twice.replace(y=np.repeat([1.0, 0.0], self.rows))
        return both.weighted(np.hstack([ones, self.weight - ones]))

    def diagnose(self) -> None:
        """Look for separation: a direction that raises no row's odds against its y."""
        sign = 2 * self.y - 1
        constraints = self.standard_rows() * sign[:, None]
        _, matrix = self.design.standard
        columns = escaping_columns(constraints, matrix, self.design.constant)
        if columns is None:
            return
        name = self._titles["y"]
        if self.y.min() == self.y.max():
            raise DataError(
                f"no MLE exists: the response {name} has only one value "
                f"({self.y[0]:g}) in every row"
            )
        cause = self.design.listed(columns)
        if len(columns) > 1:
            cause = f"a combination of {cause}"
        raise DataError(
            f"no MLE exists because of separation: {cause} predicts {name} perfectly "
            "in some or all rows, so the likelihood keeps rising as the coefficients "
            "grow. Drop a column, merge rare levels, or use a penalised fit."
        )
