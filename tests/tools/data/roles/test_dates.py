"""Durations from starts and ends."""

import pytest

from mlelab import DataError
from own_tables import GAMMA, SURVIVAL, renamed

DATES = {
    "start": ["2024-02-27", "2023-12-31", "2024-01-01"],
    "end": ["2024-03-01", "2024-01-10", "2025-01-01"],
}
DAYS = [3, 10, 366]


def test_dates_become_days(read):
    data = read(SURVIVAL, DATES | {"age": [50, 61, 47]})
    assert data.y.tolist() == DAYS
    assert list(data.X) == ["intercept", "age"]
    assert "days from 'start' to 'end'" in repr(data)


@pytest.mark.parametrize("response", ["b - a", "b-a"])
def test_a_difference_can_be_named(read, response):
    table = renamed(DATES, start="a", end="b")
    assert read(GAMMA, table, response=response).y.tolist() == DAYS
    numbers = {"a": [1, -2, 0.5], "b": [4, 8, 366.5]}
    assert read(GAMMA, numbers, response=response).y.tolist() == DAYS


def test_a_column_of_times_is_preferred_to_dates(read):
    assert read(GAMMA, DATES | {"miles": [5.5, 6, 7]}).response == "miles"


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (renamed(DATES, start="a", end="b"), "must be a duration"),
        (DATES | {"end": ["03/04/2025"] * 3}, "year-month-day"),
        (DATES | {"end": ["2025-01-01", None, "2025-01-01"]}, "row 2 .* still running"),
        (DATES | {"end": ["2024-01-05"] * 3}, "row 1 .* before the date in 'start'"),
    ],
)
def test_dates_that_give_no_duration_are_refused(read, table, message):
    with pytest.raises(DataError, match=message):
        read(GAMMA, table)
