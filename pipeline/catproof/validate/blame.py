"""Which cell is at fault. One mechanism for every law: try each cell at the value that would mend it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catproof.model.records import Cell
from catproof.validate.case import Case
from catproof.validate.checks import FAR, Check

CLEAR_LEAD = 1.5
"""By how much one cell's gain must exceed another's for the evidence to have chosen."""

_NEARBY = (1.0, 0.99, 1.01, 0.975, 1.025, 0.95, 1.05)  # factors around a value that mends one law, to mend all
_COST_OF_NEARBY = 20  # in units of surprise, per logarithm of that factor
_MANY_CHECKS = 24
_SAME_VALUE = 0.015
_GAIN_OF_COPY = 3.0  # in units of surprise, if another catalog prints the value


class Suspect(NamedTuple):
    cell: Cell
    value: float  # what would mend it
    mends: list[Check]  # the failing checks that then hold
    breaks: int  # how many checks then fail that hold now
    gain: float  # how much less surprising the laws, the neighbours and other catalogs then are


def suspects(case: Case, failing: Sequence[Check]) -> list[Suspect]:
    """The cells of the failing checks, those that explain the most first."""
    cells = dict.fromkeys(cell for check in failing for cell in check.cells)
    found = [suspect for cell in cells if (suspect := _suspect(case, cell, [c for c in failing if cell in c.inputs]))]
    strict = [suspect for suspect in found if any(not check.law.rough for check in suspect.mends)]
    return sorted(strict or found, key=lambda suspect: (bool(suspect.breaks), -suspect.gain))


def _suspect(case: Case, cell: Cell, failing: list[Check]) -> Suspect | None:
    """None if no value of this cell would mend any of the failing checks."""
    checks = _telling_checks(case, cell, failing)
    value = _best_value(case, cell, failing, sample=checks[:: len(checks) // 12 + 1])
    if value is None:
        return None
    mends = [check for check in failing if not check.fails(cell, value)]
    breaks = sum(check.fails(cell, value) for check in checks if not check.law.rough and not check.fails())
    gain = _surprise(case, cell, cell.value or 0.0, checks) - _surprise(case, cell, value, checks)
    return Suspect(cell, value, mends, breaks, gain) if mends else None


def _telling_checks(case: Case, cell: Cell, failing: list[Check]) -> list[Check]:
    """A head of a K table is in hundreds of checks, and a few of those that hold speak for all."""
    every = [check for check in case.checks_on[cell] if not check.excused]
    return every if len(every) <= _MANY_CHECKS else list(dict.fromkeys([*failing, *every[:: len(every) // 6]]))


def _best_value(case: Case, cell: Cell, failing: list[Check], sample: list[Check]) -> float | None:
    """Of the values at or near those that meet the tightest failing laws, the one that breaks and surprises least."""
    strict = [check for check in failing if not check.law.rough]
    tightest = sorted(strict or failing, key=lambda check: check.tolerance)[:3]
    options = []
    for aim in targets(case, cell, tightest):
        for value in (aim * factor for factor in _NEARBY):
            broken = sum(check.fails(cell, value) for check in sample if not check.law.rough)
            surprise = _surprise(case, cell, value, sample) + _COST_OF_NEARBY * abs(math.log(value / aim))
            options.append((broken, surprise, value))
            if not broken:
                break
    return min(options)[2] if options else None


def targets(case: Case, cell: Cell, checks: Sequence[Check]) -> Iterator[float]:
    """The values of the cell at which each check is met exactly, and for a bound the middle of the neighbours."""
    for check in checks:
        for shift in check.shifts:
            if value := solve(check, cell, shift):
                yield value
        if check.is_bound and (trend := case.neighbours.trend.get(cell)):
            yield math.exp((trend.low + trend.high) / 2)


def solve(check: Check, cell: Cell, wanted: float = 0.0) -> float | None:
    """The value of a cell at which a check has the wanted ratio. It is found by bisection, near the printed value."""
    ratio = check.ratio_by(cell)

    def miss(size: float) -> float:
        return ratio(math.exp(size)) - wanted

    start = math.log(cell.value) if cell.value and cell.value > 0 else 3.0
    for reach in (0.1, 0.4, 1.0, 2.5, 5.0, 10.0, 20.0):
        for low, high in ((start - reach, start), (start, start + reach)):
            if miss(low) * miss(high) <= 0:
                rising = miss(low) < miss(high)
                for _ in range(28):
                    middle = (low + high) / 2
                    low, high = (middle, high) if (miss(middle) < 0) == rising else (low, middle)
                if abs(miss(low)) < 1e-3:
                    return float(f"{math.exp(low):.7g}")
    return None


def _surprise(case: Case, cell: Cell, value: float, checks: Sequence[Check]) -> float:
    """Each witness adds log(1 + z²), so one that is far off cannot outvote several that agree."""
    total = 0.0
    for check in checks:
        departure = check.departure(cell, value)
        if departure is not None:
            usual = check.precision / 1.5 + check.scatter + min(check.slack / 6, 0.1) + 0.003
            total += math.log1p((min(abs(departure), FAR) / usual) ** 2)
    if trend := case.neighbours.trend.get(cell):
        total += math.log1p((trend.distance(value) / (trend.scatter + 0.02)) ** 2)
    seen = case.elsewhere(cell)
    if any(abs(other.value - value) <= _SAME_VALUE * other.value for other in seen):
        total -= _GAIN_OF_COPY
    return total


def rivals(ranked: Sequence[Suspect]) -> list[Suspect]:
    """The first suspect, and those that the evidence does not tell from it."""
    best = ranked[0]
    close = [
        suspect
        for suspect in ranked
        if best.gain - suspect.gain < CLEAR_LEAD and bool(suspect.breaks) == bool(best.breaks)
    ]
    return [suspect for suspect in close if set(suspect.mends) & set(best.mends)]


def witnesses(case: Case, cell: Cell, value: float) -> list[str]:
    """Everything that speaks for `value` in this cell and against what is printed."""
    printed = cell.value
    laws = [check for check in case.checks_on[cell] if check.departure(cell, value) is not None and not check.excused]
    found = [check.law.name for check in laws if (not check.is_bound if printed is None else check.fails())]
    trend = case.neighbours.trend.get(cell)
    if trend and trend.distance(value) + 0.02 < (
        trend.distance(printed) if printed is not None else trend.scatter + 0.07
    ):
        found.append("neighbours")
    found += [source for seen in case.elsewhere(cell) if abs(seen.value - value) < 1e-6 for source in seen.sources]
    return list(dict.fromkeys(found))
