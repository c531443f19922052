"""The series that a table belongs to. The first of `RULES` that answers names it, and else it stays unknown."""

import re
from collections.abc import Sequence
from dataclasses import fields

from catproof.assemble.product_table import ProductTable
from catproof.headers import vocabulary
from catproof.headers.meanings import Meaning
from catproof.headers.series_names import mention, name_key, number_of
from catproof.headers.vocabulary import Concept
from catproof.hints.hint_file import Hints
from catproof.hints.placing import PlacedHints
from catproof.identify.named_table import Found, NamedTable, first_ruling
from catproof.identify.part_codes import name_in_codes
from catproof.identify.title_search import TitleSearch
from catproof.identify.titles_below import title_below
from catproof.outline.outline import Heading, Outline

Names = Sequence[str | None]
"""One name, or one for each of the series that stand side by side."""

_HEADER_LINES = 10
_MOST_WORDS_IN_CAPTION = 4


def _hint(search: TitleSearch) -> Found[Names] | None:
    names = [hint.series for hint in search.hints if hint.series]
    return Found(names, None) if names else None


def _series_column(search: TitleSearch) -> Found[Names] | None:
    table = search.table
    return Found([table.listed_series], table.grid.rows[0].at) if table.listed_series else None


def _names_side_by_side(search: TitleSearch) -> Found[Names] | None:
    """A line of the header names the series from left to right. It may shorten the brand that the title spells out."""
    outline, table = search.outline, search.table
    lists = [named.names for _, named in reversed(search.all_headings) if len(named.names) > 1]
    spelled_out = {number_of(name): name for names in lists for name in names}
    reach = _HEADER_LINES if table.grid.captions else _HEADER_LINES + 2 * len(table.columns)
    for at in reversed(outline.above(table.grid, reach)):
        names = _names_in_cells(outline.text(at))
        if len(names) == table.variants:
            return Found([spelled_out.get(number_of(name), name) for name in names], at)
    return None


def _names_in_cells(line: str) -> list[str]:
    """A cell such as "only XY 2" is a note on one column."""
    cells = [cell for cell in re.split(r"\t|\s{3,}", line) if Concept.ONLY not in vocabulary.concepts(cell)]
    return [name for cell in cells if (found := mention(cell)) for name in found.names]


def _continued_side_by_side(search: TitleSearch) -> Found[Names] | None:
    before = search.continued_table
    return Found(before.names, before.grid.last) if before else None


def _part_codes(search: TitleSearch) -> Found[Names] | None:
    name = name_in_codes(search.outline, search.table)
    return _own_name(search, name) if name else None


def _header(search: TitleSearch) -> Found[Names] | None:
    """A cell of the header that spans the sizes and their torque."""
    grid, part = search.table.grid, search.table.parts[0]
    bore, torque = grid.slots[part[Meaning.BORE]], grid.slots[part[Meaning.TORQUE]]
    spanning = (
        cell.text for row in reversed(grid.captions) for cell in row if cell.first <= bore <= torque < cell.last
    )
    mentions = (mention(text) for text in spanning if len(text.split()) <= _MOST_WORDS_IN_CAPTION)
    found = next(filter(None, mentions), None)
    return _own_name(search, found.names[0]) if found and len(found.names) == 1 else None


def _own_name(search: TitleSearch, name: str) -> Found[Names]:
    """The rest of a table "XYZ 22" keeps that name, though its part codes say only "XYZ"."""
    before = search.continued_table
    if before and not search.headings_on_page and (before.names[0] or "").startswith(f"{name} "):
        return Found(before.names, before.grid.last)
    return Found([name], search.table.grid.first)


def _continued(search: TitleSearch) -> Found[Names] | None:
    """It goes on where the table before has ended, and no other name has come between the two."""
    before = search.continued_table
    if not before or search.headings_on_page:
        return None
    named_since = [named.names[0] for _, named in search.headings]
    if before.known_names:
        named_since += search.free_names
    is_same = search.keys_of_previous.issuperset(map(name_key, named_since))
    return Found(before.names, before.grid.last) if is_same else None


def _title_below(search: TitleSearch) -> Found[Names] | None:
    found = title_below(search)
    return Found([found.answer], found.at) if found else None


def _title_above(search: TitleSearch) -> Found[Names] | None:
    """The last emphasised title on its page, or else the nearest heading. One that lists several series names none."""
    outline = search.outline
    titles = [one for one in search.headings_on_page if outline.is_emphasised(one.at) or one.named.is_title]
    for heading in reversed(titles[-1:] or search.headings):
        if _may_name(heading, search):
            names = heading.named.names
            return Found([names[0] if len(names) == 1 else None], heading.at)
    return None


def _may_name(heading: Heading, search: TitleSearch) -> bool:
    """An ordering example has to give one of the table's sizes. What closes the series before names nothing."""
    named, table = heading.named, search.table
    if name_key(named.names[0]) in search.keys_of_previous and (named.size or heading.at not in search.page):
        return False
    return named.size is None or named.size in zip(
        table.values(Meaning.BORE), table.values(Meaning.OUTER), strict=False
    )


def _free_title(search: TitleSearch) -> Found[Names] | None:
    """The one name of a freer form on its page, such as "KLAA" in "Locking assembly KLAA"."""
    if len(search.free_names) != 1:
        return None
    ((name, at),) = search.free_names.items()
    return Found([name], at)


RULES = {
    "hint": _hint,
    "series-column": _series_column,
    "part-codes": _part_codes,
    "header": _header,
    "continued": _continued,
    "title-below": _title_below,
    "title-above": _title_above,
    "free-title": _free_title,
}
RULES_SIDE_BY_SIDE = {"hint": _hint, "header": _names_side_by_side, "continued": _continued_side_by_side}


def name_tables(
    outline: Outline, tables: Sequence[ProductTable], placed: PlacedHints, hints: Hints
) -> list[NamedTable]:
    """A name is spelt as a hint spells it, or else as it was first found."""
    spellings = {name_key(hint.series): hint.series for hint in hints.tables if hint.series}
    named: list[NamedTable] = []
    for table in tables:
        search = TitleSearch(outline, table, named[-1] if named else None, tables, placed.of(table.grid))
        ruling = first_ruling(RULES_SIDE_BY_SIDE if table.variants > 1 else RULES, search)
        names = [name and spellings.setdefault(name_key(name), name) for name in (ruling.answer if ruling else [None])]
        named.append(_named(search, names))
    return named


def _named(search: TitleSearch, names: Names) -> NamedTable:
    table, before = search.table, search.continued_table
    per_part = [names[number % len(names)] for number in range(len(table.parts))]
    makers = [hint.maker for hint in search.hints if hint.maker]
    return NamedTable(
        **{field.name: getattr(table, field.name) for field in fields(table)},
        names=per_part,
        continues=before is not None and (before.names, before.parts) == (per_part, table.parts),
        maker=makers[-1] if makers else None,
    )
