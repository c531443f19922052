"""Docling's JSON, a DoclingDocument: texts and tables, put into reading order by a tree of references."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any

from catproof.model.document import Box, Line, Topic
from catproof.read.cells import SpanningCell, table_to_lines, text_to_lines
from catproof.read.ledger import Passage
from catproof.read.markup import plain
from catproof.read.omissions import Omissions

_Item = dict[str, Any]
_HEADINGS = ("title", "section_header", "caption")


def read_docling(document: _Item, omissions: Omissions) -> list[Line]:
    """Texts and rows count as lines. An item without a page, as one from a Word file, is on that of the one before."""
    document = document.get("document", {}).get("json_content") or document  # as Docling's server wraps it
    lines: list[Line] = []
    page = 1
    for item in _in_reading_order(document):
        page = _page_of(item) or page
        if "data" in item:
            cells = list(_cells(item, document.get("pages", {}).get(str(page), {})))
            lines += table_to_lines(cells, None, page)
        elif (text := plain(item.get("text", ""))) and not _is_left_out(item, page, omissions):
            lines += text_to_lines(text, page, is_heading=item.get("label") in _HEADINGS)
    omissions.account_for(_passages(document), (line.text for line in lines))
    return lines


def _in_reading_order(document: _Item) -> Iterator[_Item]:
    """A caption comes before its table. What stands inside a cell is in the cell's text already."""
    seen = set()
    pending = [*reversed(document["body"]["children"])]
    while pending:
        reference = _reference(pending.pop())
        if reference in seen:
            continue
        seen.add(reference)
        _, kind, index = reference.split("/")
        item = document[kind][int(index)]
        captions = [caption for caption in item.get("captions", []) if _reference(caption) not in seen]
        if captions:
            seen.remove(reference)
            pending += [{"$ref": reference}, *reversed(captions)]
            continue
        yield item
        pending += reversed(item.get("footnotes", []) if kind == "tables" else item.get("children", []))


def _reference(link: _Item) -> str:
    return str(link.get("$ref") or link["cref"])


def _page_of(item: _Item) -> int | None:
    return int(item["prov"][0]["page_no"]) if item.get("prov") else None


def _is_left_out(item: _Item, page: int, omissions: Omissions) -> bool:
    is_struck = (item.get("formatting") or {}).get("strikethrough")
    topic = Topic.STRUCK if is_struck else Topic.TEXT if item.get("content_layer") == "invisible" else None
    return bool(topic and omissions.leaves_out(topic, page, "", item["text"]))


def _cells(table: _Item, page: _Item) -> Iterator[SpanningCell]:
    for cell in table["data"].get("table_cells", []):
        rows, columns = (
            range(cell[f"start_{way}_offset_idx"], cell[f"end_{way}_offset_idx"]) for way in ("row", "col")
        )
        yield SpanningCell(plain(cell["text"]), rows, columns, _box(cell.get("bbox"), page))


def _box(given: _Item | None, page: _Item) -> Box | None:
    if not given:
        return None
    left, top, right, bottom = (float(given[side]) for side in "ltrb")
    if given.get("coord_origin") != "BOTTOMLEFT":
        return left, top, right, bottom
    return (left, page["size"]["height"] - top, right, page["size"]["height"] - bottom) if page else None


def _passages(document: _Item) -> Iterator[Passage]:
    """For the ledger: all rows, whether the tree leads to their table or not."""
    for table in document.get("tables", []):
        for _, row in groupby(table["data"].get("table_cells", []), key=itemgetter("start_row_offset_idx")):
            yield Passage(_page_of(table) or 1, " ".join(plain(cell["text"]) for cell in row))
