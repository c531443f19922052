"""Changes as people read them, in a terminal, on a page or in a pull request."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from catproof.compare.changes import Change, Kind
from catproof.model.fields import FIELDS

_MOST_IN_MARKDOWN = 200  # rows. A comment on a pull request holds some 65,000 characters
_ROWS = {
    "series": "the series",
    "fits": "fit of the {applies_to}, {from_mm} to {to_mm} mm",
    "stacking_factors": "{units} units in a row",
    "hub_factors": "K for {hub_pressure_mpa} MPa, a yield limit of {yield_mpa} MPa and C = {c_factor}",
    "screws": "screw {thread}, class {strength_class}",
    "materials": "material {material}",
    "columns": "column {position}, “{header}”",
}


class Line(NamedTuple):
    is_unsafe: bool
    subject: str
    what: str
    place: str


def summary(changes: Sequence[Change]) -> str:
    counts = Counter(change["change"] for change in changes)
    products = Counter(change["change"] for change in changes if change["table"] == "products")
    more = {
        "Other rows added or removed": sum(counts[kind] - products[kind] for kind in (Kind.ADDED, Kind.REMOVED)),
        "Renamed": counts[Kind.RENAMED],
        "Printed otherwise": counts[Kind.REPRINTED],
        "New findings": counts[Kind.NEW_FINDING],
        "Resolved findings": counts[Kind.RESOLVED_FINDING],
    }
    return (
        f"Products: {products[Kind.ADDED]} added, {products[Kind.REMOVED]} removed. "
        f"Values: {counts[Kind.CHANGED]} changed, {sum(change['unsafe'] for change in changes)} unsafe."
    ) + "".join(f" {name}: {count}." for name, count in more.items() if count)


def line_of(change: Change) -> Line:
    place = f"{change['source']}, line {change['line']}" if change["line"] else change["source"]
    return Line(change["unsafe"], _subject(change), _what(change), place or "")


def _subject(change: Change) -> str:
    name = " ".join(filter(None, [change["maker"], change["series"]]))
    if change["table"] in _ROWS:
        key = {name: "any" if value is None else _text(value) for name, value in change["key"].items()}
        return ", ".join(filter(None, [name, _ROWS[change["table"]].format(**key)]))
    if change["table"] == "findings" or change["change"] == Kind.RENAMED:
        return name or str(change["source"])
    size = f"{name or 'unnamed series'}, {_text(change['bore_mm'])} × {_text(change['outer_diameter_mm'])}"
    return size if change["shaft_mm"] in (None, change["bore_mm"]) else f"{size}, shaft {_text(change['shaft_mm'])}"


def _what(change: Change) -> str:
    kind, column, old, new = change["change"], change["column"], _text(change["old"]), _text(change["new"])
    field = FIELDS.get(column) if change["table"] != "dimensions" else None
    name = (field.words or field.name.replace("_", " ")) if field else column
    forms = {
        Kind.CHANGED: f"{name} {old} → {new} {field.unit if field and change['new'] is not None else ''}".rstrip(),
        Kind.RENAMED: f"{name} renamed: {old} → {new}",
        Kind.REPRINTED: f"{name} is printed “{new}” instead of “{old}”. The published value stays",
        Kind.NEW_FINDING: f"new finding: {new}",
        Kind.RESOLVED_FINDING: f"resolved finding: {old}",
    }
    return forms.get(kind, str(kind))


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "none" if value is None else f"{value:.8g}" if isinstance(value, float) else str(value)


def markdown(title: str, text: str, lines: Sequence[Line]) -> str:
    rows = [
        f"| {'**unsafe**' if line.is_unsafe else ''} | {' | '.join(map(_escaped, line[1:]))} |"
        for line in lines[:_MOST_IN_MARKDOWN]
    ]
    table = ["", "| | What | Change | Where |", "|---|---|---|---|", *rows] if rows else []
    rest = ["", f"And {len(lines) - len(rows)} more. `--html FILE` lists them all."] if lines[len(rows) :] else []
    return "\n".join([f"### {_escaped(title)}", "", text, *table, *rest])


def _escaped(text: str) -> str:
    """Catalog text makes no markup, link or mention. A word joiner breaks what a backslash does not."""
    plain = re.sub(r"[\\`*_\[\]|~#$!]", r"\\\g<0>", " ".join(text.split()))
    plain = plain.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"@|:(?=//)|www(?=\.)", "\\g<0>\u2060", plain)
