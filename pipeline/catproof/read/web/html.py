"""HTML: tables with their spans, and the text between them."""

import re
from collections import Counter
from itertools import compress, groupby
from operator import itemgetter
from typing import Any

from lxml import etree, html

from catproof.model.document import Line, Piece, Topic
from catproof.model.errors import UnreadableError
from catproof.read import limits
from catproof.read.cells import row_to_lines
from catproof.read.ledger import passages_of_html
from catproof.read.markup import SUPERSCRIPT, plain
from catproof.read.omissions import Omissions
from catproof.read.web.css import Look, looks_of

_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6", "caption"}
_BLOCKS = _HEADINGS | {"p", "div", "li", "br", "td", "tr", "pre", "section", "figcaption", "dt", "dd"}
_NO_CONTENT = ("script", "style", "head", "template", "noscript")
_STYLED = re.compile(r"style|class|hidden|color|<(?:del|s|strike)\b", re.I)
_NESTING_TAG = re.compile(
    r"<(?P<closes>/)?(?P<name>font|span|div|b|i|u|a|em|strong|small|big|center|section|blockquote|ul|ol|nobr)\b[^<>]*>",
    re.I,
)
_DEEPEST = 50  # elements of one kind inside each other


def read_html(text: str, omissions: Omissions, *, exact: bool = True) -> list[Line]:
    root = _parsed(text)
    looks = looks_of(root) if _STYLED.search(text) else {}
    etree.strip_elements(root, *_NO_CONTENT, with_tail=False)
    _leave_out_unseen(root, looks, omissions)
    lines: list[Line] = []
    pending = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, Line):
            lines.append(node)
        elif node.tag == "table" and node.find(".//table") is None:
            lines += [line for caption in node.iter("caption") for line in _prose(caption, _text(caption), exact)]
            lines += _table(node, exact)
        elif node.find(".//table") is None and not any(child.tag in _BLOCKS for child in node):
            lines += _prose(node, _text(node), exact)
        else:
            pending += reversed(_parts_of(node, exact))
    omissions.account_for(passages_of_html(text), (line.text for line in lines))
    return lines


def read_embedded_html(text: str, first: int, page: int, omissions: Omissions) -> list[Line]:
    """A table that a converter has written into another format, from its line `first` on."""
    own = Omissions(omissions.included)
    lines = read_html(text, own, exact=False)
    for remark in own.remarks:
        omissions.tell(remark.topic, page, f"the table from line {first}", remark.text)
    return [line._replace(number=line.number + first - 1, page=page) for line in lines]


def _parsed(text: str) -> Any:
    parser = html.HTMLParser(encoding="utf-8", no_network=True, huge_tree=True)
    try:
        root = html.document_fromstring(_flattened(text).encode(), parser=parser)
    except etree.LxmlError as error:
        raise UnreadableError(f"not readable as HTML ({error})") from None
    etree.strip_elements(root, etree.Comment, etree.ProcessingInstruction, with_tail=False)
    return root


def _flattened(text: str) -> str:
    """Tags that are never closed nest deeper and deeper, until the parser gives up. Beyond a depth they are dropped."""
    depths: Counter[str] = Counter()
    dropped: Counter[str] = Counter()

    def kept(tag: re.Match[str]) -> str:
        name, step = tag["name"].lower(), -1 if tag["closes"] else 1
        is_too_deep = dropped[name] > 0 if tag["closes"] else depths[name] >= _DEEPEST
        counter = dropped if is_too_deep else depths
        counter[name] = max(counter[name] + step, 0)
        return ("<br>" if name in _BLOCKS else "") + "\n" * tag[0].count("\n") if is_too_deep else tag[0]

    return _NESTING_TAG.sub(kept, text)


def _parts_of(node: Any, exact: bool) -> list[Any]:
    """Its children, and the lines of the text between them."""
    parts: list[Any] = _prose(node, node.text or "", exact)
    for child in node:
        parts += [child, *_prose(child, child.tail or "", exact, heading=False)]
    return parts


