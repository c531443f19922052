"""ZIP archives: those that are one document, such as a workbook, and those that hold catalogs."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from catproof.model.errors import UnreadableError
from catproof.read import limits

_DOCUMENTS = {"xl/workbook.xml": "xlsx", "word/document.xml": "docx"}
Member = tuple[str, ...]
"""The name of a file in an archive, after those of the archives that it is nested in."""


@contextmanager
def _opened(content: Path | bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(content) if isinstance(content, bytes) else content) as archive:
            limits.enforce(
                sum(entry.file_size for entry in archive.infolist()), limits.UNPACKED_BYTES, "bytes unpacked"
            )
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeDecodeError) as error:
        raise UnreadableError(f"a damaged or truncated ZIP archive or Office file ({error})") from None
    except RuntimeError:  # also for a compression that Python lacks
        raise UnreadableError("it is encrypted in its archive, or packed in an unusual way: unpack it") from None


def kind_of(content: Path | bytes) -> str:
    """`xlsx`, `docx`, `ods`, `other` for a document of another kind, or `archive`."""
    with _opened(content) as archive:
        names = set(archive.namelist())
        if "mimetype" in names:
            return "ods" if b"opendocument.spreadsheet" in archive.open("mimetype").read(100) else "other"
        plain = "other" if "[Content_Types].xml" in names else "archive"
        return next((kind for name, kind in _DOCUMENTS.items() if name in names), plain)


def members_of(content: Path | bytes) -> list[Member]:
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
                (pending if is_archive else found).append((*outer, entry.filename))
                size += entry.file_size
        limits.enforce(len(found) + len(pending), limits.MEMBERS, "files in an archive")
        limits.enforce(size, limits.UNPACKED_BYTES, "bytes unpacked")
    return sorted(set(found))


def unpacked(content: Path | bytes, member: Sequence[str]) -> bytes:
    """Into memory. Nothing of an archive is ever written to disk."""
    with _opened(content) as archive:
        inner = archive.read(member[0])
    return unpacked(inner, member[1:]) if member[1:] else inner
