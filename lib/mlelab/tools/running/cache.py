"""Keep executed notebooks, keyed by the content of everything that could change them."""

import hashlib
import json
import os
import platform
import sys
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from mlelab.tools.common.locations import PACKAGE
from mlelab.tools.project.catalogue import source_of
from mlelab.tools.project.settings import Job

_SPARE_BYTES = 60_000_000


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def file_digest(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _tree(folder: Path, skip: Iterable[Path] = ()) -> list[tuple[str, str | None]]:
    """Digests of the files under a folder, leaving out notebooks, hidden files and compiled code."""
    found = []
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(
            name
            for name in folders
            if name[0] != "."
            and name != "__pycache__"
            and Path(parent, name) not in skip
            and not Path(parent, name, ".mlelab").exists()
        )
        paths = [
            Path(parent, name) for name in sorted(files) if name[0] != "." and not name.endswith(".ipynb")
        ]
        found += [(path.relative_to(folder).as_posix(), file_digest(path)) for path in paths]
    return found


def installed_versions() -> list[str]:
    """The names of the installed packages' metadata folders, which carry their versions."""
    folders = [Path(entry) for entry in sys.path if entry]
    return sorted(
        {
            path.name
            for folder in folders
            for kind in ("dist", "egg")
            for path in folder.glob(f"*.{kind}-info")
        }
    )


class Cache:
    """An entry depends on the files beside its notebook, except notebooks' products that it never read."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # Files are looked at once, before anything runs: one that is edited meanwhile is noticed next time.
        self._file_digest = cache(file_digest)
        self._beside = cache(lambda notebooks: dict(_tree(notebooks)))

    @cached_property
    def _environment(self) -> str:
        return digest(
            _tree(PACKAGE, skip=[PACKAGE / "book"]), installed_versions(), sys.version, platform.machine()
        )

    @cached_property
    def _products(self) -> set[str]:
        """The files that notebooks have been seen to write beside themselves."""
        return set(self._load("products") or [])

    def key(self, job: Job) -> str:
        notebook, data = job.notebook, job.parameters.get("data")
        return digest(
            self._environment,
            notebook.name,
            [
                (
                    cell["cell_type"],
                    source_of(cell),
                    cell.get("attachments"),
                    *map(cell["metadata"].get, ("tags", "jupyter")),
                )
                for cell in job.cells.values()
            ],
            job.only_tag or list(job.cells),
            sorted(job.parameters.items()),
            self._file_digest(notebook.claims_file),
            self._file_digest(Path(data)) if isinstance(data, str) else None,
            [module for module in self._beside(notebook.path.parent).items() if module[0].endswith(".py")],
        )

    def get(self, job: Job) -> dict[str, Any] | None:
        entry, now = self._load(f"{self.key(job)}.json"), self._beside(job.notebook.path.parent)
        if not entry:
            return None
        changed = {name for name, _ in now.items() ^ entry["beside"].items()}
        harmless = self._products.difference(entry["read"])
        lost = any(not (job.notebook.path.parent / name).exists() for name in entry["wrote"])
        return dict(entry["notebook"]) if changed <= harmless and not lost else None

    def put(self, job: Job, executed: dict[str, Any], *, read: list[str], wrote: list[str]) -> None:
        folder = job.notebook.path.parent
        wrote = [name for name in wrote if (folder / name).exists() and "__pycache__" not in name]
        if not self._products.issuperset(wrote):
            self._products.update(wrote)
            self._store("products", sorted(self._products))
        entry = {"notebook": executed, "beside": self._beside(folder), "read": read, "wrote": wrote}
        self._store(f"{self.key(job)}.json", entry)

    def _load(self, name: str) -> Any:
        try:
            return json.loads((self.folder / name).read_bytes())
        except (OSError, ValueError):
            return None

    def _store(self, name: str, content: object) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        partial = self.folder / "entry.part"
        partial.write_text(json.dumps(content), encoding="utf-8")
        partial.replace(self.folder / name)

    def trim(self, keep: Iterable[str], spare: int = 400) -> None:
        """Forget all but the entries in use and the most recent others, which may be a whole report's."""
        wanted = set(keep)
        others = [path for path in self.folder.glob("*.json") if path.stem not in wanted]
        size = 0
        for count, path in enumerate(sorted(others, key=os.path.getmtime, reverse=True), 1):
            size += path.stat().st_size
            if count > spare or size > _SPARE_BYTES:
                path.unlink()


def state_of(jobs: Sequence[Job], cache: Cache, *options: object) -> str:
    """What a set of outputs was made from. A picture beside the notebooks may be part of it."""
    return digest([(job.name, cache.key(job)) for job in jobs], _tree(jobs[0].notebook.path.parent), options)
