"""The templates, with HTML escaped automatically and a filter that quotes text for Typst."""

import re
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
    "span": lambda rows: f"{len(rows)} values, from “{rows[0]['label']}” to “{rows[-1]['label']}”",
    "signed": lambda text: text.replace("-", "−") if text[:1] in "-0123456789" else text,
}


def _cited(work: str, text: str) -> bool:
    """Whether a text names a work's first author as one would cite them."""
    author = re.split("[ ,]", work)[0]
    return bool(re.search(rf"\b{author}(['’]s\b| and [A-Z]|,? \(?\d{{4}}|, [A-Z]| et al|–)", text))


templates.tests["cited"] = _cited


def fill(name: str, **values: object) -> str:
    return templates.get_template(name).render(values)
