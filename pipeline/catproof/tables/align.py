"""Put rows of tokens into columns when their order is all that is known.

The rows that look complete are the template. Each other row is fitted to it, so a missing cell leaves a gap and slides
nothing.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import mode

from catproof.model.grid import Kind, Token
from catproof.tables.fitting import GAP, MISFIT, Columns, Fit, stray_cost
from catproof.tables.spaced_numbers import join_padded_groups, may_be_spaced, may_join
from catproof.tables.tokens import has_digit

WIDEST = 120  # tokens in a row; beyond this the row is no table of ours and is laid out as it comes
_COMMON, _MANY = 0.15, 0.2  # shares of the rows
_SHORT_TABLE = 6  # rows
Signature = tuple[Kind, ...]
"""The kinds of a row's tokens."""


def _signature(tokens: Sequence[Token]) -> tuple[Kind, ...]:
    return tuple(Kind.NUMBER if token.kind == Kind.DASH else token.kind for token in tokens)


def align(rows: Sequence[Sequence[Token]], decimal: str) -> list[Fit]:
    """One fit per row, all of the same width."""
    rows = [join_padded_groups(row) for row in rows]
    width = max(map(len, rows))
    signatures = Counter(_signature(row) for row in rows if row)
    if len(signatures) <= 1 or width > WIDEST or _differ_in_dashes_only(rows):
        return [Fit([*row, *[None] * (width - len(row))], [], 0.0) for row in rows]
    attempts = {template: _fit_all(rows, template, decimal) for template in _templates(rows, signatures)}
    if len(attempts) == 1:
        return attempts.popitem()[1]
    return attempts[min(attempts, key=lambda template: _roughness(attempts[template], template, decimal))]


def _differ_in_dashes_only(rows: Sequence[Sequence[Token]]) -> bool:
    kinds = ({token.kind for token in column} - {Kind.DASH} for column in zip(*rows, strict=False))
    return len(set(map(len, rows))) == 1 and all(len(found) <= 1 for found in kinds)


def _roughness(fits: Sequence[Fit], template: tuple[Kind, ...], decimal: str) -> float:
    """The cost of a finished layout. A row's own cost will not do: it depends on which rows were placed before it."""
    columns = Columns(template, len(fits), decimal, True)
    for index, fit in enumerate(fits):
        columns.place(index, fit.cells)
    flaws = (GAP * (token is None or bool(token.mended)) for fit in fits for token in fit.cells)
    strays = (stray_cost(token) for fit in fits for token in fit.strays)
    return sum(columns.cost_of(fit.cells, index) for index, fit in enumerate(fits)) + sum(flaws) + sum(strays)


def _templates(rows: Sequence[Sequence[Token]], signatures: Counter[Signature]) -> list[Signature]:
    """The longest common shape. Where spaces may mark thousands, the shorter shapes near it are tried as well."""
    sound = _sound_signatures(signatures)
    longest = _longest_common(sound, rows, signatures.total())
    full = [row for row in rows if _signature(row).count(Kind.NUMBER) >= longest.count(Kind.NUMBER) + 4]
    if len(full) >= max(2, _MANY * signatures.total()):  # one row in each size is full, but not all in the same way
        return _templates(full, Counter(map(_signature, full)))
    in_pieces = sum(any(map(may_join, row, row[1:])) for row in rows if _signature(row) == longest)
    if in_pieces < 0.9 * sound[longest] or not may_be_spaced(rows):
        return [longest]
    shorter = [signature for signature, _ in sound.most_common() if 0.6 * len(longest) <= len(signature) < len(longest)]
    return [longest, *sorted(shorter, key=len)[:3]]


def _sound_signatures(signatures: Counter[Signature]) -> Counter[Signature]:
    """Those without junk. But junk in the same place of all the full rows is a column: a currency sign, or a code."""
    longest_clean = max((len(signature) for signature in signatures if Kind.JUNK not in signature), default=0)
    many = max(2, _MANY * signatures.total())

    def is_sound(signature: Signature, count: int) -> bool:
        junk = signature.count(Kind.JUNK)
        return not junk or (count >= many and len(signature) - junk > longest_clean)

    return Counter({signature: n for signature, n in signatures.items() if is_sound(signature, n)}) or signatures


def _longest_common(sound: Counter[Signature], rows: Sequence[Sequence[Token]], total: int) -> Signature:
    """Damaged rows of the same length speak for a shape too. In a short table no shape is common."""
    lengths = Counter(map(len, rows))

    def is_common(signature: Signature) -> bool:
        count, as_long = sound[signature], lengths[len(signature)]
        return count >= 2 and (count >= _COMMON * total or (as_long >= _MANY * total and count >= as_long / 4))

    common = list(filter(is_common, sound))
    if common and total > _SHORT_TABLE:
        return max(common, key=lambda signature: (len(signature) - signature.count(Kind.WORD), sound[signature]))
    long_enough = [signature for signature in sound if len(signature) >= max(map(len, common), default=0)]
    return max(long_enough, key=lambda signature: (sound[signature] * len(signature) ** 3, -signature.count(Kind.WORD)))


