"""Find a user's columns by name, and check their cells against the part that each must play."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import NoReturn

import numpy as np
import pandas as pd

from ..foundations.arrays import Array, Mask
from ..foundations.errors import DataError
from .reader import Sheet

MOST_LEVELS = 12


def fold(name: object) -> str:
    """A name or a level, without regard to case or spacing."""
    return f"{name:g}" if isinstance(name, float) else " ".join(str(name).split()).casefold()


class Columns:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.table = sheet, sheet.table
        self.free: list[str] = list(sheet.table.columns)
        """The columns that have no part yet."""

    def claim(self, wanted: str, parameter: str) -> str:
        names = list(self.table.columns)
        matches = [name for name in names if name == wanted] or [
            name for name in names if fold(name) == fold(wanted)
        ]
        if len(matches) != 1:
            near = get_close_matches(fold(wanted), names, 1)
            hint = f"did you mean '{near[0]}'? " if near else ""
            raise DataError(f"{parameter}: there is no column '{wanted}'; {hint}the columns are {names}")
        if matches[0] not in self.free:
            raise DataError(f"{parameter}: column '{matches[0]}' is already in use")
        self.free.remove(matches[0])
        return str(matches[0])

    def customary(self, names: Iterable[str]) -> str | None:
        """The first free column that goes by one of these names."""
        return next((name for wanted in names for name in self.free if fold(name) == wanted), None)

    def levels(self, name: str) -> list[str]:
        return sorted(set(map(fold, self.table[name].dropna().unique())))

    def is_text(self, name: str) -> bool:
        """Words throughout, rather than numbers with a slip among them."""
        values = self.table[name].dropna()
        return bool(values.dtype == object and values.map(type).eq(str).mean() > 0.5)

    def refuse(self, name: str, bad: Mask, rule: str) -> NoReturn:
        row = int(np.flatnonzero(bad)[0])
        value = self.table[name].iloc[row]
        shown = repr(value) if isinstance(value, str) else f"{value:g}"
        more = f" ({bad.sum():,} such cells in all)" if bad.sum() > 1 else ""
        raise DataError(
            f"row {row + 1} (line {self.sheet.lines[row]} of the file), column '{name}': {shown} {rule}{more}"
        )

    def numbers(self, name: str) -> Array:
        bad = np.array([isinstance(value, str) or np.isinf(value) for value in self.table[name]])
        if bad.any():
            self.refuse(name, bad, "is not a finite number")
        return np.asarray(self.table[name], dtype=float)

    def indicator(self, name: str, level: object, meaning: str) -> tuple[Array, str]:
        """A two-valued column as 1 and 0, and the value that became 1."""
        folded = self.table[name].map(fold, na_action="ignore")
        counts, yes = folded.value_counts(), self.sheet.yes_words.get(name)
        if len(counts) > 2:
            rare = (folded.notna() & ~folded.isin(counts.index[:2])).to_numpy()
            self.refuse(name, rare, f"is a third value, beside {counts.index[0]} and {counts.index[1]}")
        present = sorted(counts.index)
        if level is None and not set(present) <= {"0", "1"}:
            raise DataError(
                f"column '{name}' is coded {'/'.join(present)}, so it is not clear which value means "
                f"{meaning}: say so with the parameter level, as in --set level={present[-1]}"
            )
        chosen = "1" if level is None else fold(level)
        if set(present) <= {"0", "1"}:
            chosen = {
                "true": "1",
                "yes": "1",
                "y": "1",
                "t": "1",
                "false": "0",
                "no": "0",
                "n": "0",
                "f": "0",
            }.get(chosen, chosen)
        elif chosen not in present:
            raise DataError(f"level: column '{name}' has no value {level!r}; it has {', '.join(present)}")
        if chosen not in (*present, "0", "1"):
            raise DataError(f"level: column '{name}' holds 0 and 1, not {level!r}")
        shown = chosen if yes is None else yes if chosen == "1" else f"anything but {yes}"
        return np.where(folded.isna(), np.nan, folded == chosen), shown

    def predictor(self, name: str) -> pd.DataFrame:
        """Numbers as they are; words as an indicator for each level but the first."""
        if not self.is_text(name):
            return pd.DataFrame({name: self.numbers(name)})
        levels, folded = self.levels(name), self.table[name].map(fold, na_action="ignore")
        if not 2 <= len(levels) <= MOST_LEVELS:
            raise DataError(
                f"predictors: column '{name}' has {len(levels)} levels of text; it needs 2 to {MOST_LEVELS}"
            )
        self.sheet.notes.append(f"Each level of '{name}' is compared with '{levels[0]}'.")
        return pd.DataFrame(
            {f"{name}: {level}": np.where(folded.isna(), np.nan, folded == level) for level in levels[1:]}
        )
