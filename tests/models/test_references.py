"""Values computed independently: by R's glm and survreg, in 40-digit arithmetic, or in closed form."""

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import stats

import mlelab
from cases import censored, exponential, gamma, leukemia, logistic, table, with_intercept
from mlelab import Stop, fit, models

EACH = Stop(loglik=None, score=None, each=True)


@pytest.mark.parametrize(
    ("model", "estimate", "se", "loglik"),
    [
        (logistic(), (-0.791123803, 1.822524104), (0.383795266, 0.456174910), -127.779561897),
        (gamma(), (11.5082075903, 15.8780318163), (1.188071603, 1.754706695), -1134.87446231),
        (exponential(), (451.657193427,), (32.097879,), None),
        (leukemia(), (8.4774976534, -1.1092979151), (1.711234398, 0.413576271), -83.8770462804),
        (models.Normal(table("normal_sample").x), (1.83862333863, 5.00689641684), None, -222.434665594),
        (censored(1), (2.057968265,), (0.1000942998,), -125.187698376),
        (censored(), (2.0525986488, 0.9514267346), None, None),
        (
            models.Weibull(table("leukemia").weeks),
            (0.8855891268, 59.46470986),
            (0.1833596933, 17.03364324),
            -87.1094821929,
        ),
        (models.BinomialMixture(*table("coins").values.T), (0.42, 0.42), None, -8.95790971983),
        (models.BinomialMixture([5, 9, 8, 4, 7], 10), (0.79678907, 0.51958312), None, None),
    ],
)
def test_estimates(model, estimate, se, loglik):
    result = fit(model)
    assert result.converged
    assert result.estimate == approx(estimate, rel=2e-8)
    assert se is None or result.se == approx(se, rel=2e-8)
    assert loglik is None or result.loglik == approx(loglik, abs=1e-8)


def test_derived_quantities():
    bulbs = fit(gamma())
    assert bulbs.covariance[0, 1] / bulbs.se.prod() == approx(-0.985879, abs=1e-6)
    assert fit(leukemia(), information="expected").se == approx([1.654807710, 0.399654472])
    assert fit(leukemia(-table("leukemia").lwbc.mean())).estimate[0] == approx(3.93394390)
    assert mlelab.profile_interval(exponential())[0] == approx([394.17492, 520.88124], abs=1e-5)
    assert exponential().complete_information([451.657193427]) ** -0.5 == approx(14.28, abs=0.005)
    shape, scale = fit(models.Weibull(table("leukemia").weeks)).estimate
    assert scale**-shape == approx(0.0268370795)
    curvatures = np.linalg.eigvalsh(logistic().information(fit(logistic()).estimate) / 200)
    assert curvatures == approx([0.0157434, 0.1322735], abs=1e-7)


MLE = [-0.791123803, 1.822524104]
NEWTON = [([0, 0], 1), (MLE, 1), ([2, 2], 1), ([0, 0], 0.5), ([0, 0], [1.5, 0.5])]
DESCENT = [([0, 0], 10), (MLE, 10), ([-1, 2], 10), ([2, 2], 10), ([0, 0], 15), ([0, 0], 1)]


@pytest.mark.parametrize(
    ("method", "cases", "rule", "counts"),
    [
        ("newton", NEWTON, "any", [4, 1, 8, 13, 13]),
        ("newton", NEWTON, "all", [5, 1, 9, 25, 26]),
        ("gradient", DESCENT, "any", [42, 1, 32, 42, 329, 374]),
        ("gradient", DESCENT, "all", [91, 1, 80, 90, 991, 975]),
    ],
)
def test_logistic_iteration_counts(method, cases, rule, counts):
    runs = [fit(logistic(), start, method=method, step=step, stop=Stop(rule=rule)) for start, step in cases]
    assert [run.iterations for run in runs] == counts


def test_a_loose_rule_is_named_with_the_score_that_is_left():
    run = fit(logistic(), [-1, 2], method="gradient", step=10, stop=Stop(rule="any"))
    assert run.estimate == approx([-0.79184, 1.82342], abs=5e-6)
    assert (run.converged, run.status, run.criterion) == (False, "stopped early", "change in log-likelihood")
    assert f"length {np.linalg.norm(logistic().score(run.estimate)):.3g}" in run.message


def test_em_iteration_counts():
    starts = [2, 2], [100, 100], [160, 10], [10, 10]
    assert list(mlelab.fit_many(gamma(), starts, method="em", stop=EACH).iterations) == [23, 32, 29, 23]
    assert list(mlelab.fit_many(exponential(), [[50], [244.9015]], method="em").iterations) == [84, 81]


