"""Symmetric linear systems, solved in a way that the units of the parameters cannot affect."""

from typing import NamedTuple, Self

import numpy as np

from mlelab.foundations.arrays import Array, Mask, norm, outer


class Spectrum(NamedTuple):
    """A stack of matrices written as inv(B)' diag(values) inv(B), after scaling to a unit diagonal."""

    values: Array
    basis: Array

    @classmethod
    def of(cls, matrix: Array) -> Self:
        size = np.sqrt(np.abs(np.diagonal(matrix, axis1=-2, axis2=-1)))
        size = np.where(size > 0, size, 1)
        scaled = matrix / outer(size)
        scaled[~np.isfinite(scaled).all(axis=(-2, -1))] = 0  # such a matrix counts as singular
        values, vectors = (
            np.linalg.eigh(scaled) if size.shape[-1] > 1 else (scaled[..., 0], np.ones_like(scaled))
        )
        return cls(values, vectors / size[..., None])

    @property
    def singular(self) -> Mask:
        return np.asarray(np.abs(self.values).min(axis=-1) < 1e-15)

    @property
    def positive(self) -> Mask:
        """Positive definite beyond doubt from rounding."""
        return np.asarray(self.values[..., 0] > 1e-13)

    def solve(self, vector: Array) -> Array:
        return np.asarray(np.matvec(self.basis, np.vecmat(vector, self.basis) / self.values))

    def inverse_root(self) -> Array:
        """L with L L' equal to the inverse; NaN unless the matrix is positive definite."""
        return self.basis / np.sqrt(np.where(self.positive[..., None], self.values, np.nan))[..., None, :]


def remaining(u: Array, score: Array, root: Array) -> tuple[Array, Array]:
    """The Newton step still to go: in standard errors, and relative to the working coordinates u.

    Both are small only at a maximum. Where the likelihood merely flattens out on its way to infinity,
    the first vanishes but the second does not. `root` is the inverse root of the information.
    """
    standardised = np.vecmat(score, root)
    return norm(standardised), norm(np.matvec(root, standardised)) / (1 + norm(u))
