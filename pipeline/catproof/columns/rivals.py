"""Several columns with one meaning: series or shafts side by side, further torques, and screws for release."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from catproof.columns import limits
from catproof.columns.column import Column, Ground, where
from catproof.columns.trial import Trial
from catproof.columns.values import middle
from catproof.headers.atoms import atoms
from catproof.headers.labels import Label, claim_of
from catproof.headers.meanings import ESSENTIAL, PRESSURES, Meaning, possible_for, usual_for
from catproof.headers.series_names import mention
from catproof.headers.vocabulary import Concept

_SETTLED_OTHERWISE = (*ESSENTIAL, Meaning.CODE, Meaning.DIMENSION)
_ONCE_PER_SERIES = [meaning for meaning in Meaning if meaning.is_published and meaning not in _SETTLED_OTHERWISE]


def settle_rivals(given: Sequence[Column], trial: Trial) -> list[Column]:
    columns = list(given)
    _settle_bending(columns)
    _settle_shares(columns, trial)
    _settle_torques(columns, trial)
    series = max(len(where(columns, Meaning.TORQUE)), 1)
    _settle_pressures(columns, trial)
    _settle_nuts(columns, trial)
    _release_named_screws(columns, trial, series)
    if series == 1:
        _release_second_screws(columns, trial)
    for meaning in _ONCE_PER_SERIES:
        _withhold_surplus(columns, meaning, trial, series)
    for j in where(columns, Meaning.CODE)[series:]:
        columns[j] = columns[j]._replace(meaning=Meaning.OTHER, why="a further part code")
    return columns


def _settle_bending(columns: list[Column]) -> None:
    """A torque or a pressure that comes again after the bending moment is the one that holds under that moment.

    Series side by side have a bending moment each, or one after all their ratings.
    """
    bending = where(columns, Meaning.BENDING)
    if not bending or 1 < len(bending) == len(where(columns, Meaning.TORQUE)):
        return
    for meaning in (Meaning.TORQUE, Meaning.FORCE, *PRESSURES):
        found = where(columns, meaning)
        again = [j for j in found if found[0] < bending[0] < j and columns[j].ground != Ground.STEWARD]
        for j in again:
            columns[j] = columns[j]._replace(meaning=Meaning.OTHER, why="it holds under the bending moment before it")


def _withhold_surplus(columns: list[Column], meaning: Meaning, trial: Trial, series: int) -> None:
    """Of more columns than series, those stay that a hint, a law or their labels single out. Else none does."""
    found = where(columns, meaning)
    if len(found) <= series:
        return
    chosen = [j for j in found if columns[j].ground == Ground.STEWARD]
    lawful = [j for j in found if meaning == Meaning.FORCE and j in {balance.force for balance in trial.balances}]
    said = [j for j in found if claim_of(columns[j].label).says == {meaning}]
    kept = next((group for group in (chosen, lawful, said) if len(group) == series), [])
    for j in set(found) - set(kept):
        others = " and ".join(str(k + 1) for k in found if k != j)
        columns[j] = columns[j].withheld(f"column {others} may be {meaning} as well")


def _settle_torques(columns: list[Column], trial: Trial) -> None:
    """Several torques are those of shafts or series side by side, or else one is the rating and the others are not."""
    torques = where(columns, Meaning.TORQUE)
    if len(torques) < 2 or len(where(columns, Meaning.SHAFT)) == len(torques):
        return
    if any(_share_header(columns, a, b, trial.values.slots) for a, b in pairwise(torques)):
        for j in torques:
            columns[j] = columns[j].withheld("several columns stand under this one header")
        return
    proven = _torques_that_agree_with_a_force(columns, trial)
    main, rating = _rating_among(torques, proven, columns, trial)
    others = [j for j in torques if j not in (main, *proven) and not _are_alike(rating.label, columns[j].label)]
    for j in others:
        columns[j] = columns[j]._replace(meaning=Meaning.OTHER_TORQUE, why=f"column {main + 1} is the rating")
    if others:
        columns[main] = rating


def _torques_that_agree_with_a_force(columns: list[Column], trial: Trial) -> list[int]:
    torques, agreeing = where(columns, Meaning.TORQUE), set()
    for force in where(columns, Meaning.FORCE):
        balances = [balance for balance in trial.balances if balance.torque in torques and balance.force == force]
        best = min(balances, key=lambda balance: balance.miss, default=None)
        if best and best.miss < limits.HOLDS:
            agreeing.add(best.torque)
    return sorted(agreeing)


def _rating_among(torques: list[int], proven: list[int], columns: list[Column], trial: Trial) -> tuple[int, Column]:
    """The lowest of those that a law or a label speaks for, and its column with the reason."""

    def level(j: int) -> float:
        unit = columns[j].label.unit(Meaning.TORQUE)
        return math.exp(middle(trial.values.logs[j])) * (unit.size if unit else 1.0)

    named = [j for j in torques if Meaning.TORQUE in claim_of(columns[j].label).says or columns[j].ground == Ground.LAW]
    main = min(proven or named or torques, key=level)
    if proven:
        return main, columns[main]._replace(why="it agrees with the axial force")
    if len(named) == 1:
        return main, columns[main]._replace(why="its header names it")
    return main, columns[main]._replace(why="no law tells which is meant, and it is the lowest", is_cautious_guess=True)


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
                columns[total] = columns[total]._replace(why="it is the sum of the others")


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


def _release_named_screws(columns: list[Column], trial: Trial, series: int) -> None:
    """Screws are for release if a header above them says so, and so is the count next to such a thread."""
    for meaning in (Meaning.THREAD, Meaning.COUNT):
        found = where(columns, meaning)
        named = [j for j in found if Concept.RELEASE in columns[j].label.context]
        if len(found) - len(named) >= series:
            _release(columns, named)
    counts, threads = where(columns, Meaning.COUNT), trial.values.threads
    for j in counts if len(counts) > series and threads else ():
        distance = min(abs(thread - j) for thread in threads)
        nearest = [thread for thread in threads if abs(thread - j) == distance]
        if len(nearest) == 1 and columns[nearest[0]].meaning == Meaning.RELEASE:
            _release(columns, [j])


def _release_second_screws(columns: list[Column], trial: Trial) -> None:
    """Of two groups of screws, the one that clamps has more screws, or stands nearer to the count or to Ms."""
    threads, counts = where(columns, Meaning.THREAD), where(columns, Meaning.COUNT)
    tightening = where(columns, Meaning.TIGHTENING)
    if len(threads) < 2 or len(tightening) > 1:  # screws that are tightened all clamp
        return
    if len(counts) == len(threads):
        clamping = max(range(len(counts)), key=lambda n: middle(trial.values.logs[counts[n]]))
        _release(columns, [j for j in [*threads, *counts] if j not in (threads[clamping], counts[clamping])])
    elif len(counts) == 1 or tightening:
        nearest = min(threads, key=lambda thread: abs(thread - (counts or tightening)[0]))
        _release(columns, [j for j in threads if j != nearest])


def _release(columns: list[Column], found: list[int]) -> None:
    for j in found:
        columns[j] = columns[j]._replace(meaning=Meaning.RELEASE, why="a second group of screws, for release")
