"""Executed notebooks written out in place, and the report that is set from them."""

import json
from io import BytesIO
from types import SimpleNamespace

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from pypdf import PdfReader

from mlelab.tools.common.outputs import MIME
from mlelab.tools.project.catalogue import Notebook
from mlelab.tools.project.settings import Job
from mlelab.tools.report.render import render
from reading import page, pdf_text, visible_text

SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="400" height="100">'
    '<circle r="40"/></svg>'
)


def png(width, height, form="png"):
    content = BytesIO()
    Image.new("RGB", (width, height), "red").save(content, form)
    return content.getvalue()


def text(source, tags="", **fields):
    return new_markdown_cell(source, metadata={"tags": tags.split()}, **fields)


def code(source, *outputs, tags="", collapsed=False):
    metadata = {"tags": tags.split(), "jupyter": {"source_hidden": collapsed}}
    return new_code_cell(
        source, outputs=list(outputs), metadata=metadata, execution_count=1
    )


def shown(forms):
    return new_output("display_data", data=forms)


def said(markdown, /, **content):
    return shown({"text/markdown": markdown} | ({MIME: content} if content else {}))


def table(item, number=1, caption="A table.", **more):
    content = {
        "id": item,
        "number": number,
        "caption": caption,
        "source": "",
        "header": ["a", "b"],
        "rows": [["x", "12"]],
        "values": [["x", 12]],
        "numeric": [False, True],
    }
    return said("", kind="table", **content | more)


def figure(item, number=1, caption="A figure.", **more):
    content = {"id": item, "number": number, "caption": caption, "source": ""}
    content |= {"kind": "figure", "alt": "A", **more}
    return shown({"image/svg+xml": SVG, MIME: content})


def ledger_row(item, verdict, claim="A claim", label="", **more):
    values = {"published": "1", "computed": "1.0", "note": "", "detail": ""}
    names = {"source": "hw3", "item": item, "claim": claim, "label": label}
    return values | names | {"verdict": verdict, **more}


def audit(rows, *outputs):
    """A lesson's last cell, with these outputs before its ledger."""
    ledger = said(
        "", kind="ledger", rows=rows, bundled=True, source="hw3", problem="Problem 1"
    )
    return code("lesson.audit()", *outputs, ledger, tags="audit course")


def build(folder, *chapters, pdf=True, stopped="", **parameters):
    """Each chapter is a list of cells; a string stands for a Markdown cell."""
    metadata = {"mlelab": {"stopped": stopped}} if stopped else {}
    pairs = []
    for number, cells in enumerate(chapters, 1):
        path = folder / f"{number:02}_test.ipynb"
        cells = [text(cell) if isinstance(cell, str) else cell for cell in cells]
        nbformat.write(new_notebook(cells=cells, metadata=metadata), path)
        job = Job(path.stem, Notebook(path), parameters)
        pairs.append((job, nbformat.read(path, 4)))
    files = render(pairs, pdf)
    html = files["index.html"].decode()
    built = SimpleNamespace(files=files, html=html, soup=page(html))
    built.text = visible_text(html)
    built.ledger = json.loads(files["ledger.json"])
    if pdf:
        built.printed = pdf_text(BytesIO(files["report.pdf"]))
        built.sheets = PdfReader(BytesIO(files["report.pdf"])).pages
    return built
