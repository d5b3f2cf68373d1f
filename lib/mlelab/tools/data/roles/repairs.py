"""Tables in which one unit has several rows, as when it is repaired and fails again.

There are two usual models of a repair (Rigdon and Basu, Statistical Methods for the
Reliability of Repairable Systems, 2000). A *renewal* leaves the unit as good as new,
so the times between its failures are lifetimes. A *minimal* repair leaves it as old as
it was, so each row is a lifetime that enters at the age of the last repair. The same
arithmetic serves for one life that is cut into periods.
"""

from dataclasses import replace

import pandas as pd

from mlelab.foundations.arrays import Array, Mask
from mlelab.foundations.errors import DataError
from mlelab.tools.data.request import Request
from mlelab.tools.data.roles import names
from mlelab.tools.data.roles.columns import Columns, Roles
from mlelab.tools.data.values import Values
from mlelab.tools.data.wording import ask, flags


def repeating_unit(columns: Columns) -> str | None:
    """A free column that names the units, and names some of them more than once."""
    for name in columns.free:
        if not names.says(name, names.UNIT | {"name"}):
            continue
        if not names.mentions(name, names.UNIT):
            continue
        cells = columns.table[name].dropna()
        # One value throughout is as likely a unit of measurement, such as "hours".
        several = cells.nunique() > 1 or not names.mentions(name, frozenset({"unit"}))
        if several and cells.duplicated().any():
            return name
    return None


def check_rows_are_separate(
    columns: Columns, request: Request, roles: Roles, values: Values
) -> None:
    """Every model takes its rows as independent. Say so if a unit has several."""
    name = repeating_unit(columns)
    if name is None or roles.counts or roles.trials is not None:
        return
    rows = pd.DataFrame({"time": values.y, "event": values.event})
    rows = rows.assign(unit=columns.table[name]).dropna()
    if rows.empty:
        return
    if roles.entry and rows.groupby("unit", sort=False)["event"].sum().max() <= 1:
        return  # one life, cut into pieces where a predictor changes
    fact = (
        f"'{name}' repeats: {len(rows):,} rows have {rows['unit'].nunique():,} "
        "different values of it"
    )
    plain_times = request.form.kind == "time" and not (
        roles.start or roles.entry or roles.upper
    )
    if plain_times and _look_like_histories(rows):
        if request.offers("repair", "none"):
            _ask_about_repairs(request, roles, fact, rows)
        roles.doubts.append(
            f"{fact}, but each row is taken as a separate unit, new at time 0. If the "
            "times are ages at repairs, use `mlelab fit`, which asks how to take them."
        )
    elif name not in roles.predictors:
        roles.doubts.append(
            f"{fact}, but each row is taken as independent of the others. If a unit's "
            "rows are alike, the standard errors are too small."
        )


def _look_like_histories(rows: pd.DataFrame) -> bool:
    """Whether the times could be each unit's ages at its failures.

    They could if they rise down the table, or if each unit has one censored row, at
    its greatest time.
    """
    censored = rows[rows["event"] == 0]
    if censored.duplicated().any():
        return False  # a batch of units that were stopped together
    times = rows.groupby("unit", sort=False)["time"]
    steps = times.diff().dropna()
    if (steps >= 0).all() and (steps > 0).any():
        return True
    one_each = len(censored) == censored["unit"].nunique() == rows["unit"].nunique()
    at_the_end = censored["time"] == times.transform("max")[censored.index]
    return bool(one_each and at_the_end.all())


def _ask_about_repairs(
    request: Request, roles: Roles, fact: str, rows: pd.DataFrame
) -> None:
    censored = rows[rows["event"] == 0]
    last_times = rows.groupby("unit", sort=False)["time"].transform("max")
    if (censored["time"] < last_times[censored.index]).any():
        # Such rows mark visits, or changes in a predictor. Nothing was renewed at them.
        moment = "the end of each of its periods"
        meanings = {"minimal": "each row goes on from the unit's row before"}
    else:
        moment = "each of its repairs"
        meanings = {
            "renewal": "a repair leaves it as good as new",
            "minimal": "a repair leaves it as old as it was",
        }
    answers = []
    for repair, meaning in meanings.items():
        answers.append((request.way_to(repair=repair), f"if so, and {meaning}"))
    answers.append((flags(repair="none"), "if each row is a lifetime of its own"))
    ask(
        f"{fact}, but the model takes each row as a separate unit, new at time 0. Is "
        f"'{roles.response}' a unit's age at {moment}?",
        answers,
    )


def claim_unit(columns: Columns, roles: Roles) -> str:
    """For the setting `repair`: claim the column that says whose each row is."""
    if roles.start or roles.entry or roles.upper or roles.counts or roles.trials:
        raise DataError(
            "repair needs a row for each failure, with the unit's age: it cannot go "
            "with entry, upper, counts, trials or a response of END - START"
        )
    name = repeating_unit(columns)
    if name is None:
        raise DataError(
            "repair needs a column that says whose each row is, and in which a unit "
            "appears more than once: head it id"
        )
    return columns.claim(name, "repair")


def allow_for_repairs(
    columns: Columns, request: Request, roles: Roles, values: Values
) -> Values:
    """Turn each unit's ages at its failures into lifetimes."""
    unit = roles.unit
    assert unit, "`assign` claims it"
    previous, was_censored = _previous_rows(columns, roles, unit, values)
    repeated = (previous == values.y) & (previous > 0) & (values.event == 1)
    if repeated.any() and not request.form.name.startswith("exponential"):
        fault = f"is also the age at another failure of the same '{unit}'"
        remedy = "Delete the row if it is a copy, or else part the two ages a little"
        columns.refuse(roles.response, repeated, fault, remedy)
    ages = f"'{roles.response}' is the age of each '{unit}'"
    if request.get("repair") == "minimal":
        columns.sheet.notes.append(
            f"{ages}, which goes on from row to row, through any repair: the fitted "
            "law is that of the time to its first failure."
        )
        return replace(values, entry=previous)
    if was_censored.any():
        fault = f"comes after a censored row of the same '{unit}'"
        remedy = "Under renewal, only a unit's last row can be censored"
        columns.refuse(roles.response, was_censored, fault, remedy)
    columns.sheet.notes.append(
        f"{ages}, and a repair leaves it as good as new: the lifetimes are the times "
        "between its failures."
    )
    name = f"{values.name} since the last repair"
    return replace(values, name=name, y=values.y - previous)


def _previous_rows(
    columns: Columns, roles: Roles, unit: str, values: Values
) -> tuple[Array, Mask]:
    """The age at each row's predecessor in its unit, or 0; and if it was censored."""
    rows = pd.DataFrame({"time": values.y, "censored": 1 - values.event})
    rows = rows.assign(unit=columns.table[unit])
    for name, cells in (unit, rows["unit"]), (roles.response, rows["time"]):
        if cells.isna().any():
            remedy = "A unit's history needs every one of its rows"
            columns.refuse(name, cells.isna().to_numpy(), "is missing", remedy)
    histories = rows.sort_values(["time", "censored"]).groupby("unit", sort=False)
    earlier = histories[["time", "censored"]].shift(fill_value=0).sort_index()
    return earlier["time"].to_numpy(), (earlier["censored"] == 1).to_numpy()
