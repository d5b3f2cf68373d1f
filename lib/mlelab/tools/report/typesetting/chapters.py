"""Set an executed notebook, as nbconvert walks through its cells and outputs."""

import json
import re
from itertools import groupby
from pathlib import Path
from typing import Any

import nbformat
from nbconvert.exporters import MarkdownExporter

from mlelab.tools.common.escaping import plain
from mlelab.tools.project.settings import Job
from mlelab.tools.report.templating import FOLDER, fill
from mlelab.tools.report.typesetting import elements, ledger_table, outputs
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.layout import Layout, arrange, content_of, has_tag
from mlelab.tools.report.typesetting.prose import listing, markdown
from mlelab.tools.report.typesetting.settings_listing import settings_listing

_SETTERS = {
    "figure": elements.figure,
    "table": elements.table,
    "grid": elements.grid,
    "answers": elements.answers,
    "finding": elements.paragraphs,
    "disagreement": elements.paragraphs,
    "prose": elements.paragraphs,
    "data": elements.own_data,
    "correction": elements.correction,
    "erratum": elements.erratum,
    "exercise": elements.exercise,
    "source": elements.source,
}


class Typesetter:
    """Turns chapters into the text of a `Document`."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._name = ""
        self._parameters: dict[str, Any] = {}
        self._departure = ""
        self._cell: Any = None
        self._exporter = MarkdownExporter(  # type: ignore[no-untyped-call]
            raw_template=(FOLDER / "chapter.j2").read_text(encoding="utf-8"),
            filters={
                "begun": self._begin,
                "written": self._prose,
                "verbatim": self._raw_cell,
                "folded": self._code,
                "typeset": self._output,
            },
            default_preprocessors=[],
        )

    def chapter(self, job: Job, executed: dict[str, Any], number: str) -> str:
        """A chapter's text. Its audit and solutions are kept for the appendices."""
        document = self._document
        document.chapter = number
        document.place = f"{job.name}, cell 1"
        self._name = job.name
        self._parameters = job.parameters
        notebook = nbformat.from_dict(executed)  # type: ignore[no-untyped-call]
        _hide_the_data_folder(notebook, job.parameters.get("data"))
        download = self._download(notebook)
        title = _take_title(notebook) or f"# {plain(job.name)}"
        stopped = notebook.metadata.get("mlelab", {}).get("stopped", "")
        layout = arrange(notebook.cells, number in document.own_data, bool(stopped))
        self._departure = layout.departure

        parts = [self._opening(title, layout), download, self._lesson(layout.lesson)]
        if stopped:
            line = f"**The lesson stops here on these data.** {plain(stopped)}"
            parts.append(markdown(document, line))
        if layout.audit:
            document.audits[number] = self._export(layout.audit)
        return "\n\n".join(parts)

    def _download(self, notebook: Any) -> str:
        link = elements.download(
            f"{self._name}.ipynb",
            _without_outputs(notebook),
            "application/x-ipynb+json",
            "Download this chapter as a notebook",
        )
        return self._document.raw(f'<p class="tools">{link}</p>')

    def _opening(self, title: str, layout: Layout) -> str:
        """The title, and then the analyst's page or a word on how this run differs."""
        document = self._document
        if not any(has_tag(cell, "answer") for cell in layout.answer):
            parts = [markdown(document, title), self._export(layout.answer)]
            if layout.departure:
                notice = fill("departure.md", reason=layout.departure)
                parts.append(markdown(document, notice))
            return "\n\n".join(parts)
        document.answered.add(document.chapter)
        parts = [
            markdown(document, _title_of_the_fit(layout) or title),
            self._export(layout.answer),
            document.raw(typst="#pagebreak(weak: true)"),
            markdown(document, fill("lesson.md")),
        ]
        return "\n\n".join(parts)

    def _lesson(self, cells: list[Any]) -> str:
        """The web page folds each solution in place; the PDF has them at the back."""
        document = self._document
        parts = []
        exercise = ""
        for is_solution, members in groupby(cells, lambda c: has_tag(c, "solution")):
            run = list(members)
            text = self._export(run)
            if is_solution:
                parts.append(elements.solution(document, exercise, text))
            else:
                exercise = _last_exercise(run)
                parts.append(text)
        return "\n\n".join(parts)

    def _export(self, cells: list[Any]) -> str:
        if not cells:
            return ""
        notebook = nbformat.v4.new_notebook()  # type: ignore[no-untyped-call]
        notebook.cells = cells
        return self._exporter.from_notebook_node(notebook)[0]

    def _begin(self, cell: Any) -> str:
        self._cell = cell
        self._document.place = f"{self._name}, {cell.metadata.report['place']}"
        return ""

    def _prose(self, cell: Any) -> str:
        text = markdown(self._document, cell.source, cell.get("attachments"))
        if self._departure and has_tag(cell, "course"):
            return self._document.raw(
                f'<div class="as-written">{text}</div>', f"#as-written[{text}]"
            )
        return text

    def _raw_cell(self, cell: Any) -> str:
        return outputs.verbatim(self._document, cell.source)

    def _code(self, cell: Any) -> str:
        document = self._document
        fold = cell.metadata.report["fold"]
        shown = has_tag(cell, "show")
        if fold is None:
            return ""
        if fold == "Solution":
            return document.raw(*listing(re.sub(r"\A# Solution.*\n+", "", cell.source)))
        if shown and has_tag(cell, "parameters"):
            if document.chapter in document.own_data:  # most are then derived afresh
                return elements.code(document, cell.source, fold)
            settings = settings_listing(cell.source, self._parameters)
            return elements.code(document, settings, "Settings", shown=True)
        return elements.code(document, cell.source, fold, shown)

    def _output(self, output: Any) -> str:
        content = content_of(output)
        kind = content.get("kind", "")
        if kind == "ledger":
            return self._ledger(content)
        if kind in _SETTERS:
            drawing = output["data"].get("image/svg+xml")
            return _SETTERS[kind](self._document, {"svg": drawing} | content)
        return outputs.ordinary(self._document, output)

    def _ledger(self, content: dict[str, Any]) -> str:
        document = self._document
        where = {"chapter": self._name, "number": document.chapter}
        rows = [where | row for row in content["rows"]]
        document.ledgers.append(content | {"rows": rows, "number": document.chapter})
        if not rows or not content["bundled"]:
            return ""
        table = ledger_table.claims(document, rows)
        if has_tag(self._cell, "course", "audit"):
            return table
        return markdown(document, "## Published claims") + table


