"""Digests of the code behind a cached result. When that code changes, the result is made anew."""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


def _digest(patterns: Iterable[str], libraries: Iterable[str]) -> str:
    files = sorted(path for pattern in patterns for path in _PACKAGE.glob(pattern))
    digest = hashlib.sha256(b"".join(path.read_bytes().replace(b"\r\n", b"\n") for path in files))
    digest.update(" ".join(map(_release_of, libraries)).encode())
    return digest.hexdigest()


def _release_of(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "none"


@cache
def extraction_version() -> str:
    patterns = (
        "read/*.py",
        "tables/*.py",
        "model/document.py",
        "model/grid.py",
        "stages/extract.py",
        "records/hints.py",
    )
    readers = ("pypdfium2", "pdfplumber", "openpyxl", "lxml", "xlrd", "odfdo", "python-docx", "cssselect2", "pillow")
    return _digest(patterns, readers) + ocr_version()


@cache
def ocr_version() -> str:
    return _digest(["read/ocr.py", "read/pictures.py"], ("rapidocr", "onnxruntime"))


@cache
def code_version() -> str:
    return _digest(("**/*.py", "**/*.yaml"), ()) + extraction_version()
