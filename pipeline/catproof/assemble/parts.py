"""From a table's columns to its parts. Each torque column has a part: its own columns, and those that all share."""

from collections.abc import Sequence

from catproof.columns.column import Column, where
from catproof.headers.meanings import Meaning
from catproof.model.grid import Grid, Kind
from catproof.model.records import DIMENSION, EXTRA

Part = dict[str, int]
"""One series of a table: the grid column of each of its fields, dimensions and further columns."""

_RATINGS = (Meaning.FORCE, Meaning.SHAFT_PRESSURE, Meaning.HUB_PRESSURE)
_NAMED_BY_MEANING = (Meaning.INERTIA, Meaning.OTHER_TORQUE, Meaning.REPEAT, Meaning.STANDARD)


def split_parts(grid: Grid, columns: Sequence[Column], is_exact: bool) -> list[Part]:
    """What is printed as often as the torque goes to each part in turn. What is printed once is shared."""
    count = len(where(columns, Meaning.TORQUE))
    parts = [_fields_of_part(columns, number) for number in range(count)]
    taken = {j for part in parts for j in part.values()}
    further = [j for j in range(len(columns)) if j not in taken and not _is_filler(grid, j)]
    names = {j: _name(grid, columns, j, is_exact) for j in further}
    return [part | _further_columns_of_part(names, number, count) for number, part in enumerate(parts)]


def _fields_of_part(columns: Sequence[Column], number: int) -> Part:
    torques = where(columns, Meaning.TORQUE)
    part: Part = {}
    for meaning in dict.fromkeys(column.meaning for column in columns):
        if meaning is None or meaning == Meaning.DIMENSION or not meaning.is_published:
            continue
        found = where(columns, meaning)
        if len(found) == len(torques):
            part[meaning] = found[number]
        elif _sole_owner(meaning, found[0], torques) in (None, number):
            part[meaning] = found[0]
    return part


def _sole_owner(meaning: Meaning, column: int, torques: list[int]) -> int | None:
    """A rating, or a mass between two torques, belongs to the torque before it alone. None means that all share it."""
    if meaning in _RATINGS or (meaning == Meaning.MASS and torques[0] < column < torques[-1]):
        return max(sum(torque < column for torque in torques) - 1, 0)
    return None


def _further_columns_of_part(names: dict[int, str], number: int, count: int) -> Part:
    """Of columns with the same name that cannot be dealt out, the later ones are kept in `cells` only."""
    part: Part = {}
    for j, name in names.items():
        namesakes = [k for k, other in names.items() if other == name]
        if len(namesakes) == count:
            part[name] = namesakes[number]
        elif j == namesakes[0]:
            part[name] = j
        else:
            part[f"{EXTRA}{name.partition(':')[2]} (column {j + 1})"] = j
    return part


def _is_filler(grid: Grid, index: int) -> bool:
    """Whether it holds the words that every cell repeats around its number, as in "Ms 14 Nm"."""
    tokens = [token for token in grid.column(index) if token]
    return grid.slots.count(grid.slots[index]) > 1 and all(token.kind == Kind.WORD for token in tokens)


def _name(grid: Grid, columns: Sequence[Column], index: int, is_exact: bool) -> str:
    """The name of a column that is no field, such as "dimension:L1" or "extra:inertia"."""
    column = columns[index]
    if column.symbol:
        return DIMENSION + column.symbol
    if column.meaning == Meaning.DIMENSION:
        return DIMENSION + _symbol(column, columns, is_exact)
    if column.meaning == Meaning.RELEASE:
        is_thread = any(token and token.kind == Kind.THREAD for token in grid.column(index))
        return f"{EXTRA}release_{Meaning.THREAD if is_thread else Meaning.COUNT}"
    if column.meaning in _NAMED_BY_MEANING:
        return EXTRA + column.meaning
    return EXTRA + (column.label.text or f"column {index + 1}")


def _symbol(column: Column, columns: Sequence[Column], is_exact: bool) -> str:
    """OCR reads a small l as "|" or "I"."""
    symbol = column.label.symbols[-1] if column.label.symbols else column.label.text
    has_small_l = any("l" in other.label.symbols for other in columns)
    is_misread = symbol == "|" or (symbol == "I" and not is_exact and not has_small_l)
    return "l" if is_misread else symbol
