"""The header decides and the values check: what a label makes of a column, and what the columns leave each other."""

from collections.abc import Mapping, Sequence
from copy import copy

from catproof.columns import forms, sizes
from catproof.columns.column import Column, Ground
from catproof.columns.parsed import Scales
from catproof.columns.proofs import Proof, Proofs
from catproof.columns.trial import Trial
from catproof.headers import units
from catproof.headers.labels import Claim, Label, claim_of, contradicts_itself, narrowed_by_context
from catproof.headers.meanings import PRESSURES, Meaning, Meanings
from catproof.headers.vocabulary import Concept
from catproof.model.field import Quantity
from catproof.tables.tokens import CURRENCIES

_LENGTHS = frozenset({Meaning.BORE, Meaning.OUTER, Meaning.SHAFT})
_DIMENSION = frozenset({Meaning.DIMENSION})
_TORQUES = frozenset({Meaning.TORQUE, Meaning.TIGHTENING})
_KEEPING_A_LAW = frozenset({Meaning.FORCE, Meaning.TIGHTENING})
_NOTHING: Meanings = frozenset()


def _is_vague(label: Label) -> bool:
    """The word "Hub" alone may head anything about the hub."""
    return label.concepts in ({Concept.HUB}, {Concept.SHAFT}) and not label.symbols


