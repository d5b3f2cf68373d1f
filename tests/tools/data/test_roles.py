"""Which column plays which part: the model that was meant, or a question."""

import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from mlelab import DataError, fit, models
from mlelab.tools.commands.preflight import check_data
from mlelab.tools.common.errors import UserError
from mlelab.tools.data.dataset import load
from mlelab.tools.data.examples import EXAMPLES
from mlelab.tools.project.catalogue import find
from mlelab.tools.project.declared import Parameter
from mlelab.tools.project.settings import Job, Typed

LOGISTIC, GAMMA, EXPONENTIAL, WEIBULL = "logistic", "bulbs_gamma", "bulbs_exponential", "leukemia_weeks"
SURVIVAL, TOBIT, NORMAL, COINS = "leukemia", "censored_regression", "normal_sample", "coins"
TYPES = {"trials": "Trials", "floor": "Floor", "level": "Level", "predictors": "list[str]", "cutoff": "float"}

FANS = {"time": [40, 75, 120, 160, 200, 200], "event": [1, 1, 1, 1, 1, 0], "qty": [1, 2, 4, 3, 1, 89]}
CELLS = {"y": [0, 1, 0, 1], "exposed": [0, 0, 1, 1], "Freq": [30, 10, 15, 45]}
DOSES = {"dose": [1, 2, 3, 4], "killed": [1, 4, 9, 13], "total": 15}
STATES = {"time": [12, 30, 45, 51, 70, 88, 100, 100], "state": list("FFSFFSFS")}
TRIAL = {
    "week": [5, 9, 14, 20, 26, 26, 8, 17, 26, 26, 26, 26],
    "relapse": [1, 1, 1, 1, 0, 0, 1, 1, 0, 0, 0, 0],
    "arm": [0] * 6 + [1] * 6,
}
SPENDING = {"x": range(1, 9), "y": [0, 0, 0, 1.2, 0, 2.9, 3.1, 5]}
DATES = {
    "start": ["2024-02-27", "2023-12-31", "2024-01-01"],
    "end": ["2024-03-01", "2024-01-10", "2025-01-01"],
}


def renamed(table, **names):
    return {names.get(name, name): cells for name, cells in table.items()}


@pytest.fixture
def saved(tmp_path):
    def save(table):
        text = table if isinstance(table, str) else pd.DataFrame(table).to_csv(index=False)
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return str(tmp_path / "table.csv")

    return save


@pytest.fixture
def read(saved):
    declared = dict.fromkeys(["counts", "trials", "floor", "cutoff"])
    return lambda example, table, **settings: load(example, declared | {"data": saved(table)} | settings)


def estimate(example, data):
    form = EXAMPLES[example]
    arguments = [data.X] * form.regression + [data.y] + [data.event] * form.censored
    options = {} if data.floor is None else {"floor": data.floor}
    return fit(getattr(models, form.model)(*arguments, counts=data.counts, **options)).estimate


def answers(error):
    """The settings that each line of a question gives, once a shell and the command line have read it."""
    for line in str(error).splitlines()[1:]:
        if line.startswith("  --set"):
            pairs = [word.split("=", 1) for word in shlex.split(line[2:].split("   ")[0])[1::2]]
            yield {name: Typed(text).read_as(Parameter(name, TYPES.get(name, "str"))) for name, text in pairs}


