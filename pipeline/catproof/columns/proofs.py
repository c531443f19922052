"""The columns that a law proves: it holds for them, and would fail for any other."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from catproof.columns import limits
from catproof.columns.evidence import Evidence, law_of, mostly_within
from catproof.columns.values import spread
from catproof.headers.meanings import Meaning
from catproof.headers.units import Quantity
from catproof.laws import handbook
from catproof.model.grid import Kind


class Proof(NamedTuple):
    meaning: Meaning
    reason: str


Found = Iterator[tuple[int, Proof]]


def find_proofs(evidence: Evidence) -> dict[int, Proof]:
    """A column for which two laws give two meanings has none."""
    proofs = dict(_by_form(evidence))
    if evidence.values.height >= limits.FEWEST_ROWS:
        lawful = [*_ratings(evidence), *_pressures(evidence), *_screw_torques(evidence)]
        for column, proof in lawful:
            if all(other.meaning == proof.meaning for index, other in lawful if index == column):
                proofs.setdefault(column, proof)
        torques = [column for column, proof in proofs.items() if proof.meaning == Meaning.TORQUE]
        proofs = dict(_count(evidence, proofs)) | dict(_nut_torque(evidence, torques)) | proofs
    return proofs


def _by_form(evidence: Evidence) -> Found:
    values = evidence.values
    for column in values.nuts:
        yield column, Proof(Meaning.NUT, "its cells name lock nuts")
    for column in values.threads:
        yield column, Proof(Meaning.THREAD, "its cells name threads")
        if values.paired[column] and evidence.has_type_of(Meaning.COUNT, column - 1):
            yield column - 1, Proof(Meaning.COUNT, "it multiplies the thread")
    for column in evidence.free:
        if evidence.has_type_of(Meaning.STANDARD, column):
            yield column, Proof(Meaning.STANDARD, "its cells name standards for screws")
        elif evidence.has_type_of(Meaning.CLASS, column) and values.threads:
            yield column, Proof(Meaning.CLASS, "its cells are strength classes")


def _ratings(evidence: Evidence) -> Found:
    """Series side by side have a balance each. Balances that share a torque or a force prove nothing."""
    exact = [balance for balance in evidence.balances if balance.miss < limits.HOLDS]
    exact = [balance for balance in exact if balance.as_printed and evidence.outgrows_lengths(balance.torque)]
    for balance in (b for b in exact if evidence.is_bearable(b.torque, evidence.scales[Quantity.TORQUE])):
        rivals = [other for other in exact if other != balance and set(other[1:3]) & set(balance[1:3])]
        if all(2 * max(balance.miss, limits.HOLDS / 8) < other.miss for other in rivals):
            reason = "Mt = Fa × dw / 2 holds for it and for no other"
            yield balance.torque, Proof(Meaning.TORQUE, reason)
            yield balance.force, Proof(Meaning.FORCE, reason)
            if balance.shaft != evidence.size.bore:
                yield balance.shaft, Proof(Meaning.SHAFT, reason)


def _pressures(evidence: Evidence) -> Found:
    """The law must hold closely while D / d changes. Any two level columns would keep it otherwise."""
    if evidence.size.outer is None:
        return
    outer, bore = evidence.values.together(evidence.size.outer, evidence.size.bore)
    for pair in evidence.pressure_pairs:
        miss = float(np.quantile(np.abs(evidence.pressure_miss(*pair)), limits.MOST))
        if miss < limits.HOLDS and np.ptp(outer - bore) > 3 * limits.HOLDS:
            for column, meaning in zip(pair, (Meaning.SHAFT_PRESSURE, Meaning.HUB_PRESSURE), strict=True):
                yield column, Proof(meaning, "pw × d = pn × D holds for it and its neighbour")


def _screw_torques(evidence: Evidence) -> Found:
    """With one thread throughout, any constant of the right size would do."""
    for thread in evidence.screw_threads:
        threads = evidence.values.logs[thread]
        if np.quantile(threads, 0.9) - np.quantile(threads, 0.1) < 0.2:
            continue
        for column in evidence.free:
            scales = evidence.scales[Quantity.TORQUE]
            steady = spread(evidence.tightening_share(column, thread)) < 2 * limits.HOLDS
            if (
                steady
                and evidence.is_screw_torque(column, scales)
                and (evidence.values.power(column, thread) or 0) > 2.5
            ):
                yield column, Proof(Meaning.TIGHTENING, "it is what screws of each row's thread are tightened to")


def _count(evidence: Evidence, proofs: dict[int, Proof]) -> Found:
    """The axial force per screw goes with the thread's section, and much better than the force alone does."""
    by_meaning = {proof.meaning: column for column, proof in reversed(proofs.items())}
    if not {Meaning.FORCE, Meaning.THREAD, Meaning.TIGHTENING} <= set(by_meaning) or Meaning.COUNT in by_meaning:
        return
    found = []
    for column in evidence.free:
        if column not in proofs and evidence.has_type_of(Meaning.COUNT, column):
            operands = (by_meaning[meaning] for meaning in (Meaning.FORCE, Meaning.TIGHTENING, Meaning.THREAD))
            count, force, torque, thread = evidence.values.together(column, *operands)
            counted, uncounted = (force - law_of(handbook.screw_force, n, torque, thread, 0, 0) for n in (count, 0))
            if spread(counted) < min(limits.HOLDS, spread(uncounted) / 3):
                found.append(column)
    if len(found) == 1:
        yield found[0], Proof(Meaning.COUNT, "the axial force goes with it times the screws' preload")


def _nut_torque(evidence: Evidence, torques: list[int]) -> Found:
    for nut in [*evidence.values.nuts, *evidence.nut_threads]:
        if len(torques) == 1 and nut + 1 in evidence.free and nut + 1 not in torques:
            tightening, torque = evidence.values.together(nut + 1, torques[0])
            grows = (evidence.values.power(nut + 1, evidence.size.bore) or 0) > limits.TORQUE_POWER
            if grows and mostly_within(tightening - torque, limits.NUT_TORQUE_PER_RATING):
                yield nut + 1, Proof(Meaning.TIGHTENING, "it stands beside the nut, and the rating goes with it")


def is_code_column(evidence: Evidence, column: int) -> bool:
    """Text at either end of the table that differs from size to size."""
    values = evidence.values
    outermost = column in (0, values.width - 1)
    return outermost and values.kinds[column] == Kind.CODE and evidence.has_type_of(Meaning.CODE, column)
