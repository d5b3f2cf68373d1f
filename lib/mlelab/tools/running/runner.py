"""Run side by side the notebooks that the cache lacks, and show how far they have got."""

import sys
from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import closing
from pathlib import Path
from time import monotonic
from typing import Any

from mlelab.tools.common.errors import CellError, UserError
from mlelab.tools.common.outputs import MIME
from mlelab.tools.project.settings import Job
from mlelab.tools.running.cache import Cache
from mlelab.tools.running.nursery import Nursery

_REPORT_EVERY = 10


def say(line: str) -> None:
    print(line, flush=True)


def _has_answered(notebook: dict[str, Any]) -> bool:
    """Whether a chapter got to the end of the analyst's page."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            if output.get("data", {}).get(MIME, {}).get("kind") == "answer-end":
                return True
    return False


class Batch:
    def __init__(self, jobs: Sequence[Job], cache: Cache, force: bool) -> None:
        self._cache = cache
        cached = {job.name: cache.get(job) for job in jobs}
        self.executed = {name: notebook for name, notebook in cached.items() if notebook and not force}
        self.stale = [job for job in jobs if job.name not in self.executed]
        self.errors: dict[str, str] = {}

    def files(self, jobs: Iterable[Job]) -> dict[str, bytes]:
        from mlelab.tools.report.render import notebook_bytes

        return {job.file: notebook_bytes(self.executed[job.name]) for job in jobs}

    def run(self, workers: int, timeout: int, chapters: Collection[str] = ()) -> None:
        """Run the stale jobs in order. If one of `chapters` fails, or the user interrupts, all are killed."""
        if not self.stale:
            return
        # Beside chapters, points are too many and too quick to name.
        named = [job.name for job in self.stale if job.name in chapters or not chapters]
        began = last_word = monotonic()
        with closing(Nursery(self.stale)) as nursery, ThreadPoolExecutor(workers) as pool:
            from mlelab.tools.running.kernel import (
                Execution,  # slow, and by now the kernels' parent is importing too
            )

            pending, count = {}, 0
            try:
                for job in self.stale:
                    execution = Execution(job, timeout, nursery)
                    pending[pool.submit(execution.run)] = execution
                while pending:
                    for future in wait(pending, timeout=1, return_when=FIRST_COMPLETED).done:
                        execution = pending.pop(future)
                        job, error = execution.job, future.exception()
                        if isinstance(error, CellError):
                            self._failed(job, error, fatal=job.name in chapters)
                        else:
                            self.executed[job.name] = future.result()
                            self._cache.put(job, future.result(), **execution.files)
                        if job.name in named:
                            last_word, count = monotonic(), count + 1
                            ending = f"{'stopped' if error else 'done'} at {last_word - began:.0f} s"
                            say(f"[{count}/{len(named)}] {job.name} {ending}")
                    if monotonic() - last_word > _REPORT_EVERY:
                        last_word = monotonic()
                        for future, execution in pending.items():
                            if future.running():
                                say(f"      {execution.job.name} is at {execution.place}")
            except KeyboardInterrupt:
                for future, execution in pending.items():
                    if future.running():
                        print(f"mlelab: interrupted {execution.job.name}, {execution.place}", file=sys.stderr)
                raise
            finally:
                pool.shutdown(wait=False, cancel_futures=True)
                for execution in pending.values():
                    execution.cancel()

    def _failed(self, job: Job, error: CellError, fatal: bool) -> None:
        if fatal and job.own_data and _has_answered(error.notebook):
            error.notebook["metadata"]["mlelab"] = {"stopped": error.reason}
            self.executed[job.name] = error.notebook
            print(f"mlelab: the page for your data is whole, but the lesson stops at {error}", file=sys.stderr)
            return
        if fatal:
            raise UserError(str(error))
        data: Any = job.parameters.get("data")
        self.executed[job.name] = error.notebook
        self.errors[job.name] = (
            str(error).replace(data, Path(data).name) if isinstance(data, str) else str(error)
        )
