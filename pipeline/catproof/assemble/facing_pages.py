"""A table that is too wide for its page goes on to the right, on the facing one. The two halves are made one."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from catproof.assemble.joined_by_size import are_titled_alike, holds_ratings
from catproof.assemble.product_table import ProductTable
from catproof.columns import limits
from catproof.columns.column import where
from catproof.columns.header import Header
from catproof.columns.reading import Reading
from catproof.headers.labels import claim_of
from catproof.headers.meanings import ESSENTIAL, PRESSURES, Meaning
from catproof.model.grid import Caption, Grid, Row
from catproof.outline.outline import Outline

_RATINGS = (Meaning.FORCE, Meaning.TIGHTENING, *PRESSURES)
_Read = Callable[[Header, Grid], Reading]
"""Reads the columns of a grid, with the text and the notes of a header."""


def with_facing_halves_joined(outline: Outline, readings: Sequence[Reading], read: _Read) -> list[Reading]:
    """The whole takes the place of its left half."""
    whole: dict[int, Reading] = dict(enumerate(readings))
    taken: set[int] = set()
    for left, right in _pairs(outline, readings):
        if taken.isdisjoint((left, right)) and (joined := _joined(outline, readings[left], readings[right], read)):
            whole[left] = joined
            del whole[right]
            taken |= {left, right}
    return list(whole.values())


def _pairs(outline: Outline, readings: Sequence[Reading]) -> Iterator[tuple[int, int]]:
    """The tables that may be the halves of one, by their places in `readings`.

    If two pages have equally many tables of one height, those pair off in order. Two on one page may be halves too.
    """
    alike: dict[tuple[int, int], list[int]] = defaultdict(list)
    for index, reading in enumerate(readings):
        if len(reading.grid.rows) >= limits.FEWEST_ROWS:
            alike[outline.page_number(reading.grid.first), len(reading.grid.rows)].append(index)
    for (page, height), tables in alike.items():
        facing = alike.get((page + 1, height), [])
        yield from zip(tables, facing, strict=True) if len(facing) == len(tables) else ()
        yield from pairwise(tables) if len(tables) == 2 or not outline.is_paged else ()


def may_be_right_half(outline: Outline, ours: ProductTable, reading: Reading) -> bool:
    """Whether a table is about as high as ours on the page before, and names a field that ours lacks."""
    turn = outline.page_number(reading.grid.first) - outline.page_number(ours.grid.last)
    is_as_high = abs(len(reading.grid.rows) - len(ours.grid.rows)) <= len(ours.grid.rows) / 4
    lacking = [meaning for meaning in (*_RATINGS, Meaning.COUNT, Meaning.MASS) if meaning not in ours.parts[0]]
    return turn == 1 and is_as_high and reading.header.names(*lacking)


def _joined(outline: Outline, left: Reading, right: Reading, read: _Read) -> Reading | None:
    """The right half has to repeat the sizes, or a law has to tie its columns to those of the left half."""
    if not _may_be_halves(outline, left, right):
        return None
    repeated = _repeated_columns(left.grid, right.grid)
    header = replace(left.header, lines_above=[*left.header.lines_above, *right.header.lines_above])
    whole = read(header, _side_by_side(left.grid, right.grid, repeated))
    if not _is_one_table(whole, len(left.columns)) or _lost_fields(left, whole):
        return None
    is_keyed = any(whole.columns[j].meaning in (Meaning.BORE, Meaning.CODE) for j in repeated.values())
    return whole if is_keyed or _is_tied_by_a_law(whole, len(left.columns)) else None


def _may_be_halves(outline: Outline, left: Reading, right: Reading) -> bool:
    """The left one has the sizes, one of the two has the torque, and the right one is no whole table by itself."""
    has_size = left.header.mentions(Meaning.BORE) and left.header.mentions(Meaning.OUTER)
    if not has_size or not (left.header.speaks_of_torque or right.header.speaks_of_torque):
        return False
    if left.has(*ESSENTIAL) and (right.has(*ESSENTIAL) or right.header.names(Meaning.TORQUE)):
        return False
    is_labelled = any(claim_of(label).says for label in right.header.labels)
    is_set_alike = bool(left.grid.captions) == bool(right.grid.captions)
    return is_labelled and is_set_alike and not holds_ratings(right) and _are_of_one_series(outline, left, right)


def _are_of_one_series(outline: Outline, left: Reading, right: Reading) -> bool:
    """A right half mostly has no title of its own."""
    page = outline.page_of(right.grid.first)
    is_titled = any(at in page for at, _ in outline.headings(outline.above(right.grid)))
    return not is_titled or are_titled_alike(outline, left.grid, right.grid)


def _repeated_columns(left: Grid, right: Grid) -> dict[int, int]:
    """The first columns of the right half that print one of the left half again, each with that column."""

    def texts(grid: Grid, column: int) -> tuple[str, ...]:
        return tuple(token.text if token else "" for token in grid.column(column))

    known = {texts(left, j): j for j in reversed(range(len(left.slots)))}
    repeated = {}
    for j in range(len(right.slots) - 1):
        if texts(right, j) not in known:
            break
        repeated[j] = known[texts(right, j)]
    return repeated


def _side_by_side(left: Grid, right: Grid, repeated: dict[int, int]) -> Grid:
    """The headers are set on the same last row."""
    skipped, width = len(repeated), max([*left.slots, *(cell.last - 1 for row in left.captions for cell in row)]) + 1
    start = right.slots[skipped]
    shift = width - start
    moved = [
        [Caption(cell.text, max(cell.first, start) + shift, cell.last + shift) for cell in row if cell.last > start]
        for row in right.captions
    ]
    depth = max(len(left.captions), len(moved))
    blank: list[list[Caption]] = [[]] * depth
    own, moved = (blank[len(rows) :] + rows for rows in (left.captions, moved))
    rows = [
        Row(one.at, one.cells + other.cells[skipped:], one.strays + other.strays)
        for one, other in zip(left.rows, right.rows, strict=True)
    ]
    slots = left.slots + [slot + shift for slot in right.slots[skipped:]]
    return replace(left, slots=slots, captions=[a + b for a, b in zip(own, moved, strict=True)], rows=rows, rivals=[])


def _is_one_table(whole: Reading, border: int) -> bool:
    """Whether it holds products that the checker does not refute, with fields from the right half, and none twice."""
    fields = Counter(column.meaning for column in whole.columns if column.meaning and column.meaning.is_published)
    del fields[Meaning.DIMENSION]
    gains = any(column.meaning and column.meaning.is_published for column in whole.columns[border:])
    return whole.has(*ESSENTIAL) and gains and max(fields.values()) == 1 and not whole.is_refuted()


def _lost_fields(left: Reading, whole: Reading) -> bool:
    pairs = zip(left.columns, whole.columns, strict=False)
    return left.has(*ESSENTIAL) and any(old.meaning and old.meaning != new.meaning for old, new in pairs)


def _is_tied_by_a_law(whole: Reading, border: int) -> bool:
    """Each law that a rating keeps reads the bore, and so shows that the rows of the two halves belong together."""
    assert whole.judge
    proofs = whole.judge.proofs.of
    rated = where(whole.columns, Meaning.TORQUE, *_RATINGS)
    kept = whole.laws_kept() - {"screw-share"}
    return any(j >= border and j in proofs and proofs[j].law in kept for j in rated)
