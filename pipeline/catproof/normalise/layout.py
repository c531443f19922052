"""From the roles of a table's columns to its series: which columns each one owns, and which all of them share."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median

from catproof.model.grid import WORD, Grid
from catproof.model.records import DIMENSION, EXTRA
from catproof.normalise import labels as roles
from catproof.normalise.columns import thread_diameter
from catproof.normalise.labels import Column

Part = dict[str, int]
"""One series of a table: the grid column of each of its fields."""

_RATINGS = (roles.FORCE, roles.SHAFT_PRESSURE, roles.HUB_PRESSURE)
_KEPT_IN_CELLS = (roles.SPEED, roles.INERTIA, roles.BENDING, roles.OTHER_TORQUE, roles.REPEAT, roles.STANDARD)


def _is_filler(grid: Grid, index: int) -> bool:
    """Words that every cell repeats around its number, as in "Ms 14 Nm"."""
    tokens = [token for token in grid.column(index) if token]
    return grid.slots.count(grid.slots[index]) > 1 and all(token.kind == WORD for token in tokens)


def _repeats_in_other_unit(grid: Grid, columns: Sequence[Column], index: int) -> bool:
    own = columns[index]
    for j, other in enumerate(columns):
        alike = other.role == own.role and other.label.symbols == own.label.symbols
        if own.unit and other.unit and alike and own.unit.size != 1 == other.unit.size:
            pairs = zip(grid.column(index), grid.column(j), strict=True)
            ratios = [a.value * own.unit.size / b.value for a, b in pairs if a and b and a.value and b.value]
            if ratios and abs(median(ratios) - 1) < 0.05:
                return True
    return False


def split_parts(grid: Grid, columns: Sequence[Column], exact: bool) -> list[Part]:
    """One part per torque column. A role that occurs as often goes to each in turn, and the others are shared."""
    usable = [j for j in range(len(columns)) if not (_is_filler(grid, j) or _repeats_in_other_unit(grid, columns, j))]
    by_role: dict[str | None, list[int]] = defaultdict(list)
    for j in usable:
        released = "release" in columns[j].label.concepts or (
            "release" in columns[j].label.context and len([k for k in usable if columns[k].role == columns[j].role]) > 1
        )
        by_role[None if released else columns[j].role].append(j)
    torques = by_role[roles.TORQUE]
    parts: list[Part] = [{} for _ in torques]
    for role, own in by_role.items():
        if role is None or role == roles.DIMENSION or role in _KEPT_IN_CELLS or not own:
            continue
        if len(own) != len(torques):
            own = [_likeliest(role, own, columns, by_role)]
        for number, part in enumerate(parts):
            owner = max(sum(torque < own[0] for torque in torques) - 1, 0)
            private = role in _RATINGS or (role == roles.MASS and own[0] < torques[-1] and own[0] > torques[0])
            if len(own) == len(torques):
                part[role] = own[number]
            elif number == owner or not private:
                part[role] = own[0]
    taken = {j for part in parts for j in part.values()}
    names = {j: _name(columns, j, exact) for j in usable if j not in taken}
    for number, part in enumerate(parts):
        for j, name in names.items():
            twins = [k for k, other in names.items() if other == name]
            if len(twins) == len(parts):
                part[name] = twins[number]
            else:
                part[name if j == twins[0] else f"{EXTRA}{name.partition(':')[2]} (column {j + 1})"] = j
        _tell_nut_from_screw(grid, part)
    return parts


def _likeliest(role: str, own: list[int], columns: Sequence[Column], by_role: dict[str | None, list[int]]) -> int:
    """Of two groups of screws, the one that clamps stands by the tightening torque; the other is for release."""
    if role in (roles.COUNT, roles.THREAD) and by_role.get(roles.TIGHTENING):
        threads = [j for j, column in enumerate(columns) if column.role == roles.THREAD]
        group = threads if len(threads) == len(own) else own
        return own[group.index(min(group, key=lambda j: abs(j - by_role[roles.TIGHTENING][0])))]
    return max(own, key=lambda j: columns[j].weight)


def _name(columns: Sequence[Column], index: int, exact: bool) -> str:
    role, label = columns[index].role, columns[index].label
    if role in (roles.DIMENSION, roles.SHAFT, roles.BORE, roles.OUTER) and label.text:
        symbol = label.symbols[-1] if label.symbols else label.text
        others = {symbol for column in columns for symbol in column.label.symbols}
        misread = symbol == "|" or (symbol == "I" and not exact and "l" not in others)
        return DIMENSION + ("l" if misread else symbol)
    if role in (roles.COUNT, roles.THREAD):
        return f"{EXTRA}release_{role}"
    return EXTRA + (role if role in _KEPT_IN_CELLS else label.text or f"column {index + 1}")


def _tell_nut_from_screw(grid: Grid, part: Part) -> None:
    """A thread wider than the bore goes around the shaft: it belongs to a nut."""
    if roles.THREAD in part:
        pairs = zip(grid.column(part[roles.THREAD]), grid.column(part[roles.BORE]), strict=True)
        wider = [(thread_diameter(t.text) or 0) > d.value >= 3 for t, d in pairs if t and d and d.value]
        if wider and all(wider) and len(wider) > 1:
            part[EXTRA + "nut_thread" if roles.NUT in part else roles.NUT] = part.pop(roles.THREAD)
