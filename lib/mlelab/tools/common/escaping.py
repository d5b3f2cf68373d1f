"""Keep a user's text as text, wherever it is written."""

import csv
import io
import re
from collections.abc import Iterable

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")  # all of ASCII's
_SPECIAL_IN_TYPST = re.compile(r'[\\"\x00-\x1f]')
_FORMULA_START = re.compile(r"\s*[-=+@]|[\t\r]")
_NUMBER = re.compile(r"[-+]?[\d.]+(e[-+]?\d+)?")


def plain(text: object) -> str:
    r"""Write some text as Markdown that shows it just as it is, on one line.

    Parameters
    ----------
    text : object
        Anything that `str` accepts, such as a column's name from a user's table.

    Returns
    -------
    str
        The text, with each mark that Markdown or MathJax would act on escaped.

    Examples
    --------
    >>> print(plain("*dose* in mg_kg"))
    \*dose\* in mg\_kg
    """
    one_line = " ".join(str(text).split())
    return _PUNCTUATION.sub(_escaped_in_markdown, one_line)


def _escaped_in_markdown(match: re.Match[str]) -> str:
    mark = match[0]
    entity = f"&#{ord(mark)};"
    if mark in "$\\":
        # MathJax reads the finished page, but no formula spans two elements.
        return f"<span>{entity}</span>"
    if mark in "()[]`@":  # after a backslash, a bracket would open a formula
        return entity
    return "\\" + mark


def typst_string(text: object) -> str:
    """A string literal in Typst's language."""

    def as_code_point(match: re.Match[str]) -> str:
        return f"\\u{{{ord(match[0]):x}}}"

    return f'"{_SPECIAL_IN_TYPST.sub(as_code_point, str(text))}"'


def to_csv(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which text that a spreadsheet would run starts with an apostrophe.

    It opens with a byte-order mark, without which Excel does not read it as UTF-8.
    """
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    for row in rows:
        writer.writerow(map(_safe_in_a_spreadsheet, row))
    return "\ufeff" + out.getvalue()


def _safe_in_a_spreadsheet(cell: object) -> object:
    if isinstance(cell, str) and _FORMULA_START.match(cell):
        return cell if _NUMBER.fullmatch(cell) else f"'{cell}"
    return cell
