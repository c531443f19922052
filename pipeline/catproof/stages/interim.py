"""The files of `interim/`. Each holds one extract."""

from collections.abc import Collection
from itertools import chain
from pathlib import Path

import msgspec

from catproof.model.extract_file import ExtractHead, extract_from_lines
from catproof.model.grid import Extract
from catproof.model.packing import json_line
from catproof.stages import sealed
from catproof.stages.project import Stored, opened


def key_of(path: Path) -> str | None:
    """The key under which a file was stored. None if there is no such file, or if it is not as it was written."""
    head = sealed.head_of(path, ExtractHead)
    return head.key if head else None


def give_other_hints(path: Path, key: str, hints: str) -> None:
    first, *rest = path.read_bytes().splitlines(keepends=True)
    head = msgspec.structs.replace(msgspec.json.decode(first, type=ExtractHead), key=key, hints=hints)
    sealed.store(path, chain([json_line(head)], sealed.without_checksum(rest)))


def extract_in(stored: Stored, with_rows_at: Collection[int] | None = None) -> Extract:
    with opened(stored) as file:
        return extract_from_lines(file, with_rows_at)
