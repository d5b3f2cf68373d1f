"""Working coordinates: unbounded, free of the data's units, and nearly uncorrelated.

The default method climbs in these, so that it behaves alike whatever the units or the origin of the data.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal, Protocol, Self

import numpy as np
from scipy.special import expit, logit

from mlelab.foundations.arrays import Array, Derivatives, Index, Mask, Objective, outer

Bound = Literal["real", "positive", "probability"] | tuple[float, float]
Function = Callable[[Array], Array]


class Bounded(Objective, Protocol):
    """What a coordinates needs of a model."""

    @property
    def bounds(self) -> tuple[Bound, ...]: ...

    @property
    def numerical(self) -> bool: ...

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
_RANGES: dict[Bound, tuple[float, float]] = {
    "real": (-np.inf, np.inf),
    "positive": (0, np.inf),
    "probability": (0, 1),
}


def _range(bound: Bound) -> tuple[float, float]:
    return _RANGES[bound] if isinstance(bound, str) else bound


@cache
def _link(bound: Bound) -> Link:
    if isinstance(bound, str):
        return LINKS[bound]
    low, high = bound
    if np.isfinite(width := high - low):
        return Link(
            lambda t: np.log((t - low) / (high - t)),
            lambda u: np.where(u < 0, low + width * expit(u), high - width * expit(-u)),
            lambda t: (t - low) * (high - t) / width,
            lambda t: (low + high - 2 * t) / width,
        )
    edge, sign = (low, 1) if np.isfinite(low) else (high, -1)
    return Link(
        lambda t: sign * np.log(sign * (t - edge)),
        lambda u: edge + sign * np.exp(sign * u),
        lambda t: sign * (t - edge),
        lambda t: np.full_like(t, sign),
    )


def read_bounds(given: Sequence[Any] | None, names: Sequence[str], start: Array) -> tuple[Bound, ...]:
    """A user's bounds: for each parameter a word, None, or a pair (low, high) with None for no limit."""
    given = [given] * len(names) if given is None or isinstance(given, str) else given
    if len(given) != len(names):
        raise ValueError(f"bounds needs one entry for each of {', '.join(names)}; it has {len(given)}")
    words = {pair: word for word, pair in _RANGES.items()}
    bounds: list[Bound] = []
    for entry, name, value in zip(given, names, start):
        try:
            low, high = (None, None) if entry is None else _range(entry)
            pair = (-np.inf if low is None else float(low), np.inf if high is None else float(high))
        except (KeyError, TypeError, ValueError):
            raise ValueError(
                f"the bound of {name} must be 'real', 'positive', 'probability' or (low, high); got {entry!r}"
            ) from None
        if not pair[0] < value < pair[1]:
            raise ValueError(f"the start of {name}, {value:g}, must lie strictly inside its bounds {pair}")
        bounds.append(words.get(pair, pair))
    return tuple(bounds)


def on_edge(model: Bounded, theta: Array) -> Mask:
    """Whether some parameter is at a limit, to a millionth of its range or else of that limit."""
    edge = np.zeros(theta.shape[:-1], dtype=bool)
    for j, (low, high) in enumerate(map(_range, model.bounds)):
        near = 1e-6 * (high - low if np.isfinite(high - low) else min(abs(low), abs(high)))
        if np.isfinite(near):
            edge |= (np.abs(theta[..., j] - low) < near) | (np.abs(theta[..., j] - high) < near)
    return edge


def each_link(model: Bounded, part: str, values: Array) -> Array:
    """Apply one part of each parameter's link to that parameter."""
    linked = np.asarray(getattr(LINKS["real"], part)(values), dtype=float)
    for j, bound in enumerate(model.bounds):
        if bound != "real":
            linked[..., j] = getattr(_link(bound), part)(values[..., j])
    return linked


def unbounded(model: Bounded, u: Array, order: int) -> Derivatives:
    """The chain rule from a model's own parameters to their logarithms or logits."""
    theta = each_link(model, "bound", u)
    values = list(model.evaluate(theta, order))
    if model.bounds and order >= 1:
        slope = each_link(model, "slope", theta)
        values[1] = values[1] * slope
        if order == 2:
            bend = values[1] * each_link(model, "bend", theta)
            values[2] = values[2] * outer(slope) - bend[..., None] * np.eye(u.shape[-1])
    return values


def from_logs(values: Derivatives, theta: Array) -> Derivatives:
    """The chain rule from derivatives in log(theta) to derivatives in theta."""
    loglik, score, information = values
    information = (information + score[..., None] * np.eye(theta.shape[-1])) / outer(theta)
    return np.where((theta > 0).all(axis=-1), loglik, -np.inf), score / theta, information


@dataclass(frozen=True)
class Coordinates:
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

    @property
    def numerical(self) -> bool:
        return self.model.numerical

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        loglik, *derivatives = self.function(self.model, theta, order)
        return loglik + self.shift, *derivatives

    def select(self, runs: Index) -> Self:
        shift = np.asarray(self.shift)
        return replace(self, model=self.model.select(runs), shift=shift[runs] if shift.ndim else shift)

    def to_model(self, u: Array) -> Array:
        return each_link(self.model, "bound", self.offset + u @ self.matrix.T)

    def from_model(self, theta: Array) -> Array:
        size = np.abs(self.matrix).max(axis=1)  # the rows carry the data's units
        inverse = np.linalg.inv(self.matrix / size[:, None])
        return np.asarray(((each_link(self.model, "free", theta) - self.offset) / size) @ inverse.T)

    def jacobian(self, u: Array) -> Array:
        """d(theta)/du."""
        return each_link(self.model, "slope", self.to_model(u))[..., None] * self.matrix

    def row_scores(self, u: Array) -> Array:
        """Each row's score in these coordinates, at one point."""
        if self.function is not unbounded:  # such a coordinates keeps the model's own data
            return self.model.row_scores(self.to_model(u)) @ self.jacobian(u)
        theta = each_link(self.model, "bound", u)
        scores = self.model.row_scores(theta)
        return scores * each_link(self.model, "slope", theta) if self.model.bounds else scores

    def expected_information(self, u: Array) -> Array:
        theta = each_link(self.model, "bound", u)
        return self.model.expected_information(theta) * outer(each_link(self.model, "slope", theta))
