"""Durations from a column of start dates and a column of end dates."""

import re

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array
from mlelab.tools.data.roles import names
from mlelab.tools.data.roles.columns import Columns

_ISO = r"\d{4}-\d\d-\d\d([ T].*)?"
_DATE = re.compile(rf"{_ISO}|\d{{1,4}}([-/. ])(\d\d?|[A-Za-z]{{3,9}})\2\d{{1,4}}( .*)?")
ADVICE = (
    "A time must be a duration: add a column of durations, or write the start and end dates as 2024-03-31 "
    'and pass --set "response=END - START" with the names of those columns'
)


def is_date(columns: Columns, name: str) -> bool:
    cells = columns.sample(name)[:50]
    return 2 * sum(bool(_DATE.fullmatch(str(cell))) for cell in cells) > len(cells)


def end_and_start(columns: Columns) -> tuple[str, str] | None:
    """The only two columns of dates, if their names say which is which."""
    dates = [name for name in columns.free if is_date(columns, name)]
    starts = [name for name in dates if names.mentions(name, names.START)]
    ends = [name for name in dates if names.mentions(name, names.END)]
    starts = [name for name in starts if name not in ends]  # "ended on"
    return (ends[0], starts[0]) if (len(dates), len(starts), len(ends)) == (2, 1, 1) else None


def days_between(columns: Columns, end: str, start: str) -> Array:
    first, last = _moments(columns, start), _moments(columns, end)
    if (unfinished := (last.isna() & first.notna()).to_numpy()).any():
        columns.refuse(
            end,
            unfinished,
            "has no date",
            "To leave out the units that are still running would shorten the estimate: give each the date "
            "on which it was last seen, and mark it as censored in an event column",
        )
    days = np.asarray((last - first) / pd.Timedelta(days=1), dtype=float)
    if (days < 0).any():
        columns.refuse(end, days < 0, f"is before the date in '{start}'")
    return days


def _moments(columns: Columns, name: str) -> pd.Series:
    """Only year-month-day is read, since 03/04/2024 is a different day in different countries."""
    cells = columns.table[name]
    moments = pd.to_datetime(cells.astype(str), format="ISO8601", errors="coerce", utc=True)
    if (bad := (moments.isna() & cells.notna()).to_numpy()).any():
        columns.refuse(name, bad, "is not a date of the form year-month-day", ADVICE)
    return moments
