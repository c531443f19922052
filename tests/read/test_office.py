"""Spreadsheets, Word documents and HTML: what is shown is the value, and what is hidden is named."""

import datetime
import io
import zipfile
from pathlib import Path

import docx
import openpyxl
import pytest
import xlwt
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import catproof
from catproof.read import limits
from catproof.read.office.formulas import computed
from catproof.read.office.number_formats import shown, shown_date
from support import FIELDS, PRODUCTS, TITLE, Result, run, table, text_of
from synthetic import HEADER

WITHOUT_THIRD = PRODUCTS[:2] + PRODUCTS[3:]


def saved(document):
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def xlsx(change, hints=None):
    """The third product is in row 5."""
    book = openpyxl.Workbook()
    for row in [[TITLE], HEADER, *PRODUCTS]:
        book.active.append(list(row))
    change(book.active)
    return Result(saved(book), "a.xlsx", hints)


def restyled(cells, **style):
    return lambda sheet: [setattr(c, name, value) for row in sheet[cells] for c in row for name, value in style.items()]


@pytest.mark.parametrize(
    "hide",
    [
        lambda sheet: setattr(sheet.row_dimensions[5], "hidden", True),
        restyled("A5:L5", font=Font(strike=True)),
        restyled("A5:L5", font=Font(color="FFFFFFFF")),
    ],
    ids=["hidden", "struck", "white"],
)
def test_a_row_that_is_not_shown(hide):
    xlsx(hide).assert_reads(WITHOUT_THIRD, findings=["hidden-content"])
    xlsx(hide, "include_hidden: true").assert_reads()


def test_hidden_columns_also_as_a_group():
    result = xlsx(lambda sheet: sheet.column_dimensions.group("K", "L", hidden=True))
    result.assert_reads(fields=FIELDS[:-2], findings=["hidden-content"])
    assert set(result.column("mass_kg")) == {None}


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (500, "0.0,", "0.5"), (2_500_000, '0.0,," kNm"', "2.5 kNm"), (12.5386, '0.00" ft-lb"', "12.54 ft-lb"),
        (8, '"M"0', "M8"), (8, "\\M0", "M8"), (1234.5, "#,##0.00_);(#,##0.00)", "1234.50"), (0.04, "0.0", "0.04"),
        (1.4375, "# ??/??", "1.4375"), (0, '0;-0;"–"', "–"), (7, ";;;", ""), (0.25, "0%", "25%"), (2.5, "0", "3"),
        (1500, '[>=1000]0.0," kNm";0" Nm"', "1.5 kNm"), (820, '[>=1000]0.0," kNm";0" Nm"', "820 Nm"),
        (17, 'General" Nm"', "17 Nm"), (3, "[Red]0.0\\ [$€-407]", "3.0 €"), (12500, "0.00E+00", "12500"),
    ],
)  # fmt: skip
def test_number_formats(value, code, text):
    assert "".join(shown(value, code)).strip() == text


@given(st.floats(0, 1e14), st.text('0#?.,%/@"\\[]$;_*<>=EGm k', max_size=12))
def test_any_format_gives_a_plain_number_or_none(value, code):
    figures = shown(value, code).figures
    assert figures == "" or float(figures) >= 0


def test_a_thread_and_a_unit_that_only_the_format_holds():
    def change(sheet):
        for row, product in zip(sheet["E3:J16"], PRODUCTS, strict=True):
            row[0].value, row[0].number_format = product.torque_nm, '0.000," kNm"'
            row[5].value, row[5].number_format = int(product.screw_thread[1:]), '"M"0'

    xlsx(change).assert_reads()


@pytest.mark.parametrize(
    ("code", "text"), [("d\\.m", "1.2"), ("d.m.", "1.2"), ("m/d", "2/1"), ("dd.mm", None), ("d-mmm", None)]
)
def test_a_date_is_a_number_only_if_it_shows_as_one(code, text):
    assert shown_date(datetime.date(2031, 2, 1), code) == text


def test_a_date_that_cannot_be_undone_is_named():
    result = xlsx(lambda sheet: sheet.cell(5, 12, datetime.date(2031, 2, 1)))
    assert result.column("mass_kg")[2] is None
    assert "L5" in next(finding.message for finding in result.raised if finding.rule == "cell-is-date")


def test_a_raised_footnote_mark_is_no_digit():
    marked = CellRichText(str(PRODUCTS[2].torque_nm), TextBlock(InlineFont(vertAlign="superscript"), "2)"))
    result = xlsx(lambda sheet: sheet.cell(5, 5, marked))
    result.assert_reads()
    assert result.column("note")[2] == "²⁾"


