"""Set a notebook's ordinary outputs, in the form that JupyterLab would choose."""

import json
import re
from html import escape
from typing import Any

from nbconvert.filters.ansi import ansi2html

from mlelab.tools.report.typesetting import prose
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.pictures import content_of, data_url, picture

_PICTURES = [
    f"image/{form}" for form in ("svg+xml", "png", "jpeg", "gif", "webp", "bmp")
]
_WIDGET = "application/vnd.jupyter.widget-view+json"


def verbatim(document: Document, text: str) -> str:
    """Text as a terminal shows it: in colour, and a progress bar in its last state."""
    lines = []
    for line in text.rstrip("\n").split("\n"):
        lines.append(line.rstrip("\r").rpartition("\r")[2])
    coloured = ansi2html("\n".join(lines))  # type: ignore[no-untyped-call]
    printable = re.sub(r"[\x00-\x08\x0b-\x1f]", "", coloured)
    return _boxed(document, f"<pre>{printable}</pre>")


def _boxed(document: Document, html: str) -> str:
    inside = prose.html(document, html)
    return document.raw(f'<div class="output">{inside}</div>', inside)


def ordinary(document: Document, output: Any) -> str:
    """The marker for an output that did not come from a lesson's own calls."""
    if output.get("name") == "stderr":  # for the author, not the reader
        document.warn(f"it printed: {output.text.strip()}")
        return ""
    if output.output_type == "stream":
        return verbatim(document, output.text)
    if output.output_type == "error":
        in_brief = f"{output.ename}: {output.evalue}"
        return verbatim(document, "\n".join(output.traceback) or in_brief)
    return _richest_form(document, output)


def _richest_form(document: Document, output: Any) -> str:
    data = output.get("data", {})
    if _WIDGET in data:
        advice = "tag the cell `live` to leave it out"
        document.warn(f"a widget works only in JupyterLab: {advice}")
        return ""
    picture_kind = next((kind for kind in _PICTURES if kind in data), None)
    # HTML that needs a script would come out empty, where its picture would not.
    if "text/html" in data and not (picture_kind and "<script" in data["text/html"]):
        return _boxed(document, data["text/html"])
    if "text/markdown" in data:
        return prose.markdown(document, data["text/markdown"])
    if "text/latex" in data:
        return prose.html(document, f"<p>{escape(data['text/latex'])}</p>")
    if picture_kind:
        return _picture(document, output, picture_kind)
    if "application/json" in data:
        text = json.dumps(data["application/json"], indent=2, ensure_ascii=False)
        return verbatim(document, text)
    if others := sorted(set(data) - {"text/plain"}):
        document.warn(f"the report cannot set an output of type {others[0]}")
    return verbatim(document, data["text/plain"]) if "text/plain" in data else ""


def _picture(document: Document, output: Any, kind: str) -> str:
    attributes = {
        "src": data_url(content_of(kind, output["data"][kind]), kind),
        "alt": f"A plot from {document.place}",
    }
    metadata = output.get("metadata", {})
    asked = metadata.get(kind, metadata)
    for name in "width", "height":
        if asked.get(name):
            attributes[name] = str(asked[name])
    html, typst = picture(document, attributes, {})
    return document.raw(f"<p>{html}</p>", typst)
