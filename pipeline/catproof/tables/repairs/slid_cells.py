"""Rows that have lost or gained a delimiter, so that their cells stand in the wrong columns."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import takewhile
from statistics import fmean

from catproof.model.damage import Damage
from catproof.model.document import Piece
from catproof.model.grid import Kind, Token
from catproof.tables.align import outwards
from catproof.tables.fitting import MISFIT, Columns, Fit
from catproof.tables.positions import Extent, Phrase
from catproof.tables.spaced_numbers import may_be_spaced

_FEWEST_ROWS = 4
_MUCH_BETTER, _CLEAR_LEAD = 1.5, 1.0  # on the scale of `fitting`, where a factor of two costs 1.1
_LEAD_IN_PLACE = 0.35  # is enough for a value that stays where it was delimited
_Gaps = tuple[bool, ...]
"""Per column, whether a row leaves it empty."""


def slid_rows(fits: Sequence[Fit]) -> list[int]:
    """The rows that have values left over, that end where few others do, or that are packed to the left."""
    ends = list(map(_end, fits))
    common = Counter(ends)
    rare = {i for i, fit in enumerate(fits) if common[ends[i]] < max(2, 0.1 * len(fits)) or fit.strays}
    full = {i for i, fit in enumerate(fits) if all(fit.cells) and not fit.strays}
    if packed := _packed_to_the_left(fits, full):
        return sorted((rare | packed) - full)
    return sorted(rare) if len(rare) <= len(fits) / 2 else []


def _packed_to_the_left(fits: Sequence[Fit], full: set[int]) -> set[int]:
    """A converter that drops a merged or blank cell leaves rows that end early and have no gap.

    They may be most of the table. A single full row counts only at the top, since it may have gained a cell.
    """
    if len(full) < 2 and 0 not in full:
        return set()
    return {i for i, fit in enumerate(fits) if i not in full and all(fit.cells[: _end(fit)])}


def _end(fit: Fit) -> int:
    return max((j for j, token in enumerate(fit.cells) if token), default=0)


def fused_rows(rows: Sequence[Sequence[Phrase]], columns: Sequence[Extent]) -> list[int]:
    """The rows in which one word reaches well into two columns."""
    thirds = sorted(a + (b - a) / 3 for a, b in columns), sorted(b - (b - a) / 3 for a, b in columns)

    def is_fused(word: Piece) -> bool:
        return bisect_left(thirds[0], word.right) - bisect_left(thirds[1], word.left) > 1

    fused = [i for i, row in enumerate(rows) if any(len(w.text) > 3 and is_fused(w) for phrase in row for w in phrase)]
    return fused if len(fused) <= len(rows) / 2 else []


def refit(fits: list[Fit], odd: list[int], decimal: str) -> list[Fit]:
    """Place the values of the odd rows by their sizes, where that fits them much better than their slots do."""
    sound = sorted(set(range(len(fits))) - set(odd))
    if not odd or not sound or len(fits) < _FEWEST_ROWS:
        return fits
    columns = _columns_of(fits, sound, decimal)
    moved = {}
    for index in outwards(odd, sound):
        fit, free = fits[index], columns.fit(_in_printed_order(fits[index]), index)
        cost_as_it_is = columns.cost_of(fit.cells, index) + _gaps(fit).count(True) + MISFIT * len(fit.strays)
        if free.cost < cost_as_it_is - _MUCH_BETTER:
            moved[index] = free
            columns.place(index, free.cells)
    moved = _with_like_rows_alike(moved, columns)
    guessed = _guessed_columns(moved, _columns_of(fits, sound, decimal))
    sound_gaps = {_gaps(fits[index]) for index in sound}
    refitted = list(fits)
    for index, free in moved.items():
        is_complete = not free.strays and _gaps(free) in sound_gaps
        refitted[index] = free if is_complete else _with_moves_marked(free, fits[index], guessed[_gaps(free)])
    return refitted


def _columns_of(fits: list[Fit], sound: list[int], decimal: str) -> Columns:
    kinds = [_usual_kind(column) for column in zip(*(fits[index].cells for index in sound), strict=True)]
    columns = Columns(kinds, len(fits), decimal, may_be_spaced(list(map(_in_printed_order, fits))))
    for index in sound:
        columns.place(index, fits[index].cells)
    return columns


def _guessed_columns(moved: dict[int, Fit], sound: Columns) -> dict[_Gaps, set[int]]:
    """For the rows with the same gaps, the columns whose values would fit nearly as well into a gap beside them."""
    leads: dict[tuple[_Gaps, int, int], list[float]] = defaultdict(list)
    for index, fit in moved.items():
        expected, gaps = sound.around(index), _gaps(fit)
        for j, token in enumerate(fit.cells):
            for gap in _gaps_beside(gaps, j) if token else ():
                assert token
                leads[gaps, j, gap].append(sound.cost(token, expected[gap]) - sound.cost(token, expected[j]))
    guessed = defaultdict(set)
    for (gaps, j, _), own in leads.items():
        has_moved = any(gaps[:j])
        if fmean(own) < (_CLEAR_LEAD if has_moved else _LEAD_IN_PLACE):
            guessed[gaps].add(j)
    return guessed


def _gaps_beside(gaps: _Gaps, column: int) -> list[int]:
    sides = (range(column - 1, -1, -1), range(column + 1, len(gaps)))
    return [j for side in sides for j in takewhile(gaps.__getitem__, side)]


def _with_like_rows_alike(moved: dict[int, Fit], columns: Columns) -> dict[int, Fit]:
    """Rows that have lost equally many cells have mostly lost the same ones. One follows the others where it can."""
    patterns = Counter(map(_gaps, moved.values()))
    alike = dict(moved)
    for index, fit in moved.items():
        values = [token for token in fit.cells if token]
        usual = max((gaps for gaps in patterns if gaps.count(False) == len(values)), key=patterns.__getitem__)
        rest = iter(values)
        cells = [None if is_gap else next(rest) for is_gap in usual]
        is_outvoted = patterns[usual] > 2 * patterns[_gaps(fit)]
        if is_outvoted and columns.cost_of(cells, index) < columns.cost_of(fit.cells, index) + _MUCH_BETTER:
            alike[index] = fit._replace(cells=cells)
    return alike


def _in_printed_order(fit: Fit) -> list[Token]:
    return sorted(filter(None, [*fit.cells, *fit.strays]), key=lambda token: token.start)


def _usual_kind(column: Sequence[Token | None]) -> Kind:
    kinds = Counter(token.kind for token in column if token and token.kind not in (Kind.DASH, Kind.JUNK))
    return kinds.most_common(1)[0][0] if kinds else Kind.NUMBER


def _gaps(fit: Fit) -> _Gaps:
    return tuple(token is None for token in fit.cells)


def _with_moves_marked(new: Fit, old: Fit, guessed: set[int]) -> Fit:
    """Where a row has gaps that no sound row has, only their sizes speak for the new places of its values."""
    before = {token.start: j for j, token in enumerate(old.cells) if token}

    def marked(token: Token, column: int) -> Token:
        if token.mended or (before.get(token.start) == column and column not in guessed):
            return token
        return token.replaced(mended=Damage.GUESSED if column in guessed else Damage.MOVED)

    return new._replace(cells=[token and marked(token, j) for j, token in enumerate(new.cells)])
