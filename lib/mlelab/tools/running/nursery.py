"""Start each kernel as a process of its own: where it is safe, a fork of one that has done the imports."""

import ast
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

from mlelab.tools.project.catalogue import source_of
from mlelab.tools.project.settings import Job

_LAUNCHER = [sys.executable, str(Path(__file__).with_name("launcher.py"))]
_PRELOADED = {"mlelab", "numpy", "scipy", "pandas", "matplotlib"}  # never a user's own modules
_VARIABLES = {
    # Notebooks run side by side, so each gets one thread.
    **dict.fromkeys(
        ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
    ),
    "MLELAB_BUILD": "1",
    "PYTHONHASHSEED": "0",
    # Without these, glibc returns each large temporary array to the system and faults it in again.
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
}


@dataclass(frozen=True)
class Process:
    pid: int
    running: Callable[[], bool]
    reap: Callable[[], object]


def _environment() -> dict[str, str]:
    # The kernel sets this backend itself, but Matplotlib may have been imported by then.
    return {"MPLBACKEND": "module://matplotlib_inline.backend_inline"} | dict(os.environ) | _VARIABLES


def _end(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError):
        process.kill()
    process.wait()


@cache
def _imports_in(code: str) -> list[str]:
    try:
        statements = ast.parse(code).body
    except (SyntaxError, ValueError):
        return []
    return [
        ast.unparse(node)
        for node in statements
        if isinstance(node, ast.Import | ast.ImportFrom)
        and _PRELOADED.issuperset(
            name.partition(".")[0]
            for name in (
                [node.module or ""] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names]
            )
        )
    ]


def _imports(job: Job) -> list[str]:
    cells = [cell for cell in job.cells.values() if cell["cell_type"] == "code"]
    return [statement for cell in cells for statement in _imports_in(source_of(cell))]


def _styled(job: Job) -> bool:
    """Importing `mlelab.present` restyles Matplotlib, so notebooks without it need another parent."""
    return any("present" in statement for statement in _imports(job))


class _Parent:
    def __init__(self, imports: Iterable[str]) -> None:
        self._lock, self._unread = Lock(), 0
        self._process = subprocess.Popen(
            _LAUNCHER,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=_environment(),
            text=True,
            start_new_session=True,
        )
        self._send("import", list(dict.fromkeys(imports)))

    def _send(self, *request: object) -> None:
        print(json.dumps(request), file=self._process.stdin, flush=True)
        self._unread += 1

    def ask(self, *request: object) -> Any:
        """The answer, or None if the parent has died."""
        assert self._process.stdout
        with self._lock, suppress(OSError, ValueError):
            self._send(*request)
            replies, self._unread = [self._process.stdout.readline() for _ in range(self._unread)], 0
            return json.loads(replies[-1])
        return None

    def close(self) -> None:
        with suppress(OSError):
            self._process.communicate()


class Nursery:
    """Windows cannot fork, and on macOS the system's libraries do not survive it."""

    def __init__(self, jobs: Iterable[Job] = ()) -> None:
        imports: dict[bool, list[str]] = {}
        if sys.platform == "linux" and not os.environ.get("MLELAB_NO_FORK"):
            for job in jobs:
                imports.setdefault(_styled(job), []).extend(_imports(job))
        self._parents = {styled: _Parent(statements) for styled, statements in imports.items()}

    def start(self, job: Job, order: dict[str, Any]) -> Process:
        parent = self._parents.get(_styled(job))
        if parent and (pid := parent.ask("fork", order)):
            return Process(pid, lambda: bool(parent.ask("running", pid)), lambda: parent.ask("reap", pid))
        from jupyter_client.launcher import launch_kernel

        silent = subprocess.DEVNULL
        fresh = launch_kernel(
            [*_LAUNCHER, json.dumps(order)], stdout=silent, stderr=silent, env=_environment()
        )
        return Process(fresh.pid, lambda: fresh.poll() is None, lambda: _end(fresh))

    def close(self) -> None:
        for parent in self._parents.values():
            parent.close()
