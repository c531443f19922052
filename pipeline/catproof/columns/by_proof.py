"""Readings that the numbers offer, for a table whose labels are unknown, lost or garbled.

Every possible d and D is tried. The readings for which the most laws hold closely are put to the checker, and the table
is read if exactly one is left.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

from catproof.columns import limits, sizes
from catproof.columns.by_labels import as_ordered, as_placed
from catproof.columns.column import Column, Ground, Size, where
from catproof.columns.header import Header
from catproof.columns.judge import Judge
from catproof.columns.parsed import ParsedTable
from catproof.columns.proofs import Proof, Proofs
from catproof.columns.reading import Reading, finished, sole
from catproof.columns.trial import Trial
from catproof.columns.units import columns_left_for
from catproof.headers.labels import Label, claim_of, contradicts_itself
from catproof.headers.meanings import ESSENTIAL, PRESSURES, Meaning
from catproof.headers.vocabulary import KINDS, Concept
from catproof.model.field import Quantity

_LAWS_ON_THE_TORQUE = {"torque-force", "screw-grip"}
_LAWS_ON_THE_BORE = {*_LAWS_ON_THE_TORQUE, "pressure-ratio"}
_ONLY_ONE_LEFT = "the checker leaves no other column for this field"


def read_by_proof(table: ParsedTable) -> Reading | None:
    """None unless the laws rule out chance. If several readings are left, it has a doubt and lists them."""
    header = table.header
    trials = [trial for trial in _promising(table) if _labels_allow_size(trial)]
    judges = [judge for judge in _judges(table, trials) if _is_enough(judge.proofs.laws, header)]
    found = sole(_best([reading for reading in _standing(judges) if _is_enough(reading.laws_kept(), header)]))
    return found and replace(found if found.doubt else _with_labels(found), is_by_proof=True)


def readings_to_offer(table: ParsedTable) -> list[Reading]:
    """The readings that would hold, for a steward to choose from. One law will do, even if it may hold by chance."""
    trials = [trial for trial in _promising(table) if _labels_allow_size(trial) or not table.header.is_final]
    judges = [judge for judge in _judges(table, trials) if judge.proofs.laws & _LAWS_ON_THE_BORE]
    return _best(_standing(judges))


def _judges(table: ParsedTable, trials: Sequence[Trial]) -> list[Judge]:
    """A column that a law gives another field with this d is no D, though the table then may have none."""
    paired = [trial for trial in trials if sizes.is_paired(table, trial.size)]
    bores = {Size(trial.size.bore, None, trial.size.bore_scale) for trial in trials}
    taken = {(size.bore, j) for size in bores for j, proof in Proofs(Trial(table, size)).of.items() if proof.law}
    return [Judge(trial) for trial in paired or trials if trial.size[:2] not in taken]


def _standing(judges: Sequence[Judge]) -> list[Reading]:
    """With no label to speak for it, a reading that is merely possible is likelier a coincidence than an odd series."""
    readings = (reading for judge in judges for reading in _readings(judge))
    return [reading for reading in readings if reading.has(*ESSENTIAL) and not reading.is_refuted()]


def _best(readings: Sequence[Reading]) -> list[Reading]:
    best = [reading for reading in readings if not any(_outdoes(other, reading) for other in readings)]
    return [r for r in best if r.has(Meaning.SHAFT) or Concept.SHRINK_DISC not in r.header.concepts_above]


def _is_titled(header: Header) -> bool:
    return bool(header.concepts_above & KINDS)


def _is_enough(laws: set[str], header: Header) -> bool:
    """Under a title of ours, one law that reads d will do. Among a catalog's other tables, one holds by chance."""
    if _is_titled(header):
        return bool(laws & _LAWS_ON_THE_BORE)
    return len(laws) > 1 and bool(laws & _LAWS_ON_THE_TORQUE)


def _trials(table: ParsedTable) -> Iterator[Trial]:
    return sizes.possible_sizes(table, table.header.over_columns if table.header.is_final else [])


def _promising(table: ParsedTable) -> Iterable[Trial]:
    """The sizes worth trying. Most tables hold other parts, so one without our title has to show a sign of a law."""
    if table.values.height < max(limits.FEWEST_ROWS_WITHOUT_LABELS, len(table.numeric)):
        return ()
    if _is_titled(table.header) or _has_tightened_screws(table):
        return _trials(table)
    if _has_balance(table):
        return (trial for trial in _trials(table) if trial.has_exact_balance)
    return ()


def _has_balance(table: ParsedTable) -> bool:
    shafts = ((j, scale) for j in table.numeric for scale in table.scales[Quantity.LENGTH])
    return any(balance.is_exact for shaft in shafts for balance in table.balances_on(*shaft))


def _has_tightened_screws(table: ParsedTable) -> bool:
    trials = islice(sizes.bores_alone(table), 1) if table.values.threads else ()
    return any(Proofs(trial).columns(Meaning.TIGHTENING) for trial in trials)


