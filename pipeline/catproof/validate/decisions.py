"""A steward's decisions: their file, and how they overrule the laws."""

import io
import math
import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

from catproof.model.errors import CatproofError
from catproof.model.fields import FIELDS
from catproof.model.findings import Finding, stable_id
from catproof.model.records import Catalog, Cell, Record, column_name
from catproof.model.settings import SettingsError, parse_versioned
from catproof.validate import wording

VERSION = 1
ACTIONS = ("accept", "set", "drop")


@dataclass(frozen=True)
class Decision:
    action: str
    source: str
    printed: str  # the text that was decided on. If the catalog no longer prints it, the entry is stale.
    reason: str
    finding: str | None = None
    row: str | None = None
    column: str | None = None
    value: float | str | None = None

    @property
    def name(self) -> str:
        return f"{self.action} {self.finding or self.row} in {self.source}"

    @property
    def subjects(self) -> list[object]:
        """What no second entry may decide."""
        edited = [(self.row, self.column if self.action == "set" else None)] if self.action != "accept" else []
        return [*([self.finding] if self.finding else []), *edited]

    def to_entry(self) -> dict[str, Any]:
        order = ("finding", "action", "source", "row", "column", "printed", "value", "reason")
        return {key: value for key in order if (value := asdict(self)[key]) is not None}


def load_decisions(path: Path | None) -> list[Decision]:
    try:
        return parse_decisions(path.read_bytes()) if path else []
    except SettingsError as error:
        raise CatproofError(f"{path}: {error}") from None


def parse_decisions(content: bytes) -> list[Decision]:
    entries = parse_versioned(content, VERSION, ("decisions",)).get("decisions") or []
    if not isinstance(entries, list):
        raise SettingsError("`decisions` must be a list")
    decisions = [parse_entry(entry, f"entry {number}") for number, entry in enumerate(entries, 1)]
    seen: dict[object, int] = {}
    for number, own in enumerate(decisions, 1):
        for key in own.subjects:
            if seen.setdefault(key, number) != number:
                raise SettingsError(f"entries {seen[key]} and {number} decide the same thing: keep one")
    return decisions


def parse_entry(entry: Any, where: str) -> Decision:
    known = [field.name for field in fields(Decision)]
    if not isinstance(entry, dict):
        raise SettingsError(f"{where} must hold the keys {', '.join(known)}")
    if unknown := [str(key) for key in entry if key not in known]:
        raise SettingsError(f"{where}: unknown key `{unknown[0]}`")
    if entry.get("action") not in ACTIONS:
        raise SettingsError(f"{where}: `action` must be accept, set or drop")
    own = {"accept": ["finding"], "set": ["row", "column", "value"], "drop": ["row"]}[entry["action"]]
    if lacking := [key for key in ("source", "printed", "reason", *own) if entry.get(key) is None]:
        raise SettingsError(f"{where}: `{lacking[0]}` is missing")
    if untyped := [key for key, value in entry.items() if key != "value" and not isinstance(value, str | None)]:
        raise SettingsError(f"{where}: put the value of `{untyped[0]}` in quotation marks")
    if not entry["reason"].strip():
        raise SettingsError(f"{where}: `reason` is empty")
    if "value" in entry and entry["action"] != "set":
        raise SettingsError(f"{where}: only `set` takes a `value`")
    if entry["action"] == "set" and (fault := _fault_in_value(entry["column"], entry["value"])):
        raise SettingsError(f"{where}: {fault}")
    return Decision(**entry)


def is_text_column(column: str) -> bool:
    return column in FIELDS and FIELDS[column].type == "string"


def _fault_in_value(column: str, value: Any) -> str | None:
    if column in ("thread", "screw_thread"):
        return None if re.fullmatch(r"M[1-9][0-9]?(\.[0-9])?", str(value)) else "a thread is written as M8 or M2.5"
    if column == "screw_class":
        return None if re.fullmatch(r"[0-9]{1,2}\.[1-9]", str(value)) else "a class is written as 10.9"
    if is_text_column(column):
        return None
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < 1e15 or math.isnan(value):
        return "`value` must be a number, not negative, with a decimal point and without thousands marks"
    return "a count must be a whole number" if column == "screw_count" and value != int(value) else None


