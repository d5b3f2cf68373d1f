"""Run notebooks side by side, and show how far they have got."""

import sys
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from time import monotonic
from typing import Any

from .kernel import CellError, Execution
from .settings import Job

_REPORT_EVERY = 10


def say(line: str) -> None:
    print(line, flush=True)


def run_all(
    jobs: Sequence[Job],
    workers: int,
    timeout: int,
    finished: Callable[[Job, dict[str, Any] | CellError], None],
) -> None:
    """Pass each outcome to `finished`. If that raises, or the user interrupts, every kernel is killed."""
    began = last_word = monotonic()
    with ThreadPoolExecutor(workers) as pool:
        pending = {}
        try:
            for job in jobs:
                execution = Execution(job, timeout)
                pending[pool.submit(execution.run)] = execution
            while pending:
                for future in wait(pending, timeout=1, return_when=FIRST_COMPLETED).done:
                    job, error = pending.pop(future).job, future.exception()
                    finished(job, error if isinstance(error, CellError) else future.result())
                    last_word = monotonic()
                    say(
                        f"[{len(jobs) - len(pending)}/{len(jobs)}] {job.name} "
                        f"{'failed' if error else 'done'} at {last_word - began:.0f} s"
                    )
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
