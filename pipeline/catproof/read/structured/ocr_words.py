"""Words with their boxes, as OCR engines write them: hOCR, ALTO, and Tesseract's TSV."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median
from typing import Any

import numpy as np
from lxml import html

from catproof.model.document import Box, Piece, Sheet
from catproof.read import limits
from catproof.read.markup import narrowed
from catproof.read.scan.skew import skew
from catproof.read.scan.thousands import with_thousands_closed_up
from catproof.read.xml import parse_xml

_Word = tuple[str, Box]
_Page = list[list[_Word]]
"""Its lines, each with its words."""

_TYPE_PER_CAPITAL = 1.4  # the height of a line of type over that of its capitals, which is all that an engine measures
_RULE = re.compile(r"[|_¦\[\]!]*[|_¦][|_¦\[\]!]*|[-—=]{4,}")  # a table's line, read as characters
_BBOX = re.compile(r"\bbbox (-?\d+) (-?\d+) (-?\d+) (-?\d+)")
_WORD_LEVEL = "5"


def read_hocr(text: str) -> list[Sheet]:
    parser = html.HTMLParser(encoding="utf-8", no_network=True, huge_tree=True)
    pages = []
    for page in html.document_fromstring(text.encode(), parser=parser).find_class("ocr_page"):
        lines: dict[Any, list[_Word]] = defaultdict(list)
        for word in page.find_class("ocrx_word") or page.find_class("ocr_word"):
            if found := _BBOX.search(word.get("title", "")):
                left, top, right, bottom = map(float, found.groups())
                lines[word.getparent()].append(("".join(word.text_content().split()), (left, top, right, bottom)))
        pages.append(list(lines.values()))
    return _sheets(pages)


def read_alto(text: str) -> list[Sheet]:
    def word(element: Any) -> _Word:
        left, top, width, height = (float(element.attrib[name]) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
        return element.get("CONTENT", ""), (left, top, left + width, top + height)

    pages = parse_xml(text).iter("{*}Page")
    return _sheets([[[*map(word, line.iter("{*}String"))] for line in page.iter("{*}TextLine")] for page in pages])


def read_tesseract_tsv(text: str) -> list[Sheet]:
    """It has no quoting, so a word may be a quotation mark."""
    names, *rows = (line.split("\t") for line in text.strip().split("\n"))
    pages: dict[str, dict[tuple[str, ...], list[_Word]]] = defaultdict(lambda: defaultdict(list))
    for row in (dict(zip(names, row, strict=False)) for row in rows if row != names and row[0]):
        lines = pages[row["page_num"]]
        if row["level"] == _WORD_LEVEL:
            left, top, width, height = (float(row[name]) for name in ("left", "top", "width", "height"))
            line = lines[row["block_num"], row["par_num"], row["line_num"]]
            line.append((row.get("text", ""), (left, top, left + width, top + height)))
    return _sheets([list(lines.values()) for lines in pages.values()])


def _sheets(pages: Sequence[_Page]) -> list[Sheet]:
    limits.enforce(len(pages), limits.PAGES, "pages")
    sheets = []
    for number, page in enumerate(pages, 1):
        lines = [kept for line in page if (kept := [*_without_rules(line)])]
        sheets += [Sheet(number, _straightened(lines), [], exact=False)] if lines else []
    return sheets


def _without_rules(line: list[_Word]) -> Iterator[_Word]:
    for text, box in line:
        if text.strip("| ") and not _RULE.fullmatch(text):
            yield narrowed(text.strip("| ")), box


def _straightened(lines: _Page) -> list[Piece]:
    """The words of a page, turned level. Each is as high as the type of its line, whatever letters it has."""
    words = [word for line in lines for word in line]
    corners = np.array([[(a, b), (c, b), (c, d), (a, d)] for _, (a, b, c, d) in words])
    angle, usual = skew(corners), median(box[3] - box[1] for _, box in _of_full_height(words) or words)
    return with_thousands_closed_up([piece for line in lines for piece in _pieces(line, angle, usual)])


def _of_full_height(words: list[_Word]) -> list[_Word]:
    """Those with a digit or a capital, and with nothing that reaches below the line."""
    return [word for word in words if re.search("[0-9A-Z]", word[0]) and not re.search(r"[gjpqy,;/()\[\]]", word[0])]


def _pieces(line: list[_Word], angle: float, usual_height: float) -> Iterator[Piece]:
    def centre(box: Box) -> tuple[float, float]:
        x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
        return x * math.cos(angle) + y * math.sin(angle), y * math.cos(angle) - x * math.sin(angle)

    full = _of_full_height(line)
    height = _TYPE_PER_CAPITAL * (median(box[3] - box[1] for _, box in full) if full else usual_height)
    middle = median(centre(box)[1] for _, box in full or line)
    for text, box in line:
        (x, y), width = centre(box), box[2] - box[0]
        level = middle if abs(y - middle) < height / 2 else y  # an engine may draw a line through two rows
        yield Piece(text, x - width / 2, x + width / 2, level - height / 2, level + height / 2, box)
