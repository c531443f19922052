"""What a catalog states once for all its series, on the technical pages before them or in a table of its own."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from catproof.headers import vocabulary
from catproof.headers.series_names import name_key
from catproof.headers.vocabulary import Concept
from catproof.identify.named_table import NamedTable
from catproof.outline.outline import Outline
from catproof.outline.subjects import Subject

_MOST_PAGES = 6  # before the first table
_SHARE_OF_TORQUE = re.compile(r"(?<![0-9.,])0[.,]([0-9]{1,2}) ?[×x·*]? ?(?:M ?(?:t|T|max)|T)\b")
_BOUND_ON_BENDING = re.compile(r"\bM ?[bB](?: ?max)? ?(?:≤|<=?|=) ?0[.,]")
_LINES_OF_A_TABLE = 25  # below the word "bending", in which a share of the torque is a limit of it
_NAME = re.compile(r"[^\W_][\w.-]*(?: [0-9][\w.]*)?")


def opening_lines(outline: Outline, first_table: NamedTable) -> list[int]:
    """The lines that may speak of every series: those of the pages before the first table, back to other parts."""
    if not outline.is_paged:
        return _from_our_title(outline, first_table)
    start = stop = outline.page_of(first_table.grid.first).start
    for _ in range(_MOST_PAGES):
        page = outline.page_of(start - 1) if start else range(0)
        subjects = set(map(outline.subject, outline.text_lines(page)))
        if not page or (Subject.OTHER in subjects and Subject.OURS not in subjects):
            break
        start = page.start
    return sorted({*range(start, stop), *_from_our_title(outline, first_table)})


def _from_our_title(outline: Outline, first_table: NamedTable) -> list[int]:
    """The lines from a title that names our parts up to the first series."""
    found: list[int] = []
    for at in outline.text_lines(range(first_table.grid.first)):
        if outline.subject(at) == Subject.OTHER:
            return []
        if outline.heading(at):
            break
        if found or outline.subject(at) == Subject.OURS:
            found.append(at)
    return found


def bending_limits(outline: Outline, opening: Sequence[int], names: Sequence[str]) -> dict[str, tuple[float, int]]:
    """Per series, the share of its torque that it bears as a bending moment, and the line that says so."""
    stated = list(_shares_for_bending(outline))
    limits: dict[str, tuple[float, int]] = {}
    named = {at: _series_named(_row_at(outline, at), names) for _, at in stated}
    for share, at in sorted(stated, reverse=True):
        limits |= dict.fromkeys(named[at], (share, at))
    general = [(share, at) for share, at in stated if at in opening and not (named[at] or _is_cell(outline.text(at)))]
    return (_of_all(outline, general, names) if general else {}) | limits


def _is_cell(text: str) -> bool:
    """A share that has its line to itself is a table's cell, and belongs to the one before."""
    return bool(_SHARE_OF_TORQUE.fullmatch(text.strip()))


def _row_at(outline: Outline, at: int) -> str:
    return f"{outline.text_before(at)} {outline.text(at)}" if _is_cell(outline.text(at)) else outline.text(at)


def _of_all(outline: Outline, stated: list[tuple[float, int]], names: Sequence[str]) -> dict[str, tuple[float, int]]:
    """Where the text gives two limits, the lower is an exception. It holds for the series that its page names.

    If the page names none, the lower holds for all.
    """
    lowest = min(stated)
    excepted = _series_named(" ".join(outline.texts(outline.page_of(lowest[1]))), names)
    counts = Counter(share for share, _ in stated)
    usual = max(stated, key=lambda one: (counts[one[0]], -one[0], -one[1])) if excepted else lowest
    return {name: lowest if name in excepted else usual for name in names}


def _shares_for_bending(outline: Outline) -> Iterator[tuple[float, int]]:
    for at, text in enumerate(outline.lines.texts):
        if ("0." in text or "0," in text) and (found := _SHARE_OF_TORQUE.search(text)):
            above = " ".join(outline.texts(range(max(at - _LINES_OF_A_TABLE, 0), at + 1)))
            if _BOUND_ON_BENDING.search(text) or Concept.BENDING in vocabulary.concepts(above):
                yield float(f"0.{found[1]}"), at


def _series_named(text: str, names: Sequence[str]) -> list[str]:
    """By its whole name, or by a first word that is no mere brand: "3073" names "3073 Mini", and "XY" not "XY 100"."""
    found = _NAME.findall(text)
    words = {name_key(word) for one in found for word in (one, *one.split())}
    firsts = {name: name.split()[0] for name in names if re.match(r"\S+ [^\W\d_]", name)}
    return [name for name in names if name_key(name) in words or name_key(firsts.get(name, name)) in words]