def with_entries(content: bytes, old: Sequence[Decision], new: Sequence[Decision]) -> str:
    """The text of a file with more entries. A new decision on the same thing replaces the old; comments are kept."""
    from ruamel.yaml import YAML
    from ruamel.yaml.scalarstring import DoubleQuotedScalarString as Quoted

    editor = YAML()
    editor.preserve_quotes, editor.width = True, 110
    data = editor.load(content) or editor.load(f"version: {VERSION}")
    entries = data["decisions"] = data.get("decisions") or []
    fresh = [own for own in new if own not in old]
    decided = {key for own in fresh for key in own.subjects}
    for index in reversed([index for index, own in enumerate(old) if decided & set(own.subjects)]):
        del entries[index]
    # Quoted, since this library writes YAML 1.2 and the reader takes a bare `no` or `1:2` for something else.
    entries += [{k: Quoted(v) if isinstance(v, str) else v for k, v in own.to_entry().items()} for own in fresh]
    text = io.StringIO()
    editor.dump(data, text)
    return text.getvalue()


def printed_row(record: Record) -> str:
    return " ".join(cell.printed for cell in sorted(record.cells.values(), key=lambda c: c.position) if cell.printed)


def find_cell(record: Record, column: str | None) -> Cell | None:
    return next((cell for cell in record.cells.values() if column_name(cell.column) == column), None)


def apply_edits(catalog: Catalog, decisions: Sequence[Decision]) -> list[str]:
    """Set values and drop rows before the laws run. Returns what is stale."""
    records = {record.id: record for record in catalog.records}
    stale, dropped = [], set()
    for own in (own for own in decisions if own.action != "accept"):
        record = records.get(own.row or "")
        cell = find_cell(record, own.column) if record else None
        if record is None or (own.column and cell is None):
            stale.append(f"{own.name}: the catalog no longer has this {'cell' if record else 'row'}")
            continue
        printed = cell.printed if cell else printed_row(record)
        if printed != own.printed:
            stale.append(f"{own.name}: it was decided for “{own.printed}”, and the catalog now prints “{printed}”")
            continue
        if own.action == "drop":
            dropped.add(record.id)
        elif cell:
            _set(cell, own.value)
        catalog.findings = [finding for finding in catalog.findings if finding.finding_id != own.finding]
        catalog.findings.append(_decided(catalog.source, own, record, cell))
    catalog.records = [record for record in catalog.records if record.id not in dropped]
    return stale


def _set(cell: Cell, value: float | str | None) -> None:
    cell.status, cell.damage, cell.witnesses = "decided", "set", "decisions.yaml"
    if not is_text_column(cell.column):
        cell.value, cell.text = float(value or 0), None
    else:
        cell.text = str(value)
        cell.value = float(cell.text.lstrip("M")) if "thread" in cell.column or "class" in cell.column else None


def _decided(source: str, own: Decision, record: Record, cell: Cell | None) -> Finding:
    value = wording.figure(own.value) if isinstance(own.value, int | float) else own.value
    done = f"{wording.name(cell.column)} is set to {value}" if cell and own.action == "set" else "the row is dropped"
    at = cell.at if cell else record.at
    return Finding(
        own.finding or stable_id("f", source, own.row, own.column, own.action),
        source,
        "decision",
        "warning",
        f"{record.label}: {done}. Reason: {own.reason}",
        "decided",
        at,
        at,
        record.facts.get("series"),
        record.table,
        record.id,
        own.column,
        own.printed,
        value,
        marks=[cell.mark] if cell else [],
    )


def apply_acceptances(catalog: Catalog, decisions: Sequence[Decision]) -> list[str]:
    """Close the accepted findings. Returns what is stale."""
    findings = {finding.finding_id: finding for finding in catalog.findings}
    records = {record.id: record for record in catalog.records}
    stale = []
    for own in (own for own in decisions if own.action == "accept"):
        finding = findings.get(own.finding or "")
        cell = find_cell(records[own.row], own.column) if own.row in records else None
        printed = (finding.printed or "") if finding else cell.printed if cell else None
        if printed is None:
            stale.append(f"{own.name}: the catalog no longer gives this finding")
        elif printed != own.printed:
            stale.append(f"{own.name}: it was decided for “{own.printed}”, and the catalog now prints “{printed}”")
        elif finding:  # else the cell is unchanged, and a wider tolerance has closed the matter
            finding.status = "decided"
            finding.message += f" Accepted. Reason: {own.reason}"
    return stale
