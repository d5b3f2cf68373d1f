"""From a file and a chapter's parameters to the arrays that its model takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..foundations.arrays import Array
from ..foundations.errors import DataError
from .columns import MOST_LEVELS, Columns, fold
from .examples import EXAMPLES, FOLDER, Example
from .reader import Sheet, read_sheet

_RESPONSES = {
    "binary": ("y", "response", "outcome"),
    "time": (
        "time",
        "times",
        "lifetime",
        "weeks",
        "days",
        "months",
        "hours",
        "years",
        "duration",
        "futime",
        "t",
        "y",
    ),
    "censored": ("y", "response", "outcome"),
    "sample": ("x", "value", "y"),
    "count": ("heads", "successes"),
}
_EVENTS = ("event", "status", "observed", "delta", "failed", "failure", "dead", "death", "died", "fustat")
_CENSORING = ("censored", "censor", "cens")
_LABELS = ("id", "row", "rownames", "index", "obs", "subject", "patient", "unit")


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

    @property
    def n(self) -> int:
        """The number of observations, which is more than that of the rows if there are counts."""
        return int(self.counts.sum())

    def __repr__(self) -> str:
        return " ".join([f"{self.name}: {self.n:,} rows.", *self.notes])


def load(example: str, settings: Mapping[str, Any]) -> Dataset:
    """The user's file if `data` names one, and otherwise the bundled example."""
    if example not in EXAMPLES:
        raise DataError(f"there is no bundled data set {example!r}; there are {', '.join(EXAMPLES)}")
    form, own = EXAMPLES[example], settings.get("data")
    path = Path(own).expanduser() if own else FOLDER / f"{form.file or example}.csv"
    sheet = read_sheet(path, **settings.get("reading") or {})
    listed = settings.get("units") is not None or settings.get("cutoff") is not None
    if listed and not sheet.headed:
        _flatten(sheet)
    columns, notes = Columns(sheet), sheet.notes
    given = {
        name: columns.claim(settings[name], name)
        for name in ("response", "event", "trials")
        if isinstance(settings.get(name), str) and fold(settings[name]) != "none"
    }
    predictors = [columns.claim(name, "predictors") for name in settings.get("predictors") or []]
    event_name = None
    if form.kind in ("time", "censored") and settings.get("event") is None:
        event_name = _find_event(columns, form)
    event_name = given.get("event", event_name)
    if form.kind == "count" and settings.get("trials") is None:
        given["trials"] = columns.claim(
            columns.customary(("tosses", "trials", "n", "size")) or "tosses", "trials"
        )
    response = given.get("response") or columns.claim(_find_response(columns, form), "response")
    notes.append(f"The response is '{response}'.")

    y, event, trials = (
        _response(columns, response, form, settings.get("level")),
        np.ones(len(sheet.lines)),
        np.ones(len(sheet.lines)),
    )
    if event_name:
        if fold(event_name) in _CENSORING and settings.get("level") is None:
            raise DataError(
                f"column '{event_name}' may mark censored rows or observed ones: set level to the value "
                "that means observed, as in --set level=0"
            )
        event, level = columns.indicator(event_name, settings.get("level"), "observed rather than censored")
        notes.append(
            f"A row is observed where '{event_name}' is {level}, which counts as 1, and censored otherwise."
        )
    elif form.kind in ("time", "censored") and not listed:
        notes.append("There is no event column, so no row is censored.")
    if form.kind == "count":
        trials = (
            _counts(columns, given["trials"]) if "trials" in given else trials * _whole(settings["trials"])
        )
        if (y > trials).any():
            columns.refuse(response, y > trials, "is more than the number of trials")
    if listed and settings.get("cutoff") is not None and (y > settings["cutoff"]).any():
        columns.refuse(response, y > settings["cutoff"], f"is beyond the cutoff, {settings['cutoff']:g}")
    X = (
        _design(columns, predictors, settings, form.intercept or bool(own))
        if form.regression
        else sheet.table[[]]
    )

    complete = ~np.isnan(np.column_stack([y, event, trials, X])).any(axis=1)
    if not complete.any():
        raise DataError("every row has a missing value in a column that is used")
    if not complete.all():
        lines = ", ".join(map(str, np.array(sheet.lines)[~complete][:8])) + (
            ", ..." if (~complete).sum() > 8 else ""
        )
        notes.append(
            f"{(~complete).sum():,} of {len(y):,} rows have a missing value in a column that is used, and "
            f"are left out (file lines {lines})."
        )
    data = Dataset(
        path.name,
        response,
        y[complete],
        X[complete].reset_index(drop=True),
        event[complete],
        trials[complete],
        notes,
        np.ones(complete.sum()),
    )
    return _with_survivors(data, settings.get("units"), settings.get("cutoff"), len(y)) if listed else data


