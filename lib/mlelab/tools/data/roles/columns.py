"""Find a user's columns by name, and check their cells against the part that each must play."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NoReturn

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array, Index, Mask
from mlelab.foundations.errors import DataError
from mlelab.tools.data.reading.reader import Sheet
from mlelab.tools.data.roles.questions import Answer, ask, flags, rows

MOST_LEVELS = 12
_SAMPLE = 2_000
_GENOTYPE = re.compile(r"(?:([a-z])/?\1)+", re.IGNORECASE)
_TRUTH = dict.fromkeys(["true", "yes", "y", "t"], "1") | dict.fromkeys(["false", "no", "n", "f"], "0")


def fold(name: object) -> str:
    """A name or a level, without regard to case or spacing."""
    return _spelt(name).casefold()


def _spelt(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else " ".join(str(value).split())


def _key(value: object) -> str:
    """`Male` and `male` are one level, but `Aa` and `aa` are two."""
    return _spelt(value) if _GENOTYPE.fullmatch(str(value)) else fold(value)


def _rank(key: str) -> tuple[bool, str, str]:
    """Alphabetical, except that a minus comes before a plus."""
    return bool(key.strip("-−–—")), key.casefold(), key


@dataclass(frozen=True)
class Levels:
    """A column with few values."""

    keys: list[str]
    shown: list[str]
    """Each value as the user first wrote it."""
    codes: Index
    """Each row's place in `keys`, or -1 if it is missing."""
    merged: list[str]
    """Other spellings that were taken for one of `shown`."""

    @property
    def sizes(self) -> Index:
        return np.bincount(self.codes + 1, minlength=len(self.keys) + 1)[1:]

    @property
    def zero_one(self) -> bool:
        return set(self.keys) <= {"0", "1"}


