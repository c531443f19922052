"""Why a header that was aligned by its order is not to be trusted at all. Each gives its reason, or nothing."""

from collections.abc import Sequence

from catproof.columns import limits
from catproof.columns.alignment import Placed, labels_placed
from catproof.columns.column import Column, Ground, where
from catproof.columns.judge import Judge
from catproof.columns.reading import Reading
from catproof.headers.labels import Label, claim_of
from catproof.headers.meanings import Meaning


def unexplained(judge: Judge, columns: Sequence[Column], settled: dict[int, Placed], merit: int) -> str:
    """Labels that fit only here and there may fit by chance, unless a law proves the ratings."""
    size = [settled[j] for j in (judge.size.bore, judge.size.outer) if j is not None and j in settled]
    if len(size) == 2 and size[0].at not in size[1].tier and size[1].at not in size[0].tier:
        return "its header has lost its positions, and names d and D in different rows"
    if any(proof.meaning == Meaning.TORQUE for proof in judge.proven.values()):
        return ""
    figures = judge.values.logs.keys() - judge.twins.keys()
    unnamed = sorted(figures.intersection(where(columns, None)))
    if size and (doubt := _rival_torque(judge, columns, settled, size[0].tier, unnamed)):
        return doubt
    if max(len(figures) - len(unnamed), labels_placed(merit)) >= 2 / 3 * len(figures):
        return ""
    return "its header has lost its positions, and fits too few of the columns"


def _rival_torque(
    judge: Judge, columns: Sequence[Column], settled: dict[int, Placed], tier_of_size: range, unnamed: list[int]
) -> str:
    """A label from another row of the header than d's may as well belong to an unnamed column that can be a torque."""
    for j in where(columns, Meaning.TORQUE):
        if j in settled and settled[j].at not in tier_of_size:
            scales = judge.scales(settled[j].label, Meaning.TORQUE)
            if rivals := [k for k in unnamed if judge.proofs.bearing_out(Meaning.TORQUE, k, scales)]:
                return f"its header has lost its positions, and the torque may be column {j + 1} or {rivals[0] + 1}"
    return ""


def lawless(reading: Reading) -> str:
    """Lengths alone can pass for d, D and a torque. With no law to tell, the labels and the growth have to be plain."""
    judge, columns = reading.judge, reading.columns
    assert judge
    ratings = where(columns, Meaning.TORQUE, Meaning.FORCE)
    is_balanced = any(balance.torque in ratings and balance.force in ratings for balance in judge.trial.balances)
    if is_balanced or reading.laws_kept() - {"screw-share"} or judge.header.named:
        return ""
    bore = judge.size.bore
    by_label = [columns[j] for j in where(columns, Meaning.BORE, Meaning.OUTER) if columns[j].ground == Ground.HEADER]
    powers = [judge.values.power(j, bore) for j in where(columns, Meaning.TORQUE) if j in judge.values.logs]
    if any(column.meaning not in claim_of(column.label).says for column in by_label):
        return "its header has lost its positions, and no law bears out where it puts d and D"
    if any(power is not None and power < limits.TORQUE_POWER for power in powers):
        return "its header has lost its positions, and what it makes the torque grows as a length does"
    return ""


def impossible(reading: Reading) -> str:
    """Each label fits its column alone, and together they make an element that cannot exist."""
    failures = reading.impossibilities()
    if not failures:
        return ""
    return f"its header has lost its positions, and where it fits best, {failures[0].ratio.words} is impossible"


def out_of_step(labels: Sequence[Label], settled: dict[int, Placed], columns: Sequence[int]) -> str:
    """Text that gives up the order of rows may have shuffled the header too, so that has to fit without a fault."""
    places = [settled[j].at for j in columns if j in settled]
    left_over = (label for at, label in enumerate(labels) if at > min(places, default=0) and at not in places)
    is_lacking = any(not label.is_spare and claim_of(label).says - {Meaning.CODE} for label in left_over)
    if len(places) == len(columns) and places == sorted(places) and not is_lacking:
        return ""
    return "its text comes column by column, and the header's labels do not match the columns one to one"


def lost_columns(labels: Sequence[Label], settled: dict[int, Placed], columns: Sequence[Column]) -> str:
    """A header that names several fields for which no column is left stands over a text that has lost cells."""
    start = min((placed.at for placed in settled.values()), default=0)
    named = {
        meaning
        for label in labels[start:]
        if label.units and len(says := claim_of(label).says) == 1
        for meaning in says
    }
    lost = (
        {meaning for meaning in named if meaning.is_published}
        - {column.meaning for column in columns}
        - {Meaning.DIMENSION}
    )
    if len(lost) <= 1 + len(where(columns, None)):
        return ""
    return f"the header names {', '.join(sorted(lost))}, and the rows have no cells left for them"
