"""Check a source's claims against a run, show the corrections, and keep the ledger."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from mlelab.compat.inputs import Inputs
from mlelab.foundations.arrays import Array
from mlelab.tools.audit.claims_file import ClaimsFile
from mlelab.tools.audit.verdicts import Evidence, beside_published, verdict
from mlelab.tools.present import tables
from mlelab.tools.present.page import Page, show
from mlelab.tools.present.words import num, point


class Claims:
    def __init__(self, file: ClaimsFile, inputs: Inputs, page: Page) -> None:
        self._file, self._inputs, self._page = file, inputs, page
        self._evidence: dict[str, dict[str, Evidence]] = {}

    def applies(self, claim: str) -> bool:
        """Whether this run has the data and settings behind a published claim."""
        known = self._inputs.bundled and claim in self._file.claims
        return known and not self._inputs.changed(self._file.claims[claim].get("needs", []))

    def printed(self, claim: str) -> dict[str, str]:
        """A claim's published values as they were printed, by label."""
        return self._file.printed(claim)

    def published(self, claim: str) -> Array:
        """A claim's published numbers, in order."""
        return np.array([float(text) for text in self.printed(claim).values()])

    def beside(self, claim: str, heading: str = "published") -> dict[str, list[Any]]:
        """A table column of published values, or no column where the claim does not apply."""
        if not self.applies(claim):
            return {}
        texts = list(self.printed(claim).values())
        return {heading: list(map(int, texts)) if all(map(str.isdigit, texts)) else texts}

    def check(
        self,
        claim: str,
        computed: Any = "redrawn",
        *,
        replay: Any = None,
        band: Any = None,
        holds: Any = True,
    ) -> None:
        """Give the evidence for a claim: one value for each that was published, in the same order."""
        if not self.applies(claim):
            return
        labels = list(self.printed(claim))

        def each(values: Any, *shape: int) -> Any:
            cells = np.array(values, dtype=object).reshape(-1, *shape)
            return [cells[0]] * len(labels) if len(cells) == 1 else cells

        found = zip(
            each(computed), each(replay), each((None, None) if band is None else band, 2), each(holds)
        )
        self._evidence[claim] = {label: Evidence(*parts) for label, parts in zip(labels, found)}

    def correct(self, item: str, /, **values: Any) -> None:
        """Show a correction from the claims file, with this run's values in the places marked <<name>>."""
        correction = self._file.corrections.get(item)
        if correction and not self._inputs.changed(correction.get("needs", [])):
            words = (_filled(correction.get(part, ""), values) for part in ("title", "text", "headline"))
            self._page.erratum(item, *words)

    def ledger(self) -> None:
        """The chapter's published claims with their verdicts."""
        file, bundled = self._file, self._inputs.bundled
        rows = [self._row(name, label) for name in file.claims for label in self.printed(name)]
        frame = pd.DataFrame(
            rows, columns=["item", "claim", "label", "published", "computed", "verdict", "note"]
        )
        frame["note"] = frame.note.mask(frame.duplicated(["item", "claim", "note"]), "")
        text = tables.as_markdown(tables.describe(frame, {})) if bundled and rows else ""
        show(
            text,
            kind="ledger",
            rows=rows,
            bundled=bundled,
            source=file.source,
            problem=file.problem,
            parts=file.parts,
        )

    def _row(self, name: str, label: str) -> dict[str, Any]:
        claim, published = self._file.claims[name], self.printed(name)[label]
        targets = claim.get("target", [])
        row = {
            "source": self._file.source,
            "name": name,
            "item": claim["item"],
            "claim": claim["claim"],
            "label": label,
            "published": published,
            "computed": "",
            "note": claim.get("note", ""),
            "detail": "",
            "target": label in targets if isinstance(targets, list) else targets == "true",
            "error": claim.get("error", f"{self._file.name}:{name}"),
        }
        if not self.applies(name):
            changed = ", ".join(self._inputs.changed(claim.get("needs", [])))
            reason = f"changed {changed}" if self._inputs.bundled else "used other data"
            return row | {"verdict": "not applicable", "note": f"This run {reason}."}
        found = self._evidence.get(name, {}).get(label)
        if found is None or not any(claim["item"] in items for items in self._page.shown.values()):
            note = "The chapter did not check this claim, or did not show its item."
            return row | {"verdict": "mismatch", "note": note}
        check = claim.get("except", {}).get(label, claim["check"])
        row["verdict"] = verdict(check, published, found, float(claim.get("within", 0)))
        row["computed"] = beside_published(found.computed, published)
        if check == "band":
            row["detail"] = f"band {num(found.band[0], 5)} to {num(found.band[1], 5)}"
        elif check == "erratum" and not isinstance(found.replay, str):
            row["detail"] = f"replayed {beside_published(found.replay, published)}".replace("-", "−")
        return row


def _filled(text: str, values: Mapping[str, Any]) -> str:
    """<<name>> becomes the value, <<name:2>> the value to two digits, and <<name:%>> a percentage."""

    def words(mark: re.Match[str]) -> str:
        value, form = values[mark[1]], mark[2] or "4"
        if form == "%":
            return f"{value:.0%}"
        return (
            point(value, int(form))
            if np.size(value) != 1 or isinstance(value, str)
            else num(value, int(form))
        )

    return re.sub(r"<<(\w+)(?::(\d+|%))?>>", words, text)
