"""One choice of d and D, under which the other columns are put to the checker. It holds no physics of its own."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from catproof.columns import forms, limits
from catproof.columns.balances import Balance
from catproof.columns.column import Size
from catproof.columns.parsed import ParsedTable, Scales
from catproof.headers.meanings import Meaning
from catproof.model.field import Quantity
from catproof.proof import ratios
from catproof.proof.checker import Answer, Numbers, Verdict, ratios_on, verdict_of_possible
from catproof.proof.figures import Figures
from catproof.proof.ratios import Element, Ratio

_WITH_THE_THREAD = (Meaning.COUNT, Meaning.TIGHTENING)


class Choice(NamedTuple):
    """A column, taken as a field in a unit of this size."""

    meaning: Meaning
    column: int
    scale: float = 1.0


class Trial:
    def __init__(self, table: ParsedTable, size: Size) -> None:
        self.table, self.values, self.size = table, table.values, size
        self.free = [j for j in table.numeric if j not in (size.bore, size.outer)]
        self._diameters = [Choice(Meaning.BORE, size.bore, size.bore_scale)]
        if size.outer is not None:
            self._diameters.append(Choice(Meaning.OUTER, size.outer, size.outer_scale))
        self._can_be: dict[tuple[Meaning, int, float], bool] = {}

    # Asking the checker

    def numbers(self, *choices: Choice) -> Numbers:
        chosen = [*self._diameters, *choices]
        return {choice.meaning: figures for choice, figures in zip(chosen, self._figures(chosen), strict=True)}

    def _figures(self, choices: Sequence[Choice]) -> list[Figures]:
        columns = self.values.side_by_side(*(choice.column for choice in choices))
        return [figures * choice.scale for choice, figures in zip(choices, columns, strict=True)]

    def is_possible(self, *choices: Choice) -> bool:
        """Whether the ratios that read the first choice leave it possible beside the others. With none, d and D."""
        chosen = self._by_field(choices)
        about = (choices or self._diameters[-1:])[0].meaning
        element = Element.INSIDE_THE_HUB if chosen[Meaning.SHAFT] == self._diameters[0] else Element.SHRINK_DISC
        for ratio in ratios_on(frozenset(chosen), element):
            if about in ratio.fields and self._verdict(ratio, chosen).answer == Answer.FAILS:
                return False
        return True

    def verdict(self, name: str, *choices: Choice) -> Verdict:
        return self._verdict(ratios.named(name), self._by_field(choices))

    def _by_field(self, choices: Sequence[Choice]) -> dict[str, Choice]:
        """Without a shaft, the bore is the shaft."""
        return {Meaning.SHAFT: self._diameters[0], **{one.meaning: one for one in (*self._diameters, *choices)}}

    def _verdict(self, ratio: Ratio, chosen: dict[str, Choice]) -> Verdict:
        read = tuple(chosen[field] for field in ratio.fields)
        if (ratio, read) not in self.table.verdicts:
            numbers = dict(zip(ratio.fields, self._figures(read), strict=True))
            self.table.verdicts[ratio, read] = verdict_of_possible(ratio, numbers)
        return self.table.verdicts[ratio, read]

    def choices(self, meaning: Meaning) -> Iterator[Choice]:
        """Each column that can be this field, in each of the table's units that leaves it possible."""
        scales = self.table.scales[meaning.quantity] if meaning.quantity else frozenset({1.0})
        for column in self.free:
            yield from (Choice(meaning, column, s) for s in sorted(scales) if self.can_be(meaning, column, {s}))

    # What a column cannot be

    def has_form_of(self, meaning: Meaning, column: int) -> bool:
        if (named := self.table.header.named.get(column)) is not None:
            return meaning == named.meaning and (meaning.quantity is None or column in self.free)
        match meaning:
            case Meaning.OTHER:
                return True
            case Meaning.RELEASE:
                return column in self.values.logs
            case Meaning.THREAD:
                return forms.is_thread(self.values, column)
            case Meaning.NUT:
                return column in self.values.nuts or column in self.nut_threads
            case Meaning.CODE:
                return forms.is_code(self.values, column, self.size.bore)
        return column in self.free and forms.is_figure_of(self.values, meaning, column)

    def can_be(self, meaning: Meaning, column: int, scales: Iterable[float]) -> bool:
        """False only where no sound element has such values, in any of these units."""
        for scale in scales:
            if (meaning, column, scale) not in self._can_be:
                self._can_be[meaning, column, scale] = self._is_left(Choice(meaning, column, scale))
            if self._can_be[meaning, column, scale]:
                return True
        return False

    def _is_left(self, choice: Choice) -> bool:
        meaning, column, _ = choice
        if not self.has_form_of(meaning, column):
            return False
        if meaning == Meaning.CODE and column in self.values.numeric:
            return forms.stands_as_number_code(self.values, column)
        if column not in self.free or meaning == Meaning.THREAD:
            return True
        if meaning == Meaning.TORQUE and any(balance.torque == column for balance in self.balances):
            return True  # in some unit, which the law will tell
        return any(self.is_possible(choice, *partner) for partner in self._partners(meaning, column))

    def _partners(self, meaning: Meaning, column: int) -> Iterator[tuple[Choice, ...]]:
        """The columns with which this one may be judged: a count with a thread, a torque with a shaft or the bore."""
        if meaning in _WITH_THE_THREAD and self.screw_threads:
            yield from ((Choice(Meaning.THREAD, thread),) for thread in self.screw_threads)
            return
        yield ()
        if meaning == Meaning.TORQUE:
            yield from ((shaft,) for shaft in self.shafts if shaft.column != column)

    # What the table has

    @cached_property
    def shafts(self) -> list[Choice]:
        return list(self.choices(Meaning.SHAFT))

    @cached_property
    def balances(self) -> list[Balance]:
        shafts = [self._diameters[0], *self.shafts]
        found = (balance for shaft in shafts for balance in self.table.balances_on(shaft.column, shaft.scale))
        return [
            balance
            for balance in found
            if self.has_form_of(Meaning.TORQUE, balance.torque) and self.has_form_of(Meaning.FORCE, balance.force)
        ]

    @property
    def has_exact_balance(self) -> bool:
        return any(balance.is_exact for balance in self.balances)

    @cached_property
    def nut_threads(self) -> list[int]:
        """A thread wider than the bore goes around the shaft."""
        pairs = {j: self.values.together(j, self.size.bore) for j in self.values.threads}
        to_mm = np.log(self.size.bore_scale)
        return [j for j, (thread, bore) in pairs.items() if np.mean(thread > bore + to_mm) > limits.MOST]

    @cached_property
    def screw_threads(self) -> list[int]:
        return [j for j in self.values.threads if j not in self.nut_threads]

    def scales_of(self, quantity: Quantity) -> Scales:
        return self.table.scales[quantity]

    def outgrows_lengths(self, column: int) -> bool:
        power = self.values.power(column, self.size.bore)
        return forms.is_often_new(self.values, column) and (power is None or power >= limits.TORQUE_POWER)

    def varies_within_sizes(self, column: int) -> bool:
        """Whether it has more values than there are sizes, as the shafts of a shrink disc have."""
        bores, cells = self.values.printed[self.size.bore], self.values.printed[column]
        steps_alone = (np.abs(np.diff(cells)) > 0) & ~(np.abs(np.diff(bores)) > 0)
        return bool(steps_alone.sum() >= max(2, len(self.values.known(column)) / 4))
