"""Inference from the curvature of the log-likelihood at its maximum."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ..foundations.arrays import Array, vector
from ..models.parts.model import Model
from ..solvers.result import Result


def critical_value(level: float) -> float:
    """The normal quantile for a two-sided interval."""
    if not 0 < level < 1:
        raise ValueError(f"level must be between 0 and 1, such as 0.95; got {level}")
    return float(ndtri((1 + level) / 2))


def wald_interval(result: Result, level: float = 0.95) -> Array:
    """The estimate plus or minus a multiple of its standard error: a row (low, high) for each parameter."""
    if not np.isfinite(result.se).all():
        raise ValueError(f"this run has no standard errors. {result.message}")
    margin = critical_value(level) * result.se
    return vector(result.estimate - margin, result.estimate + margin)


def louis_information(model: Model, theta: ArrayLike) -> Array:
    """The observed information by Louis's identity: the complete information less the missing."""
    point = np.asarray(theta, dtype=float)
    return model.complete_information(point) - model.missing_information(point)
