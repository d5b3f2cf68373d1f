"""What a notebook shows: prose, tables, figures and ledger rows."""

from ..foundations.escaping import plain
from . import flops, plots
from .chapter import Chapter
from .plane import Plane
from .runs import (
    around,
    by_step_rule,
    estimates,
    manageable,
    outcomes,
    resolve,
    sample_note,
    scaled,
    tally,
    timed,
    timing_note,
    tolerance_for,
)
from .scaling import on_one_scale
from .words import listing, num, point

__all__ = [
    "Chapter",
    "Plane",
    "around",
    "by_step_rule",
    "estimates",
    "flops",
    "listing",
    "manageable",
    "num",
    "on_one_scale",
    "outcomes",
    "plain",
    "plots",
    "point",
    "resolve",
    "sample_note",
    "scaled",
    "tally",
    "timed",
    "timing_note",
    "tolerance_for",
]
