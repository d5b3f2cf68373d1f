"""Choosing starts, timing runs, and tabulating how they ended."""

from collections.abc import Callable, Iterable, Sequence
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mlelab.fitting import fit
from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.inference.wald import wald_limits
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result, Status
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


def resolve(start: Any, best: Result) -> Array:
    """A start as numbers: "mle" stands for the maximum."""
    return best.estimate if isinstance(start, str) else np.asarray(start, dtype=float)


def around(best: Result, errors: float) -> list[float]:
    """A start that lies this many standard errors from the maximum, to four digits."""
    offset = errors * best.root.sum(axis=1) / np.sqrt(len(best.se))
    digits = 4 + np.maximum(0, np.log10(np.abs(best.estimate) / best.se + 1e-9)).astype(int)
    return [float(f"{x:.{d}g}") for x, d in zip(best.estimate + offset, digits)]


def scaled(best: Result, factors: ArrayLike) -> list[float]:
    """A start for positive parameters: the maximum times these factors, to three digits."""
    return [float(f"{x:.3g}") for x in best.estimate * np.asarray(factors)]


def tolerance_for(best: Result) -> float:
    """A tolerance that suits the parameters' units: far below a standard error, and above rounding."""
    return float(f"{max(1e-6 * best.se.min(), 1e-12 * np.abs(best.estimate).max()):.0e}")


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


def timed(run: Callable[..., object], cases: Iterable[Sequence[Any]], repeats: int) -> Array:
    """For each case, the median wall-clock seconds of `repeats` calls of `run(*case)`."""

    def seconds(case: Sequence[Any]) -> float:
        began = perf_counter()
        run(*case)
        return perf_counter() - began

    return np.array([median(seconds(case) for _ in range(repeats)) for case in cases])


def estimates(result: Result) -> pd.DataFrame:
    """Estimates, standard errors and 95% Wald intervals; for a run with no standard errors, blanks."""
    low, high = wald_limits(result).T
    return pd.DataFrame(
        {
            "parameter": result.names,
            "estimate": result.estimate,
            "standard error": result.se,
            "95% from": low,
            "to": high,
        }
    )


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
    shared = min(len(ours.history), len(library.history))
    first, second = ours.history.theta[:shared], library.history.theta[:shared]
    with np.errstate(all="ignore"):
        unit = library.se if library.distance < 10 else 1 + np.abs(library.estimate)
        gaps = np.abs(first - second) / np.fmax(unit, 1e-12 * np.abs(second))
        # A run that leaps far away magnifies rounding, so there a gap counts against the size of the leap.
        gap = float(np.nan_to_num(gaps / np.fmax(1, np.abs(second - library.estimate) / unit / 100)).max())
    spare = 2 + library.iterations // 10  # rounding can move the iteration at which a rule is met
    alike = ours.converged == library.converged and abs(ours.iterations - library.iterations) <= spare
    # A step that stands still counts as an iteration, where the library gives up without one.
    still = ours.status == library.status and (abs(ours.estimate - library.estimate) <= within * unit).all()
    compared = shared > 1 or ours.iterations == library.iterations or still
    return gap, not (alike and gap <= within and compared)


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
