"""The files on which a run depends, and whether they have changed."""

import json
import os
import re
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Self
from urllib.parse import unquote

from mlelab.tools.project.files import files_under
from mlelab.tools.project.settings import Job
from mlelab.tools.running.kernels.activity import fingerprint

Fingerprints = dict[str, str | None]
"""For each path, a digest of what it holds, or None if it does not exist."""

# These change whenever they are saved, and only Python is likely to read them. So they
# count only for a notebook that names them or opens them.
_RARELY_INPUTS = (".ipynb", ".pdf", ".svg", ".eps")
# Something in quotes or brackets that has a slash or ends in a suffix.
_PATH = re.compile(
    r"""(?<=["'(<])[^"'()<>\n]*(?:/[^"'()<>\n]*|\.[A-Za-z]\w*)(?=["')>])"""
)
# A file system's clock may tick this seldom, and hide a second edit within one tick.
_CLOCK_TICK_SECONDS = 2


@dataclass
class Activity:
    """What a kernel did outside its own process, as `kernels.activity` logged it."""

    opened: Fingerprints = field(default_factory=dict)
    """Each file that it read or wrote, as it was before that."""
    written: set[str] = field(default_factory=set)
    appended: set[str] = field(default_factory=set)
    started_a_program: bool = False
    used_the_network: bool = False

    @classmethod
    def read(cls, log: Path) -> Self:
        activity = cls()
        lines = log.read_bytes().splitlines() if log.exists() else []
        for use, path, before in map(json.loads, lines):
            if use == "program":
                activity.started_a_program = True
            elif use == "network":
                activity.used_the_network = True
            elif use == "append":
                activity.appended.add(path)
            else:
                activity.opened.setdefault(path, before)
            if use == "write":
                activity.written.add(path)
        return activity


class Snapshot:
    """The files of a project as they are now. Each is looked at once, on demand."""

    def __init__(self, project: Path) -> None:
        self._project = project
        self._fingerprint = cache(_fingerprint)
        self._files_named = cache(self._find_files_named)

    def of(self, paths: Iterable[str | Path]) -> Fingerprints:
        return {path: self._fingerprint(path) for path in map(str, paths)}

    @cached_property
    def shared(self) -> Fingerprints:
        """The files that count for every notebook, since not all reading is seen."""
        notebooks = _inputs_under(self._project / "notebooks")
        return self.of(notebooks + _inputs_under(self._project / "data"))

    def of_paths_in(self, text: str) -> Fingerprints:
        """The files that some code or Markdown names, in folders of the project too."""
        return self.of(self._files_named(tuple(_paths_in(text))))

    def _find_files_named(self, names: tuple[str, ...]) -> list[str | Path]:
        notebooks = os.path.realpath(self._project / "notebooks")
        inside = os.path.join(os.path.realpath(self._project), "")
        paths: list[str | Path] = []
        for name in names:
            path = os.path.join(notebooks, os.path.expanduser(name))
            if not os.path.isdir(path):
                paths.append(path)
            elif os.path.realpath(path).startswith(inside):
                paths += _inputs_under(Path(path))
        return paths

    def for_job(self, job: Job) -> Fingerprints:
        """The files on which a job can be expected to depend, before it has run."""
        values = json.dumps(job.parameters, ensure_ascii=False)
        named = self.of_paths_in("\n".join(job.sources)) | self.of_paths_in(values)
        if isinstance(job.parameters.get("data"), str):
            named |= self.of([job.parameters["data"]])
        return self.shared | named


@dataclass
class Inputs:
    """The files on which a run depended, as they were before it."""

    expected: Fingerprints
    opened: Fingerprints
    logs: list[str]
    """Files outside the shared folders that it only added to. They do not count."""

    @classmethod
    def of_run(cls, expected: Fingerprints, activity: Activity, now: Snapshot) -> Self:
        logs = activity.appended.difference(activity.opened, now.shared)
        expected = {path: expected[path] for path in expected if path not in logs}
        return cls(expected, activity.opened, sorted(logs))

    def are_unchanged(self, job: Job, now: Snapshot) -> bool:
        expected = now.for_job(job)
        for path in self.logs:
            expected.pop(path, None)
        return expected == self.expected and now.of(self.opened) == self.opened


def _inputs_under(folder: Path) -> list[Path]:
    return [path for path in files_under(folder) if path.suffix not in _RARELY_INPUTS]


@cache
def _paths_in(text: str) -> list[str]:
    """Whatever might be a path, both as it stands and as a link would spell it."""
    found = set(_PATH.findall(text))
    return sorted(found.union(map(unquote, found)))


def _fingerprint(path: str) -> str | None:
    """`fingerprint`, without reading a file again that no one has touched."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    if time.time() - max(status.st_mtime, status.st_ctime) < _CLOCK_TICK_SECONDS:
        return fingerprint(path)
    version = (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    return _fingerprint_of_version(path, version)


@cache
def _fingerprint_of_version(path: str, version: tuple[int, ...]) -> str | None:
    return fingerprint(path)
