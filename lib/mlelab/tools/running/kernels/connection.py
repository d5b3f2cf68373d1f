"""Connect papermill to a kernel that is already starting, without Jupyter's waits."""

import json
import os
import sys
from contextlib import suppress
from pathlib import Path
from queue import Empty
from time import monotonic
from typing import Any

from jupyter_client.asynchronous.client import AsyncKernelClient
from nbclient.exceptions import DeadKernelError

from mlelab.tools.running.kernels.processes import Process, wait_until

_SECONDS_TO_START = 120
_SECONDS_TO_EXIT = 5  # as long as Jupyter allows
_LONGEST_SOCKET_PATH = 100  # bytes; the limit is 103 on macOS
# Jupyter's own request to shut down would first kill the helpers of a process pool.
_EXIT = "__import__('asyncio').get_running_loop().stop()"


def kernel_arguments(scratch: Path) -> list[str]:
    """Have a kernel pick its own addresses, so that two kernels cannot collide."""
    arguments = ["-f", str(scratch / "kernel.json"), "--HistoryManager.enabled=False"]
    is_short = len(os.fsencode(scratch / "k-0")) <= _LONGEST_SOCKET_PATH
    if sys.platform != "win32" and is_short:
        arguments += ["--transport=ipc", f"--ip={scratch / 'k'}"]
    return arguments


class _Client(AsyncKernelClient):
    """A client that watches the kernel's process, and so needs no heartbeat."""

    process: Process

    def start_channels(self, *_: Any, **__: Any) -> None:
        super().start_channels(stdin=False, hb=False, control=False)

    async def is_alive(self) -> bool:
        return not self.process.has_ended()

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """Ask until both a reply and an output are heard. Cells skip the leftovers."""
        deadline = monotonic() + _SECONDS_TO_START
        while monotonic() < deadline:
            self.kernel_info()
            with suppress(Empty):
                await self.shell_channel.get_msg(timeout=1)
                await self.iopub_channel.get_msg(timeout=0.2)
                return
            if self.process.has_ended():
                raise DeadKernelError("Kernel died")
        raise TimeoutError(f"the kernel did not start in {_SECONDS_TO_START} s")


class Connection:
    """As much of a kernel manager as papermill uses when it is lent one."""

    has_kernel = True

    def __init__(self, process: Process, scratch: Path) -> None:
        self._file = scratch / "kernel.json"
        self._process = process
        self._client = _Client()
        self._client.process = process

    def client(self) -> AsyncKernelClient:
        """The client, once the kernel has written its addresses."""
        if not wait_until(self._read_addresses, _SECONDS_TO_START):
            raise TimeoutError(f"the kernel did not start in {_SECONDS_TO_START} s")
        return self._client

    def _read_addresses(self) -> bool:
        try:
            addresses = json.loads(self._file.read_bytes())
        except (OSError, ValueError):  # not written yet
            if self._process.has_ended():
                raise DeadKernelError("Kernel died") from None
            return False
        self._client.load_connection_info(addresses)
        return True

    def is_alive(self) -> bool:
        """Asked only after a failed start: must papermill end the kernel? No."""
        return False

    def shut_down(self) -> None:
        """Have an idle kernel exit as Python does: files flushed, pools closed."""
        self._client.execute(_EXIT, silent=True)
        wait_until(self._process.has_ended, _SECONDS_TO_EXIT)

    def cleanup_resources(self) -> None:
        """Close the client's sockets."""
        self._client.context.destroy(linger=0)
