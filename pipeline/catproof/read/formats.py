"""Choose a file's reader by what it holds, and by its name only where the content leaves it open.

`READERS` has one entry per format. Each imports its library only when it is called, since most builds use few.
"""

import json
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path, PurePath

from catproof.model.document import Line, Remark, Scan, Sheet, Sieve
from catproof.model.errors import UnreadableError
from catproof.read import archives, limits, refusals
from catproof.read.office.sheets import lines_of_sheets
from catproof.read.omissions import Omissions
from catproof.read.text.delimited import read_csv
from catproof.read.text.encoding import decode
from catproof.read.text.plain_and_markdown import read_text
from catproof.read.text.sieving import without_other_tables

OCR_HELP = 'install the OCR extra: pip install ".[ocr]" in a checkout of catproof (the extra is catproof[ocr])'
_FIGURE = re.compile(r"(?<![^\s,;|>])M?[0-9][0-9.]*")
_CELL_TAG = re.compile(r"<t[dh][\s>]", re.I)
_SIGNATURES = {
    b"\x89PNG": "image", b"\xff\xd8\xff": "image", b"II*\x00": "image", b"MM\x00*": "image", b"II+\x00": "image",
    b"MM\x00+": "image", b"PK\x03\x04": "zip", b"PK\x05\x06": "zip", b"\xd0\xcf\x11\xe0": "xls",
}  # fmt: skip
_BINARY_SUFFIXES = {
    ".pdf": "PDF", ".xlsx": "XLSX workbook", ".ods": "ODS workbook", ".docx": "DOCX document", ".zip": "ZIP archive",
    ".png": "image", ".jpg": "image", ".jpeg": "image",
}  # fmt: skip
_MARKDOWN = (".md", ".markdown", ".mmd")
_HEAD = 4000  # bytes or characters by which a format is known
_MARKED_FORMATS = {
    "hocr": re.compile(r"<\w+ [^<>]*class=[\"']ocr_page\b"),
    "alto": re.compile(r"<(?:\w+:)?alto[\s>]"),
    "xml-spreadsheet": re.compile(r"<(?:\w+:)?Workbook\s[^<>]*office:spreadsheet"),
    "doctags": re.compile(r"<doctag>|<otsl>"),
    "tesseract-tsv": re.compile(r"\Alevel\tpage_num\tblock_num\t"),
}
_BEGINS_AS_HTML = re.compile(
    r"\s*(?:<\?xml[^<>]*>\s*|<!--.*?-->\s*)*<(?:!doctype html|html|head|meta|body)\b", re.I | re.S
)
_BEGINS_AS_JSON = re.compile(r'\s*(?:\[\s*)*\{\s*"')


@dataclass(frozen=True)
class File:
    """What a reader is given."""

    suffix: str
    content: Path | bytes
    encoding: str | None  # where a hint gives it
    omissions: Omissions  # takes what a person does not see, and whatever else the reader has to tell
    sieve: Sieve | None  # tells the pages that need not be read

    @cached_property
    def data(self) -> bytes:
        """For a reader that needs the whole file in memory."""
        size = self.content.stat().st_size if isinstance(self.content, Path) else len(self.content)
        limits.enforce(size, limits.TEXT_BYTES, "bytes of text" if format_of(self.content) == "text" else "bytes")
        return self.content.read_bytes() if isinstance(self.content, Path) else self.content

    @cached_property
    def text(self) -> str:
        text = decode(self.data, self.encoding)
        if not text.strip():
            raise UnreadableError("the file is empty")
        limits.enforce(text.count("\n"), limits.LINES, "lines")
        limits.enforce(text.count("\f"), limits.PAGES, "pages")
        if len(text) > limits.CELLS:
            limits.enforce(sum(1 for _ in _CELL_TAG.finditer(text)), limits.CELLS, "cells")
            limits.enforce(sum(1 for _ in _FIGURE.finditer(text)), limits.CELLS, "numbers")
        return text


def _pdf(file: File) -> Sequence[Line | Sheet | Scan]:
    from catproof.read.pdf.document import read_pdf

    return read_pdf(file.content, None, file.omissions, file.sieve)


def _image(file: File) -> list[Scan]:
    from catproof.read.scan.images import read_scans

    return read_scans(file.content)


def _xlsx(file: File) -> list[Line]:
    from catproof.read.office.xlsx import read_xlsx

    return lines_of_sheets(read_xlsx(file.data, file.omissions), file.omissions)


def _xls(file: File) -> list[Line]:
    from catproof.read.office.xls import read_xls

    return lines_of_sheets(read_xls(file.data), file.omissions)


def _ods(file: File) -> list[Line]:
    from catproof.read.office.ods import read_ods

    return lines_of_sheets(read_ods(file.data), file.omissions)


def _docx(file: File) -> list[Line]:
    from catproof.read.office.word import read_docx

    return read_docx(file.data, file.omissions)


def _text(file: File, *, markdown: bool) -> list[Line]:
    return without_other_tables(read_text(file.text, file.omissions, markdown=markdown), file.sieve, file.omissions)


def _html(file: File) -> list[Line]:
    from catproof.read.web.html import read_html

    return read_html(file.text, file.omissions)


def _xml_spreadsheet(file: File) -> list[Line]:
    from catproof.read.office.xml_spreadsheet import read_xml_spreadsheet

    with _as_damage("XML spreadsheet"):
        return lines_of_sheets(read_xml_spreadsheet(file.text), file.omissions)