def _flatten(sheet: Sheet) -> None:
    """A bare list may have several values on a line, and fewer on the last."""
    cells = sheet.table.to_numpy()
    filled = np.arange(cells.shape[1]) < cells.shape[1] - pd.notna(cells)[:, ::-1].argmax(axis=1)[:, None]
    sheet.table = pd.DataFrame({"time": cells[filled]})
    sheet.lines = np.repeat(sheet.lines, filled.sum(axis=1)).tolist()


def _find_event(columns: Columns, form: Example) -> str | None:
    if name := columns.customary(_EVENTS + _CENSORING):
        return columns.claim(name, "event")
    flags = [name for name in columns.free if set(columns.levels(name)) in ({"0", "1"}, {"1", "2"})]
    flags = [name for name in flags if fold(name) not in _RESPONSES[form.kind]]
    if flags and len(columns.free) > 1 and (form.kind == "censored" or not form.regression):
        raise DataError(
            f"column '{flags[0]}' may say which rows are censored: set event={flags[0]} if it does, or "
            "event=none"
        )
    return None


def _find_response(columns: Columns, form: Example) -> str:
    if name := columns.customary(_RESPONSES[form.kind]):
        return name
    names = [name for name in columns.free if fold(name) not in _LABELS]
    if form.kind == "binary":
        names = [name for name in names if len(columns.levels(name)) == 2] or names
    else:
        names = [name for name in names if not columns.is_text(name)]
    if len(names) != 1:
        raise DataError(
            f"it is not clear which column is the response: choose from {list(columns.table.columns)}, as "
            "in --set response=NAME"
        )
    return names[0]


def _response(columns: Columns, name: str, form: Example, level: object) -> Array:
    if form.kind == "binary":
        y, shown = columns.indicator(name, level, "1")
        columns.sheet.notes.append(f"The level {shown} counts as 1.")
        return y
    y = _counts(columns, name) if form.kind == "count" else columns.numbers(name)
    if form.kind == "time" and (y < 0).any():
        columns.refuse(name, y < 0, "is negative, which a time cannot be")
    return y


def _counts(columns: Columns, name: str) -> Array:
    values = columns.numbers(name)
    if (bad := (values < 0) | (values % 1 > 0)).any():
        columns.refuse(name, bad, "is not a count")
    return values


def _whole(trials: object) -> int:
    if not isinstance(trials, int):
        raise DataError("trials must be a column's name or a whole number")
    return trials


def _design(
    columns: Columns, predictors: list[str], settings: Mapping[str, Any], usual_intercept: bool
) -> pd.DataFrame:
    notes = columns.sheet.notes
    if settings.get("predictors") is None:
        for name in columns.free:
            levels = len(columns.levels(name))
            if (
                fold(name) in _LABELS
                or not levels
                or (columns.is_text(name) and not 2 <= levels <= min(MOST_LEVELS, len(columns.table) / 2))
            ):
                notes.append(f"Column '{name}' looks like a label, and is not used.")
            else:
                predictors.append(name)
    X = pd.concat([columns.table[[]], *map(columns.predictor, predictors)], axis=1)
    notes += [
        f"In '{name}', {word} counts as 1."
        for name, word in columns.sheet.yes_words.items()
        if name in predictors
    ]
    intercept = settings.get("intercept")
    if intercept is None:
        intercept = usual_intercept and not (X == 1).all().any()
    names = ", ".join(f"'{name}'" for name in X.columns) or "none"
    notes.append(f"The predictors are {names}, with {'an' if intercept else 'no'} intercept added.")
    if intercept:
        X.insert(0, "(intercept)" if "intercept" in X else "intercept", 1.0)
    if X.columns.empty:
        raise DataError("the model has no predictors and no intercept: set predictors or intercept")
    return X


def _with_survivors(data: Dataset, units: int | None, cutoff: float | None, listed: int) -> Dataset:
    """Add the units that a list of failures leaves out: those still working at the cut-off."""
    if units is None or cutoff is None:
        raise DataError(
            "a list of failure times needs both units (how many were tested) and cutoff (when the test ended)"
        )
    if units < listed:
        raise DataError(f"units is {units:,}, but the file lists {listed:,} times")
    survivors = units - listed
    data.notes.append(
        f"Of {units:,} units, the {survivors:,} that are not listed are censored at {cutoff:g}."
    )
    y, event = np.append(data.y, np.full(survivors, cutoff)), np.append(data.event, np.zeros(survivors))
    return Dataset(
        data.name,
        data.response,
        y,
        pd.DataFrame(index=range(len(y))),
        event,
        np.ones(len(y)),
        data.notes,
        np.ones(len(y)),
    )
