"""The values of the catalog that a calculation sheet uses, each with its symbol and its place."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from catproof.consume.design import Product
from catproof.consume.sheet_steps import text_of
from catproof.consume.tables import cells_of, has_table, records
from catproof.model.fields import FIELDS, SERIES_FACTS
from catproof.validate import wording

_SYMBOLS = {
    "bore_mm": "d", "outer_diameter_mm": "D", "shaft_mm": "dw", "torque_nm": "Mt", "axial_force_kn": "Fa",
    "shaft_pressure_mpa": "pw", "hub_pressure_mpa": "pn", "tightening_torque_nm": "Ms", "preclamp_force_n": "Pt",
    "total_force_n": "Pa", "preload_n": "Pv", "factor": "f", "max_speed_rpm": "nmax", "max_bending_moment_nm": "Mbmax",
    "max_bending_share": "b", "min_hub_yield_mpa": "σHmin", "min_shaft_yield_mpa": "σSmin",
}  # fmt: skip
_OF_EACH_SHAFT = ("shaft_mm", "torque_nm", "axial_force_kn", "shaft_pressure_mpa", "hub_pressure_mpa")


class Source(NamedTuple):
    name: str
    symbol: str
    value: str
    printed: str
    place: str
    confirmed_by: str


def series_of(product: Product, data: Path) -> Product:
    return next(iter(_of_series("series", product, data)), {})


def sources_of(offer: Product, series: Product, data: Path) -> Iterator[Source]:
    stacks = [row for row in _of_series("stacking_factors", offer, data) if row["units"] == offer["units"] > 1]
    neighbours = [row["product_id"] for row in offer["scaled_from"] or ()]
    others = [*(row["stacking_factor_id"] for row in stacks), *filter(None, [offer.get("ring_screw_id")])]
    cells = cells_of([offer["product_id"], *neighbours, *others, series.get("series_id", "")], data)
    yield from _of_product(cells[offer["product_id"]], [cells[row_id] for row_id in neighbours])
    for row_id in others:
        yield from _of_cells(cells[row_id])
    for fit in _of_series("fits", offer, data):
        if fit["fit_id"] == offer["fit_id"] or fit["applies_to"] == "bore":
            yield _of_fit(fit)
    yield from _of_facts(series, cells[series.get("series_id", "")])


def _of_product(own: dict[str, Product], neighbours: list[dict[str, Product]]) -> Iterator[Source]:
    """Between two printed shafts, what depends on the shaft is listed for both neighbours instead."""
    yield from _of_cells({name: cell for name, cell in own.items() if not (neighbours and name in _OF_EACH_SHAFT)})
    for cells, index in zip(neighbours, "₁₂", strict=False):
        yield from _of_cells({name: cell for name, cell in cells.items() if name in _OF_EACH_SHAFT}, index)


def _of_series(table: str, product: Product, data: Path) -> list[Product]:
    rows = records(table, data) if has_table(table, data) else []
    return [row for row in rows if (row["source"], row["series"]) == (product["source"], product["series"])]


def _place(row: Product | None) -> str:
    return f"{row['source']}, page {row['page']}, line {row['line']}" if row and row["line"] else "the catalog's hints"


def _of_cells(cells: dict[str, Product], index: str = "") -> Iterator[Source]:
    for name, cell in cells.items():
        value = cell["value_text"] or cell["value"]
        if value and name in FIELDS and cell["table"] != "dimensions":
            state = "" if cell["status"] == "ok" else f" ({cell['status']})"
            amount, laws = (
                f"{text_of(value)} {FIELDS[name].unit}{state}",
                (cell["confirmed_by"] or "").replace(";", ", "),
            )
            symbol = _SYMBOLS.get(name, "") + index
            yield Source(wording.name(name), symbol, amount, cell["printed"] or "", _place(cell), laws)


def _of_fit(fit: Product) -> Source:
    ends = [f"{word} {fit[key]:g} mm" for word, key in (("from", "from_mm"), ("up to", "to_mm")) if fit[key]]
    grades = " / ".join(filter(None, [fit["shaft_fit"], fit["hub_fit"]]))
    return Source(" ".join(["fits", *ends]), "", grades, "", _place(fit), "")


def _of_facts(series: Product, cells: dict[str, Product]) -> Iterator[Source]:
    """The fits have no words of their own, since they are listed by their ranges."""
    for fact in SERIES_FACTS:
        if fact.words and series.get(fact.name) is not None:
            value = f"{text_of(series[fact.name])} {fact.unit}"
            yield Source(fact.words, _SYMBOLS.get(fact.name, ""), value, "", _place(cells.get(fact.name)), "")
