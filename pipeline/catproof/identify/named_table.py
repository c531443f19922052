"""A table of ours with its series and its kind, and the rules that gave them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from catproof.assemble.product_table import ProductTable

Answer = TypeVar("Answer")
Question = TypeVar("Question")


class Found(NamedTuple, Generic[Answer]):
    """What a rule answers."""

    answer: Answer
    at: int | None  # the line that says so; None for a hint


class Ruling(NamedTuple, Generic[Answer]):
    answer: Answer
    at: int | None
    rule: str


def first_ruling(
    rules: Mapping[str, Callable[[Question], Found[Answer] | None]], question: Question
) -> Ruling[Answer] | None:
    """The answer of the first rule that has one."""
    for name, rule in rules.items():
        if found := rule(question):
            return Ruling(found.answer, found.at, name)
    return None


@dataclass(frozen=True, kw_only=True)
class NamedTable(ProductTable):
    names: list[str | None]  # per part
    continues: bool  # it goes on where the table before has ended, under the same names
    maker: str | None  # where a hint gives it another than the catalog's
    kind: str | None = None

    @property
    def known_names(self) -> list[str]:
        return [name for name in self.names if name]


Run = list[NamedTable]
"""A table and those that continue it."""
