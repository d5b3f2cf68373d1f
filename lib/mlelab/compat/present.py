"""The names that `mlelab.present` has only for notebooks of earlier releases."""

from mlelab.compat import flops
from mlelab.compat.chapter import Chapter
from mlelab.compat.runs import (
    by_step_rule,
    intervals_and_replay,
    manageable,
    outcomes,
    sample_note,
    tally,
    timing_note,
)
from mlelab.compat.scaling import on_one_scale
from mlelab.compat.words import point

__all__ = [
    "Chapter",
    "by_step_rule",
    "flops",
    "intervals_and_replay",
    "manageable",
    "on_one_scale",
    "outcomes",
    "point",
    "sample_note",
    "tally",
    "timing_note",
]
