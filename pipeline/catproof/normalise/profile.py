"""What the values of a table say about the role of each column, whatever its header claims."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from catproof.model import grid as kinds
from catproof.normalise import labels as roles
from catproof.normalise import vocabulary
from catproof.normalise.columns import Columns, Logs
from catproof.physics import joint, screws

IMPOSSIBLE = -9.0
_TEXT_ROLES = (roles.THREAD, roles.NUT, roles.CODE)


class Size(NamedTuple):
    """The columns of d and D, and the millimetres in one of their units."""

    bore: int
    outer: int
    bore_scale: float = 1.0
    outer_scale: float = 1.0


def _median(values: Logs) -> float:
    return float(np.sort(values)[len(values) // 2])


def _spread(values: Logs) -> float:
    return _median(np.abs(values - _median(values)))


class Profile:
    """Scores, from `IMPOSSIBLE` to about 4, for a column in a role, given which columns are d and D."""

    def __init__(self, columns: Columns, size: Size) -> None:
        self.columns, self.size = columns, size
        self.bore = columns.logs[size.bore] + math.log(size.bore_scale)
        self.outer = columns.logs[size.outer] + math.log(size.outer_scale)
        self._cache: dict[tuple[str, int, float], float] = {}
        self._slopes: dict[int, float] = {}
        others = [j for j in columns.numeric if j not in size[:2]]
        self._shafts = [j for j in others if self._is_below_bore(j)]
        misses = self._torque_force_misses(others)
        self._misses = misses
        self._balanced = {triple for triple, miss in misses.items() if miss < 0.035}

    def _is_below_bore(self, column: int) -> bool:
        ratio = self.columns.ratios(column, self.size.bore)
        return bool(np.mean((ratio > 0.45) & (ratio < 1.001)) >= 0.8)

    def _torque_force_misses(self, others: list[int]) -> dict[tuple[int, int, int], float]:
        """Every (shaft, torque, force) for which Mt = Fa × d / 2 nearly holds in some units, and how nearly."""
        if len(others) < 2:
            return {}
        logs = np.array([self.columns.logs[j] for j in others])
        sizes = [t.size / f.size for t in vocabulary.units_of("torque") for f in vocabulary.units_of("force")]
        usual = np.log([1, 1e3, 1e-3, 10, 0.1, 100])
        factors = np.log(sizes) if self.size.bore_scale != 1 else usual
        found: dict[tuple[int, int, int], float] = {}
        for shaft in (self.size.bore, *self._shafts):
            excess = logs[None, :, :] + self.columns.logs[shaft] + math.log(self.size.bore_scale / 2) - logs[:, None, :]
            middle = np.sort(excess, axis=2)[:, :, excess.shape[2] // 2]
            unsteady = np.sort(np.abs(excess - middle[:, :, None]), axis=2)[:, :, excess.shape[2] // 2]
            miss = np.maximum(unsteady, np.abs(middle[:, :, None] - factors).min(axis=2))
            found |= {(shaft, others[t], others[f]): float(miss[t, f]) for t, f in np.argwhere(miss < 0.15)}
        return {own: miss for own, miss in found.items() if len(set(own)) == 3 and self._may_be_torque(own[1])}

    def _may_be_torque(self, column: int) -> bool:
        """Lengths stay the same over several sizes, and three of them can obey the law by chance."""
        values = self.columns.values(column)
        return len(set(values)) >= 0.6 * len(values) and self._grows(column, 0.9)

    def _grows(self, column: int, power: float) -> bool:
        """Whether the values rise at least with this power of the bore. Too narrow a range of sizes cannot tell."""
        if column not in self._slopes:
            printed = self.columns.spans[column]
            run = self.bore[printed] - self.bore[printed].mean()
            narrow = float(np.ptp(run)) < 0.4
            self._slopes[column] = math.inf if narrow else float(run @ self.columns.logs[column][printed] / (run @ run))
        return self._slopes[column] >= power

    def balances(self, torque: int, force: int, *, nearly: bool = False) -> bool:
        return any(pair[1:] == (torque, force) for pair in (self._misses if nearly else self._balanced))

    def force_of(self, torque: int) -> int:
        """Of the columns that balance a torque, the one that does so best."""
        return min((miss, force) for (_, own, force), miss in self._misses.items() if own == torque)[1]

    def level(self, column: int, scale: float) -> float:
        return _median(self.columns.logs[column]) + math.log(scale) if column in self.columns.logs else 0.0

    def score(self, role: str, column: int, scale: float = 1.0) -> float:
        if (role, column, scale) not in self._cache:
            self._cache[role, column, scale] = self._score(role, column, scale)
        return self._cache[role, column, scale]

    def _score(self, role: str, column: int, scale: float) -> float:
        kind = self.columns.kinds[column]
        if column in self.columns.repeats:
            return IMPOSSIBLE
        if role in _TEXT_ROLES:
            return self._text_score(role, column, kind)
        if column not in self.columns.numeric:
            return IMPOSSIBLE if kind not in (kinds.NUMBER, kinds.JUNK) or role in (roles.BORE, roles.OUTER) else -0.2
        if column in self.size[:2] and role not in (roles.BORE, roles.OUTER):
            return IMPOSSIBLE
        if self._multiplies_thread(column) and role not in (roles.COUNT, roles.BORE, roles.OUTER):
            return IMPOSSIBLE
        logs = self.columns.logs[column] + math.log(scale)
        match role:
            case roles.BORE | roles.OUTER:
                own = self.size.bore if role == roles.BORE else self.size.outer
                return -1.5 if column != own else 4.0 if self.columns.paired[self.size.outer] else 2.0
            case roles.SHAFT:
                pairs = {(t, f) for s, t, f in self._balanced if s == column}
                proven = pairs - {(t, f) for s, t, f in self._balanced if s == self.size.bore}
                thin = _median(self.columns.logs[column] - self.columns.logs[self.size.bore]) < math.log(0.62)
                frail = _median(self.outer - self.bore) < math.log(1.2)  # for a shrink disc
                return IMPOSSIBLE if column not in self._shafts else (3.0 if proven else 0.5) - thin - frail
            case roles.TORQUE:
                low, high = joint.TORQUE_PER_CUBED_SHAFT
                fits = low < math.exp(_median(logs - 3 * self.bore)) < high
                proven_torque = any(torque == column for _, torque, _ in self._balanced)
                return (1.0 if fits else -1.0) + 2.0 * proven_torque - 4.0 * (not self._grows(column, 0.6))
            case roles.FORCE:
                if any(force == column for _, _, force in self._balanced):
                    return 2.5
                return 1.2 if any(force == column for _, _, force in self._misses) else -0.5
            case roles.SHAFT_PRESSURE | roles.HUB_PRESSURE:
                return self._pressure_score(role, column, logs)
            case roles.COUNT:
                return self._count_score(column)
            case roles.TIGHTENING:
                return self._tightening_score(column, logs)
            case roles.CLASS:
                values = self.columns.values(column)
                return 3.0 if sum(v in screws.CLASSES for v in values) > 0.8 * len(values) else IMPOSSIBLE
            case roles.STANDARD:
                return 4.0 if set(self.columns.values(column)) <= screws.STANDARDS else IMPOSSIBLE
            case roles.INERTIA:
                return 1.5 if 3.8 < self._power_of_outer(column, 0) < 6 else 0.0
            case roles.SPEED:
                return 1.5 if -1.3 < self._power_of_outer(column, 0) < -0.7 and logs.max() > 7 else 0.0
            case roles.MASS:
                return self._mass_score(column, logs)
            case roles.DIMENSION:
                return 0.3 if _median(logs - self.outer) < math.log(4) else -2.0
        return 0.0

    def _text_score(self, role: str, column: int, kind: str) -> float:
        is_nut = column in self.columns.nuts
        if role == roles.NUT:
            return 4.0 if is_nut else IMPOSSIBLE
        if role == roles.THREAD:
            bare = kind == kinds.NUMBER and all(value in screws.PITCH_MM for value in self.columns.values(column))
            beside = any(abs(thread - column) == 1 for thread in self.columns.threads)
            return (
                4.0 if kind == kinds.THREAD else 0.6 + self._is_tightened(column) if bare and not beside else IMPOSSIBLE
            )
        texts = [token.text for token in self.columns.tokens[column]]
        sizes = len(set(self.columns.values(self.size.bore)))
        distinct = len(set(texts)) >= max(0.8 * min(len(texts), sizes), 0.5 * sizes) and column not in self.size[:2]
        if kind == kinds.THREAD or not distinct or is_nut:
            return IMPOSSIBLE
        outermost = column in (0, len(self.columns.kinds) - 1)
        return (0.0 if outermost else -0.5) if kind == kinds.NUMBER else 2.5 if outermost else 1.0

    def _pressure_score(self, role: str, column: int, logs: Logs) -> float:
        if not 12 < math.exp(_median(logs)) < 1500:
            return -2.0
        if self.pressure_pair and not self.columns.captioned:
            return 2.5 if self.pressure_pair.get(column) == role else -0.5
        sign = 1 if role == roles.SHAFT_PRESSURE else -1
        for partner in (column - 1, column + 1):
            if partner in self.columns.numeric and partner not in self.size[:2]:
                ratio = sign * (self.columns.logs[column] - self.columns.logs[partner]) + self.bore - self.outer
                if -0.25 < _median(ratio) < 0.35 and _spread(ratio) < 0.06 and not self._grows_much(column):
                    return 1.5
        return -1.0 if self._grows_much(column) else 0.5

    @cached_property
    def pressure_pair(self) -> dict[int, str]:
        """The roles of the only two neighbours for which pw × d = pn × D holds closely, while D / d changes."""
        logs, wall = self.columns.logs, self.outer - self.bore
        free = {j for j in self.columns.numeric if j not in self.size[:2] and not self._grows_much(j)}
        free = {j for j in free if 20 < math.exp(_median(logs[j])) < 900}
        pairs = [(i, j) for i in free for j in (i - 1, i + 1) if j in free and np.ptp(wall) > 0.1]
        found = [(i, j) for i, j in pairs if np.quantile(np.abs(logs[i] - logs[j] - wall), 0.8) < 0.035]
        return dict(zip(found[0], (roles.SHAFT_PRESSURE, roles.HUB_PRESSURE), strict=True)) if len(found) == 1 else {}

    def _mass_score(self, column: int, logs: Logs) -> float:
        """A mass goes with the square or the cube of D. A class or a length rises less, and an inertia more."""
        area = joint.ring_mass(math.exp(_median(self.bore)), math.exp(_median(self.outer)), 1)
        ring_like = area > 0 and 1.5 < math.exp(_median(logs)) / area < 700
        masses, outers = (len(set(self.columns.values(j))) for j in (column, self.size.outer))
        stepped = outers > 5 and masses < 0.5 * outers
        if ring_like and not stepped and 1.2 < self._power_of_outer(column, 2.5) < 3.8:
            return 0.7
        return -1.5 if self.columns.captioned else -2.5

    def _power_of_outer(self, column: int, unknown: float) -> float:
        printed = self.columns.spans[column]
        run = self.outer[printed] - self.outer[printed].mean()
        return unknown if np.ptp(run) < 0.3 else float(run @ self.columns.logs[column][printed] / (run @ run))

    def _grows_much(self, column: int) -> bool:
        return self._grows(column, 0.9) and self._slopes[column] < math.inf

    def _count_score(self, column: int) -> float:
        values = self.columns.values(column)
        if sum(value.is_integer() and 1 <= value <= 200 for value in values) < 0.85 * len(values):
            return IMPOSSIBLE
        threads, slots = self.columns.threads, self.columns.slots
        if self._multiplies_thread(column):
            return 4.0
        if any(slots[column] == slots[thread] for thread in threads if thread > column):
            return 2.4
        near = [thread for thread in threads if abs(thread - column) <= 2]
        if not self.columns.captioned and any(self._tightens(column, thread) for thread in near):
            return -1.5
        if any(self._counts_force(column, thread) for thread in near):
            return 2.4
        distance = min((abs(thread - column) for thread in near), default=9)
        return {1: 1.5, 2: 0.9}.get(distance, 0.0) - 0.8 * (max(values) > 100)

    def _multiplies_thread(self, column: int) -> bool:
        """As the 6 of "6 x M8" does."""
        return column + 1 in self.columns.threads and self.columns.paired[column + 1]

    def _counts_force(self, count: int, thread: int) -> bool:
        """Whether the axial force per screw goes with the thread's section, and much better than the force does."""
        logs = self.columns.logs
        forces = [logs[force] for force in {force for _, _, force in self._balanced} - {count}]
        torques = (j for j in self.columns.numeric if j not in (count, *self.size[:2]) and self._may_be_torque(j))
        for force in forces or [logs[torque] - self.bore for torque in torques]:
            per_section = force - 2 * logs[thread]
            if len(per_section) > 4 and _spread(per_section - logs[count]) < min(0.05, _spread(per_section) / 3):
                return True
        return False

    def _tightens(self, column: int, thread: int) -> bool:
        """Whether a column close to the thread holds, in every row, just what screws of that size are tightened to."""
        share = self.columns.logs[column] - self._screw_limits(thread)
        return abs(column - thread) <= 2 and bool(np.mean((share > -0.5) & (share < 0.1)) > 0.9)

    def _is_tightened(self, thread: int) -> bool:
        return any(self._tightens(column, thread) for column in self.columns.numeric if column != thread)

    def _screw_limits(self, thread: int) -> Logs:
        sizes = np.exp(self.columns.logs[thread]).round(1).tolist()
        return np.log([screws.max_tightening_torque(max(size, 1), screws.STRONGEST_CLASS) for size in sizes])

    def _tightening_score(self, column: int, logs: Logs) -> float:
        """A screw's torque is a steady share of what its thread takes. A nut's stands beside the nut."""
        screwed = [j for j in self.columns.threads if self.columns.logs[j].mean() < self.bore.mean() + 0.02]
        bearable = False
        for thread in screwed:
            limit = self._screw_limits(thread)
            share, run = logs - limit, limit - limit.mean()
            if not -2.0 < _median(share) < 0.3:
                continue
            bearable = True
            if np.ptp(limit) < 0.3:  # one thread throughout proves little
                if len(set(self.columns.values(column))) > 2 and np.ptp(limit) < 0.01:
                    return -1.5
                return 2.0 if self._tightens(column, thread) else 1.0 if _spread(share) < 0.1 else 0.0
            if _spread(share) < 0.2 and run @ logs / (run @ run) > 0.7:
                steps = len(set(self.columns.values(column))) / len(set(np.exp(self.columns.logs[thread]).round()))
                return 2.8 if steps <= 2.5 else 1.0  # a length may rise with the thread too, but in many more steps
        beside = [j + 1 for j in self.columns.nuts + [j for j in self.columns.threads if j not in screwed]]
        return 2.0 if column in beside else 0.0 if not screwed else -0.5 if bearable else -1.5