def _outdoes(one: Reading, other: Reading) -> bool:
    """Whether it keeps the other's laws and more. pw × d = pn × D cannot tell D from pn, nor d from pw."""
    assert one.judge and other.judge
    more = one.laws_kept() - other.judge.proofs.laws
    if set(where(one.columns, *PRESSURES)) & set(other.judge.size[:2]):
        more -= {"pressure-ratio"}
    return bool(more) and other.laws_kept() <= one.judge.proofs.laws


def _labels_allow_size(trial: Trial) -> bool:
    size = trial.size
    return _may_take(trial, Meaning.BORE, size.bore) and _may_take(trial, Meaning.OUTER, size.outer or 0)


def _may_take(trial: Trial, meaning: Meaning, column: int) -> bool:
    """Whether the labels leave this field to the column. A table that we can read and that names no D has none."""
    header = trial.table.header
    if column in header.named:
        return header.named[column].meaning == meaning
    if header.is_final:
        label = header.over_columns[column]
        claim = claim_of(label)
        if header.names(meaning) and meaning not in claim.says:
            return False
        is_unknown = not claim.says or contradicts_itself(label)
        is_other_letter = claim.says == {Meaning.DIMENSION} and not label.concepts and not header.names(Meaning.BORE)
        return meaning in claim.all or is_unknown or is_other_letter
    return header.mentions(meaning) or not header.names(Meaning.BORE)


def _readings(judge: Judge) -> Iterator[Reading]:
    """One for each choice of the torque and the shaft that the laws leave open."""
    open_columns = [j for j in judge.trial.free if j not in judge.proofs.of]
    for torque, shaft in product(_open_torques(judge, open_columns), _open_shafts(judge, open_columns)):
        if shaft is not None and shaft == torque:
            continue
        left = {Meaning.TORQUE: torque, Meaning.SHAFT: shaft}
        assumed = {j: Proof(meaning, _ONLY_ONE_LEFT) for meaning, j in left.items() if j is not None}
        if reading := _reading(judge.assuming(assumed)):
            yield reading


def _open_torques(judge: Judge, open_columns: list[int]) -> Sequence[int | None]:
    """None stands for the torque that a law has proved."""
    trial = judge.trial
    if judge.proofs.columns(Meaning.TORQUE):
        return [None]
    possible = {choice.column for choice in trial.choices(Meaning.TORQUE) if trial.outgrows_lengths(choice.column)}
    return [j for j in open_columns if j in possible and _may_take(trial, Meaning.TORQUE, j)]


def _open_shafts(judge: Judge, open_columns: list[int]) -> Sequence[int | None]:
    """None stands for no further shaft. A law that reads the shaft leaves no other."""
    if judge.proofs.laws & {"torque-force", "pressure-ratio"}:
        return [None]
    return [None, *dict.fromkeys(shaft.column for shaft in judge.trial.shafts if shaft.column in open_columns)]


def _reading(judge: Judge) -> Reading | None:
    if judge.header.is_final:
        return as_placed(judge)
    labels = [_namesake(judge, j) for j in range(judge.values.width)]
    columns = judge.settle([Label()] * len(labels), [frozenset()] * len(labels))
    named = [column._replace(label=judge.completed(labels[j], j)) for j, column in enumerate(columns)]
    return finished(judge, named, has_places=False)


def _namesake(judge: Judge, column: int) -> Label:
    """The one label that says what the column is proved to be. It has lost its place, but still has the unit."""
    proof = judge.proofs.of.get(column)
    labels = {label for label in judge.header.in_order.labels if proof and claim_of(label).says == {proof.meaning}}
    return labels.pop() if len(labels) == 1 else Label()


def _with_labels(proven: Reading) -> Reading:
    """Once d, D and the torque are sure, labels that have lost their places may still name the other columns."""
    judge = proven.judge
    assert judge
    if judge.header.is_final:
        return proven
    aligned = as_ordered(judge)
    if aligned and aligned.reading.has(*ESSENTIAL) and _agrees(aligned.reading.columns, proven.columns):
        return aligned.reading
    return replace(proven, columns=_by_elimination(judge, proven.columns))


def _agrees(columns: Sequence[Column], proven: Sequence[Column]) -> bool:
    return all(where(columns, meaning) == where(proven, meaning) for meaning in (*ESSENTIAL, Meaning.SHAFT))


def _by_elimination(judge: Judge, given: Sequence[Column]) -> list[Column]:
    """A field that the header names somewhere goes to the only column that can be it, if that can be nothing else."""
    columns = list(given)
    left = {j: columns_left_for(j, given, judge) for j in where(given, None)}
    named = {j: [one for one in found if one.meaning and judge.header.names(one.meaning)] for j, found in left.items()}
    takers = Counter(one.meaning for found in named.values() for one in found)
    for j, found in named.items():
        if len(found) == 1 and takers[found[0].meaning] == 1:
            columns[j] = found[0]._replace(ground=Ground.LAW, why=f"the header names it, and {_ONLY_ONE_LEFT}")
    return columns
