"""Write cleaned HTML as Typst. The functions that it calls are Typst's own, or are in report.typ."""

import re
from itertools import count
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
_BLOCKS = {"p", "div", "dl", "dt", "dd", "details", "summary", "caption", "center", "blockquote"}
_POINTS_IN_A_LETTER = 4.8


def write(node: Any) -> str:
    if isinstance(node, str):
        return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", re.sub(r"[ \t\r\n]+", " ", node))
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
        return f"rgb{tuple(min(channel, 255) for channel in ImageColor.getrgb(opaque))}"
    except ValueError:
        return None


def _background(node: Any) -> str | None:
    style = style_of(node)
    return _colour(style.get("background-color") or style.get("background"))


def _alignment(node: Any) -> str | None:
    side = style_of(node).get("text-align")
    return side if side in ("left", "center", "right") else None


def _styled(node: Any, body: str) -> str:
    style, fill, calls = style_of(node), _background(node), []
    if style.get("display") == "none":
        return ""
    if colour := _colour(style.get("color")):
        calls.append(f"text(fill: {colour})")
    if style.get("font-weight") in ("bold", "bolder", "600", "700", "800", "900"):
        calls.append("strong")
    if style.get("font-style") == "italic":
        calls.append("emph")
    if node.name in _BLOCKS:
        calls += [f"align({side})"] if (side := _alignment(node)) else []
        if fill or "alert" in node.get("class", ""):
            calls.append(f"block(fill: {fill or 'wash'}, inset: 8pt, width: 100%)")
    elif fill and node.name not in ("td", "th"):
        calls.append(f"highlight(fill: {fill})")
    for call in calls:
        body = f"#{call}[{body}];"
    return body


def _whole(text: str, least: int, most: int) -> int:
    return min(max(int(text), least), most) if re.fullmatch(r"\d{1,9}", text) else 1


def _list(node: Any) -> str:
    items: list[str] = []
    for child in node.children:
        if child.name == "li":
            items.append(write(child).strip())
        elif stray := write(child).strip():  # such as a list directly within the list
            items[-1:] = ["".join(items[-1:]) + "\n\n" + stray]
    call = f"enum(start: {_whole(node.get('start', ''), 0, 10**9)}, " if node.name == "ol" else "list("
    tight = "false" if node.select_one(":scope > li > p") else "true"
    return f"\n#{call}tight: {tight}, {''.join(f'[{item}], ' for item in items)})\n"


def _table(node: Any) -> str:
    parts = node.find_all(["thead", "tbody", "tfoot"], recursive=False)
    rows = [row for row in node.find_all("tr") if any(row.parent is part for part in (node, *parts))]
    heads = sum(row.parent.name == "thead" for row in rows) if parts and parts[0].name == "thead" else 0
    taken: set[tuple[int, int]] = set()
    cells: list[list[str]] = [[] for _ in rows]
    widest: dict[int, int] = {}
    for y, row in enumerate(rows):
        for cell in row.find_all(["td", "th"], recursive=False):
            x = next(x for x in count() if (x, y) not in taken)
            across = _whole(cell.get("colspan", ""), 1, 100)
            across = next(k for k in range(1, across + 1) if k == across or (x + k, y) in taken)
            down = _whole(cell.get("rowspan", ""), 1, (heads if y < heads else len(rows)) - y)
            taken |= {(x + i, y + j) for i in range(across) for j in range(down)}
            longest = max(map(len, MARKER.sub("xxxx", cell.get_text(" ")).split()), default=0)
            widest[x] = max(widest.get(x, 0), longest // across)
            side = _alignment(cell) or _alignment(row) or "auto"
            fill = _background(cell) or _background(row) or "none"
            cells[y].append(
                f"table.cell(x: {x}, y: {y}, colspan: {across}, rowspan: {down}, align: {side}, fill: {fill})"
                f"[{write(cell).strip()}], "
            )
    caption = "".join(map(write, node.find_all("caption", recursive=False)))
    # A browser shows above the table whatever stands in it outside a cell.
    frame = ("caption", "thead", "tbody", "tfoot", "tr", "td", "th")
    strays = "".join(
        write(child) for part in (node, *parts, *rows) for child in part.children if child.name not in frame
    )
    if not taken:
        return strays + caption
    columns = 1 + max(x for x, _ in taken)
    least = _POINTS_IN_A_LETTER * (sum(widest.values()) + 2 * columns)
    header, body = ("".join(map("".join, part)) for part in (cells[:heads], cells[heads:]))
    widths = f"(1fr,) * {columns}" if style_of(node).get("width") == "100%" else columns
    return f"{strays}\n\n#free-table({widths}, {least:.0f}pt, ({header}), ({body}))[{caption}]\n\n"
