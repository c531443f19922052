"""Hints: what a catalog's text has lost and what a steward has corrected, kept in a YAML file beside it."""

import codecs
import json
import re
from dataclasses import dataclass, field
from types import UnionType
from typing import Any, NamedTuple

from catproof.headers import units
from catproof.headers.meanings import Meaning
from catproof.headers.series_names import name_key
from catproof.headers.units import Unit
from catproof.model.document import HIDDEN
from catproof.model.errors import UnreadableError
from catproof.model.field import Field
from catproof.model.fields import KINDS, SERIES_FACTS
from catproof.model.lengths import ROLES
from catproof.model.records import DIMENSION, WIDTH
from catproof.model.settings import SettingsError, parse_versioned, require_lists

VERSION = 3
REPLACED = "replaced"  # what the review has overwritten, and an undo brings back. It has no effect on a build
KEYS = (
    "maker", "language", "encoding", "include_hidden", "skip_pages", "supersedes", "rename", "series", "tables",
    "signed_off", REPLACED,
)  # fmt: skip
FIELDS = [meaning for meaning in Meaning if meaning.is_published and meaning != Meaning.DIMENSION]
PLACEHOLDER = re.compile(r"\{([dD])(?::0([1-9]))?\}")  # in an order code: "{d}", or "{d:03}" with zeros in front
_FACTS = {fact.name: fact for fact in SERIES_FACTS}
_TEXT_KEYS = ("anchor", "series", "kind", "maker", "header")
_OTHER_KEYS: dict[str, tuple[type | UnionType, str]] = {
    "skip": (bool, "true or false"),
    "ask": (bool, "true or false"),
    "same_header": (bool, "true or false"),
    "checked": (bool | str, "true or false"),
    "page": (int, "a number"),
}


class ColumnHint(NamedTuple):
    meaning: Meaning | None  # None leaves the column out
    unit: Unit | None = None
    symbol: str = ""  # of a dimension
    is_width: bool = False


class TableHint(NamedTuple):
    anchor: str  # text in the table, or above it
    series: str | None = None
    kind: str | None = None
    maker: str | None = None
    page: int | None = None  # where the anchor stands on several
    columns: dict[int, ColumnHint] | None = None  # by position, from 1
    header: str | None = None  # what the columns were chosen for
    same_header: bool = False  # it holds for every table with that header
    skip: bool = False
    checked: bool | str = False  # or the fingerprint of what was checked
    ask: bool = False  # it is shown and asked about, even if it seems to hold other parts

    @property
    def corrects(self) -> bool:
        """Whether it does more than name a table that was read anyway."""
        return bool(self.columns or self.skip or self.checked or self.same_header or self.ask)


@dataclass(frozen=True)
class Hints:
    maker: str | None = None
    language: str | None = None  # for the reader of the file: every vocabulary is always in use
    encoding: str | None = None
    tables: tuple[TableHint, ...] = ()
    include_hidden: tuple[str, ...] = ()
    skip_pages: tuple[range, ...] = ()
    supersedes: tuple[str, ...] = ()
    series: tuple[dict[str, Any], ...] = ()  # each with `names`, and facts under the names of their fields
    rename: dict[str, str] = field(default_factory=dict)  # the new name of each series, by the name that it was given
    written: dict[str, Any] = field(default_factory=dict)  # as the file has them

    def to_json(self) -> str:
        return json.dumps(self.written, ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str) -> "Hints":
        return hints_of(json.loads(text or "{}"))


def parse_hints(content: bytes, name: str) -> Hints:
    try:
        return hints_of(parse_versioned(content, VERSION, KEYS))
    except SettingsError as error:
        raise UnreadableError(f"its hints, {name}: {error}") from None


def hints_of(data: dict[str, Any]) -> Hints:
    data = {key: value for key, value in data.items() if value}
    for key in ("maker", "language", "encoding", "signed_off"):
        if not isinstance(data.get(key, ""), str):
            raise SettingsError(f"`{key}` must be text")
    try:
        codecs.lookup(data.get("encoding", "utf-8"))
    except LookupError as error:
        raise SettingsError(str(error)) from None
    if not isinstance(data.get("tables", []), list):
        raise SettingsError("`tables` must be a list")
    require_lists(data.get(REPLACED, {}), REPLACED)
    return Hints(
        data.get("maker"),
        data.get("language"),
        data.get("encoding"),
        tuple(_table_hint(entry, f"table {number}") for number, entry in enumerate(data.get("tables", []), 1)),
        _hidden(data.get("include_hidden", [])),
        tuple(map(pages_in, listed(data.get("skip_pages", [])))),
        _older_editions(data.get("supersedes", [])),
        tuple(map(_series_hint, listed(data.get("series", [])))),
        _renames(data.get("rename", {})),
        data,
    )


def listed(given: Any) -> list[Any]:
    return given if isinstance(given, list) else [given]


def _older_editions(given: Any) -> tuple[str, ...]:
    if not all(isinstance(name, str) for name in listed(given)):
        raise SettingsError("`supersedes` must name catalogs, in quotation marks")
    return tuple(listed(given))


def _renames(given: Any) -> dict[str, str]:
    if not isinstance(given, dict) or not all(map(_is_text, [*given, *given.values()])):
        raise SettingsError('`rename` must give each old name its new one, in quotation marks: {"XY 1": "Rapid 1"}')
    if len(set(map(name_key, given))) < len(given):
        raise SettingsError("`rename` names one series twice, in two spellings")
    return {old: " ".join(new.split()) for old, new in given.items()}


