"""`hub`, `select` and `equivalents`."""

import json
import sys
from argparse import Namespace
from dataclasses import fields
from typing import TYPE_CHECKING

from catproof.consume.quantities import rounded_up
from catproof.model.errors import CatproofError
from catproof.physics.hub import C_FACTORS, hub_factor

if TYPE_CHECKING:
    from catproof.consume.duty import Duty
    from catproof.consume.selection import Selection


def hub(arguments: Namespace) -> int:
    from catproof.consume.materials import material_named

    material = material_named(arguments.material, arguments.data) if arguments.material else None
    limit = material.yield_mpa if material else arguments.yield_mpa
    c_factor = arguments.c_factor or C_FACTORS[arguments.arrangement or "A"]
    try:
        k = hub_factor(arguments.pressure, limit, c_factor)
    except ValueError as error:
        raise CatproofError(str(error)) from None
    diameter = arguments.outer_diameter * k
    if arguments.json:
        print(json.dumps({"k": k, "min_hub_diameter_mm": diameter}))
    else:
        print(f"K  = {k:.3f}\nDM ≥ {arguments.outer_diameter:g} × {k:.3f} = {rounded_up(diameter)} mm")
    notes = [f"σ = {limit:g} MPa for {material.name} ({material.source})."] if material else []
    notes += [f"C = {c_factor:g} needs a hub at least twice as long as the element."] if c_factor < 1 else []
    _print_notes(notes, arguments)
    return 0


def select(arguments: Namespace) -> int:
    from catproof.consume import selection
    from catproof.consume.duty import Duty
    from catproof.consume.listing import row_of

    duty = Duty(**{field.name: getattr(arguments, field.name) for field in fields(Duty)})
    found = selection.select(duty, arguments.data)
    if arguments.product or arguments.sheet:
        found = _narrowed(found, duty, arguments)
    if arguments.json:
        print(json.dumps(found.products, indent=2))
    else:
        _print_table(list(map(row_of, found.products)))
    _print_notes(found.notes, arguments)
    return 0


def _narrowed(found: "Selection", duty: "Duty", arguments: Namespace) -> "Selection":
    from catproof.consume.equivalents import is_named, the_one
    from catproof.consume.selection import reservations
    from catproof.consume.sheet import write_sheet

    causes = [cause for product, cause in found.refused if arguments.product and is_named(product, arguments.product)]
    if causes and not any(is_named(product, arguments.product) for product in found.products):
        raise CatproofError(f"{arguments.product} is among the products that {causes[0]}")
    if not arguments.product and len(found.products) != 1:
        raise CatproofError(f"{found.notes[0]} Name the one for the sheet with --product")
    product = the_one(found.products, arguments.product or found.products[0]["product_id"], "the products that fit")
    notes = [note for note in found.notes if note not in reservations(found.products)] + reservations([product])
    if arguments.sheet:
        write_sheet(arguments.sheet, product, duty, found.material, arguments.data)
        notes.append(f"Sheet: {arguments.sheet}")
    return found._replace(products=[product], notes=notes)


def equivalents(arguments: Namespace) -> int:
    from catproof.consume.equivalents import equivalents
    from catproof.consume.listing import named, placed
    from catproof.consume.selection import name_of

    def signed(value: float | None) -> str:
        return "?" if value is None else f"{value:+.4g}"

    given, found = equivalents(" ".join(arguments.product), arguments.data, arguments.include_suspect)
    if arguments.json:
        print(json.dumps(found, indent=2))
    else:
        differences = [
            {
                "drop-in": "yes" if other["drop_in"] else f"no: {other['drop_in_note']}",
                "carries": f"{other['torque_ratio']:.2f} ×" if other["torque_ratio"] else "?",
                "width, mm": signed(other["width_difference_mm"]),
                "pn, MPa": signed(other["hub_pressure_difference_mpa"]),
            }
            for other in found
        ]
        _print_table([named(other) | more | placed(other) for other, more in zip(found, differences, strict=True)])
    notes = [f"{len(found)} other products have the kind and size of {name_of(given)}, which is {given['quality']}."]
    if drop_ins := sum(bool(other["drop_in"]) for other in found):
        notes.append(f"{drop_ins} are drop-ins: of its design and its widths. Check their torque and their pressure.")
    _print_notes(notes, arguments)
    return 0


def _print_notes(notes: list[str], arguments: Namespace) -> None:
    for note in notes:
        print(note, file=sys.stderr if arguments.json else sys.stdout)


def _print_table(rows: list[dict[str, str]]) -> None:
    from catproof.consume.listing import without_empty_columns

    rows = without_empty_columns(rows)
    widths = {name: max(len(name), *(len(row[name]) for row in rows)) for name in (rows[0] if rows else ())}
    for row in [{name: name for name in widths}, *rows, dict.fromkeys(widths, "")] if rows else ():
        print("  ".join(row[name].ljust(width) for name, width in widths.items()).rstrip())
