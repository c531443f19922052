"""Invented tables by other routes: each gives the same values, or withholds them and says so."""

import random

import pytest

import derived
from routes import compare
from support import PRODUCTS, TITLE, Result, table, text_of
from synthetic import RULED, SHADED, pdf_of, series


def assert_same_or_withheld(result, reference):
    counts, faults = compare(result.products, reference.products, bool(result.raised))
    assert (faults, counts["quiet"], counts["suspect"]) == ([], 0, 0)
    return counts


@pytest.mark.parametrize("route", derived.TEXT_ROUTES)
@pytest.mark.parametrize("seed", range(3))
def test_text_copied_out_of_a_pdf(route, seed):
    rows = table(series(seed, 20), thousands=("", ".", " ")[seed])
    rows[0] = [text.replace(" ", "\n") for text in rows[0]]
    pdf = pdf_of([[TITLE, (rows, (RULED, SHADED, [])[seed])]])
    counts = assert_same_or_withheld(Result(derived.TEXT_ROUTES[route](pdf)), Result(pdf, "a.pdf"))
    assert route == "pdftotext" or counts["same"] == 20  # that one dumps some tables column by column


@pytest.mark.parametrize("change", [derived.without_a_column, derived.reordered])
@pytest.mark.parametrize("seed", range(12))
def test_a_column_dropped_or_moved(change, seed):
    rows = table(series(seed, 14))
    for suffix, text in derived.written(TITLE, change(rows, random.Random(seed))):
        assert_same_or_withheld(Result(text, "a" + suffix), Result(text_of(rows)))


def test_the_comparison_sees_a_wrong_value_and_a_quiet_loss():
    reference = Result(text_of(table())).products
    counts, faults = compare([reference[0] | {"mass_kg": 9.0}, reference[1] | {"mass_kg": None}], reference, False)
    assert +counts == {"reference": len(PRODUCTS), "wrong": 1, "partial": 1, "quiet": 1}
    assert "mass_kg 9.0" in faults[0]
