"""Product tables to records: one per series, size and shaft."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from catproof.assemble.parts import Part
from catproof.headers import vocabulary
from catproof.headers.meanings import Meaning
from catproof.headers.series_names import mention, name_key
from catproof.headers.vocabulary import Concept
from catproof.identify.named_table import NamedTable, Run
from catproof.model.grid import Kind, Row, is_printed
from catproof.model.lengths import Roles
from catproof.model.notices import Notice
from catproof.model.progress import counted
from catproof.model.records import DIMENSION, EXTRA, WIDTH, Cell, Record
from catproof.outline.outline import Outline
from catproof.records import row_notices
from catproof.records.aliases import aliases_of, stand_in_name
from catproof.records.lengths import Width, length_roles
from catproof.records.making import RecordMaker
from catproof.records.product_cells import CellMaker, Tokens, marks_after
from catproof.records.screw_class import screw_class_of
from catproof.records.sizes import Size, share_filled, sizes_of
from catproof.records.strays import stray_notices

_DENSE = 0.8  # the share of the sizes for which a column is filled, above which an empty cell is a loss
_LONG = 1000  # sizes, in a table that shows its own progress


@dataclass(frozen=True)
class PartProducts:
    """The products of one part of a table."""

    records: list[Record]
    rows: list[Row]  # per record, the row that it was made from
    repeats: list[tuple[Row, Record]]  # the rows that print an earlier product again
    used_lines: set[int]
    sparse: list[str]  # the columns that are filled for some sizes only
    aliases: list[str]
    width: Width | None
    roles: Roles
    lengths: list[str]  # the dimensions that are no diameters


@dataclass(frozen=True)
class ProductRun:
    tables: Run
    parts: list[PartProducts]
    notices: list[Notice]

    @property
    def records(self) -> list[Record]:
        return [record for part in self.parts for record in part.records]

    @property
    def named_as_printed(self) -> list[tuple[str, Record]]:
        """The products whose series the text names, each with that name."""
        table = self.tables[0]
        names = [printed or name for printed, name in zip(table.printed_names, table.names, strict=True)]
        return [(name, record) for name, part in zip(names, self.parts, strict=True) if name for record in part.records]


class _Printed(NamedTuple):
    """One product as it is printed."""

    size: Size
    row: Row
    tokens: Tokens

    @property
    def lines(self) -> list[int]:
        return [self.row.at, *(token.at for token in self.tokens.values() if token)]

    @property
    def published_texts(self) -> list[str]:
        return [token.text for field, token in self.tokens.items() if token and not field.startswith(EXTRA)]


def product_runs(outline: Outline, runs: Sequence[Run], maker: str | None, making: RecordMaker) -> list[ProductRun]:
    reader = _Reader(outline, maker, making)
    return [reader.read(run) for run in counted(runs, len(runs), "making rows")]


class _Reader:
    """Reads a catalog's product tables in order. It remembers the products so far, to notice one printed twice."""

    def __init__(self, outline: Outline, maker: str | None, making: RecordMaker) -> None:
        self._outline, self._maker, self._making = outline, maker, making
        self._seen: dict[tuple[str, ...], Record] = {}
        self._size_numbers = count(1)
        self._part_numbers = count()

    def read(self, run: Run) -> ProductRun:
        """The rows of a run are read as one, since a size may have its shafts on both sides of a page break."""
        table = run[0]
        rows = [row for member in run for row in member.grid.rows]
        cells = CellMaker(table)
        parts = [self._read_part(table, number, rows, cells) for number in range(len(table.parts))]
        return ProductRun(run, parts, _notices(self._outline, table, rows, parts))

    def _read_part(self, table: NamedTable, number: int, rows: list[Row], cells: CellMaker) -> PartProducts:
        name, variant = table.names[number], number % table.variants
        group = name or stand_in_name(table, variant)
        part = _without_foreign_columns(table, table.parts[number], table.printed_names[number] or name)
        sizes = sizes_of(rows, part)
        dense = {j for j in part.values() if share_filled(sizes, j) >= _DENSE}
        records, sources, repeats, used_lines = [], [], [], set[int]()
        for printed in _printed_products(sizes, part):
            used_lines.update(printed.lines)
            host = (
                token.text for token in printed.row.cells[: table.host_columns] if token
            )  # two may take one element
            texts = (group, *printed.published_texts, *host)
            if texts in self._seen:
                repeats.append((printed.row, self._seen[texts]))
                continue
            own_cells = cells.cells_of(printed.tokens, part, printed.row, printed.size, dense)
            self._seen[texts] = self._record(table, name, group, printed, own_cells)
            records.append(self._seen[texts])
            sources.append((printed.size, printed.row))
        self._number_sizes(records, sources)
        roles, width, lengths = length_roles(table, part, records)
        self._add_common_facts(table, part, records, width)
        aliases = aliases_of(self._outline, table, variant)
        sparse = _sparse_columns(part, sizes, dense)
        made_from = [row for _, row in sources]
        return PartProducts(records, made_from, repeats, used_lines, sparse, aliases, width, roles, lengths)

    def _record(self, table: NamedTable, name: str | None, group: str, printed: _Printed, cells: list[Cell]) -> Record:
        tokens = printed.tokens
        bore, outer, shaft = (_text(tokens, field) for field in (Meaning.BORE, Meaning.OUTER, Meaning.SHAFT))
        label = f"{name or 'unnamed series'}, {bore} × {outer}"
        if Meaning.SHAFT in tokens:
            label += f", shaft {shaft}"
        marks = [token.note for token in tokens.values() if token] + [marks_after(_text(tokens, Meaning.CODE))]
        notes = " ".join(dict.fromkeys(filter(None, marks)))
        facts = {"maker": table.maker or self._maker, "series": name, "kind": table.kind, "note": notes or None}
        at = (tokens[Meaning.TORQUE] or printed.row).at
        return self._making.record("products", (group, bore, outer, shaft), at, group, label, cells, facts)

    def _number_sizes(self, records: list[Record], sources: list[tuple[Size, Row]]) -> None:
        """Give the shafts of one size the same number."""
        last: object = None
        number = 0
        for record, (size, row) in zip(records, sources, strict=True):
            this: object = record.value(Meaning.BORE), record.value(Meaning.OUTER)
            if not record.value(Meaning.BORE):
                this = id(size)
            elif Meaning.SHAFT not in record.cells:
                this = id(row)
            if this != last:
                number = next(self._size_numbers)
            record.size, last = number, this

    def _add_common_facts(self, table: NamedTable, part: Part, records: list[Record], width: Width | None) -> None:
        facts: dict[str, str | None] = {WIDTH: width.dimension} if width else {}
        if Meaning.THREAD in part and Meaning.CLASS not in part:
            facts[Meaning.CLASS] = screw_class_of(self._outline, table.grid)
        part_number = next(self._part_numbers)
        for record in records:
            record.facts |= facts
            record.printed_in = part_number