def test_formulas_without_a_result():
    xlsx(lambda sheet: sheet.cell(5, 4, "=$C5+2*3")).assert_reads()
    result = xlsx(lambda sheet: sheet.cell(5, 12, "=VLOOKUP(A5,Other!A:B,2)"))
    assert result.column("mass_kg")[2] is None
    assert "L5" in next(finding.message for finding in result.raised if finding.rule == "formula-unsaved")
    assert xlsx(lambda sheet: sheet.cell(5, 12, "=L5+1")).column("mass_kg")[2] is None


@pytest.mark.parametrize(
    ("formula", "value"),
    [("=ROUND(2*A1/8,0)", 3), ("=A1^2/4", 25), ("=-A1^2", None), ("=1/0", None), ("=A1&B1", None), ("=open(1)", None)],
)
def test_only_plain_arithmetic_is_computed(formula, value):
    assert computed(formula, lambda column, row: 10) == value


def test_xls():
    book = xlwt.Workbook()
    old, sheet = book.add_sheet("old"), book.add_sheet("new")
    old.write(0, 0, "outdated")
    old.visibility = 1
    for i, row in enumerate([[TITLE], HEADER, *PRODUCTS]):
        for j, value in enumerate(row):
            is_mass = j == 11 and i > 1
            style = xlwt.easyxf("font: struck_out on" if i == 4 else "", "0.00," if is_mass else "General")
            sheet.write(i, j, 1000 * value if is_mass else value, style)
    sheet.write(16, 0, 999)
    sheet.row(16).hidden = True
    result = Result(saved(book), "a.xls")
    result.assert_reads(WITHOUT_THIRD, findings=["hidden-content"])
    assert "[struck, sheets, rows]" in result.raised[0].message


def ods(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    styles = (
        '<style:style style:name="up"><style:text-properties style:text-position="super 58%"/></style:style>'
        '<style:style style:name="off"><style:table-properties table:display="false"/></style:style>'
    )
    sheets = f'<table:table table:style-name="off">{rows[2]}</table:table><table:table>{"".join(rows)}</table:table>'
    body = f"<office:body><office:spreadsheet>{sheets}</office:spreadsheet></office:body>"
    content = f"<office:automatic-styles>{styles}</office:automatic-styles>{body}"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "content.xml": f"<office:document-content {spaces}>{content}</office:document-content>",
            "styles.xml": f"<office:document-styles {spaces}/>",
        }
    )


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def test_ods():
    def cell(value, text):
        typed = "" if isinstance(value, str) else f' office:value-type="float" office:value="{value}"'
        return f"<table:table-cell{typed}><text:p>{text}</text:p></table:table-cell>"

    empty = '<table:table-cell table:number-columns-repeated="16000"/>'
    cells = [[cell(TITLE, TITLE)], [cell(text, text) for text in HEADER]]
    cells += [
        list(map(cell, product, texts)) for product, texts in zip(PRODUCTS, table(thousands=".")[1:], strict=True)
    ]
    cells[3][4] = cell("", f'{PRODUCTS[1].torque_nm}<text:span text:style-name="up">1</text:span>')
    rows = [f"<table:table-row>{''.join(row)}{empty}</table:table-row>" for row in cells]
    rows[4] = rows[4].replace("<table:table-row>", '<table:table-row table:visibility="filter">')
    rows.append(f'<table:table-row table:number-rows-repeated="1000000">{empty}</table:table-row>')
    Result(ods(rows), "a.ods").assert_reads(WITHOUT_THIRD, findings=["hidden-content"])


def test_docx():
    document = docx.Document()
    document.add_heading(TITLE)
    grid = document.add_table(0, len(HEADER))
    for i, row in enumerate(table()):
        for cell, text in zip(grid.add_row().cells, row, strict=True):
            cell.paragraphs[0].add_run(text).font.strike = i == 3
    grid.cell(1, 11).paragraphs[0].add_run("9").font.hidden = True
    grid.cell(2, 4).paragraphs[0].add_run("1").font.superscript = True
    grid.cell(2, 9).text = ""
    grid.cell(1, 9).merge(grid.cell(2, 9))
    Result(saved(document), "a.docx").assert_reads(WITHOUT_THIRD, findings=["hidden-content"])


def html(rows, style=""):
    cells = ("".join(c if c.startswith("<td") else f"<td>{c}</td>" for c in row) for row in rows)
    body = "\n".join(f'<tr class="r{i}">{row}</tr>' for i, row in enumerate(cells))
    return Result(f"<html><style>{style}</style><h1>{TITLE}</h1><table>{body}</table></html>", "a.html")


