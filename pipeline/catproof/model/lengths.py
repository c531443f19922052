"""The lengths that mean the same with every maker, and what shows that a printed dimension is one of them."""

from enum import StrEnum
from typing import NamedTuple

WIDTH, BODY, CONTACT, FLANGE = "width_mm", "body_width_mm", "contact_length_mm", "flange_diameter_mm"
ROLES = (WIDTH, BODY, CONTACT, FLANGE)


class Ground(StrEnum):
    HEADER = "header"
    LEGEND = "legend"
    LAW = "law"
    HINT = "hint"
    TWIN = "twin"  # a series of its family prints the same values, and has a ground for them


class Meant(NamedTuple):
    dimension: str  # such as "dimension:B"
    ground: Ground


Roles = dict[str, Meant]
"""Per role, the dimension that has it."""


def ground_of(role: str) -> str:
    """The name of the field that holds a length's ground: "width_ground" for "width_mm"."""
    return role.removesuffix("_mm") + "_ground"
