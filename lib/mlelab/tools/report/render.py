"""Set the executed chapters, with a front page and closing notes, as HTML and as PDF."""

import json
import platform
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any

from mlelab.tools.common.outputs import MIME
from mlelab.tools.data.examples import EXAMPLES
from mlelab.tools.project.settings import Job
from mlelab.tools.report.templating import fill
from mlelab.tools.report.typesetting import conversion, editions, ledger_table, overview
from mlelab.tools.report.typesetting.chapters import Typesetter
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.layout import kind_of
from mlelab.tools.report.typesetting.prose import markdown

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


def notebook_bytes(notebook: dict[str, Any]) -> bytes:
    return json.dumps(notebook, indent=1, ensure_ascii=False, sort_keys=True).encode()


def render(chapters: list[tuple[Job, dict[str, Any]]], pdf: bool) -> dict[str, bytes]:
    """Every file of the report, by its path in the output folder."""
    jobs = [job for job, _ in chapters]
    numbers = _numbers(jobs)
    own_data = {numbers[job.name]: name for job, executed in chapters if (name := _data_name(job, executed))}
    document = Document(jobs[0].notebook.path.parent, numbers, own_data)
    text = _assemble(document, chapters)
    with ThreadPoolExecutor() as pool:
        font = pool.submit(editions.maths_font)
        conversion.convert(document)
        printed = pool.submit(editions.pdf, document, text) if pdf else None
        for job, executed in chapters:
            document.files[f"notebooks/{job.name}.ipynb"] = notebook_bytes(executed)
        document.files["index.html"] = editions.web_page(document, text, font.result())
        if printed:
            document.files["report.pdf"] = printed.result()
    ledger = [ledger_table.entry(row) for each in document.ledgers for row in each["rows"]]
    document.files["ledger.json"] = json.dumps(ledger, indent=1, ensure_ascii=False).encode()
    for row in ledger:
        if row["verdict"] == "mismatch":
            print(
                f"mlelab: mismatch in {row['item']}: {row['claim']}: published {row['published']}, "
                f"computed {row['computed']}",
                file=sys.stderr,
            )
    return document.files


def _data_name(job: Job, executed: dict[str, Any]) -> str | None:
    """What the user's data are called; None on the course's. A notebook may name them in its own code."""
    for output in (output for cell in executed["cells"] for output in cell.get("outputs", [])):
        if kind_of(output) == "data":
            return str(output["data"][MIME]["name"])
    return Path(job.parameters.get("data") or "the bundled table").name if job.own_data else None


def _numbers(jobs: list[Job]) -> dict[str, str]:
    """A chapter's number leads its file name. One with none, or another's, takes the next."""
    wanted = [int(digits[0]) if (digits := re.match(r"\d+", job.name)) else None for job in jobs]
    numbers: list[int] = []
    for number in wanted:
        numbers.append(
            max([0, *numbers, *filter(None, wanted)]) + 1 if number is None or number in numbers else number
        )
    return {job.name: str(number) for job, number in zip(jobs, numbers)}


def _assemble(document: Document, chapters: list[tuple[Job, dict[str, Any]]]) -> str:
    jobs, numbers, typesetter = [job for job, _ in chapters], document.numbers, Typesetter(document)
    body = [typesetter.chapter(job, executed, numbers[job.name]) for job, executed in chapters]
    document.chapter, document.place = "", "the front page"
    used = {job.notebook.example for job in jobs if numbers[job.name] not in document.own_data}
    examples = {name: example for name, example in EXAMPLES.items() if name in used}
    facts = overview.facts(document) | {
        "document": document,
        "text": " ".join(document.words),
        "examples": examples,
        "regenerated": sum(example.origin.startswith("Regenerated") for example in examples.values()),
        "versions": {"Python": platform.python_version()} | {name: version(name) for name in _PACKAGES},
        "seeds": {numbers[job.name]: job.parameters["seed"] for job in jobs if "seed" in job.parameters},
    }
    body.append(markdown(document, fill("closing.md", **facts)))
    if not document.for_analyst:
        opening = fill("opening.md", picture=overview.frontispiece(document), **facts)
        later, document.headings = document.headings, []
        body.insert(0, markdown(document, opening))
        document.headings += later
    return "\n\n".join(body)
