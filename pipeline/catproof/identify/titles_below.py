"""Text copied out of a PDF often gives a title after its table."""

from catproof.identify.named_table import Found
from catproof.identify.title_search import TitleSearch
from catproof.model.grid import Grid
from catproof.outline.outline import LONGEST_PAGE, MOST_TITLE_LINES, Heading, Outline


def title_below(search: TitleSearch) -> Found[str] | None:
    """It counts only on a page where no title precedes our first table, and one follows our last."""
    outline, grid = search.outline, search.table.grid
    page = outline.page_of(grid.last)
    ours, titles = search.ours_ending_on(page), _titles_on(outline, page)
    if not titles or titles[0].at < ours[0].first or titles[-1].at < ours[-1].last:
        return None
    if _may_title_another_table(outline, grid, ours, page):
        return None
    ends = [other.first for other in ours[1:]] + [page.stop]
    below_each = [_names_in(titles, range(other.last + 1, end)) for other, end in zip(ours, ends, strict=True)]
    names = _names_for(ours.index(grid), below_each)
    return Found(*names.popitem()) if len(names) == 1 else None


def _titles_on(outline: Outline, page: range) -> list[Heading]:
    """Those with the form of a title outrank other headings. A long file without pages has none."""
    if not outline.is_paged and (len(page) > LONGEST_PAGE or len(outline.text_lines(page)) > MOST_TITLE_LINES):
        return []
    headings = [heading for heading in outline.headings(page) if not heading.named.size]
    return [heading for heading in headings if heading.named.is_title] or headings


def _may_title_another_table(outline: Outline, grid: Grid, ours: list[Grid], page: range) -> bool:
    """Where the lines are in the order of the page, a later title may be that of a later table that is not ours."""
    is_in_order = grid.is_drawn or not outline.is_paged
    later = [other for other in outline.grids_on(page) if other.first > grid.last and len(other.rows) > 2]
    return is_in_order and bool({other.first for other in later} - {other.first for other in ours})


def _names_in(titles: list[Heading], span: range) -> dict[str, int]:
    return {name: at for at, named in reversed(titles) if at in span for name in named.names}


def _names_for(number: int, below_each: list[dict[str, int]]) -> dict[str, int]:
    """One name on the page is that of all its tables. Several count only if each table has one below it."""
    everywhere = {name: at for names in reversed(below_each) for name, at in names.items()}
    if len(everywhere) == 1:
        return everywhere
    return below_each[number] if all(below_each) else {}
