"""The kind of element that a table holds: from its columns where they tell, and else from the words around it."""

import re
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from catproof.assemble.product_table import ProductTable
from catproof.columns.units import scale_of
from catproof.headers import vocabulary
from catproof.headers.meanings import PRESSURES, Meaning
from catproof.headers.series_names import name_key
from catproof.headers.vocabulary import Concept
from catproof.hints.hint_file import TableHint
from catproof.identify.named_table import Found, NamedTable, Ruling, first_ruling
from catproof.model.fields import KINDS
from catproof.model.records import DIMENSION
from catproof.outline.outline import Outline
from catproof.tables.threads import thread_diameter

_FASTENERS = frozenset({Meaning.THREAD, Meaning.NUT, Meaning.TIGHTENING, Meaning.COUNT})
_THIN = 1.25  # D over d, below which an element has no room for screws
_THINNEST_WALL_WITH_RING = 1.5  # in diameters of a screw, whose head alone is that wide
_COUPLING = 1.7  # what D and the length are at least, in bores, at the middle size of a rigid coupling
_LONGEST_TITLE = 80  # characters
_CONTRADICTIONS = {
    (Concept.SHRINK_DISC, Concept.CLAMPING_RING),
    (Concept.CLAMPING_RING, Concept.SHRINK_DISC),
    (Concept.CLAMPING_RING, Concept.RIGID_COUPLING),
    (Concept.LOCKING_ASSEMBLY, Concept.SHRINK_DISC),
    (Concept.LOCKING_ASSEMBLY, Concept.RIGID_COUPLING),
}
"""The kind by the columns, and by the title. Makers use the other pairs of words for one and the same part."""


class _Table(NamedTuple):
    """What the rules go by."""

    outline: Outline
    table: ProductTable
    hints: Sequence[TableHint]

    def by_columns(self, kind: Concept) -> Found[str]:
        return Found(kind.value, self.table.grid.first)


def _hint(one: _Table) -> Found[str] | None:
    kinds = [hint.kind for hint in one.hints if hint.kind]
    return Found(kinds[-1], None) if kinds else None


def _shaft_column(one: _Table) -> Found[str] | None:
    """Only a shrink disc has a shaft that differs from its bore."""
    return one.by_columns(Concept.SHRINK_DISC) if Meaning.SHAFT in one.table.parts[0] else None


def _total_force_column(one: _Table) -> Found[str] | None:
    """Only for clamping rings does the designer supply the force."""
    return one.by_columns(Concept.CLAMPING_RING) if Meaning.TOTAL in one.table.parts[0] else None


def _thin_without_screws(one: _Table) -> Found[str] | None:
    table, fields = one.table, one.table.parts[0].keys()
    is_thin = sum(table.values(Meaning.OUTER)) < _THIN * sum(table.values(Meaning.BORE))
    is_ring = is_thin and fields >= PRESSURES and _FASTENERS.isdisjoint(fields)
    return one.by_columns(Concept.CLAMPING_RING) if is_ring else None


def _hub_pressure_column(one: _Table) -> Found[str] | None:
    return one.by_columns(Concept.LOCKING_ASSEMBLY) if Meaning.HUB_PRESSURE in one.table.parts[0] else None


def _title(one: _Table) -> Found[str] | None:
    """Words for a locking assembly are also used for all our parts, so any other kind on the page outranks them."""
    outline, grid = one.outline, one.table.grid
    lines = dict.fromkeys([*outline.above(grid), *outline.text_around(grid)])
    titles = [at for at in lines if len(outline.text(at)) < _LONGEST_TITLE and not _refers(outline.text(at))]
    said = [Found(kind, at) for at in titles for kind in KINDS if kind in vocabulary.concepts(outline.text(at))]
    return min(said, key=lambda found: found.answer == Concept.LOCKING_ASSEMBLY, default=None)


def _refers(text: str) -> bool:
    """As "For hollow shafts see our shrink discs" does."""
    return Concept.REFERENCE in vocabulary.concepts(text)


def _lock_nut(one: _Table) -> Found[str] | None:
    """One central nut in place of screws tightens a locking assembly."""
    return one.by_columns(Concept.LOCKING_ASSEMBLY) if Meaning.NUT in one.table.parts[0] else None


def _no_room_for_outer_ring(one: _Table) -> Found[str] | None:
    """What stands in no hub needs a strong ring around its screws. With a wall this thin, the hub is that ring."""
    wall = _wall_per_thread(one.table)
    return one.by_columns(Concept.LOCKING_ASSEMBLY) if wall and wall < _THINNEST_WALL_WITH_RING else None


def _long_and_thick(one: _Table) -> Found[str] | None:
    """A rigid coupling is thick because it stands in no hub, and long because it grips two shafts."""
    table = one.table
    bore, outer = (median(table.values(meaning) or [0]) for meaning in (Meaning.BORE, Meaning.OUTER))
    lengths = [j for name, j in table.parts[0].items() if re.fullmatch(rf"{DIMENSION}[LBHlbh]\w?", name)]
    longest = max((median(_figures(table, j)) for j in lengths if _figures(table, j)), default=0)
    is_coupling = _wall_per_thread(table) and min(outer, longest) >= _COUPLING * bore > 0
    return one.by_columns(Concept.RIGID_COUPLING) if is_coupling else None


def _figures(table: ProductTable, column: int) -> list[float]:
    return [token.value for token in table.grid.column(column) if token and token.value]


def _wall_per_thread(table: ProductTable) -> float | None:
    """Half of D − d over the diameter of the screws, for the middle size. None without screws."""
    part = table.parts[0]
    if Meaning.THREAD not in part:
        return None
    threads = [thread_diameter(token.text) for token in table.grid.column(part[Meaning.THREAD]) if token]
    bores, outers = (_figures(table, part[meaning]) for meaning in (Meaning.BORE, Meaning.OUTER))
    if not (any(threads) and bores and outers):
        return None
    wall = (median(outers) - median(bores)) / 2 * scale_of(table.columns[part[Meaning.BORE]])
    return wall / median(filter(None, threads))


RULES = {
    "hint": _hint,
    "shaft-column": _shaft_column,
    "total-force-column": _total_force_column,
    "thin-without-screws": _thin_without_screws,
    "hub-pressure-column": _hub_pressure_column,
    "title": _title,
    "lock-nut": _lock_nut,
    "no-room-for-outer-ring": _no_room_for_outer_ring,
    "long-and-thick": _long_and_thick,
}


def kind_of(
    outline: Outline, table: NamedTable, hints: Sequence[TableHint]
) -> tuple[Ruling[str] | None, list[Ruling[str]]]:
    """The kind. If the columns contradict the very title that names the table, there is none, but the two rivals."""
    winner = first_ruling(RULES, _Table(outline, table, hints))
    titled = _kind_in_own_title(outline, table)
    if winner and titled and winner.rule != "hint" and (winner.answer, titled.answer) in _CONTRADICTIONS:
        return None, [winner, titled]
    return winner, []


def _kind_in_own_title(outline: Outline, table: NamedTable) -> Ruling[str] | None:
    """That of the last line above the table that names both its series and a kind."""
    keys = {name_key(name) for name in (*table.names, *table.printed_names) if name}
    for at in reversed(outline.text_lines(outline.above(table.grid))):
        heading = outline.heading(at)
        names = heading.names if heading else [outline.free_name(at) or ""]
        kinds = [kind for kind in KINDS if kind in vocabulary.concepts(outline.text(at))]
        if len(kinds) == 1 and keys & set(map(name_key, names)):
            return Ruling(kinds[0], at, "title")
    return None
