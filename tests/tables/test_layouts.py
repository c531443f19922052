"""Tables that do not simply run down the page."""

import random
import textwrap
from itertools import pairwise

import pytest

from support import FIELDS, PRODUCTS, TITLE, Result, table, text_of
from synthetic import HEADER, RULED, pdf_of, series


def across(rows):
    return [list(column) for column in zip(*rows, strict=True)]


@pytest.mark.parametrize(("separator", "name"), [(";", "a.csv"), ("\t", "a.txt"), (" ", "a.txt"), ("   ", "a.txt")])
def test_sizes_across_the_top(separator, name):
    Result(text_of(across(table()), separator), name).assert_reads()


def test_sizes_across_in_two_bands_with_the_unit_in_a_cell_of_its_own():
    rows = table(thousands=" ")
    labels = across([[*text.split(), ""][:2] for text in HEADER])
    bands = across([*labels, *rows[1:8]]) + across([*labels, *rows[8:]])
    result = Result(text_of(bands, ";"), "a.csv")
    result.assert_reads()
    assert set(result.column("series")) == {"XY 100"}


@pytest.mark.parametrize("style", [RULED, []])
def test_sizes_across_in_a_pdf_as_d_by_d(style):
    rows = [["d x D mm", *HEADER[2:]], *([f"{row[0]} x {row[1]}", *row[2:]] for row in table()[1:9])]
    Result(pdf_of([[TITLE, (across(rows), style)]]), "a.pdf").assert_reads(PRODUCTS[:8])


def test_column_by_column():
    Result(text_of(across(table()), "\n")).assert_reads()
    Result(text_of([[column[0].replace(" ", "\n"), *column[1:]] for column in across(table())], "\n")).assert_reads()


def test_column_by_column_after_the_whole_header():
    Result(text_of([HEADER, *across(table()[1:])], "\n")).assert_reads()


def in_bands(header, products):
    rows = [[*row, f"AB XY100-{row[0]}X{row[1]}"] for row in table(products)[1:]]
    return text_of([header, *(column for at in range(0, len(rows), 5) for column in across(rows[at : at + 5]))], "\n")


def test_column_by_column_in_bands_with_their_part_codes():
    products = series(1, 15)
    result = Result(in_bands([*HEADER, "Designation"], products))
    result.assert_reads(products)
    assert set(result.column("series")) == {"XY 100"}
    assert result.column("designation")[-1].startswith("AB XY100-")


def test_a_header_whose_neighbouring_cells_come_line_by_line():
    ratings = ["Torque", "Axial force", "Mt", "Fa", "Pressure", "Shaft", "Hub", "pw", "pn"]
    Result(text_of([[*HEADER[:4], *ratings, *HEADER[8:]], *table()[1:]], "\n")).assert_reads()


@pytest.mark.parametrize("seed", range(20))
def test_column_by_column_under_a_shuffled_header_gives_no_wrong_value(seed):
    products, header, chance = series(seed, 10), list(HEADER), random.Random(seed)
    header.insert(chance.randrange(4, len(header)), header.pop(chance.randrange(4, len(header))))
    result = Result(in_bands(header, products))
    assert result.products or result.raised
    for row, product in zip(result.products, products, strict=False):
        wrong = [name for name in FIELDS if row[name] not in (None, pytest.approx(getattr(product, name)))]
        assert row["quality"] == "suspect" or not wrong


@pytest.mark.parametrize("width", [10_000, 100, 72])
def test_rows_run_together(width):
    text = " ".join(" ".join(row) for row in table())
    result = Result("\n".join([TITLE, *textwrap.wrap(text, width)]))
    result.assert_reads()


def test_two_tables_on_one_line():
    other = series(2, 9)
    result = Result(" ".join((text_of(table()) + text_of(table(other), title="Locking assembly XY 200")).split()))
    result.assert_reads(PRODUCTS + other)
    assert set(result.column("series")) == {"XY 100", "XY 200"}


def test_tables_side_by_side_in_a_sheet():
    other = series(2, 9)
    rows = [[*left, "", *right] for left, right in zip(table(), [*table(other), *[[]] * 5], strict=True)]
    result = Result(text_of(rows, ";", TITLE + ";" * 13 + "Locking assembly XY 200"), "a.csv")
    result.assert_reads(PRODUCTS + other)
    assert result.column("series") == ["XY 100"] * 14 + ["XY 200"] * 9


def test_tables_side_by_side_in_fixed_width():
    other = series(2, 14)
    lines = [
        "".join(text.ljust(11) for text in left + right) for left, right in zip(table(), table(other), strict=True)
    ]
    result = Result("\n".join([TITLE.ljust(132) + "Locking assembly XY 200", *lines]))
    result.assert_reads(PRODUCTS + other)
    assert result.column("series") == ["XY 100"] * 14 + ["XY 200"] * 14


@pytest.mark.parametrize("separator", ["\t", " "])
@pytest.mark.parametrize(("mark", "label"), [("/", "d/D"), ("-", "d-D"), ("-", "Size"), ("–", "Size")])
def test_a_size_in_one_cell(mark, label, separator):
    rows = [[label, *HEADER[2:]], *([mark.join(row[:2]), *row[2:]] for row in table()[1:])]
    Result(text_of(rows, separator)).assert_reads()


def test_a_range_of_bores_is_no_size():
    rows = [["Bore d mm", *HEADER[1:]], *([f"{row[0]}-{int(row[0]) + 9}", *row[1:]] for row in table()[1:])]
    result = Result(text_of(rows))
    assert (result.products, [finding.rule for finding in result.raised]) == ([], ["table-not-recognised"])


@pytest.mark.parametrize("separator", ["\t", " "])
@pytest.mark.parametrize("mark", ['"', "〃", "„", "''", '-"-', "dto."])
def test_ditto_marks(mark, separator):
    rows = table()
    marked = [[mark if a == b else b for a, b in zip(*pair, strict=True)] for pair in pairwise(rows)]
    Result(text_of([HEADER, *marked], separator)).assert_reads()


def test_rows_run_together_after_a_header_with_an_empty_cell():
    line = " ".join(cell for row in table() for cell in row).replace(" Ms", "  Ms")
    Result(f"{TITLE}\n{line}\n").assert_reads()
