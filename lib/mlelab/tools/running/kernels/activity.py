"""Log what a notebook does outside its own process: files, programs and the network.

The cache needs to know which files a run depends on. Python reports each one that it
opens to an audit hook (https://docs.python.org/3/library/audit_events.html).

The launcher loads this file by its path, so it imports only the standard library.
"""

import hashlib
import json
import os
import site
import sys
import sysconfig
import tempfile
from collections.abc import Callable
from contextlib import suppress
from importlib.util import source_from_cache
from pathlib import Path
from types import FrameType
from typing import Any

# For each event: how it uses a file, and which of its arguments is the path.
_FILE_EVENTS = {
    "os.listdir": ("read", [0]),
    "os.scandir": ("read", [0]),
    "os.mkdir": ("mkdir", [0]),
    "os.remove": ("write", [0]),
    "os.rename": ("write", [0, 1]),
    "os.rmdir": ("write", [0]),
    "os.symlink": ("write", [1]),
    "sqlite3.connect": ("write", [0]),
}
_PROGRAM_EVENTS = {
    "os.exec",
    "os.fork",
    "os.forkpty",
    "os.posix_spawn",
    "os.spawn",
    "os.startfile",
    "os.system",
    "subprocess.Popen",
}
_EVENTS = {"open", "socket.connect", *_FILE_EVENTS, *_PROGRAM_EVENTS}


def fingerprint(path: str) -> str | None:
    """A digest of a file's content, or of a folder's names. None if it has neither."""
    with suppress(OSError, ValueError):
        if os.path.isdir(path):
            names = sorted(name for name in os.listdir(path) if name != "__pycache__")
            return hashlib.sha256(ascii(names).encode()).hexdigest()
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def _installed_folders() -> tuple[str, ...]:
    """Where Python and its packages are. The cache knows those by their versions."""
    folders = [sysconfig.get_path("stdlib"), site.getusersitepackages()]
    # On Windows this list includes the prefix itself, which may hold a project.
    folders += [each for each in site.getsitepackages() if each != sys.prefix]
    folders.append(str(Path(__file__).parents[3]))  # mlelab, wherever it is
    return tuple(os.path.join(folder, "") for folder in folders)


class Log:
    """An audit hook that writes a line of JSON for each new use of a file.

    A line is [use, path, fingerprint before that use]. The use is "read", "write",
    "append" or "mkdir"; or, with no path, "program" or "network".

    `before_acting` is called just before any use but reading.
    """

    def __init__(
        self, path: str, before_acting: Callable[[], None] | None = None
    ) -> None:
        self._before_acting = before_acting
        self._descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND)
        self._installed = _installed_folders()
        scratch = os.path.dirname(path)
        self._ignored = (*self._installed, scratch, "/dev/", "/proc/", "/sys/")
        self._seen: set[tuple[str, str]] = set()

    def start(self) -> None:
        """Listen until the process ends."""
        tempfile.gettempdir()  # its first call writes a trial file

        # Python calls this for every id() too, so it is a bare function and brief.
        def hook(event: str, arguments: tuple[Any, ...]) -> None:
            if event in _EVENTS:
                self._hear(event, arguments, sys._getframe().f_back)

        sys.addaudithook(hook)

    def _hear(
        self, event: str, arguments: tuple[Any, ...], caller: FrameType | None
    ) -> None:
        if caller and caller.f_code is fingerprint.__code__:
            return
        if event == "open":
            self._note_file(_use_of(arguments[2]), arguments[0], caller)
        elif event in _FILE_EVENTS:
            # Python lists a folder in search of any module, and makes __pycache__.
            if not (caller and "importlib" in caller.f_code.co_filename):
                use, positions = _FILE_EVENTS[event]
                for position in positions:
                    self._note_file(use, arguments[position] or os.curdir, caller)
        elif event in _PROGRAM_EVENTS:
            self._note("program", "", caller)
        else:
            self._note("network", "", caller)

    def _note_file(self, use: str, name: Any, caller: FrameType | None) -> None:
        try:
            path = os.path.join(os.getcwd(), os.fsdecode(name))
            if "__pycache__" in path:  # compiled code stands for its source
                use = "read"
                path = source_from_cache(path)
        except (TypeError, ValueError, OSError):  # a descriptor, or no path at all
            return
        if not path.startswith(self._ignored):
            self._note(use, path, caller)

    def _note(self, use: str, path: str, caller: FrameType | None) -> None:
        if (use, path) in self._seen or self._is_a_package_loading(caller):
            return
        if use != "read" and self._before_acting:
            self._before_acting()
        self._seen.add((use, path))
        line = json.dumps([use, path, fingerprint(path)]) + "\n"
        with suppress(OSError):  # a child process may have closed the log
            os.write(self._descriptor, line.encode())

    def _is_a_package_loading(self, frame: FrameType | None) -> bool:
        """Whether this is part of a package's import, as a search for fonts is."""
        while frame:
            if frame.f_code.co_name == "<module>":
                return frame.f_code.co_filename.startswith(self._installed)
            frame = frame.f_back
        return False


def _use_of(flags: int) -> str:
    """What a file is opened for, from the flags of `os.open`."""
    if flags & os.O_APPEND and not flags & os.O_RDWR:
        return "append"
    if flags & (os.O_WRONLY | os.O_RDWR | os.O_CREAT):
        return "write"
    return "read"
