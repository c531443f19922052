"""Series, makers, and what a table prints twice."""

import pytest

from catproof.physics.hub import hub_factor
from support import PRODUCTS, Result, table, text_of
from synthetic import series

OTHER = series(2, 14)


def coded(pattern, products=PRODUCTS):
    codes = ["Designation", *(pattern.format(d=p.bore_mm, D=p.outer_diameter_mm) for p in products)]
    return [[*row, code] for row, code in zip(table(products), codes, strict=True)]


def test_a_prefix_of_all_part_codes_is_no_series():
    pages = [text_of(coded("ABC FX10-{d}X{D}"), title="FX10"), text_of(coded("ABC FX20-{d}X{D}", OTHER), title="FX20")]
    result = Result("The ABC range\f" + "\f".join(pages))
    assert result.column("series") == ["FX10"] * 14 + ["FX20"] * 14


@pytest.mark.parametrize(
    ("title", "name"), [("B115 — Medium Duty — Metric", "B115"), ("Quickgrip Mini – Inch", "Quickgrip Mini")]
)
@pytest.mark.parametrize("below", [False, True], ids=["above", "below"])
def test_a_title_with_its_variant(title, name, below):
    page = text_of(table(), title="") + title if below else text_of(table(), title=title)
    assert set(Result(f"Contents\f{page}\fIndex").column("series")) == {name}


def test_a_running_foot_does_not_name_the_table_on_the_next_page():
    result = Result(text_of(table()) + "XY 100\n\f" + text_of(table(OTHER), title=""))
    assert result.column("series") == ["XY 100"] * 14 + [None] * 14


def test_two_tables_that_rate_one_size_differently_never_share_a_name_silently():
    weaker = [p._replace(torque_nm=p.torque_nm / 2, axial_force_kn=p.axial_force_kn / 2) for p in PRODUCTS]
    result = Result(text_of(table()) + "\f" + text_of(table(weaker)))
    assert [finding.rule for finding in result.raised] == ["series-clash"]
    assert result.column("quality") == ["suspect"] * 28


def test_a_part_code_is_a_witness_to_the_size():
    rows = [[row[j] for j in (0, 1, 4, 12)] for row in coded("XY100-{d}x{D}")]
    rows[5][1] = str(PRODUCTS[4].outer_diameter_mm + 2)
    result = Result(text_of(rows, ";"), "a.csv")
    assert [(finding.rule, finding.column) for finding in result.raised] == [("code-size", "outer_diameter_mm")]
    assert [i for i, quality in enumerate(result.column("quality")) if quality != "ok"] == [4]


def test_a_second_unit_is_a_witness():
    pounds = ["Mt ft-lb", *(str(round(p.torque_nm / 1.3558 * (1.2 if i == 3 else 1))) for i, p in enumerate(PRODUCTS))]
    result = Result(text_of([[*row[:2], row[4], twin] for row, twin in zip(table(), pounds, strict=True)]))
    assert [finding.rule for finding in result.raised] == ["units-differ"]
    assert [i for i, quality in enumerate(result.column("quality")) if quality != "ok"] == [3]


@pytest.mark.parametrize("separator", ["\t", "\n"])
def test_ratings_in_a_second_table_are_joined_by_the_bore(separator):
    sizes = [[row[j] for j in (0, 1, 2, 3, 10, 11)] for row in table()]
    sizes[0][4] = "Install torque (Nm)"
    ratings = [[row[j] for j in (0, 4, 5, 7)] for row in table()]
    del ratings[3]
    result = Result(text_of(sizes, separator) + "\f" + text_of(ratings, separator, "Performance data"))
    fields = ["bore_mm", "outer_diameter_mm", "torque_nm", "axial_force_kn", "tightening_torque_nm", "mass_kg"]
    result.assert_reads(PRODUCTS[:2] + PRODUCTS[3:], fields, findings=["row-unreadable"])
    assert len({column["table"] for column in result.tables["columns"]}) == 2


@pytest.mark.parametrize(
    ("imprint", "maker"),
    [
        ("© 2010 Examplon Group", "Examplon Group"),
        ("www.exampledrives.com\nAsk Example Drives for advice", "Example Drives"),
        ("www.somedealer.com", None),
    ],
)
def test_makers(imprint, maker):
    assert set(Result(f"{imprint}\n\f{text_of(table())}{imprint}").column("maker")) == {maker}


