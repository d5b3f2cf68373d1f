"""Assemble the chapters into one Markdown text, and set it as HTML and as PDF."""

import json
import platform
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distribution, version
from io import BytesIO
from itertools import groupby
from pathlib import Path
from typing import Any

import typst
from fontTools.ttLib import TTFont

from ..data.examples import EXAMPLES
from .errors import UserError
from .settings import Job
from .templating import fill
from .typesetting import elements
from .typesetting.chapters import Typesetter
from .typesetting.document import Document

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
_PANDOC = distribution("pypandoc-binary").locate_file("pypandoc/files/pandoc")  # never the system's
_MARKDOWN = (
    "markdown+lists_without_preceding_blankline-auto_identifiers-citations-raw_tex-implicit_figures"
    "-yaml_metadata_block-fancy_lists-example_lists"
)
_THIN = '<mspace width="0.17em"></mspace>'
_MATHML_REPAIRS = {  # for how Chromium draws pandoc's MathML
    r"(?s)<annotation .*?</annotation>": "",  # the TeX source
    "<mtable>": '<mtable displaystyle="true">',
    '<mo accent="true"[^>]*>\u0302': '<mo stretchy="false">\u02c6',  # a hat that keeps its width
    r"<(mo|mi)>(?=[′″])": r'<\1 class="prime">',
    r"(?<=</mi>)(<mrow>(?=<mi[^>]*>log<))": rf"\1{_THIN}",  # as in n log x
    r"<mo>(?:\u2061|&#8289;)</mo>(?!(?:</?mrow>)*<mo[ >])": _THIN,
}


def notebook_bytes(notebook: dict[str, Any]) -> bytes:
    return json.dumps(notebook, indent=1, ensure_ascii=False, sort_keys=True).encode()


def render(chapters: list[tuple[Job, dict[str, Any]]], pdf: bool) -> dict[str, bytes]:
    """Every file of the report, by its path in the output folder."""
    document, jobs = Document(), [job for job, _ in chapters]
    markdown = _assemble(document, chapters)
    folder = jobs[0].notebook.path.parent
    with ThreadPoolExecutor() as pool:
        printed = pool.submit(_pdf, document, markdown, folder) if pdf else None
        body = pool.submit(_pandoc, markdown, folder, "html5", "--mathml", "--embed-resources")
        font = _maths_font()
        document.files["index.html"] = _page(document, body.result(), font).encode()
        if printed:
            document.files["report.pdf"] = printed.result()
    ledger = [_ledger_entry(row) for row in document.rows]
    document.files["ledger.json"] = json.dumps(ledger, indent=1, ensure_ascii=False).encode()
    for row in ledger:
        if row["verdict"] == "mismatch":
            print(
                f"mlelab: mismatch in {row['item']}: {row['claim']}: published {row['published']}, "
                f"computed {row['computed']}",
                file=sys.stderr,
            )
    return document.files | {
        f"notebooks/{job.name}.ipynb": notebook_bytes(executed) for job, executed in chapters
    }


def _ledger_entry(row: dict[str, Any]) -> dict[str, Any]:
    entry = {
        key: row[key] for key in ("item", "chapter", "claim", "published", "computed", "verdict", "note")
    }
    entry["claim"] += f": {row['label']}" * bool(row["label"])
    entry["note"] = f"{row['note']} ({row['detail']})".strip() if row["detail"] else row["note"]
    return entry


def _numbers(jobs: list[Job]) -> list[str]:
    """A chapter's number leads its file name. One with none, or another's, takes the next."""
    wanted = [int(digits[0]) if (digits := re.match(r"\d+", job.name)) else None for job in jobs]
    numbers: list[int] = []
    for number in wanted:
        numbers.append(
            max([0, *numbers, *filter(None, wanted)]) + 1 if number is None or number in numbers else number
        )
    return list(map(str, numbers))


