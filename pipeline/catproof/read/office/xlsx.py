"""XLSX, with openpyxl."""

import datetime
import io
import re
import warnings
import zipfile
from functools import cache
from typing import Any

import openpyxl
from lxml import etree
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils.cell import column_index_from_string, range_boundaries

from catproof.model.document import Topic
from catproof.model.errors import UnreadableError
from catproof.read.cells import Run
from catproof.read.ledger import figures_in, passages_of_office_xml
from catproof.read.office.formulas import computed
from catproof.read.office.packages import in_usual_form
from catproof.read.office.sheets import Entry, Unsaved, Worksheet
from catproof.read.omissions import Omissions

# The streaming reader leaves these out, and the other one would build an object for every merged cell.
_MERGE = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col)( [^>]*?(?<= )(?:hidden="(?:1|true)"|(?:ht|width)="0(?:\.0*)?")[^>]*)>')
_UNSAVED = re.compile(
    rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^>]*/>)\s*(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v>(?:0(?:\.0)?)?</|</(?:\w+:)?c>)"
)
_DRAWING = re.compile(r"xl/drawings/[^/]*\.xml")  # its text boxes are not read, so the ledger tells of rows in them
_FIGURES_OF_A_ROW = 4


def read_xlsx(data: bytes, omissions: Omissions) -> list[Worksheet]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not bear on values
            data = in_usual_form(data)
            archive = zipfile.ZipFile(io.BytesIO(data))
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, rich_text=True)
            sheets = [_sheet(sheet, archive.read(sheet._worksheet_path), data) for sheet in book.worksheets]
            drawings = (archive.read(name) for name in archive.namelist() if _DRAWING.fullmatch(name))
            in_boxes = [passage for xml in drawings for passage in passages_of_office_xml(xml.decode(errors="replace"))]
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError, EOFError, OSError, IndexError) as error:
        raise UnreadableError(f"a damaged or truncated XLSX workbook ({error})") from None
    omissions.account_for((box for box in in_boxes if len(figures_in(box.text)) >= _FIGURES_OF_A_ROW), ())
    return sheets


def _sheet(sheet: Any, xml: bytes, data: bytes) -> Worksheet:
    hidden: dict[bytes, set[int]] = {b"row": set(), b"col": set()}
    for tag, attributes in _HIDDEN.findall(xml):
        ends = [int(end) for end in re.findall(rb' (?:r|min|max)="([0-9]{1,7})"', attributes)] or [0]
        hidden[tag].update(range(min(ends), min(max(ends), min(ends) + 20_000) + 1))
    columns = {number - 1 for number in hidden[b"col"]}
    found = Worksheet(sheet.title, sheet.sheet_state != "visible", {}, hidden[b"row"], columns)
    styles: dict[int, tuple[str, Topic | None]] = {}
    inline = _inline_rich_text(xml)
    for cell in _cells(sheet):
        if cell._style_id not in styles:
            styles[cell._style_id] = cell.number_format, _unseen(cell.font, cell.fill)
        code, unseen = styles[cell._style_id]
        value = inline.get(cell.coordinate, cell.value) if inline else cell.value
        is_rich = isinstance(value, CellRichText)
        entry = Entry(_runs(value, unseen, cell.fill)) if is_rich else Entry(_value(value), code, unseen)
        found.rows.setdefault(cell.row, {})[cell.column - 1] = entry
    for left, top, right, bottom in (range_boundaries(reference.decode()) for reference in _MERGE.findall(xml)):
        found.merges.append((range(top, bottom + 1), range(left - 1, right)))
    if _UNSAVED.search(xml):
        _add_formulas(found, openpyxl.load_workbook(io.BytesIO(data), read_only=True)[sheet.title])
    return found


def _inline_rich_text(xml: bytes) -> dict[str, Any]:
    """The streaming reader gives it as plain text, and so joins a footnote to its number."""
    if b"rPr>" not in xml:
        return {}
    root = etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True))
    texts = (text for text in root.iter("{*}is") if text.find("{*}r") is not None)
    return {text.getparent().get("r"): CellRichText.from_tree(text) for text in texts}


def _cells(sheet: Any) -> Any:
    sheet.reset_dimensions()  # the stated size is often wrong
    return (cell for row in sheet.iter_rows() for cell in row if cell.value is not None)


def _value(value: Any) -> float | datetime.date | list[Run]:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return value if is_number or isinstance(value, datetime.date) else [Run(_unescaped(str(value)))]


def _unescaped(text: str) -> str:
    """Excel writes a control character as its code, such as "_x000D_" at the end of a line."""
    return re.sub("_x00[01][0-9A-Fa-f]_", lambda code: "\n" if code[0].upper() == "_X000A_" else " ", text)


def _runs(text: Any, unseen: Topic | None, fill: Any) -> list[Run]:
    return [
        Run(_unescaped(part), unseen=unseen)
        if isinstance(part, str)
        else Run(_unescaped(part.text), part.font.vertAlign == "superscript", _unseen(part.font, fill))
        for part in text
    ]


def _unseen(font: Any, fill: Any) -> Topic | None:
    """Bold white type is spared: it is a header's, whose ground may come from a style that no cell states."""
    if font.strike:
        return Topic.STRUCK
    ground = _colour(fill.fgColor) if getattr(fill, "patternType", "gradient") == "solid" else None
    is_plain = getattr(fill, "patternType", "gradient") is None
    is_alike = _colour(font.color) == ("FFFFFF" if is_plain else ground) and (is_plain or ground)
    return Topic.TEXT if is_alike and not font.b else None


def _colour(colour: Any) -> str | None:
    if colour is None or colour.tint:
        return None
    white = {"theme": (0,), "indexed": (1, 9)}.get(colour.type, ())
    return "FFFFFF" if colour.value in white else str(colour.value)[-6:].upper() if colour.type == "rgb" else None


def _add_formulas(found: Worksheet, sheet: Any) -> None:
    """Compute those without a result. Some libraries save 0 for every formula, which then is no result either."""
    formulas = {(cell.row, cell.column - 1): cell for cell in _cells(sheet) if cell.data_type == "f"}
    saved = {(row, j): entry.value for row, j in formulas if (entry := found.rows.get(row, {}).get(j))}
    if all(value == 0 for value in saved.values()):
        saved = {}
    unsaved = {place: cell for place, cell in formulas.items() if saved.get(place, 0) == 0}
    results = _results(found, {place: str(cell.value) for place, cell in unsaved.items()})
    for (row, column), cell in unsaved.items():
        value = results[row, column]
        if value is not None or (row, column) not in saved:
            content = Unsaved(str(cell.value)) if value is None else value
            found.rows.setdefault(row, {})[column] = Entry(content, cell.number_format, _unseen(cell.font, cell.fill))


def _results(sheet: Worksheet, formulas: dict[tuple[int, int], str]) -> dict[tuple[int, int], float | None]:
    @cache
    def result(row: int, column: int) -> float | None:
        if (row, column) in formulas:
            return computed(formulas[row, column], lookup)
        value = sheet.rows.get(row, {}).get(column, Entry([])).value
        return value if isinstance(value, int | float) else None

    def lookup(letters: str, row: int) -> float:
        if (value := result(row, column_index_from_string(letters) - 1)) is None:
            raise ValueError("no number")
        return value

    return {place: result(*place) for place in formulas}
