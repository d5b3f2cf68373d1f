"""`mlelab sweep`: run one notebook at each point of a grid, and summarise the runs."""

import itertools
import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from mlelab.foundations.limits import MAX_SWEEP_POINTS
from mlelab.tools.commands.preflight import check_data
from mlelab.tools.common.errors import UserError
from mlelab.tools.common.escaping import to_csv
from mlelab.tools.data.examples import DATA_PARAMETERS
from mlelab.tools.project.catalogue import find
from mlelab.tools.project.declared import declared, unknown
from mlelab.tools.project.settings import Job, job_for, locate_data, read_mapping
from mlelab.tools.report.heat_map import heat_map, outcome_of
from mlelab.tools.running.cache import state_of
from mlelab.tools.running.output import Output
from mlelab.tools.running.runner import Batch

_KEYS = ["notebook", "grid", "set"]


def _read(path: Path, project: Path) -> tuple[dict[str, list[Any]], list[Job]]:
    spec = read_mapping(path)
    for key in spec:
        if key not in _KEYS:
            raise unknown(key, _KEYS, path.name)
    grid, fixed = spec.get("grid"), spec.get("set") or {}
    if "notebook" not in spec or not grid or not isinstance(grid, dict) or not isinstance(fixed, dict):
        raise UserError(
            f"{path.name} needs `notebook: NAME` and, under `grid:`, a list of values for each parameter"
        )
    notebook, *others = find(project, [str(spec["notebook"])])
    if others:
        raise UserError(f"{path.name}: notebook must name one chapter")
    known = list(declared(notebook))
    for name in [*grid, *fixed]:
        if name not in known:
            raise unknown(name, known, path.name)
    for name, values in grid.items():
        if not isinstance(values, list) or not values:
            raise UserError(f"{path.name}: the grid for {name} is empty or is not a list")
    if (size := math.prod(map(len, grid.values()))) > MAX_SWEEP_POINTS:
        raise UserError(f"{path.name}: the grid has {size:,} points; the limit is {MAX_SWEEP_POINTS:,}")
    # A parameter that the main run never reads can only be meant for the rest of the chapter.
    reads = notebook.names_read("point") | set(DATA_PARAMETERS if notebook.code("point") else ())
    tag = "point" if reads >= set(grid) else None
    jobs = []
    for number, values in enumerate(itertools.product(*grid.values()), 1):
        job = job_for(notebook, locate_data(fixed | dict(zip(grid, values)), path.parent, project))
        jobs.append(replace(job, name=f"run-{number:0{len(str(size))}}", only_tag=tag))
    return grid, jobs


def _label(name: str, value: Any) -> str:
    return Path(value).name if name == "data" and isinstance(value, str) else str(value)


def _summary(title: str, grid: dict[str, list[Any]], jobs: list[Job], batch: Batch) -> dict[str, bytes]:
    from mlelab.tools.report.templating import fill

    labels = {name: [_label(name, value) for value in values] for name, values in grid.items()}
    outcomes = [outcome_of(job, batch) for job in jobs]
    columns = list(dict.fromkeys(["status", "iterations", *(key for outcome in outcomes for key in outcome)]))
    runs: list[dict[str, Any]] = [
        {"name": job.name, "point": point, **outcome}
        for job, point, outcome in zip(jobs, itertools.product(*labels.values()), outcomes)
    ]
    page = fill(
        "sweep.html",
        title=title,
        notebook=jobs[0].notebook.name,
        names=list(grid),
        columns=columns,
        runs=runs,
        **heat_map(labels, len(labels) - 1, jobs, batch),
    )
    table: list[list[object]] = [
        ["run", *grid, *columns],
        *([run["name"], *run["point"], *map(run.get, columns)] for run in runs),
    ]
    return {"index.html": page.encode(), "sweep.csv": to_csv(table).encode()}


def sweep(path: Path, project: Path, out: Path, *, workers: int, timeout: int, force: bool) -> None:
    grid, jobs = _read(path, project)
    if not set(grid) & set(DATA_PARAMETERS):  # where the data vary, a bad file is one failed row
        check_data(replace(jobs[0], name=path.name))
    with Output(out) as output:
        output.require_free(["index.html", "sweep.csv", *(job.file for job in jobs)])
        batch = Batch(jobs, output.cache, force)
        print(
            f"Running {len(batch.stale)} of {len(jobs)} points; {len(batch.executed)} already done.",
            flush=True,
        )
        batch.run(workers, timeout)
        output.publish(
            state_of(jobs, output.cache), _summary(path.stem, grid, jobs, batch) | batch.files(jobs)
        )
        output.cache.trim(map(output.cache.key, jobs))
    print(f"Wrote {out / 'index.html'}: {len(jobs)} points, {len(batch.errors)} failed.")
