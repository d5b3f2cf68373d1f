"""Run jobs side by side, and show how far they have got."""

import sys
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from time import monotonic
from typing import TYPE_CHECKING, Self

from mlelab.tools.common.imports import load_nbformat
from mlelab.tools.project.settings import Job
from mlelab.tools.running.kernels.processes import KernelStarter

if TYPE_CHECKING:
    from mlelab.tools.running.execution import Execution, Run

_SECONDS_OF_SILENCE = 10


def say(line: str) -> None:
    """Print a line at once, even into a pipe."""
    print(line, flush=True)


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
        self.meanwhile: Callable[[], None] | None = None
        """Work for a spare core, which begins once the first job has started."""
        self._timeout = timeout
        self._expected = {job.name for job in jobs if job.name in announced}
        self._announced = announced
        self._ended: set[str] = set()
        self._running: dict[Future[Run], Execution] = {}
        self._began = monotonic()
        self._last_word = self._began
        self._pool = ThreadPoolExecutor(workers + 1)  # one is for `meanwhile`
        # The template does its imports while this process imports papermill.
        self._folder = jobs[0].notebook.path.parent
        self._starter = KernelStarter(self._folder)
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
        load_nbformat()
        from mlelab.tools.running.execution import Execution  # slow to import

        execution = Execution(job, self._timeout, self._starter)
        self._running[self._pool.submit(execution.run)] = execution
        if self.meanwhile:
            self._pool.submit(self.meanwhile)
            self.meanwhile = None

    def renew(self) -> None:
        """Start again from new templates. No job may be running."""
        self._starter.close()
        self._starter = KernelStarter(self._folder)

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
