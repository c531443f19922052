"""MinerU's content list: the blocks of a document in reading order, with its tables in HTML."""

from collections.abc import Iterator
from typing import Any

from catproof.model.document import Line, Topic
from catproof.read.cells import text_to_lines
from catproof.read.markup import plain
from catproof.read.omissions import Omissions
from catproof.read.web.html import read_embedded_html

_Block = dict[str, Any]
_ABOVE = ("table_caption", "image_caption", "img_caption")
_BELOW = ("list_items", "table_footnote", "image_footnote", "img_footnote")


def read_content_list(blocks: list[_Block], omissions: Omissions) -> list[Line]:
    """Texts and rows count as lines."""
    return [line._replace(number=0) for block in blocks for line in _lines_of(block, omissions)]


def _lines_of(block: _Block, omissions: Omissions) -> Iterator[Line]:
    page = int(block["page_idx"]) + 1
    yield from text_to_lines(_texts(block, _ABOVE), page, is_heading=block["type"] == "table")
    yield from text_to_lines(plain(block.get("text") or ""), page, is_heading=bool(block.get("text_level")))
    if block.get("table_body"):
        yield from read_embedded_html(block["table_body"], 1, page, omissions)
    elif block["type"] == "table":
        omissions.tell(Topic.PICTURED, page, "", block.get("img_path") or "a table")
    yield from text_to_lines(_texts(block, _BELOW), page)


def _texts(block: _Block, keys: tuple[str, ...]) -> str:
    return "\n".join(plain(text) for key in keys for text in block.get(key) or ())
