"""Check hw3's problem 4, which is all in words, against the results of chapter 4."""

from collections.abc import Callable
from typing import Any

import numpy as np

from mlelab.present import listing, num, vector
from mlelab.tools.audit import Claims, flops

from .hw3 import Array

Step = Callable[..., Array]
Arrivals = dict[str, list[float]]
"""For each method, its iterations under each setting; infinite if it did not arrive."""

# Hw3's name for each method, and the lesson's.
_METHODS = {
    "Newton": "Newton",
    "gradient descent": "gradient descent",
    "SGD": "SGD, independent",
}


def _ranking(values: dict[str, Any]) -> str:
    return " < ".join(sorted(values, key=values.__getitem__))


def _arrivals(by_setting: Arrivals, method: str) -> list[float]:
    """A method that a student has taken out of the race never arrives."""
    return by_setting.get(method, [np.inf])


def _flops_per_case(step: Step, X: Array, y: Array, in_a_batch: bool = False) -> int:
    def work(rows: int, counted: flops.Counted) -> None:
        rows += 10  # enough for Newton's matrix to be invertible
        theta = np.zeros(X.shape[1])
        arguments = (theta, np.arange(rows)) if in_a_batch else (theta,)
        step(*arguments, X=counted(X[:rows]), y=counted(y[:rows]))

    return flops.per_row(work)


def check_cost(
    claims: Claims,
    newton_step: Step,
    gradient_step: Step,
    batch_score: Step,
    flops_per_case: dict[str, int],
    batch_size: int,
    X: Array,
    y: Array,
) -> None:
    counted = [
        _flops_per_case(newton_step, X, y),
        _flops_per_case(gradient_step, X, y),
        _flops_per_case(batch_score, X, y, in_a_batch=True),
    ]
    derived = [flops_per_case.get(name) for name in _METHODS.values()]
    costs = np.multiply(counted, [len(y), len(y), batch_size])
    claims.check("cost", _ranking(dict(zip(_METHODS, costs))), holds=counted == derived)


def check_iterations(claims: Claims, by_start: Arrivals) -> None:
    from_zero = {}
    for theirs, ours in _METHODS.items():
        from_zero[theirs] = _arrivals(by_start, ours)[0]
    all_arrive = np.isfinite(list(from_zero.values())).all()
    claims.check("iterations", _ranking(from_zero), holds=all_arrive)


def _failures(settings: list[Any], by_setting: Arrivals) -> list[Any]:
    """The settings under which Newton's method did not arrive."""
    outcomes = zip(settings, _arrivals(by_setting, "Newton"))
    return [setting for setting, iterations in outcomes if np.isinf(iterations)]


def check_stability(
    claims: Claims,
    starts: list[Any],
    by_start: Arrivals,
    step_factors: list[float],
    by_step: Arrivals,
) -> None:
    bad_starts = _failures(starts, by_start)
    bad_steps = _failures(step_factors, by_step)
    quick = _arrivals(by_start, "Newton")[0] < 10
    others = by_start["damped Newton"] + _arrivals(by_start, "gradient descent")
    safe = np.isfinite(others).all()
    from_which = "not from all" if bad_starts else "from any"
    with_which = "not with all" if bad_steps else "with any"
    claims.check("newton-start", from_which, holds=quick and safe)
    claims.check("newton-step", with_which, holds=quick)
    claims.correction(
        "hw3-newton-stability",
        "Newton's method is the fastest, but not the most forgiving",
        f"""Hw3's problem 4 says that Newton's method converges quickly whatever the
        start and step size. That holds for the settings that hw3 tried, but leaves out
        its own warning, in problem 1, about far starts. With full steps the method
        fails from {listing(map(vector, bad_starts))}, where gradient descent arrives.
        From (0, 0) it fails with the step sizes {listing(map(num, bad_steps))}. Hw3's
        recommendation stands, provided that Newton's steps are halved when need be. Hw3
        also finds SGD the most sensitive to its step size, which it keeps constant.
        Ours decays, as hw3 suggests, so [Table](#race-steps) does not contradict
        that.""",
    )
