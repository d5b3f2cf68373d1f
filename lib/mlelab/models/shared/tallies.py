"""Simulate data that came as large counts, without drawing each observation.

Units that have the same predictors and the same censoring limit form a cell. How many
of a cell's units are censored is drawn exactly, and so are the others' values if they
are few. If not, they are dealt at random to fixed quantiles, chosen so that the score
keeps its mean and variance.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr, softmax

from mlelab.foundations.arrays import Array, Index
from mlelab.foundations.limits import MAX_REPEATED_ROWS
from mlelab.models.shared.simulation import kaplan_meier

# The fixed quantiles, and the chance of each. This is the trapezoidal rule on the
# normal scale, which is very accurate for the mean of any smooth function.
_DEVIATES = np.linspace(-7, 7, 57)
_LEVELS = ndtr(_DEVIATES)
_CHANCES = softmax(-(_DEVIATES**2) / 2)
_FEW = 5000  # so many observations are quick to draw one by one
_NOT_ZERO = 1e-300  # a floor under a chance that is divided by, or inverted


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
    """`count` tables like those that `censor_like` would give for the repeated rows.

    `law(scipy.stats, rows)` is the distribution of those rows. Values at or below
    `floor` are censored there. Returns None if repeating the rows is no more work.
    """
    if predictors is None:
        predictors = np.zeros(len(values))
    _, firsts, group = np.unique(
        predictors, axis=0, return_index=True, return_inverse=True
    )
    limits = np.append(np.unique(values[event == 0]), np.inf)
    rows_in_cell = len(_LEVELS) + 2  # one more for the limit, and one for the floor
    size = len(limits) * max(len(firsts) * rows_in_cell, len(values))
    if weight.sum() <= max(size, _FEW) or size > MAX_REPEATED_ROWS:
        return None
    from scipy import stats  # slow to import

    # The axes are: data set, predictors, limit, and the rows that stand for one cell.
    units = np.zeros((count, len(firsts), len(limits)), dtype=np.int64)
    chances = _limit_chances(values, event, weight, limits)
    for table in units:
        np.add.at(table, group, rng.multinomial(weight.astype(np.int64), chances))
    distribution = law(stats, firsts[:, None, None])
    kinds = _draw_cells(distribution, units[..., None], limits[:, None], floor, rng)

    columns = []
    for pieces in zip(*(np.broadcast_arrays(*kind) for kind in kinds)):
        joined = np.concatenate(pieces, axis=-1)
        columns.append(joined.reshape(count, -1).astype(float))
    source = np.repeat(firsts, columns[0].shape[1] // len(firsts))
    return Tallies(source, *columns)


def _limit_chances(values: Array, event: Array, weight: Array, limits: Array) -> Array:
    """For each row, the chance of each limit, by the rule of `censor_like`."""
    times, beyond = kaplan_meier(values, 1 - event, weight)
    beyond_limits = beyond[np.searchsorted(times, limits[:-1])]
    mass = -np.diff([1, *beyond_limits, 0])
    if_observed = mass * (limits >= values[:, None])
    if_censored = limits == values[:, None]
    chances = np.where(event[:, None] == 1, if_observed, if_censored)
    return np.asarray(chances / chances.sum(axis=1, keepdims=True))


def _draw_cells(
    distribution: Any,
    units: Any,
    limits: Array,
    floor: float | None,
    rng: np.random.Generator,
) -> list[tuple[Any, float, Any]]:
    """The values, event and counts of the observed, censored and floored units."""
    top = distribution.cdf(limits)
    bottom = 0.0 if floor is None else distribution.cdf(floor)
    within_limit = rng.binomial(units, top)
    floor_chance = np.minimum(bottom / np.maximum(top, _NOT_ZERO), 1)
    floored = rng.binomial(within_limit, floor_chance)
    observed = within_limit - floored

    few = observed <= len(_LEVELS)
    one_each = np.arange(len(_LEVELS)) < observed
    counts = np.where(few, one_each, rng.multinomial(observed[..., 0], _CHANCES))
    levels = np.broadcast_to(_LEVELS, counts.shape[1:])
    quantiles = distribution.ppf(bottom + (top - bottom) * levels)
    # A quantile is slow to find, and SciPy skips a level that is NaN.
    singly = few & (counts > 0)
    random_levels = bottom + (top - bottom) * rng.random(counts.shape)
    drawn = distribution.ppf(np.where(singly, random_levels, np.nan))
    # A row with a count of 0 needs only a harmless value.
    filler = distribution.ppf(np.clip(top, _NOT_ZERO, 1) / 2)
    values = np.where(singly, drawn, np.where(few, filler, quantiles))

    finite_limits = np.where(np.isfinite(limits), limits, filler)
    kinds = [(values, 1.0, counts), (finite_limits, 0.0, units - within_limit)]
    if floor is not None:
        kinds.append((np.array(floor), 0.0, floored))
    return kinds
