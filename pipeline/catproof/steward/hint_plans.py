"""Requests to correct, name, skip, check or sign off, as plans that change the hints."""

from collections.abc import Callable
from typing import Any

from catproof.hints.anchors import Anchors
from catproof.hints.editing import Setting, Values, earlier_value, settings_in
from catproof.model.errors import CatproofError
from catproof.publish.sign_off import fingerprint
from catproof.report.changes import changes_of, column_in_words, id_of_setting, table_in_words
from catproof.report.content import is_twin
from catproof.report.summary import needs_steward
from catproof.stages.checking import rows_in
from catproof.steward import requests, table_hints
from catproof.steward.plan import Plan
from catproof.steward.snapshot import Snapshot
from catproof.steward.table_hints import Table
from catproof.validate.wording import listing


def _columns(request: requests.Columns, snapshot: Snapshot) -> Plan:
    """Other tables get the columns and nothing else: no name, and no mark."""
    table = snapshot.table(request.table)
    if table["state"] == "skipped":
        raise CatproofError("The columns of a skipped table cannot be tried. Take the skip back first")
    columns = table_hints.columns_after(table, request.columns)
    if not columns or not all(1 <= position <= len(table["columns"]) for position in columns):
        raise CatproofError("Choose the field of a column first")
    steps, values = [], dict[Setting, Any]()
    for one in [table, *map(snapshot.table, request.also_for)]:
        if one is not table and (one["source"] != table["source"] or not is_twin(one, table)):
            raise CatproofError(f"{table_in_words(one)} has another header")
        values |= table_hints.with_columns(one, columns)
        steps.append(f"Read {table_in_words(one)} with {_differences(one, columns) or 'its columns as they are'}")
    return Plan(steps, hints={table["source"]: values})


def _differences(table: Table, columns: dict[int, Any]) -> str:
    before = {position: column_in_words(table["columns"][position - 1]) for position in columns}
    after = {position: column_in_words(given) for position, given in columns.items()}
    return ", ".join(f"column {j} as {after[j]} (now {before[j]})" for j in columns if after[j] != before[j])


def _name(request: requests.Name, snapshot: Snapshot) -> Plan:
    """A new name is that of the whole series, unless the table has none or is to be named alone."""
    table, names = snapshot.table(request.table), [" ".join(name.split()) for name in request.names]
    present = table["series"] or [None]
    if len(names) != len(present) or not all(names):
        raise CatproofError("Give each series of the table a name")
    if request.is_alone or not all(present):
        step = f"Give {table_in_words(table)} the name {listing(names)}"
        return Plan([step], hints={table["source"]: table_hints.with_value(table, "series", names)})
    changed = [(old, new) for old, new in zip(present, names, strict=True) if old != new]
    values: dict[Setting, Any] = {}
    for old, new in changed:
        values |= table_hints.with_series_renamed(snapshot.review(table["source"])["hints"], old, new)
    return Plan([f"Rename {old} to {new}" for old, new in changed], hints={table["source"]: values})


def _kind(request: requests.Kind, snapshot: Snapshot) -> Plan:
    """All tables of a series are of one kind."""
    table = snapshot.table(request.table)
    names = set(filter(None, table["series"]))
    tables = [one for one in snapshot.review(table["source"])["tables"] if one is table or names & set(one["series"])]
    values: dict[Setting, Any] = {}
    for one in tables:
        values |= table_hints.with_value(one, "kind", [request.kind])
    steps = [f"Take {table_in_words(one)} for {request.kind} (now {one['kind'] or 'unknown'})" for one in tables]
    return Plan([step.replace("_", " ") for step in steps], hints={table["source"]: values})


def _mark(request: requests.Mark, snapshot: Snapshot) -> Plan:
    table = snapshot.table(request.table)
    on, off = {"skip": ("Skip", "No longer skip"), "checked": ("Mark as checked", "Uncheck")}[request.mark]
    value = table["fingerprint"] if request.mark == "checked" else True
    values = table_hints.with_value(table, request.mark, [value] if request.is_on else None)
    return Plan([f"{on if request.is_on else off} {table_in_words(table)}"], hints={table["source"]: values})


def _skip_page(request: requests.SkipPage, snapshot: Snapshot) -> Plan:
    values = table_hints.with_page_skipped(snapshot.review(request.source)["hints"], request.page, request.is_on)
    step = f"{'Skip' if request.is_on else 'No longer skip'} page {request.page} of {request.source}"
    return Plan([step], hints={request.source: values})


def _ask(request: requests.Ask, snapshot: Snapshot) -> Plan:
    snapshot.review(request.source)
    extract = snapshot.built[request.source].extract()
    grid = next((grid for grid in extract.grids if grid.first <= request.first <= grid.last), None)
    if grid is None:
        raise CatproofError("There is no such table any more")
    anchor, page = Anchors(extract.lines, extract.grids).of_table(grid)
    values = {Setting("ask", "", anchor, page): [True]}
    return Plan([f"Ask about the table at “{anchor}”"], hints={request.source: values})


def _maker(request: requests.Maker, snapshot: Snapshot) -> Plan:
    maker, present = " ".join(request.maker.split()), snapshot.review(request.source)["maker"]
    if not maker:
        raise CatproofError("Give the maker a name")
    step = f"Name the maker of {request.source} {maker} (now {present or 'unknown'})"
    return Plan([step], hints={request.source: {Setting("maker"): maker}})


def _sign_off(request: requests.SignOff, snapshot: Snapshot) -> Plan:
    review = snapshot.review(request.source)
    mark = fingerprint(map(rows_in, snapshot.built[request.source].checked.rows))
    steps = [f"Sign off {review['file']}, with {review['rows'].get('products', 0)} products"]
    if waiting := sum(map(needs_steward, review["findings"])):
        steps.append(f"Leave its open findings as they are: {waiting}")
    return Plan(steps, hints={request.source: {Setting("signed_off"): mark}})


_PLANNERS: dict[type, Callable[[Any, Snapshot], Plan]] = {
    requests.Columns: _columns,
    requests.Name: _name,
    requests.Kind: _kind,
    requests.Mark: _mark,
    requests.SkipPage: _skip_page,
    requests.Ask: _ask,
    requests.Maker: _maker,
    requests.SignOff: _sign_off,
}


def plan_for(request: requests.OnHints, snapshot: Snapshot) -> Plan:
    return _PLANNERS[type(request)](request, snapshot)


def plan_for_undo(request: requests.Undo, snapshot: Snapshot) -> Plan:
    """Of hints and of decisions alike."""
    changes = {change["id"]: change for change in changes_of(snapshot.build)}
    if not request.changes or not changes.keys() >= set(request.changes):
        raise CatproofError("There is no such change any more. It may have been undone in another tab or an editor")
    steps = [f"Undo: {step}" for name in request.changes for step in changes[name]["steps"] or [changes[name]["text"]]]
    hints = {source: _earlier_values(review, request.changes) for source, review in snapshot.reviews.items()}
    if any(Setting("series") in values for values in hints.values()):
        steps.append("Delete all facts of series from the hints. The review cannot write them again")
    return Plan(steps, hints={source: values for source, values in hints.items() if values}, undone=request.changes)


def _earlier_values(review: dict[str, Any], change_ids: list[str]) -> Values:
    undone = [one for one in settings_in(review["hints"]) if id_of_setting(review["source"], one) in change_ids]
    return {setting: earlier_value(review["hints"], setting) for setting in undone}
