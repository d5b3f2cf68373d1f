"""Choose starts, time runs, and tabulate how they ended."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array
from mlelab.inference.wald import wald_limits
from mlelab.solvers.result import Result, Status
from mlelab.tools.common.endings import FARTHEST_MEASURED, ending
from mlelab.tools.present.words import num

# After any other ending, the distance that one more Newton step gives means little.
_MEASURABLE = (Status.CONVERGED, Status.STOPPED_EARLY, Status.ITERATION_LIMIT)
_NEAREST_MEASURED = 1e-9  # below this, the distance is rounding error


def resolve(start: Any, best: Result) -> Array:
    """Turn a start into numbers.

    Parameters
    ----------
    start : array_like or "mle"
        One number for each parameter, or "mle" for the maximum itself.
    best : Result
        The fit that "mle" stands for.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> from mlelab import fit, models
    >>> best = fit(models.Exponential([2, 4, 9]))
    >>> resolve("mle", best).round(6), resolve([1], best)
    (array([5.]), array([1.]))
    """
    if isinstance(start, str):
        return best.estimate
    return np.asarray(start, dtype=float)


def around(best: Result, errors: float) -> list[float]:
    """Choose a start at a given distance from the maximum, whatever the data's units.

    Parameters
    ----------
    best : Result
        The fit at the maximum.
    errors : float
        The distance, in standard errors.

    Returns
    -------
    list of float
        Rounded to four digits, or more if the standard errors are tiny.

    Examples
    --------
    >>> from mlelab import fit, models
    >>> around(fit(models.Exponential([2, 4, 6, 8])), 2)
    [10.0]
    """
    direction = best.root.sum(axis=1) / np.sqrt(len(best.se))
    start = best.estimate + errors * direction
    precision = np.maximum(np.abs(best.estimate) / best.se, 1)
    digits = 4 + np.log10(precision).astype(int)
    return [float(f"{x:.{kept}g}") for x, kept in zip(start, digits)]


def scaled(best: Result, factors: ArrayLike) -> list[float]:
    """Choose a start for positive parameters, as a multiple of the maximum.

    Parameters
    ----------
    best : Result
        The fit at the maximum.
    factors : array_like
        One factor, or one for each parameter.

    Returns
    -------
    list of float
        Rounded to three digits.

    Examples
    --------
    >>> from mlelab import fit, models
    >>> scaled(fit(models.Exponential([2, 4, 9])), 0.1)
    [0.5]
    """
    return [float(f"{x:.3g}") for x in best.estimate * np.asarray(factors)]


def tolerance_for(best: Result) -> float:
    """Choose a tolerance that is far below a standard error, and above rounding.

    Parameters
    ----------
    best : Result
        The fit at the maximum.

    Returns
    -------
    float

    Examples
    --------
    >>> from mlelab import fit, models
    >>> tolerance_for(fit(models.Exponential([2000, 4000, 9000])))
    0.003
    """
    negligible = 1e-6 * best.se.min()
    rounding = 1e-12 * np.abs(best.estimate).max()
    return float(f"{max(negligible, rounding):.0e}")


def timed(
    run: Callable[..., object], cases: Iterable[Sequence[Any]], repeats: int
) -> Array:
    """Time a function by the wall clock.

    Parameters
    ----------
    run : callable
        The function.
    cases : iterable of tuple
        The arguments of each call to time.
    repeats : int
        How often to make each call.

    Returns
    -------
    ndarray
        For each case, the median time in seconds.

    Examples
    --------
    >>> timed(pow, [(2, 10), (3, 10)], repeats=5).shape
    (2,)
    """

    def seconds(case: Sequence[Any]) -> float:
        began = perf_counter()
        run(*case)
        return perf_counter() - began

    medians = []
    for case in cases:
        medians.append(median(seconds(case) for _ in range(repeats)))
    return np.array(medians)


def estimates(result: Result) -> pd.DataFrame:
    """Tabulate a run's estimates, standard errors and 95% Wald intervals.

    Parameters
    ----------
    result : Result
        The run. If it has no standard errors, those cells are blank.

    Returns
    -------
    DataFrame
        A row for each parameter.

    Examples
    --------
    >>> from mlelab import fit, models
    >>> estimates(fit(models.Exponential([2, 4, 6, 8]))).round(1)
      parameter  estimate  standard error  95% from   to
    0      mean       5.0             2.5       0.1  9.9
    """
    low, high = wald_limits(result).T
    columns = {
        "parameter": result.names,
        "estimate": result.estimate,
        "standard error": result.se,
        "95% from": low,
        "to": high,
    }
    return pd.DataFrame(columns)


def endings(runs: Mapping[str, Result]) -> pd.DataFrame:
    """Tabulate how some runs ended.

    Parameters
    ----------
    runs : mapping
        Each run, by its label.

    Returns
    -------
    DataFrame
        For each run: its iterations, why it stopped, and how many standard errors
        from the maximum it then was.

    Examples
    --------
    >>> from mlelab import Stop, fit, models
    >>> model = models.Exponential([2, 4, 9], event=[1, 1, 0])
    >>> loose = Stop(parameters=0.1, loglik=None, score=None)
    >>> endings({"EM": fit(model, [1], method="em", stop=loose)})
      run  iterations        ending distance (se)
    0  EM           5  met the rule         0.005
    """
    columns = {
        "run": list(runs),
        "iterations": [run.iterations for run in runs.values()],
        "ending": [ending(run.status) for run in runs.values()],
        "distance (se)": [_distance(run) for run in runs.values()],
    }
    return pd.DataFrame(columns)


def _distance(run: Result) -> str | None:
    if run.status not in _MEASURABLE or np.isnan(run.distance):
        return None
    if run.distance > FARTHEST_MEASURED:
        return f"over {FARTHEST_MEASURED}"
    if run.distance < _NEAREST_MEASURED:
        return f"under {num(_NEAREST_MEASURED)}"
    return num(run.distance, 1)
