"""The script that becomes a kernel, or a template from which kernels are forked.

A template is a process that has done some imports and never runs a cell. A fork of it
is ready in a small part of the time that a new interpreter needs.

    launcher.py kernel SETTINGS      become a kernel, with settings in JSON
    launcher.py template DESCRIPTOR  answer requests on this socket

It is run by its path, so that mlelab is imported only if a notebook imports it.
"""

import gc
import io
import json
import os
import runpy
import signal
import socket
import sys
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import cache
from types import SimpleNamespace
from typing import Any

# What every kernel imports by the time it has run its first cell.
_KERNEL_MODULES = (
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "IPython.core.completerlib",
    "IPython.core.debugger",
    "IPython.core.logger",
    "IPython.core.oinspect",
    "IPython.extensions.storemagic",
    "faulthandler",
    "importlib.readers",
    "tornado.platform.asyncio",
)
_LARGEST_REQUEST = 2**17

Settings = dict[str, Any]


@cache
@cache  # so a fork has it from its template
def _neighbour(name: str) -> SimpleNamespace:
    """A module in this folder, loaded in such a way that no notebook can see it."""
    path = os.path.join(os.path.dirname(__file__), f"{name}.py")
    return SimpleNamespace(**runpy.run_path(path))


def run_kernel(settings: Settings) -> None:
    """Serve a notebook's cells, until the build asks the kernel to stop."""
    from ipykernel.kernelapp import IPKernelApp

    sys.argv[1:] = settings["arguments"]
    application: Any = IPKernelApp.instance()
    application.initialize()
    _neighbour("activity").Log(settings["activity"]).start()
    application.start()


def run_bare_shell(settings: Settings) -> None:
    """Try a notebook's cells without a kernel."""
    bare_shell = _neighbour("bare_shell")
    shell = bare_shell.start_shell()
    _neighbour("activity").Log(settings["activity"], bare_shell.give_up).start()
    bare_shell.run_cells(shell, socket.socket(fileno=settings["channel"]))


def _preload(statements: list[str]) -> bool:
    """Run a notebook's first imports. False if the notebook could tell the difference.

    It could if they fail, print or warn, since its own cell should show that; or if one
    of its own modules has the name of a module that they load.
    """
    printed = io.StringIO()
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            exec("\n".join(statements), {})
    except Exception:
        return False
    own_modules = {name.removesuffix(".py") for name in os.listdir()}
    shadowed = own_modules.intersection(sys.modules) - sys.stdlib_module_names
    return not (printed.getvalue() or shadowed)


def _serve(channel: socket.socket) -> Settings | None:
    """Answer the build's requests, until it closes the channel.

    In each fork that is to run cells, this returns the settings for that run.
    """
    kernels: set[int] = set()
    templates: set[int] = set()
    while True:
        # Without this, each fork's collector would touch, and so copy, every page.
        gc.freeze()
        try:
            request, descriptors, _, _ = socket.recv_fds(channel, _LARGEST_REQUEST, 1)
        except OSError:
            request = b""
        if not request:
            _end_all(kernels, templates)
            return None
        verb, subject = json.loads(request)

        reply: object
        if verb == "status":
            status = _exit_status(subject)
            reply = {"status": status}
            if status is not None:
                kernels.remove(subject)
        elif pid := os.fork():
            os.setpgid(pid, pid)  # so that one signal reaches all that the child starts
            children = kernels if verb == "kernel" else templates
            children.add(pid)
            reply = pid
        else:
            channel.close()
            if verb == "kernel":
                return {**subject, "channel": next(iter(descriptors), None)}
            if not _preload(subject):
                return None
            return _serve(socket.socket(fileno=descriptors[0]))

        for descriptor in descriptors:
            os.close(descriptor)
        with suppress(OSError):  # the build has gone, as the next read will show
            channel.send(json.dumps(reply).encode())


def _exit_status(pid: int) -> int | None:
    """As `subprocess.Popen.poll`: None while a child runs."""
    ended, status = os.waitpid(pid, os.WNOHANG)
    return os.waitstatus_to_exitcode(status) if ended else None


def _end_all(kernels: set[int], templates: set[int]) -> None:
    """Leave nothing running, even if the build was killed. A template ends itself."""
    for pid in kernels:
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
    for pid in kernels | templates:
        os.waitpid(pid, 0)


def _make_as_new(settings: Settings) -> None:
    """Give a fork what a new kernel would have had after the same imports."""
    gc.enable()
    console = os.open(settings["console"], os.O_WRONLY | os.O_CREAT | os.O_APPEND)
    os.dup2(console, sys.stdout.fileno())
    os.dup2(console, sys.stderr.fileno())
    os.close(console)
    if "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed()
    if "pandas" in sys.modules:  # it took the template for a terminal
        sys.modules["pandas"].set_option("display.max_columns", 20)


def main(role: str, argument: str) -> None:
    """Take the role that the command line names."""
    if not sys.flags.safe_path:
        del sys.path[0]  # this script's folder; the kernel adds the notebook's
    if role == "kernel":
        run_kernel(json.loads(argument))
        return

    gc.disable()  # imports make little garbage, and much to search
    for name in _KERNEL_MODULES:
        with suppress(ImportError):
            __import__(name)
    _neighbour("activity")
    _neighbour("bare_shell")
    settings = _serve(socket.socket(fileno=int(argument)))
    if settings is None:
        os._exit(0)  # a template has nothing to tidy
    _make_as_new(settings)
    if settings["channel"] is None:
        run_kernel(settings)
    else:
        run_bare_shell(settings)


if __name__ == "__main__":
    main(*sys.argv[1:])
