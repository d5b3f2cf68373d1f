"""Evidence against an assumption is a question, and a possibility is a doubt."""

import numpy as np
import pandas as pd
import pytest

from mlelab import DataError
from mlelab.tools.data.dataset import load
from own_tables import (
    CELLS,
    COINS,
    DOSES,
    EXPONENTIAL,
    FANS,
    GAMMA,
    LOGISTIC,
    NORMAL,
    SPENDING,
    STATES,
    SURVIVAL,
    TOBIT,
    TRIAL,
    WEIBULL,
    estimate,
    offered_settings,
    renamed,
    save,
)

TIMED = {"time": [3, 8, 9, 20, 20, 20]}
HEIGHTS = {"height": [1, 2, 3], "n": [1, 2, 1]}
GROUPED = {"response": "killed", "trials": "total"}
AWKWARD_NAMES = ["Rückfall", "it's: $HOME #1", 'a "b", [c]', "2020", "null"]


def answers_to(read, example, table):
    with pytest.raises(DataError) as asked:
        read(example, table)
    return offered_settings(asked.value)


@pytest.mark.parametrize(
    ("example", "table", "yes", "expected"),
    [
        (EXPONENTIAL, FANS, {"counts": "qty"}, [1740.9091]),
        (WEIBULL, FANS, {"counts": "qty"}, [1.8070749, 655.54635]),
        (LOGISTIC, CELLS, {"counts": "Freq"}, [-np.log(3), np.log(9)]),
        (LOGISTIC, DOSES, GROUPED, [-4.0207419, 1.4779460]),
        (WEIBULL, STATES, {"event": "state", "level": "F"}, [1.5894372, 89.467351]),
        (SURVIVAL, TRIAL, {"event": "relapse", "level": 1}, [3.2188758, 0.9477894]),
        (TOBIT, SPENDING, {"floor": 0}, [-4.78015785, 1.18067302, 0.96429498]),
        (EXPONENTIAL, TIMED, {"cutoff": 20}, [80 / 3]),
        (NORMAL, HEIGHTS, {"counts": "n"}, [2, 0.5]),
    ],
)
def test_a_question_offers_the_right_model(read, example, table, yes, expected):
    assert yes in answers_to(read, example, table)
    assert estimate(read(example, table, **yes)) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("example", "table", "role"),
    [
        (EXPONENTIAL, FANS, "counts"),
        (WEIBULL, FANS, "counts"),
        (LOGISTIC, CELLS, "counts"),
        (WEIBULL, STATES, "event"),
        (SURVIVAL, TRIAL, "event"),
        (TOBIT, SPENDING, "floor"),
        (EXPONENTIAL, TIMED, "event"),
        (NORMAL, HEIGHTS, "counts"),
    ],
)
def test_a_question_offers_a_way_to_say_no(read, example, table, role):
    assert {role: "none"} in answers_to(read, example, table)
    data = read(example, table, **{role: "none"})
    assert data.event.all() or table is FANS
    assert data.n == len(pd.DataFrame(table))


@pytest.mark.parametrize(
    ("example", "table", "role", "name"),
    [
        (GAMMA, renamed(FANS, qty="nUnits"), "counts", "nUnits"),
        (GAMMA, renamed(FANS, qty="Number in State"), "counts", "Number in State"),
        (GAMMA, renamed(FANS, qty="weight"), "counts", "weight"),
        (SURVIVAL, FANS, "counts", "qty"),
        (LOGISTIC, renamed(CELLS, Freq="Anzahl"), "counts", "Anzahl"),
        (COINS, {"heads": [1, 5], "tosses": 9, "Count": [7, 8]}, "counts", "Count"),
        (NORMAL, {"x": [1, 2, 3, 4], "cases": [2, 9, 7, 1]}, "counts", "cases"),
        (GAMMA, {"time": [1, 2], "flag": [1, 0]}, "event", "flag"),
        (SURVIVAL, STATES | {"state": ["Dead", "Alive"] * 4}, "event", "state"),
        (SURVIVAL, {"time": [1, 2, 3], "Outcome": [0, 1, 2]}, "event", "Outcome"),
        (TOBIT, {"y": [1, 2, 3], "is_censored": [0, 1, 0]}, "event", "is_censored"),
        *((SURVIVAL, renamed(TRIAL, relapse=x), "event", x) for x in AWKWARD_NAMES),
    ],
)
def test_other_evidence_gets_an_answer_to_paste(read, example, table, role, name):
    first = answers_to(read, example, table)[0]
    assert first[role] == name
    data = read(example, table, **first)
    assert name not in [*data.X, *data.unused]


