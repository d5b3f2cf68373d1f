"""Find the formulas that MathJax would, and keep their definitions, numbers and labels."""

import re
from dataclasses import dataclass
from html import escape

from mlelab.tools.common.escaping import typst_string
from mlelab.tools.report.typesetting.document import Document, Forms, Fragile

IN_PARAGRAPH = r"(?:(?!\n[ \t>]*\n).)"
GROUP = r"\{(?:\\.|[^\\{}]|" * 8 + r"(?!)" + r")*+\}" * 8
"""Braces with all that they hold, eight deep."""
_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator)\*?\s*(?:\{\s*\\\w+\s*\}|\\\w+)"
    rf"(?:\s*\[[^\]]*\])*\s*(?:{GROUP}|\\\w+)|\\def\s*\\\w+[#\d\s]*{GROUP}|\\let\s*\\\w+\s*=?\s*\\\w+",
    re.DOTALL,
)
REFERENCE = re.compile(r"\\(eq)?ref\{([^{}]*)\}")
_TAG = re.compile(rf"\\tag(\*?)\s*({GROUP}|\w)")
_LABEL = re.compile(r"\\label\{([^{}]*)\}")


def pattern(backslash: int) -> str:
    r"""Markdown needs the backslash of \( and \[ doubled; HTML does not."""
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


def formula(document: Document, source: str) -> str:
    """The marker for a formula, given with its delimiters."""
    parts = re.fullmatch(r"(?s)(\$\$?)(.*)\1|(\\{1,2})([(\[])(.*)\3[)\]]", source)
    tex = (parts[2] or parts[5]) if parts else source
    display = not parts or parts[1] == "$$" or parts[4] == "["
    macros = document.macros.get(document.chapter, "") + "".join(_DEFINITION.findall(tex))
    document.macros[document.chapter] = macros
    tex = _DEFINITION.sub("", re.sub(r"(?<!\\)%.*", "", tex)).strip()
    if reference := REFERENCE.fullmatch(tex):
        return _reference(document, reference)
    if not tex:
        return ""
    tex, numbers = _numbered(document, tex)
    instead = f"#raw({typst_string(tex)});"
    printed = Fragile(instead, instead, f"{document.place}: the PDF shows the formula {tex} as its source")
    entry = Formula(
        tex, display, macros, document.chapter, document.place, f"<code>{escape(tex)}</code>", printed
    )
    document.formulas.append(entry)
    marker = document.later(lambda: (entry.html, printed.typst))
    if not display and not numbers:
        return marker
    scrolled = f'<span class="scroll" tabindex="0">{marker}</span>'
    if len(numbers) == 1:
        ((item, number),) = numbers.items()
        return document.raw(
            f'<span class="equation" id="{item}">{scrolled} <a href="#{item}">{escape(number)}</a></span>',
            f"#numbered({typst_string(number)})[{marker}] <{item}>",
        )
    anchors = "".join(anchor(document, item) for item in numbers)
    return anchors + document.raw(f'<span class="equation">{scrolled}</span>', f"#displayed[{marker}];")


def anchor(document: Document, item: str) -> str:
    return document.raw(f'<span id="{item}"></span>', f"#[#metadata(none)<{item}>];")


def _numbered(document: Document, tex: str) -> tuple[str, dict[str, str]]:
    """A formula without its tags and labels, and the number for each id. Several stay in their rows."""
    marks = re.compile(f"{_TAG.pattern}|{_LABEL.pattern}")
    rows = re.split(r"(?<=\\\\)", tex)
    marked = [k for k, row in enumerate(rows) if marks.search(row)]
    numbers = {}
    for k in marked:
        tag, labels = _TAG.search(rows[k]), _LABEL.findall(rows[k])
        number = tag[2].strip("{}$ ") if tag else _free_number(document)
        shown = number if tag and tag[1] else f"({number})"
        wanted = f"eq-{number.replace('.', '-')}"
        numbers[document.new_id(wanted, shown, *labels, *(f"mjx-eqn:{name}" for name in labels))] = shown
        body, ending = re.split(r"(?s)(?=\\\\$|\\end\{[^{}]*\}\s*$|\Z)", marks.sub("", rows[k]), maxsplit=1)
        rows[k] = body + rf" \qquad\text{{{shown}}}" * (len(marked) > 1) + ending
    return "".join(rows).strip(), numbers


def _free_number(document: Document) -> str:
    """For an equation with a label and no tag."""
    number = 1
    while document.find_within(f"eq-{number}", document.chapter):
        number += 1
    return str(number)


def number_for(document: Document, reference: re.Match[str], chapter: str, place: str) -> tuple[str, str]:
    """The id that a reference leads to, if any, and how the reference reads."""
    item = document.find(reference[2], chapter) or ""
    if not item:
        document.warn(f"no equation has the label {reference[2]}", place)
    number = document.labels.get(item, "(???)")
    return item, number if reference[1] else number.strip("()")


def _reference(document: Document, reference: re.Match[str]) -> str:
    chapter, place = document.chapter, document.place

    def forms() -> Forms:
        item, number = number_for(document, reference, chapter, place)
        if not item:
            return number, number
        return f'<a href="#{item}">{escape(number)}</a>', f"#refer(<{item}>, {typst_string(number)});"

    return document.later(forms)
