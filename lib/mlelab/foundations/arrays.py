"""The vocabulary that models and solvers share.

Parameters lie along the last axis of an array. Any axes before it form a *stack*, so
that one call evaluates a whole surface, line search or set of starts.
"""

from collections.abc import Iterator, Sequence
from typing import Protocol, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Index = NDArray[np.intp]
Derivatives = Sequence[Array]
"""The log-likelihood, score and observed information, as far as was asked."""


class Objective(Protocol):
    """What a solver needs of the function that it maximises."""

    @property
    def n(self) -> int:
        """The number of observations."""

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        """The log-likelihood and at least `order` derivatives, the second negated."""

    def select(self, runs: Index) -> Self:
        """The objective for some of a stack's runs, if each has data of its own."""


def slices(count: int, size: int = 16_384) -> Iterator[slice]:
    """Cover `count` rows in blocks, whose temporary arrays stay in the cache."""
    return (slice(first, first + size) for first in range(0, count, size))


def unpack(theta: ArrayLike) -> list[Array]:
    """One array for each parameter."""
    stack = np.asarray(theta, dtype=float)
    return [stack[..., j] for j in range(stack.shape[-1])]


def vector(*entries: ArrayLike) -> Array:
    """The inverse of `unpack`."""
    return np.stack(np.broadcast_arrays(*entries), axis=-1, dtype=float)


def symmetric(first: ArrayLike, cross: ArrayLike, second: ArrayLike) -> Array:
    """A stack of symmetric 2 x 2 matrices."""
    entries = vector(first, cross, cross, second)
    return entries.reshape(*entries.shape[:-1], 2, 2)


def outer(v: Array) -> Array:
    """The outer product of each vector in a stack with itself."""
    return v[..., :, None] * v[..., None, :]


def in_basis(values: Derivatives, basis: Array) -> Derivatives:
    """The chain rule from theta to u, where theta = origin + basis u."""
    changed = list(values)
    if len(values) > 1:
        changed[1] = values[1] @ basis
    if len(values) > 2:
        changed[2] = basis.T @ values[2] @ basis
    return changed


def dot(a: Array, b: Array) -> Array:
    """The inner product along the last axis."""
    return np.asarray(np.vecdot(a, b))


def norm(v: Array) -> Array:
    """The Euclidean length along the last axis, free of overflow and underflow."""
    if v.shape[-1] == 1:
        return np.asarray(np.abs(v[..., 0]))
    return np.asarray(np.hypot.reduce(v, axis=-1, initial=0.0))


def long_norm(v: Array) -> Array:
    """`norm`, by a way that is quicker when the last axis is long."""
    largest = np.abs(v).max(axis=-1, initial=0.0)
    unit = np.where(np.isfinite(largest) & (largest > 0), largest, 1)
    scaled = v / unit[..., None]
    return np.asarray(unit * np.sqrt(dot(scaled, scaled)))