@pytest.mark.parametrize("n", [12, 30, 200])
@pytest.mark.parametrize("seed", range(4))
def test_ordinary_tables_get_no_question(read, command, n, seed):
    rng = np.random.default_rng(seed)
    others = {}
    for name in "sex", "arm", "heart_failure", "marital status":
        others[name] = rng.integers(2, size=n)
    for name in "weight", "n_children", "cell count", "Number", "age at entry":
        others[name] = rng.integers(2, 90, n)
    times = np.ceil(rng.exponential(30, n))
    expected = ["intercept", *others]
    assert list(read(SURVIVAL, {"time": times} | others).X) == expected
    assert list(read(LOGISTIC, {"y": 1 * (times > 20)} | others).X) == expected
    assert command("weibull-regression", {"time": times} | others).out
    unused = {name: others[name] for name in ("sex", "weight")}
    data = read(GAMMA, {"time": times} | unused)
    assert data.unused == ["sex", "weight"]
    assert data.notes[-1] == "Columns not used: 'sex', 'weight'."


@pytest.mark.parametrize(
    ("example", "table", "settings", "doubt"),
    [
        (SURVIVAL, {"time": [1, 2, 3], "z": [0, 1, 0]}, {}, "--set event=z"),
        (GAMMA, {"time": [1, 2, 5], "z": [7, 1, 3]}, {}, "--set counts=z"),
        (GAMMA, {"time": [1, 2, 5], "alive": [0, 1, 0]}, {"event": "alive"}, "level=0"),
        (SURVIVAL, TRIAL | {"status": [0, 1] * 6}, {}, "--set event=relapse"),
        (NORMAL, {"x": [1, 2, 2], "censored": [0, 1, 1]}, {}, "chapter 11"),
        (TOBIT, {"y": [0, 0, 0, 1, 1, 2, 3]}, {}, "--set floor=0"),
        (LOGISTIC, {"y": list("abcab")}, {"level": "a"}, "b (2 rows), c (1 row)"),
        (LOGISTIC, {"y": [0, 1, 0, 1], "x": [1, 2.5, None, 4]}, {}, "25% of the rows"),
    ],
)
def test_a_mere_possibility_is_a_doubt(read, example, table, settings, doubt):
    (said,) = read(example, table, **settings).doubts
    assert doubt in said


@pytest.mark.parametrize(
    "event",
    [{"cens": TRIAL["relapse"]}, {"status": [0, 0, 0, 0, 1, 1] * 2}],
)
def test_a_flag_that_may_be_inverted_offers_both_values(read, event):
    table = {"week": [5, 9, 14, 20, 26, 26, 8, 17, 21, 22, 26, 26], "arm": TRIAL["arm"]}
    assert answers_to(read, SURVIVAL, table | event)[:2] == [{"level": 0}, {"level": 1}]


@pytest.mark.parametrize(
    ("example", "table", "name"),
    [(WEIBULL, FANS, "counts"), (TOBIT, SPENDING, "floor")],
)
def test_a_doubt_offers_no_undeclared_parameter(tmp_path, example, table, name):
    (doubt,) = load(example, {"data": save(table, tmp_path)}).doubts
    assert f"`{name}`" in doubt
    assert "--set" not in doubt


@pytest.mark.parametrize(
    ("table", "offered"), [(DOSES, []), (CELLS, [{"predictors": ["exposed", "Freq"]}])]
)
def test_a_question_offers_no_undeclared_parameter(tmp_path, table, offered):
    settings = {"data": save(table, tmp_path)}
    with pytest.raises(DataError, match="mlelab init") as asked:
        load(LOGISTIC, settings)
    assert offered_settings(asked.value) == offered
    for answer in offered:
        assert "Freq" in load(LOGISTIC, settings | answer).X