@pytest.mark.parametrize(
    ("example", "table", "yes", "no", "expected"),
    [
        (EXPONENTIAL, FANS, {"counts": "qty"}, {"counts": "none"}, [1740.9091]),
        (WEIBULL, FANS, {"counts": "qty"}, {"counts": "none"}, [1.8070749, 655.54635]),
        (LOGISTIC, CELLS, {"counts": "Freq"}, {"counts": "none"}, [-np.log(3), np.log(9)]),
        (LOGISTIC, DOSES, {"response": "killed", "trials": "total"}, None, [-4.0207419, 1.4779460]),
        (WEIBULL, STATES, {"event": "state", "level": "F"}, {"event": "none"}, [1.5894372, 89.467351]),
        (SURVIVAL, TRIAL, {"event": "relapse", "level": 1}, {"event": "none"}, [3.2188758, 0.9477894]),
        (TOBIT, SPENDING, {"floor": 0}, {"floor": "none"}, [-4.78015785, 1.18067302, 0.96429498]),
        (EXPONENTIAL, {"time": [3, 8, 9, 20, 20, 20]}, {"cutoff": 20}, {"event": "none"}, [80 / 3]),
        (NORMAL, {"height": [1, 2, 3], "n": [1, 2, 1]}, {"counts": "n"}, {"counts": "none"}, [2, 0.5]),
    ],
)
def test_a_question_offers_the_right_model_and_a_way_to_say_no(read, example, table, yes, no, expected):
    with pytest.raises(DataError) as asked:
        read(example, table)
    offered = list(answers(asked.value))
    assert yes in offered
    assert estimate(example, read(example, table, **yes)) == pytest.approx(expected, rel=1e-6)
    if no:
        assert no in offered
        data = read(example, table, **no)
        assert data.event.all() or example in (EXPONENTIAL, WEIBULL)
        assert data.n == len(pd.DataFrame(table))


@pytest.mark.parametrize(
    ("example", "table", "role", "name"),
    [
        *(
            (GAMMA, renamed(FANS, qty=name), "counts", name)
            for name in ["nUnits", "Number in State", "weight"]
        ),
        (SURVIVAL, FANS, "counts", "qty"),
        (LOGISTIC, renamed(CELLS, Freq="Anzahl"), "counts", "Anzahl"),
        (COINS, {"heads": [1, 5], "tosses": 9, "Count": [7, 8]}, "counts", "Count"),
        (NORMAL, {"x": [1, 2, 3, 4], "cases": [2, 9, 7, 1]}, "counts", "cases"),
        (SURVIVAL, STATES | {"state": ["Dead", "Alive"] * 4}, "event", "state"),
        (SURVIVAL, {"time": [1, 2, 3], "Outcome": [0, 1, 2]}, "event", "Outcome"),
        (TOBIT, {"y": [1, 2, 3], "is_censored": [0, 1, 0]}, "event", "is_censored"),
        *(
            (SURVIVAL, renamed(TRIAL, relapse=name), "event", name)
            for name in ["Rückfall", "it's: $HOME #1", 'a "b", [c]', "2020", "null"]
        ),
    ],
)
def test_other_evidence_is_asked_about_and_the_answer_can_be_pasted(read, example, table, role, name):
    with pytest.raises(DataError) as asked:
        read(example, table)
    first = next(answers(asked.value))
    assert first[role] == name
    assert name not in [*(data := read(example, table, **first)).X, *data.unused]


@pytest.mark.slow
def test_ordinary_tables_get_no_question(read):
    rng = np.random.default_rng(0)
    for n in [12, 30, 200] * 4:
        others = {name: rng.integers(2, size=n) for name in ["sex", "arm", "heart_failure", "marital status"]}
        others |= {name: rng.integers(2, 90, n) for name in ["weight", "n_children", "cell count", "Number"]}
        times = np.ceil(rng.exponential(30, n))
        for example, table in [(SURVIVAL, {"time": times}), (LOGISTIC, {"y": 1 * (times > 20)})]:
            assert list(read(example, table | others).X) == ["intercept", *others]
        data = read(GAMMA, {"time": times, "sex": others["sex"], "weight": others["weight"]})
        assert data.unused == ["sex", "weight"]
        assert data.notes[-1] == "Columns not used: 'sex', 'weight'."


