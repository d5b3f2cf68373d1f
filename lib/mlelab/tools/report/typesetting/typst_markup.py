"""Write cleaned HTML as Typst. It calls Typst's own functions and report.typ's."""

import re
from itertools import count, product
from typing import Any

from PIL import ImageColor

from mlelab.tools.common.escaping import typst_string
from mlelab.tools.report.typesetting.document import MARKER
from mlelab.tools.report.typesetting.fragments import HEADINGS, style_of

_CALLS = {
    **dict.fromkeys(["b", "strong", "th", "dt", "summary"], "strong"),
    **dict.fromkeys(["i", "em", "cite"], "emph"),
    **dict.fromkeys(["s", "del", "strike"], "strike"),
    **dict.fromkeys(["u", "ins"], "underline"),
    "sub": "sub",
    "sup": "super",
    "mark": "highlight",
    "small": "text(size: 0.85em)",
    "big": "text(size: 1.2em)",
    "q": "quote",
    "blockquote": "quote(block: true)",
    "center": "align(center)",
    "dd": "pad(left: 1.5em)",
}
_BLOCKS = {
    *["p", "div", "dl", "dt", "dd", "details", "summary"],
    *["caption", "center", "blockquote"],
}
_BOLD = ("bold", "bolder", "600", "700", "800", "900")
_TABLE_PARTS = ("caption", "thead", "tbody", "tfoot", "tr", "td", "th")
_POINTS_IN_A_LETTER = 4.8  # on average, in a table's type


def write(node: Any) -> str:
    """An element or a piece of text, in Typst."""
    if isinstance(node, str):
        text = re.sub(r"[ \t\r\n]+", " ", node)
        return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", text)  # escape all punctuation
    match node.name:
        case "br":
            return "#linebreak();"
        case "hr":
            return "\n\n#horizontalrule\n\n"
        case "code" | "tt" | "kbd":
            return f"#raw({typst_string(node.get_text())});"
        case "audio" | "video" | "iframe":
            return ""
        case "ul" | "ol":
            return _list(node)
        case "table":
            return _table(node)
    body = _styled(node, children(node))
    if node.name in HEADINGS:
        return f"\n\n#heading(level: {node.name[1]})[{body}] <{node['id']}>\n\n"
    if node.name == "a" and node.get("href"):
        body = f"#link({typst_string(node['href'])})[{body}];"
    if node.name in _CALLS:
        body = f"#{_CALLS[node.name]}[{body}];"
    if node.name == "summary":
        body = f"#block(sticky: true)[{body}]"
    return f"\n\n{body}\n\n" if node.name in _BLOCKS else body


def children(node: Any) -> str:
    return "".join(map(write, node.children))


def _colour(css: str | None) -> str | None:
    """A colour of CSS in Typst, if it has a form that we know."""
    try:
        opaque = re.sub(r"rgba(\(\d+, *\d+, *\d+),.*", r"rgb\1)", css or "")
        channels = ImageColor.getrgb(opaque)
    except ValueError:
        return None
    return f"rgb{tuple(min(channel, 255) for channel in channels)}"


def _background(node: Any) -> str | None:
    style = style_of(node)
    return _colour(style.get("background-color") or style.get("background"))


def _alignment(node: Any) -> str | None:
    side = style_of(node).get("text-align")
    return side if side in ("left", "center", "right") else None


def _styled(node: Any, body: str) -> str:
    """`body` inside the calls that give it the element's colours and emphasis."""
    style = style_of(node)
    fill = _background(node)
    calls = []
    if style.get("display") == "none":
        return ""
    if colour := _colour(style.get("color")):
        calls.append(f"text(fill: {colour})")
    if style.get("font-weight") in _BOLD:
        calls.append("strong")
    if style.get("font-style") == "italic":
        calls.append("emph")
    if node.name in _BLOCKS:
        if side := _alignment(node):
            calls.append(f"align({side})")
        if fill or "alert" in node.get("class", ""):
            calls.append(f"block(fill: {fill or 'wash'}, inset: 8pt, width: 100%)")
    elif fill and node.name not in ("td", "th"):
        calls.append(f"highlight(fill: {fill})")
    for call in calls:
        body = f"#{call}[{body}];"
    return body


