"""The cells that work only in a live kernel."""

import os
import sys

import nbclient
import nbformat
import pytest

from cases import ROOT
from notebook_runs import NUMBERS, code_of, path_of

MOVE_A_SLIDER = """import ipywidgets
widgets = list(ipywidgets.widgets.widget._instances.values())
canvas = next(each for each in widgets if isinstance(each, ipywidgets.Output))
before = canvas.outputs[-1]["data"]["image/svg+xml"]
slider = next(each for each in widgets if isinstance(each, ipywidgets.FloatSlider))
slider.value = (slider.value + slider.max) / 2"""
COMPARE = """print(canvas.outputs[-1]["data"]["image/svg+xml"] != before)"""


def chapters_with_sliders():
    for number in NUMBERS:
        if any("lesson.sliders(" in cell.source for cell in code_of(number)):
            yield pytest.param(number, marks=[] if number == "01" else pytest.mark.full)


@pytest.mark.slow
@pytest.mark.parametrize("number", list(chapters_with_sliders()))
def test_run_all_needs_no_build_and_a_slider_redraws(monkeypatch, number):
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    notebook = nbformat.read(path_of(number), 4)
    audit = notebook.cells[-1]
    # The kernel needs a turn between the move and the look at its effect.
    notebook.cells += map(nbformat.v4.new_code_cell, [MOVE_A_SLIDER, "pass", COMPARE])
    nbclient.execute(notebook, cwd=ROOT / "notebooks", timeout=300)
    assert notebook.cells[-1].outputs[0].text == "True\n"
    ledger = audit.outputs[-1].data["text/markdown"]
    assert "verdict" in ledger
    assert "mismatch" not in ledger
