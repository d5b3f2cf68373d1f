"""Compare published values with computed ones. No verdict is written anywhere but here."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from ..foundations.yaml_files import parse_yaml
from .words import num

Row = dict[str, Any]


@dataclass(frozen=True)
class Evidence:
    """What a notebook computed for one published value."""

    computed: Any
    replay: Any = None
    """The value that comes of repeating the published mistake."""
    band: Any = None
    """(low, high), where the published value is random."""
    holds: bool = True
    """A further condition that the claim's note states."""


def _printed(text: str) -> tuple[float, float] | None:
    """A published number and half a unit in its last digit; None for words or a formula."""
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    exponent = number.as_tuple().exponent
    return (float(number), 0.5000001 * 10.0**exponent) if isinstance(exponent, int) else None


def _equal(published: str, value: Any, within: float = 0) -> bool:
    printed = _printed(published)
    if printed is None or isinstance(value, str):
        return published == str(value)
    return bool(abs(printed[0] - value) <= max(printed[1], within))


def verdict(check: str, published: str, found: Evidence, within: float = 0) -> str:
    same = _equal(published, found.computed)
    match check:
        case "equal":
            word, passed = "reproduced", same
        case "figure" | "method":  # nothing to compare, so the condition decides
            word, passed = "reproduced", True
        case "band":
            printed, (low, high) = _printed(published), found.band
            word, passed = "consistent", printed is not None and low <= printed[0] <= high
        case "timing":
            word, passed = "remeasured", 0 < found.computed < np.inf
        case "erratum":
            word, passed = "corrected", not same and _equal(published, found.replay, within)
        case "statement":
            word, passed = "corrected", not same
        case "differs":
            word, passed = (
                "reproduced" if same else "differs",
                not within or _equal(published, found.computed, within),
            )
        case _:
            raise ValueError(f"unknown check {check!r} in the published claims")
    return word if passed and found.holds else "mismatch"


def _shown(value: Any, published: str) -> str:
    """A computed value, with a digit more than was published."""
    if isinstance(value, str | int | np.integer):
        return str(value)
    digits = len(re.sub(r"e.*|\D", "", published).lstrip("0")) if _printed(published) else 2
    return (
        f"{value:.{max(digits + 1, 3)}g}" if float(value).is_integer() else f"{value:#.{max(digits + 1, 3)}g}"
    )


class Ledger:
    """One chapter's published claims, and the evidence gathered for them."""

    def __init__(self, path: Path) -> None:
        text = path.read_text(encoding="utf-8") if path.exists() else "{}"
        typed = parse_yaml(text)
        self.settings: dict[str, Any] = typed.get("settings", {})
        """The parameter values that suit the bundled data, and under which the claims apply."""
        # Read as text, since trailing zeros say how precisely a value was printed.
        self.claims: dict[str, Any] = yaml.load(text, yaml.BaseLoader).get("claims", {})
        self.source: str = typed.get("source", "the source")
        self.evidence: dict[str, dict[str, Evidence]] = {}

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

    def changed(self, name: str, parameters: Mapping[str, Any]) -> list[str]:
        """The settings that a claim needs and that this run has changed."""
        return [
            key for key in self.claims[name].get("needs", []) if parameters.get(key) != self.settings[key]
        ]

    def record(self, name: str, computed: Any, replay: Any, band: Any, holds: Any) -> None:
        labels = list(self.printed(name))

        def each(values: Any, *shape: int) -> Any:
            cells = np.array(values, dtype=object).reshape(-1, *shape)
            return cells if len(cells) > 1 else [cells[0]] * len(labels)

        found = zip(
            each(computed), each(replay), each((None, None) if band is None else band, 2), each(holds)
        )
        self.evidence[name] = {label: Evidence(*parts) for label, parts in zip(labels, found)}

    def rows(self, parameters: Mapping[str, Any], bundled: bool, shown: set[str]) -> list[Row]:
        rows = []
        for name, claim in self.claims.items():
            changed = self.changed(name, parameters)
            for label, published in self.printed(name).items():
                row = {
                    "source": self.source,
                    "item": claim["item"],
                    "claim": claim["claim"],
                    "label": label,
                    "published": published,
                    "computed": "",
                    "note": claim.get("note", ""),
                    "detail": "",
                }
                found = self.evidence.get(name, {}).get(label)
                if changed or not bundled:
                    row |= {
                        "verdict": "not applicable",
                        "note": f"This run changed {', '.join(changed)}."
                        if bundled
                        else "This run used other data.",
                    }
                elif found is None or claim["item"] not in shown:
                    row |= {
                        "verdict": "mismatch",
                        "note": "The chapter did not check this claim, or did not show its item.",
                    }
                else:
                    check = claim.get("except", {}).get(label, claim["check"])
                    row["verdict"] = verdict(check, published, found, float(claim.get("within", 0)))
                    row["computed"] = _shown(found.computed, published)
                    if check == "band":
                        row["detail"] = f"band {num(found.band[0], 5)} to {num(found.band[1], 5)}"
                    elif check == "erratum" and not isinstance(found.replay, str):
                        row["detail"] = f"replayed {_shown(found.replay, published)}".replace("-", "−")
                rows.append(row)
        return rows
