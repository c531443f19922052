"""Find the runs of lines that look like the body of a table."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from catproof.model.document import Line
from catproof.model.grid import Kind, Token
from catproof.model.progress import counted
from catproof.tables import numbers
from catproof.tables.positions import words_of
from catproof.tables.tokens import scan

_DIGIT = re.compile(r"[0-9]")
_SUM = re.compile(r"[0-9] ?[x×·*] ?[0-9.,]+ ?= ?[0-9][0-9.,]*\s*$")
_AXIS_APART = 2.5  # as a logarithm: a factor of twelve
_REAL_WORD = re.compile(r"[^\W\d_]{3}")


class Scanned(NamedTuple):
    at: int
    line: Line
    tokens: list[Token]


def scan_lines(lines: Sequence[Line]) -> list[Scanned]:
    numbered = enumerate(counted(lines, len(lines), "reading lines"))
    return [Scanned(at, line, scan(line.text, at) if _DIGIT.search(line.text) else []) for at, line in numbered]


def find_blocks(lines: Sequence[Scanned]) -> list[list[Scanned]]:
    """A block begins with a sure row, takes in damaged ones, and ends at a line of text."""
    blocks: list[list[Scanned]] = []
    is_open = False
    sure = [_is_row(line.tokens) and not _SUM.search(line.line.text) for line in lines]
    for index, scanned in enumerate(lines):
        is_open = is_open and not (
            _set_apart(blocks[-1][-1].line, scanned.line) or _is_text_below(blocks[-1], lines, index)
        )
        if sure[index] and not is_open and not (blocks and _is_rest_after_break(blocks[-1], lines, sure, index)):
            blocks.append([])
        if sure[index] or (is_open and _is_damaged_row(scanned, any(sure[index + 1 : index + 2]))):
            blocks[-1].append(scanned)
            is_open = True
        elif is_open:
            is_open = not _ends_block(blocks[-1], lines, sure, index)
    return list(filter(None, map(_without_axes, blocks)))


def _ends_block(block: list[Scanned], lines: Sequence[Scanned], sure: list[bool], index: int) -> bool:
    """Text does, unless it stands beside the table."""
    line = lines[index].line
    if not _is_text(line.text[:200]):
        return False
    below = next((lines[i] for i in range(index + 1, min(index + 4, len(lines))) if sure[i]), None)
    return not (below and _stands_beside(line, block[-1], below))


def _is_text(text: str) -> bool:
    return bool(re.search(r"[^\W\d_]{2}.*[0-9]", text)) or sum(map(str.isalpha, text)) > 2


def _stands_beside(text: Line, above: Scanned, below: Scanned) -> bool:
    """Whether a line of text is wholly to one side of two rows of a table, the second going on from the first."""
    if text.emphasis or not text.page == above.line.page == below.line.page or re.search(r"[A-Z]{2} ?[0-9]", text.text):
        return False
    if text.layout != "words" or below.line.text.count("  ") < 4:
        return False
    rows = [[word for word in words_of(row.line) if word.text[0].isdigit()] for row in (above, below)]
    if min(map(len, rows)) < 5 or abs(len(rows[0]) - len(rows[1])) > 2 or _sizes(above)[:1] > _sizes(below)[:1]:
        return False
    words = words_of(text)
    return words[-1].right < max(row[0].left for row in rows) or words[0].left > min(row[-1].right for row in rows)


def _is_row(tokens: list[Token]) -> bool:
    if len(tokens) < 2:
        return False
    kinds = Counter(token.kind for token in tokens)
    figures = kinds[Kind.NUMBER] + kinds[Kind.THREAD]
    if figures < 2 or (figures == 2 and sum(token.kind == Kind.WORD and len(token.text) > 3 for token in tokens) >= 2):
        return False
    misread = sum(token.kind == Kind.CODE and len(token.text) > 2 and token.text[1:].isdigit() for token in tokens)
    if figures + kinds[Kind.DASH] >= 0.55 * (len(tokens) - kinds[Kind.JUNK] - misread):
        return figures >= kinds[Kind.JUNK]
    # Running text may stand beside a table, or a description inside it.
    return "111111" in "".join("1" if token.kind in (Kind.NUMBER, Kind.THREAD) else "0" for token in tokens)


def _is_text_below(block: list[Scanned], lines: Sequence[Scanned], index: int) -> bool:
    """A short plain line, after a blank one below a delimited table, is a title sooner than a row: "XY 2 d 14 – 60"."""
    last, line = block[-1], lines[index]
    if last.line.layout != "cells" or line.line.layout != "words" or not line.tokens:
        return False
    is_after_blank = line.line.number > lines[index - 1].line.number + 1
    figures = sum(token.kind == Kind.NUMBER for token in line.tokens)
    return is_after_blank and line.tokens[0].kind != Kind.NUMBER and 0 < figures < len(last.line.pieces) / 2


def _is_damaged_row(scanned: Scanned, followed: bool) -> bool:
    tokens = scanned.tokens
    figures = sum(token.kind == Kind.NUMBER for token in tokens)
    if (
        not figures
        or scanned.line.emphasis
        or (tokens[0].kind == Kind.WORD and len(tokens[0].text) > 1 and figures < 3)
    ):
        return False  # a heading such as "XY 200" is no row
    if not _REAL_WORD.search(scanned.line.text):
        lone_page_number = len(tokens) == 1 and (scanned.line.layout == "words" or not followed)
        return not lone_page_number
    if tokens[0].kind not in (Kind.NUMBER, Kind.CODE) or figures < 2:
        return False
    return tokens[1].paired or (tokens[1].kind == Kind.NUMBER and (followed or scanned.line.layout != "words"))


def _set_apart(above: Line, line: Line) -> bool:
    if line.layout == "boxes" and above.layout == "boxes":
        word = above.pieces[0]
        elsewhere = (line.page, line.region) != (above.page, above.region)
        return elsewhere or line.pieces[0].top - word.bottom > 4 * (word.bottom - word.top)
    return line.layout == "cells" and line.page != above.page


def _is_rest_after_break(block: list[Scanned], lines: Sequence[Scanned], sure: list[bool], index: int) -> bool:
    """Whether a few short rows after a page break end the table before it. Alone they would show too few columns."""
    first, last = lines[index], block[-1]
    if first.line.layout != "words" or first.line.page == last.line.page or first.at - last.at > 8:
        return False
    widest = max(len(row.tokens) for row in block)
    end = next((i for i in range(index, len(lines)) if not sure[i]), len(lines))
    lengths = {len(row.tokens) for row in block}
    return end - index <= 3 and all(len(r.tokens) in lengths and len(r.tokens) < 0.7 * widest for r in lines[index:end])


def _without_axes(block: list[Scanned]) -> list[Scanned]:
    """Leave to the header its rows of numbers: an axis (150 180 200) or a cycle (0,6 0,8 1 0,6 0,8 1)."""
    while block and (
        not _is_row(block[0].tokens) or _is_axis(block[0], [row for row in block[1:6] if _is_row(row.tokens)])
    ):
        block = block[1:]
    return block


def _sizes(row: Scanned) -> list[float]:
    sizes = (numbers.magnitude(token.text, numbers.COMMA) for token in row.tokens if token.kind == Kind.NUMBER)
    return [size for size in sizes if size is not None]


def _is_axis(row: Scanned, below: list[Scanned]) -> bool:
    sizes, kinds = _sizes(row), [token.kind for token in row.tokens]
    if len(sizes) == 2 and kinds == [Kind.NUMBER, Kind.WORD, Kind.NUMBER]:  # a range: "1 to 5"
        return bool(below) and all(len(other.tokens) > 4 for other in below)
    if len(sizes) < 2 or Kind.THREAD in kinds or any(token.paired for token in row.tokens):
        return False
    is_cycle = any(len(sizes) >= 2 * n and sizes[n:] == sizes[:-n] for n in (2, 3, 4))
    is_scale = sizes == sorted(set(sizes)) and sizes[-1] - sizes[0] <= _AXIS_APART
    return is_cycle or (is_scale and _heads(sizes, kinds, below))


def _heads(scale: list[float], kinds: list[Kind], below: list[Scanned]) -> bool:
    """Whether rising numbers stand over threads, as screw classes do, or over far smaller ones, as yield limits do."""
    if below and all(other.tokens[0].kind == Kind.THREAD for other in below):
        return True
    body = [size for other in below for size in _sizes(other)]
    return len(scale) >= 3 and (scale[0] - median(body) > _AXIS_APART if body else Kind.DASH not in kinds)
