"""JSON for what the stages hand to each other, which is most of a build's bytes."""

import zlib
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

import msgspec

Item = TypeVar("Item")


def pack(value: Any) -> str:
    """JSON without spaces. Tuples become lists, and dataclasses objects."""
    return _encoded(value).decode()


def json_line(value: Any) -> bytes:
    return _encoded(value) + b"\n"


def _encoded(value: Any) -> bytes:
    try:
        return msgspec.json.encode(value)
    except UnicodeEncodeError:
        return msgspec.json.encode(_encodable(msgspec.to_builtins(value)))


def _encodable(value: Any) -> Any:
    """A damaged file can yield half of a surrogate pair, which becomes a question mark."""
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
    """The items in lists of this size, and a shorter one at the end."""
    rest = iter(items)
    return iter(lambda: list(islice(rest, size)), [])


def compressed(parts: Iterable[bytes]) -> list[bytes]:
    """For the way out of a worker. What is made of a large catalog would not fit in memory beside it otherwise."""
    return [zlib.compress(b"".join(batch), level=1) for batch in batches(parts, 50)]


def expanded(parts: Iterable[bytes]) -> Iterator[bytes]:
    return map(zlib.decompress, parts)
