"""Make a piece of an author's HTML fit to stand in the page.

It comes out balanced, and with no way to affect anything beyond itself.
"""

import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from bs4 import BeautifulSoup
from bs4.element import NavigableString
from soupsieve import SelectorSyntaxError

from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.pictures import data_url

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_MEDIA = ("audio", "video", "iframe")
_KEPT = {
    *HEADINGS,
    *_MEDIA,
    *["a", "abbr", "b", "big", "cite", "code", "del", "em", "i", "ins", "kbd", "mark"],
    *["q", "s", "small", "span", "strike", "strong", "sub", "sup", "tt", "u"],
    *["blockquote", "br", "center", "details", "div", "hr", "p", "pre", "summary"],
    *["dd", "dl", "dt", "li", "ol", "ul", "img", "source"],
    *["caption", "table", "tbody", "td", "tfoot", "th", "thead", "tr"],
}
# The page's own style sheet would take hold of these, so they become plain elements.
_RENAMED = {
    "font": "span",
    "samp": "code",
    "var": "em",
    **dict.fromkeys(["article", "aside", "figcaption", "figure", "footer"], "div"),
    **dict.fromkeys(["header", "main", "nav", "section"], "div"),
}
_CANNOT_BE_SET = ("script", "canvas", "object", "embed", "select", "textarea", "math")
_ATTRIBUTES = {
    *["alt", "class", "colspan", "controls", "height", "href", "id", "open"],
    *["rowspan", "src", "start", "style", "title", "width"],
}
_NEED_NO_VALUE = ("open", "controls")
_AS_STYLE = {"align": "text-align", "color": "color", "bgcolor": "background-color"}
_SAFE_CLASS = re.compile("alert|language-|ansi-|mathjax_")  # others may be the page's
_CELLS = ("td", "th")
_BLOCKS = ("p", "div", "table", "ul", "ol", "pre", "details", "blockquote", *HEADINGS)
# The open elements that each of these closes, as a browser would.
_ENDS = {
    **dict.fromkeys(_CELLS, (*_CELLS, "p")),
    **dict.fromkeys(["tbody", "tfoot"], (*_CELLS, "tr", "thead", "tbody")),
    **dict.fromkeys(["dt", "dd"], ("dt", "dd")),
    **dict.fromkeys(_BLOCKS, ("p",)),
    "tr": (*_CELLS, "tr"),
    "li": ("li", "p"),
}


def is_code(node: Any) -> bool:
    return any(parent.name in ("code", "pre", "tt", "kbd") for parent in node.parents)


def style_of(tag: Any) -> dict[str, str]:
    """The rules in an element's `style` attribute."""
    style = {}
    for rule in tag.get("style", "").split(";"):
        name, _, value = rule.partition(":")
        style[name.strip().lower()] = value.replace("!important", "").strip()
    return style


def parse(
    document: Document,
    html: str,
    *,
    styled: bool = False,
    restore: Callable[[str], str] = str,
) -> BeautifulSoup:
    """Clean HTML, keeping only what both formats can set.

    JupyterLab obeys the style sheets of an output, which is `styled`, but not those of
    Markdown. `restore` undoes the lifting of formulas, for attributes and for SVG.
    """
    html = _before_anything_unclosed(document, html)
    html = re.sub(r"(?is)<svg\b.*?</svg>", lambda svg: _as_img(restore(svg[0])), html)
    with warnings.catch_warnings(action="ignore"):  # that it looks like a file's name
        soup = BeautifulSoup(html, "html.parser")
    sheets = "".join(sheet.extract().get_text() for sheet in soup.find_all("style"))
    if styled:
        _apply(sheets, soup)
    for tag in soup.find_all([*_CANNOT_BE_SET, "title", "template"]):
        if tag.name in _CANNOT_BE_SET:
            document.warn(f"the report cannot set a <{tag.name}>, and leaves it out")
        tag.extract()
    for node in soup.find_all(string=True):
        if type(node) is not NavigableString:  # a comment or a declaration
            node.extract()
    for tag in soup.find_all():
        _clean(tag, restore)
    for tag in soup.find_all(list(_ENDS)):
        while tag.parent and tag.parent.name in _ENDS[tag.name]:
            tag.parent.insert_after(tag, *list(tag.next_siblings))
    for tag in soup.find_all(_MEDIA):
        document.warn(f"the PDF leaves out a <{tag.name}>")
    return soup