class Judge:
    """For one choice of d and D."""

    def __init__(self, trial: Trial) -> None:
        self.trial, self.table, self.size = trial, trial.table, trial.size
        self.header, self.values, self.twins = trial.table.header, trial.values, trial.table.twins
        self.proofs = Proofs(trial)
        self.proven = self.proofs.of
        self._size_reason = "it is printed as d × D, and d < D" if sizes.is_paired(self.table, self.size) else ""
        self._offers: dict[tuple[Label, int], Meanings | None] = {}

    def assuming(self, assumed: Mapping[int, Proof]) -> "Judge":
        """The judge of a reading in which d and D need no label, and these columns count as proved."""
        judge = copy(self)
        judge.proven, judge._offers = {**self.proven, **assumed}, {}
        laws = " and ".join(sorted(self.proofs.laws))
        judge._size_reason = self._size_reason or f"with no other d and D does the checker leave a reading with {laws}"
        return judge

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
        return self.trial.scales_of(meaning.quantity) if meaning.quantity else frozenset({1.0})

    def meanings(self, label: Label, column: int) -> Meanings:
        """What the label says and the values can be, or else what it allows and a law bears out."""
        label = self.completed(label, column)
        claim = self._claim(label, column)
        if named := self.header.named.get(column):
            return claim.all & {named.meaning}
        if column in self.size[:2]:
            return claim.all & {Meaning.BORE if column == self.size.bore else Meaning.OUTER}
        said = frozenset(m for m in self._said(label, claim) if self.trial.can_be(m, column, self.scales(label, m)))
        if said >= _TORQUES and self._is_no_tightening(label, column):
            said -= {Meaning.TIGHTENING}
        if said - _DIMENSION:
            return said
        allowed = claim.allows - {Meaning.BORE, Meaning.OUTER}
        borne_out = frozenset(m for m in allowed if self.proofs.bearing_out(m, column, self.scales(label, m)))
        return borne_out or said | self._as_likely_as_a_length(label, column, said)

    def _said(self, label: Label, claim: Claim) -> Meanings:
        """What a label says of a column that is neither d nor D. "Hub" is no pressure in a table that shows none."""
        said = claim.says - {Meaning.BORE, Meaning.OUTER}
        if claim.says & _LENGTHS and set(label.symbols) - {"d", "D"} and Meaning.SHAFT not in claim.says:
            said |= _DIMENSION  # "inner d1", beside d
        if len(claim.says) > 1 and claim.says - PRESSURES and not self._shows_pressures():
            said -= PRESSURES
        return said

    def _shows_pressures(self) -> bool:
        return self.header.names(*PRESSURES) or any(unit.quantity == Quantity.PRESSURE for unit in self.header.units)

    def _as_likely_as_a_length(self, label: Label, column: int, said: Meanings) -> Meanings:
        """Any letters may name a length. Without a unit, "TA" is as likely the tightening torque."""
        if not said or label.units or Meaning.TIGHTENING not in claim_of(label).allows:
            return _NOTHING
        is_likely = any(len(symbol) > 1 for symbol in label.symbols) and not self.header.names(Meaning.TIGHTENING)
        is_possible = self.trial.can_be(Meaning.TIGHTENING, column, self.scales(label, Meaning.TIGHTENING))
        return frozenset({Meaning.TIGHTENING}) if is_likely and is_possible else _NOTHING

    def _claim(self, label: Label, column: int) -> Claim:
        """What a label may mean in this place."""
        says, allows = claim_of(label)
        if Meaning.COUNT in says | allows and not forms.stands_by_thread(self.values, column):
            says, allows = says - {Meaning.COUNT}, allows - {Meaning.COUNT}
        if says == {Meaning.SHAFT} and self.header.rates_each_shaft:
            allows |= {Meaning.TORQUE}
        return Claim(says, allows)

    def _is_no_tightening(self, label: Label, column: int) -> bool:
        """Where no screws or nut are in sight, a torque that grows from row to row is a rating."""
        is_fastened = self.values.threads or self.values.nuts or label.context & {Concept.SCREW, Concept.NUT}
        return not is_fastened and self.trial.outgrows_lengths(column)

    def offer(self, label: Label, column: int) -> Meanings | None:
        """For an alignment, in which no label may take a column that a law proves to be something else."""
        if (label, column) not in self._offers:
            meanings: Meanings | None = self._not_outdone(label, column) or None
            proof = self.proven.get(column)
            if proof and proof.meaning in claim_of(label).says and column not in self.size[:2]:
                meanings = frozenset({proof.meaning}) | (meanings or _NOTHING) & {Meaning.NUT}
            elif not meanings and (not claim_of(label).says or _is_vague(label)):
                meanings = None if column in self.size[:2] else _NOTHING
            elif meanings and proof and not (proof.meaning == Meaning.THREAD and Meaning.NUT in meanings):
                meanings = meanings & {proof.meaning, Meaning.RELEASE} or None
            self._offers[label, column] = meanings
        return self._offers[label, column]

    def _not_outdone(self, label: Label, column: int) -> Meanings:
        """Where a law proves a force or a tightening torque, a second column of that field has to keep the law too."""
        meanings = self.meanings(label, column)
        contested = (m for m in meanings & _KEEPING_A_LAW if self.proofs.columns(m))
        return meanings - {m for m in contested if not self.proofs.bearing_out(m, column, self.scales(label, m))}

    def over(self, label: Label, column: int) -> Meanings:
        """A label that stands over its column is final. If its values are absurd, the laws will object to them."""
        said = narrowed_by_context(label, claim_of(self.completed(label, column)).says)
        kept = said - {Meaning.BORE, Meaning.OUTER}
        typed = frozenset(m for m in kept if self.trial.has_form_of(m, column) and column not in self.size[:2])
        meanings = self.meanings(label, column) or (typed if len(said) == 1 else _NOTHING)
        is_mere_letter = meanings == _DIMENSION and not (label.units or label.concepts)
        return _NOTHING if is_mere_letter and column in self.proven else meanings

    def settle(self, labels: Sequence[Label], options: Sequence[Meanings]) -> list[Column]:
        """Choose where a label has several meanings, and give a column without any the one that a law proves."""
        labels = [self.completed(label, column) for column, label in enumerate(labels)]
        options = list(options)
        for column, named in self.header.named.items():
            options[column] = frozenset({named.meaning})
        for narrow in (self._by_proof, self._by_the_others, self._by_context, self._by_law, self._by_the_others):
            options = [
                narrow(labels[j], j, options) or meanings if len(meanings) > 1 else meanings
                for j, meanings in enumerate(options)
            ]
        columns = [self._column(label, j, options[j]) for j, label in enumerate(labels)]
        return self._with_proven(columns, options)

    def _by_proof(self, _: Label, column: int, options: list[Meanings]) -> Meanings:
        return options[column] & {self.proven[column].meaning} if column in self.proven else _NOTHING

    def _by_the_others(self, _: Label, column: int, options: list[Meanings]) -> Meanings:
        return options[column].difference(*(other for other in options if len(other) == 1))

    def _by_context(self, label: Label, column: int, options: list[Meanings]) -> Meanings:
        return narrowed_by_context(label, options[column])

    def _by_law(self, label: Label, column: int, options: list[Meanings]) -> Meanings:
        return frozenset(m for m in options[column] if self.proofs.bearing_out(m, column, self.scales(label, m)))

    def _column(self, label: Label, column: int, meanings: Meanings) -> Column:
        if named := self.header.named.get(column):
            return Column(label, named.meaning, Ground.STEWARD, unit=named.unit)
        if twin := self.twins.get(column):
            return Column(label, Meaning.REPEAT, Ground.LAW, f"it repeats column {twin.of + 1}", twin.unit)
        claim = claim_of(label)
        if len(meanings) == 1:
            (meaning,) = meanings
            law = (
                None
                if claim.says == meanings
                else self.proofs.bearing_out(meaning, column, self.scales(label, meaning))
            )
            return Column(label, meaning, Ground.HEADER, f"its header allows it, and {law}" if law else "")
        if meanings:
            return Column(label, why=f"it may be {' or '.join(sorted(meanings))}, and no law tells which")
        if claim.says:
            return Column(label, why=f"its values cannot be {' or '.join(sorted(claim.says))}")
        return Column(label, why="its header names no field that we know" if label.text else "it has no header")

    def _with_proven(self, columns: list[Column], options: Sequence[Meanings]) -> list[Column]:
        """The columns, with a field on the ground of a law for those to which no label has given one."""
        for j, meaning in ((self.size.bore, Meaning.BORE), (self.size.outer, Meaning.OUTER)):
            if j is not None and columns[j].meaning is None and self._size_reason:
                columns[j] = Column(columns[j].label, meaning, Ground.LAW, self._size_reason)
        for j, column in enumerate(columns):
            if column.meaning or self._is_final(column.label, j):
                continue
            if proof := self.proven.get(j):
                if self._has_room_for(proof.meaning, options):
                    columns[j] = Column(column.label, proof.meaning, Ground.LAW, proof.reason)
            elif not claim_of(column.label).says and self.proofs.is_code_column(j) and {Meaning.CODE} not in options:
                columns[j] = Column(column.label, Meaning.CODE, Ground.LAW, "it holds another code for each size")
        return columns

    def _is_final(self, label: Label, column: int) -> bool:
        """Whether a label plainly names a field and surely stands over this column alone. No law overrules that."""
        shares_cell = self.values.slots.count(self.values.slots[column]) > 1 or column in self.values.threads
        is_plain = bool(claim_of(label).says - _DIMENSION) and not shares_cell and not contradicts_itself(label)
        return is_plain and self.header.is_final

    def _has_room_for(self, meaning: Meaning, options: Sequence[Meanings]) -> bool:
        """Whether the laws prove more columns of a field than the labels name, and each of the named is proved."""
        named = [j for j, meanings in enumerate(options) if meanings == {meaning}]
        proved = sum(proof.meaning == meaning for proof in self.proven.values())
        return len(named) < proved and all(j in self.proven for j in named)
