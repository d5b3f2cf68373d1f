"""How each thing that a lesson shows is set in HTML and in Typst.

All plain text is escaped here, or by the templates that are filled in here.
"""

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
"""What one output says to the report."""


def download(name: str, content: bytes, kind: str, words: str) -> str:
    """A link that saves a file which the page itself holds."""
    attributes = f'download="{escape(name)}" aria-label="Download {escape(name)}"'
    address = data_url(content, kind)
    return f'<a class="download" {attributes} href="{address}">{words}</a>'


def csv_download(
    document: Document, item: str, rows: Sequence[Sequence[object]]
) -> str:
    """Publish rows as a CSV file, and give a link that saves it."""
    content = to_csv(rows).encode()
    document.files[f"tables/{item}.csv"] = content
    return download(f"{item}.csv", content, "text/csv", "CSV")


def code(document: Document, source: str, title: str, shown: bool = False) -> str:
    """Code under a fold. If `shown`, the fold is open, and the PDF has the code too."""
    html, typst = listing(source)
    opening = '<details class="code" open>' if shown else '<details class="code">'
    folded = f"{opening}<summary>{escape(title)}</summary>{html}</details>"
    return document.raw(folded, typst if shown else "")


def solution(
    document: Document, exercise: str, text: str, fold: str = "Solution"
) -> str:
    """A solution, folded under its question. The PDF gets it in an appendix."""
    item = document.new_id(f"solution-{document.chapter}")
    printed = document.raw(
        typst=f"#solution({typst_string(exercise)}, <{item}>)[{text}]"
    )
    document.solutions.setdefault(document.chapter, []).append(printed)
    summary = f"<summary>{fold}</summary>"
    pointer = f"#see-solution(<{item}>)"
    return document.raw(f'<details class="answer">{summary}\n{text}</details>', pointer)


def paragraphs(document: Document, content: Content) -> str:
    return markdown(document, content["markdown"])


def answers(document: Document, content: Content) -> str:
    """The box of answers that opens a chapter."""
    if not content["answers"]:
        return ""
    text = markdown(document, "\n\n".join(content["answers"]))
    return document.raw(
        f'<aside class="answers"><p class="title">Answers</p>\n{text}</aside>',
        f"#answers[{text}]",
    )


def _caption(document: Document, content: Content) -> tuple[str, str]:
    """Number a table or figure. Returns its id, and the marker of its caption."""
    kind = content["kind"]
    chapter = document.chapter
    earlier = [each for each in document.displays if each["chapter"] == chapter]
    number = content["number"]
    wanted = content["id"]
    if chapter in document.answered:  # an analyst's files are not named for a course
        number = 1 + sum(each["kind"] == kind for each in earlier)
        wanted = f"{kind}-{chapter}-{number}"
    label = f"{kind.capitalize()}\u00a0" + f"{chapter}.{number}".removeprefix(".")
    item = document.new_id(wanted, label, content["id"])
    document.displays.append({**content, "chapter": chapter, "item": item})
    heading = f"[**{label}**](#{item})"
    if content["source"]:
        heading += f" ({content['source']})"
    words = f"{heading}. {content['caption']} {content.get('notice', '')}"
    return item, markdown(document, words.strip())


def image(figure: Content) -> str:
    """A figure's drawing, as an element of HTML."""
    address = data_url(figure["svg"].encode(), "image/svg+xml")
    return f'<img alt="{escape(figure["alt"])}" src="{address}">'


def figure(document: Document, content: Content) -> str:
    item, caption = _caption(document, content)
    html = f'<div class="still">{image(content)}</div>'
    if content.get("explorer"):
        html += _paths_for_the_explorer(content["explorer"])
    file = stored(document, content["svg"].encode(), "svg")
    typst = f'#image("{file}", width: 100%, alt: {typst_string(content["alt"])})'
    return document.raw(
        f'<figure id="{item}">{html}<figcaption>{caption}</figcaption></figure>',
        f"#plate[{typst}][{caption}] <{item}>",
    )


def _paths_for_the_explorer(paths: Content) -> str:
    backdrop = data_url(paths["backdrop"].encode(), "image/svg+xml")
    data = json.dumps({**paths, "backdrop": backdrop}, separators=(",", ":"))
    inert = data.replace("<", "\\u003c")  # or "</script>" in a label would end the data
    return f'<script type="application/json" class="paths">{inert}</script>'


def table(document: Document, content: Content) -> str:
    item, caption = _caption(document, content)
    link = csv_download(document, item, [content["header"], *content["values"]])
    blank = [[None] * len(row) for row in content["rows"]]
    cells = {"fills": blank, "links": blank, **content}
    html = f"<figcaption>{caption} {link}</figcaption>{fill('table.html', **cells)}"
    return document.raw(
        f'<figure class="table" id="{item}">{html}</figure>',
        f"{fill('table.typ', **cells)}[{caption}] <{item}>",
    )


def grid(document: Document, content: Content) -> str:
    """A grid that the build did not run is shown only if the lesson ran it itself."""
    return table(document, content) if "rows" in content else ""


def correction(document: Document, content: Content) -> str:
    """A lesson's short warning about its source."""
    text = markdown(document, f"**Correction.** {content['markdown']}")
    return document.raw(f'<aside class="erratum">{text}</aside>', f"#warning[{text}]")


def erratum(document: Document, content: Content) -> str:
    """An audit's full account of an error in the source."""
    item = document.new_id(content["id"], "the correction")
    if content["headline"]:
        headline = {
            "id": item,
            "chapter": document.chapter,
            "text": content["headline"],
        }
        document.headlines.append(headline)
    link = f'<a href="#{item}">Correction</a>'
    title = f'<p class="title">{link} {escape(content["title"])}</p>'
    text = markdown(document, content["text"])
    return document.raw(
        f'<aside class="erratum" id="{item}">{title}\n{text}</aside>',
        f"#erratum({typst_string(content['title'])})[{text}] <{item}>",
    )


def own_data(document: Document, content: Content) -> str:
    """How a user's table was read."""
    return markdown(document, content.get("markdown") or plain(content["summary"]))


def exercise(document: Document, content: Content) -> str:
    """A question and its answer in one output, as format version 1 has them."""
    name = content["question"].partition(".")[0].strip("*")
    question = markdown(document, content["question"])
    answer = markdown(document, content["answer"])
    return question + solution(document, name, answer, fold="Answer")


def source(document: Document, content: Content) -> str:
    """The library's code, as format version 1 shows it."""
    return code(document, content["code"], f"Library source: {content['names']}")