class Columns:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.table = sheet, sheet.table
        self.free: list[str] = list(sheet.table.columns)
        """The columns that have no part yet."""
        self._levels: dict[str, Levels | None] = {}

    def matching(self, wanted: str) -> list[str]:
        names = list(self.table.columns)
        return [name for name in names if name == wanted] or [
            name for name in names if fold(name).strip("'") == fold(wanted).strip("'")
        ]

    def claim(self, wanted: str, parameter: str) -> str:
        names, matches = list(self.table.columns), self.matching(wanted)
        if len(matches) != 1:
            folded = {fold(name): name for name in names}
            near = get_close_matches(fold(wanted), folded, 1)
            hint = f"did you mean '{folded[near[0]]}'? " if near else ""
            raise DataError(f"{parameter}: there is no column '{wanted}'; {hint}the columns are {names}")
        if matches[0] not in self.free:
            raise DataError(f"{parameter}: column '{matches[0]}' is already in use")
        self.free.remove(matches[0])
        return str(matches[0])

    def customary(self, names: Iterable[str]) -> list[str]:
        """The free columns that go by these names, in the order of the names."""
        return [name for wanted in names for name in self.free if fold(name) == wanted]

    def sample(self, name: str) -> list[float | str]:
        """Cells from all through the column, none of them missing."""
        cells = self.table[name].iloc[:: 1 + len(self.table) // _SAMPLE].dropna()
        return list(cells if len(cells) else self.table[name].dropna().iloc[:_SAMPLE])

    def levels(self, name: str) -> Levels | None:
        """The column's values, unless there are more than `MOST_LEVELS`."""
        if name not in self._levels:
            few = len(set(map(_key, set(self.sample(name))))) <= MOST_LEVELS
            self._levels[name] = self._factorise(name) if few else None
        return self._levels[name]

    def _factorise(self, name: str) -> Levels | None:
        codes, values = pd.factorize(self.table[name])
        spelling = {_key(value): _spelt(value) for value in values[::-1]}
        if len(spelling) > MOST_LEVELS:
            return None
        keys = sorted(spelling, key=_rank)
        places = np.array([*(keys.index(_key(value)) for value in values), -1])
        merged = sorted(set(map(_spelt, values)) - set(spelling.values()))
        return Levels(keys, [spelling[key] for key in keys], places[codes], merged)

    def values(self, name: str) -> set[str]:
        """The column's values, folded; none if there are many."""
        levels = self.levels(name)
        return set(levels.keys) if levels else set()

    def is_text(self, name: str) -> bool:
        """Words throughout, rather than numbers with a slip among them."""
        if self.is_numeric(name):
            return False
        cells = self.sample(name)
        return 2 * sum(isinstance(cell, str) for cell in cells) > len(cells)

    def is_numeric(self, name: str) -> bool:
        return bool(self.table[name].dtype.kind in "fiu")

    def is_whole(self, name: str) -> bool:
        """Whether the column could count something."""
        if not self.is_numeric(name):
            return False
        values = self.table[name].to_numpy(dtype=float)
        return bool((values > 0).any() and not _uncountable(values).any())

    def place(self, name: str, bad: Mask) -> str:
        row = int(bad.argmax())
        return f"row {row + 1} (line {self.sheet.lines[row]} of the file), column '{name}'"

    def refuse(self, name: str, bad: Mask, rule: str, remedy: str = "") -> NoReturn:
        value = self.table[name].iloc[int(bad.argmax())]
        shown = repr(value) if isinstance(value, str) else "the cell" if np.isnan(value) else f"{value:.15g}"
        more = f" ({bad.sum():,} such cells in all)" if bad.sum() > 1 else ""
        raise DataError(f"{self.place(name, bad)}: {shown} {rule}{more}{remedy and '. '}{remedy}")

    def numbers(self, name: str, remedy: str = "") -> Array:
        cells = self.table[name]
        if not self.is_numeric(name):
            codes, values = pd.factorize(cells)
            if (text := np.array([*(isinstance(value, str) for value in values), False])[codes]).any():
                self.refuse(name, text, "is not a finite number", remedy)
        numbers = np.asarray(cells, dtype=float)
        if np.isinf(numbers).any():
            self.refuse(name, np.isinf(numbers), "is not a finite number", remedy)
        return numbers

    def counts(self, name: str) -> Array:
        values = self.numbers(name)
        if (bad := _uncountable(values)).any():
            self.refuse(name, bad, "is not a count", "A count is a whole number, from 0 to 10^15")
        return np.abs(np.round(values))

    def level_answers(self, name: str, meaning: str, **also: str) -> list[Answer]:
        """An answer for each value of a column, with the number of rows that have it."""
        levels, answers = self.levels(name), []
        for value, size in zip(levels.shown, levels.sizes) if levels else ():
            level = float(value) if self.is_numeric(name) else value
            when = f"if {self._worded(name, value)} ({rows(size)}) means {meaning}"
            answers.append((flags(**also, level=level), when))
        return answers

    def _worded(self, name: str, value: str) -> str:
        yes = self.sheet.yes_words.get(name)
        return value if yes is None else yes if value == "1" else f"anything but {yes}"

    def indicator(
        self, name: str, level: object, meaning: str, otherwise: Iterable[Answer] = ()
    ) -> tuple[Array, str, str]:
        """A column as 1 and 0, the value that became 1, and the others if there were several."""
        levels = self.levels(name)
        if levels is None:
            ask(f"column '{name}' has too many different values for one to mean {meaning}.", otherwise)
        if level is None and not levels.zero_one:
            question = f"column '{name}' is coded {'/'.join(levels.shown)}. Which level means {meaning}?"
            if len(levels.keys) > 2:
                rarest = int(levels.sizes.argmin())
                place = self.place(name, levels.codes == rarest)
                question += f" (If {levels.shown[rarest]} is a slip, mend {place}.)"
            ask(question, [*self.level_answers(name, meaning), *otherwise])
        chosen = "1" if level is None else _key(level)
        if levels.zero_one:
            chosen = _TRUTH.get(chosen, chosen)
        elif isinstance(level, bool):  # YAML reads yes and no so
            chosen = next((key for key in levels.keys if _TRUTH.get(key) == _TRUTH[chosen]), chosen)
        if chosen not in (("0", "1") if levels.zero_one else levels.keys):
            ask(f"level: column '{name}' has no value {level!r}.", self.level_answers(name, meaning))
        marks = np.array([*(key == chosen for key in levels.keys), np.nan])
        rest = [
            f"{value} ({rows(size)})"
            for value, size, mark in zip(levels.shown, levels.sizes, marks)
            if not mark
        ]
        shown = dict(zip(levels.keys, levels.shown)).get(chosen, chosen)
        return marks[levels.codes], self._worded(name, shown), ", ".join(rest) if len(rest) > 1 else ""


def _uncountable(values: Array) -> Mask:
    with np.errstate(invalid="ignore"):
        rounding = 1e-9 + 1e-14 * np.abs(values)
        return np.asarray((np.abs(values - np.round(values)) > rounding) | (values < -1e-9) | (values > 1e15))
