"""The bundled models, and seeded generators of awkward data with likelihoods written independently."""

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
    return pd.DataFrame(
        {"intercept": 1.0, **{name: np.asarray(x, dtype=float) for name, x in columns.items()}}
    )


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
    return models.ExponentialRegression(with_intercept(lwbc=data.lwbc + offset), data.weeks)


def censored(sigma=None):
    data = table("censored_regression")
    return models.CensoredRegression(data[["x"]], data.y, data.event, sigma)


def leukemia_starts():
    return np.stack(np.meshgrid(np.linspace(-15, 15, 50), np.linspace(-10, 10, 50)), -1).reshape(-1, 2)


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


def draw(kind, rng, wild=False):
    """A model's arguments, and its log-likelihood from SciPy's distributions. Each row has its own limit."""
    n = int(2 * 250 ** rng.random()) if wild else 80
    share = rng.choice([0, 0.3, 0.7, 0.9, 0.99]) if wild else 0.3
    unit = 10 ** rng.uniform(-12, 12) if wild else 2.0

    def censor(values):
        limits = np.quantile(
            values, np.clip(1 - share + rng.normal(0, 0.1, n) * rng.integers(not wild, 2), 0, 1)
        )
        return np.minimum(values, limits), 1.0 * (values <= limits)

    def mixed(law, values, event):
        return law.logpdf(values)[event == 1].sum() + law.logsf(values)[event == 0].sum()

    p = rng.integers(1, 4) if wild else 2
    Z = np.column_stack(
        [rng.random(n) < 0.3 if wild and rng.random() < 0.3 else rng.normal(size=n) for _ in range(p)]
    )
    eta = rng.normal() + Z @ rng.normal(size=p) * (rng.choice([0.3, 1, 5]) if wild else 0.5)
    if wild:
        Z = (Z + rng.choice([0, 10, 1e4], p)) * 10 ** rng.uniform(-9, 9, p)
    X = np.column_stack([np.ones(n), Z])
    match kind:
        case "Logistic":
            y = 1.0 * (rng.logistic(size=n) < eta)
            return (X, y), lambda t: log_expit((2 * y - 1) * (X @ t)).sum()
        case "ExponentialRegression":
            y, event = censor(unit * rng.exponential(np.exp(eta)))
            return (X, y, event), lambda t: mixed(stats.expon(scale=np.exp(X @ t)), y, event)
        case "CensoredRegression":
            y, event = censor(unit * (eta + rng.normal(size=n) * (10 ** rng.uniform(-4, 1) if wild else 1)))
            return (X, y, event), lambda t: mixed(stats.norm(X @ t[:-1], t[-1]), y, event)
        case "Exponential":
            y, event = censor(rng.exponential(unit, n))
            return (y, event), lambda t: mixed(stats.expon(scale=t[0]), y, event)
        case "Gamma":
            y, event = censor(rng.gamma(10 ** rng.uniform(-1.3, 5) if wild else 3, unit, n))
            return (y, event), lambda t: mixed(stats.gamma(t[0], scale=t[1]), y, event)
        case "Weibull":
            y, event = censor(unit * rng.weibull(10 ** rng.uniform(-1.3, 4) if wild else 1.5, n))
            return (y, event), lambda t: mixed(stats.weibull_min(t[0], scale=t[1]), y, event)
        case "Normal":
            x = unit * (rng.normal(size=n) + (rng.choice([0, 1e3, 1e7]) if wild else 1))
            return (x,), lambda t: stats.norm(t[0], np.sqrt(t[1])).logpdf(x).sum()
        case "BinomialMixture":
            trials = rng.integers(1, int(10 ** rng.uniform(0.5, 4)), n) if wild else rng.integers(8, 20, n)
            heads = rng.binomial(trials, rng.choice(rng.random(2) if wild else [0.7, 0.3], n))
            return (heads, trials), lambda t: (
                np.logaddexp(*(stats.binom.logpmf(heads, trials, q) for q in t)) - np.log(2)
            ).sum()


def tame(kind, seed=0):
    arguments, loglik = draw(kind, np.random.default_rng(seed))
    return getattr(models, kind)(*arguments), loglik
