"""Laws bound to rows. A check can be asked again with another value in one of its cells."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from statistics import median
from typing import cast

from catproof.laws.law import BOUNDS, Binding, Law, Relation
from catproof.model.records import Cell, Record
from catproof.validate.neighbours import Neighbours

FAR = 9.0  # the departure where a formula has no value, or a value is not positive
CONFIRMS = 0.08  # a law confirms a value if it would fail were the value off by this share
_LEAST_ROWS = 5  # to learn a factor from
_MOST_SLACK = 0.3  # a series that scatters more does not keep the law
_WIDEST_STEP = math.log(3)  # no series steps further from its usual factor, so such rows teach their neighbours nothing
_REACH = 12  # rows on each side, from which a factor is learnt
_NEAR_FOR_NEXT_SIZE, _NEAR_FOR_NEXT_SHAFT = 0.25, 0.05  # as logarithms, how far from the usual factor theirs may be
_NUDGE = 1e-4  # the share by which a value is changed to find its leverage
_LEARNT = (Relation.PROPORTIONAL,)


@dataclass(slots=True, eq=False)
class Check:
    law: Law
    record: Record
    names: Binding
    inputs: list[Cell | float]  # the subject, then the operands
    slack: float
    shifts: tuple[float, ...] = (0.0,)  # logarithms of factors. Any will do: a series may step from one to the next
    offset: float = 0.0
    precision: float = 0.0  # what rounding explains
    scatter: float = 0.0  # how far beyond that the rows around it lie, as a rule ...
    worst: float = 0.0  # ... and at most
    leverage: dict[Cell, float] = field(default_factory=dict)  # how strongly each cell moves the departure
    excused: bool = False  # part of a run that has its own finding
    in_run: bool = False  # excused, or an outlier inside the run
    is_windowed: bool = False  # its factor is the middle of the law's window, since the series gives none
    standing: float | None = None  # the ratio with the cells as they are; `refresh` after changing one
    cells: list[Cell] = field(init=False)
    is_bound: bool = field(init=False)
    is_learnt: bool = field(init=False)
    _off: float | None = None  # the departure that goes with `standing`

    def __post_init__(self) -> None:
        self.cells = list({item: None for item in self.inputs if isinstance(item, Cell)})
        self.is_bound, self.is_learnt = self.law.relation in BOUNDS, self.law.relation in _LEARNT
        self.refresh()

    def refresh(self) -> None:
        values = self.values()
        self.standing = self.ratio(values) if values else None
        self.hold_to(self.shifts)

    def hold_to(self, shifts: tuple[float, ...]) -> None:
        self.shifts = shifts
        self._off = None if self.standing is None else self._departure_at(self.standing)

    @property
    def subject(self) -> Cell:
        assert isinstance(self.inputs[0], Cell)
        return self.inputs[0]

    @property
    def tolerance(self) -> float:
        return math.hypot(self.slack, self.precision) if self.is_learnt else self.slack + self.precision + 1e-9

    def values(self, cell: Cell | None = None, value: float | None = None) -> list[float] | None:
        values = [value if item is cell else item.value if isinstance(item, Cell) else item for item in self.inputs]
        return None if None in values else values  # type: ignore[return-value]

    def formula(self, values: Sequence[float]) -> float | None:
        try:
            result = self.law.formula(*values[1:])
        except (ArithmeticError, ValueError):
            return None
        return None if result is None else result + self.offset

    def ratio(self, values: Sequence[float]) -> float:
        """The logarithm of subject over formula."""
        result = self.formula(values)
        if result is None or values[0] <= 0:  # a formula has no value where it has grown beyond all bounds
            return -FAR
        ratio = math.log(values[0] / result) if result > 0 else FAR
        return FAR if ratio > FAR else -FAR if ratio < -FAR else ratio

    def departure(self, cell: Cell | None = None, value: float | None = None) -> float | None:
        """How far the subject lies above what the law gives, as a logarithm. None if a value is lacking."""
        if cell is None:
            return self._off
        return self._departure_at(self.ratio(values)) if (values := self.values(cell, value)) else None

    def _departure_at(self, ratio: float) -> float:
        if self.is_bound:
            return max(ratio, 0.0) if self.law.relation == Relation.AT_MOST else min(ratio, 0.0)
        least = math.inf
        for shift in self.shifts:
            if abs(ratio - shift) < abs(least):
                least = ratio - shift
        return least

    def ratio_by(self, cell: Cell) -> Callable[[float], float]:
        """The ratio as a function of one cell's value. It is NaN if another value is lacking."""
        values = self.values(cell, 1.0)
        places = [index for index, item in enumerate(self.inputs) if item is cell]

        def ratio(value: float) -> float:
            if values is None:
                return math.nan
            for index in places:
                values[index] = value
            return self.ratio(values)

        return ratio

    def fails(self, cell: Cell | None = None, value: float | None = None) -> bool:
        departure = self.departure(cell, value)
        return departure is not None and abs(departure) > self.tolerance

    def confirmed(self) -> list[Cell]:
        """The cells that the law holds in place."""
        if self.is_bound or self.excused or self._off is None or abs(self._off) > (tolerance := self.tolerance):
            return []
        least = (tolerance + abs(self._off) + max(self.shifts) - min(self.shifts)) / math.log1p(CONFIRMS)
        return [cell for cell, leverage in self.leverage.items() if leverage > least]

    def measure(self, rounding: dict[Cell, float], cell: Cell | None = None, value: float | None = None) -> None:
        """Work out each cell's leverage, and from it how much the rounding of the printed values explains."""
        values = self.values(cell, value)
        ratio = self.ratio(values) if cell and values else self.standing
        if values is None or ratio is None or abs(ratio) == FAR:
            return
        shares, is_each_once = [], len(self.cells) == len(values)
        for index, varied in enumerate(self.cells):
            nudged = values.copy()
            for place in (index,) if is_each_once else [n for n, item in enumerate(self.inputs) if item is varied]:
                nudged[place] *= 1 + _NUDGE
            self.leverage[varied] = leverage = min(abs(self.ratio(nudged) - ratio) / _NUDGE, 50)
            size = value if varied is cell else varied.value
            if size and varied in rounding:
                shares.append(leverage * min(rounding[varied] / 2 / size, 0.5))
        # A learnt factor comes with a learnt slack, which covers the rare row whose roundings all lean one way.
        self.precision = math.hypot(*shares) if self.is_learnt else sum(shares)


