"""`mlelab report`: check the parameters, run the chapters and grid points that changed, and render them."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from mlelab.tools.commands.preflight import check_data
from mlelab.tools.project.catalogue import Notebook
from mlelab.tools.project.settings import Job, jobs_for
from mlelab.tools.running.cache import state_of
from mlelab.tools.running.grid import Grid
from mlelab.tools.running.output import Output
from mlelab.tools.running.runner import Batch, say


def build(
    notebooks: list[Notebook],
    overrides: Mapping[str, Any],
    out: Path,
    *,
    workers: int,
    timeout: int,
    force: bool,
    pdf: bool,
    grids: bool = True,
    check: Callable[[Job], None] = check_data,
) -> None:
    chapters, output = jobs_for(notebooks, overrides), Output(out)
    maps = [Grid(job) for job in chapters if grids]
    points = [point for grid in maps for point in grid.points]
    jobs = chapters + points  # the long runs go first, and the short ones keep every core busy to the end
    pages = ["index.html", *["report.pdf"] * pdf]
    if (
        not force
        and output.is_current(state_of(jobs, output.cache, pdf))
        and not Batch(jobs, output.cache, force).stale
    ):
        say(f"Nothing has changed: {out / 'index.html'} is up to date.")
        return
    for job in chapters:
        check(job)
    with output:
        output.require_free([*pages, "ledger.json", *(job.file for job in jobs)])
        batch = Batch(jobs, output.cache, force)
        stale = sum(job.only_tag is None for job in batch.stale)
        and_points = f" and {len(batch.stale) - stale} of {len(points)} grid points" * bool(points)
        say(f"Running {stale} of {len(chapters)} chapters{and_points}; {len(batch.executed)} unchanged.")
        batch.run(workers, timeout, chapters=[job.name for job in chapters])
        for grid in maps:
            grid.fill_in(batch)
        from mlelab.tools.report.render import (
            render,  # slow to import, and a build with nothing to do never gets here
        )

        say(f"Rendering the HTML{' and the PDF' * pdf}.")
        state = state_of(jobs, output.cache, pdf)
        output.publish(
            state, render([(job, batch.executed[job.name]) for job in chapters], pdf) | batch.files(points)
        )
        output.cache.trim(map(output.cache.key, jobs))
    say(f"Wrote {' and '.join(str(out / name) for name in pages)}")