def _before_anything_unclosed(document: Document, html: str) -> str:
    pairs = {"<!--": "-->", "<style": "</style", "<script": "</script"}
    for opening, closing in pairs.items():
        if unclosed := re.search(f"(?is){opening}(?!.*{closing})", html):
            document.warn(
                f"a {opening} is not closed, so it hides the rest of the cell"
            )
            html = html[: unclosed.start()]
    return html


def _as_img(svg: str) -> str:
    if "xmlns=" not in svg.partition(">")[0]:
        svg = '<svg xmlns="http://www.w3.org/2000/svg"' + svg[len("<svg") :]
    return f'<img src="{data_url(svg.encode(), "image/svg+xml")}">'


def _apply(sheet: str, soup: BeautifulSoup) -> None:
    """Write a style sheet into the elements that it selects, to reach no other cell."""
    inline = [(tag, tag.attrs.pop("style")) for tag in soup.select("[style]")]
    # A pandas Styler has a rule for each cell, which would take long to select.
    by_id = {f"#{tag['id']}": [tag] for tag in soup.select("[id]")}
    comments_and_at_rules = r"(?s)/\*.*?\*/|@[^{};]*\{(?:[^{}]|\{[^{}]*\})*\}"
    sheet = re.sub(comments_and_at_rules, "", sheet)
    selected = []
    for selectors, rules in re.findall(r"([^{}]+)\{([^{}]*)\}", sheet):
        for selector in map(str.strip, selectors.split(",")):
            with suppress(SelectorSyntaxError, NotImplementedError):
                tags = by_id.get(selector) or soup.select(selector)
                selected += [(tag, rules) for tag in tags]
    for tag, rules in selected + inline:  # the later rule wins
        tag["style"] = f"{tag.get('style', '')};{rules}"


def _clean(tag: Any, restore: Callable[[str], str]) -> None:
    """Rename an element, strip its attributes, or leave only its contents."""
    tag.name = _RENAMED.get(tag.name, tag.name)
    if tag.name == "input" and tag.get("type") == "checkbox":
        tag.replace_with("☑ " if tag.has_attr("checked") else "☐ ")
        return
    if tag.name in HEADINGS and tag.find_parent(HEADINGS):
        tag.name = "b"
    in_code = is_code(tag)  # which the PDF sets as bare text
    if in_code:
        tag.attrs.pop("id", None)
    allowed = ("span", "code", "b", "i") if in_code else _KEPT
    if tag.name not in allowed:
        tag.unwrap()
        return
    tag.attrs = _safe_attributes(tag, restore)
    for name in "href", "src":
        address = re.sub(r"[\x00- ]", "", tag.get(name, ""))  # as a browser reads it
        if re.match(r"(?i)(java|vb)script:", address):
            del tag[name]
    if tag.get("id", "").startswith("T_"):  # a Styler's, which differ at each run
        del tag["id"]


def _safe_attributes(tag: Any, restore: Callable[[str], str]) -> dict[str, str]:
    style = {rule: tag[name] for name, rule in _AS_STYLE.items() if tag.has_attr(name)}
    style |= style_of(tag)
    style.pop("position", None)  # which could cover another cell
    given = {"id": tag.get("name", "") if tag.name == "a" else ""} | tag.attrs
    given["class"] = " ".join(filter(_SAFE_CLASS.match, tag.get("class", [])))
    rules = [f"{name}: {value}" for name, value in style.items() if value]
    given["style"] = "; ".join(rules)
    kept = {}
    for name, value in given.items():
        if name in _ATTRIBUTES and (value or name in _NEED_NO_VALUE):
            kept[name] = restore(value)
    return kept
