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
    digest.update(" ".join(map(metadata.version, libraries)).encode())
    return digest.hexdigest()


@cache
def extraction_version() -> str:
    patterns = ("read/*.py", "tables/*.py", "model/document.py", "model/grid.py", "stages/extract.py")
    return _digest(patterns, ("pypdfium2", "pdfplumber", "openpyxl", "lxml"))


@cache
def ocr_version() -> str:
    return _digest(["read/ocr.py"], [])


@cache
def code_version() -> str:
    return _digest(("**/*.py", "**/*.yaml"), ()) + extraction_version()
