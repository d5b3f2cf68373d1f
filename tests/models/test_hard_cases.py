"""Inputs that break other fitters, all through the defaults."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from cases import gamma, leukemia, leukemia_starts, logistic, tame, with_intercept
from mlelab import DataError, bootstrap, fit, fit_many, models
from mlelab.fitting import refit
from mlelab.models.shared.tail_functions import mills_ratio

X10, Y10 = np.arange(1.0, 11), np.array([0, 0, 0, 1, 0, 1, 0, 1, 1, 1])
CLOSE = 1000 + np.arange(10) / 10


@pytest.mark.parametrize("options", [{}, {"start": [0, 50]}, {"method": "newton"}, {"method": "bfgs"}])
def test_separation_names_the_column(options):
    x = np.arange(1, 9)
    with pytest.raises(DataError, match=r"separation: 'dose' predicts"):
        fit(models.Logistic(with_intercept(dose=x), x > 4), **options)


@pytest.mark.parametrize("n", [40, 60_000])
def test_quasi_separation_names_only_the_rare_column(n):
    rng = np.random.default_rng(0)
    y, rare = rng.integers(2, size=n), np.zeros(n)
    y[1:4] = rare[1:4] = 1
    with pytest.raises(DataError, match=r"separation: 'rare' predicts"):
        fit(models.Logistic(with_intercept(x=rng.normal(size=n), rare=rare), y))
    y[2] = 0
    assert fit(models.Logistic(with_intercept(x=rng.normal(size=n), rare=rare), y)).converged


def test_separation_by_a_combination():
    a, b, c = np.random.default_rng(0).normal(size=(3, 200))
    with pytest.raises(DataError, match=r"combination of 'a', 'b' predicts"):
        fit(models.Logistic(with_intercept(a=a * 1e9, c=c, b=b + 1e6), a > b))


def test_one_valued_response():
    with pytest.raises(DataError, match="only one value"):
        fit(models.Logistic(with_intercept(x=X10), np.ones(10)))


@pytest.mark.parametrize(
    ("X", "named"),
    [
        (
            with_intercept(a=X10 / 7, other=X10**3, b=np.sin(X10) * 1e6, total=X10 / 7 + np.sin(X10) * 1e6),
            "columns 'a', 'b', 'total' are",
        ),
        (with_intercept(x=X10, level=np.full(10, 0.3)), "columns 'intercept', 'level' are"),
        (with_intercept(x=X10, empty=np.zeros(10)), "'empty' is zero"),
        (np.random.default_rng(0).normal(size=(10, 12)), r"more columns \(12\) than rows \(10\)"),
    ],
)
def test_dependent_columns_are_named_in_every_regression(X, named):
    for model in (
        models.Logistic(X, Y10),
        models.ExponentialRegression(X, X10),
        models.CensoredRegression(X, X10**2, Y10),
    ):
        with pytest.raises(DataError, match=named):
            fit(model)


@pytest.mark.parametrize(
    ("unit", "origin"), [(1, 0), (1e-9, 0), (1e9, 0), (1, 1e6), (1e-200, 0), (1e200, 0), (1, 1e11)]
)
def test_logistic_fit_follows_a_change_of_units(unit, origin):
    result = fit(models.Logistic(with_intercept(x=X10 * unit + origin), Y10))
    assert result.converged
    assert result.estimate * [1, unit] == approx(
        [-3.7218816847 - 0.6767057609 * origin, 0.6767057609], rel=1e-8
    )
    assert result.se[1] * unit == approx(0.3979048793, rel=1e-7)
    assert origin or result.se[0] == approx(2.3479349088, rel=1e-7)


@pytest.mark.parametrize("outlier", [1e4, 1e9, 1e13])
def test_a_well_predicted_outlier_changes_nothing(outlier):
    result = fit(models.Logistic(with_intercept(x=[*X10, outlier]), [*Y10, 1]))
    assert result.estimate == approx([-3.7218816847, 0.6767057609], rel=1e-7)


def test_logistic_loglik_far_out():
    assert models.Logistic([[1000]], [0]).loglik([1]) == -1000


def test_far_starts():
    assert fit(logistic(), [100, 100]).estimate == approx([-0.791123803, 1.822524104], abs=1e-8)
    runs = fit_many(leukemia(), [[0, 2], [10, 10], *leukemia_starts()])
    assert runs.converged.all()
    assert not runs.restarted.any()
    assert np.abs(runs.estimate - [8.4774976534, -1.1092979151]).max() < 2e-7
    assert np.abs(runs.se / [1.711234398, 0.413576271] - 1).max() < 1e-6


@pytest.mark.parametrize("start", [[-1, -1], [0, 0], [1e300, 1e-300]])
def test_an_unusable_start_is_replaced_and_the_result_says_so(start):
    result = fit(gamma(), start)
    assert result.estimate == approx([11.5082075903, 15.8780318163])
    assert "own start" in result.message
    assert list(result.history.theta[0]) == start
    assert len(result.history) == result.iterations + 1


def test_leukemia_with_a_shifted_predictor():
    result = fit(leukemia(50_000))
    assert (result.estimate[1], result.se[1]) == approx((-1.1092979151, 0.413576271), rel=1e-8)


@pytest.mark.parametrize(
    ("model", "expected", "tolerance"),
    [
        (models.Weibull(CLOSE), (3860.461755, 1000.59288), 1e-8),
        (models.Weibull([2, 5, 9] + [10] * 500, [1] * 3 + [0] * 500), (1.247736399, 604.9217311), 1e-8),
        (models.Gamma(CLOSE), (1.21321e7, 8.24629e-5), 1e-5),
        (models.Gamma([1e-12, 1e-7, 1e-3, 0.2, 4]), (0.0830430026, 10.11764982), 1e-8),
    ],
)
def test_extreme_shapes(model, expected, tolerance):
    result = fit(model)
    assert result.converged
    assert result.estimate == approx(expected, rel=tolerance)


@pytest.mark.parametrize("family", [models.Gamma, models.Weibull])
@pytest.mark.parametrize(
    ("time", "event", "why"),
    [
        ([3, 5, 7, 9], [0, 0, 0, 1], "no spread"),
        ([0.1] * 7, None, "no spread"),
        ([1, 2, 3], [0, 0, 0], "all rows are censored"),
    ],
)
def test_lifetimes_with_no_mle(family, time, event, why):
    with pytest.raises(DataError, match=f"no MLE exists.*{why}"):
        fit(family(time, event))


@pytest.mark.parametrize("family", [models.ExponentialRegression, models.CensoredRegression])
def test_a_group_with_no_failures(family):
    arm = X10 > 7
    with pytest.raises(DataError, match=r"'arm' singles out a group.*no failures"):
        fit(family(with_intercept(age=np.cos(X10), arm=arm), X10, ~arm))


def test_rows_that_say_nothing_neither_help_nor_harm():
    X, late = with_intercept(x=X10), X10 > 8
    far = fit(models.CensoredRegression(X, np.where(late, -1e12, np.sin(X10)), ~late))
    assert far.estimate == approx(fit(models.CensoredRegression(X[:8], np.sin(X10[:8]), np.ones(8))).estimate)
    with pytest.raises(DataError, match="'late'"):
        fit(models.ExponentialRegression(with_intercept(late=late), X10 * ~late, ~late))


def test_no_spread():
    with pytest.raises(DataError, match="no spread"):
        fit(models.Normal([0.1] * 3))
    line = 0.1 * X10 + 0.3
    with pytest.raises(DataError, match="no spread"):
        fit(models.CensoredRegression(with_intercept(x=X10), np.minimum(line, 1.05), line < 1.05))
    assert fit(models.CensoredRegression(with_intercept(x=X10), line + (X10 > 8), X10 <= 8)).converged


@pytest.mark.parametrize("unit", [1e-9, 1e9, 1e-200, 1e200])
def test_gamma_in_other_units(unit):
    result = fit(gamma(unit))
    assert (result.estimate[0], result.se[0], result.se[1] / unit) == approx(
        (11.5082075903, 1.188071603, 1.754706695), rel=1e-7
    )


@pytest.mark.parametrize("family", [models.Gamma, models.Weibull, models.Exponential])
@pytest.mark.parametrize("method", ["auto", "em"])
def test_a_unit_censored_at_time_zero_changes_nothing(family, method):
    with_zero = fit(family([0, *X10], [0, *Y10]), method=method)
    assert with_zero.estimate == approx(fit(family(X10, Y10)).estimate, rel=1e-4)


def test_far_tails():
    assert models.Gamma([800], [0]).loglik([2, 1]) == approx(-793.314139053, abs=1e-8)
    assert np.isfinite(models.Gamma([1, 2, 800], [1, 1, 0]).em_step([2, 1])).all()
    assert mills_ratio(40) == approx(40.0249688472, abs=1e-9)
    assert models.CensoredRegression([[1]], [40], [0], sigma=1).em_step([0]) == approx([40.0249688472])
    assert models.BinomialMixture([500, 4500, 2500], 5000).responsibilities([0.1, 0.9]) == approx([1, 0, 0.5])


def test_a_saddle_is_not_convergence():
    coins = models.BinomialMixture([5, 9, 8, 4, 7], [10] * 5)
    assert fit(coins, [0.5, 0.5], method="em").status == "not a maximum"
    assert sorted(fit(coins, [0.5, 0.5]).estimate) == approx([0.51958312, 0.79678907])


def test_a_maximum_on_the_boundary_says_so():
    result = fit(models.BinomialMixture([0, 0, 0, 6, 7], 10))
    assert result.status == "boundary"
    assert result.estimate == approx([0.65, 0], abs=1e-3)


@pytest.mark.parametrize(
    "build",
    [
        lambda: models.Exponential([1, 2, -3]),
        lambda: models.Gamma([1, 2, np.nan]),
        lambda: models.Weibull([1, 2, np.inf]),
        lambda: models.Weibull([1, 2, 0]),
        lambda: models.Gamma([1, 2, 0]),
        lambda: models.Gamma([1, 2, 3], [1, 1, 2]),
        lambda: models.Normal([1, 2, "three"]),
        lambda: models.Normal(pd.array([1, 2, None], dtype="Int64")),
        lambda: models.Normal(np.ma.masked_equal([1, 2, -99], -99)),
        lambda: models.BinomialMixture([1, 2, 11], [10] * 3),
        lambda: models.Logistic([[1], [2], [np.nan]], [0, 1, 0]),
        lambda: models.Logistic([[1], [2], [3]], [0, 1, 0.5]),
    ],
)
def test_a_bad_value_is_named_by_its_row(build):
    with pytest.raises(DataError, match="in row 3"):
        build()


def test_lengths_must_agree():
    with pytest.raises(DataError, match="event has 2 rows"):
        models.Weibull([1, 2, 3], [1, 0])


@pytest.mark.parametrize("family", [models.Exponential, models.Weibull, models.Gamma])
def test_failed_resamples_are_counted_and_reported(family):
    with pytest.warns(UserWarning, match="resamples failed"):
        result = bootstrap(family(X10, X10 == 1), 2000, seed=1)
    assert result.failed / 2000 == approx(0.9**10, abs=0.03)
    assert len(result.estimates) == 2000 - result.failed
    assert np.isfinite(result.se).all()
    with pytest.raises(DataError, match="undefined"):
        result.interval("bca")


@pytest.mark.slow
@pytest.mark.parametrize(
    "kind", ["Logistic", "ExponentialRegression", "CensoredRegression", "Gamma", "Weibull", "Normal"]
)
def test_a_resample_fails_exactly_when_it_has_no_mle(kind):
    model = tame(kind, seed=1)[0].take(np.arange(3 if kind in ("Gamma", "Weibull", "Normal") else 8))
    rows = np.random.default_rng(0).integers(model.n, size=(60, model.n))
    together = refit(
        model.weighted(np.array([np.bincount(row, minlength=model.n) for row in rows], dtype=float))
    )

    def exists(row):
        part = model.take(row)
        try:
            return fit(part).converged
        except DataError:
            return False

    assert list(together.converged) == [exists(row) for row in rows]
    assert not together.converged.all()


def test_bootstrap_of_equal_times():
    result = bootstrap(models.Exponential([0.7] * 12), 500, seed=1)
    assert result.se == 0
    assert result.interval("percentile") == approx(np.array([[0.7, 0.7]]))
    with pytest.raises(DataError, match="undefined"):
        result.interval("bca")


@pytest.mark.parametrize("outlier", [1, 17], ids=["outside the pilot sample", "inside it"])
@pytest.mark.parametrize("rows", [20_000, 200_000])
def test_an_outlier_in_x_does_not_overflow_the_start(rows, outlier):
    rng = np.random.default_rng(0)
    x = rng.normal(size=rows)
    time = rng.exponential(np.exp(20 * x))
    x[outlier], time[outlier] = -np.sqrt(rows), 1
    result = fit(models.ExponentialRegression(with_intercept(x=x), time))
    assert result.converged
    # The likelihood equations, written out: time / mean averages 1 and is uncorrelated with x.
    excess = time / np.exp(result.estimate[0] + result.estimate[1] * x) - 1
    assert [excess.mean(), (excess * x).mean()] == approx([0, 0], abs=1e-8)


def test_an_outlier_in_x_does_not_overflow_the_start_without_an_intercept():
    rng = np.random.default_rng(0)
    x, time = rng.normal(5, size=20_000), rng.exponential(1e9, size=20_000)
    x[1], time[1] = -300, 1
    model = models.ExponentialRegression(x, time)
    assert np.isfinite(model.loglik(model.start()))
    result = fit(model)
    assert result.converged
    assert (x * time / np.exp(result.estimate[0] * x)).sum() == approx(x.sum(), rel=1e-6)
