"""Restore the digits that pandas's quick conversion drops.

It keeps 17 digits, counting leading zeros, so 0.00012345678901234567 would lose its
last four. Its exact conversion takes four times as long.
"""

from dataclasses import dataclass

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.tools.data.reading.rows import Block, Integers

_DECIMALS_KEPT = 16
_CHARACTERS_KEPT = len("0.") + _DECIMALS_KEPT
_MOST_RESTORED = 6
_ZERO = ord("0")
_MINUS = ord("-")


@dataclass
class Dropped:
    """What must be added to some cells of a block."""

    rows: Integers
    columns: Integers
    amounts: Array

    def restore(self, column: int, values: Array) -> None:
        """Add the amounts to one column's `values`, in place."""
        here = self.columns == column
        values[self.rows[here]] += self.amounts[here]


def dropped_digits(block: Block, mark: str) -> Dropped | None:
    """What the quick conversion loses from a block with this decimal mark.

    None means that the block has a number which only the exact conversion gets right.
    """
    codes = np.frombuffer(block.text, np.uint8)
    is_digit = codes - _ZERO < 10  # the bytes are unsigned, so lower ones wrap around
    in_number = is_digit | (codes == ord(mark))
    long_run = b"\1" * (_CHARACTERS_KEPT + 1)
    if long_run not in in_number.tobytes():
        return Dropped(np.empty(0, int), np.empty(0, int), np.empty(0))

    changes = np.flatnonzero(np.diff(in_number, prepend=False))
    starts, stops = changes.reshape(-1, 2).T
    below_one = (codes[starts] == _ZERO) | (codes[starts] == ord(mark))
    affected = below_one & (stops - starts > _CHARACTERS_KEPT)
    starts = starts[affected]
    stops = stops[affected]
    excess = stops - starts - _CHARACTERS_KEPT
    oddly_begun = codes[starts + 1] != ord(mark)
    has_exponent = np.isin(codes[stops], list(b"eE"))
    if (oddly_begun | has_exponent | (excess > _MOST_RESTORED)).any():
        return None

    amounts = np.zeros(len(starts))
    for place in range(excess.max(initial=0)):
        reaches = excess > place
        digits = codes[starts[reaches] + _CHARACTERS_KEPT + place] - _ZERO
        amounts[reaches] += digits * 10.0 ** -(_DECIMALS_KEPT + 1 + place)
    rows, columns = block.locate(starts)
    negative = codes[starts - 1] == _MINUS
    return Dropped(rows, columns, np.where(negative, -amounts, amounts))
