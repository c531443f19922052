"""Read a table's columns: by their places where those can be trusted, and else by the order of the labels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice, pairwise, product

from catproof.columns import doubts, limits
from catproof.columns.alignment import align
from catproof.columns.evidence import mostly_within
from catproof.columns.header import Header
from catproof.columns.judge import Judge
from catproof.columns.reading import Column, Ground, Size, where
from catproof.columns.rivals import settle_rivals
from catproof.columns.twins import INCH, Twin, find_twins, with_thousandths
from catproof.columns.units import with_units
from catproof.columns.values import Values
from catproof.headers import units
from catproof.headers.labels import Label, claim_of, contradicts_itself
from catproof.headers.meanings import Meaning
from catproof.headers.units import Quantity
from catproof.model.grid import Grid, Kind
from catproof.physics.joint import TORQUE_PER_CUBED_SHAFT

_WIDEST = 80
_MOST_SIZES = 150
_SIZE = (Meaning.BORE, Meaning.OUTER)


@dataclass
class Reading:
    header: Header
    grid: Grid
    columns: list[Column]
    judge: Judge | None = None  # None where no two columns can be d and D
    doubt: str = ""  # why the table as a whole cannot be published
    twins: dict[int, Twin] = field(default_factory=dict)

    def has(self, *meanings: Meaning) -> bool:
        return not self.doubt and all(where(self.columns, meaning) for meaning in meanings)


def unread(header: Header) -> Reading:
    labels = header.over_columns or [Label()] * len(header.grid.slots)
    return Reading(header, header.grid, [Column(label, why="the table is withheld") for label in labels])


def obeys_our_laws(header: Header) -> bool:
    """Whether the values alone show two of these: d × D, a torque with its force, two pressures, tightened screws."""
    values = Values(header.grid)
    reader = _Reader(header, header.grid, values, {})
    for size in islice(reader.sizes([]), 6) if values.width <= _WIDEST else ():
        proven = {proof.meaning for proof in Judge(header, values, {}, size).proofs.values()}
        if len(proven & {Meaning.FORCE, Meaning.HUB_PRESSURE, Meaning.TIGHTENING}) + reader.is_paired(size) > 1:
            return True
    return False


def looks_rated(grid: Grid) -> bool:
    """Whether the values alone begin as d and D do, and a later column has the size and the growth of a torque."""
    values = Values(grid)
    if len(values.numeric) < 3:
        return False
    bore, outer, *others = values.numeric

    def lies_within(column: int, power: int, bounds: tuple[float, float]) -> bool:
        logs, bores = values.together(column, bore)
        return mostly_within(logs - power * bores, bounds)

    growing = (j for j in others if (values.power(j, bore) or 0) > limits.TORQUE_POWER)
    return lies_within(outer, 1, limits.OUTER_PER_BORE) and any(
        lies_within(j, 3, TORQUE_PER_CUBED_SHAFT) for j in growing
    )


def read_table(header: Header) -> Reading:
    reading = _read(header)
    if reading.judge:
        reading.judge.forget()
        reading.judge.values.forget()
    return reading


def _read(header: Header) -> Reading:
    grid = _with_inches_read(header)
    values = Values(grid)
    if len(values.numeric) < 3 or values.width > _WIDEST:
        return unread(header)
    twins = find_twins(grid, values, header.units)
    reader = _Reader(header, grid, values, twins)
    placed = reader.by_place() if header.over_columns else None
    if header.is_final:
        return placed or unread(header)
    misfits = reader.misfits(placed) if placed else []
    if placed and not misfits:
        return placed
    ordered = reader.by_order()
    is_nearly_whole = len(misfits) <= max(1, values.width // 8)
    if placed and is_nearly_whole and (not ordered or ordered.doubt or _headed(ordered) <= _headed(placed)):
        return placed
    return ordered or unread(header)


def _headed(reading: Reading) -> int:
    return sum(column.ground == Ground.HEADER for column in reading.columns)


def _with_inches_read(header: Header) -> Grid:
    if INCH not in header.units:
        return header.grid
    if header.over_columns:
        in_inches = [j for j, label in enumerate(header.over_columns) if INCH in label.units]
        return with_thousandths(header.grid, in_inches, ".,")
    return with_thousandths(header.grid, range(len(header.grid.slots)), ".")


class _Reader:
    def __init__(self, header: Header, grid: Grid, values: Values, twins: dict[int, Twin]) -> None:
        self.header, self.grid, self.values, self.twins = header, grid, values, twins
        self.numeric = [j for j in values.numeric if j not in twins]
        self._gaps: list[int] | None = None

    def by_place(self) -> Reading | None:
        labels = self.header.over_columns

        def plainness(size: Size) -> tuple[int, ...]:
            return (self.is_paired(size), size.outer is not None, *self._plainness(labels, size))

        sizes = [size for size in self.sizes(labels) if min(plainness(size)[2:]) > 0 or self.is_paired(size)]
        plainest = max(map(plainness, sizes), default=None)
        readings = []
        for size in (size for size in sizes if plainness(size) == plainest):
            judge = Judge(self.header, self.values, self.twins, size)
            readings.append(
                self._finish(judge, judge.settle(labels, list(map(judge.over, labels, range(len(labels))))))
            )
        return _sole([reading for reading in readings if reading])

    def misfits(self, reading: Reading) -> list[int]:
        """Extractors shift the cells of a header. Then labels stand over values that cannot be what they say."""
        judge = reading.judge
        assert judge
        found = []
        for j, label in enumerate(self.header.over_columns):
            is_refused = not label.text or bool(claim_of(label).says and judge.offer(label, j) is None)
            shares_cell = self.values.slots.count(self.values.slots[j]) > 1
            is_proven = reading.columns[j].ground == Ground.LAW and (shares_cell or not label.text)
            is_figure = j not in self.twins and self.values.kinds[j] != Kind.WORD
            if is_figure and (contradicts_itself(label) or (is_refused and not is_proven)):
                found.append(j)
        return found

    def by_order(self) -> Reading | None:
        sizes = list(self.sizes([]))
        sizes = list(filter(self.is_paired, sizes)) or list(filter(self._follows_labels, sizes))
        judges = [Judge(self.header, self.values, self.twins, size) for size in sizes if len(sizes) <= _MOST_SIZES]
        labels = self.header.in_order.labels
        open_columns = [j for j, kind in enumerate(self.values.kinds) if j not in self.twins and kind != Kind.WORD]
        ranked: list[tuple[tuple[int, ...], Reading]] = []
        for judge in judges:
            settled, unsettled, merits = align(labels, open_columns, judge.offer)
            placed = [settled[j].label if j in settled else Label() for j in range(self.values.width)]
            columns = judge.settle(
                placed, [settled[j].meanings if j in settled else frozenset() for j in range(len(placed))]
            )
            for j in unsettled:
                if columns[j].meaning is None:
                    columns[j] = columns[j].withheld("the header has lost its positions, and fits in several ways")
            if reading := self._finish(judge, columns, by_order=True):
                reading.doubt = (
                    doubts.lost_columns(labels, settled, reading.columns)
                    or doubts.unexplained(judge, reading.columns, settled, merits[1])
                    or (doubts.out_of_step(labels, settled, open_columns) if self.grid.is_by_columns else "")
                )
                plainness = self._plainness(placed, judge.size)
                ranked.append(((sum(plainness), *merits, judge.size.outer is not None, _has_ratings(judge)), reading))
            judge.forget()
        best = max((rank for rank, _ in ranked), default=None)
        return _sole([reading for rank, reading in ranked if rank == best])

    def _finish(self, judge: Judge, columns: list[Column], by_order: bool = False) -> Reading | None:
        """None unless d and D have their ground, and the units that they were tried in."""
        columns = with_units(settle_rivals(columns, judge.evidence), judge, by_order)
        size = judge.size
        for j, meaning, scale in (
            (size.bore, Meaning.BORE, size.bore_scale),
            (size.outer, Meaning.OUTER, size.outer_scale),
        ):
            if j is not None and (columns[j].meaning != meaning or ((unit := columns[j].unit) and unit.size != scale)):
                return None
        plainness = self._plainness([column.label for column in columns], size)
        if any(
            plain == 1 and j is not None and self._has_plain_label(meaning, columns)
            for plain, j, meaning in zip(plainness, size, _SIZE, strict=False)
        ) and not self.is_paired(size):
            return None
        said = [claim_of(columns[j].label).says for j in (size.bore, size.outer) if j is not None]
        if said == [{Meaning.OUTER}, {Meaning.BORE}] and not self.is_paired(size):
            return None  # a reader may confuse d and D once, but does not exchange them
        if plainness == (1, 1) and size.outer and not (self.is_paired(size) or _has_ratings(judge)):
            return None  # labels that only allow d and D need a law
        return Reading(self.header, self.grid, columns, judge, twins=self.twins)

    def _has_plain_label(self, meaning: Meaning, columns: Sequence[Column]) -> bool:
        """Whether a label that says so is left over. Then one that only allows it is not to be had instead."""
        placed = {column.label for column in columns if column.meaning in _SIZE}
        return any(claim_of(label).says == {meaning} and label not in placed for label in self.header.labels)

    def _follows_labels(self, size: Size) -> bool:
        """Where D comes right after d in the header, at most one column without a label stands between theirs."""
        if self._gaps is None:
            says = [claim_of(label).says for label in self.header.in_order.labels]
            ends = [max((i for i, said in enumerate(says) if said == {meaning}), default=None) for meaning in _SIZE]
            self._gaps = [] if ends[0] is None or ends[1] is None else [ends[1] - ends[0]]
        skipped = range(size.bore + 1, size.outer or 0)
        return (
            self._gaps != [1]
            or size.outer is None
            or (size.bore < size.outer and len(set(skipped) - set(self.twins)) <= 1)
        )

    def is_paired(self, size: Size) -> bool:
        return size.outer == size.bore + 1 and self.values.paired[size.outer]

    def _plainness(self, labels: Sequence[Label], size: Size) -> tuple[int, int]:
        """Per diameter: 3 if its label says so and nothing else, 2 among other things, 1 if it only allows it.

        A column that repeats it in inches, under a label that says so too, makes it 4.
        """

        def of(column: int | None, meaning: Meaning) -> int:
            if column is None:
                return 1
            claim = claim_of(labels[column])
            plainness = (claim.says == {meaning}) + (meaning in claim.says) + (meaning in claim.all)
            twins = (claim_of(labels[j]) for j, twin in self.twins.items() if twin.of == column)
            return 4 if plainness and any(twin.says == {meaning} for twin in twins) else plainness

        return of(size.bore, Meaning.BORE), of(size.outer, Meaning.OUTER)

    def sizes(self, labels: Sequence[Label]) -> Iterator[Size]:
        """Each two columns that stand to each other as d to D, and the first ones alone, for a table of ratings."""
        varying = [j for j in self.numeric if self.values.height < 3 or self.values.distinct(j) > 1]
        rising = varying if labels else list(filter(self._is_ordered, varying)) or varying
        pairs = sorted(product(rising, self.numeric), key=lambda pair: (not self.is_paired(Size(*pair)), sum(pair)))
        scales_of = cache(lambda column: self._scales(column, labels))
        yield from (Size(j, None, scale) for j in rising[:2] for scale in scales_of(j))
        for bore, outer in pairs:
            for scales in product(scales_of(bore), scales_of(outer)) if bore != outer else ():
                outers, bores = self.values.together(outer, bore)
                is_around = mostly_within(outers - bores + math.log(scales[1] / scales[0]), limits.OUTER_PER_BORE)
                if is_around and (labels or self._grows_with(outer, bore)):
                    yield Size(bore, outer, *scales)

    def _grows_with(self, outer: int, bore: int) -> bool:
        is_length = (self.values.power(outer, bore) or 0) < limits.TORQUE_POWER
        return is_length and self._is_ordered(outer) == self._is_ordered(bore)

    def _is_ordered(self, column: int) -> bool:
        logs = self.values.known(column)
        return sum(a <= b for a, b in pairwise(logs)) >= limits.MOST * (len(logs) - 1)

    def _scales(self, column: int, labels: Sequence[Label]) -> list[float]:
        known = [
            *units.parse(self.values.cell_units[column]),
            *(twin.other_unit for twin in self.twins.values() if twin.of == column and twin.other_unit),
            *(labels[column].units if labels else ()),
        ]
        if known:
            return [unit.size for unit in known[:1] if unit.quantity == Quantity.LENGTH]
        in_cells = [unit for printed in self.values.cell_units for unit in units.parse(printed)]
        found = [*self.header.units_of(Quantity.LENGTH), *in_cells]
        return list(dict.fromkeys(unit.size for unit in found if unit.quantity == Quantity.LENGTH))


def _has_ratings(judge: Judge) -> bool:
    return any(balance.miss < limits.HOLDS for balance in judge.evidence.balances)


def _sole(readings: list[Reading]) -> Reading | None:
    """Readings that are equally good and differ in d or D leave the table open."""
    if len(readings) > 1:
        sizes = [reading.judge.size for reading in readings if reading.judge]
        ways = (" and ".join(str(j + 1) for j in size[:2] if isinstance(j, int)) for size in sizes[:3])
        readings[0].doubt = f"the size may be in column {', or in '.join(dict.fromkeys(ways))}"
    return next(iter(readings), None)
