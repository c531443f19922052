"""`hub` and `select`."""

import json
import math
import sys
from argparse import Namespace
from typing import Any

from catproof.model.errors import CatproofError
from catproof.physics.hub import C_FACTORS, hub_factor


def _c_factor(arguments: Namespace) -> float:
    return float(C_FACTORS.get(arguments.arrangement, arguments.c_factor))


def _rounded_up(diameter: float) -> str:
    """A least diameter is never rounded down."""
    return f"{math.ceil(diameter * 10 - 1e-9) / 10:.1f}"


def hub(arguments: Namespace) -> int:
    try:
        k = hub_factor(arguments.pressure, arguments.limit, _c_factor(arguments))
    except ValueError as error:
        raise CatproofError(str(error)) from None
    diameter = arguments.outer_diameter * k
    if arguments.json:
        print(json.dumps({"k": k, "min_hub_diameter_mm": diameter}))
    else:
        print(f"K  = {k:.3f}\nDM ≥ {arguments.outer_diameter:g} × {k:.3f} = {_rounded_up(diameter)} mm")
    return 0


def select(arguments: Namespace) -> int:
    from catproof.consume import selection

    limit = selection.yield_of(arguments.material, arguments.data) if arguments.material else arguments.limit
    load = (arguments.shaft, arguments.torque, arguments.axial_force, arguments.service_factor)
    duty = selection.Duty(*load, arguments.max_units, limit, _c_factor(arguments))
    found = selection.select(duty, arguments.data, arguments.include_suspect)
    notes = [f"{len(found.products)} products carry {duty.required_nm:.0f} Nm on a {duty.shaft_mm:g} mm shaft."]
    if limit:
        notes.append(f"Hub diameters are for a yield limit of {limit:g} MPa and C = {duty.c_factor:g}.")
    if not arguments.include_suspect:
        notes.append(f"Suspect rows left out: {found.suspect_left_out} (--include-suspect lists them).")
    if found.need_more_units:
        notes.append(f"{found.need_more_units} more would do with several units in a row (--max-units).")
    if arguments.json:
        print(json.dumps(found.products, indent=2))
    elif found.products:
        _print_table([_columns(product, bool(limit)) for product in found.products])
    print(*notes, sep="\n", file=sys.stderr if arguments.json else sys.stdout)
    return 0


def _columns(product: dict[str, Any], with_hub: bool) -> dict[str, str]:
    columns = {
        "maker": product["maker"] or "",
        "series": product["series"] or "",
        "size": product["designation"] or "",
        "Mt, Nm": f"{product['torque_nm']:.10g}",
        "units": str(product["units"]),
        "used": f"{product['utilisation']:.0%}",
        "quality": product["quality"],
        "source": f"{product['source']}:{product['line']}",
    }
    diameter = product["min_hub_diameter_mm"]
    return columns | ({"hub ≥ mm": _rounded_up(diameter) if diameter else product["hub_note"]} if with_hub else {})


def _print_table(rows: list[dict[str, str]]) -> None:
    widths = {name: max(len(name), *(len(row[name]) for row in rows)) for name in rows[0]}
    for row in [{name: name for name in widths}, *rows]:
        print("  ".join(row[name].ljust(width) for name, width in widths.items()).rstrip())
    print()
