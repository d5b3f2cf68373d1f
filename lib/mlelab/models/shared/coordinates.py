"""Working coordinates: unbounded, free of the data's units, and nearly uncorrelated.

The default method climbs in these, and every method's end is judged in them, so that
neither depends on the units or the origin of the data. They are called u, and the
model's own parameters theta.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Protocol, Self

import numpy as np

from mlelab.foundations.arrays import Array, Derivatives, Index, Objective, outer
from mlelab.models.shared.links import Bound as Bound
from mlelab.models.shared.links import Links


class Linked(Objective, Protocol):
    """What coordinates need of a model."""

    @property
    def parameter_links(self) -> Links: ...

    def expected_information(self, theta: Array) -> Array: ...

    def row_scores(self, theta: Array) -> Array: ...


def unbounded(model: Linked, u: Array, order: int) -> Derivatives:
    """A model's derivatives in the logarithms or logits of its bounded parameters."""
    links = model.parameter_links
    theta = links.to_range(u)
    values = list(model.evaluate(theta, order))
    if order == 0 or not links.bounded.any():
        return values
    slope = links.slope(theta)
    values[1] = values[1] * slope
    if order == 2:
        bend = values[1] * links.bend(theta)
        values[2] = values[2] * outer(slope) - bend[..., None] * np.eye(u.shape[-1])
    return values


def from_logs(values: Derivatives, theta: Array) -> Derivatives:
    """The chain rule from derivatives in log(theta) to derivatives in theta."""
    loglik, score, information = values
    bend = score[..., None] * np.eye(theta.shape[-1])
    loglik = np.where((theta > 0).all(axis=-1), loglik, -np.inf)
    return loglik, score / theta, (information + bend) / outer(theta)


@dataclass(frozen=True)
class Coordinates:
    """The log-likelihood as a function of u, where link(theta) = offset + matrix u."""

    model: Linked
    """The model on standardised data if `function` is `unbounded`, else on its own."""
    function: Callable[[Any, Array, int], Derivatives]
    """From `model`, u and an order, the derivatives in u."""
    offset: Array
    matrix: Array
    shift: Array | float = 0.0
    """What standardising the data took from the log-likelihood."""

    @property
    def n(self) -> int:
        """The number of observations."""
        return self.model.n

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        """The log-likelihood and its derivatives. Here `theta` is a stack of u."""
        loglik, *derivatives = self.function(self.model, theta, order)
        return loglik + self.shift, *derivatives

    def select(self, runs: Index) -> Self:
        """The coordinates for some of the data sets in a stack."""
        shift = np.asarray(self.shift)
        if shift.ndim:
            shift = shift[runs]
        return replace(self, model=self.model.select(runs), shift=shift)

    def to_model(self, u: Array) -> Array:
        """The model's own parameters at u."""
        return self.model.parameter_links.to_range(self.offset + u @ self.matrix.T)

    def from_model(self, theta: Array) -> Array:
        """The inverse of `to_model`."""
        # The rows carry the data's units, which could overflow in the inverse.
        units = np.abs(self.matrix).max(axis=1)
        inverse = np.linalg.inv(self.matrix / units[:, None])
        linked = self.model.parameter_links.to_line(theta)
        return np.asarray(((linked - self.offset) / units) @ inverse.T)

    def jacobian(self, u: Array) -> Array:
        """d(theta)/du."""
        slope = self.model.parameter_links.slope(self.to_model(u))
        return slope[..., None] * self.matrix

    def row_scores(self, u: Array) -> Array:
        """Each row's score in these coordinates, at one u."""
        if self.function is not unbounded:
            return self.model.row_scores(self.to_model(u)) @ self.jacobian(u)
        links = self.model.parameter_links
        theta = links.to_range(u)
        scores = self.model.row_scores(theta)
        return scores * links.slope(theta) if links.bounded.any() else scores

    def expected_information(self, u: Array) -> Array:
        """The expected information in these coordinates."""
        links = self.model.parameter_links
        theta = links.to_range(u)
        return self.model.expected_information(theta) * outer(links.slope(theta))
