"""Judges a table by each ratio: it holds, fails, or cannot tell.

A table is judged by medians, so a few damaged cells cost only themselves. Three things can fail:

- the whole table;
- the rows that print the same fields, since rows that have lost a cell may have slid;
- a stretch of rows.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from enum import StrEnum
from functools import cache
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from catproof.proof.figures import Figures, middle, quartile_ratio
from catproof.proof.ratios import RATIOS, Band, Element, Ratio

Numbers = Mapping[str, Figures]
"""A table's columns by their fields, in the published units. A row without a value has NaN."""

Rows = NDArray[np.bool_]

STRETCH = 5
"""So many rows make a stretch. Fewer may be the ends of a series, and are held only to what is possible."""

_MOST_OF_STRETCH = STRETCH // 2 + 1

MOST_OUTSIDE = 0.25
"""If a greater share of the rows is impossible, the others are possible by luck."""

MOST_APART = 1.35
"""By what factor a constant of the design may differ between the rows that lack a cell and those that do not."""

MOST_APART_IN_A_CONSTANT, MOST_APART_IN_ANY = 2.5, 7
"""By what factor one row may differ from the median. Other ratios than the constants drift with the size."""


class Answer(StrEnum):
    HOLDS = "holds"
    FAILS = "fails"
    CANNOT_TELL = "cannot tell"


class Verdict(NamedTuple):
    ratio: Ratio
    answer: Answer
    figures: Figures  # one per row, NaN where the row lacks a field
    band: Band
    refuted: Rows  # the rows that it fails in
    is_local: bool = False  # it fails in a few rows only, whose cells may each be damaged

    @property
    def figure(self) -> float:
        """The median of the rows that it fails in, or else of all."""
        return middle(self.figures[self.refuted] if self.answer == Answer.FAILS else self.figures)

    def standing_apart(self) -> "Verdict":
        """The same, failing only in the rows that are far from the others. No unusual design explains those."""
        most = MOST_APART_IN_A_CONSTANT if self.ratio.steady else MOST_APART_IN_ANY
        with np.errstate(all="ignore"):
            apart = np.abs(np.log(self.figures / self.figure)) > math.log(most)
        return self._replace(refuted=self.refuted & apart, is_local=True)

    @property
    def rows_tested(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.figures)))


def check(numbers: Numbers, *, is_shrink_disc: bool = False) -> list[Verdict]:
    """A verdict for each ratio whose fields the table has. A shaft below the bore makes it a shrink disc's."""
    element = Element.SHRINK_DISC if is_shrink_disc else _element(numbers)
    shapes, numbers = _shapes(numbers), _with_shaft(numbers)
    return [_verdict(ratio, numbers, element, shapes) for ratio in ratios_on(frozenset(numbers), element)]


def check_possible(numbers: Numbers) -> list[Verdict]:
    """The lenient check, for choosing among readings: it fails only where no element could have such columns."""
    element, numbers = _element(numbers), _with_shaft(numbers)
    return [verdict_of_possible(ratio, numbers) for ratio in ratios_on(frozenset(numbers), element)]


def verdict_of_possible(ratio: Ratio, numbers: Numbers) -> Verdict:
    figures = _figures(ratio, numbers)
    tested = ~np.isnan(figures)
    refuted = tested & _fails(figures, ratio.possible, ratio.possible)
    answer = Answer.FAILS if refuted.any() else Answer.HOLDS if tested.any() else Answer.CANNOT_TELL
    return Verdict(ratio, answer, figures, ratio.possible, refuted)


@cache
def ratios_on(fields: frozenset[str], element: Element) -> list[Ratio]:
    return [ratio for ratio in RATIOS if ratio.applies_to in (Element.ANY, element) and fields.issuperset(ratio.fields)]


def failing(verdicts: Iterable[Verdict]) -> list[Verdict]:
    return [verdict for verdict in verdicts if verdict.answer == Answer.FAILS]


def _element(numbers: Numbers) -> Element:
    if "shaft_mm" in numbers and "bore_mm" in numbers and middle(numbers["shaft_mm"] - numbers["bore_mm"]) != 0:
        return Element.SHRINK_DISC
    return Element.INSIDE_THE_HUB


