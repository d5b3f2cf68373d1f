"""What a notebook shows. Each output has one form for JupyterLab and one from which the report is set."""

import os
import re
from base64 import b64encode
from collections import defaultdict
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from mlelab.solvers.result import Result
from mlelab.tools.common.outputs import MIME, published_name
from mlelab.tools.present import tables
from mlelab.tools.present.figures import plots
from mlelab.tools.present.figures.explorer import explore
from mlelab.tools.present.figures.plane import Plane


def _emit(forms: dict[str, Any]) -> None:
    display(forms, raw=True)  # type: ignore[no-untyped-call]


def show(text: str, /, **content: Any) -> None:
    """Markdown for JupyterLab, and `content` for the report if it sets this output in its own way."""
    _emit({"text/markdown": text, **({MIME: content} if content else {})})


def tidy(markdown: str) -> str:
    """Undo the indentation and line breaks of a string in code, and set minus signs."""
    text = re.sub(r"(?m)^ +| +$", "", markdown.strip())
    text = re.sub(r"(?<=\S)\n(?![\n|]|- )", " ", text)  # or a number that begins a line would start a list
    return re.sub(r"(?<=[\s(])-(?=\d)", "−", text)


class Page:
    def __init__(self, number: str, bundled: bool) -> None:
        self._number, self._bundled = number, bundled
        self.shown: defaultdict[str, list[str]] = defaultdict(list)
        """The ids shown so far, by kind."""

    def say(self, markdown: str) -> None:
        """A paragraph with computed numbers in it. Pass a user's words through `plain`."""
        if markdown.strip():
            show(self._numbered(tidy(markdown)))

    def fold(self, markdown: str) -> None:
        """`say`, for an exercise's answer: JupyterLab would unfold a collapsed output on running its cell."""
        text = tidy(markdown)
        folded = f"<details><summary>Answer</summary>\n\n{self._numbered(text)}\n\n</details>"
        show(folded, kind="prose", markdown=text)

    def _numbered(self, markdown: str) -> str:
        """Give links that read "Figure" or "Table" their numbers. A build leaves that to the report."""
        for kind in () if "MLELAB_BUILD" in os.environ else ("Figure", "Table"):
            for k, item in enumerate(self.shown[kind.lower()], 1):
                markdown = markdown.replace(f"[{kind}](#{item})", f"[{kind} {self._number}.{k}](#{item})")
        return markdown

    def count(self, kind: str, item: str) -> int:
        """An item's number, which stays as it is when its cell is run again."""
        seen = self.shown[kind]
        if item not in seen:
            seen.append(item)
        return seen.index(item) + 1

    def _captioned(self, kind: str, item: str, caption: str) -> tuple[str, dict[str, Any]]:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9-]*", item):
            raise ValueError(f"a {kind}'s id must be letters, digits and hyphens; got {item!r}")
        number, caption = self.count(kind, item), " ".join(tidy(caption).split())
        source = published_name(item) if self._bundled else ""
        label = f'<span id="{item}"></span>**{kind.capitalize()} {self._number}.{number}**'
        text = f"{label}{f' ({source})' if source else ''}. {self._numbered(caption)}"
        return text, {"kind": kind, "id": item, "number": number, "caption": caption, "source": source}

    def table(
        self, item: str, table: Any, caption: str, formats: Mapping[str, str] | str | None = None
    ) -> None:
        """Show anything that `pandas.DataFrame` accepts. Cells are plain text; `formats` are format specs."""
        text, content = self._captioned("table", item, caption)
        cells = tables.describe(pd.DataFrame(table), formats or {})
        show(f"{text}\n\n{tables.as_markdown(cells)}", **content, **cells)

    def figure(self, item: str, figure: Figure, caption: str, **extra: Any) -> None:
        text, content = self._captioned("figure", item, caption)
        svg, alt = plots.as_svg(figure), plots.describe(figure)
        image = (
            f'<img alt="{escape(alt)}" src="data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}">'
        )
        _emit({"text/html": image, "image/svg+xml": svg, MIME: content | {"alt": alt, **extra}})
        show(text, kind="caption")

    def explorer(
        self,
        item: str,
        plane: Plane,
        methods: Mapping[str, Mapping[str, Any]],
        caption: str,
        first: tuple[float, float] = (0.15, 0.75),
    ) -> None:
        """A figure on which the reader picks a start. `methods` maps name, then step, to keywords of `fit`.

        `first` is the start shown at first, as shares of the window's width and height.
        """
        figure, paths = explore(plane, methods, first)
        start = paths["labels"][paths["first"]]
        invitation = (
            f"The runs begin at ({start}); on the web page you can move the start, and change the method."
        )
        self.figure(item, figure, f"{caption} {invitation}", explorer=paths)

    def erratum(self, item: str, title: str, markdown: str, headline: str = "") -> None:
        """A correction to a source. One with a `headline` is listed on the report's first page."""
        if self._bundled:
            self.count("erratum", item)
            text, title = tidy(markdown), title[:1].upper() + title[1:]
            quoted = re.sub(r"(?m)^", "> ", f'<span id="{item}"></span>**Correction. {title}**\n\n{text}')
            content = {"id": item, "title": title, "text": text, "headline": tidy(headline)}
            show(self._numbered(quoted), kind="erratum", **content)

    def sliders(self, draw: Callable[..., Figure], **ranges: tuple[float, float, float]) -> None:
        """In JupyterLab, redraw a figure as sliders move. Each range is (low, high, first value)."""
        if "MLELAB_BUILD" in os.environ:
            return
        import ipywidgets

        def redraw(**values: float) -> None:
            _emit({"image/svg+xml": plots.as_svg(draw(**values))})

        controls = {
            name: ipywidgets.FloatSlider(
                value=first,
                min=low,
                max=high,
                step=(high - low) / 200,
                readout_format=".3g",
                continuous_update=False,
            )
            for name, (low, high, first) in ranges.items()
        }
        ipywidgets.interact(redraw, **controls)

    def record(self, result: Result) -> None:
        """Name the chapter's main run: the one that a sweep reports."""
        values = {"loglik": result.loglik}
        for name, estimate, se in zip(result.names, result.estimate, result.se):
            values |= {f"estimate of {name}": estimate, f"se of {name}": se}
        finite = {key: float(value) if np.isfinite(value) else None for key, value in values.items()}
        outcome = {"status": str(result.status), "iterations": result.iterations, **finite}
        _emit({"text/html": result._repr_html_(), MIME: {"kind": "run", "outcome": outcome}})

    def grid(self, item: str, caption: str) -> None:
        """In a cell tagged `grid`: the table of the build's papermill runs, one for each start and step."""
        if self._bundled:
            text, content = self._captioned("table", item, caption)
            show(
                f"{text}\n\n*`make report` runs this grid, and fills in the table.*",
                **content | {"kind": "grid"},
            )
