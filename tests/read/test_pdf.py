import io

import pypdfium2
import pytest
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph

from catproof.model.errors import UnreadableError
from catproof.physics.hub import hub_factor
from catproof.read import limits
from catproof.read.formats import read_file
from support import FIELDS, PRODUCTS, Result, table
from synthetic import HEADER, RULED, SHADED, body_of, pdf_of, series

ALL = (0, 0), (-1, -1)


def read(*pages, **layout):
    return Result(pdf_of(pages, **layout), "catalog.pdf")


@pytest.mark.parametrize("align", ["LEFT", "CENTER", "RIGHT"])
@pytest.mark.parametrize("style", [RULED, SHADED, []], ids=["ruled", "shaded", "bare"])
def test_ruled_shaded_and_bare_tables(style, align):
    read(["XY 100", (table(thousands=" "), [*style, ("ALIGN", *ALL, align)])]).assert_reads()


def test_cells_carry_their_page_and_box():
    content = pdf_of([["Contents"], ["XY 100", (table(), [])]])
    cell = next(cell for cell in Result(content, "a.pdf").tables["cells"] if cell["column"] == "torque_nm")
    left, top, right, bottom = map(float, cell["box"].split())
    text = pypdfium2.PdfDocument(content)[1].get_textpage().get_text_bounded(left, A4[1] - bottom, right, A4[1] - top)
    assert (cell["page"], text.strip()) == (2, cell["printed"])


def test_subscripts_and_a_spanning_header():
    style = ParagraphStyle("head", fontSize=7, alignment=1)
    symbols = [
        "d",
        "D",
        "L<sub>1</sub>",
        "L",
        "M<sub>t</sub>",
        "F<sub>ax</sub>",
        "Shaft",
        "Hub",
        "No.",
        "Type",
        "M<sub>s</sub>",
        "",
    ]
    top = [
        "Dimensions [mm]",
        "",
        "",
        "",
        "Ratings",
        "",
        "Pressure [N/mm²]",
        "",
        "Screws DIN 912 - 12.9",
        "",
        "",
        "Weight",
    ]
    units = ["", "", "", "", "Nm", "kN", "", "", "", "", "Nm", "kg"]
    spans = [("SPAN", (a, 0), (b, 0)) for a, b in ((0, 3), (4, 5), (6, 7), (8, 10))]
    rows = [top, [Paragraph(symbol, style) for symbol in symbols], units, *body_of(PRODUCTS)]
    result = read(["XY 100", (rows, RULED + spans)])
    result.assert_reads()
    assert set(result.column("screw_class")) == {"12.9"}
    assert {row["symbol"] for row in result.tables["dimensions"]} == {"L1", "L"}


def test_two_tables_on_a_page_keep_their_first_and_last_rows():
    other = series(2, 9)
    result = read(["XY 100", (table(), RULED), "XY 200", (table(other), [])])
    result.assert_reads([*PRODUCTS, *other])
    assert result.column("series") == ["XY 100"] * len(PRODUCTS) + ["XY 200"] * len(other)


@pytest.mark.parametrize("cut", [1, 7, 13])
@pytest.mark.parametrize("repeat", [True, False], ids=["header repeated", "header once"])
def test_a_table_over_two_pages(cut, repeat):
    body = body_of(PRODUCTS)
    result = read(["XY 100", ([HEADER, *body[:cut]], RULED)], [([HEADER] * repeat + body[cut:], RULED)])
    result.assert_reads()
    assert set(result.column("series")) == {"XY 100"}


