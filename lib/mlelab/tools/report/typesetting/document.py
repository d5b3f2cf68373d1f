"""A report in the making.

The report is written once and set twice. Its text is a string of *markers*, each of
which stands for one piece in two forms, HTML and Typst. `Document.fill` replaces them.
"""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

# Unicode reserves these two characters for a program's own use.
MARKER = re.compile("\ufdd0(\\d+)\ufdd1")
Forms = tuple[str, str]
"""One thing as HTML and as Typst."""


@dataclass
class Heading:
    level: int
    chapter: str
    title: str
    """A marker."""
    id: str


@dataclass
class Fragile:
    """A formula or picture of the author's, which Typst may refuse."""

    typst: str
    instead: str
    complaint: str


@dataclass
class Document:
    """All that is gathered while the chapters are set."""

    folder: Path
    """Where the notebooks are, and so where their pictures are looked for."""
    numbers: dict[str, str]
    """Each notebook's number as a chapter."""
    own_data: dict[str, str]
    """The name of each chapter's data, where they are the user's."""
    title: str = "Computing maximum-likelihood estimates"
    chapter: str = ""
    """The number of the chapter being set."""
    place: str = ""
    """The notebook and cell being set, for warnings."""
    answered: set[str] = field(default_factory=set)
    """The chapters that open with the analyst's page."""
    labels: dict[str, str] = field(default_factory=lambda: {"contents": "", "here": ""})
    """For each id in use, how a reference to it reads. The web page has two itself."""
    headings: list[Heading] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)
    """What is published beside the report."""
    pictures: dict[str, bytes] = field(default_factory=dict)
    """What Typst needs beside its source."""
    fragile: list[Fragile] = field(default_factory=list)
    formulas: list[Any] = field(default_factory=list)
    macros: dict[str, str] = field(default_factory=dict)
    """For each chapter, the TeX definitions met so far."""
    displays: list[dict[str, Any]] = field(default_factory=list)
    """The numbered figures and tables."""
    ledgers: list[dict[str, Any]] = field(default_factory=list)
    headlines: list[dict[str, str]] = field(default_factory=list)
    """The main corrections, each in one sentence."""
    audits: dict[str, str] = field(default_factory=dict)
    """Each chapter's audit, set and waiting for the appendix."""
    solutions: dict[str, list[str]] = field(default_factory=dict)
    """Each chapter's solutions, likewise."""
    _slots: list[Callable[[], Forms]] = field(default_factory=list)
    _ids: dict[tuple[str | None, str], str] = field(default_factory=dict)
    _warned: set[str] = field(default_factory=set)

    @property
    def for_analyst(self) -> bool:
        """Whether every chapter runs on the user's data."""
        return len(self.own_data) == len(self.numbers)

    def raw(self, html: str = "", typst: str = "") -> str:
        """A marker for `html` or `typst`, which may hold other markers."""
        return self.later(lambda: (html, typst))

    def later(self, forms: Callable[[], Forms]) -> str:
        """A marker for what is known only once every chapter has been read."""
        self._slots.append(forms)
        return f"\ufdd0{len(self._slots) - 1}\ufdd1"

    def fill(self, text: str, kind: str) -> str:
        """Replace every marker by its form of this kind: "html" or "typst"."""
        side = ("html", "typst").index(kind)

        def replacement(marker: re.Match[str]) -> str:
            forms = self._slots[int(marker[1])]()
            return self.fill(forms[side], kind)

        return MARKER.sub(replacement, text)

    def new_id(self, wanted: str, label: str = "", *names: str) -> str:
        """An id that nothing else has. Links reach it by `wanted` or any of `names`."""
        stem = re.sub(r"[^A-Za-z0-9_-]+", "-", wanted).strip("-") or "place"
        item = stem
        copy = 1
        while item in self.labels:
            copy += 1
            item = f"{stem}-{copy}"
        self.labels[item] = label
        for name in wanted, *names, item:
            self._ids.setdefault((self.chapter, name), item)
            self._ids.setdefault((None, name), item)
        return item

    def find(self, name: str, chapter: str | None) -> str | None:
        """The id that a name stands for. A chapter's own ids come first."""
        return self.find_within(name, chapter) or self.find_within(name, None)

    def find_within(self, name: str, chapter: str | None) -> str | None:
        return self._ids.get((chapter, name))

    def title_of(self, chapter: str) -> str:
        """The marker for a chapter's title."""
        wanted = f"chapter-{chapter}"
        return next(heading.title for heading in self.headings if heading.id == wanted)

    def warn(self, trouble: str, place: str | None = None) -> None:
        """Tell the author, once, of something that could not be set."""
        line = f"mlelab: {place or self.place}: {trouble}"
        if line not in self._warned:
            self._warned.add(line)
            print(line, file=sys.stderr)
