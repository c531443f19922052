"""Whether a table holds our parts. It has to show that, by its title, its section, or columns that only they have."""

import re
from collections.abc import Collection
from enum import Enum, auto
from typing import NamedTuple

from catproof.columns import limits
from catproof.columns.header import Header
from catproof.columns.reader import looks_rated
from catproof.columns.reading import where
from catproof.columns.table import Reading
from catproof.headers import vocabulary
from catproof.headers.atoms import Sort, atoms
from catproof.headers.labels import claim_of
from catproof.headers.meanings import PRESSURES, Meaning
from catproof.headers.pages import LONGEST_TITLE, MOST_TITLE_WORDS
from catproof.headers.vocabulary import KINDS, Concept
from catproof.model.grid import Grid, Kind
from catproof.model.lines import TextLine
from catproof.records.context import Context

_TITLE_LINES = 12
_SECTION_LINES = 400  # of text, that a section's title may stand above its last table


class Belonging(Enum):
    OURS = auto()
    OTHER = auto()
    UNCLEAR = auto()


class Surroundings(NamedTuple):
    """What the titles around a table name."""

    ours: bool
    other: bool
    section: Belonging  # what was named last before its page
    is_fitted: bool = False  # its own title is about another part, whatever of ours that comes with


def topic_of(line: TextLine) -> Belonging:
    text = line.text
    if not re.search(r"[^\W\d_]{4}|[^\W\d_] [^\W\d_] |[\u3000-\u9fff]", text) or len(text) > LONGEST_TITLE:
        return Belonging.UNCLEAR
    if not line.emphasis and len(re.findall(r"[^\W\d_]{2,}", text)) > MOST_TITLE_WORDS:
        return Belonging.UNCLEAR
    said = vocabulary.concepts(text)
    return Belonging.OURS if said & KINDS else Belonging.OTHER if Concept.OTHER_PART in said else Belonging.UNCLEAR


def surroundings_of(context: Context, grid: Grid, last_of_ours: Grid | None) -> Surroundings:
    page = context.text_around(grid)
    topics = {topic_of(context.lines[at]) for at in page}
    start = min([grid.first, *page])
    before = context.text_lines(range(last_of_ours.last + 1 if last_of_ours else 0, start), _SECTION_LINES)
    named = (topic_of(context.lines[at]) for at in reversed(before))
    goes_on = last_of_ours and context.lines[grid.first].page - context.lines[last_of_ours.last].page <= 1
    section = next((t for t in named if t != Belonging.UNCLEAR), Belonging.OURS if goes_on else Belonging.UNCLEAR)
    above = reversed(context.text_lines(context.above(grid), _TITLE_LINES))
    titles = (context.lines[at] for at in above if context.lines[at].emphasis or context.heading(at))
    title = next((line.text for line in titles if topic_of(line) != Belonging.UNCLEAR), "")
    return Surroundings(Belonging.OURS in topics, Belonging.OTHER in topics, section, _is_about_other_part(title))


def _is_about_other_part(title: str) -> bool:
    """ "Torque limiter with shrink disc" is. "Shrink discs for gearboxes" and "Pulley locking devices" are not."""
    words = title.split()
    for end in range(1, len(words) + 1):
        said = vocabulary.concepts(" ".join(words[:end]))
        if said & KINDS or Concept.OTHER_PART in said:
            rest = words[end:]
            is_compound = vocabulary.concepts(" ".join(words[: end + 2])) & KINDS and rest[:1] and len(rest[0]) > 4
            return not (said & KINDS or is_compound)
    return False


