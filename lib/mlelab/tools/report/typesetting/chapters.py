"""Set an executed notebook, as nbconvert walks through its cells and outputs."""

import json
import re
from pathlib import Path
from typing import Any

import nbformat
from nbconvert.exporters import MarkdownExporter

from mlelab.tools.common.escaping import plain
from mlelab.tools.common.outputs import MIME
from mlelab.tools.project.catalogue import tags_of
from mlelab.tools.project.settings import Job
from mlelab.tools.report.templating import FOLDER, fill
from mlelab.tools.report.typesetting import elements, ledger_table, outputs
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.layout import arrange
from mlelab.tools.report.typesetting.prose import listing, markdown

_SETTERS = {
    "figure": elements.figure,
    "table": elements.table,
    "erratum": elements.erratum,
    "exercise": elements.exercise,
    "source": elements.source,
    "data": elements.own_data,
    "prose": elements.folded_prose,
}


class Typesetter:
    def __init__(self, document: Document) -> None:
        self._document, self._name = document, ""
        self._tags: list[str] = []
        self._solution = elements.answer_fold(document, "Solution")
        self._exporter = MarkdownExporter(  # type: ignore[no-untyped-call]
            raw_template=(FOLDER / "chapter.j2").read_text(encoding="utf-8"),
            filters={
                "opened": self._opened,
                "closed": lambda cell: self._solution[1] if cell.metadata.report.get("closes") else "",
                "written": lambda cell: markdown(document, cell.source, cell.get("attachments")),
                "verbatim": lambda cell: outputs.verbatim(document, cell.source),
                "folded": self._code,
                "typeset": self._output,
            },
            default_preprocessors=[],
        )

    def chapter(self, job: Job, executed: dict[str, Any], number: str) -> str:
        document, self._name = self._document, job.name
        document.chapter, document.place = number, f"{job.name}, cell 1"
        notebook = nbformat.from_dict(executed)  # type: ignore[no-untyped-call]
        for cell in notebook.cells:
            if "injected-parameters" in tags_of(cell) and isinstance(path := job.parameters.get("data"), str):
                cell.source = re.sub("(?m)^data = .*", lambda _: f"data = {Path(path).name!r}", cell.source)
        link = elements.download(
            f"{job.name}.ipynb",
            _without_outputs(notebook),
            "application/x-ipynb+json",
            "Download this chapter as a notebook",
        )
        parts = [self._title(notebook)]
        answer, lesson = arrange(notebook.cells, number in document.own_data)
        if any("answer" in tags_of(cell) for cell in answer):
            document.answered.add(number)
        parts.append(self._export(notebook, answer))
        if number in document.answered:
            parts += [document.raw(typst="#pagebreak(weak: true)"), markdown(document, fill("lesson.md"))]
        parts += [document.raw(f'<p class="tools">{link}</p>'), self._export(notebook, lesson)]
        return "\n\n".join(parts)

    def _title(self, notebook: Any) -> str:
        """The heading that opens the first cell, which is taken out of it; or else the file's name."""
        document, title = self._document, f"# {plain(self._name)}"
        for cell in notebook.cells[:1]:
            found = re.match(r"\s*(# .*|\S.*\n=+ *$)", cell.source, re.MULTILINE)
            if found and cell.cell_type == "markdown":
                title, cell.source = found[1], cell.source[found.end() :]
        return markdown(document, title)

    def _export(self, notebook: Any, cells: list[Any]) -> str:
        notebook.cells = cells
        return self._exporter.from_notebook_node(notebook)[0] if cells else ""

    def _opened(self, cell: Any) -> str:
        self._tags, self._document.place = tags_of(cell), f"{self._name}, {cell.metadata.report['place']}"
        return self._solution[0] if cell.metadata.report.get("opens") else ""

    def _code(self, cell: Any) -> str:
        fold = cell.metadata.report["fold"]
        if fold == "Solution":
            return self._document.raw(*listing(re.sub(r"\A# Solution.*\n+", "", cell.source)))
        return elements.code(self._document, cell.source, fold, "show" in self._tags) if fold else ""

    def _output(self, output: Any) -> str:
        data = output.get("data", {})
        content = data.get(MIME, {})
        if content.get("kind") == "ledger":
            return self._ledger(content)
        if setter := _SETTERS.get(content.get("kind")):
            return setter(self._document, {"svg": data.get("image/svg+xml")} | content)
        return outputs.ordinary(self._document, output)

    def _ledger(self, content: dict[str, Any]) -> str:
        document = self._document
        rows = [{"chapter": self._name, "number": document.chapter, **row} for row in content["rows"]]
        document.ledgers.append(content | {"rows": rows, "number": document.chapter, "place": document.place})
        if not rows or not content["bundled"]:
            return ""
        heading = "" if "course" in self._tags else markdown(document, "## Published claims")
        return heading + ledger_table.claims(document, rows)


def _without_outputs(notebook: Any) -> bytes:
    cells = [
        cell | {"outputs": [], "execution_count": None} if cell.cell_type == "code" else cell
        for cell in notebook.cells
    ]
    return json.dumps(notebook | {"cells": cells}, ensure_ascii=False, sort_keys=True).encode()
