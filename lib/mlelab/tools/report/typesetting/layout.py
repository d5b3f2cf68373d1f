"""Which of a notebook's cells and outputs the report shows, and how it folds them."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import Any

from mlelab.tools.common.outputs import MIME
from mlelab.tools.project.catalogue import COURSE_TAGS, tags_of

_NEVER_SHOWN = {"run", "caption", "grid"}  # a grid that was filled in has become a table
# A Markdown solution folds itself, since JupyterLab's Run All opens a collapsed Markdown cell.
_OWN_FOLD = re.compile(r"\s*<details>\s*<summary>Solution</summary>(.*)</details>\s*", re.DOTALL)


def kind_of(output: Any) -> str | None:
    kind: str | None = output.get("data", {}).get(MIME, {}).get("kind")
    return kind


def arrange(cells: list[Any], own_data: bool) -> tuple[list[Any], list[Any]]:
    """The cells of the analyst's answer, and those of the lesson.

    Each gains `metadata.report`: its `place` in the notebook, the `fold` that titles its code (None
    if that is left out), and whether it `opens` or `closes` a solution.
    """
    for cell, place in zip(cells, _places(cells)):
        cell.metadata.report = {"place": place, "fold": _fold(cell, own_data)}
        if cell.cell_type == "code":
            unseen = _NEVER_SHOWN | ({"check"} if _has(cell, "exercise", "solution") else set())
            cell.outputs = _joined(output for output in cell.outputs if kind_of(output) not in unseen)
        elif _has(cell, "solution") and (folded := _OWN_FOLD.fullmatch(cell.source)):
            cell.source = folded[1]
    absent = ["live", *(COURSE_TAGS if own_data else ["answer"])]
    cells = [cell for cell in cells if not _has(cell, *absent)]
    answer = _lift_data(cells) + [cell for cell in cells if _has(cell, "answer")] if own_data else []
    lesson = _gathered(cell for cell in cells if not _has(cell, "answer"))
    for solved, members in groupby(lesson, lambda cell: _has(cell, "solution")):
        run = list(members)
        run[0].metadata.report["opens"] = run[-1].metadata.report["closes"] = solved
    return answer, lesson


def _has(cell: Any, *tags: str) -> bool:
    return any(tag in tags for tag in tags_of(cell))


def _joined(outputs: Iterable[Any]) -> list[Any]:
    """A kernel sends printed text in pieces, which JupyterLab shows as one."""
    kept: list[Any] = []
    for output in outputs:
        if kept and output.output_type == "stream" and kept[-1].get("name") == output.name:
            kept[-1].text += output.text
        else:
            kept.append(output)
    return kept


def _places(cells: list[Any]) -> Iterable[str]:
    """Each cell's number in the author's file. The build, which adds and drops cells, gives it as the id."""
    count = 0
    for cell in cells:
        numbered = re.fullmatch(r"cell-(\d+)", cell.get("id", ""))
        count = int(numbered[1]) if numbered else count + (not _has(cell, "injected-parameters"))
        yield f"cell {count}"


def _fold(cell: Any, own_data: bool) -> str | None:
    if cell.cell_type != "code" or not cell.source.strip() or _has(cell, "answer"):
        return None
    if _has(cell, "solution"):
        return None if cell.source.startswith("# Answer") else "Solution"
    if _has(cell, "exercise"):
        return "Starter" if _has(cell, "show") else "The check"
    collapsed = cell.metadata.get("jupyter", {}).get("source_hidden") and not _has(cell, "show")
    return None if collapsed and own_data else "Code"  # it draws the course's figures, under their names


def _lift_data(cells: list[Any]) -> list[Any]:
    """Take out the outputs that say how the data were read, as cells that have no code."""
    lifted = []
    for cell in cells:
        if found := [output for output in cell.get("outputs", []) if kind_of(output) == "data"]:
            cell.outputs = [output for output in cell.outputs if kind_of(output) != "data"]
            metadata = type(cell)(report=cell.metadata.report | {"fold": None})
            lifted.append(type(cell)(cell | {"outputs": found, "metadata": metadata}))
    return lifted


def _gathered(cells: Iterable[Any]) -> list[Any]:
    """Fold each run of silent code cells in with the cell that follows, so that one click shows all."""
    kept: list[Any] = []
    for cell in cells:
        pair = (*kept[-1:], cell)
        folded = all(each.metadata.report["fold"] == "Code" and not _has(each, "show") for each in pair)
        if len(pair) == 2 and folded and not kept[-1].outputs:
            cell.source = f"{kept.pop().source}\n\n{cell.source}"
        kept.append(cell)
    return kept
