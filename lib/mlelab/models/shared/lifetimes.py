"""What the models of lifetimes with no predictors share."""

from abc import abstractmethod
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Mask
from mlelab.foundations.errors import DataError
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.model import Model
from mlelab.models.shared.simulation import censor_like
from mlelab.models.shared.simulation import kaplan_meier as kaplan_meier
from mlelab.models.shared.tallies import draw_tallies


class Lifetimes(Model):
    """`event` is 1 where `time` is a failure, and 0 where the unit still worked."""

    columns = ("time", "event")

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        *,
        counts: ArrayLike | None = None,
    ) -> None:
        self._read(Rows(counts, time=time, event=event))

    def _read(self, rows: Rows) -> None:
        self.time = rows.times()
        self.event = rows.events()
        self._adopt(rows)

    @cached_property
    def failures(self) -> Array:
        """How many units failed."""
        return self.total(self.event)

    def failure_total(self, values: Array, rows: slice = slice(None)) -> Array:
        """The sum of `values` over the failures in `rows`, with no temporary array."""
        weight = self.weight[..., rows]
        event = self.event[..., rows]
        return np.asarray(np.einsum("...i,...i,...i->...", weight, event, values))

    @abstractmethod
    def draw(
        self, theta: Array, size: tuple[int, int], rng: np.random.Generator
    ) -> Array:
        """Uncensored lifetimes."""

    def _law(self, stats: Any, theta: Array) -> Any:
        """The lifetimes' distribution. `stats` is scipy.stats, imported if needed."""
        self._lacks("simulator for large counts")

    def _simulate_rows(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self:
        lifetimes = self.draw(theta, (count, self.n), rng)
        time, event = censor_like(self.time, self.event, lifetimes, rng)
        return self.replace(time=time, event=event)

    def _simulate_counts(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self | None:
        def law(stats: Any, rows: object) -> Any:
            return self._law(stats, theta)

        tallies = draw_tallies(law, self.time, self.event, self.weight, count, rng)
        if tallies is None:
            return None
        stack = self.replace(time=tallies.values, event=tallies.event)
        return stack.weighted(tallies.counts)


class ShapeAndScale(Lifetimes):
    """A family whose lifetimes gather at one age as its shape grows."""

    names = ("shape", "scale")
    bounds = ("positive", "positive")

    def _read(self, rows: Rows) -> None:
        super()._read(rows)
        refuse_failure_at_zero(rows, self.time, self.event)

    @cached_property
    def has_spread(self) -> Mask:
        """Whether some unit outlasted the first failure."""
        present = self.weight > 0  # a resample leaves some rows out
        time = self.time if present.all() else np.where(present, self.time, 0)
        outlasted = time < time.max(axis=-1, keepdims=True)
        return np.asarray((outlasted & present & (self.event == 1)).any(axis=-1))

    def check(self) -> None:
        require_failure(self.event)
        if not self.has_spread:
            raise DataError(
                "no MLE exists: the times have no spread. Every failure is at time "
                f"{self.time.max():g} and no unit outlasted it, so the likelihood "
                "keeps rising as the shape grows. The exponential model needs no "
                "spread."
            )


def refuse_failure_at_zero(rows: Rows, time: Array, exact: Array) -> None:
    """Refuse a row in which an `exact` failure is at time 0."""
    rule = (
        "the density of a failure at time 0 is infinite for a shape below 1, so no MLE "
        "exists. A Weibull model can take it as a failure before some age, as `upper`"
    )
    rows.require((time > 0) | (exact == 0), time, rows.titles["time"], rule)


def require_failure(event: Array) -> None:
    """Refuse data in which every row is censored."""
    if not event.any():
        raise DataError(
            "no MLE exists: all rows are censored, and with no failures the data only "
            "bound the mean from below. Check that event is 1 for an observed value "
            "and 0 for a censored one."
        )


def require_exposure(time: Array) -> None:
    """Refuse data in which no unit lasted for any time."""
    if not time.any():
        raise DataError(
            "no MLE exists: every time is 0, so the likelihood keeps rising as the "
            "mean shrinks"
        )
