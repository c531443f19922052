"""Whether a title is about our parts or about others."""

import re
from enum import Enum, auto

from catproof.headers import vocabulary
from catproof.headers.other_pages import LONGEST_TITLE, MOST_TITLE_WORDS
from catproof.headers.vocabulary import KINDS, Concept
from catproof.model.lines import TextLine

_WORDS = re.compile(r"[^\W\d_]{4}|[^\W\d_] [^\W\d_] |[\u3000-\u9fff]")  # also l e t t e r - s p a c e d, or Chinese
_WORD = re.compile(r"[^\W\d_]{2,}")
_LONGEST_PREPOSITION = 4  # letters, as in "with"


class Subject(Enum):
    OURS = auto()
    OTHER = auto()
    UNCLEAR = auto()


def subject_of(line: TextLine) -> Subject:
    """A line that is too long for a title has no subject. One that names our parts and others counts as ours."""
    if len(line.text) > LONGEST_TITLE or not _WORDS.search(line.text):
        return Subject.UNCLEAR
    if not line.emphasis and len(_WORD.findall(line.text)) > MOST_TITLE_WORDS:
        return Subject.UNCLEAR
    said = vocabulary.concepts(line.text)
    if said & KINDS:
        return Subject.OURS
    return Subject.OTHER if Concept.OTHER_PART in said else Subject.UNCLEAR


def is_about_other_part(title: str) -> bool:
    """Whether the first part that a title names is not ours, as in "Torque limiter with shrink disc".

    "Shrink discs for gearboxes" is about ours. So is "Pulley locking devices", where the words make one name.
    """
    words = title.split()
    for end in range(1, len(words) + 1):
        said = vocabulary.concepts(" ".join(words[:end]))
        if said & KINDS:
            return False
        if Concept.OTHER_PART in said:
            ours_follows = vocabulary.concepts(" ".join(words[: end + 2])) & KINDS
            return not (ours_follows and len(words[end]) > _LONGEST_PREPOSITION)
    return False
