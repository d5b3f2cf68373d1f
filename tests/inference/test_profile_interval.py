"""`profile_interval`, where the walk to a limit can go wrong."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import likelihoods
from likelihoods import DROP, student_model, tally_model
from mlelab import models, profile_interval
from mlelab.inference.mixture_profile import coin_limits
from mlelab.models import Custom
from own_models import NegativeBinomial

pytestmark = pytest.mark.filterwarnings("error")


def numbers(text):
    return np.array(text.split(), dtype=float)


def test_a_nan_beyond_the_support_is_no_crossing():
    x = numbers("1 1 2 3 3 3 3 3 5 5 6 6 6 6 9 9 12 13 14 22") / 10
    pareto = likelihoods.generalised_pareto
    model = Custom(pareto, [1, 0.1], x, bounds=["positive", "real"])
    assert_allclose(profile_interval(model)[1, 0], -0.650543, rtol=1e-5)


def test_a_nan_before_the_crossing_is_reported_with_its_row():
    """Once p rounds to 1, the last row is 0 * log(0)."""
    x = numbers("-2 -1 -0.5 0 0.3 0.5 1 1.5 2 5")
    y = numbers("0 0 1 0 0 1 1 1 1 1")

    def loglik(theta):
        p = stats.norm.cdf(theta[0] + theta[1] * x)
        return likelihoods.bernoulli([p], y)

    with pytest.warns(UserWarning, match="could not be found") as caught:
        assert np.isnan(profile_interval(Custom(loglik, [0, 0]))[1, 1])
    assert any("nan in row 10" in str(warning.message) for warning in caught)
    in_logs = Custom(likelihoods.probit, [0, 0], (x, y))
    assert_allclose(profile_interval(in_logs)[1, 1], 3.282299, rtol=1e-5)


def test_a_penalty_is_no_crossing():
    def loglik(theta, x):
        return np.where(theta[0] > 0, likelihoods.unit_normal(theta, x), -1e10)

    with pytest.warns(UserWarning, match="lower limit .* jumps"):
        limits = profile_interval(Custom(loglik, [1], [0.1, 0.2, 0.3]))
    assert_allclose(limits, [[np.nan, 0.2 + np.sqrt(DROP / 1.5)]])


def test_rounding_noise_far_out_is_no_crossing():
    x = numbers(
        "68 -11 45 56 -80 93 -2 -85 -362 -64 31 -12 -31 5 -41 198 19 119 -304 80 101 "
        "256 -176 -89 -43"
    )
    limits = profile_interval(student_model(x / 100))
    assert_allclose(limits[1:, 1], [1.564767, np.inf], rtol=1e-5)


def test_a_limit_at_infinity():
    counts = [14, 27, 27, 18, 9, 4, 1, 1, 0]
    custom = profile_interval(tally_model(likelihoods.negative_binomial, counts))
    assert custom[1, 1] == np.inf
    assert_allclose(profile_interval(NegativeBinomial(counts)), custom, rtol=1e-6)


def test_heavy_tails():
    x = numbers("6 -22 8 8 -2 -4 -3 -6 -15 -1 0 -23 47 0 18") / 10
    right = [[-0.728133, 0.536200], [0.212412, 1.912058], [0.468657, np.inf]]
    assert_allclose(profile_interval(student_model(x)), right, rtol=1e-5)


def test_a_ratio_that_the_data_do_not_bound():
    def loglik(theta):
        ratio, divisor = theta
        return -0.5 * (np.array([1.5, 1]) - [ratio * divisor, divisor]) ** 2

    limits = profile_interval(Custom(loglik, [1, 1]))
    assert limits[0].tolist() == [-np.inf, np.inf]
    assert_allclose(limits[1], 1 + np.sqrt(2 * DROP) * np.array([-1, 1]), rtol=1e-6)


def test_a_higher_peak_is_reported_and_used():
    model = Custom(likelihoods.cauchy, [-4], [-4.2, -3.9, 3, 3.4, 3.9, 4.4])
    with pytest.warns(UserWarning, match="higher peak at theta.0. = 3.539"):
        assert_allclose(profile_interval(model), [[2.493368, 4.532364]], rtol=1e-6)


def limits_on_a_grid(heads, trials):
    """For the higher coin, and then the lower."""
    p = np.linspace(0, 1, 1001)
    likelihood = np.tri(len(p))
    for chance in stats.binom.pmf(np.array(heads)[:, None], trials, p):
        likelihood *= chance[:, None] + chance
    inside = np.nonzero(likelihood >= likelihood.max() * np.exp(-DROP))
    return [p[[each.min(), each.max()]] for each in inside]


@pytest.mark.parametrize(
    ("heads", "trials", "coin", "limits"),
    [
        ([42, 22, 15, 4, 6, 22], 50, 1, (0.090, 0.333)),
        ([10, 4, 9, 10, 5], 10, 0, (0.861, 0.999)),
        ([0, 0, 5, 6, 7], 10, 0, (0.422, 0.761)),
        ([0, 0, 5, 6, 7], 10, 1, (0, 0.091)),
    ],
)
def test_two_coins(heads, trials, coin, limits):
    found = profile_interval(models.BinomialMixture(heads, trials))
    assert_allclose(found[coin], limits, atol=1e-3)


def test_random_coins_match_a_grid():
    rng = np.random.default_rng(0)
    for _ in range(25):
        trials = rng.choice([2, 5, 10, 50, 200])
        coins = rng.choice(rng.beta(0.6, 0.6, 3), rng.integers(2, 9))
        heads = rng.binomial(trials, coins)
        found = profile_interval(models.BinomialMixture(heads, trials))
        right = limits_on_a_grid(heads, trials)
        assert_allclose(found, right, atol=2e-3, err_msg=f"{heads} of {trials}")


@pytest.mark.parametrize("gap", [-1e-5, -1e-16, 0, 1e-5])
def test_equal_coins_put_the_higher_first_however_they_round(gap):
    heads = [1, 0, 2, 1]
    estimate = np.array([0.5 + gap, 0.5 - gap])
    with np.errstate(all="ignore"):
        found = coin_limits(models.BinomialMixture(heads, 2), estimate, DROP)
    assert_allclose(found, limits_on_a_grid(heads, 2), atol=2e-3)
