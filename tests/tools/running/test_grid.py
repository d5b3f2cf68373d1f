"""A chapter's own grid: which points run, what the map shows, and that no point sees another."""

import os
import re
from urllib.parse import unquote

import nbformat
import pytest

from mlelab.tools.common.outputs import MIME
from mlelab.tools.project.catalogue import find
from mlelab.tools.project.settings import job_for
from mlelab.tools.running.grid import Grid
from reading import page, pdf_text

IMPORTS = "from mlelab.parameters import Grid, Maybe"
PARAMETERS = "data = None\nstart = 1\nstep = 1\nstarts = [1, 2]\nsteps: Maybe[Grid[float]] = [10, 300]"
POINT = f"""status = "converged" if step < 100 else "diverged"
outcome = {{"status": status, "iterations": start * step + 0 // (start - 7)}}
display({{"{MIME}": {{"kind": "run", "outcome": outcome}}}}, raw=True)"""
MAP = f"""content = {{"kind": "grid", "id": "runs", "number": 1, "caption": "Each run.", "source": ""}}
display({{"{MIME}": content}}, raw=True)"""


def add_chapter(project, *code, point=POINT, parameters=PARAMETERS):

    project.add("01_a b", (point, "point"), (MAP, "grid"), *code, parameters=parameters)
    path = project.folder / "notebooks/01_a b.ipynb"
    notebook = nbformat.read(path, 4)
    notebook.cells.insert(1, nbformat.v4.new_code_cell(IMPORTS, metadata={"tags": ["point"]}))
    nbformat.write(notebook, path)


def points_run(done):
    return int(re.search(r"(\d+) of \d+ grid points", done.stdout)[1])


def test_the_map_shows_each_point_and_leads_to_its_notebook(project):
    add_chapter(project, "print('the rest')")
    project.write("params/01_a b.yaml", "starts: [2, 3, 7]")
    warning = project.run("report").stderr
    assert re.fullmatch(r"mlelab: 01_a b: 2 of its 6 grid points failed.*ZeroDivisionError.*\n", warning)
    table = page(project.html).select_one("#runs table")
    assert [[" ".join(cell.text.split()) for cell in row.select("th, td")] for row in table.select("tr")] == [
        ["start", "step 10", "step 300"],
        ["2", "20 (converged)", "600 (diverged)"],
        ["3", "30 (converged)", "900 (diverged)"],
        ["7", "failed", "failed"],
    ]
    colours = [bytes.fromhex(re.search("#(.{6})", cell["style"])[1]) for cell in table.select("td[style]")]
    assert [blue > red for red, _, blue in colours[:4]] == [True, False, True, False]
    assert sum(colours[0]) > sum(colours[2])  # more iterations, darker
    links = [unquote(link["href"]) for link in table.select("a")]
    sources = "\n".join(cell.source for cell in nbformat.read(project.out / links[3], 4).cells)
    assert "start = 3\nstep = 300" in sources
    assert "the rest" not in sources
    assert "900" in pdf_text(project.out / "report.pdf")
    shown = project.executed("01_a b").cells[-2].outputs[0].data["text/markdown"]
    assert [f"notebooks/{unquote(link)}" for link in re.findall(r"\]\((.*?)\)", shown)] == links


def test_a_point_runs_again_only_if_it_could_differ(project):
    def run(*words):
        return points_run(project.run("report", "--no-pdf", *words))

    add_chapter(project)
    assert run() == 4
    assert "Nothing has changed" in project.run("report", "--no-pdf").stdout
    add_chapter(project, "print('a new cell')")
    assert run() == 0
    assert run("--set", "starts=[3, 1, 2]") == 2
    assert run("--set", "steps=null") == 2
    assert len(list(project.out.glob("notebooks/grid/*/*.ipynb"))) == 2
    add_chapter(project, point=f"{POINT}\nprint('edited')")
    assert run() == 4
    for words in ["--no-grids"], ["01", "--data", project.write("mine.csv", "x\n1\n")]:
        project.run("report", "--no-pdf", *words)
        assert not (project.out / "notebooks/grid").exists()
        assert not page(project.html).select("#runs")


def test_the_axes_are_the_lists_that_have_a_parameter_to_set(project):
    lists = "start = 0\nstarts = [1, 2]\nsteps = [1, 2]\nbatch_size = 1\nbatch_sizes = [5]\n"
    add_chapter(project, parameters=lists + "method = 'a'\nmethods = ['a', 'b']")
    points = Grid(job_for(find(project.folder, [])[0], {})).points
    assert [point.parameters for point in points] == [
        {"method": method, "start": start, "batch_size": 5} for method in "ab" for start in (1, 2)
    ]


MEDDLE = """import builtins, json, os, sys, warnings
import helper, matplotlib, mlelab, numpy as np
seen = [
    helper.calls, hasattr(mlelab, "mark"), hasattr(builtins, "mark"), "mark" in globals(), np.geterr(),
    os.getenv("MARK"), os.getcwd(), matplotlib.rcParams["font.size"], "mark" in sys.path,
    len(warnings.filters),
]
print(json.dumps(seen), np.random.random(), sep="\\n")
helper.calls.append(1)
mlelab.mark = builtins.mark = mark = os.environ["MARK"] = "mark"
np.seterr(all="raise"), np.random.seed(1), os.chdir(".."), sys.path.append("mark")
warnings.filterwarnings("ignore", "mark")
matplotlib.rcParams["font.size"] = 99"""


@pytest.mark.parametrize("no_fork", ["", "1"])
def test_no_point_sees_anothers_state(project, no_fork):
    add_chapter(project, point=MEDDLE, parameters="start = 1\nstarts = [1, 2, 3]")
    project.add("02_styled", "import mlelab.present")
    project.write("notebooks/helper.py", "calls = []")
    project.run("report", "--no-pdf", "--jobs", 1, env=os.environ | {"MLELAB_NO_FORK": no_fork})
    printed = [project.executed(f"grid/01_a b/run-{k}").cells[-1].outputs[0].text for k in (1, 2, 3)]
    states, draws = zip(*(text.splitlines() for text in printed))
    assert len(set(states)) == 1
    assert states[0].startswith("[[], false, false, false")
    assert 'notebooks", 10.0, false' in states[0]
    assert len(set(draws)) == 3
