"""`delta_method`."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from cases import leukemia
from likelihoods import unit_normal
from mlelab import delta_method, fit, models, summary

WEIBULL = models.Weibull([2, 5, 9, 12, 12, 7], [1, 1, 1, 0, 0, 1])


def median(theta):
    shape, scale = theta
    return scale * np.log(2) ** (1 / shape)


def test_the_median_of_a_weibull():
    row = delta_method(fit(WEIBULL), median).loc["median"]
    assert_allclose(row[["estimate", "standard error"]], [8.512428, 2.801625], 1e-6)


@pytest.mark.parametrize("information", ["observed", "sandwich"])
def test_the_identity_gives_the_summary(information):
    result = fit(leukemia(), information=information)
    table = delta_method(result, lambda theta: theta, level=0.9)
    assert list(table) == list(summary(result))
    assert_allclose(table, summary(result, level=0.9), rtol=1e-7)


@pytest.mark.parametrize("unit", [1e-100, 1, 1e100])
def test_closed_forms_in_any_units(unit):
    result = fit(models.Exponential(unit * np.arange(1, 10)))

    def both(theta):
        return {"log": np.log(theta[0]), "rate": 1 / theta[0]}

    errors = delta_method(result, both)["standard error"]
    assert_allclose(errors[["log", "rate"]], [1 / 3, 1 / (15 * unit)], rtol=1e-7)


def test_a_prediction_far_from_the_origin():
    near = delta_method(fit(leukemia()), lambda b: np.exp(b[0] + 4 * b[1]))
    far = delta_method(fit(leukemia(1e5)), lambda b: np.exp(b[0] + 100_004 * b[1]))
    assert_allclose(far, near, rtol=1e-5)


def test_an_estimate_far_nearer_to_a_bound_than_its_error():
    x = np.array([-1, 0, 1, 0]) + 0.002
    result = fit(models.Custom(unit_normal, [1], x, bounds="positive"))
    assert_allclose(delta_method(result, np.log)["standard error"], 250, rtol=1e-5)


def test_warnings():
    with pytest.warns(UserWarning, match="do not hold"):
        delta_method(fit(WEIBULL, [1, 30], max_iterations=1), median)
    with pytest.warns(UserWarning, match="is flat"):
        assert delta_method(fit(WEIBULL), lambda theta: 3)["standard error"].item() == 0


@pytest.mark.parametrize("g", [3, lambda t: None, lambda t: "a", lambda t: np.log(-t)])
def test_a_function_that_gives_no_number(g):
    with pytest.raises(ValueError, match="g must"):
        delta_method(fit(WEIBULL), g)
