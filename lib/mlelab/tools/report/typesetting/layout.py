"""Which of a notebook's cells and outputs the report shows, and where."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from mlelab.tools.common.outputs import MIME
from mlelab.tools.project.catalogue import COURSE_TAGS, tags_of

# Kinds of output that are for JupyterLab or for the build.
_NEVER_SHOWN = {"run", "caption", "agreement", "left out", "answer-end"}
# Kinds of output whose words were written for the author's own run.
_AUTHORS_WORDS = {"finding", "correction", "answers", "prose"}
# A Markdown solution folds itself, since Run All opens a collapsed Markdown cell.
_OWN_FOLD = re.compile(
    r"\s*<details>\s*<summary>Solution</summary>(.*)</details>\s*", re.DOTALL
)


@dataclass
class Layout:
    """A chapter's cells, by where they go.

    Each cell gains `metadata.report`, with its `place` in the notebook and the `fold`
    that titles its code (None if the code is left out).
    """

    answer: list[Any]
    """The analyst's page, which opens the chapter on a user's data."""
    lesson: list[Any]
    audit: list[Any]
    """For the appendix."""
    departure: str
    """How the run differs from the one that the words were written for, if it does."""


def arrange(cells: list[Any], own_data: bool, stopped: bool = False) -> Layout:
    """`stopped` says that a cell failed, so that the lesson ends just before it."""
    for cell, place in zip(cells, _places(cells)):
        cell.metadata.report = {"place": place, "fold": _fold(cell, own_data)}
    absent = ["live", *COURSE_TAGS] if own_data else ["live", "answer"]
    cells = [cell for cell in cells if not has_tag(cell, *absent)]
    answer = _lift_analysts_page(cells) if own_data else []
    answer += [cell for cell in cells if has_tag(cell, "answer")]
    if stopped:
        cells = _before_the_failure(cells)
    departure = "" if own_data else _departure(cells)
    for cell in *answer, *cells:
        _drop_unseen(cell, bool(departure))
    _keep_one_answer_box(cells)
    lesson = [cell for cell in cells if not has_tag(cell, "answer", "audit")]
    audit = [cell for cell in cells if has_tag(cell, "audit")]
    return Layout(answer, _gathered(lesson), audit, departure)


def content_of(output: Any) -> dict[str, Any]:
    """What an output says to the report. It is empty for an ordinary output."""
    content: dict[str, Any] = output.get("data", {}).get(MIME, {})
    return content


def kind_of(output: Any) -> str | None:
    return content_of(output).get("kind")


def has_tag(cell: Any, *tags: str) -> bool:
    return any(tag in tags for tag in tags_of(cell))


def _places(cells: list[Any]) -> Iterator[str]:
    """Each cell's number in the author's file, which the build gives as its id."""
    count = 0
    for cell in cells:
        if numbered := re.fullmatch(r"cell-(\d+)", cell.get("id", "")):
            count = int(numbered[1])
        elif not has_tag(cell, "injected-parameters"):
            count += 1
        yield f"cell {count}"


def _fold(cell: Any, own_data: bool) -> str | None:
    if cell.cell_type != "code" or not cell.source.strip() or has_tag(cell, "answer"):
        return None
    if has_tag(cell, "solution"):
        return None if cell.source.startswith("# Answer") else "Solution"
    if has_tag(cell, "exercise"):
        return "Starter" if has_tag(cell, "show") else "The check"
    collapsed = cell.metadata.get("jupyter", {}).get("source_hidden")
    if own_data and collapsed and not has_tag(cell, "show"):
        return None  # such code draws the course's figures, under their names
    return "Code"


def _lift_analysts_page(cells: list[Any]) -> list[Any]:
    """Take out the outputs from "data" to "answer-end", as cells that have no code."""
    lifted = []
    for cell in cells:
        kinds = [kind_of(output) for output in cell.get("outputs", [])]
        if "data" not in kinds:
            continue
        first = kinds.index("data")
        last = kinds.index("answer-end") if "answer-end" in kinds else first
        page = cell.outputs[first : last + 1]
        del cell.outputs[first : last + 1]
        report = cell.metadata.report | {"fold": None}
        node = type(cell)
        metadata = node(report=report, tags=["answer"] if last > first else [])
        lifted.append(node(cell | {"outputs": page, "metadata": metadata}))
    return lifted


def _before_the_failure(cells: list[Any]) -> list[Any]:
    """The cells up to the last one that ran without an error."""
    last_good = -1
    for position, cell in enumerate(cells):
        if cell.cell_type != "code":
            continue
        failed = any(output.output_type == "error" for output in cell.outputs)
        if failed or cell.get("execution_count") is None:
            break
        last_good = position
    return cells[: last_good + 1]


def _departure(cells: list[Any]) -> str:
    """The lesson's own reason, or else the audit's finding that a result has moved."""
    moved = False
    for cell in cells:
        for content in map(content_of, cell.get("outputs", [])):
            if content.get("reason"):
                return str(content["reason"])
            if content.get("kind") == "ledger" and has_tag(cell, "audit"):
                moved = any(row["verdict"] == "mismatch" for row in content["rows"])
    return "a check of a published result has failed" if moved else ""


def _drop_unseen(cell: Any, departed: bool) -> None:
    if cell.cell_type != "code":
        folded = _OWN_FOLD.fullmatch(cell.source)
        if folded and has_tag(cell, "solution"):
            cell.source = folded[1]
        return
    unseen = set(_NEVER_SHOWN)
    if has_tag(cell, "exercise", "solution"):
        unseen.add("check")
    if departed:
        unseen |= _AUTHORS_WORDS | {"erratum"}
        for output in cell.outputs:
            content_of(output).pop("notice", None)
    cell.outputs = _joined(each for each in cell.outputs if kind_of(each) not in unseen)


def _keep_one_answer_box(cells: list[Any]) -> None:
    """JupyterLab shows the answers at the top, and again where they are computed."""
    seen = False
    for cell in cells:
        for output in list(cell.get("outputs", [])):
            if kind_of(output) == "answers":
                if seen:
                    cell.outputs.remove(output)
                seen = True


def _joined(outputs: Iterable[Any]) -> list[Any]:
    """A kernel sends printed text in pieces, which JupyterLab shows as one."""
    kept: list[Any] = []
    for output in outputs:
        printed = output.output_type == "stream"
        if printed and kept and kept[-1].get("name") == output.name:
            kept[-1].text += output.text
        else:
            kept.append(output)
    return kept


def _gathered(cells: Iterable[Any]) -> list[Any]:
    """Fold each silent code cell in with the next, so that one click shows both."""
    kept: list[Any] = []
    for cell in cells:
        if kept and _is_folded(kept[-1]) and _is_folded(cell) and not kept[-1].outputs:
            cell.source = f"{kept.pop().source}\n\n{cell.source}"
        kept.append(cell)
    return kept


def _is_folded(cell: Any) -> bool:
    return cell.metadata.report["fold"] == "Code" and not has_tag(cell, "show")
