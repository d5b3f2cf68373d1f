"""Simulated tables with their models: some that are right, and some that are wrong."""

import numpy as np
import pandas as pd
from scipy.special import expit

from mlelab.tools.answer.model_choice import build_model
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.data.forms import FORMS

X = np.linspace(-2, 2, 200)
SIDE = np.resize([-1, 1], 200)


def case(name, y, x=None, event=1, counts=1, trials=1, **fields):
    """A dataset, and the model that `mlelab fit` calls `name`."""
    ones = np.ones(len(y))
    predictors = pd.DataFrame(index=range(len(y)))
    if x is not None:
        predictors = pd.DataFrame({"intercept": ones, "x": x})
    dataset = Dataset(
        name="table.csv",
        response="y",
        y=ones * y,
        X=predictors,
        event=ones * event,
        trials=ones * trials,
        notes=[],
        counts=ones * counts,
        **fields,
    )
    return dataset, build_model(dataset, FORMS[name])


def capped(name, values, limit, x=None):
    return case(name, np.minimum(values, limit), x, values < limit)


def floored(values):
    return case("censored-regression", np.maximum(values, 0), X, values > 0, floor=0)


def grouped(chances, rng):
    successes = rng.binomial(60, chances)
    x = np.tile(np.linspace(-1, 1, len(chances)), 2)
    counts = np.maximum(np.append(successes, 60 - successes), 1)
    return case("logistic", np.repeat([1, 0], len(chances)), x, counts=counts)


def coins(chances, tosses, rng):
    return case("binomial-mixture", rng.binomial(tosses, chances), trials=tosses)


def entering_late(name, lives, rng, x=None):
    """Only the units that outlive their entry are ever seen, each for a time of 1."""
    entry = rng.uniform(0, np.median(lives), len(lives))
    seen = lives > entry
    time = np.minimum(lives, entry + 1)[seen]
    x = None if x is None else x[seen]
    return case(name, time, x, time == lives[seen], entry=entry[seen])


def inspected_once(name, lives, rng, x=None):
    ages = rng.choice(np.quantile(lives, np.linspace(0.1, 0.9, 9)), len(lives))
    failed = lives < ages
    upper = np.where(failed, ages, np.inf)
    return case(name, np.where(failed, 0, ages), x, failed, upper=upper)


def inspected_often(name, lives, x=None, **fields):
    time = np.floor(4 * lives) / 4
    return case(name, time, x, upper=time + 0.25, **fields)


def two_modes(rng, size):
    return np.exp(rng.normal(np.resize([-1, 1], size), 0.3))


def weibull_times(rng):
    return np.exp(X / 2) * rng.weibull(2, 200)


def gaps_in_failures(rng):
    """Inspections at which the share that has failed stands still for a long time."""
    ages = rng.choice(np.linspace(0.2, 4, 10), 1000)
    failed = two_modes(rng, 1000) < ages
    upper = np.where(failed, ages, np.inf)
    return case("weibull", np.where(failed, 0, ages), event=failed, upper=upper)


RIGHT = {
    "logistic": lambda rng: case("logistic", rng.random(200) < expit(X), X),
    "grouped": lambda rng: grouped(expit(np.linspace(-1, 1, 12)), rng),
    "exponential": lambda rng: capped("exponential", rng.exponential(5, 200), 4),
    "weibull": lambda rng: capped(
        "weibull", rng.weibull(3, 200), rng.uniform(0.5, 2, 200)
    ),
    "gamma": lambda rng: case("gamma", rng.gamma(2, 3, 200)),
    "times": lambda rng: capped(
        "exponential-regression", rng.exponential(np.exp(X)), 3, X
    ),
    "weibull times": lambda rng: capped("weibull-regression", weibull_times(rng), 2, X),
    "late entry": lambda rng: entering_late("weibull", rng.weibull(2, 400), rng),
    "late entry with x": lambda rng: entering_late(
        "weibull-regression", weibull_times(rng), rng, X
    ),
    "inspections": lambda rng: inspected_once("weibull", rng.weibull(2, 400), rng),
    "inspections with x": lambda rng: inspected_once(
        "weibull-regression", weibull_times(rng), rng, X
    ),
    "tobit": lambda rng: capped("censored-regression", rng.normal(X), 1, X),
    "floor": lambda rng: floored(rng.normal(X)),
    "normal": lambda rng: case("normal", rng.normal(size=200)),
    "rounded": lambda rng: case("normal", rng.normal(50, 2, 2000).round()),
    "coins": lambda rng: coins(rng.choice([0.3, 0.7], 200), 20, rng),
}
WRONG = {
    "curve": lambda rng: case("logistic", rng.random(200) < expit(2 * X**2 + X - 2), X),
    "overdispersed": lambda rng: grouped(rng.beta(2, 2, 12), rng),
    "wear-out": lambda rng: capped("exponential", rng.weibull(3, 25), 1.2),
    "two modes": lambda rng: case("weibull", two_modes(rng, 200)),
    "two modes, late": lambda rng: entering_late("weibull", two_modes(rng, 600), rng),
    "two modes, inspected": gaps_in_failures,
    "wear-out with x": lambda rng: case(
        "exponential-regression", np.exp(X) * rng.weibull(2, 200), X
    ),
    "bent times": lambda rng: case(
        "weibull-regression", np.exp(X**2 / 2) * weibull_times(rng), X
    ),
    "bent": lambda rng: capped("censored-regression", rng.normal(X + X**2, 0.5), 4, X),
    "skewed": lambda rng: floored(X + rng.lognormal(size=200)),
    "two peaks": lambda rng: case("normal", rng.normal(3 * SIDE[:60])),
    "three coins": lambda rng: coins(np.resize([0.1, 0.5, 0.9], 90), 50, rng),
}
