"""Read one cell's Markdown as JupyterLab does.

Formulas would be mangled by a Markdown parser. So they are first *lifted* out, each
leaving a stand-in such as @@3@@, and are put back once the rest has become HTML.
"""

import re
from functools import partial
from html import unescape
from re import Match
from typing import Any

import mistune
from bs4 import BeautifulSoup

from mlelab.tools.report.typesetting import formulas, fragments
from mlelab.tools.report.typesetting.document import MARKER, Document
from mlelab.tools.report.typesetting.markdown_tables import use_lenient_tables

_FENCE = (
    r"^[ \t>]*(?:[-*+] |\d+\. )?"  # it may stand in a quote or a list
    r"(?P<fence>`{3,}+(?=[^`\n]*$)|~{3,}+)"
    r".*?(?:^[ \t>]*(?P=fence)[`~]*[ \t]*$|\Z)"
)
_CODE_SPAN = rf"(?<!`)(?P<ticks>`++){formulas.IN_PARAGRAPH}+?(?<!`)(?P=ticks)(?!`)"
_TO_LIFT = re.compile(
    rf"(?P<code>{_FENCE}|{_CODE_SPAN}|^ *<!--.*?-->)"  # matched only to be passed over
    rf"|(?P<formula>{formulas.pattern(backslash=2)})"
    r"|(?P<escape>&#(?:34|39|64);|\\\\\$|\\[!-/:-@\[-`{-~])"
    r"|(?P<id>[ \t]\{#[\w-]+\}(?=[ \t]*$))"
    r"|(?P<unclosed>\$\$)"
    r"|(?P<literal>@@+)",  # or the author's own text could pass for a stand-in
    re.DOTALL | re.MULTILINE,
)
_ATTACHMENT = re.compile(r'(?<=\]\()attachment:[^\n"]*?\.\w+(?=\)| ")')
_STAND_IN = re.compile(r"@@(\d+)@@")
_PLUGINS = ["strikethrough", "url", "task_lists", "table"]

# Nothing is escaped here, since `fragments` cleans the HTML and judges the links.
_RENDERER = mistune.HTMLRenderer(escape=False, allow_harmful_protocols=True)
_PARSER = mistune.Markdown(
    _RENDERER, plugins=map(mistune.plugins.import_plugin, _PLUGINS)
)
use_lenient_tables(_PARSER)


class _Lifted:
    """The pieces that were lifted out of one cell."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._pieces: dict[str, Match[str]] = {}

    def lift(self, piece: Match[str]) -> str:
        if piece["code"]:
            return piece[0]
        number = str(len(self._pieces))
        self._pieces[number] = piece
        return f"@@{number}@@"

    def as_written(self, text: str, in_code: bool = False) -> str:
        """`text` with the source of each piece, for places where nothing is set."""

        def source(stand_in: Match[str]) -> str:
            piece = self._pieces.get(stand_in[1], stand_in)
            if piece.lastgroup == "escape" and not in_code:
                return unescape(piece[0])[-1]
            return piece[0]

        return _STAND_IN.sub(source, text)

    def put_back(self, node: Any, stand_in: Match[str]) -> str:
        """What a stand-in becomes in the running text of `node`."""
        piece = self._pieces.get(stand_in[1], stand_in)
        if piece.lastgroup == "formula":
            return formulas.formula(self._document, _unquoted(piece))
        if piece.lastgroup == "id" and node.parent.name in fragments.HEADINGS:
            node.parent["id"] = piece[0].strip().removeprefix("{#").removesuffix("}")
            return ""
        if piece.lastgroup == "unclosed":
            self._document.warn(
                "a $$ is not closed within its paragraph, so it is shown as text"
            )
        return self.as_written(stand_in[0])


def read(document: Document, markdown: str) -> BeautifulSoup:
    """Balanced, cleaned HTML, in which each formula has become a marker."""
    lifted = _Lifted(document)
    markdown = markdown.replace("\r\n", "\n")
    markdown = _ATTACHMENT.sub(lambda name: name[0].replace(" ", "%20"), markdown)
    html = str(_PARSER(_TO_LIFT.sub(lifted.lift, markdown)))
    soup = fragments.parse(document, html, restore=lifted.as_written)
    for heading in soup.find_all(fragments.HEADINGS):
        title = lifted.as_written(heading.get_text())
        heading["data-source"] = re.sub(r" \{#[\w-]+\}$", "", title)
    for paragraph in soup.find_all("p"):
        if MARKER.fullmatch(paragraph.get_text()):  # a block that is already set
            paragraph.name = "div"
    _curl_quotes(soup)
    for node in soup.find_all(string=_STAND_IN):
        if fragments.is_code(node):
            node.replace_with(lifted.as_written(node, in_code=True))
        else:
            node.replace_with(_STAND_IN.sub(partial(lifted.put_back, node), node))
    return soup


def _unquoted(formula: Match[str]) -> str:
    """A formula without the marks that lead its lines in a block quote."""
    line_start = formula.string.rfind("\n", 0, formula.start()) + 1
    if formula.string[line_start:].lstrip().startswith(">"):
        return re.sub(r"\n[ \t>]*", "\n", formula[0])
    return formula[0]


def _curl_quotes(soup: BeautifulSoup) -> None:
    """Escaped quotes are still lifted out, and so stay straight."""
    before = " "  # the last character so far, which tells opening from closing
    for node in soup.find_all(string=True):
        text = before + node
        if re.search("['\"]", node) and not fragments.is_code(node):
            text = re.sub(r'(?<=[\s(\[—–])"(?!\s)', "“", text)
            text = re.sub(r"(?<=[\s(\[—–])'(?!\s)", "‘", text)
            node.replace_with(text[1:].replace('"', "”").replace("'", "’"))
        before = text[-1]
