"""The header decides and the values check: what a label makes of a column, and what the columns leave each other."""

from collections.abc import Sequence

from catproof.columns.evidence import Evidence, Scales
from catproof.columns.header import Header
from catproof.columns.proofs import find_proofs, is_code_column
from catproof.columns.reading import Column, Ground, Size
from catproof.columns.twins import Twin
from catproof.columns.values import Values
from catproof.headers import units
from catproof.headers.labels import Label, claim_of, narrowed_by_context
from catproof.headers.meanings import PRESSURES, Meaning, Meanings
from catproof.headers.units import Quantity
from catproof.headers.vocabulary import Concept
from catproof.tables.tokens import CURRENCIES

_LENGTHS = frozenset({Meaning.BORE, Meaning.OUTER, Meaning.SHAFT})
_DIMENSION = frozenset({Meaning.DIMENSION})
_TORQUES = frozenset({Meaning.TORQUE, Meaning.TIGHTENING})
_NOTHING: Meanings = frozenset()


def _is_vague(label: Label) -> bool:
    """ "Hub" alone may head anything about the hub."""
    return label.concepts in ({Concept.HUB}, {Concept.SHAFT}) and not label.symbols


class Judge:
    """For one choice of d and D."""

    def __init__(self, header: Header, values: Values, twins: dict[int, Twin], size: Size) -> None:
        self.header, self.values, self.twins, self.size = header, values, twins, size
        in_cells = [unit for printed in values.cell_units for unit in units.parse(printed)]
        scales: dict[Quantity, Scales] = {
            quantity: frozenset(u.size for u in [*header.units_of(quantity), *in_cells] if u.quantity == quantity)
            or frozenset({1.0})
            for quantity in Quantity
        }
        self.evidence = Evidence(values, size, scales, twins)
        self.proofs = find_proofs(self.evidence)
        self._offers: dict[tuple[Label, int], Meanings | None] = {}

    def completed(self, label: Label, column: int) -> Label:
        """A unit in the cells outranks the header's, and so does the one that a twin column proves."""
        printed = self.values.cell_units[column]
        if printed in CURRENCIES:
            return Label(label.text or printed, concepts=frozenset({Concept.TRADE}))
        proven = tuple(twin.other_unit for twin in self.twins.values() if twin.of == column and twin.other_unit)
        known = units.parse(printed) or proven[:1]
        return label._replace(units=known, strange_unit="") if known else label

    def scales(self, label: Label, meaning: Meaning) -> Scales:
        if unit := label.unit(meaning):
            return frozenset({unit.size})
        return self.evidence.scales[meaning.quantity] if meaning.quantity else frozenset({1.0})

    def meanings(self, label: Label, column: int) -> Meanings:
        """What the label says and the values can be, or else what it allows and a law bears out."""
        label = self.completed(label, column)
        claim = claim_of(label)
        if column in self.size[:2]:
            return claim.all & {Meaning.BORE if column == self.size.bore else Meaning.OUTER}
        said = claim.says - {Meaning.BORE, Meaning.OUTER}
        if claim.says & _LENGTHS and set(label.symbols) - {"d", "D"} and Meaning.SHAFT not in claim.says:
            said |= _DIMENSION  # "inner d1", beside d
        if len(claim.says) > 1 and claim.says - PRESSURES and not self.header.names(*PRESSURES):
            said -= _NOTHING if any(u.quantity == Quantity.PRESSURE for u in self.header.units) else PRESSURES
        said = frozenset(m for m in said if self.evidence.can_be(m, column, self.scales(label, m)))
        if said >= _TORQUES and self._is_no_tightening(label, column):
            said -= {Meaning.TIGHTENING}
        if said - _DIMENSION:
            return said
        allowed = claim.allows - {Meaning.BORE, Meaning.OUTER}
        return frozenset(m for m in allowed if self.evidence.law_for(m, column, self.scales(label, m))) or said

    def _is_no_tightening(self, label: Label, column: int) -> bool:
        """Where no screws or nut are in sight, a torque that grows from row to row is a rating."""
        is_fastened = self.values.threads or self.values.nuts or label.context & {Concept.SCREW, Concept.NUT}
        return not is_fastened and self.evidence.outgrows_lengths(column)

    def offer(self, label: Label, column: int) -> Meanings | None:
        """For an alignment, in which no label may take a column that a law proves to be something else."""
        if (label, column) not in self._offers:
            meanings: Meanings | None = self.meanings(label, column) or None
            proof = self.proofs.get(column)
            if proof and proof.meaning in claim_of(label).says and column not in self.size[:2]:
                meanings = frozenset({proof.meaning}) | (meanings or _NOTHING) & {Meaning.NUT}
            elif not meanings and (not claim_of(label).says or _is_vague(label)):
                meanings = None if column in self.size[:2] else _NOTHING
            elif meanings and proof and not (proof.meaning == Meaning.THREAD and Meaning.NUT in meanings):
                meanings = meanings & {proof.meaning, Meaning.RELEASE} or None
            self._offers[label, column] = meanings
        return self._offers[label, column]

    def forget(self) -> None:
        """A judge refers to itself, so even one that lost would hold its answers until the collector comes."""
        self._offers.clear()
        self.evidence.can_be.cache_clear()
        self.evidence.law_for.cache_clear()

    def over(self, label: Label, column: int) -> Meanings:
        """A label that stands over its column is final. If its values are absurd, the laws will object to them."""
        said = narrowed_by_context(label, claim_of(self.completed(label, column)).says)
        typed = frozenset(
            m for m in said - _LENGTHS if self.evidence.has_type_of(m, column) and column not in self.size[:2]
        )
        meanings = self.meanings(label, column) or (typed if len(said) == 1 else _NOTHING)
        is_mere_letter = meanings == _DIMENSION and not (label.units or label.concepts)
        return _NOTHING if is_mere_letter and column in self.proofs else meanings

    def settle(self, labels: Sequence[Label], options: Sequence[Meanings]) -> list[Column]:
        """Choose where a label has several meanings, and give a column without any the one that a law proves."""
        labels = [self.completed(label, column) for column, label in enumerate(labels)]
        options = list(options)
        for narrow in (self._by_proof, self._by_the_others, self._by_context, self._by_law, self._by_the_others):
            options = [
                narrow(labels[j], j, options) or meanings if len(meanings) > 1 else meanings
                for j, meanings in enumerate(options)
            ]
        columns = [self._column(label, j, options[j]) for j, label in enumerate(labels)]
        return self._with_proven(columns, options)

    def _by_proof(self, _: Label, column: int, options: list[Meanings]) -> Meanings:
        return options[column] & {self.proofs[column].meaning} if column in self.proofs else _NOTHING

    def _by_the_others(self, _: Label, column: int, options: list[Meanings]) -> Meanings:
        return options[column].difference(*(other for other in options if len(other) == 1))

    def _by_context(self, label: Label, column: int, options: list[Meanings]) -> Meanings:
        return narrowed_by_context(label, options[column])

    def _by_law(self, label: Label, column: int, options: list[Meanings]) -> Meanings:
        return frozenset(m for m in options[column] if self.evidence.law_for(m, column, self.scales(label, m)))

    def _column(self, label: Label, column: int, meanings: Meanings) -> Column:
        if twin := self.twins.get(column):
            return Column(label, Meaning.REPEAT, Ground.LAW, f"it repeats column {twin.of + 1}", twin.unit)
        claim = claim_of(label)
        if len(meanings) == 1:
            (meaning,) = meanings
            law = (
                None if claim.says == meanings else self.evidence.law_for(meaning, column, self.scales(label, meaning))
            )
            return Column(label, meaning, Ground.HEADER, f"its header allows it, and {law} holds" if law else "")
        if meanings:
            return Column(label, why=f"it may be {' or '.join(sorted(meanings))}, and no law tells which")
        if claim.says:
            return Column(label, why=f"its values cannot be {' or '.join(sorted(claim.says))}")
        return Column(label, why="its header names no field that we know" if label.text else "it has no header")

    def _with_proven(self, columns: list[Column], options: Sequence[Meanings]) -> list[Column]:
        for j, meaning in ((self.size.bore, Meaning.BORE), (self.size.outer, Meaning.OUTER)):
            if j is not None and columns[j].meaning is None and self.size.outer and self.values.paired[self.size.outer]:
                columns[j] = Column(columns[j].label, meaning, Ground.LAW, "it is printed as d × D, and d < D")
        for j, column in enumerate(columns):
            says = claim_of(column.label).says
            shares_cell = self.values.slots.count(self.values.slots[j]) > 1 or j in self.values.threads
            if column.meaning or (says - _DIMENSION and not shares_cell and self.header.is_final):
                continue
            if proof := self.proofs.get(j):
                named = sum(meanings == {proof.meaning} for meanings in options)
                if named < sum(other.meaning == proof.meaning for other in self.proofs.values()) and (
                    not named or all(self.proofs.get(k) for k, other in enumerate(options) if other == {proof.meaning})
                ):
                    columns[j] = Column(column.label, proof.meaning, Ground.LAW, proof.reason)
            elif not says and is_code_column(self.evidence, j) and {Meaning.CODE} not in options:
                columns[j] = Column(column.label, Meaning.CODE, Ground.LAW, "it holds another code for each size")
        return columns
