"""Tests of whether a fitted model describes the data.

A model is called bad only if the misfit is both beyond chance and large enough to matter: with a million
rows, every model fails a test.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from scipy.special import chdtrc, xlogy

from mlelab.foundations.arrays import Array, Index
from mlelab.solvers.result import Result

_LEVEL = 0.01
_LEAST_EXCESS = 0.01
"""Of the deviance over its degrees of freedom, for each event: counts that are off by about a tenth."""
_EVENTS_IN_A_GROUP, _MOST_GROUPS = 5, 10


class Test(NamedTuple):
    deviance: float
    freedom: int
    events: float

    @property
    def p(self) -> float:
        return float(chdtrc(self.freedom, max(self.deviance, 0))) if self.freedom > 0 else np.nan

    @property
    def fails(self) -> bool:
        return self.p < _LEVEL and self.deviance - self.freedom > _LEAST_EXCESS * self.events

    def __str__(self) -> str:
        return "p < 0.001" if self.p < 0.001 else f"p = {self.p:.2g}"


@dataclass
class Assessment:
    figure: Figure
    shows: str
    tests: list[tuple[Test, str]]
    """Each with the words for its failure."""
    other_faults: list[str] = field(default_factory=list)

    @property
    def faults(self) -> list[str]:
        return [f"{words} ({test})." for test, words in self.tests if test.fails] + self.other_faults

    @property
    def caption(self) -> str:
        made = [test for test, _ in self.tests if test.freedom > 0]
        if self.faults:
            return self.shows
        if not made:
            return f"{self.shows} These data leave no room for a test of the fit."
        weakest = min(made, key=lambda test: test.p)
        found = "a misfit that is real but small" if weakest.p < _LEVEL else "no clear misfit"
        return f"{self.shows} The tests of fit find {found} (at worst, {weakest})."


def aic(result: Result) -> float:
    return 2 * len(result.estimate) - 2 * result.loglik


def compare(observed: ArrayLike, expected: ArrayLike, freedom: int, events: ArrayLike | None = None) -> Test:
    """The deviance of counts from what the model expects."""
    observed, expected = np.asarray(observed), np.maximum(expected, 1e-300)
    deviance = 2 * np.sum(xlogy(observed, observed / expected) - observed + expected)
    return Test(float(deviance), freedom, float(np.sum(observed if events is None else events)))


def group_count(events: ArrayLike) -> int:
    return int(np.clip(np.floor_divide(events, _EVENTS_IN_A_GROUP), 1, _MOST_GROUPS))


def cuts(values: Array, weight: Array, count: int) -> Array:
    """Distinct values that part the weight into about `count` equal shares."""
    levels = np.arange(1, count) / count
    edges = np.unique(np.quantile(values, levels, weights=weight, method="inverted_cdf"))
    return np.asarray(edges[edges < values[weight > 0].max()])


def groups(values: Array, weight: Array, count: int) -> Index:
    return np.searchsorted(cuts(values, weight, count), values)


def in_distribution(hazard: Array, event: Array, weight: Array, parameters: int) -> Test:
    """Each row's cumulative `hazard` is a censored exponential of mean 1, if the model is right.

    So in any range of it, the failures should match the exposure.
    """
    # The edges come from the model: edges at observed values would make a misfit of mere rounding.
    count, reach = group_count(weight @ event), np.exp(-hazard[event == 1].max())
    edges = np.append(-np.log(np.linspace(1, reach, count + 1)[:-1]), np.inf)
    observed = np.bincount(np.searchsorted(edges[1:], hazard), weight * event, count)
    exposure = np.diff([weight @ np.minimum(hazard, edge) for edge in edges])
    return compare(observed, exposure, count - 1 if count > parameters else 0)


def along(predictor: Array, hazard: Array, event: Array, weight: Array) -> Test:
    """The same balance must hold among the rows with low, middling or high predictions."""
    group = groups(predictor, weight * event, min(5, group_count(weight @ event)))
    observed, expected = np.bincount(group, weight * event), np.bincount(group, weight * hazard)
    return compare(observed, expected, len(observed) - 1)
