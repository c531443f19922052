"""Distributors' lists: words for symbols, units and prices in the cells, and article numbers."""

import pytest

from support import PRODUCTS, TITLE, Result, text_of
from synthetic import formatter

SIZE = ["bore_mm", "outer_diameter_mm", "torque_nm"]
SCREWS = ["screw_count", "screw_thread"]
FORMS = pytest.mark.parametrize("separator", [";", "\t", " "], ids=["csv", "tabs", "spaces"])


def listing(header, values, separator=";", title=TITLE, thousands="", below=""):
    figure = formatter(",", thousands)
    rows = [[v if isinstance(v, str) else figure(v) for v in values(p)] for p in PRODUCTS]
    text = text_of([header.split(";"), *rows], separator, title) + below
    return Result(text, "a.csv" if separator == ";" else "a.txt")


def size(product):
    return product.bore_mm, product.outer_diameter_mm, product.torque_nm


@FORMS
@pytest.mark.parametrize("space", [" ", ""], ids=["spaced", "joined"])
def test_units_in_the_cells(separator, space):
    def values(p):
        figures = p.bore_mm, p.outer_diameter_mm, p.torque_nm / 10, p.axial_force_kn, round(1000 * p.mass_kg)
        return [formatter()(v) + space + unit for v, unit in zip(figures, ["mm", "mm", "daNm", "kN", "g"], strict=True)]

    result = listing("Alésage;Diamètre extérieur;Couple;Effort axial;Poids", values, separator)
    result.assert_reads(fields=[*SIZE, "axial_force_kn", "mass_kg"])


@FORMS
def test_a_unit_that_changes_down_a_column(separator):
    def values(p):
        torque = f"{p.torque_nm} Nm" if p.torque_nm < 1000 else f"{formatter()(p.torque_nm / 1000)} kNm"
        mass = f"{p.mass_kg * 1000:.0f} g" if p.mass_kg < 1 else f"{formatter()(p.mass_kg)} kg"
        return p.bore_mm, p.outer_diameter_mm, torque, mass

    listing("d;D;Torque;Weight", values, separator).assert_reads(fields=[*SIZE, "mass_kg"])


@FORMS
def test_the_outer_diameter_before_the_bore(separator):
    values = lambda p: (p.outer_diameter_mm, p.bore_mm, p.torque_nm)  # noqa: E731
    listing("Ø ext.;Ø alésage;Couple (Nm)", values, separator).assert_reads(fields=SIZE)


@FORMS
@pytest.mark.parametrize("name", ["Ø mini moyeu", "Min. hub diameter", "Nabe min.", "Hub"])
def test_the_least_hub_is_no_pressure(name, separator):
    result = listing(f"d;D;Couple (Nm);{name}", lambda p: (*size(p), round(1.6 * p.outer_diameter_mm)), separator)
    assert result.column("outer_diameter_mm") == [p.outer_diameter_mm for p in PRODUCTS]
    assert set(result.column("hub_pressure_mpa")) == {None}


@pytest.mark.parametrize("thousands", [" ", "\u00a0"])
def test_spaced_thousands_with_no_law_to_help(thousands):
    values = lambda p: (*size(p), p.screw_thread, p.mass_kg)  # noqa: E731
    listing("d;D;Couple (Nm);Vis;Poids (kg)", values, " ", thousands=thousands).assert_reads(fields=[*SIZE, "mass_kg"])


@FORMS
@pytest.mark.parametrize("price", ["{:.2f} €", "{:.2f}€", "€ {:.2f}", "${:.2f}", "{:.2f} EUR"])
def test_prices(price, separator):
    def values(p):
        return *size(p), p.mass_kg, price.format(9 + p.bore_mm * 0.63).replace(".", ",")

    listing("d;D;Couple (Nm);Poids (kg);Prix", values, separator).assert_reads(fields=[*SIZE, "mass_kg"])


@FORMS
@pytest.mark.parametrize("mark", ["●", "•", "✓", "x", "■"])
@pytest.mark.parametrize("at", [0, 2, 4])
def test_a_stock_mark_in_some_rows(mark, at, separator):
    def inserted(row, cell):
        return [*row[:at], *([cell] if cell or separator != " " else []), *row[at:]]

    header = ";".join(inserted(["d", "D", "T Nm", "kg"], "Stock"))
    result = listing(header, lambda p: inserted([*size(p), p.mass_kg], mark * (p.bore_mm % 3 > 0)), separator)
    result.assert_reads(fields=[*SIZE, "mass_kg"])


