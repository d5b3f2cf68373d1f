"""Find the table among a file's rows: titles above it, then a header, the data, and notes below."""

import re
from collections import Counter

from mlelab.foundations.errors import DataError
from mlelab.tools.data.reading.cells import looks_numeric
from mlelab.tools.data.reading.missing import MISSING
from mlelab.tools.data.reading.rows import Rows

_SAMPLE_ROWS, _SAMPLE_CELLS = 200, 10_000
_LATEST_START = 5_000
"""How many rows are searched for the first numbers."""
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "grand total"}
_SPOILT_VALUE = re.compile(r"^#|^-?inf$|\d[.,]\d|\d\d", re.IGNORECASE)


def sample_size(rows: Rows) -> int:
    return min(_SAMPLE_ROWS, max(20, _SAMPLE_CELLS // int(rows.blocks[-1].widths.max())))


def header_and_body(rows: Rows, notes: list[str]) -> tuple[list[str] | None, Rows]:
    if not rows:
        return None, rows
    size = sample_size(rows)
    tail = rows.sample(-size, size)
    width = Counter(map(_filled, tail)).most_common(1)[0][0]
    position = _header_position(rows, _first_numbers(rows, tail, width), width)
    if position is None:
        return None, rows
    if position:
        notes.append(f"{position} title line(s) above the header were skipped.")
    stop = len(rows)
    while stop > position + 1:
        line, cells = rows[stop - 1]
        if width > 1 and _filled(cells) == 1 and not any(map(looks_numeric, cells)):
            notes.append(f"Line {line}, a note below the table, was skipped.")
            stop -= 1
        elif cells[0].lower().rstrip(":") in _SUMMARIES:
            raise DataError(f"line {line} is a summary ({cells[0]!r}), not an observation: delete it")
        else:
            break
    return rows[position][1], rows.cut(position + 1, stop)


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _first_numbers(rows: Rows, sample: list[list[str]], width: int) -> int:
    """A title or header may hold a number, so data begin where most of the numeric columns have one."""
    counts = Counter(j for cells in sample for j, cell in enumerate(cells[::-1]) if looks_numeric(cell))
    numeric_columns = sum(count > len(sample) / 2 for count in counts.values())
    for k in range(min(len(rows), _LATEST_START)):
        cells = rows[k][1]
        wordless = all(looks_numeric(cell) or cell.lower() in MISSING for cell in cells)
        whole = (wordless or _filled(cells) >= width) and not cells[0].startswith("#")
        if whole and 2 * sum(map(looks_numeric, cells)) > numeric_columns:
            return k
    return 1


def _header_position(rows: Rows, first: int, width: int) -> int | None:
    """Of the rows above the numbers, the lowest of those that fit the columns and have most names."""
    sample = rows.sample(first, sample_size(rows))
    span = Counter(map(len, sample)).most_common(1)[0][0] if sample else 0
    values = {cell for cells in sample for cell in cells}

    def rank(k: int) -> tuple[bool, int, int]:
        line, cells = rows[k]
        fits = len(cells) in (span, span - 1) or _filled(cells) == width
        under_text = k > 0 and int(rows.lines[k - 1]) + 1 == line
        spoilt = len(cells) == 1 and under_text and _SPOILT_VALUE.search(cells[0])  # a bad first value
        names = sum(not (cell in values or cell.lower() in MISSING or looks_numeric(cell)) for cell in cells)
        return fits and not spoilt, names, k

    return max(range(first), key=rank, default=None)
