"""The default method, for a likelihood with exact derivatives.

It is Newton's, with a direction that always leads uphill and a step that always gains.
"""

import numpy as np

from mlelab.foundations.arrays import Array, Mask, Objective, dot
from mlelab.solvers.directions import newton, regularised
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.linear import Spectrum, remaining
from mlelab.solvers.loop import Search, Trace, iterate
from mlelab.solvers.steps import halving_or_doubling
from mlelab.solvers.stopping import Verdict

ON_THE_PEAK = 1e-8
"""A Newton step of so few standard errors is not worth taking."""
# With this many observations the surface is so nearly a parabola that the last step
# can be taken from further away, and needs no pass over the rows to check it.
_LARGE = 200_000
_FLAT = 1e-22  # a gain far below that of any step that could still matter


def climb(objective: Objective, starts: Array, limit: int = 200) -> Trace:
    """Maximise an objective whose coordinates are unbounded and of order 1."""
    large = objective.n >= _LARGE
    within = 1e-4 if large else ON_THE_PEAK

    def stop(before: Evaluation, after: Evaluation) -> Verdict:
        peak = _at_peak(after, within)
        flat = np.abs(dot(before.score, after.theta - before.theta)) < _FLAT
        return peak | flat, {"Newton step": peak, "flat surface": flat & ~peak}

    start = Evaluation.at(objective, starts, order=2)
    update = Search(regularised, halving_or_doubling)
    trace = iterate(objective, start, update, stop, limit, _at_peak(start, within))
    if large:
        _take_last_step(objective, trace, _at_peak(trace.last, within))
    return trace


def _take_last_step(objective: Objective, trace: Trace, at_peak: Mask) -> None:
    runs = np.flatnonzero(at_peak)
    if runs.size:
        trace.last.theta[runs] += newton(objective, trace.last[runs])
        trace.visits.append((runs, trace.last.theta[runs], np.ones(len(runs))))
        trace.iterations[runs] += 1


def _at_peak(here: Evaluation, within: float) -> Mask:
    """Whether the Newton step is `within` so many standard errors, and is short."""
    root = Spectrum.of(here.information).inverse_root()
    distance, relative = remaining(here.theta, here.score, root)
    return (distance < within) & (relative < 5e-8)  # half of a float's digits
