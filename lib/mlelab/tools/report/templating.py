"""The templates, with HTML escaped automatically and a filter that quotes text for Typst."""

import re
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, select_autoescape

from mlelab.tools.common.escaping import plain, typst_string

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
    "span": lambda rows: f"{len(rows)} values, from “{rows[0]['label']}” to “{rows[-1]['label']}”",
    "signed": lambda text: text.replace("-", "−") if text[:1] in "-0123456789" else text,
}


def _cited(work: str, text: str) -> bool:
    """Whether a text names a work's first two authors, or its only one as a possessive or with a year."""
    first, *others = re.split(", | and ", work.partition(" (")[0])
    then = rf"(, | and |–){others[0]}| et al" if others else r"['’]s\b|,? \(?\d{4}"
    return bool(re.search(rf"\b{first}({then})", text))


templates.tests["cited"] = _cited


def fill(name: str, **values: object) -> str:
    return templates.get_template(name).render(values)