def bind(law: Law, names: Binding, records: Sequence[Record], slack: float, neighbours: Neighbours) -> list[Check]:
    """A law's checks on one series, with what the series teaches about the law's factor and its scatter."""
    checks = _checks_of_rows(law, names, records, slack)
    if law.relation not in BOUNDS:
        for check in checks:
            check.measure(neighbours.rounding)
    if law.offset:
        offset = learn_offset(checks)
        for check in checks:
            check.offset = offset
            check.refresh()
    if law.relation == Relation.PROPORTIONAL and not learn_factors(checks):
        return _outside_window(checks, law.window) if law.window and not law.rough else []
    if law.relation == Relation.EQUAL and not slack:
        _learn_exceptions(checks)
    if law.relation not in BOUNDS:
        learn_scatter(checks)
    return checks


def _checks_of_rows(law: Law, names: Binding, records: Sequence[Record], slack: float) -> list[Check]:
    """One for each row that has the law's columns. Rows that share all of its cells share the check."""
    checks: dict[tuple[Cell | float | None, ...], Check] = {}
    columns = [(names.get(name, name), law.defaults.get(name)) for name in (law.subject, *law.operands)]
    subject = columns[0][0]
    for record in records:
        if subject not in record.cells and subject != "shaft_mm":
            continue
        inputs = [record.cells.get(column) or _stand_in(record, column, default) for column, default in columns]
        if isinstance(inputs[0], Cell) and None not in inputs and tuple(inputs) not in checks:
            checks[tuple(inputs)] = Check(law, record, names, cast("list[Cell | float]", inputs), slack)
    return list(checks.values())


def _stand_in(record: Record, column: str, default: float | None) -> Cell | float | None:
    """What a law takes for a column that the row lacks. Without a shaft of its own, that is the bore."""
    if column == "shaft_mm":
        return record.cells.get("bore_mm")
    return float(fact) if (fact := record.facts.get(column)) else default


def learn_offset(checks: Sequence[Check]) -> float:
    """A constant that the whole table adds, in steps of its last printed digit."""
    pairs = [(values[0], check.formula(values), check.subject.step) for check in checks if (values := check.values())]
    gaps = [(printed - result, step) for printed, result, step in pairs if result and step]
    if len(gaps) < 2 * _LEAST_ROWS:
        return 0.0
    step = median(step for _, step in gaps)
    steps = round(median(gap for gap, _ in gaps) / step)
    return round(steps * step, 9) if abs(steps) <= 3 else 0.0