@FORMS
@pytest.mark.parametrize("code", ["615 {:03} 00", "23351-{:03}", "61 55 {:03}"])
def test_article_numbers(code, separator):
    result = listing("Artikel-Nr.;d;D;T Nm", lambda p: (code.format(p.bore_mm), *size(p)), separator)
    result.assert_reads(fields=SIZE)
    assert result.column("designation") == [code.format(p.bore_mm) for p in PRODUCTS]


@FORMS
@pytest.mark.parametrize("screws", ["{}-M{}", "({}) M{}", "{} M-{}", "{}*M{}", "{}-M{}x25", "{}/M{}", "{} off M{}"])
def test_screws(screws, separator):
    values = lambda p: (*size(p), screws.format(p.screw_count, p.screw_thread[1:]), p.tightening_torque_nm)  # noqa: E731
    result = listing("d;D;Torque Nm;Screws;Tightening torque Nm", values, separator)
    result.assert_reads(fields=[*SIZE, *SCREWS, "tightening_torque_nm"])


@FORMS
@pytest.mark.parametrize("joined", ["{}*{}", "{}X{}"])
def test_sizes(joined, separator):
    values = lambda p: (joined.format(p.bore_mm, p.outer_diameter_mm), p.body, p.torque_nm)  # noqa: E731
    listing("d x D;L;Mt Nm", values, separator).assert_reads(fields=SIZE)


@pytest.mark.parametrize("separator", [";", "\t"])
@pytest.mark.parametrize(("label", "grams"), [("Poids g", 1), ("Kg.", 1000), ("Poids (Kg.)", 1000)])
def test_mass_units(label, grams, separator):
    result = listing(f"d;D;Mt Nm;{label}", lambda p: (*size(p), p.mass_kg * 1000 / grams), separator)
    result.assert_reads(fields=[*SIZE, "mass_kg"])


@FORMS
@pytest.mark.parametrize(
    ("unit", "newtons"), [("mN", 1), ("m.N", 1), ("mkg", 9.80665), ("m.kg", 9.80665), ("mdaN", 10)]
)
def test_metres_before_the_force(unit, newtons, separator):
    def values(p):
        return *size(p)[:2], p.torque_nm / newtons, p.screw_thread, p.tightening_torque_nm / newtons

    result = listing(f"d;D;Couple ({unit});Vis;Serrage ({unit})", values, separator)
    result.assert_reads(fields=[*SIZE, "tightening_torque_nm"], rel=1e-4)


@FORMS
def test_units_that_only_a_legend_gives(separator):
    legend = "Mt = couple transmissible (daNm)\nFa = effort axial (daN)\n"

    def values(p):
        return *size(p)[:2], p.torque_nm / 10, p.axial_force_kn * 100

    result = listing("d;D;Mt;Fa", values, separator, below=legend)
    result.assert_reads(fields=[*SIZE, "axial_force_kn"])


@FORMS
def test_inches_marked_in_the_cells(separator):
    sizes = {'3/4"': 0.75, '7/8"': 0.875, '1"': 1, '1-1/8"': 1.125, '1-1/4"': 1.25, '1-1/2"': 1.5, '2"': 2}
    rows = [[text, f'{d + 1.1:.3f}"', f"{round(280 * d * d)}"] for text, d in sizes.items()]
    result = Result(text_of([["d", "D", "Mt (ft-lb)"], *rows], separator), "a.csv" if separator == ";" else "a.txt")
    assert result.column("bore_mm") == pytest.approx([25.4 * d for d in sizes.values()])
    assert result.column("outer_diameter_mm") == pytest.approx([25.4 * (d + 1.1) for d in sizes.values()])
    assert result.raised == []


@FORMS
def test_release_screws_right_after_the_tightening_torque(separator):
    values = lambda p: (*size(p), p.screw_count, p.screw_thread, p.tightening_torque_nm, 2, "M20")  # noqa: E731
    listing("d;D;Mt Nm;Anz.;Gewinde;MA Nm;Anz.;Abdrückgewinde", values, separator).assert_reads(fields=SCREWS)


