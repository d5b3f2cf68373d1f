"""Working coordinates: unbounded, free of the data's units, and nearly uncorrelated.

The default method climbs in these, so that it behaves alike whatever the units or the origin of the data.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, Protocol, Self

import numpy as np
from scipy.special import expit, logit

from ...foundations.arrays import Array, Derivatives, Index, Objective, outer

Bound = Literal["real", "positive", "probability"]
Function = Callable[[Array], Array]


class Bounded(Objective, Protocol):
    """What a chart needs of a model."""

    @property
    def bounds(self) -> tuple[Bound, ...]: ...

    def expected_information(self, theta: Array) -> Array: ...

    def row_scores(self, theta: Array) -> Array: ...


@dataclass(frozen=True)
class Link:
    """A map from a parameter's range onto the real line."""

    free: Function
    bound: Function
    slope: Function  # d(theta)/du, as a function of theta
    bend: Function  # d(slope)/d(theta)


LINKS: dict[Bound, Link] = {
    "real": Link(np.positive, np.positive, np.ones_like, np.zeros_like),
    "positive": Link(np.log, np.exp, np.positive, np.ones_like),
    "probability": Link(logit, expit, lambda p: p * (1 - p), lambda p: 1 - 2 * p),
}


def _each(model: Bounded, part: str, values: Array) -> Array:
    """Apply one part of each parameter's link to that parameter."""
    if not model.bounds:
        return np.asarray(getattr(LINKS["real"], part)(values))
    return np.stack([getattr(LINKS[kind], part)(values[..., j]) for j, kind in enumerate(model.bounds)], -1)


def unbounded(model: Bounded, u: Array, order: int) -> Derivatives:
    """The chain rule from a model's own parameters to their logarithms or logits."""
    theta = _each(model, "bound", u)
    values = list(model.evaluate(theta, order))
    if model.bounds and order >= 1:
        slope = _each(model, "slope", theta)
        values[1] = values[1] * slope
        if order == 2:
            bend = values[1] * _each(model, "bend", theta)
            values[2] = values[2] * outer(slope) - bend[..., None] * np.eye(u.shape[-1])
    return values


def from_logs(values: Derivatives, theta: Array) -> Derivatives:
    """The chain rule from derivatives in log(theta) to derivatives in theta."""
    loglik, score, information = values
    information = (information + score[..., None] * np.eye(theta.shape[-1])) / outer(theta)
    return np.where((theta > 0).all(axis=-1), loglik, -np.inf), score / theta, information


@dataclass(frozen=True)
class Chart:
    """The log-likelihood as a function of u, where link(theta) = offset + matrix u."""

    model: Bounded
    """The model on standardised data."""
    function: Callable[[Any, Array, int], Derivatives]
    offset: Array
    matrix: Array
    shift: Array | float = 0.0
    """What standardising the data took from the log-likelihood."""

    @property
    def n(self) -> int:
        return self.model.n

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        loglik, *derivatives = self.function(self.model, theta, order)
        return loglik + self.shift, *derivatives

    def select(self, runs: Index) -> Self:
        shift = np.asarray(self.shift)
        return replace(self, model=self.model.select(runs), shift=shift[runs] if shift.ndim else shift)

    def to_model(self, u: Array) -> Array:
        return _each(self.model, "bound", self.offset + u @ self.matrix.T)

    def from_model(self, theta: Array) -> Array:
        size = np.abs(self.matrix).max(axis=1)  # the rows carry the data's units
        inverse = np.linalg.inv(self.matrix / size[:, None])
        return np.asarray(((_each(self.model, "free", theta) - self.offset) / size) @ inverse.T)

    def jacobian(self, u: Array) -> Array:
        """d(theta)/du."""
        return _each(self.model, "slope", self.to_model(u))[..., None] * self.matrix

    def row_scores(self, u: Array) -> Array:
        """Each row's score in these coordinates, at one point."""
        if self.function is not unbounded:  # such a chart keeps the model's own data
            return self.model.row_scores(self.to_model(u)) @ self.jacobian(u)
        theta = _each(self.model, "bound", u)
        scores = self.model.row_scores(theta)
        return scores * _each(self.model, "slope", theta) if self.model.bounds else scores

    def expected_information(self, u: Array) -> Array:
        theta = _each(self.model, "bound", u)
        return self.model.expected_information(theta) * outer(_each(self.model, "slope", theta))
