"""What a catalog holds besides its product tables, so that a steward can see that nothing is missing."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Fate = Literal["hub_factors", "screws", "other", "skipped"]


class FurtherTable(NamedTuple):
    """A printed table that has no `TableView`."""

    fate: Fate
    first: int  # indexes into the document's lines
    last: int
    height: int
    header: str  # its beginning, and that of the first row
    first_row: str
    rule: str = ""  # that set it aside


class PassedPage(NamedTuple):
    """A page on which no table was looked for."""

    page: int
    cause: Literal["other parts", "not read"]
    title: str


class NamedSeries(NamedTuple):
    name: str
    at: int  # the first line that names it
    text: str  # of that line


@dataclass(frozen=True)
class Coverage:
    pages: int = 0
    tables: list[FurtherTable] = field(default_factory=list)
    passed_pages: list[PassedPage] = field(default_factory=list)
    unpublished_series: list[NamedSeries] = field(default_factory=list)
