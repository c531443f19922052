"""The repair policy: undo reading damage only where exactly one candidate satisfies every law on the cell."""

import math
import re

from catproof.laws.law import Relation
from catproof.model.records import Cell, Damage
from catproof.physics import screws
from catproof.validate import glyphs
from catproof.validate.blame import solve
from catproof.validate.case import Case
from catproof.validate.checks import Check
from catproof.validate.glyphs import Candidate

_SHARP = 0.14  # a law with more play than this around a cell cannot prove a value for it
_SIGNS_OF_DAMAGE = 3  # with fewer damaged lines in a file, a well-formed number is likelier the maker's than a slip
_RATINGS = ("torque_nm", "axial_force_kn", "max_speed_rpm")
_PRESSURES = ("shaft_pressure_mpa", "hub_pressure_mpa")


def only_candidate(case: Case, cell: Cell) -> Candidate | None:
    """The one reading of the printed text that fits, if it is a known slip and nothing else comes close."""
    is_thread = cell.column in ("thread", "screw_thread")
    printed = re.sub(r"^[MmNH]\s*|\s*[xX×].*", "", cell.printed) if is_thread else cell.printed
    checks = [check for check in case.checks_on[cell] if not check.excused]
    equation = next((c for c in checks if c.law.relation == Relation.EQUAL and (cell.value is None or c.fails())), None)
    aim = solve(equation, cell) if equation else None  # only to spare the laws the hopeless candidates
    for tier in glyphs.candidates(printed, cell.value is not None):
        scaled = [candidate._replace(value=float(f"{candidate.value * cell.scale:.12g}")) for candidate in tier]
        printable = [candidate for candidate in scaled if _is_printable(case, cell, candidate.value, is_thread)]
        near = [candidate for candidate in printable if not aim or abs(math.log(candidate.value / aim)) < 0.5]
        if fitting := [candidate for candidate in near if _fits(case, cell, candidate.value, checks)]:
            return _single(case, cell, fitting, checks)
    return None


def _is_printable(case: Case, cell: Cell, value: float, is_thread: bool) -> bool:
    """No finer than the rest of its column."""
    if is_thread or cell.column == "screw_count":
        return value in screws.PITCH_MM if is_thread else value.is_integer()
    step = case.neighbours.finest.get(cell)
    step = step and (step / 10 if value < 10 * step else step)  # one digit alone may well have had a decimal
    return not step or abs(value / step - round(value / step)) < 1e-6


def _fits(case: Case, cell: Cell, value: float, checks: list[Check]) -> bool:
    trend = case.neighbours.trend.get(cell)
    if trend and trend.distance(value) > 1.0:
        return False
    for check in sorted(checks, key=lambda check: not check.fails()):
        if not check.is_bound:  # the damaged value gave a false idea of the rounding
            departure = check.departure(cell, value)
            if departure is not None and abs(departure) < 0.7:
                check.measure(case.neighbours.rounding, cell, value)
        if check.fails(cell, value) and (not check.law.rough or abs(check.departure(cell, value) or 0) > 0.2):
            return False
    return True


def _single(case: Case, cell: Cell, fitting: list[Candidate], checks: list[Check]) -> Candidate | None:
    def miss(candidate: Candidate) -> float:
        """In units of what the rows around ever miss by: above 1, the candidate would be the worst of them."""
        _fits(case, cell, candidate.value, checks)
        departures = [(check, check.departure(cell, candidate.value)) for check in checks if _is_sharp(check, cell)]
        return max((abs(d) / (c.precision + _play(c)) for c, d in departures if d is not None), default=math.inf)

    # A lost separator keeps every digit. Where the cells beside it have those decimals, it beats dropping a digit,
    # unless that fits the laws better.
    beside = max((other.step for other in case.neighbours.beside(cell, 1)), default=0) or case.neighbours.finest.get(
        cell, 0
    )
    kept = [candidate for candidate in fitting if candidate.how.startswith("separator") and 0 < beside < cell.step]
    if kept and not any("doubled" in candidate.how for candidate in fitting):
        to_beat = min(map(miss, kept))
        fitting = [
            candidate for candidate in fitting if not candidate.how.startswith("stray") or miss(candidate) < to_beat
        ]
    if rounded := [candidate for candidate in fitting if _is_round_enough(case, cell, candidate.value)]:
        # A doubled glyph is so common a slip that it stays a rival, though it cannot win.
        fitting = rounded + [
            candidate._replace(likely=False)
            for candidate in fitting
            if candidate not in rounded and "doubled" in candidate.how
        ]
    ranked = sorted((miss(candidate), candidate) for candidate in fitting)
    least, best = ranked[0]
    if least == math.inf:
        return _by_neighbours(case, cell, fitting, checks)
    alone = len(ranked) == 1 or ranked[1][0] > max(3.0, 2.5 * least)
    _fits(case, cell, best.value, checks)
    return best if best.likely and alone and least <= (2.5 if len(ranked) == 1 else 1.2) else None


