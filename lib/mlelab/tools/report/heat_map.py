"""The runs at the points of a grid, as a table that is coloured by their iterations and status."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any
from urllib.parse import quote

from mlelab.tools.common.outputs import MIME
from mlelab.tools.project.settings import Job
from mlelab.tools.running.runner import Batch

LEGEND = "Blue runs converged and orange ones did not; a darker cell took more iterations."
_BLUE, _ORANGE, _FAILED = (86, 180, 233), (230, 159, 0), "#d9d9d9"


def outputs_of(notebook: Mapping[str, Any], kind: str) -> Iterator[dict[str, Any]]:
    outputs = (output for cell in notebook["cells"] for output in cell.get("outputs", []))
    return (output for output in outputs if output.get("data", {}).get(MIME, {}).get("kind") == kind)


def outcome_of(job: Job, batch: Batch) -> dict[str, Any]:
    """The status, iterations and estimates of the run that the notebook recorded."""
    if job.name in batch.errors:
        return {"status": "failed", "error": batch.errors[job.name]}
    recorded = (dict(run["data"][MIME]["outcome"]) for run in outputs_of(batch.executed[job.name], "run"))
    return next(recorded, {"status": "finished"})


def _fill(outcome: Mapping[str, Any], counts: Sequence[int]) -> str:
    if "iterations" not in outcome:
        return _FAILED
    least, own, most = map(math.log1p, (counts[0], outcome["iterations"], counts[-1]))
    depth = 0.2 + 0.7 * (own - least) / max(most - least, 1)  # so that counts that are alike look alike
    colour = _BLUE if outcome["status"] == "converged" else _ORANGE
    return "#" + "".join(f"{round(255 + depth * (part - 255)):02x}" for part in colour)


def heat_map(
    axes: Mapping[str, list[str]], down: int, jobs: Sequence[Job], outcomes: Sequence[Mapping[str, Any]]
) -> dict[str, Any]:
    """The first `down` axes name the rows, and the rest the columns. Jobs are in reading order."""
    names = list(axes)
    stubs = list(product(*(axes[name] for name in names[:down])))
    heads = [
        ", ".join(heading) or "iterations (status)"
        for heading in product(*([f"{name} {value}" for value in axes[name]] for name in names[down:]))
    ]
    counts = sorted({outcome["iterations"] for outcome in outcomes if "iterations" in outcome})

    def lines(cells: list[str], labelled: bool = False) -> list[list[str | None]]:
        return [
            [*(stub if labelled else [None] * down), *cells[row * len(heads) : (row + 1) * len(heads)]]
            for row, stub in enumerate(stubs)
        ]

    texts = [
        f"{run['iterations']:,} ({run['status']})" if "iterations" in run else run["status"]
        for run in outcomes
    ]
    return {
        "header": names[:down] + heads,
        "rows": lines(texts, labelled=True),
        "values": lines(texts, labelled=True),
        "numeric": [False] * (down + len(heads)),
        "fills": lines([_fill(outcome, counts) for outcome in outcomes]),
        "links": lines([quote(job.file) for job in jobs]),
    }
