"""The information that is read from the change in each row's score."""

import numpy as np
import pytest
from pytest import approx

from mlelab import fit, models
from mlelab.solvers.row_curvature import information_by_rows


def overdispersed(size, rows=2000):
    """Predictors, and counts that vary far more than Poisson counts do."""
    rng = np.random.default_rng(size)
    X = rng.normal(size=(rows, size))
    mean = np.exp(X @ rng.normal(size=size) / np.sqrt(size))
    return X, rng.poisson(mean * rng.exponential(size=rows))


@pytest.mark.parametrize("size", [1, 3, 12])
def test_it_is_the_information_even_of_a_wrong_model(size):
    X, y = overdispersed(size)
    X[0] = 0  # a row that has no score
    weight = 1.0 + np.arange(len(y)) % 3
    beta = np.full(size, 0.1)
    move = np.linspace(1e-5, 2e-5, size)
    before = X.T * (y - np.exp(X @ (beta - move)))
    after = X.T * (y - np.exp(X @ beta))
    exact = (X.T * weight * np.exp(X @ beta)) @ X
    found = information_by_rows(before, after, move, weight)
    assert found == approx(exact, abs=1e-3 * exact.max())


def test_it_declines_rows_with_a_scale_parameter():
    y = np.linspace(-2, 2, 50)

    def scores(mean, log_sigma):
        z = (y - mean) / np.exp(log_sigma)
        return np.array([z / np.exp(log_sigma), z**2 - 1])

    move = np.array([0.01, 0.01])
    assert information_by_rows(scores(0, 0), scores(*move), move, np.ones(50)) is None


def test_it_declines_rows_that_curve_upwards():
    y = np.linspace(-5, 5, 50)[None]

    def cauchy_scores(centre):
        return 2 * (y - centre) / (1 + (y - centre) ** 2)

    move = np.array([0.01])
    before = cauchy_scores(0)
    assert information_by_rows(before, cauchy_scores(move), move, np.ones(50)) is None


def test_a_wrong_model_takes_few_iterations():
    X, y = overdispersed(20)

    def loglik(beta):
        return y * (X @ beta) - np.exp(X @ beta)

    result = fit(models.Custom(loglik, np.zeros(20)))
    mean = np.exp(X @ result.estimate)
    covariance = np.linalg.inv((X.T * mean) @ X)
    assert result.converged
    assert result.iterations <= 11
    assert covariance @ X.T @ (y - mean) == approx(0, abs=1e-7)
    assert result.se == approx(np.sqrt(np.diag(covariance)), rel=1e-5)
