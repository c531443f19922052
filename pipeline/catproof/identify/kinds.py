"""The kind of element that a table holds: from its columns where they tell, and else from the words around it."""

from collections.abc import Sequence
from typing import NamedTuple

from catproof.assemble.product_table import ProductTable
from catproof.headers import vocabulary
from catproof.headers.meanings import PRESSURES, Meaning
from catproof.headers.vocabulary import Concept
from catproof.hints.hint_file import TableHint
from catproof.identify.named_table import Found, Ruling, first_ruling
from catproof.model.fields import KINDS
from catproof.outline.outline import Outline

_FASTENERS = frozenset({Meaning.THREAD, Meaning.NUT, Meaning.TIGHTENING, Meaning.COUNT})
_THIN = 1.25  # D over d, below which an element has no room for screws
_LONGEST_TITLE = 80  # characters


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
    titles = [at for at in lines if len(outline.text(at)) < _LONGEST_TITLE]
    said = [Found(kind, at) for at in titles for kind in KINDS if kind in vocabulary.concepts(outline.text(at))]
    return min(said, key=lambda found: found.answer == Concept.LOCKING_ASSEMBLY, default=None)


RULES = {
    "hint": _hint,
    "shaft-column": _shaft_column,
    "total-force-column": _total_force_column,
    "thin-without-screws": _thin_without_screws,
    "hub-pressure-column": _hub_pressure_column,
    "title": _title,
}


def kind_of(outline: Outline, table: ProductTable, hints: Sequence[TableHint]) -> Ruling[str] | None:
    return first_ruling(RULES, _Table(outline, table, hints))
