"""Find a picture, and embed it in both formats at its own size."""

import re
from base64 import b64decode, b64encode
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
    return stored.encode() if kind == "image/svg+xml" and "<" in stored else b64decode(stored)


def stored(document: Document, content: bytes, suffix: str) -> str:
    """The name under which Typst finds a picture."""
    name = f"picture-{len(document.pictures)}.{suffix}"
    document.pictures[name] = content
    return name


def _fetch(document: Document, address: str, attachments: Mapping[str, Any]) -> bytes:
    if address.startswith("data:"):
        header, _, body = address.partition(",")
        return b64decode(unquote(body)) if header.endswith("base64") else unquote_to_bytes(body)
    if address.startswith("attachment:"):
        name = address.removeprefix("attachment:")
        if not (forms := attachments.get(name) or attachments.get(unquote(name))):
            raise ValueError("the cell has no such attachment")
        return content_of(*next(iter(forms.items())))
    if re.match("https?://", address):
        with urlopen(address, timeout=_SECONDS_TO_FETCH) as response:
            return bytes(response.read())
    return (document.folder / unquote(address.partition("?")[0])).read_bytes()


def _recognised(content: bytes) -> tuple[bytes, str, int | None]:
    """A picture in a form that both formats take, that form, and its width in pixels."""
    if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and b"<svg" in content:
        return content, "svg", None
    with Image.open(BytesIO(content)) as image:
        if image.format in ("PNG", "JPEG", "GIF"):
            return content, image.format.lower(), image.width
        image.convert("RGBA").save(converted := BytesIO(), "png")
        return converted.getvalue(), "png", image.width


def _length(given: str | None) -> str:
    size = re.fullmatch(r"(\d+(?:\.\d+)?) *(px|%)?", given or "")
    return "" if not size else f"{size[1]}%" if size[2] == "%" else f"{float(size[1]) * _POINTS_IN_A_PIXEL}pt"


def picture(document: Document, attributes: Mapping[str, str], attachments: Mapping[str, Any]) -> Forms:
    """What an <img> with these attributes shows."""
    address, alt = attributes.get("src", ""), attributes.get("alt") or "A picture"
    name, instead = "a picture" if address.startswith("data:") else f"the picture {address}", f"[{alt}]"
    try:
        content, form, pixels = _recognised(_fetch(document, address, attachments))
    except (OSError, ValueError, HTTPException, Image.DecompressionBombError) as error:
        cause = "not a known format" if isinstance(error, UnidentifiedImageError) else error
        document.warn(f"{name} cannot be read ({getattr(error, 'strerror', None) or cause})")
        return escape(instead), f"#{typst_string(instead)};"
    width, height = _length(attributes.get("width")), _length(attributes.get("height"))
    size = f"width: {width}" if width else f"height: {height}" if height.endswith("pt") else ""
    size = size or (f"width: {_length(str(pixels))}" if pixels else "")
    typst = f'#picture("{stored(document, content, form)}", {typst_string(alt)}, {size});'
    fragile = Fragile(typst, f"#{typst_string(instead)};", f"{document.place}: the PDF cannot show {name}")
    document.fragile.append(fragile)
    kind = "image/svg+xml" if form == "svg" else f"image/{form}"
    shown = {**attributes, "alt": alt, "src": data_url(content, kind)}
    html = " ".join(f'{key}="{escape(value)}"' for key, value in shown.items())
    return f"<img {html}>", document.later(lambda: ("", fragile.typst))
