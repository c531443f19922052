"""What a PDF holds and does not show is no data."""

import io

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from support import PRODUCTS, TITLE, Result, table

ROWS = table()
MASS, ROW = 11, 3


def at(row, column):
    return 40 + 46 * column, 360 - 14 * row


def page(before=None, after=None, skipped=(), **options):
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=(620, 420), invariant=True, **options)
    canvas.drawString(40, 390, TITLE)
    canvas.setFont("Helvetica", 8)
    for draw in filter(None, [before, lambda c: write_rows(c, skipped), after]):
        canvas.saveState()
        draw(canvas)
        canvas.restoreState()
    canvas.save()
    return file.getvalue()


def write_rows(canvas, skipped):
    for i, row in enumerate(ROWS):
        for j, text in enumerate(row):
            if (i, j) not in skipped:
                canvas.drawString(*at(i, j), text)


def stale(canvas, dx=0):
    x, y = at(ROW, MASS)
    canvas.drawString(x + dx, y, "7,77")


def painted_over(canvas):
    stale(canvas)
    canvas.setFillGray(1)
    canvas.rect(*(edge - 2 for edge in at(ROW, MASS)), 30, 11, stroke=0, fill=1)


def under_a_picture(canvas):
    stale(canvas)
    canvas.drawImage(ImageReader(Image.new("L", (8, 8), 235)), *(edge - 2 for edge in at(ROW, MASS)), 30, 11)


def clipped(canvas):
    path = canvas.beginPath()
    path.rect(0, 0, 10, 10)
    canvas.clipPath(path, stroke=0)
    stale(canvas)


def white(canvas):
    canvas.setFillGray(1)
    stale(canvas, 24)


def grey_on_grey(canvas):
    canvas.setFillGray(0.8)
    canvas.rect(0, 0, 620, 380, stroke=0, fill=1)
    stale(canvas, 24)


def transparent(canvas):
    canvas.setFillAlpha(0)
    stale(canvas)


def invisible(canvas):
    canvas.drawString(*at(ROW, MASS), "7,77", mode=3)


def inside_a_form(canvas):
    canvas.beginForm("old")
    canvas.setFont("Helvetica", 8)
    painted_over(canvas)
    canvas.endForm()
    canvas.doForm("old")


@pytest.mark.parametrize(
    "hide", [painted_over, under_a_picture, clipped, white, grey_on_grey, transparent, invisible, inside_a_form]
)
def test_text_that_is_not_shown(hide):
    result = Result(page(before=hide), "a.pdf")
    result.assert_reads(findings=["hidden-content"])
    assert "“7,77”" in result.raised[0].message


def test_white_type_on_a_dark_band_is_shown():
    def header(canvas):
        canvas.rect(30, 356, 580, 13, fill=1)
        canvas.setFillGray(1)
        for j, text in enumerate(ROWS[0]):
            canvas.drawString(*at(0, j), text)

    Result(page(before=header, skipped=[(0, j) for j in range(12)]), "a.pdf").assert_reads()


def test_one_digit_painted_over_and_written_anew():
    text, (x, y) = ROWS[ROW][4], at(ROW, 4)

    def corrected(canvas):
        canvas.drawString(x, y, text[0] + "9" + text[2:])
        canvas.setFillGray(1)
        canvas.rect(x + 4.45, y - 2, 4.45, 11, stroke=0, fill=1)
        canvas.setFillGray(0)
        canvas.drawString(x + 4.45, y, text[1])

    Result(page(after=corrected, skipped=[(ROW, 4)]), "a.pdf").assert_reads(findings=["hidden-content"])


def test_a_number_that_is_cut_off_is_doubted():
    def cut(canvas):
        canvas.setFillGray(1)
        canvas.rect(at(ROW, MASS)[0] + 11.2, at(ROW, MASS)[1] - 2, 20, 11, stroke=0, fill=1)

    result = Result(page(after=cut), "a.pdf")
    assert result.column("quality")[ROW - 1] == "suspect"
    assert f"its text gives {ROWS[ROW][MASS]}" in " ".join(finding.message for finding in result.raised)


def test_a_struck_row_and_the_hint_that_takes_it_in():
    pdf = page(after=lambda canvas: canvas.line(35, at(ROW, 0)[1] + 2.8, 580, at(ROW, 0)[1] + 2.8))
    Result(pdf, "a.pdf").assert_reads(PRODUCTS[: ROW - 1] + PRODUCTS[ROW:], findings=["hidden-content"])
    Result(pdf, "a.pdf", "include_hidden: [struck]").assert_reads()


def test_an_underline_strikes_nothing():
    pdf = page(after=lambda canvas: canvas.line(35, at(ROW, 0)[1] - 1, 580, at(ROW, 0)[1] - 1))
    Result(pdf, "a.pdf").assert_reads()


@pytest.mark.parametrize(("angle", "size"), [(0, 60), (35, 60), (90, 40), (30, 11)])
def test_watermarks(angle, size):
    def mark(canvas):
        canvas.setFont("Helvetica-Bold", size)
        canvas.setFillGray(0.8)
        canvas.translate(215, 190)
        canvas.rotate(angle)
        canvas.drawString(0, 0, "DRAFT 2031 COPY 5 OF 9")

    result = Result(page(before=mark), "a.pdf")
    result.assert_reads(findings=["hidden-content"])
    assert "a watermark" in result.raised[0].message


def test_an_annotation_that_cannot_be_drawn_withholds_what_it_covers():
    x, y = at(ROW, MASS)
    result = Result(
        page(after=lambda c: c.freeTextAnnotation("0,5", "()", Rect=(x - 2, y - 2, x + 30, y + 9))), "a.pdf"
    )
    assert result.column("mass_kg")[ROW - 1] is None


def test_a_length_that_the_page_leaves_blank_doubts_no_rating():
    result = Result(page(skipped=[(ROW, 2)]), "a.pdf")
    result.assert_reads(findings=["cell-missing"])
    assert set(result.column("quality")) == {"ok"}
