"""A chapter's published claims, as a table and as entries of ledger.json."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

from mlelab.tools.common.outputs import published_name
from mlelab.tools.report.templating import fill
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.elements import Content, csv_download

AGREEING = ("reproduced", "consistent", "redrawn")
TARGET = "Target: the data were regenerated to match this value, so its agreement is no independent evidence."
_LONG_RUN = 5


def entry(row: Content) -> dict[str, Any]:
    fields = {key: row[key] for key in ("item", "chapter", "claim", "published", "computed", "verdict")}
    fields["claim"] += f": {row['label']}" * bool(row["label"])
    return fields | {
        "note": _marked(f"{row['note']} ({row['detail']})" if row["detail"] else row["note"], row)
    }


def _marked(note: str, row: Content) -> str:
    return (f"{note} {TARGET}" if row.get("target") else note).strip()


def _runs(rows: Sequence[Content]) -> Iterator[list[Content]]:
    """Each row alone, but for a long run of rows that agree with the source."""
    for (verdict, _), members in groupby(rows, lambda row: (row["verdict"], bool(row.get("target")))):
        run = list(members)
        yield from [run] if verdict in AGREEING and len(run) >= _LONG_RUN else ([row] for row in run)


def claims(document: Document, rows: Sequence[Content]) -> str:
    """Ledger rows, under a line for each claim that says where it was made and gives its note."""
    item, groups = document.claim(f"ledger-{document.chapter}"), []
    for (name, claim, note), members in groupby(rows, itemgetter("item", "claim", "note")):
        group, target = list(members), document.find(name, document.chapter) or item
        displayed = document.labels[target].startswith(("Figure", "Table"))
        place = (displayed and published_name(name)) or f"{group[0]['source']}, text"
        groups.append(
            {"target": target, "place": place, "claim": claim, "note": note, "runs": list(_runs(group))}
        )
    keys = ["item", "claim", "label", "published", "computed", "detail", "verdict"]
    lines = [[*itemgetter(*keys)(row), _marked(row["note"], row)] for row in rows]
    values = {
        "id": item,
        "groups": groups,
        "footnote": TARGET * any(row.get("target") for row in rows),
        "download": csv_download(document, item, [[*keys, "note"], *lines]),
    }
    return document.raw(fill("ledger.html", **values), fill("ledger.typ", **values))
