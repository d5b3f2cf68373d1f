"""Write a set of files to a folder without ever harming one that is the user's."""

import json
import os
import shutil
import signal
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Self

from mlelab.tools.common.errors import UserError
from mlelab.tools.running.cache import Cache, file_digest
from mlelab.tools.running.lock import hold


@contextmanager
def _uninterrupted() -> Iterator[None]:
    before = signal.signal(signal.SIGINT, signal.SIG_IGN), signal.signal(signal.SIGTERM, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before[0])
        signal.signal(signal.SIGTERM, before[1])


def require_room(folder: Path, name: str) -> None:
    """Refuse a path that runs through a file."""
    for parent in (folder / name).parents:
        if os.path.lexists(parent) and not parent.is_dir():
            raise UserError(f"{parent} is a file, not a folder: choose another place")


@contextmanager
def _in_use(path: Path) -> Iterator[None]:
    """Windows lets no one replace a file that a viewer or a spreadsheet has open."""
    try:
        yield
    except PermissionError:
        raise UserError(
            f"{path} is open in another program, or is read-only: close it and run the command again. "
            "The earlier files are as they were"
        ) from None


class Output:
    """A file is ours only if the manifest says that we wrote it, and it has not changed since.

    Within `with`, no other build can use the folder.
    """

    def __init__(self, folder: Path) -> None:
        self.folder, self._private = folder, folder / ".mlelab"
        self._recall()

    def __enter__(self) -> Self:
        require_room(self._private, "lock")
        self._private.mkdir(parents=True, exist_ok=True)
        self._lock = hold(
            self._private / "lock", f"Another build is writing to {self.folder}: waiting for it."
        )
        self._recall()
        return self

    def __exit__(self, *_: object) -> None:
        self._lock.close()

    def _ours(self, name: str) -> bool:
        path = self.folder / name
        with _in_use(path):
            return path.is_file() and not path.is_symlink() and file_digest(path) in self._files.get(name, [])

    def is_current(self, key: str) -> bool:
        return key == self._key and all(map(self._ours, self._files))

    def require_free(self, names: Iterable[str]) -> None:
        for name in names:
            require_room(self.folder, name)
            if os.path.lexists(self.folder / name) and not self._ours(name):
                whose = "has been edited" if name in self._files else "was not written by mlelab"
                raise UserError(
                    f"{self.folder / name} {whose}, so it will not be overwritten: move it, or choose "
                    "another --out"
                )

    def publish(self, key: str, files: Mapping[str, bytes]) -> None:
        """Replace the last set of files with this one: all of it, or none."""
        self.require_free(files)
        staging = self._private / "staging"
        shutil.rmtree(staging, ignore_errors=True)  # a crash may have left one
        staging.mkdir(parents=True, exist_ok=True)
        try:
            changes: dict[Path, Path | None] = {
                self.folder / name: None
                for name in self._files
                if name not in files
                and ".." not in Path(name).parts
                and not Path(name).anchor
                and self._ours(name)
            }
            digests = {}
            for number, (name, content) in enumerate(files.items()):
                (staged := staging / f"new-{number}").write_bytes(content)
                digests[name] = [file_digest(staged)]
                if digests[name] != [file_digest(self.folder / name)]:
                    changes[self.folder / name] = staged
            with _uninterrupted():
                # Both versions count as ours meanwhile, so that a crash cannot block the next build.
                self._remember(
                    None, self._files | {name: self._files.get(name, []) + digests[name] for name in files}
                )
                self._apply(changes, staging)
                self._remember(key, digests)
        finally:
            shutil.rmtree(staging, ignore_errors=True)

    def _apply(self, changes: Mapping[Path, Path | None], staging: Path) -> None:
        """Move each staged file to its place, or delete what has none. If one fails, undo the others."""
        undo: dict[Path, Path | None] = {}
        try:
            for number, (path, staged) in enumerate(changes.items()):
                with _in_use(path):
                    earlier = shutil.copy2(path, staging / f"old-{number}") if path.exists() else None
                    self._place(path, staged)
                undo[path] = Path(earlier) if earlier else None
        except (OSError, UserError):
            for path, staged in undo.items():
                self._place(path, staged)
            raise

    def _place(self, path: Path, staged: Path | None) -> None:
        if staged:
            path.parent.mkdir(parents=True, exist_ok=True)
            staged.replace(path)
            return
        path.unlink()
        with suppress(OSError):  # at the first folder that is not empty
            for parent in path.relative_to(self.folder).parents[:-1]:
                (self.folder / parent).rmdir()

    def _recall(self) -> None:
        self.cache = Cache(self._private / "cache")
        try:
            manifest = json.loads((self._private / "manifest.json").read_bytes())
        except (OSError, ValueError):
            manifest = {}
        self._key: str | None = manifest.get("key")
        self._files: dict[str, list[str | None]] = manifest.get("files", {})

    def _remember(self, key: str | None, files: dict[str, list[str | None]]) -> None:
        self._key, self._files = key, files
        partial = self._private / "manifest.part"
        partial.write_text(json.dumps({"key": key, "files": files}), encoding="utf-8")
        partial.replace(self._private / "manifest.json")