def test_hub_factors_in_psi_with_the_pressure_printed_once_for_three_rows():
    yields = [30000, 36000, 45000, 58000]
    rows = [["Pressure psi", "C", "Yield point psi"], ["", "", *(f"{limit:,}" for limit in yields)]]
    for pressure in (9000, 12000, 15000):
        for c in (0.6, 0.8, 1):
            rows.append([f"{pressure:,}" * (c == 0.8), str(c), *(f"{hub_factor(pressure, y, c):.2f}" for y in yields)])
    result = Result(text_of(rows, title="Hub factor K"))
    first = result.tables["hub_factors"][0]
    assert (first["hub_pressure_mpa"], first["yield_mpa"]) == pytest.approx((62.05, 206.84), abs=0.01)
    assert (len(result.tables["hub_factors"]), result.raised) == (36, [])


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Locking assembly XY 350 SS", "XY 350 SS"),
        ("Locking assembly XY 350 MM", "XY 350"),
        ("Calettatore XY 7/B", "XY 7/B"),
        ("Locking assembly XY 70 (interchangeable with ZZ 130)", "XY 70"),
        ("Locking assembly XYZ series 22", "XYZ 22"),
        ("# Catalogue 2024\nLocking assembly XY 5", "XY 5"),
        ("Locking assembly XY 1006\nLike XY 1003, but with a stop ring", "XY 1006"),
        ("Locking assembly XY 1006\nAn XY 1003 that has got a stop ring", "XY 1006"),
        ("Locking assembly RA 40", "RA 40"),
        ("B400 Keyless Bushing", "B400"),
        ("Z2型胀紧联结套", "Z2"),
    ],
)
def test_the_name_in_a_title(title, name):
    assert set(Result(text_of(table(), title=title), "catalog.md").column("series")) == {name}


def test_larger_sizes_under_a_new_title_are_another_series():
    pages = [text_of(table(PRODUCTS[:7]), title="Locking assembly KLAA")]
    pages += [text_of(table(PRODUCTS[7:]), title="Locking assembly KLBB")]
    assert Result("\f".join(pages)).column("series") == ["KLAA"] * 7 + ["KLBB"] * 7


@pytest.mark.parametrize(
    ("code", "title", "name"),
    [
        ("XYZ-G-{d}-C", "XYZ-G-C Types", "XYZ-G-C"),
        ("XYZ-G-{d}", "Locking assembly XYZ-G", "XYZ-G"),
        ("XYZ {d}-22", "Spannsatz XYZ Baureihe 22", "XYZ 22"),
    ],
)
def test_the_letters_of_the_part_codes_are_not_all_of_the_name(code, title, name):
    assert set(Result(text_of(coded(code), title=title)).column("series")) == {name}


def test_numbered_captions_below_their_tables():
    parts = [(PRODUCTS, "Table 3: Locking assembly XY 15"), (OTHER, "Table 4: Locking assembly XY 16")]
    text = "".join(text_of(table(products), title="") + f"{caption}\n" for products, caption in parts)
    assert Result(text).column("series") == ["XY 15"] * 14 + ["XY 16"] * 14


def test_a_running_head_for_the_series_further_down():
    rest = text_of(table(PRODUCTS[7:]), title="XY 200") + text_of(table(OTHER), title="Locking assembly XY 200")
    result = Result(text_of(table(PRODUCTS[:7])) + "\f" + rest)
    assert result.column("series") == ["XY 100"] * 14 + ["XY 200"] * 14


def test_a_continued_table_keeps_the_number_that_its_codes_lack():
    first, rest = (coded("XYZ {d}-22", part) for part in (PRODUCTS[:7], PRODUCTS[7:]))
    result = Result(text_of(first, title="Spannsatz XYZ Baureihe 22") + "\f" + text_of(rest, title=""))
    assert set(result.column("series")) == {"XYZ 22"}


@pytest.mark.parametrize("order", ["sr sr", "rs rs", "s r s r", "r s r s"])
def test_sizes_are_joined_with_the_ratings_of_their_own_series(order):
    """Both series have the same bores. A space in `order` turns the page."""
    kept = {"s": [0, 1, 2, 3, 11], "r": [0, 4, 5, 6, 7]}
    text = ""
    for number, part in enumerate(order):
        name, products = ("XY 100", PRODUCTS) if number < len(order) / 2 else ("XY 200", OTHER)
        rows = [[row[j] for j in kept.get(part, [])] for row in table(products)]
        text += "\f" if part == " " else text_of(rows, title=f"Locking assembly {name}")
    result = Result(text)
    result.assert_reads(PRODUCTS + OTHER, ["outer_diameter_mm", "torque_nm", "mass_kg"])
    assert result.column("series") == ["XY 100"] * 14 + ["XY 200"] * 14


def test_a_title_between_sizes_and_ratings_does_not_keep_them_apart():
    sizes, ratings = ([[row[j] for j in kept] for row in table()] for kept in ([0, 1, 2, 3, 11], [0, 4, 5, 6, 7]))
    page = text_of(sizes, title="") + text_of(ratings, title="Locking assembly XY 200")
    result = Result(f"Locking assembly XY 100\f{page}")
    assert result.column("torque_nm") == [product.torque_nm for product in PRODUCTS]


def test_a_name_at_the_end_of_a_long_file_is_no_caption():
    text = text_of(table()) + "Some words\n" * 500 + text_of(table(OTHER), title="") + "Locking assembly XY 900\n"
    assert Result(text).column("series")[0] == "XY 100"
