"""Estimates as tables. Only these need pandas, which is imported when one is made."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import ndtr

from mlelab.foundations.arrays import Array, Mask, norm
from mlelab.foundations.errors import warn
from mlelab.inference.propagation import slopes_along
from mlelab.inference.wald import critical_value, warn_unless_converged
from mlelab.solvers.result import Result

if TYPE_CHECKING:
    import pandas as pd


def summary(result: Result, level: float = 0.95) -> "pd.DataFrame":
    """A fit as a table. It warns if the run did not converge.

    Parameters
    ----------
    result : Result
        From `fit`.
    level : float, default 0.95
        The confidence level.

    Returns
    -------
    pandas.DataFrame
        A row for each parameter: its `estimate`, its `standard error`, and the Wald
        limits `lower` and `upper`. Coefficients, which for `Custom` are the unbounded
        parameters, also get `z` and the two-sided `p` for a true value of 0. For a
        shape or a scale, 0 is not worth testing, so those cells are NaN.

    Raises
    ------
    ValueError
        If the level is not between 0 and 1.

    Examples
    --------
    >>> from mlelab import fit, models, summary
    >>> table = summary(fit(models.Normal([3, 1, 4, 1, 5, 9, 2, 6])))
    >>> table.loc["mean", ["estimate", "lower", "upper"]].round(3).tolist()
    [3.875, 2.094, 5.656]
    """
    tested = np.isin(np.arange(len(result.names)), result.coefficients)
    table = _table(result.names, result.estimate, result.se, tested, level)
    warn_unless_converged(result)
    return table


def delta_method(
    result: Result, g: Callable[[Array], Any], level: float = 0.95
) -> "pd.DataFrame":
    """Estimates and standard errors for functions of the parameters.

    The standard errors are those of the tangent plane of `g` at the estimate, whose
    slopes are found numerically. It warns if the run did not converge.

    Parameters
    ----------
    result : Result
        From `fit`. Its own covariance is used, be it the sandwich or another.
    g : function
        `g(theta)` returns a number or an array of them, or a dict or Series whose
        keys name the rows.
    level : float, default 0.95
        The confidence level.

    Returns
    -------
    pandas.DataFrame
        With the columns of `summary`, and a row for each value of `g`. Its `z` and `p`
        test whether that value is 0.

    Raises
    ------
    ValueError
        If `g` does not return finite numbers at the estimate.

    Examples
    --------
    >>> import numpy as np
    >>> from mlelab import delta_method, fit, models
    >>> result = fit(models.Weibull([2, 5, 9, 12, 12, 7], [1, 1, 1, 0, 0, 1]))
    >>> def median(theta):
    ...     shape, scale = theta
    ...     return scale * np.log(2) ** (1 / shape)
    >>> table = delta_method(result, median)
    >>> table.loc["median", ["estimate", "standard error"]].round(4).tolist()
    [8.5124, 2.8016]
    """
    if not callable(g):
        raise ValueError(f"g must be a function of theta; got {g!r:.60}")
    with np.errstate(all="ignore"):
        returned = g(result.estimate.copy())
        values = _as_vector(returned)
        if not values.size or not np.isfinite(values).all():
            raise ValueError(
                f"g must return finite numbers at the estimate; got {returned!r:.80}"
            )
        se = _standard_errors(result, g, len(values))
    names = _row_names(g, returned, len(values))
    table = _table(names, values, se, se > 0, level)
    warn_unless_converged(result)
    if result.converged and not (se > 0).all():
        name = table.index[np.argmin(se > 0)]
        warn(
            f"{name} is flat, or has no slope, at the estimate, so the delta method "
            "gives it no standard error. Apply g to a bootstrap's `estimates` instead"
        )
    return table


def _standard_errors(result: Result, g: Callable[[Array], Any], count: int) -> Array:
    """The standard errors of g's `count` values; NaN if the result has none."""
    missing = np.full(count, np.nan)

    def values(theta: Array) -> Array:
        try:
            found = _as_vector(g(theta.copy()))
        except (ArithmeticError, ValueError):  # a step went out of range
            return missing
        return found if len(found) == count else missing

    if not np.isfinite(result.root).all():
        return missing
    return norm(slopes_along(values, result.estimate, result.root))


def _as_vector(returned: Any) -> Array:
    """What `g` returned, as a new flat array."""
    if isinstance(returned, dict):
        returned = list(returned.values())
    try:
        return np.array(returned, dtype=float).reshape(-1)
    except (TypeError, ValueError):
        raise ValueError(
            "g must return a number, an array of numbers, or a dict with one number "
            f"for each name; got {returned!r:.80}"
        ) from None


def _row_names(g: Callable[[Array], Any], returned: Any, count: int) -> Sequence[Any]:
    """The keys of what `g` returned if it has any, and otherwise the name of `g`."""
    if hasattr(returned, "keys") and len(returned.keys()) == count:
        return list(returned.keys())
    name = getattr(g, "__name__", "g")
    if not name.isidentifier():  # "<lambda>"
        name = "g"
    return [name] if count == 1 else [f"{name}[{k}]" for k in range(count)]


def _table(
    names: Sequence[Any], estimate: Array, se: Array, tested: Mask, level: float
) -> "pd.DataFrame":
    import pandas as pd

    margin = critical_value(level) * se
    with np.errstate(divide="ignore", invalid="ignore"):
        z = np.where(tested, estimate / se, np.nan)
    columns = {
        "estimate": estimate,
        "standard error": se,
        "lower": estimate - margin,
        "upper": estimate + margin,
        "z": z,
        "p": 2 * ndtr(-np.abs(z)),
    }
    return pd.DataFrame(columns, index=pd.Index(names, name="parameter"))
