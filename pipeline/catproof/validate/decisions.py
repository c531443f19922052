"""A steward's decisions: the entries of decisions.yaml."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import StrEnum
from functools import lru_cache
from pathlib import Path
from typing import Any

from catproof.model.errors import CatproofError
from catproof.model.fields import FIELDS
from catproof.model.ids import stable_id
from catproof.model.settings import SettingsError, parse_versioned, require_lists

VERSION = 3
FROM_THE_PAGE = ("hints", "remove", "browser")
_THREAD = re.compile(r"M[1-9][0-9]?(\.[0-9])?|(#[0-9]{1,2}|[0-9]{1,2}/(2|4|8|16))-[0-9]{1,2}")
REPLACED = "replaced"  # per batch, the entries that it has replaced and that an undo brings back


class Action(StrEnum):
    ACCEPT = "accept"
    SET = "set"
    DROP = "drop"
    WITHHOLD = "withhold"


_NEEDED = {
    Action.ACCEPT: ["finding"],
    Action.SET: ["row", "column", "value"],
    Action.DROP: ["row"],
    Action.WITHHOLD: ["row", "column"],
}
_ORDER = (
    "finding", "action", "source", "label", "row", "column", "printed", "published", "value", "reason", "within",
    "series", "digest", "batch",
)  # fmt: skip
_NAMES_OF_ROWS = ("bore_mm", "outer_diameter_mm", "shaft_mm", "thread", "yield_mpa", "c_factor")


@dataclass(frozen=True)
class Decision:
    action: Action
    source: str
    printed: str  # the text that was decided on. If the catalog no longer prints it, the entry is stale.
    reason: str
    finding: str | None = None
    row: str | None = None
    column: str | None = None
    value: float | str | None = None
    published: str | None = None  # the value that was accepted. If another would be published, the entry is stale.
    within: str | None = None  # all that its row prints, by which it is found under any name
    series: str | None = None  # what its table was called, where it concerns no single row
    digest: str | None = None  # of the file, by which that is found under any name
    label: str | None = None  # the series and size of its row, for people to read
    batch: str | None = None  # equal for the entries that one action wrote, which are undone together

    @property
    def name(self) -> str:
        return f"{self.action} {self.finding or self.row} in {self.source}"

    @property
    def subjects(self) -> list[object]:
        """What no second entry may decide."""
        subjects: list[object] = [self.finding] if self.finding else []
        if self.action != Action.ACCEPT:
            subjects.append((self.row, None if self.action == Action.DROP else self.column))
        return subjects

    @property
    def change_id(self) -> str:
        """Of the change that it is part of."""
        return self.batch or stable_id("c", self.source, *self.subjects)

    def to_entry(self) -> dict[str, Any]:
        return {key: value for key in _ORDER if (value := getattr(self, key)) is not None}


def load_decisions(path: Path | None) -> list[Decision]:
    return list(decisions_in(path.read_bytes(), path)) if path else []


@lru_cache(maxsize=4)
def decisions_in(content: bytes, path: Path) -> tuple[Decision, ...]:
    try:
        return tuple(parse_decisions(content))
    except SettingsError as error:
        raise CatproofError(f"{path}: {error}") from None


def parse_decisions(content: bytes) -> list[Decision]:
    data = parse_versioned(content, VERSION, ("decisions", REPLACED, *FROM_THE_PAGE))
    require_lists(data.get(REPLACED) or {}, REPLACED)
    if data.keys() & set(FROM_THE_PAGE):
        raise SettingsError("this is a download from the report. Take it in with `catproof decide --merge`")
    return decisions_of(data.get("decisions") or [])


def decisions_of(entries: Any) -> list[Decision]:
    if not isinstance(entries, list):
        raise SettingsError("`decisions` must be a list")
    decisions = [parse_entry(entry, f"entry {number}") for number, entry in enumerate(entries, 1)]
    seen: dict[object, int] = {}
    for number, decision in enumerate(decisions, 1):
        for key in decision.subjects:
            if seen.setdefault(key, number) != number:
                raise SettingsError(f"entries {seen[key]} and {number} decide the same thing: keep one")
    return decisions


def parse_entry(entry: Any, where: str) -> Decision:
    if fault := _fault_in_keys(entry) or _fault_in_values(entry):
        raise SettingsError(where + fault)
    return Decision(**(entry | {"action": Action(entry["action"])}))


def _fault_in_keys(entry: Any) -> str | None:
    """The rest of a message that begins with the entry's name."""
    known = [field.name for field in fields(Decision)]
    if not isinstance(entry, dict):
        return f" must hold the keys {', '.join(known)}"
    if unknown := [str(key) for key in entry if key not in known]:
        return f": unknown key `{unknown[0]}`"
    if entry.get("action") not in list(Action):
        return ": `action` must be accept, set, withhold or drop"
    lacking = [key for key in ("source", "printed", "reason", *_NEEDED[entry["action"]]) if entry.get(key) is None]
    return f": `{lacking[0]}` is missing" if lacking else None


def _fault_in_values(entry: dict[str, Any]) -> str | None:
    if untyped := [key for key, value in entry.items() if key != "value" and not isinstance(value, str | None)]:
        return f": put the value of `{untyped[0]}` in quotation marks"
    if not entry["reason"].strip():
        return ": `reason` is empty"
    if entry["action"] == Action.WITHHOLD and entry["column"] in _NAMES_OF_ROWS:
        return f": {entry['column']} tells which row this is, and cannot be withheld. Set it, or drop the row"
    if entry["action"] != Action.SET:
        return ": only `set` takes a `value`" if "value" in entry else None
    fault = _fault_in_value(entry["column"], entry["value"])
    return f": {fault}" if fault else None


def can_be_withheld(table: str, column: str) -> bool:
    """What tells one row from another cannot."""
    return column not in _NAMES_OF_ROWS and (table, column) != ("hub_factors", "hub_pressure_mpa")


def is_text_column(column: str) -> bool:
    return column in FIELDS and FIELDS[column].type == "string"


def _fault_in_value(column: str, value: Any) -> str | None:
    if column in ("thread", "screw_thread"):
        return None if _THREAD.fullmatch(str(value)) else "a thread is written as M8, M2.5 or 3/8-16"
    if column == "screw_class":
        return None if re.fullmatch(r"[0-9]{1,2}\.[1-9]", str(value)) else "a class is written as 10.9"
    if is_text_column(column):
        return None
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < 1e15 or math.isnan(value):
        return "`value` must be a number, not negative, with a decimal point and without thousands marks"
    return "a count must be a whole number" if column == "screw_count" and value != int(value) else None


def replaced_by(new: Sequence[Decision], old: Sequence[Decision]) -> list[Decision]:
    decided = {key for decision in new for key in decision.subjects}
    kept = set(new)
    return [decision for decision in old if decision not in kept and decided.intersection(decision.subjects)]
