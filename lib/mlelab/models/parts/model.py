"""What every likelihood has in common."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, ClassVar, NoReturn, Self

import numpy as np
from numpy.typing import ArrayLike

from ...foundations.arrays import Array, Derivatives, Index, dot
from .coordinates import Bound, Chart, unbounded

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
    _weight: Array | None = None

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

    def chart(self) -> Chart:
        """Coordinates in which the default method works."""
        return Chart(self, unbounded, np.zeros(len(self.names)), np.eye(len(self.names)))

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

    def simulate(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        """A stack of `count` data sets drawn at `theta`, with this one's design and censoring."""
        self._lacks("simulator")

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

    def thinned(self, most: int) -> Self:
        """The model for a fixed random sample of at most `most` rows."""
        if self.rows <= most:
            return self
        return self.take(np.sort(np.random.default_rng(0).choice(self.rows, most, replace=False)))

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
