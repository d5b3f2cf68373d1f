"""Ordinary data that could give a model a wrong answer, or an obscure error."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

from cases import KINDS, draw
from mlelab import DataError, fit, models

pytestmark = pytest.mark.filterwarnings("error")
REGRESSIONS = ["Logistic", "ExponentialRegression", "CensoredRegression"]


@pytest.mark.parametrize(
    ("family", "data"),
    [
        (models.Exponential, [[1, 2, -3]]),
        (models.Gamma, [[1, 2, np.nan]]),
        (models.Weibull, [[1, 2, np.inf]]),
        (models.Weibull, [[1, 2, 0]]),
        (models.Gamma, [[1, 2, 0]]),
        (models.Gamma, [[1, 2, 3], [1, 1, 2]]),
        (models.Normal, [[1, 2, "three"]]),
        (models.Normal, [pd.array([1, 2, None], dtype="Int64")]),
        (models.Normal, [np.ma.masked_equal([1, 2, -99], -99)]),
        (models.BinomialMixture, [[1, 2, 11], [10] * 3]),
        (models.Logistic, [[[1], [2], [np.nan]], [0, 1, 0]]),
        (models.Logistic, [[[1], [2], [3]], [0, 1, 0.5]]),
    ],
)
def test_a_bad_value_is_named_by_its_row(family, data):
    with pytest.raises(DataError, match="in row 3"):
        family(*data)


def test_a_masked_value_is_missing():
    with pytest.raises(DataError, match="nan in row 2"):
        models.Normal(np.ma.array([1, 2, 3], mask=[0, 1, 0]))


def test_lengths_must_agree():
    with pytest.raises(DataError, match="event has 2 rows"):
        models.Weibull([1, 2, 3], [1, 0])


def test_a_sorted_series_is_not_matched_by_position():
    time = pd.Series([2, 5, 9, 12, 12, 7])
    event = pd.Series([1, 1, 1, 0, 0, 1])
    in_order = time.sort_values()
    with pytest.raises(DataError, match="indexes of time and event disagree"):
        models.Weibull(in_order, event)
    result = fit(models.Weibull(in_order, event[in_order.index]))
    assert_allclose(result.estimate[0], 1.539, atol=5e-4)
    with pytest.warns(UserWarning, match="disagree"):
        models.Weibull(time.set_axis(list("abcdef")), event)


@pytest.mark.parametrize("kind", KINDS)
def test_every_argument_must_share_the_index(kind):
    arguments, _ = draw(kind, np.random.default_rng(0))
    columns = [*arguments, np.ones(80)]
    for odd in range(len(columns)):
        frames = [pd.DataFrame(column) for column in columns]
        frames[odd] = frames[odd][::-1]
        *given, counts = frames
        with pytest.raises(DataError, match="indexes"):
            getattr(models, kind)(*given, counts=counts)


@pytest.mark.parametrize("kind", REGRESSIONS)
def test_a_category_is_not_an_amount(kind):
    family = getattr(models, kind)
    y = [0, 1, 0, 1, 1, 0, 1, 1, 0, 0, 1, 1]
    site = pd.Categorical([1, 2, 10] * 4)
    X = pd.DataFrame({"one": 1, "site": site, "arm": pd.Categorical([0, 1] * 6)})
    for given in (X, X.site):
        with pytest.raises(DataError, match=r"site is categorical.*get_dummies"):
            family(given, y)
    assert family(X[["one", "arm"]], y).n == 12


def logistic_on(x):
    return models.Logistic(x, [0, 1, 0])


DAYS = np.array([1, 2, 3], dtype="m8[D]").astype("m8[ns]")
KINDS_OF_DAYS = [
    DAYS,
    np.ma.array(DAYS),
    np.array(list(DAYS), dtype=object),
    pd.Series(DAYS).astype(object),
]


@pytest.mark.parametrize("build", [models.Exponential, models.Normal, logistic_on])
@pytest.mark.parametrize("times", KINDS_OF_DAYS)
def test_time_differences_need_a_unit(build, times):
    with pytest.raises(DataError, match="convert them to real numbers"):
        build(times)


def test_whole_numbers_to_within_rounding():
    almost = 43.99999999999999
    model = models.BinomialMixture([almost, 3], almost, counts=[almost, 1])
    assert (model.successes[0], model.trials[0], model.n) == (44, 44, 45)
    assert models.Logistic([1, 2], [0.1 + 0.2 - 0.3, almost / 44]).y.tolist() == [0, 1]
    with pytest.raises(DataError, match=r"43\.9999999 in row 1"):
        models.BinomialMixture([43.9999999], 50)


@pytest.mark.parametrize("kind", REGRESSIONS)
def test_a_sparse_matrix(kind):
    family = getattr(models, kind)
    (X, *rest), _ = draw(kind, np.random.default_rng(0))
    dense = fit(family(X, *rest))
    assert_allclose(fit(family(sparse.csr_matrix(X), *rest)).estimate, dense.estimate)


def test_messages_use_the_name_of_a_series():
    X = pd.DataFrame({"one": 1, "x": [1, 2, 3, 4]})
    for values, message in (
        ([0, 1, 2, 1], "low is 2"),
        ([0, 0, 1, 1], "predicts low"),
        ([1] * 4, "response low"),
    ):
        with pytest.raises(DataError, match=message):
            fit(models.Logistic(X, pd.Series(values, name="low")))
    with pytest.raises(DataError, match="hours is -1"):
        models.Gamma(pd.Series([1, -1], name="hours"))
    with pytest.raises(DataError, match="height has no spread"):
        fit(models.Normal(pd.Series([1, 1], name="height")))
