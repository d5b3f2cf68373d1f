"""The default method: Newton's, with a direction that always leads uphill and a step that always gains."""

import numpy as np

from mlelab.foundations.arrays import Array, Mask, Objective, dot
from mlelab.solvers.directions import newton, regularised
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.linear import Spectrum, remaining
from mlelab.solvers.loop import Search, Trace, iterate
from mlelab.solvers.steps import by_values, halving_or_doubling

_LARGE = 200_000


def climb(objective: Objective, starts: Array, limit: int = 200) -> Trace:
    """Maximise an objective whose coordinates are unbounded and of order 1."""
    # On large data the surface is so nearly quadratic that the last step needs no pass over the rows.
    # Finite differences end in the same way, since their rounding could keep them from coming closer.
    numerical = getattr(objective, "numerical", False)
    large = numerical or objective.n >= _LARGE
    within = (1e-4 if large else 1e-8), (5e-7 if numerical else 5e-8)

    def stop(before: Evaluation, after: Evaluation) -> tuple[Mask, dict[str, Mask]]:
        peak = _at_peak(after, within)
        flat = np.abs(dot(before.score, after.theta - before.theta)) < 1e-22
        if numerical:
            flat = np.abs(after.loglik - before.loglik) < 1e-11
        return peak | flat, {"Newton step": peak, "flat surface": flat & ~peak}

    start = Evaluation.at(objective, starts, order=2)
    trace = iterate(
        objective,
        start,
        Search(regularised, by_values if numerical else halving_or_doubling),
        stop,
        limit,
        _at_peak(start, within),
    )
    if large and (runs := np.flatnonzero(_at_peak(trace.last, within))).size:
        trace.last.theta[runs] += newton(objective, trace.last[runs])
        trace.visits.append((runs, trace.last.theta[runs], np.ones(len(runs))))
        trace.iterations[runs] += 1
    return trace


def _at_peak(point: Evaluation, within: tuple[float, float]) -> Mask:
    """Whether the Newton step still to go is small, both in standard errors and in the coordinates."""
    errors, relative = remaining(point.theta, point.score, Spectrum.of(point.information).inverse_root())
    return (errors < within[0]) & (relative < within[1])
