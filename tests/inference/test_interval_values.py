"""Bootstrap and profile intervals, against independent values."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import mlelab
from cases import (
    exponential,
    table,
)
from mlelab import fit, models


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
    theirs = stats.bootstrap((times,), np.mean, n_resamples=200_000, rng=1)
    ours = mlelab.bootstrap(models.Exponential(times), 200_000, 1)
    assert ours.interval("bca")[0] == approx(theirs.confidence_interval, abs=0.4)


def test_monte_carlo_error_is_the_spread_over_seeds():
    runs = [mlelab.bootstrap(exponential(), 400, seed) for seed in range(150)]
    claimed = np.mean([run.monte_carlo_error for run in runs])
    assert claimed == approx(np.std([run.se for run in runs]), rel=0.2)


@pytest.mark.parametrize("own_limits", [False, True])
def test_the_parametric_bootstrap_keeps_the_censoring(own_limits):
    rng = np.random.default_rng(0)
    time = rng.exponential(2, 2000)
    limit = rng.uniform(0, 4, 2000) if own_limits else 1
    model = models.Exponential(np.minimum(time, limit), time < limit)
    result = mlelab.bootstrap(model, 1000, 1, parametric=True)
    assert result.se == approx(fit(model).se, rel=0.08)
    again = mlelab.bootstrap(model, 1000, 1, parametric=True)
    assert np.array_equal(result.estimates, again.estimates)


def test_profile_of_a_normal_mean_has_its_closed_form():
    x = table("normal_sample").x.to_numpy()
    margin = x.std() * np.sqrt(np.expm1(stats.chi2.ppf(0.9, 1) / len(x)))
    limits = mlelab.profile_interval(models.Normal(x), 0.9)[0]
    assert limits == approx([x.mean() - margin, x.mean() + margin])
