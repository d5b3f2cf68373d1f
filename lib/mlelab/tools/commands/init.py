"""`mlelab init`: copy the notebooks and their parameter files out, to edit."""

import json
import os
from contextlib import suppress
from pathlib import Path

from mlelab.tools.common.errors import UserError
from mlelab.tools.common.locations import shipped
from mlelab.tools.project.catalogue import Notebook, tags_of
from mlelab.tools.running.output import require_room


def _without_solutions(path: Path) -> bytes:
    content = Notebook(path).content
    cells = [cell for cell in content["cells"] if "solution" not in tags_of(cell)]
    return json.dumps(content | {"cells": cells}, indent=1, ensure_ascii=False).encode() + b"\n"


def _has_solutions(path: Path) -> bool:
    with suppress(UserError, OSError):
        return any("solution" in tags_of(cell) for cell in Notebook(path).content["cells"])
    return False


def init(folder: Path, *, student: bool = False) -> None:
    patterns = "notebooks/*.ipynb", "params/**/*.yaml"
    names = [path.relative_to(shipped()) for pattern in patterns for path in sorted(shipped().glob(pattern))]
    for name in names:
        require_room(folder, str(name))
    missing = [name for name in names if not os.path.lexists(folder / name)]
    for name in missing:
        read = _without_solutions if student and name.suffix == ".ipynb" else Path.read_bytes
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(read(shipped() / name))
    kept = f" and left {len(names) - len(missing)} existing files as they were" * (len(missing) < len(names))
    print(f"Copied {len(missing)} files to {folder}{kept}. Run `mlelab report` in that folder.")
    if student and (solved := sorted(path.name for path in folder.glob(patterns[0]) if _has_solutions(path))):
        print(
            f"These were there already, and still have their solutions: {', '.join(solved)}. "
            "Use an empty folder for a copy to hand out."
        )
