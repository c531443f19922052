"""Rows whose cells are known, to columns. A cell may pack several values: "20 x 47", "1,28 1,39 1,53"."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import chain

from catproof.model.damage import Damage
from catproof.model.document import Piece, box_around
from catproof.model.grid import Kind, Token
from catproof.tables import numbers
from catproof.tables.align import align
from catproof.tables.blocks import Scanned
from catproof.tables.codes import article_length
from catproof.tables.fitting import MISFIT, Columns, Fit
from catproof.tables.positions import Extent, Phrase, borders_of
from catproof.tables.spacing import may_be_spaced
from catproof.tables.tokens import scan

SlottedRow = dict[int, list[Token]]


def slots_from_cells(row: Scanned) -> SlottedRow:
    slotted: SlottedRow = {}
    cursor, paired = 0, False
    scanned = {token.start: token for token in row.tokens}
    for piece in row.line.pieces:
        start = row.line.text.index(piece.text, cursor)
        cursor = start + len(piece.text)
        tokens = [
            old if (old := scanned.get(new.start)) == new and old else new for new in scan(piece.text, row.at, start)
        ]
        if piece.number is not None:
            tokens = [_with_own_value(token, piece.number) for token in tokens]
        if tokens:
            slotted[int(piece.left)] = [tokens[0].replaced(paired=True), *tokens[1:]] if paired else tokens
        paired = piece.text in ("x", "X", "×")
    return slotted


def _with_own_value(token: Token, number: float) -> Token:
    """A spreadsheet's number has no format to guess. Its format may add a unit, or the M of a thread."""
    if token.kind != Kind.NUMBER or not re.fullmatch(r"[0-9]+(?:\.[0-9]+)?", token.text) or float(token.text) != number:
        return token
    return token.replaced(value=number, step=10.0 ** -len(token.text.partition(".")[2]))


def slots_from_positions(row: Scanned, phrases: Sequence[Phrase], columns: Sequence[Extent]) -> SlottedRow:
    """Tokens come from the whole line, so that "20 x 47" reads alike however wide its gaps are."""
    borders = borders_of(columns)
    placed: list[tuple[int, Piece]] = []
    cursor = 0
    has_rival = False
    for word in chain.from_iterable(phrases):
        cursor = row.line.text.index(word.text, cursor) + len(word.text)
        placed.append((cursor, word))
        has_rival = has_rival or bool(word.rival)
    slotted: SlottedRow = {}
    index = 0
    for token in row.tokens:
        while placed[index][0] <= token.start:
            index += 1
        last = index
        while placed[last][0] < token.start + len(token.text):
            last += 1
        first_word, last_word = placed[index][1], placed[last][1]
        if first_word.box and last_word.box:
            box = first_word.box if first_word is last_word else box_around([first_word.box, last_word.box])
            token = token.replaced(box=box)
        for _, word in placed[index : last + 1] if has_rival else ():
            if word.rival and word.text in token.text:
                token = token.replaced(rival=token.text.replace(word.text, word.rival, 1))
        slotted.setdefault(bisect_right(borders, (first_word.left + last_word.right) / 2), []).append(token)
    return slotted


def split_slots(rows: Sequence[Scanned], slotted: Sequence[SlottedRow], decimal: str) -> tuple[list[int], list[Fit]]:
    """The slot of each column, and each row laid over the columns."""
    slots: list[int] = []
    fits = [Fit([], [], 0.0) for _ in rows]
    for slot in sorted({slot for row in slotted for slot in row}):
        cells = [row.get(slot, []) for row in slotted]
        if max(map(len, cells)) <= 1:
            slots.append(slot)
            for fit, cell in zip(fits, cells, strict=True):
                fit.cells.append(cell[0] if cell else None)
            continue
        parts = _unpack(_whole_cells(rows, cells), decimal)
        slots += [slot] * len(parts[0].cells)
        for fit, part in zip(fits, parts, strict=True):
            fit.cells.extend(part.cells)
            fit.strays.extend(part.strays)
    return slots, fits


def _unpack(cells: list[list[Token]], decimal: str) -> list[Fit]:
    """In a list of like values, such as three factors, the last ones are those left out."""
    fits = align(cells, decimal)
    width = len(fits[0].cells)
    return [
        Fit([*cell, *[None] * (width - len(cell))], [], 0.0)
        if len(cell) < width >= 3 and all(t is None or (t.kind == Kind.NUMBER and not t.paired) for t in fit.cells)
        else fit
        for cell, fit in zip(cells, fits, strict=True)
    ]


