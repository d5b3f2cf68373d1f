"""A file's rows, kept as blocks of text and split into cells only when asked."""

import csv
import io
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from mlelab.foundations.arrays import Mask
from mlelab.foundations.errors import DataError

Row = tuple[int, list[str]]
"""A line number in the file, and the cells on that line."""
Integers = NDArray[np.integer]
Bytes = NDArray[np.uint8]

NEWLINE = ord("\n")
QUOTE = ord('"')
SPACE = ord(" ")
TAB = ord("\t")
_QUOTED_OR_BARE = re.compile(r'"((?:[^"\\]|\\.|"")*)"|(\S+)')
_ESCAPED_QUOTE = re.compile(r'\\"|""')


def split(
    lines: Iterable[str],
    delimiter: str,
    *,
    first: int = 1,
    strict: bool = False,
    unpaired: bool = False,
) -> Iterator[Row]:
    """The cells of each row that is not blank, with lines numbered from `first`.

    A `delimiter` of " " means any white space, and "" means one column. Unless
    `strict`, a line that cannot be read just ends the rows. `unpaired` says that the
    file has an odd number of quotation marks, so that a row of several lines is a slip.
    """
    if delimiter == " ":
        yield from _split_at_spaces(lines, first)
        return
    reader = csv.reader(lines, delimiter=delimiter or "\0", skipinitialspace=True)
    number = first
    try:
        for row in reader:
            following = first + reader.line_num
            if unpaired and following > number + 1:
                raise DataError(f"a quotation mark on line {number} is never closed")
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield number, cells
            number = following
    except csv.Error as error:
        if strict:
            hint = "is a quotation mark left open?"
            raise DataError(f"line {number} cannot be read ({error}): {hint}") from None


def _split_at_spaces(lines: Iterable[str], first: int) -> Iterator[Row]:
    for number, line in enumerate(lines, first):
        cells = []
        for quoted, bare in _QUOTED_OR_BARE.findall(line):
            cells.append(bare or _ESCAPED_QUOTE.sub('"', quoted).strip())
        if cells:
            yield number, cells


@dataclass
class Block:
    """Rows of UTF-8 text, none of them blank."""

    text: bytes
    delimiter: str
    ends: Integers
    """The offset in `text` just past each row."""
    widths: Integers
    """The number of cells in each row."""

    @classmethod
    def written(cls, rows: Iterable[list[str]]) -> "Block":
        """These cells, written in a regular form with tabs between them."""
        out = io.StringIO()
        # With its usual line end, CR and LF, the writer quotes a cell that has either.
        writer = csv.writer(out, delimiter="\t")
        offsets = [0]
        widths = []
        for cells in rows:
            writer.writerow(cells)
            offsets.append(out.tell())
            widths.append(len(cells))
        text = out.getvalue()
        lines = []
        for start, end in pairwise(offsets):
            lines.append(text[start:end].removesuffix("\r\n").encode() + b"\n")
        ends = np.cumsum([len(line) for line in lines], dtype=int)
        return cls(b"".join(lines), "\t", ends, np.array(widths, int))

    def _start_of(self, row: int) -> int:
        return int(self.ends[row - 1]) if row else 0

    def cut(self, start: int, stop: int) -> "Block":
        """The rows from `start` up to `stop`."""
        if start == 0 and stop == len(self.ends):
            return self
        offset = self._start_of(start)
        text = self.text[offset : self.ends[stop - 1]]
        ends = self.ends[start:stop] - offset
        return Block(text, self.delimiter, ends, self.widths[start:stop])

    def locate(self, offsets: Integers) -> tuple[Integers, Integers]:
        """The row and the column of the cell at each offset."""
        codes = np.frombuffer(self.text, np.uint8)
        gap = gaps(codes, self.delimiter)
        if b'"' in self.text:
            gap &= unquoted(codes == QUOTE)
        ends_of_cells = np.flatnonzero(cell_ends(gap, self.delimiter))
        cells_before = np.searchsorted(ends_of_cells, offsets)
        rows = np.searchsorted(self.ends, offsets, side="right")
        cells_in_earlier_rows = np.cumsum(self.widths, dtype=int) - self.widths
        return rows, cells_before - cells_in_earlier_rows[rows]

    def cells(self, row: int) -> list[str]:
        text = self.text[self._start_of(row) : self.ends[row]].decode()
        for _, cells in split([text], self.delimiter):
            return cells
        return [""] * self.widths[row]


class Rows:
    """The rows of a file that are not blank."""

    def __init__(self, blocks: Iterable[Block], lines: Integers) -> None:
        self.blocks = [block for block in blocks if len(block.ends)]
        self.lines = lines
        """The line of the file on which each row begins."""
        self.starts = [0, *accumulate(len(block.ends) for block in self.blocks)]
        """The first row of each block, and then the number of rows."""

    @classmethod
    def of(cls, rows: list[Row]) -> "Rows":
        """Rows that have been split into cells already."""
        block = Block.written(cells for _, cells in rows)
        return cls([block], np.array([line for line, _ in rows], np.int32))

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, position: int) -> Row:
        row = range(len(self))[position]  # which may count from the end
        block = bisect_right(self.starts, row) - 1
        return int(self.lines[row]), self.blocks[block].cells(row - self.starts[block])

    def sample(self, start: int, count: int) -> list[list[str]]:
        """The cells of up to `count` rows. A negative `start` counts from the end."""
        return [self[row][1] for row in range(len(self))[start:][:count]]

    def cut(self, start: int, stop: int) -> "Rows":
        """The rows from `start` up to `stop`."""
        blocks = []
        for block, first in zip(self.blocks, self.starts):
            low = max(start - first, 0)
            high = min(stop - first, len(block.ends))
            if low < high:
                blocks.append(block.cut(low, high))
        return Rows(blocks, self.lines[start:stop])

    def widths(self) -> Integers:
        return np.concatenate([block.widths for block in self.blocks])


def gaps(codes: Bytes, delimiter: str) -> Mask:
    """Which bytes part one cell from the next, unless they are within quotes."""
    if delimiter == " ":
        return codes <= SPACE
    gap: Mask = (codes == ord(delimiter)) | (codes == NEWLINE)
    return gap


def cell_ends(gap: Mask, delimiter: str) -> Mask:
    """Which bytes come just after a cell. A run of white space ends only one."""
    if delimiter == " ":
        return np.append(False, gap[1:] & ~gap[:-1])
    return gap


def unquoted(quote: Mask) -> Mask:
    """Where the quotation marks so far are even in number.

    That is a running exclusive-or, which is eight times less work on packed bits.
    """
    bits = np.packbits(quote)
    for shift in 1, 2, 4:  # the running parity within each byte
        bits ^= bits >> shift
    odd_before = np.bitwise_xor.accumulate(bits[:-1] & 1)
    bits[1:] ^= odd_before * 0xFF
    return np.unpackbits(~bits, count=len(quote)).view(bool)
