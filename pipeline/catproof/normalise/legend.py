"""Legends that give a symbol another unit than the table's header does."""

from catproof.normalise import labels as roles
from catproof.normalise import vocabulary
from catproof.normalise.context import Context
from catproof.normalise.labels import QUANTITIES, atoms
from catproof.normalise.series import ProductTable
from catproof.normalise.vocabulary import Unit

_RATINGS = (roles.TORQUE, roles.FORCE, roles.TIGHTENING, roles.SHAFT_PRESSURE, roles.HUB_PRESSURE)


def compare_legends(context: Context, tables: list[ProductTable]) -> None:
    used = {(column.role, column.unit) for table in tables for column in table.columns if column.unit}
    body = {at for grid in context.grids for at in range(grid.first - len(grid.captions), grid.last + 1)}
    reported = set()
    for at, symbol, units in _entries(context, body):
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


def _entries(context: Context, body: set[int]) -> list[tuple[int, str, tuple[Unit, ...]]]:
    """Lines of "symbol, words, unit". The units may follow a group of such lines on lines of their own."""
    entries = []
    waiting: list[tuple[int, str]] = []
    for at, line in enumerate(context.lines):
        first = line.text.split(maxsplit=1)[0] if line.text.strip() else ""
        if at in body or len(line.text) > 70 or "=" in line.text or not (waiting or vocabulary.meanings(first)):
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
