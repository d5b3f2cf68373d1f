"""Write a set of files to a folder without ever harming one that is the user's."""

import hashlib
import json
import os
import shutil
import signal
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Self

from mlelab.tools.common.errors import UserError
from mlelab.tools.running.caching.cache import Cache
from mlelab.tools.running.lock import hold

Changes = dict[Path, Path | None]
"""For each path, the staged file that is to replace it; or None, to delete it."""


def require_room(folder: Path, name: str) -> None:
    """Refuse a path that runs through a file."""
    for parent in (folder / name).parents:
        if os.path.lexists(parent) and not parent.is_dir():
            raise UserError(f"{parent} is a file, not a folder: choose another place")


class Output:
    """A folder that a command writes to. Within `with`, no other can use it.

    Its manifest lists the digest of each file that was written. A file counts as ours,
    to replace or remove, only if it is listed and has not changed since.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._private = folder / ".mlelab"
        self.cache = Cache(self._private / "cache")
        self._read_manifest()

    def __enter__(self) -> Self:
        require_room(self._private, "lock")
        self._private.mkdir(parents=True, exist_ok=True)
        waiting = f"Another build is writing to {self.folder}: waiting for it."
        self._lock = hold(self._private / "lock", waiting)
        self._read_manifest()
        return self

    def __exit__(self, *_: object) -> None:
        self._lock.close()

    def is_current(self, key: str) -> bool:
        """Whether the files are those that were published under this key, untouched."""
        return key == self._key and all(map(self._is_ours, self._digests))

    def require_free(self, names: Iterable[str]) -> None:
        """Refuse names at which the user has a file."""
        for name in names:
            require_room(self.folder, name)
            path = self.folder / name
            if not os.path.lexists(path) or self._is_ours(name):
                continue
            was_ours = name in self._digests
            cause = "has been edited" if was_ours else "was not written by mlelab"
            raise UserError(
                f"{path} {cause}, so it will not be overwritten: move it, or choose "
                "another --out"
            )

    def publish(self, key: str, files: Mapping[str, bytes]) -> None:
        """Replace the last set of files with this one: all of it, or none."""
        self.require_free(files)
        digests = {name: [_digest(content)] for name, content in files.items()}
        # Both versions count as ours meanwhile, or a crash would block the next build.
        either = dict(self._digests)
        for name in files:
            either[name] = either.get(name, []) + digests[name]

        staging = self._private / "staging"
        shutil.rmtree(staging, ignore_errors=True)  # a crash may have left one
        staging.mkdir(parents=True, exist_ok=True)
        try:
            changes = self._stage(files, staging)
            with _uninterrupted():
                self._write_manifest(None, either)
                self._apply(changes, staging)
                self._write_manifest(key, digests)
        finally:
            shutil.rmtree(staging, ignore_errors=True)

    def _is_ours(self, name: str) -> bool:
        path = self.folder / name
        if not path.is_file() or path.is_symlink():
            return False
        with _explained_if_in_use(path):
            return _digest(path.read_bytes()) in self._digests.get(name, [])

    def _stage(self, files: Mapping[str, bytes], staging: Path) -> Changes:
        """Write the files that differ to `staging`, and list what is to be done."""
        changes: Changes = {}
        for name in self._digests:
            is_inside = ".." not in Path(name).parts and not Path(name).anchor
            if name not in files and is_inside and self._is_ours(name):
                changes[self.folder / name] = None
        for number, (name, content) in enumerate(files.items()):
            path = self.folder / name
            if not (path.exists() and path.read_bytes() == content):
                staged = staging / f"new-{number}"
                staged.write_bytes(content)
                changes[path] = staged
        return changes

    def _apply(self, changes: Changes, staging: Path) -> None:
        """Make the changes. If one fails, undo the others."""
        undo: Changes = {}
        try:
            for number, (path, staged) in enumerate(changes.items()):
                backup = staging / f"old-{number}" if path.exists() else None
                with _explained_if_in_use(path):
                    if backup:
                        shutil.copy2(path, backup)
                    self._place(path, staged)
                undo[path] = backup
        except (OSError, UserError):
            for path, backup in undo.items():
                self._place(path, backup)
            raise

    def _place(self, path: Path, staged: Path | None) -> None:
        """Move a staged file to its place; or delete one, and any folder left empty."""
        if staged:
            path.parent.mkdir(parents=True, exist_ok=True)
            staged.replace(path)
            return
        path.unlink()
        with suppress(OSError):  # at the first folder that is not empty
            for parent in path.relative_to(self.folder).parents[:-1]:
                (self.folder / parent).rmdir()

    def _read_manifest(self) -> None:
        try:
            manifest = json.loads((self._private / "manifest.json").read_bytes())
        except (OSError, ValueError):
            manifest = {}
        self._key: str | None = manifest.get("key")
        self._digests: dict[str, list[str]] = manifest.get("files", {})

    def _write_manifest(self, key: str | None, digests: dict[str, list[str]]) -> None:
        self._key = key
        self._digests = digests
        partial = self._private / "manifest.part"
        partial.write_text(json.dumps({"key": key, "files": digests}), encoding="utf-8")
        partial.replace(self._private / "manifest.json")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C and requests to stop, in a step that must not be left half done."""
    handlers = {}
    for number in signal.SIGINT, signal.SIGTERM:
        handlers[number] = signal.signal(number, signal.SIG_IGN)
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


@contextmanager
def _explained_if_in_use(path: Path) -> Iterator[None]:
    """Windows lets no one replace a file that a viewer or a spreadsheet has open."""
    try:
        yield
    except PermissionError:
        raise UserError(
            f"{path} is open in another program, or is read-only: close it and run "
            "the command again. The earlier files are as they were"
        ) from None
