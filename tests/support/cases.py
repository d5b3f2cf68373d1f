"""The bundled models, and seeded data with log-likelihoods written independently."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats
from scipy.special import log_expit

from mlelab import models

ROOT = Path(__file__).parents[2]
BUNDLED = ROOT / "lib/mlelab/tools/data/bundled"


def table(name):
    return pd.read_csv(BUNDLED / f"{name}.csv", float_precision="round_trip")


def with_intercept(**columns):
    floats = {name: np.asarray(x, dtype=float) for name, x in columns.items()}
    return pd.DataFrame({"intercept": 1.0, **floats})


def logistic():
    data = table("logistic")
    return models.Logistic(data[["x1", "x2"]], data.y)


def gamma(unit=1.0):
    data = table("bulbs_gamma")
    return models.Gamma(data.time * unit, data.event)


def exponential():
    return models.Exponential(*table("bulbs_exponential").values.T)


def leukemia(offset=0.0):
    data = table("leukemia")
    X = with_intercept(lwbc=data.lwbc + offset)
    return models.ExponentialRegression(X, data.weeks)


def censored(sigma=None):
    data = table("censored_regression")
    return models.CensoredRegression(data[["x"]], data.y, data.event, sigma)


def leukemia_starts():
    grid = np.meshgrid(np.linspace(-15, 15, 50), np.linspace(-10, 10, 50))
    return np.stack(grid, axis=-1).reshape(-1, 2)


KINDS = [
    "Logistic",
    "ExponentialRegression",
    "CensoredRegression",
    "Exponential",
    "Gamma",
    "Weibull",
    "Normal",
    "BinomialMixture",
]
EM_KINDS = [kind for kind in KINDS if kind not in ("Logistic", "Normal")]


class _Simulator:
    """Each method gives a model's arguments, and its log-likelihood from SciPy.

    `wild` data have any size, units and share of censoring, and may have no MLE.
    """

    def __init__(self, rng, wild):
        self.rng = rng
        self.wild = wild
        self.n = int(2 * 250 ** rng.random()) if wild else 80
        self.share = rng.choice([0, 0.3, 0.7, 0.9, 0.99]) if wild else 0.3
        self.unit = self.power_of_ten(-12, 12, tame=2.0)
        width = rng.integers(1, 4) if wild else 2
        Z = np.column_stack([self.predictor() for _ in range(width)])
        intercept = rng.normal()
        effects = Z @ rng.normal(size=width)
        strength = rng.choice([0.3, 1, 5]) if wild else 0.5
        self.eta = intercept + effects * strength
        if wild:
            origins = rng.choice([0, 10, 1e4], width)
            Z = (Z + origins) * 10 ** rng.uniform(-9, 9, width)
        self.X = np.column_stack([np.ones(self.n), Z])

    def power_of_ten(self, low, high, tame):
        return 10 ** self.rng.uniform(low, high) if self.wild else tame

    def predictor(self):
        if self.wild and self.rng.random() < 0.3:
            return self.rng.random(self.n) < 0.3
        return self.rng.normal(size=self.n)

    def censored(self, values, law):
        """Censor the values. `law(theta)` is their distribution."""
        jitter = self.rng.normal(0, 0.1, self.n)
        own_limits = self.rng.integers(0 if self.wild else 1, 2)
        levels = 1 - self.share + (jitter if own_limits else np.zeros(self.n))
        limits = np.quantile(values, np.clip(levels, 0, 1))
        y = np.minimum(values, limits)
        seen = values <= limits

        def loglik(theta):
            fitted = law(theta)
            return fitted.logpdf(y)[seen].sum() + fitted.logsf(y)[~seen].sum()

        return (y, seen.astype(float)), loglik

    def logistic(self):
        y = (self.rng.logistic(size=self.n) < self.eta).astype(float)
        return (self.X, y), lambda beta: log_expit((2 * y - 1) * (self.X @ beta)).sum()

    def exponential_regression(self):
        def law(beta):
            return stats.expon(scale=np.exp(self.X @ beta))

        lifetimes = self.unit * self.rng.exponential(np.exp(self.eta))
        data, loglik = self.censored(lifetimes, law)
        return (self.X, *data), loglik

    def censored_regression(self):
        def law(theta):
            return stats.norm(self.X @ theta[:-1], theta[-1])

        noise = self.rng.normal(size=self.n) * self.power_of_ten(-4, 1, tame=1)
        data, loglik = self.censored(self.unit * (self.eta + noise), law)
        return (self.X, *data), loglik

    def exponential(self):
        lifetimes = self.rng.exponential(self.unit, self.n)
        return self.censored(lifetimes, lambda theta: stats.expon(scale=theta[0]))

    def gamma(self):
        shape = self.power_of_ten(-1.3, 5, tame=3)
        lifetimes = self.rng.gamma(shape, self.unit, self.n)
        return self.censored(lifetimes, lambda t: stats.gamma(t[0], scale=t[1]))

    def weibull(self):
        shape = self.power_of_ten(-1.3, 4, tame=1.5)
        lifetimes = self.unit * self.rng.weibull(shape, self.n)
        return self.censored(lifetimes, lambda t: stats.weibull_min(t[0], scale=t[1]))

    def normal(self):
        noise = self.rng.normal(size=self.n)
        centre = self.rng.choice([0, 1e3, 1e7]) if self.wild else 1
        x = self.unit * (noise + centre)
        return (x,), lambda t: stats.norm(t[0], np.sqrt(t[1])).logpdf(x).sum()

    def binomial_mixture(self):
        if self.wild:
            most = int(10 ** self.rng.uniform(0.5, 4))
            trials = self.rng.integers(1, most, self.n)
            coins = self.rng.random(2)
        else:
            trials = self.rng.integers(8, 20, self.n)
            coins = [0.7, 0.3]
        heads = self.rng.binomial(trials, self.rng.choice(coins, self.n))

        def loglik(theta):
            each_coin = [stats.binom.logpmf(heads, trials, chance) for chance in theta]
            return (np.logaddexp(*each_coin) - np.log(2)).sum()

        return (heads, trials), loglik


def draw(kind, rng, wild=False):
    """The arguments of one of `KINDS`, and its log-likelihood from SciPy."""
    methods = {
        "Logistic": _Simulator.logistic,
        "ExponentialRegression": _Simulator.exponential_regression,
        "CensoredRegression": _Simulator.censored_regression,
        "Exponential": _Simulator.exponential,
        "Gamma": _Simulator.gamma,
        "Weibull": _Simulator.weibull,
        "Normal": _Simulator.normal,
        "BinomialMixture": _Simulator.binomial_mixture,
    }
    return methods[kind](_Simulator(rng, wild))


def tame(kind, seed=0):
    """A model of ordinary data, and its log-likelihood from SciPy."""
    arguments, loglik = draw(kind, np.random.default_rng(seed))
    return getattr(models, kind)(*arguments), loglik
