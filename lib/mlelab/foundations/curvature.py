"""Derivatives that were measured by finite differences, and what they prove."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mlelab.foundations.arrays import Array, norm, outer

# Along an exact ridge a step grows without limit. Once it is this many times another,
# their sum rounds the shorter one, and that error can pass for a curvature.
_MOST_UNEQUAL = 1e10


class Axes(NamedTuple):
    """The eigenvalues and eigenvectors of an information matrix, once it is scaled."""

    scale: Array
    """The square root of the diagonal, by which the matrix was scaled."""
    values: Array
    vectors: Array
    doubt: Array
    """For each eigenvalue, the largest that could not be told from 0."""


@dataclass(frozen=True)
class Curvature:
    """The score and information at one place, with `steps` as the unit vectors."""

    steps: Array
    """The steps of the finite differences, one to a column."""
    score: Array
    information: Array
    noise: Array
    """For each step, how far the log-likelihood along it is from any smooth curve."""
    doubt: Array
    """For each step, the largest curvature that could not be told from none."""
    rounding: float
    """The log-likelihood's rounding noise: `noise`, less what a kink or cliff adds."""

    @property
    def finite(self) -> bool:
        """Whether the function had a value wherever it was needed."""
        parts = (self.score, self.information, self.doubt)
        return all(np.isfinite(part).all() for part in parts)

    @cached_property
    def axes(self) -> Axes:
        """The principal axes of the information."""
        diagonal = np.abs(np.diag(self.information))
        scale = np.sqrt(diagonal + self.doubt + 1e-300)
        scaled = np.nan_to_num(self.information / outer(scale))
        values, vectors = np.linalg.eigh(scaled)
        doubt = (self.doubt / scale**2) @ vectors**2
        return Axes(scale, values, vectors, doubt)

    @cached_property
    def curves_down(self) -> bool:
        """Whether the surface curves down in every direction, beyond all doubt."""
        if not (self.finite and (self.axes.values > self.axes.doubt).all()):
            return False
        in_own_units = self.steps / np.abs(self.steps).max(axis=1, keepdims=True)
        if not np.isfinite(in_own_units).all():
            return False
        return bool(np.linalg.cond(in_own_units) < _MOST_UNEQUAL)

    @cached_property
    def root(self) -> Array:
        """A square root of the inverse information; NaN unless it `curves_down`."""
        if not self.curves_down:
            return np.full_like(self.information, np.nan)
        scale, values, vectors, _ = self.axes
        return np.asarray(vectors / np.sqrt(values) / scale[:, None])

    @property
    def newton_move(self) -> Array:
        """The move to the top of the parabola, in the function's coordinates."""
        return np.asarray(self.steps @ (self.root @ (self.score @ self.root)))

    @property
    def distance(self) -> float:
        """The length of `newton_move`, in standard errors."""
        return float(norm(self.score @ self.root))

    @property
    def blur(self) -> float:
        """The most that noise alone would make `distance`."""
        # The rule for the score doubles the noise; allow three standard deviations.
        return 6 * float(norm(self.noise * norm(self.root)))

    @property
    def reach(self) -> float:
        """How far the steps reach, in standard errors, where they reach least."""
        return 1 / float(norm(self.root.ravel()))

    @property
    def surrounds_peak(self) -> bool:
        """Whether the top of the parabola lies well among the places measured.

        That is evidence of a maximum. A small `distance` is not: it also vanishes
        where the likelihood levels off on its way to infinity, or beside a ridge.
        """
        return self.distance < 0.2 * self.reach

    def trusted_information(self) -> Array:
        """The information, with any curvature that is in doubt made to pass for none.

        Such a curvature is made negative rather than 0, so that Newton's method can
        still take a step.
        """
        if self.curves_down or not self.finite:
            return self.information
        scale, values, vectors, doubt = self.axes
        values = np.where(values > doubt, values, -np.maximum(np.abs(values), 1e-9))
        return np.asarray((vectors * values) @ vectors.T * outer(scale))
