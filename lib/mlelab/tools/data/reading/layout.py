"""Find the table among a file's rows: titles, then a header, the data, and notes."""

import re
from collections import Counter
from collections.abc import Callable, Iterable

from mlelab.foundations.errors import DataError
from mlelab.tools.data.reading.missing import MISSING
from mlelab.tools.data.reading.numbers import looks_like_date, looks_numeric
from mlelab.tools.data.reading.rows import Rows
from mlelab.tools.data.wording import counted

_FEWEST_SAMPLED = 20
_MOST_SAMPLED = 200
_SAMPLE_CELLS = 10_000
_LATEST_START = 5_000
"""How many rows are searched for the first numbers."""
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "grand total"}
_SPOILT_VALUE = re.compile(r"^#|^-?inf$|\d[.,]\d|\d\d", re.IGNORECASE)
"""Such as #DIV/0! and 12.5 kg."""


def sample_size(rows: Rows) -> int:
    """How many rows to judge the layout by: fewer, if they are wide."""
    width = int(rows.blocks[-1].widths.max())
    return min(_MOST_SAMPLED, max(_FEWEST_SAMPLED, _SAMPLE_CELLS // width))


def header_and_body(rows: Rows, notes: list[str]) -> tuple[list[str] | None, Rows]:
    """The header, if there is one, and the data. What is skipped goes into `notes`."""
    if not rows:
        return None, rows
    size = sample_size(rows)
    tail = rows.sample(-size, size)
    width = _commonest(map(_filled, tail))
    position = _header_position(rows, _first_numbers(rows, tail, width), width)
    if position is None:
        return None, rows
    if position:
        notes.append(f"Skipped {counted(position, 'title line')} above the header.")
    stop = len(rows)
    while stop > position + 1:
        line, cells = rows[stop - 1]
        is_note = width > 1 and _filled(cells) == 1
        if is_note and not any(map(looks_numeric, cells)):
            notes.append(f"Skipped line {line}, a note below the table.")
            stop -= 1
        elif cells[0].lower().rstrip(":") in _SUMMARIES:
            fault = f"is a summary ({cells[0]!r}), not an observation"
            raise DataError(f"line {line} {fault}: delete it")
        else:
            break
    _, header = rows[position]
    return header, rows.cut(position + 1, stop)


def _commonest(values: Iterable[int]) -> int:
    return Counter(values).most_common(1)[0][0]


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _is_value(cell: str) -> bool:
    return looks_numeric(cell) or cell.lower() in MISSING


def _columns_of(test: Callable[[str], bool], sample: list[list[str]]) -> int:
    """In how many columns most cells pass the test."""
    passes: Counter[int] = Counter()
    for cells in sample:  # counted from the right, since some rows may have names
        passes.update(j for j, cell in enumerate(cells[::-1]) if test(cell))
    return sum(count > len(sample) / 2 for count in passes.values())


def _first_numbers(rows: Rows, sample: list[list[str]], width: int) -> int:
    """The row at which the data begin.

    A title or a header may hold a number too, so that is the first row which has a
    number for most of the numeric columns. If there is no such column, dates serve.
    """
    is_number = looks_numeric
    if not _columns_of(looks_numeric, sample) and _columns_of(looks_like_date, sample):
        is_number = looks_like_date
    numeric_columns = _columns_of(is_number, sample)
    for position in range(min(len(rows), _LATEST_START)):
        _, cells = rows[position]
        is_comment = cells[0].startswith("#")
        could_be_data = _filled(cells) >= width or all(map(_is_value, cells))
        has_numbers = sum(map(is_number, cells)) > numeric_columns / 2
        if could_be_data and has_numbers and not is_comment:
            return position
    return 1


def _header_position(rows: Rows, first: int, width: int) -> int | None:
    """Of the rows above the `first` with numbers, the one most like a header."""
    sample = rows.sample(first, sample_size(rows))
    length = _commonest(map(len, sample)) if sample else 0
    values: set[str] = set().union(*sample)

    def merit(position: int) -> tuple[bool, int, int]:
        """It fits the columns; then it has most names; then it is the lowest."""
        line, cells = rows[position]
        fits = len(cells) in (length, length - 1) or _filled(cells) == width
        under_text = position > 0 and int(rows.lines[position - 1]) + 1 == line
        bad_value = len(cells) == 1 and under_text and _SPOILT_VALUE.search(cells[0])
        names = sum(cell not in values and not _is_value(cell) for cell in cells)
        return fits and not bad_value, names, position

    return max(range(first), key=merit, default=None)