def _whole(text: str, least: int, most: int) -> int:
    """An attribute as a number within limits; 1 if it is no number."""
    if not re.fullmatch(r"\d{1,9}", text):
        return 1
    return min(max(int(text), least), most)


def _list(node: Any) -> str:
    items: list[str] = []
    for child in node.children:
        text = write(child).strip()
        if child.name == "li":
            items.append(text)
        elif text:  # such as a list directly within the list: it joins the last item
            last = items.pop() if items else ""
            items.append(f"{last}\n\n{text}")
    spaced = node.select_one(":scope > li > p")
    arguments = ["tight: false" if spaced else "tight: true"]
    arguments += [f"[{item}]" for item in items]
    if node.name == "ul":
        return f"\n#list({', '.join(arguments)})\n"
    start = _whole(node.get("start", ""), 0, 10**9)
    return f"\n#enum(start: {start}, {', '.join(arguments)})\n"


class _Grid:
    """Places a table's cells as a browser would, around those that span rows."""

    def __init__(self) -> None:
        self._taken: set[tuple[int, int]] = set()
        self._longest_word: dict[int, int] = {}

    def place(self, cell: Any, y: int, rows_left: int) -> str:
        """A cell in Typst, at the first free place in row `y`."""
        x = next(x for x in count() if (x, y) not in self._taken)
        wanted = _whole(cell.get("colspan", ""), 1, 100)
        across = 1
        while across < wanted and (x + across, y) not in self._taken:
            across += 1
        down = _whole(cell.get("rowspan", ""), 1, rows_left)
        self._taken.update(product(range(x, x + across), range(y, y + down)))

        words = MARKER.sub(
            "xxxx", cell.get_text(" ")
        ).split()  # a formula's usual width
        longest = max(map(len, words), default=0) // across
        self._longest_word[x] = max(self._longest_word.get(x, 0), longest)

        side = _alignment(cell) or _alignment(cell.parent) or "auto"
        fill = _background(cell) or _background(cell.parent) or "none"
        where = f"x: {x}, y: {y}, colspan: {across}, rowspan: {down}"
        look = f"align: {side}, fill: {fill}"
        return f"table.cell({where}, {look})[{write(cell).strip()}], "

    @property
    def columns(self) -> int:
        return 1 + max((x for x, _ in self._taken), default=-1)

    @property
    def least_width(self) -> float:
        """In points: enough for each column's longest word, and its margins."""
        letters = sum(self._longest_word.values()) + 2 * self.columns
        return _POINTS_IN_A_LETTER * letters


def _table(node: Any) -> str:
    parts = node.find_all(["thead", "tbody", "tfoot"], recursive=False)
    holders = [node, *parts]
    rows = [row for row in node.find_all("tr") if any(row.parent is h for h in holders)]
    head_rows = 0
    if parts and parts[0].name == "thead":
        head_rows = sum(row.parent.name == "thead" for row in rows)

    grid = _Grid()
    header = ""
    body = ""
    for y, row in enumerate(rows):
        for cell in row.find_all(["td", "th"], recursive=False):
            if y < head_rows:
                header += grid.place(cell, y, head_rows - y)
            else:
                body += grid.place(cell, y, len(rows) - y)

    caption = "".join(map(write, node.find_all("caption", recursive=False)))
    strays = _outside_any_cell([*holders, *rows])
    if not grid.columns:
        return strays + caption
    widths = str(grid.columns)
    if style_of(node).get("width") == "100%":
        widths = f"(1fr,) * {grid.columns}"
    arguments = f"{widths}, {grid.least_width:.0f}pt, ({header}), ({body})"
    return f"{strays}\n\n#free-table({arguments})[{caption}]\n\n"


def _outside_any_cell(parts: list[Any]) -> str:
    """A browser shows such content above the table."""
    text = ""
    for part in parts:
        text += "".join(write(c) for c in part.children if c.name not in _TABLE_PARTS)
    return text
