"""Choosing starts, timing runs, and tabulating how they ended."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from mlelab.fitting import fit
from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result, Status
from mlelab.tools.present.agreement import end_alike, widest_gap, yardstick
from mlelab.tools.present.words import listing, num

_ENDINGS = {
    Status.CONVERGED: ("converges", "converge"),
    Status.STOPPED_EARLY: ("stops short of the maximum", "stop short of the maximum"),
    Status.NOT_A_MAXIMUM: ("stops where there is no maximum", "stop where there is no maximum"),
    Status.BOUNDARY: ("ends on the boundary", "end on the boundary"),
    Status.DIVERGED: ("diverges", "diverge"),
    Status.SINGULAR: ("meets a singular matrix", "meet a singular matrix"),
    Status.NO_UPHILL_STEP: ("finds no uphill step", "find no uphill step"),
    Status.ITERATION_LIMIT: ("is still going", "are still going"),
}


def manageable(model: Model, rows: int = 500) -> Model:
    """The model itself or, if it is large, a sample of its rows that still has a maximum."""
    while 1.25 * rows < model.rows:  # a sample of nearly every row would save nothing
        try:
            if fit(sample := model.thinned(rows)).converged:
                return sample
        except DataError:
            pass
        rows *= 3
    return model


def sample_note(sample: Model, model: Model) -> str:
    """A sentence for a caption, if `manageable` took a sample."""
    return (
        f"Computed on {sample.n:,} of the {model.n:,} cases, drawn at random." if sample.n < model.n else ""
    )


def timing_note(repeats: int) -> str:
    """How `timed` measured, for a caption."""
    return f"Each of our times is the median of {repeats} runs by the wall clock, and covers the whole fit."


def intervals_and_replay(estimate: Array, se: Array, n: int) -> tuple[Array, Array]:
    """Wald intervals, and those of hw3, which divides each printed standard error by the root of n."""
    signs = 1.96 * np.array([-1, 1])
    replayed = estimate.round(5)[:, None] + signs * se.round(5)[:, None] / np.sqrt(n)
    return estimate[:, None] + signs * se[:, None], replayed


def tally(runs: Iterable[Result]) -> str:
    """How runs ended, as a clause: "all 4 runs converge after 5 to 9 iterations"."""
    results = list(runs)
    clauses: list[str] = []
    for status, (one, many) in _ENDINGS.items():
        if counts := [run.iterations for run in results if run.status == status]:
            who = f"{len(counts)} " + ("" if clauses else f"of the {len(results)} runs ")
            if len(counts) == len(results):
                who = {1: "the run ", 2: "both runs "}.get(len(counts), f"all {len(counts)} runs ")
            span = " to ".join(f"{count:,}" for count in sorted({min(counts), max(counts)}))
            span = listing(counts) if len(counts) <= 4 and min(counts) < max(counts) else span
            clauses.append(
                f"{who}{one if len(counts) == 1 else many} after {span} iteration{'s' * (span != '1')}"
            )
    return "; ".join(clauses)


def divergence(ours: Result, library: Result, within: float) -> tuple[float, bool]:
    """The widest gap between two runs' iterates in standard errors, and whether the runs disagree."""
    gap = widest_gap(ours, library)
    # A step that stands still is an iteration, where the library gives up without one.
    apart = np.abs(ours.estimate - library.estimate) / yardstick(library)
    both_still = ours.status == library.status and (apart <= within).all()
    both_moved = min(ours.iterations, library.iterations) > 0
    compared = both_moved or both_still or ours.iterations == library.iterations
    return gap, not (end_alike(ours, library) and gap <= within and compared)


def by_step_rule(
    run: Callable[[Any, Any], Result], starts: Sequence[Any], steps: Sequence[Any]
) -> dict[str, list[int | str]]:
    """A table column for each step rule: the iterations to converge from each start, or else the status."""
    return {
        step if isinstance(step, str) else f"step {num(step)}": [
            result.iterations if (result := run(start, step)).converged else str(result.status)
            for start in starts
        ]
        for step in steps
    }


def outcomes(runs: Iterable[Result]) -> dict[str, list[Any]]:
    """Table columns for how each run ended."""
    results = list(runs)
    return {"iterations": [run.iterations for run in results], "status": [str(run.status) for run in results]}
