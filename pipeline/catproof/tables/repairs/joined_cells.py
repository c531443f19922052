"""Cells that a converter has joined: two rows in one, as "28 30" or "2830", or a value in its neighbour's cell."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from statistics import fmean

from catproof.model.damage import Damage
from catproof.model.grid import Kind, Token
from catproof.tables.blocks import Scanned
from catproof.tables.numbers import magnitude
from catproof.tables.slots import SlottedRow
from catproof.tables.threads import thread_diameter
from catproof.tables.tokens import scan

_FEWEST_ROWS, _FEWEST_CELLS = 4, 4
_LONGER = 1.6  # times the usual length, from which a row may be two
_MOST_CELLS = 0.7
_MOST_JOINED = 4  # rows
_REACH = 3  # rows on each side, with which a value is compared
_NEAR = 0.75  # as a logarithm: a value within a factor of two of a neighbour may be the next of its column
_LONGEST_CELL = 40  # characters

_Cell = list[Token]


class _Table:
    """What the cells of each slot are usually like."""

    def __init__(self, rows: Sequence[SlottedRow], decimal: str) -> None:
        self.rows, self.decimal = rows, decimal
        counts: dict[int, Counter[int]] = defaultdict(Counter)
        for row in rows:
            for slot, cell in row.items():
                counts[slot][len(cell)] += 1
        self.usual = {slot: max(sorted(found), key=found.__getitem__) for slot, found in counts.items()}
        self.slots = sorted(counts)
        self._decimals = {j: max(self._decimals_of(t) for row in rows for t in row.get(j, ())) for j in self.slots}

    def _decimals_of(self, token: Token) -> int:
        return len(token.text.partition(self.decimal)[2]) if token.kind == Kind.NUMBER else 0

    def distance(self, cell: _Cell, index: int, slot: int) -> float:
        """How far a cell is from the most alike in the rows around. It is infinite if none is near."""
        if max(map(self._decimals_of, cell)) > self._decimals.get(slot, 0):
            return math.inf
        around = (self.rows[n] for n in range(max(index - _REACH, 0), min(index + _REACH + 1, len(self.rows))))
        others = (row[slot] for row in around if row is not self.rows[index] and len(row.get(slot, ())) == len(cell))
        nearest = min((max(map(self._apart, cell, other)) for other in others), default=math.inf)
        return nearest if nearest < _NEAR else math.inf

    def _apart(self, token: Token, other: Token) -> float:
        if token.kind != other.kind or token.paired != other.paired:
            return math.inf
        sizes = [self._size(one) for one in (token, other)]
        return abs(sizes[0] - sizes[1]) if math.isfinite(sizes[0] + sizes[1]) else math.inf

    def _size(self, token: Token) -> float:
        if token.kind == Kind.NUMBER:
            size = magnitude(token.text, self.decimal)
            return math.inf if size is None else size
        return math.log((thread_diameter(token.text) or 1) if token.kind == Kind.THREAD else len(token.text))


# Rows


def with_joined_rows_parted(
    rows: list[Scanned], slotted: list[SlottedRow], decimal: str
) -> tuple[list[Scanned], list[SlottedRow]]:
    """A row is parted if most of its cells are equally many values, each like those in the rows around."""
    long = _with_long_cells(slotted) if len(rows) >= _FEWEST_ROWS else set()
    if not long:
        return rows, slotted
    table = _Table([{} if index in long else row for index, row in enumerate(slotted)], decimal)
    parts = [(index in long and _rows_in(row, index, table)) or [row] for index, row in enumerate(slotted)]
    return [row for row, own in zip(rows, parts, strict=True) for _ in own], list(chain.from_iterable(parts))


def _with_long_cells(slotted: list[SlottedRow]) -> set[int]:
    """The rows whose cells are far longer than those of a row nearby."""
    lengths = [
        fmean(sum(len(token.text) for token in cell) for cell in row.values())
        if len(row) >= _FEWEST_CELLS
        else math.inf
        for row in slotted
    ]
    shortest = (min(lengths[max(index - _REACH, 0) : index + _REACH + 1]) for index in range(len(lengths)))
    return {index for index, least in enumerate(shortest) if _LONGER * least < lengths[index] < math.inf}


def _rows_in(row: SlottedRow, index: int, table: _Table) -> list[SlottedRow]:
    """Empty if it is one row. A cell that is one value goes to all, and one that cannot be parted is unreadable."""
    parts = {slot: _values_in(cell, index, slot, table) for slot, cell in row.items()}
    count, cells = Counter(map(len, parts.values())).most_common(1)[0]
    if count < 2 or cells < _MOST_CELLS * len(row):
        return []
    for slot, cell in row.items():
        if len(parts[slot]) != count:
            is_one_value = table.distance(cell, index, slot) < math.inf
            whole = cell[0].replaced(text="".join(token.text for token in cell), kind=Kind.JUNK)
            parts[slot] = [cell if is_one_value else [whole]] * count
    return [{slot: own[n] for slot, own in parts.items()} for n in range(count)]


def _values_in(cell: _Cell, index: int, slot: int, table: _Table) -> list[_Cell]:
    """The values of several rows that a cell holds, or nothing."""
    usual = table.usual.get(slot, 1)
    if len(cell) == usual == 1:
        return _cut_in_two(cell[0], index, slot, table)
    groups = [cell[start : start + usual] for start in range(0, len(cell), usual)]
    is_parted = 1 < len(groups) <= _MOST_JOINED and len(groups[-1]) == usual
    return groups if is_parted and min(table.distance(group, index, slot) for group in groups) < math.inf else []


def _cut_in_two(token: Token, index: int, slot: int, table: _Table) -> list[_Cell]:
    """At the one place that leaves two values like those around. Nothing, if there are several such places."""
    if len(token.text) > _LONGEST_CELL or table.distance([token], index, slot) < math.inf:
        return []
    cuts = [pair for pair in _halves(token) if all(table.distance([half], index, slot) < math.inf for half in pair)]
    if token.kind != Kind.NUMBER:
        cuts = [pair for pair in cuts if pair[0].text[0] == pair[1].text[0] or pair[0].kind == Kind.NUMBER]
    return [[half.replaced(mended=Damage.CUT, printed=token.text)] for half in cuts[0]] if len(cuts) == 1 else []


def _halves(token: Token) -> Iterator[list[Token]]:
    for cut in range(1, len(token.text)):
        halves = scan(token.text[:cut], token.at, token.start) + scan(token.text[cut:], token.at, token.start + cut)
        if len(halves) == 2 and "".join(half.text for half in halves) == token.text:
            yield halves


# Neighbours


def with_joined_neighbours_parted(slotted: list[SlottedRow], decimal: str) -> list[SlottedRow]:
    """A cell with a value too many gives it to the empty cell beside it, if both then look like their columns."""
    if len(slotted) < _FEWEST_ROWS:
        return slotted
    table = _Table(slotted, decimal)
    parted = []
    for index, row in enumerate(slotted):
        for slot in [slot for slot, cell in row.items() if len(cell) > table.usual[slot]]:
            ways = list(_ways_to_share(row, index, slot, table))
            row = row | ways[0] if len(ways) == 1 else row
        parted.append(row)
    return parted


def _ways_to_share(row: SlottedRow, index: int, slot: int, table: _Table) -> Iterator[SlottedRow]:
    """Over each stretch of slots around it that are empty, and that usually hold as many values together."""
    place, cell = table.slots.index(slot), row[slot]
    for start in range(max(place - len(cell) + 1, 0), place + 1):
        shared: SlottedRow = {}
        rest = cell
        for other in table.slots[start:]:
            if not rest or (other != slot and other in row):
                break
            shared[other], rest = rest[: table.usual[other]], rest[table.usual[other] :]
        if not rest and slot in shared and all(table.distance(own, index, j) < math.inf for j, own in shared.items()):
            yield shared
