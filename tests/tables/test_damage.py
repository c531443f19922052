"""Faults known from other extractors."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catproof.model.errors import UnreadableError
from catproof.read.omissions import Omissions
from catproof.read.text.plain_and_markdown import read_text
from catproof.tables.grids import find_grids
from support import FIELDS, PRODUCTS, Result, table, text_of, with_cell
from synthetic import series

SEPARATORS = pytest.mark.parametrize("separator", ["\t", " ", "\n"], ids=["tabs", "spaces", "lines"])


def values(text):
    (grid,) = find_grids(read_text(text, Omissions()))
    return [
        [token and (token.value if token.value is not None else token.text) for token in row.cells] for row in grid.rows
    ]


def test_thousand_dots_and_decimal_commas_among_bare_numbers():
    assert values("10 950 5,5 1.321,21\n12 16.000 6 1.421\n14 18500 6,5 1500") == [
        [10, 950, 5.5, 1321.21],
        [12, 16000, 6, 1421],
        [14, 18500, 6.5, 1500],
    ]


def test_three_decimals_are_no_thousands():
    assert [row[2] for row in values("6 9 0.012\n8 11 0.950\n9 12 1.250")] == [0.012, 0.95, 1.25]


def test_a_space_between_thousands():
    assert values("48 M22 790 88,0\n52 M24 950 93,0\n56 M24 1 000 99,0\n60 M24 1 200 104,0")[2:] == [
        [56, "M24", 1000, 99],
        [60, "M24", 1200, 104],
    ]


@pytest.mark.parametrize("separator", ["\t", " "], ids=["tabs", "spaces"])
@pytest.mark.parametrize("column", [5, 11])
def test_a_decimal_mark_lost_to_a_space(column, separator):
    row = next(i for i in range(4, 12) if "," in table()[i + 1][column])
    result = Result(text_of(with_cell(row, column, table()[row + 1][column].replace(",", " ")), separator))
    result.assert_reads(findings=["cell-mended"])
    assert result.column("quality")[row] == "repaired"


@pytest.mark.parametrize("separator", ["\t", " "], ids=["tabs", "spaces"])
def test_a_wide_number_fused_with_the_next_column(separator):
    rows = table()
    rows[9][4:6] = [rows[9][4] + rows[9][5]]
    result = Result(text_of(rows, separator))
    result.assert_reads(findings=["cell-mended"])
    assert result.column("quality")[8] == "repaired"


@SEPARATORS
@pytest.mark.parametrize("column", [1, 2, 4, 5, 7, 9, 11])
def test_a_missing_cell_slides_nothing(column, separator):
    rows = table()
    del rows[7][column]
    result = Result(text_of(rows, separator))
    name = PRODUCTS[0]._fields[column]
    wanted = [p._replace(**{name: None}) if i == 6 else p for i, p in enumerate(PRODUCTS)]
    result.assert_reads(wanted, findings=[finding.rule for finding in result.raised])
    assert [i for i, quality in enumerate(result.column("quality")) if quality != "ok"] == [6]


@SEPARATORS
@pytest.mark.parametrize("printed", ["#?!", "xx", "9" * 30, "1e999", "NaN", "inf", "-5"])
def test_a_token_that_is_no_number_is_null_and_its_neighbours_stay(printed, separator):
    result = Result(text_of(with_cell(6, 5, printed), separator))
    wanted = [p._replace(axial_force_kn=None) if i == 6 else p for i, p in enumerate(PRODUCTS)]
    result.assert_reads(wanted, findings=[finding.rule for finding in result.raised])
    assert (len(result.raised), result.column("quality")[6]) == (1, "suspect")


def test_a_word_in_one_cell_does_not_make_its_column_text():
    Result(text_of(with_cell(0, 0, "about 20"), ";"), "a.csv").assert_reads()


def test_a_bore_column_without_numbers_gives_no_products_from_the_next_column():
    result = Result(
        text_of([[row[0] if i == 0 else "special", *row[1:]] for i, row in enumerate(table())], ";"), "a.csv"
    )
    assert (result.products, [finding.rule for finding in result.raised]) == ([], ["table-not-recognised"])


def test_a_dash_for_the_bore_is_a_missing_cell():
    result = Result(text_of(with_cell(3, 0, "n/a")))
    assert (result.products[3]["bore_mm"], result.products[3]["quality"]) == (None, "suspect")


def test_a_count_too_large_for_any_screw_is_flagged():
    result = Result(text_of(with_cell(6, 8, "99999999999")))
    assert (result.products[6]["screw_count"], result.products[6]["quality"]) == (99999999999, "suspect")


@SEPARATORS
@pytest.mark.parametrize("cut", [2, 8, 14])
@pytest.mark.parametrize("furniture", ["\f", "Page 12\n\fClamping elements\n", "12\n<|page|>"])
def test_no_row_is_lost_at_a_page_break(furniture, cut, separator):
    rows = table()
    result = Result(text_of(rows[:cut], separator) + furniture + text_of(rows[cut:], separator, title="")[1:])
    result.assert_reads()
    assert set(result.column("series")) == {"XY 100"}


@SEPARATORS
@pytest.mark.parametrize("title", ["XY 100", ""])
def test_a_table_emitted_twice_is_published_once(title, separator):
    result = Result(text_of(table(), separator) + text_of(table(), separator, title))
    result.assert_reads()
    assert [finding.rule for finding in result.findings] == ["row-repeated"]


@pytest.mark.parametrize("where", ["header", "row", "column"])
def test_every_character_doubled(where):
    def doubled(cell):
        return "".join(char * (1 + (char != " ")) for char in cell)

    rows = [
        [
            doubled(cell) if {"header": i == 0, "row": i == 5, "column": i and j == 0}[where] else cell
            for j, cell in enumerate(row)
        ]
        for i, row in enumerate(table())
    ]
    Result(text_of(rows, " ")).assert_reads()


def test_trailing_tabs_trimmed():
    rows = [[*row, "Remark" if i == 0 else "new" * (i % 4 == 0)] for i, row in enumerate(table())]
    Result("\n".join(line.rstrip("\t") for line in text_of(rows).split("\n"))).assert_reads()


def test_footnote_marks_become_the_note():
    rows = with_cell(0, 0, "*20")
    rows[2][9] += "**"
    result = Result(text_of(rows))
    result.assert_reads()
    assert result.column("note")[:3] == ["*", "**", None]


@pytest.mark.parametrize("dash", ["-", "–", "—", "---", "=", "."])
def test_a_dash_is_none_and_no_fault(dash):
    result = Result(text_of(with_cell(3, 11, dash), " "))
    result.assert_reads([p._replace(mass_kg=None) if i == 3 else p for i, p in enumerate(PRODUCTS)])


@pytest.mark.parametrize("count", [1, 2, 3])
@pytest.mark.parametrize("separator", ["\t", " "], ids=["tabs", "spaces"])
def test_very_short_tables(count, separator):
    Result(text_of(table(PRODUCTS[4 : 4 + count]), separator)).assert_reads(PRODUCTS[4 : 4 + count])


PARTS = st.sampled_from(
    [*'0159.,xM-*|/ \t\n\f"<$', "M8", " x ", "000", "Mt", "d", "D", "Nm", "1,5", "<table>", "<td>", "²"]
)


@given(
    st.lists(PARTS | st.characters(codec="utf-8"), max_size=150), st.sampled_from(["a.txt", "a.md", "a.csv", "a.html"])
)
def test_any_text_is_read_or_refused(parts, name):
    try:
        assert len(Result("".join(parts), name).extract.grids) >= 1
    except UnreadableError as error:
        assert str(error)


@settings(max_examples=120)
@given(
    st.lists(st.tuples(st.integers(0, 900), st.integers(0, 6), PARTS), min_size=1, max_size=8),
    st.sampled_from(["\t", " ", "\n"]),
)
def test_a_mangled_table_never_crashes_and_its_ids_stay_unique(edits, separator):
    text = text_of(table(series(3, 14)), separator)
    for start, length, part in edits:
        text = text[:start] + part + text[start + length :]
    try:
        result = Result(text)
    except UnreadableError:
        return
    assert result.products or result.findings
    assert len(set(result.column("product_id"))) == len(result.products)
    assert len({finding.finding_id for finding in result.findings}) == len(result.findings)
    assert all(row[name] is not None for row in result.products if row["quality"] == "ok" for name in FIELDS[2:3])
