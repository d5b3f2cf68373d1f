"""What a lesson imports in order to show its results. docs/lessons.md is the guide."""

from typing import Any

from mlelab.compat.former_paths import former_name
from mlelab.tools.common.escaping import plain
from mlelab.tools.present.exercises import Check, derivative
from mlelab.tools.present.figures import plots
from mlelab.tools.present.figures.plane import Plane
from mlelab.tools.present.iterates import judged
from mlelab.tools.present.lesson import Lesson, answer_box
from mlelab.tools.present.runs import (
    around,
    endings,
    estimates,
    resolve,
    scaled,
    timed,
    tolerance_for,
)
from mlelab.tools.present.words import average, listing, num, share, vector

__all__ = [
    "Check",
    "Lesson",
    "Plane",
    "answer_box",
    "around",
    "average",
    "derivative",
    "endings",
    "estimates",
    "judged",
    "listing",
    "num",
    "plain",
    "plots",
    "resolve",
    "scaled",
    "share",
    "timed",
    "tolerance_for",
    "vector",
]

# Earlier releases had more names here, and modules below this one. `compat` has them.
__path__: list[str] = []


def __getattr__(name: str) -> Any:
    return former_name("present", name)
