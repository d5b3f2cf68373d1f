"""A notebook's voice. Each output has one form for JupyterLab and one from which the report is set."""

import inspect
import os
import re
from base64 import b64encode
from collections.abc import Callable, Mapping
from copy import deepcopy
from html import escape
from pkgutil import resolve_name
from textwrap import dedent
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from ..data.dataset import Dataset, load
from ..data.examples import DATA_PARAMETERS
from ..foundations.arrays import Array
from ..foundations.escaping import plain
from ..foundations.locations import locate
from ..foundations.outputs import MIME, published_name
from ..solvers.result import Result
from . import plots, tables
from .explorer import explore
from .ledger import Ledger
from .plane import Plane


def _show(markdown: str, **content: Any) -> None:
    display({"text/markdown": markdown, **({MIME: content} if content else {})}, raw=True)  # type: ignore[no-untyped-call]


def _tidy(markdown: str) -> str:
    """Undo the indentation and line breaks of a string in code, and set minus signs."""
    text = re.sub(r"(?m)^ +| +$", "", markdown.strip())
    text = re.sub(r"(?<=\S)\n(?![\n|]|- )", " ", text)  # or a number that begins a line would start a list
    return re.sub(r"(?<=[\s(])-(?=\d)", "−", text)


class Chapter:
    """Create one just below the parameters cell, as `Chapter("01_logistic_newton", globals())`."""

    def __init__(self, name: str, namespace: Mapping[str, Any]) -> None:
        self._number = name.partition("_")[0].lstrip("0")
        self._ledger = Ledger(locate() / "params" / "published" / f"{name}.yaml")
        simple = (str, int, float, list, dict, type(None))
        wanted = (*DATA_PARAMETERS, *self._ledger.settings, "given")
        self._parameters = deepcopy(
            {key: namespace[key] for key in wanted if isinstance(namespace.get(key, ()), simple)}
        )
        self._namespace = namespace
        self._shown: dict[str, list[str]] = {"figure": [], "table": [], "erratum": [], "exercise": []}
        self.bundled = all(self._parameters.get(key) is None for key in DATA_PARAMETERS)
        """Whether the data are the bundled ones, used as published."""

    def if_published(self, text: str, otherwise: str = "") -> str:
        """Words that are known to be true only for the bundled data under the published settings."""
        same = all(self._parameters.get(key) == value for key, value in self._ledger.settings.items())
        return text if self.bundled and same else otherwise

    def load(self, example: str) -> Dataset:
        """The user's data, or else the bundled set of this name. Says how the data were read."""
        data = load(example, self._parameters)
        if not self.bundled:
            summary = f"{data.name} has {data.n:,} usable rows. {' '.join(data.notes)}"
            _show(plain(summary), kind="data", name=data.name, summary=summary)
        return data

    def suited(self, name: str, derived: Any) -> Any:
        """A parameter's value, or `derived` if it is None or was only ever meant for the bundled data."""
        value = self._parameters.setdefault(name, self._namespace[name])
        inherited = value == self._ledger.settings.get(name) and name not in self._parameters.get("given", ())
        return derived if value is None or (inherited and not self.bundled) else value

    def say(self, markdown: str) -> None:
        """A paragraph with computed numbers in it. Pass a user's words through `plain`."""
        if markdown.strip():
            _show(_tidy(markdown))

    def _count(self, kind: str, item: str) -> int:
        seen = self._shown[kind]
        if item not in seen:
            seen.append(item)
        return seen.index(item) + 1

    def _captioned(self, kind: str, item: str, caption: str) -> tuple[str, dict[str, Any]]:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9-]*", item):
            raise ValueError(f"a {kind}'s id must be letters, digits and hyphens; got {item!r}")
        number, caption = self._count(kind, item), " ".join(_tidy(caption).split())
        source = published_name(item) if self.bundled else ""
        label = f'<span id="{item}"></span>**{kind.capitalize()} {self._number}.{number}**'
        text = f"{label}{f' ({source})' if source else ''}. {caption}"
        return text, {"kind": kind, "id": item, "number": number, "caption": caption, "source": source}

    def table(
        self, item: str, table: Any, caption: str, formats: Mapping[str, str] | str | None = None
    ) -> None:
        """Show anything that `pandas.DataFrame` accepts. Cells are plain text; `formats` are format specs."""
        text, content = self._captioned("table", item, caption)
        cells = tables.describe(pd.DataFrame(table), formats or {})
        _show(f"{text}\n\n{tables.as_markdown(cells)}", **content, **cells)

    def figure(self, item: str, figure: Figure, caption: str, **extra: Any) -> None:
        text, content = self._captioned("figure", item, caption)
        svg, alt = plots.as_svg(figure), plots.describe(figure)
        image = (
            f'<img alt="{escape(alt)}" src="data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}">'
        )
        display({"text/html": image, "image/svg+xml": svg, MIME: content | {"alt": alt, **extra}}, raw=True)  # type: ignore[no-untyped-call]
        _show(text, kind="caption")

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
        if self.bundled:
            self._count("erratum", item)
            text, title = _tidy(markdown), title[:1].upper() + title[1:]
            quoted = re.sub(r"(?m)^", "> ", f'<span id="{item}"></span>**Correction. {title}**\n\n{text}')
            _show(quoted, kind="erratum", id=item, title=title, text=text, headline=_tidy(headline))

    def exercise(self, question: str, answer: str) -> None:
        question, answer = _tidy(question), _tidy(answer)
        if (number := self._count("exercise", question)) == 1:
            _show("## Exercises")
        title = f"**Exercise {number}.** {question}"
        _show(
            f"{title}\n\n<details><summary>Answer</summary>\n\n{answer}\n\n</details>",
            kind="exercise",
            question=title,
            answer=answer,
        )

    def source(self, *paths: str) -> None:
        """The library's own code for an algorithm, folded away. Each path is relative to the package."""
        objects = [resolve_name(f"mlelab.{path}") for path in paths]
        names = ", ".join(item.__qualname__ for item in objects)
        code = "\n\n".join(dedent(inspect.getsource(item)) for item in objects)
        _show(
            f"<details><summary>Library source: {names}</summary>\n\n```python\n{code}\n```\n\n</details>",
            kind="source",
            names=names,
            code=code,
        )

    def sliders(self, draw: Callable[..., Figure], **ranges: tuple[float, float, float]) -> None:
        """In JupyterLab, redraw a figure as sliders move. Each range is (low, high, first value)."""
        if "MLELAB_BUILD" in os.environ:
            return
        import ipywidgets

        def redraw(**values: float) -> None:
            display({"image/svg+xml": plots.as_svg(draw(**values))}, raw=True)  # type: ignore[no-untyped-call]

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
        display({"text/html": result._repr_html_(), MIME: {"kind": "run", "outcome": outcome}}, raw=True)  # type: ignore[no-untyped-call]

    def applies(self, claim: str) -> bool:
        """Whether this run has the data and settings behind a published claim."""
        return (
            self.bundled
            and claim in self._ledger.claims
            and not self._ledger.changed(claim, self._parameters)
        )

    def printed(self, claim: str) -> dict[str, str]:
        """A claim's published values as they were printed, by label."""
        return self._ledger.printed(claim)

    def beside(self, claim: str, heading: str = "published") -> dict[str, list[Any]]:
        """A table column of published values, or no column where the claim does not apply."""
        if not self.applies(claim):
            return {}
        texts = list(self.printed(claim).values())
        return {heading: list(map(int, texts)) if all(map(str.isdigit, texts)) else texts}

    def published(self, claim: str) -> Array:
        """A claim's published numbers, in order."""
        return np.array([float(text) for text in self._ledger.printed(claim).values()])

    def check(
        self,
        claim: str,
        computed: Any = "redrawn",
        *,
        replay: Any = None,
        band: Any = None,
        holds: Any = True,
    ) -> None:
        """Give the evidence for a claim: one value for each that was published, in the same order."""
        if self.applies(claim):
            self._ledger.record(claim, computed, replay, band, holds)

    def ledger(self) -> None:
        """The chapter's published claims with their verdicts."""
        rows = self._ledger.rows(
            self._parameters, self.bundled, {item for items in self._shown.values() for item in items}
        )
        frame = pd.DataFrame(
            rows, columns=["item", "claim", "label", "published", "computed", "verdict", "note"]
        )
        text = (
            tables.as_markdown(tables.describe(frame, {}))
            if self.bundled and rows
            else "No published claim applies."
        )
        _show(text, kind="ledger", rows=rows, bundled=self.bundled)
