"""Header text to labels, and what a label says about the role of its column."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from catproof.normalise import vocabulary
from catproof.normalise.vocabulary import Unit

BORE, OUTER, SHAFT = "bore_mm", "outer_diameter_mm", "shaft_mm"
TORQUE, FORCE = "torque_nm", "axial_force_kn"
SHAFT_PRESSURE, HUB_PRESSURE = "shaft_pressure_mpa", "hub_pressure_mpa"
COUNT, THREAD, CLASS, TIGHTENING = "screw_count", "screw_thread", "screw_class", "tightening_torque_nm"
NUT, PRECLAMP, TOTAL, MASS = "lock_nut", "preclamp_force_n", "total_force_n", "mass_kg"
CODE, DIMENSION, SPEED, INERTIA, BENDING = "designation", "dimension", "speed", "inertia", "bending_moment"
OTHER_TORQUE, REPEAT, STANDARD = "other_torque", "other_unit", "screw_standard"

ESSENTIAL = {BORE: "the bore", OUTER: "the outer diameter", TORQUE: "the torque"}
"""The roles without which a table holds no products, and what a message calls them."""

QUANTITIES = {
    BORE: "length", OUTER: "length", SHAFT: "length", DIMENSION: "length",
    TORQUE: "torque", TIGHTENING: "torque", BENDING: "torque", OTHER_TORQUE: "torque",
    FORCE: "force", PRECLAMP: "force", TOTAL: "force",
    SHAFT_PRESSURE: "pressure", HUB_PRESSURE: "pressure",
    MASS: "mass", SPEED: "speed", INERTIA: "inertia",
}  # fmt: skip

PHRASES = [
    (frozenset(words.split()), role, weight)
    for words, role, weight in (
        ("torque", TORQUE, 2), ("torque", TIGHTENING, 1.5), ("torque transmissible", TORQUE, 3),
        ("torque tightening", TIGHTENING, 3), ("torque screw", TIGHTENING, 2.5), ("torque nut", TIGHTENING, 2.5),
        ("tightening", TIGHTENING, 1), ("bending", BENDING, 5), ("axial", FORCE, 2), ("axial force", FORCE, 3),
        ("force", FORCE, 1.3), ("preload", PRECLAMP, 3), ("total force", TOTAL, 3.5), ("total", TOTAL, 0.5),
        ("shaft pressure", SHAFT_PRESSURE, 3), ("hub pressure", HUB_PRESSURE, 3),
        ("pressure", SHAFT_PRESSURE, 0.5), ("pressure", HUB_PRESSURE, 0.5),
        ("shaft", SHAFT_PRESSURE, 2), ("shaft", SHAFT, 1.5), ("shaft", BORE, 1), ("hub", HUB_PRESSURE, 2),
        ("hub", OUTER, 1), ("shaft diameter", SHAFT, 3), ("shaft diameter", BORE, 2.5), ("hub diameter", OUTER, 2),
        ("inner", BORE, 1.5), ("inner diameter", BORE, 2.5), ("outer", OUTER, 1.5), ("outer diameter", OUTER, 2.5),
        ("hub inner", OUTER, 3),
        ("length", DIMENSION, 2), ("count", COUNT, 2.5), ("count screw", COUNT, 3),
        ("screw", COUNT, 1), ("screw", THREAD, 1),
        ("type", THREAD, 2), ("type", CODE, 2.5), ("code", CODE, 3), ("class", CLASS, 2.5), ("nut", NUT, 1),
        ("nut", TIGHTENING, 1), ("mass", MASS, 3), ("speed", SPEED, 3), ("inertia", INERTIA, 5),
    )
]  # fmt: skip
_DIMENSION_SYMBOL = re.compile(
    r"[∆Δ]?(?:[A-Za-z][0-9]{0,2}|[A-Z][a-z]{1,2}[0-9]?|[dlLDH][A-Z]|[A-Z]{2}[0-9]?|dw)(?:min|max)?"
)
_ATOM = re.compile(r"[^\W\d_]+'[^\W\d_]+|[∆Δ]?[^\W\d_][^\W_]*[°+']?|[0-9][0-9.,]*|\|")


class Label(NamedTuple):
    """What the header says about one column."""

    text: str = ""
    symbols: tuple[str, ...] = ()
    concepts: frozenset[str] = frozenset()
    units: tuple[Unit, ...] = ()  # the meanings of one printed unit
    context: frozenset[str] = frozenset()  # concepts of the headers that span this one

    def unit(self, role: str) -> Unit | None:
        return next((unit for unit in self.units if unit.quantity == QUANTITIES.get(role)), None)


class Column(NamedTuple):
    role: str | None
    label: Label
    weight: float
    unit: Unit | None = None  # as printed, if it suits the role
    fit: float = 0.0  # the part of the weight that the values gave
    rival: str | None = None  # a role that fits nearly as well


class Atom(NamedTuple):
    kind: str  # symbol, word or unit
    text: str
    units: tuple[Unit, ...] = ()


def _clean(text: str) -> str:
    text = re.sub(r"\b[Nn]\s?(?:\^o|[º°]|[or]\.)", "N° ", text)
    text = re.sub(r"(\w+)\W{1,2}N° ", lambda m: m[1] + " " if "code" in vocabulary.concepts(m[1]) else m[0], text)
    text = re.sub(r"10(?:³|\^3)", " x1000 ", text)
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'").replace("′", "'")
    text = re.sub(r"(?<=[^\W\d_]{2})- (?=[a-zá-ž])", "", text)
    text = re.sub(r"[Øø⌀∅Φφ]\s?", " ", vocabulary.DIAMETER_SIGN.sub(" diam ", text))
    text = re.sub(r"(?<![^\W\d_])([dD])\s?[Hhgjk][6-9]\b", r"\1", text)  # a fit, as in dH7
    text = re.sub(r"(?<!\S)[I1J](?=[^\s\[]+\])", "[", text)  # an opening bracket that OCR took for a letter
    text = re.sub(r"\b([dD])\s?[xX×*]\s?/?\s?([dD])(?:\s?[xX×]\s?([A-Z]))?\b", r"\1 x \2 \3", text)
    text = re.sub(r"\b([A-Za-z][a-z]?)[ ,.]{1,2}(max|ax|ass|(?<!\bn[ ,.])min(?!\s?-))\b", r"\1\2", text)
    return re.sub(r"(?<=[A-Za-z])_(?=\w)", "", text)


@lru_cache(maxsize=1 << 14)
def atoms(text: str) -> tuple[Atom, ...]:
    text = _clean(text[:400])
    found: list[Atom] = []
    cursor = 0
    for start, end, units in [*vocabulary.find_units(text), (len(text), len(text), ())]:
        words = _ATOM.findall(text[cursor:start])
        words = [word for word in words if not re.fullmatch(r"[xX]10+", word)]
        found += [Atom("symbol" if _is_symbol(words, i) else "word", word) for i, word in enumerate(words)]
        if units:
            found.append(Atom("unit", text[start:end], _multiplied(units, text[:start], text[end:])))
        cursor = end
    return tuple(found)


def _multiplied(units: tuple[Unit, ...], before: str, after: str) -> tuple[Unit, ...]:
    """ "x10 Nm", "(1000 psi)" and "Nm x 1000" are larger units."""
    factor = re.search(r"(?:\b[xX]|[×(\[])\s*(10{1,3})\s*[(\[]?$", before[-12:])
    factor = factor or re.match(r"[)\]]?\s*[xX×]\s*(10{1,3})(?![0-9.,])", after)
    if not factor or units[0].quantity == "length":
        return units
    return tuple(Unit(unit.quantity, f"{factor[1]} {unit.name}", int(factor[1]) * unit.size) for unit in units)


def _is_symbol(words: list[str], index: int) -> bool:
    word = words[index]
    if word in ("x", "X") and 0 < index < len(words) - 1:
        return False
    if not (vocabulary.meanings(word) or _DIMENSION_SYMBOL.fullmatch(word) or word == "|"):
        return False
    if len(word) > 2 and not vocabulary.meanings(word) and vocabulary.concepts(word):
        return False
    if len(word) > 1 and word.isalpha() and not vocabulary.meanings(word):
        before, after = "".join(words[index - 1 : index]), "".join(words[index + 1 : index + 2])
        if "trade" in vocabulary.concepts(before) or (len(word) == 3 and "screw" in vocabulary.concepts(after)):
            return False  # "Prix HT", "Cap screws"
    # Between words, a short word in lower case is a preposition.
    if word in ("de", "di", "da") and index and len(words[index - 1]) > 2 and vocabulary.concepts(words[index - 1]):
        return "diameter" in vocabulary.concepts(words[index - 1]) and index == len(words) - 1
    between = 0 < index < len(words) - 1 and len(words[index - 1]) > 3 and len(words[index + 1]) > 2
    return not (word.islower() and word.isalpha() and between and words[index + 1].isalpha())


@lru_cache(maxsize=1 << 14)
def read_label(text: str) -> Label:
    """One header cell."""
    own = atoms(text)
    symbols = [atom.text for atom in own if atom.kind == "symbol" and atom.text != "|"]
    units = [atom.units for atom in own if atom.kind == "unit"]
    if len(symbols) == 2 and vocabulary.meanings("".join(symbols)) and " x " not in _clean(text):
        symbols = ["".join(symbols)]  # a subscript that was set apart: "M t"
    if own and own[0] == Atom("unit", "N", own[0].units) and len(units) == 1 and not symbols:
        symbols = ["N"]  # newtons or a count: the values decide
    if len(symbols) == 1 and (index := re.search(rf"\b{re.escape(symbols[0])} ([0-9])\b(?![.,])", _clean(text))):
        symbols = [symbols[0] + index[1]]
    return Label(" ".join(text.split()), tuple(symbols), vocabulary.concepts(text), units[0] if units else ())


@lru_cache(maxsize=1 << 14)
def evidence(label: Label) -> dict[str, float]:
    """How strongly the label speaks for each role. Words and symbols add up, and the unit confirms or contradicts."""
    if label.unit(HUB_PRESSURE) and label.concepts & {"inner", "outer", "diameter"}:
        label = label._replace(concepts=label.concepts | {"pressure"})
    by_words: dict[str, float] = {}
    for words, role, weight in PHRASES:
        if words <= label.concepts | label.context:
            own = weight if words <= label.concepts else 0.9 * weight if words & label.concepts else 0.5 * weight
            by_words[role] = max(by_words.get(role, 0), own)
    if "tightening" in label.concepts and "transmissible" not in label.concepts:
        by_words.pop(TORQUE, None)
    if label.concepts & {"diameter", "inner", "outer"} and "pressure" not in label.concepts:
        by_words = {role: weight for role, weight in by_words.items() if QUANTITIES.get(role) != "pressure"}
    by_symbol: dict[str, float] = {}
    for symbol in label.symbols:
        by_symbol |= vocabulary.meanings(symbol)
        if symbol == "|" or (_DIMENSION_SYMBOL.fullmatch(symbol) and symbol not in ("d", "D")):
            by_symbol[DIMENSION] = 1.0 if vocabulary.USUAL in vocabulary.meanings(symbol).values() else 2.2
    if {"hub", "least"} <= label.concepts and "pressure" not in label.concepts:
        return {DIMENSION: vocabulary.USUAL}  # the least hub that bears the pressure, whatever its symbol
    weights = {}
    for role in sorted({*by_words, *by_symbol}):
        pair = by_words.get(role, 0), by_symbol.get(role, 0)
        weights[role] = max(pair) + 0.4 * min(pair)
    if label.units:
        named = max(weights.values(), default=0) >= vocabulary.USUAL
        for role in (MASS, SPEED, INERTIA, TORQUE, TIGHTENING, FORCE, SHAFT_PRESSURE, HUB_PRESSURE):
            if label.unit(role) and (role in (SPEED, INERTIA) or not named):
                weights.setdefault(role, 1.0 if role in (SPEED, INERTIA) else 0.3)
        if label.unit(DIMENSION) and not weights and any(atom.kind == "word" for atom in atoms(label.text)):
            weights[DIMENSION] = 1.0
        for role in weights:
            if label.unit(role):
                weights[role] += 1.5
            elif not (role == COUNT and label.symbols == ("N",)):
                weights[role] -= 2.0
    return weights
