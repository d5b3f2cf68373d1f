"""Standard errors that hold even if the model is wrong (Huber, 1967; White, 1982)."""

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import warn
from mlelab.models.shared.design_matrix import weighted_gram
from mlelab.solvers.result import Status

ALL_BUT_ZERO = 0.01
"""A standard error this small beside the model's own is more likely wrong than not."""


def sandwich(scores: Array, weight: Array, root: Array, status: Status) -> Array:
    """A root of inv(A) B inv(A).

    Here inv(A) = root root', and B is the sum of the outer products of the scores.
    """
    # Standardising before squaring keeps the digits of nearly collinear scores.
    meat = weighted_gram(root.T @ scores.T, weight)  # the identity, for a true model
    if not np.isfinite(meat).all():
        return np.full_like(root, np.nan)
    variances, axes = np.linalg.eigh(meat)
    ratios = np.sqrt(np.maximum(variances, 0))
    if status == Status.CONVERGED and ratios.min() < ALL_BUT_ZERO:
        warn_all_but_zero("sandwich", ratios.min())
    return np.asarray(root @ (axes * ratios) @ axes.T)


def warn_all_but_zero(method: str, ratio: float) -> None:
    """Warn that a method that relies on the rows' variation found next to none."""
    warn(
        f"the {method} standard error of a parameter, or of a combination of them, is "
        f"all but zero: {ratio:.1g} times the model's own. The {method} sees only how "
        "the rows differ from one another. It misses what they share, such as their "
        "number in an extended likelihood, and fails if they are too few or too "
        "alike. There, use the model's own standard errors"
    )