def _leave_out_unseen(root: Any, looks: dict[Any, Look], omissions: Omissions) -> None:
    """Take the unseen text out of the tree, and mark as `sup` what is raised."""
    looks = looks | _of_hidden_columns(root, looks)
    for node in [node for node in root.iter() if node in looks]:
        look = looks[node]
        row = next(node.iterancestors("tr"), node)
        is_in_hidden_row = row.tag == "tr" and looks.get(row, Look()).unseen == Topic.TEXT
        topic = Topic.ROWS if is_in_hidden_row else look.unseen
        if topic and omissions.leaves_out(topic, 1, f"line {row.sourceline}", _own_text(node)):
            _empty(node, keeps_place=look.has_place)
        elif look.is_raised and node.tag not in _BLOCKS | {"th"}:
            node.tag = "sup"


def _of_hidden_columns(root: Any, looks: dict[Any, Look]) -> dict[Any, Look]:
    """For all that stands in a column whose `col` is hidden."""
    found: dict[Any, Look] = {}
    for table in root.iter("table") if looks else ():
        columns = [looks.get(col, Look()).unseen for col in table.iterfind(".//col") for _ in range(_span(col, "span"))]
        for row in table.iter("tr") if any(columns) else ():
            for cell in compress(row.iterchildren("td", "th"), columns):
                found |= dict.fromkeys(cell.iter(), Look(Topic.COLUMNS))
    return found


def _own_text(node: Any) -> str:
    """Without that of its children, which have looks of their own."""
    return " ".join([node.text or "", *(child.tail or "" for child in node)])


def _empty(node: Any, *, keeps_place: bool) -> None:
    node.text = None
    for child in node:
        child.tail = None
    if not keeps_place and node.tag in ("td", "th"):
        node.tag = "span"


def _prose(node: Any, text: str, exact: bool, heading: bool = True) -> list[Line]:
    emphasis = 2.0 if heading and node.tag in _HEADINGS else 0.0
    limits.enforce(len(text), limits.LINE_CHARACTERS, f"characters in line {node.sourceline}")
    parts = text.split("\n") if node.tag == "pre" else [" ".join(text.split())]
    first = node.sourceline or 1
    return [Line(first + n, 1, part, emphasis=emphasis, exact=exact) for n, part in enumerate(parts) if part.strip()]


def _text(node: Any) -> str:
    def squeezed(text: str | None) -> str:
        return text or "" if node.tag == "pre" else re.sub(r"[ \t\n]+", " ", text or "")

    text = squeezed(node.text)
    for child in node:
        inner = _text(child)
        if child.tag in ("sub", "sup"):
            text, inner = text.rstrip(" "), inner.translate(SUPERSCRIPT) if child.tag == "sup" else inner
        text += ("\n" if child.tag in _BLOCKS else "") + inner + squeezed(child.tail)
    return text


def _table(table: Any, exact: bool) -> list[Line]:
    """A cell that spans rows is repeated in each of them, but never beyond its `thead` or `tbody`."""
    groups = groupby(table.iter("tr"), key=lambda row: next(row.iterancestors("thead", "tbody", "tfoot", "table")))
    ordered = sorted(((group.tag == "tfoot", list(rows)) for group, rows in groups), key=itemgetter(0))
    return [line for _, rows in ordered for line in _row_group(rows, exact)]


def _row_group(rows: list[Any], exact: bool) -> list[Line]:
    lines: list[Line] = []
    hanging: list[tuple[Piece, int]] = []
    for row in rows:
        pieces = [piece for piece, _ in hanging]
        taken = {slot for piece in pieces for slot in range(int(piece.left), int(piece.right))}
        hanging = [(piece, depth - 1) for piece, depth in hanging if depth > 1]
        slot = 0
        for cell in row.iter("td", "th"):
            while slot in taken:
                slot += 1
            piece = Piece(plain(_text(cell)), slot, slot + _span(cell, "colspan"))
            pieces.append(piece)
            slot = int(piece.right)
            limits.enforce(slot, 10 * limits.COLUMNS, f"columns in line {row.sourceline}")
            depth = len(rows) if cell.get("rowspan") == "0" else _span(cell, "rowspan")
            if depth > 1:
                hanging.append((piece, depth - 1))
        lines += row_to_lines(row.sourceline or 1, 1, sorted(pieces, key=lambda p: p.left), exact=exact)
    return lines


def _span(cell: Any, name: str) -> int:
    digits = re.match(r"\s*([0-9]{1,6})", cell.get(name) or "")
    return min(max(int(digits[1]), 1), limits.COLUMNS) if digits else 1
