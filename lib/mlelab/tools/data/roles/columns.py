"""Find a user's columns by name, and check their cells against the part they play."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import NamedTuple, NoReturn
from unicodedata import normalize

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array, Index, Mask
from mlelab.foundations.errors import DataError
from mlelab.tools.data.forms import Kind
from mlelab.tools.data.reading.reader import Sheet
from mlelab.tools.data.roles.names import RESPONSES
from mlelab.tools.data.wording import Answer, ask, counted, flags, listed

MOST_LEVELS = 12
SAMPLE_ROWS = 2_000
"""Enough cells to judge what kind of column they come from."""
_GENOTYPE = re.compile(r"(?:([a-z])/?\1)+", re.IGNORECASE)
_YES = dict.fromkeys(["true", "yes", "y", "t"], "1")
_NO = dict.fromkeys(["false", "no", "n", "f"], "0")
_TRUTH = _YES | _NO
_NO_LIMIT = {"inf", "+inf", "infinity", "∞", "none", "never"}
_LARGEST_COUNT = 1e15  # a float holds every whole number up to about 9e15


@dataclass
class Roles:
    """The column that plays each part."""

    response: str = ""
    start: str | None = None
    """The column to subtract from the response, if that holds end dates or times."""
    event: str | None = None
    trials: str | int | None = None
    counts: str | None = None
    upper: str | None = None
    entry: str | None = None
    unit: str | None = None
    """The column that says whose each row is, if units were repaired."""
    floor: float | None = None
    predictors: list[str] = field(default_factory=list)
    unused: dict[str, str] = field(default_factory=dict)
    """Each column that has no role, with the reason if there is one."""
    doubts: list[str] = field(default_factory=list)

    @property
    def nothing_censored(self) -> bool:
        return self.event is None and self.upper is None and self.floor is None


def fold(name: object) -> str:
    """A name or a level, without regard to case or spacing."""
    return _spelt(name).casefold()


def _spelt(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    # An accent may be stored apart from its letter, as macOS stores it.
    return normalize("NFC", " ".join(str(value).split()))


def _level_key(value: object) -> str:
    """`Male` and `male` are one level, but the genotypes `Aa` and `aa` are two."""
    return _spelt(value) if _GENOTYPE.fullmatch(str(value)) else fold(value)


def _level_order(key: str) -> tuple[bool, str, str]:
    """Alphabetical, except that a minus comes before a plus."""
    return bool(key.strip("-−–—")), key.casefold(), key


@dataclass(frozen=True)
class Levels:
    """A column with few values."""

    keys: list[str]
    """The values in order, in a form that does not depend on their spelling."""
    shown: list[str]
    """Each value as the user first wrote it."""
    codes: Index
    """Each row's place in `keys`, or -1 if it is missing."""
    merged: list[str]
    """Other spellings that were taken for one of `shown`."""

    @property
    def sizes(self) -> Index:
        """The number of rows at each level."""
        return np.bincount(self.codes + 1, minlength=len(self.keys) + 1)[1:]

    @property
    def zero_one(self) -> bool:
        return set(self.keys) <= {"0", "1"}


class Indicator(NamedTuple):
    """A column as 1 and 0."""

    values: Array
    one: str
    """The value that became 1."""
    zeros: str
    """The values that became 0, if there are several."""


