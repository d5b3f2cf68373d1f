"""The page that opens a chapter on a user's data."""

from unittest import mock

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import optimize, stats
from scipy.special import expit

from mlelab import fit, models
from mlelab.tools.answer import page as answer
from mlelab.tools.answer.lifetimes import lives
from mlelab.tools.common.outputs import MIME
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.present.page import Page


def case(family, y, x=None, event=None, counts=None, trials=None, **options):
    ones = np.ones(len(y))
    X = pd.DataFrame(index=range(len(y))) if x is None else pd.DataFrame({"intercept": ones, "x": x})
    y, event, counts, trials = (
        1.0 * (ones if each is None else ones * each) for each in (y, event, counts, trials)
    )
    arguments = {
        models.Logistic: (X, y),
        models.ExponentialRegression: (X, y, event),
        models.CensoredRegression: (X, y, event),
        models.Normal: (y,),
        models.BinomialMixture: (y, trials),
    }.get(family, (y, event))
    dataset = Dataset("table.csv", "y", y, X, event, trials, [], counts)
    return dataset, family(*arguments, counts=counts, **options)


def capped(family, values, limit, x=None):
    return case(family, np.minimum(values, limit), x, values < limit)


def floored(values, x):
    return case(models.CensoredRegression, np.maximum(values, 0), x, values > 0, floor=0)


def grouped(chances, rng):
    successes, x = rng.binomial(60, chances), np.linspace(-1, 1, len(chances))
    outcome = np.repeat([1, 0], len(x))
    return case(
        models.Logistic, outcome, np.tile(x, 2), counts=np.maximum(np.r_[successes, 60 - successes], 1)
    )


X = np.linspace(-2, 2, 200)
SIDE = np.resize([-1, 1], 200)
RIGHT = {
    "logistic": lambda rng: case(models.Logistic, rng.random(200) < expit(X), X),
    "grouped": lambda rng: grouped(expit(np.linspace(-1, 1, 12)), rng),
    "exponential": lambda rng: capped(models.Exponential, rng.exponential(5, 200), 4),
    "weibull": lambda rng: capped(models.Weibull, rng.weibull(3, 200), rng.uniform(0.5, 2, 200)),
    "gamma": lambda rng: case(models.Gamma, rng.gamma(2, 3, 200)),
    "times": lambda rng: capped(models.ExponentialRegression, rng.exponential(np.exp(X)), 3, X),
    "tobit": lambda rng: capped(models.CensoredRegression, rng.normal(X), 1, X),
    "floor": lambda rng: floored(rng.normal(X), X),
    "normal": lambda rng: case(models.Normal, rng.normal(size=200)),
    "rounded": lambda rng: case(models.Normal, rng.normal(50, 2, 2000).round()),
    "coins": lambda rng: case(
        models.BinomialMixture, rng.binomial(20, rng.choice([0.3, 0.7], 200)), trials=20
    ),
}
WRONG = {
    "curve": lambda rng: case(models.Logistic, rng.random(200) < expit(2 * X**2 + X - 2), X),
    "overdispersed": lambda rng: grouped(rng.beta(2, 2, 12), rng),
    "wear-out": lambda rng: capped(models.Exponential, rng.weibull(3, 25), 1.2),
    "two modes": lambda rng: case(models.Weibull, np.exp(rng.normal(SIDE, 0.3))),
    "wear-out with x": lambda rng: case(models.ExponentialRegression, np.exp(X) * rng.weibull(2, 200), X),
    "bent": lambda rng: capped(models.CensoredRegression, rng.normal(X + X**2, 0.5), 4, X),
    "skewed": lambda rng: floored(X + rng.lognormal(size=200), X),
    "two peaks": lambda rng: case(models.Normal, rng.normal(3 * SIDE[:60])),
    "three coins": lambda rng: case(
        models.BinomialMixture, rng.binomial(50, np.resize([0.1, 0.5, 0.9], 90)), trials=50
    ),
}


