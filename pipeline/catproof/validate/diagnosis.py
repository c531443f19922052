"""From failed checks and damaged cells to repairs and findings: one per cause."""

from collections.abc import Iterator, Sequence

from catproof.laws.law import Relation
from catproof.model.damage import Damage
from catproof.model.field import Unsafe
from catproof.model.fields import FIELDS, TABLES
from catproof.model.findings import Severity, Status
from catproof.model.records import DIMENSION, EXTRA, Cell, Quality, column_name
from catproof.validate import blame, peers, repair, wording
from catproof.validate.blame import Suspect
from catproof.validate.case import Case
from catproof.validate.checks import Check
from catproof.validate.glyphs import Candidate

_MOST_CHECKS = 100  # of one cluster, that are weighed at once
_SAME_VALUE = 1e-6
_GRAVE, _GRAVE_IF_UNSAFE, _GRAVE_IF_ROUGH = 0.10, 0.03, 0.5  # the share by which a value is off in an error
_LIMITS = {(table.name, field.name): field.limits for table in TABLES.values() for field in table.fields}


def is_unsafe(cell: Cell, expected: float) -> bool:
    """Whether following the catalog overloads a part, if the expected value is the true one."""
    if cell.value is None or cell.column not in FIELDS:
        return False
    return FIELDS[cell.column].unsafe == (Unsafe.TOO_HIGH if cell.value > expected else Unsafe.TOO_LOW)


def limits_of(case: Case, cell: Cell) -> tuple[float, float] | None:
    key = ("dimensions", "value_mm") if cell.column.startswith(DIMENSION) else (case.owner[cell].table, cell.column)
    return _LIMITS.get(key)


def diagnose_damage(case: Case) -> None:
    """Repair or report the cells that are no number, or are not there."""
    for cell in case.owner:
        if cell.damage not in (Damage.UNREADABLE, Damage.MISSING) or cell.column.startswith(EXTRA):
            continue
        candidate = repair.only_candidate(case, cell) if cell.printed else None
        if candidate and repair.may_repair(case, cell, candidate.value):
            _repair(case, cell, candidate, "cell-unreadable")
        else:
            _report_damage(case, cell, candidate)


def _report_damage(case: Case, cell: Cell, candidate: Candidate | None) -> None:
    check, value = _tightest_equation(case, cell) or (None, None)
    if candidate:
        value = candidate.value
    text = wording.expected(cell, value, case.neighbours.finest.get(cell, 0)) if value else None
    fault = f"{wording.reads(cell)}, which is no number" if cell.printed else f"{wording.name(cell.column)} is missing"
    reason = f"{wording.statement(check.law, check.names)} gives" if check and not candidate else "it may be"
    guess = f"; {reason} {wording.amount(cell, text)}." if text else ", and no law determines it."
    finding = case.report(
        f"cell-{cell.damage}",
        Severity.ERROR if cell.printed or cell.column == "torque_nm" else Severity.WARNING,
        [cell],
        f"{fault}{guess} It is published as null.",
        expected=text,
        arithmetic=[wording.arithmetic(check, cell, value)] if check else [],
    )
    if _is_blank_on_page(case, cell):
        case.doubts[finding.finding_id] = []


def _tightest_equation(case: Case, cell: Cell) -> tuple[Check, float] | None:
    """The equation with the least slack that can be solved for a cell, and the value that it gives."""
    for check in sorted(case.checks_on[cell], key=lambda check: check.slack):
        if check.law.relation == Relation.EQUAL and (value := blame.solve(check, cell)):
            return check, value
    return None


def _is_blank_on_page(case: Case, cell: Cell) -> bool:
    """Where the maker's own page gives every other cell its place, a length that it leaves out doubts no rating."""
    others = [other for other in case.owner[cell].cells.values() if other is not cell]
    is_placed = case.is_exact(cell) and all(other.box and not other.damage for other in others)
    return is_placed and cell.damage == Damage.MISSING and cell.column.startswith(DIMENSION)


def diagnose_failures(case: Case) -> None:
    """Blame one cell after the other, until no check fails that has no finding."""
    failing = [check for batch in case.batches for check in batch if not check.excused and check.fails()]
    for cluster in _clusters(failing):
        if all(_is_slight(case, check) for check in cluster):
            continue
        while cluster:
            settled = _settle_one_cause(case, cluster)
            cluster = [check for check in cluster if check not in settled and check.fails()]


def _is_slight(case: Case, check: Check) -> bool:
    """Whether a failure is too slight to be reported, whichever cell it is."""
    return check.law.rough and abs(check.departure() or 0) < case.params.slack["rough"] / 2


