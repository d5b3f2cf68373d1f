"""Symmetric linear systems, solved so that the parameters' units cannot matter."""

from typing import NamedTuple, Self

import numpy as np

from mlelab.foundations.arrays import Array, Mask, norm, outer

SINGULAR = 1e-15
"""Once a matrix has a unit diagonal, rounding alone makes an eigenvalue this large."""
_POSITIVE = 100 * SINGULAR


class Spectrum(NamedTuple):
    """A stack of matrices, each as inv(basis)' diag(values) inv(basis).

    The values are the eigenvalues, least first, after scaling to a unit diagonal.
    """

    values: Array
    basis: Array

    @classmethod
    def of(cls, matrix: Array) -> Self:
        """The spectrum of each matrix. One that is not finite counts as singular."""
        size = np.sqrt(np.abs(np.diagonal(matrix, axis1=-2, axis2=-1)))
        size = np.where(size > 0, size, 1)
        scaled = matrix / outer(size)
        scaled[~np.isfinite(scaled).all(axis=(-2, -1))] = 0
        if size.shape[-1] == 1:  # LAPACK is slow on thousands of 1 x 1 matrices
            return cls(scaled[..., 0], 1 / size[..., None])
        values, vectors = np.linalg.eigh(scaled)
        return cls(values, vectors / size[..., None])

    @property
    def singular(self) -> Mask:
        """Whether rounding leaves no digit of the inverse."""
        return np.asarray(np.abs(self.values).min(axis=-1) < SINGULAR)

    @property
    def positive(self) -> Mask:
        """Whether the matrix is positive definite, beyond doubt from rounding."""
        return np.asarray(self.values[..., 0] > _POSITIVE)

    def solve(self, vector: Array) -> Array:
        """The x for which matrix @ x = vector."""
        along_axes = np.vecmat(vector, self.basis) / self.values
        return np.asarray(np.matvec(self.basis, along_axes))

    def inverse_root(self) -> Array:
        """L with L L' equal to the inverse; NaN unless the matrix is `positive`."""
        values = np.where(self.positive[..., None], self.values, np.nan)
        return self.basis / np.sqrt(values)[..., None, :]


def remaining(u: Array, score: Array, root: Array) -> tuple[Array, Array]:
    """The Newton step still to go: in standard errors, and relative to u.

    Both are small only at a maximum. Where the likelihood merely levels off on its way
    to infinity, the first vanishes but the second does not. `u` is in working
    coordinates, and `root` is the inverse root of the information.
    """
    standardised = np.vecmat(score, root)
    step = np.matvec(root, standardised)
    return norm(standardised), norm(step) / (1 + norm(u))
