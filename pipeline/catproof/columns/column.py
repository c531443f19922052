"""What is known of a table's columns, and on what ground."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from catproof.headers.labels import Label
from catproof.headers.meanings import Meaning
from catproof.headers.units import Unit

IN_NEWTONS = (Meaning.PRECLAMP, Meaning.TOTAL)
"""The forces that are published in N, and not in kN."""


class Ground(StrEnum):
    HEADER = "header"
    LAW = "law"
    STEWARD = "steward"


class UnitSource(StrEnum):
    HEADER = "header"
    CELLS = "cells"
    LEGEND = "legend"
    CUSTOM = "custom"  # a metric table that prints none
    LAW = "law"  # Mt = Fa × dw / 2 holds with it
    CHECKER = "checker"  # the printed one is garbled, and the checker refutes all others


class Column(NamedTuple):
    """A column without a meaning is withheld, and `why` is the question. Otherwise it is the reason."""

    label: Label
    meaning: Meaning | None = None
    ground: Ground | None = None
    why: str = ""
    unit: Unit | None = None
    unit_source: UnitSource = UnitSource.HEADER
    symbol: str = ""  # of a dimension, where a hint gives it
    is_width: bool = False  # a hint says that this dimension is the overall width
    unit_choice: tuple[Unit, ...] = ()  # the units between which the text leaves a choice
    overruled: Label | None = None  # stands over the column, and names another field
    is_cautious_guess: bool = False  # it is the lowest of several torques between which nothing can choose

    def withheld(self, why: str) -> "Column":
        return Column(self.label, why=why)


class Size(NamedTuple):
    """The columns of d and D, and the millimetres in one of their units. A table of ratings alone has no D."""

    bore: int
    outer: int | None
    bore_scale: float = 1.0
    outer_scale: float = 1.0


def where(columns: Sequence[Column], *meanings: Meaning | None) -> list[int]:
    return [index for index, column in enumerate(columns) if column.meaning in meanings]
