"""Files as converters, OCR engines and office programs write them, each with one kind of trouble."""

import csv

import pytest

from support import FIELDS, ROOT, Result

FOLDER = ROOT / "tests/fixtures/converted"
EXPECTED = list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines()))
MISREAD_BY_OCR = {("tesseract_tsv", "130")}  # the engine wrote 86180 for 180, so the row has to be suspect


def value_of(text):
    return None if text == "none" else text if text[0] == "M" else pytest.approx(float(text))


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*_*")), ids=lambda path: path.name)
def test_the_rows_that_a_person_reads(path):
    products = Result(path.read_bytes(), path.name).products
    expected = [row for row in EXPECTED if row["source"] == path.stem]
    assert len(products) == len(expected)
    for product, row in zip(products, expected, strict=True):
        is_misread = (path.stem, row["bore_mm"]) in MISREAD_BY_OCR
        assert (product["series"], product["quality"] == "suspect") == (row["series"], is_misread)
        wanted = {name: value_of(row[name]) for name in FIELDS if row[name] and not is_misread}
        assert {name: product[name] for name in wanted} == wanted
