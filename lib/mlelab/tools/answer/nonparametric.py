"""Survival curves that assume no law, to draw beside a fitted one."""

import numpy as np

from mlelab.foundations.arrays import Array

_MOST_EDGES = 150
"""Finer than a plot can show, and few enough for EM to be quick on any table."""
_MOST_ITERATIONS = 5_000
_TOLERANCE = 1e-7


def at_risk(ages: Array, time: Array, entry: Array, counts: Array) -> Array:
    """How many units had entered before each age, and had not yet left."""

    def before(moments: Array) -> Array:
        order = np.argsort(moments)
        totals = np.append(0, np.cumsum(counts[order]))
        return np.asarray(totals[np.searchsorted(moments[order], ages)])

    return before(entry) - before(time)


def well_watched_from(time: Array, entry: Array, counts: Array) -> float:
    """The age from which a tenth as many units are at risk as ever are.

    Before that, a few failures can bring the Kaplan–Meier estimate down to 0 for good.
    """
    entries = np.unique(entry)
    just_after = at_risk(np.nextafter(entries, np.inf), time, entry, counts)
    enough = just_after >= just_after.max() / 10
    return float(entries[enough.argmax()])


def kaplan_meier(
    time: Array, event: Array, counts: Array, entry: Array | None = None
) -> tuple[Array, Array]:
    """Some ages, and the estimated share of units that survive past each.

    The first age is 0. With late `entry` it is `well_watched_from`, and the shares are
    of the units that reach that age.
    """
    if entry is None:
        start = 0.0
        entry = np.full(len(time), -np.inf)  # a failure at 0 was at risk too
        kept = np.ones(len(time), dtype=bool)
    else:
        start = well_watched_from(time, entry, counts)
        kept = time > start
    ages, place = np.unique(time[kept], return_inverse=True)
    failures = np.bincount(place, (counts * event)[kept])
    watched = at_risk(ages, time, entry, counts)
    hazard = np.divide(failures, watched, out=np.zeros(len(ages)), where=watched > 0)
    return np.append(start, ages), np.append(1, np.cumprod(1 - hazard))


def turnbull(
    time: Array, event: Array, counts: Array, upper: Array
) -> tuple[Array, Array]:
    """`kaplan_meier` for failures that lie between `time` and a finite `upper`.

    This is Turnbull's (1976) EM algorithm. The limits cut the ages into cells. Each
    step shares every unit among the cells in which it may have failed, in proportion
    to their present masses.
    """
    exact = (event == 1) & np.isinf(upper)
    last_possible = np.where(exact, time, upper)
    limits = np.concatenate([[0], time, upper[np.isfinite(upper)]])
    edges = np.unique(limits)
    if len(edges) > _MOST_EDGES:
        shares = np.linspace(0, 1, _MOST_EDGES)
        edges = np.unique(np.quantile(limits, shares, method="nearest"))
    # Cell k runs from edge k to edge k + 1, and the last has no end. A row may have
    # failed in any cell from `first` up to, but not including, `stop`.
    cells = len(edges)
    stop = np.maximum(np.searchsorted(edges, last_possible), 1)
    first = np.where(exact, stop, np.searchsorted(edges, time, side="right")) - 1
    stop = np.maximum(stop, first + 1)
    spans, place = np.unique(first * (cells + 1) + stop, return_inverse=True)
    first, stop = np.divmod(spans, cells + 1)
    weight = np.bincount(place, counts) / counts.sum()

    failed = np.linspace(0, 1, cells + 1)  # the share that has failed before each cell
    for _ in range(_MOST_ITERATIONS):
        pull = weight / (failed[stop] - failed[first])
        opening = np.bincount(first, pull, cells + 1)
        closing = np.bincount(stop, pull, cells + 1)
        mass = np.diff(failed) * np.cumsum(opening - closing)[:-1]
        previous = failed
        failed = np.append(0, np.cumsum(mass))
        if np.abs(failed - previous).max() < _TOLERANCE:
            break
    return edges, 1 - failed[:-1]
