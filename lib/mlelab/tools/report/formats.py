"""The finished text as a web page, and as a PDF."""

import sys
import tempfile
from collections.abc import Callable, Iterator
from importlib.metadata import distribution
from io import BytesIO
from pathlib import Path
from typing import Any

import typst
from fontTools.ttLib import TTFont

from mlelab.tools.common.errors import UserError
from mlelab.tools.report.templating import fill
from mlelab.tools.report.typesetting.document import Document, Fragile
from mlelab.tools.report.typesetting.pictures import data_url


def maths_font() -> str:
    """STIX Two Math. Without a maths font, browsers draw MathML poorly."""
    path = distribution("ziamath").locate_file("ziamath/fonts/STIXTwoMath-Regular.ttf")
    font, packed = TTFont(str(path), recalcTimestamp=False), BytesIO()
    font.flavor = "woff"
    font.save(packed)
    return data_url(packed.getvalue(), "font/woff")


def web_page(document: Document, text: str, font: str) -> bytes:
    contents: list[tuple[Any, list[Any]]] = []
    for heading in document.headings:
        if heading.level == 1:
            contents.append((heading, []))
        elif heading.level == 2:
            contents[-1][1].append(heading)
    page = fill("report.html", body=text, contents=contents, font=font, document=document)
    return document.fill(page, "html").encode()


def pdf(document: Document, text: str) -> bytes:
    """A formula or picture that Typst refuses is replaced, so that the rest is still set."""
    fonts = distribution("matplotlib").locate_file("matplotlib/mpl-data/fonts/ttf")
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in document.pictures.items():
            Path(scratch, name).write_bytes(content)

        def compiled(body: str) -> bytes:
            main = Path(scratch, "report.typ")
            main.write_text(fill("report.typ", title=document.title) + body, encoding="utf-8")
            return bytes(typst.compile(str(main), root=scratch, font_paths=[str(fonts)]))

        try:
            return compiled(document.fill(text, "typst"))
        except typst.TypstError:
            for piece in list(_refused(document.fragile, compiled)):
                print(f"mlelab: {piece.complaint}", file=sys.stderr)
                piece.typst = piece.instead
        try:
            return compiled(document.fill(text, "typst"))
        except typst.TypstError as error:
            raise UserError(f"the PDF could not be set ({error}); --no-pdf builds the HTML alone") from None


def _refused(pieces: list[Fragile], compiled: Callable[[str], bytes]) -> Iterator[Fragile]:
    """Typst names no place for an error, so the culprits are found by halving."""
    try:
        compiled("".join(f"#[{typst}]\n\n" for typst in {piece.typst for piece in pieces}))
    except typst.TypstError:
        if len(pieces) <= 1:
            yield from pieces
        else:
            yield from _refused(pieces[: len(pieces) // 2], compiled)
            yield from _refused(pieces[len(pieces) // 2 :], compiled)
