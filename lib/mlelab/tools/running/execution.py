"""Run one notebook through papermill, in a process that has run nothing else."""

import logging
import signal
import socket
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from papermill.execute import remove_error_markers

from mlelab.tools.project.catalogue import tags_of
from mlelab.tools.project.settings import Job
from mlelab.tools.running import cells
from mlelab.tools.running.caching.inputs import Activity
from mlelab.tools.running.kernels import bare_engine
from mlelab.tools.running.kernels.connection import Connection, kernel_arguments
from mlelab.tools.running.kernels.processes import KernelStarter, Process

# Their messages repeat, with tracebacks, what a failure here says in one line.
for _name in "papermill", "asyncio":
    logging.getLogger(_name).setLevel(logging.CRITICAL + 1)
warnings.filterwarnings("ignore", category=nbformat.warnings.MissingIDFieldWarning)

_BEFORE_ANY_CELL = "the start of its kernel"
_SIGKILL = 9


@dataclass
class Run:
    """What came of running a notebook."""

    notebook: dict[str, Any]
    """As far as it got."""
    activity: Activity
    error: str | None = None
    """If it failed, one line that names the notebook, the cell and the cause."""
    reason: str = ""
    """The cause alone."""


class Execution:
    """One run of one job. Another thread may read its `place`, or cancel it."""

    def __init__(self, job: Job, timeout: int, starter: KernelStarter) -> None:
        self.job = job
        self.place = _BEFORE_ANY_CELL
        self._timeout = timeout
        self._starter = starter
        self._places = cells.places(job)
        source = cells.to_run(job)
        self._notebook = nbformat.from_dict(source)  # type: ignore[no-untyped-call]
        self._process: Process | None = None
        self._is_cancelled = False

    def cancel(self) -> None:
        """End the kernel and whatever it started."""
        self._is_cancelled = True
        if self._process:
            self._process.end()

    def run(self) -> Run:
        """Run the cells, until one fails."""
        if bare_engine.may_try(self.job):
            with _scratch_folder() as scratch, suppress(bare_engine.KernelNeeded):
                self._run_in_bare_shell(scratch)
                return self._result(scratch, fault="")
        with _scratch_folder() as scratch:
            fault = self._run_in_kernel(scratch)
            return self._result(scratch, fault)

    def _result(self, scratch: Path, fault: str) -> Run:
        activity = Activity.read(scratch / "activity")
        notebook = dict(remove_error_markers(self._notebook))
        cells.tidy(notebook)
        reason = fault
        if raised := self._first_exception(notebook):
            fault = f"{raised['ename']}: {raised['evalue']}"
            reason = raised["evalue"] or raised["ename"]
        if not fault:
            return Run(notebook, activity)
        error = f"{self.job.name}, {self.place}: {fault}"
        return Run(notebook, activity, _one_line(error), _one_line(reason))

    def _take_charge_of(self, process: Process) -> None:
        self._process = process
        if self._is_cancelled:
            process.end()

    def _papermill(self, **options: Any) -> Any:
        return papermill.execute_notebook(
            self._notebook,
            None,
            self.job.parameters,
            kernel_name="python3",
            language="python",
            progress_bar=False,
            request_save_on_cell_execute=False,
            **options,
        )

    def _run_in_bare_shell(self, scratch: Path) -> None:
        """Raises `KernelNeeded` unless the result is just what a kernel would give."""
        channel, far_end = socket.socketpair()
        with channel:
            with far_end:
                settings = _settings(scratch)
                process = self._starter.start_bare_shell(self.job, settings, far_end)
            if process is None:
                raise bare_engine.KernelNeeded
            self._take_charge_of(process)
            self.place = "the cells tagged point"
            try:
                executed = self._papermill(
                    engine_name=bare_engine.NAME, channel=channel, timeout=self._timeout
                )
            finally:
                process.end()
        if (scratch / "console").stat().st_size:  # printed by compiled code
            raise bare_engine.KernelNeeded
        self._notebook = executed

    def _run_in_kernel(self, scratch: Path) -> str:
        """Say what stopped the cells, if no cell's output will."""
        self.place = _BEFORE_ANY_CELL
        process = self._starter.start(self.job, _settings(scratch))
        self._take_charge_of(process)
        connection = Connection(process, scratch)
        try:
            fault = self._run_cells(connection)
            connection.shut_down()
            return fault
        except CellTimeoutError:
            return f"timed out after {self._timeout} s; allow longer with --timeout"
        except DeadKernelError:
            return self._cause_of_death(process, scratch / "console")
        except Exception as error:
            return f"{type(error).__name__}: {error}"
        finally:
            process.end()
            connection.cleanup_resources()

    def _run_cells(self, connection: Connection) -> str:
        try:
            self._papermill(
                km=connection,
                execution_timeout=self._timeout,
                iopub_timeout=60,  # the default of 4 s is too short on a busy machine
                on_notebook_start=self._follow,
                on_cell_start=self._reach,
                record_timing=False,
            )
        except papermill.PapermillExecutionError:
            # It is raised also for a cell that was meant to raise, and did no harm.
            for cell in self._notebook.cells:
                if cell.metadata.get("papermill", {}).get("exception"):
                    return "the cell failed"
        return ""

    def _follow(self, notebook: Any) -> None:
        """Keep hold of papermill's own copy, which it does not return on a failure."""
        self._notebook = notebook

    def _reach(self, cell: Any, cell_index: int = 0) -> None:
        self.place = self._places.get(cell["id"], self.place)

    def _first_exception(self, notebook: dict[str, Any]) -> dict[str, str] | None:
        """Papermill lets `sys.exit(0)` pass, so the outputs are the judge."""
        for cell in notebook["cells"]:
            outputs = cell.get("outputs", [])
            errors = [each for each in outputs if each["output_type"] == "error"]
            if errors and "raises-exception" not in tags_of(cell):
                self._reach(cell)
                return dict(errors[-1])
        return None

    def _cause_of_death(self, process: Process, console: Path) -> str:
        """Why a kernel ended, in its own last words if it never reached a cell."""
        status = process.status or 0
        if self.place == _BEFORE_ANY_CELL and console.exists():
            lines = console.read_text("utf-8", errors="replace").strip().splitlines()
            if lines and status >= 0:
                return f"the kernel could not start: {lines[-1]}"
        if status == -_SIGKILL:
            return "the kernel died, perhaps for lack of memory"
        if status < 0 and sys.platform != "win32":
            return f"the kernel died ({signal.strsignal(-status)})"
        return f"the kernel died, with exit status {status}"


@contextmanager
def _scratch_folder() -> Iterator[Path]:
    with TemporaryDirectory(prefix="mlelab", ignore_cleanup_errors=True) as name:
        yield Path(name)


def _settings(scratch: Path) -> dict[str, Any]:
    """What the launcher needs to know."""
    return {
        "arguments": kernel_arguments(scratch),
        "activity": str(scratch / "activity"),
        "console": str(scratch / "console"),
    }


def _one_line(text: str) -> str:
    return " ".join(text.split())