@pytest.mark.parametrize("style", [RULED, []], ids=["ruled", "bare"])
@pytest.mark.parametrize("place", ["TOP", "MIDDLE", "BOTTOM"])
@pytest.mark.parametrize("shafts", [2, 3])
def test_a_size_that_spans_its_shafts(shafts, place, style):
    rows, spans, wanted = [["d", "D", "dw", "Mt Nm", "Fa kN", "L", "Type", "Ms Nm"]], [], []
    for bore in (50, 62, 75, 90, 110):
        spans += [("SPAN", (j, len(rows)), (j, len(rows) + shafts - 1)) for j in (0, 1, 5, 6, 7)]
        for n in range(shafts):
            shaft = int(bore * 0.7) + 3 * n
            force = round(shaft**2 / 25)
            wanted.append((bore, 2 * bore, shaft, round(force * shaft / 2), "M8"))
            rows.append([bore, 2 * bore, shaft, wanted[-1][3], force, bore // 2, "M8", 30])
    result = read(["XY 7", ([[str(cell) for cell in row] for row in rows], [*style, *spans, ("VALIGN", *ALL, place)])])
    names = ("bore_mm", "outer_diameter_mm", "shaft_mm", "torque_nm", "screw_thread")
    assert [tuple(row[name] for name in names) for row in result.products] == wanted
    assert not result.raised


def test_ruled_cells_that_span_several_sizes():
    rows, spans, start = table(), [], 0
    for end in range(1, len(PRODUCTS) + 1):
        if end == len(PRODUCTS) or PRODUCTS[end].screw_thread != PRODUCTS[start].screw_thread:
            spans += [("SPAN", (j, start + 1), (j, end)) for j in (2, 3, 9, 10)]
            start = end
    read(["XY 100", (rows, [*RULED, *spans, ("VALIGN", *ALL, "MIDDLE")])]).assert_reads()


def drawn(rows, draw, size=A4):
    file = io.BytesIO()
    canvas = Canvas(file, size)
    canvas.setFont("Helvetica", 14)
    draw(canvas, 60, 540, "XY 100", 0)
    canvas.setFont("Helvetica", 7)
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            draw(canvas, 60 + 42 * j, 510 - 12 * i, cell, j)
    canvas.save()
    return file.getvalue()


@pytest.mark.parametrize("by_character", [False, True])
def test_bold_type_faked_by_overprinting(by_character):
    def twice(canvas, x, y, text, _):
        for part in text if by_character else [text]:
            canvas.drawString(x, y, part)
            canvas.drawString(x + 0.25, y, part)
            x += canvas.stringWidth(part)

    Result(drawn(table(), twice), "bold.pdf").assert_reads()


def test_a_wide_number_that_touches_the_next_column():
    def tight(canvas, x, y, text, column):
        if column == 4:
            canvas.drawString(x + 42 - 6 * canvas.stringWidth("0"), y, text)
        else:
            canvas.drawString(x, y, text)

    assert PRODUCTS[-1].torque_nm > 99999
    result = Result(drawn(table(), tight), "tight.pdf")
    result.assert_reads(findings=["cell-mended"] * len(result.raised))
    assert "suspect" not in result.column("quality")


def test_a_raised_footnote_digit_stays_out_of_the_number():
    def noted(canvas, x, y, text, column):
        canvas.drawString(x, y, text)
        if column == 0 and text == "20":
            x += canvas.stringWidth(text)
            canvas.setFont("Helvetica", 4.5)
            canvas.drawString(x, y + 2.5, "1")
            canvas.setFont("Helvetica", 7)

    result = Result(drawn(table(), noted), "noted.pdf")
    result.assert_reads()
    assert result.column("note")[0] == "¹"


@pytest.mark.parametrize("angle", [90, 270])
def test_a_table_printed_sideways(angle):
    def turned(canvas, x, y, text, _):
        canvas.saveState()
        canvas.translate(*((595 - y, x) if angle == 90 else (y, 842 - x)))
        canvas.rotate(angle)
        canvas.drawString(0, 0, text)
        canvas.restoreState()

    Result(drawn(table(), turned), "sideways.pdf").assert_reads()


def test_two_halves_of_a_table_side_by_side():
    short = [[row[j] for j in (0, 1, 4, 5)] for row in table()]
    rows = [short[0] * 2] + [a + b for a, b in zip(short[1:8], short[8:], strict=True)]
    read(["XY 100", (rows, RULED)], pagesize=landscape(A4)).assert_reads(fields=FIELDS[:4])


def test_a_misprint_in_a_pdf_is_flagged_and_never_repaired():
    rows = table()
    rows[6][4] = rows[6][4][0] + rows[6][4]
    result = read(["XY 100", (rows, RULED)])
    assert (result.products[5]["torque_nm"], result.products[5]["quality"]) == (float(rows[6][4]), "suspect")


def test_encrypted_truncated_and_oversized_files_are_refused_with_their_cause(monkeypatch):
    content = pdf_of([["a"], ["b"]])
    with pytest.raises(UnreadableError, match="encrypted"):
        read_file("a.pdf", pdf_of([["a"]], encrypt="secret"))
    with pytest.raises(UnreadableError, match="truncated"):
        read_file("a.pdf", content[: len(content) // 2])
    monkeypatch.setattr(limits, "PAGES", 1)
    with pytest.raises(UnreadableError, match="2 pages"):
        read_file("a.pdf", content)


def test_a_table_of_hub_factors():
    yields = range(200, 601, 50)
    rows = [[str(pn), *(f"{hub_factor(pn, limit):.2f}" for limit in yields)] for pn in range(60, 150, 10)]
    result = read(["Factor K, C = 1", ([["pn", *map(str, yields)], *rows], RULED)])
    assert [row["k"] for row in result.tables["hub_factors"]] == [float(k) for row in rows for k in row[1:]]


@pytest.mark.parametrize("angle", [90, 270])
def test_header_cells_set_at_a_right_angle(angle):
    words = "Bohrung d;Außen D;L1;L;Drehmoment Nm;Axialkraft kN;Pressung Welle;Pressung Nabe;Anzahl;Gewinde;MA Nm;kg"
    content = io.BytesIO()
    canvas = Canvas(content)
    canvas.setFont("Helvetica", 8)
    canvas.drawString(40, 800, "XY 100")
    for j, text in enumerate(words.split(";")):
        canvas.saveState()
        canvas.translate(60 + 42 * j, 740)
        canvas.rotate(angle)
        canvas.drawCentredString(0, 0, text)
        canvas.restoreState()
        for i, row in enumerate(body_of(PRODUCTS)):
            canvas.drawCentredString(60 + 42 * j, 695 - 12 * i, row[j])
    canvas.save()
    Result(content.getvalue(), "a.pdf").assert_reads()


def test_digits_of_a_font_that_is_not_embedded_stay_one_number():
    pdfmetrics.registerFont(UnicodeCIDFont("STSong-Light"))
    style = [("FONTNAME", (0, 1), (-1, -1), "STSong-Light")]
    read(["XY 100", (table(decimal="."), style)]).assert_reads()


def test_a_footnote_mark_does_not_part_a_symbol_from_its_subscript():
    head = Paragraph("d<sub>w</sub>*", ParagraphStyle("head", fontSize=8))
    rows = [
        [f"{p.bore_mm + 6:g}", f"{2 * p.bore_mm + 20:g}", "27", f"{p.bore_mm:g}", f"{p.torque_nm:g}"] for p in PRODUCTS
    ]
    result = read(["Shrink disc XY 100", ([["d", "D", "B", head, "Mt"], ["mm"] * 4 + ["Nm"], *rows], [])])
    assert result.column("shaft_mm") == [product.bore_mm for product in PRODUCTS]
