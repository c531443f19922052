"""The series that a product table belongs to. Where the text does not tell, it stays unknown."""

import re
from dataclasses import dataclass, field, replace

from catproof.model.grid import CODE, WORD, Grid, Row
from catproof.model.records import EXTRA
from catproof.normalise import labels as roles
from catproof.normalise import vocabulary
from catproof.normalise.context import Context
from catproof.normalise.headings import Mention, heading, mention, name_key, number_of, title_name
from catproof.normalise.labels import Column
from catproof.normalise.layout import Part

_MOST_LINES_BETWEEN_PAGES = 12
_PAGE_NUMBER = re.compile(r"(?<!\S)[0-9]{1,3} ?/ ?[0-9]{1,3}\s*$")


@dataclass
class ProductTable:
    grid: Grid
    columns: list[Column]
    parts: list[Part]
    headerless: bool = False  # it took its columns from the table before
    names: list[str | None] = field(default_factory=list)
    kind: str | None = None
    continues: bool = False

    def values(self, role: str, part: int = 0) -> list[float]:
        return [t.value for t in self.grid.column(self.parts[part][role]) if t and t.value]

    @property
    def variants(self) -> int:
        """How many series stand side by side. Parts with a d or a shaft of their own are more rows of the same."""
        own = [(part[roles.BORE], part.get(roles.SHAFT)) for part in self.parts]
        return own.count(own[0])


def split_by_series_column(table: ProductTable) -> list[ProductTable]:
    """A list that names the series in each row, as one table per series. Part codes differ: they name one size."""
    for j, column in enumerate(table.columns):
        tokens = table.grid.column(j)
        if table.variants > 1 or not tokens[0] or not all(t.kind in (CODE, WORD) for t in tokens if t):
            continue
        rows: dict[str, list[Row]] = {}
        name = ""
        for row, token in zip(table.grid.rows, tokens, strict=True):
            name = token.text if token else name
            rows.setdefault(name, []).append(row)
        bore = table.parts[0][roles.BORE]
        sizes = sum(len({t.value for row in own if (t := row.cells[bore])}) for own in rows.values())
        headed = "series" in column.label.concepts and not column.label.concepts & {"screw", "nut"}
        if (
            sizes >= 3 * len(rows)
            and (headed or j == 0)
            and all(mention(own) or _is_acronym(own, headed) for own in rows)
        ):
            parts = [{role: k for role, k in part.items() if k != j} for part in table.parts]
            grids = {own: replace(table.grid, rows=r) for own, r in rows.items()}
            return [
                replace(table, grid=grid, columns=list(table.columns), parts=parts, names=[own])
                for own, grid in grids.items()
            ]
    return [table]


def _is_acronym(text: str, headed: bool) -> bool:
    return headed and text.isupper() and text.isalpha() and len(text) > 2 and text not in vocabulary.not_series()


def name_tables(context: Context, tables: list[ProductTable]) -> None:
    hinted = _hinted(context, tables)
    spellings = {hint.series.casefold(): hint.series for hint in context.hints.tables}
    previous: ProductTable | None = None
    for table in tables:
        start = previous.grid.last + 1 if previous else 0
        headings = _headings(context, range(start, table.grid.first))
        names = hinted.get(table.grid.first) or table.names or _printed_names(context, table, headings, previous)
        follows = previous is not None and _follows(context, previous, table)
        if previous and follows and not any(names) and not headings:
            names = previous.names
        if not any(names) and table.variants == 1 and not headings:
            names = [_title_above(context, range(start, table.grid.first))]
        names = [name and spellings.setdefault(name.casefold(), name) for name in names]
        table.names = [names[n % len(names)] for n in range(len(table.parts))]
        same = previous is not None and (table.names, table.parts) == (previous.names, previous.parts)
        table.continues = follows and same
        previous = table


def _hinted(context: Context, tables: list[ProductTable]) -> dict[int, list[str | None]]:
    names: dict[int, list[str | None]] = {}
    texts = [" ".join(line.text.split()) for line in context.lines] if context.hints.tables else []
    for hint in context.hints.tables:
        found = [at for at, text in enumerate(texts) if re.search(rf"(?<!\w){re.escape(hint.anchor)}(?!\w)", text)]
        owners = {next((n for n, t in enumerate(tables) if t.grid.last >= at), None) for at in found}
        if len(owners) == 1 and (number := owners.pop()) is not None:
            names.setdefault(tables[number].grid.first, []).append(hint.series)
            tables[number].kind = hint.kind
        elif context.lines:
            cause = "leads to several tables" if len(owners) > 1 else "leads to no product table"
            message = f"the hint for {hint.series} is not used: its anchor “{hint.anchor}” {cause}."
            context.report("hint-unused", "warning", hint.anchor, (0, 0), message, series=hint.series)
    return names


