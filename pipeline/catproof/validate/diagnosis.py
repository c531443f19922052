"""From failed checks and damaged cells to repairs and findings: one per cause."""

from collections.abc import Iterator, Sequence

from catproof.laws.law import Relation
from catproof.model.fields import TABLES
from catproof.model.findings import Severity, Status
from catproof.model.records import DIMENSION, EXTRA, Cell, Damage, Quality, column_name
from catproof.validate import blame, peers, repair, wording
from catproof.validate.blame import Suspect
from catproof.validate.case import Case
from catproof.validate.checks import Check
from catproof.validate.glyphs import Candidate

# Following the catalog overloads a part if it prints one of these too high, or one of those too low.
_UNSAFE_HIGH = {"torque_nm", "axial_force_kn", "tightening_torque_nm", "preload_n", "factor", "max_speed_rpm"}
_UNSAFE_LOW = {"k", "hub_pressure_mpa", "screw_thread", "hub_diameter_mm"}
_LIMITS = {(table.name, field.name): field.limits for table in TABLES.values() for field in table.fields}


def is_unsafe(cell: Cell, expected: float) -> bool:
    if cell.value is None:
        return False
    return cell.column in (_UNSAFE_HIGH if cell.value > expected else _UNSAFE_LOW)


def limits_of(case: Case, cell: Cell) -> tuple[float, float] | None:
    key = ("dimensions", "value_mm") if cell.column.startswith(DIMENSION) else (case.owner[cell].table, cell.column)
    return _LIMITS.get(key)


def diagnose_damage(case: Case) -> None:
    """Cells that are no number, or are not there."""
    for cell in (cell for cell in case.owner if cell.damage):
        if cell.damage not in (Damage.UNREADABLE, Damage.MISSING) or cell.column.startswith(EXTRA):
            continue
        candidate = repair.only_candidate(case, cell) if cell.printed else None
        if candidate and repair.may_repair(case, cell, candidate.value):
            _repair(case, cell, candidate, "cell-unreadable")
            continue
        checks = sorted((c for c in case.checks_on[cell] if not c.is_bound), key=lambda c: c.slack)
        solved = ((check, blame.solve(check, cell)) for check in checks if check.law.relation == Relation.EQUAL)
        check, value = next((pair for pair in solved if pair[1]), (None, None))
        value = candidate.value if candidate else value
        text = wording.expected(cell, value, case.neighbours.finest.get(cell, 0)) if value else None
        message = (
            f"{wording.reads(cell)}, which is no number" if cell.printed else f"{wording.name(cell.column)} is missing"
        )
        reason = wording.statement(check.law, check.names) + " gives" if check and not candidate else "it may be"
        message += f"; {reason} {wording.amount(cell, text)}. " if text else ", and no law determines it. "
        shown = [wording.arithmetic(check, cell, value)] if check else []
        severity = Severity.ERROR if cell.printed or cell.column == "torque_nm" else Severity.WARNING
        finding = case.report(
            f"cell-{cell.damage}",
            severity,
            [cell],
            message + "It is published as null.",
            expected=text,
            arithmetic=shown,
        )
        if _is_blank_on_page(case, cell):
            case.doubts[finding.finding_id] = []


def _is_blank_on_page(case: Case, cell: Cell) -> bool:
    """Where the maker's own page gives every other cell its place, a length that it leaves out doubts no rating."""
    others = [other for other in case.owner[cell].cells.values() if other is not cell]
    is_placed = case.is_exact(cell) and all(other.box and not other.damage for other in others)
    return is_placed and cell.damage == Damage.MISSING and cell.column.startswith(DIMENSION)


def diagnose_failures(case: Case) -> None:
    failing = [check for batch in case.batches for check in batch if not check.excused and check.fails()]
    for cluster in _clusters(failing):
        if all(check.law.rough and abs(check.departure() or 0) < case.params.slack["rough"] / 2 for check in cluster):
            continue  # too slight to be reported, whichever cell it is
        while cluster:
            ranked = blame.suspects(case, cluster[:100])
            if not ranked:
                settled = [cluster[0]]
                if not cluster[0].law.rough:
                    _report_unexplained(case, cluster[0])
            else:
                cell = ranked[0].cell if _is_design(case, ranked[0]) else _settle(case, ranked).cell
                settled = [check for check in cluster if cell in check.inputs]
            cluster = [check for check in cluster if check not in settled and check.fails()]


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
    best = rivals[0]
    cell, check = best.cell, min(best.mends, key=lambda mended: (mended.law.rough, mended.is_bound, mended.tolerance))
    printed = cell.value or 0.0
    copies = [source for seen in case.elsewhere(cell) if abs(seen.value - printed) < 1e-6 for source in seen.sources]
    slip = None if copies or case.is_exact(cell) or len(rivals) > 1 else slip
    value = slip.value if slip else best.value
    text = wording.expected(cell, value, case.neighbours.finest.get(cell) or cell.step)
    law = wording.statement(check.law, check.names)
    law += f" {check.offset:+g}, as in the rest of this table," if check.offset else ""
    verb = "fails, and would hold with" if check.is_bound else "gives"
    message = f"{wording.reads(cell)}; {law} {verb} {wording.amount(cell, text)}{f' ({slip.how}?)' if slip else ''}."
    if len(rivals) > 1:
        others = wording.listing([_alternative(rival) for rival in rivals[1:]], "or")
        message += f" The evidence cannot choose: the fault may instead be in {others}."
    elif witnesses := [name for name in blame.witnesses(case, cell, value) if name != check.law.name]:
        message += f" Also pointing here: {wording.listing(witnesses)}."
    if copies:
        message += f" The same misprint stands in {wording.listing(copies)}."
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


def _alternative(rival: Suspect) -> str:
    would = wording.expected(rival.cell, rival.value, rival.cell.step or 1)
    return f"{wording.name(rival.cell.column)} ({rival.cell.printed}, would be {would})"


def _severity(cell: Cell, value: float, check: Check) -> Severity:
    off = abs((cell.value or 0) / value - 1)
    return (
        Severity.ERROR
        if off > (0.5 if check.law.rough else 0.03 if is_unsafe(cell, value) else 0.10)
        else Severity.WARNING
    )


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
