"""Checked records to the rows of the published tables, as plain tuples in the order of the fields."""

from collections.abc import Iterator, Sequence
from typing import Any

from catproof.model.damage import BY_STEWARD, Damage
from catproof.model.fields import FIELDS, TABLES
from catproof.model.records import DIMENSION, WIDTH, Catalog, Cell, Quality, Record, column_name
from catproof.physics.hub import hub_factor_or_none

Rows = dict[str, list[tuple[Any, ...]]]
_TEXT_FIELDS = {name for name, field in FIELDS.items() if field.type == "string"}


def rows_of(catalog: Catalog, records: Sequence[Record] | None = None) -> Rows:
    """Of all its records, or of some."""
    rows: Rows = {name: [] for name in TABLES}
    names = {name: [field.name for field in table.fields] for name, table in TABLES.items()}
    tails: dict[Cell, tuple[Any, ...]] = {}
    for record in catalog.records if records is None else records:
        if record.table in TABLES:
            values = values_of(catalog, record)
            rows[record.table].append(tuple(map(values.get, names[record.table])))
            rows["dimensions"] += _dimensions(record)
            for cell in record.cells.values():
                if cell.printed or cell.damage in (Damage.MISSING, *BY_STEWARD):
                    tail = tails.get(cell) or tails.setdefault(cell, _provenance(catalog, cell))
                    table = "dimensions" if cell.column.startswith(DIMENSION) else record.table
                    rows["cells"].append((f"{record.id}:{cell.column}", table, record.id, *tail))
                    if cell.column == record.facts.get(WIDTH):
                        rows["cells"].append((f"{record.id}:{WIDTH}", record.table, record.id, WIDTH, *tail[1:]))
    return rows


def values_of(catalog: Catalog, record: Record) -> dict[str, Any]:
    """What is published of a record, by field. Its dimensions are among them."""
    page, line, _ = catalog.places[record.at]
    values: dict[str, Any] = record.facts | {
        column: cell.text if column in _TEXT_FIELDS else cell.text or cell.value
        for column, cell in record.cells.items()
    }
    values |= {"source": catalog.source, "page": page, "line": line, "quality": record.quality}
    values[TABLES[record.table].key[0]] = record.id
    if record.table == "products":
        bore, outer, count = (values.get(column) for column in ("bore_mm", "outer_diameter_mm", "screw_count"))
        values.setdefault("shaft_mm", bore)
        values.setdefault("designation", f"{bore:g} x {outer:g}" if bore and outer else None)
        values[WIDTH] = record.value(record.facts.get(WIDTH, WIDTH))
        values["screw_count"] = None if count is None else int(count)
    elif record.facts.get("is_hinted"):
        values["page"] = values["line"] = None
    elif record.table == "hub_factors":
        k = hub_factor_or_none(values["hub_pressure_mpa"], values["yield_mpa"], values["c_factor"])
        values["k_formula"] = k and round(k, 4)
    return values


def _dimensions(record: Record) -> Iterator[tuple[Any, ...]]:
    for column, cell in record.cells.items():
        if column.startswith(DIMENSION):
            yield f"{record.id}:{column}", record.id, column_name(column), cell.value, cell.quality


def _provenance(catalog: Catalog, cell: Cell) -> tuple[Any, ...]:
    page, line, _ = catalog.places[cell.at]
    box = "{:g} {:g} {:g} {:g}".format(*cell.box) if cell.box else None
    return (
        column_name(cell.column),
        catalog.source,
        page,
        line,
        cell.position or None,
        box,
        cell.printed or None,
        None if cell.text else cell.value,
        cell.text,
        cell.status,
        cell.confirmed_by or None,
        cell.witnesses or None,
    )


def vouched_for(catalog: Catalog) -> list[str]:
    """The ids of rows that may lie outside a field's range without being suspect: a steward accepted them."""
    ids = []
    for record in catalog.records:
        decided = [cell for cell in record.cells.values() if cell.status in (Quality.DECIDED, Quality.SUSPECT)]
        ids += [record.id, *(f"{record.id}:{cell.column}" for cell in decided)] if decided else []
    return ids