@pytest.mark.parametrize(
    ("example", "table", "settings", "doubt"),
    [
        (SURVIVAL, {"time": [1, 2, 3], "z": [0, 1, 0]}, {}, "--set event=z"),
        (GAMMA, {"time": [1, 2, 5], "z": [7, 1, 3]}, {}, "--set counts=z"),
        (GAMMA, {"time": [1, 2, 5], "alive": [0, 1, 0]}, {"event": "alive"}, "--set level=0"),
        (GAMMA, {"time": [1.5, 2, 5], "entry": [0.5, 1, 0]}, {}, "late entry"),
        (SURVIVAL, TRIAL | {"status": [0, 1] * 6}, {}, "--set event=relapse"),
        (NORMAL, {"x": [1, 2, 2], "censored": [0, 1, 1]}, {}, "chapter 11"),
        (TOBIT, {"y": [0, 0, 0, 1, 1, 2, 3]}, {}, "--set floor=0"),
        (LOGISTIC, {"y": list("abcab")}, {"level": "a"}, "b (2 rows), c (1 row)"),
        (LOGISTIC, {"y": [0, 1, 0, 1], "x": [1, 2.5, None, 4]}, {}, "25% of the rows"),
    ],
)
def test_a_possibility_without_evidence_is_a_doubt(read, example, table, settings, doubt):
    (said,) = read(example, table, **settings).doubts
    assert doubt in said


def test_a_notebook_is_not_offered_a_parameter_that_it_lacks(saved):
    for example, table, name in [(WEIBULL, FANS, "counts"), (TOBIT, SPENDING, "floor")]:
        (doubt,) = load(example, {"data": saved(table)}).doubts
        assert f"`{name}`" in doubt and "--set" not in doubt
    for table, offered in [(DOSES, []), (CELLS, [{"predictors": ["exposed", "Freq"]}])]:
        with pytest.raises(DataError, match="mlelab init") as asked:
            load(LOGISTIC, {"data": saved(table)})
        assert list(answers(asked.value)) == offered
    assert "Freq" in load(LOGISTIC, {"data": saved(CELLS), **offered[0]}).X


@pytest.mark.parametrize("trials", ["total", 15])
def test_trials_alone_find_the_successes_and_empty_rows_go(read, trials):
    table = DOSES | {"killed": [0, 4, 9, 15], "plates": [1, 2.9999999999999996, 0, 1]}
    data = read(LOGISTIC, table, trials=trials, counts="plates", predictors=["dose"])
    rows = np.column_stack([data.X.dose, data.y, data.counts])
    assert rows.tolist() == [[1, 0, 15], [2, 1, 12], [2, 0, 33], [4, 1, 15]]
    assert "1 of 4 rows have a count of 0" in repr(data)


def test_counts_go_with_a_list_of_failures_and_a_floor_raises_what_is_below_it(read):
    data = read(GAMMA, {"time": [1, 2], "n": [3, 4]}, counts="n", units=100, cutoff=5)
    assert np.column_stack([data.y, data.event, data.counts]).tolist() == [[1, 1, 3], [2, 1, 4], [5, 0, 93]]
    data = read(TOBIT, {"y": [-1, 1, 2, 3], "event": [1, 1, 1, 0]}, floor=1)
    assert np.column_stack([data.y, data.event]).tolist() == [[1, 0], [1, 0], [2, 1], [3, 0]]


def test_levels_keep_their_spelling_and_a_minus_comes_first(read):
    y = [0, 0, 0, 1, 0, 1, 0, 1, 1, 1, 0, 1]
    data = read(LOGISTIC, {"grade": np.repeat(["-", "+", "++"], 4), "y": y})
    assert list(data.X) == ["intercept", "grade: +", "grade: ++"]
    assert estimate(LOGISTIC, data) == pytest.approx([-1.0986123, 1.0986123, 2.1972246])
    data = read(
        LOGISTIC, {"y": y, "gene": ["aa", "Aa", "AA"] * 4, "site": ["York", "york", "Bath", "Bath"] * 3}
    )
    assert list(data.X) == ["intercept", "gene: Aa", "gene: aa", "site: York"]


def test_one_of_three_statuses_is_the_failure(read):
    data = read(WEIBULL, {"time": [1, 2, 3, 4], "status": [0, 1, 2, 2]}, level=2)
    assert data.event.tolist() == [0, 0, 1, 1]
    assert "censored where it is any of 0 (1 row), 1 (1 row)" in repr(data)


