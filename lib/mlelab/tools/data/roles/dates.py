"""Durations from a column of starts and a column of ends, as dates or as numbers."""

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array
from mlelab.tools.data.reading.numbers import looks_like_date
from mlelab.tools.data.roles import names
from mlelab.tools.data.roles.columns import Columns

_CELLS_JUDGED = 50
ADVICE = (
    "A time must be a duration: add a column of durations, or write the start and end "
    'dates as 2024-03-31 and pass --set "response=END - START" with the names of those '
    "columns"
)


def is_date(columns: Columns, name: str) -> bool:
    """Whether most cells look like dates."""
    if columns.is_numeric(name):
        return False
    cells = columns.sample(name)[:_CELLS_JUDGED]
    return sum(looks_like_date(str(cell)) for cell in cells) > len(cells) / 2


def end_and_start(columns: Columns) -> tuple[str, str] | None:
    """The only two columns of dates, if their names say which is which."""
    dates = [name for name in columns.free if is_date(columns, name)]
    ends = [name for name in dates if names.mentions(name, names.END)]
    others = [name for name in dates if name not in ends]  # "ended on" mentions both
    starts = [name for name in others if names.mentions(name, names.START)]
    if len(dates) == 2 and len(starts) == len(ends) == 1:
        return ends[0], starts[0]
    return None


def duration(columns: Columns, end: str, start: str) -> tuple[str, Array]:
    """A name for the time from `start` to `end`, and its values. Dates give days."""
    if columns.is_text(start) or columns.is_text(end):
        name = f"days from {start} to {end}"
        note = f"The response is the number of days from '{start}' to '{end}'."
        elapsed = _moments(columns, end) - _moments(columns, start)
        durations = np.asarray(elapsed / pd.Timedelta(days=1), dtype=float)
        what = "date"
    else:
        name = f"{end} - {start}"
        note = f"The response is '{end}' minus '{start}'."
        durations = columns.numbers(end) - columns.numbers(start)
        what = "time"
    unfinished = (columns.table[end].isna() & columns.table[start].notna()).to_numpy()
    if unfinished.any():
        remedy = (
            "To leave out the units that are still running would shorten the "
            f"estimate: give each the {what} at which it was last seen, and mark it as "
            "censored in an event column"
        )
        columns.refuse(end, unfinished, f"has no {what}", remedy)
    if (durations < 0).any():
        columns.refuse(end, durations < 0, f"is before the {what} in '{start}'")
    columns.sheet.notes.append(note)
    return name, durations


def _moments(columns: Columns, name: str) -> pd.Series:
    """Only year-month-day is read, since countries differ on what 03/04/2024 means."""
    cells = columns.table[name]
    text = cells.astype(str)
    moments = pd.to_datetime(text, format="ISO8601", errors="coerce", utc=True)
    bad = (moments.isna() & cells.notna()).to_numpy()
    if bad.any():
        columns.refuse(name, bad, "is not a date of the form year-month-day", ADVICE)
    return moments
