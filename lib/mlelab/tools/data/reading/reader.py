"""Read a table as people save it."""

from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import chain
from math import isnan
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlelab.foundations.errors import DataError
from mlelab.tools.data.reading import numbers
from mlelab.tools.data.reading.cells import read_cells
from mlelab.tools.data.reading.layout import header_and_body, sample_size
from mlelab.tools.data.reading.missing import MISSING, levels_among
from mlelab.tools.data.reading.parsing import Column, parse_columns
from mlelab.tools.data.reading.rows import Integers, Rows
from mlelab.tools.data.reading.widths import (
    refuse_doubtful_row_names,
    refuse_long_rows,
    refuse_uneven_row,
)
from mlelab.tools.data.wording import counted

_WIDE = 50
"""With more columns than this, pandas is slow unless they are copied into one array."""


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
    """Read a table of delimited text or an .xlsx workbook, as `mlelab fit` does.

    The delimiter, the decimal mark, the encoding and the header are found from the
    file. Titles, blank rows, notes below the table and R's row names are skipped. The
    keywords are needed only where a file is ambiguous.

    Parameters
    ----------
    path : str or path
        The file. Commas, semicolons, tabs, bars or white space may part its cells.
    decimal : {".", ","}, optional
        The decimal mark. The other may then part thousands. In a file of semicolons
        with no other evidence, a comma is taken as decimal.
    encoding : str, optional
        Python's name for the encoding. UTF-8, UTF-16 and UTF-32 are recognised, and
        anything else is taken for Windows-1252.
    sheet : str, optional
        The sheet of a workbook, if several have data.
    missing : collection of str, optional
        Which of the usual marks mean a missing value in a column of text, so that `[]`
        keeps them all as levels. The marks are NA, N/A, #N/A, <NA>, NaN, null, a point,
        a question mark and a dash. Among numbers they are always missing, and so is an
        empty cell. Among text they are by default, except for a dash among grades such
        as + and 2+, and for NA among codes of regions, or among two-letter codes in a
        column that also has empty cells.

    Returns
    -------
    pandas.DataFrame
        Numbers are floats, missing cells are NaN, and yes and no or TRUE and FALSE are
        1 and 0. A column with any other text keeps it. `attrs["notes"]` lists what was
        skipped or assumed.

    Raises
    ------
    DataError
        If the file cannot be read or is over 250 MB, or rather than guess: at 1,234
        when nothing shows which mark is decimal, at a row with too many cells, and at
        a row of totals.

    Notes
    -----
    Workbooks and files up to 1 MB are converted exactly. In a larger file, a number
    with over 15 digits or a large exponent may be off by a few units in the last binary
    place.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from mlelab import read_table
    >>> text = "Bulb test\\nhours;failed\\n1.250,5;yes\\n980;no\\nn/a;yes\\n"
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "bulbs.csv")
    ...     _ = path.write_text(text)
    ...     table = read_table(path)
    >>> table
        hours  failed
    0  1250.5     1.0
    1   980.0     0.0
    2     NaN     1.0
    >>> table.attrs["notes"]
    ['Skipped 1 title line above the header.', "In 'failed', yes is 1."]
    """
    read = read_sheet(Path(path), decimal, encoding, sheet, missing=missing)
    coded = [f"In '{name}', {word} is 1." for name, word in read.yes_words.items()]
    read.table.attrs["notes"] = read.notes + coded
    return read.table


def read_sheet(
    path: Path,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    *,
    missing: Collection[str] | None = None,
) -> Sheet:
    """`read_table`, with the line that each row came from."""
    if not (isinstance(encoding, str | None) and isinstance(sheet, str | None)):
        raise DataError("reading: encoding and sheet must each be one name")
    if decimal not in (None, ".", ","):
        raise DataError(f"decimal must be '.' or ','; got {decimal!r}")
    if isinstance(missing, str):
        missing = [missing]
    notes: list[str] = []
    body, delimiter = read_cells(path, encoding, decimal, sheet, notes)
    header, body = header_and_body(body, notes)
    if not body:
        raise DataError(f"{path.name} has no rows of data")
    read = Sheet(lines=body.lines, headed=header is not None, notes=notes)
    if breaks := int(np.count_nonzero(np.diff(body.lines) > 1)):
        notes.append(f"Skipped blank lines at {counted(breaks, 'place')} in the data.")

    tried = decimal or _likely_mark(body, delimiter)
    columns = _columns(header, body, delimiter, tried, notes)
    marks = dict.fromkeys(columns, tried)
    if decimal is None:
        marks = _settled_marks(columns, tried, delimiter)
    table = {}
    for name, column in columns.items():
        if marks[name] != tried:  # pandas's numbers are wrong, but for the integers
            marked = [block for block in column.blocks if block not in column.integral]
            column.texts = {block: column.text(block) for block in marked}
        values = _values(name, column, marks[name], missing, read)
        # Left to itself, pandas would make text of a column that also holds numbers.
        table[name] = pd.Series(values, dtype=values.dtype, copy=False)
    del columns, body  # to free the text before the table is copied
    read.table = pd.DataFrame(table, copy=len(table) > _WIDE)
    return read


