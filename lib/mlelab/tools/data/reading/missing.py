"""Which cells are missing. Among numbers every usual mark is; among words a mark may be a level."""

import re
from collections.abc import Collection, Mapping

MISSING = {"", "na", "n/a", "nan", "#n/a", "<na>", "null", ".", "?", "-", "–", "—"}
_DASHES = {"-", "–", "—"}
_GRADE = re.compile(r"\(?[-−–/]*[+±][-−–/+]*\)?|[1-4]\+")
_REGIONS = {"AF", "AN", "AS", "EU", "OC", "SA", "AP", "APAC", "EMEA", "LATAM"}


def levels_among(
    marks: Mapping[str, int], words: Collection[str], stated: Collection[str] | None, name: str
) -> tuple[set[str], list[str]]:
    """Of the marks counted in a column of words, those that are levels, and notes on each choice."""
    written = sorted(set(marks) - {""})
    if stated is None:
        levels = {mark for mark in written if _belongs(mark, words, "" in marks)}
    else:
        levels = set(written) - set(stated)
    notes = []
    for mark in written:
        said = f"In '{name}', '{mark}' ({marks[mark]:,} cell{'s' * (marks[mark] > 1)})"
        if mark not in levels:
            remedy = " If it is a level, set reading={missing: []}." * (stated is None)
            notes.append(f"{said} is taken as missing.{remedy}")
        elif stated is None:
            notes.append(f"{said} is a level. If it means missing, set reading={{missing: ['{mark}']}}.")
    return levels, notes


def _belongs(mark: str, words: Collection[str], has_gaps: bool) -> bool:
    """Whether the mark is of a kind with the words: a minus among pluses, or NA among codes of places."""
    if mark in _DASHES:
        return len(words) <= 12 and 2 * sum(bool(_GRADE.fullmatch(word)) for word in words) >= len(words)
    if mark != "NA" or not all(word.isupper() for word in words):
        return False
    # R writes NA among country codes too, but then it leaves no cell empty.
    return set(words) <= _REGIONS or (has_gaps and all(len(word) == 2 for word in words))
