"""Read a table as people save it."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from ..foundations.errors import DataError
from .cells import Row, read_cells
from .layout import header_and_body
from .missing import MISSING, levels_among
from .numbers import decimal_mark, marks_shown, parse, yes_word


@dataclass
class Sheet:
    """A table, with what is needed to speak of it to its owner."""

    table: pd.DataFrame = None
    lines: list[int] = field(default_factory=list)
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
    keeps it. `attrs["notes"]` lists what was skipped or assumed.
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
    if decimal not in (None, ".", ","):
        raise DataError(f"decimal must be '.' or ','; got {decimal!r}")
    read = Sheet()
    rows, delimiter = read_cells(path, encoding, decimal, sheet, read.notes)
    header, body = header_and_body(rows, read.notes)
    if not body:
        raise DataError(f"{path.name} has no rows of data")
    read.headed, read.lines = header is not None, [line for line, _ in body]
    if blank := sum(after - line > 1 for line, after in pairwise(read.lines)):
        read.notes.append(f"Blank lines were skipped at {blank:,} place(s) among the data.")
    columns = _columns(header, body, delimiter)
    elsewhere = set().union(*map(marks_shown, columns.values()))
    table = {}
    for name, cells in columns.items():
        values = parse(cells, decimal or decimal_mark(name, cells, elsewhere, delimiter))
        has_text = any(isinstance(value, str) for value in values)
        if has_text and (yes := yes_word(values)):
            read.yes_words[name] = next((cell for cell in cells if cell.lower() == yes), yes)
            table[name] = np.array(
                [value.lower() == yes if isinstance(value, str) else np.nan for value in values], dtype=float
            )
        else:
            words = [value for value in values if isinstance(value, str)]
            marks = Counter(cell for cell in cells if cell.lower() in MISSING)
            if 2 * len(words) > len(cells) - marks.total():
                levels, notes = levels_among(marks, set(words), missing, name)
                values = [cell if cell in levels else value for cell, value in zip(cells, values)]
                read.notes += notes
            table[name] = np.array(values, dtype=object if has_text else float)
    read.table = pd.DataFrame(table)
    return read


def _has_row_names(body: list[Row]) -> bool:
    """As R writes them: a different first cell on each line, in a column with no heading."""
    return any(cells[-1] for _, cells in body) and len({cells[0] for _, cells in body}) == len(body)


def _columns(header: list[str] | None, body: list[Row], delimiter: str) -> dict[str, tuple[str, ...]]:
    widths = Counter(len(cells) for _, cells in body)
    if header is None:
        header = [f"V{j + 1}" for j in range(max(widths))]
    elif delimiter == " " and len(widths) > 1:  # no cell can be empty, so a short row cannot be placed
        line, cells = next(row for row in body if len(row[1]) != widths.most_common(1)[0][0])
        raise DataError(
            f"line {line} has {len(cells)} cells, unlike the others: write NA for a missing value"
        )
    elif delimiter and set(widths) == {len(header) + 1} and _has_row_names(body):
        header = ["", *header]
    for line, cells in body:
        if any(cells[len(header) :]):
            raise DataError(f"line {line} has {len(cells)} cells, but the header has {len(header)}")
    columns: dict[str, tuple[str, ...]] = {}
    padded = (cells + [""] * (len(header) - len(cells)) for _, cells in body)
    for j, (title, values) in enumerate(zip(header, zip(*padded))):
        if not title and (not any(values) or (j == 0 and len(set(values)) == len(values))):
            continue  # an empty column, or row names
        name = " ".join(title.split()) or f"V{j + 1}"
        if name in columns:
            raise DataError(f"two columns are named '{name}': rename one")
        columns[name] = values
    return columns