def _ratios(checks: Sequence[Check]) -> list[float | None]:
    return [None if check.standing in (FAR, -FAR) else check.standing for check in checks]


def series_factor(checks: Sequence[Check]) -> float | None:
    known = [ratio for ratio in _ratios(checks) if ratio is not None]
    return math.exp(median(known)) if known else None


def learn_factors(checks: Sequence[Check]) -> bool:
    """Give each check the factors of the rows on either side. False if the series is too short or keeps none."""
    ratios = _ratios(checks)
    known = [ratio for ratio in ratios if ratio is not None]
    if len(known) < _LEAST_ROWS:
        return False
    overall, stated_slack = median(known), checks[0].slack
    if stated_slack < _MOST_SLACK:  # a mass may drift any distance from its volume
        ratios = [ratio if ratio is not None and abs(ratio - overall) < _WIDEST_STEP else None for ratio in ratios]
    sizes = [check.record.size or check.record.at for check in checks]
    for index, check in enumerate(checks):
        check.hold_to(_factors_around(index, ratios, sizes, overall))
    learnt_slack = _slack_shown_by(checks)
    for check in checks:
        check.slack = max(stated_slack, learnt_slack)
    return learnt_slack <= max(_MOST_SLACK, stated_slack)


def _factors_around(index: int, ratios: list[float | None], sizes: list[int], overall: float) -> tuple[float, ...]:
    """The factors that a row may keep, as logarithms: the middle one of each side, and those next door.

    A row that agrees with the one next to it is on a step of its own, unless that one is far out itself.
    """
    above = range(index - 1, max(index - _REACH, -1), -1)
    below = range(index + 1, min(index + _REACH, len(ratios)))
    sides = [_three_nearest(side, ratios, sizes, sizes[index]) for side in (above, below)]
    usual = [median(side) for side in sides if len(side) == 3] or [overall]
    next_sizes = [side[0] for side in sides if side and _is_near(side[0], usual + side[1:2], _NEAR_FOR_NEXT_SIZE)]
    same_size = [ratios[n] for n in (*above[:1], *below[:1]) if sizes[n] == sizes[index]]
    next_shafts = [ratio for ratio in same_size if ratio is not None and _is_near(ratio, usual, _NEAR_FOR_NEXT_SHAFT)]
    return tuple(sorted({*usual, *next_sizes, *next_shafts}))


def _three_nearest(side: range, ratios: list[float | None], sizes: list[int], own_size: int) -> list[float]:
    return list(islice((ratio for n in side if sizes[n] != own_size and (ratio := ratios[n]) is not None), 3))


def _slack_shown_by(checks: Sequence[Check]) -> float:
    """Four times what three quarters of the rows miss the law by, beyond their rounding."""
    misses = sorted(max(abs(off) - check.precision, 0) for check in checks if (off := check.departure()) is not None)
    return 4 * misses[len(misses) * 3 // 4]


def _outside_window(checks: list[Check], window: tuple[float, float]) -> list[Check]:
    """Where no factor can be learnt, a row must still have one that is possible. Having one confirms nothing."""
    low, high = map(math.log, window)
    for check in checks:
        check.is_windowed, check.slack = True, (high - low) / 2
        check.hold_to(((low + high) / 2,))
    return checks if any(check.fails() for check in checks) else []


def _is_near(ratio: float, others: Sequence[float], reach: float) -> bool:
    return any(abs(ratio - other) < reach for other in others)


def _learn_exceptions(checks: Sequence[Check]) -> None:
    """A series that misses an identity often, and by little, rounds its lengths. It is held to no more than that."""
    mild = [abs(departure) for check in checks if 1e-6 < abs(departure := check.departure() or 0) < 0.06]
    if len(mild) >= max(3, 0.1 * len(checks)):
        for check in checks:
            check.slack = max(mild)


def learn_scatter(checks: Sequence[Check]) -> None:
    excess = [
        max(abs(departure) - check.precision, 0) if departure is not None and abs(departure) <= check.tolerance else 0
        for check in checks
        for departure in (check.departure(),)
    ]
    scatter = sorted(excess)[len(excess) * 4 // 5] if excess else 0.0
    for index, check in enumerate(checks):
        check.scatter = scatter
        check.worst = max(excess[max(index - 9, 0) : index + 10])
