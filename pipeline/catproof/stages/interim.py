"""The files of `interim/`. Each is an extract and a last line with its checksum, so that an edited one is read anew."""

import zlib
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

import msgspec

from catproof.model.extract_file import ExtractHead, extract_from_lines
from catproof.model.grid import Extract
from catproof.model.packing import json_line
from catproof.publish.swap import write_file
from catproof.stages.project import Stored, opened


def store(path: Path, parts: Iterable[bytes]) -> None:
    write_file(path, _with_checksum(parts))


def _with_checksum(parts: Iterable[bytes]) -> Iterator[bytes]:
    checksum = 0
    for part in parts:
        checksum = zlib.crc32(part, checksum)
        yield part
    yield json_line({"checksum": checksum})


def key_of(path: Path) -> str | None:
    """The key under which a file was stored. None if there is no such file, or if it is not as it was written."""
    try:
        with path.open("rb") as file:
            first = last = file.readline()
            checksum = 0
            for line in file:
                checksum, last = zlib.crc32(last, checksum), line
        return msgspec.json.decode(first, type=ExtractHead).key if last == json_line({"checksum": checksum}) else None
    except (FileNotFoundError, msgspec.DecodeError):
        return None


def extract_in(stored: Stored, with_rows_at: Collection[int] | None = None) -> Extract:
    with opened(stored) as file:
        return extract_from_lines(file, with_rows_at)
