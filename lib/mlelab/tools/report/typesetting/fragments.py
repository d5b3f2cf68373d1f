"""Make a piece of an author's HTML fit to stand in the page: balanced, and with no reach beyond itself."""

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
    *["a", "abbr", "b", "big", "blockquote", "br", "caption", "center", "cite", "code", "dd", "del"],
    *["details", "div", "dl", "dt", "em", "hr", "i", "img", "ins", "kbd", "li", "mark", "ol", "p", "pre"],
    *["q", "s", "small", "source", "span", "strike", "strong", "sub", "summary", "sup", "table", "tbody"],
    *["td", "tfoot", "th", "thead", "tr", "tt", "u", "ul"],
}
_RENAMED = {"font": "span", "samp": "code", "var": "em"} | dict.fromkeys(
    ["article", "aside", "figcaption", "figure", "footer", "header", "main", "nav", "section"], "div"
)
_UNSET = ("script", "canvas", "object", "embed", "select", "textarea", "math")
_ATTRIBUTES = {
    *["alt", "class", "colspan", "controls", "height", "href", "id", "open", "rowspan", "src", "start"],
    *["style", "title", "width"],
}
_AS_STYLE = {"align": "text-align", "color": "color", "bgcolor": "background-color"}
_CELLS = ("td", "th")
_ENDS = {  # the open elements that each of these closes
    **dict.fromkeys(_CELLS, (*_CELLS, "p")),
    **dict.fromkeys(["tbody", "tfoot"], (*_CELLS, "tr", "thead", "tbody")),
    **dict.fromkeys(["dt", "dd"], ("dt", "dd")),
    **dict.fromkeys(["p", "div", "table", "ul", "ol", "pre", "details", "blockquote", *HEADINGS], ("p",)),
    "tr": (*_CELLS, "tr"),
    "li": ("li", "p"),
}


def is_code(node: Any) -> bool:
    return any(parent.name in ("code", "pre", "tt", "kbd") for parent in node.parents)


def style_of(tag: Any) -> dict[str, str]:
    pairs = (rule.partition(":") for rule in tag.get("style", "").split(";"))
    return {name.strip().lower(): value.replace("!important", "").strip() for name, _, value in pairs}


def parse(
    document: Document, html: str, *, styled: bool = False, restore: Callable[[str], str] = str
) -> BeautifulSoup:
    """JupyterLab obeys the style sheets of an output, which is `styled`, but not those of Markdown."""
    for opening, closing in ("<!--", "-->"), ("<style", "</style"), ("<script", "</script"):
        if unclosed := re.search(f"(?is){opening}(?!.*{closing})", html):
            document.warn(f"a {opening} is not closed, so it hides the rest of the cell")
            html = html[: unclosed.start()]
    html = re.sub(r"(?is)<svg\b.*?</svg>", lambda svg: _as_picture(restore(svg[0])), html)
    with warnings.catch_warnings(action="ignore"):  # that a short text looks like a file name
        soup = BeautifulSoup(html, "html.parser")
    sheets = "".join(sheet.extract().get_text() for sheet in soup.find_all("style"))
    if styled:
        _apply(sheets, soup)
    for tag in soup.find_all([*_UNSET, "title", "template"]):
        if tag.name in _UNSET:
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


def _as_picture(svg: str) -> str:
    if "xmlns=" not in svg.partition(">")[0]:
        svg = f'<svg xmlns="http://www.w3.org/2000/svg"{svg[4:]}'
    return f'<img src="{data_url(svg.encode(), "image/svg+xml")}">'


def _apply(sheet: str, soup: BeautifulSoup) -> None:
    """Write a style sheet into the elements that it selects, where it can touch no other cell."""
    own = [(tag, tag.attrs.pop("style")) for tag in soup.select("[style]")]
    by_id = {f"#{tag['id']}": [tag] for tag in soup.select("[id]")}  # a Styler has a rule for each cell
    sheet = re.sub(r"(?s)/\*.*?\*/|@[^{};]*\{(?:[^{}]|\{[^{}]*\})*\}", "", sheet)
    found = []
    for selectors, rules in re.findall(r"([^{}]+)\{([^{}]*)\}", sheet):
        for selector in map(str.strip, selectors.split(",")):
            with suppress(SelectorSyntaxError, NotImplementedError):
                found += [(tag, rules) for tag in by_id.get(selector) or soup.select(selector)]
    for tag, rules in found + own:
        tag["style"] = f"{tag.get('style', '')};{rules}"


def _clean(tag: Any, restore: Callable[[str], str]) -> None:
    tag.name = _RENAMED.get(tag.name, tag.name)
    if tag.name == "input" and tag.get("type") == "checkbox":
        tag.replace_with("☑ " if tag.has_attr("checked") else "☐ ")
        return
    if tag.name in HEADINGS and tag.find_parent(HEADINGS):
        tag.name = "b"
    if in_code := is_code(tag):  # which the PDF sets as bare text
        tag.attrs.pop("id", None)
    if tag.name not in _KEPT or (in_code and tag.name not in ("span", "code", "b", "i")):
        tag.unwrap()
        return
    style = {rule: tag[name] for name, rule in _AS_STYLE.items() if tag.has_attr(name)} | style_of(tag)
    # Other classes could be the page's own.
    classes = [name for name in tag.get("class", []) if re.match("alert|language-|ansi-|mathjax_", name)]
    given = {"id": tag.get("name", "") if tag.name == "a" else ""} | tag.attrs
    given["class"] = " ".join(classes)
    given["style"] = "; ".join(
        f"{name}: {value}" for name, value in style.items() if value and name != "position"
    )
    tag.attrs = {
        name: restore(value)
        for name, value in given.items()
        if name in _ATTRIBUTES and (value or name in ("open", "controls"))
    }
    for name in "href", "src":
        if re.match(r"(?i)(java|vb)script:", re.sub(r"[\x00- ]", "", tag.get(name, ""))):
            del tag[name]
    if tag.get("id", "").startswith("T_"):  # a Styler's, which differ at each run
        del tag["id"]
