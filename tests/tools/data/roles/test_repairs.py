"""Tables in which one unit has several rows."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from own_tables import GAMMA, REPAIRS, renamed

GAPS = [10, 15, 6, 9, 8, 14, 18, 17, 23, 40]
BATCHES = [5, 9, 12, 40, 40, 40, 40, 17, 40, 40]
SHUFFLED = pd.DataFrame(REPAIRS).sample(frac=1, random_state=0)


@pytest.mark.parametrize(
    "table", [REPAIRS, SHUFFLED, renamed(REPAIRS, id="Machine No")]
)
def test_each_answer_fits_its_own_model(command, table):
    asked = command("weibull", table)
    assert asked.status == 1
    renewal, minimal, separate = (asked.follow(k).estimates for k in range(3))
    censored = np.array(REPAIRS["event"]) == 0

    def scipys(times):
        data = stats.CensoredData.right_censored(times, censored)
        shape, _, scale = stats.weibull_min.fit(data, floc=0)
        return pytest.approx([shape, scale], rel=1e-4)

    assert renewal == scipys(GAPS)
    assert separate == scipys(REPAIRS["time"])
    # A power-law process that is watched to one age has estimates in closed form.
    failures = np.array(REPAIRS["time"])[~censored]
    shape = len(failures) / np.log(40 / failures).sum()
    scale = 40 * (4 / len(failures)) ** (1 / shape)
    assert minimal == pytest.approx([shape, scale], rel=1e-6)


@pytest.mark.parametrize("model", ["gamma", "exponential", "exponential-regression"])
def test_every_answer_works_from_any_model(command, model):
    asked = command(model, REPAIRS)
    assert [asked.follow(k).status for k in range(3)] == [0, 0, 0]


@pytest.mark.parametrize(
    ("model", "table"),
    [
        ("weibull", REPAIRS | {"time": GAPS}),
        ("weibull", REPAIRS | {"id": list("AAAAAAABBB"), "time": BATCHES}),
        ("logistic", {"id": REPAIRS["id"], "y": REPAIRS["event"]}),
    ],
)
def test_rows_that_are_no_history_get_a_doubt(command, model, table):
    fitted = command(model, table)
    assert fitted.status == 0
    assert "'id' repeats" in fitted.out


def test_one_life_in_several_pieces_needs_no_remark(command):
    table = {
        "id": [1, 1, 2, 3, 3, 4],
        "start": [0, 4, 0, 0, 2, 0],
        "stop": [4, 9, 5, 2, 12, 7],
        "event": [0, 1, 1, 0, 1, 0],
    }
    whole = command("weibull", {"time": [9, 5, 12, 7], "event": [1, 1, 1, 0]})
    pieces = command("weibull", table, entry="start")
    assert pieces.estimates == pytest.approx(whole.estimates)
    assert "repeats" not in pieces.out
    periods = {"id": table["id"], "time": table["stop"], "event": table["event"]}
    followed = command("weibull", periods).follow()
    assert followed.estimates == pytest.approx(whole.estimates)


def test_a_column_that_numbers_the_failures_is_not_the_only_event_offered(command):
    numbered = renamed(REPAIRS, event="censor")
    numbered["event"] = [1, 2, 3, 4, 1, 2, 3, 1, 2, 1]
    assert "--set event=censor" in command("weibull", numbered).err


def test_a_notebook_that_cannot_answer_gets_a_doubt(read):
    (doubt,) = read(GAMMA, REPAIRS).doubts
    assert "'id' repeats" in doubt


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"id": range(10)}, "more than once"),
        ({"id": [None, *REPAIRS["id"][1:]]}, "row 1"),
        ({"event": [0, *REPAIRS["event"][1:]]}, "after a censored row"),
        ({"time": [25, *REPAIRS["time"][1:]]}, "another failure"),
    ],
)
def test_an_impossible_history_is_refused(command, changes, message):
    refused = command("weibull", REPAIRS | changes, repair="renewal")
    assert refused.status == 1
    assert message in refused.err
