"""Find the table among a file's rows: titles above it, then a header, the data, and notes below."""

import re
from collections import Counter

from ..foundations.errors import DataError
from .cells import Row, looks_numeric
from .missing import MISSING

_SAMPLE = 200
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "grand total"}
_SPOILT_VALUE = re.compile(r"^#|^-?inf$|\d[.,]\d|\d\d", re.IGNORECASE)


def header_and_body(rows: list[Row], notes: list[str]) -> tuple[list[str] | None, list[Row]]:
    if not rows:
        return None, []
    width = Counter(_filled(cells) for _, cells in rows[-_SAMPLE:]).most_common(1)[0][0]
    position = _header_position(rows, _first_numbers(rows, width), width)
    if position is None:
        return None, rows
    if position:
        notes.append(f"{position} title line(s) above the header were skipped.")
    body = rows[position + 1 :]
    while width > 1 and body and _filled(body[-1][1]) == 1 and not any(map(looks_numeric, body[-1][1])):
        notes.append(f"Line {body.pop()[0]}, a note below the table, was skipped.")
    if body and body[-1][1][0].lower().rstrip(":") in _SUMMARIES:
        line, cells = body[-1]
        raise DataError(f"line {line} is a summary ({cells[0]!r}), not an observation: delete it")
    return rows[position][1], body


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _first_numbers(rows: list[Row], width: int) -> int:
    """A title or header may hold a number, so data begin where most of the numeric columns have one."""
    sample = rows[-_SAMPLE:]
    counts = Counter(j for _, cells in sample for j, cell in enumerate(cells[::-1]) if looks_numeric(cell))
    numeric_columns = sum(count > len(sample) / 2 for count in counts.values())
    for k, (_, cells) in enumerate(rows):
        wordless = all(looks_numeric(cell) or cell.lower() in MISSING for cell in cells)
        whole = (wordless or _filled(cells) >= width) and not cells[0].startswith("#")
        if whole and 2 * sum(map(looks_numeric, cells)) > numeric_columns:
            return k
    return 1


def _header_position(rows: list[Row], first: int, width: int) -> int | None:
    """Of the rows above the numbers, the lowest of those that fit the columns and have most names."""
    sample = [cells for _, cells in rows[first : first + _SAMPLE]]
    span = Counter(map(len, sample)).most_common(1)[0][0] if sample else 0
    values = {cell for cells in sample for cell in cells}

    def rank(k: int) -> tuple[bool, int, int]:
        line, cells = rows[k]
        fits = len(cells) in (span, span - 1) or _filled(cells) == width
        under_text = k > 0 and rows[k - 1][0] + 1 == line
        spoilt = len(cells) == 1 and under_text and _SPOILT_VALUE.search(cells[0])  # a bad first value
        names = sum(not (cell in values or cell.lower() in MISSING or looks_numeric(cell)) for cell in cells)
        return fits and not spoilt, names, k

    return max(range(first), key=rank, default=None)
