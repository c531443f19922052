"""What the running text says of a series, and which length is the overall width."""

import pytest

from support import PRODUCTS, Result, table, text_of
from synthetic import HEADER, series

TWO = text_of(table()) + text_of(table(series(2, 9)), title="Locking assembly XY 101")


def facts(text, name, hints=None):
    return [row[name] for row in Result(text, hints=hints).tables["series"]]


@pytest.mark.parametrize(
    ("footnote", "share"),
    [
        ("* Utahovací moment upínacích šroubů Ms lze snížit o 60% hodnoty uvedené v tabulce.", 0.6),
        ("* The tightening torque Ms can be reduced to 60 % of this value.", 0.6),
        ("* The tightening torque Ms can be reduced by 30%.", 0.7),
        ("* The tightening torque Ms must not be reduced, even by 10 %.", None),
        ("* The tightening torque may be reduced to 60 % of the value in the table.", 0.6),
        ("* With dry screws the tightening torque Ms is reduced by 15 %.", None),
        ("* The tightening torque Ms can be reduced to 70 % only after consulting us.", None),
    ],
)
def test_the_least_share_of_ms_takes_the_safe_reading(footnote, share):
    assert facts(TWO + footnote, "min_tightening_share") == [None, share]


def test_a_statement_reaches_each_series_that_it_names_and_no_other():
    text = (
        "Locking assemblies\nTemperature\n-20 °C ÷ 150 °C\nLocking assembly XY 100, 101\nshaft h8 - hub H8\nXY 100:\n"
        "During tightening a slight axial displacement of the hub occurs.\nXY 101:\nThere is no axial displacement.\n"
    )
    names = ("shaft_fit", "axial_displacement", "min_temperature_c", "max_temperature_c")
    assert [facts(text + TWO, name) for name in names] == [["h8"] * 2, [True, False], [-20] * 2, [150] * 2]


def test_series_in_two_columns_of_a_page_keep_their_own_facts():
    text = "XY 100    XY 101\n•   Not self-centering    •   Self-centering\n•   H11 – h11 tolerances\n"
    assert (facts(text + TWO, "self_centring"), facts(text + TWO, "shaft_fit")) == ([False, True], [None, None])


def test_fits_by_range_of_diameter():
    text = "Locking assembly XY 100\nshaft h6 - hub H7 (up to Ø 40 mm)\nfrom 42 to 120 mm H8/h8\nshaft g6 for d > 120\n"
    rows = Result(text + text_of(table())).tables["fits"]
    assert [[row[key] for key in ("from_mm", "to_mm", "shaft_fit", "hub_fit", "line")] for row in rows] == [
        [None, 40, "h6", "H7", 2],
        [42, 120, "h8", "H8", 3],
        [120, None, "g6", None, 4],
    ]


def test_hints_supply_what_the_text_lacks():
    hints = "series: [{names: [XY 101], shaft_fit: h7, min_tightening_share: 0.7}]"
    assert [facts(TWO, name, hints) for name in ("shaft_fit", "min_tightening_share")] == [[None, "h7"], [None, 0.7]]
    assert [(row["shaft_fit"], row["line"]) for row in Result(TWO, hints=hints).tables["fits"]] == [("h7", None)]


def test_the_width_is_the_length_that_holds_the_screws_head():
    result = Result(text_of(table()))
    assert result.column("width_mm") == [product.overall for product in PRODUCTS]
    assert {cell["position"] for cell in result.tables["cells"] if cell["column"] == "width_mm"} == {4}


def test_a_flange_as_high_as_most_threads_gives_no_width_unless_the_header_or_a_hint_says_so():
    flanged = [p._replace(overall=p.overall - 1) if p.screw_thread == "M16" else p for p in PRODUCTS]
    widths = [product.overall for product in flanged]
    assert set(Result(text_of(table(flanged))).column("width_mm")) == {None}
    assert (
        Result(text_of(table(flanged)), hints="tables: [{anchor: '20 45', columns: {4: width_mm}}]").column("width_mm")
        == widths
    )
    header = [*HEADER[:3], "Overall length L mm", *HEADER[4:]]
    assert Result(text_of(table(flanged, header))).column("width_mm") == widths
