"""Intervals, late entry and inspections. The expected estimates are R's."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from mlelab import DataError
from own_tables import GAMMA, INSPECTIONS, INTERVALS, LATE, offered_settings, renamed

INSPECTED = pytest.approx([2.394409, 36.90031], rel=1e-6)
BETWEEN = pytest.approx([1.489287, 7.127073], rel=1e-6)
ENTERED_LATE = pytest.approx([1.075061, 16.78762], rel=1e-6)
SINCE_THE_START = pytest.approx([1.249218, 16.10125], rel=1e-6)


@pytest.mark.parametrize("model", ["weibull", "gamma", "exponential"])
@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (INSPECTIONS, INSPECTED),
        (renamed(INSPECTIONS, months="age", failed="cracked"), INSPECTED),
        (renamed(INSPECTIONS, inspected="N", failed="n_failures"), INSPECTED),
        (renamed(INSPECTIONS, inspected="units", failed="dead"), INSPECTED),
        (renamed(INSPECTIONS, inspected="wheels", failed="cracked"), INSPECTED),
        (INTERVALS, BETWEEN),
        (renamed(INTERVALS, time="left", upper="right"), BETWEEN),
        (renamed(INTERVALS, time="L", upper="R"), BETWEEN),
        (renamed(INTERVALS, time="time1", upper="time2"), BETWEEN),
        (renamed(INTERVALS, time="from_hours", upper="to_hours"), BETWEEN),
        (renamed(INTERVALS, time="start", upper="end"), BETWEEN),
        (LATE, ENTERED_LATE),
        (renamed(LATE, start="entry", stop="time"), ENTERED_LATE),
        (renamed(LATE, start="age_at_entry", stop="age_at_exit"), ENTERED_LATE),
        (renamed(LATE, start="t0", stop="t1"), ENTERED_LATE),
    ],
)
def test_the_first_answer_to_the_question_is_the_right_fit(
    command, model, table, expected
):
    asked = command(model, table)
    assert (asked.status, asked.out) == (1, "")
    assert asked.follow().estimates == expected


def test_start_and_stop_have_two_more_meanings(command):
    asked = command("weibull", LATE)
    assert asked.follow(1).estimates == SINCE_THE_START
    from_zero = {"time": LATE["stop"], "event": LATE["event"]}
    assert asked.follow(2).estimates == command("weibull", from_zero).estimates


@pytest.mark.parametrize(
    ("table", "settings", "expected"),
    [
        (INSPECTIONS, {"trials": "inspected"}, INSPECTED),
        (INSPECTIONS | {"inspected": None}, {"trials": 20}, INSPECTED),
        (renamed(INTERVALS, time="lo", upper="hi"), {"upper": "hi"}, BETWEEN),
        (LATE, {"entry": "start"}, ENTERED_LATE),
    ],
)
@pytest.mark.parametrize("model", ["weibull", "weibull-regression"])
def test_one_setting_is_enough(command, model, table, settings, expected):
    first, second = command(model, table, **settings).estimates
    shape_and_scale = [first, second] if model == "weibull" else [second, np.exp(first)]
    assert shape_and_scale == expected


@pytest.mark.parametrize("no_limit", ["", "NA", "Inf", "inf", "none", "∞"])
@pytest.mark.parametrize("first", ["0", "", "NA"])
def test_an_open_end_may_be_written_in_many_ways(command, no_limit, first):
    table = {
        "time": [first, *INTERVALS["time"][1:]],
        "upper": [*INTERVALS["upper"][:6], no_limit, no_limit],
    }
    assert command("weibull", table).follow().estimates == BETWEEN


def test_equal_limits_are_exact_unless_an_event_column_says_otherwise(command):
    plain = {"time": LATE["stop"], "event": LATE["event"]}
    expected = command("weibull", plain).estimates
    for upper in LATE["stop"], None:
        fitted = command("weibull", plain | {"upper": upper}, upper="upper")
        assert fitted.estimates == pytest.approx(expected)
    upper = np.where(LATE["event"], LATE["stop"], None)
    fitted = command("weibull", {"time": LATE["stop"], "upper": upper}, upper="upper")
    assert fitted.estimates == pytest.approx(expected)


def test_intervals_may_come_with_the_number_that_failed_in_each(command):
    table = pd.DataFrame(INTERVALS).value_counts(dropna=False).reset_index()
    assert command("weibull", table).follow().follow().estimates == BETWEEN


def test_inspections_with_a_predictor_are_a_binomial_regression(command):
    table = pd.concat([pd.DataFrame(INSPECTIONS).assign(load=load) for load in (1, 2)])
    table["failed"] += (table["load"] - 1) * 2
    outcomes = np.column_stack([table.failed, table.inspected - table.failed])
    X = np.column_stack([np.ones(16), table.load, np.log(table.months)])
    family = sm.families.Binomial(sm.families.links.CLogLog())
    *scaled, shape = sm.GLM(outcomes, X, family).fit(tol=1e-12).params
    expected = [*(-np.array(scaled) / shape), shape]
    fitted = command("exponential-regression", table).follow()
    assert fitted.estimates == pytest.approx(expected, rel=1e-5)


def test_failures_with_no_total_may_be_a_count(command):
    table = {"time": [10, 20, 30, 40], "failed": [3, 7, 5, 4]}
    fitted = command("exponential", table).follow(1)
    assert fitted.estimates == pytest.approx([480 / 19])


@pytest.mark.parametrize(
    "others",
    [
        {"start": 0},
        {"start": [1, 0, 2, 1, 3], "stop": [6, 9, 14, 21, 17]},  # time is stop − start
        {"age at entry": [3, 4, 4, 5, 2], "time": [500, 900, 1200, 2000, 1400]},
        {"upper": [1, 20, 3, 40, 5]},
        {"R": [-3.5, 20, 30, 40, 50]},
    ],
)
def test_a_column_that_cannot_be_a_second_time_gets_no_question(command, others):
    table = {"time": [5, 9, 12, 20, 14], "event": [1, 0, 1, 1, 1]}
    assert command("weibull", table | others).status == 0


@pytest.mark.parametrize(
    ("table", "settings", "message"),
    [
        (INTERVALS | {"upper": [2, 1, 4, 6, 8, 8, 9, 12]}, {"upper": "upper"}, "row 2"),
        (
            INTERVALS | {"upper": [2, 4, "x", 6, 8, 8, 9, 9]},
            {"upper": "upper"},
            "row 3",
        ),
        (INTERVALS | {"status": [2, 3, 3, 3, 3, 3, 0, 0]}, {"upper": "upper"}, "R's"),
        (LATE | {"start": [0, 10, *[0] * 8]}, {"entry": "start"}, "row 2"),
        (LATE | {"start": [0, -1, *[0] * 8]}, {"entry": "start"}, "negative"),
        (INSPECTIONS, {"trials": 10}, "row 6"),
        (INSPECTIONS, {"trials": "inspected", "cutoff": 48}, "leave out cutoff"),
        (INSPECTIONS, {"trials": "inspected", "level": 2}, "cannot go with"),
    ],
)
def test_a_contradiction_is_named(command, table, settings, message):
    refused = command("weibull", table, **settings)
    assert refused.status == 1
    assert message in refused.err


def test_a_row_that_was_never_watched_is_left_out(command):
    table = pd.DataFrame(LATE)
    table.loc[10] = [7, 7, 0]
    fitted = command("weibull", table, entry="start")
    assert fitted.estimates == ENTERED_LATE
    assert "file line 12" in fitted.out


def test_the_same_units_at_risk_are_not_offered_as_inspections(command):
    table = {"time": [5, 8, 12, 20], "n.risk": [20, 18, 14, 9], "n.event": [2, 3, 4, 3]}
    asked = command("weibull", table)
    assert offered_settings(asked.err) == [{"trials": "none"}]
    assert "same units" in asked.err


def test_nested_counts_with_unknown_names_are_a_doubt(command):
    table = renamed(INSPECTIONS, inspected="geprüft", failed="defekt")
    assert "--set event=defekt" in command("weibull", table).out


def test_a_life_table_must_be_rewritten(read):
    with pytest.raises(DataError, match="a row of its own"):
        read(GAMMA, "time,failed,n_censored\n1,1,0\n2,0,7\n3,1,40\n")


def test_a_notebook_that_cannot_answer_gets_a_doubt(read):
    (doubt,) = read(GAMMA, {"time": [1.5, 2, 5], "entry": [0.5, 1, 0]}).doubts
    assert "late entry" in doubt
    assert "mlelab fit" in doubt
