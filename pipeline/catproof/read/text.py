"""Plain text and Markdown: words, tabs, pipe tables and embedded HTML tables."""

import re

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
    text = _COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text) if "-->" in text else text
    known: dict[str, str] = {}  # a text that comes again is held once
    raw_lines = [known.setdefault(raw, raw) for raw in (found[0] for found in re.finditer("(?m)^.*", text))]
    lines: list[Line] = []
    page, index, in_pipes = 1, 0, False
    while index < len(raw_lines):
        raw = raw_lines[index]
        index += 1
        if _BARE.fullmatch(raw):
            lines.append(Line(index, page, raw))
            in_pipes = False
            continue
        if _HTML_TABLE.search(raw):
            from catproof.read.html import read_html

            start = index
            while index < len(raw_lines) and not _HTML_END.search(raw_lines[index - 1]):
                index += 1
            left_out = Omissions(omissions.included)
            table = read_html("\n".join(raw_lines[start - 1 : index]), left_out, exact=False)
            for remark in left_out.remarks:
                omissions.tell(remark.topic, page, f"the table from line {start}", remark.text)
            lines += [line._replace(number=line.number + start - 1, page=page) for line in table]
            continue
        limits.enforce(len(raw), limits.LINE_CHARACTERS, f"characters in line {index}")
        if _PAGE_FOOT.fullmatch(raw) or (raw.strip() == "---" and (not markdown or _is_alone(raw_lines, index))):
            page += bool(lines)
            continue
        raw = _without_struck(raw, page, index, omissions)
        following = raw_lines[index] if index < len(raw_lines) else ""
        in_pipes = "|" in raw and (in_pipes or bool(_PIPE_RULE.fullmatch(following)))
        for count, part in enumerate(_PAGE_BREAK.split(raw)):
            page += count > 0
            if part.strip() and not _PIPE_RULE.fullmatch(part):
                lines += _lines_of(index, page, _undouble(part), in_pipes)
    return lines


def _without_struck(raw: str, page: int, number: int, omissions: Omissions) -> str:
    def shown(found: re.Match[str]) -> str:
        text = found["marked"] or found["tagged"] or ""
        is_left_out = omissions.leaves_out(
            Topic.TEXT if found["hidden"] else Topic.STRUCK, page, f"line {number}", text
        )
        return re.sub(r"[^|\t]", "", text) if is_left_out else text

    return _STRUCK.sub(shown, raw) if "~~" in raw or "</" in raw else raw


def _is_alone(raw_lines: list[str], number: int) -> bool:
    """In Markdown, dashes right under a line make it a heading."""
    return number > 1 and not raw_lines[number - 2].strip()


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