def _headings(context: Context, span: range) -> list[tuple[int, Mention]]:
    found = ((at, heading(context.lines[at], context.lines[at - 1].text if at else "")) for at in span[-400:])
    return [(at, own) for at, own in found if own]


def _printed_names(
    context: Context, table: ProductTable, headings: list[tuple[int, Mention]], previous: ProductTable | None
) -> list[str | None]:
    if table.variants > 1:
        return _side_by_side(context, table, headings)
    if prefix := _code_prefix(context, table):
        return [prefix]
    page = context.lines[table.grid.first].page
    titles = [(at, own) for at, own in headings if context.lines[at].emphasis and context.lines[at].page == page]
    sizes = set(zip(table.values(roles.BORE), table.values(roles.OUTER), strict=False))
    for _, own in reversed(titles[-1:] or headings):
        if own.size is None:
            return [own.names[0] if len(own.names) == 1 else None]
        if own.size in sizes and not (
            previous and any(n and name_key(n) == name_key(own.names[0]) for n in previous.names)
        ):
            return [own.names[0]]
    return [_caption_below(context, table)]


def _title_above(context: Context, span: range) -> str | None:
    page = context.lines[span.stop].page
    names = {title_name(context.lines[at].text) for at in span[-80:] if context.lines[at].page == page} - {None}
    return names.pop() if len(names) == 1 else None


def _caption_below(context: Context, table: ProductTable) -> str | None:
    """PDF text often gives a page's title last. It counts if the page holds this table alone."""
    page = context.lines[table.grid.last].page
    if page == context.lines[-1].page == 1:
        return None
    end = table.grid.last + 1
    while end < len(context.lines) and context.lines[end].page == page:
        end += 1
    if any(table.grid.last < grid.first < end and len(grid.rows) > 2 for grid in context.grids):
        return None
    names = {name for _, own in _headings(context, range(table.grid.last + 1, end)) for name in own.names}
    return names.pop() if len(names) == 1 and end - table.grid.last < 40 else None


def _side_by_side(context: Context, table: ProductTable, headings: list[tuple[int, Mention]]) -> list[str | None]:
    """The header names them from left to right. It may abbreviate the brand that the title spells out."""
    titled = {number_of(name): name for _, own in headings[::-1] if len(own.names) > 1 for name in own.names}
    for at in reversed(context.above(table.grid, 10 if table.grid.captions else 10 + 2 * len(table.columns))):
        cells = re.split(r"\t|\s{3,}", context.lines[at].text)
        own = [mention(cell) for cell in cells if "only" not in vocabulary.concepts(cell)]
        names = [name for found in own if found for name in found.names]
        if len(names) == table.variants:
            return [titled.get(number_of(name), name) for name in names]
    return [None]


def _code_prefix(context: Context, table: ProductTable) -> str | None:
    """What all part codes begin with, if the text also uses it as a name."""
    if roles.CODE not in table.parts[0]:
        return None
    codes = [token.text for token in table.grid.column(table.parts[0][roles.CODE]) if token]
    named = {found.names[0] if (found := mention(code)) and (found.size or "-" in code) else None for code in codes}
    if len(named) == 1 and len(codes) > 1 and None not in named:
        return named.pop()
    letters = {re.sub(r"[^A-Z].*", "", code) for code in codes}
    prefix = re.fullmatch(r"[A-Z]{3,}", letters.pop()) if len(letters) == 1 else None
    near = context.lines[max(table.grid.first - 150, 0) : table.grid.last + 150]
    standalone = prefix and any(re.search(rf"\b{prefix[0]}\b(?![ -]?[0-9])", line.text) for line in near)
    return prefix[0] if prefix and standalone else None


def _fields(table: ProductTable) -> list[list[str]]:
    """Without what is kept in `cells` only, such as the letters of a drawing beside the first page."""
    return [sorted((role for role in part if not role.startswith(EXTRA)), key=part.__getitem__) for part in table.parts]


def _follows(context: Context, before: ProductTable, table: ProductTable) -> bool:
    """Whether a table goes on where the one before ended: the same columns, and the next size."""
    if _fields(before) != _fields(table) or not before.values(roles.BORE, -1) or not table.values(roles.BORE):
        return False
    last, first = before.values(roles.BORE, -1)[-1], table.values(roles.BORE)[0]
    header = set(context.texts(context.above(before.grid)))
    between = [text for text in context.texts(range(before.grid.last + 1, table.grid.first)) if text not in header]
    turned = (_PAGE_NUMBER.search(text) or vocabulary.concepts(text) & {"continued"} for text in between)
    new_page = context.lines[before.grid.last].page != context.lines[table.grid.first].page or any(turned)
    close = len(between) <= (_MOST_LINES_BETWEEN_PAGES if new_page else 4 if table.headerless else 0)
    return close and last <= first <= (2.0 if table.headerless else 1.5) * last
