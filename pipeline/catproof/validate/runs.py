"""One cause, one finding: conventions, factors that no series can have, and long runs of failures."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median

from catproof.model.findings import Severity
from catproof.model.records import Cell
from catproof.validate import wording
from catproof.validate.case import Case
from catproof.validate.checks import FAR, Check, series_factor
from catproof.validate.diagnosis import is_unsafe

_LEAST_RUN = 5
_LONGEST_GAP = 4
_THROUGHOUT = 0.75  # where a bound fails in more rows, the rest keep it by luck


def report_runs(case: Case) -> None:
    for batch in case.batches:
        law = batch[0].law
        if batch[0].offset:
            _report_convention(case, batch)
        factor = series_factor(batch) if law.window else None
        if law.window and factor and not law.window[0] <= factor <= law.window[1] and not _has_cause(case, batch):
            _report_factor(case, batch, factor, law.window)
    for batch in sorted(case.batches, key=lambda batch: batch[0].law.rough):
        for run in _runs(batch):
            if not _has_cause(case, run):
                _report_run(case, run, batch)


def _has_cause(case: Case, checks: list[Check]) -> bool:
    """Excuse checks that fail because of a column which already has its finding."""
    doubted = case.blamed_by_laws()
    explained = sum(not doubted.isdisjoint(check.cells) for check in checks) > len(checks) / 2
    if explained:
        for check in checks:
            check.excused = check.in_run = True
    return explained


def _report_convention(case: Case, batch: list[Check]) -> None:
    first = batch[0]
    message = (
        f"{wording.name(first.subject.column)} is printed {abs(first.offset):g} "
        f"{'above' if first.offset > 0 else 'below'} the formula throughout this table. "
        "That is taken as the maker's convention, and each value is checked with it."
    )
    case.report(
        "convention",
        Severity.INFO if first.offset > 0 else Severity.WARNING,
        [first.subject],
        message,
        key="convention",
        row_id=None,
        last=batch[-1].subject.at,
        printed=f"{first.offset:+g}",
        marks=[],
        unsafe=first.offset < 0,
    )


def _report_factor(case: Case, batch: list[Check], factor: float, window: tuple[float, float]) -> None:
    first = batch[0]
    message = (
        f"{wording.statement(first.law, first.names)} needs a factor of {factor:.3g} throughout this table, where "
        f"{window[0]:g} to {window[1]:g} is possible. A header probably names the wrong unit or the wrong column."
    )
    cells = [check.subject for check in batch]
    case.report(
        first.law.name,
        Severity.ERROR,
        cells,
        message,
        key=f"factor {first.law.name}",
        row_id=None,
        printed=_span(cells),
        unsafe=is_unsafe(first.subject, (first.subject.value or 0) * (0.5 if factor > window[1] else 2)),
    )
    for check in batch:
        check.excused = check.in_run = True


def _runs(batch: list[Check]) -> Iterator[list[Check]]:
    """Stretches in which most checks fail, and no one cell could be the cause."""
    failing = [i for i, check in enumerate(batch) if not check.excused and check.fails()]
    stretches: list[list[int]] = []
    for index in failing:
        if not stretches or index - stretches[-1][-1] > _LONGEST_GAP:
            stretches.append([])
        stretches[-1].append(index)
    for stretch in stretches:
        departures = [batch[i].departure() or 0.0 for i in stretch]
        middle = median(departures)
        alike = (
            sum(abs(d - middle) < 0.25 and d * middle > 0 for d in departures)
            if not batch[0].is_bound
            else len(stretch)
        )
        long_enough = alike >= _LEAST_RUN or (alike >= 3 and alike >= 0.6 * len(batch))
        common = Counter(cell for i in stretch for cell in batch[i].cells).most_common(1)[0][1] > 0.7 * len(stretch)
        if long_enough and alike >= 0.5 * (stretch[-1] - stretch[0] + 1) and not common:
            yield batch[stretch[0] : stretch[-1] + 1]


def _report_run(case: Case, run: list[Check], batch: list[Check]) -> None:
    failing = [check for check in run if check.fails()]
    first = failing[0]
    shown = [wording.arithmetic(check) for check in (first, failing[len(failing) // 2], failing[-1])]
    ratios = {check: check.standing for check in batch if check.standing is not None}
    departure = median(check.departure() or 0.0 for check in failing)
    outliers = [] if first.is_bound else _outliers(case, run, batch, ratios)
    outliers = outliers if len(outliers) < len(failing) else []
    members = [check for check in failing if check not in outliers]
    shares = sorted(math.exp(ratios[check]) for check in members if abs(ratios[check]) != FAR) or [0.0]
    # Of a rating and the law's other ratings, whichever is the higher is the one that may be overstated.
    overstated = [cell for cell in first.cells if is_unsafe(cell, (cell.value or 0) * _mending(first, cell, departure))]
    column = first.inputs.index(overstated[0]) if overstated else 0
    cells = [cell for check in members if isinstance(cell := check.inputs[column], Cell)]
    is_throughout = first.is_bound and len(failing) > _THROUGHOUT * len(batch)
    subject = wording.symbol(first.subject.column)
    message = (
        f"{wording.statement(first.law, first.names)} fails in {len(members)} of {len(run)} rows in a stretch, from "
        f"{_row_name(first)} to {_row_name(failing[-1])}: "
        f"{subject} is {shares[0]:.0%} to {shares[-1]:.0%} of what the law gives."
        + (
            f" Measured by the rest of its row, the {wording.name(overstated[0].column)} is overstated."
            if overstated
            else ""
        )
        + (" The other rows of the table are suspect too." if is_throughout and len(failing) < len(batch) else "")
    )
    case.report(
        first.law.name,
        Severity.ERROR,
        cells,
        message,
        key=f"run {first.law.name}",
        row_id=None,
        printed=_span(cells),
        arithmetic=shown,
        unsafe=bool(overstated),
        rows=[check.record.id for check in batch if is_throughout and not check.fails()],
    )
    for check in run:
        check.excused, check.in_run = check not in outliers, True
        for other in (other for cell in check.cells[:2] for other in case.checks_on[cell] if check.excused):
            other.excused |= other.law.rough


def _mending(check: Check, cell: Cell, departure: float) -> float:
    """Whether the cell would have to rise (above 1) or fall for the check to hold."""
    values, nudged = check.values(), check.values(cell, (cell.value or 0) * 1.01)
    slope = check.ratio(nudged) - check.ratio(values) if values and nudged else 0.0
    return 1.0 if not slope else 0.5 if slope * departure > 0 else 2.0


def _outliers(case: Case, run: list[Check], batch: list[Check], ratios: dict[Check, float]) -> list[Check]:
    """The checks that stand apart from the rows on both sides. They are held to those rows from here on."""
    found = []
    for index, check in enumerate(run, batch.index(run[0])):
        sides = [
            [ratios[c] for c in side if c in ratios and (c.record.size != check.record.size or not c.record.size)][:3]
            for side in (batch[max(index - 9, 0) : index][::-1], batch[index + 1 : index + 10])
        ]
        usual = [median(side) for side in sides if len(side) > 1] or [median(ratios.values())]
        slack = case.params.slack["run-outlier"]
        apart = max(min(usual) - ratios[check], ratios[check] - max(usual)) if check in ratios else 0.0
        if check.fails() and apart > slack + check.precision:
            check.slack = slack
            check.hold_to(tuple(usual))
            found.append(check)
    return found


def _row_name(check: Check) -> str:
    return check.record.label.removeprefix(f"{check.record.facts.get('series') or 'unnamed series'}, ")


def _span(cells: Sequence[Cell]) -> str:
    return f"{cells[0].printed} … {cells[-1].printed}"
