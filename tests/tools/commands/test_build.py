"""The command's checks, failures and output folder, on small notebooks."""

import json
import os
import shutil
import signal
import sys
import time

import psutil
import pytest
from scipy import stats

from cases import ROOT, table
from mlelab.tools.common.outputs import MIME
from reading import pdf_text, visible_text

SLEEPER = """import os, pathlib, subprocess, sys, time
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(100)"])
pathlib.Path("../pids.part").write_text(f"{os.getpid()} {child.pid}")
os.rename("../pids.part", "../pids")
"""


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def all_gone(project):
    def running(pid):
        try:
            return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return eventually(lambda: not any(map(running, (project.folder / "pids").read_text().split())))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (
            ["01", "--set", "tolerence=1"],
            "unknown parameter 'tolerence'; the nearest valid name is 'tolerance'",
        ),
        (["01", "--set", "tolerance=tight"], "tolerance is 'tight'; expected: a valid number"),
        (["01", "--set", "max_iterations=2.5"], "a valid integer"),
        (["01", "--set", "starts=[]"], "a grid needs at least one value"),
        (["01", "--set", "steps=[1, -1]"], "steps holds -1; expected: greater than 0"),
        (["01", "--set", "rule=some"], "'any' or 'all'"),
        (["01", "--set", "map_side=5000"], "less than or equal to 300"),
        (["01", "--set", f"steps={[1] * 201}"], "at most 200"),
        (["01", "--set", "start"], "KEY=VALUE"),
        (["01", "--data", "absent.csv"], "no such file"),
        (["01", "--data", "bad.csv"], "row 2 (line 3 of the file), column 'x'"),
        (["01", "--params", "bad.csv"], "name: value"),
        (["01", "--params", "twice.yaml"], "line 2: not valid YAML (seed is given twice)"),
        (["01", "--params", "deep.yaml"], "line 1: not valid YAML (values are nested more than 30 deep)"),
        (["--data", "bad.csv"], "say which chapter"),
        (["77"], "no chapter '77'"),
    ],
)
def test_bad_input_gets_one_line_before_anything_runs(project, words, message):
    project.copy("01")
    project.write("bad.csv", "y,x\n0,1\n1,oops\n1,3\n")
    project.write("twice.yaml", "seed: 1\nseed: 2\n")
    project.write("deep.yaml", f"start: {'[' * 600}{']' * 600}")
    done = project.run("report", *words, ok=False)
    assert message in done.stderr
    assert (done.stderr.count("\n"), done.stdout) == (1, "")


def test_data_with_no_mle_get_one_line_too(project):
    project.copy("01")
    project.write("separated.csv", "y,x\n0,1\n0,2\n1,3\n")
    error = project.run("report", "01", "--data", "separated.csv", ok=False).stderr
    assert "separation: 'x' predicts" in error
    assert error.count("\n") == 1


def test_a_notebook_with_no_parameters_cell_cannot_be_given_any(project):
    project.add("01_plain", "1")
    assert "no cell tagged 'parameters'" in project.run("report", "--set", "a=1", ok=False).stderr


def test_parameters_arrive_whole_in_this_interpreter(project):
    decoy = project.folder / "jupyter/kernels/python3"
    decoy.mkdir(parents=True)
    (decoy / "kernel.json").write_text(
        json.dumps({"argv": ["false"], "display_name": "", "language": "python"})
    )
    show = "import json, sys\nprint(json.dumps([small, pair, word, text, sys.executable]))"
    project.add(
        "01_{a}",
        show,
        "print(1, flush=True); print(2)",
        parameters="small = 0.5\npair = (1, 2)\nword = ''\ntext = ''",
    )
    shutil.copy(project.folder / "notebooks/01_{a}.ipynb", project.folder / "notebooks/02_copy.ipynb")
    project.write("params/01_{a}.yaml", "small: 1e-6\npair: [3, 4]\nword: no\n")
    text = "{x} \"; raise SystemExit # \\n é '''"
    env = os.environ | {"JUPYTER_PATH": str(project.folder / "jupyter")}
    project.run("report", "--set", f"text={text}", "--out", "o{ut}", "--no-pdf", env=env)
    cells = json.loads((project.folder / "o{ut}/notebooks/01_{a}.ipynb").read_bytes())["cells"]
    assert json.loads(cells[-2]["outputs"][0]["text"]) == [1e-6, [3, 4], "no", text, sys.executable]
    assert [output["text"] for output in cells[-1]["outputs"]] == ["1\n2\n"]


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ("raise ValueError('bad\\nnews')", "ValueError: bad news"),
        ("sys.exit(0)", "SystemExit"),
        ("os._exit(1)", "the kernel died"),
        ("time.sleep(100)", "timed out after 5 s"),
    ],
)
def test_a_failure_names_the_cell_and_leaves_the_last_report(project, ending, message):
    project.add("01_a", "print('good')")
    project.run("report", "--no-pdf")
    before = project.html
    project.add("01_a", SLEEPER, ending, "print('after')")
    error = project.run("report", "--no-pdf", "--timeout", 5, ok=False).stderr
    assert "01_a, cell 3 of 4" in error
    assert message in error
    assert error.count("\n") == 1
    assert project.html == before
    assert all_gone(project)


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_names_the_cell_and_kills_the_kernel(project, sent):
    project.add("01_a", SLEEPER + "time.sleep(100)")
    build = project.start("report")
    assert eventually((project.folder / "pids").exists)
    build.send_signal(sent)
    error = build.communicate(timeout=60)[1]
    assert build.returncode == 130
    assert "interrupted 01_a, cell 2 of 2" in error
    assert "Traceback" not in error
    assert all_gone(project)
    assert not (project.out / "index.html").exists()


