"""From a file to its rows: encodings, line ends and workbooks."""

import codecs
import io
import re
import zipfile
from pathlib import Path

from mlelab.foundations.errors import DataError
from mlelab.foundations.limits import MAX_FILE_BYTES
from mlelab.tools.data.reading.delimiters import find_delimiter
from mlelab.tools.data.reading.indexing import index
from mlelab.tools.data.reading.numbers import looks_numeric
from mlelab.tools.data.reading.rows import Row, Rows

_BYTE_ORDER_MARKS = {  # UTF-32's come first, since one begins as UTF-16's does
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ZIP_ARCHIVE = b"PK\x03\x04"
_OLD_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_DOS_END_OF_FILE = b"\x1a"
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?\n')
"""A first line that Excel heeds."""
_SAMPLE_CHARACTERS = 200_000


def read_cells(
    path: Path,
    encoding: str | None,
    decimal: str | None,
    sheet: str | None,
    notes: list[str],
) -> tuple[Rows, str]:
    """The rows that are not blank, and the delimiter: "" for a workbook or one column.

    Anything that had to be assumed is added to `notes`.
    """
    content = _content(path)
    if content.startswith(_ZIP_ARCHIVE):
        return Rows.of(_workbook(content, sheet, notes)), ""
    if content.startswith(_OLD_OFFICE_FILE):
        raise DataError(
            f"{path.name} is an old or protected Excel workbook: save it as .xlsx or "
            ".csv"
        )
    content = _with_line_feeds(_as_utf8(content, encoding, notes))
    if b"\0" in content:
        raise DataError(f"{path.name} is not a text table or an .xlsx workbook")
    opening = content[: 4 * _SAMPLE_CHARACTERS]  # a character takes up to 4 bytes
    sample = opening.decode(errors="ignore")[:_SAMPLE_CHARACTERS]
    if declared := _DECLARED_DELIMITER.match(sample):
        delimiter = declared[1]
        content = content[content.index(b"\n") :]  # a blank line keeps the numbering
    else:
        delimiter = find_delimiter(sample, decimal)
    if not delimiter and b'""' in content:
        # This is how an empty cell is saved when it is alone on its line.
        content = re.sub(b'(?m)^""$', b"NA", content)
    return index(content, delimiter), delimiter


def _content(path: Path) -> bytes:
    if not path.is_file():
        fault = "this is not a file" if path.exists() else "no such file"
        raise DataError(f"{path}: {fault}")
    _refuse_large(path.stat().st_size)
    try:
        return path.read_bytes()
    except OSError as error:
        raise DataError(f"{path.name} cannot be read: {error.strerror}") from None


def _refuse_large(size: int) -> None:
    if size > MAX_FILE_BYTES:
        limit = f"the limit is {MAX_FILE_BYTES / 1e6:,.0f} MB"
        raise DataError(f"the data take {size / 1e6:,.0f} MB; {limit}")


def _shown_encoding(content: bytes) -> str | None:
    """The encoding, if a byte-order mark or the zero bytes of UTF-16 show it."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    opening = content[:200]
    if opening.count(0) <= len(opening) / 4:
        return None
    zeros_come_second = opening[1::2].count(0) > opening[::2].count(0)
    return "utf-16-le" if zeros_come_second else "utf-16-be"


def _as_utf8(content: bytes, encoding: str | None, notes: list[str]) -> bytes:
    encoding = encoding or _shown_encoding(content)
    if encoding:
        try:
            return content.decode(encoding).encode()
        except LookupError:
            raise DataError(f"unknown encoding {encoding!r}") from None
        except UnicodeError as error:
            raise DataError(f"the file is not {encoding} text: {error}") from None
    if content.isascii() or _is_utf8(content):
        return content
    notes.append(
        "The file is not UTF-8, so it was read as Windows-1252. If names look wrong, "
        "set reading={encoding: ...}."
    )
    return content.decode("cp1252", errors="replace").encode()


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeError:
        return False
    return True


def _with_line_feeds(content: bytes) -> bytes:
    """End every line in one line feed, and drop the marks that open or end a file."""
    while content.startswith(codecs.BOM_UTF8):
        content = content.removeprefix(codecs.BOM_UTF8)
    if b"\r" in content:
        from_windows = content.replace(b"\r\n", b"\n")  # far quicker than a pattern
        if b"\r" in from_windows:
            content = re.sub(b"\r+\n?", b"\n", content)
        else:
            content = from_windows
    content = content.rstrip(_DOS_END_OF_FILE)
    return content if content.endswith(b"\n") else content + b"\n"


def _workbook(content: bytes, sheet: str | None, notes: list[str]) -> list[Row]:
    """The rows of the sheet that is named, or else of the only one with numbers."""
    try:
        sheets = _sheets(content)
    except DataError:
        raise
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        fault = "the file is not a readable .xlsx workbook"
        raise DataError(f"{fault} ({error})") from None
    tables = [name for name, rows in sheets.items() if _has_numbers(rows)]
    if sheet is None and len(tables) > 1:
        raise DataError(
            f"the workbook has data on sheets {tables}: choose one with "
            "reading={sheet: NAME}"
        )
    name = sheet or next(iter(tables or sheets))
    if name not in sheets:
        raise DataError(f"the workbook has no sheet {name!r}; it has {list(sheets)}")
    if len(sheets) > 1:
        notes.append(f"The data come from sheet '{name}'.")
    return sheets[name]


def _sheets(content: bytes) -> dict[str, list[Row]]:
    from openpyxl import load_workbook  # slow to import, and most files are text

    parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
    _refuse_large(sum(part.file_size for part in parts))
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    sheets = {}
    for page in book.worksheets:
        page.reset_dimensions()  # some programs record them wrongly
        rows = []
        for number, values in enumerate(page.iter_rows(values_only=True), 1):
            cells = [_as_text(value) for value in values]
            if any(cells):
                rows.append((number, cells))
        sheets[page.title] = rows
    return sheets


def _has_numbers(rows: list[Row]) -> bool:
    return any(any(map(looks_numeric, cells)) for _, cells in rows)


def _as_text(value: object) -> str:
    """A number gets an exponent, so that its point is never taken for thousands."""
    if isinstance(value, float):
        return f"{value:.17e}"
    return "" if value is None else str(value).strip()
