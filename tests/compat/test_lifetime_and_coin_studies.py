"""The comparisons behind the released chapters 7, 12 and 13, against SciPy."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from mlelab import fit, models
from mlelab.compat.studies import lifetime_regression, one_coin, weibull_forms
from mlelab.present import derivative
from mlelab.tools.data.dataset import load
from mlelab.tools.present.figures import plots

TIME = np.array([0, 2, 5, 9, 12.0])
EVENT = np.array([0, 1, 1, 0, 1])
COUNTS = np.array([3, 1, 4, 2, 1])


@pytest.mark.parametrize("logged", [(), (0,), (1,), (0, 1)])
def test_each_form_of_the_weibull_has_scipys_likelihood_and_its_derivatives(logged):
    weibull = models.Weibull(TIME, EVENT, counts=COUNTS)
    rates = weibull_forms.RateAndShape(weibull, unit=4)
    form = weibull_forms.Logged(rates, *logged)
    theta = form.convert(rates.convert(np.array([1.3, 6])))
    law = stats.weibull_min(1.3, scale=6)
    terms = np.where(EVENT, law.logpdf(TIME), law.logsf(TIME))
    assert form.loglik(theta) == pytest.approx(COUNTS @ terms)
    assert form.score(theta) == pytest.approx(derivative(form.loglik, theta))
    assert form.information(theta) == pytest.approx(-derivative(form.score, theta))


def test_chance_gains_of_a_second_coin_follow_a_search_over_every_outcome():
    """Two rounds of five tosses have few enough outcomes to list."""
    heads = np.arange(6)
    each = stats.binom.pmf(heads[:, None], 5, np.linspace(0, 1, 201))
    mixed = (each[:, :, None] + each[:, None, :]).reshape(6, -1) / 2
    two_coins = (mixed[:, None] * mixed).max(axis=-1)
    one_coin_only = (each[:, None] * each).max(axis=-1)
    exact = np.log(two_coins / one_coin_only)
    chances = stats.binom.pmf(heads, 5, 0.4)
    gains = one_coin.chance_gains(models.BinomialMixture([1, 4], 5), 0.4, 4000, seed=1)
    error = gains.std() / np.sqrt(len(gains))
    assert gains.mean() == pytest.approx(chances @ exact @ chances, abs=3 * error)
    _, _, gain = one_coin.compare(models.BinomialMixture([0, 4], 5))
    assert gain == pytest.approx(exact[0, 4], abs=1e-3)


def test_the_fitted_mean_is_drawn_along_a_predictor_with_many_values(tmp_path):
    rng = np.random.default_rng(1)
    table = pd.DataFrame({"arm": [0, 1] * 50})
    table["noise"] = rng.normal(size=100)
    table["dose"] = rng.normal(size=100)
    table["time"] = rng.exponential(np.exp(5 * table.arm + table.dose))
    table.to_csv(tmp_path / "trial.csv", index=False)
    dataset = load("leukemia", {"data": str(tmp_path / "trial.csv")})
    best = fit(models.ExponentialRegression(dataset.X, dataset.y))
    _, panel = plots.panels()
    lifetime_regression.fitted_mean(panel, dataset, best)
    assert panel.get_xlabel() == "dose"