@pytest.mark.parametrize(
    "table",
    [renamed(TRIAL, relapse="cens"), renamed(TRIAL, relapse="status") | {"status": [0, 0, 0, 0, 1, 1] * 2}],
)
def test_a_flag_that_may_be_inverted_offers_both_values(read, table):
    table = table | {"week": [5, 9, 14, 20, 26, 26, 8, 17, 21, 22, 26, 26]}
    with pytest.raises(DataError, match=r"level=0   if 0 \(\d rows\).*\n.*level=1   if 1 \(\d rows\)"):
        read(SURVIVAL, table)


def test_free_text_and_serial_numbers_are_left_out(read):
    tickets = ["A/5 21171", "PC 17599", 113803, 373450, 330877, 17463]
    data = read(
        LOGISTIC, {"PassengerId": range(6), "y": [0, 1] * 3, "Ticket": tickets, "x": [1, 4, 2, 2, 7, 3]}
    )
    assert list(data.X) == ["intercept", "x"]
    assert data.notes[-1] == "Columns not used: 'PassengerId' (a label), 'Ticket' (free text)."


def test_dates_become_days(read):
    data = read(SURVIVAL, DATES | {"age": [50, 61, 47]})
    assert (data.y.tolist(), list(data.X)) == ([3, 10, 366], ["intercept", "age"])
    assert "days from 'start' to 'end'" in repr(data)
    assert read(GAMMA, renamed(DATES, start="a", end="b"), response="b - a").y.tolist() == [3, 10, 366]
    assert read(GAMMA, DATES | {"miles": [5.5, 6, 7]}).response == "miles"


def test_columns_are_found_whatever_their_case_and_choices_are_reported(read):
    text = "ID, ADMIT ,GRE,Site\n1,yes,3,a\n2,no,NA,c\n3,no,5,a\n4,yes,6,b\n"
    data = read(LOGISTIC, text, predictors=["gre", "site"], response="admit")
    assert data.y.tolist() == [1, 0, 1]
    assert data.X.to_dict("list") == {"intercept": [1, 1, 1], "GRE": [3, 5, 6], "Site: b": [0, 0, 1]}
    assert "The level yes counts as 1." in data.notes
    assert "1 of 4 rows have a missing value" in repr(data)


@pytest.mark.parametrize(
    ("example", "table", "settings", "message"),
    [
        (GAMMA, "time,status\n1,1\n2,2\n", {}, "coded 1/2.*level"),
        (GAMMA, "time,flag\n1,1\n2,0\n", {}, "event=flag"),
        (GAMMA, "time,event\n1,1\nabc,0\n3,1\n", {}, r"row 2 \(line 3 of the file\), column 'time': 'abc'"),
        (GAMMA, "time\n#DIV/0!\n2\n3\n", {}, "row 1 .* column 'time'"),
        (GAMMA, "time,event\n1,1\n-2,0\n", {}, "row 2 .* negative"),
        (GAMMA, "time,event\n1,1\n2,0\n3,1\n4,0\n5,9\n", {}, "row 5 .* column 'event'"),
        (GAMMA, "hours\n4\n0\n3\n", {}, "row 2 .* 'hours': 0 is a failure at time 0.* half the unit"),
        (GAMMA, "1\n2\n", {"units": 5}, "both units .* and cutoff"),
        (GAMMA, "1\n2\n", {"cutoff": 5}, "both units .* and cutoff"),
        (GAMMA, "1\n9\n", {"units": 5, "cutoff": 3}, "beyond the cutoff"),
        (GAMMA, "1\n2\n", {"units": 1, "cutoff": 3}, "units is 1"),
        (GAMMA, "time,n\n1,2\n2,1.5\n", {"counts": "n"}, "row 2 .* 1.5 is not a count"),
        (GAMMA, "time,n\n1,0\n2,0\n", {"counts": "n"}, "every row has a count of 0"),
        (GAMMA, "time,failed,n_censored\n1,1,0\n2,0,7\n3,1,40\n", {}, "a row of its own"),
        (GAMMA, renamed(DATES, start="a", end="b"), {}, "must be a duration"),
        (GAMMA, DATES | {"end": ["03/04/2025"] * 3}, {}, "year-month-day"),
        (GAMMA, DATES | {"end": ["2025-01-01", None, "2025-01-01"]}, {}, "row 2 .* still running"),
        (GAMMA, DATES | {"end": ["2024-01-05"] * 3}, {}, "row 1 .* before the date in 'start'"),
        (LOGISTIC, "x,y\nabc,no\n1,yes\n2,no\n3,no\n", {}, "row 1 .* column 'x'"),
        (LOGISTIC, "x,y\n<1,0\n<2,1\n2,0\n3,0\n4,1\n", {}, "row 1 .* column 'x'"),
        (LOGISTIC, "a,b,x\n0,1,2\n1,0,3\n1,1,4\n", {}, "response=NAME"),
        (LOGISTIC, "y,GRE\n0,1\n1,2\n", {"predictors": ["gree"]}, "did you mean 'GRE'"),
        (LOGISTIC, DOSES | {"male": [0, 1, 0, 1]}, {}, "response=killed --set trials=total"),
        (COINS, "heads,tosses\n3,10\n11,10\n", {}, "row 2 .* more than"),
        (COINS, "heads\n3\n7\n", {}, "Out of how many.*\n  --set trials=NUMBER"),
        (COINS, "heads,flips\n3,9\n7,9\n", {}, "--set trials=flips"),
    ],
)
def test_a_chapters_data_are_refused_with_the_cause(read, example, table, settings, message):
    with pytest.raises(DataError, match=message):
        read(example, table, **settings)


