"""Estimates against R, statsmodels, 40-digit arithmetic and closed forms."""

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx

import mlelab
from cases import (
    censored,
    exponential,
    gamma,
    leukemia,
    logistic,
    table,
    with_intercept,
)
from mlelab import fit, models


@pytest.mark.parametrize(
    ("model", "estimate", "se", "loglik"),
    [
        (
            logistic(),
            (-0.791123803, 1.822524104),
            (0.383795266, 0.456174910),
            -127.779561897,
        ),
        (
            gamma(),
            (11.5082075903, 15.8780318163),
            (1.188071603, 1.754706695),
            -1134.87446231,
        ),
        (exponential(), (451.657193427,), (32.097879,), None),
        (
            leukemia(),
            (8.4774976534, -1.1092979151),
            (1.711234398, 0.413576271),
            -83.8770462804,
        ),
        (
            models.Normal(table("normal_sample").x),
            (1.83862333863, 5.00689641684),
            None,
            -222.434665594,
        ),
        (censored(1), (2.057968265,), (0.1000942998,), -125.187698376),
        (censored(), (2.0525986488, 0.9514267346), None, None),
        (
            models.Weibull(table("leukemia").weeks),
            (0.8855891268, 59.46470986),
            (0.1833596933, 17.03364324),
            -87.1094821929,
        ),
        (
            models.BinomialMixture(*table("coins").values.T),
            (0.42, 0.42),
            None,
            -8.95790971983,
        ),
        (
            models.BinomialMixture([5, 9, 8, 4, 7], 10),
            (0.79678907, 0.51958312),
            None,
            None,
        ),
    ],
)
def test_estimates(model, estimate, se, loglik):
    result = fit(model)
    assert result.converged
    assert result.estimate == approx(estimate, rel=2e-8)
    assert se is None or result.se == approx(se, rel=2e-8)
    assert loglik is None or result.loglik == approx(loglik, abs=1e-8)


def test_derived_quantities():
    bulbs = fit(gamma())
    assert bulbs.covariance[0, 1] / bulbs.se.prod() == approx(-0.985879, abs=1e-6)
    expected = fit(leukemia(), information="expected")
    assert expected.se == approx([1.654807710, 0.399654472])
    centred = leukemia(-table("leukemia").lwbc.mean())
    assert fit(centred).estimate[0] == approx(3.93394390)
    limits = mlelab.profile_interval(exponential())[0]
    assert limits == approx([394.17492, 520.88124], abs=1e-5)
    complete = exponential().complete_information([451.657193427])
    assert complete**-0.5 == approx(14.28, abs=0.005)
    shape, scale = fit(models.Weibull(table("leukemia").weeks)).estimate
    assert scale**-shape == approx(0.0268370795)
    information = logistic().information(fit(logistic()).estimate)
    curvatures = np.linalg.eigvalsh(information / 200)
    assert curvatures == approx([0.0157434, 0.1322735], abs=1e-7)


@pytest.mark.parametrize("origin", [0, 1e5])
def test_a_large_fit_agrees_with_statsmodels(origin):
    rng = np.random.default_rng(0)
    a, b = rng.normal(size=(2, 250_000))
    y = rng.logistic(size=len(a)) < a - 2 * b
    theirs = sm.Logit(y, with_intercept(a=a, b=a + b)).fit(disp=0, tol=1e-12)
    ours = fit(models.Logistic(with_intercept(a=a + origin, b=a + b), y))
    assert np.abs((ours.estimate - theirs.params.values) / ours.se)[1:].max() < 1e-6
    assert ours.se[1:] == approx(theirs.bse.values[1:], rel=1e-6)
    assert ours.loglik == approx(theirs.llf, abs=1e-6)


@pytest.mark.parametrize("trouble", ["none", "date", "rare level", "unlike the sample"])
def test_a_large_fit_of_many_columns_agrees_with_statsmodels(trouble):
    rng = np.random.default_rng(3)
    X = sm.add_constant(rng.normal(size=(210_000, 9)))
    if trouble == "rare level":
        X[:, 1] = rng.random(len(X)) < 0.001
    if trouble == "unlike the sample":
        X[::17, 1:] /= 30
    y = (rng.logistic(size=len(X)) < X @ np.linspace(-0.5, 0.6, 10)).astype(float)
    theirs = sm.Logit(y, X).fit(disp=0, tol=1e-12)
    if trouble == "date":
        X[:, 1] += 1e8  # changes only the intercept
    ours = fit(models.Logistic(X, y))
    assert ours.converged
    assert (np.abs(ours.estimate - theirs.params) / theirs.bse)[1:].max() < 1e-6
    assert ours.se[1:] == approx(theirs.bse[1:], rel=1e-6)
