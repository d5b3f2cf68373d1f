"""`mlelab sweep`: run one notebook at each point of a grid, and summarise the runs."""

import math
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from mlelab.foundations.limits import MAX_SWEEP_POINTS
from mlelab.tools.commands.preflight import check_data
from mlelab.tools.common.errors import UserError
from mlelab.tools.common.escaping import to_csv
from mlelab.tools.data.examples import DATA_PARAMETERS
from mlelab.tools.project.catalogue import Notebook, find
from mlelab.tools.project.declared import declared, unknown
from mlelab.tools.project.settings import Job, job_for, locate_data, read_mapping
from mlelab.tools.report.heat_map import heat_map, outcome_of
from mlelab.tools.running.batch import Batch
from mlelab.tools.running.grid import run_name
from mlelab.tools.running.output import Output
from mlelab.tools.running.runner import say

_KEYS = ["notebook", "grid", "set"]

Axes = dict[str, list[Any]]
"""The values that each varying parameter takes."""


def sweep(
    path: Path, project: Path, out: Path, *, workers: int, timeout: int, force: bool
) -> None:
    """Run the grid that the file at `path` describes, and write its page to `out`."""
    axes, jobs = read_sweep(path, project)
    # Where the data vary, a bad file is only one failed row.
    if set(axes).isdisjoint(DATA_PARAMETERS):
        check_data(replace(jobs[0], name=path.name))
    with Output(out) as output:
        output.require_free(["index.html", "sweep.csv", *(job.file for job in jobs)])
        batch = Batch(jobs, output.cache, force)
        done = f"{len(batch.executed)} already done"
        say(f"Running {len(batch.stale)} of {len(jobs)} points; {done}.")
        batch.run(workers, timeout)
        summary = _summary(path.stem, axes, jobs, batch)
        output.publish(batch.state(), summary | batch.files(jobs))
        output.cache.trim(jobs)
    say(f"Wrote {out / 'index.html'}: {len(jobs)} points, {len(batch.errors)} failed.")


def read_sweep(path: Path, project: Path) -> tuple[Axes, list[Job]]:
    """The axes in a sweep's file, and a job for each combination of their values."""
    content = read_mapping(path)
    _require_form(content, path.name)
    axes = content["grid"]
    fixed = content.get("set") or {}
    notebook, *others = find(project, [str(content["notebook"])])
    if others:
        raise UserError(f"{path.name}: notebook must name one chapter")
    known = list(declared(notebook))
    for name in [*axes, *fixed]:
        if name not in known:
            raise unknown(name, known, path.name)
    size = _size(axes, path.name)

    tag = "point" if _point_cells_suffice(notebook, axes) else None
    jobs = []
    for number, values in enumerate(product(*axes.values()), 1):
        overrides = locate_data(fixed | dict(zip(axes, values)), path.parent, project)
        job = job_for(notebook, overrides)
        jobs.append(replace(job, name=run_name(number, size), only_tag=tag))
    return axes, jobs


def _require_form(content: dict[str, Any], file: str) -> None:
    for key in content:
        if key not in _KEYS:
            raise unknown(key, _KEYS, file)
    axes = content.get("grid")
    fixed = content.get("set") or {}
    are_mappings = isinstance(axes, dict) and isinstance(fixed, dict)
    if not ("notebook" in content and axes and are_mappings):
        raise UserError(
            f"{file} needs `notebook: NAME` and, under `grid:`, a list of values for "
            "each parameter"
        )


def _size(axes: Axes, file: str) -> int:
    """The number of points, which must be neither none nor too many."""
    for name, values in axes.items():
        if not isinstance(values, list) or not values:
            raise UserError(f"{file}: the grid for {name} is empty or is not a list")
    size = math.prod(map(len, axes.values()))
    if size > MAX_SWEEP_POINTS:
        limit = f"the limit is {MAX_SWEEP_POINTS:,}"
        raise UserError(f"{file}: the grid has {size:,} points; {limit}")
    return size


def _point_cells_suffice(notebook: Notebook, axes: Axes) -> bool:
    """A parameter that those cells never read must be meant for the whole chapter."""
    if not notebook.code("point"):
        return False
    return notebook.names_read("point").union(DATA_PARAMETERS).issuperset(axes)


def _label(name: str, value: Any) -> str:
    if name == "data" and isinstance(value, str):
        return Path(value).name
    return str(value)


def _summary(title: str, axes: Axes, jobs: list[Job], batch: Batch) -> dict[str, bytes]:
    """The sweep's page, and the same table as CSV."""
    from mlelab.tools.report.templating import fill  # slow to import

    labels = {}
    for name, values in axes.items():
        labels[name] = [_label(name, value) for value in values]
    columns = ["status", "iterations"]
    runs: list[dict[str, Any]] = []
    for job, point in zip(jobs, product(*labels.values())):
        outcome = outcome_of(job, batch)
        columns += [key for key in outcome if key not in columns]
        runs.append({"name": job.name, "point": point, **outcome})

    page = fill(
        "sweep.html",
        title=title,
        notebook=jobs[0].notebook.name,
        names=list(axes),
        columns=columns,
        runs=runs,
        **heat_map(labels, len(labels) - 1, jobs, batch),
    )
    table: list[list[object]] = [["run", *axes, *columns]]
    for run in runs:
        table.append([run["name"], *run["point"], *map(run.get, columns)])
    return {"index.html": page.encode(), "sweep.csv": to_csv(table).encode()}