def _with_shaft(numbers: Numbers) -> Numbers:
    """Where no shaft is printed, the bore is the shaft."""
    return {"shaft_mm": numbers["bore_mm"], **numbers} if "bore_mm" in numbers else numbers


def _figures(ratio: Ratio, numbers: Numbers, rows: Rows | slice = slice(None)) -> Figures:
    with np.errstate(all="ignore"):  # a D that equals d gives infinite figures, which fail
        return ratio.formula(*(numbers[field][rows] for field in ratio.fields))


def _shapes(numbers: Numbers) -> list[Rows]:
    """The rows, grouped by which fields they print. The fullest come first."""
    printed = ~np.isnan(np.column_stack(list(numbers.values())))
    groups: dict[tuple[bool, ...], Rows] = defaultdict(lambda: np.zeros(len(printed), dtype=bool))
    for row, shape in enumerate(printed.tolist()):
        groups[tuple(shape)][row] = True
    return [groups[shape] for shape in sorted(groups, key=sum, reverse=True)]


def _verdict(ratio: Ratio, numbers: Numbers, element: Element, shapes: list[Rows]) -> Verdict:
    usual = ratio.usual_for_discs if element == Element.SHRINK_DISC else ratio.usual
    figures = _figures(ratio, numbers)
    tested = ~np.isnan(sum(numbers[field] for field in ratio.fields))
    fullest, *others = shapes

    def fails_in(rows: Rows, possible: Band = ratio.possible) -> bool:
        own = _figures(ratio, numbers, rows)
        return _is_unsteady(ratio, own) or _fails(own, usual, possible)

    def has_slid(rows: Rows) -> bool:
        return fails_in(rows) or (ratio.steady is not None and _differ(figures[rows], figures[fullest]))

    if fails_in(tested):
        is_fault_of_others = others and (tested & fullest).any() and not fails_in(fullest, usual)
        return Verdict(ratio, Answer.FAILS, figures, usual, tested & ~fullest if is_fault_of_others else tested)

    if slid := [shape for shape in others if has_slid(shape)]:
        refuted = tested & np.any(slid, axis=0)
        return Verdict(ratio, Answer.FAILS, figures, usual, refuted, is_local=bool(refuted.sum() < _MOST_OF_STRETCH))

    refuted = _impossible_stretches(figures, ratio.possible)
    if refuted.any():
        return Verdict(ratio, Answer.FAILS, figures, ratio.possible, refuted, is_local=True)
    return Verdict(ratio, Answer.CANNOT_TELL if np.isnan(figures).all() else Answer.HOLDS, figures, usual, refuted)


def _is_unsteady(ratio: Ratio, figures: Figures) -> bool:
    """Whether a ratio that real series keep steady scatters too much over these rows."""
    return ratio.steady is not None and len(figures) > STRETCH and quartile_ratio(figures) > ratio.steady


def _fails(figures: Figures, usual: Band, possible: Band) -> bool:
    """Whether these rows, taken together, lie outside the bands. Without any figure they do not."""
    known = sorted(figure for figure in figures.tolist() if not math.isnan(figure))
    if not known:
        return False
    if len(known) < STRETCH:
        return not _is_within(median(known), possible)
    outside = len(known) - (bisect_right(known, possible[1]) - bisect_left(known, possible[0]))
    return not _is_within(median(known), usual) or outside > max(MOST_OUTSIDE * len(known), _MOST_OF_STRETCH - 1)


def _differ(figures: Figures, others: Figures) -> bool:
    """Whether two stretches of rows have clearly different medians."""
    are_stretches = min(np.count_nonzero(~np.isnan(each)) for each in (figures, others)) >= STRETCH
    return bool(are_stretches) and not _is_within(middle(figures) / middle(others), (1 / MOST_APART, MOST_APART))


def _impossible_stretches(figures: Figures, possible: Band) -> Rows:
    """The impossible rows, wherever they are most of a stretch."""
    outside = (figures < possible[0]) | (figures > possible[1])
    refuted = np.zeros(len(figures), dtype=bool)
    impossible = np.flatnonzero(outside)
    for first, last in zip(impossible, impossible[_MOST_OF_STRETCH - 1 :], strict=False):
        if last - first < STRETCH:
            refuted[first : last + 1] = True
    return refuted & outside


def _is_within(figure: float, band: Band) -> bool:
    return band[0] <= figure <= band[1]