def test_a_fit_after_the_symbol_and_a_thread_without_its_letter():
    values = lambda p: (*size(p), p.screw_count, p.screw_thread[1:], p.tightening_torque_nm)  # noqa: E731
    listing("dH7;D h8;Mt Nm;Nb;M;Ms Nm", values).assert_reads(fields=[*SIZE, *SCREWS])


@pytest.mark.parametrize(("title", "bore"), [("Moyeux amovibles", "d"), ("Gamme 1000", "Alésage maxi d")])
def test_taper_bushes_are_other_parts(title, bore):
    assert listing(f"{bore};D;Couple de glissement (Nm)", size, title=title).products == []


def test_a_table_that_goes_on_under_a_repeated_header():
    header, rows = ["d", "D", "Mt Nm"], [[str(value) for value in size(p)] for p in PRODUCTS]
    result = Result(text_of([header, *rows[:7], ["Doc. 2018-FR 1/2"], header, *rows[7:]], ";"), "a.csv")
    assert result.column("series") == ["XY 100"] * len(PRODUCTS)


def test_a_misread_nine_is_no_gram():
    result = listing("d;D;Mt Nm", lambda p: (*p[:2], "62g" if p.torque_nm == 629 else p.torque_nm))
    assert 62 not in result.column("torque_nm")
    assert result.raised


def test_a_sentence_above_the_header_lends_no_unit():
    result = listing("d;D;L;Mt Nm", lambda p: (*p[:2], p.body, p.torque_nm), title=f"{TITLE}\nCouple de 12 à 1830 Nm")
    assert [row["value_mm"] for row in result.tables["dimensions"]] == [p.body for p in PRODUCTS]


@FORMS
def test_pressure_on_the_hubs_bore(separator):
    values = lambda p: (*size(p), p.shaft_pressure_mpa, p.hub_pressure_mpa)  # noqa: E731
    result = listing("d;D;Torque Nm;Shaft N/mm2;Hub Bore N/mm2", values, separator)
    result.assert_reads(fields=[*SIZE, "shaft_pressure_mpa", "hub_pressure_mpa"])


@FORMS
def test_shafts_side_by_side(separator):
    def values(p):
        return *size(p)[:2], p.bore_mm - 5, p.torque_nm, p.bore_mm - 3, round(1.2 * p.torque_nm), p.body

    result = listing("d;D;dw1;Mt1;dw2;Mt2;L", values, separator)
    assert sorted(zip(result.column("shaft_mm"), result.column("torque_nm"), strict=True)) == sorted(
        pair for p in PRODUCTS for pair in (values(p)[2:4], values(p)[4:6])
    )


@FORMS
@pytest.mark.parametrize("code", ["XY{d:03}X{D:03}", "XY{d:03}X{D:03}AS", "XY100-{d}x{D}", "XY-{d}-{D}"])
def test_a_size_given_only_in_the_code(code, separator):
    def values(p):
        return code.format(d=p.bore_mm, D=p.outer_diameter_mm), p.body, p.overall, p.torque_nm, p.axial_force_kn

    result = listing("Model;l;L;Mt Nm;Fa kN", values, separator)
    if code.count("-") == 2:  # nothing says that these numbers are a size
        assert result.raised
        assert "ok" not in result.column("quality")
    else:
        result.assert_reads(fields=[*SIZE, "axial_force_kn"])


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Moyeux de serrage FX 41", "FX 41"),
        ("Moyeu de serrage MS 40 autocentrant", "MS 40"),
        ("Moyeu de serrage RT25", "RT25"),
        ("Moyeu de serrage MSB", "MSB"),
        ("Spannsätze COM-B", "COM-B"),
        ("Locking assembly Conex A", "Conex A"),
        ("CONEX A", "CONEX A"),
        ("Modèle A3-RT12", "A3-RT12"),
        ("Serie CT 15 autocentrante", "CT 15"),
        ("AS Series", "AS Series"),
        ("ETP-EXPRESS®", "ETP-EXPRESS"),
        ("Keyless bushing Quicklock GT", "Quicklock GT"),
        ("23351 Moyeux de serrage", "23351"),
        ("3051 Light-Range", "3051 Light-Range"),
        ("Moyeux de serrage", None),
        ("MOYEUX DE SERRAGE", None),
        ("Locking assemblies INOX", None),
        ("Locking assemblies with screws DIN 912", None),
    ],
)
def test_titles(title, name):
    assert set(listing("d;D;Mt Nm", size, "\t", f"Locking assemblies\n{title}").column("series")) == {name}
