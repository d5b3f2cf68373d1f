"""From a table to a model's arrays: counts, trials, floors, cut-offs and bad cells."""

import numpy as np
import pytest

from mlelab import DataError
from own_tables import (
    COINS,
    DOSES,
    EXPONENTIAL,
    GAMMA,
    LOGISTIC,
    TOBIT,
    WEIBULL,
    estimate,
)


def rows(*columns):
    return np.column_stack(columns).tolist()


@pytest.mark.parametrize("trials", ["total", 15])
def test_trials_alone_find_the_successes_and_empty_rows_go(read, trials):
    table = DOSES | {"killed": [0, 4, 9, 15], "plates": [1, 2.9999999999999996, 0, 1]}
    data = read(LOGISTIC, table, trials=trials, counts="plates", predictors=["dose"])
    expected = [[1, 0, 15], [2, 1, 12], [2, 0, 33], [4, 1, 15]]
    assert rows(data.X.dose, data.y, data.counts) == expected
    assert "1 of 4 rows has a count of 0" in repr(data)


def test_counts_go_with_a_list_of_failures(read):
    data = read(GAMMA, {"time": [1, 2], "n": [3, 4]}, counts="n", units=100, cutoff=5)
    assert rows(data.y, data.event, data.counts) == [[1, 1, 3], [2, 1, 4], [5, 0, 93]]


@pytest.mark.parametrize(
    "text",
    [
        "1.5 2 3\n4\n",
        "1.5\n2\n3\n4\n",
        "1.5, 2, 3, 4",
        '"x"\n"1" 1.5\n"2" 2\n"3" 3\n"4" 4\n',
    ],
)
def test_a_bare_list_of_failures(read, text):
    data = read(GAMMA, text, units=6, cutoff=5)
    assert data.y.tolist() == [1.5, 2, 3, 4, 5, 5]
    assert data.event.tolist() == [1, 1, 1, 1, 0, 0]


def test_a_floor_raises_what_is_below_it(read):
    data = read(TOBIT, {"y": [-1, 1, 2, 3], "event": [1, 1, 1, 0]}, floor=1)
    assert rows(data.y, data.event) == [[1, 0], [1, 0], [2, 1], [3, 0]]


def test_one_of_three_statuses_is_the_failure(read):
    data = read(WEIBULL, {"time": [1, 2, 3, 4], "status": [0, 1, 2, 2]}, level=2)
    assert data.event.tolist() == [0, 0, 1, 1]
    assert "censored where it is any of 0 (1 row), 1 (1 row)" in repr(data)


def test_the_exponential_allows_a_failure_at_time_zero(read, command):
    table = "hours\n4\n0\n2\n"
    assert estimate(read(EXPONENTIAL, table)) == pytest.approx([2])
    assert command("weibull", table).follow().estimates == pytest.approx([2])


@pytest.mark.parametrize(
    ("example", "table", "message"),
    [
        (GAMMA, "time,status\n1,1\n2,2\n", "coded 1/2.*level"),
        (GAMMA, "time,event\n1,1\nabc,0\n3,1\n", r"row 2 \(line 3 .*'time': 'abc'"),
        (GAMMA, "time\n#DIV/0!\n2\n3\n", "row 1 .* column 'time'"),
        (GAMMA, "time,event\n1,1\n-2,0\n", "row 2 .* negative"),
        (GAMMA, "time,event\n1,1\n2,0\n3,1\n4,0\n5,9\n", "row 5 .* column 'event'"),
        (GAMMA, "hours\n4\n0\n3\n", "row 2 .* failure at time 0.* half the unit"),
        (LOGISTIC, "x,y\nabc,no\n1,yes\n2,no\n3,no\n", "row 1 .* column 'x'"),
        (LOGISTIC, "x,y\n<1,0\n<2,1\n2,0\n3,0\n4,1\n", "row 1 .* column 'x'"),
        (COINS, "heads,tosses\n3,10\n11,10\n", "row 2 .* more than"),
    ],
)
def test_a_bad_cell_is_named(read, example, table, message):
    with pytest.raises(DataError, match=message):
        read(example, table)


@pytest.mark.parametrize(
    ("table", "settings", "message"),
    [
        ("1\n2\n", {"units": 5}, "both units .* and cutoff"),
        ("1\n2\n", {"cutoff": 5}, "both units .* and cutoff"),
        ("1\n9\n", {"units": 5, "cutoff": 3}, "beyond the cutoff"),
        ("1\n2\n", {"units": 1, "cutoff": 3}, "units is 1"),
        ("time,n\n1,2\n2,1.5\n", {"counts": "n"}, "row 2 .* 1.5 is not a count"),
        ("time,n\n1,0\n2,0\n", {"counts": "n"}, "every row has a count of 0"),
    ],
)
def test_settings_that_misfit_the_table_are_refused(read, table, settings, message):
    with pytest.raises(DataError, match=message):
        read(GAMMA, table, **settings)
