"""Columns that could be taken for a rating, and headers that change what a number means."""

import pytest

from support import PRODUCTS, Result, text_of
from synthetic import formatter, series

SIZE = ["bore_mm", "outer_diameter_mm", "torque_nm"]
TWO = series(2, 9)


def listing(header, values, separator=";", products=PRODUCTS, thousands=""):
    figure = formatter(",", thousands)
    rows = [
        [v if isinstance(v, str) else figure(v) for v in (p.bore_mm, p.outer_diameter_mm, *values(p))] for p in products
    ]
    return Result(text_of([header.split(";"), *rows], separator), "a.csv" if separator == ";" else "a.txt")


@pytest.mark.parametrize("separator", [";", " "])
def test_of_two_torques_the_one_that_fits_the_force_is_published(separator):
    result = listing(
        "d;D;T Nm;Fax kN;Tmax Nm", lambda p: (p.torque_nm, p.axial_force_kn, round(1.15 * p.torque_nm)), separator
    )
    result.assert_reads(fields=SIZE)
    assert [finding.rule for finding in result.findings] == ["several-torques"]


def test_where_no_law_tells_the_lower_torque_is_published_with_a_warning():
    result = listing("d;D;Couple statique (Nm);Couple dynamique (Nm)", lambda p: (2 * p.torque_nm, p.torque_nm))
    result.assert_reads(fields=SIZE, findings=["several-torques"])


def test_a_bending_moment_is_no_torque():
    listing("d;D;Mb max Nm;T Nm", lambda p: (round(0.4 * p.torque_nm), p.torque_nm), " ").assert_reads(fields=SIZE)


@pytest.mark.parametrize(
    ("unit", "size"), [("x10 Nm", 10), ("10³ Nm", 1000), ("Nm x 100", 100), ("1000 Nm", 1000), ("N.mm", 0.001)]
)
def test_a_factor_in_the_unit(unit, size):
    result = listing(f"d;D;Torque ({unit})", lambda p: (f"{p.torque_nm / size:.4f}".replace(".", ","),))
    result.assert_reads(fields=SIZE)


def test_a_packing_quantity_is_no_screw_count():
    result = listing("d;D;Couple (Nm);Vis;Qté par boîte", lambda p: (p.torque_nm, p.screw_thread, 20))
    assert (result.column("screw_count"), result.raised) == ([None] * len(PRODUCTS), [])


def test_a_count_in_the_cell_of_its_thread():
    result = listing("d;D;Couple (Nm);Vis", lambda p: (p.torque_nm, f"{p.screw_count} {p.screw_thread}"))
    result.assert_reads(fields=[*SIZE, "screw_count", "screw_thread"])


def test_the_hubs_bore_is_the_outer_diameter():
    result = listing("Ø arbre;Alésage moyeu;Ø collerette;Couple (Nm)", lambda p: (p.outer_diameter_mm + 6, p.torque_nm))
    result.assert_reads(fields=SIZE)


def test_least_hub_sizes_and_unknown_words_keep_their_places():
    header = "d\nmm\nD\nmm\nKmin\nmm\nFlansch\nmm\nM\nNm\nF\nkN"
    result = listing(
        header, lambda p: (2 * p.outer_diameter_mm, p.outer_diameter_mm + 9, p.torque_nm, p.axial_force_kn), " "
    )
    result.assert_reads(fields=[*SIZE, "axial_force_kn"])


@pytest.mark.parametrize("sizes", range(6, 15))
def test_spaces_between_thousands_in_some_of_the_rows(sizes):
    products = PRODUCTS[:sizes]
    result = listing("d;D;Mt Nm;Fa kN", lambda p: (p.torque_nm, p.axial_force_kn), " ", products, " ")
    result.assert_reads(products, [*SIZE, "axial_force_kn"])


def test_a_price_column_and_its_range_of_quantities():
    result = listing("d;D;Couple (Nm);Vis;Prix\n1 à 5", lambda p: (p.torque_nm, p.screw_thread, "26,53 €"), " ")
    assert result.column("torque_nm") == [p.torque_nm for p in PRODUCTS]


