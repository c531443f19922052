"""Decide what each column of a product table is, from header words, units, value shapes and physics together."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from catproof.model.grid import Grid
from catproof.normalise import labels as roles
from catproof.normalise import placement, vocabulary
from catproof.normalise.headings import KINDS
from catproof.normalise.labels import QUANTITIES, Column, Label, atoms, evidence, label_sequence
from catproof.normalise.profile import Columns, Profile, Size
from catproof.normalise.ratings import settle_ratings
from catproof.normalise.vocabulary import Unit

CONVINCING = 2.4
"""The sum of header evidence and value score from which a column takes a role. A law that holds is enough alone."""

_MOST_SIZES, _SIZES_ON_TRUST = 6, 3  # pairs of columns to try as d and D; the later ones need a law on their side
_SELF_EVIDENT = (
    roles.BORE, roles.OUTER, roles.SHAFT, roles.FORCE, roles.THREAD, roles.NUT, roles.COUNT, roles.TIGHTENING,
    roles.CLASS, roles.CODE, roles.MASS,
)  # fmt: skip


Header = dict[str | None, Unit]
"""Per quantity, the only unit of it that is printed in a header. It serves the columns that have none of their own."""


def _sole_units(texts: Sequence[str]) -> Header:
    printed = [atom.units for text in texts for atom in atoms(text) if atom.units]
    # "kg" and "lb" are masses here. They count as forces only where they stand over a force.
    units = {unit for own in printed for unit in own if len(own) == 1 or unit.quantity != "force"}
    counts = Counter(unit.quantity for unit in units)
    return {unit.quantity: unit for unit in units if counts[unit.quantity] == 1}


def read_columns(grid: Grid, lines_above: Sequence[str]) -> list[Column] | None:
    """The best reading of a table, or None if it shows no bore, outer diameter and torque."""
    columns = Columns(grid)
    if len(columns.numeric) < 3 or len(grid.slots) > 80:
        return None
    texts = [*lines_above, *(caption.text for row in grid.captions for caption in row)]
    if not any(map(_may_name_torque, reversed(texts))):
        return None
    near = [caption.text for row in grid.captions[-4:] for caption in row] or lines_above[-3 * len(grid.slots) :]
    header = _sole_units(near)
    as_printed = placement.as_printed(grid, lines_above)
    loose = [] if grid.captions else label_sequence(lines_above)[1]
    readings: list[tuple[float, list[Column]]] = []
    for tried, size in enumerate(islice(_sizes(columns, as_printed, header), _MOST_SIZES)):
        caster = _Caster(Profile(columns, size), header, bool(grid.captions))
        if tried >= _SIZES_ON_TRUST and not caster.proven_torques:
            continue
        plain = caster.cast(as_printed, loose)
        if grid.captions and _is_product_table(plain) and not _surplus(plain) and all(map(_is_settled, plain)):
            return plain
        # What stands over a column is its header, unless much speaks against it.
        one_to_one = all(column.role in evidence(column.label) for column in plain[1:])
        own = [(2.0 if grid.captions else 4.0 if one_to_one else -2.0, plain)]
        own += (
            []
            if placement.is_complete(grid)
            else [
                (bias, caster.cast(labels, units))
                for labels, units, bias in _other_placements(grid, lines_above, caster)
            ]
        )
        readings += [(_worth(reading) + bias, reading) for bias, reading in own if _is_product_table(reading)]
        if grid.captions and readings and _names_size(max(readings, key=lambda pair: pair[0])[1]):
            break
    return max(readings, key=lambda pair: pair[0])[1] if readings else None


def _may_name_torque(text: str) -> bool:
    labels = (
        Label(a.text, (a.text,) * (a.kind == "symbol"), vocabulary.concepts(a.text), a.units) for a in atoms(text)
    )
    return any(roles.TORQUE in evidence(label) for label in labels)


def _is_settled(column: Column) -> bool:
    """The values bear the label out, or the label makes no claim."""
    return bool(column.label.text) and (column.fit >= 0 if column.role else not evidence(column.label))


def _names_size(columns: list[Column]) -> bool:
    """Whether d and D stand under their usual symbols, so that no other pair of columns need be tried."""
    return all(c.weight >= 5 for c in columns if c.role in (roles.BORE, roles.OUTER))


def _other_placements(
    grid: Grid, lines_above: Sequence[str], caster: "_Caster"
) -> Iterator[tuple[list[Label], list[tuple[Unit, ...]], float]]:
    width = len(grid.slots)
    caption_rows = [" ".join(caption.text for caption in row) for row in grid.captions]
    for labels in placement.closed_up(grid):
        yield labels, [], 0.5
    sequence, loose = label_sequence(lines_above)
    yield placement.in_order(sequence, width, caster.gain), loose, 0.0
    yield placement.line_by_line(caption_rows or lines_above[-8:], width, caster.gain), loose, -3.0


def _surplus(columns: list[Column]) -> list[Column]:
    """The weakest claims to roles that are claimed more often than there are series in the table."""
    series = max(sum(column.role == roles.TORQUE for column in columns), 1)
    surplus = []
    for role in sorted({column.role for column in columns if column.role} - {roles.DIMENSION, roles.OTHER_TORQUE}):
        claims = sorted((column for column in columns if column.role == role), key=lambda column: -column.weight)
        release = role in (roles.THREAD, roles.COUNT) and sum(c.role == roles.THREAD for c in columns) > series
        surplus += claims[series + release :]
    return surplus


def _worth(columns: list[Column]) -> float:
    """A role counts once. A reading that needs it twice has put some label on the wrong column."""
    lawful = {roles.TORQUE, roles.FORCE} <= {column.role for column in columns if column.fit > 2}
    order = [column.role for column in columns if column.role in (roles.BORE, roles.FORCE)]
    lawful &= order[:1] == [roles.BORE]  # the law holds just as well with d and Fa swapped, but d is printed first
    return sum(column.weight for column in columns) - sum(c.weight + 0.5 for c in _surplus(columns)) + 5 * lawful


def _sizes(columns: Columns, labels: list[Label], header: Header) -> Iterator[Size]:
    def named(role: str) -> int | None:
        own = {j: evidence(labels[j]) for j in columns.numeric}
        weights = {j: said.get(role, 0) - 0.3 * (said.get(roles.SHAFT, 0) >= 3) for j, said in own.items()}
        best = max(weights, key=lambda j: weights[j])
        return best if weights[best] >= 2.5 else None

    def scale(column: int) -> float:
        unit = labels[column].unit(roles.BORE) or header.get("length")
        return unit.size if unit else 1.0

    bore, outer = named(roles.BORE), named(roles.OUTER)
    if bore is not None and outer is not None and bore != outer:
        above = columns.logs[outer].mean() - columns.logs[bore].mean()
        if above > 0 or scale(outer) > scale(bore):
            yield Size(bore, outer, scale(bore), scale(outer))
    yield from (Size(i, j, scale(i), scale(j)) for i, j in columns.size_pairs() if (i, j) != (bore, outer))


def _is_product_table(columns: list[Column]) -> bool:
    found = {column.role for column in columns}
    named = any(column.role == roles.TORQUE and roles.TORQUE in evidence(column.label) for column in columns)
    return {roles.BORE, roles.OUTER, roles.TORQUE} <= found and (named or _names_size(columns))


class _Caster:
    def __init__(self, profile: Profile, header: Header, positioned: bool) -> None:
        self.profile, self.header, self.positioned = profile, header, positioned
        self._known: dict[tuple[Label, int], Column] = {}
        self._evident: dict[int, dict[str, float]] = {}

    @cached_property
    def proven_torques(self) -> list[int]:
        """Among many columns of like numbers, some pairs obey the law by chance. Then it proves nothing."""
        proven = [j for j in self.profile.columns.numeric if self.profile.score(roles.TORQUE, j) > 2]
        forces = set(map(self.profile.force_of, proven))
        return [j for j in proven if j not in forces] if len(proven) <= 3 else []

    def best(self, label: Label, index: int) -> Column:
        if (label, index) not in self._known:
            options = [Column(None, label, 0.0)]
            claims = {} if self.positioned and "trade" in label.concepts else self._unprompted(index) | evidence(label)
            if not self.positioned and self.proven_torques and not self._may_balance(index):
                claims.pop(roles.TORQUE, None)
            for role, weight in claims.items():
                unit = label.unit(role) or (None if label.units else self.header.get(QUANTITIES.get(role)))
                if role == roles.MASS and unit and not weight and index == len(self.profile.columns.kinds) - 1:
                    weight = 1.8  # a mass unit somewhere in the header, and a last column that nothing names
                fit = self.profile.score(role, index, unit.size if unit else 1.0)
                if weight + fit >= CONVINCING:
                    options.append(Column(role, label, weight + fit, unit, fit))
            self._known[label, index] = max(options, key=lambda own: (round(own.weight, 6), own.weight - own.fit))
        return self._known[label, index]

    def _may_balance(self, torque: int) -> bool:
        return any(self.profile.balances(torque, force, nearly=True) for force in self.profile.columns.numeric)

    def _unprompted(self, index: int) -> dict[str, float]:
        """The roles that the column's values may prove with no help from a label."""
        if index not in self._evident:
            likely = (role for role in _SELF_EVIDENT if role == roles.MASS or self.profile.score(role, index) > 0.5)
            self._evident[index] = {role: -0.55 * (role == roles.SHAFT) for role in likely}
            if not self.positioned:  # a law that holds says more than the order of the labels
                proven = self.proven_torques
                self._evident[index] |= {roles.TORQUE: 0.0} if index in proven else {}
                self._evident[index] |= {roles.FORCE: 0.3} if index in map(self.profile.force_of, proven) else {}
        return self._evident[index]

    def gain(self, label: Label, index: int) -> tuple[float, str | None]:
        column = self.best(label, index)
        if column.role is None or column.role not in evidence(label):
            # A label that we cannot use still stands for a column, and keeps the others in their places.
            return (0.3, "extra") if self.best(Label(), index).role is None else (0.0, None)
        bare = self.best(Label(), index)
        taken = 0.0 if bare.role == column.role else self._held.get(column.role, 0.0)
        return max(column.weight - bare.weight - taken, 0.5), column.role

    @cached_property
    def _held(self) -> dict[str | None, float]:
        """The roles that some column has without a label. A label that gives one to another column gains little."""
        bare = (self.best(Label(), index) for index in range(len(self.profile.columns.kinds)))
        return {
            column.role: column.weight for column in bare if column.role in (roles.COUNT, roles.TORQUE, roles.FORCE)
        }

    def cast(self, labels: list[Label], loose: Sequence[tuple[Unit, ...]] = ()) -> list[Column]:
        columns = [self.best(label, index) for index, label in enumerate(labels)]
        columns = settle_ratings(columns, self.profile, self.positioned)
        for quantity in ("torque", "force", "length", "pressure"):
            # A row of units below the symbols goes to the columns of each quantity in order.
            bare = [j for j, c in enumerate(columns) if QUANTITIES.get(c.role or "") == quantity and not c.label.units]
            units = [unit for meanings in loose for unit in meanings[:1] if unit.quantity == quantity]
            if len(bare) == len(units):
                for index, unit in zip(bare, units, strict=True):
                    columns[index] = columns[index]._replace(unit=unit)
        return columns


def names_other_parts(columns: list[Column], lines_above: Sequence[str]) -> bool:
    """Couplings and limiters have a bore and a torque too. Pressures or an axial force set our elements apart."""
    if {c.role for c in columns} & {roles.FORCE, roles.SHAFT_PRESSURE, roles.HUB_PRESSURE, roles.SHAFT}:
        return False
    said = frozenset().union(*(vocabulary.concepts(line) for line in lines_above[-12:] if len(line) < 80))
    return "other_part" in said and not said & KINDS
