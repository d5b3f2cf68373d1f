"""A chapter's published claims, as a table and as entries of ledger.json."""

from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

from mlelab.tools.report.templating import fill
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.elements import Content, csv_download

TARGET = (
    "Target: the data were regenerated to match this value, so its agreement is no "
    "independent evidence."
)
_FIELDS = ("item", "chapter", "claim", "published", "computed", "verdict")
_CSV_COLUMNS = ("item", "claim", "label", "published", "computed", "detail", "verdict")


def entry(row: Content) -> dict[str, Any]:
    """A row as ledger.json has it."""
    fields = {key: row[key] for key in _FIELDS}
    if row["label"]:
        fields["claim"] += f": {row['label']}"
    note = f"{row['note']} ({row['detail']})" if row["detail"] else row["note"]
    fields["note"] = _with_target(note, row)
    return fields


def _with_target(note: str, row: Content) -> str:
    if row.get("target"):
        note = f"{note} {TARGET}"
    return note.strip()


def claims(document: Document, rows: Sequence[Content]) -> str:
    """The rows, under a line for each claim that says where it was made."""
    item = document.new_id(f"ledger-{document.chapter}")
    sources = {shown["item"]: shown["source"] for shown in document.displays}
    groups = []
    for key, members in groupby(rows, itemgetter("item", "claim", "note")):
        shown_as, claim, note = key
        values = list(members)
        link = document.find(shown_as, document.chapter) or item
        place = sources.get(link) or f"{values[0]['source']}, text"
        groups.append(
            {"link": link, "place": place, "claim": claim, "note": note, "rows": values}
        )
    lines = [[*_CSV_COLUMNS, "note"]]
    for row in rows:
        lines.append([*itemgetter(*_CSV_COLUMNS)(row), _with_target(row["note"], row)])
    table = {
        "id": item,
        "groups": groups,
        "download": csv_download(document, item, lines),
    }
    return document.raw(fill("ledger.html", **table), fill("ledger.typ", **table))
