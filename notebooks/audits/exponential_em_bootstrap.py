"""Check hw4 against the results of chapter 6."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from mlelab import Result
from mlelab.models import Model
from mlelab.present import num
from mlelab.tools.audit import Claims

Array = NDArray[np.float64]

_STREAMS = 200
_LONGEST_STREAM = 70_000  # resamples; hardly any stream runs as long


def check_loglik(
    claims: Claims, y: Array, failed: Array, model: Model, main: Result
) -> None:
    """The misprinted log-likelihood peaks at the mean of the failures."""
    their_peak = y[failed == 1].mean()
    far_better = main.loglik > model.loglik([their_peak]) + 1
    claims.check("loglik", "−Yᵢ/θ", holds=main.converged and far_better)
    claims.correction(
        "hw4-loglik",
        "A survivor's term in the log-likelihood is misprinted",
        rf"""Hw4 divides a survivor's time by $\tau$ instead of by $\theta$. That makes
        the term a constant, and the maximum would be the mean of the failures alone,
        {num(their_peak)} days. Its complete log-likelihood and its $Q$ are right, so
        its estimate is not affected.""",
    )


def check_em(
    claims: Claims, main: Result, rough: float, by_start: dict[str, Result]
) -> None:
    claims.check("figure-1", holds=all(run.converged for run in by_start.values()))
    claims.check("start", rough)
    claims.check("estimate", main.estimate)


def _error_at_their_count(claims: Claims, chance_error: float, drawn: int) -> float:
    """The Monte Carlo error of a standard error from as many resamples as hw4 drew."""
    return float(chance_error * np.sqrt(drawn / claims.published("resamples")[0]))


def check_standard_error(
    claims: Claims,
    em_step: Callable[..., Array],
    R_star: Array,
    u_star: Array,
    running_se: Array,
    chance_error: float,
) -> None:
    # Hw4 refits each resample by 50 EM steps from 451.
    refits = np.full(len(R_star), 451.0)
    for _ in range(50):
        refits = em_step(refits, R_star, u_star)
    se = refits.std(ddof=1)
    their_error = _error_at_their_count(claims, chance_error, len(refits))
    margin = 3.3 * np.hypot(chance_error, their_error)  # holds 99.9% of differences
    claims.check("se", se, band=(se - margin, se + margin))

    strays = np.abs(running_se[5000:] / claims.published("se") - 1)
    claims.check("figure-2", holds=np.all(strays < 0.05))


def _stop_by_hw4s_rule(estimates: Array) -> int:
    """The first count at which 100 more resamples have changed next to nothing."""
    centred = estimates - estimates[0]
    sizes = np.arange(1, len(estimates) + 1)
    squares = np.cumsum(centred**2) - np.cumsum(centred) ** 2 / sizes
    running = np.sqrt(squares[1:] / sizes[:-1])  # from two resamples on
    still = np.abs(running[100:] - running[:-100]) < 1e-6
    return int(sizes[101:][still.argmax()]) if still.any() else len(estimates)


def check_number_of_resamples(
    claims: Claims, R_star: Array, u_star: Array, chance_error: float
) -> None:
    # Draws from our many estimates stand in for fresh streams of resamples.
    rng = np.random.default_rng(0)
    estimates = R_star / u_star
    stops = []
    for _ in range(_STREAMS):
        stops.append(_stop_by_hw4s_rule(rng.choice(estimates, _LONGEST_STREAM)))
    low, median, high = np.quantile(stops, [0.025, 0.5, 0.975])
    claims.check("resamples", int(median), band=(low, high))
    claims.check("rule", "by chance", holds=high > 3 * low)
    error = _error_at_their_count(claims, chance_error, len(estimates))
    claims.correction(
        "hw4-resamples",
        "The rule for the number of resamples stops by chance",
        f"""Hw4 stops when 100 more resamples move the standard error by less than
        10⁻⁶. The running value wanders, so sooner or later it happens to return to
        where it was. In {_STREAMS} fresh runs of the bootstrap, the middle 95% of such
        stops lay between {num(low)} and {num(high)} resamples. The published count is
        ample, but its Monte Carlo error [(6.4)](#eq-6-4) is {num(error, 2)}, far above
        the tolerance.""",
    )


def check_information(
    claims: Claims, y: Array, failed: Array, running_se: Array, information_se: float
) -> None:
    complete = y.sum() / failed.sum() / np.sqrt(len(y))
    by_bootstrap = running_se[-1]
    nearer = abs(information_se - by_bootstrap) < abs(complete - by_bootstrap)
    claims.check("information", "observed", holds=nearer)
    claims.correction(
        "hw4-information",
        "The complete-data information is the wrong one",
        rf"""As an alternative to the bootstrap, hw4 proposes the information of the
        complete data, $m/\theta^2$ (its formula also lacks the minus sign). It does not
        work out the number. That information counts every lifetime as seen, and gives a
        standard error of {num(complete)}, where {num(information_se)} is right.""",
        headline=f"""The complete-data information that hw4 proposes would give
        {complete / information_se:.0%} of the right standard error.""",
    )


def check_interval(claims: Claims, intervals: dict[str, Array]) -> None:
    published = claims.published("interval")
    gap = np.abs(intervals["basic"] - published).max()
    claims.check("interval", intervals["bootstrap-t"], holds=gap < 4)
    compared = {
        "hw4's": published,
        "our basic": intervals["basic"],
        "our bootstrap-t": intervals["bootstrap-t"],
    }
    rows = []
    for name, (low, high) in compared.items():
        rows.append({"interval": name, "from": low, "to": high})
    claims.table(
        "hw4-interval",
        rows,
        f"""Hw4 calls its interval a bootstrap-$t$, and gives no formula. If every
        resample is divided by one shared standard error, that number cancels, and what
        remains is the basic interval. Ours is close to hw4's, but we cannot account for
        the last {num(gap, 1)} days.""",
        formats=".2f",
    )
