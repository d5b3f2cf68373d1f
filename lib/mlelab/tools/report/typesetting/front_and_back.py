"""What surrounds the chapters: the first page, the appendices and the closing notes."""

import platform
from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from mlelab.compat.references import works_cited
from mlelab.tools.common.escaping import plain
from mlelab.tools.data.examples import EXAMPLES
from mlelab.tools.project.settings import Job
from mlelab.tools.report.templating import fill
from mlelab.tools.report.typesetting import overview
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.elements import image
from mlelab.tools.report.typesetting.prose import markdown

_OPENING_FIGURE = "newton-parabola"
_PACKAGES = (
    "mlelab",
    "numpy",
    "scipy",
    "pandas",
    "matplotlib",
    "papermill",
    "nbconvert",
    "pypandoc-binary",
    "typst",
)


def surround(document: Document, jobs: list[Job], chapters: list[str]) -> str:
    """The whole report's text, given that of its chapters."""
    document.chapter = ""
    document.place = "the front page"
    facts = _facts(document, jobs)
    parts = [
        *chapters,
        _audits(document, facts),
        _solutions(document),
        markdown(document, fill("closing.md", **facts)),
    ]
    if not document.for_analyst:
        parts.insert(0, _first_page(document, facts))
    return "\n\n".join(parts)


def _facts(document: Document, jobs: list[Job]) -> dict[str, Any]:
    numbers = document.numbers
    on_course_data = [job for job in jobs if numbers[job.name] not in document.own_data]
    used = {job.notebook.example for job in on_course_data}
    examples = {name: example for name, example in EXAMPLES.items() if name in used}
    regenerated = [e for e in examples.values() if e.origin.startswith("Regenerated")]
    versions = {"Python": platform.python_version()}
    versions |= {name: version(name) for name in _PACKAGES}
    seeds = {}
    for job in jobs:
        if "seed" in job.parameters:
            seeds[numbers[job.name]] = job.parameters["seed"]
    code = "\n".join(job.notebook.code() for job in jobs)
    return overview.facts(document) | {
        "document": document,
        "examples": examples,
        "regenerated": len(regenerated),
        "works": works_cited(code, " ".join(document.words)),
        "versions": versions,
        "seeds": seeds,
    }


def _first_page(document: Document, facts: Mapping[str, Any]) -> str:
    """It is set last, since it sums up the rest, but its headings must come first."""
    later = document.headings
    document.headings = []
    text = markdown(document, fill("opening.md", picture=_picture(document), **facts))
    document.headings += later
    return text + document.raw(typst="\n\n#contents()\n\n")


def _picture(document: Document) -> str:
    """One of the run's figures, to open the web page. The PDF has no room for it."""
    figures = [shown for shown in document.displays if shown["kind"] == "figure"]
    preferred = [shown for shown in figures if shown["id"] == _OPENING_FIGURE]
    if not figures:
        return ""
    chosen = (preferred or figures)[0]
    document.chapter = chosen["chapter"]  # whose definitions the caption may use
    caption = markdown(document, f"{chosen['caption']} ([Figure](#{chosen['item']}))")
    document.chapter = ""
    return document.raw(f'<div class="frontispiece">{image(chosen)}{caption}</div>')


def _audits(document: Document, facts: Mapping[str, Any]) -> str:
    """The appendix that checks the sources: an index, and each chapter's audit."""
    if not facts["checked"]:
        return ""

    def page_of(item: str) -> str:
        return document.raw(typst=f"#page-of(<{item}>);")

    parts = [markdown(document, fill("audits.md", page_of=page_of, **facts))]
    ledgers = {ledger["number"]: ledger for ledger in document.ledgers}
    for chapter, audit in document.audits.items():
        name = f"Chapter {chapter}"
        if ledger := ledgers.get(chapter):
            name += f": {plain(ledger['source'])}"
            if ledger["problem"]:
                name += (
                    f", {plain(ledger['problem'][0].lower() + ledger['problem'][1:])}"
                )
        parts += [markdown(document, f"## {name} {{#audit-{chapter}}}"), audit]
    return "\n\n".join(parts)


def _solutions(document: Document) -> str:
    """The appendix of solutions, which only the PDF has."""
    if not document.solutions:
        return ""
    parts = ["= Appendix: solutions to the exercises <solutions>"]
    for chapter, solutions in document.solutions.items():
        title = document.title_of(chapter)
        parts.append(f"#heading(level: 2, outlined: false)[Chapter {chapter}: {title}]")
        parts += solutions
    return document.raw(typst="\n\n".join(parts))