@pytest.mark.parametrize("code", ["XY {d}-72", "XY 100 {d} {D}", "XY 100 0{d} 0{D}", "630A0{d}0"])
def test_the_numbers_of_a_part_code_are_no_sizes(code):
    codes = [code.format(d=p.bore_mm, D=p.outer_diameter_mm) for p in PRODUCTS]
    rows = [[part, f"{p.bore_mm} {p.outer_diameter_mm} {p.torque_nm}"] for part, p in zip(codes, PRODUCTS, strict=True)]
    result = Result(text_of([["Code d D Mt Nm"], *rows], " "))
    result.assert_reads(fields=SIZE)
    assert result.column("designation") == codes


def row_of(product):
    return [f"{value:g}" for value in (product.bore_mm, product.outer_diameter_mm, product.torque_nm)]


def test_a_column_that_names_the_series():
    rows = [[name, *row_of(p)] for name, part in (("XY 40", PRODUCTS), ("XY 45", TWO)) for p in part]
    result = Result(text_of([["Type", "d", "D", "Mt Nm"], *rows], title="Locking assemblies"))
    result.assert_reads([*PRODUCTS, *TWO], SIZE)
    assert result.column("series") == ["XY 40"] * len(PRODUCTS) + ["XY 45"] * len(TWO)


def test_rows_that_name_the_series():
    rows = [["d", "D", "Mt Nm"], ["Series XY 40", "", ""], *map(row_of, PRODUCTS), ["Series XY 45", "", ""]]
    result = Result(text_of([*rows, *map(row_of, TWO)], title="Locking assemblies"))
    assert result.column("series") == ["XY 40"] * len(PRODUCTS) + ["XY 45"] * len(TWO)


@pytest.mark.parametrize(
    ("title", "name"), [("Modèle A5-20", "A5-20"), ("Frette de serrage FS 91", "FS 91"), ("X-LOC X400", "X-LOC X400")]
)
def test_headings(title, name):
    title = f"Locking assemblies\n{title}"
    assert set(Result(text_of([["d", "D", "Mt Nm"], *map(row_of, PRODUCTS)], title=title)).column("series")) == {name}


def test_text_beside_a_table_does_not_cut_it():
    lines = ["XY 100", " " * 30 + "".join(f"{part:>9}" for part in ("d", "D", "Mt Nm", "pw", "pn"))]
    for p in PRODUCTS:
        figures = [*row_of(p), p.shaft_pressure_mpa, p.hub_pressure_mpa]
        lines += [" " * 30 + "".join(f"{part:>9}" for part in figures), "- Montage facile"]
    Result("\n".join(lines)).assert_reads(fields=SIZE)


def test_a_screw_table_with_a_row_per_class():
    rows = "M6;8.8;9000;10 M6;12.9;15200;17 M8;8.8;16500;25 M8;12.9;27900;42 M10;8.8;26200;49 M10;12.9;44300;83"
    found = Result("Thread;Class;Preload (N);Torque (Nm)\n" + rows.replace(" ", "\n"), "a.csv").tables["screws"]
    assert [(row["thread"], row["strength_class"], row["preload_n"]) for row in found[1:3]] == [
        ("M6", "12.9", 15200),
        ("M8", "8.8", 16500),
    ]


def shrink_discs(shaft_symbol):
    header = ["d mm", f"{shaft_symbol} mm", "Mt Nm", "D mm", "L mm", "A mm", "Weight kg"]
    sizes = [(d, round(0.8 * d), round(1.8 * d), 8 + d // 10) for d in (30, 40, 50, 60, 70, 80, 90, 100, 110, 120)]
    rows = [
        [d, shaft, shaft**3 // 100, outer, length, round(1.4 * d), round(4e-6 * (outer**2 - d**2) * length, 2)]
        for d, shaft, outer, length in sizes
    ]
    return Result(text_of([header, *([str(value) for value in row] for row in rows)]))


@pytest.mark.parametrize("symbol", ["w", "h", ""])
def test_a_shaft_whose_symbol_is_damaged_never_passes_as_the_bore(symbol):
    result = shrink_discs(symbol)
    assert result.column("quality") == ["suspect"] * 10
    assert "column-ambiguous" in [finding.rule for finding in result.raised]


def test_a_bolt_circle_is_no_length_in_a_table_of_mostly_small_sizes():
    result = shrink_discs("dw")
    assert (result.column("shaft_mm")[0], result.raised) == (24, [])