def _whole_cells(rows: Sequence[Scanned], cells: list[list[Token]]) -> list[list[Token]]:
    """Keep in one piece the cells of a column of part codes, or of numbers with spaces between their thousands."""
    texts = [
        row.line.text[cell[0].start : cell[-1].start + len(cell[-1].text)] if cell else ""
        for row, cell in zip(rows, cells, strict=True)
    ]
    several = [(text, cell) for text, cell in zip(texts, cells, strict=True) if len(cell) > 1]
    grouped = {text for text, _ in several if numbers.magnitude(text, numbers.COMMA) is not None}
    if article_length([cell for cell in cells if cell]) == max(map(len, cells)):
        kind, joins = Kind.CODE, set(texts)
    elif sum(text in grouped for text, _ in several) >= 0.7 * len(several):
        kind, joins = Kind.NUMBER, grouped
    elif sum(_is_part_code(text, cell) for text, cell in several) >= 0.5 * sum(map(bool, cells)):
        kind, joins = Kind.CODE, set(texts)
    else:
        return cells
    return [
        [_joined(cell, text, kind)] if cell and text in joins else cell for text, cell in zip(texts, cells, strict=True)
    ]


def _is_part_code(text: str, cell: list[Token]) -> bool:
    if any(token.kind == Kind.THREAD for token in cell) or [token.kind for token in cell] == [
        Kind.WORD,
        Kind.NUMBER,
        Kind.WORD,
    ]:
        return False
    return bool(re.match(r"[^\W\d_]{3}|[A-Z]{2}", text)) and not text.startswith("KM")


def _joined(cell: list[Token], text: str, kind: Kind) -> Token:
    first, last = cell[0].box, cell[-1].box
    box = (first[0], first[1], last[2], last[3]) if first and last else None
    note = "".join(token.note for token in cell)
    rival = " ".join(token.rival or token.text for token in cell) if any(token.rival for token in cell) else ""
    return cell[0].replaced(text=text, kind=kind, note=note, box=box, unit=cell[-1].unit, rival=rival)


def slid_rows(fits: Sequence[Fit]) -> list[int]:
    """Rows that may have lost or gained a delimiter, since they end where few others do."""
    ends = [max((j for j, token in enumerate(fit.cells) if token), default=0) for fit in fits]
    common = Counter(ends)
    return [i for i, fit in enumerate(fits) if common[ends[i]] < max(2, 0.1 * len(fits)) or fit.strays]


def fused_rows(rows: Sequence[Sequence[Phrase]], columns: Sequence[Extent]) -> list[int]:
    """Rows in which one word reaches well into two columns."""

    thirds = sorted(a + (b - a) / 3 for a, b in columns), sorted(b - (b - a) / 3 for a, b in columns)

    def is_fused(word: Piece) -> bool:
        return bisect_left(thirds[0], word.right) - bisect_left(thirds[1], word.left) > 1

    return [i for i, row in enumerate(rows) if any(len(w.text) > 3 and is_fused(w) for phrase in row for w in phrase)]


def refit(fits: list[Fit], odd: list[int], decimal: str) -> list[Fit]:
    """Place the values of the odd rows by their sizes, where that fits them much better than their slots do."""
    if not odd or len(odd) > len(fits) / 2 or len(fits) < 4:
        return fits
    rows = [sorted((t for t in [*fit.cells, *fit.strays] if t), key=lambda token: token.start) for fit in fits]
    kinds = [
        Counter(t.kind for t in column if t and t.kind not in (Kind.DASH, Kind.JUNK)).most_common(1)
        or [(Kind.NUMBER, 0)]
        for column in zip(*(fit.cells for fit in fits), strict=True)
    ]
    columns = Columns([kind[0][0] for kind in kinds], len(rows), decimal, may_be_spaced(rows))
    sound = sorted(set(range(len(fits))) - set(odd))
    for index in sound:
        columns.place(index, fits[index].cells)
    refitted = list(fits)
    for index in odd:
        fit, free = fits[index], columns.fit(rows[index], index)
        stay = columns.cost_of(fit.cells, index) + fit.cells.count(None) + MISFIT * len(fit.strays)
        if free.cost < stay - 1.5:
            before = {token.start: j for j, token in enumerate(fit.cells) if token}
            complete = not free.strays and any(_shape(free) == _shape(fits[i]) for i in sound)
            moved = [
                t.replaced(mended=Damage.MOVED)
                if t and not complete and not t.mended and before.get(t.start) != j
                else t
                for j, t in enumerate(free.cells)
            ]
            refitted[index] = free._replace(cells=moved)
            columns.place(index, moved)
    return refitted


def _shape(fit: Fit) -> tuple[bool, ...]:
    return tuple(token is None for token in fit.cells)
