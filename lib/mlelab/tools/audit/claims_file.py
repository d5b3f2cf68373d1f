"""What a source published, as kept in params/published."""

from pathlib import Path
from typing import Any

from mlelab.tools.common.yaml_files import parse_yaml, yaml_text


class ClaimsFile:
    """One chapter's file. A chapter that has none has no claims."""

    def __init__(self, path: Path) -> None:
        text = yaml_text(path) if path.exists() else "{}"
        self.settings: dict[str, Any] = parse_yaml(text).get("settings", {})
        """The parameter values for which the chapter's words and claims hold."""
        # Read as text, since trailing zeros say how precisely a value was printed.
        self.content: dict[str, Any] = parse_yaml(text, verbatim=True)
        self.name = path.stem
        self.source: str = self.content.get("source", "the source")
        self.problem: str = self.content.get("problem", "")
        self.items: dict[str, str] = self.content.get("items") or {}
        """For the id of each published table or figure, what the source calls it."""
        self.claims: dict[str, Any] = self.content.get("claims") or {}

    def printed(self, name: str) -> dict[str, str]:
        """A claim's published values by label. A table's are read row by row."""
        claim = self.claims[name]
        values = claim["published"]
        if "columns" not in claim:
            return values if isinstance(values, dict) else {"": values}
        cells = {}
        for row, entries in values.items():
            for column, entry in zip(claim["columns"], entries, strict=True):
                cells[f"{row}, {column}"] = entry
        return cells
