"""DOCX, with python-docx: paragraphs, tables and text boxes, with tracked changes taken as accepted."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

import docx
from docx.opc.exceptions import OpcError
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph
from docx.text.run import Run as WordRun
from lxml import etree

from catproof.model.document import Line, Piece, Topic
from catproof.model.errors import UnreadableError
from catproof.read import limits
from catproof.read.cells import Run, pieces_of, row_to_lines, shown_text
from catproof.read.ledger import Passage, passages_of_html, passages_of_office_xml
from catproof.read.markup import plain
from catproof.read.office.packages import in_usual_form
from catproof.read.omissions import Omissions

_PARAGRAPH, _RUN, _TABLE, _ROW, _CELL, _BOX = map(qn, ("w:p", "w:r", "w:tbl", "w:tr", "w:tc", "w:txbxContent"))
_REMOVED = {qn("w:del"), qn("w:moveFrom")}
_SYMBOL_FONT = {
    0x2D: "–", 0x46: "Ø", 0x66: "Ø", 0x6D: "µ", 0x73: "σ", 0xA3: "≤", 0xB0: "°", 0xB1: "±", 0xB2: "″", 0xB3: "≥",
    0xB4: "×", 0xB7: "•", 0xB8: "÷", 0xC6: "Ø", 0xD2: "®", 0xD7: "·", 0xE2: "®",
    **{ord(char): char for char in " ()*+,./0123456789<=>[]"},
}  # fmt: skip
_PRIVATE_CODES = range(0xF000, 0xF100)  # where Word keeps the characters of a symbol font
_UNKNOWN_SYMBOL = "□"  # so that the figures on both sides of one do not join


def read_docx(data: bytes, omissions: Omissions) -> list[Line]:
    try:
        document = docx.Document(io.BytesIO(in_usual_form(data)))
        passages = list(passages_of_office_xml(document.part.blob.decode()))
        passages += _passages_of_embedded_files(document)
        etree.strip_elements(document.element, "{*}Fallback")  # a copy of each text box, for an older Word
        lines = list(_Reader(document, omissions).blocks(document.element.body))
    except (zipfile.BadZipFile, OpcError, etree.LxmlError, KeyError, ValueError, OSError, EOFError) as error:
        raise UnreadableError(f"a damaged or truncated DOCX document ({error})") from None
    omissions.account_for(passages, (line.text for line in lines))
    return lines


def _passages_of_embedded_files(document: Any) -> Iterator[Passage]:
    """A program may leave HTML or RTF in a document for Word to convert on opening. It is not read, only counted."""
    for relation in document.part.rels.values():
        if relation.reltype.endswith("/aFChunk") and not relation.is_external:
            yield from passages_of_html(relation.target_part.blob.decode(errors="replace"))


def _nearest(parent: Any, *tags: str) -> Iterator[Any]:
    """The elements of these kinds below one, through whatever wraps them, such as a content control."""
    for child in parent:
        if child.tag in tags:
            yield child
        else:
            yield from _nearest(child, *tags)


class _Reader:
    """Paragraphs and rows count as lines. A page ends where Word last broke it, or where its author did."""

    def __init__(self, document: Any, omissions: Omissions) -> None:
        self.document, self.omissions = document, omissions
        self.number, self.page = 0, 1
        is_rendered = document.element.body.xpath(".//w:lastRenderedPageBreak")
        self.breaks = "w:lastRenderedPageBreak" if is_rendered else "w:br[@w:type='page']"
        self._styles: dict[tuple[str | None, str | None], list[Any]] = {}

    def blocks(self, parent: Any) -> Iterator[Line]:
        """A text box follows the paragraph that it is anchored in."""
        for block in _nearest(parent, _TABLE, _PARAGRAPH):
            if block.tag == _TABLE:
                yield from self._table(block)
            else:
                yield from self._paragraph(block)
                yield from (line for box in _nearest(block, _BOX) for line in self.blocks(box))

    def _advance(self, block: Any) -> None:
        self.number += 1
        self.page += bool(block.xpath(f".//{self.breaks}"))

    def _paragraph(self, element: Any) -> Iterator[Line]:
        self._advance(element)
        text = plain(self._text(element))
        limits.enforce(len(text), limits.LINE_CHARACTERS, f"characters in line {self.number}")
        style = Paragraph(element, self.document).style
        is_heading = style is not None and (style.name or "").startswith(("Heading", "Title"))
        for part in filter(str.strip, text.split("\n")):
            if "\t" in part.strip():
                yield from row_to_lines(self.number, self.page, pieces_of(part.split("\t")), exact=True, layout="tabs")
            else:
                yield Line(self.number, self.page, part, emphasis=2.0 if is_heading else 0.0, exact=True)

    def _table(self, table: Any) -> Iterator[Line]:
        above: dict[int, str] = {}
        for row in _nearest(table, _ROW):
            cells = list(_nearest(row, _CELL))
            if row.xpath(".//w:tbl"):  # a frame for the layout
                yield from (line for cell in cells for line in self.blocks(cell))
                continue
            self._advance(row)
            pieces, slot = [], row.grid_before
            for cell in cells:
                if cell.vMerge != "continue":
                    above[slot] = plain("\n".join(map(self._text, cell.iter(_PARAGRAPH))))
                pieces.append(Piece(above.get(slot, ""), slot, slot := slot + min(cell.grid_span, limits.COLUMNS)))
            text = " ".join(piece.text for piece in pieces)
            is_deleted = row.xpath("w:trPr/w:del")
            if not (is_deleted and self.omissions.leaves_out(Topic.STRUCK, self.page, f"line {self.number}", text)):
                yield from row_to_lines(self.number, self.page, pieces, exact=True)

    def _text(self, paragraph: Any) -> str:
        elements = list(_nearest(paragraph, _RUN))
        runs = [self._run(element, paragraph) for element in elements]
        base = next((_rise(element) for element, run in zip(elements, runs, strict=True) if run.text.strip()), 0.0)
        runs = [
            run._replace(is_raised=True) if _rise(e) > base + 1 else run for e, run in zip(elements, runs, strict=True)
        ]
        return shown_text(runs, self.page, f"line {self.number}", self.omissions)

    def _run(self, element: Any, paragraph: Any) -> Run:
        run = WordRun(element, Paragraph(paragraph, self.document))
        if (key := (element.style, paragraph.style)) not in self._styles:
            styles = [run.style, Paragraph(paragraph, self.document).style]
            self._styles[key] = [style.font for first in styles for style in _with_bases(first)]

        def has(name: str) -> bool:
            values = (getattr(font, name) for font in (run.font, *self._styles[key]))
            return bool(next((value for value in values if value is not None), False))

        is_struck = has("strike") or has("double_strike") or element.getparent().tag in _REMOVED
        text = "".join(_characters(part, run.font.name) for part in element)
        return Run(text, has("superscript"), Topic.STRUCK if is_struck else Topic.TEXT if has("hidden") else None)


def _characters(part: Any, font: str | None) -> str:
    """What one child of a run shows."""
    match etree.QName(part).localname if isinstance(part.tag, str) else "":
        case "sym":
            return _symbol(int(part.get(qn("w:char"), "0"), 16), part.get(qn("w:font")))
        case "t" | "delText":
            return "".join(_symbol(ord(c), font) if ord(c) in _PRIVATE_CODES else c for c in part.text or "")
        case "tab" | "ptab" | "br" | "cr" | "noBreakHyphen":
            return str(part)
    return ""


def _symbol(code: int, font: str | None) -> str:
    if font == "Symbol":
        return _SYMBOL_FONT.get(code & 0xFF, _UNKNOWN_SYMBOL)
    is_ordinary = 0x20 <= code < 0xD800 and not (font or "").endswith(("dings", "dings 2", "dings 3"))
    return chr(code) if is_ordinary else _UNKNOWN_SYMBOL


def _rise(run: Any) -> float:
    """Above the line, in half points. A converter may shift a whole paragraph."""
    position = run.find(f"{qn('w:rPr')}/{qn('w:position')}")
    found = re.match(r"-?[0-9]+", position.get(qn("w:val"), "")) if position is not None else None
    return float(found[0]) if found else 0.0


def _with_bases(style: Any) -> Iterator[Any]:
    for _ in range(10):  # a damaged file may have a circle of them
        if style is not None:
            yield style
            style = style.base_style
