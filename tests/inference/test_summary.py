"""`summary` and `wald_interval`."""

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from cases import draw, logistic, tame
from mlelab import fit, models, summary, wald_interval
from mlelab.present import estimates

pytestmark = pytest.mark.filterwarnings("error")


def test_the_summary_matches_statsmodels():
    (X, y), _ = draw("Logistic", np.random.default_rng(0))
    theirs = sm.Logit(y, X).fit(disp=0)
    lower, upper = theirs.conf_int(0.1).T
    columns = [theirs.params, theirs.bse, lower, upper, theirs.tvalues, theirs.pvalues]
    table = summary(fit(models.Logistic(X, y)), level=0.9)
    assert list(table) == ["estimate", "standard error", "lower", "upper", "z", "p"]
    assert_allclose(table.T, columns, rtol=1e-6)


def test_only_coefficients_are_tested():
    table = summary(fit(tame("CensoredRegression")[0]))
    assert table.index[table.p.isna()].tolist() == ["sigma"]
    assert summary(fit(tame("Weibull")[0])).z.isna().all()


@pytest.mark.parametrize("call", [wald_interval, summary])
def test_a_run_far_from_the_maximum_is_warned_of(call):
    run = fit(logistic(), [3, 3], method="gradient", step=0.01, max_iterations=2)
    with pytest.warns(UserWarning, match="standard errors from the maximum") as caught:
        call(run)
    assert caught[0].filename == __file__
    assert estimates(run).notna().all(axis=None)


@pytest.mark.parametrize("call", [wald_interval, summary])
def test_a_run_that_failed_near_the_maximum_is_warned_of(call):
    run = fit(logistic(), [-0.8, 1.8], method="newton", max_iterations=1)
    assert run.distance < 0.1
    with pytest.warns(UserWarning, match="did not converge"):
        call(run)


def test_no_interval_without_a_standard_error():
    with pytest.raises(ValueError, match="no standard errors"):
        wald_interval(fit(logistic(), [100, 100], method="newton"))
