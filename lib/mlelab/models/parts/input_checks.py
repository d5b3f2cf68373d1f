"""Turn what a user passes into clean arrays, or say which row is wrong."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...foundations.arrays import Array, Mask
from ...foundations.errors import DataError


def require(valid: Mask, values: Array, name: str, rule: str) -> None:
    """Name the first row that breaks a rule."""
    if not valid.all():
        bad = np.flatnonzero(~valid)
        others = f" ({len(bad):,} rows in all)" if len(bad) > 1 else ""
        row = bad[0]
        raise DataError(f"{name} is {values[row]:g} in row {row + 1} (index {row}){others}: {rule}")


def numbers(values: ArrayLike, name: str) -> Array:
    """`values` as floats, without a copy if they already are."""
    array = np.ma.filled(values.astype(float), np.nan) if np.ma.isMA(values) else np.asarray(values)
    if array.dtype.kind in "cmM":
        raise DataError(f"{name} holds {array.dtype} values: convert them to real numbers")
    try:
        return array.astype(float, copy=False)
    except (TypeError, ValueError):
        index, cell = next((i, cell) for i, cell in np.ndenumerate(array) if not _is_number(cell))
        where = f" in row {index[0] + 1} (index {index[0]})" if index else ""
        where += f", column {index[1] + 1}" if len(index) > 1 else ""
        raise DataError(f"{name} is {str(cell)!r}{where}: it must be a number") from None


def _is_number(cell: Any) -> bool:
    try:
        float(cell)
    except (TypeError, ValueError):
        return False
    return True


def column(values: ArrayLike, name: str, rows: int | None = None) -> Array:
    """A non-empty vector of finite numbers, of length `rows` if that is given."""
    array = np.atleast_1d(numbers(values, name))
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise DataError(f"{name} must be one column of numbers; it has shape {array.shape}")
    if array.size == 0:
        raise DataError(f"{name} is empty")
    if rows is not None and array.size != rows:
        raise DataError(f"{name} has {array.size:,} rows, but the other data have {rows:,}")
    require(np.isfinite(array), array, name, "it must be a finite number; drop or fill in such rows")
    return array


def indicator(values: ArrayLike, name: str, rows: int, meaning: str) -> Array:
    array = column(values, name, rows)
    require((array == 0) | (array == 1), array, name, f"it must be {meaning}")
    return array


def events(values: ArrayLike | None, rows: int) -> Array:
    if values is None:
        return np.ones(rows)
    return indicator(values, "event", rows, "1 for observed or 0 for censored")


def times(values: ArrayLike, rows: int | None = None) -> Array:
    array = column(values, "time", rows)
    require(array >= 0, array, "time", "a time cannot be negative")
    return array


def counts(values: ArrayLike, name: str, rows: int | None = None) -> Array:
    array = column(values, name, rows)
    require((array >= 0) & (array == np.round(array)), array, name, "it must be a whole number, 0 or more")
    return array
