"""Rows with more or fewer cells than the header: R's row names, or else a mistake."""

import re

import numpy as np

from mlelab.foundations.errors import DataError
from mlelab.tools.data.reading.layout import sample_size
from mlelab.tools.data.reading.parsing import Column
from mlelab.tools.data.reading.rows import Integers, Rows

_QUOTED = re.compile(rb'"[^"]*"')
_COMMA_WITHOUT_SPACE = re.compile(rb",\S")
_THOUSANDS = re.compile(r",\D?\d{1,3},\d{3}(\.\d+)?(,|$)")
_QUOTE_IT = "If a comma is part of a cell, put that cell in double quotes"


def refuse_uneven_row(body: Rows, widths: Integers) -> None:
    """Between spaces no cell can be empty, so a short row's cells cannot be placed."""
    rows_of_width = np.bincount(widths)
    is_common = rows_of_width[widths] == rows_of_width.max()
    usual = widths[is_common.argmax()]
    line, cells = body[int((widths != usual).argmax())]
    raise DataError(
        f"line {line} has {len(cells)} cells, unlike the others: write NA for a "
        "missing value"
    )


def refuse_long_rows(
    body: Rows, suspects: Integers, width: int, delimiter: str
) -> None:
    """Refuse the first of these rows that has a value beyond the header's `width`."""
    for row in suspects:
        line, cells = body[int(row)]
        if any(cells[width:]):
            fault = _too_long(line, cells, width)
            raise DataError(f"{fault}. {_QUOTE_IT}" if delimiter == "," else fault)


def refuse_doubtful_row_names(body: Rows, first: Column) -> None:
    """In a file of commas, an extra cell may come from Jan 15, 2022 or from 1,200.

    To take the first column for row names would then give values the wrong names.
    """
    block = body.blocks[0]
    written = block.text[: block.ends[0]]
    if written.startswith(b'"'):  # as R writes them
        return
    may_be_values = not first.texts and not _counts_rows(first)
    if may_be_values or _has_a_phrase(written) or _has_thousands(body):
        line, cells = body[0]
        raise DataError(
            f"{_too_long(line, cells, len(cells) - 1)}. {_QUOTE_IT}. If the first "
            "column only names the rows, begin the header with a comma"
        )


def _has_a_phrase(line: bytes) -> bool:
    """Whether only some commas have a space after them, as in `5,Jan 15, 2022`."""
    unquoted = _QUOTED.sub(b"x", line)
    return b", " in unquoted and _COMMA_WITHOUT_SPACE.search(unquoted) is not None


def _has_thousands(body: Rows) -> bool:
    """Whether each of the first rows has two cells that could be one, as 1,200 is."""
    lines = [",".join(cells) for cells in body.sample(0, sample_size(body))]
    return all(map(_THOUSANDS.search, lines))


def _counts_rows(column: Column) -> bool:
    """Whether the column goes up by ones, from 0 or 1."""
    numbers = column.numbers
    return bool(numbers[0] in (0, 1) and (np.diff(numbers) == 1).all())


def _too_long(line: int, cells: list[str], width: int) -> str:
    return f"line {line} has {len(cells)} cells, but the header has {width}"
