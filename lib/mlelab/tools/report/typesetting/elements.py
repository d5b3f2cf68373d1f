"""How each thing that a `Chapter` shows is set in HTML and in Typst. All plain text is escaped here."""

import json
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from mlelab.tools.common.escaping import plain, to_csv, typst_string
from mlelab.tools.report.templating import fill
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.pictures import data_url, stored
from mlelab.tools.report.typesetting.prose import listing, markdown

Content = Mapping[str, Any]


def download(name: str, content: bytes, kind: str, words: str) -> str:
    attributes = f'download="{escape(name)}" aria-label="Download {escape(name)}"'
    return f'<a class="download" {attributes} href="{data_url(content, kind)}">{words}</a>'


def csv_download(document: Document, item: str, rows: Sequence[Sequence[object]]) -> str:
    content = document.files[f"tables/{item}.csv"] = to_csv(rows).encode()
    return download(f"{item}.csv", content, "text/csv", "CSV")


def code(document: Document, source: str, title: str, shown: bool = False) -> str:
    html, typst = listing(source)
    summary = f"<summary>{escape(title)}</summary>"
    return document.raw(f'<details class="code"{" open" * shown}>{summary}{html}</details>', typst * shown)


def answer_fold(document: Document, title: str) -> tuple[str, str]:
    """What goes before and after a solution."""
    opening = document.raw(f'<details class="answer"><summary>{title}</summary>\n', f'#answer("{title}")[')
    return opening, document.raw("</details>", "]")


def _caption(document: Document, content: Content, **more: str) -> tuple[str, str]:
    """Where an answer opens the chapter, ids are neutral, and numbers follow the page."""
    kind, chapter, number, wanted = content["kind"], document.chapter, content["number"], content["id"]
    if chapter in document.answered:
        number = 1 + sum((each["kind"], each["chapter"]) == (kind, chapter) for each in document.displays)
        wanted = f"{kind}-{chapter}-{number}"
    label = f"{kind.capitalize()}\u00a0{chapter}.{number}"
    item = document.claim(wanted, label, content["id"])
    document.displays.append({**content, **more, "chapter": chapter, "item": item})
    source = f" ({content['source']})" if content["source"] else ""
    return item, markdown(document, f"[**{label}**](#{item}){source}. {content['caption']}")


def figure(document: Document, content: Content) -> str:
    svg, alt = content["svg"].encode(), content["alt"]
    image = f'<img alt="{escape(alt)}" src="{data_url(svg, "image/svg+xml")}">'
    typst = f'#image("{stored(document, svg, "svg")}", width: 100%, alt: {typst_string(alt)})'
    item, caption = _caption(document, content, html=image, typst=typst)
    html = f'<div class="still">{image}</div>'
    if paths := content.get("explorer"):
        paths = paths | {"backdrop": data_url(paths["backdrop"].encode(), "image/svg+xml")}
        data = json.dumps(paths, separators=(",", ":")).replace("<", "\\u003c")
        html += f'<script type="application/json" class="paths">{data}</script>'
    return document.raw(
        f'<figure id="{item}">{html}<figcaption>{caption}</figcaption></figure>',
        f"#plate[{typst}][{caption}] <{item}>",
    )


def table(document: Document, content: Content) -> str:
    item, caption = _caption(document, content)
    link = csv_download(document, item, [content["header"], *content["values"]])
    blank = [[None] * len(row) for row in content["rows"]]
    content = {**content, "fills": content.get("fills") or blank, "links": content.get("links") or blank}
    head = f"<figcaption>{caption} {link}</figcaption>"
    return document.raw(
        f'<figure class="table" id="{item}">{head}{fill("table.html", **content)}</figure>',
        f"{fill('table.typ', **content)}[{caption}] <{item}>",
    )


def erratum(document: Document, content: Content) -> str:
    item = document.claim(content["id"], "the correction")
    if content["headline"]:
        document.headlines.append({"id": item, "chapter": document.chapter, "text": content["headline"]})
    title = f'<p class="title"><a href="#{item}">Correction</a> {escape(content["title"])}</p>'
    text = markdown(document, content["text"])
    return document.raw(
        f'<aside class="erratum" id="{item}">{title}\n{text}</aside>',
        f"#erratum({typst_string(content['title'])})[{text}] <{item}>",
    )


def exercise(document: Document, content: Content) -> str:
    question = markdown(document, content["question"])
    opening, closing = answer_fold(document, "Answer")
    kept_together = document.raw(question, f"#block(sticky: true)[{question}]\n")
    return kept_together + opening + markdown(document, content["answer"]) + closing


def source(document: Document, content: Content) -> str:
    return code(document, content["code"], f"Library source: {content['names']}")


def own_data(document: Document, content: Content) -> str:
    return markdown(document, content.get("markdown") or plain(content["summary"]))


def folded_prose(document: Document, content: Content) -> str:
    """JupyterLab needed a fold of its own for this; here the whole solution has one."""
    return markdown(document, content["markdown"])
