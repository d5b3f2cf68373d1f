"""The information, from how each row's score changed over the last move.

In most regressions a row depends on the parameters only through one linear predictor.
Its score then keeps its direction, and its information is a multiple of that score's
outer product. How much the score shrank over a move gives the multiple, at no cost in
evaluations, and whether or not the model is true. This is the simplest case of
partitioned updating (Griewank and Toint, 1982).
"""

import numpy as np

from mlelab.foundations.arrays import Array

# The share of the scores' squared change that may be a change of direction. Rounding
# makes far less than this, and a second predictor or a scale parameter far more.
_MOST_TURN = 1e-3
# Rows that curve upwards are left out, to keep the next step uphill. That does no harm
# only if they make up about this little of the curvature.
_MOST_UPWARD = 0.02


def information_by_rows(
    before: Array, after: Array, move: Array, weight: Array
) -> Array | None:
    """The information along the way; None if rows' scores turned or curved upwards.

    `before` and `after` hold the scores at the two ends of `move`, with a column for
    each row. The parameters should be in like units. `before` is overwritten.
    """
    squares_before = np.einsum("ji,ji->i", before, before)
    squares_after = np.einsum("ji,ji->i", after, after)
    overlap = np.einsum("ji,ji->i", before, after)
    ratio = _quotient(overlap, squares_after)
    turned = weight @ (squares_before - ratio * overlap)
    shrunk = weight @ ((ratio - 1) ** 2 * squares_after)
    if not turned < _MOST_TURN * shrunk:
        return None
    slopes = move @ after
    falls = weight * (ratio - 1)
    bends = falls * slopes
    if not bends.sum() > (1 - _MOST_UPWARD) * np.abs(bends).sum():
        return None
    multiples = np.maximum(_quotient(falls, slopes), 0)
    scaled = np.multiply(after, np.sqrt(multiples), out=before)
    return np.asarray(scaled @ scaled.T)


def _quotient(top: Array, bottom: Array) -> Array:
    """The quotient, or 0 for a row that has no slope to divide by."""
    with np.errstate(all="ignore"):
        quotient = top / bottom
    quotient[bottom == 0] = 0
    return quotient
