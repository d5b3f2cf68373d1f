"""A chapter's own grid: which points run, what its table shows, and their isolation."""

import os
import re
from urllib.parse import unquote

import nbformat
import pytest

from mlelab.tools.common.outputs import MIME
from mlelab.tools.project.catalogue import find
from mlelab.tools.project.settings import job_for
from mlelab.tools.running.grid import Grid
from projects import printed_by
from reading import page, pdf_text

NAME = "01_a b"
IMPORTS = "from mlelab.parameters import Grid, Maybe"
PARAMETERS = """data = None
start = 1
step = 1
starts = [1, 2]
steps: Maybe[Grid[float]] = [10, 300]"""
# It fails from a start of 7.
POINT = f"""status = "converged" if step < 100 else "diverged"
outcome = {{"status": status, "iterations": start * step + 0 // (start - 7)}}
display({{"{MIME}": {{"kind": "run", "outcome": outcome}}}}, raw=True)"""
TABLE = f"""content = dict(kind="grid", id="runs", number=1, caption="Each.", source="")
display({{"{MIME}": content}}, raw=True)"""


def add_chapter(project, *code, point=POINT, parameters=PARAMETERS):
    project.add(NAME, (point, "point"), (TABLE, "grid"), *code, parameters=parameters)
    path = project.folder / f"notebooks/{NAME}.ipynb"
    notebook = nbformat.read(path, 4)
    imports = nbformat.v4.new_code_cell(IMPORTS, metadata={"tags": ["point"]})
    notebook.cells.insert(1, imports)
    nbformat.write(notebook, path)


def texts_of(row):
    return [" ".join(cell.text.split()) for cell in row.select("th, td")]


def colour_of(cell):
    return bytes.fromhex(re.search("#(.{6})", cell["style"])[1])


def test_the_table_shows_each_point_and_leads_to_its_notebook(project):
    add_chapter(project, "print('the rest')")
    warning = project.run("report", "--set", "starts=[2, 3, 7]").stderr
    assert re.fullmatch(rf"mlelab: {NAME}: 2 of its 6 .*ZeroDivisionError.*\n", warning)
    table = page(project.html).select_one("#runs table")
    assert list(map(texts_of, table.select("tr"))) == [
        ["start", "step 10", "step 300"],
        ["2", "20", "600 (diverged)"],
        ["3", "30", "900 (diverged)"],
        ["7", "failed", "failed"],
    ]
    colours = list(map(colour_of, table.select("td[style]")))
    assert [blue > red for red, _, blue in colours[:4]] == [True, False, True, False]
    assert sum(colours[0]) > sum(colours[2])  # more iterations, darker
    assert "900" in pdf_text(project.out / "report.pdf")

    links = [unquote(link["href"]) for link in table.select("a")]
    linked = nbformat.read(project.out / links[3], 4)
    sources = "\n".join(cell.source for cell in linked.cells)
    assert "start = 3\nstep = 300" in sources
    assert "the rest" not in sources
    in_jupyter = project.executed(NAME).cells[-2].outputs[0].data["text/markdown"]
    targets = re.findall(r"\]\((.*?)\)", in_jupyter)
    assert [f"notebooks/{unquote(target)}" for target in targets] == links


def test_a_point_runs_again_only_if_it_could_differ(project):
    def points_run(*words):
        printed = project.run("report", "--no-pdf", *words).stdout
        return int(re.search(r"(\d+) of \d+ grid points", printed)[1])

    add_chapter(project)
    assert points_run() == 4
    assert "Nothing has changed" in project.run("report", "--no-pdf").stdout
    add_chapter(project, "print('a new cell')")
    assert points_run() == 0
    assert points_run("--set", "starts=[3, 1, 2]") == 2
    assert points_run("--set", "steps=null") == 2
    assert len(list(project.out.glob("notebooks/grid/*/*.ipynb"))) == 2
    add_chapter(project, point=f"{POINT}\nprint('edited')")
    assert points_run() == 4

    data = project.write("mine.csv", "x\n1\n")
    for words in ["--no-grids"], ["01", "--data", data]:
        project.run("report", "--no-pdf", *words)
        assert not (project.out / "notebooks/grid").exists()
        assert not page(project.html).select("#runs")


def test_the_axes_are_the_lists_that_have_a_parameter_to_set(project):
    parameters = """start = 0
starts = [1, 2]
steps = [1, 2]
batch_size = 1
batch_sizes = [5]
method = "a"
methods = ["a", "b"]"""
    add_chapter(project, parameters=parameters)
    (notebook,) = find(project.folder, [])
    assert [point.parameters for point in Grid(job_for(notebook, {})).points] == [
        {"method": "a", "start": 1, "batch_size": 5},
        {"method": "a", "start": 2, "batch_size": 5},
        {"method": "b", "start": 1, "batch_size": 5},
        {"method": "b", "start": 2, "batch_size": 5},
    ]


MEDDLE = """import json, os, sys, warnings
import matplotlib, mlelab, numpy.random, numpy as np
import builtins, helper
seen = [
    helper.calls, hasattr(mlelab, "mark"), hasattr(builtins, "mark"),
    "mark" in globals(), np.geterr(), os.getenv("MARK"), os.getcwd(),
    matplotlib.rcParams["font.size"], "mark" in sys.path, len(warnings.filters),
]
print(json.dumps(seen), np.random.random(), sep="\\n")
helper.calls.append(1)
mlelab.mark = builtins.mark = mark = os.environ["MARK"] = "mark"
np.seterr(all="raise"), np.random.seed(1), os.chdir(".."), sys.path.append("mark")
warnings.filterwarnings("ignore", "mark")
matplotlib.rcParams["font.size"] = 99"""


@pytest.mark.parametrize("no_fork", ["", "1"], ids=["forked", "new"])
def test_no_point_sees_anothers_state(project, no_fork):
    add_chapter(project, point=MEDDLE, parameters="start = 1\nstarts = [1, 2, 3]")
    project.add("02_styled", "import mlelab.present")
    project.write("notebooks/helper.py", "calls = []")
    env = os.environ | {"MLELAB_NO_FORK": no_fork}
    project.run("report", "--no-pdf", "--jobs", 1, env=env)
    points = [project.executed(f"grid/{NAME}/run-{number}") for number in (1, 2, 3)]
    states, draws = zip(*(printed_by(point).splitlines() for point in points))
    assert len(set(states)) == 1
    assert states[0].startswith("[[], false, false, false")
    assert 'notebooks", 10.0, false' in states[0]
    assert len(set(draws)) == 3
