"""How the build describes a cell to a person, and what it ignores in a notebook."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from mlelab.tools.project.catalogue import Notebook
from mlelab.tools.project.settings import Job
from mlelab.tools.running import cells


def job_of(path, *notebook_cells):
    nbformat.write(new_notebook(cells=list(notebook_cells)), path)
    return Job("a", Notebook(path), {})


def test_a_cell_is_placed_by_its_number_and_its_section(tmp_path):
    job = job_of(
        tmp_path / "a.ipynb",
        new_markdown_cell("# Title"),
        new_code_cell("x = 1"),
        new_markdown_cell("## The *first* step {#first}\n\nWords."),
        new_code_cell("## a comment"),
    )
    places = cells.places(job)
    assert places["cell-2"] == "cell 2 of 4"
    assert places["cell-4"] == 'cell 4 of 4, under "The first step"'


def test_running_a_notebook_in_jupyter_does_not_change_what_the_build_runs(tmp_path):
    clean = job_of(tmp_path / "a.ipynb", new_code_cell("print(1)"))
    used = new_code_cell(
        "print(1)",
        outputs=[new_output("stream", text="1")],
        execution_count=7,
        metadata={"scrolled": True, "execution": {"iopub.status.busy": "noon"}},
    )
    assert cells.to_run(job_of(tmp_path / "b.ipynb", used)) == cells.to_run(clean)
