"""What every table's normaliser shares: the document, and the making of ids, cells and findings."""

import re
from array import array
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import compress, count
from operator import attrgetter
from typing import Any

from catproof.headers.titles import Mention, heading
from catproof.model.findings import Finding, Mark, Severity, stable_id
from catproof.model.grid import Extract, Grid, Kind, Row, Token
from catproof.model.records import Catalog, Cell, Damage, Record
from catproof.records.anchors import Anchors
from catproof.records.hints import Hints, TableHint
from catproof.tables.threads import thread_diameter, thread_name
from catproof.tables.tokens import has_digit

MOST_LINES_ABOVE = 80
MOST_TITLE_LINES = 400  # of text, among which the title of a table is sought
LONGEST_PAGE = 3000  # lines; with one cell to each, a page has up to a thousand
_DAMAGES = {damage.value: damage for damage in Damage}


class Context:
    def __init__(self, extract: Extract, hints: Hints) -> None:
        self.lines, self.grids, self.hints = extract.lines, extract.grids, hints
        self.catalog = Catalog(extract.source, extract.file, extract.error, extract.lines.places)
        self._seen: Counter[tuple[object, ...]] = Counter()
        self._floors: dict[int, int] = {}
        is_text = bytearray([True]) * len(self.lines)
        for grid in extract.grids:
            is_text[grid.first : grid.last + 1] = bytes(grid.last + 1 - grid.first)
        self._text_lines = array("i", compress(count(), is_text))
        self._pages = self.lines.places.pages
        self.heading = cache(self._heading)
        self.headings = lru_cache(8)(self._headings)
        self._tables: dict[int, str] = {}
        self.is_paged = bool(self.lines) and self._pages[-1] > 1
        self.described: set[str] = set()  # the tables that have their rows in `columns`
        self.rows_shown = 0  # on the steward's page
        self.anchors = Anchors(self.lines, self.grids)
        self.table_hints: dict[int, list[TableHint]] = {}  # per grid, by its first line
        self.skipped: set[int] = set()
        floor = -1
        for grid in extract.grids:
            self._floors[grid.first] = floor
            floor = grid.last if len(grid.rows) > 2 else floor

    def above(self, grid: Grid, most: int = MOST_LINES_ABOVE) -> range:
        """The lines between the table before and this one."""
        return range(max(self._floors[grid.first] + 1, grid.first - most), grid.first)

    def around(self, grid: Grid, reach: int) -> range:
        return range(max(grid.first - reach, 0), min(grid.last + reach, len(self.lines)))

    def page_of(self, at: int) -> range:
        page = self._pages[at]
        return range(bisect_left(self._pages, page), bisect_right(self._pages, page))

    def grids_on(self, span: range) -> list[Grid]:
        start, stop = (bisect_left(self.grids, at, key=attrgetter("first")) for at in (span.start, span.stop))
        return self.grids[start:stop]

    def text_lines(self, span: range, last: int | None = None) -> list[int]:
        """Those that are in no table's body, or the last so many of them."""
        start, stop = (bisect_left(self._text_lines, at) for at in (span.start, span.stop))
        return self._text_lines[max(start, stop - last) if last else start : stop].tolist()

    def _heading(self, at: int) -> Mention | None:
        return heading(self.lines[at], self.lines.texts[at - 1] if at else "")

    def _headings(self, span: range) -> list[tuple[int, Mention]]:
        return [(at, named) for at in self.text_lines(span, MOST_TITLE_LINES) if (named := self.heading(at))]

    def text_around(self, grid: Grid) -> list[int]:
        """The text of a table's page. In a file without pages, that above it."""
        page = self.page_of(grid.first)
        return self.text_lines(page if self.is_paged and len(page) < LONGEST_PAGE else self.above(grid))

    def is_beside(self, table: Grid, grid: Grid) -> bool:
        """Whether a grid may be the rest of a table: close after it, and of about its width or a row of it."""
        gap, same_page = grid.first - table.last, self._pages[grid.first] == self._pages[table.last]
        return (0 < gap <= 12 and len(grid.slots) >= 0.7 * len(table.slots)) or (0 < gap <= 2 and same_page)

    def table_id(self, grid: Grid) -> str:
        if grid.first not in self._tables:
            self._tables[grid.first] = self.new_id("t", self.grid_key(grid))
        return self._tables[grid.first]

    def texts(self, span: range) -> list[str]:
        return [self.lines.texts[at] for at in span]

    def new_id(self, prefix: str, *parts: object) -> str:
        """Equal things are told apart by their order."""
        self._seen[key := (prefix, *parts)] += 1
        return stable_id(prefix, self.catalog.source, *parts, self._seen[key])

    def add(self, table: str, key: tuple[object, ...], at: int, group: str, label: str, cells: list[Cell]) -> Record:
        record = Record(table, self.new_id(table[0], table, *key), at, group, label, {c.column: c for c in cells})
        record.key = [*map(str, key)]
        self.catalog.records.append(record)
        return record

    def report(
        self, rule: str, severity: Severity, key: object, span: tuple[int, int], message: str, **more: Any
    ) -> Finding:
        finding_id = self.new_id("f", rule, key)
        finding = Finding(finding_id, self.catalog.source, rule, severity, message, first=span[0], last=span[1], **more)
        finding.key = [rule, str(key), str(self._seen["f", rule, key])]
        self.catalog.findings.append(finding)
        return finding

    def report_strays(self, row: Row, table: str, records: Sequence[Record] = ()) -> None:
        """A lone digit or symbol beside a complete row is debris from a drawing. Any other stray figure is a loss."""
        strays = [token for token in row.strays if has_digit(token.text)]
        if not strays:
            return
        placed = [(token.at, token.start) for token in row.cells if token]
        inside = any(min(placed) < (token.at, token.start) < max(placed) for token in strays) if placed else True
        damaged = any(cell.damage for record in records for cell in record.cells.values())
        serious = inside or damaged or not all(re.fullmatch("[A-Za-z]{0,2}[0-9]", token.text) for token in strays)
        texts = " ".join(token.text for token in strays)
        self.report(
            "stray-value",
            Severity.WARNING if serious else Severity.INFO,
            records[0].id if records else texts,
            (row.at, row.at),
            f"“{texts}” fits no column and is not published" + ("." if serious else "; the row is whole without it."),
            series=records[0].facts["series"] if records else None,
            table=table,
            row_id=records[0].id if records else None,
            printed=texts,
            rows=[record.id for record in records if serious],
            marks=[Mark(token.at, token.start, len(token.text), token.box) for token in strays],
        )

    def grid_key(self, grid: Grid) -> str:
        """A table is known by its first row, wherever it comes to stand."""
        return " ".join(token.text for token in grid.rows[0].cells if token)


def number_cell(column: str, token: Token, position: int, scale: float = 1.0) -> Cell:
    value = None if token.value is None else float(f"{token.value * scale:.12g}") if scale != 1 else token.value
    how, _, printed = token.mended.partition(":")
    damage, printed = Damage.UNREADABLE if value is None else _DAMAGES[how], printed or token.text
    step = token.step * scale if scale != 1 else token.step
    cell = Cell(column, printed, value, token.at, token.start, position, step, scale, token.box)
    cell.damage, cell.rival = damage, token.rival
    return cell


def text_cell(column: str, token: Token, position: int, text: str | None, value: float | None = None) -> Cell:
    damage = Damage.NONE if text else Damage.UNREADABLE
    cell = Cell(column, token.text, value, token.at, token.start, position, box=token.box, text=text, damage=damage)
    cell.rival = token.rival
    return cell


def thread_cell(column: str, token: Token, position: int) -> Cell:
    diameter = thread_diameter(token.text) if token.kind in (Kind.THREAD, Kind.NUMBER) else None
    return text_cell(column, token, position, thread_name(token.text) if diameter else None, diameter)


def is_printed(token: Token | None) -> bool:
    return token is not None and token.kind != Kind.DASH
