"""Why a product for the shaft is not offered."""

from enum import StrEnum


class Refusal(StrEnum):
    """As the end of a sentence on several products. The mildest come last."""

    FILTERED = "are of another kind or maker, or were not read to centre"
    WEAK = "carry too little"
    AXIAL_FORCE = "have a printed axial force below this one"
    NO_BENDING_LIMIT = "have no limit for bending that was read: ask their maker"
    BENDING = "bear less bending than this"
    SLOW = "are not made for this speed"
    NO_WIDTH = "have no published width"
    WIDE = "are too wide"
    SOFT_HUB = "are of a series that asks for a stronger hub material"
    SOFT_SHAFT = "are of a series that asks for a stronger shaft material"
    OTHER_SEAT = "are shrink discs for a hub of another diameter"
    NO_MATERIAL = "sit in the hub, whose diameter cannot be checked without its material"
    NO_HUB = "have no hub pressure to check the hub with"
    ANY_HUB = "press harder than any hub of this material bears"
    THIS_HUB = "need a thicker hub"
    NO_SHAFT_PRESSURE = "have no shaft pressure to check the hollow shaft with"
    ANY_SHAFT = "press harder than the shaft's material bears"
    THIS_SHAFT = "need a smaller bore in the shaft"
    SCREWS = "have no room for these screws, in the hub or in the shaft"
    MORE_UNITS = "would do with several units in a row (--max-units)"