def _text(tokens: Tokens, field: str) -> str:
    token = tokens.get(field)
    return token.text if token else "?"


def _printed_products(sizes: list[Size], part: Part) -> Iterator[_Printed]:
    for size in counted(sizes, len(sizes), "making rows") if len(sizes) > _LONG else sizes:
        for row in size.rows:
            tokens = {field: row.cells[j] or size.shared.get(j) for field, j in part.items()}
            if _is_product(tokens):
                yield _Printed(size, row, tokens)


def _is_product(tokens: Tokens) -> bool:
    """It needs a torque, or its size and another rating. A dash is none, even where OCR made "o" of it."""
    torque = tokens[Meaning.TORQUE]
    if torque and torque.kind == Kind.DASH:
        return False
    if torque and re.search(r"[0-9]|\S{3}", torque.text):
        return True
    is_rated = any((token := tokens.get(field)) and token.value for field in (Meaning.FORCE, Meaning.HUB_PRESSURE))
    sizes = (Meaning.SHAFT,) if Meaning.SHAFT in tokens else (Meaning.BORE, Meaning.OUTER)
    return is_rated and all(is_printed(tokens[field]) for field in sizes)


def _sparse_columns(part: Part, sizes: list[Size], dense: set[int]) -> list[str]:
    if len(sizes) <= 2 or part[Meaning.TORQUE] not in dense:
        return []
    return [field for field, j in part.items() if j not in dense and not field.startswith(EXTRA)]


def _without_foreign_columns(table: NamedTable, part: Part, name: str | None) -> Part:
    """Leave out a dimension headed "only XY 2" from the series beside it. The note may have slipped off its column."""
    dimensions = {table.grid.slots[j]: field for field, j in part.items() if field.startswith(DIMENSION)}
    if not name or not dimensions or table.variants == 1:
        return part
    foreign = set()
    for caption in (caption for row in table.grid.captions for caption in row):
        only = mention(caption.text) if Concept.ONLY in vocabulary.concepts(caption.text) else None
        if only and name_key(name) not in map(name_key, only.names):
            foreign.add(dimensions.get(caption.first, dimensions[max(dimensions)]))
    return {field: j for field, j in part.items() if field not in foreign}


def _notices(outline: Outline, table: NamedTable, rows: list[Row], parts: list[PartProducts]) -> list[Notice]:
    notices = []
    made_on_line = defaultdict(list)
    for name, part in zip(table.names, parts, strict=True):
        notices += [one for one in row_notices.sparse_notices(table, name, part.sparse) if one not in notices]
        for row, record in zip(part.rows, part.records, strict=True):
            made_on_line[row.at].append(record)
    for row in rows:
        if row.at in made_on_line:
            notices += stray_notices(row, "products", made_on_line[row.at])
    used = set[int]().union(*(part.used_lines for part in parts))
    notices += row_notices.unused_notices(outline, table, [row for row in rows if row.at not in used])
    repeats = [repeat for part in parts for repeat in part.repeats]
    return notices + row_notices.repeat_notices(outline, repeats, len(rows))
