"""Prepare a notebook's cells for papermill, and tidy them after they have run."""

import re
import textwrap
from typing import Any

from mlelab.tools.project.catalogue import source_of, tags_of
from mlelab.tools.project.settings import SKIP_TAG, Job

# Jupyter's tools change these whenever a notebook is run or read.
_PASSING_METADATA = {
    "ExecuteTime",
    "collapsed",
    "execution",
    "language_info",
    "papermill",
    "scrolled",
    "trusted",
    "widgets",
}
_SECTION_HEADING = re.compile(r"^#{2,6} +(.+)", re.MULTILINE)


def to_run(job: Job) -> dict[str, Any]:
    """The notebook that papermill is given: the job's cells, with no outputs."""
    cells = []
    for identity, cell in zip(_identities(job), job.cells.values()):
        metadata = _lasting(cell["metadata"])
        if "live" in tags_of(cell):
            metadata["tags"] = [*tags_of(cell), SKIP_TAG]
        cell = cell | {"id": identity, "source": source_of(cell), "metadata": metadata}
        if cell["cell_type"] == "code":
            cell |= {"outputs": [], "execution_count": None}
        cells.append(cell)
    metadata = _lasting(job.notebook.content.get("metadata", {}))
    return {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}


def _lasting(metadata: dict[str, Any]) -> dict[str, Any]:
    return {key: metadata[key] for key in metadata if key not in _PASSING_METADATA}


def _identities(job: Job) -> list[str]:
    """Each cell's id, which is its number in the author's file.

    A point of a grid counts only its own cells, so that it stays cached when another
    cell is added.
    """
    numbers = range(1, len(job.cells) + 1) if job.only_tag else job.cells
    return [f"cell-{number}" for number in numbers]


def places(job: Job) -> dict[str, str]:
    """For each cell's id, where a person will find it: its number and its section."""
    cells = job.notebook.content["cells"]
    descriptions = {}
    section = ""
    for number, cell in enumerate(cells, 1):
        if cell["cell_type"] == "markdown":
            for heading in _SECTION_HEADING.findall(source_of(cell)):
                words = re.sub(r"\{#.*?\}|<.*?>|[$*`\\]", "", heading)
                title = textwrap.shorten(words, 60, placeholder="...")
                section = f', under "{title}"'
        descriptions[number] = f"cell {number} of {len(cells)}{section}"
    pairs = zip(_identities(job), job.cells)
    return {identity: descriptions[number] for identity, number in pairs}


def tidy(notebook: dict[str, Any]) -> None:
    """Remove what differs from run to run: times, random ids, how text was split."""
    notebook["metadata"].pop("papermill", None)
    notebook["metadata"].pop("widgets", None)
    for cell in notebook["cells"]:
        cell["metadata"].pop("papermill", None)
        if "live" in tags_of(cell):
            cell["metadata"]["tags"].pop()  # the tag that `to_run` added
        if "injected-parameters" in tags_of(cell):
            cell["id"] = "injected-parameters"
        if "outputs" in cell:
            cell["outputs"] = _with_streams_joined(cell["outputs"])


def _with_streams_joined(outputs: list[dict[str, Any]]) -> list[dict[str, Any]]:
    joined: list[dict[str, Any]] = []
    for output in outputs:
        is_stream = output["output_type"] == "stream"
        if is_stream and joined and joined[-1].get("name") == output["name"]:
            joined[-1]["text"] += output["text"]
        else:
            joined.append(output)
    return joined
