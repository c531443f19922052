"""What a law is. Tolerance, blame, repair and wording are shared, so a law states only its formula."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeVar

from catproof.model.records import Record

Formula = Callable[..., float | None]
_F = TypeVar("_F", bound=Formula)
Binding = dict[str, str]
"""Which column stands for a name in the formula, where that is not the column of the same name."""

Chooser = Callable[[Sequence[Record]], Iterable[Binding]]


class Relation(StrEnum):
    EQUAL = "="
    AT_MOST = "≤"
    AT_LEAST = "≥"
    PROPORTIONAL = "∝"  # up to a factor that is learnt from the neighbouring rows


BOUNDS = (Relation.AT_MOST, Relation.AT_LEAST)


@dataclass(frozen=True, eq=False)
class Law:
    name: str
    table: str
    subject: str
    relation: Relation
    expression: str  # the right-hand side for people, with the operands' names in braces
    formula: Formula  # None where the formula has no value, which fails the law
    operands: tuple[str, ...]
    defaults: dict[str, float]  # for operands that a row may lack
    source: str
    window: tuple[float, float] | None = None  # where the learnt factor must lie
    offset: bool = False  # a catalog may add a constant throughout
    rough: bool = False  # sound designs depart from it, so a mild failure counts only if the neighbours object too
    choose: Chooser | None = None


REGISTRY: list[Law] = []


def law(
    name: str,
    table: str,
    statement: str,
    source: str,
    *,
    window: tuple[float, float] | None = None,
    offset: bool = False,
    rough: bool = False,
    choose: Chooser | None = None,
) -> Callable[[_F], _F]:
    """Register a function as the right-hand side of `statement`. Its parameters name the columns it reads."""
    subject, relation, expression = statement.split(" ", 2)

    def register(formula: _F) -> _F:
        parameters = inspect.signature(formula).parameters
        defaults = {key: p.default for key, p in parameters.items() if p.default is not p.empty}
        parts = (subject.strip("{}"), Relation(relation), expression, formula, tuple(parameters), defaults)
        REGISTRY.append(Law(name, table, *parts, source, window, offset, rough, choose))
        return formula

    return register