def _assemble(document: Document, chapters: list[tuple[Job, dict[str, Any]]]) -> str:
    jobs = [job for job, _ in chapters]
    numbers, typesetter = _numbers(jobs), Typesetter(document)
    body = [typesetter.chapter(job, executed, number) for (job, executed), number in zip(chapters, numbers)]
    rows = [row for row in document.rows if row["bundled"]]
    by_chapter = [(number, list(group)) for number, group in groupby(rows, lambda row: row["number"])]
    own = {entry["chapter"] for entry in document.own_data}
    used = {job.notebook.example for job, number in zip(jobs, numbers) if number not in own}
    facts = {
        "document": document,
        "titles": {heading.number: heading.title for heading in document.headings if heading.number},
        "claims": len(rows),
        "verdicts": Counter(row["verdict"] for row in rows),
        "ledgers": [
            (number, elements.claims(document, group, f"full-ledger-{number}", notes=False))
            for number, group in by_chapter
        ],
        "examples": {name: example for name, example in EXAMPLES.items() if name in used},
        "versions": {"Python": platform.python_version()} | {name: version(name) for name in _PACKAGES},
        "seeds": {
            number: job.parameters["seed"] for job, number in zip(jobs, numbers) if "seed" in job.parameters
        },
    }
    closing = document.prose(fill("closing.md", **facts))
    later, document.headings = document.headings, []
    document.for_analyst = all(job.own_data for job in jobs)
    opening = "" if document.for_analyst else document.prose(fill("opening.md", **facts))
    document.headings += later
    return document.linked("\n\n".join([opening, *body, closing]))


def _pandoc(markdown: str, folder: Path, target: str, *options: str, cwd: str | None = None) -> str:
    command = [
        str(_PANDOC),
        "-f",
        _MARKDOWN,
        "-t",
        target,
        "--wrap=none",
        "--columns=10000",
        f"--resource-path={folder}",
        *options,
    ]
    done = subprocess.run(
        command, input=markdown, capture_output=True, encoding="utf-8", cwd=cwd, check=False
    )
    if done.returncode:
        raise UserError(f"pandoc could not read the chapters' Markdown: {done.stderr}")
    print(done.stderr, end="", file=sys.stderr)
    return done.stdout


def _maths_font() -> str:
    """STIX Two Math. Without a maths font, browsers draw MathML poorly."""
    path = distribution("ziamath").locate_file("ziamath/fonts/STIXTwoMath-Regular.ttf")
    font, packed = TTFont(str(path), recalcTimestamp=False), BytesIO()
    font.flavor = "woff"
    font.save(packed)
    return elements.data_url(packed.getvalue(), "font/woff")


def _page(document: Document, body: str, font: str) -> str:
    for pattern, replacement in _MATHML_REPAIRS.items():
        body = re.sub(pattern, replacement, body)
    body = body.replace("<table>", '<div class="scroll" tabindex="0"><table>').replace(
        "</table>", "</table></div>"
    )
    contents: list[tuple[Any, list[Any]]] = []
    for heading in document.headings:
        if heading.level == 1:
            contents.append((heading, []))
        elif heading.level == 2:
            contents[-1][1].append(heading)
    return fill(
        "report.html", body=document.fill(body, "html"), contents=contents, font=font, document=document
    )


def _current_symbols(maths: re.Match[str]) -> str:
    """Pandoc still uses a few names for symbols that Typst has dropped."""
    renamed = re.sub(r"\b(dot|times|minus|plus)\.circle", r"\1.o", maths[0])
    return re.sub(r"\bsect\b", "inter", renamed)


def _pdf(document: Document, markdown: str, folder: Path) -> bytes:
    fonts = distribution("matplotlib").locate_file("matplotlib/mpl-data/fonts/ttf")
    with tempfile.TemporaryDirectory() as scratch:
        body = _pandoc(markdown, folder, "typst", "--extract-media=media", cwd=scratch)
        body = document.fill(re.sub(r"(?s)\\.|\$(?:\\.|[^$])*\$", _current_symbols, body), "typst")
        main = Path(scratch, "report.typ")
        main.write_text(fill("report.typ", document=document) + body, encoding="utf-8")
        for name, content in document.pictures.items():
            Path(scratch, name).write_bytes(content)
        try:
            return bytes(typst.compile(str(main), root=scratch, font_paths=[str(fonts)]))
        except typst.TypstError as error:
            raise UserError(f"the PDF could not be set ({error}); --no-pdf builds the HTML alone") from None
