"""Read `time`, `event`, `upper` and `entry` together, and refuse contradictions."""

from typing import NamedTuple

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.lifetimes import refuse_failure_at_zero


class Records(NamedTuple):
    """What is known of each unit's life, as `WeibullLifetimes` describes it."""

    time: Array
    event: Array
    end: Array | None
    entry: Array | None


def read_records(rows: Rows) -> Records:
    """The four columns in one form, however the user's arguments combined them."""
    time = rows.times()
    event = rows.events()
    end = time
    exact = event
    if rows.has("upper"):
        event, end = _read_upper(rows, time, event)
        exact = event * (end == time)
    refuse_failure_at_zero(rows, time, exact)
    any_interval = rows.has("upper") and (end > time).any()
    entry = None
    if rows.has("entry"):
        time, entry = _read_entry(rows, time, event, end)
    return Records(time, event, end if any_interval else None, entry)


def _read_upper(rows: Rows, time: Array, event: Array) -> tuple[Array, Array]:
    """Whether each unit failed, and the last age that its row speaks of."""
    name = rows.titles["upper"]
    upper = rows.column_with_gaps("upper")
    rule = f"it cannot be less than {rows.titles['time']}"
    rows.require(~(upper < time), upper, name, rule)
    bounded = np.isfinite(upper)
    end = np.where(bounded, upper, time)
    if not rows.has("event"):
        return bounded.astype(float), end
    event_name = rows.titles["event"]
    rule = (
        f"that says the unit had failed by then, but {event_name} is 0, which says it "
        f"was never seen to fail. If it failed, make {event_name} 1, or leave "
        f"{event_name} out altogether; if not, leave its {name} missing"
    )
    rows.require(~bounded | (event == 1), upper, name, rule)
    return event, end


def _read_entry(
    rows: Rows, time: Array, event: Array, end: Array
) -> tuple[Array, Array | None]:
    """The times, raised to the entry where left-censored, and the ages at entry."""
    name = rows.titles["entry"]
    time_name = rows.titles["time"]
    entry = rows.column_with_gaps("entry")
    rule = "it must be an age, 0 or more; use 0 for a unit watched from new"
    rows.require(np.isfinite(entry) & (entry >= 0), entry, name, rule)
    left_censored = (time == 0) & (event == 1)
    rule = (
        f"it cannot be more than {time_name}, which is the unit's whole age and not "
        "the time since it entered"
    )
    rows.require((entry <= time) | left_censored, entry, name, rule)
    rule = (
        "the unit had failed by then, but only one that is working can enter. Drop "
        "the row, or if its ages were rounded, give a later age for its failure"
    )
    rows.require((entry < end) | (event == 0), entry, name, rule)
    if not entry.any():
        return time, None
    return np.maximum(time, entry), entry
