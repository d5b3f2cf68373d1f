"""When a `Lesson` shows its author's words, which settings it uses, and its audit."""

import pytest

from notebook_runs import Session

CLAIMS = """
source: hw0
items: {fit: "hw0, Table 1"}
settings: {start: [1], steps: [1, 0.5], window: null}
claims:
  mean: {item: fit, claim: The mean, check: equal, needs: [start], published: 451.66}
"""
PARAMETERS = "start = [1]; steps = [1, 0.5]; window = None; data = None; counts = None"
SET_UP = """
import numpy as np
from mlelab import fit, models
from mlelab.present import Lesson

lesson = Lesson("14_bulbs", globals())
bulbs = lesson.load("bulbs_exponential")
start = lesson.setting("start", derived=[7])
window = lesson.setting("window", derived=[0, 9])
model = models.Exponential(bulbs.y, bulbs.event)
"""
STEP = "def step(theta): return model.em_step(theta)"
COMPARE = """
main = fit(model, start, method=step)
lesson.compare(main, fit(model, start, method="em"))
"""
AUDIT = "def check_mean(claims, main): claims.check('mean', main.estimate[0])"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name, content in {
        "params/published/14_bulbs.yaml": CLAIMS,
        "notebooks/audits/bulbs.py": AUDIT,
        "mine.csv": "time,event,n\n3,1,2\n5,0,1\n8,1,3\n",
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def notebook(*cells):
    session = Session(strict=False)
    for cell in cells:
        session.execute(cell)
    return session


def shows_findings(*cells):
    session = notebook(*cells, "lesson.finding('So.')")
    session.execute("lesson.table('fit', {'a': [1]}, 'A table.', notice='See.')")
    shown = bool(session.of_kind("finding"))
    assert bool(session.of_kind("table")[-1]["notice"]) == shown
    assert bool(session.of_kind("left out")) != shown
    return shown


@pytest.mark.parametrize(
    ("later", "shown"),
    [
        ("", True),
        (PARAMETERS, True),
        ("steps = np.array([1, 0.5]); start = (1,)", True),
        (STEP, True),
        ("def scratch(): pass", True),
        ("steps = [2]", False),
        ("window = [0, 5]", False),
        ("def step(theta): return theta", False),
        (f"def step(theta): return theta + 1{COMPARE}", False),
        (f"def step(theta): return theta + 1{COMPARE}{STEP}{COMPARE}", True),
        (f"def step(theta): return 1 * model.em_step(theta){COMPARE}", True),
        (f"start = [2]{COMPARE}start = [1]", False),
        ("lesson.assume(2 > 3, otherwise='it is so')", False),
    ],
)
def test_findings_are_shown_only_for_the_authors_run(folder, later, shown):
    assert shows_findings(PARAMETERS, SET_UP, STEP, COMPARE, later) == shown


def test_a_users_counts_are_written_out_after_the_analysts_page(folder):
    cells = [PARAMETERS, "data = 'mine.csv'; counts = 'n'", SET_UP]
    session = notebook(*cells)
    assert session.variables["bulbs"].y.tolist() == [3, 3, 5, 8, 8, 8]
    kinds = [each["kind"] for each in session.of_kind("data", "table", "answer-end")]
    assert (kinds[0], kinds[1], kinds[-1]) == ("data", "table", "answer-end")
    assert session.claims("not applicable") == {"mean"}
    assert not shows_findings(*cells)


@pytest.mark.parametrize(("sigma", "rows"), [(None, 3), (2, 2)])
def test_a_known_sigma_is_held_on_the_analysts_page(folder, sigma, rows):
    (folder / "tobit.csv").write_text("x,y,event\n1,2,1\n2,3,1\n3,7,1\n4,6,1\n5,8,0\n")
    session = notebook(
        f"from mlelab.present import Lesson; data = 'tobit.csv'; sigma = {sigma}",
        "Lesson('15_tobit', globals()).load('censored_regression')",
    )
    assert len(session.of_kind("table")[0]["rows"]) == rows


def test_counts_too_large_to_write_out_stop_the_lesson_after_the_page(folder):
    (folder / "mine.csv").write_text("time,event,n\n3,1,2e9\n5,0,1e9\n8,1,3e9\n")
    session = notebook(PARAMETERS, "data = 'mine.csv'; counts = 'n'")
    with pytest.raises(ValueError, match="6,000,000,000 observations"):
        session.execute(SET_UP)
    assert session.of_kind("answer-end")


@pytest.mark.parametrize(
    ("injected", "start"),
    [
        ("", [1]),
        ("start = None", [7]),
        ("start = ['1e-3']", [0.001]),
        ("data = 'mine.csv'; counts = 'n'", [7]),
        ("data = 'mine.csv'; counts = 'n'; start = [2]", [2]),
        ("data = 'mine.csv'; counts = 'n'; given = ['start']", [1]),
    ],
)
def test_a_setting_is_derived_unless_the_user_chose_it(folder, injected, start):
    assert notebook(PARAMETERS, injected, SET_UP).variables["start"] == start


def audited(*edits):
    shown = "lesson.table('fit', {'a': [1]}, 'A table.')"
    cells = [PARAMETERS, SET_UP, STEP, *edits, COMPARE, shown]
    return notebook(*cells, "lesson.audit(main=main)")


def test_the_audit_gets_results_by_name(folder):
    assert audited().claims("reproduced") == {"mean"}
    assert audited().of_kind("table")[0]["source"] == "hw0, Table 1"
    assert audited("def step(theta): return theta").claims("mismatch") == {"mean"}
    assert audited("start = [2]").claims("not applicable") == {"mean"}


def test_an_audit_that_fails_says_so_and_checks_nothing(folder):
    (folder / "notebooks/audits/bulbs.py").write_text("def check_it(absent): pass")
    session = audited()
    assert "check_it" in session.complaints
    assert session.claims("mismatch") == {"mean"}


def test_a_missing_audit_is_named(folder):
    (folder / "notebooks/audits/bulbs.py").unlink()
    with pytest.raises(FileNotFoundError, match=r"audits/bulbs\.py"):
        audited()


def test_outside_a_build_the_grid_is_run_in_the_notebook(folder):
    run = "def run(start, limit): return fit(model, start, step, max_iterations=limit)"
    grid = "lesson.grid('grid', 'Runs.', run, start=[[1], [9]], limit=[2, 3])"
    session = notebook(
        PARAMETERS, SET_UP, STEP, run.replace("step", "method=step"), grid
    )
    (table,) = session.of_kind("grid")
    assert table["header"] == ["start", "limit 2", "limit 3"]
    assert [row[0] for row in table["rows"]] == ["1", "9"]
    assert table["rows"][1][2].startswith("3 (")
