"""A value as an engineer types it, with or without its unit: "1 7/16 in", "800 ft-lb", "1,5 kNm"."""

import math
import re

from catproof.model.errors import CatproofError
from catproof.tables import numbers

SAME_SIZE_MM = 0.02  # an inch size is printed with three decimals
_VALUE = re.compile(r"\s*([0-9.,][0-9.,/ '¼½¾⅛⅜⅝⅞-]*(?:[eE][-+]?[0-9]+)?|[¼½¾⅛⅜⅝⅞])\s*(.*?)\s*")
_POWERS = {"kw": 1.0, "w": 1e-3, "mw": 1e3, "hp": 0.7456998716, "ps": 0.73549875}
_OURS = {"length": "mm", "torque": "Nm", "force": "kN", "pressure": "MPa", "speed": "1/min", "power": "kW"}


def amount(given: float | str, quantity: str) -> float:
    """In mm, Nm, kN, MPa, 1/min or kW."""
    if not isinstance(given, str):
        value = float(given)
    elif found := _VALUE.fullmatch(given):
        value = _number(found[1].strip(), quantity) * (_size(found[2], quantity) if found[2] else 1)
    else:
        value = math.nan
    if not 0 <= value < 1e15:
        raise CatproofError(f"“{given}” is no {quantity}: give a number from 0, in {_OURS[quantity]} or with its unit")
    return value


def _number(text: str, quantity: str) -> float:
    """A length with three decimals is common, and one of a thousand millimetres is not written with a point."""
    readings = {found.value for mark in ".," if (found := numbers.parse(text, mark))}
    if len(readings) > 1 and quantity == "length" and "." in text:
        return min(readings)
    if len(readings) > 1:
        decimal = f"{min(readings):g}" + "0" * (text[-1] != "0")
        raise CatproofError(f"“{text}” is ambiguous: write {max(readings):.0f} or {decimal}")
    try:
        return readings.pop() if readings else float(text)
    except ValueError:
        return math.nan


def _size(spelled: str, quantity: str) -> float:
    from catproof.headers.units import parse

    sizes = [unit.size for unit in parse(spelled) if unit.quantity == quantity]
    if size := _POWERS.get(spelled.lower()) if quantity == "power" else next(iter(sizes), None):
        return size
    raise CatproofError(f"“{spelled}” is no unit of {quantity} that catproof knows")


def is_same_size(one: float | None, other: float | None) -> bool:
    return one is not None and other is not None and abs(one - other) < SAME_SIZE_MM


def rounded_up(least: float) -> str:
    return f"{math.ceil(least * 10 - 1e-9) / 10:.1f}"


def rounded_down(greatest: float) -> str:
    return f"{math.floor(greatest * 10 + 1e-9) / 10:.1f}"
