import io
import re
import shutil
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

import catproof
from catproof.model.document import Piece, Scan
from catproof.read import formats
from catproof.read.omissions import Omissions
from catproof.read.scan import ocr
from catproof.read.scan.text_layer import Recognised, reconciled
from catproof.read.scan.thousands import with_thousands_closed_up
from catproof.stages import extract
from catproof.tables.positions import phrases
from support import FIELDS, PRODUCTS, TITLE, findings_in, table
from synthetic import RULED, pdf_of

pytest.importorskip("rapidocr", reason="needs the extra `ocr`")

SOME = PRODUCTS[3:9]


def scanned(angle):
    page = pypdfium2.PdfDocument(pdf_of([[TITLE, (table(SOME), RULED)]], pagesize=(595, 260)))[0]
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
    words = sorted(ocr.recognise(Path("header.png"), 1, is_pdf=False).words, key=lambda word: word.left)
    assert "".join(word.text for word in words).lower() == "".join(symbols).lower()


def test_thousands_in_boxes_of_their_own_are_one_cell():
    words = [Piece(text, left, left + 5 * len(text), 0, 10) for text, left in (("8", 0), ("1", 30), ("500", 40))]
    closed = with_thousands_closed_up(words)
    assert [[word.text for word in phrase] for phrase in phrases(closed)] == [["8"], ["1", "500"]]


def findings(path):
    catproof.build(path, "out", audit=False, jobs=1)
    found = findings_in(Path("out"))
    return found[found["severity"] != "info"]


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_turned_page_keeps_its_boxes(angle):
    image = scanned(0).rotate(angle, expand=True)
    image.save("scan.png")
    assert read("scan.png") == WANTED
    cells = catproof.load("cells", "out").query("column == 'torque_nm'")
    for box in cells["box"]:
        assert image.crop([round(float(edge)) for edge in box.split()]).getextrema()[0] < 100


@pytest.mark.parametrize("options", [{"big_tiff": True}, {"tiffinfo": {274: 5}}], ids=["BigTIFF", "orientation"])
def test_kinds_of_tiff(options):
    image = scanned(0) if "big_tiff" in options else scanned(0).transpose(Image.Transpose.TRANSPOSE)
    image.save("scan.tif", **options)
    assert read("scan.tif") == WANTED


def with_picture(image, draw):
    canvas = Canvas("a.pdf", pagesize=(595, 260), invariant=True)
    canvas.drawImage(ImageReader(image), 0, 0, 595, 260)
    draw(canvas)
    canvas.save()
    return "a.pdf"


def test_a_scan_under_a_printed_page_number():
    assert read(with_picture(scanned(0), lambda canvas: canvas.drawString(500, 10, "Page 2"))) == WANTED


def lying_layer(canvas):
    sheet = formats.read_file("a.pdf", pdf_of([[TITLE, (table(SOME), RULED)]], pagesize=(595, 260)))[0]
    lies = {str(SOME[1].torque_nm): "9" + str(SOME[1].torque_nm)[1:], table(SOME)[6][11]: "3,35"}
    for word in sheet.words:
        canvas.setFont("Helvetica", 7.5)
        canvas.drawString(word.left, 260 - word.bottom + 1.6, lies.get(word.text, word.text), mode=3)


def test_a_layer_that_differs_from_its_picture():
    found = findings(with_picture(scanned(0), lying_layer))
    assert sorted(zip(found["rule"], found["column"], found["status"], strict=True)) == [
        ("readings-differ", "mass_kg", "open"),
        ("readings-differ", "torque_nm", "repaired"),
    ]
    assert catproof.load("products", "out", include_suspect=True)[FIELDS].to_numpy().tolist() == WANTED


def test_without_ocr_the_unchecked_pages_are_named(monkeypatch):
    monkeypatch.setattr(formats, "can_ocr", lambda: False)
    found = findings(with_picture(scanned(0), lying_layer))
    assert "(page 1)" in found.set_index("rule")["message"]["page-unchecked"]


def with_font(changed):
    """A table in an embedded font, whose map of characters is then changed in place."""
    pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))
    style = [*RULED, ("FONTNAME", (0, 0), (-1, -1), "Vera")]
    pdf = pdf_of([[TITLE, (table(SOME), style)]], pagesize=(595, 260), pageCompression=0)
    Path("a.pdf").write_bytes(changed(pdf))
    assert changed(pdf) != pdf
    return "a.pdf"


def exchanged(pdf):
    return re.sub(rb"(?<=> <003)[79](?=>)", lambda digit: b"7" if digit[0] == b"9" else b"9", pdf)


def test_a_font_that_exchanges_two_digits(monkeypatch):
    assert "readings-differ" in set(findings(with_font(exchanged))["rule"])
    assert catproof.load("products", "out", include_suspect=True)[FIELDS].to_numpy().tolist() == WANTED
    monkeypatch.setattr(formats, "can_ocr", lambda: False)
    shutil.rmtree("out")
    assert "page-unchecked" in set(findings("a.pdf")["rule"])
    assert catproof.load("products", "out").empty


def test_a_font_whose_characters_mean_nothing():
    assert read(with_font(lambda pdf: re.sub(rb"(?<=> <)00(?=[2-7].>)", b"E0", pdf))) == WANTED


def test_a_script_that_the_model_lacks():
    sure, lost = ("Axial force", 0.99), ("Bec  o", 0.6)
    corners = np.array([[[0, 0], [100, 0], [100, 20], [0, 20]]] * 6, dtype=float)
    assert not ocr._is_foreign([sure] * 5 + [lost], corners)
    assert ocr._is_foreign([sure] * 2 + [lost, ("", 0.0)] * 2, corners)
    omissions = Omissions()
    reconciled(Scan(3, ""), Recognised([], [], is_foreign=True), omissions)
    assert [remark[:2] for remark in omissions.remarks] == [("script", 3)]


def test_a_photograph_is_not_given_to_ocr():
    noise = np.random.default_rng(0).integers(0, 255, (30, 60), dtype=np.uint8)
    photograph = Image.fromarray(noise).resize((1200, 520), Image.BICUBIC)
    assert formats.read_file("a.pdf", Path(with_picture(photograph, lambda canvas: None))) == []
