"""Which cells are missing. Among numbers any usual mark is; among words, not always."""

import re
from collections.abc import Collection, Mapping

from mlelab.tools.data.wording import counted

_DASHES = {"-", "–", "—"}
MISSING = {"", "na", "n/a", "nan", "#n/a", "<na>", "null", ".", "?", *_DASHES}
"""The usual marks, in lower case."""
_GRADE = re.compile(r"\(?[-−–/]*[+±][-−–/+]*\)?|[1-4]\+")
"""Such as +, ++, +/- and 2+."""
_MOST_GRADES = 12
_REGIONS = {"AF", "AN", "AS", "EU", "OC", "SA", "AP", "APAC", "EMEA", "LATAM"}


def levels_among(
    marks: Mapping[str, int],
    words: Collection[str],
    stated: Collection[str] | None,
    name: str,
) -> tuple[set[str], list[str]]:
    """Which marks are levels in the column `name` of `words`, with a note on each.

    `marks` counts the cells that hold each usual mark. `stated` lists those that mean
    missing, if the user has said.
    """
    levels = set()
    notes = []
    for mark in sorted(set(marks) - {""}):
        subject = f"In '{name}', '{mark}' ({counted(marks[mark], 'cell')})"
        if stated is not None and mark in stated:
            notes.append(f"{subject} is taken as missing.")
        elif stated is not None:
            levels.add(mark)
        elif _belongs(mark, words, has_empty_cells="" in marks):
            levels.add(mark)
            remedy = f"If it means missing, set reading={{missing: ['{mark}']}}."
            notes.append(f"{subject} is a level. {remedy}")
        else:
            remedy = "If it is a level, set reading={missing: []}."
            notes.append(f"{subject} is taken as missing. {remedy}")
    return levels, notes


def _belongs(mark: str, words: Collection[str], has_empty_cells: bool) -> bool:
    """Whether it is like the words: a minus among pluses, or NA among places' codes."""
    if mark in _DASHES:
        if len(words) > _MOST_GRADES:
            return False
        return sum(bool(_GRADE.fullmatch(word)) for word in words) >= len(words) / 2
    if mark != "NA" or not all(word.isupper() for word in words):
        return False
    if set(words) <= _REGIONS:
        return True
    # R writes NA for a missing country too, but then it leaves no cell empty.
    return has_empty_cells and all(len(word) == 2 for word in words)
