"""Maxima near a bound, or on one."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import likelihoods
from likelihoods import DROP, bernoulli, normal, tally_model, unit_normal
from mlelab import bootstrap, fit, models, profile_interval
from mlelab.models import Custom
from own_models import PositiveMean

SPREAD = np.array([-1, 0, 1.0, 0])


def custom_positive_mean(x):
    return Custom(unit_normal, [1], x, bounds="positive")


@pytest.mark.parametrize("build", [custom_positive_mean, PositiveMean])
@pytest.mark.parametrize("mean", [0.1, 0.002, 1e-4])
def test_a_maximum_near_a_bound_is_accepted(build, mean):
    model = build(SPREAD + mean)
    result = fit(model)
    assert result.converged
    assert_allclose([*result.estimate, *result.se], [mean, 0.5], rtol=1e-3)
    assert_allclose(profile_interval(model), [[0, mean + np.sqrt(DROP / 2)]])


@pytest.mark.parametrize("build", [custom_positive_mean, PositiveMean])
@pytest.mark.parametrize("mean", [0, -0.002, -1])
def test_a_maximum_on_a_bound_has_a_profile(build, mean):
    model = build(SPREAD + mean)
    result = fit(model)
    assert (result.status, result.estimate[0]) == ("boundary", 0)
    assert np.isnan(result.se).all()
    upper = mean + np.sqrt(mean**2 + DROP / 2)
    assert_allclose(profile_interval(model), [[0, upper]])


@pytest.mark.parametrize("build", [custom_positive_mean, PositiveMean])
def test_resamples_on_a_bound_count(build):
    x = np.sort(np.random.default_rng(0).normal(0.3, 1, 12))
    ours = bootstrap(build(x), 40)
    means = bootstrap(models.Normal(x), 40).estimates[:, :1]
    assert (means < 0).any()
    assert_allclose(ours.estimates, np.maximum(means, 0), atol=1e-6)
    with pytest.warns(UserWarning, match="studentised interval leaves them out"):
        assert np.isfinite(ours.interval("studentised", 0.8)).all()


def test_a_start_on_a_bound_is_let_go():
    result = fit(custom_positive_mean(SPREAD + 2), [0])
    assert (result.converged, result.restarted) == (True, False)


@pytest.mark.parametrize("outcome", [0, 1])
def test_every_trial_alike(outcome):
    """At the bound itself, this function is 0 * log(0)."""
    model = Custom(bernoulli, [0.5], np.full(20, outcome), bounds="probability")
    away = 1 - np.exp(-DROP / 20)
    limits = [1 - away, 1] if outcome else [0, away]
    assert_allclose(profile_interval(model)[0], limits, rtol=1e-6)


def test_the_others_are_fitted_with_one_on_its_bound():
    x = np.array([1.0, 2, 4])
    result = fit(Custom(normal, [0, 3], x, bounds=[None, (2, 5)]))
    assert result.status == "boundary"
    assert result.estimate == approx([x.mean(), 2])
    assert "theta[1]" in result.message


@pytest.mark.parametrize("counts", [[20, 30, 20, 8, 2], [1, 4, 2], [90, 210, 70]])
def test_a_bound_that_rounding_noise_hides(counts):
    model = tally_model(likelihoods.overdispersed, counts)
    result = fit(model)
    mean = np.average(np.arange(len(counts)), weights=counts)
    assert result.status == "boundary"
    assert result.estimate == approx([mean, 0], abs=1e-4)
    low, high = profile_interval(model)[1]
    assert low == 0
    assert model.loglik([mean, high]) == approx(result.loglik - DROP, abs=1e-3)


def test_the_bootstrap_of_a_zero_inflated_poisson():
    counts = [17, 26, 26, 18, 9, 3, 1]
    bounds = ["probability", "positive"]
    model = tally_model(likelihoods.zero_inflated, counts, [0.5, 1], bounds)
    found = bootstrap(model, 100)
    assert found.failed == 0
    assert found.interval()[0] == approx([0, 0.13], abs=0.03)
    assert np.mean(found.estimates[:, 0] == 0) == approx(0.28, abs=0.12)


def test_two_coins_on_a_bound():
    model = models.BinomialMixture([0, 0, 0, 6, 7], 10)
    result = fit(model)
    assert result.status == "boundary"
    assert result.estimate == approx([0.65, 0], abs=1e-3)
    near_it = models.BinomialMixture([0, 0, 1, 5, 6, 7, 0, 1], 10)
    assert bootstrap(near_it, 50).failed == 0


def test_em_that_runs_to_a_bound():
    coins = models.BinomialMixture([0, 0, 5, 6, 7], 10)
    assert fit(coins, [0.6, 0.5], method="em").status == "boundary"
    run = fit(models.BinomialMixture([0, 0], 10), [0.6, 0.5], method="em")
    assert run.status == "boundary"
    assert run.loglik == approx(0, abs=1e-12)
