"""Readings that the labels offer: by their places where those can be trusted, and else by their order."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from catproof.columns import doubts, limits, sizes
from catproof.columns.alignment import align
from catproof.columns.column import Column, Ground, Size, where
from catproof.columns.judge import Judge
from catproof.columns.parsed import ParsedTable
from catproof.columns.reading import Reading, finished, sole
from catproof.columns.trial import Trial
from catproof.headers.labels import Label, claim_of, contradicts_itself
from catproof.headers.meanings import ESSENTIAL, Meaning
from catproof.headers.vocabulary import Concept
from catproof.model.grid import Kind

_MOST_SIZES = 150  # choices of d and D; a table that leaves more is a matrix of lengths
_DIAMETERS = (Meaning.BORE, Meaning.OUTER)


class Aligned(NamedTuple):
    reading: Reading
    rank: tuple[int, ...]  # the higher, the better the labels fit


class _Fault(Enum):
    """What is wrong with the label over a column."""

    MISPLACED = auto()  # it is lacking, is at odds with itself, or stands over cells of another form
    REFUTED = auto()  # only the values speak against it


def read_by_labels(table: ParsedTable) -> Reading | None:
    placed = _by_place(table) if table.header.over_columns else None
    if table.header.is_final:
        return placed
    misfits = _misfits(placed) if placed else []
    if placed and not misfits:
        return placed
    ordered = _by_order(table)
    is_nearly_whole = len(misfits) <= max(1, table.values.width // 8)
    if placed and is_nearly_whole and (not ordered or ordered.doubt or _merit(ordered) <= _merit(placed)):
        return placed
    return ordered


def _merit(reading: Reading) -> tuple[bool, int]:
    """Whether it has d, D and a torque, and how many columns their labels name."""
    return reading.has(*ESSENTIAL), sum(column.ground == Ground.HEADER for column in reading.columns)


# By place


def _by_place(table: ParsedTable) -> Reading | None:
    labels = table.header.over_columns

    def rank(trial: Trial) -> tuple[int, ...]:
        size = trial.size
        return sizes.is_paired(table, size), size.outer is not None, *sizes.plainness(table, labels, size)

    offered = [*sizes.bores_alone(table, labels), *sizes.possible_sizes(table, labels)]
    named = [t for t in offered if min(sizes.plainness(table, labels, t.size)) or sizes.is_paired(table, t.size)]
    best = max(map(rank, named), default=None)
    readings = [as_placed(Judge(trial)) for trial in named if rank(trial) == best]
    return sole([reading for reading in readings if reading and _is_size_grounded(reading)])


def as_placed(judge: Judge) -> Reading | None:
    labels = judge.header.over_columns
    options = [judge.over(label, column) for column, label in enumerate(labels)]
    return finished(judge, judge.settle(labels, options), has_places=True)


def _misfits(reading: Reading) -> list[int]:
    """The columns that show that an extractor has shifted the cells of the header.

    Labels that only the values speak against are no sign of that where each column has one. They keep their places.
    """
    judge = reading.judge
    assert judge
    figures = _columns_of_figures(judge)
    faults = {j: fault for j in figures if (fault := _fault_of_label(reading, judge, j))}
    has_gaps = not all(judge.header.over_columns[j].text for j in figures)
    return list(faults) if has_gaps or _Fault.MISPLACED in faults.values() else []


def _columns_of_figures(judge: Judge) -> list[int]:
    """Those that need a label: all but words, and those that only repeat another in a second unit."""
    return [j for j, kind in enumerate(judge.values.kinds) if j not in judge.twins and kind != Kind.WORD]


def _fault_of_label(reading: Reading, judge: Judge, column: int) -> _Fault | None:
    label, slots = judge.header.over_columns[column], judge.values.slots
    says, is_proven = claim_of(label).says, reading.columns[column].ground == Ground.LAW
    if Concept.UNDER_BENDING in label.concepts:
        return None  # its values keep the laws as the plain ones do, which says nothing against it
    if contradicts_itself(label) or not (label.text or is_proven):
        return _Fault.MISPLACED
    shares_its_cell = slots.count(slots[column]) > 1
    if not says or judge.offer(label, column) is not None or (is_proven and shares_its_cell):
        return None
    has_form = any(judge.trial.has_form_of(meaning, column) for meaning in says)
    symbol_agrees = not label.symbols or bool(says & claim_of(Label(symbols=label.symbols)).all)
    return _Fault.REFUTED if has_form and symbol_agrees else _Fault.MISPLACED


# By order


def _by_order(table: ParsedTable) -> Reading | None:
    trials = _sizes_to_align(table)
    found = [as_ordered(Judge(trial)) for trial in trials] if len(trials) <= _MOST_SIZES else []
    aligned = [one for one in found if one and _is_size_grounded(one.reading)]
    aligned = [one for one in aligned if not one.reading.impossibilities()] or aligned
    best = max((one.rank for one in aligned), default=None)
    return sole([one.reading for one in aligned if one.rank == best])


def _sizes_to_align(table: ParsedTable) -> list[Trial]:
    """Return the sizes worth trying: those printed as "20 x 47", if there are any.

    Where one of them keeps Mt = Fa × d / 2 exactly, only those that keep that law are returned.
    """
    offered = [*sizes.bores_alone(table), *(t for t in sizes.possible_sizes(table) if _rise_together(table, t.size))]
    paired = [trial for trial in offered if sizes.is_paired(table, trial.size)]
    trials = paired or [trial for trial in offered if _follows_labels(table, trial.size)]
    if table.header.mentions(Meaning.FORCE) and any(trial.has_exact_balance for trial in trials):
        return [trial for trial in trials if trial.balances]
    return trials


def as_ordered(judge: Judge) -> Aligned | None:
    table, labels, width = judge.table, judge.header.in_order.labels, judge.values.width
    open_columns = _columns_of_figures(judge)
    settled, unsettled, merits = align(labels, open_columns, judge.offer)
    placed = [settled[j].label if j in settled else Label() for j in range(width)]
    columns = judge.settle(placed, [settled[j].meanings if j in settled else frozenset() for j in range(width)])
    for j in unsettled.intersection(where(columns, None)):
        columns[j] = columns[j].withheld("the header has lost its positions, and fits in several ways")
    reading = finished(judge, columns, has_places=False)
    if reading is None:
        return None
    _withhold_impossible(reading)
    _withhold_unanchored_lengths(reading)
    reading.doubt = (
        doubts.lost_columns(labels, settled, reading.columns)
        or doubts.unexplained(judge, reading.columns, settled, merits[1])
        or (doubts.out_of_step(labels, settled, open_columns) if table.grid.is_by_columns else "")
        or doubts.impossible(reading)
        or doubts.lawless(reading)
    )
    plainness = sum(sizes.plainness(table, placed, judge.size))
    return Aligned(reading, (plainness, *merits, judge.size.outer is not None, _has_ratings(judge)))


def _withhold_impossible(reading: Reading) -> None:
    """Labels that fit their columns one by one may not fit together. Then those without a law behind them give way.

    If the torque has no law behind it either, it may be the one that is wrong, and nothing gives way.
    """
    judge = reading.judge
    assert judge
    is_torque_sure = any(j in judge.proven for j in where(reading.columns, Meaning.TORQUE))
    for verdict in reading.impossibilities():
        fields = set(map(Meaning, verdict.ratio.fields))
        doubted = fields - {*ESSENTIAL, Meaning.SHAFT} if is_torque_sure or Meaning.TORQUE not in fields else set()
        for j in (j for j in where(reading.columns, *doubted) if j not in judge.proven and j not in judge.header.named):
            why = f"its label has lost its place, and with it here {verdict.ratio.words} is impossible"
            reading.columns[j] = reading.columns[j].withheld(why)


def _withhold_unanchored_lengths(reading: Reading) -> None:
    """No law tells one length from another. If the labels did not even find d and D, their order is no guide."""
    judge, columns = reading.judge, reading.columns
    assert judge
    unlabelled = [j for j in where(columns, *_DIAMETERS) if columns[j].meaning not in claim_of(columns[j].label).says]
    if any(columns[j].ground != Ground.HEADER for j in unlabelled) and not sizes.is_paired(judge.table, judge.size):
        for j in (j for j in where(columns, Meaning.DIMENSION) if columns[j].ground == Ground.HEADER):
            columns[j] = Column(Label(), why="the header has lost its positions, and does not fit d and D")


def _rise_together(table: ParsedTable, size: Size) -> bool:
    """In a table that is sorted by a column, d and D are sorted."""
    is_sorted = any(sizes.is_ordered(table, j) and table.values.distinct(j) > 1 for j in table.numeric)
    return not is_sorted or all(sizes.is_ordered(table, j) for j in size[:2] if isinstance(j, int))


def _follows_labels(table: ParsedTable, size: Size) -> bool:
    """Where D comes right after d in the header, at most one column without a label stands between theirs."""
    if size.outer is None or not table.header.names_outer_after_bore:
        return True
    return size.bore < size.outer and len(set(range(size.bore + 1, size.outer)) - set(table.twins)) <= 1


# Whether the labels are ground enough for d and D


def _is_size_grounded(reading: Reading) -> bool:
    judge = reading.judge
    assert judge
    size = judge.size
    if sizes.is_paired(judge.table, size):
        return True
    labels = [column.label for column in reading.columns]
    plainness = sizes.plainness(judge.table, labels, size)
    for plain, column, meaning in zip(plainness, size[:2], _DIAMETERS, strict=True):
        if plain == sizes.ALLOWED and column is not None and _has_unused_label(judge, meaning, reading.columns):
            return False
    said = [claim_of(labels[j]).says for j in (size.bore, size.outer) if j is not None]
    if said == [{Meaning.OUTER}, {Meaning.BORE}]:
        return False  # a reader may confuse d and D once, but does not exchange them
    needs_a_law = plainness == (sizes.ALLOWED, sizes.ALLOWED) and size.outer is not None
    return not needs_a_law or _has_ratings(judge)


def _has_unused_label(judge: Judge, meaning: Meaning, columns: Sequence[Column]) -> bool:
    """Whether a label that says so is left over. Then one that only allows it is not to be had instead."""
    placed = {column.label for column in columns if column.meaning in _DIAMETERS}
    return any(claim_of(label).says == {meaning} and label not in placed for label in judge.header.labels)


def _has_ratings(judge: Judge) -> bool:
    return any(balance.miss < limits.HOLDS for balance in judge.trial.balances)