def warns(make, seed):
    dataset, model = make(np.random.default_rng(seed))
    return bool(answer._assess(dataset, model, fit(model)).faults)


def written(dataset, model):
    outputs = []
    with mock.patch("mlelab.tools.present.page._emit", outputs.append):
        answer.write(Page("1", bundled=False), dataset, model)
    tables = {each[MIME]["id"]: each[MIME] for each in outputs if "id" in each.get(MIME, {})}
    return " ".join(each.get("text/markdown", "") for each in outputs), tables


@pytest.mark.slow
@pytest.mark.parametrize("name", RIGHT)
def test_a_right_model_is_seldom_called_bad(name):
    assert sum(warns(RIGHT[name], seed) for seed in range(30)) <= 2


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_model_gets_a_warning(name):
    assert all(warns(WRONG[name], seed) for seed in range(3))


def test_odds_ratios_and_aic_match_statsmodels():
    dataset, model = RIGHT["logistic"](np.random.default_rng(0))
    theirs = sm.Logit(dataset.y, dataset.X).fit(disp=0)
    text, tables = written(dataset, model)
    assert f"{theirs.llf:.2f}".replace("-", "−") in text
    assert f"AIC is {theirs.aic:.2f}" in text
    low, high = np.exp(theirs.conf_int().loc["x"])
    ratios = [row[-1] for row in tables["answer-estimates"]["rows"]]
    assert ratios == ["–", f"{np.exp(theirs.params.x):.3g} ({low:.3g} to {high:.3g})"]
    assert "Warning" not in text


def test_lives_and_their_intervals():
    time, event = np.array([2, 5, 9, 12, 12, 7.0]), np.array([1, 1, 1, 0, 0, 1])
    spread = np.exp(np.array([0, -1, 1]) * 1.959964 / 2)  # four failures
    expected = 47 / 4 * np.outer([1, np.log(2), -np.log(0.9)], spread)
    np.testing.assert_allclose(
        lives(models.Exponential, fit(models.Exponential(time, event))), expected, 1e-6
    )

    def in_b10(theta, time, event):
        scale = np.exp(theta[1]) / (-np.log(0.9)) ** (1 / theta[0])
        law = stats.weibull_min(theta[0], scale=scale)
        return -np.where(event, law.logpdf(time), law.logsf(time)).sum()

    peak = optimize.minimize(in_b10, [1.5, 1], (time, event), "Nelder-Mead", tol=1e-12).x
    se = np.linalg.inv(sm.tools.numdiff.approx_hess(peak, in_b10, args=(time, event)))[1, 1] ** 0.5
    b10 = lives(models.Weibull, fit(models.Weibull(time, event)))[2]
    np.testing.assert_allclose(b10, np.exp(peak[1] + 1.959964 * se * np.array([0, -1, 1])), 1e-4)


@pytest.mark.parametrize("name", ["weibull", "times", "floor", "normal", "coins", "logistic"])
def test_counts_give_the_page_of_the_repeated_rows(name):
    dataset, model = RIGHT[name](np.random.default_rng(1))
    counts, options = np.resize([1, 3, 2], 200), {"floor": 0} if name == "floor" else {}
    x = dataset.X.x.to_numpy() if "x" in dataset.X else None
    rows, columns = np.repeat(np.arange(200), counts), (dataset.y, x, dataset.event)
    short = case(type(model), *columns, counts, dataset.trials, **options)
    long = case(
        type(model), *(None if c is None else c[rows] for c in columns), None, dataset.trials[rows], **options
    )
    assert written(*short)[0].replace(", counting each outcome on its own", "") == written(*long)[0]


def test_a_law_with_no_maximum_is_said_to_have_none():
    _, tables = written(*case(models.Exponential, [0, 3, 4, 9]))
    assert tables["answer-lives"]["rows"][0][2:] == ["no maximum"] * 2
