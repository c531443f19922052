"""Choose a file's reader by what it holds, and by its name only where the content leaves it open."""

import re
from importlib.util import find_spec
from pathlib import Path, PurePath

from catproof.model.document import Line, Scan, Sheet
from catproof.model.errors import UnreadableError
from catproof.read import limits
from catproof.read.encoding import decode

OCR_HELP = 'install the OCR extra: pip install ".[ocr]" in a checkout of catproof (the extra is catproof[ocr])'
_SIGNATURES = {
    b"\x89PNG": "image", b"\xff\xd8\xff": "image", b"II*\x00": "image", b"MM\x00*": "image",
    b"PK\x03\x04": "workbook", b"\xd0\xcf\x11\xe0": "office",
}  # fmt: skip
_BINARY_SUFFIXES = {".pdf": "PDF", ".xlsx": "XLSX workbook", ".png": "image", ".jpg": "image", ".jpeg": "image"}


def can_ocr() -> bool:
    return all(find_spec(module) for module in ("rapidocr", "onnxruntime"))


def format_of(content: Path | bytes) -> str:
    if isinstance(content, Path):
        with content.open("rb") as file:
            content = file.read(1024)
    known = next((name for signature, name in _SIGNATURES.items() if content.startswith(signature)), "text")
    return "pdf" if known == "text" and re.search(rb"%PDF-\d", content[:1024]) else known


def read_file(name: str, content: Path | bytes, encoding: str | None = None) -> list[Line | Sheet | Scan]:
    """The lines or pages of a whole file. Each reader is imported when it is needed, since most builds use few."""
    form, suffix = format_of(content), PurePath(name).suffix.lower()
    if form == "pdf":
        from catproof.read.pdf import page_count, read_pdf

        return [*read_pdf(content, range(1, page_count(content) + 1))]
    if form == "image":
        from catproof.read.images import read_scans

        return [*read_scans(content)]
    if form == "office":
        raise UnreadableError("an encrypted workbook or an old Office file: save it as XLSX without a password")
    if form == "text":
        size = content.stat().st_size if isinstance(content, Path) else len(content)
        limits.enforce(size, limits.TEXT_BYTES, "bytes of text")
    data = content.read_bytes() if isinstance(content, Path) else content
    if form == "workbook":
        from catproof.read.workbook import read_workbook

        return [*read_workbook(data)]
    if data.strip() and suffix in _BINARY_SUFFIXES:
        raise UnreadableError(f"damaged, or wrongly named: the content is no {_BINARY_SUFFIXES[suffix]}")
    return [*_read_characters(decode(data, encoding), suffix)]


def _read_characters(text: str, suffix: str) -> list[Line]:
    if not text.strip():
        raise UnreadableError("the file is empty")
    if suffix in (".csv", ".tsv") or _has_semicolon_rows(text):
        from catproof.read.delimited import read_csv

        return read_csv(text)
    if suffix in (".html", ".htm", ".xhtml") or re.match(r"\s*<(!doctype html|html)", text, re.I):
        from catproof.read.html import read_html

        return read_html(text)
    from catproof.read.text import read_text

    return read_text(text, markdown=suffix in (".md", ".markdown"))


def _has_semicolon_rows(text: str) -> bool:
    rows = [row for row in text[:20_000].split("\n") if row.strip()]
    return sum(row.count(";") >= 3 and "&" not in row and "<" not in row for row in rows) > 0.6 * len(rows)
