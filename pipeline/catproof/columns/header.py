"""A table's header, parsed once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.atoms import Sort, atoms
from catproof.headers.labels import Claim, Label, claim_of, read_label
from catproof.headers.meanings import Meaning
from catproof.headers.notes import Legend, Notes, marks_in
from catproof.headers.other_pages import LONGEST_TITLE
from catproof.headers.sequence import Sequenced, label_sequence
from catproof.headers.tree import labels_over
from catproof.headers.units import CUSTOMARY, Unit
from catproof.headers.vocabulary import Concept
from catproof.model.field import Quantity
from catproof.model.grid import Grid


class Named(NamedTuple):
    """What a steward has made of a column."""

    meaning: Meaning
    unit: Unit | None = None


@dataclass(frozen=True)
class Header:
    grid: Grid
    lines_above: Sequence[str]
    legend: Legend
    named: Mapping[int, Named] = field(default_factory=dict)  # by a hint, whatever is printed over them
    notes: Notes = field(default_factory=Notes)

    @cached_property
    def over_columns(self) -> list[Label]:
        """What stands over each column. Empty where the text has lost its positions."""
        printed = labels_over(self.grid) if any(len(row) > 1 for row in self.grid.captions) else []
        return [self._defined(label) for label in printed]

    @cached_property
    def in_order(self) -> Sequenced:
        if any(claim_of(label).says & {Meaning.BORE, Meaning.OUTER} for label in self.over_columns):
            rows = [label_sequence(["\t".join(caption.text for caption in row)]) for row in self.grid.captions]
            labels = [label._replace(tier=tier) for tier, row in enumerate(rows) for label in row.labels]
            return Sequenced(labels, [unit for row in rows for unit in row.loose_units])
        found = label_sequence(self.lines_above)
        return found._replace(labels=[*map(self._defined, found.labels[-(3 * len(self.grid.slots) + 30) :])])

    @property
    def one_label_per_column(self) -> list[Label]:
        """Those over the columns. Where positions are lost, the last ones printed, which may be too few."""
        return self.over_columns or self.in_order.labels[-len(self.grid.slots) :]

    @cached_property
    def text(self) -> str:
        """Such as "d | D | Mt". It is equal for tables with the same header, and empty if there is none."""
        texts = [label.text for label in self.one_label_per_column]
        return " | ".join(texts) if any(texts) else ""

    @cached_property
    def names_torque(self) -> bool:
        """Whether a label plainly names a torque. A lone M, T or C is a length far more often."""
        rated = [label for label in self.labels if {Meaning.TORQUE, Meaning.TIGHTENING} & claim_of(label).all]
        return self.names(Meaning.TORQUE) or any(Concept.TORQUE in label.concepts or label.units for label in rated)

    @property
    def speaks_of_torque(self) -> bool:
        """Whether it names a torque, or has a unit of one."""
        return self.names_torque or any(unit.quantity == Quantity.TORQUE for unit in self.units)

    @cached_property
    def is_in_unknown_language(self) -> bool:
        """Whether it has several words, and nearly all are in no vocabulary. A few are the same in many languages."""
        texts = [label.text for label in self.over_columns] or self.lines_above[-2:]
        words = {atom.text for text in texts for atom in atoms(text) if atom.sort == Sort.WORD and _is_word(atom.text)}
        return len(words) >= 3 and sum(bool(vocabulary.concepts(word)) for word in words) <= len(words) / 4

    @cached_property
    def names_outer_after_bore(self) -> bool:
        """Whether the last label that says d is followed at once by the last that says D."""
        last = {claim_of(label).says: at for at, label in enumerate(self.in_order.labels)}
        bore, outer = last.get(frozenset({Meaning.BORE})), last.get(frozenset({Meaning.OUTER}))
        return bore is not None and outer == bore + 1

    @cached_property
    def rates_each_shaft(self) -> bool:
        """Whether the shafts' labels come again, as "dw min" and "dw max" do below "Torque"."""
        shafts = [label for label in self.labels if claim_of(label).says == {Meaning.SHAFT}]
        return (
            len(shafts) >= 4 and shafts[: len(shafts) // 2] == shafts[len(shafts) // 2 :] and self.names(Meaning.TORQUE)
        )

    @cached_property
    def concepts_above(self) -> frozenset[Concept]:
        """What the short lines above the table name, such as its kind of element."""
        titles = (line for line in self.lines_above if len(line) <= LONGEST_TITLE)
        return frozenset[Concept]().union(*map(vocabulary.concepts, titles))

    def _defined(self, label: Label) -> Label:
        if self.notes.footnotes and not (label.units or label.strange_unit):
            noted = [self.notes.footnotes[mark] for mark in marks_in(label.text) if mark in self.notes.footnotes]
            label = label._replace(units=noted[0]) if len(noted) == 1 else label
        side = self.notes.sides.get(label.symbols[0]) if len(label.symbols) == 1 else None
        is_bare = label.concepts <= {Concept.PRESSURE} and (not label.units or label.unit(Meaning.HUB_PRESSURE))
        return label._replace(concepts=frozenset({Concept.PRESSURE, side})) if side and is_bare else label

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
        """Those that it prints, and for any other quantity that it names, those that are stated for it."""
        quantities = {unit.quantity for unit in self._printed_units}
        claims = (claim.says | claim.allows & {Meaning.TORQUE} for claim in map(claim_of, self.labels))
        named = {meaning for meanings in claims for meaning in meanings if meaning.is_published and meaning.quantity}
        lacking = sorted(meaning for meaning in named if meaning.quantity not in quantities)
        return list(dict.fromkeys([*self._printed_units, *(unit for m in lacking for unit in self._plainly_stated(m))]))

    def stated(self, meaning: Meaning) -> list[Unit]:
        """What a plain sentence beside the table gives. Any other may be about something else, and leaves a choice."""
        if found := self._plainly_stated(meaning):
            return _distinct(found)
        for notes in (self.notes.near, self.notes.far):
            if found := [stated.unit for stated in notes() if meaning in stated.meanings]:
                return self.choice(meaning, found)
        return []

    def choice(self, meaning: Meaning, mentioned: Sequence[Unit]) -> list[Unit]:
        """Between these and what a column would be taken in without them. It is empty if they are all one."""
        usual = (*self._printed_units, *CUSTOMARY.values())
        found = _distinct([*mentioned, *(unit for unit in usual if unit.quantity == meaning.quantity)])
        return found if found[1:] else []

    def rivals_of_printed(self, meaning: Meaning) -> list[Unit]:
        """The units that the text beside the table gives to this very field, and that its header does not print."""
        printed = {unit.size for unit in self._printed_units if unit.quantity == meaning.quantity}
        named = (stated.unit for stated in self.notes.near() if stated.is_worded and meaning in stated.meanings)
        return _distinct([unit for unit in named if unit.size not in printed])

    def _plainly_stated(self, meaning: Meaning) -> list[Unit]:
        """One on the tightening torque outranks one on all torques."""
        near = [stated for stated in self.notes.near() if meaning in stated.meanings and stated.is_plain]
        fewest = min((len(stated.meanings) for stated in near), default=0)
        return [stated.unit for stated in near if len(stated.meanings) == fewest]

    @cached_property
    def _printed_units(self) -> list[Unit]:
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

    @cached_property
    def beyond_the_columns(self) -> list[Label]:
        """The labels that stand to the right of the last column, over nothing."""
        rows = (row for row in self.grid.captions if len(row) > 1 and row[0].first <= self.grid.slots[0])
        return [read_label(cell.text) for row in rows for cell in row if cell.first > self.grid.slots[-1]]

    def texts_over(self, column: int) -> list[str]:
        """The cells that stand over a column or may span it. One alone at the start of its row is a title."""
        rows = (row for row in self.grid.captions if row and row[-1].first > self.grid.slots[0])
        return [cell.text for row in rows for cell in [c for c in row if c.first <= self.grid.slots[column]][-1:]]

    def prints(self, unit: Unit) -> bool:
        return unit in self._printed_units

    def mentions(self, *meanings: Meaning) -> bool:
        return any(claim.all.intersection(meanings) for claim in self._claims)

    def names(self, *meanings: Meaning) -> bool:
        """Whether some label says one of these, and nothing else."""
        return any(claim.says and claim.says.issubset(meanings) for claim in self._claims)

    @cached_property
    def _claims(self) -> set[Claim]:
        return set(map(claim_of, self.labels))


def _distinct(units: Sequence[Unit]) -> list[Unit]:
    return list({unit.size: unit for unit in units}.values())


def _is_word(text: str) -> bool:
    """A few Latin letters may be a symbol or a unit in any language."""
    return text[0].isalpha() and (not text.isascii() or (len(text) > 3 and text.isalpha()))
