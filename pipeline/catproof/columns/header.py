"""A table's header, parsed once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from catproof.headers.labels import Label, claim_of
from catproof.headers.meanings import Meaning
from catproof.headers.sequence import Sequenced, label_sequence
from catproof.headers.tree import labels_over
from catproof.headers.units import CUSTOMARY, Quantity, Unit
from catproof.model.grid import Grid

Legend = dict[str, tuple[Unit, ...]]
"""The units that the running text gives to symbols."""


@dataclass(frozen=True)
class Header:
    grid: Grid
    lines_above: Sequence[str]
    legend: Legend
    told: Mapping[int, Label] = field(default_factory=dict)  # labels from a hint, in place of the printed ones

    @cached_property
    def over_columns(self) -> list[Label]:
        """What stands over each column. Empty where the text has lost its positions."""
        printed = labels_over(self.grid) if any(len(row) > 1 for row in self.grid.captions) else []
        return [self.told.get(j, label) for j, label in enumerate(printed)]

    @cached_property
    def in_order(self) -> Sequenced:
        if any(claim_of(label).says & {Meaning.BORE, Meaning.OUTER} for label in self.over_columns):
            rows = [label_sequence(["\t".join(caption.text for caption in row)]) for row in self.grid.captions]
            labels = [label._replace(tier=tier) for tier, row in enumerate(rows) for label in row.labels]
            return Sequenced(labels, [unit for row in rows for unit in row.loose_units])
        found = label_sequence(self.lines_above)
        return found._replace(labels=found.labels[-(3 * len(self.grid.slots) + 30) :])

    @cached_property
    def labels(self) -> list[Label]:
        return self.over_columns if self.is_final else [*self.over_columns, *self.in_order.labels]

    @cached_property
    def is_final(self) -> bool:
        """Positions on a drawn page cannot have shifted, nor can one row with a cell over each column."""
        rows = [row for row in self.grid.captions if len(row) > 1]
        complete = len(rows) == 1 and [caption.first for caption in rows[0]] == list(dict.fromkeys(self.grid.slots))
        return bool(rows) and (complete or self.grid.is_drawn)

    @cached_property
    def units(self) -> list[Unit]:
        printed = [label.units for label in self.labels] + ([] if self.is_final else self.in_order.loose_units)
        return list(dict.fromkeys(unit for meanings in printed for unit in meanings))

    @cached_property
    def is_imperial(self) -> bool:
        return any(unit.is_imperial for unit in self.units)

    def units_of(self, quantity: Quantity) -> list[Unit]:
        """The units that a column without one of its own may be in."""
        printed = [unit for unit in self.units if unit.quantity == quantity]
        customary = [CUSTOMARY[quantity]] if quantity in CUSTOMARY and not (printed and self.is_imperial) else []
        return printed + [unit for unit in customary if all(unit.size != other.size for other in printed)]

    def mentions(self, *meanings: Meaning) -> bool:
        return any(claim_of(label).all.intersection(meanings) for label in self.labels)

    def names(self, *meanings: Meaning) -> bool:
        """Whether some label says one of these, and nothing else."""
        return any(claim_of(label).says and claim_of(label).says <= set(meanings) for label in self.labels)
