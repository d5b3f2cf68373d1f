"""Turn what a user passes into clean arrays, or say which row is wrong."""

import warnings
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Index, Mask
from mlelab.foundations.errors import DataError

_NOT_REAL = (np.timedelta64, np.datetime64, timedelta, date, complex, np.complexfloating)
_FINITE = "it must be a finite number; drop or fill in such rows"


class Rows:
    """A model's arguments, by role, read as the columns of one table.

    They must agree in length and in their pandas indexes. Rows with a count of 0 are left out before any
    value is judged, but messages keep the user's row numbers and column names.
    """

    def __init__(self, counts: ArrayLike | None = None, **given: Any) -> None:
        self._given = given | {"counts": counts}
        self.titles = {role: _title(values, role) for role, values in self._given.items()}
        _require_one_index([(self.titles[role], values) for role, values in self._given.items()])
        self._length: int | None = None
        self._kept: Index | None = None
        self.weight: Array | None = None
        """The counts of the rows that are kept; None if each is 1."""
        if counts is not None:
            self._count(self.whole("counts"))

    def _count(self, counts: Array) -> None:
        if not 0 < counts.sum() <= 2**53:
            raise DataError(
                f"{self.titles['counts']} adds up to {counts.sum():g}: there must be between 1 and 9e15 "
                "observations"
            )
        if not counts.all():
            self._kept = np.flatnonzero(counts)
            counts = counts[self._kept]
        self.weight = None if (counts == 1).all() else counts

    def __len__(self) -> int:
        return (self._length or 0) if self._kept is None else len(self._kept)

    def keep(self, array: Any, name: str) -> Any:
        """The rows of `array` that count, once its length is seen to be that of the others."""
        if self._length not in (None, len(array)):
            others = "the other data" if self._given["counts"] is None else "the counts"
            raise DataError(f"{name} has {len(array):,} rows, but {others} have {self._length:,}")
        self._length = len(array)
        return array if self._kept is None else array[self._kept]

    def require(self, valid: Mask, values: Array, name: str, rule: str) -> None:
        """Name the first row that breaks a rule."""
        if not valid.all():
            bad = np.flatnonzero(~valid)
            others = f" ({len(bad):,} rows in all)" if len(bad) > 1 else ""
            row = bad[0] if self._kept is None else self._kept[bad[0]]
            raise DataError(f"{name} is {values[bad[0]]:.15g} in row {row + 1} (index {row}){others}: {rule}")

    def require_finite(self, values: Array, name: str) -> None:
        self.require(np.isfinite(values), values, name, _FINITE)

    def column(self, role: str) -> Array:
        """A non-empty vector of finite numbers."""
        array = self.column_with_gaps(role)
        self.require_finite(array, self.titles[role])
        return array

    def has(self, role: str) -> bool:
        """Whether this argument was given."""
        return self._given.get(role) is not None

    def column_with_gaps(self, role: str) -> Array:
        """A non-empty vector of numbers, which may be infinite, or NaN if missing."""
        name = self.titles[role]
        array = np.atleast_1d(numbers(self._given[role], name))
        if array.ndim == 2 and array.shape[1] == 1:
            array = array[:, 0]
        if array.ndim != 1:
            raise DataError(f"{name} must be one column of numbers; it has shape {array.shape}")
        if array.size == 0:
            raise DataError(f"{name} is empty")
        kept: Array = self.keep(array, name)
        return kept

    def whole(self, role: str, most: float = np.inf, meaning: str = "a whole number, 0 or more") -> Array:
        """Whole numbers, to within the rounding of a product such as 0.44 * 100."""
        array = self.column(role)
        rounded = np.round(array)
        valid = rounded == array
        if inexact := not valid.all():
            slack = max(1e-12, 2 * precision(self._given[role]).max())
            valid = np.abs(array - rounded) <= slack * np.maximum(rounded, 1)
        self.require(
            valid & (rounded >= 0) & (rounded <= most), array, self.titles[role], f"it must be {meaning}"
        )
        return rounded if inexact else array

    def indicator(self, role: str, meaning: str) -> Array:
        array = self.column(role)
        return array if ((array == 0) | (array == 1)).all() else self.whole(role, 1, meaning)

    def events(self) -> Array:
        if self._given["event"] is None:
            return np.ones(len(self))
        return self.indicator("event", "1 for observed or 0 for censored")

    def times(self) -> Array:
        array = self.column("time")
        self.require(array >= 0, array, self.titles["time"], "a time cannot be negative")
        return array


def _title(values: Any, role: str) -> str:
    """A Series' own name, if it has one."""
    names = list(getattr(values, "columns", [getattr(values, "name", None)]))
    return names[0] if len(names) == 1 and isinstance(names[0], str) and names[0] else role


def _require_one_index(given: list[tuple[str, Any]]) -> None:
    """Rows are matched by position, which is wrong if pandas would have matched them otherwise."""
    indexed = [(name, values.index) for name, values in given if hasattr(values, "iloc")]
    for name, index in indexed[1:]:
        first_name, first = indexed[0]
        if len(index) != len(first) or index.equals(first):
            continue
        message = (
            f"the indexes of {first_name} and {name} disagree, so their rows may not belong together. Take "
            "both from one table after sorting or filtering it; to match by position, pass .to_numpy()"
        )
        # Beside labels of another kind, 0, 1, 2, ... is most likely no index at all.
        unlabelled = any(each.tolist() == list(range(len(each))) for each in (first, index))
        if set(first) == set(index) or not unlabelled:
            raise DataError(message)
        warnings.warn(message, stacklevel=5)


def numbers(values: Any, name: str) -> Array:
    """`values` as floats, without a copy if they already are."""
    values = values.toarray() if hasattr(values, "toarray") else values
    try:
        array = np.asarray(values)
    except ValueError:
        raise DataError(f"{name} has rows of unequal length") from None
    kinds = set(map(type, array.flat)) if array.dtype == object else {array.dtype.type}
    if odd := [kind.__name__ for kind in kinds if issubclass(kind, _NOT_REAL)]:
        kind = min(odd) if array.dtype == object else array.dtype
        raise DataError(f"{name} holds {kind} values: convert them to real numbers")
    if any(kind.__name__ == "NAType" for kind in kinds):  # pandas' missing value
        missing = [type(cell).__name__ == "NAType" for cell in array.flat]
        array = np.where(np.reshape(missing, array.shape), np.nan, array)
    try:
        array = array.astype(float, copy=False)
    except (TypeError, ValueError):
        index, cell = next((i, cell) for i, cell in np.ndenumerate(array) if not _is_number(cell))
        where = f" in row {index[0] + 1} (index {index[0]})" if index else ""
        where += f", column {index[1] + 1}" if len(index) > 1 else ""
        raise DataError(f"{name} is {str(cell)[:60]!r}{where}: it must be a number") from None
    return np.where(np.ma.getmaskarray(values), np.nan, array) if np.ma.isMA(values) else array


def _is_number(cell: Any) -> bool:
    try:
        float(cell)
    except (TypeError, ValueError):
        return False
    return True


def column_types(values: Any) -> list[Any]:
    """The type of each column of a DataFrame, or the one type of anything else."""
    return list(values.dtypes) if hasattr(values, "columns") else [getattr(values, "dtype", None)]


def precision(values: Any) -> Array:
    """For each of `column_types`, its relative rounding error if it is a short float, and otherwise 0."""
    short = {"float32": 2.0**-23, "float16": 2.0**-10}
    return np.array([short.get(str(kind).lower(), 0.0) for kind in column_types(values)])
