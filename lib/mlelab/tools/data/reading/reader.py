"""Read a table as people save it."""

from collections.abc import Collection
from dataclasses import dataclass, field
from math import isnan
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlelab.foundations.errors import DataError
from mlelab.tools.data.reading.cells import read_cells
from mlelab.tools.data.reading.layout import header_and_body, sample_size
from mlelab.tools.data.reading.missing import MISSING, levels_among
from mlelab.tools.data.reading.numbers import decimal_mark, has_mark, marks_shown, number_parser, yes_word
from mlelab.tools.data.reading.parsing import Column, parse_columns
from mlelab.tools.data.reading.rows import Integers, Rows


@dataclass
class Sheet:
    """A table, with what is needed to speak of it to its owner."""

    table: pd.DataFrame = None
    lines: Integers | list[int] = field(default_factory=list)
    """The line of the file on which each row begins."""
    headed: bool = True
    notes: list[str] = field(default_factory=list)
    yes_words: dict[str, str] = field(default_factory=dict)
    """For each column that was read from yes and no, the word that became 1."""


def read_table(
    path: str | PathLike[str],
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    missing: Collection[str] | None = None,
) -> pd.DataFrame:
    """Read delimited text or an .xlsx workbook. The keywords are needed only where a file is ambiguous.

    Missing cells become NaN, and yes/no or TRUE/FALSE columns become 1/0. A column with any other text
    keeps it; there, `missing` can say which of the usual marks, such as NA or -, mean missing rather than a
    level. `attrs["notes"]` lists what was skipped or assumed.
    """
    read = read_sheet(Path(path), decimal, encoding, sheet, missing=missing)
    read.table.attrs["notes"] = read.notes + [
        f"In '{name}', {word} is 1." for name, word in read.yes_words.items()
    ]
    return read.table


def read_sheet(
    path: Path,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    *,
    missing: Collection[str] | None = None,
) -> Sheet:
    if any(not isinstance(option, str | None) for option in (encoding, sheet)):
        raise DataError("reading: encoding and sheet must each be one name")
    if decimal not in (None, ".", ","):
        raise DataError(f"decimal must be '.' or ','; got {decimal!r}")
    read = Sheet()
    body, delimiter = read_cells(path, encoding, decimal, sheet, read.notes)
    header, body = header_and_body(body, read.notes)
    if not body:
        raise DataError(f"{path.name} has no rows of data")
    read.headed, read.lines = header is not None, body.lines
    if blank := np.count_nonzero(np.diff(body.lines) > 1):
        read.notes.append(f"Blank lines were skipped at {blank:,} place(s) among the data.")
    if isinstance(missing, str):
        missing = [missing]
    mark = decimal or _likely_mark(body, delimiter)
    columns = _columns(header, body, delimiter, mark)
    marks = dict.fromkeys(columns, mark) if decimal else _settled_marks(columns, mark, delimiter)
    table = {}
    for name, column in columns.items():
        if marks[name] != mark:
            column.texts = {k: column.text(k) for k in range(len(body.blocks)) if k not in column.integral}
        table[name] = _values(name, column, marks[name], missing, read)
    del columns, body  # frees the text before a wide table is copied into the one piece that pandas prefers
    read.table = pd.DataFrame(
        {
            name: pd.Series(values, dtype=object, copy=False) if values.dtype == object else values
            for name, values in table.items()
        },
        copy=len(table) > 50,
    )
    return read


