"""What every likelihood has in common."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, ClassVar, NoReturn, Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Derivatives, Index, dot
from mlelab.foundations.limits import MAX_REPEATED_ROWS
from mlelab.models.shared.coordinates import Bound, Coordinates, unbounded
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.row_scores import find_row_scores

_CELLS_AT_ONCE = 2**18


class Model(ABC):
    """A log-likelihood bound to its data.

    A subclass sets `names` and `n`, and writes `evaluate` and `start`. The rest is optional.

    The attributes named in `columns` hold one value a row along their last axis. With a leading axis
    they hold a stack of data sets, one for each parameter vector: that is how the bootstrap refits
    thousands of resamples at once.
    """

    names: tuple[str, ...]
    n: int
    bounds: tuple[Bound, ...] = ()
    """The range of each parameter. Left empty, all are real."""
    columns: ClassVar[tuple[str, ...]] = ()
    unimodal: ClassVar[bool] = True
    costly = False
    """Whether each evaluation reads all the rows, so that a large fit should begin on a sample."""
    numerical: ClassVar[bool] = False
    """Whether the derivatives are finite differences, and the coordinates suits only where it is `centred`."""
    coefficients: tuple[int, ...] = ()
    """The positions of the parameters that it makes sense to test against 0."""
    _weight: Array | None = None

    def _adopt(self, rows: Rows) -> None:
        """Take the counts, and the user's names for the columns, once a column has been read."""
        self.n = len(rows) if rows.weight is None else round(rows.weight.sum())
        self._weight, self._titles = rows.weight, rows.titles

    @abstractmethod
    def evaluate(self, theta: Array, order: int) -> Derivatives:
        """The log-likelihood, then the score if `order` >= 1, then the observed information if it is 2."""

    @abstractmethod
    def start(self) -> Array:
        """A first guess made from the data."""

    def loglik(self, theta: ArrayLike) -> Array:
        """The log-likelihood, constants included; minus infinity outside the parameter space."""
        return self._derivative(theta, 0)

    def score(self, theta: ArrayLike) -> Array:
        """The gradient of the log-likelihood."""
        return self._derivative(theta, 1)

    def information(self, theta: ArrayLike) -> Array:
        """The observed information: minus the Hessian of the log-likelihood."""
        return self._derivative(theta, 2)

    def _derivative(self, theta: ArrayLike, order: int) -> Array:
        points = np.atleast_1d(np.asarray(theta, dtype=float))
        if points.shape[-1] != len(self.names):
            raise ValueError(f"expected a value for each of {', '.join(self.names)}; got {points.shape[-1]}")
        flat = points.reshape(-1, len(self.names))
        with np.errstate(all="ignore"):
            parts = [self.select(runs).evaluate(flat[runs], order)[order] for runs in self.batches(len(flat))]
        values: Array = np.concatenate(parts).reshape(points.shape[:-1] + parts[0].shape[1:])[()]
        return values

    def batches(self, count: int) -> list[Index]:
        """Split a stack of `count` parameter vectors into parts that need little memory."""
        return np.array_split(np.arange(count), min(count, 1 + count * self.rows // _CELLS_AT_ONCE))

    def coordinates(self) -> Coordinates:
        """Coordinates in which the default method works."""
        return Coordinates(self, unbounded, np.zeros(len(self.names)), np.eye(len(self.names)))

    def chart(self) -> Coordinates:
        """Another name for `coordinates`."""
        return self.coordinates()

    def centred(self, theta: Array) -> Self:
        """A `numerical` model with its start, and a coordinates that suits the surface, at `theta`."""
        return self

    def check(self) -> None:  # noqa: B027
        """Raise `DataError` if a quick look shows that no MLE exists. Runs before every fit."""

    def diagnose(self) -> None:  # noqa: B027
        """Raise `DataError` if a thorough search shows that no MLE exists. Runs when a fit fails."""

    def require_mle(self) -> None:
        """`diagnose`, but only once: a study of failing starts would repeat it for each."""
        if not self._diagnosed:
            self.diagnose()
            self._diagnosed = True

    @cached_property
    def _diagnosed(self) -> bool:  # cached, so that a copy with other data forgets it
        return False

    def expected_information(self, theta: Array) -> Array:
        self._lacks("expected information")

    def em_step(self, theta: Array) -> Array:
        """One E-step and one M-step."""
        self._lacks("EM step")

    def complete_information(self, theta: Array) -> Array:
        """The information of the complete data, averaged over what is missing."""
        self._lacks("complete-data information")

    def missing_information(self, theta: Array) -> Array:
        """The covariance of the complete-data score, given what was observed."""
        self._lacks("missing information")

    def batch_score(self, theta: Array, rows: Index) -> Array:
        """The mean score of the given rows."""
        self._lacks("mini-batch score")

    def row_scores(self, theta: Array) -> Array:
        """A line for each row: the score of one of its observations, at one parameter vector."""
        return find_row_scores(self, theta)

    def simulate(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        """A stack of `count` data sets drawn at `theta`, with this one's design and censoring.

        Data with counts may give a stack with other rows, and with counts of its own in `weight`.
        """
        stack = None if self._weight is None else self._simulate_counts(theta, count, rng)
        return self.repeated()._simulate_rows(theta, count, rng) if stack is None else stack

    def _simulate_rows(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        self._lacks("simulator")

    def _simulate_counts(self, theta: Array, count: int, rng: np.random.Generator) -> Self | None:
        """A way that does not draw each observation, if there is one and it saves work."""
        return None

    def _lacks(self, what: str) -> NoReturn:
        raise ValueError(f"{type(self).__name__} has no {what}; choose another method")

    @property
    def labels(self) -> tuple[str, ...]:
        """The parameters as an axis should name them."""
        return self.names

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
        return np.asarray(values.sum(axis=-1)) if self._weight is None else dot(self._weight, values)

    def replace(self, **attributes: Any) -> Self:
        """A copy with other data, unchecked, and with nothing cached."""
        twin = object.__new__(type(self))
        for name, value in (vars(self) | attributes).items():
            if name in attributes or not isinstance(getattr(type(self), name, None), cached_property):
                setattr(twin, name, value)
        return twin

    def weighted(self, counts: Array) -> Self:
        """The model with each row repeated as often as `counts` says."""
        return self.replace(_weight=counts, n=round(counts.reshape(-1, counts.shape[-1])[0].sum()))

    def take(self, rows: Index) -> Self:
        """The model for some of the rows."""
        if not self.columns:
            self._lacks("list of `columns` to resample")
        part = self.replace(n=len(rows), **{name: getattr(self, name)[..., rows] for name in self.columns})
        return part if self._weight is None else part.weighted(self._weight[..., rows])

    def rows_of(self, observations: Index) -> Index:
        """Which row holds each of these observations, numbered from 0 to n - 1."""
        return observations if self._weight is None else self._ends.searchsorted(observations, "right")

    @cached_property
    def _ends(self) -> Index:
        return np.cumsum(self.weight.astype(np.int64))

    def repeated(self) -> Self:
        """The same model with one observation to a row."""
        if self._weight is not None and self.n > MAX_REPEATED_ROWS:
            raise ValueError(
                f"this needs a row for each of the {self.n:,} observations, and the limit is "
                f"{MAX_REPEATED_ROWS:,}. Use `model.sampled(size)`, or the bootstrap that resamples rows"
            )
        return self.sampled(self.n)

    def sampled(self, most: int) -> Self:
        """The model for a fixed random sample of at most `most` observations, one to a row."""
        if self.n > most:
            chosen = np.sort(np.random.default_rng(0).choice(self.n, most, replace=False))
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
        # Priority sampling: a heavy row is always kept, with its count scaled down as the others are thinned.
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
        firsts = np.flatnonzero(np.append(True, np.diff(table[:, order]).any(axis=0)))
        return self.take(order[firsts]).weighted(np.add.reduceat(self.weight[order], firsts))

    def _table(self) -> Array:
        if not self.columns:
            self._lacks("list of `columns` to resample")
        return np.array([getattr(self, name) for name in self.columns])

    def select(self, runs: Index) -> Self:
        """Some of the data sets in a stack. A single data set serves every run."""
        data = {name: getattr(self, name) for name in (*self.columns, "_weight")}
        stacked = {name: values[runs] for name, values in data.items() if np.ndim(values) == 2}
        return self.replace(**stacked) if stacked else self

    def __repr__(self) -> str:
        return f"{type(self).__name__} model of {self.n:,} observations, parameters {', '.join(self.names)}"
