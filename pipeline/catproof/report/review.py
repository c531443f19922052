"""What the report needs to know of one validated catalog, as plain data."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from catproof.model.fields import TABLES
from catproof.model.findings import Finding, Severity
from catproof.model.ids import stable_id
from catproof.model.lines import Places
from catproof.model.records import EXTRA, Cell, Quality, Record
from catproof.report.tables import tables_of
from catproof.validate import wording
from catproof.validate.case import Case
from catproof.validate.decisions import is_text_column
from catproof.validate.overruling import Stale
from catproof.validate.printed import find_cell, printed_row, published_value

Review = dict[str, Any]
STALE = "decision-stale"
_PLOTTED = ("products", "screws")
_CHECKED = ("products", "hub_factors", "screws")
_FEWEST_POINTS = 4


def review_of(case: Case, stale: Sequence[Stale] = ()) -> Review:
    catalog = case.catalog
    checked = [record for record in catalog.records if record.table in _CHECKED]
    cells = _published_numbers(checked)
    records = {record.id: record for record in catalog.records}
    plots: dict[str, Any] = {}
    findings = [_finding(case, finding, records.get(finding.row_id or ""), plots) for finding in catalog.findings]
    return {
        "source": catalog.source,
        "file": catalog.file,
        "error": catalog.error,
        "rows": dict(Counter(record.table for record in catalog.records if record.table in TABLES)),
        "quality": dict(Counter(record.quality for record in checked)),
        "values": len(cells),
        "confirmed": sum(bool(cell.confirmed_by) and cell.status != Quality.SUSPECT for cell in cells),
        "rules": {rule: asdict(tally) for rule, tally in case.tallies.items()},
        "findings": findings + [stale_finding(entry, catalog.source, catalog.places) for entry in stale],
        "tables": tables_of(case),
        "hints": catalog.hints,
        "maker": catalog.maker,
        "plots": plots,
        "heat_maps": [_heat_map(case, group) for (table, _), group in case.groups.items() if table == "hub_factors"],
    }


def _published_numbers(records: Sequence[Record]) -> set[Cell]:
    cells = (cell for record in records for cell in record.cells.values())
    return {cell for cell in cells if cell.value is not None and not cell.column.startswith(EXTRA)}


def stale_finding(stale: Stale, source: str, places: Places) -> dict[str, Any]:
    decision, record, renewed = stale.decision, stale.record, stale.renewed
    finding_id = stable_id("f", source, STALE, decision.source, *decision.subjects)
    finding = Finding(
        finding_id, source, STALE, Severity.ERROR, f"The decision “{decision.name}” is stale: {stale.cause}."
    )
    finding.arithmetic = [
        f"It was to {decision.action}{f' {decision.value}' if decision.value else ''}: {decision.reason}"
    ]
    page, line = places[record.at][:2] if record else (None, None)
    if record:
        cell = find_cell(record, decision.column)
        finding.first = finding.last = cell.at if cell else record.at
        finding.marks, finding.series = [cell.mark] if cell else [], record.facts.get("series")
        renewed = renewed and replace(renewed, within=printed_row(record), digest=None)
    entries = {"entry": decision.to_entry(), "renewed": renewed and renewed.to_entry()}
    return asdict(finding) | {"page": page, "line": line, "line_end": line} | entries


def _finding(case: Case, finding: Finding, record: Record | None, plots: dict[str, Any]) -> dict[str, Any]:
    """With its place, what a decision on it would quote, and its plot. A new plot is added to `plots`."""
    places = case.catalog.places
    first, last = (places[at] if at is not None and places else (None, None) for at in (finding.first, finding.last))
    data = asdict(finding) | {"page": first[0], "line": first[1], "line_end": last[1], "published": finding.covered}
    if record and record.table in TABLES:
        data |= _of_its_row(finding, record)
    if record is None or len(finding.rows) > 1:
        data["stretch"] = [[row.id, printed_row(row)] for row in stretch_of(case, finding)]
    doubted = case.doubts.get(finding.finding_id)
    if doubted and finding.column != "header":
        data |= _plotted(case, doubted, plots)
    return data


def _of_its_row(finding: Finding, record: Record) -> dict[str, Any]:
    options = [(name, find_cell(record, name)) for name in finding.candidates or [finding.column or ""]]
    return {
        "row_printed": printed_row(record),
        "published": published_value(record, finding.column),
        "settable": [[name, cell.printed, is_text_column(cell.column)] for name, cell in options if cell],
    }


def _plotted(case: Case, doubted: list[Cell], plots: dict[str, Any]) -> dict[str, Any]:
    """The key of the plot of the first cell's column over the sizes, and which of its points are doubted."""
    owner, column = case.owner[doubted[0]], doubted[0].column
    strength = owner.facts.get("strength_class")
    across = "thread" if strength else "shaft_mm" if "shaft_mm" in owner.cells else "bore_mm"
    if owner.table not in _PLOTTED or column == across:
        return {}
    line = [row for row in case.groups[owner.table, owner.group] if row.facts.get("strength_class") == strength]
    points = [(x, row.cells[column]) for row in line if (x := row.value(across)) and row.value(column)]
    if len(points) < _FEWEST_POINTS:
        return {}
    key, labels = f"{owner.group} {strength} {column}", {"x": wording.name(across), "y": wording.name(column)}
    plots.setdefault(key, labels | {"points": [[x, cell.value] for x, cell in points]})
    return {"plot": key, "marked": [index for index, (_, cell) in enumerate(points) if cell in doubted]}


def stretch_of(case: Case, finding: Finding) -> list[Record]:
    """The published rows that a finding doubts."""
    cells, ids = set(case.doubts.get(finding.finding_id, ())), set(finding.rows)
    rows = (record for record in case.catalog.records if record.table in TABLES and (cells or ids))
    return [record for record in rows if record.id in ids or not cells.isdisjoint(record.cells.values())]


def _heat_map(case: Case, records: list[Record]) -> dict[str, Any]:
    """Per printed K its departure from the formula and the table's own offset, in tenths of a percent."""
    cells = {}
    for record in records:
        pressure, limit, factor = (record.value(column) for column in ("hub_pressure_mpa", "yield_mpa", "c_factor"))
        checks = case.checks_on.get(record.cells["k"])
        if pressure and limit and factor and checks and (departure := checks[0].departure()) is not None:
            cells[pressure, (limit, factor)] = max(min(round(departure * 1000), 999), -999)
    rows, columns = sorted({row for row, _ in cells}), sorted({column for _, column in cells})
    return {
        "line": case.catalog.places[records[0].at][1],
        "offset": next((check.offset for check in case.checks_on.get(records[0].cells["k"], ())), 0.0),
        "rows": rows,
        "columns": columns,
        "cells": [[cells.get((row, column)) for column in columns] for row in rows],
    }
