"""A table that holds products, on its way to records."""

from dataclasses import dataclass, field

from catproof.columns.reading import Column
from catproof.columns.table import Reading
from catproof.headers.meanings import Meaning
from catproof.model.grid import Grid, Kind
from catproof.records.parts import Part


@dataclass
class ProductTable:
    grid: Grid
    columns: list[Column]
    parts: list[Part]
    readings: list[Reading]  # of the printed tables that it is made of, left to right: its sizes, and perhaps ratings
    headerless: bool = False  # it took its columns from the table before
    names: list[str | None] = field(default_factory=list)
    kind: str | None = None
    maker: str | None = None  # where it is not the catalog's
    continues: bool = False

    def values(self, meaning: Meaning, part: int = 0) -> list[float]:
        return [t.value for t in self.grid.column(self.parts[part][meaning]) if t and t.value]

    def names_threads(self, index: int) -> bool:
        """Whether a column writes threads as "M8". A bare number among those has slid there from another column."""
        return any((token := row.cells[index]) and token.kind == Kind.THREAD for row in self.grid.rows)

    def position(self, index: int) -> int:
        """Of a column in the printed table that it comes from, from 1."""
        width = len(self.readings[0].columns)
        return index + 1 - (width if index >= width else 0)

    @property
    def variants(self) -> int:
        """How many series stand side by side. Parts with a d or a shaft of their own are more rows of the same."""
        sizes = [(part[Meaning.BORE], part.get(Meaning.SHAFT)) for part in self.parts]
        return sizes.count(sizes[0])
