"""Index a file's rows in blocks that pandas can parse, without splitting them into cells.

NumPy finds where each row ends and how many cells it has. A block with something that pandas would take
differently, such as a stray quotation mark, is first rewritten in a regular form.
"""

import csv
import io
import re
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from mlelab.foundations.arrays import Mask
from mlelab.tools.data.reading.rows import (
    NEWLINE,
    QUOTE,
    SPACE,
    TAB,
    Block,
    Integers,
    Rows,
    cell_ends,
    gaps,
    split,
    unquoted,
)

BLOCK_BYTES = 1 << 20
_UNUSED = "\x1f"
"""The delimiter of a file of one column."""
_WIDE_SPACE = re.compile("[\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]")


def index(content: bytes, delimiter: str) -> Rows:
    """`content` is UTF-8, and each of its lines ends in a line feed."""
    blocks: list[Block] = []
    lines: list[Integers] = [np.empty(0, np.int32)]
    start, line, size = 0, 1, BLOCK_BYTES
    unpaired = cache(lambda: content.count(b'"') % 2 == 1)
    while start < len(content):
        stop = content.find(b"\n", start + size) + 1 or len(content)
        found = _regular(content[start:stop], delimiter or _UNUSED, not delimiter)
        if found and not (found.multiline and unpaired()):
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
        if blocks:  # pandas has a cost for each column of each block, so wide tables get larger blocks
            width = int(blocks[-1].widths.max(initial=0))
            size = max(BLOCK_BYTES, min(BLOCK_BYTES * width // 25, len(content) // 3))
    return Rows(blocks, np.concatenate(lines))


def _irregular(
    content: bytes, start: int, stop: int, delimiter: str, line: int, unpaired: bool
) -> tuple[Rows, int]:
    """Split the rows up to the first that reaches `stop`, and say where that one ends."""
    stream, rows = io.BytesIO(content), []
    stream.seek(start)
    for row in split(map(bytes.decode, stream), delimiter, first=line, strict=True, unpaired=unpaired):
        rows.append(row)
        if stream.tell() >= stop:
            break
    return Rows.of(rows), stream.tell()


@dataclass
class _Found:
    block: Block
    lines: Integers
    """Where each row begins, counting from 0."""
    size: int
    line_count: int
    multiline: bool


def _regular(text: bytes, delimiter: str, one_column: bool) -> _Found | None:
    """Index the whole rows in `text`, unless pandas might split them otherwise than `split` does."""
    if not delimiter.isascii() or delimiter == '"' or (one_column and delimiter.encode() in text):
        return None
    codes, spaced = np.frombuffer(text, np.uint8), delimiter == " "
    gap = gaps(codes, delimiter)
    if spaced and _has_odd_spaces(text, codes, gap):
        return None
    breaks = np.flatnonzero(codes == NEWLINE)
    last_lines = np.arange(len(breaks))
    if b'"' in text:
        quote = codes == QUOTE
        outside = unquoted(quote)
        last_lines = last_lines[outside[breaks]]
        if not len(last_lines) or not _quotes_enclose_cells(codes, quote, outside, gap, spaced):
            return None
        gap &= outside
    ends = breaks[last_lines] + 1
    sizes = np.diff(ends, prepend=0)
    multiline = len(ends) <= last_lines[-1]
    if (spaced and len(ends) < len(breaks)) or sizes.max() > csv.field_size_limit():
        return None
    size, starts = int(ends[-1]), ends - sizes
    text, codes, gap = text[:size], codes[:size], gap[:size]
    widths = np.add.reduceat(cell_ends(gap, delimiter), starts, dtype=np.int32)
    filled = widths > 0 if spaced else _filled(text, codes, gap, starts, ends, delimiter)
    if not filled.all():
        text, ends = codes[np.repeat(filled, sizes)].tobytes(), np.cumsum(sizes[filled])
    widths = widths[filled].astype(np.min_scalar_type(widths.max()))
    lines = np.append(0, last_lines[:-1] + 1)[filled]
    block = Block(text, delimiter, ends.astype(np.int32), widths)
    return _Found(block, lines, size, int(last_lines[-1]) + 1, bool(multiline))


def _has_odd_spaces(text: bytes, codes: NDArray[np.uint8], gap: Mask) -> bool:
    usual = (codes == SPACE) | (codes == TAB) | (codes == NEWLINE)
    escapes = b"\\" in text and b'"' in text
    wide = any(lead in text for lead in b"\xc2\xe1\xe2\xe3") and _WIDE_SPACE.search(text.decode())
    return bool(escapes or wide or (gap != usual).any())


def _quotes_enclose_cells(
    codes: NDArray[np.uint8], quote: Mask, outside: Mask, gap: Mask, spaced: bool
) -> bool:
    """Whether every second quotation mark opens a cell, so that counting them tells what is quoted."""
    edge = gap | quote
    if spaced and (quote[:-1] & outside[:-1] & ~edge[1:]).any():
        return False
    edge[1:] |= gap[:-1] & (codes[1:] == SPACE)
    return not (quote[1:] & ~outside[1:] & ~edge[:-1]).any()


def _filled(
    text: bytes, codes: NDArray[np.uint8], gap: Mask, starts: Integers, ends: Integers, delimiter: str
) -> Mask:
    """Which rows have a cell that is not blank."""
    filled: Mask = np.logical_or.reduceat((codes > SPACE) & (codes < 128) & (codes != QUOTE) & ~gap, starts)
    has_cell = cache(lambda row: any(split([row.decode()], delimiter)))
    doubtful = np.flatnonzero(~filled & (ends - starts > 1))
    filled[doubtful] = [has_cell(text[starts[k] : ends[k]]) for k in doubtful]
    return filled
