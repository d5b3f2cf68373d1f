"""`mlelab report` on small notebooks: its checks, its messages and its failures."""

import json
import os
import shutil
import signal
import sys

import psutil
import pytest
from scipy import stats

from cases import ROOT, table
from mlelab.tools.common.outputs import MIME
from mlelab.tools.running.kernels.processes import wait_until
from projects import printed_by
from reading import pdf_text, visible_text

# It starts a child, and tells the test the ids of both processes.
SLEEPER = """import os, pathlib, subprocess, sys, time
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(100)"])
pathlib.Path("../pids.part").write_text(f"{os.getpid()} {child.pid}")
os.rename("../pids.part", "../pids")
"""
ANSWER_END = f"display({{'{MIME}': {{'kind': 'answer-end'}}}}, raw=True)"


def has_ended(pid):
    try:
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def sleepers_end(project):
    pids = (project.folder / "pids").read_text().split()
    return wait_until(lambda: all(map(has_ended, pids)), 60)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("01 --set tolerence=1", "the nearest valid name is 'tolerance'"),
        ("01 --set tolerance=tight", "tolerance is 'tight'; expected: a valid number"),
        ("01 --set start", "KEY=VALUE"),
        ("01 --data absent.csv", "no such file"),
        ("01 --data bad.csv", "row 2 (line 3 of the file), column 'x'"),
        ("01 --data separated.csv", "separation: 'x' predicts"),
        ("01 --params bad.csv", "name: value"),
        ("01 --params twice.yaml", "line 2: not valid YAML (seed is given twice)"),
        ("--data bad.csv", "say which chapter"),
        ("77", "no chapter '77'"),
    ],
)
def test_bad_input_gets_one_line_before_anything_runs(project, words, message):
    project.copy("01")
    project.write("bad.csv", "y,x\n0,1\n1,oops\n1,3\n")
    project.write("separated.csv", "y,x\n0,1\n0,2\n1,3\n")
    project.write("twice.yaml", "seed: 1\nseed: 2\n")
    done = project.run("report", *words.split(), ok=False)
    assert message in done.stderr
    assert done.stderr.count("\n") == 1
    assert "Running" not in done.stdout


def test_parameters_arrive_whole_in_this_interpreter(project):
    decoy = {"argv": ["false"], "display_name": "", "language": "python"}
    project.write("jupyter/kernels/python3/kernel.json", json.dumps(decoy))
    env = os.environ | {"JUPYTER_PATH": str(project.folder / "jupyter")}
    project.add(
        "01_{a}",
        "import json, sys",
        "print(json.dumps([small, pair, word, text, sys.executable]))",
        "print(1, flush=True); print(2)",
        parameters="small = 0.5\npair = (1, 2)\nword = ''\ntext = ''",
    )
    notebooks = project.folder / "notebooks"
    shutil.copy(notebooks / "01_{a}.ipynb", notebooks / "02_copy.ipynb")
    project.write("params/01_{a}.yaml", "small: 1e-6\npair: [3, 4]\nword: no\n")
    text = "{x} \"; raise SystemExit # \\n é '''"

    flags = ["--set", f"text={text}", "--out", "o{ut}", "--no-pdf"]
    project.run("report", *flags, env=env)
    executed = project.folder / "o{ut}/notebooks/01_{a}.ipynb"
    *_, values, pieces = json.loads(executed.read_bytes())["cells"]
    expected = [1e-6, [3, 4], "no", text, sys.executable]
    assert json.loads(values["outputs"][0]["text"]) == expected
    assert [output["text"] for output in pieces["outputs"]] == ["1\n2\n"]


