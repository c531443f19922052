"""The edits that the report of an earlier release has left in a browser, as decisions and as changes to the hints.

The report offers them as a download, just as they were stored. Release 1.0.0 of the tables stored a list of entries,
and 1.1.0 `pending` decisions and `corrections`. Both kept an edit after it was merged, and passed over it from then on.
"""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from catproof.hints.editing import Setting
from catproof.model.findings import Status
from catproof.steward import table_hints
from catproof.steward.requests import ChosenColumn
from catproof.validate.decisions import Decision, parse_entry

Data = dict[str, Any]
_CATALOG = "c-"  # before a source, as the key of a correction


class BrowserEdits(NamedTuple):
    decisions: list[Decision]
    removed: list[Decision]
    hints: dict[str, dict[Setting, Any]]  # per source
    unplaced: list[str]  # corrections whose table or catalog the build lacks


def edits_in(stored: Any, reviews: list[Data]) -> BrowserEdits:
    if isinstance(stored, list):
        stored = {"pending": [[entry["finding"], {"entries": [entry]}] for entry in stored], "corrections": []}
    decided = {f["finding_id"] for review in reviews for f in review["findings"] if f["status"] == Status.DECIDED}
    waiting = [made for key, made in stored["pending"] if key not in decided]
    edits = BrowserEdits(
        [parse_entry(entry, "an edit") for made in waiting for entry in made["entries"]],
        [parse_entry(made["removes"], "an edit") for made in waiting if made.get("removes")],
        {},
        [],
    )
    _add_corrections(edits, stored["corrections"], reviews)
    return edits


def _add_corrections(edits: BrowserEdits, corrections: Any, reviews: list[Data]) -> None:
    catalogs = {_CATALOG + review["source"]: review for review in reviews}
    tables = {table["id"]: table for review in reviews for table in review["tables"]}
    for key, change in corrections:
        if key in tables:
            edits.hints.setdefault(tables[key]["source"], {}).update(_of_table(tables[key], change))
        elif key in catalogs:
            edits.hints.setdefault(catalogs[key]["source"], {}).update(_of_catalog(catalogs[key], change))
        else:
            edits.unplaced.append(f"{key}: {json.dumps(change, ensure_ascii=False)}")


def _of_table(table: Data, change: Data) -> Iterator[tuple[Setting, Any]]:
    """Nothing if the table's hints are no longer those that the correction was made on."""
    if json.loads(change["on"]) != table["hints"]:
        return
    if given := change.get("columns"):
        chosen = {int(index) + 1: ChosenColumn(one["field"], one.get("unit")) for index, one in given.items()}
        yield from table_hints.with_columns(table, table_hints.columns_after(table, chosen)).items()
    if "series" in change:
        yield from table_hints.with_value(table, "series", change["series"]).items()
    for key in ("kind", "skip", "same_header", "checked"):
        if key in change:
            value = table["fingerprint"] if key == "checked" else change[key]
            yield from table_hints.with_value(table, key, [value] if change[key] else None).items()


def _of_catalog(review: Data, change: Data) -> Iterator[tuple[Setting, Any]]:
    if json.loads(change["on"])["maker"] == review["maker"] and change.get("maker"):
        yield Setting("maker"), change["maker"]
    for page, is_on in change.get("pages", {}).items():
        yield from table_hints.with_page_skipped(review["hints"], int(page), is_on).items()
