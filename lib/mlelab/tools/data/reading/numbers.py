"""From text cells to numbers: decimal marks, thousands marks, missing values and yes/no."""

import re
from collections.abc import Callable, Collection, Iterable
from unicodedata import normalize

import numpy as np

from mlelab.foundations.errors import DataError
from mlelab.tools.data.reading.missing import MISSING

_YES_NO = [("yes", "no"), ("true", "false"), ("y", "n"), ("t", "f")]
_OTHER = {".": ",", ",": "."}
_NUMBER = {
    mark: re.compile(
        rf"[-+]?((\d+|[1-9]\d{{0,2}}([{other} '’]\d{{3}})+)([{mark}]\d*)?|[{mark}]\d+)([eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, other in _OTHER.items()
}
_PLAIN = {mark: str.maketrans(mark, ".", other + " '’") for mark, other in _OTHER.items()}
_TYPESET = str.maketrans("−–", "--")
_SPACES = " \t-\r\x1c-\x1f\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000"
_UNWORDY = re.compile(
    rf"\0([-+−–]?[0-9０-９.,．，'’{_SPACES}]*+(?:[eE][-+−–]?[0-9０-９]+)?"
    rf"|(?i:{'|'.join(map(re.escape, sorted(MISSING)))}))(?=\0)"
)


def may_be_numbers(cells: Iterable[str]) -> set[str]:
    """Every cell that is a number or missing, and few others, in one search rather than one for each."""
    return set(_UNWORDY.findall("\0" + "\0".join(cells) + "\0"))


def has_mark(cells: Iterable[str], mark: str) -> bool:
    """Whether any number has this mark, in either role."""
    marked = (text for text in map(_untypeset, cells) if mark in text)
    return any(pattern.fullmatch(text) for text in marked for pattern in _NUMBER.values())


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal mark that most of a column's telling cells use. A cell such as 1,234 tells nothing."""
    votes = dict.fromkeys(_OTHER, 0)
    for cell in cells:
        if "." in cell or "," in cell:
            fits = [mark for mark in _OTHER if _NUMBER[mark].fullmatch(_untypeset(cell))]
            if len(fits) == 1:
                votes[fits[0]] += 1
                if votes[fits[0]] > 50:
                    break
    return {max(votes, key=votes.__getitem__)} if any(votes.values()) else set()


def decimal_mark(name: str, cells: Iterable[str], elsewhere: set[str], delimiter: str) -> str:
    """For a column that shows none: go by the rest of the file, then by the custom of semicolons."""
    doubtful = next((cell for cell in cells if re.fullmatch(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}", cell)), None)
    if doubtful is None or ("." in doubtful and "," not in elsewhere):
        return "."
    if "," in doubtful and len(elsewhere) == 1:
        return next(iter(elsewhere))
    if "," in doubtful and delimiter == ";" and not elsewhere:
        return ","
    raise DataError(
        f"{doubtful!r} in column '{name}' could have a decimal mark or a thousands mark: "
        "set reading={decimal: ','} or reading={decimal: '.'} to say which is the decimal mark"
    )


def _untypeset(cell: str) -> str:
    return (
        cell
        if cell.isascii()
        else re.sub(r"[\s０-９．，]", lambda odd: normalize("NFKC", odd[0]), cell).translate(_TYPESET)
    )


def number_parser(mark: str) -> Callable[[str], float | None]:
    """From a cell to its number, NaN if it is missing, or None if it is text."""
    pattern, plain = _NUMBER[mark], _PLAIN[mark]

    def value(cell: str) -> float | None:
        if cell.isascii() and cell.removeprefix("-").replace(mark, "", 1).isdigit():
            return float(cell.replace(",", "."))
        if pattern.fullmatch(text := _untypeset(cell)):
            return float(text.translate(plain))
        return np.nan if cell.lower() in MISSING else None

    return value


def yes_word(words: Collection[str]) -> str | None:
    """The word for yes, if these are nothing but yes and no."""
    if any(len(word) > len("false") for word in words):
        return None
    folded = {word.lower() for word in words}
    return next((yes for yes, no in _YES_NO if folded <= {yes, no} and folded != {"f"}), None)
