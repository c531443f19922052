"""The changes that stewards have made, read from the decisions and the hints. Nothing else keeps a list of them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from catproof.hints.editing import Setting, earlier_value, settings_in
from catproof.model.ids import stable_id
from catproof.report.findings import STALE
from catproof.validate import wording
from catproof.validate.decisions import Action, Decision

Change = dict[str, Any]
_OF_TABLES = {
    "skip": "Skip {table}",
    "checked": "Mark {table} as checked",
    "ask": "Ask about {table}",
    "same_header": "Use the hint on {table} for all tables with its header",
    "series": "Give {table} the name {value}",
    "columns": "Read {table} with {value}",
}
_OF_CATALOGS = {
    "rename": "Rename {subject} to {value}",
    "skip_pages": "Skip page {subject}",
    "signed_off": "Sign the catalog off",
    "maker": "Name the maker {value}",
}


def changes_of(build: dict[str, Any]) -> list[Change]:
    """The decisions, the newest first, and then the hints of each catalog."""
    reviews = build["catalogs"]
    batches = defaultdict(list)
    for entry in build["decisions"]:
        decision = Decision(**entry)
        batches[decision.change_id].append(decision)
    stale = {Decision(**f["entry"]).change_id for r in reviews for f in r["findings"] if f["rule"] == STALE}
    decided = [_of_batch(key, decisions) | {"is_stale": key in stale} for key, decisions in reversed(batches.items())]
    return [*decided, *(change for review in reviews for change in _of_hints(review))]


def _of_batch(change_id: str, decisions: Sequence[Decision]) -> Change:
    steps = list(map(in_words, decisions))
    more = f", and {len(steps) - 1} more" if steps[1:] else ""
    return {
        "id": change_id,
        "source": wording.listing(sorted({decision.source for decision in decisions})),
        "text": steps[0] + more,
        "steps": steps if steps[1:] else [],
        "reason": decisions[0].reason,
    }


def in_words(decision: Decision) -> str:
    """Such as "XY 100, 20 × 47: set torque to 270 (printed 240)"."""
    where = decision.label or decision.series or decision.within or decision.row or decision.source
    if decision.action == Action.DROP:
        return f"{decision.label or decision.printed}: drop the row"
    what = wording.name(decision.column) if decision.column else "the finding"
    value = f" to {decision.value}" if decision.action == Action.SET else ""
    printed = f" (printed {decision.printed})" if decision.printed else ""
    return f"{where}: {decision.action} {what}{value}{printed}"


def id_of_setting(source: str, setting: Setting) -> str:
    return stable_id("c", source, setting.name)


def _of_hints(review: dict[str, Any]) -> Iterator[Change]:
    for setting, value in settings_in(review["hints"]).items():
        earlier = earlier_value(review["hints"], setting)
        yield {
            "id": id_of_setting(review["source"], setting),
            "source": review["source"],
            "text": setting_in_words(review, setting, value),
            "steps": [],
            "reason": f"Before: {_value_in_words(earlier)}" if earlier and setting.key != "signed_off" else "",
            "is_stale": setting.key == "signed_off" and not review["signed_off"],
        }


def setting_in_words(review: dict[str, Any], setting: Setting, value: Any) -> str:
    if setting.anchor:
        form = _OF_TABLES.get(setting.key, "Give {table} the {key} {value}")
    else:
        form = _OF_CATALOGS.get(setting.key, "Set `{key}` to {value}")
    table = _table_in_words(review, setting)
    return form.format(table=table, key=setting.key, subject=setting.subject, value=_value_in_words(value))


def _table_in_words(review: dict[str, Any], setting: Setting) -> str:
    for table in review["tables"] if setting.anchor else ():
        if setting.anchor in (table["anchor"][0], *(hint["anchor"] for hint in table["hints"])):
            return table_in_words(table)
    return f"the table at “{setting.anchor}”"


def table_in_words(table: dict[str, Any]) -> str:
    """Such as "the table of XY 100 on page 3, line 12"."""
    names = wording.listing([name for name in table["series"] if name]) or table["title"]
    return f"the table {f'of {names} ' if names else ''}on page {table['page']}, line {table['line']}"


def _value_in_words(value: Any) -> str:
    if isinstance(value, list):
        return wording.listing(list(map(_value_in_words, value)))
    if not isinstance(value, dict):
        return str(value).replace("_", " ")
    if all(str(key).isdigit() for key in value):
        return ", ".join(f"column {position} as {column_in_words(given)}" for position, given in value.items())
    return ", ".join(f"{key}: {_value_in_words(given)}" for key, given in value.items())


def column_in_words(given: Any) -> str:
    """Such as "torque in daNm". A column is given as its field, or as a mapping with `field` and `unit`."""
    field, unit = (given["field"], given.get("unit")) if isinstance(given, dict) else (given, None)
    if field is None:
        return "not used"
    return f"{wording.name(field)} in {unit}" if unit else wording.name(field)
