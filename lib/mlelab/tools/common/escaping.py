"""Keep a user's text as text, wherever it is written."""

import csv
import io
import re
from collections.abc import Iterable


def plain(text: object) -> str:
    """Markdown that shows `text` as it is."""

    def escaped(mark: re.Match[str]) -> str:
        entity = f"&#{ord(mark[0])};"
        if mark[0] in "$\\":  # MathJax reads the finished page, but no formula spans two elements
            return f"<span>{entity}</span>"
        return entity if mark[0] in "()[]`@" else "\\" + mark[0]

    return re.sub(r"[!-/:-@\[-`{-~]", escaped, " ".join(str(text).split()))


def typst_string(text: object) -> str:
    return '"' + re.sub(r'[\\"\x00-\x1f]', lambda mark: f"\\u{{{ord(mark[0]):x}}}", str(text)) + '"'


def to_csv(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which text that a spreadsheet would run as a formula starts with an apostrophe.

    It opens with a byte-order mark, without which Excel does not read it as UTF-8.
    """

    def safe(cell: object) -> object:
        risky = isinstance(cell, str) and re.match(r"\s*[-=+@]|[\t\r]", cell)
        return f"'{cell}" if risky and not re.fullmatch(r"[-+]?[\d.]+(e[-+]?\d+)?", str(cell)) else cell

    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(safe, row) for row in rows)
    return "\ufeff" + out.getvalue()
