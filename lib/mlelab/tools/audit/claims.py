"""Check a source's claims against a run, show the corrections, and keep the ledger."""

from collections.abc import Iterable
from typing import Any, Protocol

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array
from mlelab.tools.audit.claims_file import ClaimsFile
from mlelab.tools.audit.verdicts import Evidence, beside_published, verdict
from mlelab.tools.present import tables
from mlelab.tools.present.page import Page
from mlelab.tools.present.words import num

_SHOWN_IN_JUPYTER = ["item", "claim", "label", "published", "computed", "verdict"]


class Run(Protocol):
    """What must be known of a run, to say whether a claim applies to it."""

    bundled: bool

    def changed(self, names: Iterable[str]) -> list[str]: ...

    def departure(self) -> str: ...


class Claims:
    """The published values of one chapter. Each function of an audit is given this."""

    def __init__(self, file: ClaimsFile, run: Run, page: Page) -> None:
        self._file = file
        self._run = run
        self._page = page
        self._evidence: dict[str, dict[str, Evidence]] = {}

    def applies(self, claim: str) -> bool:
        """Whether this run has the data and settings behind a published claim."""
        known = self._run.bundled and claim in self._file.claims
        return known and not self._changed_for(claim)

    def departure(self) -> str:
        """How this run differs from the author's; "" if it does not."""
        return self._run.departure()

    def printed(self, claim: str) -> dict[str, str]:
        """A claim's published values as they were printed, by label."""
        return self._file.printed(claim)

    def published(self, claim: str) -> Array:
        """A claim's published numbers, in order."""
        return np.array([float(text) for text in self.printed(claim).values()])

    def check(
        self,
        claim: str,
        computed: Any = "redrawn",
        *,
        replay: Any = None,
        band: Any = None,
        holds: Any = True,
    ) -> None:
        """Give the evidence for a claim.

        Each argument is one value for all that were published, or one for each.

        Parameters
        ----------
        claim : str
            Its name in the claims file.
        computed
            Our value.
        replay
            For an erratum, the value that comes of repeating the source's slip.
        band
            For a random value, the (low, high) in which it should lie.
        holds
            A further condition, which the claim's note states.
        """
        if not self.applies(claim):
            return
        labels = list(self.printed(claim))

        def for_each(values: Any, *shape: int) -> Any:
            cells = np.array(values, dtype=object).reshape(-1, *shape)
            return [cells[0]] * len(labels) if len(cells) == 1 else cells

        bands = for_each((None, None) if band is None else band, 2)
        found = zip(for_each(computed), for_each(replay), bands, for_each(holds))
        evidence = [Evidence(*parts) for parts in found]
        self._evidence[claim] = dict(zip(labels, evidence))

    def correction(self, item: str, title: str, text: str, headline: str = "") -> None:
        """Explain an error in the source. The first page lists each `headline`.

        The words were written for the author's run, and are left out of any other.
        """
        if self.departure():
            self._page.count("erratum", item)  # its claims are still judged
        else:
            self._page.erratum(item, title, text, headline)

    def table(self, item: str, table: Any, caption: str, formats: Any = None) -> None:
        """Show a table that only the audit needs, such as that of a replay."""
        if self.departure():
            self._page.count("table", item)
        else:
            self._page.table(item, table, caption, formats)

    def ledger(self) -> None:
        """Show every published value with its verdict."""
        rows = []
        for name in self._file.claims:
            rows += [self._row(name, label) for label in self.printed(name)]
        self._page.show(
            _as_markdown(rows) if self._run.bundled and rows else "",
            kind="ledger",
            rows=rows,
            bundled=self._run.bundled,
            source=self._file.source,
            problem=self._file.problem,
            reason=self.departure(),
        )

    def _changed_for(self, claim: str) -> list[str]:
        return self._run.changed(self._file.claims[claim].get("needs", []))

    def _row(self, name: str, label: str) -> dict[str, Any]:
        claim = self._file.claims[name]
        targets = claim.get("target", [])
        row = {
            "source": self._file.source,
            "name": name,
            "item": claim["item"],
            "claim": claim["claim"],
            "label": label,
            "published": self.printed(name)[label],
            "computed": "",
            "note": claim.get("note", ""),
            "detail": "",
            "target": targets == "true"
            if isinstance(targets, str)
            else label in targets,
            "error": claim.get("error", f"{self._file.name}:{name}"),
        }
        return row | self._judgement(name, label)

    def _judgement(self, name: str, label: str) -> dict[str, str]:
        """The fields of a ledger row that depend on the run."""
        if not self._run.bundled:
            return {"verdict": "not applicable", "note": "This run used other data."}
        if changed := ", ".join(self._changed_for(name)):
            return {"verdict": "not applicable", "note": f"This run changed {changed}."}
        claim = self._file.claims[name]
        found = self._evidence.get(name, {}).get(label)
        shown = any(claim["item"] in items for items in self._page.shown.values())
        if found is None or not shown:
            note = "The chapter did not check this claim, or did not show its item."
            return {"verdict": "mismatch", "note": note}
        published = self.printed(name)[label]
        check = claim.get("except", {}).get(label, claim["check"])
        return {
            "verdict": verdict(check, published, found, float(claim.get("within", 0))),
            "computed": beside_published(found.computed, published),
            "detail": _detail(check, published, found),
        }


def _detail(check: str, published: str, found: Evidence) -> str:
    if check == "band":
        low, high = found.band
        return f"band {num(low, 5)} to {num(high, 5)}"
    if check == "erratum" and not isinstance(found.replay, str):
        return f"replayed {beside_published(found.replay, published)}".replace("-", "−")
    return ""


def _as_markdown(rows: list[dict[str, Any]]) -> str:
    frame = pd.DataFrame(rows, columns=[*_SHOWN_IN_JUPYTER, "note"])
    repeated = frame.duplicated(["item", "claim", "note"])
    frame["note"] = frame["note"].mask(repeated, "")
    return tables.as_markdown(tables.describe(frame, {}))
