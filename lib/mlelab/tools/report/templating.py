"""The templates. HTML is escaped for them; the filter `quoted` quotes for Typst."""

import re
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, select_autoescape

from mlelab.tools.common.escaping import plain, typst_string

FOLDER = Path(__file__).parent / "templates"
_NOT_WITHIN_A_WORD = re.compile(r"(?<![A-Za-z])-|-(?![A-Za-z])")


def _signed(text: str) -> str:
    """A number with a true minus sign. Words keep their hyphens."""
    if text[:1] not in "-0123456789":
        return text
    return _NOT_WITHIN_A_WORD.sub("−", text)


templates = Environment(
    loader=FileSystemLoader(FOLDER),
    autoescape=select_autoescape(["html"]),
    trim_blocks=True,
    lstrip_blocks=True,
    comment_start_string="{##",  # {#id} is Markdown's
)
templates.filters |= {"plain": plain, "quoted": typst_string, "signed": _signed}


def fill(name: str, **values: object) -> str:
    return templates.get_template(name).render(values)