def _take_title(notebook: Any) -> str:
    """The heading that opens the first cell, which is taken out of it."""
    for cell in notebook.cells[:1]:
        found = re.match(r"\s*(# .*|\S.*\n=+ *$)", cell.source, re.MULTILINE)
        if found and cell.cell_type == "markdown":
            cell.source = cell.source[found.end() :]
            return found[1]
    return ""


def _title_of_the_fit(layout: Layout) -> str:
    """A heading that names the user's data and the model, if the lesson gave one."""
    for cell in layout.answer:
        for content in map(content_of, cell.get("outputs", [])):
            if content.get("kind") == "data" and content.get("title"):
                return f"# {plain(content['title'])}"
    return ""


def _last_exercise(cells: list[Any]) -> str:
    """The name of the last exercise that these cells set, such as "Exercise 2"."""
    text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    names: list[str] = re.findall(r"\*\*(Exercise \d+)", text)
    return names[-1] if names else "Solution"


def _hide_the_data_folder(notebook: Any, path: object) -> None:
    """A report that is handed on should name the user's file, but not its folder."""
    if not isinstance(path, str):
        return
    line = f"data = {Path(path).name!r}"
    for cell in notebook.cells:
        if has_tag(cell, "injected-parameters"):
            cell.source = re.sub("(?m)^data = .*", lambda _: line, cell.source)


def _without_outputs(notebook: Any) -> bytes:
    cells = []
    for cell in notebook.cells:
        blank: dict[str, Any] = {"outputs": [], "execution_count": None}
        cells.append(cell | blank if cell.cell_type == "code" else cell)
    content = notebook | {"cells": cells}
    return json.dumps(content, ensure_ascii=False, sort_keys=True).encode()
