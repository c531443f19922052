"""What other catalogs print in the same place. An index by place keeps this from comparing every pair."""

from collections.abc import Iterable
from typing import NamedTuple

from catproof.headers.series_names import name_key
from catproof.laws.handbook import LAWS
from catproof.model.fields import TABLES
from catproof.model.records import Catalog, Cell, Record
from catproof.validate.checks import Check, learn_offset

COMPARED = {
    table: tuple(field.name for field in TABLES[table].fields if field.is_compared)
    for table in ("products", "hub_factors", "screws")
}
_MOST_VARIANTS, _MOST_SOURCES = 8, 6  # that are kept for one place, and for one of its variants
_SAME = 0.02
FEWEST_ROWS = 5  # that show two tables to be the same
MOST_SLIPS = 0.2  # the share of a column in which two copies of one table may differ

Values = tuple[float | None, ...]
Prints = dict[str, Values]
"""One catalog's values by their place, less the constant that its table adds throughout."""

Index = dict[str, dict[Values, list[str]]]


class Seen(NamedTuple):
    value: float
    sources: list[str]


def is_apart(cell: Cell, other: float) -> bool:
    """Whether another catalog's value differs by more than rounding would."""
    return abs((cell.value or 0) - other) > max(_SAME * other, 1.01 * cell.step)


def size_of(record: Record) -> str | None:
    """The place of a product in any edition. It begins with the key of its series and a line break."""
    name, bore, outer = record.facts["series"], record.value("bore_mm"), record.value("outer_diameter_mm")
    return f"{name_key(name)}\n{bore} {outer} {record.value('shaft_mm')}" if name and bore and outer else None


def series_at(place: str) -> str:
    """The key of the series, if the place is a product's."""
    return place.partition("\n")[0]


def place_of(record: Record) -> str | None:
    if record.table == "products":
        return (size := size_of(record)) and f"{size} {record.value('screw_count')}"
    if record.table == "hub_factors":
        return str([record.value(column) for column in ("hub_pressure_mpa", "yield_mpa", "c_factor")])
    return f"M{record.value('thread')} {record.facts['strength_class']}" if record.table == "screws" else None


def prints_of(catalog: Catalog) -> Prints:
    prints: Prints = {}
    offsets = _offsets(catalog.records)
    for record in catalog.records:
        if place := place_of(record):
            offset = offsets.get(record.group, 0.0)
            prints[place] = tuple(v and round(v - offset, 6) for v in map(record.value, COMPARED[record.table]))
            if record.table == "products":
                prints[size_of(record) or place] = prints[place]
    return prints


def _offsets(records: list[Record]) -> dict[str, float]:
    checks: dict[str, list[Check]] = {}
    for law in (law for law in LAWS if law.offset):
        for record in records:
            if record.table == law.table and law.subject in record.cells:
                inputs = [record.cells[name] for name in (law.subject, *law.operands)]
                checks.setdefault(record.group, []).append(Check(law, record, {}, [*inputs], 0.0))
    return {group: learn_offset(group_checks) for group, group_checks in checks.items()}


def build_index(catalogs: Iterable[tuple[str, Prints]]) -> dict[str, Index]:
    """Per source, the places that it shares with another. A few sources per value are enough to bear witness."""
    index: Index = {}
    places: dict[str, list[str]] = {}
    for source, prints in catalogs:
        places[source] = list(prints)
        for place, values in prints.items():
            variants = index.setdefault(place, {})
            if values in variants or len(variants) < _MOST_VARIANTS:
                sources = variants.setdefault(values, [])
                if len(sources) < _MOST_SOURCES:
                    sources.append(source)
    return {
        source: {p: index[p] for p in source_places if any(sources != [source] for sources in index[p].values())}
        for source, source_places in places.items()
    }


def seen_elsewhere(index: Index, source: str, record: Record, column: str, offset: float = 0.0) -> list[Seen]:
    columns = COMPARED.get(record.table, ())
    if column not in columns or not index:
        return []
    found: dict[float, list[str]] = {}
    for values, sources in index.get(place_of(record) or "", {}).items():
        others = [other for other in sources if other != source]
        if others and (value := values[columns.index(column)]) is not None:
            found.setdefault(round(value + offset, 6), []).extend(others)
    return [Seen(*item) for item in found.items()]
