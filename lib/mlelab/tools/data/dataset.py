"""From a file and a chapter's parameters to the arrays that its model takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array, Index, Mask
from mlelab.foundations.errors import DataError
from mlelab.tools.data.examples import EXAMPLES, FOLDER, Example
from mlelab.tools.data.reading.reader import Sheet, read_sheet
from mlelab.tools.data.roles import dates, names
from mlelab.tools.data.roles.challenges import Challenge
from mlelab.tools.data.roles.columns import Columns, fold
from mlelab.tools.data.roles.predictors import design
from mlelab.tools.data.roles.questions import ask, flags
from mlelab.tools.data.roles.rule import Roles, assign


@dataclass(repr=False)
class Dataset:
    name: str
    response: str
    y: Array
    X: pd.DataFrame
    """The predictors, with the intercept if there is one; no columns unless the model is a regression."""
    event: Array
    trials: Array
    notes: list[str]
    """Each choice that was made in reading the data, as plain text."""
    counts: Array
    """How many observations each row stands for."""
    floor: float | None = None
    """Rows at this value are censored from below, and have `event` 0."""
    doubts: list[str] = field(default_factory=list)
    """Choices that could change the estimate, but against which the table holds no evidence."""
    unused: list[str] = field(default_factory=list)
    """The columns that play no part."""

    @property
    def n(self) -> int:
        """The number of observations, which is more than that of the rows if there are counts."""
        return int(self.counts.sum())

    def __repr__(self) -> str:
        return " ".join([f"{self.name}: {self.n:,} rows.", *self.doubts, *self.notes])


def load(example: str, settings: Mapping[str, Any]) -> Dataset:
    """The user's file if `data` names one, and otherwise the bundled example.

    `settings` holds the parameters that the notebook declares, with None for those that are not set.
    """
    if example not in EXAMPLES:
        raise DataError(f"there is no bundled data set {example!r}; there are {', '.join(EXAMPLES)}")
    form, own = EXAMPLES[example], settings.get("data")
    path = Path(own).expanduser() if own else FOLDER / f"{form.file or example}.csv"
    sheet = read_sheet(path, **settings.get("reading") or {})
    units, cutoff = settings.get("units"), settings.get("cutoff")
    if (units is not None or cutoff is not None) and not sheet.headed:
        _flatten(sheet)
    columns = Columns(sheet)
    roles = assign(columns, form, settings)

    y = _response(columns, roles, form, settings)
    event = _event(columns, roles, settings.get("level"))
    trials = _trials(columns, roles, y)
    counts = columns.counts(roles.counts) if roles.counts else np.ones(len(y))
    rows = _usable_rows(columns, roles, [y, event, trials, counts], (counts == 0) | (trials == 0))
    if own:
        Challenge(columns, form, settings, roles, y, event, counts).run()
    if units is not None or cutoff is not None:
        event = _event_at_cutoff(columns, roles, y, event, units, cutoff)
    elif form.censored and roles.event is None and roles.floor is None:
        sheet.notes.append("There is no event column, so no row is censored.")
    if form.model in ("Gamma", "Weibull"):
        _refuse_instant_failures(columns, roles, form, rows & (y == 0) & (event == 1))

    X = pd.DataFrame(index=range(rows.sum()))
    if form.regression:
        intercept = settings.get("intercept")
        X = design(columns, roles.predictors, rows, intercept if own or form.intercept else bool(intercept))
    response = f"days from {roles.start} to {roles.response}" if roles.start else roles.response
    data = Dataset(path.name, response, y[rows], X, event[rows], trials[rows], sheet.notes, counts[rows])
    data.doubts, data.unused = roles.doubts, list(roles.unused)
    if roles.counts:
        data.notes.append(f"Each row counts as many times as '{roles.counts}' says: {data.n:,} in all.")
    if form.kind == "binary" and roles.trials is not None:
        data.notes.append(f"Each trial of the {len(data.y):,} rows is one observation.")
        data = _successes_and_failures(data)
    if roles.floor is not None:
        data = _with_floor(data, float(roles.floor))
    if units is not None and cutoff is not None:
        data = _with_survivors(data, units, cutoff, int(np.nansum(counts)), bool(roles.counts))
    if roles.unused:
        asides = tuple(f"In '{name}', " for name in roles.unused)
        data.notes = [note for note in data.notes if not note.startswith(asides)]
        unused = [f"'{name}'{f' ({why})' if why else ''}" for name, why in roles.unused.items()]
        data.notes.append(f"Columns not used: {', '.join(unused)}.")
    return data


def _flatten(sheet: Sheet) -> None:
    """A bare list may have several values on a line, and fewer on the last."""
    cells = sheet.table.to_numpy()
    filled = np.arange(cells.shape[1]) < cells.shape[1] - pd.notna(cells)[:, ::-1].argmax(axis=1)[:, None]
    sheet.table = pd.DataFrame({"time": cells[filled]})
    sheet.lines = np.repeat(sheet.lines, filled.sum(axis=1)).tolist()


def _response(columns: Columns, roles: Roles, form: Example, settings: Mapping[str, Any]) -> Array:
    name, notes = roles.response, columns.sheet.notes
    if roles.start:
        notes.append(f"The response is the number of days from '{roles.start}' to '{name}'.")
        return dates.days_between(columns, name, roles.start)
    notes.append(f"The response is '{name}'.")
    if roles.trials is not None:
        return columns.counts(name)
    if form.kind == "binary":
        otherwise = [("--set response=NAME", "if another column is the outcome")]
        if "trials" in settings and columns.is_whole(name):
            when = "if it counts successes; or name a column that holds successes plus failures"
            otherwise.append(("--set trials=NUMBER", when))
        y, shown, rest = columns.indicator(name, settings.get("level"), "success", otherwise)
        notes.append("A 1 is a success." if shown == "1" else f"The level {shown} counts as 1.")
        if rest:
            roles.doubts.append(f"In '{name}', these values all count as 0: {rest}.")
        return y
    y = columns.numbers(name, dates.ADVICE if form.kind == "time" and dates.is_date(columns, name) else "")
    if form.kind == "time" and (y < 0).any():
        columns.refuse(name, y < 0, "is negative, which a time cannot be")
    return y


def _event(columns: Columns, roles: Roles, level: object) -> Array:
    if (name := roles.event) is None:
        return np.ones(len(columns.table))
    otherwise = [(flags(event="none"), "if no row is censored")]
    if level is None and fold(name) in names.CENSORING:
        ask(
            f"column '{name}' may mark the censored rows or the observed ones. Which value means observed?",
            [*columns.level_answers(name, "observed"), *otherwise],
        )
    event, shown, rest = columns.indicator(name, level, "observed", otherwise)
    columns.sheet.notes.append(
        f"A row is observed where '{name}' is {shown}, and censored "
        + (f"where it is any of {rest}." if rest else "otherwise.")
    )
    return event


def _trials(columns: Columns, roles: Roles, successes: Array) -> Array:
    if roles.trials is None:
        return np.ones(len(successes))
    if isinstance(roles.trials, str):
        trials, source = columns.counts(roles.trials), f"the number of trials in '{roles.trials}'"
    else:
        trials, source = np.full(len(successes), float(roles.trials)), f"the {roles.trials:,} trials of a row"
    if (successes > trials).any():
        columns.refuse(roles.response, successes > trials, f"is more than {source}")
    columns.sheet.notes.append(f"It counts successes out of {source}.")
    return trials


def _usable_rows(columns: Columns, roles: Roles, values: list[Array], empty: Mask) -> Mask:
    missing = np.zeros(len(empty), dtype=bool)
    for cells in [*values, *(columns.table[name] for name in roles.predictors)]:
        missing |= np.asarray(pd.isna(cells))
    faults = {"a missing value in a column that is used": missing, "a count of 0": empty & ~missing}
    faults = {fault: rows for fault, rows in faults.items() if rows.any()}
    if (missing | empty).all():
        raise DataError(f"every row has {' or '.join(faults)}")
    for fault, rows in faults.items():
        lines = [str(columns.sheet.lines[row]) for row in np.flatnonzero(rows)[:8]]
        columns.sheet.notes.append(
            f"{rows.sum():,} of {len(rows):,} rows have {fault}, and are left out "
            f"(file lines {', '.join(lines)}{', ...' if rows.sum() > 8 else ''})."
        )
    if missing.mean() > 0.2:
        worst = columns.table[missing].drop(columns=list(roles.unused)).isna().sum().idxmax()
        roles.doubts.append(
            f"{missing.mean():.0%} of the rows are left out for a missing value, most often in '{worst}'."
        )
    return ~(missing | empty)


def _refuse_instant_failures(columns: Columns, roles: Roles, form: Example, instant: Mask) -> None:
    if instant.any():
        columns.refuse(
            roles.response,
            instant,
            f"is a failure at time 0, for which the {form.model} likelihood has no maximum",
            "If the time was rounded down, write half the unit of measurement; if the unit never worked, "
            "delete the row; or fit the exponential model of chapter 06, which allows it",
        )


def _event_at_cutoff(
    columns: Columns, roles: Roles, y: Array, event: Array, units: int | None, cutoff: float | None
) -> Array:
    """Without `units`, the table lists every unit, and those still working are at the cut-off."""
    if cutoff is not None and (y > cutoff).any():
        columns.refuse(roles.response, y > cutoff, f"is beyond the cutoff, {cutoff:g}")
    if cutoff is None or (units is None and (roles.event or not (y == cutoff).any())):
        raise DataError(
            "a list of failure times needs both units (how many were tested) and cutoff (when the test ended)"
        )
    if units is not None:
        return event
    columns.sheet.notes.append(f"The rows at the cutoff, {cutoff:g}, are censored.")
    return np.where(y < cutoff, 1.0, 0.0)


def _take(data: Dataset, rows: Index) -> Dataset:
    arrays = {name: getattr(data, name)[rows] for name in ("y", "event", "trials", "counts")}
    return replace(data, X=data.X.iloc[rows].reset_index(drop=True), **arrays)


def _successes_and_failures(data: Dataset) -> Dataset:
    """Each group as a row of its successes and a row of its failures."""
    counts = (np.column_stack([data.y, data.trials - data.y]) * data.counts[:, None]).ravel()
    kept = np.flatnonzero(counts)
    y = np.where(kept % 2, 0.0, 1.0)
    return replace(_take(data, kept // 2), y=y, trials=np.ones(len(kept)), counts=counts[kept])


def _with_floor(data: Dataset, floor: float) -> Dataset:
    below = data.y <= floor
    if above := int(data.counts[~below & (data.event == 0)].sum()):
        data.notes.append(f"The {above:,} censored observations over the floor are censored from above.")
    data.notes.append(
        f"The {int(data.counts[below].sum()):,} observations at or below {floor:g} are censored from below."
    )
    return replace(data, y=np.maximum(data.y, floor), event=np.where(below, 0.0, data.event), floor=floor)


def _with_survivors(data: Dataset, units: int, cutoff: float, listed: int, counted: bool) -> Dataset:
    """Add the units that a list of failures leaves out: those still working at the cut-off."""
    if units < listed:
        raise DataError(f"units is {units:,}, but the file lists {listed:,} times")
    survivors, old = units - listed, len(data.y)
    data.notes.append(
        f"Of {units:,} units, the {survivors:,} that are not listed are censored at {cutoff:g}."
    )
    added = min(survivors, 1) if counted else survivors
    data = _take(data, np.append(np.arange(old), np.zeros(added, dtype=int)))
    data.y[old:], data.event[old:], data.counts[old:] = cutoff, 0, survivors if counted else 1
    return data
