"""Connect papermill to a kernel that is already starting, without Jupyter's fixed waits."""

import json
import os
import sys
from contextlib import suppress
from pathlib import Path
from queue import Empty
from time import monotonic, sleep
from typing import Any

from jupyter_client.asynchronous.client import AsyncKernelClient
from nbclient.exceptions import DeadKernelError

from mlelab.tools.running.nursery import Process

_START_SECONDS = 120
_MAX_SOCKET_BYTES = 100  # the limit is 103 on macOS


def kernel_arguments(scratch: Path) -> list[str]:
    """The kernel picks its own addresses and writes them to a file, so two kernels cannot collide."""
    arguments = ["-f", str(scratch / "kernel.json"), "--HistoryManager.enabled=False"]
    if sys.platform != "win32" and len(os.fsencode(scratch / "k-0")) <= _MAX_SOCKET_BYTES:
        arguments += ["--transport=ipc", f"--ip={scratch / 'k'}"]
    return arguments


class _Client(AsyncKernelClient):
    process: Process
    deadline: float

    def check(self) -> None:
        if not self.process.running():
            raise DeadKernelError("Kernel died")
        if monotonic() > self.deadline:
            raise TimeoutError(f"the kernel did not start in {_START_SECONDS} s")

    def start_channels(self, *_: Any, **__: Any) -> None:
        super().start_channels(stdin=False, hb=False, control=False)

    async def is_alive(self) -> bool:
        return self.process.running()

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """Ask until both the reply and an output are heard. Each cell skips what is not its own."""
        while True:
            self.kernel_info()
            with suppress(Empty):
                await self.shell_channel.get_msg(timeout=1)
                await self.iopub_channel.get_msg(timeout=0.2)
                return
            self.check()


class Connection:
    """As much of a kernel manager as papermill uses when it is lent one."""

    has_kernel = True

    def __init__(self, process: Process, scratch: Path) -> None:
        self._file = scratch / "kernel.json"
        self._client = _Client()
        self._client.process, self._client.deadline = process, monotonic() + _START_SECONDS

    def client(self) -> AsyncKernelClient:
        pause = 0.004
        while True:
            with suppress(OSError, ValueError):  # not written yet
                self._client.load_connection_info(json.loads(self._file.read_bytes()))
                return self._client
            sleep(pause := min(pause * 1.2, 0.05))
            self._client.check()

    def is_alive(self) -> bool:
        """Asked only after a failed start, to learn whether papermill must end the kernel. It need not."""
        return False

    def cleanup_resources(self) -> None:
        self._client.context.destroy(linger=0)
