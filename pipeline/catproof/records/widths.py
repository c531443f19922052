"""Which of a series' lengths is its overall width. Makers print it as B, H2 or L, and some not at all."""

from collections import defaultdict
from collections.abc import Sequence

from catproof.columns import limits
from catproof.headers.meanings import Meaning
from catproof.headers.vocabulary import Concept
from catproof.laws import choosers
from catproof.model.records import DIMENSION, WIDTH, Record
from catproof.records.parts import Part
from catproof.records.table import ProductTable

_EXACT_MM = 0.3  # a length in inches is rounded
_WASHER_MM = 3.0
_BREADTH = DIMENSION + "B"


def mark_width(table: ProductTable, part: Part, records: Sequence[Record]) -> None:
    if records and (found := _width(table, part, records)):
        name, reason = found
        column = table.columns[part[name]]
        table.columns[part[name]] = column._replace(
            why=f"{column.why or 'its header names it'}; it is `{WIDTH}`, since {reason}"
        )
        for record in records:
            record.facts[WIDTH] = name


def _width(table: ProductTable, part: Part, records: Sequence[Record]) -> tuple[str, str] | None:
    if told := [name for name, j in part.items() if table.columns[j].is_width]:
        return told[0], "a hint says so"
    sizes = list({record.size: record for record in records}.values())
    lengths = [name for name in choosers.lengths(sizes) if name in part]
    longest = max(lengths, key=lambda name: sum(record.value(name) or 0 for record in sizes), default=None)
    is_whole = not any(column.meaning is None for column in table.columns)  # a withheld column may be longer
    if longest is None:
        return None
    if Concept.TOTAL in table.columns[part[longest]].label.concepts:
        return longest, "its header calls it the whole length"
    for other in lengths:
        if _is_longer_by_head(sizes, longest, other, _EXACT_MM):
            return longest, f"it is {other.removeprefix(DIMENSION)} and the height of a screw's head"
        if (
            longest == _BREADTH
            and table.kind != "shrink_disc"
            and _is_longer_by_head(sizes, longest, other, _WASHER_MM)
        ):
            return longest, f"it is {other.removeprefix(DIMENSION)}, a screw's head and its washer"
    if is_whole and table.kind == "clamping_ring" and len(lengths) > 1 and Meaning.THREAD not in part:
        return longest, "it is the longest length of an element without screws"
    if is_whole and longest == _BREADTH and len(lengths) > 1 and Meaning.NUT in part:
        return longest, "it is B, and the longest length of an element whose nut is part of it"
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
