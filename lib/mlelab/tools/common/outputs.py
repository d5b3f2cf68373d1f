"""How a notebook hands its results to the report."""

import json
from typing import Any

MIME = "application/vnd.mlelab+json"
"""The type of the outputs through which a notebook speaks to the report."""


def notebook_bytes(notebook: dict[str, Any]) -> bytes:
    """An executed notebook's file, in Jupyter's own layout."""
    return json.dumps(notebook, indent=1, ensure_ascii=False, sort_keys=True).encode()