def test_the_exponential_allows_a_failure_at_time_zero(read):
    assert estimate(EXPONENTIAL, read(EXPONENTIAL, "hours\n4\n0\n2\n")) == pytest.approx([2])


@pytest.mark.parametrize(
    "text", ["1.5 2 3\n4\n", "1.5\n2\n3\n4\n", "1.5, 2, 3, 4", '"x"\n"1" 1.5\n"2" 2\n"3" 3\n"4" 4\n']
)
def test_a_bare_list_of_failures(read, text):
    data = read(GAMMA, text, units=6, cutoff=5)
    assert (data.y.tolist(), data.event.tolist()) == ([1.5, 2, 3, 4, 5, 5], [1, 1, 1, 1, 0, 0])


def test_grouped_data_as_statsmodels_ships_them():
    path = Path(sm.datasets.star98.__file__).with_name("star98.csv")
    settings = {"data": path, "response": "PR50M", "predictors": ["LOWINC"], "trials": None}
    with pytest.raises(DataError) as asked:
        load(LOGISTIC, settings)
    table = pd.read_csv(path)
    outcomes = np.column_stack([table.PR50M, table.MATHTOT - table.PR50M])
    theirs = sm.GLM(outcomes, sm.add_constant(table.LOWINC), sm.families.Binomial()).fit().params
    assert estimate(LOGISTIC, load(LOGISTIC, settings | next(answers(asked.value)))) == pytest.approx(
        theirs.values
    )


def preflight(number, path):
    (notebook,) = find(Path(__file__).parents[3], [number])
    check_data(Job("it", notebook, {"data": path}))


def test_the_console_gives_doubts_then_the_reading_then_what_is_unused(saved, capsys):
    preflight("12", saved({"time": [1, 2, 5], "z": [7, 1, 3]}))
    assert re.fullmatch(
        r"it: Check: Each row .*\nit: Read 3 observations from table.csv.*\nit: Columns not used: 'z'.\n",
        capsys.readouterr().out,
    )


@pytest.mark.parametrize(
    ("number", "table", "message"),
    [
        ("01", {"low": [0, 0, 1, 1], "x": [1.5, 2, 3, 4]}, "separation: 'x' predicts 'low'"),
        ("05", {"time": [1, 2], "event": 0}, "all rows are censored"),
        ("08", {"Height": [2, 2]}, "'Height' has no spread"),
    ],
)
def test_data_with_no_estimate_are_named_before_a_kernel_starts(saved, number, table, message):
    with pytest.raises(UserError, match=message):
        preflight(number, saved(table))
