"""Several columns with one meaning: series or shafts side by side, further torques, and screws for release."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from catproof.columns import limits
from catproof.columns.reading import Column, Ground, where
from catproof.columns.trial import Trial
from catproof.columns.values import middle
from catproof.headers.atoms import atoms
from catproof.headers.labels import Label, claim_of
from catproof.headers.meanings import Meaning, possible_for, usual_for
from catproof.headers.series_names import mention
from catproof.headers.vocabulary import Concept

_ONCE_PER_SERIES = (
    Meaning.SHAFT, Meaning.FORCE, Meaning.SHAFT_PRESSURE, Meaning.HUB_PRESSURE, Meaning.COUNT, Meaning.THREAD,
    Meaning.CLASS, Meaning.TIGHTENING, Meaning.NUT, Meaning.PRECLAMP, Meaning.TOTAL, Meaning.MASS, Meaning.SPEED,
)  # fmt: skip
BY_FORCE, BY_NAME = "it agrees with the axial force", "its header names it"
BY_SUM = "it is the sum of the others"
LOWEST = "no law tells which is meant, and it is the lowest"


def settle_rivals(given: Sequence[Column], trial: Trial) -> list[Column]:
    columns = list(given)
    _settle_torques(columns, trial)
    series = max(len(where(columns, Meaning.TORQUE)), 1)
    _settle_pressures(columns, trial)
    _settle_nuts(columns, trial)
    _settle_screws(columns, trial, series)
    for meaning in _ONCE_PER_SERIES:
        found = where(columns, meaning)
        if len(found) > series:
            lawful = [j for j in found if meaning == Meaning.FORCE and any(b.force == j for b in trial.balances)]
            said = [j for j in found if claim_of(columns[j].label).says == {meaning}]
            chosen = [j for j in found if columns[j].ground == Ground.STEWARD]
            kept = next((group for group in (chosen, lawful, said) if len(group) == series), [])
            for j in set(found) - set(kept):
                others = " and ".join(str(k + 1) for k in found if k != j)
                columns[j] = columns[j].withheld(f"column {others} may be {meaning} as well")
    for j in where(columns, Meaning.CODE)[series:]:
        columns[j] = columns[j]._replace(meaning=Meaning.OTHER, why="a further part code")
    return columns


def _settle_torques(columns: list[Column], trial: Trial) -> None:
    _settle_shares(columns, trial)
    torques, forces = where(columns, Meaning.TORQUE), where(columns, Meaning.FORCE)
    if len(torques) < 2 or len(where(columns, Meaning.SHAFT)) == len(torques):
        return
    if any(_share_header(columns, a, b, trial.values.slots) for a, b in pairwise(torques)):
        for j in torques:
            columns[j] = columns[j].withheld("several columns stand under this one header")
        return
    balances = [b for b in trial.balances if b.torque in torques and b.force in forces]
    best = {min((b for b in balances if b.force == force), key=lambda b: b.miss, default=None) for force in forces}
    proven = sorted({b.torque for b in best if b and b.miss < limits.HOLDS})
    named = [j for j in torques if Meaning.TORQUE in claim_of(columns[j].label).says or columns[j].ground == Ground.LAW]

    def level(j: int) -> float:
        unit = columns[j].label.unit(Meaning.TORQUE)
        return math.exp(middle(trial.values.logs[j])) * (unit.size if unit else 1.0)

    main = min(proven or named or torques, key=level)
    why = BY_FORCE if proven else BY_NAME if len(named) == 1 else LOWEST
    others = [j for j in torques if j not in (main, *proven) and not _are_alike(columns[main].label, columns[j].label)]
    for j in others:
        columns[j] = columns[j]._replace(meaning=Meaning.OTHER_TORQUE, why=f"column {main + 1} is the rating")
    if others:
        columns[main] = columns[main]._replace(why=why)


def _share_header(columns: list[Column], one: int, other: int, slots: Sequence[int]) -> bool:
    """Series side by side would name themselves above it, and have a cell each. One cell may hold a range."""
    label = columns[one].label
    is_one_cell = bool(label.text) and slots[one] == slots[other]
    return label == columns[other].label and (is_one_cell or (label.is_spanning and other == one + 1))


def _settle_pressures(columns: list[Column], trial: Trial) -> None:
    """The shaft's is the higher. Symbols that makers use for either side do not overrule that."""
    for pair in zip(where(columns, Meaning.SHAFT_PRESSURE), where(columns, Meaning.HUB_PRESSURE), strict=False):
        labels = [columns[j].label for j in pair]
        is_named = any(label.concepts - {Concept.PRESSURE} or any(map(usual_for, label.symbols)) for label in labels)
        if (
            not is_named
            and labels[0].units == labels[1].units
            and middle(np.subtract(*trial.values.together(*pair))) < 0
        ):
            for j in pair:
                columns[j] = columns[j].withheld("its symbol leaves open whether it is on the shaft or on the hub")


