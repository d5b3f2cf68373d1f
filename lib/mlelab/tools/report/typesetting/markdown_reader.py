"""Read one cell's Markdown as JupyterLab does: lift out the formulas, then parse GitHub's dialect."""

import re
from html import unescape
from re import Match
from typing import Any

import mistune
from bs4 import BeautifulSoup

from mlelab.tools.report.typesetting import formulas, fragments
from mlelab.tools.report.typesetting.document import MARKER, Document

_FENCE = (
    r"^[ \t>]*(?:[-*+] |\d+\. )?(?P<fence>`{3,}+(?=[^`\n]*$)|~{3,}+).*?(?:^[ \t>]*(?P=fence)[`~]*[ \t]*$|\Z)"
)
_CODE_SPAN = rf"(?<!`)(?P<ticks>`++){formulas.IN_PARAGRAPH}+?(?<!`)(?P=ticks)(?!`)"
_LIFTED = re.compile(
    rf"(?P<code>{_FENCE}|{_CODE_SPAN}|^ *<!--.*?-->)"
    rf"|(?P<formula>{formulas.pattern(backslash=2)})"
    r"|(?P<escape>&#(?:34|39|64);|\\\\\$|\\[!-/:-@\[-`{-~])"
    r"|(?P<id>[ \t]\{#[\w-]+\}(?=[ \t]*$))"
    r"|(?P<unclosed>\$\$)|(?P<literal>@@+)",
    re.DOTALL | re.MULTILINE,
)
_ATTACHMENT = re.compile(r'(?<=\]\()attachment:[^\n"]*?\.\w+(?=\)| ")')
_STAND_IN = re.compile(r"@@(\d+)@@")
_TABLE = r"^ {0,3}\S[^\n]*\n(?=[^\n]*\|) {0,3}\|?(?: *:?-+:? *\|)*(?: *:?-+:? *\|?)[ \t]*$"
_ENDS_A_TABLE = re.compile(r"\s*$| {0,3}(#+ |>|```|~~~|[-*+] |\d+[.)] |[-*_]{3,}\s*$|</?(div|p|details)\b)")
_ALIGN = {(True, True): "center", (True, False): "left", (False, True): "right", (False, False): None}


def _table(block: Any, match: Match[str], state: Any) -> int | None:
    """Mistune's own rule gives up on a row with a cell too few or too many, which JupyterLab allows."""

    def cells(line: str) -> list[str]:
        inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
        return [cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", inner)]

    def row(texts: list[str], head: bool) -> list[dict[str, Any]]:
        return [
            {"type": "table_cell", "text": text, "attrs": {"align": align, "head": head}}
            for text, align in zip(texts + [""] * len(aligns), aligns)
        ]

    header, rules = map(cells, match[0].splitlines())
    if len(header) != len(rules):
        return None
    aligns = [_ALIGN[rule[0] == ":", rule[-1] == ":"] for rule in rules]
    position, body = match.end() + 1, []
    while position < state.cursor_max and not _ENDS_A_TABLE.match(line := state.get_line(position)):
        body.append({"type": "table_row", "children": row(cells(line), False)})
        position += len(line)
    parts = [{"type": "table_head", "children": row(header, True)}, {"type": "table_body", "children": body}]
    state.append_token({"type": "table", "children": parts})
    return position


_PARSER = mistune.Markdown(
    mistune.HTMLRenderer(escape=False, allow_harmful_protocols=True),  # `fragments` judges the links
    plugins=map(mistune.plugins.import_plugin, ["strikethrough", "url", "task_lists", "table"]),
)
_PARSER.block.rules.remove("nptable")
_PARSER.block.register("table", _TABLE, _table)
for _rules in _PARSER.block.block_quote_rules, _PARSER.block.list_rules:
    _rules.append("table")


def read(document: Document, markdown: str) -> BeautifulSoup:
    """Balanced, cleaned HTML, in which each formula has become a marker."""
    lifted: dict[str, Match[str]] = {}

    def lift(match: Match[str]) -> str:
        if match["code"]:
            return match[0]
        lifted[str(len(lifted))] = match
        return f"@@{len(lifted) - 1}@@"

    def restored(text: str, in_code: bool) -> str:
        def source(stand_in: Match[str]) -> str:
            match = lifted.get(stand_in[1], stand_in)
            return unescape(match[0])[-1] if match.lastgroup == "escape" and not in_code else match[0]

        return _STAND_IN.sub(source, text)

    def put_back(stand_in: Match[str], node: Any) -> str:
        match = lifted.get(stand_in[1], stand_in)
        if match.lastgroup == "formula":
            return formulas.formula(document, _unquoted(match))
        if match.lastgroup == "id" and node.parent.name in fragments.HEADINGS:
            node.parent["id"] = match[0].strip()[2:-1]
            return ""
        if match.lastgroup == "unclosed":
            document.warn("a $$ is not closed within its paragraph, so the formula is shown as text")
        return restored(stand_in[0], in_code=False)

    markdown = _ATTACHMENT.sub(lambda name: name[0].replace(" ", "%20"), markdown.replace("\r\n", "\n"))
    html = str(_PARSER(_LIFTED.sub(lift, markdown)))
    soup = fragments.parse(document, html, restore=lambda text: restored(text, in_code=False))
    for heading in soup.find_all(fragments.HEADINGS):
        heading["data-source"] = re.sub(r" \{#[\w-]+\}$", "", restored(heading.get_text(), in_code=False))
    for paragraph in soup.select("p"):
        if MARKER.fullmatch(paragraph.get_text()):  # a block that is already set
            paragraph.name = "div"
    _curl_quotes(soup)
    for node in soup.find_all(string=_STAND_IN):
        if fragments.is_code(node):
            node.replace_with(restored(node, in_code=True))
        else:
            node.replace_with(_STAND_IN.sub(lambda stand_in: put_back(stand_in, node), node))  # noqa: B023
    return soup


def _unquoted(match: Match[str]) -> str:
    """A formula without the marks that lead its lines in a block quote."""
    line = match.string[match.string.rfind("\n", 0, match.start()) + 1 :]
    return re.sub(r"\n[ \t>]*", "\n", match[0]) if line.lstrip().startswith(">") else match[0]


def _curl_quotes(soup: BeautifulSoup) -> None:
    """Escaped quotes are still lifted out, and so stay straight."""
    before = " "
    for node in soup.find_all(string=True):
        text = before + node
        if not fragments.is_code(node) and re.search("['\"]", node):
            text = re.sub(r"(?<=[\s(\[—–])'(?!\s)", "‘", re.sub(r'(?<=[\s(\[—–])"(?!\s)', "“", text))
            node.replace_with(text[1:].replace('"', "”").replace("'", "’"))
        before = text[-1]
