"""Whether a steward should be asked about a table in which d, D or the torque was not found."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from catproof.columns import limits
from catproof.columns.header import Header
from catproof.columns.reader import looks_rated
from catproof.columns.reading import Reading
from catproof.headers.meanings import PRESSURES, Meaning
from catproof.headers.vocabulary import Concept
from catproof.identify.belonging import Belonging
from catproof.model.grid import Kind
from catproof.outline.sections import Surroundings
from catproof.outline.subjects import Subject

_FEWEST_FIGURES = 3  # in a row: d, D and a torque
_FEWEST_FIGURES_WITH_SCREWS = 5
_FIRST_ROWS = 5  # that are looked at


@dataclass(frozen=True)
class _Table:
    """What the rules go by."""

    reading: Reading
    around: Surroundings

    @property
    def header(self) -> Header:
        return self.reading.header

    @property
    def is_scrap(self) -> bool:
        """One or two rows are a table only under a header of symbols."""
        grid = self.header.grid
        symbols = sum(bool(label.symbols) for label in self.header.labels)
        has_header = len(grid.slots) >= 2 * _FEWEST_FIGURES and symbols >= len(grid.slots) / 2
        return len(grid.rows) <= 2 and not has_header

    @cached_property
    def is_rated(self) -> bool:
        return self.header.mentions(Meaning.TORQUE) and self.header.names_torque

    @property
    def is_titled(self) -> bool:
        return self.around.page_names_ours or self.around.section == Subject.OURS

    @property
    def is_one_column(self) -> bool:
        """As a table is that has one cell to a line, and whose rows were not found."""
        return len(self.header.grid.slots) == 1

    @property
    def has_rated_figures(self) -> bool:
        return self.is_rated and (self.is_one_column or self._most_in_a_row(Kind.NUMBER) >= _FEWEST_FIGURES)

    @property
    def is_sized_in_no_section(self) -> bool:
        is_sized = self.header.mentions(Meaning.BORE, Meaning.OUTER, Meaning.CODE) and not self.is_one_column
        return is_sized and self.around.section == Subject.UNCLEAR

    @property
    def has_few_figures(self) -> bool:
        return len(self.header.grid.rows) < limits.FEWEST_ROWS or self._most_in_a_row(Kind.NUMBER) < _FEWEST_FIGURES

    @property
    def has_screws(self) -> bool:
        return self._most_in_a_row(Kind.THREAD) > 0 and self._most_in_a_row(Kind.NUMBER) >= _FEWEST_FIGURES_WITH_SCREWS

    @property
    def has_strange_labels(self) -> bool:
        labels = [label for label in self.header.labels if label.text]
        return len(labels) >= _FEWEST_FIGURES and not any(label.concepts or label.symbols for label in labels)

    def _most_in_a_row(self, kind: Kind) -> int:
        return max(row.count_of(kind) for row in self.header.grid.rows[:_FIRST_ROWS])


def _names_force_on_our_page(table: _Table) -> bool:
    return table.around.page_names_ours and table.header.names(Meaning.FORCE) and table.header.names(Meaning.OUTER)


def _looks_like_ours_on_our_page(table: _Table) -> bool:
    if not table.around.page_names_ours or table.around.page_names_others:
        return False
    return table.has_strange_labels or table.has_screws or looks_rated(table.header)


class Rule(NamedTuple):
    name: str
    answer: Belonging
    applies: Callable[[_Table], bool]


RULES = (
    Rule("scrap", Belonging.OTHER, lambda t: t.is_scrap),
    Rule("title-of-others", Belonging.OTHER, lambda t: t.around.page_names_others_only),
    Rule("torque-and-pressure", Belonging.ASK, lambda t: t.is_rated and t.header.names(*PRESSURES)),
    Rule("force-on-our-page", Belonging.ASK, _names_force_on_our_page),
    Rule("torque-under-our-title", Belonging.ASK, lambda t: t.has_rated_figures and t.is_titled),
    Rule("torque-and-size", Belonging.ASK, lambda t: t.has_rated_figures and t.is_sized_in_no_section),
    Rule("torque-of-something-else", Belonging.OTHER, lambda t: t.has_rated_figures),
    Rule("few-figures", Belonging.OTHER, lambda t: t.has_few_figures),
    Rule("looks-like-ours", Belonging.ASK, _looks_like_ours_on_our_page),
    Rule("section-of-others", Belonging.OTHER, lambda t: t.around.section == Subject.OTHER),
    Rule("unknown-language", Belonging.ASK, lambda t: t.has_screws and t.header.is_in_unknown_language),
    Rule("laws-hold", Belonging.ASK, lambda t: t.reading.is_by_proof),
    Rule("no-sign", Belonging.OTHER, lambda t: True),
)


def belonging_of_unread(reading: Reading, around: Surroundings) -> Rule:
    """The first rule that applies. A label that names another part counts as a title would."""
    if any(Concept.OTHER_PART in label.concepts for label in reading.header.labels):
        around = around._replace(page_names_others=True)
    table = _Table(reading, around)
    return next(rule for rule in RULES if rule.applies(table))
