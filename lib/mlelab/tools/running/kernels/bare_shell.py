"""Run cells in a kernel's own shell, without the kernel's sockets and threads.

Those cost three times as much as the few cells of a grid's point. But only plain cells
cannot tell the difference, so this is an attempt, which gives up at anything else: an
exception, a file written, a display updated. It gives up before any harm is done, and
the build then runs the cells in a real kernel.

The launcher loads this file by its path, so it imports nothing of mlelab.
"""

import io
import json
import os
import signal
import socket
import sys
from typing import Any, NoReturn

from ipykernel.compiler import XCachingCompiler
from ipykernel.ipkernel import IPythonKernel
from ipykernel.zmqshell import ZMQInteractiveShell
from jupyter_client.session import Session
from traitlets.config import Config


def give_up() -> NoReturn:
    """End the attempt. The build takes silence to mean this."""
    os._exit(1)


class _Recorder(Session):
    """Keeps the messages that a kernel would send."""

    messages: list[dict[str, Any]]

    def send(self, stream: Any, msg_or_type: Any, *_: Any, **__: Any) -> None:
        if not isinstance(msg_or_type, dict):  # an error
            give_up()
        kind = msg_or_type["msg_type"]
        content = msg_or_type["content"]
        if kind not in ("display_data", "execute_result") or content.get("transient"):
            give_up()
        self.record(kind, content)

    def record(self, kind: str, content: dict[str, Any]) -> None:
        as_sent = json.loads(self.pack(content))
        self.messages.append({"header": {"msg_type": kind}, "content": as_sent})


class _Stream(io.TextIOBase):
    """Standard output or error. As in a kernel, text is sent when it is flushed."""

    encoding = "UTF-8"

    def __init__(self, name: str, recorder: _Recorder) -> None:
        self.name = name
        self._recorder = recorder
        self._pieces: list[str] = []

    def writable(self) -> bool:
        return True

    def write(self, text: str) -> int:
        if not isinstance(text, str):
            raise TypeError(f"write() argument must be str, not {type(text)}")
        self._pieces.append(text)
        return len(text)

    def flush(self) -> None:
        if text := "".join(self._pieces):
            self._recorder.record("stream", {"name": self.name, "text": text})
        self._pieces = []


def start_shell() -> Any:
    """A shell as a kernel sets it up, with a recorder in place of its sockets."""
    config = Config({"HistoryManager": {"enabled": False}})
    shell: Any = ZMQInteractiveShell.instance(
        config=config, compiler_class=XCachingCompiler
    )
    recorder = _Recorder()
    shell.displayhook.session = recorder
    shell.display_pub.session = recorder
    sys.stdout = _Stream("stdout", recorder)
    sys.stderr = _Stream("stderr", recorder)
    if not sys.flags.safe_path:
        # IPython puts the notebook's folder after the standard library.
        places = [n for n, path in enumerate(sys.path) if path.endswith("-packages")]
        sys.path.insert(min(places, default=0), "")
    return shell


def run_cells(shell: Any, channel: socket.socket) -> NoReturn:
    """Read cells from the build, and reply with the messages that each one made."""
    with channel.makefile("rb") as incoming:
        request = json.load(incoming)
    recorder = shell.displayhook.session
    messages = []
    for source in request["sources"]:
        recorder.messages = []
        signal.alarm(request["timeout"])  # unheeded, it ends the process
        if not shell.run_cell(source, store_history=True).success:
            give_up()
        sys.stdout.flush()
        sys.stderr.flush()
        messages.append(recorder.messages)
    reply = {"messages": messages, "language_info": IPythonKernel.language_info}
    channel.sendall(json.dumps(reply).encode())
    channel.close()
    os._exit(0)
