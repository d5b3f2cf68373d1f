"""`mlelab report`: run the chapters and grid points that changed, and render them."""

import gc
import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from mlelab.tools.commands.preflight import check_data
from mlelab.tools.common.imports import load_nbformat
from mlelab.tools.common.locations import overlooked_notebooks
from mlelab.tools.project.catalogue import Notebook, source_of
from mlelab.tools.project.files import files_under
from mlelab.tools.project.settings import Job, jobs_for, overruled_defaults
from mlelab.tools.running.batch import Batch
from mlelab.tools.running.caching.cache import digest
from mlelab.tools.running.caching.inputs import Snapshot
from mlelab.tools.running.grid import Grid
from mlelab.tools.running.output import Output
from mlelab.tools.running.runner import say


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
    """Write a report of some notebooks to the folder `out`.

    `overrides` are parameter values. `check` looks at each chapter's data before any
    kernel starts. The rest are the command's flags.
    """
    chapters = jobs_for(notebooks, overrides)
    notes = [overruled_defaults(notebook, overrides) for notebook in notebooks]
    for note in filter(None, [overlooked_notebooks(), *notes]):
        say(note)
    chapter_grids = [Grid(chapter) for chapter in chapters] if grids else []
    points: list[Job] = []
    for grid in chapter_grids:
        points += grid.points
    jobs = chapters + points  # the short runs go last, and keep every core busy
    names = [chapter.name for chapter in chapters]
    pages = ["index.html", "report.pdf"] if pdf else ["index.html"]

    output = Output(out)
    batch = Batch(jobs, output.cache, force, names)
    if not batch.stale and output.is_current(_state(batch, chapters, pages)):
        say(f"Nothing has changed: {out / 'index.html'} is up to date.")
        return
    for chapter in chapters:
        check(chapter)

    with output:
        output.require_free([*pages, "ledger.json", *(job.file for job in jobs)])
        batch = Batch(jobs, output.cache, force, names)  # another build may have run
        say(_plan(batch, chapters, points))
        batch.run(workers, timeout, meanwhile=_prepare_to_render)
        for name in filter(batch.errors.get, names):
            whole = "the page for your data is whole, but the lesson stops"
            print(f"mlelab: {whole} at {batch.errors[name]}", file=sys.stderr)
        for grid in chapter_grids:
            grid.fill_in(batch)

        say("Rendering the HTML and the PDF." if pdf else "Rendering the HTML.")
        state = _state(batch, chapters, pages)
        executed = [(chapter, batch.executed[chapter.name]) for chapter in chapters]
        output.publish(state, _render(executed, pdf) | batch.files(points))
        output.cache.trim(jobs)
    say(f"Wrote {' and '.join(str(out / name) for name in pages)}")


def _prepare_to_render() -> None:
    """Do the part of the rendering that needs no notebook."""
    import_module("mlelab.tools.report.render")
    from mlelab.tools.report.formats import maths_font

    maths_font()


def _render(executed: list[tuple[Job, dict[str, Any]]], pdf: bool) -> dict[str, bytes]:
    """The renderer is slow to import, and a build with nothing to do never needs it."""
    load_nbformat()
    from mlelab.tools.report.render import render

    gc.freeze()  # or the collector would search the notebooks again and again
    return render(executed, pdf)


def _plan(batch: Batch, chapters: list[Job], points: list[Job]) -> str:
    """The line that says how much there is to run."""
    stale_chapters = sum(job.only_tag is None for job in batch.stale)
    stale_points = len(batch.stale) - stale_chapters
    line = f"Running {stale_chapters} of {len(chapters)} chapters"
    if points:
        line += f" and {stale_points} of {len(points)} grid points"
    return f"{line}; {len(batch.executed)} unchanged."


def _state(batch: Batch, chapters: list[Job], pages: list[str]) -> str:
    """A digest of all that the report is made from, with any pictures in its prose."""
    notebook = chapters[0].notebook
    now = Snapshot(notebook.project)
    beside = files_under(notebook.path.parent)
    pictures = now.of(path for path in beside if path.suffix != ".ipynb")
    for chapter in chapters:
        for cell in chapter.cells.values():
            if cell["cell_type"] == "markdown":
                pictures |= now.of_paths_in(source_of(cell))
    return digest(batch.state(), pictures, pages)
