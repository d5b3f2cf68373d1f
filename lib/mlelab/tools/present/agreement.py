"""Compare a run of a lesson's code with the library's run of the same method."""

import numpy as np

from mlelab.solvers.result import Result
from mlelab.tools.common.endings import ending
from mlelab.tools.present.words import num


def widest_gap(ours: Result, library: Result) -> float:
    """The largest distance between two runs' iterates, in standard errors."""
    shared = min(len(ours.history), len(library.history))
    first = ours.history.theta[:shared]
    second = library.history.theta[:shared]
    with np.errstate(all="ignore"):
        unit = yardstick(library)
        gaps = np.abs(first - second) / np.fmax(unit, 1e-12 * np.abs(second))
        # A far leap magnifies rounding, so there a gap counts against the leap's size.
        leaps = np.abs(second - library.estimate) / unit
        return float(np.nan_to_num(gaps / np.fmax(1, leaps / 100)).max())


def yardstick(run: Result) -> np.ndarray:
    """The run's standard errors or, if it ended too far out for them, its size."""
    return run.se if run.distance < 10 else 1 + np.abs(run.estimate)


def end_alike(ours: Result, library: Result) -> bool:
    """Whether both converge or neither does, after about as many iterations."""
    spare = 2 + library.iterations // 10  # rounding can move the moment a rule is met
    as_long = abs(ours.iterations - library.iterations) <= spare
    return as_long and ours.converged == library.converged


def _moves(run: Result) -> bool:
    iterates = run.history.theta
    return not np.allclose(iterates, iterates[0], rtol=1e-9, atol=0)


def _account(run: Result) -> str:
    return f"{ending(run.status)} at iteration {run.iterations:,}"


def compare(
    ours: Result, library: Result, within: float, same_path: bool
) -> tuple[bool, str]:
    """Whether a fault was found, and a sentence that says what the comparison shows."""
    both = f"This code: {_account(ours)}. The library: {_account(library)}."
    if not _moves(ours) and not _moves(library):
        return False, "**Neither run leaves this start, so this code is not checked.**"
    if not same_path and not library.converged:
        return (
            False,
            f"**The library's run fails, so this code is not checked.** {both}",
        )
    if same_path:
        gap = widest_gap(ours, library)
        agrees = gap <= within and end_alike(ours, library)
        both += f" The widest gap between the paths is {num(gap, 2)} standard errors."
    else:
        # Paths that are meant to differ are allowed about twice the iterations.
        in_time = ours.iterations <= 2 * library.iterations + 5
        apart = np.abs(ours.estimate - library.estimate) / library.se
        agrees = ours.converged and in_time and bool(apart.max() < 0.01)
    if agrees and _moves(ours) == _moves(library):
        return False, f"**This code agrees with the library's.** {both}"
    return True, f"**This code does not agree with the library's.** {both}"
