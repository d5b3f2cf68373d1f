"""What a source published, as kept in params/published."""

from pathlib import Path
from typing import Any

from mlelab.tools.common.yaml_files import parse_yaml, yaml_text


class ClaimsFile:
    def __init__(self, path: Path) -> None:
        text = yaml_text(path) if path.exists() else "{}"
        self.settings: dict[str, Any] = parse_yaml(text).get("settings", {})
        """The parameter values that suit the bundled data, and under which the claims apply."""
        # Read as text, since trailing zeros say how precisely a value was printed.
        content = parse_yaml(text, verbatim=True)
        self.name = path.stem
        self.source: str = content.get("source", "the source")
        self.problem: str = content.get("problem", "")
        self.parts: dict[str, str] = content.get("parts") or {}
        """For each part of the question, the heading under which the chapter answers it."""
        self.claims: dict[str, Any] = content.get("claims") or {}
        self.corrections: dict[str, Any] = content.get("corrections") or {}

    def printed(self, name: str) -> dict[str, str]:
        """A claim's published values by label. A table is given as rows under a list of `columns`."""
        claim = self.claims[name]
        values = claim["published"]
        if "columns" in claim:
            return {
                f"{row}, {column}": cell
                for row, cells in values.items()
                for column, cell in zip(claim["columns"], cells, strict=True)
            }
        return values if isinstance(values, dict) else {"": values}
