"""What in a column's cells suggests that it has a role which nobody gave it."""

import math
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array, Mask
from mlelab.tools.data.roles import names
from mlelab.tools.data.roles.columns import (
    MOST_LEVELS,
    SAMPLE_ROWS,
    Columns,
    Levels,
    fold,
)

_SPOILT_NUMBER = re.compile(r"[<>≤≥~$€£]? ?-?[\d.,]+ ?[^\d\s]{0,3}|#.*")
"""Such as <0.5, 12 kg and #DIV/0!."""


@dataclass(frozen=True)
class Pile:
    """Observations that share the least or the greatest value, as censored ones do."""

    value: float
    size: int
    striking: bool
    """Whether rounding, which ties other values too, cannot explain it."""


def pile(y: Array, counts: Array, *, top: bool) -> Pile | None:
    """The pile at one end: three or more, and more than at the next three values."""
    used = ~np.isnan(y) & (counts > 0)
    values, places = np.unique(y[used], return_inverse=True)
    sizes = np.bincount(places, counts[used])
    if top:
        values = values[::-1]
        sizes = sizes[::-1]
    if len(sizes) < 2:
        return None
    size = sizes[0]
    neighbours = sizes[1:4].max()
    if size < 3 or size <= neighbours:
        return None
    # A small pile is no surprise if some other value is as common.
    striking = size >= 3 * neighbours and size >= min(10, sizes[1:].max())
    return Pile(float(values[0]), int(size), bool(striking))


def of_event(columns: Columns, name: str, y: Array, floor: float | None) -> str | None:
    """Why this column seems to say which rows are censored, if it does."""
    levels = columns.levels(name)
    values = columns.values(name)
    if levels is None or len(values) < 2:
        return None
    if names.are_event_codes(values):
        return f"it is coded {'/'.join(levels.shown)}"
    if _is_named_like_an_event(columns, name):
        return "its name suggests so"
    if len(values) > 3 or names.mentions(name, names.COVARIATE):
        return None
    greatest = np.nanmax(y)
    if _singles_out(levels, y == greatest):
        return f"it singles out the rows at the greatest value, {greatest:g}"
    if floor is not None and _singles_out(levels, y <= floor):
        return "it singles out the rows at the floor"
    return None


def _is_named_like_an_event(columns: Columns, name: str) -> bool:
    values = columns.values(name)
    if not values <= {"0", "1", "2"}:
        return len(values) <= 4 and names.says(name, names.EVENT)
    # C, D and E stand for censored, dead and event, unless the columns run A, B, C.
    initial = fold(name) in ("c", "d", "e") and not columns.matching("b")
    hinted = initial or fold(name) == "state" or fold(name).startswith("cens")
    return hinted or names.says(name, names.EVENT)


def _singles_out(levels: Levels, piled: Mask) -> bool:
    """Whether nearly all the piled rows share a level, beyond what chance explains."""
    inside = levels.codes[piled & (levels.codes >= 0)]
    if len(inside) < 2:
        return False
    usual = np.bincount(inside).argmax()
    share = (inside == usual).mean()
    outside = levels.codes[~piled] == usual
    share_elsewhere = (outside.sum() + 1) / (len(outside) + 2)  # so that it is never 0
    # Roughly the log of a likelihood ratio, so that 4 means odds of 50 to 1.
    surprise = len(inside) * np.log(share / share_elsewhere)
    return bool(share >= 0.9 and share > 1.5 * share_elsewhere and surprise > 4)


def could_count(columns: Columns, name: str) -> bool:
    """Whether it holds whole numbers that are neither a flag nor a serial number."""
    if not columns.is_whole(name) or columns.values(name) in ({"1"}, {"0", "1"}):
        return False
    cells = columns.table[name]
    serial = len(cells) >= 4 and (cells.diff().iloc[1:] == 1).all()
    return names.says_count(name) or not serial


def is_tabulated(columns: Columns, by: list[str]) -> bool:
    """Whether no two rows agree in these columns, as when like rows were counted."""
    table = columns.table[by]
    if table.head(SAMPLE_ROWS).duplicated().any():  # which spares a long table
        return False
    return not table.duplicated().any()


def of_counts(
    columns: Columns, name: str, by: list[str], y: Array, event: Array
) -> str | None:
    """Why this column seems to say how many observations a row stands for.

    `by` lists the other columns in use.
    """
    if names.says_count(name):
        return "its name suggests so"
    hinted = names.mentions(name, names.MAYBE_COUNT)
    sizes = [len(columns.values(other)) for other in by]
    if all(sizes) and sum(size > 1 for size in sizes) > 1:
        share = len(y) / math.prod(sizes)  # of the combinations that there could be
        complete = share == 1 or (hinted and 0.7 <= share < 1)
        if complete and is_tabulated(columns, by):
            return "the other columns list each combination of their values once"
    if not hinted or not is_tabulated(columns, by):
        return None
    cells = columns.table[name]
    if cells[event == 0].mean() >= 4 * cells[event == 1].mean():
        return "it is far larger in the censored rows"
    steps = np.diff(y)
    if len(by) == 1 and len(y) > 3 and steps[0] > 0 and np.allclose(steps, steps[0]):
        return f"'{by[0]}' rises in equal steps, as in a frequency table"
    return None


def could_be_among(columns: Columns, name: str, trials: pd.Series | int) -> bool:
    """Whether this column could count successes among these trials."""
    return columns.is_whole(name) and not (columns.table[name] > trials + 1e-6).any()


def why_no_predictor(columns: Columns, name: str, grouped: bool) -> str | None:
    """What this column is, if it cannot be meant as a predictor.

    In a `grouped` table, it is no surprise if each row has a level of its own.
    """
    cells = columns.sample(name)
    if not cells:
        return "empty"
    identifies = names.mentions(name, names.IDENTIFIER)
    distinct = len(cells) > 4 and len(set(cells)) == len(cells)
    if fold(name) in names.LABELS:
        return "a label"
    if identifies and distinct and columns.is_whole(name):
        return "a label"
    if columns.is_text(name):
        return _why_no_levels(columns, name, grouped)
    words = [cell for cell in cells if isinstance(cell, str)]
    words = [word for word in words if not _SPOILT_NUMBER.fullmatch(word)]
    common = len(words) >= len(cells) / 10
    varied = len(set(words)) >= max(2, len(words) / 3)
    return "free text" if (common and varied) or (words and identifies) else None


def _why_no_levels(columns: Columns, name: str, grouped: bool) -> str | None:
    count = len(columns.values(name))
    if count == 0:
        return f"text with over {MOST_LEVELS} values"
    if count == 1:
        return "one value"
    if count > len(columns.table) / 2 and not grouped:
        return "a label"
    return None


def could_predict(columns: Columns, name: str) -> bool:
    """Whether a regression would take this column, and learn something from it."""
    constant = len(columns.values(name)) == 1
    return not constant and why_no_predictor(columns, name, grouped=False) is None
