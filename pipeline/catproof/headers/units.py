"""Units in any spelling, by a grammar of prefixes, products and quotients."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.vocabulary import Concept
from catproof.model.field import Quantity


class Unit(NamedTuple):
    quantity: Quantity
    name: str
    size: float  # in mm, kN, Nm, MPa, kg, kg·m² or 1/min

    @property
    def is_imperial(self) -> bool:
        return bool(re.search(r"inch|ft|lb|kip|oz|[pk]si", self.name))


class _Factor(NamedTuple):
    name: str
    measures: str
    size: float
    power: int


_QUANTITIES = {
    (("length", 1),): (Quantity.LENGTH, 1e-3),
    (("force", 1),): (Quantity.FORCE, 1e3),
    (("mass", 1),): (Quantity.MASS, 1.0),
    (("pressure", 1),): (Quantity.PRESSURE, 1e6),
    (("force", 1), ("length", 1)): (Quantity.TORQUE, 1.0),
    (("force", 1), ("length", -1)): (Quantity.TORQUE, 1.0),  # "ft/lbs": makers write the product with a stroke
    (("force", -1), ("length", 1)): (Quantity.TORQUE, 1.0),
    (("force", 1), ("length", -2)): (Quantity.PRESSURE, 1e6),
    (("length", 2), ("mass", 1)): (Quantity.INERTIA, 1.0),
    (("force", 1), ("length", 2)): (Quantity.INERTIA, 9.80665),
}
"""Per product of powers: the quantity, and our unit of it in SI units."""

_JOINT = r"\.? ?[·.*⋅•∙×x/-] ?|\.? |"
_POWER = re.compile(r" ?\^?2(?![0-9.,])")
_LETTERS = re.compile(r"[^\W\d_]+")
_LONGEST = 24
_IMPERIAL = ("inch", "ft", "lb", "lbf", "kip", "oz", "ozf")
_IN_POUNDS = frozenset({Concept.MASS, Concept.FORCE, Concept.PRELOAD})


@cache
def _spellings() -> dict[str, list[_Factor]]:
    grammar = vocabulary.load("units.yaml")
    factors: dict[str, list[_Factor]] = {}
    for name, (size, measures, takes_prefix, *spellings) in grammar["bases"].items():
        prefixes = [("", 1, "")]
        if takes_prefix:
            prefixes += [(key, entry[0], text) for key, entry in grammar["prefixes"].items() for text in entry[1:]]
        for spelling in spellings:
            for prefix, times, text in prefixes:
                factors.setdefault(text + spelling, []).append(_Factor(prefix + name, measures, size * times, 1))
    return factors


def _factors_at(text: str, start: int) -> Iterator[tuple[_Factor, int]]:
    """Each factor that the text may hold from here, with its end."""
    letters = _LETTERS.match(text, start)
    for factor, length in _factors_beginning(letters[0]) if letters else ():
        yield factor, start + length
        if factor.measures == "length" and (power := _POWER.match(text, start + length)):
            yield factor._replace(power=2), power.end()


@lru_cache(maxsize=1 << 12)
def _factors_beginning(word: str) -> list[tuple[_Factor, int]]:
    spellings = _spellings()
    return [(factor, end) for end in range(1, len(word) + 1) for factor in spellings.get(word[:end], ())]


def _products_at(text: str, start: int) -> Iterator[tuple[tuple[_Factor, ...], int]]:
    for first, end in _factors_at(text, start):
        yield (first,), end
        joint = re.compile(_JOINT).match(text, end)
        for second, stop in _factors_at(text, joint.end()) if joint else ():
            divides = joint is not None and "/" in joint[0]
            yield (first, second._replace(power=-second.power) if divides else second), stop


@lru_cache(maxsize=1 << 10)
def _unit_of(factors: tuple[_Factor, ...]) -> Unit | None:
    known = _QUANTITIES.get(tuple(sorted((factor.measures, factor.power) for factor in factors)))
    if known is None:
        return None
    quantity, ours = known
    if len({factor.name in _IMPERIAL for factor in factors}) > 1:
        return None  # "Ft kN" is a symbol and its unit
    if quantity == Quantity.TORQUE:
        if any(factor.power < 0 for factor in factors) and not any(f.name in ("ft", "inch") for f in factors):
            return None  # N/mm is a stiffness
        factors = tuple(factor._replace(power=1) for factor in factors)
    size = 1.0
    for factor in factors:
        size *= factor.size**factor.power
    return Unit(quantity, _name(factors), float(f"{size / ours:.12g}"))


def _name(factors: tuple[_Factor, ...]) -> str:
    first, *rest = sorted(factors, key=lambda factor: factor.measures == "length")
    if not rest:
        return first.name
    length = rest[0].name + "²" * (abs(rest[0].power) == 2)
    joint = "/" if rest[0].power < 0 else "" if first.name.endswith("N") else "·"
    return first.name + joint + length


@cache
def _idioms() -> list[tuple[Unit, re.Pattern[str]]]:
    return [
        (Unit(Quantity(quantity), name, size), re.compile(rf"(?:{pattern})(?![^\W_])"))
        for name, quantity, size, pattern in vocabulary.load("units.yaml")["idioms"]
    ]


@cache
def _doubtful() -> frozenset[str]:
    return frozenset(vocabulary.load("units.yaml")["doubtful"])


def _readings_at(text: str, start: int) -> dict[int, list[Unit]]:
    """Per end, what the text up to there may mean."""
    found: dict[int, list[Unit]] = {}
    for factors, end in _products_at(text, start):
        if not (text[end : end + 1].isalnum() or text.startswith("°", end)) and (unit := _unit_of(factors)):
            found.setdefault(end, []).append(unit)
    for unit, pattern in _idioms():
        if idiom := pattern.match(text, start):
            found[idiom.end()] = [unit]
    return found


def _lowered(text: str) -> str:
    """In lower case and without accents, letter for letter."""
    return text.lower() if text.isascii() else "".join(map(_lowered_letter, text))


@cache
def _lowered_letter(char: str) -> str:
    return vocabulary.fold(char)[:1] or char


@lru_cache(maxsize=1 << 10)
def parse(text: str) -> tuple[Unit, ...]:
    """All that a text which is known to be a unit may mean. "lb" is a force or a mass."""
    lowered = _lowered(text.strip().replace("²", "2")).rstrip(".")
    return _distinct(_readings_at(lowered, 0).get(len(lowered), []))


def unit(name: str, quantity: Quantity) -> Unit:
    return next(found for found in parse(name) if found.quantity == quantity)


def _distinct(units: list[Unit]) -> tuple[Unit, ...]:
    """One per quantity: a kilogram in an inertia is a mass."""
    return tuple({unit.quantity: unit for unit in sorted(units, key=lambda unit: "f" not in unit.name)}.values())


def find_units(text: str) -> list[tuple[int, int, tuple[Unit, ...]]]:
    """Each unit in a header, with its extent and all that it may mean."""
    lowered = _lowered(text)
    starts = [found.start() for found in re.finditer(r"(?<![^\W_])[^\W_]|[\"”″′]", lowered)]
    readings = {start: found for start in starts if (found := _readings_at(lowered[: start + _LONGEST], start))}
    is_row = sum(any(lowered[s:e] not in _doubtful() for e in ends) for s, ends in readings.items()) > 2
    units: list[tuple[int, int, tuple[Unit, ...]]] = []
    for start, ends in readings.items():
        before = units[-1][1] if units else 0
        if start < before or _is_preposition(lowered[before:start], lowered, start, readings, is_row):
            continue
        for end in sorted(ends, reverse=True):
            if _stands_as_unit(text, lowered, start, end, is_row):
                units.append((start, end, _distinct(ends[end])))
                break
    return units


def _is_preposition(
    words: str, text: str, start: int, readings: dict[int, dict[int, list[Unit]]], is_row: bool
) -> bool:
    """The "in" of "Torque in lb-ft" and of "Weight in lb" is no inch, as it is in "Torque in lb"."""
    if not text.startswith("in ", start) or start + 3 not in readings or max(readings[start]) == start + 2:
        return False
    if is_row and not words.strip():
        return False
    tail = text[max(readings[start]) : max(readings[start + 3])]
    if tail and not (is_row and tail[0] == " "):
        return True
    said = vocabulary.concepts(words) if words.rstrip()[-1:].isalpha() else frozenset()
    return bool(said & _IN_POUNDS) and Concept.TORQUE not in said


def _stands_as_unit(text: str, lowered: str, start: int, end: int, is_row: bool) -> bool:
    """In a row of units a space parts them: "lbf inch" is two there, and one anywhere else."""
    before, after = lowered[:start].rstrip(), lowered[end:].lstrip(". ")
    if before[-1:] in ("(", "[", "{") and after[:1] in (")", "]", "}"):
        return True
    words = lowered[start:end].split()
    if len(words) == 2 and all(map(parse, words)):
        is_symbol = text[start] in "MnG" and len(words[0]) == 1  # as in "M N", a symbol and its unit
        return not is_symbol and (not is_row or any(word in ("m", "м", "ft") for word in words))
    if lowered[start:end] not in _doubtful():
        return True
    if text[start:end] in ("N", "Н"):
        return not lowered[end:].startswith(".")
    if text[start:end] == "mN":
        return True
    return text[start:end] in ("in", "g", "г") and ((bool(before) and not after) or (is_row and text[start] == "i"))


CUSTOMARY = {
    Quantity.LENGTH: Unit(Quantity.LENGTH, "mm", 1.0),
    Quantity.FORCE: Unit(Quantity.FORCE, "kN", 1.0),
    Quantity.TORQUE: Unit(Quantity.TORQUE, "Nm", 1.0),
    Quantity.PRESSURE: Unit(Quantity.PRESSURE, "N/mm²", 1.0),
    Quantity.MASS: Unit(Quantity.MASS, "kg", 1.0),
    Quantity.SPEED: Unit(Quantity.SPEED, "1/min", 1.0),
}
"""What a metric table means where it prints no unit at all."""

COMMON = {
    Quantity.LENGTH: ("mm", "inch"),
    Quantity.TORQUE: ("Nm", "kNm", "daNm", "Ncm", "kgf·m", "ft·lb", "in·lb"),
    Quantity.FORCE: ("kN", "N", "daN", "kgf", "lbf", "kip"),
    Quantity.PRESSURE: ("MPa", "bar", "psi", "ksi", "kgf/mm²", "kgf/cm²"),
    Quantity.MASS: ("kg", "g", "lb"),
    Quantity.SPEED: ("1/min",),
}
"""The units that a reading may try, and that a steward chooses from. Rarer ones are believed where they are printed."""


def common_units(quantity: Quantity) -> list[Unit]:
    return [unit(name, quantity) for name in COMMON.get(quantity, ())]
