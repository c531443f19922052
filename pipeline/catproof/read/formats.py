"""Choose a file's reader by what it holds, and by its name only where the content leaves it open."""

import re
from collections.abc import Collection, Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path, PurePath

from catproof.model.document import Line, Remark, Scan, Sheet, Sieve
from catproof.model.errors import UnreadableError
from catproof.read import archives, limits
from catproof.read.encoding import decode
from catproof.read.omissions import Omissions

OCR_HELP = 'install the OCR extra: pip install ".[ocr]" in a checkout of catproof (the extra is catproof[ocr])'
_FIGURE = re.compile(r"(?<![^\s,;|>])M?[0-9][0-9.]*")
_SIGNATURES = {
    b"\x89PNG": "image", b"\xff\xd8\xff": "image", b"II*\x00": "image", b"MM\x00*": "image", b"II+\x00": "image",
    b"MM\x00+": "image", b"PK\x03\x04": "zip", b"PK\x05\x06": "zip", b"\xd0\xcf\x11\xe0": "xls",
}  # fmt: skip
_BINARY_SUFFIXES = {
    ".pdf": "PDF", ".xlsx": "XLSX workbook", ".ods": "ODS workbook", ".docx": "DOCX document", ".zip": "ZIP archive",
    ".png": "image", ".jpg": "image", ".jpeg": "image",
}  # fmt: skip


def can_ocr() -> bool:
    return all(find_spec(module) for module in ("rapidocr", "onnxruntime"))


def format_of(content: Path | bytes) -> str:
    if isinstance(content, Path):
        with content.open("rb") as file:
            content = file.read(1024)
    known = next((name for signature, name in _SIGNATURES.items() if content.startswith(signature)), "text")
    return "pdf" if known == "text" and re.search(rb"%PDF-\d", content[:1024]) else known


def read_file(
    name: str,
    content: Path | bytes,
    encoding: str | None = None,
    included: Collection[str] = (),
    sieve: Sieve | None = None,
) -> list[Line | Sheet | Scan | Remark]:
    """The lines or pages of a whole file, and what its reader has to tell. `included` is the hint on hidden things."""
    omissions = Omissions(included)
    return [*_read(PurePath(name).suffix.lower(), content, encoding, omissions, sieve), *omissions.remarks]


def _read(
    suffix: str, content: Path | bytes, encoding: str | None, omissions: Omissions, sieve: Sieve | None
) -> Sequence[Line | Sheet | Scan]:
    """Each reader is imported when it is needed, since most builds use few."""
    form = format_of(content)
    if form == "pdf":
        from catproof.read.pdf import read_pdf

        return read_pdf(content, None, omissions, sieve)
    if form == "image":
        from catproof.read.images import read_scans

        return read_scans(content)
    size = content.stat().st_size if isinstance(content, Path) else len(content)
    limits.enforce(size, limits.TEXT_BYTES, "bytes of text" if form == "text" else "bytes")
    data = content.read_bytes() if isinstance(content, Path) else content
    if form != "text":
        return _read_office(data, archives.kind_of(data) if form == "zip" else form, omissions)
    if data.strip() and suffix in _BINARY_SUFFIXES:
        raise UnreadableError(f"damaged, or wrongly named: the content is no {_BINARY_SUFFIXES[suffix]}")
    return _read_characters(decode(data, encoding), suffix, omissions)


def _read_office(data: bytes, kind: str, omissions: Omissions) -> list[Line]:
    if kind == "docx":
        from catproof.read.word import read_docx

        return read_docx(data, omissions)
    if kind == "archive":
        raise UnreadableError("a ZIP archive with no catalog in it, or one inside another and not named .zip")
    if kind == "other":
        raise UnreadableError("an Office file that is no XLSX, XLS, ODS or DOCX: save it as one of these, or as PDF")
    from catproof.read.sheets import lines_of_sheets

    reader = getattr(import_module(f"catproof.read.{kind}"), f"read_{kind}")
    return lines_of_sheets(reader(data), omissions)


def _read_characters(text: str, suffix: str, omissions: Omissions) -> list[Line]:
    if not text.strip():
        raise UnreadableError("the file is empty")
    limits.enforce(text.count("\n"), limits.LINES, "lines")
    if len(text) > limits.CELLS:
        limits.enforce(sum(1 for _ in _FIGURE.finditer(text)), limits.CELLS, "numbers")
    if suffix in (".csv", ".tsv") or _has_semicolon_rows(text):
        from catproof.read.delimited import read_csv

        return read_csv(text)
    if suffix in (".html", ".htm", ".xhtml") or re.match(r"\s*<(!doctype html|html)", text, re.I):
        from catproof.read.html import read_html

        return read_html(text, omissions)
    from catproof.read.text import read_text

    return read_text(text, omissions, markdown=suffix in (".md", ".markdown"))


def _has_semicolon_rows(text: str) -> bool:
    rows = [row for row in text[:20_000].split("\n") if row.strip()]
    return sum(row.count(";") >= 3 and "&" not in row and "<" not in row for row in rows) > 0.6 * len(rows)
