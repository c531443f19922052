"""A whole table that has d, D and a torque."""

from dataclasses import dataclass, replace
from functools import cached_property

from catproof.assemble.joined_by_size import joined
from catproof.assemble.parts import Part, split_parts
from catproof.columns.column import Column, where
from catproof.columns.reading import Reading
from catproof.columns.units import columns_left_for
from catproof.headers.meanings import ESSENTIAL, Meaning
from catproof.model.grid import Grid, Kind
from catproof.outline.outline import Outline

_MOST_WITHHELD = 12  # columns; where more are open, nearly every field fits one of them


@dataclass(frozen=True)
class ProductTable:
    grid: Grid
    columns: list[Column]
    parts: list[Part]
    readings: list[Reading]  # of the printed tables that it is made of, left to right: its sizes, and perhaps ratings
    is_headerless: bool = False  # it took its columns from the table before
    listed_series: str | None = None  # what a column of the table gives as the series of these rows
    ours_by: str = ""  # the rule by which it holds our parts, once that is decided
    host_columns: int = 0  # how many of its first columns describe a part that the element is built into

    def values(self, meaning: Meaning, part: int = 0) -> list[float]:
        return [token.value for token in self.grid.column(self.parts[part][meaning]) if token and token.value]

    @property
    def printed_grids(self) -> list[Grid]:
        """Its sizes and its ratings may be printed apart."""
        return [reading.grid for reading in self.readings]

    def part_codes(self) -> list[str]:
        """Each once, in the order of the rows."""
        if Meaning.CODE not in self.parts[0]:
            return []
        return list(dict.fromkeys(token.text for token in self.grid.column(self.parts[0][Meaning.CODE]) if token))

    def names_threads(self, index: int) -> bool:
        """Whether a column writes threads as "M8". A bare number among those has slid there from another column."""
        return any((token := row.cells[index]) and token.kind == Kind.THREAD for row in self.grid.rows)

    def position(self, index: int) -> int:
        """The position of a column in the printed table that it comes from, from 1."""
        width = len(self.readings[0].columns)
        return index + 1 - (width if index >= width else 0)

    @property
    def variants(self) -> int:
        """How many series stand side by side. Parts with a d or a shaft of their own are more rows of the same."""
        sizes = [(part[Meaning.BORE], part.get(Meaning.SHAFT)) for part in self.parts]
        return sizes.count(sizes[0])

    @cached_property
    def fields_left(self) -> dict[int, list[Column]]:
        """Per withheld column, what the checker would let it be."""
        judge, columns = self.readings[0].judge, self.columns[: len(self.readings[0].columns)]
        withheld = where(columns, None)
        if judge is None or self.is_headerless or len(withheld) > _MOST_WITHHELD:
            return {}
        left = {j: columns_left_for(j, columns, judge) for j in withheld}
        return {j: found for j, found in left.items() if found}


def product_table(outline: Outline, reading: Reading, ratings: Reading | None) -> ProductTable | None:
    """A table, joined with its ratings if they are printed apart. None if it lacks d, D or the torque."""
    grid, columns = joined(reading, ratings) if ratings else (reading.grid, reading.columns)
    if not replace(reading, columns=columns).has(*ESSENTIAL):
        return None
    if len(where(columns, Meaning.SHAFT)) not in (0, 1, len(where(columns, Meaning.TORQUE))):
        return None
    parts = split_parts(grid, columns, outline.lines[grid.first].exact)
    return ProductTable(grid, columns, parts, [reading, ratings] if ratings else [reading])
