"""What a table's values say about each column, given which are d and D. Every test has a name and a plain answer."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from catproof.columns import limits
from catproof.columns.reading import Size
from catproof.columns.values import Logs, Values, middle, spread
from catproof.headers.meanings import PRESSURES, Meaning
from catproof.headers.units import Quantity
from catproof.laws import handbook
from catproof.model.grid import Kind
from catproof.physics import screws

Scales = frozenset[float]
"""The sizes of the units that a column may be in."""

_POWERS_OF_TEN = (1e-3, 0.01, 0.1, 1.0, 10.0, 100.0, 1e3)


class Balance(NamedTuple):
    """Three columns for which Mt = Fa × dw / 2 nearly holds in some units."""

    shaft: int
    torque: int
    force: int
    miss: float  # beyond what rounding explains
    as_printed: bool  # in units that the header prints, or with the force in newtons


def law_of(formula: Callable[..., float | None], *logs: Logs | float) -> Logs:
    """A law of the handbook on whole columns, from logarithms to logarithms."""
    result: Logs = np.log(np.asarray(formula(*map(np.exp, logs)), dtype=float))
    return result


def mostly_within(logs: Logs, bounds: tuple[float, float]) -> bool:
    inside = (logs > math.log(bounds[0])) & (logs < math.log(bounds[1]))
    return int(np.count_nonzero(inside)) >= limits.MOST * len(logs)


class Evidence:
    def __init__(self, values: Values, size: Size, scales: dict[Quantity, Scales], aside: Collection[int]) -> None:
        self.values, self.size, self.scales = values, size, scales
        self.free = [j for j in values.numeric if j not in (size.bore, size.outer) and j not in aside]
        self._to_mm = math.log(size.bore_scale)
        self.can_be, self.law_for = cache(self._can_be), cache(self._law_for)

    # What the values cannot be

    def has_type_of(self, meaning: Meaning, column: int) -> bool:
        kind = self.values.kinds[column]
        match meaning:
            case Meaning.OTHER:
                return True
            case Meaning.RELEASE:
                return column in self.values.logs
            case Meaning.THREAD:
                bare = kind == Kind.NUMBER and all(value in screws.PITCH_MM for value in self.values.numbers(column))
                return kind == Kind.THREAD or (bare and not self.values.threads)
            case Meaning.NUT:
                return column in self.values.nuts or column in self.nut_threads
            case Meaning.CODE:
                return kind != Kind.THREAD and column not in self.values.nuts and self._names_each_size(column)
            case Meaning.COUNT:
                return column in self.free and self._is_whole(column)
            case Meaning.CLASS:
                return column in self.free and self._takes_values_from(column, screws.CLASSES)
            case Meaning.STANDARD:
                return column in self.free and self._takes_values_from(column, screws.STANDARDS)
        if column in self.values.fractions and meaning.quantity != Quantity.LENGTH:
            return False
        return column in self.free and not self.multiplies_thread(column)

    def _can_be(self, meaning: Meaning, column: int, scales: Scales) -> bool:
        """False only where no sound element has such values."""
        if not self.has_type_of(meaning, column):
            return False
        match meaning:
            case Meaning.SHAFT:
                return any(self.is_below_bore(column, scale) for scale in scales)
            case Meaning.TORQUE:
                power = self.values.power(column, self.size.bore)
                is_balanced = any(balance.torque == column for balance in self.balances)
                grows = power is None or power >= limits.RATING_POWER
                return is_balanced or (grows and self.is_bearable(column, scales))
            case Meaning.SHAFT_PRESSURE | Meaning.HUB_PRESSURE:
                return self._is_like_pressure(column, scales)
            case Meaning.TIGHTENING:
                bearable = (self.tightens(column, j, scales, limits.TIGHTENING_SHARE) for j in self.screw_threads)
                return not self.screw_threads or any(bearable)
            case Meaning.COUNT:
                return not self.values.threads or self.stands_by_thread(column)
            case Meaning.CODE if column in self.values.numeric:
                return column in (0, self.values.width - 1) or self.values.kinds[column - 1] == Kind.CODE
            case Meaning.MASS:
                return self._is_like_mass(column, scales)
            case Meaning.DIMENSION:
                return self._is_like_length(column, scales)
            case Meaning.INERTIA:
                return (self.values.power(column, self.size.bore) or math.inf) > limits.MASS_POWER[0]
            case Meaning.SPEED:
                return (self.values.power(column, self.size.bore) or 0) <= 0
        return True

    # The law that bears out what a label only allows

    def _law_for(self, meaning: Meaning, column: int, scales: Scales) -> str | None:
        if not self.can_be(meaning, column, scales):
            return None
        match meaning:
            case Meaning.TORQUE if any(balance.torque == column for balance in self.balances):
                return "torque-force"
            case Meaning.TORQUE if self.is_bearable(column, scales) and self.outgrows_lengths(column):
                return "torque-floor"
            case Meaning.FORCE if any(balance.force == column for balance in self.balances):
                return "torque-force"
            case Meaning.SHAFT if self._is_shaft(column):
                return "shaft-in-bore"
            case Meaning.SHAFT_PRESSURE | Meaning.HUB_PRESSURE if meaning in self._pressures(column):
                return "pressure-ratio"
            case Meaning.TIGHTENING if self.is_screw_torque(column, scales):
                return "screw-limit"
            case Meaning.COUNT if self.values.threads:
                return "screw-force"
            case Meaning.THREAD if column in self.values.threads or self._is_tightened(column):
                return "screw-limit"
            case Meaning.MASS if self.size.outer is not None and self.values.power(column, self.size.outer):
                return "mass-volume"
        return None

    # Sizes and ratings

    def is_below_bore(self, column: int, scale: float) -> bool:
        shaft, bore = self.values.together(column, self.size.bore)
        return mostly_within(shaft + math.log(scale) - bore - self._to_mm, limits.SHAFT_PER_BORE)

    def varies_within_sizes(self, column: int) -> bool:
        """Whether it has more values than there are sizes, as the shafts of a shrink disc have."""
        bores, cells = self.values.printed[self.size.bore], self.values.printed[column]
        steps_alone = (np.abs(np.diff(cells)) > 0) & ~(np.abs(np.diff(bores)) > 0)
        return bool(steps_alone.sum() >= max(2, len(self.values.known(column)) / 4))

    def _is_shaft(self, column: int) -> bool:
        """A diameter inside the bore is the shaft, unless the ratings go with the bore itself."""
        misses = {
            j: min((b.miss for b in self.balances if b.shaft == j), default=1.0) for j in (column, self.size.bore)
        }
        return self.varies_within_sizes(column) or misses[column] <= misses[self.size.bore]

    def is_bearable(self, column: int, scales: Scales) -> bool:
        torque, bore = self.values.together(column, self.size.bore)
        floor, ceiling = (law_of(law, bore + self._to_mm) for law in (handbook.torque_floor, handbook.torque_ceiling))
        return any(middle(floor - torque) < math.log(scale) < middle(ceiling - torque) for scale in scales)

    def outgrows_lengths(self, column: int) -> bool:
        power = self.values.power(column, self.size.bore)
        often_new = self.values.distinct(column) >= 0.6 * len(self.values.tokens[column])
        return often_new and (power is None or power >= limits.TORQUE_POWER)

    @cached_property
    def balances(self) -> list[Balance]:
        values, columns = self.values, self.free
        if len(columns) < 2:
            return []
        logs = np.array([values.logs[j] for j in columns])
        rounding = np.array([self._rounding(j) for j in columns])
        printed = [force / torque for force in self.scales[Quantity.FORCE] for torque in self.scales[Quantity.TORQUE]]
        factors = np.log([*printed, *(_POWERS_OF_TEN if self.size.bore_scale == 1 else ())])
        shafts = [(j, s) for j in columns for s in self.scales[Quantity.LENGTH] if self.is_below_bore(j, s)]
        found = []
        for shaft, scale in [(self.size.bore, self.size.bore_scale), *shafts]:
            expected = law_of(handbook.torque_force, logs, values.logs[shaft] + math.log(scale))
            excess = logs[:, None, :] - expected[None, :, :]
            usual = np.median(excess, axis=2)
            factor = factors[np.abs(usual[:, :, None] - factors).argmin(axis=2)]
            miss = np.median(np.abs(excess - factor[:, :, None]), axis=2) - rounding[:, None] - rounding[None, :]
            for t, f in np.argwhere(miss < limits.NEARLY_HOLDS):
                as_printed = any(math.isclose(math.exp(factor[t, f]), size) for size in [*printed, 1e-3])
                found.append(Balance(shaft, columns[t], columns[f], float(miss[t, f]), as_printed))
        return [b for b in found if len(set(b[:3])) == 3 and self._grows_as_rating(b.torque)]

    def _grows_as_rating(self, column: int) -> bool:
        """Lengths stay the same over several sizes, and three of them can obey a law by chance."""
        often_new = self.values.distinct(column) >= 0.6 * len(self.values.tokens[column])
        return often_new and (self.values.power(column, self.size.bore) or 1) >= 0.9

    def _rounding(self, column: int) -> float:
        """By how much the printed digits leave the usual row uncertain."""
        shares = sorted(token.step / token.value / 4 for token in self.values.tokens[column] if token.value)
        return min(shares[len(shares) // 2], limits.HOLDS)

    def _is_like_pressure(self, column: int, scales: Scales) -> bool:
        logs = np.sort(self.values.logs[column])
        in_range = any(mostly_within(logs + math.log(scale), limits.PRESSURE_MPA) for scale in scales)
        return in_range and logs[-1 - len(logs) // 10] - logs[len(logs) // 10] < math.log(limits.PRESSURE_SPREAD)

    def pressure_miss(self, shaft: int, hub: int) -> Logs:
        """How far each row is from pw × d = pn × D."""
        assert self.size.outer is not None
        on_shaft, on_hub, outer, bore = self.values.together(shaft, hub, self.size.outer, self.size.bore)
        outer, bore = outer + math.log(self.size.outer_scale), bore + self._to_mm
        return on_shaft - law_of(handbook.pressure_ratio, on_hub, outer, bore)

    @cached_property
    def pressure_pairs(self) -> list[tuple[int, int]]:
        """Neighbours that stand to each other as the pressures on shaft and hub do."""
        level = [j for j in self.free if self._is_like_pressure(j, self.scales[Quantity.PRESSURE])]
        pairs = [(i, j) for i in level for j in (i + 1, i - 1) if j in level and self.size.outer is not None]
        misses = {pair: self.pressure_miss(*pair) for pair in pairs}
        greater = [(i, j) for i, j in pairs if middle(self.values.logs[i] - self.values.logs[j]) > 0]
        return [p for p in greater if abs(middle(misses[p])) < 0.35 and spread(misses[p]) < 1.5 * limits.HOLDS]

    def _pressures(self, column: int) -> set[Meaning]:
        roles = (Meaning.SHAFT_PRESSURE, Meaning.HUB_PRESSURE)
        return {roles[pair.index(column)] for pair in self.pressure_pairs if column in pair} & PRESSURES

    def _is_like_mass(self, column: int, scales: Scales) -> bool:
        if self.size.outer is None:
            return True
        mass, outer, bore = self.values.together(column, self.size.outer, self.size.bore)
        outer_mm, bore_mm = math.exp(middle(outer)) * self.size.outer_scale, math.exp(middle(bore) + self._to_mm)
        per_mm = handbook.mass_volume(outer_mm, bore_mm, 1)
        low, high = limits.MASS_LENGTH_MM
        ring_like = any(low * per_mm < math.exp(middle(mass)) * scale < high * per_mm for scale in scales)
        power = self.values.power(column, self.size.outer)
        return ring_like and (power is None or limits.MASS_POWER[0] < power < limits.MASS_POWER[1])

    def _is_like_length(self, column: int, scales: Scales) -> bool:
        if self.size.outer is None:
            return True
        length, outer = self.values.together(column, self.size.outer)
        share = math.exp(middle(length - outer)) * min(scales) / self.size.outer_scale
        return share < limits.LENGTH_PER_OUTER

    def _names_each_size(self, column: int) -> bool:
        sizes = self.values.distinct(self.size.bore)
        return self.values.distinct(column) >= max(0.8 * min(len(self.values.tokens[column]), sizes), 0.25 * sizes)

    # Screws

    @cached_property
    def nut_threads(self) -> list[int]:
        """A thread wider than the bore goes around the shaft."""
        pairs = {j: self.values.together(j, self.size.bore) for j in self.values.threads}
        return [j for j, (thread, bore) in pairs.items() if np.mean(thread > bore + self._to_mm) > limits.MOST]

    @cached_property
    def screw_threads(self) -> list[int]:
        return [j for j in self.values.threads if j not in self.nut_threads]

    def _takes_values_from(self, column: int, allowed: Collection[float]) -> bool:
        numbers = self.values.numbers(column)
        return sum(value in allowed for value in numbers) > limits.MOST * len(numbers)

    def _is_whole(self, column: int) -> bool:
        numbers = self.values.numbers(column)
        return sum(value.is_integer() and value <= limits.MOST_SCREWS for value in numbers) >= limits.MOST * len(
            numbers
        )

    def multiplies_thread(self, column: int) -> bool:
        """As the 6 of "6 x M8" does."""
        return column + 1 in self.values.threads and self.values.paired[column + 1]

    def stands_by_thread(self, column: int) -> bool:
        """Between a count and its thread stands nothing but the screws' torque, length, class or holes."""

        def belongs(other: int, thread: int) -> bool:
            if other not in self.free:
                return False
            torque = self.tightens(other, thread, self.scales[Quantity.TORQUE], limits.TIGHTENING_SHARE)
            per_thread = self.values.logs[other] - self.values.logs[thread]
            return torque or middle(per_thread) > math.log(2) or mostly_within(per_thread, limits.HOLE_PER_THREAD)

        def between(thread: int) -> Sequence[int]:
            return range(min(column, thread) + 1, max(column, thread))

        near = [thread for thread in self.values.threads if abs(thread - column) <= 2]
        return any(all(belongs(other, thread) for other in between(thread)) for thread in near)

    def tightening_share(self, column: int, thread: int) -> Logs:
        torque, threads = self.values.together(column, thread)
        return torque - np.log([handbook.screw_limit(size) for size in np.exp(threads).round(2).tolist()])

    def tightens(self, column: int, thread: int, scales: Scales, bounds: tuple[float, float]) -> bool:
        share = self.tightening_share(column, thread)
        return any(mostly_within(share + math.log(scale), bounds) for scale in scales)

    def is_screw_torque(self, column: int, scales: Scales) -> bool:
        """A screw's torque is a steady share of what its thread takes, so it changes only when the thread does."""

        def is_set_by(thread: int) -> bool:
            few_steps = self.values.distinct(column) <= 2 * len(set(self.values.known(thread)))
            return few_steps and self.tightens(column, thread, scales, limits.USUAL_TIGHTENING_SHARE)

        return any(map(is_set_by, self.screw_threads))

    def _is_tightened(self, thread: int) -> bool:
        beside = (j for j in self.free if 0 < abs(j - thread) <= 2)
        return any(
            self.tightens(j, thread, self.scales[Quantity.TORQUE], limits.USUAL_TIGHTENING_SHARE) for j in beside
        )
