"""A chapter's own grid: a run for each start, step, batch size and method together.

Each combination is a *point* of the grid. It runs only the cells tagged `point`.
"""

import math
import re
import sys
from itertools import product
from typing import Any

from mlelab.foundations.limits import MAX_SWEEP_POINTS
from mlelab.tools.common.escaping import plain
from mlelab.tools.common.outputs import MIME
from mlelab.tools.project.catalogue import tags_of
from mlelab.tools.project.declared import declared
from mlelab.tools.project.settings import Job
from mlelab.tools.report.heat_map import heat_map, outcome_of, outputs_of
from mlelab.tools.running.batch import Batch

# Each parameter of the main run, and the list that its values come from.
_LISTS = {
    "method": "methods",
    "start": "starts",
    "step": "steps",
    "batch_size": "batch_sizes",
}


def run_name(number: int, size: int) -> str:
    """The name of a point, with zeros enough that the names sort in order."""
    return f"run-{number:0{len(str(size))}}"


class Grid:
    """The points of a chapter that has a cell tagged `grid`, on the bundled data."""

    def __init__(self, chapter: Job) -> None:
        self._chapter = chapter
        self._axes = _axes_of(chapter)
        self.points = self._list_points()

    def _list_points(self) -> list[Job]:
        if not self._axes:
            return []
        size = math.prod(map(len, self._axes.values()))
        if size > MAX_SWEEP_POINTS:
            limit = f"the limit is {MAX_SWEEP_POINTS:,}"
            self._warn(
                f"its grid is left out, since it has {size:,} points and {limit}"
            )
            return []

        notebook = self._chapter.notebook
        # Without the lists themselves, a point stays cached when another is added.
        shared = dict(self._chapter.parameters)
        for name in set(_LISTS.values()) - notebook.names_read("point"):
            shared.pop(name, None)
        points = []
        for number, values in enumerate(product(*self._axes.values()), 1):
            name = f"grid/{self._chapter.name}/{run_name(number, size)}"
            parameters = shared | dict(zip(self._axes, values))
            points.append(Job(name, notebook, parameters, only_tag="point"))
        return points

    def _warn(self, message: str) -> None:
        print(f"mlelab: {self._chapter.name}: {message}", file=sys.stderr)

    def fill_in(self, batch: Batch) -> None:
        """Turn the executed chapter's `grid` output into the table of these points."""
        if not self.points:
            return
        outcomes = [outcome_of(point, batch) for point in self.points]
        errors = [outcome["error"] for outcome in outcomes if "error" in outcome]
        if errors:
            count = f"{len(errors)} of its {len(outcomes)} grid points"
            self._warn(f"{count} failed. The first was {errors[0]}")

        labels = {}
        for name, values in self._axes.items():
            labels[name.replace("_", " ")] = list(map(_label, values))
        # The axes as far as the starts go down the side, and the rest across the top.
        down = list(labels).index("start") + 1 if "start" in labels else 0
        table = heat_map(labels, down, self.points, batch)
        for output in outputs_of(batch.executed[self._chapter.name], "grid"):
            content = output["data"][MIME] | table | {"kind": "table"}
            content["caption"] += f" {table['legend']}"
            markdown = self._as_markdown(content)
            output["data"] = {MIME: content, "text/markdown": markdown}

    def _as_markdown(self, table: dict[str, Any]) -> str:
        """The form that Jupyter shows."""
        rows = [list(map(plain, table["header"])), [":--"] * len(table["header"])]
        for texts, links in zip(table["rows"], table["links"]):
            rows.append(list(map(_linked, texts, links)))
        lines = [f"| {' | '.join(row)} |" for row in rows]
        chapter = self._chapter.name.partition("_")[0].lstrip("0")
        anchor = f'<span id="{table["id"]}"></span>'
        caption = f"{anchor}**Table {chapter}.{table['number']}**. {table['caption']}"
        return "\n".join([caption, "", *lines])


def _axes_of(chapter: Job) -> dict[str, list[Any]]:
    """Each parameter of the main run for which the chapter lists values."""
    has_grid = any("grid" in tags_of(cell) for cell in chapter.cells.values())
    if chapter.own_data or not has_grid:
        return {}
    known = declared(chapter.notebook)
    axes = {}
    for name, list_name in _LISTS.items():
        if name in known and list_name in known:
            values = chapter.parameters.get(list_name, known[list_name].default)
            if values and isinstance(values, list | tuple):
                axes[name] = list(values)
    if "method" in axes and "step" not in axes and "batch_size" not in axes:
        axes["method"] = axes.pop("method")  # there is room for it across the top
    return axes


def _label(value: Any) -> str:
    """A parameter's value, as a row or a column is headed."""
    if isinstance(value, list | tuple):
        items = ", ".join(map(_label, value))
        return f"({items})" if len(value) > 1 else items
    if isinstance(value, float | int):
        return re.sub("^-", "−", f"{value:.6g}")
    return "the MLE" if value == "mle" else str(value)


def _linked(text: str, link: str | None) -> str:
    """A cell of the table. Its link starts from the executed notebook's own folder."""
    if not link:
        return plain(text)
    return f"[{plain(text)}]({link.removeprefix('notebooks/')})"
