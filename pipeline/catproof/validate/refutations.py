"""Every product table passes the checker, however it was read. One that is refuted gets one finding."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from catproof.model.findings import Finding, Severity, Status
from catproof.model.records import EXTRA, Cell, Quality, Record
from catproof.proof.checker import Answer, Numbers, Verdict, check, failing
from catproof.validate import wording
from catproof.validate.case import Case, Tally
from catproof.validate.remedies import Remedy, remedies_for, with_longest_dimension

RULE = "table-refuted"
_SIZE = {"bore_mm", "outer_diameter_mm", "shaft_mm"}
_MOST_QUOTED = 3  # ratios, or remedies, in one message
_SAME_LAW = {
    "pressure-order": "pressure-ratio",
    "screw-share": "screw-limit",
    "ring-length": "mass-volume",
    "shaft-contact": "friction",
    "disc-contact": "friction",
    "wall": "bore-in-outer",
}
"""The law of the handbook that says what a ratio says, where their names differ."""


def refute_tables(case: Case) -> None:
    """Report the tables that fail at large. It comes before the laws, so that nothing in them is repaired."""
    for records in _tables(case):
        verdicts = [verdict for verdict in failing(_check(records)) if not verdict.is_local]
        if not verdicts:
            continue
        rows = _refuted_rows(records, verdicts)
        remedies = remedies_for(records, _numbers(records), verdicts, _is_shrink_disc(records))[:_MOST_QUOTED]
        finding = _report(case, rows, len(records), verdicts, remedies)
        columns = _columns_in_question(verdicts, remedies)
        have_slid = len(rows) < len(records)  # and then any of their cells may be in the wrong column
        cells = (cell for record in rows for cell in record.cells.values() if have_slid or cell.column in columns)
        case.refuted.update(dict.fromkeys(cells, finding.finding_id))
        case.refuted_by[finding.finding_id] += [verdict.ratio.name for verdict in verdicts]
        case.set_apart.update(rows)
        if len(rows) == len(records):
            _offer(case, rows[0], remedies)


def refute_stretches(case: Case) -> None:
    """Report the few impossible rows that are left once the laws have blamed and repaired what they can.

    In a refuted table these are the rows far from the rest, which accepting the table must not let pass.
    """
    blamed = case.blamed_by_laws()
    singly = {cell for f in case.catalog.findings if f.row_id for cell in case.doubts.get(f.finding_id, ())}
    for records in _tables(case):
        verdicts = _check(records)
        _count(case.tallies[RULE], records, verdicts)
        local = [verdict if verdict.is_local else verdict.standing_apart() for verdict in failing(verdicts)]
        unseen = [
            row
            for verdict in local
            for row in _refuted_rows(records, [verdict])
            if not _is_blamed(row, verdict, singly if row in case.set_apart else blamed)
        ]
        if unseen:
            rows = [record for record in records if record in unseen]
            _report(case, rows, len(records), [verdict for verdict in local if verdict.refuted.any()], [])


def _count(tally: Tally, records: Sequence[Record], verdicts: Sequence[Verdict]) -> None:
    if any(verdict.answer != Answer.CANNOT_TELL for verdict in verdicts):
        tally.tested += len(records)
        tally.failed += len(_refuted_rows(records, failing(verdicts)))
    else:
        tally.untestable += len(records)


def fold_into_refutations(case: Case) -> None:
    """One cause, one finding: an open refutation stands for all findings on the same columns.

    Once it is accepted they come out, but for those that only said the same of the whole table.
    """
    refutations = {
        finding.finding_id: finding for finding in case.catalog.findings if finding.finding_id in case.refuted_by
    }
    following: dict[str, list[Finding]] = defaultdict(list)
    for finding in (finding for finding in case.catalog.findings if finding.finding_id not in refutations):
        cells = case.doubts.get(finding.finding_id, [])
        causes = [case.refuted[cell] for cell in cells if cell in case.refuted]
        if causes and causes[0] in refutations and all(case.owner[cell] in case.set_apart for cell in cells):
            following[causes[0]].append(finding)
    for finding_id, findings in following.items():
        _fold(case, refutations[finding_id], findings)


def _fold(case: Case, refutation: Finding, findings: Sequence[Finding]) -> None:
    """An echo is a finding that says of the whole table what the refutation says. Accepting all echoes accepts it."""
    laws = {_SAME_LAW.get(name, name) for name in case.refuted_by[refutation.finding_id]}
    echoes = [finding for finding in findings if finding.rule in laws and finding.row_id is None]
    if refutation.status == Status.OPEN and laws == {echo.rule for echo in echoes if echo.status == Status.DECIDED}:
        refutation.status = Status.DECIDED
        refutation.message += f" Accepted with the finding of {wording.listing(sorted(laws))}."
    covered = findings if refutation.status == Status.OPEN else echoes
    folded = [finding for finding in covered if finding.status == Status.OPEN]
    for finding in folded:
        refutation.unsafe |= finding.unsafe
        refutation.rows += finding.rows
        if finding in echoes:
            refutation.arithmetic += finding.arithmetic[:1]
        case.doubts[refutation.finding_id] += case.doubts.pop(finding.finding_id)
    case.withdraw(folded)


def _tables(case: Case) -> Iterator[list[Record]]:
    """The rows of one series in one printed table, with its continuations."""
    for (table, _), records in case.groups.items():
        printed: dict[int, list[Record]] = defaultdict(list)
        for record in records if table == "products" else ():
            printed[record.printed_in].append(record)
        yield from printed.values()


def _numbers(records: Sequence[Record]) -> Numbers:
    cells = (cell for record in records for cell in record.cells.values() if cell.value)
    columns = dict.fromkeys(cell.column for cell in cells if not cell.column.startswith(EXTRA))
    return {column: np.array([record.value(column) or np.nan for record in records]) for column in columns}


def _is_shrink_disc(records: Sequence[Record]) -> bool:
    return records[0].facts.get("kind") == "shrink_disc"


def _check(records: Sequence[Record]) -> list[Verdict]:
    numbers = _numbers(records)
    return check(with_longest_dimension(numbers), is_shrink_disc=_is_shrink_disc(records)) if numbers else []


def _refuted_rows(records: Sequence[Record], verdicts: Sequence[Verdict]) -> list[Record]:
    return [record for n, record in enumerate(records) if any(verdict.refuted[n] for verdict in verdicts)]


def _is_blamed(record: Record, verdict: Verdict, blamed: set[Cell]) -> bool:
    """Whether a cell that the ratio reads has an open question already."""
    fields = {*verdict.ratio.fields, "bore_mm"} if "shaft_mm" in verdict.ratio.fields else verdict.ratio.fields
    read = (cell for cell in record.cells.values() if any(_is_of(cell, field) for field in fields))
    return any(cell in blamed and cell.status != Quality.REPAIRED for cell in read)


def _columns_in_question(verdicts: Sequence[Verdict], remedies: Sequence[Remedy]) -> set[str]:
    """Nearly every ratio reads the size, so that is in question only where a ratio speaks of it."""
    subjects = {verdict.ratio.fields[0] for verdict in verdicts}
    others = {field for verdict in verdicts for field in verdict.ratio.fields} - _SIZE
    return subjects | others | {column for remedy in remedies for column in remedy.changes}


def _report(
    case: Case, rows: list[Record], height: int, verdicts: Sequence[Verdict], remedies: Sequence[Remedy]
) -> Finding:
    cells, ids = _refuted_cells(rows, verdicts), [record.id for record in rows]
    for earlier in case.catalog.findings:
        if earlier.rule == RULE and case.doubts[earlier.finding_id] == cells:  # shafts side by side share other cells
            earlier.rows += ids
            return earlier
    is_only_unusual = len(verdicts) == 1 and _is_possible(verdicts[0])
    return case.report(
        RULE,
        Severity.WARNING if is_only_unusual else Severity.ERROR,
        cells,
        _message(len(rows), height, verdicts, remedies),
        key=f"{RULE} in a few rows" if verdicts[0].is_local else RULE,
        row_id=None,
        printed=f"{cells[0].printed} … {cells[-1].printed}",
        rows=ids,
        arithmetic=[f"{verdict.ratio.name}: {_figure(verdict)}: fails" for verdict in verdicts],
    )


def _refuted_cells(rows: list[Record], verdicts: Sequence[Verdict]) -> list[Cell]:
    """Those of the fields that the failing ratios speak of."""
    subjects = dict.fromkeys(verdict.ratio.fields[0] for verdict in verdicts)
    found = (cell for name in subjects for record in rows for cell in record.cells.values() if _is_of(cell, name))
    return list(dict.fromkeys(found)) or list(rows[0].cells.values())


def _message(count: int, height: int, verdicts: Sequence[Verdict], remedies: Sequence[Remedy]) -> str:
    extent = "this table" if count == height else f"{count} of the {height} rows of this table"
    message = f"no real series has the numbers of {extent}: {'; '.join(map(_figure, verdicts[:_MOST_QUOTED]))}. "
    if remedies:
        message += f"They would hold {wording.listing([remedy.words for remedy in remedies], 'or')}. "
    return message + "Compare the columns with the page. Correct them, or accept this finding if the series is sound."


def _is_of(cell: Cell, field: str) -> bool:
    """The checker knows all dimensions as one field."""
    return cell.column.partition(":")[0] == field


def _is_possible(verdict: Verdict) -> bool:
    least, greatest = verdict.ratio.possible
    return least <= verdict.figure <= greatest


def _figure(verdict: Verdict) -> str:
    """Such as "pw in MPa is 12, where real series have 28 to 500"."""
    least, greatest = verdict.band
    figure = verdict.figure
    if least <= figure <= greatest:  # the median is usual, but the rows are too far apart
        lowest, highest = np.nanmin(verdict.figures), np.nanmax(verdict.figures)
        return f"{verdict.ratio.words} runs from {lowest:.3g} to {highest:.3g}, further than in any real series"
    found = f"is {wording.figure(float(f'{figure:.3g}'))}" if np.isfinite(figure) else "has no value"
    return f"{verdict.ratio.words} {found}, where real series have {least:.3g} to {wording.figure(greatest)}"


def _offer(case: Case, record: Record, remedies: Sequence[Remedy]) -> None:
    """Put the remedies on the steward's page, where one printed table holds the whole row."""
    lines = [cell.at for cell in record.cells.values()]
    for view in case.catalog.tables:
        if view.first <= min(lines) and max(lines) <= view.last:
            for remedy in remedies:
                view.offer(remedy.words, remedy.by_position(record, view))
