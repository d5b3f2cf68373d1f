"""Robust standard errors, and the summary table."""

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from cases import KINDS, draw, leukemia, tame
from mlelab import fit, fit_many, models, summary


def robust(model):
    return fit(model, information="sandwich")


def test_regressions_match_statsmodels():
    (X, y), _ = draw("Logistic", np.random.default_rng(0))
    assert_allclose(
        robust(models.Logistic(X, y)).covariance, sm.Logit(y, X).fit(disp=0, cov_type="HC0").cov_params()
    )
    y = np.random.default_rng(1).normal(size=len(X)) * np.exp(X[:, 1])
    for sigma in (None, 7):
        result = robust(models.CensoredRegression(X, y, sigma=sigma))
        assert_allclose(result.se[:3], sm.OLS(y, X).fit(cov_type="HC0").bse)


def test_closed_forms():
    x = np.random.default_rng(0).gamma(2, 3, 50)
    assert_allclose(robust(models.Exponential(x)).se, x.std() / np.sqrt(50))
    assert_allclose(robust(models.Normal(x)).covariance, np.cov([x, (x - x.mean()) ** 2], bias=True) / 50)


@pytest.mark.parametrize("kind", KINDS)
def test_every_model_by_the_definition(kind):
    model = tame(kind)[0]
    plain = fit(model)
    scores = np.array([model.take(np.array([row])).score(plain.estimate) for row in range(model.n)])
    assert_allclose(model.row_scores(plain.estimate), scores, atol=1e-9)
    expected = plain.covariance @ scores.T @ scores @ plain.covariance
    for run in fit_many(model, [plain.estimate, 0.99 * plain.estimate], information="sandwich"):
        assert_allclose(run.covariance, expected, rtol=1e-6, atol=1e-12)


def test_a_distant_origin_does_not_matter():
    assert_allclose(robust(leukemia(1e7)).se[1], robust(leukemia()).se[1], rtol=1e-6)


class Mean(models.Model):
    names = ("mean",)

    def __init__(self, x, style):
        self.x, self.n, self.style, self.mean = x, len(x), style, x.mean()
        self.columns = () if style in ("total", "opaque") else ("x",)

    def evaluate(self, theta, order):
        error = self.x - theta
        if self.style == "scalars":
            score = (self.x.sum() - len(self.x) * theta)[..., 0]
        elif self.style == "precomputed":
            score = self.n * (self.mean - theta[..., 0])
        else:
            score = self.total(error) if self.style == "total" else error.sum(axis=-1)
        return -(error**2).sum(axis=-1) / 2, score[..., None], np.full((*theta.shape, 1), float(self.n))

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


def test_the_summary_matches_statsmodels():
    (X, y), _ = draw("Logistic", np.random.default_rng(0))
    theirs, table = sm.Logit(y, X).fit(disp=0), summary(fit(models.Logistic(X, y)), level=0.9)
    assert list(table) == ["estimate", "standard error", "lower", "upper", "z", "p"]
    assert_allclose(
        table.T, [theirs.params, theirs.bse, *theirs.conf_int(0.1).T, theirs.tvalues, theirs.pvalues], 1e-6
    )


def test_only_coefficients_are_tested():
    table = summary(fit(tame("CensoredRegression")[0]))
    assert table.index[table.p.isna()].tolist() == ["sigma"]
    assert summary(fit(tame("Weibull")[0])).z.isna().all()