def _columns(header: list[str] | None, body: Rows, delimiter: str, mark: str) -> dict[str, Column]:
    widths = body.widths()
    least, most = int(widths.min()), int(widths.max())
    if header is None:
        header = [f"V{j + 1}" for j in range(most)]
    elif delimiter == " " and least < most:  # no cell can be empty, so a short row cannot be placed
        counts = np.bincount(widths)
        usual = widths[(counts == counts.max())[widths].argmax()]
        line, cells = body[int((widths != usual).argmax())]
        raise DataError(
            f"line {line} has {len(cells)} cells, unlike the others: write NA for a missing value"
        )
    parsed = parse_columns(body, len(header) + (most > len(header)), mark)
    extra = most > len(header) and not parsed[-1].is_empty()
    if named := extra and delimiter and least == most == len(header) + 1 and parsed[0].is_distinct():
        header = ["", *header]  # as R writes row names: in a first column with no heading
    else:
        for k in np.flatnonzero(widths > len(header) + (not extra)):
            line, cells = body[int(k)]
            if any(cells[len(header) :]):
                raise DataError(f"line {line} has {len(cells)} cells, but the header has {len(header)}")
    columns: dict[str, Column] = {}
    for j, (title, column) in enumerate(zip(header, parsed)):
        if not title and (column.is_empty() or (j == 0 and (named or column.is_distinct()))):
            continue  # an empty column, or row names
        name = " ".join(title.split()) or f"V{j + 1}"
        if name in columns:
            raise DataError(f"two columns are named '{name}': rename one")
        columns[name] = column
    return columns


def _likely_mark(body: Rows, delimiter: str) -> str:
    """The decimal mark for pandas to try. A wrong guess costs only time."""
    shown = marks_shown(cell for cells in body.sample(0, sample_size(body)) for cell in cells)
    return shown.pop() if shown else "," if delimiter == ";" else "."


def _settled_marks(columns: dict[str, Column], likely: str, delimiter: str) -> dict[str, str]:
    """Each column's decimal mark. What pandas parsed needs a second look only if a cell contradicts it."""
    other = "." if likely == "," else ","
    texts = (text for column in columns.values() for text in column.texts.values())
    unopposed = not any(has_mark(text.unwordy, other) for text in texts)
    if unopposed and (likely == "." or delimiter == ";"):
        return dict.fromkeys(columns, likely)
    shown = {}
    for name, column in columns.items():
        shown[name] = marks_shown(column.marked_cells())
        if unopposed and shown[name]:
            return dict.fromkeys(columns, likely)
    elsewhere = set().union(*shown.values())
    return {
        name: shown[name].pop()
        if shown[name]
        else decimal_mark(name, column.marked_cells(), elsewhere, delimiter)
        for name, column in columns.items()
    }


def _values(
    name: str, column: Column, mark: str, missing: Collection[str] | None, read: Sheet
) -> NDArray[Any]:
    """A column as floats, or as objects if any cell is text. Each distinct cell is judged once."""
    if not column.texts:
        return column.numbers
    cells = set().union(*(text.unwordy for text in column.texts.values()))
    judged = zip(cells, map(number_parser(mark), cells))
    known: dict[str, Any] = {cell: value for cell, value in judged if value is not None}
    words = set().union(*(text.cells for text in column.texts.values())).difference(known)
    only_text = len(column.texts) == len(column.body.blocks) and MISSING.issuperset(map(str.lower, known))
    if words and only_text and (yes := yes_word(words)):
        written = (cell for text in column.texts.values() for cell in text.cells)
        read.yes_words[name] = next((cell for cell in written if cell.lower() == yes), yes)
        known |= {word: word.lower() == yes for word in words}
        words = set()
    if words and _is_mostly_words(column, known, words):
        if len(column.texts) < len(column.body.blocks):  # pandas took some of its marks for missing
            column.texts = {k: column.text(k) for k in range(len(column.body.blocks))}
            return _values(name, column, mark, missing, read)
        marks = {
            cell: sum(text.count({cell}) for text in column.texts.values() if cell in text.unwordy)
            for cell in known
            if cell.lower() in MISSING
        }
        levels, notes = levels_among(marks, words, missing, name)
        known = {cell: value for cell, value in known.items() if cell not in levels}
        read.notes += notes
    return column.filled(known, object if words else float)


def _is_mostly_words(column: Column, known: dict[str, float], words: set[str]) -> bool:
    marks = {cell for cell, value in known.items() if isnan(value)}
    if len(marks) == len(known) and len(column.texts) == len(column.body.blocks):
        return True
    worded = sum(text.count(words) for text in column.texts.values())
    present = sum(
        len(text.codes) - text.count(marks)
        if (text := column.texts.get(k))
        else int(np.count_nonzero(~np.isnan(column.numbers[column.span(k)])))
        for k in range(len(column.body.blocks))
    )
    return 2 * worded > present
