"""The script that becomes a kernel: at once if it is given an order, or else in a fork for each one it reads.

It is run by its path, and imports nothing of mlelab unless a notebook does.
"""

import gc
import json
import os
import signal
import sys
from contextlib import suppress
from typing import Any, NoReturn

_KERNEL_IMPORTS = """
import ipykernel.kernelapp, ipykernel.debugger, tornado.platform.asyncio, importlib.readers, faulthandler
import IPython.core.debugger, IPython.core.oinspect, IPython.core.completerlib, IPython.core.logger
import IPython.extensions.storemagic
"""


def _log_files(folder: str, log: str) -> None:
    """Note whether each file beside the notebook is first read or first written. The cache needs to know."""
    seen, descriptor = set(), os.open(log, os.O_WRONLY | os.O_CREAT)
    inside = os.path.join(folder, "")

    def note(path: Any, use: str) -> None:
        with suppress(TypeError, ValueError, OSError):  # a descriptor, or no path at all
            path = os.path.abspath(os.fsdecode(path))
            if path.startswith(inside) and path not in seen:
                seen.add(path)
                name = path.removeprefix(inside).replace(os.sep, "/")
                os.write(descriptor, json.dumps([use, name]).encode() + b"\n")

    def hook(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            note(arguments[0], "wrote" if arguments[2] & (os.O_WRONLY | os.O_TRUNC) else "read")
        elif event == "os.rename":
            note(arguments[1], "wrote")

    sys.addaudithook(hook)


def _become_kernel(order: dict[str, Any]) -> NoReturn:
    try:
        from ipykernel.kernelapp import IPKernelApp

        os.chdir(order["folder"])
        os.environ["IPYTHONDIR"] = order["scratch"]  # keeps the user's start-up scripts out
        _log_files(os.getcwd(), order["log"])
        sys.argv[1:] = order["arguments"]
        IPKernelApp.launch_instance()
    finally:
        os._exit(1)


def _preload(statements: list[str]) -> None:
    for statement in statements:
        with suppress(Exception):  # the notebook's own cell will meet the error, and name it
            exec(statement, {})
    if "pandas" in sys.modules:  # it took this process for a terminal
        sys.modules["pandas"].set_option("display.max_columns", 20)
    gc.freeze()  # or each fork's collector would touch, and so copy, every page


def _serve() -> None:
    """Answer requests until the build ends. No cell ever runs in this process, so every fork starts clean."""
    if sys.platform == "win32":
        return
    requests, replies = open(os.dup(0)), open(os.dup(1), "w")  # noqa: SIM115
    for stream in 0, 1:
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    gc.disable()
    _preload(_KERNEL_IMPORTS.splitlines())
    kernels: set[int] = set()

    def answer(verb: str, subject: Any) -> Any:
        if verb == "import":
            return _preload(subject)
        if verb == "running":  # without reaping it, so that its number cannot pass to another process
            return os.waitid(os.P_PID, subject, os.WEXITED | os.WNOHANG | os.WNOWAIT) is None
        if verb == "reap":
            kernels.remove(subject)
            return os.waitpid(subject, 0)
        if not (pid := os.fork()):
            requests.close()
            replies.close()
            gc.enable()
            if "numpy.random" in sys.modules:  # as a new process would
                sys.modules["numpy.random"].seed()
            _become_kernel(subject)
        os.setpgid(pid, pid)
        kernels.add(pid)
        return pid

    try:
        for line in requests:
            print(json.dumps(answer(*json.loads(line))), file=replies, flush=True)
    finally:
        for pid in kernels:
            with suppress(OSError):
                os.killpg(pid, signal.SIGKILL)
        os._exit(0)


if __name__ == "__main__":
    if not sys.flags.safe_path:
        del sys.path[0]  # this script's folder; the kernel adds the notebook's
    if sys.argv[1:]:
        _become_kernel(json.loads(sys.argv[1]))
    _serve()
