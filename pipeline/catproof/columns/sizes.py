"""The pairs of columns that may be d and D, and how plainly the labels say so."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from catproof.columns import limits
from catproof.columns.column import Size
from catproof.columns.parsed import ParsedTable
from catproof.columns.trial import Trial
from catproof.headers import units
from catproof.headers.labels import Label, claim_of
from catproof.headers.meanings import Meaning
from catproof.model.field import Quantity

ALLOWED, AMONG_OTHERS, ALONE, TWICE = 1, 2, 3, 4
"""How plainly a label names a diameter. It does so twice if a column in inches has a label that says so too."""


def possible_sizes(table: ParsedTable, labels: Sequence[Label] = ()) -> Iterator[Trial]:
    """Each two columns that the checker leaves as d and D. `labels` give the units, where they have their places.

    Labels that plainly stand over their columns are offered in any case, so that a finding can say what is wrong.
    """
    for bore, outer in product(_bores(table), table.numeric):
        is_larger = table.values.excess(outer, bore) > 0
        for scales in product(_scales(table, bore, labels), _scales(table, outer, labels)):
            if bore == outer or (scales[0] == scales[1] and not is_larger) or not _may_be(table, Meaning.OUTER, outer):
                continue
            trial = Trial(table, Size(bore, outer, *scales))
            is_labelled = bool(labels) and table.header.is_final and min(plainness(table, labels, trial.size)) >= ALONE
            if is_labelled or trial.is_possible():
                yield trial


def bores_alone(table: ParsedTable, labels: Sequence[Label] = ()) -> Iterator[Trial]:
    """The first columns as d with no D, for a table that holds only ratings."""
    bores = _bores(table) if labels else [j for j in _bores(table) if is_ordered(table, j)] or _bores(table)
    for bore in bores[:2]:
        yield from (Trial(table, Size(bore, None, scale)) for scale in _scales(table, bore, labels))


def _bores(table: ParsedTable) -> list[int]:
    varying = (j for j in table.numeric if table.values.height < 3 or table.values.distinct(j) > 1)
    return [j for j in varying if _may_be(table, Meaning.BORE, j)]


def _may_be(table: ParsedTable, meaning: Meaning, column: int) -> bool:
    """False where a steward has given the field to another column, or another field to this one."""
    named = table.header.named
    given = [j for j, other in named.items() if other.meaning == meaning]
    return column in given if given else column not in named


def _scales(table: ParsedTable, column: int, labels: Sequence[Label]) -> list[float]:
    """The millimetres in one of the column's units: its own unit if it has one, or else any of the table's."""
    named = table.header.named.get(column)
    own = [
        *([named.unit] if named and named.unit else ()),
        *units.parse(table.values.cell_units[column]),
        *(twin.other_unit for twin in table.twins.values() if twin.of == column and twin.other_unit),
        *(labels[column].units if labels else ()),
    ]
    if own:
        return [own[0].size] if own[0].quantity == Quantity.LENGTH else []
    return sorted(table.scales[Quantity.LENGTH])


def is_ordered(table: ParsedTable, column: int) -> bool:
    logs = table.values.known(column)
    return sum(a <= b for a, b in pairwise(logs)) >= limits.MOST * (len(logs) - 1)


def is_paired(table: ParsedTable, size: Size) -> bool:
    """Whether the two are printed as "20 x 47"."""
    return size.outer == size.bore + 1 and table.values.paired[size.outer]


def plainness(table: ParsedTable, labels: Sequence[Label], size: Size) -> tuple[int, int]:
    """Of the labels over d and D. It is 0 for a label that does not allow its diameter."""

    def of(column: int | None, meaning: Meaning) -> int:
        if column is None:
            return ALLOWED
        if column in table.header.named:
            return ALONE
        claim = claim_of(labels[column])
        if meaning not in claim.all:
            return 0
        if any(claim_of(labels[j]).says == {meaning} for j, twin in table.twins.items() if twin.of == column):
            return TWICE
        return ALONE if claim.says == {meaning} else AMONG_OTHERS if meaning in claim.says else ALLOWED

    return of(size.bore, Meaning.BORE), of(size.outer, Meaning.OUTER)
