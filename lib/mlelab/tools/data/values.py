"""Turn the columns that have roles into numbers, and refuse a cell that cannot be."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array, Mask
from mlelab.foundations.errors import DataError
from mlelab.tools.data.request import Request
from mlelab.tools.data.roles import dates, names
from mlelab.tools.data.roles.columns import Columns, Roles, fold
from mlelab.tools.data.wording import ask, counted, flags

_LINES_NAMED = 8
_WORRYING_SHARE_MISSING = 0.2


@dataclass
class Values:
    """What `Dataset` holds, for every row of the table. NaN marks a missing cell."""

    name: str
    """What `y` is called."""
    y: Array
    event: Array
    """In an inspection table, the number of units that had failed."""
    trials: Array
    counts: Array
    upper: Array | None = None
    entry: Array | None = None


def read_values(columns: Columns, roles: Roles, request: Request) -> Values:
    """Read each column that has a role, other than the predictors."""
    ones = np.ones(len(columns.table))
    name, y = _response(columns, roles, request)
    values = Values(name, y, event=ones, trials=ones, counts=ones)
    if roles.trials is not None and request.form.kind == "time":
        _read_inspections(columns, roles, values)
    elif roles.trials is not None:
        values.trials, source = _trials(columns, roles, roles.response, y)
        columns.sheet.notes.append(f"It counts successes out of {source}.")
    elif roles.event:
        values.event = _event(columns, roles.event, request)
    if roles.upper:
        _read_intervals(columns, roles, roles.upper, values)
    if roles.entry:
        _read_entry(columns, roles, roles.entry, values)
    if roles.counts:
        values.counts = columns.counts(roles.counts)
    return values


def _response(columns: Columns, roles: Roles, request: Request) -> tuple[str, Array]:
    """What the response is called, and its values."""
    name = roles.response
    if roles.start:
        return dates.duration(columns, name, roles.start)
    columns.sheet.notes.append(f"The response is '{name}'.")
    if request.form.kind == "time":
        advice = dates.ADVICE if dates.is_date(columns, name) else ""
        return name, _times(columns, name, advice)
    if roles.trials is not None:
        return name, columns.counts(name)
    if request.form.kind == "binary":
        return name, _outcomes(columns, roles, request)
    return name, columns.numbers(name)


def _times(columns: Columns, name: str, advice: str = "") -> Array:
    times = columns.numbers(name, advice)
    if (times < 0).any():
        columns.refuse(name, times < 0, "is negative, which a time cannot be")
    return times


def _outcomes(columns: Columns, roles: Roles, request: Request) -> Array:
    """A two-valued response, as 1 and 0."""
    name = roles.response
    otherwise = [("--set response=NAME", "if another column is the outcome")]
    if request.offers("trials") and columns.is_whole(name):
        when = "if it counts successes; or name a column that holds the trials"
        otherwise.append(("--set trials=NUMBER", when))
    level = request.settings.get("level")
    outcome = columns.indicator(name, level, "success", otherwise)
    if outcome.one == "1":
        columns.sheet.notes.append("A 1 is a success.")
    else:
        columns.sheet.notes.append(f"The level {outcome.one} counts as 1.")
    if outcome.zeros:
        roles.doubts.append(
            f"In '{name}', these values all count as 0: {outcome.zeros}."
        )
    return outcome.values


def _event(columns: Columns, name: str, request: Request) -> Array:
    """1 for an observed row, and 0 for a censored one."""
    level = request.settings.get("level")
    rivals = columns.customary(names.EVENTS + names.CENSORING)
    otherwise = [(flags(event=rival), "if that column says") for rival in rivals]
    otherwise.append((flags(event="none"), "if no row is censored"))
    if level is None and fold(name) in names.CENSORING:
        ask(
            f"column '{name}' may mark the censored rows or the observed ones. "
            "Which value means observed?",
            [*columns.level_answers(name, "observed"), *otherwise],
        )
    observed = columns.indicator(name, level, "observed", otherwise)
    rest = f"where it is any of {observed.zeros}" if observed.zeros else "otherwise"
    columns.sheet.notes.append(
        f"A row is observed where '{name}' is {observed.one}, and censored {rest}."
    )
    return observed.values


def _trials(
    columns: Columns, roles: Roles, name: str, successes: Array
) -> tuple[Array, str]:
    """Out of how many each count in column `name` is, and words for their source."""
    if isinstance(roles.trials, str):
        trials = columns.counts(roles.trials)
        source = f"the number in '{roles.trials}'"
    else:
        trials = np.full(len(successes), roles.trials, dtype=float)
        source = f"the {roles.trials:,} of each row"
    if (successes > trials).any():
        columns.refuse(name, successes > trials, f"is more than {source}")
    return trials, source


def _read_inspections(columns: Columns, roles: Roles, values: Values) -> None:
    """Each row gives an age, how many units were inspected, and how many had failed."""
    assert roles.event, "`assign` finds the column of failures, or asks for it"
    values.event = columns.counts(roles.event)
    values.trials, source = _trials(columns, roles, roles.event, values.event)
    columns.sheet.notes.append(
        f"Each row is an inspection of different units: '{roles.event}' counts those "
        f"that had failed by then, out of {source}."
    )


def _read_intervals(columns: Columns, roles: Roles, name: str, values: Values) -> None:
    """Read the column `name` of upper limits, as R's `Surv(type="interval2")` does.

    Equal limits are an exact time, a missing lower limit is 0, and a missing upper
    limit means that the unit was still working. An event column, if there is one,
    speaks for the rows that have no interval.
    """
    upper = columns.upper_limits(name)
    bounded = np.isfinite(upper)
    values.y = np.where(bounded & np.isnan(values.y), 0.0, values.y)
    if (upper < values.y).any():
        remedy = "If the unit was still working, leave the cell empty"
        fault = f"is less than '{roles.response}'"
        columns.refuse(name, upper < values.y, fault, remedy)
    between = bounded & (upper > values.y)
    note = f"A failure lies between '{roles.response}' and '{name}'."
    if roles.event:
        _doubt_censored_intervals(roles, name, between & (values.event == 0))
        values.event = np.where(between, 1.0, values.event)
        note += f" Where they are equal, or '{name}' is empty, '{roles.event}' decides."
    else:
        values.event = bounded.astype(float)
        note += f" Where '{name}' is empty or infinite, the unit was still working."
    columns.sheet.notes.append(note)
    values.upper = np.where(between, upper, np.inf)


def _doubt_censored_intervals(roles: Roles, upper: str, contradictory: Mask) -> None:
    if contradictory.any():
        rows = counted(contradictory.sum(), "row")
        roles.doubts.append(
            f"'{upper}' gives an interval in {rows} that '{roles.event}' marks as "
            "censored, and a failure is taken to lie in it. If the unit was still "
            f"working, empty its cell in '{upper}'."
        )


def _read_entry(columns: Columns, roles: Roles, name: str, values: Values) -> None:
    """Read the column `name` of ages at which the units came under observation."""
    entry = _times(columns, name)
    interval = np.zeros(len(entry), dtype=bool)
    if values.upper is not None:
        interval = np.isfinite(values.upper)
        # A unit that failed before its first inspection was still working at entry.
        open_below = interval & (values.y == 0) & (entry < values.upper)
        values.y = np.where(open_below, entry, values.y)
    if (entry > values.y).any():
        remedy = "Both must be ages, counted from the same beginning"
        fault = f"is later than '{roles.response}'"
        columns.refuse(name, entry > values.y, fault, remedy)
    columns.sheet.notes.append(
        f"Each unit came under observation at the age in '{name}'."
    )
    values.entry = entry


def usable_rows(columns: Columns, roles: Roles, values: Values) -> Mask:
    """The rows that can be fitted. Each kind that is left out gets a note."""
    needed = [values.y, values.event, values.trials, values.counts]
    needed += [columns.table[name] for name in roles.predictors]
    if values.entry is not None:
        needed.append(values.entry)
    missing = np.zeros(len(values.y), dtype=bool)
    for cells in needed:
        missing |= np.asarray(pd.isna(cells))
    faults = {
        "a missing value in a column that is used": missing,
        "a count of 0": (values.counts == 0) | (values.trials == 0),
        "no time under observation": _never_watched(values),
    }
    usable = np.ones(len(missing), dtype=bool)
    found = []
    for fault, rows in faults.items():
        if (rows & usable).any():
            found.append(fault)
            _note_left_out(columns, rows & usable, fault)
            usable &= ~rows
    if not usable.any():
        raise DataError(f"every row has {' or '.join(found)}")
    if missing.mean() > _WORRYING_SHARE_MISSING:
        used = columns.table[missing].drop(columns=list(roles.unused))
        worst = used.isna().sum().idxmax()
        roles.doubts.append(
            f"{missing.mean():.0%} of the rows are left out for a missing value, most "
            f"often in '{worst}'."
        )
    return usable


def _never_watched(values: Values) -> Mask:
    """The rows that end at the age at which they enter. R leaves these out too."""
    if values.entry is None:
        return np.zeros(len(values.y), dtype=bool)
    unwatched: Mask = values.entry == values.y
    if values.upper is not None:
        unwatched &= np.isinf(values.upper)
    return unwatched


def _note_left_out(columns: Columns, rows: Mask, fault: str) -> None:
    positions = np.flatnonzero(rows)
    lines = [str(columns.sheet.lines[row]) for row in positions[:_LINES_NAMED]]
    if len(positions) > _LINES_NAMED:
        lines.append("...")
    share = f"{len(positions):,} of {len(rows):,} rows"
    if len(positions) == 1:
        note = f"{share} has {fault}, and is left out (file line {lines[0]})."
    else:
        note = f"{share} have {fault}, and are left out "
        note += f"(file lines {', '.join(lines)})."
    columns.sheet.notes.append(note)
