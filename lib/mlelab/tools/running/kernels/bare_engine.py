"""A papermill engine that runs a notebook in a bare shell: see `bare_shell`."""

import ast
import json
import re
import socket
from functools import cache
from typing import Any

from nbformat.v4 import output_from_msg
from papermill.engines import Engine, papermill_engines

from mlelab.tools.project.catalogue import tags_of
from mlelab.tools.project.settings import SKIP_TAG, Job

NAME = "mlelab-bare-shell"
# Code with any of these words might ask about its kernel, or outlive its cell.
_WORDS_FOR_A_KERNEL = re.compile(
    r"\b(asyncio|atexit|await|get_ipython|input|ipykernel|ipywidgets|signal|threading)\b"
)


class KernelNeeded(Exception):
    """The bare shell gave up, and has changed nothing."""


def may_try(job: Job) -> bool:
    """Whether a job is a point of a grid, in plain Python."""
    return job.only_tag is not None and all(map(_is_plain, job.sources))


@cache
def _is_plain(source: str) -> bool:
    try:
        without_comments = ast.unparse(ast.parse(source))
    except (SyntaxError, ValueError):
        return False
    return not _WORDS_FOR_A_KERNEL.search(without_comments)


class _BareShellEngine(Engine):  # type: ignore[misc]
    @classmethod
    def execute_managed_notebook(
        cls,
        nb_man: Any,
        kernel_name: str,
        channel: socket.socket,
        timeout: int,
        **_: Any,
    ) -> None:
        """Send all the cells down the channel at once, and fill in their outputs."""
        cells = [cell for cell in nb_man.nb.cells if _is_run(cell)]
        request = {"sources": [cell.source for cell in cells], "timeout": timeout}
        try:
            channel.sendall(json.dumps(request).encode())
            channel.shutdown(socket.SHUT_WR)
            with channel.makefile("rb") as incoming:
                reply = json.load(incoming)
        except (OSError, ValueError):
            raise KernelNeeded from None

        for count, (cell, messages) in enumerate(zip(cells, reply["messages"]), 1):
            cell.execution_count = count
            cell.outputs = list(map(output_from_msg, messages))
        nb_man.nb.metadata["language_info"] = reply["language_info"]


def _is_run(cell: Any) -> bool:
    has_code = cell.cell_type == "code" and bool(cell.source.strip())
    return has_code and SKIP_TAG not in tags_of(cell)


papermill_engines.register(NAME, _BareShellEngine)
