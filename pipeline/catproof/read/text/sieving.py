"""Pass over the tables on those pages of a long text that are about other parts, as the reader of PDFs does."""

import re
from itertools import groupby

from catproof.model.document import DIGITS_OF_A_TABLE, Line, Remark, Sieve, Topic
from catproof.read.omissions import Omissions

_FEWEST_PAGES = 20  # a shorter text is quickly read in full
_MOST_FIGURES_IN_PROSE = 3  # numbers in a line
_WORD, _NUMBER, _DIGIT = re.compile(r"[^\W\d_]{4}"), re.compile(r"[0-9]+"), re.compile(r"[0-9]")


def without_other_tables(lines: list[Line], sieve: Sieve | None, omissions: Omissions) -> list[Line]:
    """The prose of such a page stays, since it may name the maker or begin a section."""
    pages = {page: list(own) for page, own in groupby(lines, key=lambda line: line.page)}
    if sieve is None or len(pages) < _FEWEST_PAGES:
        return lines
    texts = {page: "\n".join(line.text for line in own) for page, own in pages.items()}
    kept = []
    for page, own in pages.items():
        has_table = len(_DIGIT.findall(texts[page])) >= DIGITS_OF_A_TABLE
        if titles := has_table and sieve(lambda number: texts.get(number, ""), page):
            omissions.remarks.append(Remark(Topic.OTHER_PARTS, page, titles[0], texts[page]))
            kept += [line for line in own if _is_prose(line.text) or line.text.strip() in titles]
        else:
            kept += own
    return kept


def _is_prose(text: str) -> bool:
    return bool(_WORD.search(text)) and len(_NUMBER.findall(text)) <= _MOST_FIGURES_IN_PROSE
