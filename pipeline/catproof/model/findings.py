"""What the pipeline has to tell a steward."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from catproof.model.document import Box


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"


class Status(StrEnum):
    OPEN = "open"
    REPAIRED = "repaired"
    DECIDED = "decided"


class Mark(NamedTuple):
    """The stretch of a source line that a finding points at."""

    at: int
    start: int
    length: int
    box: Box | None = None


@dataclass(slots=True)
class Finding:
    finding_id: str
    source: str
    rule: str
    severity: Severity
    message: str
    status: Status = Status.OPEN
    first: int | None = None  # indexes into the document's lines
    last: int | None = None
    series: str | None = None
    table: str | None = None
    row_id: str | None = None
    column: str | None = None
    printed: str | None = None
    expected: str | None = None
    unsafe: bool = False
    rows: list[str] = field(default_factory=list)  # rows that it doubts as a whole
    candidates: list[str] = field(default_factory=list)  # columns, where the evidence cannot choose one
    marks: list[Mark] = field(default_factory=list)
    arithmetic: list[str] = field(default_factory=list)
    shared_key: str = ""  # equal for the same misprint in different catalogs
    key: list[str] = field(default_factory=list)  # what its id is made from, besides the source
    related: list[str] = field(default_factory=list)
    covered: str | None = None  # a digest of the values that it doubts, where it concerns no single row
