"""Tables are found on a page before its lines are formed."""

import io
import random

import pdfplumber
import pytest
from reportlab.lib.pagesizes import A4, landscape
from reportlab.pdfgen.canvas import Canvas

from support import FIELDS, PRODUCTS, Result, table
from synthetic import RULED, pdf_of, series


def page(*painters):
    file = io.BytesIO()
    canvas = Canvas(file, landscape(A4))
    for paint in painters:
        canvas.setFont("Helvetica", 7)
        paint(canvas)
    canvas.save()
    return file.getvalue()


def grid(rows, left, title, pitch=12.0):
    def paint(canvas):
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                canvas.drawCentredString(left + 42 * j, 500 - pitch * i, cell)
        canvas.setFont("Helvetica", 12)
        canvas.drawString(left - 10, 522, f"Locking assembly {title}")

    return paint


@pytest.mark.parametrize("seed", range(6))
def test_a_drawings_labels_and_side_text_stay_out_of_the_rows(seed):
    rng = random.Random(seed)

    def drawing(canvas):
        for label in ("L1", "L2", "45", "ø D", "B", "2", "M8"):
            canvas.drawString(rng.uniform(720, 800), rng.uniform(340, 500), label)
        for n in range(14):
            canvas.drawString(10, 505 - 9.5 * n, f"Tighten in {n + 2} even passes")

    Result(page(grid(table(), 180, "XY 100"), drawing), "a.pdf").assert_reads()


@pytest.mark.parametrize("pitch", [12.0, 13.7], ids=["same rows", "other rows"])
def test_tables_side_by_side_keep_their_own_rows_and_titles(pitch):
    other = series(2, 9)
    left, right = ([[row[j] for j in (0, 1, 4, 5, 9)] for row in table(products)] for products in (PRODUCTS, other))
    result = Result(page(grid(left, 60, "XY 100"), grid(right, 290, "XY 200", pitch)), "a.pdf")
    result.assert_reads([*PRODUCTS, *other], FIELDS[:4])
    assert result.column("series") == ["XY 100"] * 14 + ["XY 200"] * 9


@pytest.mark.parametrize("seed", range(8))
def test_a_clean_ruled_table_reads_as_in_pdfplumber_however_its_cells_are_set(seed):
    rng = random.Random(seed)
    style = [("ALIGN", (j, i), (j, i), rng.choice(["LEFT", "RIGHT", "CENTER"])) for i in range(15) for j in range(12)]
    tight = [(f"{side}PADDING", (0, 0), (-1, -1), rng.choice([1, 2, 8])) for side in ("LEFT", "RIGHT")]
    content = pdf_of([["XY 100", (table(thousands=" "), RULED + style + tight)]])
    with pdfplumber.open(io.BytesIO(content)) as document:
        (theirs,) = document.pages[0].extract_tables()
    result = Result(content, "a.pdf")
    assert [[token.text for token in row.cells] for row in result.extract.grids[0].rows] == theirs[1:]
    result.assert_reads()


def test_a_unit_printed_once_serves_the_columns_to_its_right():
    inches = [[f"{value / 25.4:.3f}" for value in p[:4]] + [str(round(p.torque_nm / 1.355818))] for p in PRODUCTS]
    rows = [["d", "D", "L1", "L", "Mt"], ["inch", "", "", "", "ft-lb"], *inches]
    Result(page(grid(rows, 60, "XY 100")), "a.pdf").assert_reads(fields=FIELDS[:3], rel=3e-3)
