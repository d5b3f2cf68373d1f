"""Rules about the source itself: imports, notebooks, and the parameters that go with them."""

import ast
import importlib.util
import os
import sys

import nbclient
import nbformat
import pytest

from cases import ROOT
from mlelab import Status
from mlelab.tools.common.yaml_files import parse_yaml
from mlelab.tools.project.catalogue import find
from mlelab.tools.project.settings import job_for

NOTEBOOKS = find(ROOT, [])
FITTING = {"foundations", "models", "solvers", "fitting"}
LIBRARY = FITTING | {"inference"}
MAY_IMPORT = {
    "foundations": set(),
    "models": {"foundations"},
    "solvers": {"foundations"},
    "parameters": {"foundations"},
    "fitting": FITTING,
    "inference": FITTING,
    "tools": LIBRARY | {"parameters", "compat"},
    "compat": LIBRARY | {"tools", "present"},
    "present": {"tools", "compat"},
}


def imports(path):
    package = ".".join(path.relative_to(ROOT / "lib").parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_imports_flow_one_way():
    for path in ROOT.glob("lib/mlelab/**/*.py"):
        layer = path.relative_to(ROOT / "lib/mlelab").parts[0].removesuffix(".py")
        if layer.startswith("__"):
            continue
        names = [name.split(".") for name in imports(path)]
        assert {name[1] for name in names if name[0] == "mlelab"} <= MAY_IMPORT[layer] | {layer}, path
        if layer in {"models", "solvers", "fitting", "inference"}:
            allowed = {"mlelab", "numpy", "scipy"} | ({"pandas"} if path.name == "summary.py" else set())
            assert {name[0] for name in names} - sys.stdlib_module_names <= allowed, path


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda notebook: notebook.name)
def test_a_notebook_is_clean_and_agrees_with_its_files(notebook):
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.content["cells"])
    defaults = {
        node.target.id: ast.literal_eval(node.value) for node in ast.parse(notebook.code("parameters")).body
    }
    assert job_for(notebook, {}).parameters == defaults, "Run All would differ from the build"
    settings = parse_yaml(notebook.claims_file.read_text(encoding="utf-8"))["settings"]
    assert settings.items() <= defaults.items()
    calls = [node for node in ast.walk(ast.parse(notebook.code())) if isinstance(node, ast.Call)]
    derived = {
        word.arg for call in calls if ast.unparse(call.func) == "inputs.suit" for word in call.keywords
    }
    assert derived or "data" not in defaults
    assert derived <= set(settings), "a value meant for the bundled data would be kept for a user's"


MOVE_A_SLIDER = """import ipywidgets
widgets = list(ipywidgets.widgets.widget._instances.values())
(canvas,) = [each for each in widgets if isinstance(each, ipywidgets.Output)]
before = canvas.outputs[-1]["data"]["image/svg+xml"]
next(each for each in widgets if isinstance(each, ipywidgets.FloatSlider)).value += 1"""
COMPARE = """print(canvas.outputs[-1]["data"]["image/svg+xml"] != before)"""


@pytest.mark.slow
@pytest.mark.parametrize("number", ["01", "02", "05"])
def test_run_all_needs_no_build_and_a_slider_redraws(monkeypatch, number):
    monkeypatch.setenv("PATH", f"{os.path.dirname(sys.executable)}{os.pathsep}{os.environ['PATH']}")
    notebook = nbformat.read(find(ROOT, [number])[0].path, 4)
    notebook.cells += map(nbformat.v4.new_code_cell, [MOVE_A_SLIDER, "pass", COMPARE])
    nbclient.execute(notebook, cwd=ROOT / "notebooks", timeout=120)
    assert notebook.cells[-1].outputs[0].text == "True\n"
    assert "reproduced" in notebook.cells[-4].outputs[-1].data["text/markdown"]


def test_every_status_is_documented():
    text = (ROOT / "docs/statuses.md").read_text(encoding="utf-8")
    assert [status for status in Status if f"`{status}`" not in text] == []
