"""The finished text as a web page, and as a PDF."""

import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from importlib.metadata import distribution
from io import BytesIO
from pathlib import Path

import typst
from fontTools.ttLib import TTFont

from mlelab.tools.common.errors import UserError
from mlelab.tools.report.templating import fill
from mlelab.tools.report.typesetting.document import Document, Fragile, Heading
from mlelab.tools.report.typesetting.pictures import data_url


def _file_in(package: str, path: str) -> str:
    return str(distribution(package).locate_file(f"{package}/{path}"))


@cache
def maths_font() -> str:
    """STIX Two Math, as a data URL. Without a maths font, MathML is drawn poorly."""
    path = _file_in("ziamath", "fonts/STIXTwoMath-Regular.ttf")
    font = TTFont(path, recalcTimestamp=False)  # so that every build is the same
    font.flavor = "woff"
    packed = BytesIO()
    font.save(packed)
    return data_url(packed.getvalue(), "font/woff")


def web_page(document: Document, text: str, font: str) -> bytes:
    """One HTML file that holds everything that it shows."""
    contents: list[tuple[Heading, list[Heading]]] = []
    for heading in document.headings:
        if heading.level == 1:
            contents.append((heading, []))
        elif heading.level == 2:
            _, sections = contents[-1]
            sections.append(heading)
    values = {"body": text, "contents": contents, "font": font, "document": document}
    return document.fill(fill("report.html", **values), "html").encode()


def pdf(document: Document, text: str) -> bytes:
    """A formula or picture that Typst refuses is replaced, so that the rest is set."""
    fonts = [_file_in("matplotlib", "mpl-data/fonts/ttf")]  # the figures' own
    preamble = fill("report.typ", title=document.title)
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in document.pictures.items():
            Path(scratch, name).write_bytes(content)

        def compiled(body: str) -> bytes:
            main = Path(scratch, "report.typ")
            main.write_text(preamble + body, encoding="utf-8")
            return bytes(typst.compile(str(main), root=scratch, font_paths=fonts))

        try:
            return compiled(document.fill(text, "typst"))
        except typst.TypstError:
            for piece in list(_refused(document.fragile, compiled)):
                print(f"mlelab: {piece.complaint}", file=sys.stderr)
                piece.typst = piece.instead
        try:
            return compiled(document.fill(text, "typst"))
        except typst.TypstError as error:
            raise UserError(
                f"the PDF could not be set ({error}); --no-pdf builds the HTML alone"
            ) from None


def _refused(
    pieces: list[Fragile], compiled: Callable[[str], bytes]
) -> Iterator[Fragile]:
    """Typst names no place for an error, so the culprits are found by halving."""
    distinct = {piece.typst for piece in pieces}
    try:
        compiled("".join(f"#[{source}]\n\n" for source in distinct))
    except typst.TypstError:
        if len(pieces) <= 1:
            yield from pieces
        else:
            middle = len(pieces) // 2
            yield from _refused(pieces[:middle], compiled)
            yield from _refused(pieces[middle:], compiled)
