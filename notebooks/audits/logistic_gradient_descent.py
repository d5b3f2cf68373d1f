"""Check hw3's problem 2 against the results of chapter 2."""

from collections.abc import Callable

import numpy as np

from mlelab import Result
from mlelab.models import Model
from mlelab.present import num
from mlelab.tools.audit import Claims, flops

from .hw3 import Array, replayed_intervals, wald_intervals

Runs = dict[str, Result]
Step = Callable[..., Array]


def _arrived(run: Result) -> bool:
    return run.distance < 0.01


def check_starts(claims: Claims, by_start: Runs) -> None:
    claims.check("figure-3", holds=all(map(_arrived, by_start.values())))


def check_step_sizes(claims: Claims, by_step: Runs) -> None:
    slow = [run.iterations > 300 for run in by_step.values()]
    arrive = all(map(_arrived, by_step.values()))
    claims.check("figure-4", holds=arrive and slow == [False, True, True])


def check_estimate(claims: Claims, main: Result) -> None:
    claims.check("estimate", main.estimate)
    claims.check("standard-error", main.se)


def check_intervals(claims: Claims, main: Result, y: Array) -> None:
    right = wald_intervals(main.estimate, main.se)
    replayed = replayed_intervals(main.estimate, main.se, len(y))
    claims.check("interval", right, replay=replayed)


def check_times(claims: Claims, seconds: Array, loose: Runs) -> None:
    claims.check("time", seconds, holds=[_arrived(run) for run in loose.values()])


def check_flops(
    claims: Claims,
    flops_per_case: dict[str, int],
    gradient_step: Step,
    X: Array,
    y: Array,
) -> None:
    p = X.shape[1]
    counted = flops.of_step(gradient_step, np.zeros(p), 10, X=X, y=y)
    ours = [f"{cost}n" for cost in flops_per_case.values()]
    mean = p
    update = 2 * p
    confirmed = counted == sum(flops_per_case.values())
    claims.check("flops", [*ours, mean, update], holds=confirmed)
    claims.check("flop-total", flops.add_up(claims.printed("flops").values()))


def check_sign(claims: Claims, model: Model, gradient_step: Step) -> None:
    zero = np.zeros(len(model.names))
    move = gradient_step(zero, 10)
    before = model.loglik(zero)
    theirs = model.loglik(-move)
    ours = model.loglik(move)
    claims.check("sign", "θ + sS/n", holds=theirs < before < ours)
    claims.correction(
        "hw3-update-sign",
        "The update in the flop tables goes downhill",
        f"""The code in hw3's tables 7 and 11 negates the score and then adds it. From
        zero, with step size 10, that lowers the log-likelihood from {num(before, 5)} to
        {num(theirs, 5)}, where the update [(2.1)](#eq-2-1) raises it to {num(ours, 5)}.
        Hw3's pseudocode and its results match [(2.1)](#eq-2-1), so the slip is in the
        tables alone.""",
    )


def check_iterations(claims: Claims, loose: Runs) -> None:
    counts = [run.iterations for run in loose.values()]
    counts[0] += 1  # hw3 counts the start in this row, as it does in its table 4
    claims.check("iterations", counts, holds=[_arrived(run) for run in loose.values()])
