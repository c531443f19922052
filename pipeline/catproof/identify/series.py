"""The series that a table belongs to. The first of `RULES` that answers names it, and else it stays unknown."""

import re
from collections.abc import Sequence

from catproof.headers import vocabulary
from catproof.headers.meanings import Meaning
from catproof.headers.series_names import mention, name_key, number_of
from catproof.headers.vocabulary import Concept
from catproof.identify.named_table import Found, Names, Ruling, first_ruling
from catproof.identify.part_codes import name_in_codes
from catproof.identify.title_search import TitleSearch
from catproof.identify.titles_below import title_below
from catproof.outline.outline import Heading
from catproof.outline.subjects import Subject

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
    """Part codes may say only "XYZ" where the series is "XYZ 22", or "XY 100" below the title "XY 100L"."""
    before, title = search.continued_table, _own_title(search)
    if before and not search.headings_on_page and (before.names[0] or "").startswith(f"{name} "):
        return Found(before.names, before.grid.last)
    if title and re.fullmatch(rf"{re.escape(name_key(name))}(?<=[0-9])[A-Z.].*", name_key(title.answer[0] or "")):
        return title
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
    """The last emphasised title on its page, or else the nearest heading there.

    A plain heading does not count on a page whose real titles follow its last table.
    """
    outline = search.outline
    titles = [one for one in search.headings_on_page if outline.is_emphasised(one.at) or one.named.is_title]
    if not titles and search.has_titles_at_foot:
        return None
    return _nearest(titles[-1:] or search.headings_on_page, search)


def _nearest(headings: Sequence[Heading], search: TitleSearch) -> Found[Names] | None:
    """The name in the last of them that may name the table. One that lists several series names none."""
    for heading in reversed(headings):
        if _may_name(heading, search):
            names = heading.named.names
            return Found([names[0] if len(names) == 1 else None], heading.at)
    return None


def _may_name(heading: Heading, search: TitleSearch) -> bool:
    """An ordering example has to give one of the table's sizes.

    The name of the series before does not count in an example, on an earlier page, or above a new title.
    """
    named, table = heading.named, search.table
    if name_key(named.names[0]) in search.keys_of_previous:
        is_outdated = any(at > heading.at for at in search.free_names.values()) and not search.continued_table
        return not (named.size or heading.at not in search.page or is_outdated)
    sizes = zip(table.values(Meaning.BORE), table.values(Meaning.OUTER), strict=False)
    return named.size is None or named.size in sizes


def _free_title(search: TitleSearch) -> Found[Names] | None:
    """The one name of a freer form on its page, such as "KLAA" in "Locking assembly KLAA"."""
    if len(search.free_names) != 1:
        return None
    ((name, at),) = search.free_names.items()
    return Found([name], at)


def _running_head(search: TitleSearch) -> Found[Names] | None:
    """Its page begins with the rest of another series, and its own name stands above that."""
    return _nearest(search.heads_above_previous, search)


def _title_on_page_before(search: TitleSearch) -> Found[Names] | None:
    """A series may open with a page or two of text. Those name no other series, nor does the page of its table."""
    outline = search.outline
    earlier = [one for one in search.headings if one.at not in search.page and outline.subject(one.at) != Subject.OTHER]
    titled = [one for one in earlier if outline.subject(one.at) == Subject.OURS and not one.named.size]
    found = _nearest(titled or earlier, search)
    if len({name_key(one.named.names[0]) for one in titled} - search.keys_of_previous) > 1:
        return None
    return None if found and found.at is not None and search.has_other_title(found.at) else found


RULES = {
    "hint": _hint,
    "series-column": _series_column,
    "part-codes": _part_codes,
    "header": _header,
    "continued": _continued,
    "title-below": _title_below,
    "title-above": _title_above,
    "free-title": _free_title,
    "running-head": _running_head,
    "title-on-page-before": _title_on_page_before,
}
RULES_SIDE_BY_SIDE = {"hint": _hint, "header": _names_side_by_side, "continued": _continued_side_by_side}


def ruling_on(search: TitleSearch) -> Ruling[Names] | None:
    return first_ruling(RULES_SIDE_BY_SIDE if search.table.variants > 1 else RULES, search)


def rival_of(winner: Ruling[Names], search: TitleSearch) -> Ruling[Names] | None:
    """A second rule that is as sure as the winner, and gives another name."""
    before = search.continued_table
    if winner.rule in ("part-codes", "header") and not (before and before.known_names == list(winner.answer)):
        rival = first_ruling({"title-above": _own_title}, search)
        return rival if rival and not _may_be_one_series(rival.answer, winner.answer) else None
    rival = None
    if winner.rule in ("title-above", "free-title") and before and before.known_names and search.table.is_headerless:
        rival = Ruling(before.names, before.grid.last, "continued")
    elif winner.rule == "title-below":
        rival = first_ruling({"title-on-page-before": _opening_title}, search)
    return rival if rival and name_key(rival.answer[0] or "") != name_key(winner.answer[0] or "") else None


def _own_title(search: TitleSearch) -> Found[Names] | None:
    return _if_it_names_a_kind(_title_above(search), search)


def _opening_title(search: TitleSearch) -> Found[Names] | None:
    return _if_it_names_a_kind(_title_on_page_before(search), search)


def _if_it_names_a_kind(found: Found[Names] | None, search: TitleSearch) -> Found[Names] | None:
    """Such a line is surely a title, and no mere mention of a series."""
    is_sure = found and found.answer[0] and found.at is not None and search.outline.subject(found.at) == Subject.OURS
    return found if is_sure else None


def _may_be_one_series(names: Names, others: Names) -> bool:
    """A part code often shortens a name, or has another brand before the same number: "CAL 1" for "XY-LOCK 1"."""
    numbers = [re.search(r"[0-9]+(?:\.[0-9]+)?", each[0] or "") for each in (names, others)]
    shorter, *longer = sorted((found[0].lstrip("0") for found in numbers if found), key=len) or [""]
    return not longer or longer[0] == shorter or longer[0].startswith(f"{shorter}.")
