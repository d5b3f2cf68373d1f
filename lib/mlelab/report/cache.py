"""Keep executed notebooks, keyed by the content of everything that could change them."""

import hashlib
import json
import os
import platform
import sys
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from ..foundations.locations import PACKAGE
from .settings import Job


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
        found += [(str(path.relative_to(folder)), file_digest(path)) for path in paths]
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
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @cached_property
    def _environment(self) -> str:
        return digest(
            _tree(PACKAGE, skip=[PACKAGE / "book"]), installed_versions(), sys.version, platform.machine()
        )

    def key(self, job: Job) -> str:
        notebook, data = job.notebook, job.parameters.get("data")
        return digest(
            self._environment,
            notebook.name,
            [
                (cell["cell_type"], cell["source"], cell["metadata"].get("tags"), cell.get("attachments"))
                for cell in notebook.content["cells"]
            ],
            sorted(job.parameters.items()),
            job.only_tag,
            file_digest(notebook.claims_file),
            file_digest(Path(data)) if isinstance(data, str) else None,
            _tree(notebook.path.parent),  # a user's modules and files beside the notebooks
        )

    def get(self, key: str) -> dict[str, Any] | None:
        try:
            return dict(json.loads((self.folder / f"{key}.json").read_bytes()))
        except (OSError, ValueError):
            return None

    def put(self, key: str, executed: dict[str, Any]) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        partial = self.folder / f"{key}.part"
        partial.write_text(json.dumps(executed), encoding="utf-8")
        partial.replace(self.folder / f"{key}.json")

    def trim(self, keep: Iterable[str], spare: int = 40) -> None:
        """Forget all but the entries in use and the most recent others."""
        wanted = set(keep)
        others = sorted(
            (path for path in self.folder.glob("*.json") if path.stem not in wanted), key=os.path.getmtime
        )
        for path in others[:-spare]:
            path.unlink()
