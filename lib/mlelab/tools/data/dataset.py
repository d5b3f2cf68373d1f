"""From a file and some settings to the arrays that a model takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array, Index, Mask
from mlelab.foundations.errors import DataError
from mlelab.tools.data.examples import chapter_request
from mlelab.tools.data.reading.reader import Sheet, read_sheet
from mlelab.tools.data.request import Request
from mlelab.tools.data.roles import evidence
from mlelab.tools.data.roles.assumptions import Assumptions
from mlelab.tools.data.roles.columns import Columns, Roles
from mlelab.tools.data.roles.predictors import design_matrix
from mlelab.tools.data.roles.repairs import allow_for_repairs
from mlelab.tools.data.roles.rule import assign
from mlelab.tools.data.values import Values, read_values, usable_rows
from mlelab.tools.data.wording import counted

_ARRAYS = ("y", "event", "trials", "counts", "upper", "entry")


@dataclass(repr=False)
class Dataset:
    """A table's numbers as a model takes them, and an account of their reading."""

    name: str
    """The file's name."""
    response: str
    """What `y` is called."""
    y: Array
    X: pd.DataFrame
    """The predictors, with any intercept. It has no columns except in a regression."""
    event: Array
    """0 where `y` is only a limit on the true value, and otherwise 1."""
    trials: Array
    notes: list[str]
    """Each choice that was made in reading the data, as plain text."""
    counts: Array
    """How many observations each row stands for."""
    floor: float | None = None
    """Rows at this value are censored from below, and have `event` 0."""
    doubts: list[str] = field(default_factory=list)
    """Choices that could change the estimate, with no evidence against them."""
    unused: list[str] = field(default_factory=list)
    """The columns that play no part."""
    upper: Array | None = None
    """Where this is finite, the failure lies between `y` and it, and `event` is 1."""
    entry: Array | None = None
    """The age at which each unit came under observation."""
    predictors: dict[str, list[str]] = field(default_factory=dict)
    """For each of the table's columns that is a predictor, its columns in `X`."""
    spare_predictors: list[str] = field(default_factory=list)
    """Those of `unused` that a regression could take."""
    request: Request | None = None
    """What was asked for, from which other commands can be suggested."""

    @property
    def n(self) -> int:
        """The number of observations. With counts, it exceeds the number of rows."""
        return int(self.counts.sum())

    def __repr__(self) -> str:
        return " ".join([f"{self.name}: {self.n:,} rows.", *self.doubts, *self.notes])


def load(example: str, settings: Mapping[str, Any]) -> Dataset:
    """The user's file if the setting `data` names one, and else the bundled example.

    `settings` holds the parameters that the notebook declares, with None for those
    that are not set.
    """
    return read(chapter_request(example, settings))


def read(request: Request) -> Dataset:
    """Read a file, and give its columns their roles.

    Raises `DataError` at a bad cell, or with a question if a role is in doubt.
    """
    columns = Columns(_sheet_for(request))
    roles = assign(columns, request)
    values = read_values(columns, roles, request)
    rows = usable_rows(columns, roles, values)
    if not request.bundled:
        Assumptions(columns, request, roles, values).check()
    if request.get("repair"):
        values = allow_for_repairs(columns, request, roles, values)
    if request.get("units") is not None or request.get("cutoff") is not None:
        values.event = _event_at_cutoff(columns, roles, values, request)
    elif request.form.censored and roles.nothing_censored:
        columns.sheet.notes.append("There is no event column, so no row is censored.")
    if request.form.kind == "time":
        _refuse_instant_failures(columns, roles, request, values, rows)

    data = _collect(columns, roles, request, values, rows)
    if roles.trials is not None and request.form.kind == "binary":
        data = _as_single_outcomes(data)
    if roles.trials is not None and request.form.kind == "time":
        data = _as_intervals(data, values.event[rows])
    if roles.floor is not None:
        data = _with_floor(data, float(roles.floor))
    if request.get("units") is not None:
        listed = int(np.nansum(values.counts))
        data = _with_survivors(data, request, listed, has_counts=bool(roles.counts))
    if roles.unused:
        _note_unused(data, columns, roles)
    return data


