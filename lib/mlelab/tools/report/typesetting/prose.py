"""Set one cell's Markdown, or one output's HTML: headings, links, pictures and code."""

import re
from collections.abc import Mapping
from copy import copy
from functools import cache
from html import escape
from typing import Any
from urllib.parse import unquote

from bs4 import BeautifulSoup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from mlelab.tools.common.escaping import typst_string
from mlelab.tools.report.typesetting import (
    formulas,
    fragments,
    markdown_reader,
    typst_markup,
)
from mlelab.tools.report.typesetting.document import Document, Forms, Heading
from mlelab.tools.report.typesetting.pictures import picture

_FORMULA = re.compile(rf"\\\$|{formulas.pattern(backslash=1)}", re.DOTALL)
_INWARD = re.compile(r"(?:\./)?(?:(?P<notebook>[^/#:]+)\.ipynb)?(?:#(?P<place>.*))?")
# In JupyterLab such a link shows the number that its author wrote, if any.
_NUMBERED = re.compile(r"(Figure|Table)(\s\d+\.\d+)?")
# A report has hundreds of listings, and these two are slow to make.
_FORMATTER = HtmlFormatter(nowrap=True)
_lexer_for = cache(get_lexer_by_name)


def markdown(
    document: Document, source: str, attachments: Mapping[str, Any] | None = None
) -> str:
    """The marker for some Markdown."""
    return _set(document, markdown_reader.read(document, source), attachments or {})


def html(document: Document, source: str) -> str:
    """The marker for an output's HTML, with the formulas that MathJax would find."""

    def found(match: re.Match[str]) -> str:
        return "$" if match[0] == "\\$" else formulas.formula(document, match[0])

    soup = fragments.parse(document, source, styled=True)
    for node in soup.find_all(string=_FORMULA):
        ignored = node.find_parent(class_=re.compile("mathjax_ignore"))
        if not ignored and not fragments.is_code(node):
            node.replace_with(_FORMULA.sub(found, node))
    return _set(document, soup, {})


def listing(source: str, language: str = "python") -> Forms:
    """Code, coloured."""
    try:
        lexer = _lexer_for(language)
        coloured = highlight(source, lexer, _FORMATTER)
    except ClassNotFound:
        coloured = escape(source)
    arguments = f"{typst_string(source)}, block: true, lang: {typst_string(language)}"
    typst = f"\n\n#raw({arguments})\n\n"
    return f'<pre class="code" tabindex="0">{coloured}</pre>', typst


def _set(
    document: Document, soup: BeautifulSoup, attachments: Mapping[str, Any]
) -> str:
    document.words.append(soup.get_text())
    for tag in soup.find_all(id=True):
        if tag.name not in fragments.HEADINGS:
            _anchor(document, tag)
    for tag in soup.find_all("img"):
        tag.replace_with(document.raw(*picture(document, _sized(tag), attachments)))
    for tag in soup.find_all("pre"):
        tag.replace_with(document.raw(*_preformatted(document, tag)))
    for tag in soup.find_all(fragments.HEADINGS):
        _heading(document, tag)
    for tag in reversed(soup.find_all("a", href=True)):  # inner links first
        _link(document, tag)
    typst = typst_markup.children(soup)
    for tag in soup.find_all("table"):
        tag.wrap(soup.new_tag("div", attrs={"class": "scroll", "tabindex": "0"}))
    return document.raw(str(soup), typst)


def _anchor(document: Document, tag: Any) -> None:
    """Replace an element's id by a place that links can reach in both formats."""
    marker = formulas.anchor(document, document.new_id(str(tag.attrs.pop("id"))))
    if tag.name in ("td", "th", "li"):  # nothing may stand between two of these
        tag.insert(0, marker)
    else:
        tag.insert_before(marker)


def _sized(image: Any) -> dict[str, str]:
    """An image's attributes, with any size that its style gives."""
    attributes = {name: str(value) for name, value in image.attrs.items()}
    for name, size in fragments.style_of(image).items():
        if name in ("width", "height"):
            attributes[name] = size
    return attributes


def _preformatted(document: Document, tag: Any) -> Forms:
    classes = tag.code.get("class", "") if tag.code else ""
    named = re.search(r"language-(\S+)", classes)
    language = named[1] if named else "text"
    if language == "mermaid":
        document.warn("a Mermaid diagram is shown as its source")
    coloured, typst = listing(tag.get_text().rstrip("\n"), language)
    tag["tabindex"] = "0"
    return coloured if named else str(tag), typst


def _heading(document: Document, tag: Any) -> None:
    """Give a heading its id, enter it in the contents, and add a link to it."""
    chapter = document.chapter
    title = tag.attrs.pop("data-source", tag.get_text()).strip()
    opens_chapter = bool(chapter) and f"chapter-{chapter}" not in document.labels
    nested = tag.parent.parent is not None
    if tag.name == "h1" and not opens_chapter and (chapter or nested):
        tag.name = "h2"

    words = "-".join(re.findall("[a-z0-9]+", title.lower())) or "section"
    usual = f"chapter-{chapter}" if opens_chapter else f"s{chapter}-{words}"
    own = tag.get("id", usual)
    in_jupyterlab = title.replace(" ", "-")
    wanted = usual if opens_chapter else own
    item = document.new_id(wanted, "", own, in_jupyterlab, words)
    tag["id"] = item

    unlinked = copy(tag)
    for link in unlinked.find_all("a"):
        link.unwrap()
    marker = document.raw(unlinked.decode_contents(), typst_markup.children(unlinked))
    level = int(tag.name.removeprefix("h"))
    document.headings.append(Heading(level, chapter, marker, item))

    if opens_chapter:
        number = f'<span class="number">{chapter}</span> '
        tag.insert(0, document.raw(number, f'#chapter-number("{chapter}");'))
    link = f'<a class="anchor" href="#{item}" aria-label="Link to this heading">#</a>'
    tag.append(document.raw(link))


def _link(document: Document, tag: Any) -> None:
    """Number a link to a figure or table, and unlink one whose target is absent."""
    inward = _INWARD.fullmatch(unquote(tag["href"]))
    if not inward:
        return
    here = document.chapter
    numbered = _NUMBERED.fullmatch(tag.get_text()) and not tag.find(True)
    as_written = (tag.decode_contents(), typst_markup.children(tag))

    def forms() -> Forms:
        notebook = inward["notebook"]
        chapter = document.numbers.get(notebook, "") if notebook else here
        item = document.find(inward["place"] or f"chapter-{chapter}", chapter)
        if not item:
            return as_written
        html, typst = as_written
        label = document.labels[item]
        if numbered and label:
            html = escape(label)
            typst = typst_markup.write(label)
        return f'<a href="#{item}">{html}</a>', f"#refer(<{item}>)[{typst}];"

    tag.replace_with(document.later(forms))
