"""How earlier notebooks describe their runs, and thin out large data."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from mlelab.fitting import fit
from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result, Status
from mlelab.tools.present.agreement import end_alike, widest_gap, yardstick
from mlelab.tools.present.words import listing, num

# Each ending as a verb for one run, the verb for several, and the rest of the clause.
_ENDINGS = {
    Status.CONVERGED: ("converges", "converge", ""),
    Status.STOPPED_EARLY: ("stops", "stop", " short of the maximum"),
    Status.NOT_A_MAXIMUM: ("stops", "stop", " where there is no maximum"),
    Status.BOUNDARY: ("ends", "end", " on the boundary"),
    Status.DIVERGED: ("diverges", "diverge", ""),
    Status.SINGULAR: ("meets", "meet", " a singular matrix"),
    Status.NO_UPHILL_STEP: ("finds", "find", " no uphill step"),
    Status.ITERATION_LIMIT: ("is", "are", " still going"),
}


def manageable(model: Model, rows: int = 500) -> Model:
    """The model itself or, if it is large, a sample of its rows that has a maximum."""
    while 1.25 * rows < model.rows:  # a sample of nearly every row would save nothing
        with suppress(DataError):
            sample = model.thinned(rows)
            if fit(sample).converged:
                return sample
        rows *= 3
    return model


def sample_note(sample: Model, model: Model) -> str:
    """A sentence for a caption, if `manageable` took a sample."""
    if sample.n < model.n:
        return f"Computed on {sample.n:,} of the {model.n:,} cases, drawn at random."
    return ""


def timing_note(repeats: int) -> str:
    """How `timed` measured, for a caption."""
    return (
        f"Each of our times is the median of {repeats} runs by the wall clock, "
        "and covers the whole fit."
    )


def intervals_and_replay(estimate: Array, se: Array, n: int) -> tuple[Array, Array]:
    """Wald intervals, and hw3's, which divide each printed error by the root of n."""
    signs = 1.96 * np.array([-1, 1])
    replayed = estimate.round(5)[:, None] + signs * se.round(5)[:, None] / np.sqrt(n)
    return estimate[:, None] + signs * se[:, None], replayed


def tally(runs: Iterable[Result]) -> str:
    """How runs ended, as a clause: "all 4 runs converge after 5 to 9 iterations"."""
    results = list(runs)
    clauses: list[str] = []
    for status, (one, several, rest) in _ENDINGS.items():
        counts = [run.iterations for run in results if run.status == status]
        if counts:
            who = _subject(len(counts), len(results), first=not clauses)
            verb = one if len(counts) == 1 else several
            clauses.append(f"{who} {verb}{rest} after {_iterations(counts)}")
    return "; ".join(clauses)


def _subject(some: int, total: int, first: bool) -> str:
    if some == total:
        return {1: "the run", 2: "both runs"}.get(total, f"all {total} runs")
    return f"{some} of the {total} runs" if first else str(some)


def _iterations(counts: list[int]) -> str:
    if min(counts) == max(counts):
        return "1 iteration" if counts[0] == 1 else f"{counts[0]:,} iterations"
    if len(counts) <= 4:
        return f"{listing(counts)} iterations"
    return f"{min(counts):,} to {max(counts):,} iterations"


def divergence(ours: Result, library: Result, within: float) -> tuple[float, bool]:
    """The widest gap between two runs in standard errors, and whether they disagree."""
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
    """A table column for each step rule: each start's iterations, or its failure."""
    columns = {}
    for step in steps:
        results = [run(start, step) for start in starts]
        heading = step if isinstance(step, str) else f"step {num(step)}"
        columns[heading] = [_count_or_failure(result) for result in results]
    return columns


def _count_or_failure(run: Result) -> int | str:
    return run.iterations if run.converged else str(run.status)


def outcomes(runs: Iterable[Result]) -> dict[str, list[Any]]:
    """Table columns for how each run ended."""
    results = list(runs)
    return {
        "iterations": [run.iterations for run in results],
        "status": [str(run.status) for run in results],
    }
