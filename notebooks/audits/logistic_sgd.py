"""Check hw3's problem 3 against the results of chapter 3.

Hw3's random numbers are unknown, so its runs cannot be replayed. We ask instead whether
they could have been among the lesson's replicates.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from mlelab import Result
from mlelab.present import average, derivative, num, share
from mlelab.tools.audit import Claims, flops

from .hw3 import Array, replayed_intervals, wald_intervals

Runs = dict[str, Result]
Replicates = dict[str, Array]
"""For each setting, one number for each of its replicates."""
MeanScore = Callable[..., Array]

_FROM_ZERO = "batch 10, from (0, 0)"
_FROM_NEAR = "batch 10, from (−1, 2)"
_FROM_FAR = "batch 10, from (10, 10)"
_SINGLES = "batch 1, from (0, 0)"


def _most_end_near(left: Replicates, *labels: str) -> bool:
    """Whether the median replicate of each setting ends within a standard error."""
    return all(np.median(left[label]) < 1 for label in labels)


def _roughness(runs: Runs) -> float:
    """How much successive moves of the first run differ."""
    path = next(iter(runs.values())).history.theta
    if len(path) < 3:
        return 0.0
    return float(np.diff(path, 2, axis=0).std())


def _pooled(left: Replicates, runs: Runs) -> Array:
    """The distances left by all the replicates of hw3's eight runs."""
    return np.concatenate([left[label] for label in runs])


def check_starts(claims: Claims, stops: Replicates, left: Replicates) -> None:
    if not claims.applies("figure-5"):
        return
    near = _most_end_near(left, _FROM_ZERO, _FROM_NEAR, _FROM_FAR)
    far_is_slower = stops[_FROM_FAR].mean() > stops[_FROM_NEAR].mean()
    claims.check("figure-5", holds=near and far_is_slower)


def check_step_sizes(claims: Claims, left: Replicates) -> None:
    if claims.applies("figure-6"):
        near = _most_end_near(left, _FROM_ZERO, "batch 10, step 0.07")
        claims.check("figure-6", holds=near)


def check_batch_sizes(
    claims: Claims, by_start: Runs, smoother: Runs, left: Replicates
) -> None:
    if claims.applies("figure-7"):
        near = _most_end_near(left, *(f"batch 50, {label}" for label in smoother))
        smooth = _roughness(smoother) < _roughness(by_start) / 2
        claims.check("figure-7", holds=near and smooth)


def check_single_cases(claims: Claims, stops: Replicates) -> None:
    if claims.applies("batch-of-one"):
        mostly_at_the_limit = np.median(stops[_SINGLES]) == 10_000
        outcome = "does not converge" if mostly_at_the_limit else "meets the rule"
        claims.check("batch-of-one", outcome)


def check_estimate(claims: Claims, wandering: Array) -> None:
    if not claims.applies("estimate"):
        return
    # A run's estimate depends much on when it stopped, so we compare like with like.
    iterations = int(claims.published("iterations")[0])
    as_long = wandering[iterations - 1]
    band = np.column_stack([as_long.min(axis=0), as_long.max(axis=0)])
    claims.check("estimate", np.median(as_long, axis=0), band=band)


def check_intervals(claims: Claims, mean_score: MeanScore, X: Array, y: Array) -> None:
    theirs = claims.published("estimate")
    information = -len(y) * derivative(partial(mean_score, X=X, y=y), theirs)
    variances = np.diag(np.linalg.pinv(information))
    se = np.sqrt(np.where(variances > 0, variances, np.nan))
    claims.check("standard-error", se)
    replayed = replayed_intervals(theirs, se, len(y))
    claims.check("interval", wald_intervals(theirs, se), replay=replayed)


def check_times(claims: Claims, seconds: list[float], runs: Runs) -> None:
    claims.check("time", seconds, holds=[run.distance < 3 for run in runs.values()])


def check_flops(
    claims: Claims,
    flops_per_case: dict[str, int],
    mean_score: MeanScore,
    X: Array,
    y: Array,
) -> None:
    p = X.shape[1]

    def on_a_batch(rows: int, counted: flops.Counted) -> None:
        mean_score(np.zeros(p), counted(X[:rows]), counted(y[:rows]))

    confirmed = flops.per_row(on_a_batch) == sum(flops_per_case.values())
    ours = [f"{cost}b" for cost in flops_per_case.values()]
    mean = p
    update = 2 * p
    claims.check("flops", [*ours, mean, update], holds=confirmed)
    claims.check("flop-total", flops.add_up(claims.printed("flops").values(), "b"))


def check_cost_of_stopping(claims: Claims, main: Result) -> None:
    # Of the three criteria, only the change in theta needs no pass over the data.
    last_move = np.diff(main.history.theta[-2:], axis=0)
    needs_all_cases = np.linalg.norm(last_move) >= 1e-6
    claims.check("order", "n" if needs_all_cases else "b")
    summed = flops.add_up(claims.printed("flops").values(), "b")
    claims.correction(
        "hw3-sgd-cost",
        "An iteration costs order n, not order b",
        f"""Hw3 leaves the stopping criteria out of its count, as not changing its
        order. They do change it, since they need the log-likelihood of every case
        ([Table](#sgd-cost)). Its rows also charge for the probability of one case
        rather than of the batch, and they add up to {summed}, not to the total
        printed.""",
    )


def check_iterations(claims: Claims, runs: Runs, stops: Replicates) -> None:
    counts = [run.iterations for run in runs.values()]
    bands = [(stops[label].min(), stops[label].max()) for label in runs]
    claims.check("iterations", counts, band=bands)


def check_same_end(claims: Claims, runs: Runs, left: Replicates) -> None:
    near = _pooled(left, runs) < 0.5
    how_many = "all" if near.all() else share(near)
    claims.check("same-end", how_many, holds=near.mean() > 0.5)


def check_convergence(
    claims: Claims, runs: Runs, left: Replicates, wandering: Array, best: Result
) -> None:
    distances = _pooled(left, runs)
    typical = np.median(distances)
    ending = "stopped by chance" if typical > 1e-3 else "converged"
    claims.check("converges", ending, holds=typical < 1)
    second_half = wandering[len(wandering) // 2 :]
    variances = np.mean((second_half - best.estimate) ** 2, axis=(0, 2))
    predicted = 0.05 / (2 * 10)  # (3.2), at hw3's step size and batch size
    claims.correction(
        "hw3-sgd-convergence",
        "These runs stop, but they do not converge",
        f"""Hw3 reads its counts as iterations until convergence. Our {len(distances)}
        replicates at its settings end between {num(distances.min(), 1)} and
        {num(distances.max(), 2)} standard errors from the maximum, with a median of
        {num(typical, 2)}. Running longer does not bring them in. Between iterations
        {len(second_half):,} and {len(wandering):,}, each coefficient has a mean squared
        error of {average(variances, 2)}, where [(3.2)](#eq-3-2) predicts
        {num(predicted)}. Hw3's own estimate is a good one, and the decaying step size
        that it proposes is the remedy.""",
        headline="SGD with a constant step never converges: hw3's runs stop by chance.",
    )
