"""Turn every formula into MathML and into Typst, by pandoc."""

import json
import re
import subprocess
import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distribution

from mlelab.tools.common.errors import UserError
from mlelab.tools.report.templating import FOLDER
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.formulas import (
    GROUP,
    REFERENCE,
    Formula,
    number_for,
)

Request = tuple[str, str, bool]
"""A formula's TeX, the definitions that it may use, and whether it is displayed."""

_PROGRAM = "pandoc.exe" if sys.platform == "win32" else "pandoc"
# Never the system's pandoc, whose Typst may be for another version of the language.
_PANDOC = distribution("pypandoc-binary").locate_file(f"pypandoc/files/{_PROGRAM}")

_REST_OF_GROUP = rf"(?:(?!\\\\|\\end\b|\\right\b)(?:{GROUP}|\\.|[^\\{{}}&]))*"
_WORD_ENDS = "(?![a-zA-Z])"
_FONT_SWITCH = rf"\\(rm|bf|it|sf|tt|cal){_WORD_ENDS}\s*({_REST_OF_GROUP})"
_NO_EFFECT = r"nonumber|notag|(?:math)?strut|(?<=\}\\)limits|small|[lL]arge|normalsize"
_OVER = rf"(^|(?<!\\)\{{)({_REST_OF_GROUP}?)\\over{_WORD_ENDS}({_REST_OF_GROUP})"
_OPERATOR = rf"\\DeclareMathOperator(\*?)\s*({GROUP}|\\\w+)\s*({GROUP})"
# What MathJax reads, in the words that pandoc reads.
_FOR_PANDOC = {
    _FONT_SWITCH: r"\\math\1{\2}",
    rf"\\(?:{_NO_EFFECT}){_WORD_ENDS}": "",
    r"\\(?:(?:text)?color|require)\{[^{}]*\}": "",
    _OVER: r"\1\\frac{\2}{\3}",
    _OPERATOR: r"\\newcommand\2{\\operatorname\1\3}",
    r"\\hbox\b": r"\\text",
    # Pandoc would keep a command's first meaning.
    r"\\newcommand|\\providecommand": r"\\renewcommand",
}

_THIN = '<mspace width="0.17em"></mspace>'
_OPERAND = r"(?:</m[in]>|</msu[bp]>|\)</mo>)(?:</?mrow>)*"
# For how Chromium draws pandoc's MathML.
_MATHML_REPAIRS = {
    # Leave out the TeX source.
    r"(?s)<annotation .*?</annotation>": "",
    "<mtable>": '<mtable displaystyle="true">',
    # A hat keeps its width.
    '<mo accent="true"[^>]*>\u0302': '<mo stretchy="false">\u02c6',
    # Or a root sign hangs below a small letter.
    "<msqrt>": '<msqrt><mspace height="0.75em"></mspace>',
    r"<(mo|mi)>(?=[′″])": r'<\1 class="prime">',
    # Space before and after a function's name, as in n log x.
    rf"({_OPERAND})(<mi[^>]*>(?:log|exp|det)</mi>)": rf"\1<mrow>{_THIN}\2</mrow>",
    r"<mo>(?:\u2061|&#8289;)</mo>(?!(?:</?mrow>)*<mo[ >])": _THIN,
}

# Pandoc still uses a few names for symbols that Typst has dropped.
_TYPST_REPAIRS = {
    r"\b(dot|times|minus|plus|dash)\.circle": r"\1.o",
    r"\bsect\b": "inter",
}
_QUOTED = re.compile(r"""((?<!\\)"(?:\\.|[^"\\])*")""")


def convert(document: Document) -> None:
    """Fill in both forms of each of the document's formulas."""
    requests = [_request(document, formula) for formula in document.formulas]
    distinct = list(dict.fromkeys(requests))
    answers = {}
    with ThreadPoolExecutor() as pool:  # pandoc uses one core, so we run two
        for some in pool.map(_ask_pandoc, [distinct[::2], distinct[1::2]]):
            answers.update(some)
    for formula, request in zip(document.formulas, requests):
        html, typst = answers[request]
        name = f"the formula {formula.tex}"
        if not html.startswith("<math"):
            trouble = f"{name} cannot be set, and is shown as its source"
            document.warn(trouble, formula.place)
            continue
        if re.search(r"\\(text)?color\b", formula.tex):
            document.warn(f"{name} is set without its colours", formula.place)
        formula.html = _rewritten(html, _MATHML_REPAIRS)
        formula.printed.typst = _repaired_typst(typst)
        document.fragile.append(formula.printed)


def _request(document: Document, formula: Formula) -> Request:
    def number(reference: re.Match[str]) -> str:
        _, shown = number_for(document, reference, formula.chapter, formula.place)
        return rf"\text{{{shown}}}"

    tex = REFERENCE.sub(number, formula.tex)
    macros = formula.macros
    outside_environments = re.sub(
        rf"(?s)\\begin\{{.*\\end\{{|\\substack{GROUP}", "", tex
    )
    if "\\\\" in outside_environments:  # pandoc breaks a line only inside one
        tex = rf"\begin{{gathered}}{tex}\end{{gathered}}"
    for _ in range(2):  # one font's switch may hold another's
        tex = _rewritten(tex, _FOR_PANDOC)
        macros = _rewritten(macros, _FOR_PANDOC)
    return tex, macros, formula.display


def _ask_pandoc(requests: list[Request]) -> dict[Request, list[str]]:
    """The MathML and the Typst for each request."""
    if not requests:
        return {}
    done = subprocess.run(
        [str(_PANDOC), "lua", str(FOLDER / "formulas.lua")],
        input=json.dumps(requests).encode(),
        capture_output=True,
        check=False,
    )
    if done.returncode:
        complaint = done.stderr.decode(errors="replace")
        raise UserError(f"pandoc could not read the formulas: {complaint}")
    return dict(zip(requests, json.loads(done.stdout)))


def _rewritten(text: str, rules: Mapping[str, str]) -> str:
    for pattern, replacement in rules.items():
        text = re.sub(pattern, replacement, text)
    return text


def _repaired_typst(typst: str) -> str:
    """Repair pandoc's Typst, but not the words in it, which stand between quotes."""
    pieces = _QUOTED.split(typst)
    in_cases = False
    for position in range(0, len(pieces), 2):  # every other piece is quoted
        piece = _rewritten(pieces[position], _TYPST_REPAIRS)
        before = ""
        if not in_cases:
            before, opening, piece = piece.partition("cases(")
            before += opening
            in_cases = bool(opening)
        # Pandoc leaves no gap between a case and its condition.
        pieces[position] = before + piece.replace(" & ", " & quad ")
    return "".join(pieces)
