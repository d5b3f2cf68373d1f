"""Find a lesson's audit among the notebooks, and run its checks."""

import inspect
import re
import sys
from collections.abc import Mapping
from importlib import import_module, invalidate_caches
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from mlelab.tools.audit.claims import Claims
from mlelab.tools.common.locations import shipped

_PACKAGE = "_mlelab_audits"


def run_audit(
    project: Path, lesson: str, claims: Claims, results: Mapping[str, Any]
) -> None:
    """Call each `check_` function of the audit with the results that it names.

    After an edit to the lesson, a check may be unable to make sense of its results.
    Its claims then stay unchecked, which the ledger counts as a mismatch.
    """
    available = {"claims": claims, **results}
    for name, check in vars(_load(project, lesson)).items():
        if not (name.startswith("check_") and inspect.isfunction(check)):
            continue
        wanted = inspect.signature(check).parameters
        try:
            with np.errstate(all="ignore"):
                check(**{each: available[each] for each in wanted})
        except Exception as error:
            if not claims.departure():
                print(f"The audit's {name} failed: {error!r}", file=sys.stderr)


def _load(project: Path, lesson: str) -> ModuleType:
    """Import the audit afresh, by its path: the kernel may be in any folder."""
    name = re.sub(r"^\d+_", "", lesson)
    folders = [root / "notebooks" / "audits" for root in (project, shipped())]
    if not any((folder / f"{name}.py").is_file() for folder in folders):
        raise FileNotFoundError(
            f"{lesson} has no audit: write notebooks/audits/{name}.py, "
            "or delete the call of lesson.audit"
        )
    for earlier in [each for each in sys.modules if each.startswith(_PACKAGE)]:
        del sys.modules[earlier]
    package = ModuleType(_PACKAGE)
    package.__path__ = [str(folder) for folder in folders]
    sys.modules[_PACKAGE] = package
    invalidate_caches()
    return import_module(f"{_PACKAGE}.{name}")
