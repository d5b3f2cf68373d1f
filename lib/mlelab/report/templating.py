"""The templates, with HTML escaped automatically and a filter that quotes text for Typst."""

import re
from html import unescape
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, select_autoescape

from ..foundations.escaping import plain, typst_string

FOLDER = Path(__file__).parent / "templates"

templates = Environment(
    loader=FileSystemLoader(FOLDER),
    autoescape=select_autoescape(["html"]),
    trim_blocks=True,
    lstrip_blocks=True,
    comment_start_string="{##",  # {#id} is Markdown's
)
templates.filters |= {
    "plain": plain,
    "quoted": typst_string,
    "words": lambda markdown: unescape(re.sub(r"\\(.)|[*`$]", r"\1", markdown)),
    "signed": lambda text: text.replace("-", "−") if text[:1] in "-0123456789" else text,
}


def fill(name: str, **values: object) -> str:
    return templates.get_template(name).render(values)
