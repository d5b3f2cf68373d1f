"""Seeded data for the benchmarks."""

import numpy as np


def logistic_data(rows):
    """An intercept and 19 predictors, each pair with correlation one half."""
    rng = np.random.default_rng(1)
    X = rng.normal(size=(rows, 20))
    X += rng.normal(size=(rows, 1))
    X *= np.sqrt(0.5)
    X[:, 0] = 1
    return X, (rng.logistic(size=rows) < X @ np.linspace(-0.5, 0.6, 20)).astype(float)


def censored(family, rows, own_limits):
    """Lifetimes of which about a third are censored."""
    rng = np.random.default_rng(1)
    time = rng.gamma(10, 18, rows) if family == "gamma" else 200 * rng.weibull(1.5, rows)
    limit = rng.uniform(100, 350, rows) if own_limits else 200
    return np.minimum(time, limit), (time < limit).astype(float)
