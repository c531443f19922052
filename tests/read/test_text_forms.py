import csv
import io
import zipfile

import openpyxl
import pytest

from catproof.model.errors import UnreadableError
from catproof.read import limits
from catproof.read.formats import read_file
from catproof.read.markup import plain
from catproof.read.omissions import Omissions
from catproof.read.text.encoding import decode
from catproof.read.text.plain_and_markdown import read_text
from support import PRODUCTS, Result, table, text_of
from synthetic import HEADER

ROWS = table()


def as_csv(rows, delimiter):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows([["XY 100"], [], *rows])
    return file.getvalue()


def as_html(rows):
    body = "\n".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<table>\n{body}\n</table>"


def as_pipes(rows, edges="|"):
    lines = [f"{edges} {' | '.join(row)} {edges}" for row in rows]
    return "\n".join(["## XY 100", "", lines[0], edges + "|".join(["---"] * len(rows[0])) + edges, *lines[1:]])


FORMS = {
    "tabs.txt": text_of(ROWS),
    "spaces.txt": text_of(ROWS, " "),
    "padded.txt": text_of([[cell.rjust(11) for cell in row] for row in ROWS], ""),
    "one-per-line.txt": text_of(ROWS, "\n"),
    "one-per-line-and-blank.txt": text_of(ROWS, "\n\n"),
    "pipes.md": as_pipes(ROWS),
    "pipes-without-edges.md": as_pipes(ROWS, ""),
    "embedded.md": "# XY 100\n\n" + as_html(ROWS),
    "page.html": f"<html><body><h2>XY 100</h2>{as_html(ROWS)}<script>1 2 3 4</script></body></html>",
    "minified.html": "<h2>XY 100</h2>" + as_html(ROWS).replace("\n", ""),
    "semicolons.csv": as_csv(ROWS, ";"),
    "commas.csv": as_csv(ROWS, ","),
    "points.csv": as_csv(table(decimal=".", thousands=","), ","),
    "empty-rows.csv": as_csv([line for row in ROWS for line in (row, [""] * 12)], ";"),
    "indented.csv": as_csv([["", "", *row, ""] for row in ROWS], ";"),
    "exponents.csv": as_csv([HEADER, *([f"{float(row[0]):.1E}", *row[1:]] for row in ROWS[1:])], ";"),
    "full-width.csv": as_csv(ROWS, ";").replace("5", "５"),
    "colours.txt": text_of(ROWS).replace("Mt", "\x1b[1mMt\x1b[0m"),
    "semicolons.txt": as_csv(ROWS, ";"),
}


@pytest.mark.parametrize("name", FORMS)
def test_every_text_form_gives_the_same_products(name):
    result = Result(FORMS[name], name)
    result.assert_reads()
    assert set(result.column("series")) == {"XY 100"}
    assert [(row["symbol"], row["value_mm"]) for row in result.tables["dimensions"][:2]] == [
        ("L1", PRODUCTS[0].body),
        ("L", PRODUCTS[0].overall),
    ]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_line_endings(encoding, ending):
    result = Result(text_of(ROWS).replace("\n", ending).encode(encoding))
    result.assert_reads()
    assert result.column("line")[0] == 3


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("Měrné tlaky na hřídel, šrouby", "cp1250"), ("Diamètre Ø d, N/mm² à vis", "cp1252"), ("Größe für", "cp1252")],
)
def test_code_pages_are_told_apart(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page():
    assert decode("Größe, Stück".encode() + b"\xff") == "Größe, Stück\ufffd"


def test_a_form_feed_or_a_token_is_a_new_page_and_no_new_line():
    lines = read_text("a\n\fb\n<|page|>c\n<|page|>\fd", Omissions())
    assert [(line.text, line.page, line.number) for line in lines] == [
        ("a", 1, 1),
        ("b", 2, 2),
        ("c", 3, 3),
        ("d", 4, 4),
    ]


@pytest.mark.parametrize(
    ("marked", "text"),
    [
        ("M<sub>T</sub> [Nm]", "MT [Nm]"),
        (r"$F_{ax}$ [kN]", "Fax [kN]"),
        (r"$d \times D$", "d × D"),
        ("N/mm<sup>2</sup>", "N/mm²"),
        ("25<sup>1</sup>", "25¹"),
        ("**120**", "120"),
    ],
)
def test_markup(marked, text):
    assert plain(marked) == text


def workbook(*sheets, merges=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets:
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(list(row))
        for merge in merges:
            sheet.merge_cells(merge)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def test_each_sheet_of_a_workbook_is_a_page_and_its_numbers_have_no_format():
    light = [product._replace(mass_kg=round(product.mass_kg + 0.001, 3)) for product in PRODUCTS]
    result = Result(workbook(("XY 100", [HEADER, *light]), ("XY 200", ROWS)), "book.xlsx")
    result.assert_reads([*light, *PRODUCTS])
    assert {(row["page"], row["series"]) for row in result.products} == {(1, "XY 100"), (2, "XY 200")}


DISCS = [
    ["Dimensions mm", "", "", "Mt Nm", "Fa kN"],
    ["d", "D", "dw", "", ""],
    [50, 90, 38, 950, 50],
    ["", "", 40, 1160, 58],
    [62, 110, 48, 1920, 80],
    ["", "", 50, 2200, 88],
]
DISC_VALUES = [(50, 90, 38, 950), (50, 90, 40, 1160), (62, 110, 48, 1920), (62, 110, 50, 2200)]


def disc_values(result):
    return [(r["bore_mm"], r["outer_diameter_mm"], r["shaft_mm"], r["torque_nm"]) for r in result.products]


def test_merged_cells_of_a_workbook():
    merges = ["A1:C1", "D1:D2", "E1:E2", "A3:A4", "B3:B4", "A5:A6", "B5:B6"]
    assert disc_values(Result(workbook(("XY 7", DISCS), merges=merges), "book.xlsx")) == DISC_VALUES


def test_spans_of_an_html_table():
    page = """<table><tr><th colspan=3>Dimensions mm<th rowspan=2>M<sub>t</sub><br>Nm<th rowspan=2>Fa kN
    <tr><th>d<th>D<th>d<sub>w</sub>
    <tr><td rowspan=2>50<td rowspan=2>90<td>38<td>950<td>50 <tr><td>40<td>1160<td>58
    <tr><td rowspan=2>62<td rowspan=2>110<td>48<td>1920<td>80 <tr><td>50<td>2200<td>88</table>"""
    assert disc_values(Result(page, "page.html")) == DISC_VALUES


def test_shafts_stacked_inside_cells():
    rows = [
        ["d", "D", "dw", "Mt Nm", "Fa kN"],
        ["50", "90", "38<br>40", "950<br>1160", "50<br>58"],
        ["62", "110", "48<br>50", "1920<br>2200", "80<br>88"],
    ]
    assert disc_values(Result(as_pipes(rows), "stacked.md")) == DISC_VALUES


def test_limits_refuse_before_the_work(monkeypatch):
    with pytest.raises(UnreadableError, match="characters in line 2"):
        read_file("long.txt", b"a\n" + b"1 " * limits.LINE_CHARACTERS)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 2000)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with pytest.raises(UnreadableError, match="2,000 bytes unpacked"):
        read_file("bomb.xlsx", file.getvalue())
