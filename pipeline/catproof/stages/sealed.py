"""Files of JSON lines that end with their checksum, so that a cut or edited one is known and made anew."""

import zlib
from collections.abc import Iterable, Iterator
from itertools import takewhile
from pathlib import Path
from typing import TypeVar

import msgspec

from catproof.model.packing import json_line
from catproof.publish.swap import write_file

Head = TypeVar("Head")


def store(path: Path, parts: Iterable[bytes]) -> None:
    write_file(path, _with_checksum(parts))


def _with_checksum(parts: Iterable[bytes]) -> Iterator[bytes]:
    checksum = 0
    for part in parts:
        checksum = zlib.crc32(part, checksum)
        yield part
    yield json_line({"checksum": checksum})


def without_checksum(lines: Iterable[bytes]) -> Iterator[bytes]:
    return takewhile(lambda line: not line.startswith(b'{"checksum":'), lines)


def head_of(path: Path, kind: type[Head]) -> Head | None:
    """The first line of a file. None if there is no such file, or if it is not as it was written."""
    try:
        with path.open("rb") as file:
            first = last = file.readline()
            checksum = 0
            for line in file:
                checksum, last = zlib.crc32(last, checksum), line
        return msgspec.json.decode(first, type=kind) if last == json_line({"checksum": checksum}) else None
    except (FileNotFoundError, msgspec.DecodeError):
        return None
