"""A reading of a whole table, and the last steps that every way of reading it shares."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from catproof.columns.column import Column, Ground, where
from catproof.columns.header import Header
from catproof.columns.judge import Judge
from catproof.columns.rivals import settle_rivals
from catproof.columns.twins import Twin
from catproof.columns.units import choices_of, with_units
from catproof.headers.labels import Label
from catproof.headers.meanings import Meaning
from catproof.model.grid import Grid
from catproof.proof.checker import Numbers, Verdict, check, check_possible, failing


@dataclass
class Reading:
    header: Header
    grid: Grid
    columns: list[Column]
    judge: Judge | None = None  # None where no two columns can be d and D
    doubt: str = ""  # why the table as a whole cannot be published
    twins: dict[int, Twin] = field(default_factory=dict)
    choices: list[list[Column]] = field(default_factory=list)  # the readings between which nothing can choose
    is_by_proof: bool = False  # the laws found d and D, and no label did

    def has(self, *meanings: Meaning) -> bool:
        return not self.doubt and all(where(self.columns, meaning) for meaning in meanings)

    def surely_read(self) -> list[Column]:
        """The columns, with those withheld that rest on nothing but the order of the labels.

        Where that order has missed d, D or the torque, it may have missed the others too.
        """
        if self.header.is_final:
            return list(self.columns)
        why = "the header has lost its positions, and does not fit the table"
        return [column.withheld(why) if column.ground == Ground.HEADER else column for column in self.columns]

    def laws_kept(self) -> set[str]:
        """The close laws whose columns all have their fields. One that several columns keep alike is a coincidence."""
        assert self.judge
        proofs = self.judge.proofs.of
        lost = {proof.law for j, proof in proofs.items() if self.columns[j].meaning != proof.meaning}
        return {proof.law for proof in proofs.values() if proof.law} - lost

    def impossibilities(self) -> list[Verdict]:
        """The ratios by which no element could have these columns."""
        return failing(check_possible(self._numbers()))

    def is_refuted(self) -> bool:
        """Whether the checker refutes it or a stretch of it, as it does an unusual series too."""
        return bool(failing(check(self._numbers())))

    def _numbers(self) -> Numbers:
        assert self.judge
        return self.judge.trial.numbers(*choices_of(self.columns, self.judge))


def unread(header: Header) -> Reading:
    labels = header.over_columns or [Label()] * len(header.grid.slots)
    return Reading(header, header.grid, [Column(label, why="the table is withheld") for label in labels])


def finished(judge: Judge, columns: Sequence[Column], *, has_places: bool) -> Reading | None:
    """With its rivals settled and its units. None unless d and D keep their fields and the units they were tried in."""
    columns = with_units(settle_rivals(columns, judge.trial), judge, not has_places)
    size = judge.size
    for j, meaning, scale in (
        (size.bore, Meaning.BORE, size.bore_scale),
        (size.outer, Meaning.OUTER, size.outer_scale),
    ):
        if j is not None and (columns[j].meaning != meaning or ((unit := columns[j].unit) and unit.size != scale)):
            return None
    return Reading(judge.header, judge.table.grid, columns, judge, twins=judge.table.twins)


def sole(readings: Sequence[Reading]) -> Reading | None:
    """The reading, if there is only one. Several that are equally good leave the table open, and are its choices."""
    if len(readings) > 1:
        readings[0].doubt = "its columns can be read in several ways"
        readings[0].choices = [reading.columns for reading in readings if not reading.is_refuted()]
    return next(iter(readings), None)
