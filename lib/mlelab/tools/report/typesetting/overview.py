"""What the front page says of the whole run: how the published items came out, and where to find them."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from mlelab.tools.common.outputs import SOURCES, published_name
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.elements import Content
from mlelab.tools.report.typesetting.ledger_table import AGREEING
from mlelab.tools.report.typesetting.prose import markdown

_WEAKEST_FIRST = (
    *("mismatch", "corrected", "differs", "not applicable"),
    *("remeasured", "consistent", "redrawn", "reproduced"),
)
_STRIKING = ("logistic-start-map", "logistic-paths")


def outcome(rows: Iterable[Content]) -> str:
    """An item is as good as its weakest claim. A target that agrees is no evidence."""
    verdicts = {
        "target" if row.get("target") and row["verdict"] in AGREEING else row["verdict"] for row in rows
    }
    return next(
        (verdict for verdict in (*_WEAKEST_FIRST, "target") if verdict in verdicts), "nothing to check"
    )


def facts(document: Document) -> dict[str, Any]:
    ledgers = [ledger for ledger in document.ledgers if ledger["bundled"] and ledger["rows"]]
    rows = [row for ledger in ledgers for row in ledger["rows"]]
    items: dict[str, dict[str, Any]] = {}
    for shown in document.displays:
        if published_name(shown["id"]) and shown["chapter"] not in document.own_data:
            source, _, name = published_name(shown["id"]).partition(", ")
            found = outcome(row for row in rows if row["item"] == shown["id"])
            items.setdefault(shown["id"], shown | {"source": source, "name": name, "outcome": found})
    corrected = [row for row in rows if row["verdict"] == "corrected"]
    failed = [row for row in rows if row["verdict"] == "mismatch"]
    return {
        "checked": bool(rows),
        "outcomes": Counter(item["outcome"] for item in items.values()),
        "verdicts": {row["verdict"] for row in rows},
        "targets": any(row.get("target") for row in rows),
        "titles": _titles(document),
        "errors": len({row.get("error") or (row["chapter"], row["claim"]) for row in corrected}),
        "mismatches": Counter(number for number, _ in {(row["number"], row["claim"]): 0 for row in failed}),
        "index": _index(document, ledgers, list(items.values())),
    }


def _index(document: Document, ledgers: list[Any], items: list[Any]) -> dict[str, list[dict[str, Any]]]:
    """For each source, the chapters that take a problem or an item from it."""
    index: dict[str, list[dict[str, Any]]] = {source: [] for source in SOURCES}
    for ledger in ledgers:
        chapter, named = ledger["number"], ledger.get("source") or ledger["rows"][0]["source"]
        sources = [word for word in re.findall(r"\w+", named) if word in index] or [named]
        own = [item for item in items if item["chapter"] == chapter]
        for source in dict.fromkeys([*sources, *(item["source"] for item in own)]):
            asked = {"problem": ledger.get("problem"), "parts": _parts(document, ledger)}
            shown = sorted((item for item in own if item["source"] == source), key=_published_order)
            entry = {"chapter": chapter, "shown": shown} | (asked if source == sources[0] else {})
            index.setdefault(source, []).append(entry)
    return {source: entries for source, entries in index.items() if entries}


def _published_order(item: Content) -> tuple[str, int]:
    digits = re.search(r"\d+$", item["id"])
    return item["kind"], int(digits[0]) if digits else item["number"]


def _titles(document: Document) -> dict[str, str]:
    return {heading.id: heading.title for heading in document.headings}


def _parts(document: Document, ledger: Content) -> list[tuple[str, str, str]]:
    """The parts of the question, with the id and title of the heading that answers them."""
    titles = _titles(document)
    parts: dict[str, list[str]] = {}
    for part, title in (ledger.get("parts") or {}).items():
        item = document.find_within("-".join(re.findall("[a-z0-9]+", title.lower())), ledger["number"])
        if item and item in titles:
            parts.setdefault(item, []).append(part)
        else:
            document.warn(
                f"part {part} is answered under “{title}”, but there is no such heading", ledger["place"]
            )
    return [(", ".join(names), item, titles[item]) for item, names in parts.items()]


def frontispiece(document: Document) -> str:
    """One of the run's figures, shown again."""
    figures = [shown for shown in document.displays if shown["kind"] == "figure"]
    striking = [shown for name in _STRIKING for shown in figures if shown["id"] == name]
    if not figures:
        return ""
    chosen = (striking or figures)[0]
    document.chapter = chosen["chapter"]  # whose definitions and ids the caption may use
    title = _titles(document)[f"chapter-{chosen['chapter']}"]
    caption = markdown(document, f"**{title}** ([Figure](#{chosen['item']})). {chosen['caption']}")
    document.chapter = ""
    return document.raw(
        f'<div class="frontispiece">{chosen["html"]}{caption}</div>', f"#plate[{chosen['typst']}][{caption}]"
    )
