"""Import a dependency without a part of it that is slow, and of no use here."""

import sys
from importlib import import_module

# If JupyterLab has brought this package, nbformat's validator spends over a second on
# its grammar of web addresses, which no notebook needs.
_SLOW_EXTRA = "rfc3987_syntax"


def load_nbformat() -> None:
    """Call this before importing papermill or nbconvert, which both need nbformat."""
    if "nbformat" in sys.modules or _SLOW_EXTRA in sys.modules:
        return
    sys.modules[_SLOW_EXTRA] = None  # type: ignore[assignment]  # as if not installed
    try:
        import_module("nbformat")
    finally:
        del sys.modules[_SLOW_EXTRA]
