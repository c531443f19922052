"""Rows whose cells are known, to columns. A cell may pack several values: "20 x 47", "1,28 1,39 1,53"."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import chain

from catproof.model.document import Piece, box_around
from catproof.model.grid import Kind, Token
from catproof.tables import numbers
from catproof.tables.align import align
from catproof.tables.blocks import Scanned
from catproof.tables.codes import article_length
from catproof.tables.fitting import Fit
from catproof.tables.positions import Extent, Phrase, borders_of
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
        if piece.box:
            tokens = [token.replaced(box=piece.box) for token in tokens]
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
    texts = [row.line.text[cell[0].start : cell[-1].end] if cell else "" for row, cell in zip(rows, cells, strict=True)]
    kind, to_join = _what_to_join(texts, cells)
    return [
        [_joined(cell, text, kind)] if cell and text in to_join else cell
        for text, cell in zip(texts, cells, strict=True)
    ]


def _what_to_join(texts: list[str], cells: list[list[Token]]) -> tuple[Kind, set[str]]:
    """The kind of the joined cells, and the texts of those that are to be joined."""
    filled = [cell for cell in cells if cell]
    if article_length(filled) == max(map(len, cells)):
        return Kind.CODE, set(texts)
    in_pieces = [(text, cell) for text, cell in zip(texts, cells, strict=True) if len(cell) > 1]
    grouped = [text for text, _ in in_pieces if numbers.magnitude(text, numbers.COMMA) is not None]
    if len(grouped) >= 0.7 * len(in_pieces):
        return Kind.NUMBER, set(grouped)
    are_codes = sum(_is_part_code(text, cell) for text, cell in in_pieces) >= len(filled) / 2
    return Kind.CODE, set(texts) if are_codes else set()


def _is_part_code(text: str, cell: list[Token]) -> bool:
    """Such as "XY 20-47", but not "Ms 14 Nm", "Screw M6" or the lock nut "KM 4"."""
    kinds = [token.kind for token in cell]
    if Kind.THREAD in kinds or kinds == [Kind.WORD, Kind.NUMBER, Kind.WORD]:
        return False
    return bool(re.match(r"[^\W\d_]{3}|[A-Z]{2}", text)) and not text.startswith("KM")


def _joined(cell: list[Token], text: str, kind: Kind) -> Token:
    first, last = cell[0].box, cell[-1].box
    box = (first[0], first[1], last[2], last[3]) if first and last else None
    note = "".join(token.note for token in cell)
    rival = " ".join(token.rival or token.text for token in cell) if any(token.rival for token in cell) else ""
    return cell[0].replaced(text=text, kind=kind, note=note, box=box, unit=cell[-1].unit, rival=rival)
