"""Tables whose cells are delimited. A converter's delimiters may be wrong, so one may have several layouts."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from catproof.model.grid import Caption
from catproof.tables.align import align
from catproof.tables.blocks import Scanned
from catproof.tables.codes import join_codes
from catproof.tables.fitting import Fit
from catproof.tables.layout import Layout
from catproof.tables.repairs.copied_cells import without_copies_from_the_left
from catproof.tables.repairs.joined_cells import with_joined_neighbours_parted, with_joined_rows_parted
from catproof.tables.repairs.slid_cells import refit, slid_rows
from catproof.tables.repairs.split_thousands import join_split_columns
from catproof.tables.slots import SlottedRow, slots_from_cells, split_slots


def layouts_by_cells(block: list[Scanned], captions: list[list[Caption]], decimal: str) -> list[Layout]:
    """The likeliest first: with the damage undone that the sizes of the values show.

    Then come the table as it is delimited, and the table by the order of its values alone. The checker chooses.
    """
    is_exact = block[0].line.exact
    rows, slotted = block, [slots_from_cells(row) for row in block]
    if not is_exact:
        rows, slotted = with_joined_rows_parted(rows, without_copies_from_the_left(slotted, decimal), decimal)
        slotted = with_joined_neighbours_parted(slotted, decimal)
    slots, fits = split_slots(rows, slotted, decimal)
    plain = [index for index, row in enumerate(rows) if not row.line.pieces]
    for index in plain:
        fits[index] = Fit(fits[index].cells, rows[index].tokens, 0.0)
    as_delimited = Layout(slots, captions, [row.at for row in rows], fits)
    mended = refit(fits, plain if is_exact else sorted({*plain, *slid_rows(fits)}), decimal)
    layouts = [as_delimited._replace(fits=mended), as_delimited] if mended != fits else [as_delimited]
    if not is_exact and (plain or _is_packed_unevenly(slotted)):
        layouts.append(layout_by_order(block, decimal))
    return layouts


def layout_by_order(block: Sequence[Scanned], decimal: str) -> Layout:
    """For rows of which nothing is known but the order of their values."""
    fits = join_split_columns(align(join_codes(block), decimal))
    return Layout(list(range(len(fits[0].cells))), [], [row.at for row in block], fits)


def _is_packed_unevenly(slotted: Sequence[SlottedRow]) -> bool:
    """Whether the cells of some column hold now more values and now fewer, in more than one row."""
    counts: dict[int, Counter[int]] = defaultdict(Counter)
    for row in slotted:
        for slot, tokens in row.items():
            counts[slot][len(tokens)] += 1
    return any(found.total() - max(found.values()) > 1 for found in counts.values())
