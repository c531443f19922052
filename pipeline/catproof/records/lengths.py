"""What a series' lengths mean. Makers call them B, H2 or L as they please, so each meaning needs a ground.

The grounds are tried in the order of `length_roles`. A length that has none keeps its symbol, and gets no meaning.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import permutations
from statistics import median
from typing import NamedTuple

from catproof.assemble.parts import Part
from catproof.columns import limits
from catproof.headers import vocabulary
from catproof.headers.meanings import Meaning
from catproof.identify.named_table import NamedTable
from catproof.laws import choosers
from catproof.model.lengths import BODY, CONTACT, FLANGE, WIDTH, Ground, Meant, Roles
from catproof.model.records import DIMENSION, Record, column_name
from catproof.physics import screws

_EXACT_MM = 0.3  # a length in inches is rounded
_WASHER_MM = 4.0
_HEXAGON_MM = 0.7  # by which the height of a hexagon head differs between standards
_BREADTH = DIMENSION + "B"
_FRICTION = (0.105, 0.135)  # that makers reckon with for oiled steel
_STEADY = 0.04  # the share by which that friction may scatter in three quarters of the sizes
_WIDEST_FLANGE = 2.0  # times D


class Width(NamedTuple):
    """The overall width with the screws, which `products` publishes."""

    dimension: str  # such as "dimension:B"
    column: int
    reason: str


class _Lengths(NamedTuple):
    """What the grounds go by."""

    table: NamedTable
    part: Part
    sizes: list[Record]  # one record of each
    names: list[str]  # the dimensions that are no diameters
    longest: str


class _Found(NamedTuple):
    role: str
    dimension: str
    ground: Ground
    reason: str


def length_roles(table: NamedTable, part: Part, records: Sequence[Record]) -> tuple[Roles, Width | None, list[str]]:
    """Also the dimensions that are no diameters."""
    sizes = list({record.size: record for record in records}.values())
    names = [name for name in choosers.lengths(sizes) if name in part]
    longest = max(names, key=lambda name: sum(record.value(name) or 0 for record in sizes), default="")
    lengths = _Lengths(table, part, sizes, names, longest)
    found: dict[str, _Found] = {}
    for ground in (_by_hint, _by_header, _by_screw_heads, _by_lack_of_screws, _by_overhang, _by_friction, _by_diameter):
        for one in ground(lengths) if sizes else ():
            is_taken = one.role == CONTACT and any(other.dimension == one.dimension for other in found.values())
            if not is_taken:
                found.setdefault(one.role, one)
    width = Width(found[WIDTH].dimension, part[found[WIDTH].dimension], found[WIDTH].reason) if WIDTH in found else None
    return {role: Meant(one.dimension, one.ground) for role, one in found.items()}, width, names


def with_stated_roles(roles: Roles, record: Record, hinted: Mapping[str, str], legend: Mapping[str, str]) -> Roles:
    """A hint outranks all other grounds, and the legend counts where there is none. Both give a role its symbol."""

    def meant(stated: Mapping[str, str], ground: Ground) -> Roles:
        found = ((role, _dimension_called(symbol, record)) for role, symbol in stated.items())
        return {role: Meant(dimension, ground) for role, dimension in found if dimension}

    return meant(legend, Ground.LEGEND) | roles | meant(hinted, Ground.HINT)


def _dimension_called(symbol: str, record: Record) -> str | None:
    """A small l is often set as a capital I."""
    spellings = (DIMENSION + one for one in (symbol, symbol.replace("I", "l")))
    return next((name for name in spellings if name in record.cells), None)


def _by_hint(lengths: _Lengths) -> Iterator[_Found]:
    for name, j in lengths.part.items():
        if lengths.table.columns[j].is_width:
            yield _Found(WIDTH, name, Ground.HINT, "a hint says so")


def _by_header(lengths: _Lengths) -> Iterator[_Found]:
    for name, j in lengths.part.items():
        label = lengths.table.columns[j].label
        if name.startswith(DIMENSION) and (role := role_in_words(label.text)):
            yield _Found(role, name, Ground.HEADER, "its header says so")
        elif name == lengths.longest and vocabulary.Concept.TOTAL in label.concepts:
            yield _Found(WIDTH, name, Ground.HEADER, "its header calls it the whole length")


def role_in_words(text: str) -> str | None:
    """Of a header, or of what a legend says about a symbol."""
    said = vocabulary.statements(text)
    return next((role for statement, role in _ROLES_IN_WORDS.items() if statement in said), None)


_ROLES_IN_WORDS = {
    vocabulary.Statement.BODY_WIDTH: BODY,
    vocabulary.Statement.CONTACT_LENGTH: CONTACT,
    vocabulary.Statement.FLANGE_DIAMETER: FLANGE,
}


def _by_screw_heads(lengths: _Lengths) -> Iterator[_Found]:
    """A socket head is as high as its thread is wide. Shrink discs mostly have hexagon heads, which are lower."""
    sizes, whole, is_disc = lengths.sizes, lengths.longest, lengths.table.kind == "shrink_disc"
    for body in sorted(lengths.names, key=lambda name: -sum(record.value(name) or 0 for record in sizes)):
        if _is_longer_by_head(sizes, whole, body, float, (-_EXACT_MM, _EXACT_MM)):
            head = " and the height of a screw's head"
        elif (
            whole == _BREADTH
            and not is_disc
            and _is_longer_by_head(sizes, whole, body, float, (-_EXACT_MM, _WASHER_MM))
        ):
            head = ", a screw's head and its washer"
        elif is_disc and _is_longer_by_head(sizes, whole, body, screws.hexagon_head, (-_HEXAGON_MM, _HEXAGON_MM)):
            head = " and the height of a hexagon head"
        else:
            continue
        yield _Found(WIDTH, whole, Ground.LAW, f"it is {column_name(body)}{head}")
        yield _Found(BODY, body, Ground.LAW, "")


def _is_longer_by_head(
    sizes: Sequence[Record], whole: str, body: str, height: Callable[[float], float], slack: tuple[float, float]
) -> bool:
    """It has to hold for every thread. A flange is often as high as a head too, but not for all."""
    kept: dict[float, list[bool]] = {}
    for record in sizes:
        if (a := record.value(whole)) and (b := record.value(body)) and (thread := record.value(Meaning.THREAD)):
            kept.setdefault(thread, []).append(slack[0] <= a - b - height(thread) <= slack[1])
    rows = [holds for found in kept.values() for holds in found]
    is_for_all = all(2 * sum(found) > len(found) for found in kept.values() if len(found) > 1)
    is_varied = len(kept) > 1 or whole == _BREADTH
    return is_for_all and is_varied and _is_kept(rows)


def _is_kept(rows: Sequence[bool]) -> bool:
    return sum(rows) >= max(limits.FEWEST_ROWS, limits.MOST * len(rows))


def _by_lack_of_screws(lengths: _Lengths) -> Iterator[_Found]:
    table, part = lengths.table, lengths.part
    if len(lengths.names) < 2 or any(column.meaning is None for column in table.columns):
        return  # a withheld column may be longer
    if table.kind == "clamping_ring" and Meaning.THREAD not in part:
        reason = "it is the longest length of an element without screws"
    elif lengths.longest == _BREADTH and Meaning.NUT in part:
        reason = "it is B, and the longest length of an element whose nut is part of it"
    else:
        return
    yield from (_Found(role, lengths.longest, Ground.LAW, reason) for role in (WIDTH, BODY))


def _by_overhang(lengths: _Lengths) -> Iterator[_Found]:
    """A shrink disc is as wide as its inner ring and what overhangs that, on one side or on both."""
    for whole, ring, overhang in permutations(lengths.names[:6], 3) if lengths.table.kind == "shrink_disc" else ():
        rows = [(r.value(whole) or 0, r.value(ring) or 0, r.value(overhang) or 0) for r in lengths.sizes]
        rows = [row for row in rows if all(row)]
        for sides in (1, 2):
            if _is_kept([b > c and abs(a - b - sides * c) <= _EXACT_MM for a, b, c in rows]):
                yield _Found(BODY, whole, Ground.LAW, "")
                yield _Found(CONTACT, ring, Ground.LAW, "")


def _by_friction(lengths: _Lengths) -> Iterator[_Found]:
    """The torque is the friction times the pressure, the area and the radius. One length gives the same friction in
    every size, and one that oiled steel has."""
    steadiness = {}
    for name in lengths.names if lengths.table.kind != "shrink_disc" else ():
        frictions = [friction for record in lengths.sizes if (friction := _friction(record, name))]
        if len(frictions) >= limits.FEWEST_ROWS:
            usual = median(frictions)
            steadiness[name] = sorted(abs(one / usual - 1) for one in frictions)[len(frictions) * 3 // 4], usual
    for name in sorted(steadiness, key=steadiness.__getitem__)[:1]:
        scatter, friction = steadiness[name]
        if scatter <= _STEADY and _FRICTION[0] <= friction <= _FRICTION[1]:
            yield _Found(CONTACT, name, Ground.LAW, "")


def _friction(record: Record, length: str) -> float | None:
    """pn × D is pw × d, so either pressure will do."""
    torque, bore, outer, contact = map(record.value, (Meaning.TORQUE, Meaning.BORE, Meaning.OUTER, length))
    if not (torque and bore and outer and contact):
        return None
    pressing = (record.value(Meaning.HUB_PRESSURE) or 0) * outer or (record.value(Meaning.SHAFT_PRESSURE) or 0) * bore
    return 2000 * torque / (math.pi * pressing * bore * contact) if pressing else None


def _by_diameter(lengths: _Lengths) -> Iterator[_Found]:
    """The greatest diameter beyond D is that of a flange or a nut. A shrink disc's D is its outermost."""
    diameters = [name for name in lengths.part if name.startswith(DIMENSION + "D") and "min" not in name]
    shares = {name: _over_outer(lengths.sizes, name) for name in diameters if lengths.table.kind != "shrink_disc"}
    beyond = [name for name, found in shares.items() if _is_kept([1 < share < _WIDEST_FLANGE for share in found])]
    if beyond:
        yield _Found(FLANGE, max(beyond, key=lambda name: median(shares[name])), Ground.LAW, "")


def _over_outer(sizes: Sequence[Record], name: str) -> list[float]:
    return [value / outer for size in sizes if (value := size.value(name)) and (outer := size.value(Meaning.OUTER))]
