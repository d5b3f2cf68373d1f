"""Seeded data for the benchmarks."""

import numpy as np


def correlated_predictors(rng, rows, columns):
    """An intercept, and standard normal predictors with correlations of one half."""
    X = rng.normal(size=(rows, columns))
    X += rng.normal(size=(rows, 1))
    X *= np.sqrt(0.5)
    X[:, 0] = 1
    return X


def logistic_data(rows):
    """Twenty columns, and a response of 0 or 1."""
    rng = np.random.default_rng(1)
    X = correlated_predictors(rng, rows, 20)
    log_odds = X @ np.linspace(-0.5, 0.6, 20)
    ones = rng.logistic(size=rows) < log_odds
    return X, ones.astype(float)


def censored(family, rows, own_limits):
    """Gamma or Weibull times and events, of which about a third are censored."""
    rng = np.random.default_rng(1)
    if family == "gamma":
        time = rng.gamma(10, 18, rows)
    else:
        time = 200 * rng.weibull(1.5, rows)
    limit = rng.uniform(100, 350, rows) if own_limits else 200
    return np.minimum(time, limit), (time < limit).astype(float)


def weibull_regression_data(rows):
    """Ten columns, and times and events of which about a third are censored."""
    rng = np.random.default_rng(1)
    X = correlated_predictors(rng, rows, 10)
    scale = 200 * np.exp(X[:, 1:] @ np.linspace(-0.3, 0.3, 9))
    time = scale * rng.weibull(1.5, rows)
    limit = rng.uniform(100, 350, rows)
    return X, np.minimum(time, limit), (time < limit).astype(float)
