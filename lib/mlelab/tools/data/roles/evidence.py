"""What in a table suggests that a column has a role which nobody gave it.

`roles` turns evidence into a question, and a mere possibility into a doubt.
"""

import math
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array, Mask
from mlelab.tools.data.roles import names
from mlelab.tools.data.roles.columns import MOST_LEVELS, Columns, Levels, fold

_SPOILT_NUMBER = re.compile(r"[<>≤≥~$€£]? ?-?[\d.,]+ ?[^\d\s]{0,3}|#.*")


@dataclass(frozen=True)
class Pile:
    """Observations that share the least or the greatest value."""

    value: float
    size: int
    striking: bool
    """Whether rounding, which ties other values too, cannot explain it."""


def pile(y: Array, counts: Array, *, top: bool) -> Pile | None:
    used = ~np.isnan(y) & (counts > 0)
    values, places = np.unique(y[used], return_inverse=True)
    sizes = np.bincount(places, counts[used])[:: -1 if top else 1]
    if len(sizes) < 2 or sizes[0] < 3 or sizes[0] <= sizes[1:4].max():
        return None
    striking = sizes[0] >= 3 * sizes[1:4].max() and sizes[0] >= min(10, sizes[1:].max())
    return Pile(float(values[-1 if top else 0]), int(sizes[0]), bool(striking))


def of_event(columns: Columns, name: str, y: Array, floor: float | None) -> str | None:
    """Why this column seems to say which rows are censored."""
    levels, values = columns.levels(name), columns.values(name)
    if levels is None or len(values) < 2:
        return None
    if names.are_event_codes(values):
        return f"it is coded {'/'.join(levels.shown)}"
    coded = values <= {"0", "1", "2"}
    lettered = fold(name) in ("c", "d", "e") and not columns.matching("b")
    if (names.says(name, names.EVENT) and (coded or len(values) <= 4)) or (
        coded and (lettered or fold(name) == "state" or fold(name).startswith("cens"))
    ):
        return "its name suggests so"
    if len(values) > 3 or names.mentions(name, names.COVARIATE):
        return None
    if _marks(levels, y == np.nanmax(y)):
        return f"it singles out the rows at the greatest value, {np.nanmax(y):g}"
    if floor is not None and _marks(levels, y <= floor):
        return "it singles out the rows at the floor"
    return None


def _marks(levels: Levels, piled: Mask) -> bool:
    """Whether nearly all the piled rows share a value, and more of them than chance would explain."""
    inside = levels.codes[piled & (levels.codes >= 0)]
    if len(inside) < 2:
        return False
    usual = np.bincount(inside).argmax()
    share = (inside == usual).mean()
    elsewhere = ((levels.codes[~piled] == usual).sum() + 1) / ((~piled).sum() + 2)
    return bool(share >= 0.9 and share > 1.5 * elsewhere and len(inside) * np.log(share / elsewhere) > 4)


def could_count(columns: Columns, name: str) -> bool:
    """Whole numbers that are neither a flag nor a serial number."""
    if not columns.is_whole(name) or (columns.values(name) or {"many"}) <= {"0", "1"}:
        return False
    cells = columns.table[name]
    return names.says_count(name) or len(cells) < 4 or not (cells.diff().iloc[1:] == 1).all()


def is_tabulated(columns: Columns, by: list[str]) -> bool:
    """Whether no two rows agree in these columns, as is so once like rows have been counted."""
    return not any(part[by].duplicated().any() for part in (columns.table.head(2_000), columns.table))


def of_counts(columns: Columns, name: str, by: list[str], y: Array, event: Array) -> str | None:
    """Why this column seems to say how many observations each row stands for, `by` being the others used."""
    if names.says_count(name):
        return "its name suggests so"
    hinted = names.mentions(name, names.MAYBE_COUNT)
    sizes = [len(columns.values(other)) for other in by]
    if all(sizes) and sum(size > 1 for size in sizes) > 1:
        share = len(y) / math.prod(sizes)
        if (share == 1 or (hinted and 0.7 <= share < 1)) and is_tabulated(columns, by):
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


def bounds(trials: pd.Series | int, columns: Columns, name: str) -> bool:
    """Whether this column could count successes among these trials."""
    return columns.is_whole(name) and not (columns.table[name] > trials + 1e-6).any()


def why_no_predictor(columns: Columns, name: str, grouped: bool) -> str | None:
    """What this column is, if it cannot be meant as a predictor."""
    cells, levels = columns.sample(name), columns.levels(name)
    if not cells:
        return "empty"
    identifies = names.mentions(name, names.IDENTIFIER)
    if fold(name) in names.LABELS or (
        identifies and len(set(cells)) == len(cells) > 4 and columns.is_whole(name)
    ):
        return "a label"
    if columns.is_text(name):
        if levels is None:
            return f"text with over {MOST_LEVELS} values"
        if len(levels.keys) == 1:
            return "one value"
        return "a label" if len(levels.keys) > len(columns.table) / 2 and not grouped else None
    text = [cell for cell in cells if isinstance(cell, str) and not _SPOILT_NUMBER.fullmatch(cell)]
    varied = len(set(text)) >= max(2, len(text) / 3) and len(text) >= len(cells) / 10
    return "free text" if varied or (text and identifies) else None
