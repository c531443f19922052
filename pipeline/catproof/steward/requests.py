"""What the page can ask for. Each request names things by their ids, and Python works out the rest."""

from typing import Literal

from msgspec import Struct


class _Request(Struct, tag_field="action", tag=str.lower, forbid_unknown_fields=True):
    pass


class CellValue(Struct, frozen=True):
    row: str
    column: str
    value: str


class Accept(_Request):
    findings: list[str]
    reason: str


class Set(_Request):
    source: str
    cells: list[CellValue]
    reason: str
    finding: str | None = None
    everywhere: bool = False  # also where other catalogs have the finding's misprint


class Withhold(_Request):
    """What findings doubt, or else the given rows of a source."""

    reason: str
    columns: list[str] | None = None  # None takes the column of each finding
    findings: list[str] = []
    source: str = ""
    rows: list[str] = []


class Drop(_Request):
    """What findings doubt, or else the given rows of a source."""

    reason: str
    findings: list[str] = []
    source: str = ""
    rows: list[str] = []


class Renew(_Request):
    finding: str
    reason: str


class Remove(_Request):
    finding: str


class ChosenColumn(Struct, frozen=True):
    field: str | None  # None leaves the column out
    unit: str | None = None  # None takes the printed one


class Columns(_Request):
    table: str
    columns: dict[int, ChosenColumn]  # by position, from 1
    also_for: list[str] = []  # tables with the same header


class Name(_Request):
    table: str
    names: list[str]  # one per series that stands in the table
    is_alone: bool = False  # other tables of the series keep their name


class Kind(_Request):
    table: str
    kind: str


class Mark(_Request):
    table: str
    mark: Literal["skip", "checked"]
    is_on: bool


class SkipPage(_Request):
    source: str
    page: int
    is_on: bool


class Ask(_Request):
    """Show a table that was taken for other data, so that its columns can be chosen."""

    source: str
    first: int  # the index of its first line


class Maker(_Request):
    source: str
    maker: str


class SignOff(_Request):
    source: str


class Undo(_Request):
    changes: list[str]


OnDecisions = Accept | Set | Withhold | Drop | Renew | Remove
OnHints = Columns | Name | Kind | Mark | SkipPage | Ask | Maker | SignOff
Request = OnDecisions | OnHints | Undo


class Attempt(Struct, forbid_unknown_fields=True):
    request: Request
    seen: str  # the revision that the page showed
    confirmed: str = ""  # the token of the question that the steward has answered with yes
