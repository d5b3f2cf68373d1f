"""How each thing that a chapter shows is set in HTML and in Typst. All plain text is escaped here."""

import json
from base64 import b64encode
from collections.abc import Mapping, Sequence
from html import escape
from itertools import groupby
from typing import Any

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..text import plain, published_name, to_csv, typst_string
from .document import Document

Content = Mapping[str, Any]
_ONE_PAGE_ROWS = 22


def data_url(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{b64encode(content).decode()}"


def download(name: str, content: bytes, kind: str, words: str) -> str:
    return f'<a class="download" download="{escape(name)}" href="{data_url(content, kind)}" aria-label="Download {escape(name)}">{words}</a>'


def code(document: Document, source: str, title: str = "Code", shown: bool = False) -> str:
    coloured = highlight(source, PythonLexer(), HtmlFormatter(nowrap=True))
    html = f'<details class="code"{" open" * shown}><summary>{escape(title)}</summary><pre tabindex="0">{coloured}</pre></details>'
    return document.raw(html, f'#raw({typst_string(source)}, block: true, lang: "python")' if shown else "")


def verbatim(document: Document, text: str, html: str | None = None) -> str:
    """Output that did not come from a `Chapter`."""
    shown = f"<pre>{escape(text)}</pre>" if html is None else html
    return document.raw(
        f'<div class="scroll output" tabindex="0">{shown}</div>', f"#raw({typst_string(text)}, block: true)"
    )


def picture(document: Document, content: bytes, kind: str, alt: str) -> tuple[str, str]:
    name = f"picture-{len(document.pictures)}.{kind.removeprefix('image/').removesuffix('+xml')}"
    document.pictures[name] = content
    return (
        f'<img alt="{escape(alt)}" src="{data_url(content, kind)}">',
        f'#image("{name}", width: 100%, alt: {typst_string(alt)})',
    )


def _caption(document: Document, content: Content, chapter: str) -> tuple[str, str]:
    label = f"{content['kind'].capitalize()}\u00a0{chapter}.{content['number']}"
    item = document.claim(content["id"], label)
    source = f" ({content['source']})" if content["source"] else ""
    return item, f"[**{label}**](#{item}){source}. {content['caption']}"


def figure(document: Document, content: Content, chapter: str) -> str:
    item, caption = _caption(document, content, chapter)
    image, typst = picture(document, content["svg"].encode(), "image/svg+xml", content["alt"])
    html = f'<div class="scroll still">{image}</div>'
    if paths := content.get("explorer"):
        paths = paths | {"backdrop": data_url(paths["backdrop"].encode(), "image/svg+xml")}
        data = json.dumps(paths, separators=(",", ":")).replace("<", "\\u003c")
        html += f'<script type="application/json" class="paths">{data}</script>'
    return (
        document.raw(f'<figure id="{item}">{html}<figcaption>', f"#plate[{typst}][")
        + caption
        + document.raw("</figcaption></figure>", f"] <{item}>")
    )


def _csv(document: Document, item: str, rows: Sequence[Sequence[object]]) -> str:
    content = document.files[f"tables/{item}.csv"] = to_csv(rows).encode()
    return download(f"{item}.csv", content, "text/csv", "CSV")


def _html_row(cells: Sequence[str], numeric: Sequence[bool], tag: str = "td") -> str:
    marks = ["<" + tag + ' class="n"' * right + ' scope="col"' * (tag == "th") + ">" for right in numeric]
    return "<tr>" + "".join(f"{mark}{escape(cell)}</{tag}>" for mark, cell in zip(marks, cells)) + "</tr>"


def _typst_row(cells: Sequence[str]) -> str:
    return "(" + "".join(f"{typst_string(cell)}," for cell in cells) + ")"


def table(document: Document, content: Content, chapter: str) -> str:
    item, caption = _caption(document, content, chapter)
    header, rows, numeric = content["header"], content["rows"], content["numeric"]
    body = "".join(_html_row(row, numeric) for row in rows)
    html = f"<table><thead>{_html_row(header, numeric, 'th')}</thead><tbody>{body}</tbody></table>"
    link = _csv(document, item, [header, *content["values"]])
    aligns = "".join("right," if right else "left," for right in numeric)
    cells = "".join(f"{_typst_row(row)}," for row in rows)
    typst = f"#sheet({_typst_row(header)}, ({cells}), ({aligns}), {str(len(rows) > _ONE_PAGE_ROWS).lower()})["
    return (
        document.raw(f'<figure class="table" id="{item}"><figcaption>', typst)
        + caption
        + document.raw(
            f' {link}</figcaption><div class="scroll" tabindex="0">{html}</div></figure>', f"] <{item}>"
        )
    )


def claims(document: Document, rows: Sequence[Content], wanted: str, notes: bool = True) -> str:
    """Ledger rows, under a line for each claim that names its item and gives its note."""
    item = document.claim(wanted)
    html, typst = [], []
    for (target, claim, note), group in groupby(
        rows, lambda row: (row["item"], row["claim"], row["note"] * notes)
    ):
        name = published_name(target) or document.labels.get(target) or "this chapter"
        html.append(
            f'<tr class="claim"><td colspan="4"><a href="#{target}">{name}</a>: <b>{escape(claim)}.</b> {escape(note)}</td></tr>'
            if target in document.labels
            else f'<tr class="claim"><td colspan="4">{escape(name)}: <b>{escape(claim)}.</b> {escape(note)}</td></tr>'
        )
        lines = [
            [
                row["label"],
                *(_signed(row[key]) for key in ("published", "computed")),
                row["detail"],
                row["verdict"],
            ]
            for row in group
        ]
        for label, published, computed, detail, verdict in lines:
            small = f" <small>{escape(detail)}</small>" if detail else ""
            badge = f'<span class="verdict {verdict.split()[0]}">{verdict}</span>'
            html.append(
                f"<tr><td>{escape(label)}</td><td>{escape(published)}</td><td>{escape(computed)}{small}</td><td>{badge}</td></tr>"
            )
        place = f"link(<{target}>, {typst_string(name)})" if target in document.labels else typst_string(name)
        typst.append(
            f"({place}, {typst_string(claim)}, {typst_string(note)}, ({''.join(f'{_typst_row(line)},' for line in lines)})),"
        )
    keys = ["item", "claim", "label", "published", "computed", "detail", "verdict", "note"]
    link = _csv(document, item, [keys, *([row[key] for key in keys] for row in rows)])
    head = _html_row(["value", "published", "computed", "verdict"], [False] * 4, "th")
    whole = f'<div class="scroll" tabindex="0"><table class="ledger"><thead>{head}</thead><tbody>{"".join(html)}</tbody></table></div>'
    return document.raw(
        f'<div id="{item}">{whole}<p class="tools">{link}</p></div>', f"#ledger(({''.join(typst)})) <{item}>"
    )


def _signed(text: str) -> str:
    return text.replace("-", "−") if text[:1] in "-0123456789" else text


def erratum(document: Document, content: Content, chapter: str) -> str:
    item = document.claim(content["id"], "the correction")
    if content["headline"]:
        document.headlines.append({"id": item, "chapter": chapter, "text": content["headline"]})
    opening = f'<aside class="erratum" id="{item}"><p class="title"><a href="#{item}">Correction</a> {escape(content["title"])}</p>'
    return (
        document.raw(opening, f"#erratum({typst_string(content['title'])})[")
        + content["text"]
        + document.raw("</aside>", f"] <{item}>")
    )


def exercise(document: Document, content: Content, chapter: str) -> str:
    opening = document.raw('<details class="answer"><summary>Answer</summary>', "#answer[")
    return f"\n\n{content['question']}{opening}{content['answer']}{document.raw('</details>', ']')}"


def source(document: Document, content: Content, chapter: str) -> str:
    return code(document, content["code"], f"Library source: {content['names']}")


def own_data(document: Document, content: Content, chapter: str) -> str:
    document.own_data.append({"chapter": chapter, "name": content["name"]})
    return f"\n\n{plain(content['summary'])}\n\n"
