"""The repair policy: undo reading damage only where exactly one candidate satisfies every law on the cell."""

import math
import re
from collections.abc import Iterator

from catproof.laws.law import Relation
from catproof.model.damage import Damage
from catproof.model.field import Quantity, Role
from catproof.model.fields import FIELDS
from catproof.model.records import Cell
from catproof.physics import screws
from catproof.validate import glyphs
from catproof.validate.blame import solve
from catproof.validate.case import Case
from catproof.validate.checks import Check
from catproof.validate.glyphs import Candidate, Slip
from catproof.validate.neighbours import Trend

_SHARP = 0.14  # a law with more play than this around a cell cannot prove a value for it
_SIGNS_OF_DAMAGE = 3  # with fewer damaged lines in a file, a well-formed number is likelier the maker's than a slip
_NEAR_AIM = 0.5  # as a logarithm, how far a candidate may be from what an equation gives and still be tried
_SAME_VALUE = 1e-6
# How far a candidate may miss the sharp laws, in units of what the rows around ever miss them by.
_MOST_MISS_ALONE, _MOST_MISS_AMONG_RIVALS = 2.5, 1.2
_LEAST_MISS_OF_RIVAL, _LEAD_OVER_RIVAL = 3.0, 2.5


def only_candidate(case: Case, cell: Cell) -> Candidate | None:
    """The one reading of the printed text that fits, if it is a known slip and nothing else comes close."""
    checks = [check for check in case.checks_on[cell] if not check.excused]
    equation = next((c for c in checks if c.law.relation == Relation.EQUAL and (cell.value is None or c.fails())), None)
    aim = solve(equation, cell) if equation else None  # only to spare the laws the hopeless candidates
    for tier in _printable_candidates(case, cell):
        near = [candidate for candidate in tier if not aim or abs(math.log(candidate.value / aim)) < _NEAR_AIM]
        if fitting := [candidate for candidate in near if _fits(case, cell, candidate.value, checks)]:
            return _single(case, cell, fitting, checks)
    return None


def _printable_candidates(case: Case, cell: Cell) -> Iterator[list[Candidate]]:
    """In tiers, the least changed first, and in our units."""
    is_thread = cell.column in ("thread", "screw_thread")
    printed = re.sub(r"^[MmNH]\s*|\s*[xX×].*", "", cell.printed) if is_thread else cell.printed
    for tier in glyphs.candidates(printed, cell.value is not None):
        scaled = [candidate._replace(value=float(f"{candidate.value * cell.scale:.12g}")) for candidate in tier]
        yield [candidate for candidate in scaled if _is_printable(case, cell, candidate.value, is_thread)]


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
    """The fitting candidate that clearly keeps the sharp laws best, if there is one."""
    fitting = _without_outdone_strays(case, cell, fitting, checks)
    fitting = _as_round_as_the_column(case, cell, fitting)
    ranked = sorted((_miss(case, cell, candidate, checks), candidate) for candidate in fitting)
    least, best = ranked[0]
    if least == math.inf:
        return _by_neighbours(case, cell, fitting, checks)
    _fits(case, cell, best.value, checks)  # so that the checks are left with the rounding of this value
    if len(ranked) == 1:
        is_clear = least <= _MOST_MISS_ALONE
    else:
        is_clear = least <= _MOST_MISS_AMONG_RIVALS and ranked[1][0] > max(
            _LEAST_MISS_OF_RIVAL, _LEAD_OVER_RIVAL * least
        )
    return best if best.likely and is_clear else None


def _miss(case: Case, cell: Cell, candidate: Candidate, checks: list[Check]) -> float:
    """Above 1, the candidate would keep some sharp law worse than any row around. Infinite without such a law."""
    _fits(case, cell, candidate.value, checks)
    departures = [(check, check.departure(cell, candidate.value)) for check in checks if _is_sharp(check, cell)]
    return max((abs(d) / (c.precision + _play(c)) for c, d in departures if d is not None), default=math.inf)


