"""A check on the readers: every figure of a file ends in a line, or among what is hidden.

A reader can drop content through a case that nobody foresaw. So the file's text is taken a second time, by a route
that is too crude to share the reader's faults. Whatever that route finds and the reader did not is reported.
"""

import html
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from catproof.model.document import Remark, Topic

FEWEST_OF_A_TABLE = 12  # figures, that may be a table of ours wherever they stand
_SEAM = "\0"  # where a tag stood, which may or may not part two figures
_DIGITS = re.compile(r"[0-9]+")
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_LONGEST_QUOTE = 200  # characters
_TAG = re.compile(r"""</?[A-Za-z!?](?:=\s*"[^"]*+"|=\s*'[^']*+'|[^<>])*+>""")
_NO_CONTENT = re.compile(r"<!--.*?(?:-->|\Z)|<(script|style|title|template|noscript)\b.*?(?:</\1\s*>|\Z)", re.I | re.S)
_HTML_ROW = re.compile(r"(?=<(?:tr|table|h[1-6]|li)\b)|(?<=</table>)", re.I)
_HTML_GAP = re.compile(r"</?(?:td|th|p|div|br)\b", re.I)
_WORD_COPY = re.compile(r"<(\w+:Fallback)\b.*?</\1>", re.S)  # what a newer Word keeps a second time for an older one
_XML_PART = re.compile(r"<(?:\w+:)?(?:t|delText)(?: [^<>]*)?>([^<]*)|</(?:\w+:)?(tr|tbl|p)>|<(?:\w+:)?(tbl)>")


class Passage(NamedTuple):
    """A row or a paragraph, as the crude route finds it."""

    page: int
    text: str


def figures_in(text: str) -> list[str]:
    """Each run of digits, so that no decimal mark needs to be understood."""
    if not text.isascii():
        text = _RAISED.sub(lambda raised: f" {raised[0].translate(_LOWERED)} ", text)
    return _DIGITS.findall(text)


def passages_of_html(text: str) -> Iterator[Passage]:
    for part in _HTML_ROW.split(_NO_CONTENT.sub("", text)):
        yield Passage(1, html.unescape(_TAG.sub(lambda tag: " " if _HTML_GAP.match(tag[0]) else _SEAM, part)))


def passages_of_office_xml(xml: str, page: int = 1) -> Iterator[Passage]:
    """The text nodes of a Word document or of a drawing. A passage ends with a row, or with a paragraph outside one."""
    parts: list[str] = []
    open_tables = 0
    for text, closed, opened in _XML_PART.findall(_WORD_COPY.sub("", xml)):
        open_tables += bool(opened) - (closed == "tbl")
        parts.append(" " if closed else html.unescape(text) + _SEAM)
        if closed == "tr" or (closed == "p" and not open_tables):
            yield Passage(page, "".join(parts))
            parts = []


def unaccounted(passages: Iterable[Passage], read: Iterable[str], hidden: Counter[str]) -> list[Remark]:
    """One remark for each passage with figures that are neither in a line that was read, nor hidden.

    Most passages are one line as a whole. The figures of the others are sought among the lines that are then left.
    """
    lines = Counter(tuple(figures_in(text)) for text in read)

    open_passages = []
    for passage in passages:
        ways = (tuple(figures_in(text)) for text in (passage.text, passage.text.replace(_SEAM, "")))
        if line := next((way for way in ways if lines[way]), None):
            lines[line] -= 1
        else:
            open_passages.append(passage)
    left = hidden + Counter(figure for line in lines.elements() for figure in line)
    return [remark for passage in open_passages if (remark := _remark_on(passage, left))]


def has_something_to_tell(remarks: Sequence[Remark]) -> bool:
    """Of a file without a table. A few lost figures are not worth a finding there."""
    lost = sum(len(figures_in(remark.text)) for remark in remarks if remark.topic == Topic.LOST)
    return lost >= FEWEST_OF_A_TABLE or any(remark.topic != Topic.LOST for remark in remarks)


def _remark_on(passage: Passage, left: Counter[str]) -> Remark | None:
    """The passage's figures are struck off those that are `left`."""
    lost = []
    for word in passage.text.split():
        ways = (Counter(figures_in(text)) for text in (word, word.replace(_SEAM, "")))
        figures = min(ways, key=lambda way: any(left[figure] < count for figure, count in way.items()))
        if any(left[figure] < count for figure, count in figures.items()):
            lost.append(word.replace(_SEAM, ""))
        else:
            left.subtract(figures)
    return Remark(Topic.LOST, passage.page, "", " ".join(lost)[:_LONGEST_QUOTE]) if lost else None
