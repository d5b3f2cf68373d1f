"""Inference from the curvature of the log-likelihood at its maximum."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from mlelab.foundations.arrays import Array, vector
from mlelab.foundations.errors import warn
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result, Status

_NEAR = 0.1  # standard errors: so small a shift hardly changes an interval's coverage


def critical_value(level: float) -> float:
    """The normal quantile for a two-sided interval."""
    if not 0 < level < 1:
        raise ValueError(f"level must be between 0 and 1, such as 0.95; got {level}")
    return float(ndtri((1 + level) / 2))


def wald_interval(result: Result, level: float = 0.95) -> Array:
    """Each estimate, plus or minus a multiple of its standard error.

    It warns if the run did not converge.

    Parameters
    ----------
    result : Result
        From `fit`.
    level : float, default 0.95
        The confidence level.

    Returns
    -------
    ndarray
        A row (low, high) for each parameter.

    Raises
    ------
    ValueError
        If the run has no standard errors, or the level is not between 0 and 1.

    Examples
    --------
    >>> from mlelab import fit, models, wald_interval
    >>> wald_interval(fit(models.Exponential([1, 2, 6, 7]))).round(2)
    array([[0.08, 7.92]])
    """
    if not np.isfinite(result.se).all():
        raise ValueError(f"this run has no standard errors. {result.message}")
    warn_unless_converged(result)
    return wald_limits(result, level)


def warn_unless_converged(result: Result) -> None:
    """The curvature describes the estimate's error only at the maximum."""
    if result.converged:
        return
    irregular = result.status in (Status.NOT_A_MAXIMUM, Status.BOUNDARY)
    if result.distance >= _NEAR:
        where = f"about {result.distance:.2g} standard errors from the maximum"
        warning = f"this run ended {where}, so its intervals do not hold"
    elif irregular or np.isnan(result.distance):
        where = "away from any regular maximum"
        warning = f"this run ended {where}, so its intervals do not hold"
    else:
        warning = "this run did not converge, so its intervals may not hold"
    warn(f"{warning}. {result.message}")


def wald_limits(result: Result, level: float = 0.95) -> Array:
    """`wald_interval` with no questions asked: NaN where there is no standard error."""
    margin = critical_value(level) * result.se
    return vector(result.estimate - margin, result.estimate + margin)


def louis_information(model: Model, theta: ArrayLike) -> Array:
    """The observed information by Louis's identity: the complete less the missing.

    It gives standard errors from the quantities of EM alone (Louis, 1982).

    Parameters
    ----------
    model : Model
        One with `complete_information` and `missing_information`.
    theta : array_like
        A parameter vector, usually the estimate.

    Returns
    -------
    ndarray
        A square matrix, equal to `model.information(theta)`.

    Raises
    ------
    ValueError
        If the model lacks either part.

    Examples
    --------
    >>> from mlelab import louis_information, models
    >>> model = models.Exponential([1, 2, 3, 4], event=[1, 1, 0, 0])
    >>> louis_information(model, [5]).round(6)
    array([[0.08]])
    """
    theta = np.asarray(theta, dtype=float)
    return model.complete_information(theta) - model.missing_information(theta)
