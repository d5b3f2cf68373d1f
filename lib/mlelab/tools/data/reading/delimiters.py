"""Decide what parts the cells of a text file."""

import io
import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from mlelab.foundations.errors import DataError
from mlelab.tools.data.reading.numbers import looks_like_date, looks_numeric
from mlelab.tools.data.reading.rows import split

_DELIMITERS = "\t;|, "
"""In order of preference. The later ones are the more likely to be part of a cell."""
_SAMPLE_ROWS = 200
_NUMBER_WITH_COMMA = re.compile(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?")


class _Merit(NamedTuple):
    """How like a table one delimiter makes the text. Earlier fields count for more."""

    has_numbers: bool
    """In a table with none, dates count."""
    fits_header: bool
    """Whether some line above the numbers could name the columns."""
    parts_most_rows: bool
    """A mark that merely ends one cell, as in `seal worn;`, parts few of them."""
    is_plain: bool
    """Whether the line just above the numbers names every column."""


def find_delimiter(text: str, decimal: str | None) -> str:
    """The delimiter that makes the best table of this sample; "" for one column."""
    merits = {}
    for delimiter in _DELIMITERS:
        sample = islice(split(io.StringIO(text), delimiter), _SAMPLE_ROWS)
        merit = _merit([cells for _, cells in sample], delimiter, decimal)
        if merit is not None:
            merits[delimiter] = merit
    return max(merits, key=merits.__getitem__, default="")


def _merit(rows: list[list[str]], delimiter: str, decimal: str | None) -> _Merit | None:
    """None if this cannot be the delimiter."""
    if not rows:
        return None
    with_numbers = [cells for cells in rows if any(map(looks_numeric, cells))]
    if not with_numbers:
        with_numbers = [cells for cells in rows if any(map(looks_like_date, cells))]
    body = with_numbers or rows
    width = Counter(map(len, body)).most_common(1)[0][0]
    first = rows.index(body[0])
    header_widths = [len(cells) for cells in rows[: max(first, 1)]]
    if width < 2:
        return None
    if delimiter == "," and _is_one_column(body, header_widths, first == 0, decimal):
        return None
    if delimiter == " " and any(map(_has_another_delimiter, body[-1])):
        return None

    parted = sum(len(cells) > 1 for cells in rows[first:])
    parts_most_rows = parted > len(rows[first:]) / 2
    # R writes no name over its row names. With the other delimiters, a header that is
    # one short is more likely a sign of the wrong choice.
    row_names = width - 1 in header_widths and delimiter in "\t;"
    fits_header = width in header_widths or row_names
    named_in_full = first > 0 and header_widths[-1] == width
    is_plain = named_in_full or delimiter == "\t"  # which is seldom part of a cell
    return _Merit(bool(with_numbers), fits_header, parts_most_rows, is_plain)


def _has_another_delimiter(cell: str) -> bool:
    """Whether this is what white space leaves of `1, 2, 3` or of `"a",1,2`."""
    marks = (",", ";")
    return cell.endswith(marks) or (cell.startswith(marks) and not looks_numeric(cell))


def _is_one_column(
    body: list[list[str]], header_widths: list[int], headless: bool, decimal: str | None
) -> bool:
    """Whether lines such as 12,5 are single numbers rather than two cells."""
    lines = [",".join(cells) for cells in body]
    if not all(map(_NUMBER_WITH_COMMA.fullmatch, lines)):
        return False
    two_names = 2 in header_widths
    if decimal is not None:
        return decimal == "," and (headless or not two_names)
    if headless:
        raise DataError(
            f"{lines[0]!r} could be one number or two: add a header line, or set "
            "reading={decimal: ','} for one and reading={decimal: '.'} for two"
        )
    row_numbers = [str(number) for number in range(1, len(body) + 1)]
    return not two_names and [cells[0] for cells in body] != row_numbers
