"""Plain text and Markdown: words, tabs, and tables in pipes, HTML, LaTeX or pandoc's forms."""

import re
import sys
from collections.abc import Sequence

from catproof.model.document import Line, Topic
from catproof.read import limits
from catproof.read.cells import SpanningCell, pieces_of, row_to_lines, table_to_lines
from catproof.read.ledger import Passage
from catproof.read.markup import latex_to_text, plain
from catproof.read.omissions import Omissions
from catproof.read.text import latex, pandoc, pipe_tables

_BARE = re.compile(r"M?[0-9][0-9.,]{0,20}")  # a line that is one cell, and needs no second look
_PAGE_BREAK = re.compile(r"(?:\f|<\|[^|<>]{0,200}\|>)+")
_PAGE_FOOT = re.compile(r"\s*(?:-- \d+ of \d+ --|<--- Page Split --->|\{\d+\}-{10,}|--- end of page[^|]{0,30} ---)\s*")
_GROUNDING = re.compile(
    r"<\|(ref|det)\|>.{0,2000}?<\|/\1\|>|<\|(box|ref|object_ref|quad)_start\|>.{0,2000}?<\|\2_end\|>"
    r"|<\|(?:/\w+|\w+_(?:start|end)|grounding|rotate_\w+)\|>(?<!page_start\|>)(?<!page_end\|>)"
)
"""Where a model says that it found something on the page. Any other such token ends a page."""
_PIPE_RULE = re.compile(r"(?=.*-)(?=.*\|)[\s|:-]+")
_HTML_TABLE = re.compile(r"<table\b", re.I)
_HTML_END = re.compile(r"</table\s*>", re.I)
_COMMENT = re.compile(r"<!--.{0,20000}?-->", re.S)
_STRUCK = re.compile(
    r"~~(?P<marked>[^~]{1,1000})~~|<(?:del|s|strike|span [^<>]{0,200}(?:line-through|(?P<hidden>display: ?none))"
    r"[^<>]{0,200})>(?P<tagged>[^<]{0,1000})</(?:del|s|strike|span)>",
    re.I,
)
_HEADING = re.compile(r"#{1,6} +(?P<marked>.*)|\\(?:title|caption|(?:sub)*section)\*?\{(?P<in_latex>.*)\}")
_LATEX_FRAME = re.compile(r"\\(?:begin|end)\{(?:table\*?|center)\}(?:\[[\w!]*\])?|\\centering|\\captionsetup\{.*\}")


def read_text(text: str, omissions: Omissions, *, markdown: bool = False) -> list[Line]:
    if "-->" in text:
        text = _COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    if "<|" in text:
        text = _GROUNDING.sub("", text)
    return _Reader(list(map(sys.intern, text.split("\n"))), omissions, markdown).read()


