"""The `page` of a notebook of format version 1 or 2."""

from collections.abc import Callable, Mapping
from typing import Any

from matplotlib.figure import Figure

from mlelab.compat.sources import published_name
from mlelab.solvers.result import Result
from mlelab.tools.present import grids, page
from mlelab.tools.present.figures.explorer import explore
from mlelab.tools.present.figures.plane import Plane
from mlelab.tools.present.figures.sliders import show_sliders


class Page(page.Page):
    """A page that knows the five sources, and numbers links in JupyterLab."""

    def __init__(self, number: str, bundled: bool) -> None:
        super().__init__(number)
        self._bundled = bundled

    def show(self, text: str, /, **content: Any) -> None:
        super().show(self._numbered(text), **content)

    def _numbered(self, markdown: str) -> str:
        """Give the links that read "Figure" or "Table" their numbers."""
        for kind in "Figure", "Table":
            for number, item in enumerate(self.shown[kind.lower()], 1):
                numbered = f"[{kind} {self._number}.{number}](#{item})"
                markdown = markdown.replace(f"[{kind}](#{item})", numbered)
        return markdown

    def source_of(self, item: str) -> str:
        return published_name(item) if self._bundled else ""

    def erratum(self, item: str, title: str, markdown: str, headline: str = "") -> None:
        if self._bundled:
            super().erratum(item, title, markdown, headline)

    def explorer(
        self,
        item: str,
        plane: Plane,
        methods: Mapping[str, Mapping[str, Any]],
        caption: str,
        first: tuple[float, float] = (0.15, 0.75),
    ) -> None:
        figure, paths, invitation = explore(plane, methods, first)
        self.figure(item, figure, f"{caption} {invitation}", explorer=paths)

    def sliders(
        self, draw: Callable[..., Figure], **ranges: tuple[float, float, float]
    ) -> None:
        if not grids.in_a_build():
            show_sliders(self, draw, ranges)

    def record(self, result: Result) -> None:
        grids.record(self, result)

    def grid(self, item: str, caption: str) -> None:
        if self._bundled:
            grids.show_grid(self, item, caption)
