"""What the models of right-censored lifetimes share."""

from abc import abstractmethod
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ...foundations.arrays import Array, Mask
from ...foundations.errors import DataError
from . import input_checks
from .model import Model


class Lifetimes(Model):
    """`event` is 1 where `time` is a failure, and 0 where the unit was still working at `time`."""

    columns = ("time", "event")

    def __init__(self, time: ArrayLike, event: ArrayLike | None = None) -> None:
        self.time = input_checks.times(time)
        self.n = len(self.time)
        self.event = input_checks.events(event, self.n)

    @cached_property
    def failures(self) -> Array:
        return self.total(self.event)

    def failure_total(self, values: Array, rows: slice = slice(None)) -> Array:
        """The sum over the failures among `rows`, with no temporary array."""
        return np.asarray(
            np.einsum("...i,...i,...i->...", self.weight[..., rows], self.event[..., rows], values)
        )

    @abstractmethod
    def draw(self, theta: Array, size: tuple[int, int], rng: np.random.Generator) -> Array:
        """Uncensored lifetimes."""

    def simulate(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        time, event = censor_like(self.time, self.event, self.draw(theta, (count, self.n), rng), rng)
        return self.replace(time=time, event=event)


class ShapeAndScale(Lifetimes):
    """A family that can concentrate on one point as its shape grows."""

    names = ("shape", "scale")
    bounds = ("positive", "positive")

    def __init__(self, time: ArrayLike, event: ArrayLike | None = None) -> None:
        super().__init__(time, event)
        rule = "the density of a failure at time 0 is infinite for a shape below 1, so no MLE exists"
        input_checks.require((self.time > 0) | (self.event == 0), self.time, "time", rule)

    @cached_property
    def has_spread(self) -> Mask:
        """Whether some unit outlasted the first failure."""
        present = self.weight > 0
        time = self.time if present.all() else np.where(present, self.time, 0)
        earlier = time < time.max(axis=-1, keepdims=True)
        return np.asarray((earlier & present & (self.event == 1)).any(axis=-1))

    def check(self) -> None:
        require_failure(self.event)
        if not self.has_spread:
            raise DataError(
                f"no MLE exists: the times have no spread. Every failure is at time {self.time.max():g} "
                "and no unit outlasted it, so the likelihood keeps rising as the shape grows. The "
                "exponential model needs no spread."
            )


def require_failure(event: Array) -> None:
    if not event.any():
        raise DataError(
            "no MLE exists: all rows are censored, and with no failures the data only bound the mean from "
            "below. Check that event is 1 for an observed value and 0 for a censored one."
        )


def require_exposure(time: Array) -> None:
    if not time.any():
        raise DataError("no MLE exists: every time is 0, so the likelihood keeps rising as the mean shrinks")


def kaplan_meier(time: Array, event: Array) -> tuple[Array, Array]:
    """The distinct times, and the estimated chance of surviving past each."""
    times, position, leaving = np.unique(time, return_inverse=True, return_counts=True)
    at_risk = np.cumsum(leaving[::-1])[::-1]
    return times, np.cumprod(1 - np.bincount(position, event) / at_risk, dtype=float)


def censor_like(time: Array, event: Array, values: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """Censor simulated values as the data were censored.

    A censored row keeps its limit. An observed row's limit is known only to lie beyond its value, so it
    is drawn from the Kaplan-Meier law of the limits beyond there. One common cut-off comes back as it was.
    """
    times, survival = kaplan_meier(time, 1 - event)
    level = np.append(1, survival)[np.searchsorted(times, time)] * rng.random(values.shape)
    drawn = np.append(times, np.inf)[np.searchsorted(-survival, -level)]
    limit = np.where(event == 1, drawn, time)
    return np.minimum(values, limit), (values < limit).astype(float)
