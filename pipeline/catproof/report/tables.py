"""Each printed table that is or may be ours, with what became of its cells, as plain data for the page."""

from collections import defaultdict
from typing import Any

from catproof.model.findings import Severity, Status
from catproof.model.lines import Places
from catproof.model.records import Cell, Quality, Record, ShownCell, TableView
from catproof.validate import refutations
from catproof.validate.case import Case
from catproof.validate.printed import printed_row

_QUESTIONS = ("table-", "column-", "series-", "kind-", "hint-", "several-", "header-shifted")

Holders = dict[tuple[int, int], list[tuple[Record, Cell]]]
"""The records that have a cell at a line and a place in it. A missing cell is known by its position, negated."""

_SHOWN_AS_THEY_ARE = (
    "id", "top", "first", "last", "state", "anchor", "header", "fingerprint", "columns", "height", "series", "kind",
    "hints", "is_checked", "title", "offers",
)  # fmt: skip


def tables_of(case: Case) -> list[dict[str, Any]]:
    holders: Holders = defaultdict(list)
    shown = {cell.at for view in case.catalog.tables for row in view.rows for cell in row if cell}
    for record in (record for record in case.catalog.records if record.table == "products"):
        for cell in (cell for cell in record.cells.values() if cell.at in shown):
            holders[cell.at, cell.start if cell.printed else -cell.position].append((record, cell))
    return [_table(case, view, holders) for view in sorted(case.catalog.tables, key=lambda view: view.first)]


def _is_question(rule: str) -> bool:
    """A question is on how a table was read. A refutation is on its values, and "Checked" does not close it."""
    return rule != refutations.RULE and rule.startswith(_QUESTIONS)


def _table(case: Case, view: TableView, holders: Holders) -> dict[str, Any]:
    findings, (page, line, _) = case.catalog.findings, case.catalog.places[view.first]
    own = [f for f in findings if f.first is not None and f.first <= view.last and view.first <= (f.last or 0)]
    blamed = {(mark.at, mark.start): finding.finding_id for finding in reversed(own) for mark in finding.marks}
    waiting = [finding for finding in own if finding.status == Status.OPEN and finding.severity != Severity.INFO]
    return {name: getattr(view, name) for name in _SHOWN_AS_THEY_ARE} | {
        "source": case.catalog.source,
        "page": page,
        "line": line,
        "rows": [_row(case.catalog.places, view, number, holders, blamed) for number in range(len(view.rows))],
        "findings": [finding.finding_id for finding in waiting],
        "questions": sum(_is_question(finding.rule) for finding in waiting),
    }


def _row(
    places: Places, view: TableView, number: int, holders: Holders, blamed: dict[tuple[int, int], str]
) -> dict[str, Any]:
    """What is empty is left out, since the page holds many thousands of rows."""
    cells = view.rows[number]
    lines = [cell.at for cell in cells if cell] or [view.first]
    held = [holders.get((cell.at, cell.start) if cell else (max(lines), -j - 1), []) for j, cell in enumerate(cells)]
    rated = [pairs for pairs, column in zip(held, view.columns, strict=True) if column["field"] == "torque_nm"]
    row = {
        "line": places[min(lines)][1],
        "cells": list(map(_shown, cells)),
        "marks": _marks(held, blamed),
        "box": view.boxes[number] if places[max(lines)][0] == places[view.first][0] else None,
        "products": [[record.id, printed_row(record), record.quality] for pairs in rated for record, _ in pairs],
    }
    return {key: value for key, value in row.items() if value}


def _shown(cell: ShownCell | None) -> str | tuple[str, float] | None:
    """Its text, with its number if that is not plain from the text."""
    if cell is None:
        return None
    return cell.text if cell.value is None or cell.text == f"{cell.value:g}" else (cell.text, cell.value)


def _marks(held: list[list[tuple[Record, Cell]]], blamed: dict[tuple[int, int], str]) -> dict[int, list[Any]]:
    """Per column whose cell is not `ok`: its status, what is published, and the finding that blames it."""
    cells = {j: pairs[0][1] for j, pairs in enumerate(held) if pairs}
    return {
        j: [cell.status, cell.text or cell.value, blamed.get((cell.at, cell.start))]
        for j, cell in cells.items()
        if cell.status != Quality.OK
    }
