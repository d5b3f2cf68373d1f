"""Each fit beside its peers. A contender builds its model, fits it, and returns the answer to compare."""

from dataclasses import dataclass

import numpy as np
from glum import GeneralizedLinearRegressor
from lifelines import WeibullFitter
from scipy import optimize, stats
from sklearn.linear_model import LogisticRegression
from statsmodels.api import Logit

import mlelab
from mlelab import models
from mlelab.tools.data.dataset import load
from simulated import censored, logistic_data


@dataclass
class Case:
    name: str
    target: float
    ours: object
    """Returns the answer and the distance within which a peer must agree with it."""
    peers: dict


def fitted(model):
    result = mlelab.fit(model)
    assert result.converged
    return result.estimate, 0.05 * result.se


def logistic():
    X, y = logistic_data(1_000_000)
    glum = {"family": "binomial", "alpha": 0, "fit_intercept": False, "gradient_tol": 1e-6}
    sklearn = {"C": np.inf, "solver": "newton-cholesky", "fit_intercept": False, "tol": 1e-6}
    peers = {
        "glum": lambda: GeneralizedLinearRegressor(**glum).fit(X, y).coef_,
        "scikit-learn": lambda: LogisticRegression(**sklearn).fit(X, y).coef_[0],
        "statsmodels": lambda: Logit(y, X).fit(disp=0).params,
    }
    return Case("Logistic, 1e6 x 20", 3, lambda: fitted(models.Logistic(X, y)), peers)


def scipy_fit(family, time, event):
    shape, _, scale = family.fit(stats.CensoredData.right_censored(time, event == 0), floc=0)
    return np.array([shape, scale])


def gamma_cutoff():
    data = censored("gamma", 1_000_000, own_limits=False)
    peers = {"SciPy": lambda: scipy_fit(stats.gamma, *data)}
    return Case("Gamma, 1e6 rows, one cut-off", 100, lambda: fitted(models.Gamma(*data)), peers)


def gamma_limits():
    data = censored("gamma", 200_000, own_limits=True)
    peers = {"SciPy": lambda: scipy_fit(stats.gamma, *data)}
    return Case("Gamma, 2e5 rows, each with its own limit", 3, lambda: fitted(models.Gamma(*data)), peers)


def weibull():
    data = censored("weibull", 1_000_000, own_limits=True)
    peers = {
        "SciPy": lambda: scipy_fit(stats.weibull_min, *data),
        "lifelines": lambda: WeibullFitter().fit(*data).params_[["rho_", "lambda_"]].to_numpy(),
    }
    return Case("Weibull, 1e6 rows", 20, lambda: fitted(models.Weibull(*data)), peers)


def bootstrap():
    bulbs = load("bulbs_exponential", {})

    def ours():
        result = mlelab.bootstrap(models.Exponential(bulbs.y, bulbs.event), 25_000, seed=1)
        return result.se, 6 * result.monte_carlo_error

    def mean(time, event, axis):
        return time.sum(axis) / event.sum(axis)

    options = {"paired": True, "vectorized": True, "n_resamples": 25_000, "method": "percentile", "rng": 1}
    peers = {"SciPy": lambda: stats.bootstrap((bulbs.y, bulbs.event), mean, **options).standard_error}
    return Case("Bootstrap, 25,000 refits", 5, ours, peers)


def starts():
    patients = load("leukemia", {})
    X, y = patients.X.to_numpy(), patients.y
    grid = np.stack(np.meshgrid(np.linspace(-15, 15, 50), np.linspace(-10, 10, 50)), -1).reshape(-1, 2)

    def ours():
        runs = mlelab.fit_many(models.ExponentialRegression(X, y), grid)
        assert runs.converged.all()
        assert not runs.restarted.any()
        return runs.estimate, 0.05 * runs.se

    options = {
        "fun": lambda beta: np.sum(X @ beta + y * np.exp(-X @ beta)),
        "jac": lambda beta: X.T @ (1 - y * np.exp(-X @ beta)),
        "hess": lambda beta: (X.T * (y * np.exp(-X @ beta))) @ X,
        "method": "trust-exact",
    }
    peers = {"SciPy": lambda: np.array([optimize.minimize(x0=start, **options).x for start in grid])}
    return Case("Leukemia, 2,500 starts", 10, ours, peers)


CASES = [logistic, gamma_cutoff, gamma_limits, weibull, bootstrap, starts]