def _is_round_enough(case: Case, cell: Cell, value: float) -> bool:
    """Among many like numbers that all end in 0 or 5, a candidate that does not is no rival."""
    alike = [
        neighbour.value
        for neighbour in case.neighbours.beside(cell, 8)
        if neighbour.value and 0.4 < neighbour.value / value < 2.5
    ]
    step = case.neighbours.finest.get(cell)
    if not step or len(alike) < 8:
        return True
    grain = max(size for size in (1, 5, 10, 100, 1000) if all(round(number / step) % size == 0 for number in alike))
    return round(value / step) % grain == 0


def _play(check: Check) -> float:
    """A factor learnt from the neighbours is itself uncertain."""
    return check.worst + 0.0008 + (check.slack / 8 if check.law.relation == Relation.PROPORTIONAL else 0)


def _is_sharp(check: Check, cell: Cell) -> bool:
    return not check.is_bound and not check.law.rough and check.tolerance < _SHARP * check.leverage.get(cell, 0)


def _by_neighbours(case: Case, cell: Cell, fitting: list[Candidate], checks: list[Check]) -> Candidate | None:
    """Loose laws cannot choose a digit. They do for a letter read for one, or a separator: those keep every digit."""
    trend = case.neighbours.trend.get(cell)
    tested = any(check.departure(cell, fitting[0].value) is not None for check in checks)
    near = [candidate for candidate in fitting if trend and trend.distance(candidate.value) <= trend.scatter + 0.1]
    if trend and trend.high == trend.low and cell.value and any(check.law.rough and check.fails() for check in checks):
        same = [candidate for candidate in near if candidate.likely and trend.distance(candidate.value) < 1e-9]
        if same and not any(check.fails(cell, same[0].value) for check in checks) and len(near) == 1:
            return same[0]  # the sizes on both sides print exactly this, and the law agrees
    if len(near) != 1 or not tested or not near[0].likely:
        return None
    return near[0] if cell.value is None or near[0].how.startswith("separator") else None


def may_repair(case: Case, cell: Cell, value: float) -> bool:
    """What the maker's own file holds, or another catalog prints too, is the maker's: it gets a suggestion."""
    if case.is_exact(cell) or cell.damage == Damage.SET:
        return False
    if case.allowed_repairs is not None and (cell.at, cell.start, cell.column, value) not in case.allowed_repairs:
        return False
    if cell.value is None:
        return True
    if cell in case.refuted:
        return False
    if _is_bolder(case, cell, value) and len(case.damaged_lines - {cell.at}) < _SIGNS_OF_DAMAGE:
        return False
    # Where the law does not hold around a row, or its size is itself wrong, its surroundings prove nothing.
    size = [
        diameter for column, diameter in case.owner[cell].cells.items() if column in ("bore_mm", "outer_diameter_mm")
    ]
    wrecked = any(
        c.is_bound and c.fails() and cell not in c.inputs for diameter in size for c in case.checks_on[diameter]
    )
    if wrecked or any(check.in_run for check in case.checks_on[cell]):
        return False
    copied = any(abs(seen.value - cell.value) < 1e-6 for seen in case.elsewhere(cell))
    return not copied and abs(cell.value / value - 1) >= case.params.least_change


def _is_bolder(case: Case, cell: Cell, value: float) -> bool:
    """Whether the repair promises more than the printed number does: a higher rating, or a lower pressure."""
    is_raised = value > (cell.value or 0)
    return case.owner[cell].table == "products" and cell.column in (_RATINGS if is_raised else _PRESSURES)
