"""Each printed table that is or may be ours, with what became of its cells, as plain data for the page."""

from collections import defaultdict
from typing import Any

from catproof.model.findings import Severity, Status
from catproof.model.records import Cell, Quality, Record, TableView
from catproof.validate import refutations
from catproof.validate.case import Case
from catproof.validate.printed import printed_row

_QUESTIONS = ("table-", "column-", "series-", "hint-", "several-", "header-shifted")

Place = tuple[int, int]


def tables_of(case: Case) -> list[dict[str, Any]]:
    holders: dict[Place, list[tuple[Record, Cell]]] = defaultdict(list)
    shown = {cell[2] for view in case.catalog.tables for row in view.rows for cell in row if cell}
    for record in (record for record in case.catalog.records if record.table == "products"):
        for cell in (cell for cell in record.cells.values() if cell.at in shown):
            holders[cell.at, cell.start if cell.printed else -cell.position].append((record, cell))
    return [_table(case, view, holders) for view in sorted(case.catalog.tables, key=lambda view: view.first)]


def _is_question(rule: str) -> bool:
    """A question is on how a table was read. A refutation is on its values, and "Checked" does not close it."""
    return rule != refutations.RULE and rule.startswith(_QUESTIONS)


def _table(case: Case, view: TableView, holders: dict[Place, list[tuple[Record, Cell]]]) -> dict[str, Any]:
    places, findings = case.catalog.places, case.catalog.findings
    own = [f for f in findings if f.first is not None and f.first <= view.last and view.first <= (f.last or 0)]
    blamed = {(mark[0], mark[1]): f.finding_id for f in reversed(own) for mark in f.marks}
    torques = [j for j, column in enumerate(view.columns) if column["field"] == "torque_nm"]
    rows = []
    for cells, box in zip(view.rows, view.boxes, strict=True):
        at = max((cell[2] for cell in cells if cell), default=view.first)
        found = [holders.get((cell[2], cell[3]) if cell else (at, -j - 1), []) for j, cell in enumerate(cells)]
        records = [record for j in torques for record, _ in found[j]]
        marks = {
            j: [cell.status, cell.text or cell.value, blamed.get((cell.at, cell.start))]
            for j, pairs in enumerate(found)
            for _, cell in pairs[:1]
            if cell.status != Quality.OK
        }
        row = {
            "line": places[min((cell[2] for cell in cells if cell), default=at)][1],
            "cells": [
                cell and (cell[0] if cell[1] is None or cell[0] == f"{cell[1]:g}" else cell[:2]) for cell in cells
            ],
            "marks": marks,
            "box": box if places[at][0] == places[view.first][0] else None,
            "products": [[record.id, printed_row(record), record.quality] for record in records],
        }
        rows.append({key: value for key, value in row.items() if value})
    waiting = [f for f in own if f.status == Status.OPEN and f.severity != Severity.INFO]
    named = ("id", "top", "first", "last", "state", "anchor", "header", "fingerprint", "columns", "height", "series")
    return {name: getattr(view, name) for name in (*named, "kind", "hints", "is_checked", "title", "offers")} | {
        "source": case.catalog.source,
        "page": places[view.first][0],
        "line": places[view.first][1],
        "rows": rows,
        "findings": [finding.finding_id for finding in waiting],
        "questions": sum(_is_question(finding.rule) for finding in waiting),
    }
