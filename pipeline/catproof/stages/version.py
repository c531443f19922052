"""Digests of the code behind a cached result. When that code changes, the result is made anew."""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
OCR_CODE = ("read/**/*.py", "model/*.py")
READING_CODE = (
    *OCR_CODE,
    "tables/**/*.py",
    "stages/extract.py",
    "stages/interim.py",
    "stages/sealed.py",
    "hints/hint_file.py",
    "headers/**/*",
)
READERS = (
    "charset-normalizer", "cssselect2", "lxml", "msgspec", "numpy", "odfdo", "openpyxl", "pdfplumber", "pillow",
    "pypdfium2", "python-docx", "pyyaml", "tinycss2", "xlrd",
)  # fmt: skip
WRITERS = ("great-expectations", "jinja2", "pandas", "pandera", "pyarrow")


def _digest(patterns: Iterable[str], more: Iterable[str]) -> str:
    found = {path for pattern in patterns for path in _PACKAGE.glob(pattern)}
    files = sorted(path for path in found if path.is_file() and path.suffix != ".pyc" and path.name[0] != ".")
    digest = hashlib.sha256(b"".join(path.read_bytes().replace(b"\r\n", b"\n") for path in files))
    digest.update(" ".join(more).encode())
    return digest.hexdigest()


def _release_of(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "none"


@cache
def extraction_version() -> str:
    return _digest(READING_CODE, [*map(_release_of, READERS), ocr_version()])


@cache
def ocr_version() -> str:
    return _digest(OCR_CODE, map(_release_of, ("rapidocr", "onnxruntime")))


@cache
def task_version() -> str:
    """Of all that a worker's task can use: every file of the package, and the readers."""
    return _digest(["**/*"], [extraction_version()])


@cache
def code_version() -> str:
    return _digest([], [task_version(), *map(_release_of, WRITERS)])
