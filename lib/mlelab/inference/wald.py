"""Inference from the curvature of the log-likelihood at its maximum."""

import warnings

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from mlelab.foundations.arrays import Array, vector
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result, Status

_NEAR = 0.1  # standard errors: so small a shift hardly changes an interval's coverage


def critical_value(level: float) -> float:
    """The normal quantile for a two-sided interval."""
    if not 0 < level < 1:
        raise ValueError(f"level must be between 0 and 1, such as 0.95; got {level}")
    return float(ndtri((1 + level) / 2))


def wald_interval(result: Result, level: float = 0.95) -> Array:
    """The estimate plus or minus a multiple of its standard error: a row (low, high) for each parameter."""
    if not np.isfinite(result.se).all():
        raise ValueError(f"this run has no standard errors. {result.message}")
    warn_unless_near(result)
    return wald_limits(result, level)


def warn_unless_near(result: Result) -> None:
    """The curvature describes the estimate's error only at the maximum."""
    if result.distance >= _NEAR:
        where = f"about {result.distance:.2g} standard errors from the maximum"
    elif result.status in (Status.NOT_A_MAXIMUM, Status.BOUNDARY) or np.isnan(result.distance):
        where = "away from any regular maximum"
    else:
        return
    warnings.warn(f"this run ended {where}, so its intervals do not hold. {result.message}", stacklevel=3)


def wald_limits(result: Result, level: float = 0.95) -> Array:
    """`wald_interval` with no questions asked: NaN where there is no standard error."""
    margin = critical_value(level) * result.se
    return vector(result.estimate - margin, result.estimate + margin)


def louis_information(model: Model, theta: ArrayLike) -> Array:
    """The observed information by Louis's identity: the complete information less the missing."""
    point = np.asarray(theta, dtype=float)
    return model.complete_information(point) - model.missing_information(point)
