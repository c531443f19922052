"""What one catalog contributes to the articles: each of its sizes, with the products that rate it."""

from collections import defaultdict
from collections.abc import Sequence

from msgspec import Struct

from catproof.articles.nominal import nominal
from catproof.hints.hint_file import PLACEHOLDER
from catproof.model.lengths import WIDTH, Ground, Meant, Roles
from catproof.model.records import DIMENSION, Catalog, Cell, Design, Quality, Record

_LENGTH_GRID_MM = 0.5


class Size(Struct, eq=False, array_like=True):
    source: str
    maker: str | None  # as published
    series: str | None
    table: str  # equal for the sizes of one series, also where that has no name
    kind: str | None
    printed_maker: str | None  # as the catalog's own text has them, whatever the hints say
    printed_series: str | None
    bore_mm: float | None
    outer_diameter_mm: float | None
    printed_code: str | None
    code_by_pattern: str | None
    dimensions: dict[str, float]  # without those that are suspect
    lengths: list[str]  # the dimensions that are no diameters
    roles: Roles
    screw_count: float | None
    screw_thread: str | None
    mass_kg: float | None
    note: str | None
    shafts: list[float]
    product_ids: list[str]
    is_suspect: bool  # all of its products are


def sizes_of(catalog: Catalog) -> list[Size]:
    shafts: dict[tuple[int, str | None], list[Record]] = defaultdict(list)
    sizes_with_code: dict[tuple[str, str | None], set[object]] = defaultdict(set)
    for record in (record for record in catalog.records if record.table == "products"):
        shafts[record.size, _code_of(record)].append(record)
        sizes_with_code[record.group, _code_of(record)].add(record.value("bore_mm"))
    sizes = []
    for (_, code), records in shafts.items():
        is_order_code = len(sizes_with_code[records[0].group, code]) == 1  # else it only names the series or a type
        design = catalog.designs[records[0].printed_in]
        sizes.append(_size(catalog.source, records, design, code if is_order_code else None))
    return sizes


def _code_of(record: Record) -> str | None:
    cell = record.cells.get("designation")
    return cell.text if cell else None


def _size(source: str, records: Sequence[Record], design: Design, code: str | None) -> Size:
    first = records[0]
    bore, outer = (nominal(first.cells.get(name)) for name in ("bore_mm", "outer_diameter_mm"))
    sound = _sound_cells(records)
    lengths = _dimensions(sound)
    set_by_steward = {WIDTH: Meant(WIDTH, Ground.HINT)} if WIDTH in lengths else {}
    shafts = (nominal(record.cells.get("shaft_mm") or record.cells.get("bore_mm")) for record in records)
    return Size(
        source=source,
        maker=first.facts["maker"],
        series=first.facts["series"],
        table=first.group,
        kind=first.facts["kind"],
        printed_maker=design.printed_maker,
        printed_series=design.printed_series,
        bore_mm=bore,
        outer_diameter_mm=outer,
        printed_code=code,
        code_by_pattern=by_pattern(design.code_pattern, bore, outer),
        dimensions=lengths,
        lengths=design.lengths,
        roles=design.roles | set_by_steward,
        screw_count=sound["screw_count"].value if "screw_count" in sound else None,
        screw_thread=sound["screw_thread"].text if "screw_thread" in sound else None,
        mass_kg=sound["mass_kg"].value if "mass_kg" in sound else None,
        note=" ".join(dict.fromkeys(filter(None, (record.facts["note"] for record in records)))) or None,
        shafts=list(filter(None, shafts)),
        product_ids=[record.id for record in records],
        is_suspect=all(record.quality == Quality.SUSPECT for record in records),
    )


def _sound_cells(records: Sequence[Record]) -> dict[str, Cell]:
    """Per column, the first that is not suspect."""
    cells = (pair for record in reversed(records) for pair in record.cells.items())
    return {name: cell for name, cell in cells if cell.status != Quality.SUSPECT}


def _dimensions(cells: dict[str, Cell]) -> dict[str, float]:
    lengths = {
        name: nominal(cell, _LENGTH_GRID_MM) for name, cell in cells.items() if name.startswith((DIMENSION, WIDTH))
    }
    return {name: value for name, value in lengths.items() if value}


def by_pattern(pattern: str | None, bore_mm: float | None, outer_diameter_mm: float | None) -> str | None:
    """Such as "XY 050/80" from "XY {d:03}/{D}"."""
    if not (pattern and bore_mm and outer_diameter_mm):
        return None
    diameters = {"d": bore_mm, "D": outer_diameter_mm}
    return PLACEHOLDER.sub(lambda found: f"{diameters[found[1]]:g}".zfill(int(found[2] or 0)), pattern)
