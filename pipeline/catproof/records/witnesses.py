"""What a table prints twice must agree: a size in its part code, a quantity in two units, a size in two tables."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catproof.assemble.product_table import ProductTable
from catproof.columns.twins import INCH, Twin, agree
from catproof.headers.meanings import Meaning
from catproof.model.findings import Mark, Severity
from catproof.model.notices import Notice
from catproof.model.records import Cell, Record
from catproof.outline.outline import Outline

_CODED_SIZE = re.compile(r"(?<![0-9.,M/])([0-9]{1,4}(?:[.,][0-9]{1,2})?) ?[xX×] ?([0-9]{1,4})(?![0-9.,])")
_SAME_RATING = 0.02
_Holders = dict[tuple[int, int], list[tuple[Record, Cell]]]
"""Per line and place in it, the records that have their cell there."""


class _CodedSize(NamedTuple):
    """A size whose part code gives d and D too."""

    code: Cell
    bore: Cell
    outer: Cell
    records: list[Record]

    @property
    def stated(self) -> list[float]:
        return [float(text.replace(",", ".")) for text in _CODED_SIZE.findall(self.code.printed)[-1]]

    @property
    def differing(self) -> list[Cell]:
        pairs = zip((self.bore, self.outer), self.stated, strict=True)
        return [cell for cell, stated in pairs if abs((cell.value or 0) - stated) >= 1]

    @property
    def is_half_right(self) -> bool:
        """Whether just one diameter differs. A code may rightly give the bore in inches, or one of the shafts."""
        others = [(self.bore.value or 0) / INCH.size, *(record.value(Meaning.SHAFT) or 0 for record in self.records)]
        is_other_bore = any(abs(other - self.stated[0]) < 1 for other in others)
        return self.differing == [self.outer] or (self.differing == [self.bore] and not is_other_bore)


def witness_notices(table: ProductTable, records: Sequence[Record]) -> list[Notice]:
    return [*_compare_codes(records), *_compare_twins(table, records)]


def _doubt(rule: str, records: Sequence[Record], cell: Cell, message: str, witness: Mark) -> Notice:
    first = records[0]
    return Notice(
        rule,
        Severity.WARNING,
        (first.id, str(cell.column)),
        (cell.at, cell.at),
        message,
        series=first.facts["series"],
        table="products",
        row_id=first.id,
        column=str(cell.column),
        printed=cell.printed,
        rows=[record.id for record in records],
        marks=[cell.mark, witness],
    )


def _compare_codes(records: Sequence[Record]) -> Iterator[Notice]:
    """Only codes that give d and D in most rows are witnesses. Others may count in inches, or name something else."""
    sizes = _coded_sizes(records)
    wrong = [size for size in sizes if size.differing]
    half_right = [size for size in wrong if size.is_half_right]
    if len(half_right) > len(sizes) / 2:
        yield _doubt_column(half_right[0], records)
    if len(wrong) < len(sizes) / 2:
        yield from map(_doubt_size, wrong)


def _coded_sizes(records: Sequence[Record]) -> list[_CodedSize]:
    sizes: dict[tuple[Cell, Cell, Cell], list[Record]] = defaultdict(list)
    for record in records:
        code, bore, outer = map(record.cells.get, (Meaning.CODE, Meaning.BORE, Meaning.OUTER))
        if code and bore and outer and bore.value and outer.value and _CODED_SIZE.search(code.printed):
            sizes[code, bore, outer].append(record)
    return [_CodedSize(*cells, own) for cells, own in sizes.items()]


def _doubt_column(example: _CodedSize, records: Sequence[Record]) -> Notice:
    cell = example.differing[0]
    right, wrong = ("D", "d") if cell is example.bore else ("d", "D")
    message = (
        f"the part codes agree with {right}, and not with {wrong}: “{example.code.printed}” stands beside "
        f"{cell.printed}. Is column {cell.position} read rightly? The rows are suspect."
    )
    return _doubt("code-size", records, cell, message, example.code.mark)


def _doubt_size(size: _CodedSize) -> Notice:
    cell = size.differing[0]
    symbol = "d" if cell is size.bore else "D"
    message = f"{symbol} reads {cell.printed}, and the part code “{size.code.printed}” gives another. Which is right?"
    return _doubt("code-size", size.records, cell, message, size.code.mark)


def _compare_twins(table: ProductTable, records: Sequence[Record]) -> Iterator[Notice]:
    """A twin is a column that gives another one again in a second unit."""
    twins = table.readings[0].twins
    if not twins:
        return
    holders: _Holders = defaultdict(list)
    for record in records:
        for cell in record.cells.values():
            holders[cell.at, cell.start].append((record, cell))
    for j, twin in twins.items():
        meaning = table.columns[twin.of].meaning
        if meaning and meaning.is_published:
            yield from _compare_twin(table, j, twin, holders)


def _compare_twin(table: ProductTable, column: int, twin: Twin, holders: _Holders) -> Iterator[Notice]:
    if not (twin.unit and twin.other_unit):
        return
    for again, token in zip(table.grid.column(column), table.grid.column(twin.of), strict=True):
        if not (again and again.value and token and token.value):
            continue
        holding = holders.get((token.at, token.start))
        if holding and not agree(again, token, twin.unit.size / twin.other_unit.size):
            message = (
                f"the row gives one quantity as {token.text} {twin.other_unit.name} and as {again.text} "
                f"{twin.unit.name}, which is not the same. Which is right?"
            )
            mark = Mark(again.at, again.start, len(again.text), again.box)
            yield _doubt("units-differ", [record for record, _ in holding], holding[0][1], message, mark)


def clash_notices(outline: Outline, tables: Sequence[Sequence[Record]]) -> list[Notice]:
    """Two tables that rate one size differently are two series, or two editions. One name must not hide that."""
    first: dict[tuple[object, ...], tuple[int, Record]] = {}
    clashes: dict[tuple[int, int], list[tuple[Record, Record]]] = defaultdict(list)
    for number, records in enumerate(tables):
        for record in (record for record in records if record.facts["series"] and record.value(Meaning.TORQUE)):
            size = (record.facts["series"], *map(record.value, (Meaning.BORE, Meaning.OUTER, Meaning.SHAFT)))
            origin, earlier = first.setdefault(size, (number, record))
            lower, higher = sorted(one.value(Meaning.TORQUE) or 0 for one in (earlier, record))
            if origin != number and lower < (1 - _SAME_RATING) * higher:
                clashes[origin, number].append((earlier, record))
    return [_clash_notice(outline, pairs) for pairs in clashes.values()]


def _clash_notice(outline: Outline, pairs: list[tuple[Record, Record]]) -> Notice:
    earlier, later = pairs[0]
    line, series = outline.lines[earlier.at], later.facts["series"]
    message = (
        f"this table and the one on page {line.page}, line {line.number} both go by “{series}”, and "
        f"rate {len(pairs)} of its sizes differently: {later.label.partition(', ')[2]} has "
        f"{later.value(Meaning.TORQUE):g} Nm here and {earlier.value(Meaning.TORQUE):g} Nm there. Those rows are "
        "suspect. Is one of them another series? A hint can name it."
    )
    rows = [record.id for pair in pairs for record in pair]
    span = min(record.at for _, record in pairs), max(record.at for _, record in pairs)
    return Notice("series-clash", Severity.WARNING, later.id, span, message, series=series, table="products", rows=rows)
