"""Product tables to records: one per series, size and shaft."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catproof.columns.units import scale_of
from catproof.headers import vocabulary
from catproof.headers.meanings import Meaning
from catproof.headers.titles import mention, name_key
from catproof.headers.vocabulary import Concept
from catproof.model.findings import Severity
from catproof.model.grid import Kind, Row, Token
from catproof.model.progress import counted
from catproof.model.records import DIMENSION, EXTRA, Cell, Damage, Record, column_name
from catproof.physics import screws
from catproof.records.aliases import aliases_of
from catproof.records.context import Context, is_printed, number_cell, text_cell, thread_cell
from catproof.records.groups import ShaftRow, group_rows
from catproof.records.parts import Part
from catproof.records.table import ProductTable
from catproof.records.widths import mark_width

_PER_SHAFT = (Meaning.SHAFT, Meaning.TORQUE, Meaning.FORCE)
_TEXTUAL = frozenset({Meaning.THREAD, Meaning.CLASS, Meaning.NUT, Meaning.CODE})
_ESSENTIAL = (Meaning.BORE, Meaning.OUTER, Meaning.SHAFT, Meaning.TORQUE)
_CLASS = re.compile(r"(?<![0-9.,])(8|10|12)[.,]([89])(?![0-9])")
_DENSE = 0.8
_LONG = 1000  # sizes, in a table that shows its own progress


class _Size(NamedTuple):
    rows: list[Row]
    shared: dict[int, Token]  # what is printed once for all of them


class ProductReader:
    """Reads a catalog's product tables in order, remembering the rows so far to notice one printed twice."""

    def __init__(self, context: Context, maker: str | None) -> None:
        self.context, self.maker = context, maker
        self._seen: dict[tuple[object, ...], Record] = {}
        self._sizes = 0
        self.runs: list[list[Record]] = []  # the records of each series of each table

    def read(self, run: Sequence[ProductTable]) -> list[Record]:
        """One table with its continuations. A size may have its shafts on both sides of a page break."""
        table = run[0]
        rows = [row for member in run for row in member.grid.rows]
        screw_class = _screw_class(self.context, table)
        starts, used = {row.at for row in rows}, set[int]()
        made: dict[int, list[Record]] = defaultdict(list)
        repeats: list[tuple[Row, Record]] = []
        cells: dict[tuple[str, int, int, int], Cell] = {}
        for number, whole_part in enumerate(table.parts):
            name = table.names[number]
            part = _without_foreign_columns(table, whole_part, name)
            group = name or f"table {self.context.grid_key(table.grid)} {number % table.variants}"
            self.context.catalog.aliases.append(aliases_of(self.context, table, number % table.variants))
            sizes = _sizes(rows, part)
            dense = {j for j in part.values() if _share_filled(sizes, j) >= _DENSE}
            last_size = None
            self.runs.append([])
            for size in counted(sizes, len(sizes), "making rows") if len(sizes) > _LONG else sizes:
                if len(table.parts) == 1 and len(cells) > 100 * _LONG:
                    cells.clear()  # only neighbours share a cell
                for row in size.rows:
                    tokens = {field: row.cells[j] or size.shared.get(j) for field, j in part.items()}
                    if not _is_product(tokens, table, part):
                        continue
                    used.update([row.at], starts.intersection(token.at for token in tokens.values() if token))
                    printed = [token.text for field, token in tokens.items() if token and not field.startswith(EXTRA)]
                    if earlier := self._seen.get((group, *printed)):
                        repeats.append((row, earlier))
                        continue
                    row_cells = list(_cells(tokens, table, part, row, size, dense, cells))
                    record = self._record(table, name, group, tokens, row_cells, row)
                    this_size = (
                        record.value(Meaning.BORE),
                        record.value(Meaning.OUTER),
                        Meaning.SHAFT in part or id(row),
                    )
                    self._sizes += last_size != (this_size if this_size[0] else id(size))
                    last_size = this_size if this_size[0] else id(size)
                    record.size, record.aliases = self._sizes, len(self.context.catalog.aliases) - 1
                    if Meaning.THREAD in part and Meaning.CLASS not in part:
                        record.facts[Meaning.CLASS] = screw_class
                    self._seen[group, *printed] = record
                    made[row.at].append(record)
                    self.runs[-1].append(record)
            mark_width(table, part, self.runs[-1])
            self._report_gaps(table, part, sizes, dense, name)
        for row in rows:
            if made[row.at]:
                self.context.report_strays(row, "products", made[row.at])
        self._report_unused([row for row in rows if row.at not in used], table)
        self._report_repeats(repeats, len(rows))
        return [record for records in self.runs[-len(table.parts) :] for record in records]

    def _record(
        self,
        table: ProductTable,
        name: str | None,
        group: str,
        tokens: dict[str, Token | None],
        cells: list[Cell],
        row: Row,
    ) -> Record:
        bore, outer, shaft = (
            t.text if (t := tokens.get(r)) else "?" for r in (Meaning.BORE, Meaning.OUTER, Meaning.SHAFT)
        )
        label = f"{name or 'unnamed series'}, {bore} × {outer}" + (
            f", shaft {shaft}" if Meaning.SHAFT in tokens else ""
        )
        torque = tokens[Meaning.TORQUE]
        record = self.context.add(
            "products", (group, bore, outer, shaft), torque.at if torque else row.at, group, label, cells
        )
        notes = dict.fromkeys(token.note for token in tokens.values() if token and token.note)
        record.facts.update(maker=table.maker or self.maker, series=name, kind=table.kind, note=" ".join(notes) or None)
        return record

    def _report_gaps(
        self, table: ProductTable, part: Part, sizes: list[_Size], dense: set[int], name: str | None
    ) -> None:
        gaps = [column_name(field) for field, j in part.items() if j not in dense and not field.startswith(EXTRA)]
        if gaps and len(sizes) > 2 and _share_filled(sizes, part[Meaning.TORQUE]) >= _DENSE:
            message = (
                f"{', '.join(gaps)}: printed for some sizes only. If a value is meant to span several sizes, "
                "the text does not show which, so the others are null."
            )
            span = table.grid.first, table.grid.last
            key = self.context.grid_key(table.grid)
            self.context.report("column-sparse", Severity.WARNING, key, span, message, series=name, table="products")

    def _report_unused(self, rows: list[Row], table: ProductTable) -> None:
        for row in rows:
            tokens = [token for token in [*row.cells, *row.strays] if token]
            if any(token.kind == Kind.NUMBER for token in tokens):
                torques = [row.cells[part[Meaning.TORQUE]] for part in table.parts]
                dashed = all(token and token.kind == Kind.DASH for token in torques) and not row.strays
                forces = (row.cells[part[Meaning.FORCE]] for part in table.parts if Meaning.FORCE in part)
                unrated = dashed and not any(token and token.value for token in forces)
                text = " ".join(self.context.lines[row.at].text.split())
                cause = "has a dash for its torque" if dashed else "shows no rating that can be read"
                self.context.report(
                    "row-unreadable",
                    Severity.INFO if unrated else Severity.WARNING,
                    text,
                    (row.at, row.at),
                    f"“{text}” stands in a product table but {cause}, so it gives no row.",
                    series=table.names[0],
                    table="products",
                    printed=text,
                )

    def _report_repeats(self, repeats: list[tuple[Row, Record]], height: int) -> None:
        if repeats:
            (row, earlier), ats = repeats[0], sorted({row.at for row, _ in repeats})
            what = "this row repeats line" if len(ats) == 1 else f"{len(ats)} rows repeat those from line"
            self.context.report(
                "row-repeated",
                Severity.INFO if len(ats) == height else Severity.WARNING,
                earlier.id,
                (ats[0], ats[-1]),
                f"{what} {self.context.lines[earlier.at].number} and the values are published once. "
                "Check that no other row was meant.",
                series=earlier.facts["series"],
                table="products",
                printed=" ".join(token.text for token in row.cells if token),
            )


