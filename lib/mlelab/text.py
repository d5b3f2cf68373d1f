"""Keep a user's text as text, wherever it is written."""

import csv
import io
import re
from collections.abc import Iterable

MIME = "application/vnd.mlelab+json"
"""The type of the outputs through which a notebook speaks to the report."""
SOURCES = ("hw3", "hw4", "hw11", "lab11", "tut2")


def plain(text: object) -> str:
    """Markdown that shows `text` as it is."""
    return re.sub(
        r"[!-/:-@\[-`{-~]",
        lambda mark: f"&#{ord(mark[0])};" if mark[0] in "()[]" else "\\" + mark[0],
        " ".join(str(text).split()),
    )


def typst_string(text: object) -> str:
    return '"' + re.sub(r'[\\"\x00-\x1f]', lambda mark: f"\\u{{{ord(mark[0]):x}}}", str(text)) + '"'


def to_csv(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which text that a spreadsheet would run as a formula starts with an apostrophe."""

    def safe(cell: object) -> object:
        risky = isinstance(cell, str) and re.match(r"\s*[-=+@]|[\t\r]", cell)
        return f"'{cell}" if risky and not re.fullmatch(r"[-+]?[\d.]+(e[-+]?\d+)?", str(cell)) else cell

    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(safe, row) for row in rows)
    return out.getvalue()


def published_name(item: str) -> str:
    """How a source refers to one of its items: "hw3, Table 1" for hw3-table-1. Empty for an item of ours."""
    source, _, rest = item.partition("-")
    if source not in SOURCES:
        return ""
    words = (
        rest.replace("-", " ")
        .replace("em ", "EM ")
        .replace("newton", "Newton")
        .replace("loglik", "log-likelihood")
    )
    return f"{source}, {words.capitalize() if words[-1:].isdigit() else words}"
