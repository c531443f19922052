"""The calculation sheet of one product: inputs, each formula with its numbers, and where each value is printed."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from catproof.consume.design import Product
from catproof.consume.duty import Duty
from catproof.consume.quantities import rounded_down, rounded_up
from catproof.consume.selection import name_of
from catproof.consume.tables import cells_of, has_table, records
from catproof.model.fields import FIELDS, SERIES_FACTS
from catproof.physics.joint import flange_factor
from catproof.physics.materials import Material
from catproof.report.documents import write_document
from catproof.validate import wording

Step = tuple[str, str, str, str]
"""What is worked out, its formula, the formula with its numbers, and the result."""
_INPUTS = {
    "shaft_mm": ("Shaft", "mm"), "torque_nm": ("Torque Ma", "Nm"), "power_kw": ("Power P", "kW"),
    "speed_rpm": ("Speed n", "1/min"), "axial_force_kn": ("Axial force Fax", "kN"),
    "service_factor": ("Service factor S", ""), "material": ("Hub material", ""),
    "yield_mpa": ("Hub yield limit σ", "MPa"), "hub_length_mm": ("Hub length", "mm"),
    "hub_diameter_mm": ("Hub diameter", "mm"), "arrangement": ("Arrangement", ""),
    "c_factor": ("C", ""), "shaft_yield_mpa": ("Shaft yield limit", "MPa"), "shaft_bore_mm": ("Shaft bore", "mm"),
    "screw": ("Screw", ""), "max_width_mm": ("Greatest width", "mm"),
}  # fmt: skip


class Source(NamedTuple):
    """One value of the catalog that the calculation uses."""

    name: str
    value: str
    printed: str
    place: str
    confirmed_by: str


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return (
        wording.figure(float(f"{value:.5g}") if value < 1e5 else value)
        if isinstance(value, int | float)
        else str(value)
    )


def write_sheet(path: Path, product: Product, duty: Duty, material: Material | None, data: Path) -> None:
    inputs = [(name, f"{_text(v)} {unit}") for key, (name, unit) in _INPUTS.items() if (v := getattr(duty, key))]
    inputs += [("Hub yield limit σ", f"{material.yield_mpa:g} MPa ({material.source})")] if material else []
    limit = material.yield_mpa if material else duty.yield_mpa
    n = {key: _text(value) for key, value in product.items() if value is not None}
    steps = [*_load(product, n, duty, limit), *_ring(product, n), *_hub_and_shaft(product, n, duty, limit)]
    values = {
        "inputs": inputs,
        "steps": steps,
        "assembly": list(_assembly(product, n)),
        "warnings": list(_warnings(product, duty)),
    }
    write_document(
        path, "sheet", title=name_of(product), product=product, printed=list(_printed(product, data)), **values
    )


def _load(product: Product, n: dict[str, str], duty: Duty, limit: float | None) -> Iterator[Step]:
    load, share = _text(duty.load_nm), product["tightening_share"]
    if duty.torque_nm is None:
        yield (
            "Torque",
            "Ma = 60000 × P / (2π × n)",
            f"60000 × {duty.power_kw:g} / (2π × {duty.speed_rpm:g})",
            f"{load} Nm",
        )
    filled = f"{duty.service_factor:g} × √({load}² + ({_text(duty.axial_force_kn)} × {duty.shaft_mm:g} / 2)²)"
    yield "Required torque", "M = S × √(Ma² + (Fax × d / 2)²)", filled, f"{n['required_torque_nm']} Nm"
    if share < 1:
        yield "Tightening share", *_share(product, n, duty, limit), f"{share:.3f}"
        for name in ("tightening_torque_nm", "axial_force_kn", "shaft_pressure_mpa", "hub_pressure_mpa"):
            if product[name]:
                result = f"{n['applied_' + name]} {FIELDS[name].unit}"
                yield wording.name(name).capitalize(), f"s × {wording.symbol(name)}", f"{share:.3f} × {n[name]}", result
    factor = (product["stacking_factors"] or {}).get(product["units"], 1)
    rating = _text(min(product["torque_nm"], product.get("ring_torque_nm", math.inf)))
    name = f"Capacity of {product['units']} units" if product["units"] > 1 else "Capacity"
    yield name, "Mt × stacking factor × s", f"{rating} × {factor:g} × {share:.3g}", f"{n['capacity_nm']} Nm"
    yield (
        "Utilisation",
        "M / capacity",
        f"{n['required_torque_nm']} / {n['capacity_nm']}",
        f"{product['utilisation']:.0%}",
    )
    if duty.speed_rpm and product.get("max_speed_rpm"):
        yield "Speed", "n ≤ greatest speed", f"{duty.speed_rpm:g} ≤ {n['max_speed_rpm']}", "holds"


def _share(product: Product, n: dict[str, str], duty: Duty, limit: float | None) -> tuple[str, str]:
    """Its formula, bare and with its numbers: the pressure that hub or shaft bears, over the table's."""
    terms = {}
    if duty.hub_diameter_mm and product["k"]:
        hub, outer = f"{duty.hub_diameter_mm:g}²", f"{n['outer_diameter_mm']}²"
        filled = f"{limit:g} × ({hub} − {outer}) / ({hub} + {outer}) / ({n['c_factor']} × {n['hub_pressure_mpa']})"
        terms["σ × (DM² − D²) / (DM² + D²) / (C × pn)"] = filled
    if duty.shaft_bore_mm and duty.shaft_yield_mpa:
        ratio = f"{duty.shaft_bore_mm:g}² / {duty.shaft_mm:g}²"
        filled = f"{duty.shaft_yield_mpa:g} × (1 − {ratio}) / (2 × {n['shaft_pressure_mpa']})"
        terms["σ × (1 − bore² / d²) / (2 × pw)"] = filled
    frame = "min({})" if len(terms) > 1 else "{}"
    return "s = " + frame.format("; ".join(terms)), frame.format("; ".join(terms.values()))


