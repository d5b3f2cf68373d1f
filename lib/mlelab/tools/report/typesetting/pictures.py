"""Find a picture, and embed it in both formats at its own size."""

import re
from base64 import b64decode, b64encode
from codecs import BOM_UTF8
from collections.abc import Mapping
from html import escape
from http.client import HTTPException
from io import BytesIO
from typing import Any
from urllib.parse import unquote, unquote_to_bytes
from urllib.request import urlopen

from PIL import Image, UnidentifiedImageError

from mlelab.tools.common.escaping import typst_string
from mlelab.tools.report.typesetting.document import Document, Forms, Fragile

_SECONDS_TO_FETCH = 10
_POINTS_IN_A_PIXEL = 0.75


def data_url(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{b64encode(content).decode()}"


def content_of(kind: str, stored: str) -> bytes:
    """A picture as a notebook stores it: in base 64 or, for SVG, as text."""
    if kind == "image/svg+xml" and "<" in stored:
        return stored.encode()
    return b64decode(stored)


def stored(document: Document, content: bytes, suffix: str) -> str:
    """The name under which Typst finds a picture."""
    name = f"picture-{len(document.pictures)}.{suffix}"
    document.pictures[name] = content
    return name


def _fetch(document: Document, address: str, attachments: Mapping[str, Any]) -> bytes:
    if address.startswith("data:"):
        header, _, body = address.partition(",")
        if header.endswith("base64"):
            return b64decode(unquote(body))
        return unquote_to_bytes(body)
    if address.startswith("attachment:"):
        name = address.removeprefix("attachment:")
        forms = attachments.get(name) or attachments.get(unquote(name))
        if not forms:
            raise ValueError("the cell has no such attachment")
        kind, content = next(iter(forms.items()))
        return content_of(kind, content)
    if re.match("https?://", address):
        with urlopen(address, timeout=_SECONDS_TO_FETCH) as response:
            return bytes(response.read())
    return (document.folder / unquote(address.partition("?")[0])).read_bytes()


def _recognised(content: bytes) -> tuple[bytes, str, int | None]:
    """A picture in a form that both formats take, that form, and its pixel width."""
    trimmed = content.removeprefix(BOM_UTF8).lstrip()
    if trimmed.startswith(b"<") and b"<svg" in content:
        return content, "svg", None
    with Image.open(BytesIO(content)) as image:
        if image.format in ("PNG", "JPEG", "GIF"):
            return content, image.format.lower(), image.width
        converted = BytesIO()
        image.convert("RGBA").save(converted, "png")
        return converted.getvalue(), "png", image.width


def _length(given: str | None) -> str:
    """A length of HTML in Typst; "" if it is in neither pixels nor percent."""
    size = re.fullmatch(r"(\d+(?:\.\d+)?) *(px|%)?", given or "")
    if not size:
        return ""
    if size[2] == "%":
        return f"{size[1]}%"
    return f"{float(size[1]) * _POINTS_IN_A_PIXEL}pt"


def _printed_size(attributes: Mapping[str, str], pixels: int | None) -> str:
    """The argument by which Typst gives a picture the size that a browser would."""
    width = _length(attributes.get("width"))
    height = _length(attributes.get("height"))
    if width:
        return f"width: {width}"
    if height.endswith("pt"):
        return f"height: {height}"
    return f"width: {_length(str(pixels))}" if pixels else ""


def _cause(error: Exception) -> str:
    if isinstance(error, UnidentifiedImageError):
        return "not a known format"
    return getattr(error, "strerror", None) or str(error)


def picture(
    document: Document, attributes: Mapping[str, str], attachments: Mapping[str, Any]
) -> Forms:
    """What an <img> with these attributes shows. If it is unreadable, its alt text."""
    address = attributes.get("src", "")
    alt = attributes.get("alt") or "A picture"
    name = "a picture" if address.startswith("data:") else f"the picture {address}"
    printed_alt = f"#{typst_string(f'[{alt}]')};"
    try:
        content, form, pixels = _recognised(_fetch(document, address, attachments))
    except (OSError, ValueError, HTTPException, Image.DecompressionBombError) as error:
        document.warn(f"{name} cannot be read ({_cause(error)})")
        return escape(f"[{alt}]"), printed_alt

    file = stored(document, content, form)
    size = _printed_size(attributes, pixels)
    printed = Fragile(
        typst=f'#picture("{file}", {typst_string(alt)}, {size});',
        instead=printed_alt,
        complaint=f"{document.place}: the PDF cannot show {name}",
    )
    document.fragile.append(printed)

    kind = "image/svg+xml" if form == "svg" else f"image/{form}"
    shown = {**attributes, "alt": alt, "src": data_url(content, kind)}
    html = " ".join(f'{key}="{escape(value)}"' for key, value in shown.items())
    return f"<img {html}>", document.later(lambda: ("", printed.typst))
