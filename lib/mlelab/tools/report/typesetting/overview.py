"""How the published tables and figures came out, for the first page and the index."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.elements import Content

AGREEING = ("reproduced", "consistent", "redrawn")
# An item goes in the first of these groups for which it has a verdict.
_GROUPS = {
    "failed": ("mismatch",),
    "corrected": ("corrected",),
    "differ": ("differs",),
    "not compared": ("not applicable",),
    "timings": ("remeasured",),
    "agree": AGREEING,
}
_NOTHING = "nothing to check"


@dataclass
class Item:
    """One published table or figure, and our version of it."""

    source: str
    name: str
    chapter: str
    id: str
    kind: str
    verdicts: set[str]
    group: str


def group_of(rows: Iterable[Content]) -> str:
    """How an item came out. One wrong value is enough to call it corrected."""
    verdicts = _evidence(rows)
    for group, members in _GROUPS.items():
        if verdicts.intersection(members):
            return group
    return _NOTHING


def _evidence(rows: Iterable[Content]) -> set[str]:
    return {row["verdict"] for row in rows if not _is_met_target(row)}


def _is_met_target(row: Content) -> bool:
    """The data were made to give such a value, so its agreement checks nothing."""
    return bool(row.get("target")) and row["verdict"] in AGREEING


def facts(document: Document) -> dict[str, Any]:
    """What the templates of the first page and the appendix say about the claims."""
    rows = []
    for ledger in document.ledgers:
        if ledger["bundled"]:
            rows += ledger["rows"]
    items = _items(document, rows)
    corrected = [row for row in rows if row["verdict"] == "corrected"]
    errors = {row.get("error") or (row["chapter"], row["claim"]) for row in corrected}
    failed = {(r["number"], r["claim"]) for r in rows if r["verdict"] == "mismatch"}
    values = Counter(row["verdict"] for row in rows if not _is_met_target(row))
    return {
        "checked": bool(rows),
        "items": items,
        "groups": Counter(item.group for item in items),
        "unprinted": sum(_never_printed(item) for item in items),
        "values": values,
        "targets": sum(map(_is_met_target, rows)),
        "errors": len(errors),
        "mismatches": Counter(sorted((number for number, _ in failed), key=int)),
    }


def _never_printed(item: Item) -> bool:
    """Whether the source gives code for a figure, but not the figure."""
    return item.kind == "figure" and item.verdicts == {"nothing published"}


def _items(document: Document, rows: list[Content]) -> list[Item]:
    """The items by source, and within a source in the order of their names."""
    items: dict[str, Item] = {}
    for shown in document.displays:
        if shown["source"] and shown["id"] not in items:
            own = [row for row in rows if row["item"] == shown["id"]]
            source, _, name = shown["source"].partition(", ")
            items[shown["id"]] = Item(
                source=source,
                name=name,
                chapter=shown["chapter"],
                id=shown["item"],
                kind=shown["kind"],
                verdicts=_evidence(own),
                group=group_of(own),
            )
    sources = list(dict.fromkeys(item.source for item in items.values()))

    def published_order(item: Item) -> tuple[int, str, int]:
        word, _, number = item.name.partition(" ")
        if number.isdigit():
            return sources.index(item.source), word, int(number)
        return sources.index(item.source), "", 0

    return sorted(items.values(), key=published_order)
