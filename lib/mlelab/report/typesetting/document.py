"""A report in the making: Markdown for pandoc, with slots for what each format sets in its own way."""

import re
from dataclasses import dataclass, field
from typing import Any

_FENCE = re.compile(r"(?ms)(^(?:```|~~~).*?^(?:```|~~~)[ \t]*$)")
_HEADING = re.compile(r"(?m)^(#{1,3}) +(.+?)(?: +\{#([\w-]+)\})? *$")
_EQUATION = re.compile(r"(?ms)^\$\$((?:(?!\$\$).)*?)\\tag\{([\w.]+)\}\s*\$\$")
_LINK = re.compile(r"\[([^\[\]]*)\]\(#([\w-]+)\)")


@dataclass
class Heading:
    level: int
    number: str
    title: str
    id: str


@dataclass
class Document:
    slots: list[dict[str, str]] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)
    """For each id that a link can reach, how a reference to it reads."""
    headings: list[Heading] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)
    """What is published beside the report."""
    pictures: dict[str, bytes] = field(default_factory=dict)
    """What Typst needs beside its source."""
    rows: list[dict[str, Any]] = field(default_factory=list)
    headlines: list[dict[str, str]] = field(default_factory=list)
    own_data: list[dict[str, str]] = field(default_factory=list)
    for_analyst: bool = False

    def raw(self, html: str = "", typst: str = "") -> str:
        """A marker that passes through pandoc, and is then replaced by `html` or `typst`."""
        self.slots.append({"html": html, "typst": typst})
        return "".join(
            f"\n\n```{{={kind}}}\n\ue000{len(self.slots) - 1}\ue001\n```\n\n" for kind in ("html", "typst")
        )

    def fill(self, converted: str, kind: str) -> str:
        return re.sub("(?m)^\ue000(\\d+)\ue001$", lambda slot: self.slots[int(slot[1])][kind], converted)

    def claim(self, wanted: str, label: str = "") -> str:
        """An id that nothing else has: a copied chapter repeats those of its original."""
        item, copy = wanted, 1
        while item in self.labels:
            copy += 1
            item = f"{wanted}-{copy}"
        self.labels[item] = label
        return item

    def prose(self, markdown: str, chapter: str = "") -> str:
        """Give ids to the headings and tagged equations of some Markdown."""

        def heading(match: re.Match[str]) -> str:
            level, title = len(match[1]), match[2]
            opens = level == 1 and chapter and f"chapter-{chapter}" not in self.labels
            level = 2 if level == 1 and chapter and not opens else level
            words = "-".join(re.findall("[a-z0-9]+", title.lower())) or "section"
            item = self.claim(match[3] or (f"chapter-{chapter}" if opens else f"s{chapter}-{words}"))
            number = chapter if opens else ""
            self.headings.append(Heading(level, number, title, item))
            link = f'`<a class="anchor" href="#{item}" aria-label="Link to this heading">#</a>`{{=html}}'
            prefix = (
                f'`<span class="number">{number}</span> `{{=html}}`#chapter-number("{number}")`{{=typst}}'
                if number
                else ""
            )
            return f"\n{'#' * level} {prefix}{title}{link} {{#{item}}}\n"

        def equation(match: re.Match[str]) -> str:
            tag = match[2]
            item = self.claim(f"eq-{tag.replace('.', '-')}", f"({tag})")
            opening = self.raw(
                f'<div class="equation" id="{item}"><div class="scroll" tabindex="0">', f'#numbered("{tag}")['
            )
            return (
                opening
                + f"$${match[1]}$$"
                + self.raw(f'</div><a href="#{item}">({tag})</a></div>', f"] <{item}>")
            )

        parts = _FENCE.split(markdown)
        parts[::2] = [_EQUATION.sub(equation, _HEADING.sub(heading, part)) for part in parts[::2]]
        return "".join(parts)

    def linked(self, markdown: str) -> str:
        """Number the links that read "Figure" or "Table", and unlink those whose target is absent."""

        def link(match: re.Match[str]) -> str:
            words, item = match.groups()
            if item not in self.labels:
                return words
            return (
                f"[{self.labels[item]}](#{item})"
                if words in ("Figure", "Table") and self.labels[item]
                else match[0]
            )

        return re.sub(
            r"(?<=\d)'s\b", "’s", _LINK.sub(link, markdown)
        )  # Typst would set a prime after a digit
