"""Ordinary inputs that could give a wrong answer in silence, or an obscure error."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse, stats

from cases import KINDS, draw, leukemia, logistic
from mlelab import DataError, bootstrap, fit, models, profile_interval, summary, wald_interval
from mlelab.present import estimates

pytestmark = pytest.mark.filterwarnings("error")
REGRESSIONS = KINDS[:3]
Y = [0, 1, 0, 1, 1, 0, 1, 1, 0, 0, 1, 1]


def test_a_sorted_series_is_not_matched_by_position():
    t, e = pd.Series([2, 5, 9, 12, 12, 7]), pd.Series([1, 1, 1, 0, 0, 1])
    with pytest.raises(DataError, match="indexes of time and event disagree"):
        models.Weibull(t.sort_values(), e)
    assert_allclose(
        fit(models.Weibull(t.sort_values(), e[t.sort_values().index])).estimate[0], 1.539, atol=5e-4
    )
    with pytest.warns(UserWarning, match="disagree"):
        models.Weibull(t.set_axis(list("abcdef")), e)


@pytest.mark.parametrize("kind", KINDS)
def test_every_argument_must_share_the_index(kind):
    columns = [*draw(kind, np.random.default_rng(0))[0], np.ones(80)]
    for odd in range(len(columns)):
        *given, counts = (pd.DataFrame(each)[:: -1 if k == odd else 1] for k, each in enumerate(columns))
        with pytest.raises(DataError, match="indexes"):
            getattr(models, kind)(*given, counts=counts)


@pytest.mark.parametrize("kind", REGRESSIONS)
def test_a_category_is_not_an_amount(kind):
    X = pd.DataFrame({"one": 1, "site": pd.Categorical([1, 2, 10] * 4), "arm": pd.Categorical([0, 1] * 6)})
    for given in (X, X.site):
        with pytest.raises(DataError, match=r"site is categorical.*get_dummies"):
            getattr(models, kind)(given, Y)
    assert getattr(models, kind)(X[["one", "arm"]], Y).n == 12


@pytest.mark.parametrize("kind", REGRESSIONS)
def test_short_floats_are_dependent_to_their_own_precision(kind):
    x = np.arange(1, 13, dtype="float32")
    X = pd.DataFrame({"one": np.float32(1), "a": x / 7, "b": np.sin(x), "c": x / 7 + np.sin(x)})
    with pytest.raises(DataError, match="columns 'a', 'b', 'c' are linearly dependent"):
        fit(getattr(models, kind)(X, np.add(Y, kind != "Logistic")))
    with pytest.raises(DataError, match="linearly dependent"):
        fit(getattr(models, kind)(X.to_numpy(), np.add(Y, kind != "Logistic")))
    years = np.column_stack([x**0, x + 2000, (x + 2000) ** 2])  # exact, so not in doubt
    assert fit(getattr(models, kind)(years, np.add(Y, kind != "Logistic"))).converged


def test_a_line_in_short_floats_has_no_spread():
    x = np.arange(12.0)
    with pytest.raises(DataError, match="no spread"):
        fit(models.CensoredRegression(np.column_stack([x**0, x]), (x / 7 + 0.1).astype("float32")))


DAYS = np.array([1, 2, 3], dtype="m8[D]").astype("m8[ns]")


@pytest.mark.parametrize(
    "build", [models.Exponential, models.Normal, lambda x: models.Logistic(x, [0, 1, 0])]
)
@pytest.mark.parametrize(
    "times", [DAYS, np.ma.array(DAYS), np.array(list(DAYS), dtype=object), pd.Series(DAYS).astype(object)]
)
def test_time_differences_need_a_unit(build, times):
    with pytest.raises(DataError, match="convert them to real numbers"):
        build(times)


def test_a_masked_value_is_missing():
    with pytest.raises(DataError, match="nan in row 2"):
        models.Normal(np.ma.array([1, 2, 3], mask=[0, 1, 0]))


def limits_on_a_grid(heads, trials, side=1001):
    p = np.linspace(0, 1, side)
    chance = stats.binom.pmf(np.array(heads)[:, None], trials, p)
    likelihood = np.tril(np.prod(chance[:, :, None] + chance[:, None, :], axis=0))
    return [
        p[[each.min(), each.max()]] for each in np.nonzero(likelihood >= likelihood.max() * np.exp(-1.920729))
    ]


@pytest.mark.parametrize(
    ("heads", "trials", "coin", "limits"),
    [
        ([42, 22, 15, 4, 6, 22], 50, 1, (0.090, 0.333)),
        ([10, 4, 9, 10, 5], 10, 0, (0.861, 0.999)),
        ([0, 0, 5, 6, 7], 10, 0, (0.422, 0.761)),
        ([0, 0, 5, 6, 7], 10, 1, (0, 0.091)),
    ],
)
def test_profiles_of_two_coins(heads, trials, coin, limits):
    assert_allclose(profile_interval(models.BinomialMixture(heads, trials))[coin], limits, atol=1e-3)


@pytest.mark.slow
def test_profiles_of_random_coins_match_a_grid():
    rng = np.random.default_rng(0)
    for _ in range(25):
        trials = rng.choice([2, 5, 10, 50, 200])
        heads = rng.binomial(trials, rng.choice(rng.beta(0.6, 0.6, 3), rng.integers(2, 9)))
        found = profile_interval(models.BinomialMixture(heads, trials))
        assert_allclose(found, limits_on_a_grid(heads, trials), atol=2e-3, err_msg=f"{heads} of {trials}")


def test_too_few_resamples_for_the_level():
    result = bootstrap(models.Exponential(np.random.default_rng(0).lognormal(0, 1.5, 30)), 200)
    with pytest.warns(UserWarning, match=r"most extreme of 200 resamples.*at least [\d,]+ resamples"):
        result.interval("bca", 0.99)
    for kind in ("percentile", "basic", "studentised"):
        result.interval(kind, 0.99)
        with pytest.warns(UserWarning, match="at least 1,999 resamples"):
            result.interval(kind, 0.999)


def test_intervals_far_from_the_maximum():
    run = fit(logistic(), [3, 3], method="gradient", step=0.01, max_iterations=2)
    for call in (wald_interval, summary):
        with pytest.warns(UserWarning, match="standard errors from the maximum"):
            call(run)
    assert estimates(run).notna().all(axis=None)


def test_whole_numbers_to_within_rounding():
    almost = 43.99999999999999
    model = models.BinomialMixture([almost, 3], almost, counts=[almost, 1])
    assert (model.successes[0], model.trials[0], model.n) == (44, 44, 45)
    assert models.Logistic([1, 2], [0.1 + 0.2 - 0.3, almost / 44]).y.tolist() == [0, 1]
    with pytest.raises(DataError, match=r"43\.9999999 in row 1"):
        models.BinomialMixture([43.9999999], 50)


def test_keywords_as_people_type_them():
    model = leukemia()
    assert bootstrap(model, 1e2, np.random.default_rng(1)).resamples == 100
    options = {"method": "sgd", "step": 1e-3, "max_iterations": 1e1, "batch_size": 5.0}
    assert_allclose(*(fit(model, seed=seed, **options).estimate for seed in (3.0, np.random.default_rng(3))))
    for keywords in ({"resamples": 10.5}, {"resamples": "10"}, {"seed": "a"}, {"seed": -1}):
        with pytest.raises(ValueError, match=f"{next(iter(keywords))} must be"):
            bootstrap(model, **keywords)


@pytest.mark.parametrize("kind", REGRESSIONS)
def test_a_sparse_matrix(kind):
    X, *rest = draw(kind, np.random.default_rng(0))[0]
    assert_allclose(*(fit(getattr(models, kind)(each, *rest)).estimate for each in (X, sparse.csr_matrix(X))))


def test_messages_use_the_name_of_a_series():
    X = pd.DataFrame({"one": 1, "x": [1, 2, 3, 4]})
    for values, message in (
        ([0, 1, 2, 1], "low is 2"),
        ([0, 0, 1, 1], "predicts low"),
        ([1] * 4, "response low"),
    ):
        with pytest.raises(DataError, match=message):
            fit(models.Logistic(X, pd.Series(values, name="low")))
    with pytest.raises(DataError, match="hours is -1"):
        models.Gamma(pd.Series([1, -1], name="hours"))
    with pytest.raises(DataError, match="height has no spread"):
        fit(models.Normal(pd.Series([1, 1], name="height")))


def test_far_out_on_a_flat_stretch_is_no_maximum():
    assert fit(models.BinomialMixture([0, 0, 5, 6, 7], 10), [0.6, 0.5], method="em").status == "boundary"
    with pytest.raises(DataError, match="separation"):
        fit(models.Logistic([-1, -1, 1, 1], [0, 0, 1, 1]), [300], method="gradient", step=1)


def test_the_log_likelihood_on_the_boundary():
    run = fit(models.BinomialMixture([0, 0], 10), [0.6, 0.5], method="em")
    assert run.status == "boundary"
    assert_allclose(run.loglik, 0, atol=1e-12)
