"""A catalog of records as lines of JSON: all but its records, and then batches of those.

Rows may share a cell. So each cell is written once, and a record lists the numbers of its cells.
"""

import sys
from collections.abc import Iterable, Iterator
from typing import Any

import msgspec
from msgspec import Struct

from catproof.model.coverage import Coverage
from catproof.model.findings import Finding
from catproof.model.lines import Places
from catproof.model.packing import batches, json_line
from catproof.model.records import Catalog, Cell, Design, Record, TableView

_RECORDS_AT_ONCE = 100


class _Head(Struct):
    source: str
    file: str
    error: str
    places: list[list[int]]
    findings: list[Finding]
    aliases: list[list[str]]
    unpublished: list[str]
    tables: list[TableView]
    hints: dict[str, Any]
    maker: str | None
    coverage: Coverage
    designs: list[Design]


class _StoredRecord(Struct, array_like=True):
    table: str
    id: str
    at: int
    group: str
    label: str
    cells: list[int]
    facts: dict[str, Any]
    size: int
    key: list[str]
    printed_in: int


class _Batch(Struct):
    cells: list[Cell]  # those that no earlier batch has. They are numbered through the whole file
    records: list[_StoredRecord]


_HEAD = msgspec.json.Decoder(_Head)
_BATCH = msgspec.json.Decoder(_Batch)


def catalog_to_lines(catalog: Catalog) -> Iterator[bytes]:
    head: dict[str, Any] = {name: getattr(catalog, name) for name in _Head.__struct_fields__}
    head["places"] = catalog.places.as_lists()
    yield json_line(_Head(**head))
    numbers: dict[Cell, int] = {}
    for records in batches(catalog.records, _RECORDS_AT_ONCE):
        new = []
        for cell in (cell for record in records for cell in record.cells.values()):
            if cell not in numbers:
                numbers[cell] = len(numbers)
                new.append(cell)
        yield json_line(_Batch(new, [_stored(record, numbers) for record in records]))


def catalog_from_lines(lines: Iterable[bytes]) -> Catalog:
    rest = iter(lines)
    head = _HEAD.decode(next(rest))
    cells: list[Cell] = []
    records = []
    for batch in map(_BATCH.decode, rest):
        for cell in batch.cells:
            cell.column = sys.intern(cell.column)  # or a large catalog holds each name a hundred thousand times
        cells += batch.cells
        records += [_restored(stored, cells) for stored in batch.records]
    fields = msgspec.structs.asdict(head)
    fields["places"] = Places(*head.places)
    return Catalog(**fields, records=records)


def copy_of(catalog: Catalog) -> Catalog:
    """One that shares nothing with it."""
    return catalog_from_lines(catalog_to_lines(catalog))


def _stored(record: Record, numbers: dict[Cell, int]) -> _StoredRecord:
    cells = [numbers[cell] for cell in record.cells.values()]
    place = record.table, record.id, record.at, record.group, record.label
    return _StoredRecord(*place, cells, record.facts, record.size, record.key, record.printed_in)


def _restored(stored: _StoredRecord, cells: list[Cell]) -> Record:
    own = {cells[number].column: cells[number] for number in stored.cells}
    place = stored.table, stored.id, stored.at, stored.group, stored.label
    return Record(*place, own, stored.facts, stored.size, stored.key, stored.printed_in)
