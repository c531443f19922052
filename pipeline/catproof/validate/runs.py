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

_LEAST_RUN = 5  # rows
_LEAST_RUN_IN_SHORT_TABLE, _MOST_OF_TABLE = 3, 0.6
_LONGEST_GAP = 4  # from one failing row of a run to the next
_ALIKE = 0.25  # as a logarithm
_COMMON_CELL = 0.7  # a cell that is in a greater share of the failing checks may be their one cause
_REACH = 9  # rows on each side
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
    """Stretches in which most checks fail alike, and no one cell could be the cause."""
    for stretch in _failing_stretches(batch):
        failing = [batch[index] for index in stretch]
        alike = len(failing) if batch[0].is_bound else _count_alike(failing)
        is_long = alike >= _LEAST_RUN or (alike >= _LEAST_RUN_IN_SHORT_TABLE and alike >= _MOST_OF_TABLE * len(batch))
        is_dense = alike >= (stretch[-1] - stretch[0] + 1) / 2
        ((_, most_with_one_cell),) = Counter(cell for check in failing for cell in check.cells).most_common(1)
        if is_long and is_dense and most_with_one_cell <= _COMMON_CELL * len(failing):
            yield batch[stretch[0] : stretch[-1] + 1]


def _failing_stretches(batch: list[Check]) -> list[list[int]]:
    stretches: list[list[int]] = []
    for index, check in enumerate(batch):
        if not check.excused and check.fails():
            if not stretches or index - stretches[-1][-1] > _LONGEST_GAP:
                stretches.append([])
            stretches[-1].append(index)
    return stretches


def _count_alike(failing: list[Check]) -> int:
    """How many fail in the same direction and by about as much as the middle one."""
    departures = [check.departure() or 0.0 for check in failing]
    middle = median(departures)
    return sum(abs(departure - middle) < _ALIKE and departure * middle > 0 for departure in departures)


def _report_run(case: Case, run: list[Check], batch: list[Check]) -> None:
    """One finding for the run. A row that stands apart even from it is left to get a finding of its own."""
    failing = [check for check in run if check.fails()]
    first = failing[0]
    shown = [wording.arithmetic(check) for check in (first, failing[len(failing) // 2], failing[-1])]
    departure = median(check.departure() or 0.0 for check in failing)
    outliers = [] if first.is_bound else _outliers(case, run, batch)
    if len(outliers) >= len(failing):
        outliers = []
    members = [check for check in failing if check not in outliers]
    overstated = _overstated(first, departure)
    cells = _cells_like(overstated or first.subject, first, members)
    is_throughout = first.is_bound and len(failing) > _THROUGHOUT * len(batch)
    by_luck = [check.record.id for check in batch if is_throughout and not check.fails()]
    case.report(
        first.law.name,
        Severity.ERROR,
        cells,
        _run_message(failing, members, len(run), overstated, has_others=is_throughout and len(failing) < len(batch)),
        key=f"run {first.law.name}",
        row_id=None,
        printed=_span(cells),
        arithmetic=shown,
        unsafe=overstated is not None,
        rows=by_luck,
    )
    _excuse(case, run, outliers)


def _overstated(check: Check, departure: float) -> Cell | None:
    """Of the ratings that a law ties together, the one that is too high if the others are right."""
    too_high = (cell for cell in check.cells if is_unsafe(cell, (cell.value or 0) * _mending(check, cell, departure)))
    return next(too_high, None)


def _cells_like(cell: Cell, example: Check, checks: list[Check]) -> list[Cell]:
    """Of each check, the cell that has the same place in the law as this one has in the example."""
    place = example.inputs.index(cell)
    return [found for check in checks if isinstance(found := check.inputs[place], Cell)]


def _run_message(
    failing: list[Check], members: list[Check], length: int, overstated: Cell | None, has_others: bool
) -> str:
    first = failing[0]
    ratios = [check.standing for check in members if check.standing is not None and abs(check.standing) != FAR]
    shares = sorted(map(math.exp, ratios)) or [0.0]
    message = (
        f"{wording.statement(first.law, first.names)} fails in {len(members)} of {length} rows in a stretch, from "
        f"{_row_name(first)} to {_row_name(failing[-1])}: "
        f"{wording.symbol(first.subject.column)} is {shares[0]:.0%} to {shares[-1]:.0%} of what the law gives."
    )
    if overstated:
        message += f" Measured by the rest of its row, the {wording.name(overstated.column)} is overstated."
    return f"{message} The other rows of the table are suspect too." if has_others else message


def _excuse(case: Case, run: list[Check], outliers: list[Check]) -> None:
    """The run has its finding, which also explains why rough laws fail on the same cells."""
    for check in run:
        check.excused, check.in_run = check not in outliers, True
        if check.excused:
            for other in (other for cell in check.cells[:2] for other in case.checks_on[cell]):
                other.excused |= other.law.rough


def _mending(check: Check, cell: Cell, departure: float) -> float:
    """Whether the cell would have to rise (above 1) or fall for the check to hold."""
    values, nudged = check.values(), check.values(cell, (cell.value or 0) * 1.01)
    slope = check.ratio(nudged) - check.ratio(values) if values and nudged else 0.0
    return 1.0 if not slope else 0.5 if slope * departure > 0 else 2.0


def _outliers(case: Case, run: list[Check], batch: list[Check]) -> list[Check]:
    """The checks that stand apart from the rows on both sides. They are held to those rows from here on."""
    ratios = {check: check.standing for check in batch if check.standing is not None}
    slack = case.params.slack["run-outlier"]
    found = []
    for index, check in enumerate(run, batch.index(run[0])):
        sides = batch[max(index - _REACH, 0) : index][::-1], batch[index + 1 : index + 1 + _REACH]
        nearest = [
            [ratios[other] for other in side if other in ratios and _is_other_size(other, check)][:3] for side in sides
        ]
        usual = [median(side) for side in nearest if len(side) > 1] or [median(ratios.values())]
        if check.fails() and max(min(usual) - ratios[check], ratios[check] - max(usual)) > slack + check.precision:
            check.slack = slack
            check.hold_to(tuple(usual))
            found.append(check)
    return found


def _is_other_size(one: Check, other: Check) -> bool:
    return one.record.size != other.record.size or not one.record.size


def _row_name(check: Check) -> str:
    return check.record.label.removeprefix(f"{check.record.facts.get('series') or 'unnamed series'}, ")


def _span(cells: Sequence[Cell]) -> str:
    return f"{cells[0].printed} … {cells[-1].printed}"
