"""JSON for what the stages hand to each other, which is most of a build's bytes."""

import zlib
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

import msgspec

Item = TypeVar("Item")
_BYTES_AT_ONCE = 1 << 18


def pack(value: Any) -> str:
    """Without spaces. Tuples become lists, and dataclasses objects."""
    try:
        return msgspec.json.encode(value).decode()
    except UnicodeEncodeError:
        return pack(_encodable(msgspec.to_builtins(value)))


def _encodable(value: Any) -> Any:
    """A damaged file can yield half of a surrogate pair."""
    if isinstance(value, dict):
        return {_encodable(key): _encodable(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_encodable, value))
    return value.encode(errors="replace").decode() if isinstance(value, str) else value


def unpack(text: str | bytes) -> Any:
    try:
        return msgspec.json.decode(text)
    except msgspec.DecodeError as error:
        raise ValueError(str(error)) from None


def batches(items: Iterable[Item], size: int = 5000) -> Iterator[list[Item]]:
    """So that no more than these are in two forms at once."""
    rest = iter(items)
    return iter(lambda: list(islice(rest, size)), [])


def pack_lines(items: Iterable[Any]) -> Iterator[str]:
    """The parts of a list's inside, with one item to a line."""
    for number, batch in enumerate(batches(items)):
        yield (",\n" if number else "") + ",\n".join(map(pack, batch))


def unpack_lines(text: bytes, start: int, end: int) -> Iterator[Any]:
    """The items that `pack_lines` wrote between two places of a text."""
    while start < end:
        cut = text.find(b",\n", start + _BYTES_AT_ONCE, end)
        yield from unpack(b"[" + text[start : end if cut < 0 else cut] + b"]")
        start = end if cut < 0 else cut + 2


def compressed(texts: Iterable[str], *, is_large: bool) -> list[bytes]:
    """For the way out of a worker. What is made of a large catalog would not fit beside it otherwise."""
    return [zlib.compress(text.encode(), 1 if is_large else 0) for text in texts]


def expanded(parts: Iterable[bytes]) -> Iterator[bytes]:
    return map(zlib.decompress, parts)
