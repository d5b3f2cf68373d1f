"""Turn what a user passes into clean arrays, or say which row is wrong."""

import warnings
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Index, Mask
from mlelab.foundations.errors import DataError

# NumPy would turn these into floats, in units that the user did not choose, or would
# drop the imaginary part.
_NOT_REAL = (
    np.timedelta64,
    np.datetime64,
    timedelta,
    date,
    complex,
    np.complexfloating,
)
_MOST_OBSERVATIONS = 2**53  # beyond this, floats cannot count by ones
_SHORT_FLOATS = {"float32": 2.0**-23, "float16": 2.0**-10}  # their machine epsilons


class Rows:
    """A model's arguments, read as the columns of one table.

    An argument's role is its name in the model's signature, such as "time". All must
    agree in length and in their pandas indexes. Rows with a count of 0 are left out
    before any value is judged, but messages keep the user's row numbers.

    Attributes
    ----------
    titles : dict
        For each role, what a message should call it: a Series' name, or else the role.
    weight : array or None
        The counts of the rows that are kept; None if each is 1.
    """

    def __init__(self, counts: ArrayLike | None = None, **given: Any) -> None:
        self._given = given | {"counts": counts}
        self.titles = {role: _title(self._given[role], role) for role in self._given}
        titled = [(self.titles[role], self._given[role]) for role in self._given]
        _require_one_index(titled)
        self._length: int | None = None
        self._kept: Index | None = None
        self.weight: Array | None = None
        if counts is not None:
            self._read_counts()

    def _read_counts(self) -> None:
        counts = self.whole("counts")
        total = counts.sum()
        if not 0 < total <= _MOST_OBSERVATIONS:
            raise DataError(
                f"{self.titles['counts']} adds up to {total:g}: there must be between "
                "1 and 9e15 observations"
            )
        if not counts.all():
            self._kept = np.flatnonzero(counts)
            counts = counts[self._kept]
        if (counts != 1).any():
            self.weight = counts

    def __len__(self) -> int:
        if self._kept is not None:
            return len(self._kept)
        return self._length or 0

    def has(self, role: str) -> bool:
        """Whether this argument was given."""
        return self._given.get(role) is not None

    def keep(self, array: Any, name: str) -> Any:
        """The rows of `array` that count. It must be as long as the other columns."""
        if self._length not in (None, len(array)):
            others = "the counts" if self.has("counts") else "the other data"
            raise DataError(
                f"{name} has {len(array):,} rows, but {others} have {self._length:,}"
            )
        self._length = len(array)
        return array if self._kept is None else array[self._kept]

    def require(self, valid: Mask, values: Array, name: str, rule: str) -> None:
        """Raise `DataError`, naming the first row that is not `valid`."""
        if valid.all():
            return
        bad = np.flatnonzero(~valid)
        first = bad[0]
        index = first if self._kept is None else self._kept[first]
        where = f"row {index + 1} (index {index})"
        if len(bad) > 1:
            where += f" ({len(bad):,} rows in all)"
        raise DataError(f"{name} is {values[first]:.15g} in {where}: {rule}")

    def require_finite(self, values: Array, name: str) -> None:
        """Refuse missing and infinite values."""
        rule = "it must be a finite number; drop or fill in such rows"
        self.require(np.isfinite(values), values, name, rule)

    def column_with_gaps(self, role: str) -> Array:
        """A non-empty vector of numbers, which may be infinite, or NaN if missing."""
        name = self.titles[role]
        array = np.atleast_1d(numbers(self._given[role], name))
        if array.ndim == 2 and array.shape[1] == 1:
            array = array[:, 0]
        if array.ndim != 1:
            raise DataError(
                f"{name} must be one column of numbers; it has shape {array.shape}"
            )
        if array.size == 0:
            raise DataError(f"{name} is empty")
        kept: Array = self.keep(array, name)
        return kept

    def column(self, role: str) -> Array:
        """A non-empty vector of finite numbers."""
        array = self.column_with_gaps(role)
        self.require_finite(array, self.titles[role])
        return array

    def whole(
        self,
        role: str,
        most: float = np.inf,
        meaning: str = "a whole number, 0 or more",
    ) -> Array:
        """Whole numbers, to within the rounding of a product such as 0.44 * 100."""
        array = self.column(role)
        rounded = np.round(array)
        is_whole = rounded == array
        all_exact = is_whole.all()
        if not all_exact:
            slack = max(1e-12, 2 * precision(self._given[role]).max())
            is_whole = np.abs(array - rounded) <= slack * np.maximum(rounded, 1)
        valid = is_whole & (rounded >= 0) & (rounded <= most)
        self.require(valid, array, self.titles[role], f"it must be {meaning}")
        return array if all_exact else rounded  # `array` shares the user's memory

    def indicator(self, role: str, meaning: str) -> Array:
        """Zeros and ones. `meaning` says in a message what they stand for."""
        array = self.column(role)
        if ((array == 0) | (array == 1)).all():  # far quicker than `whole`
            return array
        return self.whole(role, 1, meaning)

    def events(self) -> Array:
        """The column "event", which is all ones if it was not given."""
        if not self.has("event"):
            return np.ones(len(self))
        return self.indicator("event", "1 for observed or 0 for censored")

    def times(self) -> Array:
        """The column "time"."""
        time = self.column("time")
        self.require(time >= 0, time, self.titles["time"], "a time cannot be negative")
        return time


