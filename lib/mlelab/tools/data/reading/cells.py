"""From a file to its rows: encodings, delimiters and workbooks."""

import codecs
import io
import re
import zipfile
from collections import Counter
from itertools import islice
from pathlib import Path

from mlelab.foundations.errors import DataError
from mlelab.foundations.limits import MAX_FILE_BYTES
from mlelab.tools.data.reading.indexing import index
from mlelab.tools.data.reading.rows import Row, Rows, split

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAMPLE_CHARACTERS = 200_000
_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,'’ ]*([eE][-+]?\d+)?")


def looks_numeric(cell: str) -> bool:
    return _NUMERIC.fullmatch(cell) is not None


def read_cells(
    path: Path, encoding: str | None, decimal: str | None, sheet: str | None, notes: list[str]
) -> tuple[Rows, str]:
    """The rows that are not blank, and the delimiter ("" for a workbook or one column)."""
    if not path.is_file():
        raise DataError(f"{path}: {'this is not a file' if path.exists() else 'no such file'}")
    _refuse_large(path.stat().st_size)
    try:
        content = path.read_bytes()
    except OSError as error:
        raise DataError(f"{path.name} cannot be read: {error.strerror}") from None
    if content.startswith(b"PK\x03\x04"):
        return Rows.of(_workbook(content, sheet, notes)), ""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError(f"{path.name} is an old or protected Excel workbook: save it as .xlsx or .csv")
    content = _with_line_feeds(_as_utf8(content, encoding, notes))
    if b"\0" in content:
        raise DataError(f"{path.name} is not a text table or an .xlsx workbook")
    sample = content[: 4 * _SAMPLE_CHARACTERS].decode(errors="ignore")[:_SAMPLE_CHARACTERS]
    if declared := re.match(r'"?sep=(.)"?\n', sample):
        content = content[content.index(b"\n") :]
    delimiter = declared[1] if declared else _delimiter(sample, decimal)
    if not delimiter and b'""' in content:
        content = re.sub(
            b'(?m)^""$', b"NA", content
        )  # how an empty cell is saved when it is alone on its line
    return index(content, delimiter), delimiter


def _refuse_large(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise DataError(f"the data take {size / 1e6:,.0f} MB; the limit is {MAX_FILE_BYTES / 1e6:,.0f} MB")


def _as_utf8(content: bytes, encoding: str | None, notes: list[str]) -> bytes:
    encoding = encoding or next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if encoding is None and content[:200].count(0) > len(content[:200]) / 4:
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    if encoding is None and content.isascii():
        return content
    try:
        text = content.decode(encoding or "utf-8")
        return text.encode() if encoding else content
    except LookupError:
        raise DataError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        if encoding:
            raise DataError(f"the file is not {encoding} text: {error}") from None
    notes.append(
        "The file is not UTF-8, so it was read as Windows-1252. If names look wrong, set "
        "reading={encoding: ...}."
    )
    return content.decode("cp1252", errors="replace").encode()


def _with_line_feeds(content: bytes) -> bytes:
    """End every line in one line feed, and drop byte-order marks and DOS's end-of-file mark."""
    while content.startswith(codecs.BOM_UTF8):
        content = content.removeprefix(codecs.BOM_UTF8)
    if b"\r" in content:
        plain = content.replace(b"\r\n", b"\n")
        content = re.sub(b"\r+\n?", b"\n", content) if b"\r" in plain else plain
    content = content.rstrip(b"\x1a")
    return content if content.endswith(b"\n") else content + b"\n"


def _delimiter(text: str, decimal: str | None) -> str:
    """The first delimiter that gives rows of one width under a header of that width."""
    ranked = []
    for delimiter in "\t;|, ":
        rows = [cells for _, cells in islice(split(io.StringIO(text), delimiter), 200)]
        body = [cells for cells in rows if any(map(looks_numeric, cells))] or rows
        if not body:
            continue
        width = Counter(map(len, body)).most_common(1)[0][0]
        head = [len(cells) for cells in rows[: rows.index(body[0])] or rows[:1]]
        if width < 2 or (delimiter == "," and _one_column_of_commas(body, head, rows[0] is body[0], decimal)):
            continue
        if delimiter == " " and any(cell[-1:] in (",", ";") for cell in body[-1]):
            continue
        numbers = sum(looks_numeric(cell) for cells in body for cell in cells)
        ranked.append((numbers > 0, width in head, width - 1 in head, delimiter))
    return max(
        ranked, key=lambda rank: (rank[0], rank[1] or (rank[2] and rank[3] in "\t;")), default=(0, 0, 0, "")
    )[3]


def _one_column_of_commas(
    body: list[list[str]], head: list[int], headless: bool, decimal: str | None
) -> bool:
    """Whether lines such as 12,5 are single numbers rather than two columns."""
    if not all(
        len(cells) <= 2 and re.fullmatch(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?", ",".join(cells)) for cells in body
    ):
        return False
    if decimal is not None:
        return decimal == "," and (headless or 2 not in head)
    if headless:
        raise DataError(
            f"{','.join(body[0])!r} could be one number or two: add a header line, or set "
            "reading={decimal: ','} for one and reading={decimal: '.'} for two"
        )
    return 2 not in head and [cells[0] for cells in body] != [str(k + 1) for k in range(len(body))]


def _workbook(content: bytes, sheet: str | None, notes: list[str]) -> list[Row]:
    from openpyxl import load_workbook

    try:
        _refuse_large(sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()))
        sheets = {}
        for page in load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
            page.reset_dimensions()  # some programs record them wrongly
            lines = enumerate(page.iter_rows(values_only=True), 1)
            sheets[page.title] = [
                (k, cells) for k, row in lines if any(cells := [_text(value) for value in row])
            ]
    except DataError:
        raise
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        raise DataError(f"the file is not a readable .xlsx workbook ({error})") from None
    tables = [
        name
        for name, rows in sheets.items()
        if any(looks_numeric(cell) for _, cells in rows for cell in cells)
    ]
    if sheet is None and len(tables) > 1:
        raise DataError(f"the workbook has data on sheets {tables}: choose one with reading={{sheet: NAME}}")
    name = sheet or next(iter(tables or sheets))
    if name not in sheets:
        raise DataError(f"the workbook has no sheet {name!r}; it has {list(sheets)}")
    if len(sheets) > 1:
        notes.append(f"The data come from sheet '{name}'.")
    return sheets[name]


def _text(value: object) -> str:
    """A stored number is written with an exponent, so that its point is never taken for a thousands mark."""
    if isinstance(value, float):
        return f"{value:.17e}"
    return "" if value is None else str(value).strip()