def _hidden(given: Any) -> tuple[str, ...]:
    topics = list(HIDDEN) if given is True else listed(given)
    if not all(topic in HIDDEN for topic in topics):
        raise SettingsError(f"`include_hidden` must be true, or a list of these: {', '.join(HIDDEN)}")
    return tuple(map(str, topics))


def pages_in(given: Any) -> range:
    found = re.fullmatch(r"([1-9][0-9]{0,5})(?: ?[-–] ?([1-9][0-9]{0,5}))?", str(given))
    if not found or int(found[2] or found[1]) < int(found[1]):
        raise SettingsError(f'`skip_pages` takes pages such as 3 and stretches such as "7-9", and not {given!r}')
    return range(int(found[1]), int(found[2] or found[1]) + 1)


def _series_hint(entry: Any) -> dict[str, Any]:
    names, keys = listed(entry.get("names", [])) if isinstance(entry, dict) else [], (*_FACTS, "order_code", "lengths")
    if not names or not all(isinstance(name, str) for name in names) or not set(entry) <= {"names", *keys}:
        raise SettingsError(f"each entry of `series` needs `names`, and may have {', '.join(keys)}")
    for key, value in entry.items():
        if wanted := _wanted_instead(_FACTS[key], value) if key in _FACTS else _wanted_for_articles(key, value):
            raise SettingsError(f"series {names[0]}: `{key}` must be {wanted}")
    return {**entry, "names": names}


def _wanted_for_articles(key: str, value: Any) -> str | None:
    """None if the value will do."""
    if key == "order_code":
        is_pattern = _is_text(value) and "{d" in value and not re.search("[{}]", PLACEHOLDER.sub("", value))
        return None if is_pattern else 'a pattern with {d} and perhaps {D}, in quotation marks: "XY {d:03}/{D}"'
    if key == "lengths":
        are_roles = isinstance(value, dict) and set(value) <= set(ROLES) and all(map(_is_text, value.values()))
        return None if are_roles else f"a symbol for some of {', '.join(ROLES)}, as in {{width_mm: B}}"
    return None


def _wanted_instead(fact: Field, value: Any) -> str | None:
    """None if the value will do."""
    if fact.type == "boolean":
        return None if isinstance(value, bool) else "true or false"
    if fact.limits:
        low, high = fact.limits
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        return None if is_number and low <= value <= high else f"a number from {low:g} to {high:g}"
    if fact.choices:
        return None if value in fact.choices else " or ".join(fact.choices)
    return None if isinstance(value, str) else "text"


def _table_hint(entry: Any, where: str) -> TableHint:
    if not isinstance(entry, dict) or "anchor" not in entry or not set(entry) <= set(TableHint._fields):
        raise SettingsError(f"{where} needs an `anchor`, and may have {', '.join(TableHint._fields[1:])}")
    if not all(_is_text(entry[key]) for key in _TEXT_KEYS if key in entry):
        raise SettingsError(f"{where}: put each text in quotation marks")
    where = f"{where} (“{entry['anchor']}”)"
    if entry.get("kind", KINDS[0]) not in KINDS:
        raise SettingsError(f"{where}: `kind` must be one of {', '.join(KINDS)}")
    for key, (types, wanted) in _OTHER_KEYS.items():
        if key in entry and not isinstance(entry[key], types):
            raise SettingsError(f"{where}: `{key}` must be {wanted}")
    columns = _column_hints(entry.get("columns") or {}, where)
    return TableHint(**entry)._replace(anchor=" ".join(entry["anchor"].split()), columns=columns or None)


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and bool(value.strip())


def _column_hints(given: Any, where: str) -> dict[int, ColumnHint]:
    if not isinstance(given, dict) or not all(re.fullmatch("[1-9][0-9]{0,3}", str(key)) for key in given):
        raise SettingsError(f"{where}: `columns` must give fields to positions from 1, as in {{3: torque_nm}}")
    return {int(key): _column_hint(value, f"{where}, column {key}") for key, value in given.items()}


def _column_hint(given: Any, where: str) -> ColumnHint:
    given = given if isinstance(given, dict) else {"field": given}
    if "field" not in given or not set(given) <= {"field", "unit"}:
        raise SettingsError(f"{where} needs a `field`, and may have a `unit`")
    name, spelled = given["field"], given.get("unit")
    if name is None:
        return ColumnHint(None)
    symbol = name.removeprefix(DIMENSION).strip() if isinstance(name, str) and name.startswith(DIMENSION) else ""
    if not symbol and name not in (*FIELDS, WIDTH):
        known = ", ".join([*FIELDS, WIDTH])
        raise SettingsError(f"{where}: `{name}` is no field. The fields are {known}, and {DIMENSION}L1")
    meaning = Meaning.DIMENSION if symbol or name == WIDTH else Meaning(name)
    unit = next((unit for unit in units.parse(str(spelled)) if unit.quantity == meaning.quantity), None)
    if spelled is not None and unit is None:
        raise SettingsError(f"{where}: “{spelled}” is no unit for {name}")
    return ColumnHint(meaning, unit, symbol, name == WIDTH)
