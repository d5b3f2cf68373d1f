"""The jackknife, from which the BCa interval takes its acceleration (Efron, 1987)."""

import numpy as np

from mlelab.fitting import refit
from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.inference.refitting import refit_start
from mlelab.models.custom import Custom
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result

# Beyond these, one Newton step does as well as a refit, whose change would be lost in
# its tolerance.
_MANY_ROWS = 2000
_MANY_OBSERVATIONS = 100_000


def acceleration(model: Model, result: Result, units: Array) -> Array:
    """A sixth of the skewness of the observations' influences on each estimate.

    `units` are about the standard errors, and keep the cubes from overflowing.
    """
    data = model.merged()
    large = data.rows > _MANY_ROWS or data.n > _MANY_OBSERVATIONS
    influences = _by_newton(data, result) if large else _by_refitting(data, result)
    influences = influences / units
    squares = data.weight @ influences**2
    cubes = data.weight @ influences**3
    with np.errstate(invalid="ignore"):
        return np.asarray(cubes / (6 * squares**1.5))


def _by_newton(data: Model, result: Result) -> Array:
    """How far one observation from each row moves the estimate, by a Newton step."""
    if isinstance(data, Custom):
        data = data.centred(result.estimate, result.root)
    return (data.row_scores(result.estimate) @ result.root) @ result.root.T


def _by_refitting(data: Model, result: Result) -> Array:
    """The same, by leaving each out in turn."""
    parts = []
    for left_out in data.batches(data.rows):
        one_each = np.arange(data.rows) == left_out[:, None]
        fits = refit(data.weighted(data.weight - one_each), refit_start(data, result))
        if not fits.is_maximum.all():
            raise DataError(
                "the BCa interval is undefined: leaving out one row can leave data "
                "with no MLE"
            )
        parts.append(fits.estimate)
    estimates = np.concatenate(parts)
    return np.asarray(np.average(estimates, axis=0, weights=data.weight) - estimates)
