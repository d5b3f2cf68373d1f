"""Whatever the build does beforehand, a chapter shows what stock papermill shows."""

import os
import subprocess
import sys

import nbformat
import pytest

from cases import ROOT
from mlelab.tools.common.errors import UserError
from mlelab.tools.project.catalogue import find
from mlelab.tools.project.settings import job_for
from mlelab.tools.running import cells
from mlelab.tools.running.grid import Grid
from mlelab.tools.running.kernels import bare_engine
from mlelab.tools.running.kernels.preloading import stages
from projects import printed_by

PLOT = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.gcf().dpi"
SHOW_SIZE = (
    "print(matplotlib.rcParams['font.size'], matplotlib.rcParams['font.weight'])"
)
PACKAGES = "[name in sys.modules for name in ('mlelab', 'pandas', 'scipy.stats')]"
CHOOSE_BACKEND = "import os\nos.environ['MPLBACKEND'] = 'svg'"
# For each case: its files, and its cells.
CASES = {
    "figures, tables and programs": (
        {},
        [PLOT, "import os, pandas\npandas.DataFrame([range(30)])", "!echo hello"],
    ),
    "matplotlibrc": (
        {"notebooks/matplotlibrc": "figure.dpi: 30\nfont.weight: bold"},
        ["import matplotlib\nimport mlelab.present", SHOW_SIZE, PLOT],
    ),
    "a warning at import": (
        {"notebooks/matplotlibrc": "font.size: large-ish"},
        ["import matplotlib", SHOW_SIZE],
    ),
    "a variable before an import": (
        {"other/matplotlibrc": "font.size: 17"},
        [
            "import os\nos.environ['MATPLOTLIBRC'] = '../other'\nimport matplotlib",
            SHOW_SIZE,
        ],
    ),
    "settings before an import": (
        {},
        [
            "import matplotlib\nmatplotlib.rcParams['font.size'] = 17",
            "import mlelab.present",
            SHOW_SIZE,
        ],
    ),
    "a module named like a package": (
        {"notebooks/pandas.py": "print('my own')"},
        ["import pandas"],
    ),
    "a start-up script": (
        {"ipython/profile_default/startup/a.py": CHOOSE_BACKEND},
        ["import matplotlib\nprint(matplotlib.get_backend())"],
    ),
    "a neighbour's imports": ({}, ["import sys\nimport numpy", PACKAGES]),
}

# Stock papermill takes seconds to start, so the rarer cases are left to the full suite.
RARER = ["a warning at import", "a module named like a package", "a start-up script"]


def each_case():
    for case in CASES:
        yield pytest.param(case, marks=[pytest.mark.full] if case in RARER else [])


def outputs_of(notebook):
    return [cell.get("outputs") for cell in notebook["cells"]]


def under_papermill(project, name):
    path = f"{os.path.dirname(sys.executable)}{os.pathsep}{os.environ['PATH']}"
    result = project.folder / "stock.ipynb"
    kernel = ["--kernel", "python3", "--language", "python"]
    subprocess.run(
        [sys.executable, "-m", "papermill", f"{name}.ipynb", result, *kernel],
        cwd=project.folder / "notebooks",
        env=os.environ | {"PATH": path},
        capture_output=True,
        check=True,
    )
    notebook = nbformat.read(result, 4)
    cells.tidy(notebook)
    return notebook


@pytest.mark.parametrize("case", list(each_case()))
def test_a_chapter_shows_what_it_does_under_papermill(project, monkeypatch, case):
    files, code = CASES[case]
    for name, text in files.items():
        project.write(name, text)
    monkeypatch.setenv("IPYTHONDIR", str(project.folder / "ipython"))
    if case == "a neighbour's imports":
        project.add("01_neighbour", "import mlelab.present, pandas, scipy.stats")
    project.add("02_a", *code)
    batch = project.batch()
    batch.run(workers=1, timeout=60)
    ours = outputs_of(batch.executed["02_a"])
    assert any(ours)
    assert ours == outputs_of(under_papermill(project, "02_a"))


def test_a_chapter_cannot_lean_on_its_neighbours_import(project):
    project.add("01_a", "import matplotlib.sankey")
    project.add("02_b", "import matplotlib\nmatplotlib.sankey")
    with pytest.raises(UserError, match=r"^02_b.*AttributeError"):
        project.printed()


def test_the_build_can_be_told_by_one_variable(project):
    project.add("01_a", "import os\nprint(os.environ.get('MLELAB_BUILD'))")
    assert project.printed() == {"01_a": "1"}
    assert printed_by(under_papermill(project, "01_a")) == "None"


@pytest.mark.parametrize("notebook", find(ROOT, []), ids=lambda notebook: notebook.name)
def test_the_shipped_grids_take_the_quick_way(notebook):
    """A point that had to import mlelab, or start a kernel, would be much slower."""
    for point in Grid(job_for(notebook, {})).points[:1]:
        assert bare_engine.may_try(point)
        assert stages(point)[0] == ("import mlelab.present",)
