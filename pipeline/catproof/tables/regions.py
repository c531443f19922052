"""A page to lines. Its tables are found first, so that a drawing, side text or a neighbour stays out of their rows."""

from collections.abc import Sequence
from itertools import chain, pairwise
from operator import attrgetter
from statistics import median

from catproof.model.document import Box, Line, Piece, Sheet, box_around
from catproof.read.lines import rows_of, words_to_lines
from catproof.tables.bodies import Body, find_bodies
from catproof.tables.positions import Extent, Phrase, columns_of, phrases
from catproof.tables.ruling import in_their_cells, ruled_cells

_HEADER_GAP = 4.0  # heights of the type, between a body and its header or its title
_MOST_HEADER_LINES = 24
_FEWEST_COLUMNS = 3
_BOX = attrgetter("left", "top", "right", "bottom")


def lines_of(sheet: Sheet) -> list[Line]:
    """From the top down, with the lines of each table together."""
    if not sheet.words:
        return []
    usual = median([word.bottom - word.top for word in sheet.words]) or 1.0
    tables, rest = _parted([phrase for row in rows_of(sheet.words) for phrase in phrases(row)])
    blocks = [
        _table_block(sheet, body, words, number, usual) for number, (body, words) in enumerate(tables, 1) if words
    ]
    blocks += [(line.pieces[0].top, [line]) for line in words_to_lines(rest, sheet.page, usual, exact=sheet.exact)]
    return [line for _, lines in sorted(blocks, key=lambda block: block[0]) for line in lines]


def _parted(free: list[Phrase]) -> tuple[list[tuple[Body, list[Piece]]], list[Piece]]:
    """Each table of a page with the words of its header and its body, and then the words of no table."""
    bodies = [part for body in find_bodies(free) for part in _side_by_side(body, free)]
    insides = []
    for body in bodies:
        inside, free = _taken(free, _widened(body.box, body.height / 2))
        insides.append(inside)
    tables = []
    for body, inside in zip(bodies, insides, strict=True):
        header, free = _taken(free, _header_zone(body, bodies, free))
        tables.append((body, list(chain(*header, *inside))))
    return tables, list(chain(*free))


def _table_block(sheet: Sheet, body: Body, words: list[Piece], number: int, usual: float) -> tuple[float, list[Line]]:
    """The top of a table, and its lines."""
    area = box_around(map(_BOX, words))
    if cells := ruled_cells(sheet.rules, area):
        words = in_their_cells(words, cells, body.box[1])
    lines = words_to_lines(words, sheet.page, usual, exact=sheet.exact)
    return area[1], [line._replace(region=number) for line in lines]


def lines_of_all(sheets: Sequence[Sheet]) -> list[Line]:
    """Of one page: its text, and what OCR read in its pictures. That goes in where it stands, outside any table."""
    lines: list[Line] = []
    for added in filter(None, map(lines_of, sheets)):
        top = (added[0].pieces[0].box or (0, 0))[1]
        below = (at for at, line in enumerate(lines) if (line.pieces[0].box or (0, 0))[1] > top)
        at = next((at for at in below if not (at and lines[at].region == lines[at - 1].region != 0)), len(lines))
        taken = max((line.region for line in lines), default=0)
        lines[at:at] = [line._replace(region=line.region and line.region + taken) for line in added]
    return lines


def _widened(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1], box[2] + margin, box[3]


def _is_within(phrase: Phrase, box: Box) -> bool:
    first = phrase[0]
    return (
        box[1] <= (first.top + first.bottom) / 2 <= box[3] and box[0] <= (first.left + phrase[-1].right) / 2 <= box[2]
    )


def _taken(free: Sequence[Phrase], box: Box) -> tuple[list[Phrase], list[Phrase]]:
    inside: list[Phrase] = []
    outside: list[Phrase] = []
    for phrase in free:
        (inside if _is_within(phrase, box) else outside).append(phrase)
    return inside, outside


def _header_zone(body: Body, bodies: Sequence[Body], free: Sequence[Phrase]) -> Box:
    """The text that stands close above a body and within its width, up to the table before."""
    (left, right), top = _width_beside(body, bodies), body.box[1]
    above = [other.box[3] for other in bodies if other.box[3] < top and other.box[0] < right and left < other.box[2]]
    zone = (left, max(above, default=0.0), right, top)
    upwards = rows_of([word for phrase in free if _is_within(phrase, zone) for word in phrase])[::-1]
    for row in upwards[:_MOST_HEADER_LINES]:
        if top - max(word.bottom for word in row) > _HEADER_GAP * body.height:
            break
        top = min(top, *(word.top for word in row))
    return left, top, right, body.box[1]


def _width_beside(body: Body, bodies: Sequence[Body]) -> Extent:
    """A header may be a little wider than its body, but a neighbouring table has half the gap between the two."""
    left, top, right, bottom = _widened(body.box, 2 * body.height)
    for other in bodies:
        if other.box[1] < bottom and top < other.box[3]:
            if other.box[2] < body.box[0]:
                left = max(left, (other.box[2] + body.box[0]) / 2)
            if other.box[0] > body.box[2]:
                right = min(right, (other.box[0] + body.box[2]) / 2)
    return left, right


def _side_by_side(body: Body, free: Sequence[Phrase]) -> list[Body]:
    """Tables that share their rows are told apart by their headers: each begins with the same two labels."""
    columns = columns_of(((cell[0], cell[2]), n) for n, cell in enumerate(body.cells))
    labels = _words_over(columns, body, free)
    starts = [0]
    for k in range(_FEWEST_COLUMNS, len(columns) - _FEWEST_COLUMNS + 1):
        if k - starts[-1] >= _FEWEST_COLUMNS and _alike(labels[:2], labels[k : k + 2]):
            starts.append(k)
    if len(starts) == 1:
        return [body]
    borders = [body.box[0] - 1, *(columns[k][0] - 0.01 for k in starts[1:]), body.box[2] + 1]
    parts = ([cell for cell in body.cells if a <= cell[0] < b] for a, b in pairwise(borders))
    return [Body(cells, _FEWEST_COLUMNS) for cells in parts if cells]


def _words_over(columns: list[Extent], body: Body, free: Sequence[Phrase]) -> list[list[str]]:
    left, top, right, _ = _widened(body.box, 2 * body.height)
    zone = left, top - _HEADER_GAP * body.height, right, top
    above = [word for phrase in free if _is_within(phrase, zone) for word in phrase]
    return [[word.text for word in above if word.left < end and start < word.right] for start, end in columns]


def _alike(first: list[list[str]], second: list[list[str]]) -> bool:
    """By their last words, since a title may stand above them. A row of units alone shows nothing."""
    ends = [[words[-2:] for words in labels] for labels in (first, second)]
    return all(ends[0]) and ends[0] == ends[1] and ends[0][0] != ends[0][1]
