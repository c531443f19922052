"""What a step of normalising has to tell a steward. Notices become findings at the end, when they get their ids."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from catproof.model.findings import Finding, Mark, Severity, Status
from catproof.model.ids import stable_id


@dataclass(frozen=True)
class Notice:
    rule: str
    severity: Severity
    key: object  # what it is about, such as a table's first row. Its id is made from the rule and this
    span: tuple[int, int] | None  # its first and last line, as indexes; None if it concerns the whole file
    message: str
    status: Status = Status.OPEN
    series: str | None = None
    table: str | None = None
    row_id: str | None = None
    column: str | None = None
    printed: str | None = None
    expected: str | None = None
    rows: Sequence[str] = ()  # the ids of the rows that it makes suspect
    marks: Sequence[Mark] = ()


def findings_of(source: str, notices: Iterable[Notice]) -> list[Finding]:
    """Notices with the same rule and key are told apart by their order."""
    seen: Counter[tuple[str, object]] = Counter()
    findings = []
    for notice in notices:
        seen[notice.rule, notice.key] += 1
        key = [notice.rule, str(notice.key), str(seen[notice.rule, notice.key])]
        findings.append(_finding(source, notice, key))
    return findings


def _finding(source: str, notice: Notice, key: list[str]) -> Finding:
    first, last = notice.span or (None, None)
    return Finding(
        stable_id("f", source, *key),
        source,
        notice.rule,
        notice.severity,
        notice.message,
        status=notice.status,
        first=first,
        last=last,
        series=notice.series,
        table=notice.table,
        row_id=notice.row_id,
        column=notice.column,
        printed=notice.printed,
        expected=notice.expected,
        rows=list(notice.rows),
        marks=list(notice.marks),
        key=key,
    )
