"""The units that a legend gives to symbols. They serve where a header has none, and never overrule one."""

import re

from catproof.normalise import labels as roles
from catproof.normalise import vocabulary
from catproof.normalise.context import Context
from catproof.normalise.labels import QUANTITIES, Column, atoms
from catproof.normalise.series import ProductTable
from catproof.normalise.units import settle_units
from catproof.normalise.vocabulary import Unit

_RATINGS = (roles.TORQUE, roles.FORCE, roles.TIGHTENING, roles.SHAFT_PRESSURE, roles.HUB_PRESSURE)
_DEFINITION = re.compile(r"\s*\S{1,6}\s*=\s*[^\W\d_]{4}[^=]*")
Legend = list[tuple[int, str, tuple[Unit, ...]]]
"""The line, the symbol, and the meanings of its unit."""


def take_units(context: Context, legend: Legend, table: ProductTable) -> None:
    """Unless the laws speak against it: a legend may belong to a formula, with other units than the table's."""
    taken = {j: found for j, column in enumerate(table.columns) if (found := _stated(legend, column))}
    columns = [column._replace(unit=taken[j][0]) if j in taken else column for j, column in enumerate(table.columns)]
    if not taken or any(settle_units(table.grid, columns, part) for part in table.parts):
        return
    table.columns = columns
    for j, (unit, at) in taken.items():
        message = f"the header gives no unit for “{columns[j].label.text}”, so it is read in the legend's {unit.name}."
        where = {"series": table.names[0], "table": "products", "column": columns[j].role, "expected": unit.name}
        context.report("legend-unit", "info", (context.grid_key(table.grid), j), (at, at), message, **where)


def _stated(legend: Legend, column: Column) -> tuple[Unit, int] | None:
    """The one unit that the legend has for a column without any, and its line."""
    if column.role not in _RATINGS or column.unit or column.label.units:
        return None
    quantity, symbols = QUANTITIES[column.role], column.label.symbols
    stated = {u: at for at, symbol, units in legend if symbol in symbols for u in units if u.quantity == quantity}
    return stated.popitem() if len(stated) == 1 and next(iter(stated)).size != 1 else None


def compare_units(context: Context, legend: Legend, tables: list[ProductTable]) -> None:
    used = {(column.role, column.unit) for table in tables for column in table.columns if column.unit}
    reported = set()
    for at, symbol, units in (entry for entry in legend if "=" not in context.lines[entry[0]].text):
        for role in _RATINGS:
            stated = next((unit for unit in units if unit.quantity == QUANTITIES[role]), None)
            headers = sorted(unit.name for own, unit in used if own == role)
            usual = vocabulary.meanings(symbol).get(role) == vocabulary.USUAL
            if usual and stated and headers and stated.name not in headers and role not in reported:
                reported.add(role)
                context.report(
                    "legend-unit",
                    "info",
                    role,
                    (at, at),
                    f"the legend gives {symbol} in {stated.name} and the table's header in {headers[0]}. "
                    "The header's unit is published, and the laws test it.",
                    table="products",
                    column=role,
                    printed=stated.name,
                    expected=headers[0],
                )


def read_legend(context: Context) -> Legend:
    """Lines of "symbol, words, unit". The units may follow a group of such lines on lines of their own."""
    body = {at for grid in context.grids for at in range(grid.first - len(grid.captions), grid.last + 1)}
    entries = []
    waiting: list[tuple[int, str]] = []
    for at, line in enumerate(context.lines):
        first = line.text.split(maxsplit=1)[0].rstrip(":=") if line.text.strip() else ""
        formula = "=" in line.text and not _DEFINITION.fullmatch(line.text)
        if at in body or len(line.text) > 70 or formula or not (waiting or vocabulary.meanings(first)):
            waiting = []
            continue
        own = atoms(line.text)
        kinds = [atom.kind for atom in own]
        if kinds == ["unit"] and waiting:
            entries.append((*waiting.pop(0), own[0].units))
        elif kinds[:1] == ["symbol"] and "word" in kinds and kinds.count("unit") == 1:
            entries.append((at, own[0].text, own[kinds.index("unit")].units))
        elif kinds[:2] == ["symbol", "word"]:
            waiting.append((at, own[0].text))
        else:
            waiting = []
    return entries
