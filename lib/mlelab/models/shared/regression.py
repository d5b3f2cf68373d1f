"""Models in which a row depends on the coefficients only through eta = x'beta."""

from collections.abc import Iterator
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Derivatives, Index, in_basis
from mlelab.models.shared.coordinates import Bound, Coordinates, unbounded
from mlelab.models.shared.design_matrix import Design, weighted_gram
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.model import Model


class Regression(Model):
    """A model with a coefficient for each column of X.

    If those are its only parameters, a subclass need only write `terms` and `start`.
    One with a further parameter writes its own `evaluate`, `row_scores` and
    `coordinates`.
    """

    costly = True

    def __init__(self, X: ArrayLike, rows: Rows | None = None) -> None:
        if rows is None:
            rows = Rows(X=X)
        self.design = Design.of(X, rows)
        self.names = self.design.names
        self.coefficients = tuple(range(len(self.names)))
        self._adopt(rows)

    def _add_positive_parameter(self, name: str) -> None:
        """Follow the coefficients with one more parameter, such as a shape."""
        bounds: list[Bound] = ["real" for _ in self.names]
        self.bounds = (*bounds, "positive")
        # A column may have the same name, and each parameter needs its own.
        renamed = f"coefficient of {name}"
        others = [renamed if other == name else other for other in self.names]
        self.names = (*others, name)

    @property
    def labels(self) -> tuple[str, ...]:
        labels = list(self.names)
        for j, name in enumerate(self.design.names):
            if j != self.design.constant:
                labels[j] = f"coefficient of {name}"
        return tuple(labels)

    def terms(self, eta: Array, rows: slice | Index) -> Iterator[Array]:
        """Yield the rows' log-likelihoods, their slopes in eta, then their curvatures.

        A curvature is minus the second derivative. Since these are yielded in turn, a
        caller pays only for those that it takes.
        """
        self._lacks("mini-batch score")

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        if not self.design.mild:
            return self._sums(self.design, theta, order)
        # Transforming the sums saves transforming every row.
        design, basis = self.design.without_mild_transform()
        return in_basis(self._sums(design, theta @ basis.T, order), basis)

    def _sums(self, design: Design, theta: Array, order: int) -> Derivatives:
        """Add up `terms`, a block of rows at a time."""
        loglik = np.zeros(theta.shape[:-1])
        score = np.zeros(theta.shape)
        information = np.zeros(theta.shape + theta.shape[-1:] if order == 2 else 0)
        for rows, block in design.blocks():
            terms = self._weighted_terms(theta @ block, rows)
            loglik += next(terms).sum(axis=-1)
            if order >= 1:
                score += next(terms) @ block.T
            if order == 2:
                information += weighted_gram(block, next(terms))
        return [loglik, score, information][: order + 1]

    def _weighted_terms(self, eta: Array, rows: slice) -> Iterator[Array]:
        terms = self.terms(eta, rows)
        if self._weight is None:
            return terms
        weight = self._weight[..., rows]
        return (weight * term for term in terms)

    def _slopes(self, eta: Array, rows: slice | Index) -> Array:
        """The derivative in eta of each row's log-likelihood."""
        terms = self.terms(eta, rows)
        next(terms)
        return next(terms)

    def batch_score(self, theta: Array, rows: Index) -> Array:
        X = self.design.values[rows]
        slopes = self._slopes(np.matvec(X, theta), rows)
        return np.asarray(np.vecmat(slopes, X) / rows.shape[-1])

    def row_scores(self, theta: Array) -> Array:
        slopes = self._slopes(self.design.times(theta), slice(None))
        return self.design.scaled_rows(slopes)

    def working_coordinates(self) -> Coordinates:
        """The coefficients of the standardised columns."""
        standard, matrix = self.design.standard
        standardised = self.replace(design=standard)
        return Coordinates(standardised, unbounded, np.zeros(len(matrix)), matrix)

    def check(self) -> None:
        _ = self.design.standard  # fails on dependent columns

    def standard_rows(self) -> Array:
        """The standardised design, whole."""
        standard, _ = self.design.standard
        return standard.dense()

    def take(self, rows: Index) -> Self:
        return super().take(rows).replace(design=self.design.take(rows))

    def _table(self) -> Array:
        return np.vstack([super()._table(), self.design.values.T])
