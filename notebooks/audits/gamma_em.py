"""Check hw3's problem 5 against the results of chapter 5."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize
from scipy.special import gammaln

from mlelab import Result
from mlelab.present import num, vector
from mlelab.tools.audit import Claims, flops

from .hw3 import Array, replayed_intervals, wald_intervals

Runs = dict[str, Result]
EStep = Callable[[float, float], tuple[float, float]]
MStep = Callable[[float, float], Array]
UpperGamma = Callable[..., Array]

_HW3_INCREMENT = 1e-7
_HW3_SECOND_INCREMENT = 5e-7


def check_data(claims: Claims, failed: Array) -> None:
    claims.check("censored", np.count_nonzero(failed == 0))


def check_survivors_term(
    claims: Claims, y: Array, failed: Array, best: Result, e_step: EStep, m_step: MStep
) -> None:
    """The right term leaves the MLE where it is, and the misprinted ones do not."""
    m = len(y)
    seen = y[failed == 1]
    L_bar, A_bar = e_step(*best.estimate)
    term = m * L_bar - np.log(seen).sum()

    def next_shape(survivors_term: float) -> float:
        return float(m_step((np.log(seen).sum() + survivors_term) / m, A_bar)[0])

    right = next_shape(term)
    with_log = next_shape(np.log(term))
    with_minus = next_shape(-term)
    stays = abs(right - best.estimate[0]) < 1e-4
    claims.check("equation-7", "W·C₁", holds=stays and abs(with_log - right) > 0.1)
    sign_matters = abs(with_minus - right) > 0.1
    claims.check("table-15-sign", "+W(α − 1)C₁", holds=stays and sign_matters)

    life_left = (m * A_bar - seen.sum()) / (m - len(seen)) - y.max()
    fresh_life = best.estimate.prod()
    claims.check("shifted", "truncated", holds=stays and life_left < fresh_life / 2)
    claims.correction(
        "hw3-equation-7",
        "The survivors' term in Q is misprinted twice",
        rf"""The survivors add $W C_1$ to the sum of logs. Hw3's equation 7 has
        $\log(W C_1)$, and its table 15 has $-W C_1$. A step from the MLE should stay
        there, at a shape of {num(right)}; these two versions move to {num(with_log, 3)}
        and {num(with_minus, 3)}. Its equation 8 is right, and its results agree with
        that one.

        In an approach that it then sets aside, hw3 also calls a survivor's lifetime a
        *shifted* gamma. Only the exponential forgets its age. A survivor here can
        expect {num(life_left, 3)} more days, not a fresh {num(fresh_life, 3)}. Its
        distribution is *truncated*, as hw3's E-step rightly has it.""",
    )


def check_starts(claims: Claims, by_start: Runs) -> None:
    claims.check("figure-8", holds=all(run.converged for run in by_start.values()))
    claims.check("estimate", [run.estimate for run in by_start.values()][:3])


def _best_increment(increments: Array, errors: Array) -> float:
    """The increment whose two neighbours both have a small error.

    Rounding can cancel by luck at one increment, but hardly at two.
    """
    worse_neighbour = np.maximum(errors[:-2], errors[2:])
    return float(increments[1:-1][np.nanargmin(worse_neighbour)])


def check_increment(
    claims: Claims, increments: Array, ratios: dict[str, tuple[Array, Array]]
) -> None:
    as_hw3_finds = []
    for forward, _ in ratios.values():
        errors = np.abs(forward - 1)
        chosen = _best_increment(increments, errors)
        as_hw3_finds.append(1e-9 < chosen < 3e-7 and errors.min() < 1e-6)
    claims.check("figure-9", holds=all(as_hw3_finds))


def check_standard_errors(
    claims: Claims, main: Result, failed: Array, J_c: Array, J_m: Array, se: Array
) -> None:
    survivors = np.count_nonzero(failed == 0)
    replayed = 1 / np.diag(J_c - J_m / survivors)
    claims.check("standard-error", se, replay=replayed, holds=main.converged)
    claims.check(
        "interval",
        wald_intervals(main.estimate, se),
        replay=replayed_intervals(main.estimate, replayed, len(failed)),
    )
    published = claims.published("standard-error")
    too_small = " and ".join(num(ratio, 2) for ratio in se / published)
    diagonal_only = np.diag(J_c - J_m) ** -0.5
    claims.correction(
        "hw3-gamma-errors",
        "The standard errors are far too small",
        rf"""Hw3 has the right identity, but gives {vector(published)}, which
        is {too_small} times too small. We get {vector(replayed)} by making three slips
        together: subtracting one survivor's missing information instead of all of
        theirs, inverting each diagonal entry instead of the matrix, and taking no
        square root. The second is easy to overlook, but the estimates are strongly
        correlated: with that slip alone the standard errors would be
        {vector(diagonal_only, 3)}. To form its intervals, hw3 then
        [divides by the root of the sample size](#hw3-intervals), as it did before.""",
        headline=f"""Hw3's standard errors for the gamma fit are {too_small} times too
        small.""",
    )


