"""What the audits of hw3's problems share."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
_EITHER_SIDE: Array = np.array([-1.96, 1.96])


def wald_intervals(estimate: Array, se: Array) -> Array:
    """The right 95% intervals, one to a row."""
    margins = np.outer(se, _EITHER_SIDE)
    return np.asarray(estimate[:, None] + margins)


def replayed_intervals(estimate: Array, se: Array, n: int) -> Array:
    """Hw3's intervals, which divide each printed standard error by the root of n."""
    return wald_intervals(estimate.round(5), se.round(5) / np.sqrt(n))
