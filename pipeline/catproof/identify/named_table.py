"""A table of ours with its series and its kind, and the rules that gave them."""

from collections.abc import Callable, Mapping, Sequence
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


Names = Sequence[str | None]
"""One name, or one for each of the series that stand side by side."""


@dataclass(frozen=True, kw_only=True)
class NamedTable(ProductTable):
    names: list[str | None]  # per part
    named_by: Ruling[Names] | None
    printed_names: list[str | None]  # per part, what the catalog's text calls it. A hint may give it another name
    continues: bool  # it goes on where the table before has ended, under the same names
    maker: str | None  # where a hint gives it another than the catalog's
    kind_by: Ruling[str] | None = None
    rival_names: Sequence[Ruling[Names]] = ()  # of rules that disagree. The table then has no name
    rival_kinds: Sequence[Ruling[str]] = ()

    @property
    def kind(self) -> str | None:
        return self.kind_by.answer if self.kind_by else None

    @property
    def known_names(self) -> list[str]:
        return [name for name in self.names if name]


Run = list[NamedTable]
"""A table and those that continue it."""
