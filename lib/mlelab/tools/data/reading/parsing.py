"""Have pandas parse each block of rows, and keep as text each part of a column that is not plain numbers."""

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
from mlelab.tools.data.reading.numbers import may_be_numbers
from mlelab.tools.data.reading.rows import Block, Integers, Rows

_SPELLINGS = {spell(word) for word in MISSING for spell in (str.lower, str.upper)} | {"NaN"}


@dataclass
class Text:
    """Part of a column, as its distinct cells and which of them each row has."""

    cells: list[str]
    codes: Integers

    @classmethod
    def of(cls, column: pd.Series) -> "Text":
        codes, cells = pd.factorize(column.to_numpy())
        return cls([*map(str.strip, cells)], codes.astype(np.min_scalar_type(len(cells))))

    @cached_property
    def unwordy(self) -> set[str]:
        """The cells that may be numbers or missing. No other needs to be looked at."""
        return may_be_numbers(self.cells)

    def count(self, wanted: Container[str]) -> int:
        return int(np.count_nonzero(self.spread([*map(wanted.__contains__, self.cells)], bool)))

    def spread(self, values: list[Any], dtype: type) -> NDArray[Any]:
        return np.array(values, dtype)[self.codes]


@dataclass
class Column:
    body: Rows
    position: int
    numbers: Array
    """What pandas made of the blocks that are not in `texts`."""
    texts: dict[int, Text] = field(default_factory=dict)
    integral: set[int] = field(default_factory=set)
    """The blocks in which no cell has a decimal mark."""

    def span(self, block: int) -> slice:
        return slice(*self.body.starts[block : block + 2])

    def text(self, block: int) -> Text:
        """A block's cells as they were written, which means parsing it again if they became numbers."""
        if block not in self.texts:
            rows = self.body.blocks[block]
            frame = _read(rows, self.position + 1, usecols=[self.position], dtype=object, na_filter=False)
            return Text.of(frame.iloc[:, 0])
        return self.texts[block]

    def filled(self, known: dict[str, Any], dtype: type) -> NDArray[Any]:
        """The whole column, with each cell of text that is `known` replaced by its value."""
        values: NDArray[Any] = self.numbers if dtype is float else np.empty(len(self.body), object)
        for block in range(len(self.body.blocks)):
            span = self.span(block)
            if text := self.texts.get(block):
                values[span] = text.spread([*map(known.get, text.cells, text.cells)], dtype)
            elif dtype is object and block in self.integral:  # one object for each value saves memory
                codes, distinct = pd.factorize(self.numbers[span])
                values[span] = distinct.astype(object)[codes]
            elif dtype is object:
                values[span] = self.numbers[span]
        self.numbers = np.empty(0)
        return values

    def marked_cells(self) -> Iterator[str]:
        """In order, the cells that could show a decimal mark."""
        for block in range(len(self.body.blocks)):
            if block not in self.integral and (text := self.text(block)).unwordy:
                yield from filter(text.unwordy.__contains__, text.spread(text.cells, object))

    def is_empty(self) -> bool:
        return len(self.texts) == len(self.body.blocks) and not any(
            any(text.cells) for text in self.texts.values()
        )

    def is_distinct(self) -> bool:
        if not self.texts and pd.Index(self.numbers).is_unique:
            return True
        seen: set[str] = set()
        for block in range(len(self.body.blocks)):
            seen.update(self.text(block).cells)
            if len(seen) < self.span(block).stop:
                return False
        return True


def parse_columns(body: Rows, width: int, mark: str) -> list[Column]:
    exact = len(body.blocks) == 1  # a small file or a workbook, for which the time does not matter
    columns = [Column(body, j, np.empty(len(body))) for j in range(width)]
    wordy: list[int] = []
    for k, block in enumerate(body.blocks):
        dropped = None if exact else dropped_digits(block, mark)
        parts = _parts(block, width, mark, dropped is None, wordy)
        wordy = []
        for column, part in zip(columns, parts):
            if isinstance(part, Text):
                column.texts[k] = part
                if 2 * len(part.unwordy - _SPELLINGS) <= len(part.cells):
                    wordy.append(column.position)
            else:
                column.numbers[column.span(k)] = part
                if part.dtype.kind == "i":
                    column.integral.add(k)
                elif dropped:
                    dropped.restore(column.position, column.numbers[column.span(k)])
    return columns


def _parts(block: Block, width: int, mark: str, exact: bool, wordy: list[int]) -> list[Text | NDArray[Any]]:
    """Each column of a block. Those that were `wordy` in the last block are not tried as numbers."""
    options = {
        "usecols": range(width),
        "decimal": mark,
        "dtype": dict.fromkeys(map(str, wordy), object),
        "na_values": {str(j): _SPELLINGS for j in set(range(width)) - set(wordy)} if wordy else _SPELLINGS,
        "keep_default_na": False,
    }
    frame = _read(block, width, float_precision="round_trip" if exact else None, **options)
    # The exact conversion accepts a point even where the mark is a comma, so the quick one must agree.
    judge = _read(block, width, **options) if exact and mark == "," and b"." in block.text else frame
    parts: dict[int, Text | NDArray[Any]] = {j: Text.of(frame[str(j)]) for j in wordy}
    for j, ((_, column), dtype) in enumerate(zip(frame.items(), judge.dtypes)):
        values = column.to_numpy()
        if values.dtype == dtype == np.int64 or (
            values.dtype == dtype == np.float64 and not np.isinf(values).any() and not np.isnan(values).all()
        ):
            parts[j] = values
    if failed := [j for j in range(width) if j not in parts]:
        again = _read(block, width, usecols=failed, dtype=object, na_filter=False)
        parts |= {j: Text.of(again[str(j)]) for j in failed}
    return [parts[j] for j in range(width)]


def _read(block: Block, width: int, **options: Any) -> pd.DataFrame:
    """Short rows are padded first, since many of them overrun a buffer in pandas."""
    text, delimiter, width = block.text, block.delimiter, max(width, int(block.widths.min()))
    if (short := np.maximum(width - block.widths.astype(np.int32), 0)).any():
        padding = np.frombuffer(b' ""' if delimiter == " " else delimiter.encode(), np.uint8)
        places = np.repeat(block.ends - 1, short * len(padding))
        text = np.insert(np.frombuffer(text, np.uint8), places, np.tile(padding, short.sum())).tobytes()
    header = delimiter.join(f'"{j}"' for j in range(width)).encode()
    return pd.read_csv(
        io.BytesIO(b"\n".join([header, text])),
        sep=r"\s+" if delimiter == " " else delimiter,
        index_col=False,
        skipinitialspace=True,
        skip_blank_lines=False,
        low_memory=False,
        **options,
    )
