"""Each printed table that is or may be ours, with what is published of it, as plain data for the page."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from catproof.model.findings import Finding, Severity, Status
from catproof.model.records import DIMENSION, EXTRA, Catalog, Cell, Quality, Record, ShownCell, TableView
from catproof.publish.rows import values_of
from catproof.validate import refutations, wording
from catproof.validate.case import Case
from catproof.validate.printed import ADDABLE

DROPPED = "dropped"
_QUESTIONS = ("table-", "column-", "series-", "kind-", "hint-", "several-", "header-shifted")
_OF_EVERY_PRODUCT = ("designation", "bore_mm", "outer_diameter_mm", "shaft_mm", "torque_nm", *ADDABLE)
_SHOWN_AS_THEY_ARE = (
    "id", "top", "first", "last", "state", "anchor", "header", "fingerprint", "columns", "height", "series", "kind",
    "hints", "is_checked", "title", "offers", "rulings",
)  # fmt: skip

Holding = list[tuple[Record, Cell]]
"""The products that have one printed cell, each with its own object for it."""


def tables_of(case: Case) -> list[dict[str, Any]]:
    products = _Products(case.catalog)
    return [_table(case, view, products) for view in sorted(case.catalog.tables, key=lambda view: view.first)]


class _Products:
    """A catalog's products, published or dropped, by the printed cells that they hold."""

    def __init__(self, catalog: Catalog) -> None:
        self.catalog, self.dropped = catalog, set(catalog.dropped)
        self._at_place: dict[tuple[int, int], Holding] = defaultdict(list)
        self._lacking: dict[tuple[int, int], Holding] = defaultdict(list)  # by line and column
        spans = [range(view.first, _last_shown(view) + 1) for view in catalog.tables]
        shown = {at for span in spans for at in span}
        for record in (record for record in (*catalog.records, *catalog.dropped) if record.table == "products"):
            for cell in (cell for cell in record.cells.values() if cell.at in shown):
                held = self._at_place[cell.at, cell.start] if cell.printed else self._lacking[cell.at, cell.position]
                held.append((record, cell))

    def holding(self, cells: Sequence[ShownCell | None]) -> list[Holding]:
        """Per cell of a printed row."""
        lines = sorted({cell.at for cell in cells if cell})
        return [
            self._at_place.get((cell.at, cell.start), [])
            if cell
            else [pair for at in lines for pair in self._lacking.get((at, position), [])]
            for position, cell in enumerate(cells, 1)
        ]


def _last_shown(view: TableView) -> int:
    is_whole = len(view.rows) == view.height
    return view.last if is_whole else max((cell.at for cell in view.rows[-1] if cell), default=view.first)


def _is_question(rule: str) -> bool:
    """A question is on how a table was read. A refutation is on its values, and "Checked" does not close it."""
    return rule != refutations.RULE and rule.startswith(_QUESTIONS)


def _lies_in(finding: Finding, view: TableView) -> bool:
    return finding.first is not None and finding.first <= view.last and view.first <= (finding.last or 0)


def _table(case: Case, view: TableView, products: _Products) -> dict[str, Any]:
    page, line, _ = case.catalog.places[view.first]
    own = [finding for finding in case.catalog.findings if _lies_in(finding, view)]
    blamed = {(mark.at, mark.start): finding.finding_id for finding in reversed(own) for mark in finding.marks}
    waiting = [finding for finding in own if finding.status == Status.OPEN and finding.severity != Severity.INFO]
    held = [products.holding(cells) for cells in view.rows]
    fields = _fields(record for row in held for pairs in row for record, _ in pairs)
    rows = [_row(view, number, held[number], products, fields, blamed) for number in range(len(view.rows))]
    return {name: getattr(view, name) for name in _SHOWN_AS_THEY_ARE} | {
        "source": case.catalog.source,
        "page": page,
        "line": line,
        "last_shown": _last_shown(view),
        "fields": fields,
        "rows": rows,
        "findings": [finding.finding_id for finding in waiting],
        "questions": sum(_is_question(finding.rule) for finding in waiting),
    }


def _fields(records: Iterable[Record]) -> list[str]:
    """What each product of the table lists a value for."""
    columns = dict.fromkeys(column for record in dict.fromkeys(records) for column in record.cells)
    return [*_OF_EVERY_PRODUCT, *(column for column in columns if column.startswith(DIMENSION))]


def _row(
    view: TableView,
    number: int,
    held: list[Holding],
    products: _Products,
    fields: list[str],
    blamed: dict[tuple[int, int], str],
) -> dict[str, Any]:
    """What is empty is left out, since the page holds many thousands of rows."""
    cells, places = view.rows[number], products.catalog.places
    lines = [cell.at for cell in cells if cell] or [view.first]
    shown = [_shown(cell, pairs, products.dropped, blamed) for cell, pairs in zip(cells, held, strict=True)]
    row = {
        "lines": [min(lines), max(lines)],
        "cells": shown,
        "box": view.boxes[number] if places[max(lines)][0] == places[view.first][0] else None,
        "products": [_product(record, held, products, fields) for record in _made_from(view, held)],
    }
    return {key: value for key, value in row.items() if value}


def _made_from(view: TableView, held: list[Holding]) -> list[Record]:
    """The products of a row are those with its torque. Where the torques stand in another table, all that it holds."""
    rated = [pairs for pairs, column in zip(held, view.columns, strict=True) if column["field"] == "torque_nm"]
    return list(dict.fromkeys(record for pairs in rated or held for record, _ in pairs))


def _shown(
    printed: ShownCell | None, holding: Holding, dropped: set[Record], blamed: dict[tuple[int, int], str]
) -> str | dict[str, Any]:
    """A cell that is published as it is printed is its text alone. Any other says what became of it."""
    text = printed.text if printed else ""
    published = [cell for record, cell in holding if record not in dropped]
    if not published or published[0].column.startswith(EXTRA):
        return {"text": text, "status": DROPPED if holding and not published else "unused"} if text else ""
    cell = published[0]
    value = _text(cell.text or cell.value) or "null"
    if cell.status == Quality.OK and cell.printed:
        return value if value == text.replace(",", ".") else {"text": value, "printed": text}
    return {"text": value, "printed": text, "status": cell.status, "finding": blamed.get((cell.at, cell.start))}


def _product(record: Record, held: list[Holding], products: _Products, fields: list[str]) -> dict[str, Any]:
    columns = [j for j, pairs in enumerate(held) if any(holder is record for holder, _ in pairs)]
    product = {"id": record.id, "label": record.label, "columns": columns}
    if record in products.dropped:
        return product | {"quality": DROPPED, "values": []}
    values = values_of(products.catalog, record)
    return product | {"quality": values["quality"], "values": [_text(values.get(field)) for field in fields]}


def _text(value: str | float | None) -> str | None:
    return wording.figure(value) if isinstance(value, int | float) else value
