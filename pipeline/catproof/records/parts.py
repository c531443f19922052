"""From a table's columns to its series: which columns each one owns, and which all of them share."""

from collections.abc import Sequence

from catproof.columns.reading import Column, where
from catproof.headers.meanings import Meaning
from catproof.model.grid import Grid, Kind
from catproof.model.records import DIMENSION, EXTRA

Part = dict[str, int]
"""One series of a table: the grid column of each of its fields, dimensions and further columns."""

_RATINGS = (Meaning.FORCE, Meaning.SHAFT_PRESSURE, Meaning.HUB_PRESSURE)
_NAMED_BY_MEANING = (
    Meaning.INERTIA, Meaning.BENDING, Meaning.OTHER_TORQUE, Meaning.REPEAT, Meaning.STANDARD,
)  # fmt: skip


def is_filler(grid: Grid, index: int) -> bool:
    """Words that every cell repeats around its number, as in "Ms 14 Nm"."""
    tokens = [token for token in grid.column(index) if token]
    return grid.slots.count(grid.slots[index]) > 1 and all(token.kind == Kind.WORD for token in tokens)


def split_parts(grid: Grid, columns: Sequence[Column], exact: bool) -> list[Part]:
    """One part per torque column. A field that occurs as often goes to each in turn, and the others are shared."""
    torques = where(columns, Meaning.TORQUE)
    parts: list[Part] = [{} for _ in torques]
    fields = (column.meaning for column in columns if column.meaning and column.meaning.is_published)
    for meaning in dict.fromkeys(field for field in fields if field != Meaning.DIMENSION):
        found = where(columns, meaning)
        owner = max(sum(torque < found[0] for torque in torques) - 1, 0)
        is_private = meaning in _RATINGS or (meaning == Meaning.MASS and torques[0] < found[0] < torques[-1])
        for number, part in enumerate(parts):
            if len(found) == len(parts):
                part[meaning] = found[number]
            elif number == owner or not is_private:
                part[meaning] = found[0]
    taken = {j for part in parts for j in part.values()}
    names = {j: _name(grid, columns, j, exact) for j in range(len(columns)) if not (j in taken or is_filler(grid, j))}
    for number, part in enumerate(parts):
        for j, name in names.items():
            namesakes = [k for k, other in names.items() if other == name]
            if len(namesakes) == len(parts):
                part[name] = namesakes[number]
            else:
                part[name if j == namesakes[0] else f"{EXTRA}{name.partition(':')[2]} (column {j + 1})"] = j
    return parts


def _name(grid: Grid, columns: Sequence[Column], index: int, exact: bool) -> str:
    meaning, label = columns[index].meaning, columns[index].label
    if columns[index].symbol:
        return DIMENSION + columns[index].symbol
    if meaning == Meaning.DIMENSION:
        symbol = label.symbols[-1] if label.symbols else label.text
        others = {symbol for column in columns for symbol in column.label.symbols}
        misread = symbol == "|" or (symbol == "I" and not exact and "l" not in others)
        return DIMENSION + ("l" if misread else symbol)
    if meaning == Meaning.RELEASE:
        is_thread = any(token and token.kind == Kind.THREAD for token in grid.column(index))
        return f"{EXTRA}release_{Meaning.THREAD if is_thread else Meaning.COUNT}"
    return EXTRA + (meaning if meaning in _NAMED_BY_MEANING else label.text or f"column {index + 1}")
