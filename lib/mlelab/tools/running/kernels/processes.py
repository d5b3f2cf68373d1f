"""Start each kernel as a process of its own, and end it with all that it started."""

import json
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from threading import Lock
from time import monotonic, sleep
from typing import Any

from mlelab.tools.project.settings import Job
from mlelab.tools.running.kernels.environment import kernel_variables, start_up_files
from mlelab.tools.running.kernels.preloading import Imports, stages

_LAUNCHER = [sys.executable, str(Path(__file__).with_name("launcher.py"))]
_SECONDS_TO_TIDY = 2
_UNKNOWN_STATUS = 1


def wait_until(condition: Callable[[], bool], seconds: float) -> bool:
    """Whether a condition came true in time. The first looks are the most frequent."""
    deadline = monotonic() + seconds
    pause = 0.002
    while not condition():
        if monotonic() > deadline:
            return False
        sleep(pause)
        pause = min(1.2 * pause, 0.05)
    return True


class Process:
    """A kernel's process, which leads a group of those that it starts."""

    def __init__(self, pid: int, poll: Callable[[], int | None]) -> None:
        self._pid = pid
        self._poll = poll
        self._lock = Lock()
        self.status: int | None = None
        """Once it has ended: its exit status, or minus the signal that ended it."""

    def has_ended(self) -> bool:
        with self._lock:
            if self.status is None:
                self.status = self._poll()
        return self.status is not None

    def end(self) -> None:
        """End the whole group. This is safe from any thread, and more than once."""
        if sys.platform == "win32":
            command = ["taskkill", "/F", "/T", "/PID", str(self._pid)]
            with suppress(OSError):
                subprocess.run(command, capture_output=True, check=False)
            with suppress(OSError):
                os.kill(self._pid, signal.SIGTERM)
            return
        # The helper that frees a pool's semaphores ignores this signal, and finishes.
        self._signal(signal.SIGTERM)
        if not wait_until(self._has_group_ended, _SECONDS_TO_TIDY):
            self._signal(signal.SIGKILL)
            wait_until(self.has_ended, _SECONDS_TO_TIDY)

    def _has_group_ended(self) -> bool:
        return self.has_ended() and not self._signal(0)

    def _signal(self, number: int) -> bool:
        """Signal the group, and say whether anyone was in it."""
        try:
            os.killpg(self._pid, number)
        except OSError:
            return False
        return True


class _Template:
    """The build's end of a process that has done some imports, and forks on request.

    If it has died, or has refused its imports, each request gives None.
    """

    def __init__(self) -> None:
        # Unlike a stream, this kind of socket keeps each message whole.
        self._channel, self.far_end = socket.socketpair(type=socket.SOCK_SEQPACKET)
        self._lock = Lock()

    def fork_template(self, imports: Imports) -> "_Template":
        """A copy of this template that does some more imports."""
        child = _Template()
        with child.far_end:
            self._ask("template", imports, [child.far_end.fileno()])
        return child

    def fork_kernel(
        self, settings: dict[str, Any], descriptors: Sequence[int] = ()
    ) -> Process | None:
        """A kernel; or, given a socket over which to take its cells, a bare shell."""
        pid = self._ask("kernel", settings, descriptors)
        if pid is None:
            return None

        def poll() -> int | None:
            reply = self._ask("status", pid)
            return _UNKNOWN_STATUS if reply is None else reply["status"]

        return Process(pid, poll)

    def _ask(self, verb: str, subject: object, descriptors: Sequence[int] = ()) -> Any:
        request = json.dumps([verb, subject]).encode()
        with self._lock, suppress(OSError, ValueError):
            socket.send_fds(self._channel, [request], descriptors)
            return json.loads(self._channel.recv(1024))
        return None

    def close(self) -> None:
        """Have the template end, and wait until it has."""
        with self._channel, suppress(OSError):
            self._channel.shutdown(socket.SHUT_WR)
            self._channel.recv(1)


class KernelStarter:
    """Starts the kernels for the notebooks of one folder.

    On Linux each is forked from a template that has done its notebook's own opening
    imports, or some of them, and no others. Windows cannot fork, and on macOS the
    system's libraries do not survive it.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._lock = Lock()
        self._templates: dict[tuple[Imports, ...], _Template] = {}
        self._first: subprocess.Popen[bytes] | None = None
        if _may_fork():
            self._start_first_template()

    def _start_first_template(self) -> None:
        template = self._templates[()] = _Template()
        with template.far_end as far_end:
            self._first = subprocess.Popen(
                [*_LAUNCHER, "template", str(far_end.fileno())],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,  # a new kernel will meet any fault again
                pass_fds=[far_end.fileno()],
                cwd=self._folder,
                env=kernel_variables(),
                start_new_session=True,
            )

    def prepare(self, job: Job) -> _Template | None:
        """The template for a job's kernel. It may still be busy with its imports."""
        if self._first is None:
            return None
        wanted = tuple(stages(job))
        with self._lock:
            for depth in range(1, len(wanted) + 1):
                if wanted[:depth] not in self._templates:
                    parent = self._templates[wanted[: depth - 1]]
                    child = parent.fork_template(wanted[depth - 1])
                    self._templates[wanted[:depth]] = child
            return self._templates[wanted]

    def start(self, job: Job, settings: dict[str, Any]) -> Process:
        """Start a kernel, with settings as `launcher.run_kernel` takes them."""
        template = self.prepare(job)
        forked = template.fork_kernel(settings) if template else None
        return forked or self._start_afresh(settings)

    def start_bare_shell(
        self, job: Job, settings: dict[str, Any], channel: socket.socket
    ) -> Process | None:
        """Start a bare shell, if there is a template to fork it from."""
        template = self.prepare(job)
        return template.fork_kernel(settings, [channel.fileno()]) if template else None

    def _start_afresh(self, settings: dict[str, Any]) -> Process:
        from jupyter_client.launcher import launch_kernel  # slow to import

        with open(settings["console"], "ab") as console:
            process = launch_kernel(
                [*_LAUNCHER, "kernel", json.dumps(settings)],
                stdout=subprocess.DEVNULL,
                stderr=console.fileno(),
                cwd=str(self._folder),
                env=kernel_variables(),
            )
        return Process(process.pid, process.poll)

    def close(self) -> None:
        """End the templates, each before the one from which it was forked."""
        for template in reversed(self._templates.values()):
            template.close()
        if self._first:
            self._first.wait()


def _may_fork() -> bool:
    """Not if IPython has start-up files, which must run before any imports."""
    if sys.platform != "linux" or os.environ.get("MLELAB_NO_FORK"):
        return False
    return not start_up_files()
