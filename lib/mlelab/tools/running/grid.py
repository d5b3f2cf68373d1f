"""A chapter's own grid: one run for each of its starts, steps, batch sizes and methods."""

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
from mlelab.tools.running.runner import Batch

# Each parameter of the main run, and the list that its values come from.
_AXES = {"method": "methods", "start": "starts", "step": "steps", "batch_size": "batch_sizes"}


def _label(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"({', '.join(map(_label, value))})" if len(value) > 1 else "".join(map(_label, value))
    if isinstance(value, float | int):
        return re.sub("^-", "−", f"{value:.6g}")
    return "the MLE" if value == "mle" else str(value)


class Grid:
    """It has no points unless the chapter has a cell tagged `grid` and runs on the bundled data."""

    def __init__(self, chapter: Job) -> None:
        self._chapter = chapter
        self._axes = (
            self._find_axes() if any("grid" in tags_of(cell) for cell in chapter.cells.values()) else {}
        )
        size = math.prod(map(len, self._axes.values()))
        if size > MAX_SWEEP_POINTS:
            self._warn(
                f"its grid is left out, since it has {size:,} points and the limit is {MAX_SWEEP_POINTS:,}"
            )
            self._axes = {}
        # Without the lists themselves, a point stays cached when another is added.
        unread = set(_AXES.values()) - chapter.notebook.names_read("point")
        shared = {name: value for name, value in chapter.parameters.items() if name not in unread}
        self.points = [
            Job(
                f"grid/{chapter.name}/run-{number:0{len(str(size))}}",
                chapter.notebook,
                shared | dict(zip(self._axes, values)),
                only_tag="point",
            )
            for number, values in enumerate(product(*self._axes.values()) if self._axes else (), 1)
        ]

    def _find_axes(self) -> dict[str, list[Any]]:
        if self._chapter.own_data:
            return {}
        known = declared(self._chapter.notebook)
        lists = {
            one: self._chapter.parameters.get(many, known[many].default)
            for one, many in _AXES.items()
            if one in known and many in known
        }
        axes = {
            name: list(values)
            for name, values in lists.items()
            if values and isinstance(values, list | tuple)
        }
        if "method" in axes and not axes.keys() & {
            "step",
            "batch_size",
        }:  # there is room for it across the top
            axes["method"] = axes.pop("method")
        return axes

    def _warn(self, message: str) -> None:
        print(f"mlelab: {self._chapter.name}: {message}", file=sys.stderr)

    def fill_in(self, batch: Batch) -> None:
        """Turn the executed chapter's `grid` output into the table of these points."""
        if not self.points:
            return
        outcomes = [outcome_of(point, batch) for point in self.points]
        if errors := [outcome["error"] for outcome in outcomes if "error" in outcome]:
            self._warn(f"{len(errors)} of its {len(outcomes)} grid points failed. The first was {errors[0]}")
        labels = {name.replace("_", " "): list(map(_label, values)) for name, values in self._axes.items()}
        down = list(labels).index("start") + 1 if "start" in labels else 0
        table = heat_map(labels, down, self.points, batch)
        for output in outputs_of(batch.executed[self._chapter.name], "grid"):
            content = output["data"][MIME] | table | {"kind": "table"}
            content["caption"] += f" {table['legend']}"
            output["data"] = {MIME: content, "text/markdown": self._as_markdown(content)}

    def _as_markdown(self, table: dict[str, Any]) -> str:
        """The form that Jupyter shows. Its links start from the executed notebook's own folder."""
        lines = [map(plain, table["header"]), [":--"] * len(table["header"])]
        for row, links in zip(table["rows"], table["links"]):
            lines.append(
                f"[{plain(text)}]({link.removeprefix('notebooks/')})" if link else plain(text)
                for text, link in list(zip(row, links))
            )
        number = f"{self._chapter.name.partition('_')[0].lstrip('0')}.{table['number']}"
        caption = f'<span id="{table["id"]}"></span>**Table {number}**. {table["caption"]}'
        return "\n".join([caption, "", *(f"| {' | '.join(line)} |" for line in lines)])