def _settle_one_cause(case: Case, cluster: list[Check]) -> list[Check]:
    """Returns the checks that are dealt with."""
    ranked = blame.suspects(case, cluster[:_MOST_CHECKS])
    if not ranked:
        if not cluster[0].law.rough:
            _report_unexplained(case, cluster[0])
        return [cluster[0]]
    cell = ranked[0].cell if _is_design(case, ranked[0]) else _settle(case, ranked).cell
    return [check for check in cluster if cell in check.inputs]


def _is_design(case: Case, best: Suspect) -> bool:
    """Whether only rough laws fail, mildly, and nothing else speaks against the cell."""
    trend = case.neighbours.trend.get(best.cell)
    at_end = not trend or trend.at_end  # the smallest and largest sizes are often designs of their own
    allowed = case.params.slack["rough"] * (2 if at_end else 1)
    mild = all(check.law.rough and abs(check.departure() or 0) < allowed + check.tolerance for check in best.mends)
    sticks_out = trend and trend.distance(best.cell.value or 0) > trend.distance(best.value) + 0.05 + 2 * trend.scatter
    return mild and (bool(best.breaks) or at_end or not sticks_out)


def _clusters(failing: list[Check]) -> Iterator[list[Check]]:
    """Failing checks that share a cell may share a cause."""
    sharing: dict[Cell, list[Check]] = {}
    for check in failing:
        for cell in check.cells:
            sharing.setdefault(cell, []).append(check)
    seen: set[Check] = set()
    for first in failing:
        cluster = [] if first in seen else [first]
        seen.add(first)
        for check in cluster:
            for cell in check.cells:
                fresh = [other for other in sharing.pop(cell, ()) if other not in seen]
                seen.update(fresh)
                cluster += fresh
        yield cluster


def _settle(case: Case, ranked: list[Suspect]) -> Suspect:
    """Repair the cell if the evidence has chosen it and one candidate fits. Otherwise flag it, with its rivals."""
    rivals = blame.rivals(ranked)
    before = {
        check: (check.precision, dict(check.leverage)) for rival in rivals for check in case.checks_on[rival.cell]
    }
    slips = {rival.cell: None if rival.breaks else repair.only_candidate(case, rival.cell) for rival in rivals}
    best = rivals[0]
    candidate = slips[best.cell]
    proven = candidate and (len(blame.witnesses(case, best.cell, candidate.value)) > 1 or _eliminated(ranked))
    if len(rivals) == 1 and candidate and proven and repair.may_repair(case, best.cell, candidate.value):
        _repair(case, best.cell, candidate, best.mends[0].law.name)
        return best
    for check, (precision, leverage) in before.items():
        check.precision, check.leverage = precision, leverage

    def likelihood(rival: Suspect) -> float:
        """A slip of the reader would explain this cell, which makes it the likelier. It proves nothing."""
        if slips[rival.cell] and not case.is_exact(rival.cell):
            return rival.gain + blame.CLEAR_LEAD
        return rival.gain

    rivals.sort(key=likelihood, reverse=True)
    _flag(case, rivals, slips[rivals[0].cell])
    return rivals[0]


def _eliminated(ranked: list[Suspect]) -> bool:
    """Whether changing any other operand would break a law that now holds."""
    return all(suspect.breaks for suspect in ranked[1:] if set(suspect.mends) & set(ranked[0].mends))


def _repair(case: Case, cell: Cell, candidate: Candidate, rule: str) -> None:
    checks = [check for check in case.checks_on[cell] if not check.is_bound or check.fails()][:6]
    witnesses = blame.witnesses(case, cell, candidate.value)
    if cell.value is not None and len(witnesses) < 2:
        witnesses.append("the laws that confirm the other operands")
    text = wording.expected(cell, candidate.value)
    message = (
        f"{wording.reads(cell)}; repaired to {wording.amount(cell, text)} ({candidate.how}), "
        f"the only reading that fits. Witnesses: {wording.listing(witnesses or ['the bounds on it'])}."
    )
    shown = [wording.arithmetic(check) for check in checks if check.fails()]
    shown += [f"Repaired, {wording.arithmetic(check, cell, candidate.value)}" for check in checks]
    unsafe = is_unsafe(cell, candidate.value)
    case.report(
        rule, Severity.WARNING, [cell], message, status=Status.REPAIRED, expected=text, arithmetic=shown, unsafe=unsafe
    )
    cell.value, cell.status, cell.witnesses = candidate.value, Quality.REPAIRED, "; ".join(witnesses)
    for check in case.checks_on[cell]:
        check.refresh()
    if cell.column in ("thread", "screw_thread"):
        cell.text = text


