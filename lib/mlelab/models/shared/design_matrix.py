"""A design matrix: read in blocks, checked for dependent columns, and standardised."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Index, norm, slices
from mlelab.foundations.errors import DataError
from mlelab.models.shared.input_checks import Rows, column_types, numbers, precision

BLOCK = 4096
"""Rows handled at once: few enough to stay in the processor's cache."""
_DEPENDENT = 1e-13


@dataclass(frozen=True)
class Design:
    """The matrix (values - centre) @ transform, formed a block at a time so that it needs no memory."""

    values: Array
    names: tuple[str, ...]
    centre: Array | None = None
    transform: Array | None = None
    mild: bool = False
    """Whether the transform loses so few digits that it may be applied to sums instead of to every row."""
    rounding: Array | float = 0.0
    """The relative rounding error of each column that came as short floats."""

    @classmethod
    def of(cls, X: ArrayLike, rows: Rows) -> Self:
        values = numbers(X, "X")
        values = values[:, None] if values.ndim == 1 else values
        if values.ndim != 2 or values.size == 0:
            raise DataError(
                f"X must be a table with at least one row and column; it has shape {values.shape}"
            )
        unnamed = [f"column {j + 1}" for j in range(values.shape[1])]
        labels = [X.name] if isinstance(getattr(X, "name", 0), str) else unnamed  # type: ignore[union-attr]
        names = tuple(map(str, getattr(X, "columns", labels)))
        values = rows.keep(values, "X")
        for column, name, kind in zip(values.T, names, column_types(X)):
            if str(kind) == "category" and not np.isin(column, (0, 1)).all():
                raise DataError(
                    f"{name} is categorical, and its labels would be taken as amounts. Make indicators with "
                    "pandas.get_dummies(X, drop_first=True) or, for one slope, convert it with .astype(float)"
                )
        with np.errstate(all="ignore"):
            suspect = not np.isfinite(values.sum())
        if suspect:
            for column, name in zip(values.T, names):
                rows.require_finite(column, name)
        if not (rounding := precision(X)).any():
            return cls(values, names)
        exact = ((values == np.round(values)) & (np.abs(values) * rounding < 1)).all(axis=0)
        return cls(values, names, rounding=rounding * ~exact)

    def blocks(self) -> Iterator[tuple[slice, Array]]:
        """Each block's rows, and its transpose: one line for each column."""
        for rows in slices(len(self.values), BLOCK):
            block = self.values[rows] if self.centre is None else self.values[rows] - self.centre
            yield rows, block.T if self.transform is None else self.transform.T @ block.T

    def take(self, rows: Index) -> Self:
        """The design for some of the rows."""
        return replace(self, values=self.values[rows])

    def dense(self) -> Array:
        """The whole matrix at once."""
        return self.times(np.eye(len(self.names))).T

    def without_mild_transform(self) -> tuple[Self, Array]:
        """A design that is quicker to read, and the matrix that turns it into this."""
        if self.transform is None or not self.mild:
            return self, np.eye(len(self.names))
        return replace(self, transform=None), self.transform

    def times(self, beta: Array) -> Array:
        """X beta."""
        return np.concatenate([beta @ block for _, block in self.blocks()], axis=-1)

    def scaled_rows(self, factor: Array) -> Array:
        """diag(factor) X."""
        scaled = np.empty(self.values.shape)
        for rows, block in self.blocks():
            scaled[rows] = (block * factor[rows]).T
        return scaled

    def gram(self, weight: Array) -> Array:
        """X' diag(weight) X."""
        return np.asarray(sum(weighted_gram(block, weight[..., rows]) for rows, block in self.blocks()))

    def least_squares(self, y: Array, weight: Array) -> Array:
        """The coefficients of a weighted regression of y, solved on the standardised columns."""
        standard, matrix = self.standard
        moment = sum((weight[..., rows] * y[..., rows]) @ block.T for rows, block in standard.blocks())
        gram = standard.gram(weight)
        size = np.sqrt(np.diagonal(gram, axis1=-2, axis2=-1)) + np.finfo(float).tiny
        inverse = np.linalg.pinv(gram / size[..., None] / size[..., None, :], hermitian=True)
        return np.asarray((np.matvec(inverse, moment / size) / size) @ matrix.T)

    def listed(self, columns: ArrayLike) -> str:
        """Some columns' names, for a message."""
        names = [self.names[j] for j in np.asarray(columns)]
        return ", ".join(name if name.startswith("column ") else f"'{name}'" for name in names)

    @cached_property
    def constant(self) -> int | None:
        """The position of the intercept, if there is one."""
        first = self.values[0]
        candidates = np.flatnonzero((self.values[:64] == first).all(axis=0) & (first != 0))
        return next((int(j) for j in candidates if (self.values[:, j] == first[j]).all()), None)

    @cached_property
    def standard(self) -> tuple["Design", Array]:
        """Nearly orthonormal columns Z, and the matrix M for which Z u = X M u."""
        sample = replace(self, values=self.values[:: 1 + len(self.values) // BLOCK])
        centre, spread = _location(sample.values)
        if (np.abs(centre) < 10 * spread).all() or self.constant is None:
            centre, spread = np.zeros_like(centre), np.maximum(spread, np.abs(centre))
        else:  # subtracting first keeps every digit of a column such as a date
            centre[self.constant] = 0
        triangle = sample._triangle(centre, spread)
        tolerance = np.maximum(_DEPENDENT, self.rounding)
        # A sample can miss a rare level.
        if _dependent_columns(triangle, centre / spread, np.maximum(1e-6, tolerance)):
            triangle = self._triangle(centre, spread)
            if dependent := _dependent_columns(triangle, centre / spread, tolerance):
                raise DataError(self._dependence(dependent))
        transform = np.linalg.inv(triangle) / spread[:, None]
        matrix = transform.copy()
        if centre.any() and self.constant is not None:
            matrix[self.constant] -= centre @ transform / self.values[0, self.constant]
        mild = bool(np.linalg.cond(triangle) < 30 and np.abs(np.log10(spread)).max() < 50)
        standard = Design(self.values, self.names, centre if centre.any() else None, transform, mild)
        if len(self.values) <= BLOCK:
            standard = Design(next(standard.blocks())[1].T, self.names)
        return standard, matrix

    def _triangle(self, centre: Array, spread: Array) -> Array:
        """R in the QR factorisation of the scaled columns, with outlying rows pulled in."""
        triangle = np.zeros((len(self.names), len(self.names)))
        for _, block in self.blocks():
            rows = (block.T - centre) / spread
            rows /= np.maximum(1, np.abs(rows).max(axis=1, keepdims=True) / 100)
            triangle = np.asarray(np.linalg.qr(np.vstack([triangle, rows]), mode="r"))
        return np.asarray(triangle / np.sqrt(len(self.values)))

    def _dependence(self, columns: list[int]) -> str:
        rows, width = self.values.shape
        if len(columns) == 1:
            return f"{self.listed(columns)} is zero in every row, so it is linearly dependent: drop it"
        cause = f"X has more columns ({width}) than rows ({rows}), so " if width > rows else ""
        if np.broadcast_to(self.rounding, width)[columns].any():
            cause += "to the precision of the short floats that they came in, "
        return (
            f"{cause}the columns {self.listed(columns)} are linearly dependent: one is a combination of the "
            "others, and their coefficients cannot be told apart. Drop one of them."
        )


def weighted_gram(block: Array, weight: Array) -> Array:
    # NumPy sees that A A' is symmetric, and does half the work. Short pieces keep BLAS from starting threads,
    # which cost more than they save on so thin a matrix.
    root = np.sqrt(weight)[..., None, :]
    pieces = (block[:, rows] * root[..., rows] for rows in slices(block.shape[1], 1024))
    return reduce(np.add, (piece @ piece.mT for piece in pieces))


def _location(values: Array) -> tuple[Array, Array]:
    """A centre and a positive spread for each column, which outliers do not move."""
    middle = len(values) // 2
    centre = np.sort(values, axis=0)[middle]
    distances = np.sort(np.abs(values - centre), axis=0)
    choices = [distances[middle], distances[-1], np.abs(centre)]
    return centre, np.select([choice > 0 for choice in choices], choices, 1.0)


def _dependent_columns(triangle: Array, centre: Array, tolerance: Array) -> list[int]:
    """The columns in a combination that vanishes, to within the rounding of the uncentred values."""
    size = np.hypot(norm(triangle.T), centre) + np.finfo(float).tiny
    coarsest = tolerance.max()
    _, singular_values, directions = np.linalg.svd(triangle / size * (coarsest / tolerance))
    combinations = directions[singular_values < coarsest] * (coarsest / tolerance)
    involvement = norm((combinations / norm(combinations)[:, None]).T)
    return np.flatnonzero(involvement > max(1e-7, np.sqrt(coarsest) / 10)).tolist()
