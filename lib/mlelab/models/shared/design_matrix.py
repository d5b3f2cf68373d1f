"""A design matrix: read in blocks, checked for dependent columns, and standardised."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Index, norm, slices
from mlelab.foundations.errors import DataError
from mlelab.models.shared.input_checks import Rows, column_types, numbers, precision

BLOCK = 4096
"""Rows handled at once: few enough to stay in the processor's cache."""
_GRAM_ROWS = 1024  # so few that BLAS starts no threads, which cost more than they save
_DEPENDENT = 1e-13  # a singular value within a few hundred roundings of 0
_SUSPECT = 1e-6  # one this small in a sample calls for a look at all the rows
_OUTLYING = 100  # spreads from the centre; a row further out would swamp the others
_MILD_CONDITION = 30  # its square, by which rounding grows, costs three digits
_MILD_UNITS = 50  # powers of 10, so that sums of squares stay far from overflow
_TINY = np.finfo(float).tiny


@dataclass(frozen=True)
class Design:
    """The matrix (values - centre) @ transform.

    It is formed a block of rows at a time, so it needs no memory beyond the user's X.
    """

    values: Array
    names: tuple[str, ...]
    centre: Array | None = None
    transform: Array | None = None
    mild: bool = False
    """Whether the transform loses so few digits that it may be applied to sums."""
    rounding: Array | float = 0.0
    """The relative rounding error of each column that came as short floats."""

    @classmethod
    def of(cls, X: ArrayLike, rows: Rows) -> Self:
        """Read and check a user's predictors."""
        values = numbers(X, "X")
        if values.ndim == 1:
            values = values[:, None]
        if values.ndim != 2 or values.size == 0:
            raise DataError(
                "X must be a table with at least one row and column; it has shape "
                f"{values.shape}"
            )
        names = _column_names(X, values.shape[1])
        values = rows.keep(values, "X")
        _refuse_categories(values, names, column_types(X))
        with np.errstate(all="ignore"):
            all_finite = np.isfinite(values.sum())  # one quick pass
        if not all_finite:
            for column, name in zip(values.T, names):
                rows.require_finite(column, name)
        rounding = precision(X)
        if not rounding.any():
            return cls(values, names)
        # Even a short float holds a small whole number exactly.
        exact = (values == np.round(values)) & (np.abs(values) * rounding < 1)
        return cls(values, names, rounding=np.where(exact.all(axis=0), 0.0, rounding))

    def blocks(self) -> Iterator[tuple[slice, Array]]:
        """Each block's rows, and its transpose: one line for each column."""
        for rows in slices(len(self.values), BLOCK):
            block = self.values[rows]
            if self.centre is not None:
                block = block - self.centre
            if self.transform is None:
                yield rows, block.T
            else:
                yield rows, self.transform.T @ block.T

    def take(self, rows: Index | slice) -> Self:
        """The design for some of the rows."""
        return replace(self, values=self.values[rows])

    def dense(self) -> Array:
        """The whole matrix at once."""
        return np.concatenate([block for _, block in self.blocks()], axis=-1).T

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
        each = (weighted_gram(part, weight[..., rows]) for rows, part in self.blocks())
        return np.asarray(sum(each))

    def least_squares(self, y: Array, weight: Array) -> Array:
        """The coefficients of a weighted regression of y on the columns.

        The normal equations are safe here, since they use the standardised columns.
        Where the weights leave too few rows, the pseudo-inverse picks one solution.
        """
        standard, matrix = self.standard
        moment = np.zeros(1)
        for rows, block in standard.blocks():
            moment = moment + (weight[..., rows] * y[..., rows]) @ block.T
        gram = standard.gram(weight)
        # Scale to a unit diagonal, so that a column with little weight is not dropped.
        size = np.sqrt(np.diagonal(gram, axis1=-2, axis2=-1)) + _TINY
        scaled = gram / size[..., None] / size[..., None, :]
        inverse = np.linalg.pinv(scaled, hermitian=True)
        solution = np.matvec(inverse, moment / size) / size
        return np.asarray(solution @ matrix.T)

    def listed(self, columns: ArrayLike) -> str:
        """Some columns' names, for a message. The user's own names are in quotes."""
        shown = []
        for j in np.asarray(columns):
            name = self.names[j]
            shown.append(name if name.startswith("column ") else f"'{name}'")
        return ", ".join(shown)

    @cached_property
    def constant(self) -> int | None:
        """The position of the intercept, if there is one."""
        first = self.values[0]
        begins_constant = (self.values[:64] == first).all(axis=0)  # rules most out
        for j in np.flatnonzero(begins_constant & (first != 0)):
            if (self.values[:, j] == first[j]).all():
                return int(j)
        return None

    @cached_property
    def standard(self) -> tuple["Design", Array]:
        """Nearly orthonormal columns Z, and the matrix M for which Z u = X M u.

        Raises `DataError` if the columns are linearly dependent.
        """
        stride = 1 + len(self.values) // BLOCK
        sample = self.take(slice(None, None, stride))
        centre, spread = self._centre_and_spread(sample.values)
        triangle = self._independent_triangle(sample, centre, spread)
        transform = np.linalg.inv(triangle) / spread[:, None]
        matrix = transform.copy()
        if centre.any() and self.constant is not None:
            # The intercept makes up for the centring.
            matrix[self.constant] -= centre @ transform / self.values[0, self.constant]
        well_conditioned = np.linalg.cond(triangle) < _MILD_CONDITION
        ordinary_units = np.abs(np.log10(spread)).max() < _MILD_UNITS
        standard = Design(
            self.values,
            self.names,
            centre=centre if centre.any() else None,
            transform=transform,
            mild=bool(well_conditioned and ordinary_units),
        )
        if len(self.values) <= BLOCK:  # small enough to form once and keep
            standard = Design(standard.dense(), self.names)
        return standard, matrix

    def _centre_and_spread(self, sample: Array) -> tuple[Array, Array]:
        """What to subtract from each column, and what to divide it by."""
        centre, spread = _robust_location(sample)
        # Centring costs a pass over the rows, and needs an intercept. It is worth it
        # for a column far from 0, such as a date, whose digits would otherwise be lost.
        near_zero = np.abs(centre) < 10 * spread
        if near_zero.all() or self.constant is None:
            return np.zeros_like(centre), np.maximum(spread, np.abs(centre))
        centre[self.constant] = 0
        return centre, spread

    def _independent_triangle(
        self, sample: "Design", centre: Array, spread: Array
    ) -> Array:
        """`_triangle` of the sample or, if that missed a rare level, of every row."""
        tolerance = np.maximum(_DEPENDENT, self.rounding)
        offset = centre / spread
        triangle = sample._triangle(centre, spread)
        if not _dependent_columns(triangle, offset, np.maximum(_SUSPECT, tolerance)):
            return triangle
        triangle = self._triangle(centre, spread)
        dependent = _dependent_columns(triangle, offset, tolerance)
        if dependent:
            raise DataError(self._dependence(dependent))
        return triangle

    def _triangle(self, centre: Array, spread: Array) -> Array:
        """R in the QR factorisation of the scaled columns, with outliers pulled in."""
        triangle = np.zeros((len(self.names), len(self.names)))
        for _, block in self.blocks():
            rows = (block.T - centre) / spread
            furthest = np.abs(rows).max(axis=1, keepdims=True)
            rows /= np.maximum(1, furthest / _OUTLYING)
            triangle = np.asarray(np.linalg.qr(np.vstack([triangle, rows]), mode="r"))
        return np.asarray(triangle / np.sqrt(len(self.values)))

    def _dependence(self, columns: list[int]) -> str:
        """The message about these dependent columns."""
        names = self.listed(columns)
        if len(columns) == 1:
            return f"{names} is zero in every row, so it is linearly dependent: drop it"
        rows, width = self.values.shape
        cause = ""
        if width > rows:
            cause += f"X has more columns ({width}) than rows ({rows}), so "
        if np.broadcast_to(self.rounding, width)[columns].any():
            cause += "to the precision of the short floats that they came in, "
        return (
            f"{cause}the columns {names} are linearly dependent: one is a combination "
            "of the others, and their coefficients cannot be told apart. Drop one of "
            "them."
        )


