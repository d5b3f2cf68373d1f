"""`fit(information="sandwich")`: standard errors that hold if the model is wrong."""

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import stats

from cases import KINDS, draw, leukemia, tame
from mlelab import bootstrap, fit, fit_many, models

pytestmark = pytest.mark.filterwarnings("error")


def robust(model):
    return fit(model, information="sandwich")


def test_regressions_match_statsmodels():
    (X, y), _ = draw("Logistic", np.random.default_rng(0))
    theirs = sm.Logit(y, X).fit(disp=0, cov_type="HC0")
    assert_allclose(robust(models.Logistic(X, y)).covariance, theirs.cov_params())
    y = np.random.default_rng(1).normal(size=len(X)) * np.exp(X[:, 1])
    for sigma in (None, 7):
        result = robust(models.CensoredRegression(X, y, sigma=sigma))
        assert_allclose(result.se[:3], sm.OLS(y, X).fit(cov_type="HC0").bse)


def test_closed_forms():
    x = np.random.default_rng(0).gamma(2, 3, 50)
    assert_allclose(robust(models.Exponential(x)).se, x.std() / np.sqrt(50))
    of_moments = np.cov([x, (x - x.mean()) ** 2], bias=True) / 50
    assert_allclose(robust(models.Normal(x)).covariance, of_moments)


@pytest.mark.parametrize("kind", KINDS)
def test_every_model_by_the_definition(kind):
    model, _ = tame(kind)
    plain = fit(model)
    each_row = [model.take(np.array([row])) for row in range(model.n)]
    scores = np.array([row.score(plain.estimate) for row in each_row])
    assert_allclose(model.row_scores(plain.estimate), scores, atol=1e-9)
    expected = plain.covariance @ scores.T @ scores @ plain.covariance
    starts = [plain.estimate, 0.99 * plain.estimate]
    for run in fit_many(model, starts, information="sandwich"):
        assert_allclose(run.covariance, expected, rtol=1e-6, atol=1e-12)


def test_a_distant_origin_does_not_matter():
    assert_allclose(robust(leukemia(1e7)).se[1], robust(leukemia()).se[1], rtol=1e-6)


def one_yield(theta, x):
    """An extended likelihood: the number of rows is itself Poisson."""
    count, mean = theta
    return np.log(count / mean) - x / mean - count / len(x)


def two_yields(theta, x):
    """Only the sum of these two is the same in every resample."""
    signal, background = theta
    density = signal * stats.norm.pdf(x, 12, 1) + background / 25
    return np.log(density) - (signal + background) / len(x)


@pytest.mark.parametrize("loglik", [one_yield, two_yields])
def test_an_error_that_is_all_but_zero_is_warned_of(loglik):
    x = np.append(np.arange(1, 26.0), np.linspace(11, 13, 24))
    model = models.Custom(loglik, [10, 5], x, bounds="positive")
    total = [1, 0] if loglik is one_yield else [1, 1]
    assert_allclose(total @ fit(model).covariance @ total, 49, rtol=1e-5)
    with pytest.warns(UserWarning, match="sandwich standard error .* all but zero"):
        robust(model)
    with pytest.warns(UserWarning, match="bootstrap standard error .* all but zero"):
        bootstrap(model, 12)


class Mean(models.Model):
    """A user's model, which sums its rows in one of several styles."""

    names = ("mean",)

    def __init__(self, x, style):
        self.x = x
        self.n = len(x)
        self.style = style
        self.mean = x.mean()
        self.columns = () if style in ("total", "opaque") else ("x",)

    def evaluate(self, theta, order):
        error = self.x - theta
        if self.style == "scalars":
            score = (self.x.sum() - len(self.x) * theta)[..., 0]
        elif self.style == "precomputed":
            score = self.n * (self.mean - theta[..., 0])
        elif self.style == "total":
            score = self.total(error)
        else:
            score = error.sum(axis=-1)
        information = np.full((*theta.shape, 1), float(self.n))
        return -(error**2).sum(axis=-1) / 2, score[..., None], information

    def start(self):
        return np.zeros(1)


@pytest.mark.parametrize("style", ["columns", "total", "scalars"])
def test_a_subclass_needs_no_row_scores(style):
    x = np.random.default_rng(0).normal(0, 3, 40)
    assert_allclose(robust(Mean(x, style)).se, x.std() / np.sqrt(40))


@pytest.mark.parametrize("style", ["opaque", "precomputed"])
def test_a_subclass_that_hides_its_rows_is_told_so(style):
    with pytest.raises(ValueError, match="each row's score"):
        robust(Mean(np.arange(5.0), style))
