"""Models in which each row's log-likelihood depends on the coefficients through eta = x'beta."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Derivatives, Index, in_basis
from mlelab.models.shared.coordinates import Bound, Coordinates, unbounded
from mlelab.models.shared.design_matrix import Design, weighted_gram
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.model import Model


class Regression(Model):
    costly = True

    def __init__(self, X: ArrayLike, rows: Rows | None = None) -> None:
        rows = Rows(X=X) if rows is None else rows
        self.design = Design.of(X, rows)
        self.names = self.design.names
        self.coefficients = tuple(range(len(self.names)))
        self._adopt(rows)

    @property
    def labels(self) -> tuple[str, ...]:
        labels = list(self.names)
        for j, name in enumerate(self.design.names):
            if j != self.design.constant:
                labels[j] = f"coefficient of {name}"
        return tuple(labels)

    def terms(self, eta: Array, rows: slice | Index) -> Iterator[Array]:
        """Yield each row's log-likelihood, its derivative in eta, then minus its second derivative."""
        self._lacks("mini-batch score")

    def _add_positive_parameter(self, name: str) -> None:
        """Follow the coefficients with one more parameter, such as a shape."""
        real: tuple[Bound, ...] = ("real",)
        self.bounds = (*real * len(self.names), "positive")
        # A column may have the same name, and each parameter needs its own.
        others = (f"coefficient of {name}" if old == name else old for old in self.names)
        self.names = (*others, name)

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        basis = self.design.transform
        if basis is None or not self.design.mild:
            return self._sums(self.design, theta, order)
        return in_basis(self._sums(replace(self.design, transform=None), theta @ basis.T, order), basis)

    def _sums(self, design: Design, theta: Array, order: int) -> Derivatives:
        totals = [np.zeros(theta.shape[:-1] + theta.shape[-1:] * k) for k in range(order + 1)]
        for rows, block in design.blocks():
            terms = self.terms(theta @ block, rows)
            if self._weight is not None:
                terms = map(partial(np.multiply, self._weight[..., rows]), terms)
            totals[0] += next(terms).sum(axis=-1)
            if order >= 1:
                totals[1] += next(terms) @ block.T
            if order == 2:
                totals[2] += weighted_gram(block, next(terms))
        return totals

    def batch_score(self, theta: Array, rows: Index) -> Array:
        X = self.design.values[rows]
        terms = self.terms(np.matvec(X, theta), rows)
        next(terms)
        return np.asarray(np.vecmat(next(terms), X) / rows.shape[-1])

    def row_scores(self, theta: Array) -> Array:
        terms = self.terms(self.design.times(theta), slice(None))
        next(terms)
        return self.design.scaled_rows(next(terms))

    def coordinates(self) -> Coordinates:
        standard, matrix = self.design.standard
        return Coordinates(self.replace(design=standard), unbounded, np.zeros(len(matrix)), matrix)

    def check(self) -> None:
        _ = self.design.standard  # fails on dependent columns

    def standard_rows(self) -> Array:
        """The standardised design, whole."""
        return self.design.standard[0].times(np.eye(len(self.design.names))).T

    def take(self, rows: Index) -> Self:
        return super().take(rows).replace(design=replace(self.design, values=self.design.values[rows]))

    def _table(self) -> Array:
        return np.vstack([super()._table(), self.design.values.T])