def weighted_gram(block: Array, weight: Array) -> Array:
    """block diag(weight) block', for weights that are not negative.

    Written as A A', NumPy sees that it is symmetric, and does half the work.
    """
    root = np.sqrt(weight)[..., None, :]
    total = None
    for rows in slices(block.shape[1], _GRAM_ROWS):
        piece = block[:, rows] * root[..., rows]
        product = piece @ piece.mT
        total = product if total is None else total + product
    return np.asarray(total)


def _column_names(X: Any, width: int) -> tuple[str, ...]:
    """The names in a DataFrame or Series, or else "column 1", "column 2" and so on."""
    if hasattr(X, "columns"):
        return tuple(map(str, X.columns))
    if isinstance(getattr(X, "name", None), str):
        return (X.name,)
    return tuple(f"column {j + 1}" for j in range(width))


def _refuse_categories(values: Array, names: tuple[str, ...], kinds: list[Any]) -> None:
    """Refuse a pandas categorical, unless it is already an indicator."""
    for column, name, kind in zip(values.T, names, kinds):
        if str(kind) == "category" and not np.isin(column, (0, 1)).all():
            raise DataError(
                f"{name} is categorical, and its labels would be taken as amounts. "
                "Make indicators with pandas.get_dummies(X, drop_first=True) or, for "
                "one slope, convert it with .astype(float)"
            )


def _robust_location(values: Array) -> tuple[Array, Array]:
    """Each column's median, and its median distance from that.

    Where that distance is 0, the spread is the first of these that is not: the greatest
    distance, the size of the median, and 1.
    """
    middle = len(values) // 2
    centre = np.sort(values, axis=0)[middle]
    distances = np.sort(np.abs(values - centre), axis=0)
    choices = [distances[middle], distances[-1], np.abs(centre)]
    return centre, np.select([choice > 0 for choice in choices], choices, 1.0)


def _dependent_columns(triangle: Array, offset: Array, tolerance: Array) -> list[int]:
    """The columns in any combination that vanishes, to within their `tolerance`.

    A column was rounded before its `offset` was taken away, so that counts in its size.
    """
    size = np.hypot(norm(triangle.T), offset) + _TINY
    # Stretch the more precise columns, so that one threshold serves for all.
    coarsest = tolerance.max()
    stretch = coarsest / tolerance
    _, singular_values, directions = np.linalg.svd(triangle / size * stretch)
    combinations = directions[singular_values < coarsest] * stretch
    combinations /= norm(combinations)[:, None]
    involvement = norm(combinations.T)
    # Rounding gives every column some small part in a combination.
    negligible = max(1e-7, np.sqrt(coarsest) / 10)
    return np.flatnonzero(involvement > negligible).tolist()
