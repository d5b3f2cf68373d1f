"""Find the formulas that MathJax would, with their definitions, numbers and labels."""

import re
from dataclasses import dataclass
from html import escape

from mlelab.tools.common.escaping import typst_string
from mlelab.tools.report.typesetting.document import Document, Forms, Fragile

IN_PARAGRAPH = r"(?:(?!\n[ \t>]*\n).)"
"""Any character, short of a blank line."""
GROUP = r"\{(?:\\.|[^\\{}]|" * 8 + r"(?!)" + r")*+\}" * 8
"""Braces with all that they hold, eight deep."""
_COMMAND = r"\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator)\*?"
_NAME = r"(?:\{\s*\\\w+\s*\}|\\\w+)"
_DEFINITION = re.compile(
    rf"{_COMMAND}\s*{_NAME}(?:\s*\[[^\]]*\])*\s*(?:{GROUP}|\\\w+)"
    rf"|\\def\s*\\\w+[#\d\s]*{GROUP}"
    r"|\\let\s*\\\w+\s*=?\s*\\\w+",
    re.DOTALL,
)
REFERENCE = re.compile(r"\\(eq)?ref\{([^{}]*)\}")
_TAG = re.compile(rf"\\tag(\*?)\s*({GROUP}|\w)")
_LABEL = re.compile(r"\\label\{([^{}]*)\}")
_TAG_OR_LABEL = re.compile(f"{_TAG.pattern}|{_LABEL.pattern}")
_END_OF_ROW = re.compile(r"(?s)(?=\\\\$|\\end\{[^{}]*\}\s*$|\Z)")


def pattern(backslash: int) -> str:
    r"""The pattern of a formula. Markdown doubles the backslash of \( and \[."""
    slash = r"\\" * backslash
    inside = rf"(?:\\text\w*\{{[^{{}}]*\}}|\\.|(?!\$){IN_PARAGRAPH})++"
    return "|".join(
        [
            rf"\$\${inside}\$\$",
            rf"\$(?!\d[^$]*\$\d){inside}\$",  # but not the prices in "$5 or $6"
            rf"{slash}\({IN_PARAGRAPH}+?{slash}\)",
            rf"{slash}\[{IN_PARAGRAPH}+?{slash}\]",
            r"\\begin\{(?P<environment>[a-zA-Z]+\*?)\}.*?\\end\{(?P=environment)\}",
            r"\\(?:eq)?ref\{[^{}]*\}",
            _DEFINITION.pattern,
        ]
    )


@dataclass
class Formula:
    tex: str
    display: bool
    macros: str
    chapter: str
    place: str
    html: str
    printed: Fragile
    """This and `html` show the source until the formula has been converted."""


def _without_delimiters(source: str) -> tuple[str, bool]:
    """A formula's TeX, and whether it is displayed on a line of its own."""
    if dollars := re.fullmatch(r"(?s)(\$\$?)(.*)\1", source):
        return dollars[2], dollars[1] == "$$"
    if brackets := re.fullmatch(r"(?s)(\\{1,2})([(\[])(.*)\1[)\]]", source):
        return brackets[3], brackets[2] == "["
    return source, True  # a bare environment


def formula(document: Document, source: str) -> str:
    """The marker for a formula, which is given with its delimiters."""
    tex, display = _without_delimiters(source)
    chapter = document.chapter
    macros = document.macros.get(chapter, "") + "".join(_DEFINITION.findall(tex))
    document.macros[chapter] = macros
    uncommented = re.sub(r"(?<!\\)%.*", "", tex)
    tex = _DEFINITION.sub("", uncommented).strip()
    if reference := REFERENCE.fullmatch(tex):
        return _reference(document, reference)
    if not tex:
        return ""

    tex, numbers = _numbered(document, tex)
    as_source = f"#raw({typst_string(tex)});"
    complaint = f"{document.place}: the PDF shows the formula {tex} as its source"
    entry = Formula(
        tex=tex,
        display=display,
        macros=macros,
        chapter=chapter,
        place=document.place,
        html=f"<code>{escape(tex)}</code>",
        printed=Fragile(as_source, as_source, complaint),
    )
    document.formulas.append(entry)
    marker = document.later(lambda: (entry.html, entry.printed.typst))
    return _displayed(document, marker, numbers) if display or numbers else marker


def _displayed(document: Document, marker: str, numbers: dict[str, str]) -> str:
    """A formula on a line of its own. A single number stands in the margin."""
    scrolled = f'<span class="scroll" tabindex="0">{marker}</span>'
    if len(numbers) == 1:
        ((item, number),) = numbers.items()
        link = f'<a href="#{item}">{escape(number)}</a>'
        return document.raw(
            f'<span class="equation" id="{item}">{scrolled} {link}</span>',
            f"#numbered({typst_string(number)})[{marker}] <{item}>",
        )
    anchors = "".join(anchor(document, item) for item in numbers)
    html = f'<span class="equation">{scrolled}</span>'
    return anchors + document.raw(html, f"#displayed[{marker}];")


def anchor(document: Document, item: str) -> str:
    return document.raw(f'<span id="{item}"></span>', f"#[#metadata(none)<{item}>];")


def _numbered(document: Document, tex: str) -> tuple[str, dict[str, str]]:
    """A formula without its tags and labels, and the number for each of its ids.

    If it has several numbers, each is written into its own row.
    """
    rows = re.split(r"(?<=\\\\)", tex)
    marked = [k for k, row in enumerate(rows) if _TAG_OR_LABEL.search(row)]
    numbers = {}
    for k in marked:
        tag = _TAG.search(rows[k])
        number = tag[2].strip("{}$ ") if tag else _free_number(document)
        starred = tag and tag[1]
        shown = number if starred else f"({number})"
        labels = _LABEL.findall(rows[k])
        mathjax_ids = [f"mjx-eqn:{label}" for label in labels]
        wanted = f"eq-{number.replace('.', '-')}"
        numbers[document.new_id(wanted, shown, *labels, *mathjax_ids)] = shown
        body, ending = _END_OF_ROW.split(_TAG_OR_LABEL.sub("", rows[k]), maxsplit=1)
        if len(marked) > 1:
            body += rf" \qquad\text{{{shown}}}"
        rows[k] = body + ending
    return "".join(rows).strip(), numbers


def _free_number(document: Document) -> str:
    """For an equation with a label and no tag."""
    number = 1
    while document.find_within(f"eq-{number}", document.chapter):
        number += 1
    return str(number)


def number_for(
    document: Document, reference: re.Match[str], chapter: str, place: str
) -> tuple[str, str]:
    """The id that a reference leads to, if any, and how the reference reads."""
    item = document.find(reference[2], chapter) or ""
    if not item:
        document.warn(f"no equation has the label {reference[2]}", place)
    number = document.labels.get(item, "(???)")
    return item, number if reference[1] else number.strip("()")


def _reference(document: Document, reference: re.Match[str]) -> str:
    chapter = document.chapter
    place = document.place

    def forms() -> Forms:
        item, number = number_for(document, reference, chapter, place)
        if not item:
            return number, number
        html = f'<a href="#{item}">{escape(number)}</a>'
        return html, f"#refer(<{item}>, {typst_string(number)});"

    return document.later(forms)
