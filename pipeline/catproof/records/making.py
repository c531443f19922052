"""What all makers of records share: ids, and cells from tokens."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from catproof.model.damage import Damage
from catproof.model.grid import Kind, Token
from catproof.model.ids import Ids
from catproof.model.notices import Notice
from catproof.model.records import Cell, Record
from catproof.tables.threads import thread_diameter, thread_name


class Made(NamedTuple):
    records: list[Record]
    notices: list[Notice]


class RecordMaker:
    """Makes the records of one catalog. It remembers nothing but the ids that it has given out."""

    def __init__(self, source: str) -> None:
        self._ids = Ids(source)

    def record(
        self,
        table: str,
        key: Sequence[object],
        at: int,
        group: str,
        label: str,
        cells: Sequence[Cell] = (),
        facts: dict[str, Any] | None = None,
    ) -> Record:
        """`key` tells the row from the others of its table, and its id is made from that."""
        record_id = self._ids.new(table[0], table, *key)
        by_column = {cell.column: cell for cell in cells}
        return Record(table, record_id, at, group, label, by_column, facts or {}, key=[*map(str, key)])


def number_cell(column: str, token: Token, position: int, scale: float = 1.0) -> Cell:
    value, step = token.value, token.step
    if scale != 1:
        value = None if value is None else float(f"{value * scale:.12g}")  # without the noise of binary fractions
        step *= scale
    damage = Damage.UNREADABLE if value is None else token.mended
    return Cell(
        column,
        token.printed or token.text,
        value,
        token.at,
        token.start,
        position,
        step,
        scale,
        token.box,
        damage=damage,
        rival=token.rival,
    )


def text_cell(column: str, token: Token, position: int, text: str | None, value: float | None = None) -> Cell:
    """Without a text, the cell is unreadable."""
    damage = Damage.NONE if text else Damage.UNREADABLE
    return Cell(
        column,
        token.text,
        value,
        token.at,
        token.start,
        position,
        box=token.box,
        text=text,
        damage=damage,
        rival=token.rival,
    )


def thread_cell(column: str, token: Token, position: int) -> Cell:
    diameter = thread_diameter(token.text) if token.kind in (Kind.THREAD, Kind.NUMBER) else None
    return text_cell(column, token, position, thread_name(token.text) if diameter else None, diameter)


def missing_cell(column: str, at: int, position: int = 0) -> Cell:
    return Cell(column, "", None, at, position=position, damage=Damage.MISSING)
