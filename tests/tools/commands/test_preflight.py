"""What `mlelab report --data` says of a table before any kernel starts."""

import pytest

from mlelab.tools.running.output import Output
from own_tables import (
    INSPECTIONS,
    INTERVALS,
    LATE,
    REPAIRS,
    SPENDING,
    VOLTS,
    run,
    run_fit,
    save,
)

BUILD_BEGAN = 130


@pytest.fixture
def report(tmp_path, monkeypatch):
    """Run the command, and interrupt it where the build would begin."""

    def interrupt(output):
        raise KeyboardInterrupt

    def run_chapter(number, table, *settings):
        flags = [f"--set={setting}" for setting in settings]
        return run("report", number, "--data", save(table, tmp_path), *flags)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Output, "__enter__", interrupt)
    return run_chapter


@pytest.mark.parametrize(
    ("number", "model", "table", "settings"),
    [
        ("07", "exponential-regression", VOLTS, {}),
        ("12", "weibull", {"time": [1, 2, 5], "z": [7, 1, 3]}, {}),
        ("11", "censored-regression", SPENDING, {"floor": 0}),
        ("11", "censored-regression", SPENDING, {"floor": 0, "sigma": 1}),
    ],
)
def test_it_prints_what_the_fit_command_prints(report, number, model, table, settings):
    typed = [f"{key}={value}" for key, value in settings.items()]
    built = report(number, table, *typed)
    assert built.status == BUILD_BEGAN
    fitted = run_fit(model, "table.csv", **settings)
    assert fitted.estimates
    assert fitted.out in built.out


@pytest.mark.parametrize(
    ("number", "table", "settings", "able"),
    [
        ("12", INTERVALS, ["upper=upper"], "weibull"),
        ("05", LATE, ["entry=start", "response=stop"], "weibull"),
        ("07", LATE, ["entry=start", "repeats=1"], "weibull-regression"),
        ("06", INSPECTIONS, ["trials=inspected", "event=failed"], "weibull"),
        ("05", REPAIRS, ["repair=renewal"], "gamma"),
        ("12", INTERVALS, [], "weibull"),
        ("12", LATE, ["response=stop"], "weibull"),
        ("07", INSPECTIONS, [], "weibull-regression"),
        ("06", REPAIRS, [], "exponential"),
    ],
)
def test_what_a_chapter_cannot_take_is_sent_to_a_command_that_can(
    report, number, table, settings, able
):
    refused = report(number, table, *settings)
    assert refused.status == 1
    followed = refused.follow()
    assert (followed.words[:2], followed.status) == (["fit", able], 0)


@pytest.mark.parametrize("table", [LATE, REPAIRS])
def test_a_chapter_takes_no_for_an_answer(report, table):
    followed = report("12", table).follow(-1)
    assert (followed.words[0], followed.status) == ("report", BUILD_BEGAN)


@pytest.mark.parametrize(
    ("number", "table", "message"),
    [
        ("01", {"low": [0, 0, 1, 1], "x": [1.5, 2, 3, 4]}, "'x' predicts 'low'"),
        ("05", {"time": [1, 2], "event": 0}, "all rows are censored"),
        ("08", {"Height": [2, 2]}, "'Height' has no spread"),
    ],
)
def test_data_with_no_estimate_stop_the_build(report, number, table, message):
    refused = report(number, table)
    assert refused.status == 1
    assert message in refused.err
