"""Check hw11 against the results of chapter 7."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlelab import Result
from mlelab.present import derivative, num, vector
from mlelab.tools.audit import Claims

Array = NDArray[np.float64]
Function = Callable[..., Array]
Runs = dict[str, Result]
Histories = dict[str, list[dict[str, Any]]]

# Formulas are tried away from the maximum, where a wrong score might vanish too.
TRIAL = np.array([4.0, 0.0])


def check_data(claims: Claims, X: Array, y: Array) -> None:
    counts = " ".join(f"{x:.2f}" for x in X[:, 1])
    weeks = " ".join(f"{time:.0f}" for time in y)
    claims.check("data", [counts, weeks])


def check_model_equation(claims: Claims, residuals: Array) -> None:
    # The random factor belongs to Y: it averages 1, and differs among the patients.
    random_factor = np.isclose(residuals.mean(), 1, atol=1e-3) and residuals.std() > 0.5
    claims.check("model", "Yᵢ", holds=random_factor)


def check_first_derivatives(
    claims: Claims, X: Array, y: Array, loglik: Function, score: Function
) -> None:
    mu = np.exp(X @ TRIAL)
    slope = derivative(loglik, TRIAL)

    def is_the_score(formula: Array) -> bool:
        return np.allclose(formula, slope) and np.allclose(formula, score(TRIAL))

    in_the_means = y / mu**2 - 1 / mu
    claims.check("derivative", "∂ℓ/∂μᵢ", holds=is_the_score(X.T @ (mu * in_the_means)))
    claims.check("score-sign", "1 − yᵢ/μᵢ", holds=is_the_score(-X.T @ (1 - y / mu)))
    inverse = np.diag(1 / mu)
    claims.check("diagonal", "1/μᵢ", holds=is_the_score(X.T @ inverse @ (y - mu)))


def check_second_derivatives(
    claims: Claims, X: Array, y: Array, score: Function, observed_information: Function
) -> None:
    ratio = y / np.exp(X @ TRIAL)
    formula = X.T @ np.diag(ratio) @ X
    others = [observed_information(TRIAL), -derivative(score, TRIAL)]
    claims.check("hessian", "yᵢ/μᵢ", holds=np.allclose(others, formula))


def check_update(
    claims: Claims, X: Array, y: Array, loglik: Function, newton_step: Function
) -> None:
    here = loglik(TRIAL)
    added = loglik(newton_step(TRIAL, 1))
    subtracted = loglik(newton_step(TRIAL, -1))
    claims.check("sign", "β + J⁻¹S", holds=subtracted < here < added)
    mu = np.exp(X @ TRIAL)
    claims.correction(
        "hw11-formulas",
        "Six slips in the formulas, none of which reaches the code",
        rf"""Equation 1 has $\operatorname{{E}}[Y_i]$ on its left, where the random
        factor on its right needs $Y_i$ itself.

        Part (a) labels $y_i/\mu_i^2 - 1/\mu_i$ as a derivative in a coefficient. It is
        the derivative in the mean $\mu_i$, and lacks the chain rule's factor.

        Part (b) asks for a second derivative with $\mu_i^2$ in place of $\mu_i$. At
        $\beta = (4, 0)$ the first entry of $J$ would then be
        {num(np.sum(y / mu**2), 3)}, where {num(np.sum(y / mu), 3)} is right. The worked
        solution ends with the right form. One of its lines for the score has a plus for
        a minus, and the next line is right again.

        Part (c) says that $D(\mu)^{{-1}}$ has $\mu_i$ on its diagonal, where it has
        $1/\mu_i$.

        Part (d) states Newton's update correctly in general, but loses the Hessian's
        minus sign when it puts in the matrices, and so subtracts $J^{{-1}}S$. From
        (4, 0) that takes $\ell$ from {num(here)} down to {num(subtracted)}. Adding it
        gives {num(added)}.""",
    )


def check_histories(claims: Claims, runs: Runs, histories: Histories) -> None:
    claims.check("start", histories["newton"][0]["log-likelihood"])
    for name, run in runs.items():
        rows = histories[name][1:]
        columns = ["moved", "log-likelihood", "step size", *run.names]
        cells = []
        for row in rows:
            cells += [row[column] for column in columns]
        claims.check(f"{name}-history", cells)
        claims.check(f"{name}-gains", [row["gain"] for row in rows[:-1]])
        claims.check(f"{name}-result", [*run.estimate, run.iterations])


def check_last_gains(claims: Claims, best: Result, histories: Histories) -> None:
    gains = np.array([rows[-1]["gain"] for rows in histories.values()])
    spacing = np.spacing(abs(best.loglik))
    # Each of the two sums may be out by a few of these, in R as here.
    band = gains[:, None] + 7 * spacing * np.array([-1, 1])
    claims.check("last-gains", gains, band=band)
    claims.table(
        "hw11-last-gains",
        {
            "method": ["Newton", "scoring"],
            "published gain": list(claims.printed("last-gains").values()),
            "in units of the gap": claims.published("last-gains") / spacing,
            "ours, in those units": gains / spacing,
        },
        f"""Why the ledger calls two values only *consistent*. A run's last gain in
        log-likelihood is the difference of two numbers near {num(best.loglik, 2)},
        where the gap between one floating-point number and the next is
        {num(spacing, 2)}. So it is a whole number of such gaps, and its last printed
        digits depend on the order in which a machine adds.""",
        formats=",.1f",
    )


def check_fit(claims: Claims, main: Result, residuals: Array) -> None:
    claims.check("summary", [*main.estimate, main.loglik])
    below_the_curve = np.mean(residuals < 1)
    claims.check("fit", holds=main.estimate[1] < 0 and 0.4 < below_the_curve < 0.85)


def check_covariance(claims: Claims, covariance_from_I: Array, runs: Runs) -> None:
    entries = covariance_from_I[np.tril_indices(2)]
    both_converge = all(run.converged for run in runs.values())
    claims.check("covariance", entries, holds=both_converge)


def check_centring(claims: Claims, X: Array, main: Result) -> None:
    centre = X.mean(axis=0)
    intercept = centre @ main.estimate
    error = np.sqrt(centre @ main.covariance @ centre)
    claims.check("centred", intercept, replay=main.estimate[0])
    claims.correction(
        "hw11-centring",
        "The model is stated centred, but fitted uncentred",
        rf"""Hw11's equation 2 uses $x_i - \bar x$, but its code uses $x_i$. The slope
        and the fitted means are the same either way. The intercept of the stated model
        is {num(intercept, 7)}, with standard error {num(error, 3)}. The published one
        is the log-mean at a count of one cell, far outside the data.""",
    )


def check_starts(claims: Claims, tries: Runs) -> None:
    outcomes = []
    for run in tries.values():
        outcomes.append(run.iterations if run.converged else str(run.status))
    claims.check("starts", outcomes)


def check_loglik_surface(claims: Claims, runs: Runs, heights: Array) -> None:
    drops = runs["newton"].loglik - heights
    wall = drops[0]
    ramp = drops[-1]
    claims.check("loglik-surface", holds=drops.min() >= 0 and wall > 1e6 * ramp)


def check_distance_surface(
    claims: Claims, runs: Runs, map_starts: Array, distances: Array
) -> None:
    # Hw11's surface, rebuilt from its own grid and its own printed estimate.
    intercepts, slopes = np.meshgrid(np.linspace(-15, 15, 50), np.linspace(-10, 10, 50))
    intercept, slope, _ = claims.published("newton-result")
    theirs = np.hypot(intercepts - intercept, slopes - slope).ravel()
    same = distances.shape == theirs.shape and np.allclose(distances, theirs, atol=1e-5)
    claims.check("distance-surface", holds=same)

    farthest = map_starts[distances.argmax()]
    elsewhere = runs["newton"].converged and not (farthest > 0).all()
    claims.check("farthest", f"at {vector(farthest)}", holds=elsewhere)
    claims.correction(
        "hw11-farthest",
        "The farthest start is in another corner",
        f"""Hw11 reads its distance surface as highest where both coefficients are large
        and positive. It is highest at {vector(farthest)}.""",
    )


def check_ridge(
    claims: Claims,
    best: Result,
    tries: Runs,
    maps: dict[tuple[str, str], Any],
    most_halvings: Array,
) -> None:
    ends = [run.estimate for run in tries.values() if run.criterion]
    failing = {}
    for name in "newton", "scoring":
        fits = maps[name, "grid"]
        ends += list(fits.estimate[fits.criterion != ""])
        failing[name] = f"{1 - fits.converged.mean():.0%}"
    scatter = np.abs(np.array(ends) - best.estimate).max()
    claims.check("unique", "one", holds=scatter < 0.01)
    correlation = best.covariance[0, 1] / best.se.prod()
    rescued = f"{maps['newton', 'halving'].converged.mean():.0%}"
    claims.correction(
        "hw11-ridge",
        "There is one maximum, not a ridge of them",
        rf"""Hw11 concludes that runs converge to the nearest point of a ridge, and that
        the intercept is therefore unreliable. But $\ell$ is strictly concave. Of the
        runs in [Table](#hw11-starts) and [Figure](#leukemia-start-map) together,
        {len(ends):,} meet its stopping rule, and all of those end within
        {num(scatter, 1)} of the same point. The two estimates have correlation
        {num(correlation, 3)}, which makes the contours long and thin.
        Centring the predictor makes that correlation 0.

        Hw11 is right that its routine is sensitive to the start. Newton's method fails
        from {failing["newton"]} of the starts in [Figure](#leukemia-start-map), and
        scoring from {failing["scoring"]}. A run that uses up its iterations returns the
        point that it has reached, which can look like another estimate.""",
        headline=f"""Hw11's “ridge” of estimates is a single maximum. With its grid of
        steps, Newton's method fails from {failing["newton"]} of the starts; with up to
        {most_halvings.max():.0f} halvings of a step, {rescued} converge.""",
    )
