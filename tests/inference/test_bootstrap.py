"""`bootstrap`: how it draws, which resamples count, and when it warns."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.special import logit

from cases import leukemia, tame
from mlelab import DataError, bootstrap, fit, models
from mlelab.fitting import refit
from mlelab.inference.resampling import resampled

pytestmark = pytest.mark.filterwarnings("error")
TEN = np.arange(1.0, 11)


@pytest.mark.parametrize("kind", [np.random.SFC64, np.random.MT19937])
@pytest.mark.parametrize(("rows", "resamples"), [(30, 2000), (3000, 800), (5000, 50)])
def test_every_row_is_equally_likely(kind, rows, resamples):
    model = models.Normal(np.arange(rows))
    totals = np.zeros(rows)
    squares = 0
    for stack in resampled(model, resamples, np.random.Generator(kind(0))):
        assert (stack.weight.sum(axis=1) == rows).all()
        totals += stack.weight.sum(axis=0)
        squares += ((stack.weight - 1) ** 2).sum()
    assert 0.001 < stats.chisquare(totals).pvalue < 0.999
    assert squares / resamples == approx(rows - 1, rel=0.02)


@pytest.mark.parametrize("singles", [200, 256, 3856])  # few, no and many misses
def test_many_resamples_of_tied_and_single_rows_are_multinomial(singles):
    ties = np.append(np.ones(singles), [40, 500])
    model = models.Normal(np.arange(len(ties)), counts=ties)
    resamples = 2_200_000 // singles
    stacks = resampled(model, resamples, np.random.default_rng(0))
    counts = np.concatenate([stack.weight.copy() for stack in stacks])
    assert (counts.sum(axis=1) == model.n).all()
    assert 0.001 < stats.chisquare(counts.sum(axis=0), resamples * ties).pvalue < 0.999
    shares = np.bincount(counts[:, :singles].astype(int).ravel())[:5]
    expected = stats.binom.pmf(range(5), model.n, 1 / model.n)
    assert shares / (resamples * singles) == approx(expected, abs=0.0015)


@pytest.mark.parametrize("family", [models.Exponential, models.Weibull, models.Gamma])
def test_failed_resamples_are_counted_and_reported(family):
    with pytest.warns(UserWarning, match="resamples failed"):
        result = bootstrap(family(TEN, TEN == 1), 2000, seed=1)
    assert result.failed / 2000 == approx(0.9**10, abs=0.03)
    assert len(result.estimates) == 2000 - result.failed
    assert np.isfinite(result.se).all()
    with pytest.raises(DataError, match="undefined"):
        result.interval("bca")


@pytest.mark.parametrize("unit", [1, 1e-200, 1e-154, 1e153, 1e200])
def test_each_exponential_resample_has_its_closed_form(unit):
    model = models.Exponential(TEN * unit, TEN < 9)
    result = bootstrap(model, 500, np.random.default_rng(0))
    (stack,) = resampled(model, 500, np.random.default_rng(0))
    failures = stack.weight @ stack.event
    means = stack.weight @ stack.time / failures
    errors = means / np.sqrt(failures)
    assert result.estimates[:, 0] == approx(means, rel=1e-12, abs=0)
    assert result.standard_errors[:, 0] == approx(errors, rel=1e-9, abs=0)


def test_a_start_that_suits_only_the_data_is_not_taken_for_a_formula():
    model = models.Logistic(np.ones((40, 1)), np.arange(40) % 2)
    assert fit(model).iterations == 0
    result = bootstrap(model, 500, np.random.default_rng(0))
    (stack,) = resampled(model, 500, np.random.default_rng(0))
    log_odds = logit(stack.weight @ stack.y / 40)
    assert result.estimates[:, 0] == approx(log_odds, abs=1e-7)


def test_a_predictor_far_from_zero_costs_the_resamples_errors_no_digits():
    x = np.arange(12.0)
    y = x + np.sin(7 * x)
    X = np.column_stack([np.ones(12), x + 1e6])
    model = models.CensoredRegression(X, y, np.ones(12), sigma=1)
    result = bootstrap(model, 200, np.random.default_rng(0))
    (stack,) = resampled(model, 200, np.random.default_rng(0))
    x_of = dict(zip(y, x))  # the stack has the rows in an order of its own
    picked = np.array([x_of[value] for value in stack.y])
    squares = stack.weight @ picked**2 - (stack.weight @ picked) ** 2 / 12
    assert result.standard_errors[:, 1] == approx(squares**-0.5, rel=1e-7)


def has_an_mle(model):
    try:
        return fit(model).converged
    except DataError:
        return False


@pytest.mark.parametrize(
    ("kind", "size"),
    [
        ("Logistic", 8),
        ("ExponentialRegression", 8),
        ("CensoredRegression", 8),
        ("Gamma", 3),
        ("Weibull", 3),
        ("Normal", 3),
    ],
)
def test_a_resample_fails_exactly_when_it_has_no_mle(kind, size):
    model = tame(kind, seed=1)[0].take(np.arange(size))
    picks = np.random.default_rng(0).integers(size, size=(60, size))
    counts = np.array([np.bincount(rows, minlength=size) for rows in picks], float)
    together = refit(model.weighted(counts))
    assert list(together.converged) == [has_an_mle(model.take(rows)) for rows in picks]
    assert not together.converged.all()


def test_equal_times():
    with pytest.warns(UserWarning, match="all but zero"):
        result = bootstrap(models.Exponential([0.7] * 12), 500, seed=1)
    assert result.se == 0
    assert result.interval("percentile") == approx(np.array([[0.7, 0.7]]))
    with pytest.raises(DataError, match="undefined"):
        result.interval("bca")


def test_too_few_resamples_for_the_level():
    times = np.random.default_rng(0).lognormal(0, 1.5, 30)
    result = bootstrap(models.Exponential(times), 200)
    too_few = r"most extreme of 200 resamples.*at least [\d,]+ resamples"
    with pytest.warns(UserWarning, match=too_few):
        result.interval("bca", 0.99)
    for kind in ("percentile", "basic", "studentised"):
        result.interval(kind, 0.99)
        with pytest.warns(UserWarning, match="at least 1,999 resamples"):
            result.interval(kind, 0.999)


def test_keywords_as_people_type_them():
    assert bootstrap(leukemia(), 1e2, np.random.default_rng(1)).resamples == 100


@pytest.mark.parametrize(
    ("name", "value"),
    [("resamples", 10.5), ("resamples", "10"), ("seed", "a"), ("seed", -1)],
)
def test_a_bad_keyword_is_named(name, value):
    with pytest.raises(ValueError, match=f"{name} must be"):
        bootstrap(leukemia(), **{name: value})
