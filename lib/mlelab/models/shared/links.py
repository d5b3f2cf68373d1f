"""Parameters' ranges, and the links that stretch each range over the whole real line.

A positive parameter's link is its logarithm, and a probability's is its logit. A
method that climbs in the linked values can never step out of range.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import expit, logit

from mlelab.foundations.arrays import Array, Mask

Bound = Literal["real", "positive", "probability"] | tuple[float, float]
Function = Callable[[Array], Array]

NAMED_RANGES: dict[Bound, tuple[float, float]] = {
    "real": (-np.inf, np.inf),
    "positive": (0.0, np.inf),
    "probability": (0.0, 1.0),
}


class Link(NamedTuple):
    """A map from one parameter, theta, onto the real line, u."""

    to_line: Function
    to_range: Function
    slope: Function
    """d(theta)/du, as a function of theta."""
    bend: Function
    """d(slope)/d(theta), as a function of theta."""


class Links:
    """The links of all of a model's parameters. Each method takes a stack."""

    def __init__(self, bounds: Sequence[Bound]) -> None:
        ranges = [NAMED_RANGES.get(bound, bound) for bound in bounds]
        self.low, self.high = np.array(ranges, dtype=float).T
        self.bounded: Mask = np.isfinite(self.low) | np.isfinite(self.high)
        self._links = {
            int(j): _link(self.low[j], self.high[j])
            for j in np.flatnonzero(self.bounded)
        }

    def to_line(self, theta: Array) -> Array:
        """The linked values: infinite on a bound, and NaN beyond it."""
        u = np.array(theta, dtype=float)
        for j, link in self._links.items():
            u[..., j] = link.to_line(u[..., j])
        return u

    def to_range(self, u: Array) -> Array:
        """The inverse of `to_line`."""
        theta = np.array(u, dtype=float)
        for j, link in self._links.items():
            theta[..., j] = link.to_range(theta[..., j])
        return theta

    def slope(self, theta: Array) -> Array:
        """d(theta)/du."""
        slope = np.ones(theta.shape)
        for j, link in self._links.items():
            slope[..., j] = link.slope(theta[..., j])
        return slope

    def bend(self, theta: Array) -> Array:
        """d(slope)/d(theta)."""
        bend = np.zeros(theta.shape)
        for j, link in self._links.items():
            bend[..., j] = link.bend(theta[..., j])
        return bend

    def sizes(self, theta: Array) -> Array:
        """About how far each linked value moves when its parameter doubles."""
        sizes = np.where(theta == 0, 1.0, np.abs(theta))
        return np.where(self.bounded, np.fmin(sizes / self.slope(theta), 1), sizes)

    def contain(self, theta: Array) -> Mask:
        """Whether every parameter is in its range, whose ends count."""
        return np.asarray(((theta >= self.low) & (theta <= self.high)).all(axis=-1))

    def near_edge(self, theta: Array) -> Mask:
        """Whether some parameter is within about a millionth of a bound.

        A range from 0 to infinity has no size to take a millionth of, and never is.
        """
        width = self.high - self.low
        near = np.zeros(theta.shape, dtype=bool)
        for edge in (self.low, self.high):
            between_two = np.minimum(width, np.maximum(np.abs(edge), 1))
            size = np.where(np.isfinite(width), between_two, np.abs(edge))
            near |= np.abs(theta - edge) < 1e-6 * size
        return np.asarray(near.any(axis=-1))


@cache
def links_for(bounds: tuple[Bound, ...]) -> Links:
    """`Links(bounds)`, made only once."""
    return Links(bounds)


def _link(low: float, high: float) -> Link:
    """The link for a range with at least one finite end."""
    if (low, high) == NAMED_RANGES["positive"]:
        return Link(np.log, np.exp, np.positive, np.ones_like)
    if (low, high) == NAMED_RANGES["probability"]:
        return Link(logit, expit, lambda p: p * (1 - p), lambda p: 1 - 2 * p)
    if low < 0 < high:
        return _link_around_zero(-low, high)
    if np.isfinite(high - low):
        return _link_between(low, high)
    if np.isfinite(low):
        return _link_beyond(low, sign=1)
    return _link_beyond(high, sign=-1)


def _link_beyond(edge: float, sign: int) -> Link:
    """The logarithm of the distance above an edge, or below it if `sign` is -1."""
    return Link(
        to_line=lambda theta: sign * np.log(sign * (theta - edge)),
        to_range=lambda u: edge + sign * np.exp(sign * u),
        slope=lambda theta: sign * (theta - edge),
        bend=lambda theta: np.full_like(theta, sign),
    )


def _link_between(low: float, high: float) -> Link:
    """The logit of the share of the way from `low` to `high`."""
    width = high - low

    def to_range(u: Array) -> Array:
        # Measuring from the nearer end keeps the digits of a value close to it.
        from_low = low + width * expit(u)
        from_high = high - width * expit(-u)
        return np.asarray(np.where(u < 0, from_low, from_high))

    return Link(
        to_line=lambda theta: np.log(theta - low) - np.log(high - theta),
        to_range=to_range,
        slope=lambda theta: (theta - low) * ((high - theta) / width),
        bend=lambda theta: ((low - theta) + (high - theta)) / width,
    )


def _link_around_zero(below: float, above: float) -> Link:
    """A logit for the range (-below, above), shifted so that it maps 0 to 0.

    Measured from an end of a range as generous as (-1e20, 1e20), a value such as 4
    would lose every digit. Either end may be infinite.
    """
    rate = 1 / below + 1 / above

    def to_range(u: Array) -> Array:
        # In terms of exp(-|u|), which cannot overflow.
        rest = np.exp(-np.abs(u))
        divisor = np.where(u < 0, 1 / below + rest / above, rest / below + 1 / above)
        theta = -np.sign(u) * np.expm1(-np.abs(u)) / divisor
        return np.asarray(np.clip(theta, -below, above))

    def bend(theta: Array) -> Array:
        return ((1 - theta / above) / below - (1 + theta / below) / above) / rate

    return Link(
        to_line=lambda theta: np.log1p(theta / below) - np.log1p(-theta / above),
        to_range=to_range,
        slope=lambda theta: (1 + theta / below) * (1 - theta / above) / rate,
        bend=bend,
    )
