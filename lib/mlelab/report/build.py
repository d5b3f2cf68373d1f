"""`mlelab report`: check the parameters, run the chapters that changed, and render the report."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .cache import digest
from .catalogue import Notebook
from .errors import UserError
from .output import Output
from .preflight import check_data
from .settings import Job, jobs_for


def build(
    notebooks: list[Notebook],
    overrides: Mapping[str, Any],
    out: Path,
    *,
    workers: int,
    timeout: int,
    force: bool,
    pdf: bool,
) -> None:
    jobs, output = jobs_for(notebooks, overrides), Output(out)
    keys = {job.name: output.cache.key(job) for job in jobs}
    report_key = digest(keys, pdf)
    if not force and output.is_current(report_key):
        print(f"Nothing has changed: {out / 'index.html'} is up to date.")
        return
    output.require_free(
        ["index.html", "ledger.json", *["report.pdf"] * pdf, *(f"notebooks/{name}.ipynb" for name in keys)]
    )
    executed = {
        name: notebook for name, key in keys.items() if not force and (notebook := output.cache.get(key))
    }
    stale = [job for job in jobs if job.name not in executed]
    for job in stale:
        check_data(job)

    def finished(job: Job, outcome: dict[str, Any] | Exception) -> None:
        if isinstance(outcome, Exception):
            raise UserError(str(outcome))
        executed[job.name] = outcome
        output.cache.put(keys[job.name], outcome)

    print(f"Running {len(stale)} of {len(jobs)} chapters; {len(executed)} unchanged.", flush=True)
    # These are slow to import, and a build with nothing to do never gets here.
    if stale:
        from .runner import run_all

        run_all(stale, workers, timeout, finished)
    from .render import render

    print(f"Rendering the HTML{' and the PDF' * pdf}.", flush=True)
    output.publish(report_key, render([(job, executed[job.name]) for job in jobs], pdf))
    output.cache.trim(keys.values())
    print("Wrote", " and ".join(str(out / name) for name in ["index.html", *["report.pdf"] * pdf]))
