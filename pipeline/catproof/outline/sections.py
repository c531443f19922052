"""What the titles around a table are about: those of its page, and that of the section in which it stands."""

from typing import NamedTuple

from catproof.model.grid import Grid
from catproof.outline.outline import Outline
from catproof.outline.subjects import Subject, is_about_other_part

_TITLE_LINES = 12  # of text, that a table's own title may stand above it
_SECTION_LINES = 400  # of text, that a section's title may stand above its last table


class Surroundings(NamedTuple):
    page_names_ours: bool
    page_names_others: bool
    section: Subject  # what was named last before its page
    is_titled_as_other_part: bool  # its own title is about another part, whatever of ours that comes with

    @property
    def page_names_others_only(self) -> bool:
        return self.page_names_others and not self.page_names_ours


def surroundings_of(outline: Outline, grid: Grid, last_of_ours: Grid | None) -> Surroundings:
    page = outline.text_around(grid)
    subjects = set(map(outline.subject, page))
    return Surroundings(
        page_names_ours=Subject.OURS in subjects,
        page_names_others=Subject.OTHER in subjects,
        section=_section(outline, grid, min([grid.first, *page]), last_of_ours),
        is_titled_as_other_part=is_about_other_part(_own_title(outline, grid)),
    )


def _section(outline: Outline, grid: Grid, top_of_page: int, last_of_ours: Grid | None) -> Subject:
    """The subject of the last title since our last table. Without one, our section goes on for one more page."""
    since = range(last_of_ours.last + 1 if last_of_ours else 0, top_of_page)
    for at in reversed(outline.text_lines(since, _SECTION_LINES)):
        if outline.subject(at) != Subject.UNCLEAR:
            return outline.subject(at)
    if last_of_ours and outline.page_number(grid.first) - outline.page_number(last_of_ours.last) <= 1:
        return Subject.OURS
    return Subject.UNCLEAR


def _own_title(outline: Outline, grid: Grid) -> str:
    for at in reversed(outline.text_lines(outline.above(grid), _TITLE_LINES)):
        is_title = outline.is_emphasised(at) or outline.heading(at)
        if is_title and outline.subject(at) != Subject.UNCLEAR:
            return outline.text(at)
    return ""
