import io
from pathlib import Path

import pypdfium2
import pytest
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

import catproof
from catproof.model.document import Piece, Scan
from catproof.read import formats, ocr
from catproof.stages import extract
from catproof.tables.positions import phrases
from support import FIELDS, PRODUCTS, table
from synthetic import RULED, pdf_of

pytest.importorskip("rapidocr", reason="needs the extra `ocr`")

SOME = PRODUCTS[3:9]


def scanned(angle):
    page = pypdfium2.PdfDocument(pdf_of([["XY 100", (table(SOME), RULED)]], pagesize=(595, 260)))[0]
    return page.render(scale=200 / 72).to_pil().convert("L").rotate(angle, Image.BICUBIC, fillcolor=255)


def read(path):
    catproof.build(path, "out", audit=False, jobs=1)
    return catproof.load("products", "out")[FIELDS].to_numpy().tolist()


WANTED = [[getattr(product, name) for name in FIELDS] for product in SOME]


def test_a_skewed_noisy_jpeg_is_read_and_never_recognised_twice(monkeypatch):
    scanned(1.5).save("scan.jpg", quality=40)
    assert read("scan.jpg") == WANTED
    Path("scan.jpg").rename("renamed.jpg")
    monkeypatch.setattr(extract, "read_scan", None)
    assert read("renamed.jpg") == WANTED


def test_only_the_pages_without_text_go_to_ocr():
    picture = io.BytesIO()
    scanned(0).save(picture, "PDF", resolution=200)
    document = pypdfium2.PdfDocument(pdf_of([["Contents"]]))
    document.import_pages(pypdfium2.PdfDocument(picture.getvalue()))
    document.save("mixed.pdf")
    assert [found.page for found in formats.read_file("mixed.pdf", Path("mixed.pdf")) if isinstance(found, Scan)] == [2]
    assert read("mixed.pdf") == WANTED


def test_each_frame_of_a_tiff_is_a_page():
    scanned(0).save("two.tiff", save_all=True, append_images=[scanned(1)])
    first, second = formats.read_file("two.tiff", Path("two.tiff"))
    assert (first.page, second.page, first.digest != second.digest) == (1, 2, True)


def test_symbols_with_subscripts_are_not_overlooked():
    symbols = ["dw", "Mmax", "pN", "MA", "nmax", "Fax", "pw"]
    canvas = Canvas("header.pdf", pagesize=(595, 260))
    canvas.setFillGray(0.4)
    canvas.rect(0, 185, 595, 30, stroke=0, fill=1)
    canvas.setFillGray(1)
    for n, symbol in enumerate(symbols):
        canvas.setFont("Helvetica-Bold", 10)
        canvas.drawString(40 + 40 * n, 200, symbol[0])
        after = 40 + 40 * n + canvas.stringWidth(symbol[0])
        canvas.setFont("Helvetica-Bold", 6)
        canvas.drawString(after, 198, symbol[1:])
    canvas.save()
    pypdfium2.PdfDocument("header.pdf")[0].render(scale=200 / 72).to_pil().save("header.png")
    words = sorted(ocr.recognise(Path("header.png"), 1, is_pdf=False), key=lambda word: word.left)
    assert "".join(word.text for word in words).lower() == "".join(symbols).lower()


def test_thousands_in_boxes_of_their_own_are_one_cell():
    words = [Piece(text, left, left + 5 * len(text), 0, 10) for text, left in (("8", 0), ("1", 30), ("500", 40))]
    closed = ocr.with_thousands_closed_up(words)
    assert [[word.text for word in phrase] for phrase in phrases(closed)] == [["8"], ["1", "500"]]
