"""ZIP archives: those that are one document, such as a workbook, and those that hold catalogs."""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from catproof.model.errors import UnreadableError
from catproof.read import limits

_DOCUMENTS = {
    "xlsx": re.compile(r"spreadsheetml\.(?:sheet|template)\.main|ms-excel\.\w+\.macroEnabled\.main|xl/workbook\.xml"),
    "docx": re.compile(r"wordprocessingml\.(?:document|template)\.main|ms-word\.\w+\.macroEnabled|word/document\.xml"),
    "ods": re.compile(r"opendocument\.spreadsheet"),
}
_DECLARATIONS = ("mimetype", "[Content_Types].xml")
_MAIN_PARTS = ("word/document.xml", "xl/workbook.xml", "Index/Document.iwa")
_IN_UTF8 = 0x800  # the flag of a name
Member = tuple[str, ...]
"""The name of a file in an archive, after those of the archives that it is nested in."""


@contextmanager
def _as_unreadable() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeDecodeError) as error:
        raise UnreadableError(f"a damaged or truncated ZIP archive or Office file ({error})") from None
    except RuntimeError:  # also for a compression that Python lacks
        raise UnreadableError("it is encrypted in its archive, or packed in an unusual way: unpack it") from None


def _archive(content: Path | bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content) if isinstance(content, bytes) else content)
    limits.enforce(sum(entry.file_size for entry in archive.infolist()), limits.UNPACKED_BYTES, "bytes unpacked")
    return archive


@contextmanager
def _opened(content: Path | bytes) -> Iterator[zipfile.ZipFile]:
    with _as_unreadable(), _archive(content) as archive:
        yield archive


def kind_of(content: Path | bytes) -> str:
    """`xlsx`, `docx`, `ods`, `other` for a document of another kind, or `archive`."""
    marks = marks_of(content)
    return next((kind for kind, mark in _DOCUMENTS.items() if mark.search(marks)), "other") if marks else "archive"


def marks_of(content: Path | bytes) -> str:
    """The types that a document declares, and its main part if that has its usual name. Empty for a mere archive."""
    with _opened(content) as archive:
        found = [name for name in _DECLARATIONS if name in archive.NameToInfo]
        declared = [f"{name} {archive.open(name).read(1_000_000).decode(errors='replace')}" for name in found]
        return " ".join([*declared, *(name for name in _MAIN_PARTS if name in archive.NameToInfo)])


def _name_of(entry: zipfile.ZipInfo) -> str:
    """macOS and many libraries write UTF-8 without its flag. Hardly any name in another encoding is valid UTF-8."""
    try:
        return entry.filename if entry.flag_bits & _IN_UTF8 else entry.filename.encode("cp437").decode()
    except UnicodeError:
        return entry.filename


def members_of(content: Path) -> list[Member]:
    """Its files, and those of the archives in it. The limits hold for all of them together."""
    found: list[Member] = []
    pending: list[Member] = [()]
    size = 0
    while pending:
        outer = pending.pop()
        limits.enforce(len(outer) + 1, limits.NESTING, "archives inside each other")
        with _opened(unpacked(content, outer) if outer else content) as archive:
            for entry in (entry for entry in archive.infolist() if not entry.is_dir()):
                is_archive = entry.filename.lower().endswith(".zip") and "__MACOSX" not in entry.filename
                (pending if is_archive else found).append((*outer, _name_of(entry)))
                size += entry.file_size
        limits.enforce(len(found) + len(pending), limits.MEMBERS, "files in an archive")
        limits.enforce(size, limits.UNPACKED_BYTES, "bytes unpacked")
    return sorted(set(found))


def unpacked(path: Path, member: Member) -> bytes:
    """Into memory. Nothing of an archive is ever written to disk."""
    status = path.stat()
    with _as_unreadable():
        archive, entries = _listed(path, member[:-1], (status.st_mtime_ns, status.st_size, status.st_ino, os.getpid()))
        return archive.read(entries[member[-1]])


@lru_cache(maxsize=limits.NESTING)
def _listed(path: Path, outer: Member, state: object) -> tuple[zipfile.ZipFile, dict[str, zipfile.ZipInfo]]:
    """An archive stays open for its next member, or else its list would be read once for each.

    `state` tells when the file has changed, or when a fork must not share the position in it.
    """
    archive = _archive(unpacked(path, outer) if outer else path)
    return archive, {_name_of(entry): entry for entry in archive.infolist()}
