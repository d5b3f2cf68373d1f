"""Run jobs side by side, and show how far they have got."""

import sys
from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from time import monotonic
from typing import TYPE_CHECKING, Self

from mlelab.tools.project.settings import Job
from mlelab.tools.running.kernels.processes import KernelStarter

if TYPE_CHECKING:
    from mlelab.tools.running.execution import Execution, Run

_SECONDS_OF_SILENCE = 10


def say(line: str) -> None:
    """Print a line at once, even into a pipe."""
    print(line, flush=True)


@contextmanager
def _hidden(module: str) -> Iterator[None]:
    """Make a module look uninstalled for a while, unless it is in use already."""
    if module in sys.modules:
        yield
        return
    sys.modules[module] = None  # type: ignore[assignment]
    try:
        yield
    finally:
        del sys.modules[module]


class Runner:
    """A number of workers, each of which takes one notebook at a time to a kernel.

    `jobs` are those that it is likely to be given. The end of each in `announced` gets
    a line on the console. Leaving `with` ends every kernel.
    """

    def __init__(
        self,
        jobs: Sequence[Job],
        announced: Collection[str],
        workers: int,
        timeout: int,
    ) -> None:
        self.workers = workers
        self._timeout = timeout
        self._expected = {job.name for job in jobs if job.name in announced}
        self._announced = announced
        self._ended: set[str] = set()
        self._running: dict[Future[Run], Execution] = {}
        self._began = monotonic()
        self._last_word = self._began
        self._pool = ThreadPoolExecutor(workers)
        # The template does its imports while this process imports papermill.
        self._starter = KernelStarter(jobs[0].notebook.path.parent)
        self._pool.submit(self._starter.prepare, jobs[0])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        for execution in self._running.values():
            if kind is KeyboardInterrupt:
                where = f"{execution.job.name}, {execution.place}"
                print(f"mlelab: interrupted {where}", file=sys.stderr)
            execution.cancel()
        self._pool.shutdown()
        self._starter.close()

    @property
    def running(self) -> list[Job]:
        return [execution.job for execution in self._running.values()]

    def start(self, job: Job) -> None:
        """Give a job to a worker that is free."""
        # If JupyterLab has brought this package, nbformat's validator would spend over
        # a second on its grammar of web addresses, which no notebook needs.
        with _hidden("rfc3987_syntax"):
            from mlelab.tools.running.execution import Execution

        execution = Execution(job, self._timeout, self._starter)
        self._running[self._pool.submit(execution.run)] = execution

    def next_to_end(self) -> tuple[Job, "Run"]:
        """Wait for a job. After a long silence, say where each one is."""
        while True:
            for future in wait(self._running, 1, FIRST_COMPLETED).done:
                return self._running.pop(future).job, future.result()
            if monotonic() - self._last_word > _SECONDS_OF_SILENCE:
                self._last_word = monotonic()
                for execution in self._running.values():
                    say(f"      {execution.job.name} has reached {execution.place}")

    def announce(self, job: Job, ending: str) -> None:
        """Say that a job has ended, and how many have."""
        if job.name in self._announced:
            self._ended.add(job.name)
            self._expected.add(job.name)
            self._last_word = monotonic()
            count = f"[{len(self._ended)}/{len(self._expected)}]"
            say(f"{count} {job.name} {ending} at {self._last_word - self._began:.0f} s")
