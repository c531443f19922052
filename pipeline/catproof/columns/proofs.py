"""What the laws show of a column: enough to bear out a label that allows it, or enough to need no label at all.

Each reason names what was evaluated, and nothing else.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from catproof.columns import forms, limits
from catproof.columns.parsed import Scales
from catproof.columns.trial import Choice, Trial
from catproof.columns.values import spread
from catproof.headers.meanings import PRESSURES, Meaning
from catproof.model.field import Quantity
from catproof.model.grid import Kind
from catproof.physics import screws
from catproof.proof import ratios
from catproof.proof.checker import Verdict
from catproof.proof.figures import Figures


class Proof(NamedTuple):
    meaning: Meaning
    reason: str
    law: str = ""  # the ratio that holds closely. A proof by the form of the cells has none


class _Pressures(NamedTuple):
    shaft: Choice
    hub: Choice
    verdict: Verdict  # of pw × d / (pn × D)

    @property
    def miss(self) -> float:
        """By what share most rows keep pw × d = pn × D."""
        return float(np.quantile(np.abs(_logs(self.verdict.figures)), limits.MOST))


Found = Iterator[tuple[int, Proof]]


def _logs(figures: Figures) -> Figures:
    return np.log(figures[figures > 0])


def _scatter(figures: Figures) -> float:
    """By what share the usual row departs from the median."""
    logs = _logs(figures)
    return spread(logs) if len(logs) else math.inf


def _is_steady(verdict: Verdict, within: float) -> bool:
    """Whether a ratio is a usual one, and the same from row to row."""
    least, greatest = verdict.ratio.usual[0], max(verdict.ratio.usual[1], verdict.ratio.usual_for_discs[1])
    return least <= verdict.figure <= greatest and _scatter(verdict.figures) < within


class Proofs:
    def __init__(self, trial: Trial) -> None:
        self.trial, self.values = trial, trial.values
        self._lawful = list(self._by_laws())
        self.of = self._find()

    @property
    def laws(self) -> set[str]:
        """The laws that hold closely with this d and D, even if they leave open for which columns."""
        return {proof.law for _, proof in [*self._lawful, *self.of.items()] if proof.law}

    def columns(self, meaning: Meaning) -> list[int]:
        return [column for column, proof in self.of.items() if proof.meaning == meaning]

    # Enough for a label that allows the field

    def bearing_out(self, meaning: Meaning, column: int, scales: Scales) -> str | None:
        """What speaks for this field, such as "torque-force holds". None if nothing does."""
        if not self.trial.can_be(meaning, column, scales):
            return None
        return self._bearing_out_rating(meaning, column) or self._bearing_out_screws(meaning, column, scales)

    def _bearing_out_rating(self, meaning: Meaning, column: int) -> str | None:
        trial = self.trial
        match meaning:
            case Meaning.TORQUE if any(balance.torque == column for balance in trial.balances):
                return "torque-force holds"
            case Meaning.TORQUE if trial.outgrows_lengths(column):
                return "shaft-stress holds"
            case Meaning.FORCE if any(balance.force == column for balance in trial.balances):
                return "torque-force holds"
            case Meaning.SHAFT if self._is_shaft(column):
                return "shaft-in-bore holds"
            case Meaning.SHAFT_PRESSURE | Meaning.HUB_PRESSURE if meaning in self._sides_beside(column):
                return "pressure-ratio holds"
            case Meaning.MASS if trial.size.outer is not None and self.values.power(column, trial.size.outer):
                return "ring-length holds"
        return None

    def _bearing_out_screws(self, meaning: Meaning, column: int, scales: Scales) -> str | None:
        trial = self.trial
        match meaning:
            case Meaning.TIGHTENING if any(self._tightens(column, j, scales) for j in trial.screw_threads):
                return "screw-share holds"
            case Meaning.TIGHTENING if not trial.screw_threads and self._steps_as_screws(column, scales):
                return "its values are what standard screws of one class are tightened to"
            case Meaning.COUNT if trial.screw_threads:
                return "bolt-circle holds"
            case Meaning.THREAD if column in self.values.threads:
                return "its cells name threads"
            case Meaning.THREAD if self._is_tightened(column):
                return "screw-share holds"
        return None

    def _is_shaft(self, column: int) -> bool:
        """A diameter inside the bore is the shaft, unless the ratings go with the bore itself."""

        def miss_with(shaft: int) -> float:
            return min((balance.miss for balance in self.trial.balances if balance.shaft == shaft), default=1.0)

        return self.trial.varies_within_sizes(column) or miss_with(column) <= miss_with(self.trial.size.bore)

    def _tightens(self, column: int, thread: int, scales: Scales, within: float = limits.NEARLY_HOLDS) -> bool:
        """A screw's torque is a steady share of what its thread takes, so it changes only when the thread does."""
        if self.values.distinct(column) > 2 * len(set(self.values.known(thread))):
            return False
        choices = ((Choice(Meaning.TIGHTENING, column, scale), Choice(Meaning.THREAD, thread)) for scale in scales)
        return any(_is_steady(self.trial.verdict("screw-share", *pair), within) for pair in choices)

    def _steps_as_screws(self, column: int, scales: Scales) -> bool:
        """With no thread printed, values such as 17, 41 and 83 show it: each is 0.88 of some thread's limit."""
        torques = np.unique([value for value in self.values.numbers(column) if value > 0])
        if not 3 <= len(torques) <= self.values.height / 2:
            return False
        threads = np.array(screws.CLAMPING_THREADS)
        least, greatest = ratios.named("screw-share").usual
        for scale in scales:
            shares = np.log([ratios.screw_share(np.full(len(threads), scale * one), threads) for one in torques])
            for share in (share for share in shares[-1] if least < math.exp(share) < greatest):
                if np.mean(np.abs(shares - share).min(axis=1) < limits.HOLDS) >= limits.MOST:
                    return True
        return False

    def _is_tightened(self, thread: int) -> bool:
        beside = (j for j in self.trial.free if 0 < abs(j - thread) <= 2)
        return any(self._tightens(j, thread, self.trial.scales_of(Quantity.TORQUE)) for j in beside)

    @cached_property
    def _pressure_pairs(self) -> list[_Pressures]:
        """The columns that stand to each other as the pressures on shaft and hub do."""
        trial = self.trial
        if trial.size.outer is None:
            return []
        pairs = []
        wall = self.values.excess(trial.size.outer, trial.size.bore)
        wall += math.log(trial.size.outer_scale / trial.size.bore_scale)
        least, greatest = np.log(ratios.named("pressure-ratio").usual)
        for shaft, hub in product(trial.choices(Meaning.SHAFT_PRESSURE), trial.choices(Meaning.HUB_PRESSURE)):
            excess = self.values.excess(shaft.column, hub.column)
            if shaft.scale == hub.scale and excess > 0 and least < excess - wall < greatest:
                verdict = trial.verdict("pressure-ratio", shaft, hub)
                are_usual = _is_steady(trial.verdict("shaft-pressure", shaft), math.inf)
                if are_usual and _is_steady(verdict, 1.5 * limits.HOLDS):
                    pairs.append(_Pressures(shaft, hub, verdict))
        return pairs

    def _sides_beside(self, column: int) -> set[Meaning]:
        """The side that the column is on, where its neighbour is the other pressure."""
        neighbours = (pair for pair in self._pressure_pairs if abs(pair.shaft.column - pair.hub.column) == 1)
        return {side.meaning for pair in neighbours for side in pair[:2] if side.column == column} & PRESSURES

    # Enough without a label

    def _find(self) -> dict[int, Proof]:
        """A column for which two laws give two fields has no proof."""
        proofs = dict(self._by_form())
        if self.values.height < limits.FEWEST_ROWS:
            return proofs
        for column, proof in self._lawful:
            if all(other.meaning == proof.meaning for index, other in self._lawful if index == column):
                proofs.setdefault(column, proof)
        return dict(self._grip(proofs)) | dict(self._nut_torque(proofs)) | proofs

    def _by_laws(self) -> Found:
        if self.values.height >= limits.FEWEST_ROWS:
            yield from chain(self._ratings(), self._pressures(), self._screw_torques())

    def _by_form(self) -> Found:
        trial, values = self.trial, self.values
        for column in values.nuts:
            yield column, Proof(Meaning.NUT, "its cells name lock nuts")
        for column in (j for j in values.threads if trial.has_form_of(Meaning.THREAD, j)):
            yield column, Proof(Meaning.THREAD, "its cells name threads")
            if values.paired[column] and trial.has_form_of(Meaning.COUNT, column - 1):
                yield column - 1, Proof(Meaning.COUNT, "it multiplies the thread")
        for column in trial.free:
            if trial.has_form_of(Meaning.STANDARD, column):
                yield column, Proof(Meaning.STANDARD, "its cells name standards for screws")
            elif trial.has_form_of(Meaning.CLASS, column) and values.threads:
                yield column, Proof(Meaning.CLASS, "its cells are strength classes")

    def _ratings(self) -> Found:
        """Series side by side have a balance each. Balances that share a torque or a force prove nothing."""
        trial = self.trial
        exact = [balance for balance in trial.balances if balance.is_exact and trial.outgrows_lengths(balance.torque)]
        for balance in exact:
            rivals = [other for other in exact if other != balance and set(other[1:3]) & set(balance[1:3])]
            is_sole = all(2 * max(balance.miss, limits.HOLDS / 8) < other.miss for other in rivals)
            if is_sole and self._torque_choices(balance.torque, balance.shaft):
                proof = Proof(Meaning.TORQUE, "Mt = Fa × dw / 2 holds for it and for no other", "torque-force")
                yield balance.torque, proof
                yield balance.force, proof._replace(meaning=Meaning.FORCE)
                if balance.shaft != trial.size.bore:
                    yield balance.shaft, proof._replace(meaning=Meaning.SHAFT)

    def _torque_choices(self, column: int, shaft: int) -> list[tuple[Choice, ...]]:
        """The torque in each unit that its shaft can bear, with that shaft unless it is the bore."""
        shafts: list[tuple[Choice, ...]] = [(choice,) for choice in self.trial.shafts if choice.column == shaft]
        torques = (Choice(Meaning.TORQUE, column, scale) for scale in self.trial.scales_of(Quantity.TORQUE))
        choices = ((torque, *on) for torque in torques for on in shafts or [()])
        return [chosen for chosen in choices if self.trial.is_possible(*chosen)]

    def _pressures(self) -> Found:
        """The law must hold while D / d changes, since any two level columns would keep it otherwise."""
        outer = self.trial.size.outer
        if outer is None:
            return
        walls = np.subtract(*self.values.together(outer, self.trial.size.bore))
        if np.ptp(walls) < 3 * limits.HOLDS:
            return
        changing = [pair for pair in self._pressure_pairs if self._is_unlike_a_length(pair.shaft.column)]
        exact = [pair for pair in changing if pair.miss < limits.HOLDS]
        # Where shaft and hub are gripped over different lengths, the law holds with a factor.
        steady = [pair for pair in changing if limits.CLEARLY_BETTER * _scatter(pair.verdict.figures) < spread(walls)]
        for shaft, hub, _ in exact or steady:
            for side, other in ((shaft, hub), (hub, shaft)):
                reason = f"pw × d goes with pn × D for it and column {other.column + 1}"
                yield side.column, Proof(side.meaning, reason, "pressure-ratio")

    def _is_unlike_a_length(self, column: int) -> bool:
        """Lengths stay the same over several sizes, and diameters grow with d. Either can keep the pressures' law."""
        power = self.values.power(column, self.trial.size.bore) or 0
        return self.values.changes(column) > 0.5 and power < limits.PRESSURE_POWER

    def _screw_torques(self) -> Found:
        """With one thread throughout, any constant of the right size would do."""
        scales = self.trial.scales_of(Quantity.TORQUE)
        for thread, column in product(self.trial.screw_threads, self.trial.free):
            is_steady = self._tightens(column, thread, scales, 2 * limits.HOLDS)
            if is_steady and self.trial.has_form_of(Meaning.TIGHTENING, column) and self._follows(column, thread):
                reason = "it is what screws of each row's thread are tightened to"
                yield column, Proof(Meaning.TIGHTENING, reason, "screw-share")

    def _follows(self, tightening: int, thread: int) -> bool:
        """Whether it grows as a screw's torque does, from the two smallest threads to the two largest."""
        torques, threads = self.values.together(tightening, thread)
        if len(threads) < limits.FEWEST_ROWS:
            return False
        order = np.argsort(threads, kind="stable")
        smallest, largest = order[1], order[-2]
        run = threads[largest] - threads[smallest]
        return bool(run > 0 and (torques[largest] - torques[smallest]) / run > limits.SCREW_POWER)

    def _grip(self, proofs: dict[int, Proof]) -> Found:
        """The torque per screw goes with the screws' preload, and much better than the torque alone does."""
        proven = {proof.meaning: column for column, proof in reversed(proofs.items())}
        if not {Meaning.THREAD, Meaning.TIGHTENING} <= set(proven):
            return
        trial = self.trial
        shaft = proven.get(Meaning.SHAFT, trial.size.bore)
        open_columns = [j for j in trial.free if j not in proofs]
        torques = [proven[Meaning.TORQUE]] if Meaning.TORQUE in proven else filter(trial.outgrows_lengths, open_columns)
        counts = [proven[Meaning.COUNT]] if Meaning.COUNT in proven else open_columns
        found = [
            (torque, count)
            for torque, count in product(torques, counts)
            if torque != count and self._grips(count, self._torque_choices(torque, shaft), proven)
        ]
        if len(found) == 1:
            ((torque, count),) = found
            yield count, Proof(Meaning.COUNT, "the torque goes with it times the screws' preload", "screw-grip")
            yield torque, Proof(Meaning.TORQUE, "it goes with the number of screws and their preload", "screw-grip")

    def _grips(self, count: int, torques: Sequence[tuple[Choice, ...]], proven: dict[Meaning, int]) -> bool:
        if not self.trial.can_be(Meaning.COUNT, count, {1.0}):
            return False
        thread = Choice(Meaning.THREAD, proven[Meaning.THREAD])
        for torque, scale in product(torques, self.trial.scales_of(Quantity.TORQUE)):
            tightening = Choice(Meaning.TIGHTENING, proven[Meaning.TIGHTENING], scale)
            choices = (Choice(Meaning.COUNT, count), *torque, tightening, thread)
            verdict = self.trial.verdict("screw-grip", *choices)
            if _is_steady(verdict, limits.HOLDS):
                without_count = verdict.figures * self.trial.numbers(*choices)[Meaning.COUNT]
                if limits.CLEARLY_BETTER * _scatter(verdict.figures) < _scatter(without_count):
                    return True
        return False

    def _nut_torque(self, proofs: dict[int, Proof]) -> Found:
        trial = self.trial
        torques = [column for column, proof in proofs.items() if proof.meaning == Meaning.TORQUE]
        for column in (nut + 1 for nut in [*self.values.nuts, *trial.nut_threads]):
            if len(torques) != 1 or column in torques or not trial.has_form_of(Meaning.TIGHTENING, column):
                continue
            verdict = trial.verdict("nut-grip", Choice(Meaning.TIGHTENING, column), Choice(Meaning.TORQUE, torques[0]))
            grows = (self.values.power(column, trial.size.bore) or 0) > limits.TORQUE_POWER
            if grows and _is_steady(verdict, math.inf):
                yield column, Proof(Meaning.TIGHTENING, "it stands beside the nut, and the rating goes with it")

    def is_code_column(self, column: int) -> bool:
        """Whether it is text at either end of the table that differs from size to size."""
        values = self.values
        is_outermost = column in (0, values.width - 1) and values.kinds[column] == Kind.CODE
        return is_outermost and forms.is_code(values, column, self.trial.size.bore)
