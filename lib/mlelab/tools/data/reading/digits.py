"""Restore the digits that pandas's quick conversion drops.

It keeps 17 digits, counting leading zeros, so 0.00012345678901234567 would lose its last four. Its exact
conversion takes four times as long.
"""

from dataclasses import dataclass

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.tools.data.reading.rows import Block, Integers

_KEPT = len("0.") + 16
_MOST_RESTORED = 6
_ZERO, _MINUS = b"0-"


@dataclass
class Dropped:
    """What must be added to some cells of a block."""

    rows: Integers
    columns: Integers
    amounts: Array

    def restore(self, column: int, values: Array) -> None:
        here = self.columns == column
        values[self.rows[here]] += self.amounts[here]


def dropped_digits(block: Block, mark: str) -> Dropped | None:
    """None if the block has a number that only the exact conversion gets right."""
    codes = np.frombuffer(block.text, np.uint8)
    numeric = (codes - _ZERO < 10) | (codes == ord(mark))
    if b"\1" * (_KEPT + 1) not in numeric.tobytes():
        return Dropped(np.empty(0, int), np.empty(0, int), np.empty(0))
    starts, stops = np.flatnonzero(np.diff(numeric, prepend=False)).reshape(-1, 2).T
    long = (stops - starts > _KEPT) & ((codes[starts] == _ZERO) | (codes[starts] == ord(mark)))
    starts, stops = starts[long], stops[long]
    excess = stops - starts - _KEPT
    if ((codes[starts + 1] != ord(mark)) | (excess > _MOST_RESTORED) | np.isin(codes[stops], [*b"eE"])).any():
        return None
    amounts = np.zeros(len(starts))
    for place in range(excess.max(initial=0)):
        has = excess > place
        amounts[has] += (codes[starts[has] + _KEPT + place] - _ZERO) * 10.0 ** -(_KEPT - 1 + place)
    return Dropped(*block.locate(starts), np.where(codes[starts - 1] == _MINUS, -amounts, amounts))
