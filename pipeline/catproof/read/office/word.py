"""DOCX, with python-docx: paragraphs and tables, with tracked changes taken as accepted."""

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
from catproof.read.ledger import passages_of_office_xml
from catproof.read.markup import plain
from catproof.read.omissions import Omissions

_REMOVED = {qn("w:del"), qn("w:moveFrom")}


def read_docx(data: bytes, omissions: Omissions) -> list[Line]:
    try:
        document = docx.Document(io.BytesIO(data))
        lines = list(_Reader(document, omissions).blocks(document.element.body))
        omissions.account_for(passages_of_office_xml(document.part.blob.decode()), (line.text for line in lines))
        return lines
    except (zipfile.BadZipFile, OpcError, etree.LxmlError, KeyError, ValueError, OSError, EOFError) as error:
        raise UnreadableError(f"a damaged or truncated DOCX document ({error})") from None


class _Reader:
    """Paragraphs and rows count as lines. A page ends where Word last broke it, or where its author did."""

    def __init__(self, document: Any, omissions: Omissions) -> None:
        self.document, self.omissions = document, omissions
        self.number, self.page = 0, 1
        is_rendered = document.element.body.xpath(".//w:lastRenderedPageBreak")
        self.breaks = "w:lastRenderedPageBreak" if is_rendered else "w:br[@w:type='page']"
        self._styles: dict[tuple[str | None, str | None], list[Any]] = {}

    def blocks(self, parent: Any) -> Iterator[Line]:
        for block in parent:
            if block.tag == qn("w:tbl"):
                yield from self._table(block)
            elif block.tag == qn("w:p"):
                yield from self._paragraph(block)
            elif block.tag in (qn("w:sdt"), qn("w:sdtContent")):
                yield from self.blocks(block)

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
        for row in table.tr_lst:
            if row.xpath(".//w:tbl"):  # a frame for the layout
                yield from (line for cell in row.tc_lst for line in self.blocks(cell))
                continue
            self._advance(row)
            pieces, slot = [], row.grid_before
            for cell in row.tc_lst:
                if cell.vMerge != "continue":
                    above[slot] = plain("\n".join(map(self._text, cell.iter(qn("w:p")))))
                pieces.append(Piece(above.get(slot, ""), slot, slot := slot + min(cell.grid_span, limits.COLUMNS)))
            text = " ".join(piece.text for piece in pieces)
            is_deleted = row.xpath("w:trPr/w:del")
            if not (is_deleted and self.omissions.leaves_out(Topic.STRUCK, self.page, f"line {self.number}", text)):
                yield from row_to_lines(self.number, self.page, pieces, exact=True)

    def _text(self, paragraph: Any) -> str:
        elements = list(paragraph.iter(qn("w:r")))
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
        text = run.text or "".join(part.text or "" for part in element.iter(qn("w:delText")))
        return Run(text, has("superscript"), Topic.STRUCK if is_struck else Topic.TEXT if has("hidden") else None)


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
