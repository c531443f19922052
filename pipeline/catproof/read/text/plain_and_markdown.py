"""Plain text and Markdown: words, tabs, pipe tables and embedded HTML tables."""

import re
import sys

from catproof.model.document import Line, Topic
from catproof.read import limits
from catproof.read.cells import pieces_of, row_to_lines
from catproof.read.markup import plain
from catproof.read.omissions import Omissions

_BARE = re.compile(r"M?[0-9][0-9.,]{0,20}")  # a line that is one cell, and needs no second look
_PAGE_BREAK = re.compile(r"(?:\f|<\|[^|<>]{0,200}\|>)+")
_PAGE_FOOT = re.compile(r"\s*-- \d+ of \d+ --\s*")
_PIPE_RULE = re.compile(r"(?=.*-)(?=.*\|)[\s|:-]+")
_HTML_TABLE = re.compile(r"<table\b", re.I)
_COMMENT = re.compile(r"<!--.{0,20000}?-->", re.S)
_STRUCK = re.compile(
    r"~~(?P<marked>[^~]{1,1000})~~|<(?:del|s|strike|span [^<>]{0,200}(?:line-through|(?P<hidden>display: ?none))"
    r"[^<>]{0,200})>(?P<tagged>[^<]{0,1000})</(?:del|s|strike|span)>",
    re.I,
)
_HTML_END = re.compile(r"</table\s*>", re.I)


def read_text(text: str, omissions: Omissions, *, markdown: bool = False) -> list[Line]:
    if "-->" in text:
        text = _COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    return _Reader(list(map(sys.intern, text.split("\n"))), omissions, markdown).read()


class _Reader:
    """Goes through the lines of a file, which count from 1."""

    def __init__(self, raw_lines: list[str], omissions: Omissions, is_markdown: bool) -> None:
        self._raw_lines, self._omissions, self._is_markdown = raw_lines, omissions, is_markdown
        self._lines: list[Line] = []
        self._page = 1
        self._is_in_pipe_table = False

    def read(self) -> list[Line]:
        number = 1
        while number <= len(self._raw_lines):
            raw = self._raw_lines[number - 1]
            if _BARE.fullmatch(raw):
                self._lines.append(Line(number, self._page, raw))
                self._is_in_pipe_table = False
            elif _HTML_TABLE.search(raw):
                number = self._read_html_table(number)
            else:
                self._read_line(number, raw)
            number += 1
        return self._lines

    def _read_html_table(self, first: int) -> int:
        """Returns the number of its last line."""
        from catproof.read.web.html import read_html

        last = first
        while last < len(self._raw_lines) and not _HTML_END.search(self._raw_lines[last - 1]):
            last += 1
        left_out = Omissions(self._omissions.included)
        table = read_html("\n".join(self._raw_lines[first - 1 : last]), left_out, exact=False)
        for remark in left_out.remarks:
            self._omissions.tell(remark.topic, self._page, f"the table from line {first}", remark.text)
        self._lines += [line._replace(number=line.number + first - 1, page=self._page) for line in table]
        return last

    def _read_line(self, number: int, raw: str) -> None:
        limits.enforce(len(raw), limits.LINE_CHARACTERS, f"characters in line {number}")
        if self._ends_page(number, raw):
            self._page += bool(self._lines)
            return
        raw = _without_struck(raw, self._page, number, self._omissions)
        following = self._raw_lines[number] if number < len(self._raw_lines) else ""
        self._is_in_pipe_table = "|" in raw and (self._is_in_pipe_table or bool(_PIPE_RULE.fullmatch(following)))
        for count, part in enumerate(_PAGE_BREAK.split(raw)):
            self._page += count > 0
            if part.strip() and not _PIPE_RULE.fullmatch(part):
                self._lines += _lines_of(number, self._page, _undouble(part), self._is_in_pipe_table)

    def _ends_page(self, number: int, raw: str) -> bool:
        """In Markdown, dashes right under a line make that a heading, and end no page."""
        if raw.strip() != "---":
            return bool(_PAGE_FOOT.fullmatch(raw))
        return not self._is_markdown or (number > 1 and not self._raw_lines[number - 2].strip())


def _without_struck(raw: str, page: int, number: int, omissions: Omissions) -> str:
    def shown(found: re.Match[str]) -> str:
        text = found["marked"] or found["tagged"] or ""
        is_left_out = omissions.leaves_out(
            Topic.TEXT if found["hidden"] else Topic.STRUCK, page, f"line {number}", text
        )
        return re.sub(r"[^|\t]", "", text) if is_left_out else text

    return _STRUCK.sub(shown, raw) if "~~" in raw or "</" in raw else raw


def _lines_of(number: int, page: int, raw: str, in_pipes: bool) -> list[Line]:
    stripped = raw.strip()
    if in_pipes or (stripped[0] == stripped[-1] == "|" and stripped.count("|") > 2):
        cells = re.split(r"(?<!\\)\|", stripped.removeprefix("|"))
        return row_to_lines(number, page, pieces_of(map(plain, cells)), exact=False)
    if "\t" in raw.rstrip():
        return row_to_lines(number, page, pieces_of(map(plain, raw.split("\t"))), exact=False, layout="tabs")
    heading = re.match(r"(#{1,6}) +", stripped)
    if heading:
        return [Line(number, page, plain(stripped[heading.end() :]).replace("\n", " "), emphasis=2.0)]
    return [Line(number, page, plain(raw.rstrip()).replace("\n", " "))]


def _undouble(raw: str) -> str:
    """Undo bold type that was faked by printing every character twice: "2200 xx 4477" is "20 x 47"."""
    words = raw.split()
    if len(words) < 3 or any(word[::2] != word[1::2] for word in words) or sum(map(len, words)) < 10:
        return raw
    return re.sub(r"\S+", lambda word: word[0][::2], raw)
