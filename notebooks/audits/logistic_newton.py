"""Check hw3's problem 1 against the results of chapter 1."""

from collections.abc import Callable

import numpy as np

from mlelab import Result, Stop, fit_many
from mlelab.models import Model
from mlelab.present import listing, num, vector
from mlelab.tools.audit import Claims, flops

from .hw3 import Array, replayed_intervals, wald_intervals

Runs = dict[str, Result]
Step = Callable[..., Array]


def check_starts(claims: Claims, by_start: Runs) -> None:
    quick = [run.distance < 0.01 and run.iterations < 10 for run in by_start.values()]
    claims.check("figure-1", holds=all(quick))


def check_step_sizes(claims: Claims, by_step: Runs) -> None:
    full, *others = by_step.values()
    arrive = all(run.distance < 0.01 for run in by_step.values())
    slower = all(run.iterations > full.iterations for run in others)
    claims.check("figure-2", holds=arrive and slower)


def check_estimate(claims: Claims, main: Result) -> None:
    claims.check("estimate", main.estimate)
    claims.check("standard-error", main.se)


def check_intervals(
    claims: Claims, main: Result, y: Array, covered_by_hw3: Array
) -> None:
    right = wald_intervals(main.estimate, main.se)
    replayed = replayed_intervals(main.estimate, main.se, len(y))
    claims.check("interval", right, replay=replayed)
    ratio = num(np.sqrt(len(y)), 2)
    claims.correction(
        "hw3-intervals",
        "The intervals are far too narrow",
        rf"""Hw3's intervals are $\hat\theta_j \pm 1.96\,\mathrm{{se}}_j/\sqrt n$.
        But the information is a sum over all $n$ cases, so the standard error has
        already shrunk by $\sqrt n$. Dividing again makes the interval {ratio} times too
        narrow: {vector(replayed[0], 3)} for the first coefficient, where
        {vector(right[0], 3)} is right. [Table](#logistic-coverage) shows the price.
        Hw3's tables 5, 9 and 13 use the same formula.""",
        headline=f"""Hw3's 95% intervals for the logistic model are {ratio} times too
        narrow, and hold the truth {covered_by_hw3.mean():.0%} of the time.""",
    )


def check_times(claims: Claims, seconds: Array, loose: Runs) -> None:
    claims.check("time", seconds, holds=[run.distance < 0.05 for run in loose.values()])


def check_flops(
    claims: Claims,
    flops_per_case: dict[str, int],
    newton_step: Step,
    X: Array,
    y: Array,
) -> None:
    p = X.shape[1]
    counted = flops.of_step(newton_step, np.zeros(p), X=X, y=y)
    ours = [f"{cost}n" for cost in flops_per_case.values()]
    update = 2 * p
    claims.check(
        "flops", [*ours, update], holds=counted == sum(flops_per_case.values())
    )
    summed = flops.add_up(claims.printed("flops").values())
    claims.check("flop-total", summed)
    claims.correction(
        "hw3-flops",
        "Work that is done for every case is counted once",
        f"""Hw3's table charges a few flops for the exponentials and for the diagonal of
        $W$, but each is computed for every case, and so grows with $n$. It also charges
        the score too much and the information too little, and its rows add up to
        {summed}, not to the total printed. Its conclusion, that the cost is of order
        $n$, stands if only the diagonal of $W$ is used. Building the whole matrix, as
        R's `diag` does, costs of order $n^2$.""",
    )


def _as_hw3_counts(runs: Runs) -> list[int]:
    """Hw3 counts the start as an iteration."""
    return [run.iterations + 1 for run in runs.values()]


def check_iterations(
    claims: Claims, loose: Runs, model: Model, main: Result, newton_step: Step
) -> None:
    # From the MLE, hw3 lowered its tolerance until only rounding could end the run.
    # We repeat that from starts as near to the MLE as a fit by R's glm is.
    nudges = np.random.default_rng(0).normal(scale=1e-8, size=(50, 2))
    stop = Stop(parameters=1e-20, loglik=1e-20, score=1e-20, rule="any")
    reruns = fit_many(model, main.estimate + nudges, method=newton_step, stop=stop)
    band = (reruns.iterations.min() + 1, reruns.iterations.max() + 1)
    claims.check("iterations", _as_hw3_counts(loose), band=band)


def check_stopping_rule(claims: Claims, loose: Runs, strict: Runs) -> None:
    # Only the last two runs, whose steps are not full, can tell the rules apart.
    published = claims.published("iterations")[-2:].tolist()
    under_any = _as_hw3_counts(loose)[-2:]
    under_all = _as_hw3_counts(strict)[-2:]
    claims.check("rule", "any", holds=under_any == published != under_all)
    claims.correction(
        "hw3-stopping-rule",
        "The counts come from the loose stopping rule",
        f"""Hw3 says that a run stops when all three criteria hold. With full steps the
        two rules are at most one iteration apart, so the other step sizes decide the
        matter. Counting the start, *any* gives {listing(under_any)}, as published,
        where *all* gives {listing(under_all)}.""",
    )


def check_far_start(claims: Claims, from_afar: Result, damped: Result) -> None:
    outcome = "converges" if from_afar.converged else "fails"
    claims.check("far-start", outcome, holds=damped.converged)