@pytest.mark.parametrize(
    "style",
    [
        ".r3 { display: none }", "tr:nth-child(4) td { text-decoration: line-through red }",
        "@media screen { table .r3 { visibility: hidden } }", "tr.r3 { opacity: 0 !important } tr.r3 { opacity: 1 }",
        ".r3 { color: #fff }",
    ],
)  # fmt: skip
def test_an_html_row_that_a_style_hides(style):
    html(table(), style).assert_reads(WITHOUT_THIRD, findings=["hidden-content"])


@pytest.mark.parametrize(
    "style",
    ["@media print { .r3 { display: none } }", ".r0 { color: white; background: navy }", "td::after { display: none }"],
)
def test_styles_that_hide_nothing(style):
    html(table(), style).assert_reads()


@pytest.mark.parametrize(
    "key",
    [
        "<span hidden>07</span>", '<span class="sortkey">07</span>', '<span style="font-size:0">07</span>',
        '<i style="position:absolute;left:-9999px">07</i>', "<del>0,7</del> ", '<td style="display:none">07</td><td>',
    ],
)  # fmt: skip
def test_sort_keys_and_old_values_in_html(key):
    rows = table()
    rows[3][11] = key + rows[3][11]
    html(rows).assert_reads(findings=["hidden-content"])


def test_struck_text_in_markdown():
    rows = [row if i != 3 else [f"~~{text}~~" for text in row] for i, row in enumerate(table())]
    text = text_of([["", *row, ""] for row in rows], "|")
    Result(text, "a.md").assert_reads(WITHOUT_THIRD, findings=["hidden-content"])


def test_an_archive_of_catalogs_with_their_hints():
    inner = zipped({"b.txt": text_of(table(), title="Locking assembly XY 2")})
    files = {"x/a.txt": text_of(table()), "x/a.yaml": "maker: Acme", "more.zip": inner, "../README.md": "Our catalogs"}
    Path("all.zip").write_bytes(zipped(files | {"__MACOSX/x/._a.txt": "", "Thumbs.db": "?"}))
    assert catproof.build("all.zip", "out", audit=False).unread == {}
    products = catproof.load("products", "out").fillna({"maker": ""})
    assert products.groupby(["source", "maker"]).size().to_dict() == {("a", "Acme"): 14, ("b", ""): 14}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"a.zip": zipped({"b.zip": zipped({"c.txt": "x"})})}), "archives inside each other"),
        (zipped({f"{n}.txt": "x" for n in range(limits.MEMBERS + 1)}), "files in an archive"),
        (zipped({"a.txt": "x" * 999})[:60], "damaged"),
        (zipped({"[Content_Types].xml": "", "ppt/a.xml": ""}), "no XLSX, XLS, ODS or DOCX"),
        (zipped({"word/document.xml": "<"}), "damaged"),
        (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": "<"}), "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(900), "workbook"),
    ],
    ids=["nested", "many", "truncated", "slides", "docx", "ods", "xls"],
)
def test_what_cannot_be_opened_is_named(content, cause):
    Path("bad.zip").write_bytes(content)
    done = run("build", "bad.zip", "--out", "out", "--no-audit")
    assert (done.returncode, "bad.zip" in done.stderr, cause in done.stderr) == (2, True, True), done.stderr


@pytest.mark.parametrize(
    "style", ["vertical-align:top;font-size:60%", "position:relative;top:-.5em", "vertical-align:4px"]
)
def test_a_mark_that_a_style_shifts_up_is_no_digit(style):
    rows = table()
    rows[3][4] += f'<span style="{style}">1</span>'
    rows[4][0] = f'<span style="{style}">{rows[4][0]}</span>'
    cells = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    Result(f"<h1>{TITLE}</h1><table>{cells}</table>", "catalog.html").assert_reads()


@pytest.mark.parametrize("mark", ["[^1]", "^1^"])
def test_a_footnote_in_markdown(mark):
    rows = table()
    rows[3][4] += mark
    rows.insert(1, ["---"] * len(HEADER))
    Result(text_of([["", *row, ""] for row in rows], "|"), "catalog.md").assert_reads()


def test_a_mark_that_word_shifts_up_is_no_digit():
    document = docx.Document()
    document.add_heading(TITLE)
    grid = document.add_table(len(table()), len(HEADER))
    for row, texts in zip(grid.rows, table(), strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    for shifted in (grid.cell(3, 4).paragraphs[0].add_run("1"), grid.cell(4, 4).paragraphs[0].runs[0]):
        shifted.element.get_or_add_rPr().append(OxmlElement("w:position", {qn("w:val"): "6"}))
    Result(saved(document), "catalog.docx").assert_reads()