def _is_product(tokens: dict[str, Token | None], table: ProductTable, part: Part) -> bool:
    """A series that is dashed out has no row, even where OCR made "o" of a dash."""
    torque = tokens[Meaning.TORQUE]
    if torque and torque.kind == Kind.DASH:
        return False
    if torque and re.search(r"[0-9]|\S{3}", torque.text):
        return True
    return any((token := tokens.get(field)) and token.value for field in (Meaning.FORCE, Meaning.HUB_PRESSURE)) and (
        Meaning.SHAFT not in part or is_printed(tokens[Meaning.SHAFT])
    )


def _share_filled(sizes: list[_Size], column: int) -> float:
    return sum(any(row.cells[column] for row in size.rows) for size in sizes) / len(sizes)


def _sizes(rows: list[Row], part: Part) -> list[_Size]:
    def count(column: int) -> int:
        return sum(is_printed(row.cells[column]) for row in rows)

    def value(row: Row, field: str) -> float | None:
        token = row.cells[part[field]] if field in part else None
        return token.value if token else None

    bore, outer = part[Meaning.BORE], part[Meaning.OUTER]
    sizeless = any(row.cells[part[Meaning.TORQUE]] and not (row.cells[bore] or row.cells[outer]) for row in rows)
    if Meaning.SHAFT in part and sizeless:
        anchor = bore if count(bore) >= count(outer) else outer
    elif count(outer) < 0.75 * count(bore):
        anchor = outer
    else:
        anchor = None
    if anchor is None or not count(anchor):
        return [_Size([row], {}) for row in rows]
    once = [j for field, j in part.items() if field not in _PER_SHAFT and count(j) <= 1.3 * count(anchor) + 1]
    stepped = Meaning.SHAFT if Meaning.SHAFT in part else Meaning.BORE
    shaft_rows = [
        ShaftRow(
            is_printed(row.cells[anchor]),
            value(row, Meaning.BORE if Meaning.SHAFT in part else Meaning.OUTER),
            value(row, stepped),
            value(row, Meaning.TORQUE),
            frozenset(j for j in once if is_printed(row.cells[j])),
        )
        for row in rows
    ]
    sizes = []
    for group in group_rows(shaft_rows):
        members = sorted((rows[i] for i in group), key=lambda row: is_printed(row.cells[anchor]))
        shared = {j: token for row in members for j in once if (token := row.cells[j])}
        sizes.append(_Size([rows[i] for i in group], shared))
    return sizes


