"""JSON for what the stages hand to each other, which is most of a build's bytes."""

from typing import Any

import msgspec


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