def _without_outdone_strays(case: Case, cell: Cell, fitting: list[Candidate], checks: list[Check]) -> list[Candidate]:
    """A lost separator keeps every digit. Where the cells beside it have those decimals, it beats dropping a digit,
    unless that fits the laws better.
    """
    steps = [other.step for other in case.neighbours.beside(cell, 1)]
    step_beside = max(steps, default=0) or case.neighbours.finest.get(cell, 0)
    separators = [candidate for candidate in fitting if candidate.slip == Slip.SEPARATOR]
    if not separators or not 0 < step_beside < cell.step or any(one.slip == Slip.DOUBLED for one in fitting):
        return fitting
    to_beat = min(_miss(case, cell, candidate, checks) for candidate in separators)
    return [one for one in fitting if one.slip != Slip.STRAY or _miss(case, cell, one, checks) < to_beat]


def _as_round_as_the_column(case: Case, cell: Cell, fitting: list[Candidate]) -> list[Candidate]:
    """A doubled glyph is so common a slip that it stays a rival if it is not, though it cannot win."""
    rounded = [candidate for candidate in fitting if _is_round_enough(case, cell, candidate.value)]
    doubled = [one._replace(likely=False) for one in fitting if one not in rounded and one.slip == Slip.DOUBLED]
    return rounded + doubled if rounded else fitting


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
    near = [candidate for candidate in fitting if trend and trend.distance(candidate.value) <= trend.scatter + 0.1]
    if not trend or len(near) != 1 or not near[0].likely:
        return None
    if cell.value and _is_what_both_sides_print(cell, near[0].value, trend, checks):
        return near[0]
    is_tested = any(check.departure(cell, fitting[0].value) is not None for check in checks)
    return near[0] if is_tested and (cell.value is None or near[0].slip == Slip.SEPARATOR) else None


def _is_what_both_sides_print(cell: Cell, value: float, trend: Trend, checks: list[Check]) -> bool:
    """Whether the sizes on both sides print exactly this value, and it mends a rough law and breaks none."""
    is_printed = trend.high == trend.low and trend.distance(value) < 1e-9
    mends = any(check.law.rough and check.fails() for check in checks)
    return is_printed and mends and not any(check.fails(cell, value) for check in checks)


def may_repair(case: Case, cell: Cell, value: float) -> bool:
    """What the maker's own file holds, or another catalog prints too, is the maker's: it gets a suggestion."""
    if case.is_exact(cell) or cell.damage == Damage.SET:
        return False
    if case.allowed_repairs and (cell.at, cell.start, cell.column, value) not in case.allowed_repairs():
        return False
    if cell.value is None:
        return True
    if cell in case.refuted or _has_unsound_surroundings(case, cell):
        return False
    if _is_bolder(case, cell, value) and len(case.damaged_lines - {cell.at}) < _SIGNS_OF_DAMAGE:
        return False
    is_copied = any(abs(seen.value - cell.value) < _SAME_VALUE for seen in case.elsewhere(cell))
    return not is_copied and abs(cell.value / value - 1) >= case.params.least_change


def _has_unsound_surroundings(case: Case, cell: Cell) -> bool:
    """Where the law does not hold around a row, or its size is itself wrong, its surroundings prove nothing."""
    row = case.owner[cell].cells
    size = [row[column] for column in ("bore_mm", "outer_diameter_mm") if column in row]
    bounds = (check for diameter in size for check in case.checks_on[diameter] if check.is_bound)
    is_size_wrong = any(check.fails() and cell not in check.inputs for check in bounds)
    return is_size_wrong or any(check.in_run for check in case.checks_on[cell])


def _is_bolder(case: Case, cell: Cell, value: float) -> bool:
    """Whether the repair promises more than the printed number does: a higher rating, or a lower pressure."""
    field = FIELDS.get(cell.column)
    if field is None or case.owner[cell].table != "products":
        return False
    return field.role == Role.RATING if value > (cell.value or 0) else field.quantity == Quantity.PRESSURE
