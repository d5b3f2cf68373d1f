"""From an executed notebook to the report's Markdown, through nbconvert."""

import copy
import json
import re
import sys
from base64 import b64decode
from pathlib import Path
from typing import Any

import nbformat
from nbconvert.exporters import MarkdownExporter

from ...foundations.escaping import plain
from ...foundations.outputs import MIME
from ..catalogue import tags_of
from ..settings import Job
from ..templating import FOLDER
from . import elements
from .document import Document
from .layout import arrange

_SETTERS = {
    "figure": elements.figure,
    "table": elements.table,
    "erratum": elements.erratum,
    "exercise": elements.exercise,
    "source": elements.source,
    "data": elements.own_data,
}


class Typesetter:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.name = self.number = ""
        self._exporter = MarkdownExporter(  # type: ignore[no-untyped-call]
            raw_template=(FOLDER / "chapter.md.j2").read_text(encoding="utf-8"),
            filters={
                "prose": self._prose,
                "folded": self._code,
                "typeset": self._output,
                "opened": self._opened,
                "closed": self._closed,
            },
            default_preprocessors=[],
        )

    def chapter(self, job: Job, executed: dict[str, Any], number: str) -> str:
        self.name, self.number = job.name, number
        notebook = nbformat.from_dict(copy.deepcopy(executed))  # type: ignore[no-untyped-call]
        for cell in notebook.cells:
            if "injected-parameters" in tags_of(cell) and isinstance(path := job.parameters.get("data"), str):
                cell.source = re.sub("(?m)^data = .*", lambda _: f"data = {Path(path).name!r}", cell.source)
        link = elements.download(
            f"{job.name}.ipynb",
            _without_outputs(notebook),
            "application/x-ipynb+json",
            "Download this chapter as a notebook",
        )
        opening = notebook.cells[0] if notebook.cells else None
        title = f"# {plain(job.name)}"
        if opening and opening.cell_type == "markdown" and opening.source.lstrip().startswith("# "):
            title, _, opening.source = opening.source.lstrip().partition("\n")
        answer, lesson = arrange(notebook.cells, job.own_data)
        head = self.document.prose(title, number) + self._export(notebook, answer)
        if any("answer" in tags_of(cell) for cell in answer):
            head += self.document.raw(typst="#pagebreak(weak: true)")
            head += self.document.prose("## How the estimate is computed", number)
        return head + self.document.raw(f'<p class="tools">{link}</p>') + self._export(notebook, lesson)

    def _export(self, notebook: Any, cells: list[Any]) -> str:
        notebook.cells = cells
        return self._exporter.from_notebook_node(notebook)[0] if cells else ""

    def _opened(self, cell: Any) -> str:
        self.cell = cell
        opening = '<details class="answer"><summary>Solution</summary>', '#answer("Solution")['
        return self.document.raw(*opening) if cell.metadata.report.get("opens") else ""

    def _closed(self, cell: Any) -> str:
        return self.document.raw("</details>", "]") if cell.metadata.report.get("closes") else ""

    def _prose(self, cell: Any) -> str:
        text = cell.source
        for name, forms in cell.get("attachments", {}).items():
            kind, encoded = next(iter(forms.items()))
            text = text.replace(f"attachment:{name}", f"data:{kind};base64,{encoded}")
        return self.document.prose(text, self.number)

    def _code(self, cell: Any) -> str:
        fold = cell.metadata.report["fold"]
        if fold == "Solution":
            return elements.listing(self.document, cell.source.removeprefix("# Solution\n"))
        return elements.code(self.document, cell.source, fold, "show" in tags_of(cell)) if fold else ""

    def _output(self, output: Any) -> str:
        document, data = self.document, output.get("data", {})
        if output.get("name") == "stderr":  # for the author, not the reader
            print(f"mlelab: {self.name} printed: {output.text.strip()}", file=sys.stderr)
            return ""
        if "text" in output:
            return elements.verbatim(document, output.text)
        if MIME in data:
            kind = data[MIME]["kind"]
            if kind == "ledger":
                return self._ledger(data[MIME])
            content = data[MIME] | {"svg": data.get("image/svg+xml")}
            if kind in _SETTERS:
                return _SETTERS[kind](document, content, self.number)
        if "application/vnd.jupyter.widget-view+json" in data:
            return ""
        for kind in ("text/markdown", "text/latex"):
            if kind in data:
                return document.prose(data[kind], self.number)
        for kind in ("image/svg+xml", "image/png", "image/jpeg"):
            if kind in data:
                content = data[kind].encode() if "svg" in kind else b64decode(data[kind])
                return document.raw(*elements.picture(document, content, kind, f"A plot from {self.name}"))
        return (
            elements.verbatim(document, data["text/plain"], data.get("text/html"))
            if "text/plain" in data
            else ""
        )

    def _ledger(self, content: dict[str, Any]) -> str:
        rows = [
            {"chapter": self.name, "number": self.number, "bundled": content["bundled"], **row}
            for row in content["rows"]
        ]
        self.document.rows += rows
        if not rows or not content["bundled"]:
            return ""
        heading = "" if "course" in tags_of(self.cell) else "## Published claims"
        return self.document.prose(heading, self.number) + elements.claims(
            self.document, rows, f"ledger-{self.number}"
        )


def _without_outputs(notebook: Any) -> bytes:
    cells = [
        cell | {"outputs": [], "execution_count": None} if cell.cell_type == "code" else cell
        for cell in notebook.cells
    ]
    return json.dumps(notebook | {"cells": cells}, ensure_ascii=False, sort_keys=True).encode()
