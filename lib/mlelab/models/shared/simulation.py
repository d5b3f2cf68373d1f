"""Censor simulated values in the way that the real data were censored."""

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array


def kaplan_meier(
    time: Array, event: Array, counts: ArrayLike | None = None
) -> tuple[Array, Array]:
    """The distinct times, and the estimated chance of surviving past each."""
    weight = np.ones(len(time)) if counts is None else np.asarray(counts, dtype=float)
    times, position = np.unique(time, return_inverse=True)
    leaving = np.bincount(position, weight)
    failing = np.bincount(position, weight * event)
    at_risk = np.cumsum(leaving[::-1])[::-1]
    seen = leaving > 0
    hazard = failing[seen] / at_risk[seen]
    return times[seen], np.cumprod(1 - hazard, dtype=float)


def censor_like(
    time: Array, event: Array, values: Array, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Censor simulated `values`, and return their times and events.

    A censored row keeps its limit. An observed row's limit is known only to lie beyond
    its time, so it is drawn from the Kaplan-Meier law of the limits beyond there. One
    common cut-off comes back as it was. This is the conditional bootstrap of Davison
    and Hinkley (1997), "Bootstrap Methods and their Application", section 3.5.
    """
    limits, beyond = kaplan_meier(time, 1 - event)
    chance_of_reaching = np.append(1, beyond)[np.searchsorted(limits, time)]
    level = chance_of_reaching * rng.random(values.shape)
    # Invert the falling curve. Below its last value, there is no limit at all.
    drawn = np.append(limits, np.inf)[np.searchsorted(-beyond, -level)]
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