def _ring(product: Product, n: dict[str, str]) -> Iterator[Step]:
    if "ring_screw" not in product:
        return
    thread, strength = product["ring_screw"][1:].split("-")
    force, preclamp, factor = n["ring_total_force_n"], n.get("preclamp_force_n", "0"), flange_factor(float(strength))
    yield (
        "Screws",
        "n ≥ Pa / Pv",
        f"{n['total_force_n']} / {n['ring_preload_n']}",
        f"{n['ring_screw_count']} × {n['ring_screw']}",
    )
    yield "Their force", "Pa′ = n × Pv", f"{n['ring_screw_count']} × {n['ring_preload_n']}", f"{force} N"
    filled = f"({force} − {preclamp}) / 0.54 × 0.12 × {n['bore_mm']} / 2000"
    yield "Their torque", "(Pa′ − Pt) / 0.54 × 0.12 × d / 2000", filled, f"{n['ring_torque_nm']} Nm"
    filled = f"({force} − {preclamp}) / ({n['total_force_n']} − {preclamp})"
    yield "Rise of pw and pn", "(Pa′ − Pt) / (Pa − Pt)", filled, n["ring_pressure_factor"]
    yield (
        "Bolt circle in the hub",
        "D + 12 + dg",
        f"{n['outer_diameter_mm']} + 12 + {thread}",
        f"{n['bolt_circle_hub_mm']} mm",
    )
    in_shaft = f"{n['bolt_circle_shaft_mm']} mm" if "bolt_circle_shaft_mm" in n else "no room"
    yield "Or in the shaft", "d − 12 − dg", f"{n['bore_mm']} − 12 − {thread}", in_shaft
    yield "Flange thickness", f"{factor} × dg", f"{factor} × {thread}", f"{n['flange_thickness_mm']} mm"


def _hub_and_shaft(product: Product, n: dict[str, str], duty: Duty, limit: float | None) -> Iterator[Step]:
    if product["k"]:
        shape = f"{product['arrangement']}, " if product["arrangement"] else ""
        reason = product["arrangement_note"] or (
            "as asked" if duty.arrangement or duty.c_factor else "it holds for any hub"
        )
        yield "Arrangement", "B and C need a hub ≥ 2 × width", reason, f"{shape}C = {n['c_factor']}"
        load = f"{n['c_factor']} × {n['applied_hub_pressure_mpa']}"
        yield (
            "Hub factor",
            "K = √((σ + C × pn) / (σ − C × pn))",
            f"√(({limit:g} + {load}) / ({limit:g} − {load}))",
            n["k"],
        )
        least = f"{rounded_up(product['min_hub_diameter_mm'])} mm"
        yield "Least hub diameter", "DM = D × K", f"{n['outer_diameter_mm']} × {n['k']}", least
    if product["max_shaft_bore_mm"] is not None:
        filled = f"{duty.shaft_mm:g} × √(1 − 2 × {n['applied_shaft_pressure_mpa']} / {duty.shaft_yield_mpa:g})"
        yield (
            "Greatest bore in the shaft",
            "d × √(1 − 2 pw / σ)",
            filled,
            f"{rounded_down(product['max_shaft_bore_mm'])} mm",
        )