class _Reader:
    """Goes through the lines of a file, which count from 1. Each way to read returns the last line that it took."""

    def __init__(self, raw_lines: list[str], omissions: Omissions, is_markdown: bool) -> None:
        self._raw_lines, self._omissions, self._is_markdown = raw_lines, omissions, is_markdown
        self._lines: list[Line] = []
        self._page = 1

    def read(self) -> list[Line]:
        number = 1
        while number <= len(self._raw_lines):
            raw = self._raw_lines[number - 1]
            if _BARE.fullmatch(raw):
                self._lines.append(Line(number, self._page, raw))
            else:
                limits.enforce(0 if self._holds_table(raw) else len(raw), limits.LINE_CHARACTERS, _where(number))
                number = self._read_table(number, raw) or self._read_line(number, raw)
            number += 1
        return self._lines

    @staticmethod
    def _holds_table(raw: str) -> bool:
        return bool(_HTML_TABLE.search(raw) or latex.BEGIN.search(raw))

    def _read_table(self, number: int, raw: str) -> int | None:
        if _HTML_TABLE.search(raw):
            return self._read_html_table(number)
        if latex.BEGIN.search(raw):
            return self._read_latex_table(number)
        if pandoc.GRID_BORDER.fullmatch(raw):
            return self._take_drawn(pandoc.grid_table(self._raw_lines, number - 1))
        if pandoc.COLUMN_DASHES.fullmatch(raw):
            return self._take_drawn(pandoc.dashed_table(self._raw_lines, number - 1))
        return self._read_pipe_table(number) if "|" in raw else None

    def _read_html_table(self, first: int) -> int:
        from catproof.read.web.html import read_embedded_html

        last = first
        while last < len(self._raw_lines) and not _HTML_END.search(self._raw_lines[last - 1]):
            last += 1
        text = "\n".join(self._raw_lines[first - 1 : last])
        self._lines += read_embedded_html(text, first, self._page, self._omissions)
        return last

    def _read_latex_table(self, first: int) -> int:
        """It goes on until all that it has begun has ended, or else to a page break or a heading."""
        lines: list[str] = []
        depth = 0
        for raw in (self._raw_lines[at] for at in range(first - 1, len(self._raw_lines))):
            if lines and (depth <= 0 or raw.startswith(("\f", "# ", "## ", r"\end{table}"))):
                break
            lines.append(raw)
            depth += len(latex.BEGIN.findall(raw)) - len(latex.END.findall(raw))
        text, position = latex.without_comments("\n".join(lines)), 0
        while begin := latex.BEGIN.search(text, position):
            table = latex.read_tabular(text, begin.start())
            self._read_line(first + text.count("\n", 0, position), text[position : begin.start()].replace("\n", " "))
            numbers = [first + text.count("\n", 0, start) for start in table.starts]
            self._take(table.cells, numbers, latex.printed_part(text[begin.start() : table.end]))
            position = table.end
        return self._read_line(first + len(lines) - 1, text[position:].replace("\n", " "))

    def _take_drawn(self, table: pandoc.DrawnTable | None) -> int | None:
        if table is None:
            return None
        while self._lines and self._lines[-1].number > table.lines.start:  # its header was taken for text
            self._lines.pop()
        source = plain("\n".join(self._raw_lines[table.lines.start : table.lines.stop]))
        self._take(table.cells, [at + 1 for at in table.starts], source)
        return table.lines.stop

    def _take(self, cells: Sequence[SpanningCell], numbers: Sequence[int], source: str) -> None:
        lines = table_to_lines(cells, numbers, self._page)
        passages = (Passage(self._page, text) for text in source.split("\n"))
        self._omissions.account_for(passages, (line.text for line in lines))
        self._lines += lines

    def _read_pipe_table(self, first: int) -> int | None:
        """Its rows have a bar at each end, or else it has a rule below its first row."""
        raws = self._raw_lines
        has_rule = first < len(raws) and bool(_PIPE_RULE.fullmatch(raws[first]))
        end = first - 1
        while end < len(raws) and _is_pipe_row(raws[end], has_rule):
            limits.enforce(len(raws[end]), limits.LINE_CHARACTERS, _where(end + 1))
            end += 1
        numbers = [number for number in range(first, end + 1) if not _PIPE_RULE.fullmatch(raws[number - 1])]
        rows = [pipe_tables.cells_of(self._without_struck(raws[number - 1], number)) for number in numbers]
        for number, cells in zip(numbers, pipe_tables.with_cut_lines_mended(rows), strict=True):
            self._lines += row_to_lines(number, self._page, pieces_of(cells), exact=False)
        return end if end >= first else None

    def _read_line(self, number: int, raw: str) -> int:
        if self._ends_page(number, raw):
            self._page += bool(self._lines)
            return number
        for count, part in enumerate(_PAGE_BREAK.split(self._without_struck(raw, number))):
            self._page += count > 0
            if part.strip() and not _PIPE_RULE.fullmatch(part) and not _LATEX_FRAME.fullmatch(part.strip()):
                self._lines += _lines_of(number, self._page, _undouble(part))
        return number

    def _ends_page(self, number: int, raw: str) -> bool:
        """In Markdown, dashes right under a line make that a heading, and end no page."""
        if raw.strip() != "---":
            return bool(_PAGE_FOOT.fullmatch(raw))
        return not self._is_markdown or (number > 1 and not self._raw_lines[number - 2].strip())

    def _without_struck(self, raw: str, number: int) -> str:
        def shown(found: re.Match[str]) -> str:
            text, topic = found["marked"] or found["tagged"] or "", Topic.TEXT if found["hidden"] else Topic.STRUCK
            is_left_out = self._omissions.leaves_out(topic, self._page, f"line {number}", text)
            return re.sub(r"[^|\t]", "", text) if is_left_out else text

        return _STRUCK.sub(shown, raw) if "~~" in raw or "</" in raw else raw


def _where(number: int) -> str:
    return f"characters in line {number}"


def _is_pipe_row(raw: str, has_rule: bool) -> bool:
    return (_is_framed(raw) or (has_rule and "|" in raw)) and not _PAGE_BREAK.search(raw)


def _is_framed(raw: str) -> bool:
    stripped = raw.strip()
    return stripped[:1] == stripped[-1:] == "|" and stripped.count("|") > 2


def _lines_of(number: int, page: int, raw: str) -> list[Line]:
    if _is_framed(raw):
        return row_to_lines(number, page, pieces_of(pipe_tables.cells_of(raw)), exact=False)
    if "\t" in raw.rstrip():
        return row_to_lines(number, page, pieces_of(map(plain, raw.split("\t"))), exact=False, layout="tabs")
    if heading := _HEADING.fullmatch(raw.strip()):
        text = latex_to_text(heading["in_latex"]) if heading["in_latex"] else plain(heading["marked"] or "")
        return [Line(number, page, text.replace("\n", " "), emphasis=2.0)]
    return [Line(number, page, plain(raw.rstrip()).replace("\n", " "))]


def _undouble(raw: str) -> str:
    """Undo bold type that was faked by printing every character twice: "2200 xx 4477" is "20 x 47"."""
    words = raw.split()
    if len(words) < 3 or any(word[::2] != word[1::2] for word in words) or sum(map(len, words)) < 10:
        return raw
    return re.sub(r"\S+", lambda word: word[0][::2], raw)
