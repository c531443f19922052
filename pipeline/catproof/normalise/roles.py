"""Decide what each column of a product table is, from header words, units, value shapes and physics together."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from catproof.model.grid import Grid
from catproof.normalise import cell_units, placement, vocabulary
from catproof.normalise import labels as roles
from catproof.normalise.casting import Caster, Header
from catproof.normalise.columns import Columns
from catproof.normalise.headings import KINDS
from catproof.normalise.labels import Column, Label, atoms, evidence
from catproof.normalise.profile import Profile, Size
from catproof.normalise.sequence import label_sequence
from catproof.normalise.twins import find_twins
from catproof.normalise.vocabulary import Unit
from catproof.tables.tokens import INCHES

_MOST_SIZES, _SIZES_ON_TRUST = 6, 3  # pairs of columns to try as d and D; the later ones need a law on their side
_CLEAR_LEAD = 1.5  # about the worth of one fitting unit
_MANY = {roles.DIMENSION, roles.OTHER_TORQUE, roles.REPEAT}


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
    header = _sole_units(["inch" for unit in columns.units if unit in INCHES]) | _sole_units(near)
    printed = dict.fromkeys(unit for text in near for atom in atoms(text) for unit in atom.units)
    for foreign, (twin, unit) in find_twins(grid, printed).items():
        columns.set_aside(foreign, twin, unit.name)
    as_printed = placement.as_printed(grid, lines_above)
    loose = [] if grid.captions else label_sequence(lines_above)[1]
    readings: list[tuple[float, list[Column]]] = []
    for tried, size in enumerate(islice(_sizes(columns, as_printed, header), _MOST_SIZES)):
        caster = Caster(Profile(columns, size), header)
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
    return _best(readings) if readings else None


def _best(readings: list[tuple[float, list[Column]]]) -> list[Column]:
    """Each column knows the other role, if any, that a reading nearly as good gives it as d, D or the torque."""
    worth, best = max(readings, key=lambda pair: pair[0])
    rivals = {
        j: other.role
        for own, reading in readings
        for j, other in enumerate(reading)
        if own > worth - _CLEAR_LEAD and other.role in roles.ESSENTIAL and other.role != best[j].role
        if not any(vocabulary.meanings(s).get(roles.SHAFT) == vocabulary.USUAL for s in best[j].label.symbols)
    }
    return [column._replace(rival=rivals.get(j)) for j, column in enumerate(best)]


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
    grid: Grid, lines_above: Sequence[str], caster: Caster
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
    for role in sorted({column.role for column in columns if column.role} - _MANY):
        claims = sorted((column for column in columns if column.role == role), key=lambda column: -column.weight)
        release = role in (roles.THREAD, roles.COUNT) and sum(c.role == roles.THREAD for c in columns) > series
        surplus += claims[series + release :]
    return surplus


def _worth(columns: list[Column]) -> float:
    """A role counts once. A reading that needs it twice has put some label on the wrong column."""
    lawful = {roles.TORQUE, roles.FORCE} <= {column.role for column in columns if column.fit > 2}
    order = [column.role for column in columns if column.role in (roles.BORE, roles.FORCE)]
    lawful &= order[:1] == [roles.BORE]  # the law holds just as well with d and Fa swapped, but d is printed first
    size = [(j, c) for j, c in enumerate(columns) if c.role in (roles.BORE, roles.OUTER)]
    usual = {c.label.symbols for _, c in size} == {("d",), ("D",)}, size[-1][0] - size[0][0] == 1
    pressed = any(column.role == roles.HUB_PRESSURE and column.fit > 2 for column in columns)
    unnamed_shafts = [c for c in columns if c.role == roles.SHAFT and roles.SHAFT not in evidence(c.label)]
    unnamed_shafts *= 1 + any(c.role == roles.SHAFT_PRESSURE for c in columns)  # shrink discs seldom print one
    surplus = sum(column.weight + 0.5 for column in _surplus(columns) + unnamed_shafts)
    return sum(column.weight for column in columns) - surplus + 5 * (lawful + pressed) + 2 * sum(usual)


def _sizes(columns: Columns, labels: list[Label], header: Header) -> Iterator[Size]:
    def named(role: str) -> int | None:
        own = {j: evidence(labels[j]) for j in columns.numeric}
        weights = {j: said.get(role, 0) - 0.3 * (said.get(roles.SHAFT, 0) >= 3) for j, said in own.items()}
        best = max(weights, key=lambda j: weights[j] - 1.5 * bool(labels[j].unit(role)))  # whichever has the unit
        return best if weights[best] >= 2.5 else None

    def scale(column: int) -> float:
        unit = cell_units.completed(labels[column], columns.units[column]).unit(roles.BORE) or header.get("length")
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
    return found.issuperset(roles.ESSENTIAL) and (named or _names_size(columns))


def names_other_parts(columns: list[Column], lines_above: Sequence[str]) -> bool:
    """Couplings and limiters have a bore and a torque too. Pressures or an axial force set our elements apart."""
    if {c.role for c in columns} & {roles.FORCE, roles.SHAFT_PRESSURE, roles.HUB_PRESSURE, roles.SHAFT}:
        return False
    near = [*lines_above[-12 - 2 * len(columns) :], *(column.label.text for column in columns)]
    said = frozenset().union(*(vocabulary.concepts(line) for line in near if len(line) < 80))
    return "other_part" in said and not said & KINDS
