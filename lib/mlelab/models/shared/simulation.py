"""Censor simulated data as the real data were censored, whether they come one to a row or as counts."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, softmax

from mlelab.foundations.arrays import Array, Index
from mlelab.foundations.limits import MAX_REPEATED_ROWS

# The trapezoidal rule on the normal scale: a discrete law with the smooth moments of a uniform variable.
_DEVIATES = np.linspace(-7, 7, 57)
_LEVELS, _CHANCES = ndtr(_DEVIATES), softmax(-(_DEVIATES**2) / 2)
_FEW = 5000  # so many observations are drawn one by one in any case


def kaplan_meier(time: Array, event: Array, counts: ArrayLike | None = None) -> tuple[Array, Array]:
    """The distinct times, and the estimated chance of surviving past each."""
    weight = np.ones(len(time)) if counts is None else np.asarray(counts, dtype=float)
    times, position = np.unique(time, return_inverse=True)
    leaving, failing = np.bincount(position, weight), np.bincount(position, weight * event)
    seen = leaving > 0
    at_risk = np.cumsum(leaving[::-1])[::-1]
    return times[seen], np.cumprod(1 - failing[seen] / at_risk[seen], dtype=float)


def censor_like(time: Array, event: Array, values: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """Censor simulated values as the data were censored.

    A censored row keeps its limit. An observed row's limit is known only to lie beyond its value, so it
    is drawn from the Kaplan-Meier law of the limits beyond there. One common cut-off comes back as it was.
    """
    times, survival = kaplan_meier(time, 1 - event)
    level = np.append(1, survival)[np.searchsorted(times, time)] * rng.random(values.shape)
    drawn = np.append(times, np.inf)[np.searchsorted(-survival, -level)]
    limit = np.where(event == 1, drawn, time)
    return np.minimum(values, limit), (values < limit).astype(float)


def censor_follow_up(
    time: Array,
    event: Array,
    entry: Array | None,
    lifetimes: Array,
    rng: np.random.Generator,
) -> tuple[Array, Array]:
    """`censor_like` for units that may have entered late.

    What is imitated is how long each unit was followed after its entry, unless the data
    show that all were followed to one age.
    """
    censored = event == 0
    to_one_age = (time[censored] == time.max()).all()
    if entry is None or (to_one_age and censored.sum() != 1):
        return censor_like(time, event, lifetimes, rng)
    followed, failed = censor_like(time - entry, event, lifetimes - entry, rng)
    return entry + followed, failed


def inspect_like(
    time: Array, event: Array, end: Array, lifetimes: Array, rng: np.random.Generator
) -> tuple[Array, Array, Array]:
    """Record simulated lifetimes as intervals between the data's inspections.

    All units share one schedule, which is every age in `time` and `end`. Each leaves it
    by the rule of `censor_like`. Returns the new `time`, `event` and `end`.
    """
    ages = np.union1d(np.append(time, 0), end)
    # Count in inspections. A failure goes half-way between the two that enclose it.
    recorded = ages.searchsorted(end) - event / 2
    simulated = np.maximum(ages.searchsorted(lifetimes), 1) - 1 / 2
    position, failed = censor_like(recorded, event, simulated, rng)
    last = len(ages) - 1
    failed *= position < last  # nobody looked after the last inspection
    before = np.floor(position).astype(int)
    return ages[before], failed, ages[before + failed.astype(int)]


class Tallies(NamedTuple):
    """A stack of simulated frequency tables."""

    source: Index
    """For each new row, a row of the data that has its predictors."""
    values: Array
    event: Array
    counts: Array


def draw_tallies(
    law: Callable[[Any, Index], Any],
    values: Array,
    event: Array,
    weight: Array,
    count: int,
    rng: np.random.Generator,
    *,
    predictors: Array | None = None,
    floor: float | None = None,
) -> Tallies | None:
    """What `censor_like` would give for the repeated rows; None if repeating them is no more work.

    `law(scipy.stats, rows)` is the distribution of those rows. Units with the same predictors and limit form
    a cell, and how many of them are censored is drawn exactly. So are the others' values, if they are few.
    If not, they are spread over fixed quantiles, in a way that keeps the mean and variance of the score.
    """
    predictors = np.zeros(len(values)) if predictors is None else predictors
    _, firsts, group = np.unique(predictors, axis=0, return_index=True, return_inverse=True)
    limits = np.append(np.unique(values[event == 0]), np.inf)
    size = len(limits) * max(len(firsts) * (len(_LEVELS) + 2), len(values))
    if weight.sum() <= max(size, _FEW) or size > MAX_REPEATED_ROWS:
        return None
    from scipy import stats  # slow to import

    units = np.zeros((len(firsts), count, len(limits)), dtype=np.int64)
    chances = _limit_chances(values, event, weight, limits)
    for run in range(count):
        np.add.at(units[:, run], group, rng.multinomial(weight.astype(np.int64), chances))
    # From here on the axes are: data set, predictors, limit, and the rows that stand for one cell.
    units, limits = units.swapaxes(0, 1)[..., None], limits[:, None]
    distribution = law(stats, firsts[:, None, None])
    top, bottom = distribution.cdf(limits), 0.0 if floor is None else distribution.cdf(floor)
    within = rng.binomial(units, top)
    below = rng.binomial(within, np.minimum(bottom / np.maximum(top, 1e-300), 1))
    seen = within - below
    few = seen <= len(_LEVELS)
    counts = np.where(few, np.arange(len(_LEVELS)) < seen, rng.multinomial(seen[..., 0], _CHANCES))
    nodes = distribution.ppf(bottom + (top - bottom) * np.broadcast_to(_LEVELS, counts.shape[1:]))
    exact = few & (counts > 0)
    drawn = distribution.ppf(np.where(exact, bottom + (top - bottom) * rng.random(counts.shape), np.nan))
    # A row with a count of 0 needs only a harmless value.
    filler = distribution.ppf(np.minimum(np.maximum(top, 1e-300), 1) / 2)
    drawn = np.where(exact, drawn, np.where(few, filler, nodes))
    parts = [(drawn, 1.0, counts), (np.where(np.isfinite(limits), limits, filler), 0.0, units - within)]
    if floor is not None:
        parts.append((floor, 0.0, below))
    new = [np.concatenate(each, axis=-1) for each in zip(*(np.broadcast_arrays(*part) for part in parts))]
    source = np.repeat(firsts, new[0][0, 0].size)
    return Tallies(source, *(each.reshape(count, -1).astype(float) for each in new))


def _limit_chances(values: Array, event: Array, weight: Array, limits: Array) -> Array:
    """For each row, the chance of each limit, by the rule of `censor_like`."""
    times, survival = kaplan_meier(values, 1 - event, weight)
    mass = -np.diff([1, *survival[np.searchsorted(times, limits[:-1])], 0])
    chances = np.where(event[:, None] == 1, mass * (limits >= values[:, None]), limits == values[:, None])
    return np.asarray(chances / chances.sum(axis=1, keepdims=True))
