"""What the text beside a table says of its columns, and labels that only look like one of ours."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catproof.headers.notes import marks_in, sides_defined, unit_in_footnote, units_stated
from support import PRODUCTS, TITLE, Result, text_of

TORQUES = [product.torque_nm for product in PRODUCTS]


def catalog(columns, above="", below="", title=TITLE):
    """A column is the name of a field, or a function of the product."""
    columns = {"d mm": "bore_mm", "D mm": "outer_diameter_mm", **columns}

    def cell(product, source):
        value = getattr(product, source) if isinstance(source, str) else source(product)
        return value if isinstance(value, str) else f"{value:.1f}".removesuffix(".0")

    rows = [list(columns), *([cell(product, source) for source in columns.values()] for product in PRODUCTS)]
    return text_of(rows, title=f"{title}\n{above}") + below


def rules(result):
    return [finding.rule for finding in result.raised]


@pytest.mark.parametrize("place", ["above", "below"])
@pytest.mark.parametrize(
    ("note", "size"),
    [
        ("Dimensions in mm. Torque in in-lb.", 0.112985),
        ("Note: torque values are in ft-lb, and pressures in psi.", 1.355818),
        ("Maße in mm, Drehmomente in kpm", 9.80665),
        ("All values in daNm", 10),
        ("Tightening torques in in-lb, transmissible torques in daNm.", 10),
        ("Mt in Nm. To obtain torques in ft-lb, multiply by 0.7376.", 1),
        ("Tested with a torque of 500 ft-lb.", 1),
    ],
)
def test_a_sentence_gives_the_unit_that_the_header_lacks(note, size, place):
    result = Result(catalog({"Mt": lambda p: p.torque_nm / size}, **{place: note}))
    assert (result.column("torque_nm"), rules(result)) == (pytest.approx(TORQUES, rel=2e-3), [])


def test_a_sentence_never_overrules_the_header():
    assert Result(catalog({"Mt Nm": "torque_nm"}, below="Torque in ft-lb")).column("torque_nm") == TORQUES


@pytest.mark.parametrize(
    "text",
    [
        "Torque in ft-lb\nTorque in Nm\n",
        "All torques are in ft-lb.\f",
        "To obtain torques in ft-lb, multiply by 0.7376.\n",
        "For torques in ft-lb, see the inch catalog.\n",
    ],
)
def test_a_unit_that_the_text_leaves_open_is_not_guessed(text):
    result = Result(text + catalog({"Mt": "torque_nm"}))
    assert (result.products, rules(result)) == ([], ["table-not-recognised"])
    assert "the text leaves open" in result.raised[0].message


def test_a_pressure_in_passing_gives_no_unit():
    result = Result(catalog({"Mt Nm": "torque_nm", "pn": "hub_pressure_mpa"}, below="Pumps work at pressures in bar."))
    assert set(result.column("hub_pressure_mpa")) <= {None, *(product.hub_pressure_mpa for product in PRODUCTS)}


@pytest.mark.parametrize(
    ("label", "size"), [("Torque 10² N·m", 100), ("转矩(公斤·米)", 9.80665), ("转矩(牛·厘米)", 0.01)]
)
def test_further_units_of_torque(label, size):
    result = Result(catalog({label: lambda p: f"{p.torque_nm / size:.2f}", "kg": "mass_kg"}))
    assert result.column("torque_nm") == pytest.approx(TORQUES, rel=5e-3)


@pytest.mark.parametrize(("label", "masses"), [("重量(克)", [p.mass_kg for p in PRODUCTS]), ("重量(斤)", [None] * 14)])
def test_a_unit_of_one_character(label, masses):
    result = Result(catalog({"Mt Nm": "torque_nm", label: lambda p: 1000 * p.mass_kg}))
    assert result.column("mass_kg") == pytest.approx(masses)


@given(st.text("Torque pressure hub shaft in ft-lb Nm psi P1=:;,.()0²", max_size=60))
def test_any_line_states_units_for_their_own_quantity_or_nothing(line):
    assert all(meaning.quantity == stated.unit.quantity for stated in units_stated(line) for meaning in stated.meanings)
    assert all(symbol in line for symbol, _ in sides_defined(line))


def test_a_legend_tells_which_pressure_is_which():
    columns = {"Mt Nm": "torque_nm", "P1 MPa": "hub_pressure_mpa", "P2 MPa": "shaft_pressure_mpa"}
    told = Result(catalog(columns, below="P1 = pressure on hub; P2 = pressure on shaft"))
    told.assert_reads(fields=["hub_pressure_mpa", "shaft_pressure_mpa"])
    untold = Result(catalog(columns))
    assert untold.column("hub_pressure_mpa") != [product.shaft_pressure_mpa for product in PRODUCTS]


@pytest.mark.parametrize(
    ("label", "source", "field"),
    [
        ("Min. hub yield strength MPa", lambda p: 2 * p.hub_pressure_mpa, "hub_pressure_mpa"),
        ("Shaft tensile strength N/mm²", lambda p: 2 * p.shaft_pressure_mpa, "shaft_pressure_mpa"),
        ("Weight per 100 pcs (kg)", lambda p: 100 * p.mass_kg, "mass_kg"),
        ("Max. torque Nm", lambda p: 1.25 * p.torque_nm, "tightening_torque_nm"),
    ],
)
def test_a_label_that_only_looks_like_a_field(label, source, field):
    result = Result(catalog({label: source, "Rated torque Nm": "torque_nm", "Fa kN": "axial_force_kn"}))
    assert (result.column("torque_nm"), set(result.column(field))) == (TORQUES, {None})


def test_symbol_and_unit_outweigh_the_words_of_a_neighbour():
    result = Result(catalog({"or axial T Nm": "torque_nm", "forces Fax kN": "axial_force_kn"}))
    result.assert_reads(fields=["torque_nm", "axial_force_kn"])


def test_a_range_of_torques_is_not_two_series():
    result = Result(catalog({"Mt Nm": lambda p: f"{0.6 * p.torque_nm:.0f} - {p.torque_nm:.0f}", "kg": "mass_kg"}))
    assert (result.products, rules(result)) == ([], ["table-not-recognised"])


def test_a_bound_that_fails_in_most_rows_makes_all_suspect():
    result = Result(catalog({"Mt Nm": lambda p: p.bore_mm**3 * (5e-4 if p.bore_mm == 20 else 3e-4)}))
    assert (set(result.column("quality")), rules(result)) == ({"suspect"}, ["table-refuted"])


@pytest.mark.parametrize(
    ("title", "is_ours"),
    [
        ("Torque limiter TL 9 with shrink disc", False),
        ("Shaft collars SC 8\nAn economical alternative to a locking assembly", False),
        ("Clamping collars KR 5", False),
        ("Locking assemblies XY 100 for pulleys", True),
        ("Pulley locking devices XY 100", True),
    ],
)
def test_a_part_that_comes_with_one_of_ours_is_asked_about(title, is_ours):
    columns = {"Mt Nm": "torque_nm", "Fa kN": "axial_force_kn", "Screws": "screw_thread"}
    result = Result(catalog(columns, title=title))
    assert (len(result.products), rules(result)) == ((14, []) if is_ours else (0, ["table-not-recognised"]))


def test_a_mass_that_keeps_the_law_by_chance_is_no_torque():
    columns = {"L mm": "overall", "Mt Nm": "torque_nm", "Fa kN": "axial_force_kn"}
    columns |= {"Weight kg": lambda p: f"{p.overall * p.bore_mm / 2000:.3f}"}
    Result(catalog(columns).replace("\t", " ")).assert_reads(fields=["torque_nm", "axial_force_kn"])


@pytest.mark.parametrize(
    ("label", "note", "size"),
    [
        ("Torque in lb-ft", "", 1.355818),
        ("Torque in lb ft", "", 1.355818),
        ("Torque (in lbf·ft)", "", 1.355818),
        ("Torque in lb", "", 0.112985),
        ("Torque in in lb", "", 0.112985),
        ("Mt", "Torque in lb-ft", 1.355818),
        ("Mt", "Torques in lb-in, weights in lb.", 0.112985),
        ("Mt", "Torque in lb. ft.", 1.355818),
        ("Mt", "Dimensions in mm. Torque in Ft. Lbs.", 1.355818),
        ("Mt", "Torque max. in daNm", 10),
        ("Mt", "* Mt in daNm", 10),
        ("Mt da Nm", "", 10),
        ("Torque Ib-ft", "", 1.355818),
        ("Par libras-pie", "", 1.355818),
        ("Mt*", "* = ft-lb", 1.355818),
        ("Mt*", "* in-lb", 0.112985),
        ("Mt*", "*) ft-lb\n**) in-lb", 1.355818),
        ("Torque 2)", "1) kN\n2) in kgm", 9.80665),
        ("Torque¹", "¹ [daNm]", 10),
    ],
)
def test_a_unit_of_torque_after_a_preposition_or_in_a_footnote(label, note, size):
    result = Result(catalog({label: lambda p: p.torque_nm / size}, below=note))
    assert (result.column("torque_nm"), rules(result)) == (pytest.approx(TORQUES, rel=2e-3), [])


@pytest.mark.parametrize(
    ("label", "note"),
    [("Weight in lb", ""), ("Weight", "Weights in lb."), ("Weight", "All weights are in pounds"), ("Weight*", "* lbs")],
)
def test_a_mass_in_pounds_is_no_torque_in_inch_pounds(label, note):
    result = Result(catalog({"Mt Nm": "torque_nm", label: lambda p: f"{p.mass_kg / 0.45359237:.3f}"}, below=note))
    result.assert_reads(fields=["torque_nm", "mass_kg"], rel=3e-3)


@pytest.mark.parametrize("separator", ["\t", " "])
@pytest.mark.parametrize("note", ["* ft-lb", "(in ft-lb)"])
def test_a_lone_unit_whose_column_is_not_marked_is_never_passed_over(note, separator):
    result = Result(catalog({"Mt": lambda p: p.torque_nm / 1.355818}, below=note).replace("\t", separator))
    assert (result.products, rules(result)) == ([], ["table-not-recognised"])


def with_line_inside(line, size, separator):
    columns = {"Mt Nm": lambda p: p.torque_nm / (size if p in PRODUCTS[8:] else 1), "Weight kg": "mass_kg"}
    lines = catalog(columns | {"Screws": "screw_thread"}).splitlines()
    return "\n".join([*lines[:-6], line, *lines[-6:]]).replace("\t", separator)


@pytest.mark.parametrize("separator", ["\t", " "])
@pytest.mark.parametrize(
    "line", ["mm\tmm\tft-lb\tkg\t", "mm\tmm\tft-lb\tlb\t", "Torques in ft-lb", "Larger sizes have torques in ft-lb"]
)
def test_rows_below_a_change_of_unit_do_not_take_the_old_one(line, separator):
    result = Result(with_line_inside(line, 1.355818, separator))
    assert (result.column("torque_nm"), rules(result)) == (TORQUES[:8], ["table-not-recognised"])


@pytest.mark.parametrize("separator", ["\t", " "])
@pytest.mark.parametrize("line", ["mm\tmm\tN·m\tkg\t", "Torques in Nm", "1 Nm = 0.7376 ft-lb"])
def test_rows_below_the_same_units_go_on(line, separator):
    assert Result(with_line_inside(line, 1, separator)).column("torque_nm") == TORQUES


@pytest.mark.parametrize(
    "words",
    [
        "with 2 units",
        "of two assemblies in series",
        "bei 2 Spannsätzen",
        "with 2 locking assemblies",
        "con 3 calettatori",
    ],
)
@pytest.mark.parametrize("separator", ["\t", " "])
def test_ratings_of_several_elements_are_not_those_of_one(words, separator):
    columns = {f"Mt {words} [Nm]": lambda p: 2 * p.torque_nm, f"Fa {words} [kN]": lambda p: 2 * p.axial_force_kn}
    result = Result(catalog(columns).replace("\t", separator))
    assert (result.products, rules(result)) == ([], ["table-not-recognised"])
    assert "several elements" in result.raised[0].message or (separator, words) == (" ", "with 2 locking assemblies")


def test_the_rating_of_one_element_is_taken_beside_that_of_two():
    columns = {"Mt with 1 unit [Nm]": "torque_nm", "Mt with 2 units [Nm]": lambda p: 2 * p.torque_nm}
    result = Result(catalog(columns | {"Weight of 2 pcs [kg]": lambda p: 2 * p.mass_kg}))
    assert (result.column("torque_nm"), set(result.column("mass_kg"))) == (TORQUES, {None})


def test_a_count_of_elements_that_spans_the_ratings():
    cells = [(p.bore_mm, p.outer_diameter_mm, 2 * p.torque_nm, 2 * p.axial_force_kn) for p in PRODUCTS]
    head = "<tr><td colspan=2>Size<td colspan=2>With 2 units<tr><td>d mm<td>D mm<td>Mt Nm<td>Fa kN"
    body = "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in cells)
    result = Result(f"<html><h1>{TITLE}</h1><table>{head}{body}</table>", "catalog.html")
    assert (result.products, rules(result)) == ([], ["table-not-recognised"])


@given(st.text("*†()12¹⁾ in-lbftNm[].", max_size=14))
def test_a_lone_unit_is_found_by_the_mark_that_a_label_would_carry(line):
    mark, units = unit_in_footnote(line)
    assert not (mark and units) or marks_in(f"Mt {mark})") == [mark]


@pytest.mark.parametrize("separator", ["\t", " "])
@pytest.mark.parametrize(
    "note",
    [
        "Mt = Max. transmissible torque (ft-lb)",
        "Mt = torque (ft-lb); Ma = tightening torque (ft-lb)",
        "Torque in ft-lb (1 ft-lb = 1.356 Nm)",
        "Units: mm, ft-lb, kg",
        "Par en ft-lb",
        "[1] ft-lb, dry shaft",
    ],
)
def test_no_unit_is_assumed_beside_any_mention_of_another(note, separator):
    result = Result(catalog({"Mt": lambda p: p.torque_nm / 1.355818}, below=note).replace("\t", separator))
    is_withheld = (result.products, rules(result)) == ([], ["table-not-recognised"])
    assert is_withheld or result.column("torque_nm") == pytest.approx(TORQUES, rel=2e-3)


@pytest.mark.parametrize("separator", ["\t", " "])
@pytest.mark.parametrize("note", ["Ma = tightening torque in ft-lb", "Tightening torque in ft-lb"])
def test_a_note_on_one_torque_neither_loses_to_the_other_nor_reaches_it(note, separator):
    screws = {"Qty": "screw_count", "Screw": "screw_thread", "Ma": lambda p: p.tightening_torque_nm / 1.355818}
    for label in ("Mt Nm", "Mt"):
        result = Result(catalog({label: "torque_nm", **screws}, below=note).replace("\t", separator))
        assert result.column("torque_nm") in ([TORQUES] if label == "Mt Nm" else [TORQUES, []])
        for row, product in zip(result.products, PRODUCTS, strict=False):
            assert row["tightening_torque_nm"] in (None, pytest.approx(product.tightening_torque_nm, rel=5e-3))


@pytest.mark.parametrize("label", ["Torque ft#", "Mt kilogrammetri", "Couple livres-pieds"])
def test_an_unknown_word_in_the_place_of_the_unit_withholds_its_column(label):
    result = Result(catalog({label: lambda p: p.torque_nm / 1.355818, "Weight kg": "mass_kg"}))
    assert (result.products, rules(result)) == ([], ["table-not-recognised"])
    assert "is no unit of torque that we know" in result.raised[0].message


@pytest.mark.parametrize("label", ["Transmissible torque", "Torque Mt max.", "Torque values", "Torque 2)"])
def test_a_label_of_known_words_has_the_customary_unit(label):
    Result(catalog({label: "torque_nm", "Weight kg": "mass_kg"})).assert_reads(fields=["torque_nm"])


@pytest.mark.parametrize("label", ["σt Nabe N/mm²", "Zugspannung Nabe N/mm²", "Hub material Rp0.2 N/mm²"])
def test_a_stress_in_the_hub_is_no_pressure_on_it(label):
    result = Result(catalog({"Mt Nm": "torque_nm", label: lambda p: 1.7 * p.hub_pressure_mpa}))
    assert (result.column("torque_nm"), set(result.column("hub_pressure_mpa"))) == (TORQUES, {None})


@pytest.mark.parametrize(("unit", "size"), [("daN/mmq", 10), ("lb/sq.in.", 0.00689476), ("K.S.I.", 6.89476)])
def test_further_units_of_pressure(unit, size):
    result = Result(catalog({"Mt Nm": "torque_nm", f"pn {unit}": lambda p: f"{p.hub_pressure_mpa / size:.2f}"}))
    result.assert_reads(fields=["hub_pressure_mpa"], rel=2e-3)


@pytest.mark.parametrize("label", ["T", "M", "Mt Kg/m"])
def test_a_table_under_our_title_is_asked_about_if_a_column_looks_like_a_torque(label):
    rated = Result(catalog({label: "torque_nm", "Weight kg": "mass_kg"}))
    assert (rated.products, rules(rated)) == ([], ["table-not-recognised"])


def test_a_table_of_lengths_under_our_title_is_not():
    result = Result(catalog({"T": "overall", "Weight kg": "mass_kg"}))
    assert (result.products, rules(result)) == ([], [])
