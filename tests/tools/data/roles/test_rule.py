"""Which column is the response, the trials or a predictor."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from mlelab import DataError
from mlelab.tools.data.dataset import load
from own_tables import COINS, DOSES, LOGISTIC, estimate, offered_settings


def test_columns_are_found_whatever_their_case_and_choices_are_reported(read):
    text = "ID, ADMIT ,GRE,Site\n1,yes,3,a\n2,no,NA,c\n3,no,5,a\n4,yes,6,b\n"
    data = read(LOGISTIC, text, predictors=["gre", "site"], response="admit")
    assert data.y.tolist() == [1, 0, 1]
    expected = {"intercept": [1, 1, 1], "GRE": [3, 5, 6], "Site: b": [0, 0, 1]}
    assert data.X.to_dict("list") == expected
    assert "The level yes counts as 1." in data.notes
    assert "1 of 4 rows has a missing value" in repr(data)


def test_free_text_and_serial_numbers_are_left_out(read):
    table = {
        "PassengerId": range(6),
        "y": [0, 1] * 3,
        "Ticket": ["A/5 21171", "PC 17599", 113803, 373450, 330877, 17463],
        "x": [1, 4, 2, 2, 7, 3],
    }
    data = read(LOGISTIC, table)
    assert list(data.X) == ["intercept", "x"]
    assert "'PassengerId' (a label), 'Ticket' (free text)" in data.notes[-1]


@pytest.mark.parametrize(
    ("example", "table", "message"),
    [
        (LOGISTIC, "a,b,x\n0,1,2\n1,0,3\n1,1,4\n", "response=NAME"),
        (LOGISTIC, DOSES | {"male": [0, 1, 0, 1]}, "=killed --set trials=total"),
        (COINS, "heads\n3\n7\n", "Out of how many.*\n  --set trials=NUMBER"),
        (COINS, "heads,flips\n3,9\n7,9\n", "--set trials=flips"),
    ],
)
def test_an_unclear_role_is_asked_about(read, example, table, message):
    with pytest.raises(DataError, match=message):
        read(example, table)


def test_a_misspelt_column_gets_the_nearest_name(read):
    with pytest.raises(DataError, match="did you mean 'GRE'"):
        read(LOGISTIC, "y,GRE\n0,1\n1,2\n", predictors=["gree"])


def test_grouped_data_as_statsmodels_ships_them():
    path = Path(sm.datasets.star98.__file__).with_name("star98.csv")
    settings = {"data": path, "response": "PR50M", "predictors": ["LOWINC"]}
    with pytest.raises(DataError) as asked:
        load(LOGISTIC, settings | {"trials": None})
    ours = estimate(load(LOGISTIC, settings | offered_settings(asked.value)[0]))
    table = pd.read_csv(path)
    outcomes = np.column_stack([table.PR50M, table.MATHTOT - table.PR50M])
    theirs = sm.GLM(outcomes, sm.add_constant(table.LOWINC), sm.families.Binomial())
    assert ours == pytest.approx(theirs.fit().params.values)
