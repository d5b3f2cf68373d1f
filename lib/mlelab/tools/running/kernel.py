"""Run one notebook through papermill, in a kernel that has run nothing else."""

import json
import logging
import os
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
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from papermill.execute import remove_error_markers

from mlelab.tools.common.errors import CellError
from mlelab.tools.project.catalogue import source_of, tags_of
from mlelab.tools.project.settings import Job
from mlelab.tools.running.connection import Connection, kernel_arguments
from mlelab.tools.running.nursery import Nursery

__all__ = ["CellError", "Execution"]

# Their messages repeat, with tracebacks, what a failure here says in one line.
for _name in "papermill", "asyncio":
    logging.getLogger(_name).setLevel(logging.CRITICAL + 1)
warnings.filterwarnings("ignore", category=nbformat.warnings.MissingIDFieldWarning)


class Execution:
    def __init__(self, job: Job, timeout: int, nursery: Nursery | None = None) -> None:
        self.job, self.timeout = job, timeout
        self.place = "kernel start"
        self.files: dict[str, list[str]] = {"read": [], "wrote": []}
        """The files beside the notebook that it opened, by what it first did with each."""
        self._nursery = nursery or Nursery()
        self._pid: int | None = None
        self._cancelled = False
        self._notebook: Any = None
        self._places: dict[str, str] = {}

    def cancel(self) -> None:
        """Kill the kernel and whatever it started. Safe from any thread, and if they have already gone."""
        self._cancelled = True
        pid, self._pid = self._pid, None
        if pid is None:
            return
        if sys.platform == "win32":
            with suppress(OSError):
                subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
            with suppress(OSError):
                os.kill(pid, signal.SIGTERM)
        else:
            with suppress(OSError):
                os.killpg(pid, signal.SIGKILL)

    def run(self) -> dict[str, Any]:
        self._notebook = self._source()
        with tempfile.TemporaryDirectory(prefix="mlelab", ignore_cleanup_errors=True) as scratch:
            log = Path(scratch, "files")
            order = {
                "folder": str(self.job.notebook.path.parent.absolute()),
                "scratch": scratch,
                "log": str(log),
                "arguments": kernel_arguments(Path(scratch)),
            }
            process = self._nursery.start(self.job, order)
            self._pid = process.pid
            try:
                if self._cancelled:
                    self.cancel()
                problem = self._execute(Connection(process, Path(scratch)))
            finally:
                self.cancel()
                process.reap()
            for use, name in map(json.loads, log.read_bytes().splitlines() if log.exists() else []):
                self.files[use].append(name)
        notebook = _tidied(remove_error_markers(self._notebook))
        reason = problem or ""
        # papermill passes sys.exit(0) and fails a cell that is meant to raise, so judge by the outputs.
        for cell in notebook["cells"]:
            errors = [output for output in cell.get("outputs", []) if output["output_type"] == "error"]
            if errors and "raises-exception" not in tags_of(cell):
                self._reached(cell)
                problem = f"{errors[-1]['ename']}: {errors[-1]['evalue']}"
                reason = errors[-1]["evalue"] or errors[-1]["ename"]
                break
        if problem:
            message = f"{self.job.name}, {self.place}: {' '.join(problem.split())}"
            raise CellError(message, " ".join(reason.split()), notebook)
        return notebook

    def _execute(self, connection: Connection) -> str | None:
        """Run the cells, and say what stopped them if no cell's output will."""
        try:
            papermill.execute_notebook(
                self._notebook,
                None,
                self.job.parameters,
                km=connection,
                kernel_name="python3",
                language="python",
                progress_bar=False,
                request_save_on_cell_execute=False,
                execution_timeout=self.timeout,
                iopub_timeout=60,
                on_notebook_start=self._started,
                on_cell_start=self._reached,
                record_timing=False,
            )
        except papermill.PapermillExecutionError:
            stopped = any(
                cell.metadata.get("papermill", {}).get("exception") for cell in self._notebook.cells
            )
            return "the cell failed" if stopped else None
        except CellTimeoutError:
            return f"timed out after {self.timeout} s; allow longer with --timeout"
        except DeadKernelError:
            return "the kernel died, perhaps for lack of memory"
        except Exception as error:
            return f"{type(error).__name__}: {error}"
        finally:
            connection.cleanup_resources()
        return None

    def _source(self) -> Any:
        content, cells = self.job.notebook.content, []
        for position, (number, cell) in enumerate(self.job.cells.items(), 1):
            # A point is cached by its own cells, so their ids must not depend on the others.
            name, source = f"cell-{position if self.job.only_tag else number}", source_of(cell)
            blank: dict[str, Any] = (
                {"outputs": [], "execution_count": None} if cell["cell_type"] == "code" else {}
            )
            if "live" in tags_of(cell):
                tags = [*tags_of(cell), "skip-execution"]
                blank["metadata"] = cell["metadata"] | {"tags": tags}
            cells.append(cell | blank | {"id": name, "source": source})
            opening = source.strip().partition("\n")[0][:40]
            self._places[name] = f"cell {number} of {len(content['cells'])} ({opening})"
        fixed = {"cells": cells, "nbformat": 4, "nbformat_minor": 5}
        return nbformat.from_dict({"metadata": {}} | content | fixed)  # type: ignore[no-untyped-call]

    def _started(self, notebook: Any) -> None:
        self._notebook = notebook

    def _reached(self, cell: Any, cell_index: int = 0) -> None:
        self.place = self._places.get(cell.id, self.place)


def _tidied(notebook: Any) -> dict[str, Any]:
    """Remove what differs from run to run: clock times, random ids, and how printed text was split."""
    for key in ("papermill", "widgets"):
        notebook.metadata.pop(key, None)
    for cell in notebook.cells:
        cell.metadata.pop("papermill", None)
        if "live" in tags_of(cell):
            cell.metadata.tags.pop()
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
