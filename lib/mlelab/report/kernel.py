"""Run one notebook through papermill, in a fresh kernel of this interpreter."""

import logging
import os
import re
import signal
import subprocess
import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError

from .catalogue import source_of, tags_of
from .settings import Job

# Their messages repeat, with tracebacks, what a failure here says in one line.
_QUIET = logging.getLogger("papermill")
_QUIET.setLevel(logging.CRITICAL + 1)
logging.getLogger("asyncio").setLevel(logging.CRITICAL + 1)
warnings.filterwarnings("ignore", category=nbformat.warnings.MissingIDFieldWarning)


class CellError(Exception):
    """A notebook did not run to its end. `notebook` holds it as far as it got."""

    def __init__(self, message: str, notebook: dict[str, Any]) -> None:
        super().__init__(message)
        self.notebook = notebook


class Execution:
    def __init__(self, job: Job, timeout: int) -> None:
        self.job, self.timeout = job, timeout
        self.place = "kernel start"
        self._pid: int | None = None
        self._cancelled = False
        self._cells: dict[int, Any] = {}

    def cancel(self) -> None:
        """Kill the kernel and whatever it started. Safe from any thread."""
        self._cancelled = True
        pid, self._pid = self._pid, None
        if pid is not None:
            with suppress(ProcessLookupError, PermissionError):
                if sys.platform == "win32":
                    os.kill(pid, signal.SIGTERM)
                else:
                    os.killpg(pid, signal.SIGKILL)

    def run(self) -> dict[str, Any]:
        source = self._source()
        problem = None
        with tempfile.TemporaryDirectory(prefix="mlelab") as scratch:
            try:
                executed = papermill.execute_notebook(
                    source,
                    None,
                    self.job.parameters,
                    kernel_name="python3",
                    language="python",
                    progress_bar=False,
                    request_save_on_cell_execute=False,
                    execution_timeout=self.timeout,
                    start_timeout=120,
                    kernel_manager_class=self._manager(Path(scratch)),
                    resources={
                        "metadata": {"path": str(self.job.notebook.path.parent)}
                    },  # cwd= would move this process
                    on_cell_start=self._reached,
                    shutdown_kernel="immediate",
                    record_timing=False,
                )
            except CellTimeoutError:
                problem = f"timed out after {self.timeout} s; allow longer with --timeout"
            except DeadKernelError:
                problem = "the kernel died, perhaps for lack of memory"
            except Exception as error:  # a cell's own error is found below, among its outputs
                problem = f"{type(error).__name__}: {error}"
            finally:
                self.cancel()
        # papermill counts sys.exit(0) as success, so look at the outputs whatever it said.
        last = list(self._cells.values())[-1:]
        for output in (output for cell in last for output in cell.get("outputs", [])):
            if output["output_type"] == "error" and "raises-exception" not in tags_of(last[0]):
                problem = f"{output['ename']}: {output['evalue']}"
        if problem:
            source.cells = list(self._cells.values())
            raise CellError(f"{self.job.name}, {self.place}: {' '.join(problem.split())}", _tidied(source))
        return _tidied(executed)

    def _source(self) -> Any:
        notebook = nbformat.reads(self.job.notebook.path.read_text(encoding="utf-8"), 4)  # type: ignore[no-untyped-call]
        notebook.nbformat_minor = 5
        for number, cell in enumerate(notebook.cells, 1):
            cell.id = f"cell-{number}"
            if cell.cell_type == "code":
                cell.outputs, cell.execution_count = [], None
        self._count = len(notebook.cells)
        wanted = {self.job.only_tag, "parameters"}
        notebook.cells = [
            cell
            for cell in notebook.cells
            if "injected-parameters" not in tags_of(cell)
            and (not self.job.only_tag or wanted & set(tags_of(cell)))
        ]
        return notebook

    def _reached(self, cell: Any, cell_index: int) -> None:
        self._cells[cell_index] = cell
        if number := re.fullmatch(r"cell-(\d+)", cell.get("id", "")):
            self.place = (
                f"cell {number[1]} of {self._count} ({source_of(cell).strip().partition(chr(10))[0][:40]})"
            )

    def _manager(self, scratch: Path) -> type[AsyncKernelManager]:
        execution = self
        # Chapters run side by side, so each gets one thread; a scratch profile keeps start-up scripts out.
        threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
        variables = threads | {"MLELAB_BUILD": "1", "PYTHONHASHSEED": "0", "IPYTHONDIR": str(scratch)}
        # Without these, glibc returns each large temporary array to the system and faults it in again.
        variables |= {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}

        class Manager(AsyncKernelManager):
            @property
            def kernel_spec(self) -> KernelSpec:  # the installed "python3" may be another interpreter
                return KernelSpec(
                    argv=[sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
                    language="python",
                )

            async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
                self.log = _QUIET
                self.connection_file = str(scratch / "kernel.json")
                if (
                    sys.platform != "win32" and len(str(scratch)) < 90
                ):  # sockets, unlike ports, cannot collide
                    self.transport, self.ip = "ipc", str(scratch / "k")
                silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
                await super().start_kernel(**options, **silent, env=os.environ | variables)
                execution._pid = getattr(self.provisioner, "pid", None)
                if execution._cancelled:
                    execution.cancel()

        return Manager


def _tidied(notebook: Any) -> dict[str, Any]:
    """Remove what differs from run to run: clock times, random ids, and how printed text was split."""
    for key in ("papermill", "widgets"):
        notebook.metadata.pop(key, None)
    for cell in notebook.cells:
        cell.metadata.pop("papermill", None)
        if "injected-parameters" in tags_of(cell):
            cell.id = "injected-parameters"
        merged: list[Any] = []
        for output in cell.get("outputs", []):
            if (
                merged
                and output.output_type == merged[-1].output_type == "stream"
                and output.name == merged[-1].name
            ):
                merged[-1].text += output.text
            else:
                merged.append(output)
        if merged:
            cell.outputs = merged
    return dict(notebook)
