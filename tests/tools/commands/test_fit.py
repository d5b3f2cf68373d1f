"""`mlelab fit`: what it prints, what it refuses, and the page that it writes."""

import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader

from cases import ROOT
from mlelab import fit, summary
from mlelab.tools.answer import model_for
from mlelab.tools.data.dataset import load
from mlelab.tools.data.examples import EXAMPLES, FOLDER
from own_tables import FANS, INTERVALS, LATE, VOLTS, renamed, run, run_fit, save
from reading import page, pdf_text, visible_text


@pytest.mark.parametrize("example", EXAMPLES)
def test_it_prints_what_the_chapter_would_fit(example):
    bundled = EXAMPLES[example]
    path = FOLDER / f"{bundled.file or example}.csv"
    printed = run_fit(bundled.form.name, path)
    assert (printed.status, printed.err) == (0, "")
    result = fit(model_for(load(example, {"data": path}), example))
    assert printed.estimates == pytest.approx(result.estimate, rel=1e-6)
    if result.converged:
        for column, expected in enumerate(summary(result).to_numpy().T[:4]):
            shown = list(printed.numbers(column).values())
            assert shown == pytest.approx(expected, rel=1e-5)
    else:
        assert "Warning" in printed.out


def test_a_misfit_names_the_command_that_mends_it(tmp_path):
    table = renamed(VOLTS, time="life, in h")
    path = save(table, tmp_path, "my test's $data.csv")
    exponential = run_fit("exponential-regression", path, response="life, in h")
    assert exponential.status == 0
    assert "Warning" in exponential.out
    weibull = exponential.follow()
    assert "Warning" not in weibull.out
    # As R's survreg gives them.
    expected = [8.206603, -0.006149007, 19.09791]
    assert weibull.estimates == pytest.approx(expected, rel=1e-6)
    errors = list(weibull.numbers(1).values())[:2]
    assert errors == pytest.approx([0.08973223, 0.000328414], rel=1e-5)


def test_the_manual_shows_real_output(tmp_path, monkeypatch):
    manual = (ROOT / "docs/own-data.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    save(re.search(r"(?s)```csv\n(.*?)```", manual)[1], tmp_path, "volts.csv")
    save(LATE, tmp_path, "pumps.csv")
    sessions = re.findall(r"(?s)```console\n\$ mlelab (.*?)\n(.*?)```", manual)
    assert len(sessions) == 3
    for command, shown in sessions:
        done = run(*command.split())
        assert shown.removeprefix("...\n") in done.out + done.err


def test_a_law_that_fits_badly_is_led_to_an_unused_column(tmp_path):
    load = np.tile([1, 2], 100)
    time = 10.0**load * np.random.default_rng(0).weibull(4, 200)
    path = save({"time": time, "load": load}, tmp_path)
    mended = run_fit("weibull", path, event="none").follow()
    assert mended.numbers()["load"] == pytest.approx(np.log(10), abs=0.1)


@pytest.mark.parametrize(
    ("model", "table", "settings", "able"),
    [
        ("gamma", LATE, {"entry": "start"}, "weibull"),
        ("exponential", INTERVALS, {"upper": "upper"}, "weibull"),
        ("normal", INTERVALS, {"upper": "upper"}, "weibull"),
        ("exponential-regression", LATE, {"entry": "start"}, "weibull-regression"),
        ("exponential", VOLTS, {"predictors": "[volts]"}, "exponential-regression"),
        ("gamma", VOLTS, {"predictors": "volts"}, "weibull-regression"),
        ("normal", VOLTS, {"floor": 500, "response": "time"}, "censored-regression"),
    ],
)
def test_a_model_that_cannot_take_a_setting_names_one_that_can(
    tmp_path, model, table, settings, able
):
    refused = run_fit(model, save(table, tmp_path), **settings)
    assert (refused.status, refused.out) == (1, "")
    followed = refused.follow()
    assert (followed.words[1], followed.status) == (able, 0)


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("count=qty", "'counts'"),
        ("counts", "KEY=VALUE"),
        ("counts=", "a column's name"),
        ("counts=qtty", "did you mean 'qty'"),
        ("cutoff=soon", "a positive number"),
        ("cutoff=-1", "a positive number"),
        ("units=2.5", "a whole number"),
        ("repair=yes", "renewal, minimal or none"),
        ("reading={comma: 1}", "decimal"),
        ("reading=[", "decimal"),
    ],
)
def test_a_bad_setting_is_one_line_on_standard_error(tmp_path, setting, message):
    refused = run("fit", "weibull", save(FANS, tmp_path), "--set", setting)
    assert (refused.status, refused.out) == (1, "")
    (line,) = refused.err.splitlines()
    assert message in line


