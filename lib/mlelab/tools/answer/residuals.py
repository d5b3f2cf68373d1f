"""Each row set against the fit, in the forms that both the tests and the plots use."""

import numpy as np
from scipy.special import betaincc, expit, log_ndtr, ndtr

from mlelab.foundations.arrays import Array
from mlelab.models.censored_regression import CensoredRegression
from mlelab.solvers.result import Result
from mlelab.tools.answer.lifetimes import LAWS
from mlelab.tools.answer.misfit import Chances, Hazards
from mlelab.tools.data.dataset import Dataset

_PIECES = 10
"""Over how many values a row that is censored from below is spread."""


def linear_predictor(dataset: Dataset, result: Result) -> Array:
    X = dataset.X.to_numpy(dtype=float)
    return np.asarray(X @ result.estimate[: X.shape[1]])


def logistic_chances(dataset: Dataset, result: Result) -> Chances:
    log_odds = linear_predictor(dataset, result)
    return Chances(expit(log_odds), dataset.y, dataset.counts, log_odds)


def has_intervals(dataset: Dataset) -> bool:
    """Whether any failure is known only to lie between two times."""
    return dataset.upper is not None and bool(np.isfinite(dataset.upper).any())


def inspected_once(dataset: Dataset) -> bool:
    """Whether all that is known of each unit is if it had failed by one inspection."""
    if dataset.upper is None or dataset.entry is not None:
        return False
    found_failed = (dataset.y == 0) & np.isfinite(dataset.upper)
    return bool((found_failed | (dataset.event == 0)).all())


def hazard_at(time: Array, dataset: Dataset, name: str, result: Result) -> Array:
    """Each row's cumulative hazard at its `time`, under the lifetime model `name`."""
    if name in LAWS:
        return LAWS[name].hazard(result.estimate, time)
    shape = result.estimate[-1] if name == "weibull-regression" else 1
    scale = np.exp(linear_predictor(dataset, result))
    return LAWS["weibull"].hazard(np.array([shape, 1]), time / scale)


def lifetime_hazards(dataset: Dataset, name: str, result: Result) -> Hazards:
    end = hazard_at(dataset.y, dataset, name, result)
    if dataset.entry is None:
        return Hazards(end, dataset.event, dataset.counts)
    entry = hazard_at(dataset.entry, dataset, name, result)
    return Hazards(end, dataset.event, dataset.counts, entry)


def inspection_chances(dataset: Dataset, name: str, result: Result) -> Chances:
    """For units that were inspected once: the chance of having failed by then."""
    assert dataset.upper is not None
    inspection = np.where(dataset.event == 1, dataset.upper, dataset.y)
    hazard = hazard_at(inspection, dataset, name, result)
    return Chances(-np.expm1(-hazard), dataset.event, dataset.counts, hazard)


def normal_hazards(
    dataset: Dataset, model: CensoredRegression, result: Result
) -> tuple[Hazards, Array]:
    """A censored regression's residuals as hazards, and the fitted mean of each."""
    mean = linear_predictor(dataset, result)
    z = (dataset.y - mean) / (model.sigma or result.estimate[-1])
    below = dataset.y <= (-np.inf if model.floor is None else model.floor)
    above = (dataset.event == 0) & ~below
    if below.any() and not above.any():
        # The mirror image is censored from above alone, as lifetimes are.
        return Hazards(-log_ndtr(z), dataset.event, dataset.counts), mean
    # What is still censored from below is spread evenly over where it may lie.
    midpoints = (np.arange(_PIECES) + 0.5) / _PIECES
    spread = np.outer(ndtr(z[below]), midpoints).ravel()
    end = np.append(-log_ndtr(-z[~below]), -np.log1p(-spread))
    event = np.append(dataset.event[~below], np.ones(len(spread)))
    shares = np.repeat(dataset.counts[below] / _PIECES, _PIECES)
    counts = np.append(dataset.counts[~below], shares)
    means = np.append(mean[~below], np.repeat(mean[below], _PIECES))
    return Hazards(end, event, counts), means


def grain(values: Array) -> float:
    """The least gap between two values, to which all of them may have been rounded."""
    return float(np.diff(np.unique(values)).min())


def mixture_distribution(successes: Array, trials: Array, result: Result) -> Array:
    """The fitted chance of at most so many successes, from two equally likely coins."""
    # A binomial's distribution function is an incomplete beta function, which takes
    # any number of trials.
    inside = np.clip(successes, 0, trials - 1)
    chances = [betaincc(inside + 1, trials - inside, p) for p in result.estimate]
    outside = [successes < 0, successes >= trials]
    return np.select(outside, [0.0, 1.0], np.mean(chances, axis=0))
