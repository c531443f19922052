"""One cause, one finding: findings that a steward would decide together become one."""

from collections import defaultdict
from collections.abc import Sequence

from catproof.model.findings import Finding, Severity, Status
from catproof.model.ids import stable_id
from catproof.validate import two_readings, wording
from catproof.validate.case import Case

_MANY = 5
_WITNESSES = ("code-size", "units-differ")


def merge_findings(case: Case) -> None:
    _merge_within_sizes(case)
    _merge_witnesses(case)
    _merge_missing(case)
    _merge_readings(case)
    _merge_misread_tables(case)


def _absorb(case: Case, kept: Finding, others: Sequence[Finding]) -> None:
    for finding in others:
        kept.first, kept.last = min(kept.first or 0, finding.first or 0), max(kept.last or 0, finding.last or 0)
        kept.marks += finding.marks
        kept.rows += finding.rows
        kept.unsafe |= finding.unsafe
        case.doubts.setdefault(kept.finding_id, []).extend(case.doubts.pop(finding.finding_id, []))
    case.withdraw(others)


def _merge_within_sizes(case: Case) -> None:
    """The shafts of one size that are off by the same share, on lines next to each other, have one cause."""
    causes: dict[tuple[object, ...], Finding] = {}
    for finding in sorted(case.catalog.findings, key=lambda finding: finding.first or 0):
        cells, off = case.doubts.get(finding.finding_id), case.departures.get(finding.finding_id)
        if not cells or off is None or "shaft_mm" not in case.owner[cells[0]].cells:
            continue
        earlier = causes.setdefault((case.owner[cells[0]].size, finding.rule, finding.column), finding)
        if finding.first == (earlier.last or 0) + 1 and abs(off - case.departures[earlier.finding_id]) < abs(off) / 3:
            if earlier.first == earlier.last:
                earlier.message += " Further shafts of this size fail alike."
            earlier.arithmetic += finding.arithmetic[:1]
            _absorb(case, earlier, [finding])


def _merge_witnesses(case: Case) -> None:
    """Where a law blames the cell that a part code or a second unit contradicts, that is one more witness."""
    findings = case.catalog.findings
    blamed: dict[tuple[str | None, str | None], Finding] = {
        (f.row_id, f.column): f for f in findings if f.row_id and f.rule not in _WITNESSES and f.status == Status.OPEN
    }
    for witness in [finding for finding in findings if finding.rule in _WITNESSES]:
        if finding := blamed.get((witness.row_id, witness.column)):
            finding.message += f" And {witness.message}"
            _absorb(case, finding, [witness])


def _open_by_table(case: Case) -> dict[tuple[str, str], list[Finding]]:
    found = defaultdict(list)
    for finding in case.catalog.findings:
        if finding.status != Status.OPEN:
            continue
        if cells := case.doubts.get(finding.finding_id):
            found[case.owner[cells[0]].table, case.owner[cells[0]].group].append(finding)
        elif finding.rule == "cell-missing":
            record = next(record for record in case.catalog.records if record.id == finding.row_id)
            found[record.table, record.group].append(finding)
    return found


def _merge_missing(case: Case) -> None:
    """A column whose cells are missing again and again, as where some are drawn and not written."""
    for findings in _open_by_table(case).values():
        columns: dict[str | None, list[Finding]] = defaultdict(list)
        for finding in (finding for finding in findings if finding.rule == "cell-missing"):
            columns[finding.column].append(finding)
        for column, (first, *others) in columns.items():
            if len(others) + 1 >= _MANY:
                first.message = (
                    f"{wording.name(column or '')} is missing in {len(others) + 1} places of this table, and is "
                    "published as null. If the page shows them, they are drawn and not written, or span several rows."
                )
                _as_one(case, first, others)


def _merge_readings(case: Case) -> None:
    """A text layer that is wrong again and again, as one whose font calls every 4 a 6."""
    for findings in _open_by_table(case).values():
        differing = [finding for finding in findings if finding.rule == two_readings.RULE]
        if len(differing) >= _MANY:
            first, *others = differing
            first.arithmetic = [finding.message.partition(". ")[0] for finding in differing[:30]]
            first.message = (
                f"the page and its text differ in {len(differing)} values of this table for which no law can choose. "
                "What the page shows is published, as OCR reads it. Is that right?"
            )
            _as_one(case, first, others)


def _merge_misread_tables(case: Case) -> None:
    """Where laws fail in most rows, each for a reason of its own, the reading is at fault sooner than the maker."""
    for (table, group), findings in _open_by_table(case).items():
        records = case.groups[table, group]
        single = [finding for finding in findings if finding.row_id and case.doubts[finding.finding_id]]
        rows = {finding.row_id for finding in single}
        if table == "products" and len(rows) >= _MANY and len(rows) > len(records) / 2:
            first, *others = sorted(single, key=lambda finding: finding.first or 0)
            rules = wording.listing(sorted({finding.rule for finding in single}))
            first.arithmetic = [finding.message for finding in single[:10]]
            first.message = (
                f"{len(rows)} of {len(records)} rows fail a check ({rules}), each in its own way. Are the columns of "
                "this table read rightly? Compare them with the page. All its rows are suspect."
            )
            first.rule, first.severity, first.column = "table-misread", Severity.ERROR, None
            first.rows = [record.id for record in records]
            _as_one(case, first, others)


def _as_one(case: Case, first: Finding, others: Sequence[Finding]) -> None:
    """It speaks of the table now, and no longer of its first row."""
    _absorb(case, first, others)
    doubts = case.doubts.pop(first.finding_id)
    first.key = [*first.key, first.rule]
    first.finding_id = stable_id("f", first.source, *first.key)
    first.row_id = first.printed = first.expected = None
    first.candidates, first.shared_key = [], ""
    case.doubts[first.finding_id] = doubts
