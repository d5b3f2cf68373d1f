"""The notebooks under papermill and nbconvert as they come, without the build."""

import os
import re
import subprocess
import sys

import nbformat
import pytest
from click.testing import CliRunner
from papermill.cli import papermill
from papermill.iorw import read_yaml_file
from papermill.translators import translate_parameters

from cases import ROOT
from mlelab.tools.project.catalogue import find
from mlelab.tools.project.declared import declared
from mlelab.tools.project.settings import read_mapping
from mlelab.tools.report.heat_map import outputs_of


def name_of(notebook):
    return notebook.name


each_notebook = pytest.mark.parametrize("notebook", find(ROOT, []), ids=name_of)


@each_notebook
def test_help_lists_every_parameter(notebook):
    shown = CliRunner().invoke(papermill, ["--help-notebook", str(notebook.path)])
    assert re.findall(r"(?m)^  (\w+): ", shown.output) == list(declared(notebook))


@each_notebook
def test_papermill_injects_from_the_params_file_what_the_build_does(notebook):
    def injected(values):
        return translate_parameters("python3", "python", values)

    theirs = read_yaml_file(str(notebook.params_file))
    assert injected(theirs) == injected(read_mapping(notebook.params_file))


def call(*words):
    """Run a module of this environment, which is where its kernel is looked for too."""
    path = f"{os.path.dirname(sys.executable)}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        [sys.executable, "-m", *words],
        cwd=ROOT,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "number", ["09", *(pytest.param(n, marks=pytest.mark.full) for n in ("01", "13"))]
)
def test_papermill_runs_a_chapter_and_nbconvert_keeps_its_figures(tmp_path, number):
    (notebook,) = find(ROOT, [number])
    executed = tmp_path / "out.ipynb"
    call("papermill", notebook.path, executed, "-f", notebook.params_file)
    call("nbconvert", "--to", "markdown", executed)
    call("nbconvert", "--to", "html", executed)

    figures = len(list(outputs_of(nbformat.read(executed, 4), "figure")))
    html = (tmp_path / "out.html").read_text("utf-8")
    assert len(list(tmp_path.glob("out_files/*.svg"))) >= figures > 0
    assert len(re.findall(r'<img [^>]*src="data:image/svg', html)) >= figures