def _columns(
    header: list[str] | None, body: Rows, delimiter: str, mark: str, notes: list[str]
) -> dict[str, Column]:
    """Parse the columns, and name them. Row names and empty columns are left out."""
    widths = body.widths()
    widest = int(widths.max())
    even = int(widths.min()) == widest
    if header is None:
        header = [f"V{j + 1}" for j in range(widest)]
    elif delimiter == " " and not even:
        refuse_uneven_row(body, widths)
    overflows = widest > len(header)
    parsed = parse_columns(body, len(header) + 1 if overflows else len(header), mark)
    one_more_is_filled = overflows and not parsed[-1].is_empty()
    # R writes row names in a first column, over which the header has no cell at all.
    one_more_throughout = bool(delimiter) and even and widest == len(header) + 1
    row_names = one_more_throughout and one_more_is_filled and parsed[0].is_distinct()
    if row_names:
        if delimiter == ",":
            refuse_doubtful_row_names(body, parsed[0])
        notes.append("Skipped the first column as row names: it has no header.")
        header = ["", *header]
    else:
        harmless = len(header) if one_more_is_filled else len(header) + 1
        suspects = np.flatnonzero(widths > harmless)
        refuse_long_rows(body, suspects, len(header), delimiter)

    columns: dict[str, Column] = {}
    for j, (title, column) in enumerate(zip(header, parsed)):
        if not title and column.is_empty():
            continue
        if not title and j == 0 and (row_names or column.is_distinct()):
            continue
        name = " ".join(title.split()) or f"V{j + 1}"
        if name in columns:
            raise DataError(f"two columns are named '{name}': rename one")
        columns[name] = column
    return columns


def _likely_mark(body: Rows, delimiter: str) -> str:
    """The decimal mark for pandas to try. A wrong guess costs only time."""
    cells = chain.from_iterable(body.sample(0, sample_size(body)))
    return numbers.mark_shown(cells) or ("," if delimiter == ";" else ".")


def _settled_marks(
    columns: dict[str, Column], tried: str, delimiter: str
) -> dict[str, str]:
    """Each column's decimal mark. The one `tried` stands unless a cell opposes it."""
    other = "." if tried == "," else ","
    texts = chain.from_iterable(column.texts.values() for column in columns.values())
    opposed = any(numbers.has_mark(text.possible_values, other) for text in texts)
    if not opposed and (tried == "." or delimiter == ";"):
        return dict.fromkeys(columns, tried)
    shown = {}
    for name, column in columns.items():
        if mark := numbers.mark_shown(column.marked_cells()):
            if not opposed:
                return dict.fromkeys(columns, tried)
            shown[name] = mark
    elsewhere = set(shown.values())
    for name, column in columns.items():
        if name not in shown:
            cells = column.marked_cells()
            shown[name] = numbers.decimal_mark(name, cells, elsewhere, delimiter)
    return shown


def _values(
    name: str, column: Column, mark: str, missing: Collection[str] | None, read: Sheet
) -> NDArray[Any]:
    """A column as floats, or as objects if any cell is text."""
    if not column.texts:
        return column.numbers
    known, words = _values_and_words(column, mark)
    if words and column.is_all_text and _are_all_missing(known):
        yes = numbers.yes_word(words)
        if yes:
            written = chain.from_iterable(text.cells for text in column.texts.values())
            read.yes_words[name] = next((x for x in written if x.lower() == yes), yes)
            known |= {word: word.lower() == yes for word in words}
            return column.take_values(known, float)
    if words and _is_mostly_words(column, known, words):
        if not column.is_all_text:  # pandas has taken some of its marks for missing
            column.texts = {block: column.text(block) for block in column.blocks}
            return _values(name, column, mark, missing, read)
        levels, notes = levels_among(_count_marks(column, known), words, missing, name)
        known = {cell: value for cell, value in known.items() if cell not in levels}
        read.notes += notes
    return column.take_values(known, object if words else float)


def _values_and_words(column: Column, mark: str) -> tuple[dict[str, float], set[str]]:
    """The value of each distinct cell that has one, and the other cells as words."""
    texts = column.texts.values()
    parse = numbers.number_parser(mark)
    known = {}
    for cell in set().union(*(text.possible_values for text in texts)):
        value = parse(cell)
        if value is not None:
            known[cell] = value
    words = set().union(*(text.cells for text in texts)).difference(known)
    return known, words


def _are_all_missing(known: dict[str, float]) -> bool:
    return all(map(isnan, known.values()))


def _count_marks(column: Column, known: dict[str, float]) -> dict[str, int]:
    """How many cells hold each of the usual marks for a missing value."""
    counts = {}
    for cell in known:
        if cell.lower() in MISSING:
            texts = [x for x in column.texts.values() if cell in x.possible_values]
            counts[cell] = sum(text.count({cell}) for text in texts)
    return counts


def _is_mostly_words(column: Column, known: dict[str, float], words: set[str]) -> bool:
    """Whether over half of the cells that are not missing hold words."""
    if column.is_all_text and _are_all_missing(known):
        return True
    marks = {cell for cell, value in known.items() if isnan(value)}
    worded = 0
    present = 0
    for block in column.blocks:
        if block in column.texts:
            text = column.texts[block]
            worded += text.count(words)
            present += len(text.codes) - text.count(marks)
        else:
            parsed = column.numbers[column.span(block)]
            present += int(np.count_nonzero(~np.isnan(parsed)))
    return worded > present / 2