def belonging_of(reading: Reading, around: Surroundings) -> Belonging:
    """For a table whose d, D and torque are known. A coupling has those too."""
    columns, judge = reading.columns, reading.judge
    assert judge
    is_guess = not reading.header.is_final and around.other and not around.ours and reading.is_refuted()
    if where(columns, *PRESSURES, Meaning.PRECLAMP) and not is_guess:
        return Belonging.OURS
    forces = where(columns, Meaning.FORCE)
    has_friction = any(balance.force in forces and balance.as_printed for balance in judge.trial.balances)
    has_friction |= "screw-grip" in judge.proofs.laws
    is_screwed = reading.has(Meaning.TIGHTENING) or reading.has(Meaning.THREAD)
    is_like_ours = has_friction or reading.has(Meaning.SHAFT)
    if around.ours:
        is_sized_like_ours = judge.size.outer is not None and judge.values.paired[judge.size.outer]
        is_plain = not around.is_fitted and (is_like_ours or not around.other)
        return Belonging.OURS if is_plain or is_sized_like_ours else Belonging.UNCLEAR
    if around.other:
        return Belonging.UNCLEAR if has_friction and is_screwed else Belonging.OTHER
    if is_like_ours or around.section == Belonging.OURS:
        return Belonging.OURS
    return Belonging.OTHER if around.section == Belonging.OTHER and not is_screwed else Belonging.UNCLEAR


def may_be_ours(reading: Reading, around: Surroundings) -> bool:
    """For a table that was not read."""
    header, grid = reading.header, reading.header.grid
    if any(Concept.OTHER_PART in label.concepts for label in header.labels):
        around = around._replace(other=True)
    is_rated = header.mentions(Meaning.TORQUE) and _names_torque(header)
    is_table = len(grid.rows) > 2 or sum(bool(label.symbols) for label in header.labels) >= len(grid.slots) / 2 >= 3
    if not is_table:
        return False
    if is_rated and header.names(*PRESSURES) and not (around.other and not around.ours):
        return True
    if around.other and not around.ours:
        return False
    if around.ours and header.names(Meaning.FORCE) and header.names(Meaning.OUTER):
        return True
    is_titled = around.ours or around.section == Belonging.OURS
    if len(grid.slots) == 1:
        return is_rated and is_titled
    figures = _columns_of(grid, [Kind.NUMBER])
    if is_rated and figures >= 3:
        is_sized = header.mentions(Meaning.BORE, Meaning.CODE) or header.mentions(Meaning.OUTER)
        return is_titled or (around.section == Belonging.UNCLEAR and is_sized)
    if len(grid.rows) < limits.FEWEST_ROWS or figures < 3:
        return False
    words = [label for label in header.labels if label.text]
    is_unknown = len(words) >= 3 and not any(label.concepts or label.symbols for label in words)
    has_threads = _columns_of(grid, [Kind.THREAD]) > 0
    if around.ours and not around.other and (is_unknown or (has_threads and figures >= 5) or looks_rated(header)):
        return True
    if around.section != Belonging.OTHER and has_threads and figures >= 5 and is_in_unknown_language(header):
        return True
    return around.section != Belonging.OTHER and reading.is_by_proof


def is_in_unknown_language(header: Header) -> bool:
    """Whether it has several words, and nearly all are in no vocabulary. A few are the same in many languages."""
    texts = [label.text for label in header.over_columns] or header.lines_above[-2:]
    words = {atom.text for text in texts for atom in atoms(text) if atom.sort == Sort.WORD and atom.text[0].isalpha()}
    words = {word for word in words if not word.isascii() or (len(word) > 3 and word.isalpha())}
    return len(words) >= 3 and sum(bool(vocabulary.concepts(word)) for word in words) <= len(words) / 4


def _names_torque(header: Header) -> bool:
    """A lone M, T or C is a length far more often."""
    rated = [label for label in header.labels if {Meaning.TORQUE, Meaning.TIGHTENING} & claim_of(label).all]
    return header.names(Meaning.TORQUE) or any(Concept.TORQUE in label.concepts or label.units for label in rated)


def is_worth_reading(header: Header) -> bool:
    return _names_torque(header) or any(unit.quantity == Meaning.TORQUE.quantity for unit in header.units)


def _columns_of(grid: Grid, kinds: Collection[Kind]) -> int:
    return max(sum(bool(token and token.kind in kinds) for token in row.cells) for row in grid.rows[:5])
