"""Set the outputs that did not come from a `Chapter`, in the form that JupyterLab would choose."""

import json
import re
from html import escape
from typing import Any

from nbconvert.filters.ansi import ansi2html

from mlelab.tools.report.typesetting import prose
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.pictures import content_of, data_url, picture

_PICTURES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp", "image/bmp")
_WIDGET = "application/vnd.jupyter.widget-view+json"


def verbatim(document: Document, text: str) -> str:
    """Text as a terminal shows it: in colour, and with only the last state of a progress bar."""
    lines = (line.rstrip("\r").rpartition("\r")[2] for line in text.rstrip("\n").split("\n"))
    coloured = ansi2html("\n".join(lines))  # type: ignore[no-untyped-call]
    return _boxed(document, "<pre>" + re.sub(r"[\x00-\x08\x0b-\x1f]", "", coloured) + "</pre>")


def _boxed(document: Document, html: str) -> str:
    return document.raw('<div class="output">') + prose.html(document, html) + document.raw("</div>")


def ordinary(document: Document, output: Any) -> str:
    data = output.get("data", {})
    if output.get("name") == "stderr":  # for the author, not the reader
        document.warn(f"it printed: {output.text.strip()}")
        return ""
    if output.output_type == "stream":
        return verbatim(document, output.text)
    if output.output_type == "error":
        return verbatim(document, "\n".join(output.traceback) or f"{output.ename}: {output.evalue}")
    if _WIDGET in data:
        document.warn("a widget works only in JupyterLab: tag the cell `live` to leave it out")
        return ""
    kind = next((kind for kind in _PICTURES if kind in data), None)
    if "text/html" in data and not (kind and "<script" in data["text/html"]):
        return _boxed(document, data["text/html"])
    if "text/markdown" in data:
        return prose.markdown(document, data["text/markdown"])
    if "text/latex" in data:
        return prose.html(document, f"<p>{escape(data['text/latex'])}</p>")
    if kind:
        asked = output.get("metadata", {})
        size = {
            name: str(value) for name in ("width", "height") if (value := asked.get(kind, asked).get(name))
        }
        source = {"src": data_url(content_of(kind, data[kind]), kind), "alt": f"A plot from {document.place}"}
        html, typst = picture(document, source | size, {})
        return document.raw(f"<p>{html}</p>", typst)
    if "application/json" in data:
        return verbatim(document, json.dumps(data["application/json"], indent=2, ensure_ascii=False))
    if others := sorted(set(data) - {"text/plain"}):
        document.warn(f"the report cannot set an output of type {others[0]}")
    return verbatim(document, data["text/plain"]) if "text/plain" in data else ""