def _json(file: File) -> list[Line]:
    from catproof.read.structured import docling, mineru

    is_docling = '"DoclingDocument"' in file.text
    if not is_docling and (file.text.lstrip()[0] != "[" or '"page_idx"' not in file.text):
        raise refusals.refusal_of_data(file.text)
    with _as_damage("Docling JSON" if is_docling else "content list of MinerU"):
        return (docling.read_docling if is_docling else mineru.read_content_list)(json.loads(file.text), file.omissions)


def _doctags(file: File) -> list[Line]:
    from catproof.read.structured.doctags import read_doctags

    return read_doctags(file.text, file.omissions)


def _hocr(file: File) -> list[Sheet]:
    from catproof.read.structured.ocr_words import read_hocr

    with _as_damage("hOCR file"):
        return read_hocr(file.text)


def _alto(file: File) -> list[Sheet]:
    from catproof.read.structured.ocr_words import read_alto

    with _as_damage("ALTO file"):
        return read_alto(file.text)


def _tesseract_tsv(file: File) -> list[Sheet]:
    from catproof.read.structured.ocr_words import read_tesseract_tsv

    with _as_damage("TSV of Tesseract"):
        return read_tesseract_tsv(file.text)


@contextmanager
def _as_damage(name: str) -> Iterator[None]:
    """For a format with a fixed structure: whatever is not as its specification says is damage."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, SyntaxError, OverflowError, RecursionError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise UnreadableError(f"a damaged or truncated {name} ({cause})") from None


READERS: dict[str, Callable[[File], Sequence[Line | Sheet | Scan]]] = {
    "pdf": _pdf,
    "image": _image,
    "xlsx": _xlsx,
    "xls": _xls,
    "ods": _ods,
    "docx": _docx,
    "xml-spreadsheet": _xml_spreadsheet,
    "html": _html,
    "json": _json,
    "doctags": _doctags,
    "hocr": _hocr,
    "alto": _alto,
    "tesseract-tsv": _tesseract_tsv,
    "csv": lambda file: read_csv(file.text),
    "markdown": lambda file: _text(file, markdown=True),
    "text": lambda file: _text(file, markdown=False),
}


def read_file(
    name: str,
    content: Path | bytes,
    encoding: str | None = None,
    included: Collection[str] = (),
    sieve: Sieve | None = None,
) -> list[Line | Sheet | Scan | Remark]:
    """The lines or pages of a whole file, and what its reader has to tell. `included` is the hint on hidden things."""
    file = File(PurePath(name).suffix.lower(), content, encoding, Omissions(included), sieve)
    found = READERS[_reader_for(file)](file)
    limits.enforce(found[-1].page if found else 0, limits.PAGES, "pages")  # for every way in which a format ends one
    limits.enforce(len(found), limits.LINES, "lines")
    return [*found, *file.omissions.remarks]


def format_of(content: Path | bytes) -> str:
    """What its first bytes show: "pdf", "image", "zip", "xls", or else "text"."""
    head = _head_of(content)
    known = next((name for signature, name in _SIGNATURES.items() if head.startswith(signature)), "text")
    return "pdf" if known == "text" and re.search(rb"%PDF-\d", head[:1024]) else known


def _head_of(content: Path | bytes) -> bytes:
    if isinstance(content, bytes):
        return content[:_HEAD]
    with content.open("rb") as file:
        return file.read(_HEAD)


def _reader_for(file: File) -> str:
    refusals.refuse_by_beginning(_head_of(file.content))
    form = format_of(file.content)
    if form == "text":
        return _reader_for_text(file)
    if form == "zip":
        form = archives.kind_of(file.data)
    if form == "other":
        raise refusals.refusal_of_package(archives.marks_of(file.data))
    if form == "archive":
        raise UnreadableError("a ZIP archive with no catalog in it, or one inside another and not named .zip")
    return form


def _reader_for_text(file: File) -> str:
    if file.suffix in _BINARY_SUFFIXES and file.data.strip() and not (file.suffix == ".xlsx" and _is_markup(file)):
        raise UnreadableError(f"damaged, or wrongly named: the content is no {_BINARY_SUFFIXES[file.suffix]}")
    if structured := _structured_format_of(file):
        return structured
    if file.suffix in (".csv", ".tsv") or _has_semicolon_rows(file.text):
        return "csv"
    return "markdown" if file.suffix in _MARKDOWN else "text"


def _is_markup(file: File) -> bool:
    """Shops export HTML and XML under the name of a workbook."""
    return bool(re.search(rb"<(?:\w+:)?(?:table|Workbook)\b", file.data[: 10 * _HEAD], re.I))


def _structured_format_of(file: File) -> str | None:
    """A converter's Markdown may begin with a table in HTML, so the name decides for that."""
    head = file.text[:_HEAD]
    if _BEGINS_AS_JSON.match(head):
        return "json"
    if marked := next((name for name, mark in _MARKED_FORMATS.items() if mark.search(head)), None):
        return marked
    is_named_as_page = file.suffix in (".html", ".htm", ".xhtml")
    is_named_as_office = file.suffix in (".xls", ".xlsx", ".doc") and _is_markup(file)
    if is_named_as_page or is_named_as_office or (_BEGINS_AS_HTML.match(head) and file.suffix not in _MARKDOWN):
        return "html"
    if re.match(r"\s*<(?:\?xml|svg)\b", head) or (file.suffix == ".xml" and head.lstrip().startswith("<")):
        raise refusals.refusal_of_data(file.text)
    return None


def _has_semicolon_rows(text: str) -> bool:
    """Whether most of its first lines do. Markup has semicolons for other reasons."""
    rows = [row for row in text[:20_000].split("\n") if row.strip()]
    return sum(row.count(";") >= 3 and "&" not in row and "<" not in row for row in rows) > 0.6 * len(rows)


def can_ocr() -> bool:
    return all(find_spec(module) for module in ("rapidocr", "onnxruntime"))
