"""What a notebook shows: prose, tables, figures and ledger rows."""

from ..foundations.escaping import plain
from . import flops, plots
from .chapter import Chapter
from .exercises import Check, derivative
from .iterates import judged
from .plane import Plane
from .runs import (
    around,
    by_step_rule,
    estimates,
    intervals_and_replay,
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
from .words import average, listing, num, point, share

__all__ = [
    "Chapter",
    "Check",
    "Plane",
    "around",
    "average",
    "by_step_rule",
    "derivative",
    "estimates",
    "flops",
    "intervals_and_replay",
    "judged",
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
    "share",
    "tally",
    "timed",
    "timing_note",
    "tolerance_for",
]
