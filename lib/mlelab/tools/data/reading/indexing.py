"""Index a file's rows in blocks that pandas can parse, without splitting their cells.

NumPy finds where each row ends and how many cells it has. A block is *regular* if
pandas is sure to split it as `rows.split` does. Any other, such as one with a stray
quotation mark, is split in Python and written again in a regular form.
"""

import csv
import io
import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from mlelab.foundations.arrays import Mask
from mlelab.tools.data.reading.rows import (
    NEWLINE,
    QUOTE,
    SPACE,
    TAB,
    Block,
    Bytes,
    Integers,
    Rows,
    cell_ends,
    gaps,
    split,
    unquoted,
)

BLOCK_BYTES = 1 << 20
"""Enough to dwarf the cost of a call to pandas, and few enough to stay in the cache."""
_COLUMNS_IN_A_BLOCK = 25
"""Pandas has a cost for each column of each block, so wide tables get larger blocks."""
_NO_DELIMITER = "\x1f"
"""Stands for the delimiter in a file of one column."""
_WIDE_SPACE = re.compile("[\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]")
_WIDE_SPACE_FIRST_BYTES = b"\xc2\xe1\xe2\xe3"


@dataclass
class _Regular:
    """A regular block, and where it lies in the text that it was found in."""

    block: Block
    lines: Integers
    """The line on which each row begins, counting from 0."""
    size: int
    """The bytes that it takes, with any blank rows."""
    line_count: int
    has_row_of_several_lines: bool


def index(content: bytes, delimiter: str) -> Rows:
    """Find the rows of UTF-8 text in which every line ends in a line feed."""

    @cache  # it reads the whole file, and most files never need it
    def unpaired() -> bool:
        return content.count(b'"') % 2 == 1

    blocks: list[Block] = []
    lines: list[Integers] = [np.empty(0, np.int32)]
    start = 0
    line = 1
    while start < len(content):
        least = start + _block_size(blocks, len(content))
        stop = content.find(b"\n", least) + 1 or len(content)
        found = _regular(content[start:stop], delimiter)
        if found and not (found.has_row_of_several_lines and unpaired()):
            blocks.append(found.block)
            lines.append((found.lines + line).astype(np.int32))
            stop = start + found.size
            line += found.line_count
        else:
            rows, stop = _irregular(content, start, stop, delimiter, line, unpaired())
            blocks += rows.blocks
            lines.append(rows.lines)
            line += content.count(b"\n", start, stop)
        start = stop
    return Rows(blocks, np.concatenate(lines))


def _block_size(earlier: list[Block], file_size: int) -> int:
    if not earlier:
        return BLOCK_BYTES
    width = int(earlier[-1].widths.max(initial=0))
    wanted = BLOCK_BYTES * width // _COLUMNS_IN_A_BLOCK
    return max(BLOCK_BYTES, min(wanted, file_size // 3))  # or memory would run high


def _irregular(
    content: bytes, start: int, stop: int, delimiter: str, line: int, unpaired: bool
) -> tuple[Rows, int]:
    """Split the rows up to the first that reaches `stop`, and say where that ends."""
    stream = io.BytesIO(content)
    stream.seek(start)
    decoded = map(bytes.decode, stream)
    rows = []
    for row in split(decoded, delimiter, first=line, strict=True, unpaired=unpaired):
        rows.append(row)
        if stream.tell() >= stop:
            break
    return Rows.of(rows), stream.tell()


def _regular(text: bytes, delimiter: str) -> _Regular | None:
    """Index the whole rows in `text`, if they are regular."""
    if not delimiter and _NO_DELIMITER.encode() in text:
        return None
    delimiter = delimiter or _NO_DELIMITER
    if not delimiter.isascii() or delimiter == '"':
        return None
    spaced = delimiter == " "
    codes = np.frombuffer(text, np.uint8)
    gap = gaps(codes, delimiter)
    if spaced and _has_odd_spaces(text, codes, gap):
        return None
    breaks = np.flatnonzero(codes == NEWLINE)
    last_lines = np.arange(len(breaks))  # of each row
    if b'"' in text:
        quote = codes == QUOTE
        outside = unquoted(quote)
        last_lines = last_lines[outside[breaks]]
        if len(last_lines) == 0:
            return None
        if not _quotes_enclose_cells(text, outside, gap, spaced):
            return None
        gap &= outside
    ends = breaks[last_lines] + 1
    if spaced and len(ends) < len(breaks):
        return None
    if np.diff(ends, prepend=0).max() > csv.field_size_limit():
        return None

    size = int(ends[-1])
    block, filled = _without_blank_rows(text[:size], delimiter, gap[:size], ends)
    first_lines = np.append(0, last_lines[:-1] + 1)
    line_count = int(last_lines[-1]) + 1
    has_long_row = len(ends) < line_count
    return _Regular(block, first_lines[filled], size, line_count, has_long_row)


def _has_odd_spaces(text: bytes, codes: Bytes, gap: Mask) -> bool:
    """Whether pandas and Python may differ on what is white space, or on a quote."""
    if b"\\" in text and b'"' in text:
        return True
    may_be_wide = any(byte in text for byte in _WIDE_SPACE_FIRST_BYTES)
    if may_be_wide and _WIDE_SPACE.search(text.decode()):
        return True
    usual = (codes == SPACE) | (codes == TAB) | (codes == NEWLINE)
    return bool((gap != usual).any())


def _quotes_enclose_cells(text: bytes, outside: Mask, gap: Mask, spaced: bool) -> bool:
    """Whether every second quotation mark opens a cell, so that they can be counted."""
    codes = np.frombuffer(text, np.uint8)
    quote = codes == QUOTE
    edge = gap | quote
    if spaced:
        closes = quote & outside
        if (closes[:-1] & ~edge[1:]).any():
            return False
    edge[1:] |= gap[:-1] & (codes[1:] == SPACE)  # a space may follow the delimiter
    opens = quote & ~outside
    return not (opens[1:] & ~edge[:-1]).any()


def _without_blank_rows(
    text: bytes, delimiter: str, gap: Mask, ends: Integers
) -> tuple[Block, Mask]:
    """The rows as a block, less those with no cell that is filled; and which stay."""
    sizes = np.diff(ends, prepend=0)
    starts = ends - sizes
    widths = np.add.reduceat(cell_ends(gap, delimiter), starts, dtype=np.int32)
    if delimiter == " ":
        filled = widths > 0
    else:
        filled = _filled(text, delimiter, gap, starts, ends)
    if not filled.all():
        text = np.frombuffer(text, np.uint8)[np.repeat(filled, sizes)].tobytes()
        ends = np.cumsum(sizes[filled])
    widths = widths[filled].astype(np.min_scalar_type(widths.max()))
    return Block(text, delimiter, ends.astype(np.int32), widths), filled


def _filled(
    text: bytes, delimiter: str, gap: Mask, starts: Integers, ends: Integers
) -> Mask:
    """Which rows have a cell that is not blank."""

    @cache
    def has_cell(row: bytes) -> bool:
        return any(split([row.decode()], delimiter))

    codes = np.frombuffer(text, np.uint8)
    visible = (codes > SPACE) & (codes < 128) & (codes != QUOTE) & ~gap
    filled: Mask = np.logical_or.reduceat(visible, starts)
    # Beyond ASCII, a character may be a letter or a space.
    doubtful = np.flatnonzero(~filled & (ends - starts > 1))
    filled[doubtful] = [has_cell(text[starts[row] : ends[row]]) for row in doubtful]
    return filled
