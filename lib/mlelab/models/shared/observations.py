"""A model's data as rows, each of which may stand for many observations."""

from functools import cached_property
from typing import Any, ClassVar, NoReturn, Self

import numpy as np

from mlelab.foundations.arrays import Array, Index, dot
from mlelab.foundations.limits import MAX_REPEATED_ROWS
from mlelab.models.shared.input_checks import Rows

_CELLS_AT_ONCE = 2**18  # 2 MB of floats, which stay in the processor's cache


class Observations:
    """The part of `Model` that counts, picks and reweights rows.

    The attributes named in `columns` hold one value a row along their last axis. With
    a leading axis they hold a *stack* of data sets, one for each parameter vector:
    that is how the bootstrap refits thousands of resamples at once.
    """

    n: int
    """The number of observations."""
    columns: ClassVar[tuple[str, ...]] = ()
    _weight: Array | None = None

    def _adopt(self, rows: Rows) -> None:
        """Take the counts, and the user's names for the columns, from checked rows."""
        self.n = len(rows) if rows.weight is None else round(rows.weight.sum())
        self._weight = rows.weight
        self._titles = rows.titles

    def _lacks(self, what: str) -> NoReturn:
        raise ValueError(f"{type(self).__name__} has no {what}; choose another method")

    @property
    def rows(self) -> int:
        """How many rows are stored: fewer than `n` once ties are merged."""
        return self.n if self._weight is None else self._weight.shape[-1]

    @cached_property
    def weight(self) -> Array:
        """How many observations each row stands for."""
        return np.broadcast_to(1.0, self.n) if self._weight is None else self._weight

    def total(self, values: Array) -> Array:
        """The sum over observations of a value given for each row."""
        if self._weight is None:
            return np.asarray(values.sum(axis=-1))
        return dot(self._weight, values)

    def replace(self, **attributes: Any) -> Self:
        """A copy with other data, unchecked, and with nothing cached."""
        twin = object.__new__(type(self))
        for name, value in (vars(self) | attributes).items():
            is_cache = isinstance(getattr(type(self), name, None), cached_property)
            if name in attributes or not is_cache:
                setattr(twin, name, value)
        return twin

    def weighted(self, counts: Array) -> Self:
        """The model with each row repeated as often as `counts` says.

        Each line of a stack of counts must have the same sum.
        """
        first_line = counts.reshape(-1, counts.shape[-1])[0]
        return self.replace(_weight=counts, n=round(first_line.sum()))

    def take(self, rows: Index) -> Self:
        """The model for some of the rows, with their counts."""
        self._require_columns()
        columns = {name: getattr(self, name)[..., rows] for name in self.columns}
        part = self.replace(n=len(rows), **columns)
        return part if self._weight is None else part.weighted(self._weight[..., rows])

    def rows_of(self, observations: Index) -> Index:
        """Which row holds each of these observations, numbered from 0 to n - 1."""
        if self._weight is None:
            return observations
        return self._ends.searchsorted(observations, "right")

    @cached_property
    def _ends(self) -> Index:
        return np.cumsum(self.weight.astype(np.int64))

    def repeated(self) -> Self:
        """The same model with one observation to a row."""
        if self._weight is not None and self.n > MAX_REPEATED_ROWS:
            raise ValueError(
                f"this needs a row for each of the {self.n:,} observations, and the "
                f"limit is {MAX_REPEATED_ROWS:,}. Use `model.sampled(size)`, or the "
                "bootstrap that resamples rows"
            )
        return self.sampled(self.n)

    def sampled(self, most: int) -> Self:
        """The model for a fixed random sample of observations, one to a row."""
        if self.n > most:
            rng = np.random.default_rng(0)
            chosen = np.sort(rng.choice(self.n, most, replace=False))
        elif self._weight is None:
            return self
        else:
            chosen = np.arange(self.n)
        return self.replace(_weight=None).take(self.rows_of(chosen))

    def thinned(self, most: int) -> Self:
        """A model of at most `most` rows that stands for this one."""
        if self.rows <= most:
            return self
        if self._weight is None:
            return self.sampled(most)
        # Priority sampling (Duffield, Lund and Thorup, 2007): a heavy row is always
        # kept, with its count scaled down as the others are thinned.
        chance, rounding = np.random.default_rng(0).random((2, self.rows))
        priority = self._weight / (1 - chance)
        order = np.argsort(-priority)
        kept = np.sort(order[:most])
        counts = np.maximum(self._weight[kept] / priority[order[most]], 1)
        return self.take(kept).weighted(np.floor(counts + rounding[kept]))

    def merged(self) -> Self:
        """The same likelihood from the distinct rows, weighted by their counts."""
        table = self._table()
        order = np.lexsort(table)
        in_order = table[:, order]
        differs = (in_order[:, 1:] != in_order[:, :-1]).any(axis=0)
        firsts = np.flatnonzero(np.append(True, differs))
        counts = np.add.reduceat(self.weight[order], firsts)
        return self.take(order[firsts]).weighted(counts)

    def _table(self) -> Array:
        """All that tells one row from another, with a column for each row."""
        self._require_columns()
        return np.array([getattr(self, name) for name in self.columns])

    def _require_columns(self) -> None:
        if not self.columns:
            self._lacks("list of `columns` to resample")

    def _stacked(self) -> dict[str, Array]:
        """The attributes that hold a stack."""
        data = {name: getattr(self, name) for name in (*self.columns, "_weight")}
        return {name: values for name, values in data.items() if np.ndim(values) == 2}

    def stack_size(self) -> int:
        """How many data sets are held."""
        return max(map(len, self._stacked().values()), default=1)

    def select(self, runs: Index) -> Self:
        """Some of the data sets in a stack. A single data set serves every run."""
        chosen = {name: values[runs] for name, values in self._stacked().items()}
        return self.replace(**chosen) if chosen else self

    def batches(self, count: int) -> list[Index]:
        """Split a stack of `count` parameter vectors into parts that fit the cache."""
        parts = min(count, 1 + count * self.rows // _CELLS_AT_ONCE)
        return np.array_split(np.arange(count), parts)
