"""Sentences, numbered tables and numbered figures, as outputs of a notebook.

Each output has two forms: Markdown or HTML for JupyterLab, and plain data, under the
type `MIME`, from which the report is set.
"""

import re
from base64 import b64encode
from collections import defaultdict
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from mlelab.tools.common.outputs import MIME
from mlelab.tools.present import tables
from mlelab.tools.present.figures import svg
from mlelab.tools.present.words import tidy

Forms = dict[str, Any]
"""One output, by media type."""


def _emit(forms: Forms, display_id: str | None = None) -> None:
    from IPython.display import display  # slow, and `mlelab fit` does without it

    display(forms, raw=True, display_id=display_id)  # type: ignore[no-untyped-call]


def show(text: str, /, *, display_id: str | None = None, **content: Any) -> None:
    """Show Markdown in JupyterLab, and hand `content` to the report.

    An output with a `display_id` also replaces the earlier ones that have that id.
    """
    forms = _forms(text, content)
    if display_id:
        _emit(forms, display_id)
    else:
        _emit(forms)


def _forms(text: str, content: Mapping[str, Any]) -> Forms:
    forms: Forms = {"text/markdown": text}
    if content:
        forms[MIME] = dict(content)
    return forms


class Page:
    """The outputs of one chapter.

    Parameters
    ----------
    number : str
        The chapter's number, which leads those of its tables and figures. May be "".
    emit : callable, optional
        Takes each output. By default they go to the notebook.
    sources : mapping, optional
        For the id of a table or figure, the name of the published one that it redoes.
    """

    def __init__(
        self,
        number: str,
        emit: Callable[[Forms], object] | None = None,
        sources: Mapping[str, str] | None = None,
    ) -> None:
        self._number = number
        self._collect = emit
        self._sources = sources or {}
        self.shown: defaultdict[str, list[str]] = defaultdict(list)
        """The ids shown so far, by kind."""

    def emit(self, forms: Forms) -> None:
        (self._collect or _emit)(forms)

    def show(self, text: str, /, **content: Any) -> None:
        """Show Markdown in JupyterLab, and hand `content` to the report."""
        self.emit(_forms(text, content))

    def say(self, markdown: str) -> None:
        """A paragraph. Pass a user's words through `plain` first."""
        if markdown.strip():
            self.show(tidy(markdown))

    def fold(self, markdown: str) -> None:
        """An exercise's answer, folded: JupyterLab unfolds a cell when it runs."""
        text = tidy(markdown)
        folded = f"<details><summary>Answer</summary>\n\n{text}\n\n</details>"
        self.show(folded, kind="prose", markdown=text)

    def table(
        self,
        item: str,
        table: Any,
        caption: str,
        formats: tables.Formats | None = None,
        notice: str = "",
    ) -> None:
        """Show anything that `pandas.DataFrame` accepts. Its cells are plain text."""
        heading, content = self.captioned("table", item, caption, notice)
        cells = tables.describe(pd.DataFrame(table), formats or {})
        self.show(f"{heading}\n\n{tables.as_markdown(cells)}", **content, **cells)

    def figure(
        self, item: str, figure: Figure, caption: str, notice: str = "", **extra: Any
    ) -> None:
        """Show a figure. `extra` is further data for the report."""
        heading, content = self.captioned("figure", item, caption, notice)
        drawing = svg.as_svg(figure)
        alt = svg.describe(figure)
        address = f"data:image/svg+xml;base64,{b64encode(drawing.encode()).decode()}"
        forms = {
            "text/html": f'<img alt="{escape(alt)}" src="{address}">',
            "image/svg+xml": drawing,
            MIME: content | {"alt": alt, **extra},
        }
        self.emit(forms)
        self.show(heading, kind="caption")

    def erratum(self, item: str, title: str, markdown: str, headline: str = "") -> None:
        """A correction to a source. The report's first page lists each `headline`."""
        self.count("erratum", item)
        text = tidy(markdown)
        title = title[:1].upper() + title[1:]
        box = f'<span id="{item}"></span>**Correction. {title}**\n\n{text}'
        self.show(
            quoted(box),
            kind="erratum",
            id=item,
            title=title,
            text=text,
            headline=tidy(headline),
        )

    def count(self, kind: str, item: str) -> int:
        """An item's number, which stays as it is when its cell is run again."""
        seen = self.shown[kind]
        if item not in seen:
            seen.append(item)
        return seen.index(item) + 1

    def source_of(self, item: str) -> str:
        """The name of the published table or figure that this one redoes, or ""."""
        return self._sources.get(item, "")

    def captioned(
        self, kind: str, item: str, caption: str, notice: str = ""
    ) -> tuple[str, dict[str, Any]]:
        """Number a table or figure. Returns its caption as Markdown, and as data."""
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9-]*", item):
            raise ValueError(
                f"a {kind}'s id must be letters, digits and hyphens; got {item!r}"
            )
        content = {
            "kind": kind,
            "id": item,
            "number": self.count(kind, item),
            "caption": " ".join(tidy(caption).split()),
            "notice": " ".join(tidy(notice).split()),
            "source": self.source_of(item),
        }
        number = f"{self._number}.{content['number']}".removeprefix(".")
        label = f'<span id="{item}"></span>**{kind.capitalize()} {number}**'
        if content["source"]:
            label += f" ({content['source']})"
        return f"{label}. {content['caption']} {content['notice']}".strip(), content


def quoted(markdown: str) -> str:
    """Markdown as a block quote, which JupyterLab sets off with a bar."""
    return re.sub(r"(?m)^", "> ", markdown)
