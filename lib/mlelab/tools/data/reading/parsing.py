"""Have pandas parse each block. What is not plain numbers is kept as text."""

import io
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlelab.foundations.arrays import Array
from mlelab.tools.data.reading.digits import dropped_digits
from mlelab.tools.data.reading.missing import MISSING
from mlelab.tools.data.reading.numbers import possible_values
from mlelab.tools.data.reading.rows import Block, Integers, Rows

_USUAL_MISSING = MISSING | {mark.upper() for mark in MISSING} | {"NaN"}
"""Pandas heeds case. A rarer spelling leaves its block as text, which is just slow."""


@dataclass
class Text:
    """One column of one block, as its distinct cells and which of them each row has."""

    cells: list[str]
    codes: Integers

    @classmethod
    def of(cls, column: pd.Series) -> "Text":
        codes, cells = pd.factorize(column.to_numpy())
        smallest_type = np.min_scalar_type(len(cells))
        return cls(list(map(str.strip, cells)), codes.astype(smallest_type))

    @cached_property
    def possible_values(self) -> set[str]:
        """The cells that may be numbers or missing. The rest are words for certain."""
        return possible_values(self.cells)

    @property
    def is_mostly_words(self) -> bool:
        return len(self.possible_values - _USUAL_MISSING) <= len(self.cells) / 2

    def count(self, wanted: Container[str]) -> int:
        """How many rows hold one of these cells."""
        is_wanted = list(map(wanted.__contains__, self.cells))
        return int(np.count_nonzero(self.by_row(is_wanted, bool)))

    def by_row(self, values: list[Any], dtype: type) -> NDArray[Any]:
        """From a value for each distinct cell to a value for each row."""
        return np.array(values, dtype)[self.codes]


@dataclass
class Column:
    """A column of the file, each block of which is either numbers or `Text`."""

    body: Rows
    position: int
    numbers: Array
    """What pandas made of the blocks that are not in `texts`."""
    texts: dict[int, Text] = field(default_factory=dict)
    """By the number of the block."""
    integral: set[int] = field(default_factory=set)
    """The blocks that hold only integers, and so no decimal mark."""

    @property
    def blocks(self) -> range:
        return range(len(self.body.blocks))

    @property
    def is_all_text(self) -> bool:
        return len(self.texts) == len(self.blocks)

    def span(self, block: int) -> slice:
        """A block's rows."""
        return slice(self.body.starts[block], self.body.starts[block + 1])

    def text(self, block: int) -> Text:
        """A block's cells as written. If they became numbers, it is parsed again."""
        if block in self.texts:
            return self.texts[block]
        rows = self.body.blocks[block]
        frame = _read_as_text(rows, self.position + 1, [self.position])
        return Text.of(frame.iloc[:, 0])

    def take_values(self, known: dict[str, Any], dtype: type) -> NDArray[Any]:
        """The whole column, with each `known` cell of text replaced by its value.

        To save memory, `numbers` is used up.
        """
        values: NDArray[Any] = self.numbers
        if dtype is object:
            values = np.empty(len(self.body), object)
        for block in self.blocks:
            span = self.span(block)
            if block in self.texts:
                text = self.texts[block]
                distinct = list(map(known.get, text.cells, text.cells))
                values[span] = text.by_row(distinct, dtype)
            elif dtype is object and block in self.integral:
                codes, integers = pd.factorize(self.numbers[span])
                values[span] = integers.astype(object)[codes]  # equals share an object
            elif dtype is object:
                values[span] = self.numbers[span]
        self.numbers = np.empty(0)
        return values

    def marked_cells(self) -> Iterator[str]:
        """In order, the cells that could show a decimal mark."""
        for block in self.blocks:
            if block in self.integral:
                continue
            text = self.text(block)
            if text.possible_values:
                cells = text.by_row(text.cells, object)
                yield from filter(text.possible_values.__contains__, cells)

    def is_empty(self) -> bool:
        filled = any(any(text.cells) for text in self.texts.values())
        return self.is_all_text and not filled

    def is_distinct(self) -> bool:
        """Whether no two cells are the same, as with the names of rows."""
        if not self.texts and pd.Index(self.numbers).is_unique:
            return True
        seen: set[str] = set()
        for block in self.blocks:
            seen.update(self.text(block).cells)
            if len(seen) < self.span(block).stop:
                return False
        return True


