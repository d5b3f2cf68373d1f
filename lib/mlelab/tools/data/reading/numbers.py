"""From text to numbers: decimal marks, thousands marks, and yes and no."""

import re
from collections.abc import Callable, Collection, Iterable
from unicodedata import normalize

import numpy as np

from mlelab.foundations.errors import DataError
from mlelab.tools.data.reading.missing import MISSING

_YES_AND_NO = [("yes", "no"), ("true", "false"), ("y", "n"), ("t", "f")]
_THOUSANDS = {".": ", '’", ",": ". '’"}
"""For each decimal mark, the marks that may part thousands."""
_ENOUGH_VOTES = 50
_ROUGHLY_A_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,'’ ]*([eE][-+]?\d+)?")
_YEAR_FIRST = r"\d{4}-\d\d-\d\d([ T].*)?"
_ANY_ORDER = r"\d{1,4}(?P<mark>[-/. ])(\d\d?|[A-Za-z]{3,9})(?P=mark)\d{1,4}( .*)?"
_DATE = re.compile(f"{_YEAR_FIRST}|{_ANY_ORDER}")
_AMBIGUOUS = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
"""Such as 1,234."""
_TYPESET = re.compile(r"[\s０-９．，]")
_TYPESET_MINUS = str.maketrans("−–", "--")


def _number_pattern(mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{_THOUSANDS[mark]}]\d{{3}})+"
    with_whole_part = rf"(\d+|{grouped})([{mark}]\d*)?"
    fraction_alone = rf"[{mark}]\d+"
    exponent = r"([eE][-+]?\d+)?"
    return re.compile(f"[-+]?({with_whole_part}|{fraction_alone}){exponent}", re.ASCII)


def _possible_values_pattern() -> re.Pattern[str]:
    """Finds, among cells that NULs part, each that may be a number or is missing."""
    spaces = " \t-\r\x1c-\x1f\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000"
    digits = f"[0-9０-９.,．，'’{spaces}]*+"
    number = f"[-+−–]?{digits}(?:[eE][-+−–]?[0-9０-９]+)?"
    missing = "|".join(map(re.escape, sorted(MISSING)))
    return re.compile(rf"\0({number}|(?i:{missing}))(?=\0)")


_NUMBER = {mark: _number_pattern(mark) for mark in _THOUSANDS}
_POSSIBLE_VALUES = _possible_values_pattern()


def looks_numeric(cell: str) -> bool:
    """Whether a cell is roughly a number, whatever the decimal mark may be."""
    return _ROUGHLY_A_NUMBER.fullmatch(cell) is not None


def looks_like_date(cell: str) -> bool:
    """Whether a cell is roughly a date, in any country's order."""
    return _DATE.fullmatch(cell) is not None


def possible_values(cells: Iterable[str]) -> set[str]:
    """Every cell that is a number or missing, and few others.

    One search of all the cells together is far quicker than one for each.
    """
    return set(_POSSIBLE_VALUES.findall("\0" + "\0".join(cells) + "\0"))


def _plain(cell: str) -> str:
    """A cell with any typeset minus, space or full-width digit in its ASCII form."""
    if cell.isascii():
        return cell
    narrow = _TYPESET.sub(lambda character: normalize("NFKC", character[0]), cell)
    return narrow.translate(_TYPESET_MINUS)


def _marks_that_fit(cell: str) -> list[str]:
    """The decimal marks with which this cell is a number."""
    text = _plain(cell)
    return [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(text)]


def has_mark(cells: Iterable[str], mark: str) -> bool:
    """Whether any number has this mark, for its decimals or for its thousands."""
    return any(_marks_that_fit(text) for text in map(_plain, cells) if mark in text)


def mark_shown(cells: Iterable[str]) -> str | None:
    """The decimal mark that most of these cells show. One such as 1,234 shows none."""
    votes = dict.fromkeys(_NUMBER, 0)
    for cell in cells:
        if "." not in cell and "," not in cell:
            continue
        marks = _marks_that_fit(cell)
        if len(marks) == 1:
            votes[marks[0]] += 1
            if votes[marks[0]] > _ENOUGH_VOTES:
                break
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def decimal_mark(
    name: str, cells: Iterable[str], elsewhere: set[str], delimiter: str
) -> str:
    """The mark of a column that shows none, given those shown `elsewhere`."""
    doubtful = next(filter(_AMBIGUOUS.fullmatch, cells), None)
    if doubtful is None or ("." in doubtful and "," not in elsewhere):
        return "."
    if "," in doubtful and len(elsewhere) == 1:
        return next(iter(elsewhere))
    if "," in doubtful and delimiter == ";" and not elsewhere:
        return ","  # which is why semicolons are used
    raise DataError(
        f"{doubtful!r} in column '{name}' could have a decimal mark or a thousands "
        "mark: set reading={decimal: ','} or reading={decimal: '.'} to say which is "
        "the decimal mark"
    )


def number_parser(mark: str) -> Callable[[str], float | None]:
    """A function from a cell to its number: NaN if missing, and None if it is text."""
    pattern = _NUMBER[mark]
    for_python = str.maketrans(mark, ".", _THOUSANDS[mark])

    def value(cell: str) -> float | None:
        # Most cells are simple, and this is quicker than the pattern.
        if cell.isascii() and cell.removeprefix("-").replace(mark, "", 1).isdigit():
            return float(cell.replace(",", "."))
        text = _plain(cell)
        if pattern.fullmatch(text):
            return float(text.translate(for_python))
        return np.nan if cell.lower() in MISSING else None

    return value


def yes_word(words: Collection[str]) -> str | None:
    """The word for yes, if these are nothing but yes and no."""
    if any(len(word) > len("false") for word in words):
        return None
    folded = {word.lower() for word in words}
    if folded == {"f"}:  # as likely to mean female, or failed
        return None
    for yes, no in _YES_AND_NO:
        if folded <= {yes, no}:
            return yes
    return None
