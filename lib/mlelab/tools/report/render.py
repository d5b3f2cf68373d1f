"""Turn executed chapters into the files of the report."""

import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from mlelab.tools.common.outputs import notebook_bytes
from mlelab.tools.project.settings import Job
from mlelab.tools.report import formats
from mlelab.tools.report.typesetting import conversion, ledger_table
from mlelab.tools.report.typesetting.chapters import Typesetter
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.front_and_back import surround
from mlelab.tools.report.typesetting.layout import content_of


def render(chapters: list[tuple[Job, dict[str, Any]]], pdf: bool) -> dict[str, bytes]:
    """Every file of the report, by its path in the output folder."""
    jobs = [job for job, _ in chapters]
    numbers = _numbers(jobs)
    own_data = {}
    for job, executed in chapters:
        if name := _data_name(job, executed):
            own_data[numbers[job.name]] = name
    document = Document(jobs[0].notebook.path.parent, numbers, own_data)
    typesetter = Typesetter(document)
    texts = []
    for job, executed in chapters:
        texts.append(typesetter.chapter(job, executed, numbers[job.name]))
        document.files[f"notebooks/{job.name}.ipynb"] = notebook_bytes(executed)
    typeset(document, surround(document, jobs, texts), pdf)
    _write_ledger(document)
    return document.files


def typeset(document: Document, text: str, pdf: bool) -> None:
    """Add index.html, and report.pdf if it is wanted, to the document's files."""
    with ThreadPoolExecutor() as pool:  # pandoc and Typst leave Python free meanwhile
        font = pool.submit(formats.maths_font)
        conversion.convert(document)
        printed = pool.submit(formats.pdf, document, text) if pdf else None
        document.files["index.html"] = formats.web_page(document, text, font.result())
        if printed:
            document.files["report.pdf"] = printed.result()


def _write_ledger(document: Document) -> None:
    entries = []
    for ledger in document.ledgers:
        entries += [ledger_table.entry(row) for row in ledger["rows"]]
    text = json.dumps(entries, indent=1, ensure_ascii=False)
    document.files["ledger.json"] = text.encode()
    for entry in entries:
        if entry["verdict"] == "mismatch":
            print(
                f"mlelab: mismatch in {entry['item']}: {entry['claim']}: "
                f"published {entry['published']}, computed {entry['computed']}",
                file=sys.stderr,
            )


def _data_name(job: Job, executed: dict[str, Any]) -> str | None:
    """What the user's data are called; None on the course's data."""
    for cell in executed["cells"]:  # a notebook may name a file in its own code
        for content in map(content_of, cell.get("outputs", [])):
            if content.get("kind") == "data":
                return str(content["name"])
    if job.own_data:
        return Path(job.parameters.get("data") or "the bundled table").name
    return None


def _numbers(jobs: list[Job]) -> dict[str, str]:
    """A chapter's number leads its file name. One with none of its own comes next."""
    wanted = {}
    for job in jobs:
        if digits := re.match(r"\d+", job.name):
            wanted[job.name] = int(digits[0])
    numbers: dict[str, int] = {}
    for job in jobs:
        number = wanted.get(job.name)
        if number is None or number in numbers.values():
            number = 1 + max([0, *wanted.values(), *numbers.values()])
        numbers[job.name] = number
    return {name: str(number) for name, number in numbers.items()}
