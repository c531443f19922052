"""What can be known of a published field. `fields.py` says it of each one."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import Literal

FIRST_VERSION = "1.0.0"


class Quantity(StrEnum):
    LENGTH = "length"
    FORCE = "force"
    TORQUE = "torque"
    PRESSURE = "pressure"
    MASS = "mass"
    INERTIA = "inertia"
    SPEED = "speed"


class Role(Enum):
    """What a value is to a designer, and so which change between two editions can break a design."""

    RATING = auto()  # what the element bears. A design may fail if it falls
    DEMAND = auto()  # what it asks of hub, shaft or space. A design may fail if it rises
    MOUNTING = auto()  # how it is tightened. A design may fail if it changes at all


class Unsafe(Enum):
    """Which misprint overloads a part if one follows the catalog."""

    TOO_HIGH = auto()
    TOO_LOW = auto()


@dataclass(frozen=True)
class Field:
    name: str
    type: Literal["string", "number", "integer", "boolean"]
    description: str
    unit: str = ""
    limits: tuple[float, float] | None = None  # what a row that is not suspect may hold
    required: bool = False
    choices: tuple[str, ...] = ()
    since: str = FIRST_VERSION  # the schema version that first had it
    symbol: str = ""  # in a formula, such as "Mt"
    words: str = ""  # in a sentence, such as "torque"
    quantity: Quantity | None = None  # tells the units that its column may be printed in
    role: Role | None = None
    unsafe: Unsafe | None = None
    is_rounded: bool = False  # it is a rounded result. Diameters, counts and lengths are chosen, and so exact
    is_compared: bool = False  # with what other catalogs print for the same row


@dataclass(frozen=True)
class Table:
    name: str
    description: str
    fields: tuple[Field, ...]
    references: tuple[tuple[str, str], ...] = ()  # (column, the table whose key it holds)
    since: str = FIRST_VERSION

    @property
    def key(self) -> tuple[str, ...]:
        return (self.fields[0].name,)
