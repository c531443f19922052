"""Yield limits of current materials. Each is the lowest that its standard gives, which is that for thick sections."""

import re
from typing import NamedTuple


class Material(NamedTuple):
    name: str
    yield_mpa: float
    source: str
    former_name: str = ""


_GREY = "EN 1561, tensile strength in walls over 80 mm; grey iron has no yield limit"
_DUCTILE = "EN 1563, Rp0.2 in walls of 60 to 200 mm"
_STRUCTURAL = "EN 10025-2, ReH at 250 to 400 mm"
MATERIALS = (
    Material("EN-GJL-150", 80, _GREY, "GG15"),
    Material("EN-GJL-200", 115, _GREY, "GG20"),
    Material("EN-GJL-250", 155, _GREY, "GG25"),
    Material("EN-GJL-300", 195, _GREY, "GG30"),
    Material("EN-GJS-400", 220, _DUCTILE, "GGG40"),
    Material("EN-GJS-500", 290, _DUCTILE, "GGG50"),
    Material("EN-GJS-600", 340, _DUCTILE, "GGG60"),
    Material("EN-GJS-700", 380, _DUCTILE, "GGG70"),
    Material("S235", 165, _STRUCTURAL, "St37-2"),
    Material("S275", 195, _STRUCTURAL, "St44-2"),
    Material("S355", 265, _STRUCTURAL, "St52-3"),
    Material("C45", 275, "EN 10083-2, normalised, at 100 to 250 mm", "Ck45"),
    Material("42CrMo4", 500, "EN 10083-3, quenched and tempered, at 160 to 250 mm"),
)
_VARIANT = re.compile(
    r"(?:(?<=GJS[0-9]{3})[0-9]{1,2}(?:LT|RT)?|(?<=S[0-9]{3})(?:JR|J0|J2|K2)?(?:\+N)?|(?<=C45)[ER]?(?:\+N)?|\+QT)$"
)


def plain_name(name: str) -> str:
    return re.sub(r"[\s.-]", "", name).upper()


def by_current_name(name: str) -> Material | None:
    """Also with the ending of a variant, as in EN-GJS-400-15 or S355J2."""
    wanted = _VARIANT.sub("", plain_name(name).removeprefix("EN"))
    return next((known for known in MATERIALS if plain_name(known.name).removeprefix("EN") == wanted), None)


def by_former_name(name: str) -> Material | None:
    return next((known for known in MATERIALS if name and plain_name(known.former_name) == plain_name(name)), None)
