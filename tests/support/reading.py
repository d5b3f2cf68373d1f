"""What a reader sees of a built report."""

from bs4 import BeautifulSoup
from pypdf import PdfReader


def page(html):
    return BeautifulSoup(html, "html.parser")


def visible_text(html):
    soup = page(html)
    for hidden in soup.select("script, style, details.code"):
        hidden.decompose()
    return " ".join(soup.get_text().split())


def pdf_text(path):
    text = " ".join(sheet.extract_text() for sheet in PdfReader(path).pages)
    return " ".join(text.replace("\u200b", "").split())  # a long name may wrap at these
