"""Each fit beside its peers.

A contender builds its model, fits it, and returns the answer to compare.
"""

from collections.abc import Callable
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
    """How many times as fast as the fastest peer we should be."""
    ours: Callable
    """Returns the answer, and the distance within which a peer must agree with it."""
    peers: dict[str, Callable]


def fitter(family, *data):
    """Our contender for a plain fit."""

    def ours():
        result = mlelab.fit(family(*data))
        assert result.converged
        return result.estimate, 0.05 * result.se

    return ours


def scipy_fitter(family, time, event):
    """SciPy's contender for the shape and scale of censored lifetimes."""

    def scipy():
        data = stats.CensoredData.right_censored(time, event == 0)
        shape, _, scale = family.fit(data, floc=0)
        return np.array([shape, scale])

    return scipy


def logistic():
    X, y = logistic_data(1_000_000)

    def glum():
        model = GeneralizedLinearRegressor(
            family="binomial", alpha=0, fit_intercept=False, gradient_tol=1e-6
        )
        return model.fit(X, y).coef_

    def scikit_learn():
        model = LogisticRegression(
            C=np.inf, solver="newton-cholesky", fit_intercept=False, tol=1e-6
        )
        return model.fit(X, y).coef_[0]

    def statsmodels():
        return Logit(y, X).fit(disp=0).params

    peers = {"glum": glum, "scikit-learn": scikit_learn, "statsmodels": statsmodels}
    return Case("Logistic, 1e6 x 20", 3, fitter(models.Logistic, X, y), peers)


def gamma_cutoff():
    data = censored("gamma", 1_000_000, own_limits=False)
    name = "Gamma, 1e6 rows, one cut-off"
    peers = {"SciPy": scipy_fitter(stats.gamma, *data)}
    return Case(name, 100, fitter(models.Gamma, *data), peers)


def gamma_limits():
    data = censored("gamma", 200_000, own_limits=True)
    name = "Gamma, 2e5 rows, each with its own limit"
    peers = {"SciPy": scipy_fitter(stats.gamma, *data)}
    return Case(name, 3, fitter(models.Gamma, *data), peers)


def weibull():
    data = censored("weibull", 1_000_000, own_limits=True)

    def lifelines():
        return WeibullFitter().fit(*data).params_[["rho_", "lambda_"]].to_numpy()

    peers = {"SciPy": scipy_fitter(stats.weibull_min, *data), "lifelines": lifelines}
    return Case("Weibull, 1e6 rows", 20, fitter(models.Weibull, *data), peers)


def bootstrap():
    bulbs = load("bulbs_exponential", {})
    resamples = 25_000

    def ours():
        model = models.Exponential(bulbs.y, bulbs.event)
        result = mlelab.bootstrap(model, resamples, seed=1)
        return result.se, 6 * result.monte_carlo_error

    def mean(time, event, axis):
        return time.sum(axis) / event.sum(axis)

    def scipy():
        result = stats.bootstrap(
            (bulbs.y, bulbs.event),
            mean,
            paired=True,
            vectorized=True,
            n_resamples=resamples,
            batch=500,  # far quicker than its default, which holds every resample
            method="percentile",
            rng=1,
        )
        return result.standard_error

    return Case("Bootstrap, 25,000 refits", 8, ours, {"SciPy": scipy})


def starts():
    patients = load("leukemia", {})
    X = patients.X.to_numpy()
    y = patients.y
    axes = np.meshgrid(np.linspace(-15, 15, 50), np.linspace(-10, 10, 50))
    grid = np.stack(axes, axis=-1).reshape(-1, 2)

    def ours():
        runs = mlelab.fit_many(models.ExponentialRegression(X, y), grid)
        assert runs.converged.all()
        assert not runs.restarted.any()
        return runs.estimate, 0.05 * runs.se

    def loss(beta):
        return np.sum(X @ beta + y * np.exp(-X @ beta))

    def gradient(beta):
        return X.T @ (1 - y * np.exp(-X @ beta))

    def hessian(beta):
        return (X.T * (y * np.exp(-X @ beta))) @ X

    def scipy():
        options = {"jac": gradient, "hess": hessian, "method": "trust-exact"}
        return np.array([optimize.minimize(loss, start, **options).x for start in grid])

    return Case("Leukemia, 2,500 starts", 10, ours, {"SciPy": scipy})


CASES = [logistic, gamma_cutoff, gamma_limits, weibull, bootstrap, starts]
