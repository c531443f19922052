"""Hints: what a catalog's text has lost, kept in a YAML file beside it."""

import codecs
import json
from dataclasses import astuple, dataclass
from typing import Any, NamedTuple

from catproof.model.document import HIDDEN
from catproof.model.errors import UnreadableError
from catproof.model.fields import KINDS
from catproof.model.settings import SettingsError, parse_versioned

VERSION = 2


class TableHint(NamedTuple):
    anchor: str  # text of a line in the table, or above it
    series: str
    kind: str | None = None


@dataclass(frozen=True)
class Hints:
    maker: str | None = None
    language: str | None = None  # for the reader of the file: every vocabulary is always in use
    encoding: str | None = None
    tables: tuple[TableHint, ...] = ()
    include_hidden: tuple[str, ...] = ()

    def to_json(self) -> str:
        return json.dumps(astuple(self), ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str) -> "Hints":
        maker, language, encoding, tables, hidden = json.loads(text)
        return cls(maker, language, encoding, tuple(TableHint(*table) for table in tables), tuple(hidden))


def parse_hints(content: bytes, name: str) -> Hints:
    try:
        data = parse_versioned(content, VERSION, ("maker", "language", "encoding", "tables", "include_hidden"))
        for key in ("maker", "language", "encoding"):
            if not isinstance(data.get(key) or "", str):
                raise SettingsError(f"`{key}` must be text")
        if data.get("encoding"):
            codecs.lookup(data["encoding"])
        if not isinstance(data.get("tables") or [], list):
            raise SettingsError("`tables` must be a list")
        tables = tuple(_table_hint(entry, number) for number, entry in enumerate(data.get("tables") or [], 1))
        hidden = _hidden(data.get("include_hidden") or [])
    except (SettingsError, LookupError) as error:
        raise UnreadableError(f"its hints, {name}: {error}") from None
    return Hints(data.get("maker"), data.get("language"), data.get("encoding"), tables, hidden)


def _hidden(given: Any) -> tuple[str, ...]:
    topics = list(HIDDEN) if given is True else given if isinstance(given, list) else [given]
    if not all(topic in HIDDEN for topic in topics):
        raise SettingsError(f"`include_hidden` must be true, or a list of these: {', '.join(HIDDEN)}")
    return tuple(map(str, topics))


def _table_hint(entry: Any, number: int) -> TableHint:
    if not isinstance(entry, dict) or not {"anchor", "series"} <= set(entry) <= set(TableHint._fields):
        raise SettingsError(f"table {number} needs `anchor` and `series`, and may have `kind`")
    if not all(isinstance(value, str) and value.strip() for value in entry.values()):
        raise SettingsError(f"table {number}: put each value in quotation marks")
    if entry.get("kind", KINDS[0]) not in KINDS:
        raise SettingsError(f"table {number}: `kind` must be one of {', '.join(KINDS)}")
    return TableHint(" ".join(entry["anchor"].split()), entry["series"], entry.get("kind"))
