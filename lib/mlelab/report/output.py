"""Write a set of files to a folder without ever harming one that is the user's."""

import json
import os
import signal
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from .cache import Cache, file_digest
from .errors import UserError


@contextmanager
def _uninterrupted() -> Iterator[None]:
    if sys.platform == "win32":
        yield
        return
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


class Output:
    """A file is ours only if the manifest says that we wrote it, and it has not changed since."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._private = folder, folder / ".mlelab"
        self.cache = Cache(self._private / "cache")
        try:
            manifest = json.loads((self._private / "manifest.json").read_bytes())
        except (OSError, ValueError):
            manifest = {}
        self._key: str | None = manifest.get("key")
        self._files: dict[str, list[str | None]] = manifest.get("files", {})

    def _ours(self, name: str) -> bool:
        path = self.folder / name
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
        """Replace the last set of files with this one, once all of it is safely on the disk."""
        self.require_free(files)
        self._private.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self._private) as staging:
            staged = {name: Path(staging, str(k)) for k, name in enumerate(files)}
            for name, path in staged.items():
                path.write_bytes(files[name])
            digests = {name: [file_digest(path)] for name, path in staged.items()}
            outdated = [
                name
                for name in self._files
                if name not in files
                and ".." not in Path(name).parts
                and not Path(name).is_absolute()
                and self._ours(name)
            ]
            with _uninterrupted():
                # Both versions count as ours meanwhile, so that a crash cannot block the next build.
                self._remember(
                    None, self._files | {name: self._files.get(name, []) + digests[name] for name in files}
                )
                for name, path in staged.items():
                    (self.folder / name).parent.mkdir(exist_ok=True)
                    path.replace(self.folder / name)
                for name in outdated:
                    (self.folder / name).unlink()
                self._remember(key, digests)

    def _remember(self, key: str | None, files: dict[str, list[str | None]]) -> None:
        self._key, self._files = key, files
        partial = self._private / "manifest.part"
        partial.write_text(json.dumps({"key": key, "files": files}), encoding="utf-8")
        partial.replace(self._private / "manifest.json")
