"""Whether a table with d, D and a torque holds our parts. A coupling has those columns too, so it has to show more."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from catproof.assemble.product_table import ProductTable
from catproof.columns.column import where
from catproof.columns.reading import Reading
from catproof.headers.meanings import PRESSURES, Meaning
from catproof.outline.sections import Surroundings
from catproof.outline.subjects import Subject


class Belonging(Enum):
    OURS = auto()
    OTHER = auto()
    ASK = auto()  # it is withheld, and a steward is asked


@dataclass(frozen=True)
class _Table:
    """What the rules go by."""

    reading: Reading
    around: Surroundings
    is_hinted: bool

    @property
    def has_pressures(self) -> bool:
        """A column for a pressure or a preclamp force, unless that is a refuted guess on a page of other parts."""
        reading = self.reading
        if not where(reading.columns, *PRESSURES, Meaning.PRECLAMP):
            return False
        return reading.header.is_final or not self.around.page_names_others_only or not reading.is_refuted()

    @property
    def holds_by_friction(self) -> bool:
        """Whether its torque follows from its axial force, or from its screws."""
        judge = self.reading.judge
        assert judge
        forces = where(self.reading.columns, Meaning.FORCE)
        keeps_balance = any(balance.force in forces and balance.as_printed for balance in judge.trial.balances)
        return keeps_balance or "screw-grip" in judge.proofs.laws

    @property
    def works_like_ours(self) -> bool:
        return self.holds_by_friction or self.reading.has(Meaning.SHAFT)

    @property
    def has_screws(self) -> bool:
        return self.reading.has(Meaning.TIGHTENING) or self.reading.has(Meaning.THREAD)

    @property
    def is_sized_like_ours(self) -> bool:
        """Whether it prints its sizes as "20 x 47"."""
        judge = self.reading.judge
        assert judge
        return judge.size.outer is not None and judge.values.paired[judge.size.outer]

    @property
    def is_titled_as_ours(self) -> bool:
        """On a page that names other parts too, it also has to work like ours."""
        around = self.around
        is_titled = around.page_names_ours and not around.is_titled_as_other_part
        return is_titled and (self.works_like_ours or not around.page_names_others)


class Rule(NamedTuple):
    name: str
    answer: Belonging
    applies: Callable[[_Table], bool]


RULES = (
    Rule("hint", Belonging.OURS, lambda t: t.is_hinted),
    Rule("pressure-column", Belonging.OURS, lambda t: t.has_pressures),
    Rule("title-of-ours", Belonging.OURS, lambda t: t.is_titled_as_ours),
    Rule("sizes-like-ours", Belonging.OURS, lambda t: t.around.page_names_ours and t.is_sized_like_ours),
    Rule("mixed-page", Belonging.ASK, lambda t: t.around.page_names_ours),
    Rule("friction-on-other-page", Belonging.ASK, lambda t: t.around.page_names_others and _is_clamped(t)),
    Rule("title-of-others", Belonging.OTHER, lambda t: t.around.page_names_others),
    Rule("friction-or-shaft", Belonging.OURS, lambda t: t.works_like_ours),
    Rule("section-of-ours", Belonging.OURS, lambda t: t.around.section == Subject.OURS),
    Rule("section-of-others", Belonging.OTHER, lambda t: t.around.section == Subject.OTHER and not t.has_screws),
    Rule("no-sign", Belonging.ASK, lambda t: True),
)


def _is_clamped(table: _Table) -> bool:
    return table.holds_by_friction and table.has_screws


def belonging_of(table: ProductTable, around: Surroundings, *, is_hinted: bool) -> Rule:
    """The first rule that applies. A table that only a hint could read counts as hinted."""
    reading = replace(table.readings[0], columns=table.columns)
    evidence = _Table(reading, around, is_hinted or reading.judge is None)
    return next(rule for rule in RULES if rule.applies(evidence))
