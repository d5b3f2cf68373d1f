"""Turn every formula into MathML and into Typst, in one run of pandoc."""

import json
import re
import subprocess
import sys
from collections.abc import Mapping
from importlib.metadata import distribution
from typing import Any

from mlelab.tools.common.errors import UserError
from mlelab.tools.report.templating import FOLDER
from mlelab.tools.report.typesetting.document import Document
from mlelab.tools.report.typesetting.formulas import GROUP, REFERENCE, Formula, number_for

_PROGRAM = "pandoc.exe" if sys.platform == "win32" else "pandoc"
_PANDOC = distribution("pypandoc-binary").locate_file(f"pypandoc/files/{_PROGRAM}")  # never the system's
_REST_OF_GROUP = rf"(?:(?!\\\\|\\end\b|\\right\b)(?:{GROUP}|\\.|[^\\{{}}&]))*"
_FOR_PANDOC = {  # what MathJax reads, in the words that pandoc reads
    rf"\\(rm|bf|it|sf|tt|cal)(?![a-zA-Z])\s*({_REST_OF_GROUP})": r"\\math\1{\2}",
    r"\\(?:nonumber|notag|(?:math)?strut|(?<=\}\\)limits|small|[lL]arge|normalsize)(?![a-zA-Z])": "",
    r"\\(?:(?:text)?color|require)\{[^{}]*\}": "",
    rf"(^|(?<!\\)\{{)({_REST_OF_GROUP}?)\\over(?![a-zA-Z])({_REST_OF_GROUP})": r"\1\\frac{\2}{\3}",
    rf"\\DeclareMathOperator(\*?)\s*({GROUP}|\\\w+)\s*({GROUP})": r"\\newcommand\2{\\operatorname\1\3}",
    r"\\hbox\b": r"\\text",
    r"\\newcommand|\\providecommand": r"\\renewcommand",  # pandoc would keep the first meaning
}
_THIN = '<mspace width="0.17em"></mspace>'
_OPERAND = r"(?:</m[in]>|</msu[bp]>|\)</mo>)(?:</?mrow>)*"
_MATHML_REPAIRS = {  # for how Chromium draws pandoc's MathML
    r"(?s)<annotation .*?</annotation>": "",  # the TeX source
    "<mtable>": '<mtable displaystyle="true">',
    '<mo accent="true"[^>]*>\u0302': '<mo stretchy="false">\u02c6',  # a hat that keeps its width
    "<msqrt>": '<msqrt><mspace height="0.75em"></mspace>',  # or the sign hangs below a small letter
    r"<(mo|mi)>(?=[′″])": r'<\1 class="prime">',
    rf"({_OPERAND})(<mi[^>]*>(?:log|exp|det)</mi>)": rf"\1<mrow>{_THIN}\2</mrow>",  # as in n log x
    r"<mo>(?:\u2061|&#8289;)</mo>(?!(?:</?mrow>)*<mo[ >])": _THIN,
}
_TYPST_REPAIRS = {  # pandoc still uses a few names for symbols that Typst has dropped
    r"\b(dot|times|minus|plus|dash)\.circle": r"\1.o",
    r"\bsect\b": "inter",
}


def _rewritten(text: str, rules: Mapping[str, Any]) -> str:
    for pattern, replacement in rules.items():
        text = re.sub(pattern, replacement, text)
    return text


def _repaired_typst(typst: str) -> str:
    """Repair pandoc's Typst, but not the words in it, which stand between quotes."""
    pieces = re.split(r'''((?<!\\)"(?:\\.|[^"\\])*")''', typst)
    in_cases = False
    for position in range(0, len(pieces), 2):
        piece = _rewritten(pieces[position], _TYPST_REPAIRS)
        before, opening, after = ("", "", piece) if in_cases else piece.partition("cases(")
        in_cases = in_cases or bool(opening)
        # Pandoc leaves no gap between a case and its condition.
        pieces[position] = before + opening + after.replace(" & ", " & quad ")
    return "".join(pieces)


def _request(document: Document, formula: Formula) -> tuple[str, str, bool]:
    def number(reference: re.Match[str]) -> str:
        return rf"\text{{{number_for(document, reference, formula.chapter, formula.place)[1]}}}"

    tex, macros = REFERENCE.sub(number, formula.tex), formula.macros
    if "\\\\" in re.sub(rf"(?s)\\begin\{{.*\\end\{{|\\substack{GROUP}", "", tex):
        tex = rf"\begin{{gathered}}{tex}\end{{gathered}}"
    for _ in range(2):  # one font's switch may hold another's
        tex, macros = _rewritten(tex, _FOR_PANDOC), _rewritten(macros, _FOR_PANDOC)
    return tex, macros, formula.display


def convert(document: Document) -> None:
    requests = [_request(document, formula) for formula in document.formulas]
    distinct = list(dict.fromkeys(requests))
    done = subprocess.run(
        [str(_PANDOC), "lua", str(FOLDER / "formulas.lua")],
        input=json.dumps(distinct).encode(),
        capture_output=True,
        check=False,
    )
    if done.returncode:
        raise UserError(f"pandoc could not read the formulas: {done.stderr.decode(errors='replace')}")
    answers = dict(zip(distinct, json.loads(done.stdout)))
    for formula, request in zip(document.formulas, requests):
        html, typst = answers[request]
        if not html.startswith("<math"):
            document.warn(
                f"the formula {formula.tex} cannot be set, and is shown as its source", formula.place
            )
            continue
        if re.search(r"\\(text)?color\b", formula.tex):
            document.warn(f"the formula {formula.tex} is set without its colours", formula.place)
        formula.html, formula.printed.typst = (
            _rewritten(html, _MATHML_REPAIRS),
            _repaired_typst(typst),
        )
        document.fragile.append(formula.printed)
