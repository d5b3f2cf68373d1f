"""Tests of whether a fitted model describes the data.

Each compares observed with expected counts in a few groups. A model is called bad only
if the misfit is both beyond chance and large enough to matter: with a million rows,
every model fails a test.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, xlogy

from mlelab.foundations.arrays import Array, Index
from mlelab.solvers.result import Result

LEVEL = 0.01
_LEAST_EXCESS = 0.01
"""Of the deviance over its degrees of freedom, for each event. Counts that are off by
a share s give about s², so this is a misfit of about a tenth."""
EVENTS_IN_A_GROUP = 5
"""The usual least expected count for a chi-squared approximation."""
_MOST_GROUPS = 10


class Test(NamedTuple):
    """A deviance, which is about chi-squared if the model is right."""

    deviance: float
    freedom: int
    """The degrees of freedom. With none, the data leave no room for the test."""
    events: float
    """The size of the data, against which a misfit is judged large or small."""

    @property
    def p(self) -> float:
        if self.freedom <= 0:
            return np.nan
        return float(chdtrc(self.freedom, max(self.deviance, 0)))

    @property
    def fails(self) -> bool:
        excess = self.deviance - self.freedom
        return self.p < LEVEL and excess > _LEAST_EXCESS * self.events

    def __str__(self) -> str:
        return "p < 0.001" if self.p < 0.001 else f"p = {self.p:.2g}"


class Hazards(NamedTuple):
    """Each row's fitted cumulative hazard, at its end and at its entry.

    If the model is right, these are lifetimes from the exponential law of mean 1,
    censored as the rows are (Cox and Snell, 1968). So in any group of rows, or range of
    hazards, the failures should match the hazard to which the rows were exposed.
    """

    end: Array
    event: Array
    counts: Array
    entry: Array | float = 0.0

    @property
    def failures(self) -> Array:
        return self.counts * self.event


def aic(result: Result) -> float:
    """Akaike's information criterion: lower is better."""
    return 2 * len(result.estimate) - 2 * result.loglik


def compare(
    observed: ArrayLike, expected: ArrayLike, freedom: int, events: float | None = None
) -> Test:
    """The Poisson deviance of counts from what the model expects."""
    observed = np.asarray(observed)
    expected = np.maximum(expected, 1e-300)  # so that 0 of 0 adds nothing
    terms = xlogy(observed, observed / expected) - observed + expected
    if events is None:
        events = observed.sum()
    return Test(float(2 * terms.sum()), freedom, float(events))


def group_count(events: ArrayLike) -> int:
    """How many groups so many events can fill."""
    return int(np.clip(np.floor_divide(events, EVENTS_IN_A_GROUP), 1, _MOST_GROUPS))


def groups(values: Array, weight: Array, count: int) -> Index:
    """Number up to `count` groups of about equal weight. Equal values stay together."""
    shares = np.arange(1, count) / count
    edges = np.quantile(values, shares, weights=weight, method="inverted_cdf")
    edges = np.unique(edges)
    return np.searchsorted(edges[edges < values[weight > 0].max()], values)


def in_distribution(hazards: Hazards, parameters: int) -> Test:
    """Whether the failures match the exposure in each range of the hazard."""
    count = group_count(hazards.failures.sum())
    # The edges come from the model: at observed values, rounding would seem a misfit.
    first = np.exp(-np.min(hazards.entry))
    last = np.exp(-hazards.end[hazards.event == 1].max())
    survival = np.linspace(first, last, count + 1)[:-1]
    edges = np.append(-np.log(survival), np.inf)
    group = np.searchsorted(edges[1:], hazards.end)
    observed = np.bincount(group, hazards.failures, count)
    exposure_below = []
    for edge in edges:
        exposure = np.minimum(hazards.end, edge) - np.minimum(hazards.entry, edge)
        exposure_below.append(hazards.counts @ exposure)
    expected = np.diff(exposure_below)
    watched = np.count_nonzero(expected)  # late entry can leave a range with nobody
    return compare(observed, expected, int(watched - 1) if watched > parameters else 0)


def along(predictions: Array, hazards: Hazards) -> Test:
    """Whether they match among the rows with low, middling and high predictions."""
    count = min(5, group_count(hazards.failures.sum()))
    group = groups(predictions, hazards.failures, count)
    observed = np.bincount(group, hazards.failures)
    expected = np.bincount(group, hazards.counts * (hazards.end - hazards.entry))
    return compare(observed, expected, len(observed) - 1)


class Chances(NamedTuple):
    """Outcomes of 1 or 0, with the fitted chance of a 1."""

    chance: Array
    outcome: Array
    counts: Array
    order: Array
    """Rises with the chance, but does not round to 0 or 1 as that can."""

    @property
    def rarer(self) -> float:
        """The number of the less common outcome."""
        ones = self.counts @ self.outcome
        return float(min(ones, self.counts.sum() - ones))

    def tabled(self, group: Index) -> tuple[Array, Array]:
        """Observed and expected counts: a row of 1s over a row of 0s, by group."""

        def table(ones: Array) -> Array:
            shares = (ones, 1 - ones)
            return np.array([np.bincount(group, self.counts * x) for x in shares])

        return table(self.outcome), table(self.chance)

    def by_chance(self) -> tuple[Array, Array]:
        """`tabled`, in groups of like chance that each hold as much information."""
        variance = self.counts * self.chance * (1 - self.chance)
        count = max(group_count(self.rarer), 3)
        return self.tabled(groups(self.order, variance, count))


def calibration(chances: Chances, parameters: int) -> Test:
    """Hosmer and Lemeshow's (1980) test that each fitted chance is the true one."""
    observed, expected = chances.by_chance()
    saturated = len(np.unique(chances.order)) <= parameters
    freedom = 0 if saturated else observed.shape[1] - 2
    return compare(observed, expected, freedom, chances.rarer)


def dispersion(chances: Chances, parameters: int) -> Test:
    """Whether large groups with one chance each scatter only as binomial counts do."""
    _, group = np.unique(chances.order, return_inverse=True)
    observed, expected = chances.tabled(group)
    count = observed.shape[1]
    large = np.median(expected.min(axis=0)) >= EVENTS_IN_A_GROUP
    # As if each group had 50 events: the variance must be too large by about a half.
    return compare(observed, expected, count - parameters if large else 0, 50 * count)
