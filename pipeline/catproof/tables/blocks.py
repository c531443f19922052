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
_REAL_WORD = re.compile(r"[^\W\d_]{3}")


class Scanned(NamedTuple):
    at: int
    line: Line
    tokens: list[Token]


def scan_lines(lines: Sequence[Line]) -> list[Scanned]:
    numbered = enumerate(counted(lines, len(lines), "reading lines"))
    return [Scanned(at, line, scan(line.text, at) if _DIGIT.search(line.text) else []) for at, line in numbered]


def find_blocks(lines: Sequence[Scanned]) -> list[list[Scanned]]:
    blocks: list[list[Scanned]] = []
    current: list[Scanned] = []
    strong = [_is_row(line.tokens) and not _SUM.search(line.line.text) for line in lines]
    for index, scanned in enumerate(lines):
        if current and _set_apart(current[-1].line, scanned.line):
            current = []
        followed = index + 1 < len(lines) and strong[index + 1]
        if strong[index] or (current and _is_damaged_row(scanned, followed)):
            if not current:
                current = blocks[-1] if blocks and _is_stub(scanned, blocks[-1], lines, strong, index) else []
                if not current:
                    blocks.append(current)
            current.append(scanned)
        elif current and _is_text(scanned.line.text[:200]):
            below = next((lines[i] for i in range(index + 1, min(index + 4, len(lines))) if strong[i]), None)
            current = current if below and _stands_beside(scanned.line, current[-1], below) else []
    return [body for block in blocks if (body := _without_axes(block))]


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


def _is_stub(first: Scanned, block: list[Scanned], lines: Sequence[Scanned], strong: list[bool], index: int) -> bool:
    """Whether a few short rows after a page break end the table before it. Alone they would show too few columns."""
    last = block[-1]
    if first.line.layout != "words" or first.line.page == last.line.page or first.at - last.at > 8:
        return False
    widest = max(len(row.tokens) for row in block)
    end = next((i for i in range(index, len(lines)) if not strong[i]), len(lines))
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
    sizes = _sizes(row)
    if len(sizes) == 2 and [t.kind for t in row.tokens] == [Kind.NUMBER, Kind.WORD, Kind.NUMBER]:  # a range: "1 to 5"
        return bool(below) and all(len(other.tokens) > 4 for other in below)
    if len(sizes) < 2 or any(token.kind == Kind.THREAD or token.paired for token in row.tokens):
        return False
    if any(len(sizes) >= 2 * n and sizes[n:] == sizes[:-n] for n in (2, 3, 4)):
        return True
    if sizes != sorted(set(sizes)) or sizes[-1] - sizes[0] > 2.5:
        return False
    if below and all(other.tokens[0].kind == Kind.THREAD for other in below):
        return True
    body = [size for other in below for size in _sizes(other)]
    if not body:
        return len(sizes) >= 3 and all(
            token.kind in (Kind.NUMBER, Kind.WORD, Kind.JUNK, Kind.CODE) for token in row.tokens
        )
    return len(sizes) >= 3 and sizes[0] - median(body) > 2.5