def _flag(case: Case, rivals: Sequence[Suspect], slip: Candidate | None) -> None:
    """Report the first of the rivals, and doubt them all. A slip of the reader is suggested only for a lone suspect."""
    best = rivals[0]
    cell, check = best.cell, min(best.mends, key=lambda mended: (mended.law.rough, mended.is_bound, mended.tolerance))
    printed, copies = cell.value or 0.0, _sources_printing_the_same(case, cell)
    if copies or case.is_exact(cell) or len(rivals) > 1:
        slip = None
    value = slip.value if slip else best.value
    text = wording.expected(cell, value, case.neighbours.finest.get(cell) or cell.step)
    message = _what_the_law_gives(check, cell, text, slip) + _further_evidence(case, rivals, check, value, copies)
    finding = case.report(
        check.law.name,
        _severity(cell, value, check),
        [rival.cell for rival in rivals],
        message,
        first=cell.at,
        last=cell.at,
        expected=text,
        unsafe=any(is_unsafe(rival.cell, rival.value) for rival in rivals),
        arithmetic=[wording.arithmetic(shown) for shown in _evidence(case, check, best.mends)],
        candidates=[column_name(rival.cell.column) for rival in rivals] if len(rivals) > 1 else [],
        shared_key=f"{peers.place_of(case.owner[cell])} {cell.column} {printed - check.offset:.6g}" if copies else "",
    )
    case.departures[finding.finding_id] = printed / value - 1


def _sources_printing_the_same(case: Case, cell: Cell) -> list[str]:
    same = (seen for seen in case.elsewhere(cell) if abs(seen.value - (cell.value or 0)) < _SAME_VALUE)
    return [source for seen in same for source in seen.sources]


def _what_the_law_gives(check: Check, cell: Cell, expected: str, slip: Candidate | None) -> str:
    law = wording.statement(check.law, check.names)
    if check.offset:
        law += f" {check.offset:+g}, as in the rest of this table,"
    verb = "fails, and would hold with" if check.is_bound else "gives"
    how = f" ({slip.how}?)" if slip else ""
    return f"{wording.reads(cell)}; {law} {verb} {wording.amount(cell, expected)}{how}."


def _further_evidence(case: Case, rivals: Sequence[Suspect], check: Check, value: float, copies: list[str]) -> str:
    sentences = ""
    if len(rivals) > 1:
        others = wording.listing([_alternative(rival) for rival in rivals[1:]], "or")
        sentences += f" The evidence cannot choose: the fault may instead be in {others}."
    elif witnesses := [name for name in blame.witnesses(case, rivals[0].cell, value) if name != check.law.name]:
        sentences += f" Also pointing here: {wording.listing(witnesses)}."
    if copies:
        sentences += f" The same misprint stands in {wording.listing(copies)}."
    return sentences


def _alternative(rival: Suspect) -> str:
    would = wording.expected(rival.cell, rival.value, rival.cell.step or 1)
    return f"{wording.name(rival.cell.column)} ({rival.cell.printed}, would be {would})"


def _severity(cell: Cell, value: float, check: Check) -> Severity:
    grave = _GRAVE_IF_UNSAFE if is_unsafe(cell, value) else _GRAVE
    if check.law.rough:
        grave = _GRAVE_IF_ROUGH
    return Severity.ERROR if abs((cell.value or 0) / value - 1) > grave else Severity.WARNING


def _evidence(case: Case, check: Check, failing: list[Check]) -> list[Check]:
    """The failing checks, then the row's checks that hold and so clear the other operands."""
    in_row = (other for cell in check.cells for other in case.checks_on[cell] if other.record is check.record)
    sound = [other for other in dict.fromkeys(in_row) if not (other.is_bound or other.excused or other in failing)]
    return [*failing[:4], *sorted(sound, key=lambda other: (other.law.rough, other.tolerance))[:2]]


def _report_unexplained(case: Case, check: Check) -> None:
    law = wording.statement(check.law, check.names)
    message = f"{wording.reads(check.subject)}; {law} fails, and no change to one cell alone would mend it."
    names = [column_name(cell.column) for cell in check.cells]
    shown = [wording.arithmetic(check)]
    at = check.subject.at
    case.report(
        check.law.name, Severity.ERROR, check.cells, message, first=at, last=at, arithmetic=shown, candidates=names
    )