def test_a_cell_may_be_meant_to_raise(project):
    project.add("01_a", ("1 / 0", "raises-exception"), "print('after')")
    project.run("report", "--no-pdf")
    _, raised, after = project.executed("01_a").cells
    assert (raised.outputs[0].ename, after.outputs[0].text) == ("ZeroDivisionError", "after\n")
    project.add("01_a", ("1 / 0", "raises-exception"), "[][0]")
    assert "cell 3 of 3 ([][0]): IndexError" in project.run("report", ok=False).stderr


def test_the_courses_cells_are_left_out_on_a_users_data(project):
    tagged = [(f"print('{tag}')", tag) for tag in ("course", "exercise", "solution", "show")]
    project.add("01_a", *tagged, parameters="data = None")

    def printed(*words):
        project.ran("01", *words)
        cells = project.executed("01_a").cells
        return [cell.outputs[0].text.strip() for cell in cells if "print" in cell.source]

    assert printed() == ["course", "exercise", "solution", "show"]
    assert printed("--data", project.write("mine.csv", "x\n1\n")) == ["show"]


ANSWER_END = f"display({{'{MIME}': {{'kind': 'answer-end'}}}}, raw=True)"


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
    data = project.write("mine.csv", "x\n1\n")
    for _ in range(2):
        done = project.run("report", "01", "--data", data, "--no-pdf", "--timeout", 3)
        assert "Running 1 of 1" in done.stdout
    assert reason in done.stderr
    executed = project.executed("01_a")
    assert executed.metadata.mlelab.stopped.startswith(reason)
    assert executed.cells[-1].execution_count is None


def test_a_lesson_may_not_stop_earlier_or_on_its_own_data(project):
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


def test_the_users_files_are_never_harmed(project):
    project.add("01_a", "1")
    project.add("02_b", "2")
    project.out.mkdir(parents=True)
    mine = project.write("build/report/index.html", "mine")
    assert "not written by mlelab" in project.run("report", ok=False).stderr
    mine = mine.rename(project.out / "notes.html")
    project.run("report", "--no-pdf")
    edited = project.write("build/report/notebooks/02_b.ipynb", "edited")
    assert "has been edited" in project.run("report", "--force", ok=False).stderr
    project.run("report", "01", "--no-pdf")
    assert "not written by mlelab" in project.run("report", "--out", ".", ok=False).stderr
    assert (mine.read_text(), edited.read_text()) == ("mine", "edited")


def test_the_documented_new_chapter_and_a_plain_notebook_join_the_report(project):
    shutil.copy(ROOT / "docs/example/14_cauchy.ipynb", project.folder / "notebooks")
    plot = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()"
    project.add("notes", plot, "import pandas\npandas.DataFrame({'heading': [4711]})")
    project.run("report")
    rows = (project.out / "tables/cauchy-estimate.csv").read_text(encoding="utf-8").splitlines()[1:]
    theirs = stats.cauchy.fit(table("normal_sample").x)
    assert [float(row.split(",")[1]) for row in rows] == pytest.approx(theirs, abs=1e-3)
    for text in visible_text(project.html), pdf_text(project.out / "report.pdf"):
        assert "The centre of a Cauchy sample" in text
        assert "4711" in text
    assert "data:image/png" in project.html