def _sheet_for(request: Request) -> Sheet:
    sheet = read_sheet(Path(request.path).expanduser(), **request.get("reading") or {})
    timed_test = request.get("units") is not None or request.get("cutoff") is not None
    if timed_test and not sheet.headed:
        _flatten(sheet)
    return sheet


def _flatten(sheet: Sheet) -> None:
    """Make one column of a bare list, which may have several values on a line."""
    cells = sheet.table.to_numpy()
    width = cells.shape[1]
    empty_at_the_end = pd.notna(cells)[:, ::-1].argmax(axis=1)
    lengths = width - empty_at_the_end
    written = np.arange(width) < lengths[:, None]
    sheet.table = pd.DataFrame({"time": cells[written]})
    sheet.lines = np.repeat(sheet.lines, lengths).tolist()


def _event_at_cutoff(
    columns: Columns, roles: Roles, values: Values, request: Request
) -> Array:
    """Which rows are failures, in a test that ended at the cut-off.

    With `units` the table lists failures. Without, it lists every unit, and those
    that were still working are at the cut-off.
    """
    units = request.get("units")
    cutoff = request.get("cutoff")
    if roles.trials is not None or (roles.upper and units is None):
        raise DataError(
            "the table itself says which units were still working: leave out cutoff"
        )
    if cutoff is not None and (values.y > cutoff).any():
        fault = f"is beyond the cutoff, {cutoff:g}"
        columns.refuse(roles.response, values.y > cutoff, fault)
    if cutoff is not None and units is not None:
        return values.event
    if cutoff is None or roles.event or not (values.y == cutoff).any():
        raise DataError(
            "a list of failure times needs both units (how many were tested) and "
            "cutoff (when the test ended)"
        )
    columns.sheet.notes.append(f"The rows at the cutoff, {cutoff:g}, are censored.")
    return np.where(values.y < cutoff, 1.0, 0.0)


def _refuse_instant_failures(
    columns: Columns, roles: Roles, request: Request, values: Values, rows: Mask
) -> None:
    """Only the exponential law gives a failure at time 0 a finite likelihood."""
    form = request.form
    instant = rows & (values.y == 0) & (values.event > 0)
    if values.upper is not None:
        instant &= np.isinf(values.upper)
    if form.name.startswith("exponential") or not instant.any():
        return
    law = "gamma" if form.name == "gamma" else "Weibull"
    fault = f"is a failure at time 0, for which the {law} likelihood has no maximum"
    remedy = (
        "If the time was rounded down, write half the unit of measurement; if the "
        "unit never worked, delete the row"
    )
    if values.upper is None and values.entry is None and roles.trials is None:
        other = "exponential-regression" if form.regression else "exponential"
        remedy += f"; or fit a model that allows it:\n  {request.command(other)}"
    columns.refuse(roles.response, instant, fault, remedy)


def _collect(
    columns: Columns, roles: Roles, request: Request, values: Values, rows: Mask
) -> Dataset:
    """The usable rows, as the table has them."""
    X = pd.DataFrame(index=range(rows.sum()))
    predictors: dict[str, list[str]] = {}
    if request.form.regression:
        observations = values.counts * values.trials
        intercept = request.get("intercept")
        X, predictors = design_matrix(columns, roles, rows, observations, intercept)
    data = Dataset(
        name=Path(request.path).name,
        response=values.name,
        y=values.y[rows],
        X=X,
        event=values.event[rows],
        trials=values.trials[rows],
        notes=columns.sheet.notes,
        counts=values.counts[rows],
        doubts=roles.doubts,
        unused=list(roles.unused),
        upper=None if values.upper is None else values.upper[rows],
        entry=None if values.entry is None else values.entry[rows],
        predictors=predictors,
        request=request,
    )
    if roles.counts:
        data.notes.append(
            f"Each row counts as many times as '{roles.counts}' says: "
            f"{data.n:,} in all."
        )
    return data