def test_grid_search_counts_and_failures():
    options = {"step": "grid", "stop": Stop(loglik=1e-7, score=None, rule="any")}
    starts = [0, 0], [0, 2], [10, 10]
    newton = mlelab.fit_many(leukemia(), starts, method="newton", **options)
    assert (list(newton.status), newton.iterations[0]) == (["converged", "singular", "diverged"], 6)
    assert list(mlelab.fit_many(leukemia(), starts, method="scoring", **options).iterations) == [8, 7, 30]


def test_newton_for_a_root():
    run = mlelab.newton_root(lambda x: np.exp(x) - 5, np.exp, 3.5)
    assert run.history.theta[1:4, 0] == approx([2.650986917, 2.00389452, 1.677940731])
    assert (run.converged, run.estimate[0]) == (True, approx(np.log(5), rel=1e-15))
    assert mlelab.newton_root(lambda x: x**2 + 1, lambda x: 2 * x, 0).status == "singular"
    assert mlelab.newton_root(lambda x: x**2 + 1, lambda x: 2 * x, 0.3).status == "iteration limit"


def test_bootstrap_of_the_exponential_bulbs():
    result = mlelab.bootstrap(exponential(), 200_000, seed=1)
    assert result.se == approx(32.64, abs=0.2)
    for kind, limits in {
        "studentised": (394.2, 520.4),
        "percentile": (395.0, 522.6),
        "basic": (380.7, 508.4),
    }.items():
        assert result.interval(kind)[0] == approx(limits, abs=1)


def test_bca_agrees_with_scipy():
    times = table("leukemia").weeks.to_numpy(float)
    theirs = stats.bootstrap((times,), np.mean, n_resamples=200_000, rng=1).confidence_interval
    assert mlelab.bootstrap(models.Exponential(times), 200_000, 1).interval("bca")[0] == approx(
        theirs, abs=0.4
    )


def test_monte_carlo_error_is_the_spread_over_seeds():
    runs = [mlelab.bootstrap(exponential(), 400, seed) for seed in range(150)]
    assert np.mean([run.monte_carlo_error for run in runs]) == approx(
        np.std([run.se for run in runs]), rel=0.2
    )


@pytest.mark.parametrize("own_limits", [False, True])
def test_the_parametric_bootstrap_keeps_the_censoring(own_limits):
    rng = np.random.default_rng(0)
    time, limit = rng.exponential(2, 2000), rng.uniform(0, 4, 2000) if own_limits else 1
    model = models.Exponential(np.minimum(time, limit), time < limit)
    result = mlelab.bootstrap(model, 1000, 1, parametric=True)
    assert result.se == approx(fit(model).se, rel=0.08)
    assert np.array_equal(result.estimates, mlelab.bootstrap(model, 1000, 1, parametric=True).estimates)


def test_profile_of_a_normal_mean_has_its_closed_form():
    x = table("normal_sample").x.to_numpy()
    margin = x.std() * np.sqrt(np.expm1(stats.chi2.ppf(0.9, 1) / len(x)))
    assert mlelab.profile_interval(models.Normal(x), 0.9)[0] == approx([x.mean() - margin, x.mean() + margin])


@pytest.mark.parametrize("origin", [0, 1e5])
def test_a_large_fit_agrees_with_statsmodels(origin):
    rng = np.random.default_rng(0)
    a, b = rng.normal(size=(2, 250_000))
    y = rng.logistic(size=len(a)) < a - 2 * b
    theirs = sm.Logit(y, with_intercept(a=a, b=a + b)).fit(disp=0, tol=1e-12)
    ours = fit(models.Logistic(with_intercept(a=a + origin, b=a + b), y))
    assert np.abs((ours.estimate - theirs.params.values) / ours.se)[1:].max() < 1e-6
    assert ours.se[1:] == approx(theirs.bse.values[1:], rel=1e-6)
    assert ours.loglik == approx(theirs.llf, abs=1e-6)


@pytest.mark.parametrize("trouble", ["none", "date", "rare level", "unlike the sample"])
def test_a_large_fit_of_many_columns_agrees_with_statsmodels(trouble):
    rng = np.random.default_rng(3)
    X = sm.add_constant(rng.normal(size=(210_000, 9)))
    if trouble == "rare level":
        X[:, 1] = rng.random(len(X)) < 0.001
    if trouble == "unlike the sample":
        X[::17, 1:] /= 30
    y = 1.0 * (rng.logistic(size=len(X)) < X @ np.linspace(-0.5, 0.6, 10))
    theirs = sm.Logit(y, X).fit(disp=0, tol=1e-12)
    if trouble == "date":
        X[:, 1] += 1e8  # changes only the intercept
    ours = fit(models.Logistic(X, y))
    assert ours.converged
    assert (np.abs(ours.estimate - theirs.params) / theirs.bse)[1:].max() < 1e-6
    assert ours.se[1:] == approx(theirs.bse[1:], rel=1e-6)
