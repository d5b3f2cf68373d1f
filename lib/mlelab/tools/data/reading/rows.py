"""A file's rows, kept as blocks of text and split into cells only when asked."""

import csv
import io
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from mlelab.foundations.arrays import Mask
from mlelab.foundations.errors import DataError

Row = tuple[int, list[str]]
"""A line number in the file, and the cells on that line."""
Integers = NDArray[np.integer]

NEWLINE, QUOTE, SPACE, TAB = b'\n" \t'
_WORD = re.compile(r'"((?:[^"\\]|\\.|"")*)"|(\S+)')


def split(
    lines: Iterable[str], delimiter: str, *, first: int = 1, strict: bool = False, unpaired: bool = False
) -> Iterator[Row]:
    """The cells of each row that is not blank. `unpaired` says that the file has an odd number of quotes."""
    if delimiter == " ":
        for number, line in enumerate(lines, first):
            if cells := [
                bare or re.sub(r'\\"|""', '"', quoted).strip() for quoted, bare in _WORD.findall(line)
            ]:
                yield number, cells
        return
    reader, number = csv.reader(lines, delimiter=delimiter or "\0", skipinitialspace=True), first
    try:
        for row in reader:
            if unpaired and first + reader.line_num > number + 1:
                raise DataError(f"a quotation mark on line {number} is never closed")
            if any(cells := [cell.strip() for cell in row]):
                yield number, cells
            number = first + reader.line_num
    except csv.Error as error:
        if strict:
            raise DataError(
                f"line {number} cannot be read ({error}): is a quotation mark left open?"
            ) from None


@dataclass
class Block:
    """Rows of UTF-8 text, none blank, with the offset at which each ends and the number of its cells."""

    text: bytes
    delimiter: str
    ends: Integers
    widths: Integers

    @classmethod
    def written(cls, rows: Iterable[list[str]]) -> "Block":
        out, sizes, widths = io.StringIO(), [], []
        writer = csv.writer(out, delimiter="\t")  # its default line end makes it quote both CR and LF
        for cells in rows:
            writer.writerow(cells)
            sizes.append(out.tell())
            widths.append(len(cells))
        text = out.getvalue()
        lines = [f"{text[start : end - 2]}\n".encode() for start, end in zip([0, *sizes], sizes)]
        return cls(b"".join(lines), "\t", np.cumsum([*map(len, lines)], dtype=int), np.array(widths, int))

    def cut(self, start: int, stop: int) -> "Block":
        if (start, stop) == (0, len(self.ends)):
            return self
        offset = self.ends[start - 1] if start else 0
        text = self.text[offset : self.ends[stop - 1]]
        return Block(text, self.delimiter, self.ends[start:stop] - offset, self.widths[start:stop])

    def locate(self, offsets: Integers) -> tuple[Integers, Integers]:
        """The row and column of the cell at each offset."""
        codes = np.frombuffer(self.text, np.uint8)
        gap = gaps(codes, self.delimiter)
        if b'"' in self.text:
            gap &= unquoted(codes == QUOTE)
        cells = np.searchsorted(np.flatnonzero(cell_ends(gap, self.delimiter)), offsets)
        rows = np.searchsorted(self.ends, offsets, side="right")
        return rows, cells - (np.cumsum(self.widths, dtype=int) - self.widths)[rows]

    def cells(self, k: int) -> list[str]:
        text = self.text[self.ends[k - 1] if k else 0 : self.ends[k]].decode()
        return next(split([text], self.delimiter), (0, [""] * self.widths[k]))[1]


class Rows:
    """The rows that are not blank. Only those that are asked for are split into cells."""

    def __init__(self, blocks: Iterable[Block], lines: Integers) -> None:
        self.blocks, self.lines = [block for block in blocks if len(block.ends)], lines
        self.starts = [0, *accumulate(len(block.ends) for block in self.blocks)]

    @classmethod
    def of(cls, rows: list[Row]) -> "Rows":
        return cls([Block.written(cells for _, cells in rows)], np.array([k for k, _ in rows], np.int32))

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, k: int) -> Row:
        k = range(len(self))[k]
        block = bisect_right(self.starts, k) - 1
        return int(self.lines[k]), self.blocks[block].cells(k - self.starts[block])

    def sample(self, start: int, count: int) -> list[list[str]]:
        return [self[k][1] for k in range(len(self))[start:][:count]]

    def cut(self, start: int, stop: int) -> "Rows":
        spans = [
            (block, max(start - first, 0), min(stop - first, len(block.ends)))
            for block, first in zip(self.blocks, self.starts)
        ]
        return Rows([block.cut(a, b) for block, a, b in spans if a < b], self.lines[start:stop])

    def widths(self) -> Integers:
        return np.concatenate([block.widths for block in self.blocks])


def gaps(codes: NDArray[np.uint8], delimiter: str) -> Mask:
    gap: Mask = codes <= SPACE if delimiter == " " else (codes == ord(delimiter)) | (codes == NEWLINE)
    return gap


def unquoted(quote: Mask) -> Mask:
    """Where the quotation marks so far are even in number. Packed into bits, for speed."""
    bits = np.packbits(quote)
    for shift in 1, 2, 4:
        bits ^= bits >> shift
    bits[1:] ^= np.bitwise_xor.accumulate(bits[:-1] & 1) * 255
    return np.unpackbits(~bits, count=len(quote)).view(bool)


def cell_ends(gap: Mask, delimiter: str) -> Mask:
    return np.append(False, gap[1:] & ~gap[:-1]) if delimiter == " " else gap
