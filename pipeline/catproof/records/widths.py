"""Which of a series' lengths is its overall width. Makers print it as B, H2 or L, and some not at all."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from catproof.assemble.parts import Part
from catproof.columns import limits
from catproof.headers.meanings import Meaning
from catproof.headers.vocabulary import Concept
from catproof.identify.named_table import NamedTable
from catproof.laws import choosers
from catproof.model.records import DIMENSION, Record, column_name

_EXACT_MM = 0.3  # a length in inches is rounded
_WASHER_MM = 3.0
_BREADTH = DIMENSION + "B"


class Width(NamedTuple):
    dimension: str  # such as "dimension:B"
    column: int
    reason: str


class _Lengths(NamedTuple):
    """What the reasons go by."""

    table: NamedTable
    part: Part
    sizes: list[Record]  # one record of each
    names: list[str]
    longest: str


def width_of(table: NamedTable, part: Part, records: Sequence[Record]) -> Width | None:
    """The longest length, if something shows that it is the whole."""
    if not records:
        return None
    for name, j in part.items():
        if table.columns[j].is_width:
            return Width(name, j, "a hint says so")
    sizes = list({record.size: record for record in records}.values())
    names = [name for name in choosers.lengths(sizes) if name in part]
    if not names:
        return None
    longest = max(names, key=lambda name: sum(record.value(name) or 0 for record in sizes))
    lengths = _Lengths(table, part, sizes, names, longest)
    reason = _by_its_header(lengths) or _by_screw_heads(lengths) or _by_lack_of_screws(lengths)
    return Width(longest, part[longest], reason) if reason else None


def _by_its_header(lengths: _Lengths) -> str | None:
    label = lengths.table.columns[lengths.part[lengths.longest]].label
    return "its header calls it the whole length" if Concept.TOTAL in label.concepts else None


def _by_screw_heads(lengths: _Lengths) -> str | None:
    may_have_washers = lengths.longest == _BREADTH and lengths.table.kind != "shrink_disc"
    for body in lengths.names:
        if _is_longer_by_head(lengths.sizes, lengths.longest, body, _EXACT_MM):
            return f"it is {column_name(body)} and the height of a screw's head"
        if may_have_washers and _is_longer_by_head(lengths.sizes, lengths.longest, body, _WASHER_MM):
            return f"it is {column_name(body)}, a screw's head and its washer"
    return None


def _by_lack_of_screws(lengths: _Lengths) -> str | None:
    table, part = lengths.table, lengths.part
    if len(lengths.names) < 2 or any(column.meaning is None for column in table.columns):
        return None  # a withheld column may be longer
    if table.kind == "clamping_ring" and Meaning.THREAD not in part:
        return "it is the longest length of an element without screws"
    if lengths.longest == _BREADTH and Meaning.NUT in part:
        return "it is B, and the longest length of an element whose nut is part of it"
    return None


def _is_longer_by_head(sizes: Sequence[Record], whole: str, body: str, most: float) -> bool:
    """A socket head is as high as its thread is wide, for every thread. A flange is often so too, but not for all."""
    kept: dict[float, list[bool]] = defaultdict(list)
    for record in sizes:
        if (a := record.value(whole)) and (b := record.value(body)) and (thread := record.value(Meaning.THREAD)):
            kept[thread].append(-_EXACT_MM <= a - b - thread <= most)
    rows = [holds for found in kept.values() for holds in found]
    is_for_all = all(2 * sum(found) > len(found) for found in kept.values() if len(found) > 1)
    is_varied = len(kept) > 1 or whole == _BREADTH
    return is_for_all and is_varied and sum(rows) >= max(limits.FEWEST_ROWS, limits.MOST * len(rows))
