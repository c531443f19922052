"""Families: the series, of whatever maker, that are copies of one design.

Two series are twins if they share most sizes, and in those the thread, the flange and their main lengths. A family is
grown from the closest twins. Two families become one if more of their pairs are twins than differ.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from statistics import median

from catproof.articles.identity import series_key
from catproof.articles.sizes import Size
from catproof.model.lengths import BODY, FLANGE, Ground, Meant, Roles

SAME_LENGTH_MM = 0.55  # a length in inches is rounded, and makers round 34.4 and 34.5 alike
_SAME_FLANGE = 0.05  # as a share. A flange lies outside the hub, and makers turn it a little differently
_FEWEST_SHARED = 4  # sizes
_SHARE_OF_SIZES = 0.4  # of the shorter series, that twins have in common
_MOST = 0.6  # of the shared sizes
_NEARLY_ALL = 0.8
_MAIN_LENGTH = 0.3  # of the longest. Shorter ones are gaps and overhangs, which many designs have alike

Key = tuple[str, str]
Diameters = tuple[float, float]


@dataclass(eq=False)
class _Series:
    key: Key
    sizes: dict[Diameters, Size] = field(default_factory=dict)

    @property
    def first(self) -> Size:
        return next(iter(self.sizes.values()))

    @property
    def shape(self) -> object:
        """Equal for series that differ in nothing but names and ratings."""
        sizes = ((at, size.screw_thread, *size.dimensions.items()) for at, size in self.sizes.items())
        return self.first.kind, *self.first.roles.items(), frozenset(sizes)

    def main_lengths(self) -> list[str]:
        found = ((name, [size.dimensions.get(name, 0) for size in self.sizes.values()]) for name in self.first.lengths)
        levels = {name: median(values) for name, values in found}
        return [name for name, level in levels.items() if level > _MAIN_LENGTH * max(levels.values())]


@dataclass(frozen=True)
class Families:
    names: Mapping[Key, str]
    roles_by_twin: Mapping[Key, Roles]  # those that a series has no ground of its own for


def families_of(sizes: Sequence[Size]) -> Families:
    copies = _by_shape(sizes)
    compared = [_Comparison(*pair) for pair in _with_shared_sizes(list(copies))]
    twins = sorted((pair for pair in compared if pair.are_twins), key=lambda pair: -pair.closeness)
    family_of = _grown(list(copies), twins, compared)
    lent = _roles_by_twin([pair for pair in twins if family_of[pair.one] is family_of[pair.other]])
    families = {id(family): family for family in family_of.values()}.values()
    members = [[copy for shape in family for copy in copies[shape]] for family in families]
    return Families(_names(members), {copy.key: lent[shape] for shape in lent for copy in copies[shape]})


def _grown(
    shapes: Sequence[_Series], twins: Sequence["_Comparison"], compared: Sequence["_Comparison"]
) -> dict[_Series, list[_Series]]:
    """Per series its family. The members of one share the same list."""
    votes = {frozenset((pair.one, pair.other)): pair.are_twins - pair.differ for pair in compared}
    family_of = {shape: [shape] for shape in shapes}
    for twin in twins:
        left, right = family_of[twin.one], family_of[twin.other]
        if left is not right and sum(votes.get(frozenset((a, b)), 0) for a in left for b in right) > 0:
            left += right
            family_of |= dict.fromkeys(right, left)
    return family_of


def _by_shape(sizes: Sequence[Size]) -> dict[_Series, list[_Series]]:
    """Per shape its first series, and all that have it. Only the first ones need to be compared."""
    by_key: dict[Key, _Series] = {}
    for size in sizes:
        if size.bore_mm and size.outer_diameter_mm:
            series = by_key.setdefault(series_key(size), _Series(series_key(size)))
            series.sizes.setdefault((round(size.bore_mm, 1), round(size.outer_diameter_mm, 1)), size)
    alike = defaultdict(list)
    for _, series in sorted(by_key.items()):
        alike[series.shape if series.first.lengths else series].append(series)
    return {copies[0]: copies for copies in alike.values()}


def _with_shared_sizes(shapes: Sequence[_Series]) -> list[tuple[_Series, _Series]]:
    having = defaultdict(list)
    for series in shapes:
        for diameters in series.sizes:
            having[series.first.kind, diameters].append(series)
    shared = Counter(pair for found in having.values() for pair in combinations(found, 2))
    return [pair for pair, count in shared.items() if count >= _FEWEST_SHARED]


class _Comparison:
    """Of two series, in the sizes that both have."""

    def __init__(self, one: _Series, other: _Series) -> None:
        self.one, self.other = one, other
        self._shared = [(size, other.sizes[at]) for at, size in one.sizes.items() if at in other.sizes]
        self._own, self._theirs = one.main_lengths(), other.main_lengths()
        self.alike = [(a, b) for a in self._own for b in self._theirs if self._agreement(a, b) >= _MOST]
        self.equal = [(a, b) for a, b in self.alike if self._agreement(a, b) >= _NEARLY_ALL]
        self.differ = self._threads_differ() or self._flanges_differ() or self._bodies_differ()

    @property
    def are_twins(self) -> bool:
        """Makers print different lengths of one design, so one length of each may lack its counterpart."""
        fewest = min(len(self._own), len(self._theirs))
        matched = min(len({a for a, _ in self.alike}), len({b for _, b in self.alike}))
        has_sizes = len(self._shared) >= _SHARE_OF_SIZES * min(len(self.one.sizes), len(self.other.sizes))
        return has_sizes and not self.differ and matched >= max(min(fewest, 2), fewest - 1, 1)

    @property
    def closeness(self) -> float:
        return sum(self._agreement(a, b) for a, b in self.alike) * len(self._shared)

    def _pairs(self, own: str, theirs: str) -> list[tuple[float, float]]:
        both = ((a, b) for a, b in self._shared if own in a.dimensions and theirs in b.dimensions)
        return [(a.dimensions[own], b.dimensions[theirs]) for a, b in both]

    def _agreement(self, own: str, theirs: str) -> float:
        return sum(abs(a - b) <= SAME_LENGTH_MM for a, b in self._pairs(own, theirs)) / len(self._shared)

    def _threads_differ(self) -> bool:
        same = [a.screw_thread == b.screw_thread for a, b in self._shared if a.screw_thread and b.screw_thread]
        return sum(same) < _MOST * len(same)

    def _flanges_differ(self) -> bool:
        own, theirs = (series.first.roles.get(FLANGE) for series in (self.one, self.other))
        if not (own and theirs):
            return bool(own or theirs)
        pairs = self._pairs(own.dimension, theirs.dimension)
        return sum(abs(a / b - 1) <= _SAME_FLANGE for a, b in pairs) < _MOST * len(pairs)

    def _bodies_differ(self) -> bool:
        own, theirs = (series.first.roles.get(BODY) for series in (self.one, self.other))
        return bool(own and theirs and self._agreement(own.dimension, theirs.dimension) < _MOST)


def _roles_by_twin(twins: Sequence[_Comparison]) -> dict[_Series, Roles]:
    """A length that equals one of a twin's means what that does. Where twins disagree, it gets no meaning."""
    offers: dict[_Series, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for twin in twins:
        turned = [(theirs, own) for own, theirs in twin.equal]
        for taker, lender, alike in ((twin.one, twin.other, twin.equal), (twin.other, twin.one, turned)):
            for role, meant in lender.first.roles.items():
                offers[taker][role] |= {own for own, theirs in alike if theirs == meant.dimension}
    return {series: _undisputed(series, roles) for series, roles in offers.items()}


def _undisputed(series: _Series, offers: Mapping[str, set[str]]) -> Roles:
    taken = {meant.dimension for meant in series.first.roles.values()}
    sole = {role: min(names) for role, names in offers.items() if len(names) == 1 and names.isdisjoint(taken)}
    return {role: Meant(name, Ground.TWIN) for role, name in sole.items()}


def _names(families: Sequence[Sequence[_Series]]) -> dict[Key, str]:
    """A family goes by its series with the most sizes, and by that one's maker too if the name alone is taken."""
    names: dict[Key, str] = {}
    taken: Counter[str] = Counter()
    for family in sorted(families, key=lambda family: -len(family)):
        named = [series for series in family if series.first.series]
        if named:
            largest = max(named, key=lambda series: len(series.sizes)).first
            name = str(largest.series)
            name = f"{name} ({largest.maker or 'unknown maker'})" if taken[name] else name
            taken[name] += 1
            names |= {series.key: name if taken[name] == 1 else f"{name} {taken[name]}" for series in family}
    return names