def check_second_difference(
    claims: Claims,
    y: Array,
    failed: Array,
    best: Result,
    upper_gamma: UpperGamma,
    J_c: Array,
    J_m: Array,
) -> None:
    V11 = J_m[0, 0] / np.count_nonzero(failed == 0)
    x = y.max() / best.estimate[1]
    # Rounding error is erratic, so we take its median over many nearby shapes.
    shapes = best.estimate[0] + 1e-5 * np.arange(100)

    def median_error(increment: float) -> float:
        above = upper_gamma(shapes + increment, x) / upper_gamma(shapes, x)
        below = upper_gamma(shapes - increment, x) / upper_gamma(shapes, x)
        first = (above - below) / (2 * increment)
        second = (above - 2 + below) / increment**2
        return float(np.median(np.abs((second - first**2) / V11 - 1)))

    theirs = median_error(_HW3_SECOND_INCREMENT)
    ours = median_error(1e-4)
    claims.check("second-difference", 1e-4, holds=ours < 0.01 and theirs > 0.1)
    implied = J_c[0, 0] - 1 / claims.published("standard-error")[0]
    claims.correction(
        "hw3-second-difference",
        "The second difference is mostly rounding error",
        rf"""Hw3 finds $V_{{11}}$ of [(5.8)](#eq-5-8) by a second difference with
        $\Delta = 5 \times 10^{{-7}}$. That divides the rounding error by $\Delta^2$,
        and $V_{{11}}$, which is {num(V11, 3)}, is then a small difference of two larger
        terms. Over 100 shapes next to the MLE, our median error at that increment is
        {theirs:.0%}; at $10^{{-4}}$ it is {ours:.3%}. Working back from hw3's standard
        error for the shape, its $V_{{11}}$ was about {num(implied, 2)}. The three slips
        above hide this error, which would show once they were mended.""",
    )


def check_times(claims: Claims, seconds: Array, by_start: Runs) -> None:
    arrived = [run.converged for run in by_start.values()]
    claims.check("time", seconds[:3], holds=arrived[:3])


def check_flops(
    claims: Claims, flops_per_time: dict[str, int], e_step: EStep, main: Result
) -> None:
    one = np.ones(1)
    counted = flops.of_step(e_step, 2.0, 2.0, tau=one, W=one)
    C1, C2, adding = flops_per_time.values()
    ours = [C2, C1, "not needed", "3n, once", adding, f"{counted} and the M-step"]
    claims.check("flops", ours, holds=main.converged and counted == C1 + C2 + adding)


def _optimised_m_step(m: int, L_bar: float, A_bar: float, theta: Array) -> Array:
    """Maximise Q by L-BFGS-B, with the differences and limits of R's `optim`."""

    def minus_Q(theta: Array) -> float:
        a, b = theta
        return float(m * (A_bar / b - (a - 1) * L_bar + a * np.log(b) + gammaln(a)))

    def gradient(theta: Array) -> Array:
        nudges = 1e-3 * np.eye(2)
        rises = [minus_Q(theta + nudge) - minus_Q(theta - nudge) for nudge in nudges]
        return np.asarray(np.array(rises) / 2e-3)

    options = {"gtol": 0, "maxcor": 5, "maxiter": 100}
    bounds = [(0.01, None)] * 2
    found = minimize(minus_Q, theta, jac=gradient, bounds=bounds, options=options)
    return np.asarray(found.x)


def check_iterations(
    claims: Claims,
    y: Array,
    failed: Array,
    best: Result,
    by_start: Runs,
    em: Callable[..., Result],
    e_step: EStep,
    m_step: MStep,
    upper_gamma: UpperGamma,
) -> None:
    """Try hw3's forward difference, with our M-step and with a general optimiser."""
    if not claims.applies("iterations"):
        return
    seen = y[failed == 1]

    def forward_e_step(a: float, b: float) -> tuple[float, float]:
        x = y.max() / b
        ratio = upper_gamma(a + _HW3_INCREMENT, x) / upper_gamma(a, x)
        C1 = np.log(b) + (ratio - 1) / _HW3_INCREMENT
        L_bar = (np.log(seen).sum() + (len(y) - len(seen)) * C1) / len(y)
        return L_bar, e_step(a, b)[1]

    def exact(theta: Array) -> Array:
        return m_step(*forward_e_step(*theta))

    def optimised(theta: Array) -> Array:
        return _optimised_m_step(len(y), *forward_e_step(*theta), theta)

    rows = []
    taken = {}
    for name, step in {"exact": exact, "optimiser": optimised}.items():
        runs = [em(run.history.theta[0], step) for run in by_start.values()]
        taken[name] = np.array([run.iterations for run in runs])
        error = max(np.abs(run.estimate - best.estimate).max() for run in runs)
        iterations = dict(zip(by_start, taken[name]))
        rows.append({"M-step": name, **iterations, "largest error": error})

    ours = np.array([run.iterations for run in by_start.values()])
    converged = all(run.converged for run in by_start.values())
    much_longer = taken["optimiser"] > 1.5 * ours
    claims.check("iterations", ours, holds=converged and much_longer.sum() >= 3)
    claims.table(
        "gamma-inexact",
        rows,
        """Iterations, and the error left in a parameter, when the E-step takes hw3's
        forward difference. Even with an exact M-step, the estimate is then off in its
        fourth or fifth decimal. Hw3's table 15 evaluates $Q$, which suggests that a
        general optimiser makes its M-step. So we also try one, L-BFGS-B, set as in R's
        `optim`. EM then takes several times as many iterations, and the counts vary
        with rounding. This could explain hw3's counts, but without its code we cannot
        show that it does.""",
        formats=".0e",
    )
