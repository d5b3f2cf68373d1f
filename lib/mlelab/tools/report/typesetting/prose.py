"""Set one cell's Markdown, or one output's HTML: its headings, links, pictures and code."""

import re
from collections.abc import Mapping
from copy import copy
from html import escape
from typing import Any
from urllib.parse import unquote

from bs4 import BeautifulSoup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from mlelab.tools.common.escaping import typst_string
from mlelab.tools.report.typesetting import markdown_reader, formulas, fragments, typst_markup
from mlelab.tools.report.typesetting.document import Document, Forms, Heading
from mlelab.tools.report.typesetting.pictures import picture

_FORMULA = re.compile(rf"\\\$|{formulas.pattern(backslash=1)}", re.DOTALL)
# In JupyterLab such a link shows the number that its author wrote, if any.
_NUMBERED = re.compile(r"(Figure|Table)(\s\d+\.\d+)?")


def markdown(document: Document, source: str, attachments: Mapping[str, Any] | None = None) -> str:
    return _set(document, markdown_reader.read(document, source), attachments or {})


def html(document: Document, source: str) -> str:
    def found(match: re.Match[str]) -> str:
        return "$" if match[0] == "\\$" else formulas.formula(document, match[0])

    soup = fragments.parse(document, source, styled=True)
    for node in soup.find_all(string=_FORMULA):
        if not fragments.is_code(node) and not node.find_parent(class_=re.compile("mathjax_ignore")):
            node.replace_with(_FORMULA.sub(found, node))
    return _set(document, soup, {})


def listing(source: str, language: str = "python") -> Forms:
    try:
        coloured = highlight(source, get_lexer_by_name(language), HtmlFormatter(nowrap=True))
    except ClassNotFound:
        coloured = escape(source)
    typst = f"\n\n#raw({typst_string(source)}, block: true, lang: {typst_string(language)})\n\n"
    return f'<pre class="code" tabindex="0">{coloured}</pre>', typst


def _set(document: Document, soup: BeautifulSoup, attachments: Mapping[str, Any]) -> str:
    document.words.append(soup.get_text())
    for tag in soup.find_all(id=True):
        if tag.name not in fragments.HEADINGS:
            marker = formulas.anchor(document, document.new_id(str(tag.attrs.pop("id"))))
            tag.insert(0, marker) if tag.name in ("td", "th", "li") else tag.insert_before(marker)
    for tag in soup.find_all("img"):
        sizes = {name: size for name, size in fragments.style_of(tag).items() if name in ("width", "height")}
        given = {name: str(value) for name, value in tag.attrs.items()}
        tag.replace_with(document.raw(*picture(document, given | sizes, attachments)))
    for tag in soup.find_all("pre"):
        tag.replace_with(document.raw(*_preformatted(document, tag)))
    for tag in soup.find_all(fragments.HEADINGS):
        _heading(document, tag)
    for tag in reversed(soup.find_all("a", href=True)):
        _link(document, tag)
    typst = typst_markup.children(soup)
    for tag in soup.find_all("table"):
        tag.wrap(soup.new_tag("div", attrs={"class": "scroll", "tabindex": "0"}))
    return document.raw(str(soup), typst)


def _preformatted(document: Document, tag: Any) -> Forms:
    named = re.search(r"language-(\S+)", tag.code.get("class", "")) if tag.code else None
    if named and named[1] == "mermaid":
        document.warn("a Mermaid diagram is shown as its source")
    coloured, typst = listing(tag.get_text().rstrip("\n"), named[1] if named else "text")
    tag["tabindex"] = "0"
    return coloured if named else str(tag), typst


def _heading(document: Document, tag: Any) -> None:
    chapter, title = document.chapter, tag.attrs.pop("data-source", tag.get_text()).strip()
    opens = bool(chapter) and f"chapter-{chapter}" not in document.labels
    if tag.name == "h1" and not opens and (chapter or tag.parent.parent):
        tag.name = "h2"
    words = "-".join(re.findall("[a-z0-9]+", title.lower())) or "section"
    usual = f"chapter-{chapter}" if opens else f"s{chapter}-{words}"
    own = tag.get("id", usual)
    tag["id"] = item = document.new_id(usual if opens else own, "", own, title.replace(" ", "-"), words)
    unlinked = copy(tag)
    for link in unlinked.find_all("a"):
        link.unwrap()
    marker = document.raw(unlinked.decode_contents(), typst_markup.children(unlinked))
    document.headings.append(Heading(int(tag.name[1]), chapter, marker, item))
    if opens:
        tag.insert(
            0, document.raw(f'<span class="number">{chapter}</span> ', f'#chapter-number("{chapter}");')
        )
    tag.append(document.raw(f'<a class="anchor" href="#{item}" aria-label="Link to this heading">#</a>'))


def _link(document: Document, tag: Any) -> None:
    """Number the links that read "Figure" or "Table", and unlink those whose target is absent."""
    inward = re.fullmatch(r"(?:\./)?(?:([^/#:]+)\.ipynb)?(?:#(.*))?", unquote(tag["href"]))
    if not inward:
        return
    chapter, words = document.chapter, tag.get_text()
    numbered = _NUMBERED.fullmatch(words) and not tag.find(True)
    shown = tag.decode_contents(), typst_markup.children(tag)

    def forms() -> Forms:
        within = document.numbers.get(inward[1], "") if inward[1] else chapter
        if not (item := document.find(inward[2] or f"chapter-{within}", within)):
            return shown
        label = document.labels[item] if numbered else ""
        html, typst = (escape(label), typst_markup.write(label)) if label else shown
        return f'<a href="#{item}">{html}</a>', f"#refer(<{item}>)[{typst}];"

    tag.replace_with(document.later(forms))