@pytest.mark.parametrize(
    ("model", "table", "message"),
    [
        ("logistic", {"low": [0, 0, 1, 1], "x": [1.5, 2, 3, 4]}, "'x' predicts 'low'"),
        ("gamma", {"time": [1, 2], "event": 0}, "all rows are censored"),
        ("normal", {"Height": [2, 2]}, "'Height' has no spread"),
    ],
)
def test_data_with_no_estimate_are_named_in_the_tables_terms(
    tmp_path, model, table, message
):
    refused = run_fit(model, save(table, tmp_path))
    assert refused.status == 1
    assert message in refused.err


def test_a_name_cannot_steer_the_terminal(tmp_path):
    path = save(renamed(VOLTS, volts="\x1b[2Jvolts"), tmp_path)
    printed = run_fit("weibull-regression", path)
    refused = run_fit("weibull-regression", path, response="amps")
    for text in printed.out, refused.err:
        assert "[2Jvolts" in text
        assert "\x1b" not in text


def test_the_console_loads_nothing_that_is_slow(tmp_path):
    program = (
        "import sys; from mlelab.tools.commands.cli import main; main(sys.argv[1:]); "
        "print(*sys.modules, file=sys.stderr)"
    )
    words = [sys.executable, "-c", program, "fit", "weibull", save(VOLTS, tmp_path)]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    slow = {"matplotlib", "IPython", "nbconvert", "typst", "scipy.stats", "pydantic"}
    assert "shape" in done.stdout
    assert not slow.intersection(done.stderr.split())


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
def test_the_page_holds_the_fit_and_keeps_a_users_words_as_words(tmp_path):
    name = '<img src=x onerror="alert(1)"> #panic("x") $a$ `b`'
    table = renamed(VOLTS, volts=f"={name}")
    out = tmp_path / "page"
    path = save(table, tmp_path, "<i>.csv")
    printed = run("fit", "exponential-regression", path, "--out", out)
    assert printed.status == 0

    html = (out / "index.html").read_text(encoding="utf-8")
    title = "Exponential regression: <i>.csv"
    assert page(html).title.text == title
    assert page(html).h1.text.startswith(title)
    assert PdfReader(out / "report.pdf").metadata.title == title
    assert not page(html).select("[onerror], main i, details.code")
    assert str(tmp_path) not in html
    for text in visible_text(html), pdf_text(out / "report.pdf"):
        assert name.replace(" ", "") in text.replace(" ", "")
        assert "fits badly" in text
        assert "mlelab fit weibull-regression" in text
    exported = pd.read_csv(out / "tables/answer-estimates.csv")
    assert exported.estimate.tolist() == pytest.approx(printed.estimates, rel=1e-6)
    assert exported.parameter[1] == f"'={name}"


@pytest.mark.slow
def test_an_earlier_page_is_replaced_whole_or_not_at_all(tmp_path):
    out = tmp_path / "page"
    options = [save(VOLTS, tmp_path), "--out", out, "--no-pdf"]
    assert run("fit", "weibull", *options).status == 0
    (out / "notes.txt").write_text("mine")
    before = contents(out)
    assert run("fit", "weibull", *options, "--set", "event=volts").status == 1
    assert contents(out) == before

    assert run("fit", "weibull-regression", *options).status == 0
    assert [path.name for path in out.glob("tables/*")] == ["answer-estimates.csv"]
    (out / "index.html").write_text("edited")
    before = contents(out)
    assert "has been edited" in run("fit", "weibull", *options).err
    assert contents(out) == before
    assert (out / "notes.txt").read_text() == "mine"
