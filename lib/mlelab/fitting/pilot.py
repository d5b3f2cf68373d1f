"""A start for large data, from a fit to a sample of the rows.

Each pass over the rows is costly, and this saves several.
"""

from collections.abc import Callable

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result

_LARGE = 50_000  # rows
_STRIDE = 17  # a prime, so that it seldom falls in step with a pattern in the rows
_WIDE = 8  # from this many parameters, the information costs much more than the score


def pilot_start(
    model: Model, fit: Callable[[Model], Result], require_mle: Callable[[Model], None]
) -> Array | None:
    """A start from `fit` to a sample; None if the data are small or that fit fails."""
    if model.rows < _LARGE or not model.costly:
        return None
    sample = model.take(np.arange(0, model.rows, _STRIDE))
    try:
        pilot = fit(sample)
    except DataError:
        require_mle(model)  # quicker than waiting for the whole fit to fail
        return None
    if not pilot.converged:
        return None
    if len(model.names) < _WIDE:
        return pilot.estimate
    return _approach(model, pilot.estimate, pilot.covariance * sample.n / model.n)


def _approach(model: Model, theta: Array, covariance: Array) -> Array:
    """Newton steps with one rough inverse information, while they close in quickly."""
    best = theta
    # A first step far beyond the sample's own error means it is unlike the rest.
    allowed = 3 * np.sqrt(_STRIDE * len(theta))
    while True:
        score = model.score(theta)
        step = covariance @ score
        distance = np.sqrt(score @ step)  # in standard errors
        if not distance < allowed:
            return best
        if distance < 5e-4:  # the next would be close enough to need no iteration
            return np.asarray(theta + step)
        best = theta
        theta = theta + step
        allowed = distance / 4
