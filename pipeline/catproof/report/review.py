"""What the report needs to know of one validated catalog, as plain data."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from catproof.model.fields import TABLES
from catproof.model.records import EXTRA, Cell, Quality, Record
from catproof.report.completeness import completeness_of
from catproof.report.findings import FindingDescriber, stale_finding
from catproof.report.tables import tables_of
from catproof.validate.case import Case
from catproof.validate.lapsing import Stale

Review = dict[str, Any]
_CHECKED = ("products", "hub_factors", "screws")


def review_of(case: Case, stale: Sequence[Stale] = ()) -> Review:
    catalog = case.catalog
    checked = [record for record in catalog.records if record.table in _CHECKED]
    cells = _published_numbers(checked)
    describer = FindingDescriber(case)
    findings = list(map(describer.described, catalog.findings))
    tables = tables_of(case)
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
        "tables": tables,
        "completeness": completeness_of(catalog, tables),
        "hints": catalog.hints,
        "maker": catalog.maker,
        "plots": describer.plots,
        "heat_maps": [_heat_map(case, group) for (table, _), group in case.groups.items() if table == "hub_factors"],
    }


def _published_numbers(records: Sequence[Record]) -> set[Cell]:
    cells = (cell for record in records for cell in record.cells.values())
    return {cell for cell in cells if cell.value is not None and not cell.column.startswith(EXTRA)}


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
        "source": case.catalog.source,
        "line": case.catalog.places[records[0].at][1],
        "offset": next((check.offset for check in case.checks_on.get(records[0].cells["k"], ())), 0.0),
        "rows": rows,
        "columns": columns,
        "cells": [[cells.get((row, column)) for column in columns] for row in rows],
    }
