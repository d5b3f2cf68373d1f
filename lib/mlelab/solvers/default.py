"""The default method: Newton's, with a direction that always leads uphill and a step that always gains."""

from ..core import Array, Objective
from .directions import regularised
from .loop import Search, Trace, iterate
from .point import Point
from .steps import halving_or_doubling
from .stopping import at_peak, nothing_left


def climb(objective: Objective, starts: Array, limit: int = 200) -> Trace:
    """Maximise an objective whose coordinates are unbounded and of order 1."""
    start = Point.at(objective, starts, order=2)
    return iterate(
        objective, start, Search(regularised, halving_or_doubling), nothing_left, limit, at_peak(start)
    )
