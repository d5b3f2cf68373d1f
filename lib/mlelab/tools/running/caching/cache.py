"""Keep an executed notebook for as long as running it again would give the same.

An entry's key covers the cells, the parameters and the installed software. The entry
lists the files on which the run depended. It is stored only if the run left all of
them as it found them, and used only while they stay so.
"""

import hashlib
import json
import os
import platform
import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from mlelab.tools.common.locations import PACKAGE
from mlelab.tools.project.catalogue import Notebook
from mlelab.tools.project.files import files_under
from mlelab.tools.project.settings import Job
from mlelab.tools.running import cells
from mlelab.tools.running.caching.inputs import Inputs, Snapshot
from mlelab.tools.running.kernels import environment
from mlelab.tools.running.kernels.activity import fingerprint

# Room for a whole report's entries, besides those in use.
_SPARE_ENTRIES = 400
_SPARE_BYTES = 60_000_000
# Variables that Python and the numerical packages read. Any other counts only if the
# project's code names it, or each new terminal would run everything again.
_HEEDED_VARIABLES = re.compile(
    r"(PYTHON|IPYTHON|MPL|MATPLOTLIB|NPY_|NUMPY_|SCIPY_|PANDAS_|OMP_|OPENBLAS_|MKL_|LC_)"
    r".*|LANG|TZ|SOURCE_DATE_EPOCH"
)


def digest(*parts: object) -> str:
    """A short name for some plain values, which changes if any of them does."""
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


@dataclass
class Entry:
    """An executed notebook, and the files from which it came."""

    notebook: dict[str, Any]
    inputs: Inputs


class Cache:
    """The entries in one folder, as one build sees them."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._keys: dict[str, str] = {}
        # Each of these is worked out once in a build.
        self._code_beside = cache(_code_beside)
        self._variables_of = cache(self._variables)

    def key(self, job: Job) -> str:
        """The name of a job's entry."""
        if job.name not in self._keys:
            self._keys[job.name] = digest(
                self._software,
                self._variables_of(job.notebook),
                str(job.notebook.path.absolute()),
                cells.to_run(job),
                job.parameters,
            )
        return self._keys[job.name]

    @cached_property
    def _software(self) -> str:
        """Python, mlelab, the other packages, and the user's settings of them."""
        files = [
            *files_under(PACKAGE, skip=[PACKAGE / "book"]),
            *environment.start_up_files(),
            *environment.matplotlib_files(),
        ]
        packages: set[str] = set()
        for folder in filter(None, sys.path):  # each name carries a version
            packages.update(path.name for path in Path(folder).glob("*.*-info"))
        fingerprints = [(str(path), fingerprint(str(path))) for path in files]
        return digest(fingerprints, sorted(packages), sys.version, platform.machine())

    def _variables(self, notebook: Notebook) -> list[tuple[str, str]]:
        """The environment variables that a notebook may read."""
        code = notebook.code() + self._code_beside(notebook.path.parent)
        variables = []
        for name, value in sorted(environment.kernel_variables().items()):
            if _HEEDED_VARIABLES.fullmatch(name) or _has_word(code, name):
                variables.append((name, value))
        return variables

    def get(self, job: Job, now: Snapshot) -> Entry | None:
        """A job's entry, if its files are as they were."""
        stored = self._load(f"{self.key(job)}.json")
        if not stored:
            return None
        entry = Entry(stored["notebook"], Inputs(**stored["inputs"]))
        return entry if entry.inputs.are_unchanged(job, now) else None

    def put(self, job: Job, entry: Entry) -> None:
        stored = {"notebook": entry.notebook, "inputs": vars(entry.inputs)}
        self._store(f"{self.key(job)}.json", stored)

    def forget(self, job: Job) -> None:
        (self.folder / f"{self.key(job)}.json").unlink(missing_ok=True)

    def writers(self) -> set[str]:
        """The chapters that wrote files, or started programs, when they last ran."""
        return set(self._load("writers") or [])

    def remember_writers(self, names: set[str]) -> None:
        if names != self.writers():
            self._store("writers", sorted(names))

    def trim(self, jobs: Iterable[Job], spare: int = _SPARE_ENTRIES) -> None:
        """Forget all entries but those of the jobs, and the most recent others."""
        wanted = set(map(self.key, jobs))
        paths = self.folder.glob("*.json")
        others = [path for path in paths if path.stem not in wanted]
        others.sort(key=os.path.getmtime, reverse=True)
        size = 0
        for count, path in enumerate(others, 1):
            size += path.stat().st_size
            if count > spare or size > _SPARE_BYTES:
                path.unlink()

    def _load(self, name: str) -> Any:
        try:
            return json.loads((self.folder / name).read_bytes())
        except (OSError, ValueError):
            return None

    def _store(self, name: str, content: object) -> None:
        """Write under another name first, so that a crash leaves no half of a file."""
        self.folder.mkdir(parents=True, exist_ok=True)
        partial = self.folder / "entry.part"
        partial.write_text(json.dumps(content), encoding="utf-8")
        partial.replace(self.folder / name)


def _code_beside(folder: Path) -> str:
    """The modules, and the notebooks that are not chapters, in a notebooks folder."""
    texts = []
    for path in files_under(folder):
        if path.suffix == ".py" or path.match("_*.ipynb"):
            texts.append("\n" + path.read_text("utf-8", errors="replace"))
    return "".join(texts)


def _has_word(code: str, word: str) -> bool:
    if word == "_":  # a shell's last command, and Python's name for what is not needed
        return False
    return word in code and bool(re.search(rf"\b{re.escape(word)}\b", code))
