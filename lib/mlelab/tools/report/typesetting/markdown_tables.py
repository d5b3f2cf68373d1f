"""A rule for mistune that reads tables as JupyterLab does.

Mistune's own rule gives up on a row with a cell too few or too many.
"""

import re
from typing import Any

import mistune

_HEADER = r"^ {0,3}\S[^\n]*\n"
_DASHES = r"(?=[^\n]*\|) {0,3}\|?(?: *:?-+:? *\|)*(?: *:?-+:? *\|?)[ \t]*$"
_ENDS_A_TABLE = re.compile(
    r"\s*$"  # a blank line, or the start of another block
    r"| {0,3}(#+ |>|```|~~~|[-*+] |\d+[.)] |[-*_]{3,}\s*$|</?(div|p|details)\b)"
)


def use_lenient_tables(parser: mistune.Markdown) -> None:
    """Replace the rules of mistune's table plugin, and keep its renderer."""
    block = parser.block
    block.rules.remove("nptable")
    block.register("table", _HEADER + _DASHES, _read_table)
    block.block_quote_rules.append("table")
    block.list_rules.append("table")


def _read_table(block: Any, match: re.Match[str], state: Any) -> int | None:
    """Add a table to mistune's `state`, and say where it ends."""
    header, dashes = map(_cells, match[0].splitlines())
    if len(header) != len(dashes):
        return None
    alignments = [_alignment(rule) for rule in dashes]
    position = match.end() + 1
    rows = []
    while position < state.cursor_max:
        line = state.get_line(position)
        if _ENDS_A_TABLE.match(line):
            break
        cells = _tokens(_cells(line), alignments, head=False)
        rows.append({"type": "table_row", "children": cells})
        position += len(line)
    head = {"type": "table_head", "children": _tokens(header, alignments, head=True)}
    body = {"type": "table_body", "children": rows}
    state.append_token({"type": "table", "children": [head, body]})
    return position


def _cells(line: str) -> list[str]:
    inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
    cells = re.split(r"(?<!\\)\|", inner)
    return [cell.strip().replace("\\|", "|") for cell in cells]


def _alignment(dashes: str) -> str | None:
    if dashes.endswith(":"):
        return "center" if dashes.startswith(":") else "right"
    return "left" if dashes.startswith(":") else None


def _tokens(
    texts: list[str], alignments: list[str | None], head: bool
) -> list[dict[str, Any]]:
    """One row's cells, padded or cut to the width of the table."""
    tokens = []
    for text, alignment in zip(texts + [""] * len(alignments), alignments):
        attributes = {"align": alignment, "head": head}
        tokens.append({"type": "table_cell", "text": text, "attrs": attributes})
    return tokens
