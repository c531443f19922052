"""Units that are printed in the cells, as in "850 g". They outrank the header's."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from catproof.model.grid import Token
from catproof.normalise.labels import Label, read_label
from catproof.normalise.vocabulary import Unit
from catproof.tables.tokens import CURRENCIES


@lru_cache(maxsize=256)
def meanings(printed: str) -> tuple[Unit, ...]:
    return read_label(printed).units or read_label(f"({printed})").units


def usual(column: Sequence[Token | None]) -> str:
    """The commonest unit of a column, if most of its cells have one."""
    printed = [token.unit for token in column if token and token.unit]
    return Counter(printed).most_common(1)[0][0] if 2 * len(printed) > sum(map(bool, column)) else ""


def factors(column: Sequence[Token | None]) -> list[float]:
    """What brings each cell to the column's usual unit."""
    sizes = {unit.quantity: unit.size for unit in meanings(usual(column))}
    if not sizes:
        return [1.0] * len(column)
    own = (meanings(token.unit) if token else () for token in column)
    return [next((unit.size / sizes[unit.quantity] for unit in units if unit.quantity in sizes), 1.0) for units in own]


def completed(label: Label, printed: str) -> Label:
    """The label of a column whose cells carry this unit."""
    if printed in CURRENCIES:
        return Label(label.text or printed, concepts=frozenset({"trade"}))
    return label._replace(text=label.text or printed, units=meanings(printed)) if printed else label