def _cells(
    tokens: dict[str, Token | None],
    table: ProductTable,
    part: Part,
    row: Row,
    size: _Size,
    dense: set[int],
    made: dict[tuple[str, int, int, int], Cell],
) -> Iterator[Cell]:
    for field, token in tokens.items():
        index = part[field]
        is_dash = token is not None and token.value is None and token.kind == Kind.DASH
        if token is None or (is_dash and field in _ESSENTIAL):
            if (index in dense or field in _ESSENTIAL) and not field.startswith(EXTRA):
                at = row.at if field in _PER_SHAFT else max(size.rows, key=lambda r: sum(map(bool, r.cells))).at
                missing = Cell(field, "", None, at, position=table.position(index), damage=Damage.MISSING)
                yield made.setdefault((field, index, at, -1), missing)
        elif not is_dash:
            key = (field, index, token.at, token.start)
            if key not in made:
                made[key] = _cell(field, token, table.position(index), scale_of(table.columns[index], token))
                if field == Meaning.THREAD and token.kind == Kind.NUMBER and table.names_threads(index):
                    made[key] = text_cell(field, token, table.position(index), None)
            yield made[key]


def _cell(field: str, token: Token, position: int, scale: float) -> Cell:
    if field not in _TEXTUAL and not field.startswith(EXTRA):
        return number_cell(field, token, position, scale)
    if field == Meaning.THREAD:
        return thread_cell(field, token, position)
    if field == Meaning.CLASS:
        return text_cell(
            field, token, position, f"{token.value:g}" if token.value in screws.CLASSES else None, token.value
        )
    if field == Meaning.NUT:
        return text_cell(field, token, position, token.text.replace(" ", "").replace(",", "."))
    if field == Meaning.CODE or (field.startswith(EXTRA) and token.value is None):
        return text_cell(field, token, position, " ".join(token.text.split()))
    return number_cell(field, token, position)


def _without_foreign_columns(table: ProductTable, part: Part, name: str | None) -> Part:
    """Leave out a dimension headed "only XY 2" from the series beside it. The note may have slipped off its column."""
    dimensions = {table.grid.slots[j]: field for field, j in part.items() if field.startswith(DIMENSION)}
    for caption in (caption for row in table.grid.captions for caption in row):
        only = mention(caption.text) if Concept.ONLY in vocabulary.concepts(caption.text) else None
        if only and name and dimensions and table.variants > 1 and name_key(name) not in map(name_key, only.names):
            foreign = dimensions.get(caption.first) or dimensions[max(dimensions)]
            part = {field: j for field, j in part.items() if field != foreign}
    return part


def _screw_class(context: Context, table: ProductTable) -> str | None:
    """From the header, or from a line on screws elsewhere on the table's page."""
    grid = table.grid
    page = context.lines[grid.last].page
    header = context.above(grid, len(grid.captions) or 14)
    below = [
        at for at in range(grid.last + 1, min(grid.last + 30, len(context.lines))) if context.lines[at].page == page
    ]
    for span in (header, below if context.is_paged else []):
        texts = [context.lines[at].text for at in span]
        about_screws = [
            t for t in texts if re.search("DIN|ISO|UNI", t) or vocabulary.concepts(t) & {Concept.SCREW, Concept.CLASS}
        ]
        found = {f"{a}.{b}" for text in about_screws for a, b in _CLASS.findall(text)}
        if found:
            return found.pop() if len(found) == 1 else None
    return None
