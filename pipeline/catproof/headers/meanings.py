"""What a column can be, and which of that a header's words and symbols name."""

import re
from collections.abc import Set
from enum import StrEnum
from functools import cache

from catproof.headers import vocabulary
from catproof.headers.vocabulary import Concept
from catproof.model.field import Quantity
from catproof.model.fields import TABLES


class Meaning(StrEnum):
    """The value of a published one is the name of its field."""

    BORE = "bore_mm"
    OUTER = "outer_diameter_mm"
    SHAFT = "shaft_mm"
    TORQUE = "torque_nm"
    FORCE = "axial_force_kn"
    SHAFT_PRESSURE = "shaft_pressure_mpa"
    HUB_PRESSURE = "hub_pressure_mpa"
    COUNT = "screw_count"
    THREAD = "screw_thread"
    CLASS = "screw_class"
    TIGHTENING = "tightening_torque_nm"
    NUT = "lock_nut"
    PRECLAMP = "preclamp_force_n"
    TOTAL = "total_force_n"
    MASS = "mass_kg"
    SPEED = "max_speed_rpm"
    BENDING = "max_bending_moment_nm"
    CODE = "designation"
    DIMENSION = "dimension"
    # Understood, and kept in `cells` only.
    INERTIA = "inertia"
    STANDARD = "screw_standard"
    OTHER_TORQUE = "other_torque"
    REPEAT = "other_unit"
    RELEASE = "release_screws"
    OTHER = "other"

    @property
    def quantity(self) -> Quantity | None:
        return _QUANTITIES.get(self)

    @property
    def is_published(self) -> bool:
        return self in _PUBLISHED


Meanings = frozenset[Meaning]
_OF_PRODUCTS = {field.name: field for field in TABLES["products"].fields}
_PUBLISHED = frozenset(meaning for meaning in Meaning if meaning in _OF_PRODUCTS or meaning == Meaning.DIMENSION)
_QUANTITIES = {
    Meaning.DIMENSION: Quantity.LENGTH,
    Meaning.INERTIA: Quantity.INERTIA,
    Meaning.OTHER_TORQUE: Quantity.TORQUE,
    **{meaning: _OF_PRODUCTS[meaning].quantity for meaning in Meaning if meaning in _OF_PRODUCTS},
}
PRESSURES = frozenset({Meaning.SHAFT_PRESSURE, Meaning.HUB_PRESSURE})
ESSENTIAL = {Meaning.BORE: "the bore", Meaning.OUTER: "the outer diameter", Meaning.TORQUE: "the torque"}
"""The meanings without which a table holds no products, and what a message calls them."""

PHRASES = [
    (frozenset(map(Concept, words.split())), frozenset(Meaning[name] for name in names.split()))
    for words, names in (
        ("trade", "OTHER"),
        ("tolerance", "OTHER"),
        ("inertia", "INERTIA"),
        ("speed", "SPEED"),
        ("under_bending", "OTHER"),
        ("bending pressure", "OTHER"),
        ("bending", "BENDING"),
        ("release", "RELEASE"),
        ("mass", "MASS"),
        ("pressure yield", "OTHER"),
        ("pressure strength", "OTHER"),
        ("pressure hub", "HUB_PRESSURE"),
        ("pressure shaft", "SHAFT_PRESSURE"),
        ("pressure outer", "HUB_PRESSURE"),
        ("pressure inner", "SHAFT_PRESSURE"),
        ("pressure", "SHAFT_PRESSURE HUB_PRESSURE"),
        ("hub least", "DIMENSION"),
        ("torque tightening", "TIGHTENING"),
        ("torque screw", "TIGHTENING"),
        ("torque nut", "TIGHTENING"),
        ("torque wrench", "TIGHTENING"),
        ("torque transmissible", "TORQUE"),
        ("torque", "TORQUE TIGHTENING"),
        ("preload", "PRECLAMP"),
        ("force total", "TOTAL"),
        ("force screw", "TOTAL"),
        ("axial", "FORCE"),
        ("force", "FORCE TOTAL"),
        ("screw length", "OTHER"),
        ("wrench", "OTHER"),
        ("code screw", "THREAD"),
        ("code", "CODE"),
        ("count", "COUNT"),
        ("class", "CLASS"),
        ("nut type", "NUT"),
        ("nut", "NUT TIGHTENING"),
        ("screw type", "THREAD"),
        ("screw diameter", "THREAD"),
        ("length", "DIMENSION"),
        ("hub outer", "DIMENSION"),
        ("hub inner", "OUTER"),
        ("shaft diameter", "BORE SHAFT"),
        ("shaft type", "BORE SHAFT"),
        ("inner", "BORE"),
        ("outer", "OUTER"),
        ("hub diameter", "OUTER"),
        ("type", "THREAD NUT CODE"),
        ("screw", "COUNT THREAD"),
        ("tightening", "TIGHTENING"),
        ("shaft", "BORE SHAFT SHAFT_PRESSURE"),
        ("hub", "OUTER HUB_PRESSURE"),
        ("diameter", "DIMENSION"),
    )
]
"""What concepts mean together. The first phrase whose concepts are all there is the one that counts."""

DIMENSION_SYMBOL = re.compile(
    r"[∆Δ]?(?:[A-Za-z][0-9]{0,2}|[A-Z][a-z]{1,2}[0-9]?|[dlLDH][A-Z]|[A-Z]{2}[0-9]?|dw)(?:min|max)?|\|"
)


def of_words(concepts: Set[Concept]) -> Meanings:
    return next((meanings for words, meanings in PHRASES if words <= concepts), frozenset())


@cache
def _symbols(strength: str) -> dict[str, Meanings]:
    found: dict[str, Meanings] = {}
    for name, listed in vocabulary.load("symbols.yaml")["meanings"].items():
        for symbol in listed[strength]:
            found[symbol] = found.get(symbol, frozenset()) | {Meaning(name)}
    return found


def _look_up(symbol: str, strength: str) -> Meanings:
    """Mt2 is a second Mt. After a single letter, a number makes another symbol."""
    key, known = symbol if len(symbol) == 1 else symbol.lower(), _symbols(strength)
    numbered = len(key) > 2 and key[-1] in "12345"
    return known.get(key) or (known.get(key[:-1]) if numbered else None) or frozenset()


def usual_for(symbol: str) -> Meanings:
    return _look_up(symbol, "usual")


def possible_for(symbol: str) -> Meanings:
    """Its usual meanings, and those that need a fitting unit or a law."""
    return _look_up(symbol, "possible") | usual_for(symbol)