class Columns:
    """A table's columns, each of which can be claimed for one role."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.table = sheet.table
        self.free: list[str] = list(sheet.table.columns)
        """The columns that have not been claimed."""
        self._levels: dict[str, Levels | None] = {}

    def matching(self, wanted: str) -> list[str]:
        """The column of exactly this name, or else those that differ only in form."""
        if wanted in self.table.columns:
            return [wanted]
        loose = fold(wanted).strip("'")
        return [name for name in self.table.columns if fold(name).strip("'") == loose]

    def claim(self, wanted: str, setting: str) -> str:
        """Take a column for this setting, and return its name as the table has it."""
        matches = self.matching(wanted)
        if len(matches) != 1:
            folded = {fold(name): name for name in self.table.columns}
            near = get_close_matches(fold(wanted), folded, 1)
            hint = f"did you mean '{folded[near[0]]}'? " if near else ""
            raise DataError(
                f"{setting}: there is no column '{wanted}'; {hint}the columns are "
                f"{listed(self.table.columns, 40)}"
            )
        if matches[0] not in self.free:
            raise DataError(f"{setting}: column '{matches[0]}' is already in use")
        self.free.remove(matches[0])
        return str(matches[0])

    def customary(self, names: Iterable[str]) -> list[str]:
        """The free columns that go by these names, in the order of the names."""
        found = []
        for wanted in names:
            found += [name for name in self.free if fold(name) == wanted]
        return found

    def known_response(self, roles: Roles, kind: Kind) -> str | None:
        """The response, if a setting or a customary name settles it."""
        return roles.response or next(iter(self.customary(RESPONSES[kind])), None)

    def sample(self, name: str) -> list[float | str]:
        """Cells from all through the column, none of them missing."""
        stride = 1 + len(self.table) // SAMPLE_ROWS
        cells = self.table[name].iloc[::stride].dropna()
        if cells.empty:
            cells = self.table[name].dropna().iloc[:SAMPLE_ROWS]
        return list(cells)

    def levels(self, name: str) -> Levels | None:
        """The column's values, unless there are more than `MOST_LEVELS`."""
        if name not in self._levels:
            few = _has_few_levels(set(self.sample(name)))
            self._levels[name] = self._factorise(name) if few else None
        return self._levels[name]

    def _factorise(self, name: str) -> Levels | None:
        codes, values = pd.factorize(self.table[name])
        # In reverse, so that the first spelling of each level is the one that stays.
        spelling = {_level_key(value): _spelt(value) for value in values[::-1]}
        if len(spelling) > MOST_LEVELS:
            return None
        keys = sorted(spelling, key=_level_order)
        shown = [spelling[key] for key in keys]
        places = [keys.index(_level_key(value)) for value in values]
        places.append(-1)  # for pandas's code for a missing cell, which is also -1
        merged = sorted(set(map(_spelt, values)) - set(shown))
        return Levels(keys, shown, np.array(places)[codes], merged)

    def values(self, name: str) -> set[str]:
        """The keys of the column's levels. The set is empty if there are many."""
        levels = self.levels(name)
        return set(levels.keys) if levels else set()

    def is_numeric(self, name: str) -> bool:
        return bool(self.table[name].dtype.kind in "fiu")

    def is_text(self, name: str) -> bool:
        """Whether it holds words, rather than numbers with a slip among them."""
        if self.is_numeric(name):
            return False
        cells = self.sample(name)
        return sum(isinstance(cell, str) for cell in cells) > len(cells) / 2

    def is_whole(self, name: str) -> bool:
        """Whether the column could count something."""
        if not self.is_numeric(name):
            return False
        values = self.table[name].to_numpy(dtype=float)
        return bool((values > 0).any() and not _uncountable(values).any())

    def is_flag(self, name: str) -> bool:
        return self.values(name) in ({"0"}, {"1"}, {"0", "1"}, {"1", "2"})

    def place(self, name: str, bad: Mask) -> str:
        """Words for where the first bad cell is."""
        row = int(bad.argmax())
        line = self.sheet.lines[row]
        return f"row {row + 1} (line {line} of the file), column '{name}'"

    def refuse(self, name: str, bad: Mask, fault: str, remedy: str = "") -> NoReturn:
        """Stop at the first bad cell, and say what is wrong with it."""
        value = self.table[name].iloc[int(bad.argmax())]
        if isinstance(value, str):
            shown = repr(value)
        else:
            shown = "the cell" if np.isnan(value) else f"{value:.15g}"
        message = f"{self.place(name, bad)}: {shown} {fault}"
        if bad.sum() > 1:
            message += f" ({bad.sum():,} such cells in all)"
        raise DataError(f"{message}. {remedy}" if remedy else message)

    def _words(self, name: str, allowed: Iterable[str] = ()) -> Mask:
        """Which cells hold text, other than the `allowed` words."""
        if self.is_numeric(name):
            return np.zeros(len(self.table), dtype=bool)
        codes, values = pd.factorize(self.table[name])
        is_word = [isinstance(x, str) and fold(x) not in allowed for x in values]
        is_word.append(False)  # for a missing cell, which has the code -1
        return np.asarray(np.array(is_word)[codes])

    def numbers(self, name: str, remedy: str = "") -> Array:
        """The column as finite numbers, with NaN for a missing cell."""
        bad = self._words(name)
        if not bad.any():
            numbers = np.asarray(self.table[name], dtype=float)
            bad = np.isinf(numbers)
        if bad.any():
            self.refuse(name, bad, "is not a finite number", remedy)
        return numbers

    def holds_limits(self, name: str) -> bool:
        """Whether every cell is a number, is missing, or is a word such as "Inf"."""
        return not self._words(name, _NO_LIMIT).any()

    def upper_limits(self, name: str) -> Array:
        """The column as numbers, with infinity for a missing cell or for "Inf"."""
        bad = self._words(name, _NO_LIMIT)
        if bad.any():
            remedy = "If the unit was still working, leave the cell empty"
            self.refuse(name, bad, "is not a number", remedy)
        limits = np.asarray(self.table[name].mask(self._words(name)), dtype=float)
        return np.where(np.isnan(limits), np.inf, limits)

    def counts(self, name: str) -> Array:
        values = self.numbers(name)
        bad = _uncountable(values)
        if bad.any():
            remedy = "A count is a whole number, from 0 to 10^15"
            self.refuse(name, bad, "is not a count", remedy)
        return np.abs(np.round(values))  # a tiny negative would round to −0

    def level_answers(self, name: str, meaning: str, **also: str) -> list[Answer]:
        """An answer for each value of a column: that it is the one with `meaning`."""
        levels = self.levels(name)
        if levels is None:
            return []
        answers = []
        for value, size in zip(levels.shown, levels.sizes):
            level = float(value) if self.is_numeric(name) else value
            rows = counted(size, "row")
            when = f"if {self._as_written(name, value)} ({rows}) means {meaning}"
            answers.append((flags(**also, level=level), when))
        return answers

    def _as_written(self, name: str, value: str) -> str:
        """A level in the user's words, where the reader made 1 and 0 of yes and no."""
        yes = self.sheet.yes_words.get(name)
        if yes is None:
            return value
        return yes if value == "1" else f"anything but {yes}"

    def indicator(
        self, name: str, level: object, meaning: str, otherwise: Iterable[Answer] = ()
    ) -> Indicator:
        """The column as 1 where it has this `level`, which has `meaning`, and else 0.

        Only a column of 0 and 1 needs no level. `otherwise` holds further answers, in
        case a question must be asked.
        """
        levels = self.levels(name)
        if levels is None:
            fault = f"has too many different values for one to mean {meaning}"
            ask(f"column '{name}' {fault}.", otherwise)
        if level is None and not levels.zero_one:
            question = self._which_level(name, levels, meaning)
            ask(question, [*self.level_answers(name, meaning), *otherwise])
        chosen = _chosen_key(levels, level)
        if chosen is None:
            question = f"level: column '{name}' has no value {level!r}."
            ask(question, self.level_answers(name, meaning))
        one = chosen
        zeros = []
        for key, value, size in zip(levels.keys, levels.shown, levels.sizes):
            if key == chosen:
                one = value
            else:
                zeros.append(f"{value} ({counted(size, 'row')})")
        marks = np.array([*(key == chosen for key in levels.keys), np.nan])
        several = ", ".join(zeros) if len(zeros) > 1 else ""
        return Indicator(marks[levels.codes], self._as_written(name, one), several)

    def _which_level(self, name: str, levels: Levels, meaning: str) -> str:
        coding = "/".join(levels.shown)
        question = f"column '{name}' is coded {coding}. Which level means {meaning}?"
        if len(levels.keys) > 2:
            rarest = int(levels.sizes.argmin())
            place = self.place(name, levels.codes == rarest)
            question += f" (If {levels.shown[rarest]} is a slip, mend {place}.)"
        return question


def _has_few_levels(cells: Iterable[float | str]) -> bool:
    keys = set()
    for cell in cells:
        keys.add(_level_key(cell))
        if len(keys) > MOST_LEVELS:
            return False
    return True


def _chosen_key(levels: Levels, level: object) -> str | None:
    """The key that the setting `level` stands for, if the column can have it."""
    key = "1" if level is None else _level_key(level)
    if levels.zero_one:
        key = _TRUTH.get(key, key)
        return key if key in ("0", "1") else None
    if isinstance(level, bool):  # as YAML reads true and false
        alike = [other for other in levels.keys if _TRUTH.get(other) == _TRUTH[key]]
        return alike[0] if alike else None
    return key if key in levels.keys else None


def _uncountable(values: Array) -> Mask:
    """Which values are no counts. A spreadsheet's 2.9999999999999996 is taken for 3."""
    rounding = 1e-9 + 1e-14 * np.abs(values)
    with np.errstate(invalid="ignore"):
        fractional = np.abs(values - np.round(values)) > rounding
    return np.asarray(fractional | (values < -1e-9) | (values > _LARGEST_COUNT))