def _assembly(product: Product, n: dict[str, str]) -> Iterator[tuple[str, str]]:
    yield from (
        (name, n.get(key, "not read")) for name, key in (("Shaft fit", "shaft_fit"), ("Hub bore fit", "hub_fit"))
    )
    yield from [("Fit of the hub's outside", n["seat_fit"])] if "seat_fit" in n else []
    screws = [
        f"{n.get('ring_screw_count') or n.get('screw_count', '')} × {n[key]}".strip(" ×")
        for key in ("ring_screw", "screw_thread", "lock_nut")
        if key in n
    ]
    yield from (("Screws or nut", " ".join([text, n.get("screw_class", "")])) for text in screws[:1])
    torque = product.get("ring_tightening_torque_nm") or product["applied_tightening_torque_nm"]
    lowered = f" ({product['tightening_share']:.0%} of the table's)" if product["tightening_share"] < 1 else ""
    yield (
        "Tightening torque to use",
        f"{rounded_down(torque) if lowered else _text(torque)} Nm{lowered}" if torque else "not read",
    )


def _warnings(product: Product, duty: Duty) -> Iterator[str]:
    yield from (f"Caution: {caution}." for caution in product["cautions"])
    if product["quality"] == "suspect":
        yield "An open finding doubts this row of the catalog. Do not build from it before that is decided."
    if not product["confirmed_by"].get("torque_nm"):
        yield "No law confirms the torque. Compare it with the catalog's page."
    if not product["k"]:
        yield f"The hub is not checked: {product['hub_note'] or 'no material was given'}."
    if product["k"] and product["c_factor"] < 1 and not duty.hub_length_mm:
        yield "This arrangement needs a hub at least twice as long as the element. Its length was not given."
    if duty.shaft_yield_mpa:
        yield "Makers ask to be consulted on hollow shafts."
    if product["units"] > 1 and duty.axial_force_kn:
        yield "Stacking factors are printed for torque. Ask the maker before adding an axial force."


def _printed(product: Product, data: Path) -> Iterator[Source]:
    stacks = [row for row in _of_series("stacking_factors", product, data) if row["units"] == product["units"] > 1]
    ids = [product["product_id"], *(row["stacking_factor_id"] for row in stacks)]
    if "ring_screw_id" in product:
        ids.append(product["ring_screw_id"])
    series = _of_series("series", product, data)
    cells = cells_of([*ids, *(row["series_id"] for row in series)], data)
    for row_id in ids:
        yield from _sources_of_cells(cells[row_id])
    for fit in _of_series("fits", product, data):
        if fit["fit_id"] == product["fit_id"] or fit["applies_to"] == "bore":
            yield _source_of_fit(fit)
    for row in series:
        yield from _sources_of_facts(row, cells[row["series_id"]])


def _of_series(table: str, product: Product, data: Path) -> list[Product]:
    rows = records(table, data) if has_table(table, data) else []
    return [row for row in rows if (row["source"], row["series"]) == (product["source"], product["series"])]


def _place(row: Product | None) -> str:
    return f"{row['source']}, page {row['page']}, line {row['line']}" if row and row["line"] else "the catalog's hints"


def _sources_of_cells(cells: dict[str, Product]) -> Iterator[Source]:
    for name, cell in cells.items():
        value = cell["value_text"] or cell["value"]
        if value and name in FIELDS and cell["table"] != "dimensions":
            state = "" if cell["status"] == "ok" else f" ({cell['status']})"
            amount, laws = f"{_text(value)} {FIELDS[name].unit}{state}", (cell["confirmed_by"] or "").replace(";", ", ")
            yield Source(wording.name(name), amount, cell["printed"] or "", _place(cell), laws)


def _source_of_fit(fit: Product) -> Source:
    ends = [f"{word} {fit[key]:g} mm" for word, key in (("from", "from_mm"), ("up to", "to_mm")) if fit[key]]
    grades = " / ".join(filter(None, [fit["shaft_fit"], fit["hub_fit"]]))
    return Source(" ".join(["fits", *ends]), grades, "", _place(fit), "")


def _sources_of_facts(series: Product, cells: dict[str, Product]) -> Iterator[Source]:
    """The fits have no words of their own, since they are listed by their ranges."""
    for fact in SERIES_FACTS:
        if fact.words and series.get(fact.name) is not None:
            yield Source(fact.words, f"{_text(series[fact.name])} {fact.unit}", "", _place(cells.get(fact.name)), "")
