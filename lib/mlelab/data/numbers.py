"""From text cells to numbers: decimal marks, thousands marks, missing values and yes/no."""

import re
from collections.abc import Sequence
from unicodedata import normalize

import numpy as np

from ..foundations.errors import DataError
from .missing import MISSING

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


def marks_shown(cells: Sequence[str]) -> set[str]:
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


def decimal_mark(name: str, cells: Sequence[str], elsewhere: set[str], delimiter: str) -> str:
    """Go by the column, then by the rest of the file, then by the custom that semicolons go with commas."""
    if shown := marks_shown(cells):
        return shown.pop()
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


def parse(cells: Sequence[str], mark: str) -> list[float | str]:
    """Each cell as a number, NaN if it is missing, or else the text that it was."""
    pattern, plain = _NUMBER[mark], _PLAIN[mark]

    def value(cell: str) -> float | str:
        if pattern.fullmatch(text := _untypeset(cell)):
            return float(text.translate(plain))
        return np.nan if cell.lower() in MISSING else cell

    return [value(cell) for cell in cells]


def yes_word(values: Sequence[float | str]) -> str | None:
    """The word for yes, if a column holds nothing but yes and no."""
    words = {str(value).lower() for value in values} - {"nan"}
    return next((yes for yes, no in _YES_NO if words and words <= {yes, no} and words != {"f"}), None)
