"""XML Spreadsheet 2003, which shops and ERP systems export, often under the name .xls."""

import datetime
from collections.abc import Iterator
from typing import Any

from catproof.model.document import Topic
from catproof.read import limits
from catproof.read.cells import Run
from catproof.read.office.sheets import Entry, Unsaved, Worksheet
from catproof.read.xml import parse_xml

_Attributes = dict[str, str]
_Styles = dict[str, _Attributes]
"""By their ids. A key such as "Font.Color" names an element and its attribute."""

_NAMED_FORMATS = {"Fixed": "0.00", "Standard": "#,##0.00", "Percent": "0.00%", "General Number": "General"}
_WHITE = "#FFFFFF"


def read_xml_spreadsheet(text: str) -> list[Worksheet]:
    root = parse_xml(text)
    styles: _Styles = {}
    for style in root.iter("{*}Style"):
        own = {f"{_name(part.tag)}.{key}": value for part in style for key, value in _attributes(part).items()}
        styles[_attributes(style)["ID"]] = styles.get(_attributes(style).get("Parent", "Default"), {}) | own
    limits.enforce(sum(1 for _ in root.iter("{*}Cell")), limits.CELLS, "cells")
    return [_sheet(sheet, styles) for sheet in root.iter("{*}Worksheet")]


def _name(qualified: str) -> str:
    return qualified.rpartition("}")[2]


def _attributes(element: Any) -> _Attributes:
    return {_name(key): value for key, value in element.attrib.items()}


def _placed(parent: Any, tag: str, span: str) -> Iterator[tuple[range, Any, _Attributes]]:
    """Each child with the places that it covers, from 1. `Index` skips to a place, and `span` takes further ones."""
    place = 1
    for child in parent.iterfind(tag):
        attributes = _attributes(child)
        place = int(attributes.get("Index", place))
        yield range(place, place := place + 1 + min(int(attributes.get(span, 0)), limits.COLUMNS)), child, attributes


def _sheet(sheet: Any, styles: _Styles) -> Worksheet:
    is_hidden = (sheet.findtext(".//{*}Visible") or "").endswith("Hidden")
    columns = {n - 1: own for places, _, own in _placed(sheet, "{*}Table/{*}Column", "Span") for n in places}
    hidden_rows: set[int] = set()
    found = Worksheet(_attributes(sheet).get("Name", ""), is_hidden, {}, hidden_rows)
    found.hidden_columns = {j for j, own in columns.items() if own.get("Hidden") == "1"}
    for numbers, row, of_row in _placed(sheet, "{*}Table/{*}Row", "Span"):
        hidden_rows.update(numbers if of_row.get("Hidden") == "1" else ())
        for places, cell, own in _placed(row, "{*}Cell", "MergeAcross"):
            style = (columns.get(places.start - 1, {}) | of_row | own).get("StyleID", "Default")
            if entry := _entry(cell, own, styles.get(style, {})):
                found.rows.setdefault(numbers.start, {})[places.start - 1] = entry
            if "MergeAcross" in own or "MergeDown" in own:
                down = range(numbers.start, numbers.start + 1 + int(own.get("MergeDown", 0)))
                found.merges.append((down, range(places.start - 1, places.stop - 1)))
    return found


def _entry(cell: Any, attributes: _Attributes, style: _Attributes) -> Entry | None:
    data = cell.find("{*}Data")
    text = "" if data is None else "".join(data.itertext())
    if not text.strip():
        return Entry(Unsaved(attributes["Formula"])) if "Formula" in attributes else None
    code = style.get("NumberFormat.Format", "General")
    match _attributes(data).get("Type"):
        case "Number" if _is_number(text):
            return Entry(float(text), _NAMED_FORMATS.get(code, code), _unseen(style))
        case "DateTime":
            return Entry(datetime.date.fromisoformat(text[:10]), code, _unseen(style))
    return Entry(list(_runs(data, Run("", unseen=_unseen(style)))))


def _is_number(text: str) -> bool:
    """An export may call "0,25" a number."""
    try:
        return abs(float(text)) < float("inf")
    except ValueError:
        return False


def _unseen(style: _Attributes) -> Topic | None:
    if style.get("Font.StrikeThrough") == "1":
        return Topic.STRUCK
    return Topic.TEXT if style.get("Font.Color", "").upper() == style.get("Interior.Color", _WHITE).upper() else None


def _runs(element: Any, look: Run) -> Iterator[Run]:
    """Text in several styles is written as HTML."""
    tag = _name(element.tag)
    look = Run("", look.is_raised or tag == "Sup", Topic.STRUCK if tag == "S" else look.unseen)
    yield look._replace(text=element.text or "")
    for child in element:
        yield from _runs(child, look)
        yield look._replace(text=child.tail or "")