def _fit_all(rows: Sequence[Sequence[Token]], template: Signature, decimal: str) -> list[Fit]:
    """First the rows with the template's shape, then the others that have all columns, and then the short ones."""
    columns = Columns(template, len(rows), decimal, may_be_spaced(rows))
    fits: dict[int, Fit] = {}

    def place(index: int, fit: Fit | None) -> None:
        if fit:
            fits[index] = fit
            columns.place(index, fit.cells)

    def pending() -> list[int]:
        return [index for index, row in enumerate(rows) if row and index not in fits]

    seeds = [index for index, row in enumerate(rows) if _signature(row) == template]
    for index in seeds:
        place(index, Fit(list(rows[index]), [], 0.0))
    for index in pending():
        place(index, _direct(rows[index], index, frozenset(range(len(template))), columns))
    usual = _usual_columns(rows, pending(), columns)
    for index in outwards(pending(), seeds):
        place(index, _fit_short_row(rows[index], index, usual, columns))
    for index in seeds:
        fits[index] = _reconsidered(fits[index], rows[index], index, columns)
    empty = Fit([None] * len(template), [], 0.0)
    return [fits.get(index, empty) for index in range(len(rows))]


def _fit_short_row(row: Sequence[Token], index: int, usual: frozenset[int] | None, columns: Columns) -> Fit:
    figures = sum(token.kind in (Kind.NUMBER, Kind.THREAD) for token in row)
    is_of_usual_kind = usual and figures <= len(usual) + 1
    return _direct(row, index, usual, columns) or columns.fit(row, index, usual if is_of_usual_kind else None)


def _reconsidered(fit: Fit, row: Sequence[Token], index: int, columns: Columns) -> Fit:
    """A row may have the right length by two faults that cancel."""
    cost = columns.cost_of(fit.cells, index)
    other = columns.fit(row, index) if cost > 2 * MISFIT else None
    return other if other and other.cost < cost - 1.5 * MISFIT else fit._replace(cost=cost)


def outwards(pending: list[int], seeds: list[int]) -> list[int]:
    """From the first complete row upwards, then downwards, so that each row has a placed neighbour."""
    return [i for i in reversed(pending) if i < seeds[0]] + [i for i in pending if i > seeds[0]]


def _usual_columns(rows: Sequence[Sequence[Token]], pending: list[int], columns: Columns) -> frozenset[int] | None:
    """The columns that the common kind of short row fills, such as shaft, torque and force."""
    shapes = Counter(_signature(rows[i]) for i in pending if len(rows[i]) < len(columns.kinds))
    if not shapes or shapes.most_common(1)[0][1] < max(2, 0.2 * len(rows)):
        return None
    shape = shapes.most_common(1)[0][0]
    in_pieces = all(any(map(may_join, rows[i], rows[i][1:])) for i in pending if _signature(rows[i]) == shape)
    if columns.spaced and in_pieces and shapes[shape[1:]] >= 2:
        shape = shape[1:]  # the same kind of row, where its numbers are below a thousand
    return _favourite_columns(rows, [i for i in pending if _signature(rows[i]) == shape], columns)


def _favourite_columns(rows: Sequence[Sequence[Token]], alike: list[int], columns: Columns) -> frozenset[int] | None:
    sample = [i for i in alike if all(token.kind != Kind.DASH for token in rows[i])] or alike
    fits = [columns.fit(rows[i], i) for i in sample[:2] + sample[-2:] + sample[2 :: len(sample) // 4 + 1]]
    patterns = dict.fromkeys(tuple(j for j, token in enumerate(fit.cells) if token) for fit in fits if not fit.strays)
    whole = [pattern for pattern in patterns if len(pattern) == len(rows[alike[0]])]

    def favourite(index: int) -> tuple[int, ...]:
        def cost(pattern: tuple[int, ...]) -> float:
            apart = sum(b - a > 1 for a, b in pairwise(pattern))
            return columns.cost_of(_spread(rows[index], pattern, len(columns.kinds)), index) + 0.3 * apart

        return min(whole, key=cost)

    return frozenset(mode(map(favourite, sample[-60:])) if len(whole) > 1 else whole[0]) if whole else None


def _spread(row: Sequence[Token], over: Sequence[int], width: int) -> list[Token | None]:
    placed = dict(zip(over, row, strict=True))
    return [placed.get(column) for column in range(width)]


def _direct(row: Sequence[Token], index: int, usual: frozenset[int] | None, columns: Columns) -> Fit | None:
    """A row with one token for each of these columns, even a damaged one, takes them unless much speaks against it."""
    if usual is None or len(row) != len(usual) or not all(map(_may_be, row, (columns.kinds[j] for j in sorted(usual)))):
        return None
    cells = _spread(row, sorted(usual), len(columns.kinds))
    cost = columns.cost_of(cells, index)
    return Fit(cells, [], cost) if cost < MISFIT or cost < columns.fit(row, index, usual).cost + 2 * MISFIT else None


def _may_be(token: Token, kind: Kind) -> bool:
    if token.kind in (kind, Kind.DASH):
        return True
    damaged = token.kind in (Kind.JUNK, Kind.CODE, Kind.WORD)
    return damaged and (has_digit(token.text) or kind not in (Kind.NUMBER, Kind.THREAD))