def test_a_default_that_the_yaml_file_overrules_is_pointed_out(project):
    project.write("params/01_a.yaml", "size: 1\npair: [1, 2]")
    project.add("01_a", "print(size)", parameters="size = 1\npair = (1, 2)")
    assert "01_a.yaml" not in project.run("report", "--no-pdf").stdout

    project.add("01_a", "print(size)", parameters="size = 2\npair = (1, 2)")
    lines = project.run("report", "--no-pdf").stdout.splitlines()
    (note,) = [line for line in lines if "params/01_a.yaml" in line]
    assert "size" in note
    assert "pair" not in note
    assert printed_by(project.executed("01_a")) == "1"


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ("raise ValueError('bad\\nnews')", "ValueError: bad news"),
        ("sys.exit(0)", "SystemExit"),
        ("os._exit(1)", "the kernel died"),
        ("time.sleep(100)", "timed out after 3 s"),
    ],
)
def test_a_failure_names_the_cell_and_leaves_the_last_report(project, ending, message):
    project.add("01_a", "print('good')")
    project.run("report", "--no-pdf")
    before = project.html
    project.add("01_a", SLEEPER, ending, "print('after')")
    error = project.run("report", "--no-pdf", "--timeout", 3, ok=False).stderr
    assert "01_a, cell 3 of 4" in error
    assert message in error
    assert error.count("\n") == 1
    assert project.html == before
    assert sleepers_end(project)


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_build_that_is_stopped_leaves_nothing_running(project, sent):
    project.add("01_a", SLEEPER + "time.sleep(100)")
    build = project.start("report")
    assert wait_until((project.folder / "pids").exists, 60)
    build.send_signal(sent)
    _, error = build.communicate(timeout=60)
    assert sleepers_end(project)
    assert not (project.out / "index.html").exists()
    if sent != signal.SIGKILL:
        assert build.returncode == 130
        assert "interrupted 01_a, cell 2 of 2" in error
        assert "Traceback" not in error


def test_a_cell_may_be_meant_to_raise(project):
    project.add("01_a", ("1 / 0", "raises-exception"), "print('after')")
    project.run("report", "--no-pdf")
    _, raised, after = project.executed("01_a").cells
    assert raised.outputs[0].ename == "ZeroDivisionError"
    assert after.outputs[0].text == "after\n"
    project.add("01_a", ("1 / 0", "raises-exception"), "[][0]")
    assert "cell 3 of 3: IndexError" in project.run("report", ok=False).stderr


def test_the_courses_cells_are_left_out_on_a_users_data(project):
    tags = ["course", "exercise", "solution", "show"]
    cells = [(f"print('{tag}')", tag) for tag in tags]
    project.add("01_a", *cells, parameters="data = None")
    assert project.printed()["01_a"].split() == tags
    project.ran("01", "--data", project.write("mine.csv", "x\n1\n"))
    assert printed_by(project.executed("01_a")) == "show"


@pytest.mark.parametrize(
    ("ending", "reason"),
    [
        ("raise ValueError('too\\nwide')", "too wide"),
        ("import os; os._exit(1)", "the kernel died"),
        ("import time; time.sleep(100)", "timed out after 3 s"),
    ],
)
def test_a_lesson_may_stop_after_the_analysts_page(project, ending, reason):
    project.add("01_a", ANSWER_END, ending, "print('after')", parameters="data = None")
    project.write("params/01_a.yaml", "data: mine.csv")
    project.write("mine.csv", "x\n1\n")
    assert reason in project.run("report", "--no-pdf", "--timeout", 3).stderr
    executed = project.executed("01_a")
    assert executed.metadata.mlelab.stopped.startswith(reason)
    assert executed.cells[-1].execution_count is None
    assert project.stale() == ["01_a"]


def test_a_lesson_may_not_stop_earlier_or_on_the_courses_data(project):
    data = project.write("mine.csv", "x\n1\n")
    project.add("01_a", "1 / 0", ANSWER_END, parameters="data = None")
    project.run("report", "01", "--data", data, ok=False)
    project.add("01_a", ANSWER_END, "1 / 0", parameters="data = None")
    project.run("report", ok=False)


def test_live_cells_are_kept_but_not_run(project):
    project.add("01_a", ("1 / 0", "live"), ("1 / 0", "skip-execution"), "print(1)")
    project.run("report", "--no-pdf")
    live = project.executed("01_a").cells[1]
    assert (live.source, live.outputs, live.metadata.tags) == ("1 / 0", [], ["live"])


def test_the_example_chapter_and_a_plain_notebook_join_the_report(project):
    shutil.copy(ROOT / "docs/example/14_cauchy.ipynb", project.folder / "notebooks")
    plot = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()"
    project.add("notes", plot, "import pandas\npandas.DataFrame({'heading': [4711]})")
    project.run("report")

    export = (project.out / "tables/cauchy-estimate.csv").read_text(encoding="utf-8")
    ours = [float(row.split(",")[1]) for row in export.splitlines()[1:]]
    assert ours == pytest.approx(stats.cauchy.fit(table("normal_sample").x), abs=1e-3)
    for text in visible_text(project.html), pdf_text(project.out / "report.pdf"):
        assert "The centre of a Cauchy sample" in text
        assert "4711" in text
    assert "data:image/png" in project.html
