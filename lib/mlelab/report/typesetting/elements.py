"""How each thing that a chapter shows is set in HTML and in Typst. All plain text is escaped here."""

import json
from base64 import b64encode
from collections.abc import Mapping, Sequence
from html import escape
from itertools import groupby
from operator import itemgetter
from typing import Any

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ...foundations.escaping import plain, to_csv, typst_string
from ...foundations.outputs import published_name
from ..templating import fill
from .document import Document

Content = Mapping[str, Any]


def data_url(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{b64encode(content).decode()}"


def download(name: str, content: bytes, kind: str, words: str) -> str:
    attributes = f'download="{escape(name)}" aria-label="Download {escape(name)}"'
    return f'<a class="download" {attributes} href="{data_url(content, kind)}">{words}</a>'


def code(document: Document, source: str, title: str = "Code", shown: bool = False) -> str:
    coloured = highlight(source, PythonLexer(), HtmlFormatter(nowrap=True))
    summary = f"<summary>{escape(title)}</summary>"
    html = f'<details class="code"{" open" * shown}>{summary}<pre tabindex="0">{coloured}</pre></details>'
    return document.raw(html, f'#raw({typst_string(source)}, block: true, lang: "python")' if shown else "")


def listing(document: Document, source: str) -> str:
    coloured = highlight(source, PythonLexer(), HtmlFormatter(nowrap=True))
    html = f'<pre class="code" tabindex="0">{coloured}</pre>'
    return document.raw(html, f'#raw({typst_string(source)}, block: true, lang: "python")')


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
    html = f'<div class="still">{image}</div>'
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


def table(document: Document, content: Content, chapter: str) -> str:
    item, caption = _caption(document, content, chapter)
    link = _csv(document, item, [content["header"], *content["values"]])
    blank = [[None] * len(row) for row in content["rows"]]
    content = {**content, "fills": content.get("fills") or blank, "links": content.get("links") or blank}
    return (
        document.raw(f'<figure class="table" id="{item}"><figcaption>', fill("table.typ", **content) + "[")
        + caption
        + document.raw(f" {link}</figcaption>{fill('table.html', **content)}</figure>", f"] <{item}>")
    )


def claims(document: Document, rows: Sequence[Content], wanted: str, notes: bool = True) -> str:
    """Ledger rows, under a line for each claim that says where it was made and gives its note."""
    item, groups = document.claim(wanted), []
    for (target, claim, note), members in groupby(rows, itemgetter("item", "claim", "note")):
        group = list(members)
        displayed = document.labels.get(target, "").startswith(("Figure", "Table"))
        place = (displayed and published_name(target)) or f"{group[0]['source']}, text"
        target = target if target in document.labels else item
        groups.append({"target": target, "place": place, "claim": claim, "note": note * notes, "rows": group})
    keys = ["item", "claim", "label", "published", "computed", "detail", "verdict", "note"]
    link = _csv(document, item, [keys, *map(itemgetter(*keys), rows)])
    return document.raw(
        fill("ledger.html", id=item, groups=groups, download=link), fill("ledger.typ", id=item, groups=groups)
    )


def erratum(document: Document, content: Content, chapter: str) -> str:
    item = document.claim(content["id"], "the correction")
    if content["headline"]:
        document.headlines.append({"id": item, "chapter": chapter, "text": content["headline"]})
    title = f'<p class="title"><a href="#{item}">Correction</a> {escape(content["title"])}</p>'
    opening = document.raw(
        f'<aside class="erratum" id="{item}">{title}', f"#erratum({typst_string(content['title'])})["
    )
    return f"{opening}{content['text']}{document.raw('</aside>', f'] <{item}>')}"


def exercise(document: Document, content: Content, chapter: str) -> str:
    opening = document.raw('<details class="answer"><summary>Answer</summary>', '#answer("Answer")[')
    question = f"{document.raw(typst='#block(sticky: true)[')}{content['question']}{document.raw(typst=']')}"
    return f"{question}{opening}{content['answer']}{document.raw('</details>', ']')}"


def source(document: Document, content: Content, chapter: str) -> str:
    return code(document, content["code"], f"Library source: {content['names']}")


def own_data(document: Document, content: Content, chapter: str) -> str:
    document.own_data.append({"chapter": chapter, "name": content["name"]})
    return f"\n\n{content.get('markdown') or plain(content['summary'])}\n\n"
