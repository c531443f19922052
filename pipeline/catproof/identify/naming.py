"""Go through the tables of a catalog in order, and have the rules in `series.py` name each."""

from collections.abc import Sequence
from dataclasses import fields, replace

from catproof.headers.series_names import name_key
from catproof.hints.hint_file import Hints
from catproof.hints.placing import PlacedHints
from catproof.identify.named_table import NamedTable, Names
from catproof.identify.series import rival_of, ruling_on
from catproof.identify.sorting import SortedTables
from catproof.identify.title_search import TitleSearch
from catproof.outline.outline import Outline


def name_tables(outline: Outline, tables: SortedTables, placed: PlacedHints, hints: Hints) -> list[NamedTable]:
    """Where hints name tables, the catalog is named a second time without them, to learn what its text calls each."""
    spellings = {name_key(hint.series): hint.series for hint in hints.tables if hint.series}
    named = _name_in_order(outline, tables, placed, dict(spellings))
    if not spellings:
        return named
    as_printed = _name_in_order(outline, tables, replace(placed, by_table={}), {})
    in_titles = {name_key(name) for at in outline.text_lines(outline.whole) for name in _named_on(outline, at)}
    return [_with_printed_names(table, printed, in_titles) for table, printed in zip(named, as_printed, strict=True)]


def _named_on(outline: Outline, at: int) -> Sequence[str]:
    heading = outline.heading(at)
    return heading.names if heading else ()


def _with_printed_names(table: NamedTable, printed: NamedTable, in_titles: set[str]) -> NamedTable:
    """A hint that gives a name out of the catalog's titles corrects a mistake. Any other gives a series a new name."""
    pairs = zip(table.names, printed.names, strict=True)
    return replace(table, printed_names=[new if name_key(new or "") in in_titles else old for new, old in pairs])


def _name_in_order(
    outline: Outline, tables: SortedTables, placed: PlacedHints, spellings: dict[str, str]
) -> list[NamedTable]:
    """A name is spelt as in `spellings`, or else as it was first found."""
    named: list[NamedTable] = []
    products, withheld = tables.products, tables.withheld
    for table, following in zip(products, [*products[1:], None], strict=False):
        previous = named[-1] if named else None
        hints = placed.of_all(table.printed_grids)
        named.append(_named(TitleSearch(outline, table, previous, following, products, withheld, hints), spellings))
    return named


def _named(search: TitleSearch, spellings: dict[str, str]) -> NamedTable:
    table, before = search.table, search.continued_table
    winner = ruling_on(search)
    rival = rival_of(winner, search) if winner else None
    names: Names = winner.answer if winner and not rival else [None]
    names = [name and spellings.setdefault(name_key(name), name) for name in names]
    per_part = [names[number % len(names)] for number in range(len(table.parts))]
    makers = [hint.maker for hint in search.hints if hint.maker]
    return NamedTable(
        **{field.name: getattr(table, field.name) for field in fields(table)},
        names=per_part,
        named_by=winner if any(names) else None,
        printed_names=per_part,
        continues=before is not None and (before.names, before.parts) == (per_part, table.parts),
        maker=makers[-1] if makers else None,
        rival_names=[winner, rival] if winner and rival else [],
    )