def _title(values: Any, role: str) -> str:
    """The name of a Series or of a DataFrame's only column, or else the role."""
    if hasattr(values, "columns"):
        name = values.columns[0] if len(values.columns) == 1 else None
    else:
        name = getattr(values, "name", None)
    return name if isinstance(name, str) and name else role


def _require_one_index(given: list[tuple[str, Any]]) -> None:
    """Rows are matched by position. Object if pandas would match them otherwise."""
    indexed = [(name, each.index) for name, each in given if hasattr(each, "iloc")]
    for name, index in indexed[1:]:
        first_name, first = indexed[0]
        # Unequal lengths get a message of their own, from `Rows.keep`.
        if len(index) != len(first) or index.equals(first):
            continue
        message = (
            f"the indexes of {first_name} and {name} disagree, so their rows may not "
            "belong together. Take both from one table after sorting or filtering it; "
            "to match by position, pass .to_numpy()"
        )
        # Beside labels of another kind, 0, 1, 2, ... is most likely no index at all.
        unlabelled = list(range(len(index))) in (first.tolist(), index.tolist())
        reordered = set(first) == set(index)
        if reordered or not unlabelled:
            raise DataError(message)
        warnings.warn(message, stacklevel=5)


def numbers(values: Any, name: str) -> Array:
    """`values` as floats, without a copy if they already are. Missing ones are NaN."""
    if hasattr(values, "toarray"):  # a sparse matrix
        values = values.toarray()
    try:
        array = np.asarray(values)
    except ValueError:
        raise DataError(f"{name} has rows of unequal length") from None
    if array.dtype == object:
        array = _checked_objects(array, name)
    elif issubclass(array.dtype.type, _NOT_REAL):
        raise _not_real(name, str(array.dtype))
    try:
        array = array.astype(float, copy=False)
    except (TypeError, ValueError):
        raise _not_a_number(array, name) from None
    if np.ma.isMA(values):
        return np.where(np.ma.getmaskarray(values), np.nan, array)
    return array


def _checked_objects(array: Any, name: str) -> Any:
    """An array of Python objects, with NaN for pandas' missing value."""
    kinds = set(map(type, array.flat))
    not_real = [kind.__name__ for kind in kinds if issubclass(kind, _NOT_REAL)]
    if not_real:
        raise _not_real(name, min(not_real))
    # By name, so that pandas need not be imported.
    if not any(kind.__name__ == "NAType" for kind in kinds):
        return array
    missing = [type(cell).__name__ == "NAType" for cell in array.flat]
    return np.where(np.reshape(missing, array.shape), np.nan, array)


def _not_real(name: str, kind: str) -> DataError:
    return DataError(f"{name} holds {kind} values: convert them to real numbers")


def _not_a_number(array: Any, name: str) -> DataError:
    """The error that names the first cell that is not a number."""
    bad = (pair for pair in np.ndenumerate(array) if not _is_number(pair[1]))
    index, cell = next(bad)
    where = ""
    if len(index) > 0:
        where += f" in row {index[0] + 1} (index {index[0]})"
    if len(index) > 1:
        where += f", column {index[1] + 1}"
    return DataError(f"{name} is {str(cell)[:60]!r}{where}: it must be a number")


def _is_number(cell: Any) -> bool:
    try:
        float(cell)
    except (TypeError, ValueError):
        return False
    return True


def column_types(values: Any) -> list[Any]:
    """The type of each column of a DataFrame, or the one type of anything else."""
    if hasattr(values, "columns"):
        return list(values.dtypes)
    return [getattr(values, "dtype", None)]


def precision(values: Any) -> Array:
    """For each of `column_types`: its relative rounding if a short float, or else 0."""
    kinds = [str(kind).lower() for kind in column_types(values)]
    return np.array([_SHORT_FLOATS.get(kind, 0.0) for kind in kinds])