def parse_columns(body: Rows, width: int, mark: str) -> list[Column]:
    """The first `width` columns, parsed with this decimal mark."""
    is_small = len(body.blocks) == 1  # so the slow, exact conversion costs nothing
    columns = [Column(body, position, np.empty(len(body))) for position in range(width)]
    of_words: list[int] = []
    for number, block in enumerate(body.blocks):
        dropped = None if is_small else dropped_digits(block, mark)
        parts = _parse(block, width, mark, dropped is None, of_words)
        of_words = []
        for column, part in zip(columns, parts):
            if isinstance(part, Text):
                column.texts[number] = part
                if part.is_mostly_words:
                    of_words.append(column.position)
                continue
            values = column.numbers[column.span(number)]
            values[:] = part
            if part.dtype.kind == "i":
                column.integral.add(number)
            elif dropped:
                dropped.restore(column.position, values)
    return columns


def _parse(
    block: Block, width: int, mark: str, exact: bool, of_words: list[int]
) -> list[Text | NDArray[Any]]:
    """Each column of a block. Those `of_words` are not tried as numbers."""
    missing: Any = _USUAL_MISSING
    if of_words:  # among words, a mark may be a level
        missing = {str(j): _USUAL_MISSING for j in set(range(width)) - set(of_words)}
    options = {
        "usecols": range(width),
        "decimal": mark,
        "dtype": {str(j): object for j in of_words},
        "na_values": missing,
        "keep_default_na": False,
    }
    precision = "round_trip" if exact else None
    frame = _read(block, width, float_precision=precision, **options)
    types = frame.dtypes
    if exact and mark == "," and b"." in block.text:
        # The exact conversion takes a point even where the mark is a comma, so a column
        # is numeric only if the quick one agrees.
        types = _read(block, width, **options).dtypes

    parts: dict[int, Text | NDArray[Any]] = {}
    for j, ((_, column), agreed_type) in enumerate(zip(frame.items(), types)):
        values = column.to_numpy()
        if values.dtype == agreed_type and _are_plain_numbers(values):
            parts[j] = values
    for j in of_words:
        parts[j] = Text.of(frame[str(j)])
    others = [j for j in range(width) if j not in parts]
    if others:
        as_written = _read_as_text(block, width, others)
        parts |= {j: Text.of(as_written[str(j)]) for j in others}
    return [parts[j] for j in range(width)]


def _are_plain_numbers(values: NDArray[Any]) -> bool:
    """An infinity is kept as a word, and a column with no value may be of words."""
    if values.dtype == np.float64:
        return not np.isinf(values).any() and not np.isnan(values).all()
    return bool(values.dtype == np.int64)


def _read_as_text(block: Block, width: int, columns: list[int]) -> pd.DataFrame:
    return _read(block, width, usecols=columns, dtype=object, na_filter=False)


def _read(block: Block, width: int, **options: Any) -> pd.DataFrame:
    """`pandas.read_csv` with these options, and columns named "0", "1" and so on."""
    width = max(width, int(block.widths.min()))
    header = block.delimiter.join(f'"{j}"' for j in range(width)).encode()
    return pd.read_csv(
        io.BytesIO(b"\n".join([header, _padded(block, width)])),
        sep=r"\s+" if block.delimiter == " " else block.delimiter,
        index_col=False,
        skipinitialspace=True,
        skip_blank_lines=False,
        low_memory=False,
        **options,
    )


def _padded(block: Block, width: int) -> bytes:
    """The text with its short rows filled out: many overrun a buffer in pandas."""
    lacking = np.maximum(width - block.widths.astype(np.int32), 0)
    if not lacking.any():
        return block.text
    empty_cell = b' ""' if block.delimiter == " " else block.delimiter.encode()
    padding = np.frombuffer(empty_cell * int(lacking.sum()), np.uint8)
    places = np.repeat(block.ends - 1, lacking * len(empty_cell))
    return np.insert(np.frombuffer(block.text, np.uint8), places, padding).tobytes()
