"""ODS, with odfdo. The file keeps each cell's text as it was last shown, and its number beside that."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from lxml import etree
from odfdo import Document

from catproof.model.document import Topic
from catproof.model.errors import UnreadableError
from catproof.read import limits
from catproof.read.cells import Run
from catproof.read.office.sheets import Entry, Unsaved, Worksheet

Style = dict[str, str]
_FIGURES = re.compile(r"[0-9](?:[0-9.,'\s]*[0-9])?")
_SCALES = (1, 1e-3, 1e-6)


def read_ods(data: bytes) -> list[Worksheet]:
    try:
        document = Document(io.BytesIO(data))
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        parts = [etree.fromstring(document.get_part(name).serialize(), parser) for name in ("styles", "content")]
        styles = _styles(parts)
        return [_sheet(table, styles) for table in parts[1].iterfind(".//{*}spreadsheet/{*}table")]
    except (zipfile.BadZipFile, etree.LxmlError, KeyError, ValueError, OSError, EOFError) as error:
        raise UnreadableError(f"a damaged or encrypted ODS workbook ({error})") from None


def _attributes(element: Any) -> Style:
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}


def _styles(parts: list[Any]) -> dict[str, Style]:
    styles: dict[str, Style] = {}
    for style in (style for part in parts for style in part.iterfind(".//{*}style")):
        named = _attributes(style)
        properties = {key: value for child in style for key, value in _attributes(child).items()}
        styles[named.get("name", "")] = styles.get(named.get("parent-style-name", ""), {}) | properties
    return styles


def _repeats(attributes: Style, name: str) -> int:
    return max(int(attributes.get(f"number-{name}", 1)), 1)


def _sheet(table: Any, styles: dict[str, Style]) -> Worksheet:
    named = _attributes(table)
    found = Worksheet(named.get("name", ""), styles.get(named.get("style-name", ""), {}).get("display") == "false")
    columns: list[Style] = []
    for column in map(_attributes, table.iter("{*}table-column")):
        columns += [column] * min(_repeats(column, "columns-repeated"), 10 * limits.COLUMNS - len(columns))
    found.hidden_columns = {j for j, column in enumerate(columns) if column.get("visibility", "visible") != "visible"}
    hidden_rows: set[int] = set()
    number, count = 1, 0
    for row in table.iter("{*}table-row"):
        attributes = _attributes(row)
        entries = dict(_entries(row, number, columns, styles, found))
        numbers = range(number, number := number + _repeats(attributes, "rows-repeated"))
        limits.enforce(count := count + len(entries) * len(numbers), limits.CELLS, "cells")
        found.rows |= dict.fromkeys(numbers, entries) if entries else {}
        hidden_rows.update(numbers if entries and attributes.get("visibility", "visible") != "visible" else ())
    found.hidden_rows = hidden_rows
    return found


def _entries(
    row: Any, number: int, columns: list[Style], styles: dict[str, Style], sheet: Worksheet
) -> Iterator[tuple[int, Entry]]:
    column = 0
    for cell in row.iterchildren("{*}table-cell", "{*}covered-table-cell"):
        attributes = _attributes(cell)
        places = range(column, column := column + _repeats(attributes, "columns-repeated"))
        if "covered" in cell.tag or not (len(cell) or {"value", "formula"} & attributes.keys()):
            continue
        default = columns[places.start].get("default-cell-style-name", "") if places.start < len(columns) else ""
        entry = _entry(cell, attributes, styles.get(attributes.get("style-name", default), {}), styles)
        yield from ((j, entry) for j in places[: limits.COLUMNS])
        down, across = (_repeats(attributes, name) for name in ("rows-spanned", "columns-spanned"))
        if down * across > 1:
            sheet.merges.append((range(number, number + down), range(places.start, places.start + across)))


def _entry(cell: Any, attributes: Style, style: Style, styles: dict[str, Style]) -> Entry:
    runs = [run for part in cell.iterchildren("{*}p") for run in (*_runs(part, style, styles), Run("\n"))][:-1]
    text = "".join(run.text for run in runs)
    if "value" in attributes:
        value = float(attributes["value"])
        code = _format_of(text, value) if runs else "General"
        return Entry(value, code, _unseen(style)) if code else Entry(runs)
    return Entry(Unsaved(attributes["formula"]) if "formula" in attributes and not runs else runs)


def _format_of(text: str, value: float) -> str | None:
    """The format under which the value shows so. The text alone would leave its decimal mark open."""
    found = _FIGURES.search(text)
    if not found or "/" in text or '"' in text:
        return None if text else ";;;"
    digits = re.sub(r"\D", "", found[0])
    for commas, scale in enumerate(_SCALES):
        for decimals in (0, len(re.split(r"\D", found[0])[-1]) * (digits != found[0])):
            if abs(int(digits) - value * scale * 10**decimals) <= 0.5 + 1e-9 and int(digits):
                return f'"{text[: found.start()]}"0.{"0" * decimals}{"," * commas}"{text[found.end() :]}"'
    return None


def _unseen(style: Style) -> Topic | None:
    if style.get("text-line-through-style", "none") != "none":
        return Topic.STRUCK
    ground = style.get("background-color", "transparent").replace("transparent", "#ffffff").lower()
    return Topic.TEXT if style.get("color", "").lower() == ground or style.get("display") == "none" else None


def _runs(element: Any, style: Style, styles: dict[str, Style]) -> Iterator[Run]:
    style = style | styles.get(_attributes(element).get("style-name", ""), {})
    is_raised = bool(re.match(r"super|[1-9]", style.get("text-position", "")))
    blank = {"s": " ", "tab": " ", "line-break": "\n"}.get(element.tag.rpartition("}")[2], "")
    yield Run(element.text or blank, is_raised, _unseen(style))
    for child in element.iterchildren(etree.Element):
        yield from _runs(child, style, styles)
        yield Run(child.tail or "", is_raised, _unseen(style))
