"""The notebooks under papermill and nbconvert as they come, with nothing of the build."""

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
from mlelab.tools.common.outputs import MIME
from mlelab.tools.project.catalogue import find
from mlelab.tools.project.declared import declared
from mlelab.tools.project.settings import read_mapping

each_notebook = pytest.mark.parametrize("notebook", find(ROOT, []), ids=lambda notebook: notebook.name)


@each_notebook
def test_help_lists_every_parameter(notebook):
    shown = CliRunner().invoke(papermill, ["--help-notebook", str(notebook.path)]).output
    assert re.findall(r"(?m)^  (\w+): ", shown) == list(declared(notebook))


@each_notebook
def test_papermill_injects_from_the_params_file_what_the_build_does(notebook):
    def injected(values):
        return translate_parameters("python3", "python", values)

    assert injected(read_yaml_file(str(notebook.params_file))) == injected(read_mapping(notebook.params_file))


@pytest.mark.slow
@pytest.mark.parametrize("notebook", find(ROOT, ["01", "09", "13"]), ids=lambda notebook: notebook.name)
def test_papermill_runs_a_chapter_and_nbconvert_keeps_its_figures(tmp_path, notebook):
    def call(*words):
        env = os.environ | {"PATH": f"{os.path.dirname(sys.executable)}{os.pathsep}{os.environ['PATH']}"}
        done = subprocess.run([sys.executable, "-m", *words], cwd=ROOT, env=env, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()

    call("papermill", notebook.path, tmp_path / "out.ipynb", "-f", notebook.params_file)
    outputs = [
        each for cell in nbformat.read(tmp_path / "out.ipynb", 4).cells for each in cell.get("outputs", [])
    ]
    kinds = [output.get("data", {}).get(MIME, {}).get("kind") for output in outputs]
    call("nbconvert", "--to", "markdown", tmp_path / "out.ipynb")
    call("nbconvert", "--to", "html", tmp_path / "out.ipynb")
    figures = kinds.count("figure")
    assert len(list(tmp_path.glob("out_files/*.svg"))) >= figures > 0
    assert (
        len(re.findall(r'<img [^>]*src="data:image/svg', (tmp_path / "out.html").read_text("utf-8")))
        >= figures
    )
