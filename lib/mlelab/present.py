"""What a notebook shows: prose, tables, figures and ledger rows."""

from mlelab.compat.chapter import Chapter
from mlelab.compat.scaling import on_one_scale
from mlelab.tools.audit import flops
from mlelab.tools.common.escaping import plain
from mlelab.tools.present.exercises import Check, derivative
from mlelab.tools.present.figures import plots
from mlelab.tools.present.figures.plane import Plane
from mlelab.tools.present.iterates import judged
from mlelab.tools.present.runs import (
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
from mlelab.tools.present.words import average, listing, num, point, share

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

# An empty path lets `compat` supply the former modules, such as mlelab.present.plots.
__path__: list[str] = []
