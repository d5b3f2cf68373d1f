"""The runs at the points of a grid, as a table coloured by how they ended."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any
from urllib.parse import quote

from mlelab.tools.common.endings import NEAR, arrived, in_brief
from mlelab.tools.common.outputs import MIME
from mlelab.tools.project.settings import Job
from mlelab.tools.running.batch import Batch

_BLUE = (86, 180, 233)
_ORANGE = (230, 159, 0)
_GREY = "#d9d9d9"


def outputs_of(notebook: Mapping[str, Any], kind: str) -> Iterator[dict[str, Any]]:
    """An executed notebook's outputs of one kind."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            if output.get("data", {}).get(MIME, {}).get("kind") == kind:
                yield output


def outcome_of(job: Job, batch: Batch) -> dict[str, Any]:
    """The status, iterations and estimates of the run that the notebook recorded."""
    if job.name in batch.errors:
        return {"status": "failed", "error": batch.errors[job.name]}
    return dict(_recorded(job, batch).get("outcome", {"status": "finished"}))


def _recorded(job: Job, batch: Batch) -> dict[str, Any]:
    for output in outputs_of(batch.executed[job.name], "run"):
        return dict(output["data"][MIME])
    return {}


def heat_map(
    axes: Mapping[str, list[str]], down: int, jobs: Sequence[Job], batch: Batch
) -> dict[str, Any]:
    """A table, and its `legend`. The first `down` axes name the rows.

    The other axes name the columns, and `jobs` are in reading order.
    """
    names = list(axes)
    stubs = [list(stub) for stub in product(*(axes[name] for name in names[:down]))]
    heads = _column_heads({name: axes[name] for name in names[down:]})
    runs = []
    for job in jobs:
        distance = _recorded(job, batch).get("distance")
        runs.append(outcome_of(job, batch) | {"distance": distance})
    counts: list[Any] = [run["iterations"] for run in runs if "iterations" in run]
    no_stubs = [[None] * down] * len(stubs)

    def in_rows(cells: list[str], beginnings: Sequence[Any]) -> list[list[Any]]:
        width = len(heads)
        rows = []
        for row, beginning in enumerate(beginnings):
            rows.append([*beginning, *cells[row * width : (row + 1) * width]])
        return rows

    return {
        "header": names[:down] + heads,
        "rows": in_rows([_for_readers(run) for run in runs], stubs),
        "values": in_rows([_for_programs(run) for run in runs], stubs),
        "numeric": [False] * (down + len(heads)),
        "fills": in_rows([_colour(run, counts) for run in runs], no_stubs),
        "links": in_rows([quote(job.file) for job in jobs], no_stubs),
        "legend": _legend(runs),
    }


def _column_heads(axes: Mapping[str, list[str]]) -> list[str]:
    heads = []
    for values in product(*axes.values()):
        labels = [f"{name} {value}" for name, value in zip(axes, values)]
        heads.append(", ".join(labels) or "iterations")
    return heads


def _for_readers(run: Mapping[str, Any]) -> str:
    if "iterations" not in run:
        return str(run["status"])
    return in_brief(run["status"], run["iterations"], run["distance"])


def _for_programs(run: Mapping[str, Any]) -> str:
    if "iterations" not in run:
        return str(run["status"])
    return f"{run['iterations']:,} ({run['status']})"


def _colour(run: Mapping[str, Any], counts: Sequence[int]) -> str:
    if "iterations" not in run:
        return _GREY
    least = math.log1p(min(counts))
    spread = max(math.log1p(max(counts)) - least, 1)  # so that like counts look alike
    depth = 0.2 + 0.7 * (math.log1p(run["iterations"]) - least) / spread
    colour = _BLUE if arrived(run["status"], run["distance"]) else _ORANGE
    return "#" + "".join(f"{round(255 + depth * (part - 255)):02x}" for part in colour)


def _legend(runs: Sequence[Mapping[str, Any]]) -> str:
    """A key to the marks that this table has, and to no others."""
    ended = [run for run in runs if "iterations" in run]
    key = []
    counts = [run["iterations"] for run in ended]
    if counts and max(counts) > 1.5 * min(counts):  # or the shades look alike
        key.append("Darker cells took more iterations.")
    if any(run["status"] == "stopped early" for run in ended):
        key.append("“Away” is the distance left to the maximum, in standard errors.")
    missed = [run for run in ended if not arrived(run["status"], run["distance"])]
    if any(run["status"] == "stopped early" for run in missed):
        key.append(f"Orange runs did not end within {NEAR} standard errors of it.")
    elif missed:
        key.append("Orange runs did not converge.")
    return " ".join(key)