def _take(data: Dataset, rows: Index) -> Dataset:
    """A copy that has these rows, which may repeat."""
    arrays = {}
    for name in _ARRAYS:
        if getattr(data, name) is not None:
            arrays[name] = getattr(data, name)[rows]
    return replace(data, X=data.X.iloc[rows].reset_index(drop=True), **arrays)


def _split_groups(data: Dataset, marked: Array) -> tuple[Dataset, Mask]:
    """Give each group a row for its `marked` trials, and then a row for the others.

    Rows that would count nothing are left out. Also returns which rows are marked.
    """
    pairs = np.column_stack([marked, data.trials - marked])
    counts = (pairs * data.counts[:, None]).ravel()
    kept = np.flatnonzero(counts)
    group, place_in_pair = np.divmod(kept, 2)
    split = replace(_take(data, group), trials=np.ones(len(kept)), counts=counts[kept])
    return split, place_in_pair == 0


def _as_single_outcomes(data: Dataset) -> Dataset:
    """Turn counts of successes into rows of 1s and rows of 0s."""
    groups = counted(len(data.y), "row")
    data.notes.append(f"Each trial of the {groups} is one observation.")
    split, succeeded = _split_groups(data, data.y)
    return replace(split, y=succeeded.astype(float))


def _as_intervals(data: Dataset, failures: Array) -> Dataset:
    """Turn an inspection table into intervals.

    A unit that is found to have failed did so at some time before its inspection, and
    any other is censored at its inspection.
    """
    split, failed = _split_groups(data, failures)
    first_seen = 0.0 if split.entry is None else split.entry
    return replace(
        split,
        y=np.where(failed, first_seen, split.y),
        upper=np.where(failed, split.y, np.inf),
        event=failed.astype(float),
    )


def _with_floor(data: Dataset, floor: float) -> Dataset:
    """Censor the values at or below the floor."""
    below = data.y <= floor
    above = data.counts[~below & (data.event == 0)].sum()
    if above:
        data.notes.append(f"Censored from above: {counted(above, 'observation')}.")
    low = counted(data.counts[below].sum(), "observation")
    data.notes.append(f"Censored from below: {low} at or below {floor:g}.")
    event = np.where(below, 0.0, data.event)
    return replace(data, y=np.maximum(data.y, floor), event=event, floor=floor)


def _with_survivors(
    data: Dataset, request: Request, listed: int, has_counts: bool
) -> Dataset:
    """Add the units that a list of failures leaves out: those still working."""
    units = request.get("units")
    cutoff = request.get("cutoff")
    if units < listed:
        raise DataError(f"units is {units:,}, but the file lists {listed:,} times")
    if data.entry is not None:
        raise DataError(
            "units cannot go with entry, since each unit has its own age at entry: "
            "list every unit, with an event column"
        )
    survivors = units - listed
    data.notes.append(
        f"Of {units:,} units, the {survivors:,} that are not listed are censored at "
        f"{cutoff:g}."
    )
    old = len(data.y)
    added = min(survivors, 1) if has_counts else survivors
    data = _take(data, np.append(np.arange(old), np.zeros(added, dtype=int)))
    data.y[old:] = cutoff
    data.event[old:] = 0
    data.counts[old:] = survivors if has_counts else 1
    if data.upper is not None:
        data.upper[old:] = np.inf
    return data


def _note_unused(data: Dataset, columns: Columns, roles: Roles) -> None:
    """End the notes with the unused columns, and drop other remarks about them."""
    remarks = tuple(f"In '{name}', " for name in roles.unused)
    data.notes = [note for note in data.notes if not note.startswith(remarks)]
    described = []
    for name, reason in roles.unused.items():
        described.append(f"'{name}' ({reason})" if reason else f"'{name}'")
        if not reason and evidence.could_predict(columns, name):
            data.spare_predictors.append(name)
    data.notes.append(f"Columns not used: {', '.join(described)}.")