def _settle_shares(columns: list[Column], trial: Trial) -> None:
    """An element with two clamping zones gives the rating of each, and their sum."""
    for meaning, other in ((Meaning.TORQUE, Meaning.OTHER_TORQUE), (Meaning.FORCE, Meaning.OTHER)):
        found = where(columns, meaning)
        for total in found if len(found) == 3 else ():
            shares = [j for j in found if j != total]
            whole, one, two = trial.values.together(total, *shares)
            if middle(np.abs(np.logaddexp(one, two) - whole)) < limits.HOLDS / 4:
                for j in shares:
                    columns[j] = columns[j]._replace(meaning=other, why=f"it is a share of column {total + 1}")
                columns[total] = columns[total]._replace(why=BY_SUM)


def _are_alike(one: Label, other: Label) -> bool:
    """Series side by side repeat their header, or name themselves in it. "T" and "Tmax" are two ratings of one."""
    if mention(one.text) and mention(other.text):
        return True
    if Concept.DUTY in one.concepts | other.concepts | one.context | other.context and one != other:
        return False
    symbols = [{s.lower() for s in label.symbols if Meaning.TORQUE in possible_for(s)} for label in (one, other)]
    words = [{atom.text.lower() for atom in atoms(label.text) if not atom.units} for label in (one, other)]
    return symbols[0] == symbols[1] if all(symbols) else words[0] == words[1]


def _settle_nuts(columns: list[Column], trial: Trial) -> None:
    """An element with a nut has no screws to count."""
    threads = [j for j in where(columns, Meaning.THREAD, Meaning.NUT) if j in trial.nut_threads]
    for j in threads:
        is_named = any(k not in threads or k < j for k in where(columns, Meaning.NUT))
        meaning = Meaning.OTHER if is_named else Meaning.NUT
        columns[j] = columns[j]._replace(meaning=meaning, why="the thread is wider than the bore, so it is a nut's")
    for j in where(columns, Meaning.COUNT) if threads and not where(columns, Meaning.THREAD) else ():
        columns[j] = columns[j]._replace(meaning=Meaning.OTHER, why="it counts nuts")


def _settle_screws(columns: list[Column], trial: Trial, series: int) -> None:
    """Of two groups of screws, the one for release is named so, has fewer screws, or stands further from Ms."""
    for meaning in (Meaning.THREAD, Meaning.COUNT):
        found = where(columns, meaning)
        named = [j for j in found if Concept.RELEASE in columns[j].label.context]
        _release(columns, named if series <= len(found) - len(named) else [])
    for j in where(columns, Meaning.COUNT) if len(where(columns, Meaning.COUNT)) > series else ():
        nearest = min(trial.values.threads, key=lambda thread: abs(thread - j), default=j)
        is_clear = sum(abs(thread - j) == abs(nearest - j) for thread in trial.values.threads) == 1
        _release(columns, [j] if is_clear and columns[nearest].meaning == Meaning.RELEASE else [])
    threads, counts = where(columns, Meaning.THREAD), where(columns, Meaning.COUNT)
    tightening = where(columns, Meaning.TIGHTENING)
    if series > 1 or len(threads) < 2 or len(tightening) > 1:  # screws that are tightened all clamp
        return
    if len(counts) == len(threads):
        clamping = max(range(len(counts)), key=lambda n: middle(trial.values.logs[counts[n]]))
    elif len(counts) == 1 or tightening:
        clamping = min(range(len(threads)), key=lambda n: abs(threads[n] - (counts or tightening)[0]))
    else:
        return
    for group in (threads, counts if len(counts) == len(threads) else []):
        _release(columns, [j for n, j in enumerate(group) if n != clamping])


def _release(columns: list[Column], found: list[int]) -> None:
    for j in found:
        columns[j] = columns[j]._replace(meaning=Meaning.RELEASE, why="a second group of screws, for release")
