"""Tables whose labels are unknown, garbled or contradictory, and that the laws can still read."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import FIELDS, PRODUCTS, Result, table, text_of
from synthetic import HEADER, body_of, series

RATINGS = FIELDS[:6]
NONSENSE = [f"Qq{letter}x" for letter in "abcdefghijkl"]


def without(rows, *columns):
    return [[cell for j, cell in enumerate(row) if j not in columns] for row in rows]


def reasons(result):
    return {column["field"]: column["reason"] for column in result.tables["columns"]}


@settings(max_examples=20)
@given(st.integers(0, 10_000), st.sets(st.integers(2, 11).filter(lambda column: column != 4), max_size=4))
def test_shuffled_columns_under_nonsense_are_read_rightly_or_not_at_all(seed, gone):
    products = series(seed, 16)
    order = [j for j in random.Random(seed).sample(range(12), 12) if j not in gone]
    result = Result(text_of([[row[j] for j in order] for row in table(products, NONSENSE)], ";"), "a.csv")
    assert result.products or [finding.rule for finding in result.raised] == ["table-not-recognised"]
    for row, product in zip(result.products, products, strict=False):
        assert all(row[name] in (None, getattr(product, name)) for name in FIELDS), row


def test_all_that_a_law_ties_is_read_and_the_rest_is_asked():
    result = Result(text_of(table(header=NONSENSE), ";"), "a.csv")
    result.assert_reads(fields=FIELDS[:-1], findings=["column-unnamed"])
    assert {column["ground"] for column in result.tables["columns"]} == {"law", None}
    assert "column 12 as mass_kg" in result.raised[0].message
    assert [offer["text"] for offer in result.catalog.tables[0].offers] == ["column 12 as mass_kg"]


def test_too_few_rows_prove_nothing():
    result = Result(text_of(table(PRODUCTS[::2], NONSENSE), ";"), "a.csv")
    assert (result.products, [finding.rule for finding in result.raised]) == ([], ["table-not-recognised"])


def test_two_columns_that_can_both_be_d_leave_a_choice():
    rows = [[row[0], row[1], str(int(row[1]) + 8), *row[4:6]] for row in body_of(PRODUCTS)]
    result = Result(text_of([NONSENSE[:5], *rows], ";"), "a.csv")
    (finding,) = result.raised
    assert (result.products, "d in column 1, D in 2 or 3, Mt in 4" in finding.message) == ([], True)
    assert [sorted(offer["columns"]) for offer in result.catalog.tables[0].offers] == [["1", "2", "4"], ["1", "3", "4"]]
    hint = 'tables: [{anchor: "XY 100", columns: {2: outer_diameter_mm}}]'
    hinted = Result(text_of([NONSENSE[:5], *rows], ";"), "a.csv", hint)
    hinted.assert_reads(fields=FIELDS[:4], findings=["column-unnamed"])


def test_one_law_does_not_make_a_table_ours_without_a_title():
    rows = [[row[0], row[1], *row[4:6]] for row in body_of(PRODUCTS)]
    assert Result(text_of([NONSENSE[:4], *rows], ";", "Series 7"), "a.csv").products == []


@pytest.mark.parametrize(
    "header",
    ["Ms d D B L M F PW PN Ms", "Ms\nd D B L M F PW PN Ms\n[rnm] [rnm] [rnm] [rnm] [Nrn] [kN] [N/rnm] [N/rnm] [Nrn]"],
    ids=["no units", "garbled units"],
)
def test_a_drawings_label_in_front_and_no_unit_that_we_know(header):
    result = Result(text_of([[header], *without(body_of(PRODUCTS), 8, 9, 11)], " "))
    result.assert_reads(fields=RATINGS, findings=[finding.rule for finding in result.raised])
    assert set(result.column("quality")) == {"ok"}


def test_symbols_alone_and_a_tightening_torque_without_its_thread():
    rows = [[f"XY100-{row[0]}", *row[:3], row[10], *row[4:8]] for row in body_of(PRODUCTS)]
    result = Result(text_of([["model", "d", "D", "B", "TA", "T", "Fax", "PW", "PN"], *rows], ";"), "a.csv")
    result.assert_reads(fields=[*RATINGS, "tightening_torque_nm"])


def test_words_that_contradict_their_symbols_and_units():
    header = [*HEADER[:4], "Axial Load Mt Nm", "Torque Ta kN", *HEADER[6:]]
    Result(text_of(table(header=header), ";"), "a.csv").assert_reads()


def test_a_garbled_unit_is_read_only_where_every_other_is_refuted():
    result = Result(text_of(table(header=[*HEADER[:6], "pw (N/rnrn)", *HEADER[7:]])))
    result.assert_reads(findings=["header-unit"])


@pytest.mark.parametrize("separator", ["\t", ";"])
def test_swapped_labels_above_a_row_of_units_keep_their_columns(separator):
    symbols, units = zip(*(label.partition(" ")[::2] for label in HEADER), strict=True)
    symbols = [*symbols[:6], "pn", "pw", *symbols[8:]]
    result = Result(text_of([symbols, units, *body_of(PRODUCTS)], separator), "a.csv" if separator == ";" else "a.txt")
    printed = [(column["header"], column["field"]) for column in result.tables["columns"][6:8]]
    assert printed == [("pn N/mm²", "hub_pressure_mpa"), ("pw N/mm²", "shaft_pressure_mpa")]
    assert ([finding.rule for finding in result.raised], set(result.column("quality"))) == (
        ["table-refuted"],
        {"suspect"},
    )


def test_a_label_that_has_shifted_is_told_of_and_quoted_where_it_is_printed():
    top = ["Dimensions", "Torque", "Axial force", "Pressure", "Screws", "Weight"]
    symbols = ["", "d", "D", "L1", "L", "Mt", "Fa", "pw", "pn", "No.", "Type", "Ms", "kg"]
    result = Result(text_of([top, symbols, *body_of(PRODUCTS)]))
    assert (result.raised, "header-shifted" in [finding.rule for finding in result.findings]) == ([], True)
    hub = next(column for column in result.tables["columns"] if column["field"] == "hub_pressure_mpa")
    assert (hub["header"], "its label is taken to be “pn”" in hub["reason"]) == ("pw", True)


def test_a_reason_names_no_law_whose_columns_the_table_lacks():
    header = [*HEADER[:8], "n", *HEADER[9:]]
    result = Result(text_of(without(table(header=header), 5)))
    assert reasons(result)["screw_count"] == "its header allows it, and bolt-circle holds"


@pytest.mark.parametrize("rows", [(3, 4, 5, 6, 7), (1, 12, 20, 37, 38)], ids=["together", "apart"])
def test_a_few_damaged_pressures_cost_only_themselves(rows):
    products = series(1)
    for row in rows:
        products[row] = products[row]._replace(
            shaft_pressure_mpa=products[row].shaft_pressure_mpa * (10 if row % 2 else 0.1)
        )
    products[30] = products[30]._replace(hub_pressure_mpa=round(0.7 * products[30].hub_pressure_mpa))
    result = Result(text_of(table(products), " "))
    assert [row for row, quality in enumerate(result.column("quality")) if quality != "ok"] == sorted([*rows, 30])
    assert [finding.rule for finding in result.raised] == ["pressure-ratio"] * 6


def test_the_shafts_labels_head_their_torques_too():
    lines = ["Shrink disc XY 7", "Shaft Diameter", "Transmitted Torque", "d", "ds", "ds", "ds", "ds", "D", "L"]
    bores = (30, 40, 50, 62, 75, 90, 110, 125)
    shafts = [(round(0.72 * bore), round(0.82 * bore)) for bore in bores]
    for bore, pair in zip(bores, shafts, strict=True):
        lines += map(str, [bore, *pair, *(shaft**3 // 50 for shaft in pair), round(1.8 * bore), 14 + bore // 5])
    read = sorted((row["shaft_mm"], row["torque_nm"]) for row in Result("\n".join(lines)).products)
    assert read == sorted((shaft, shaft**3 // 50) for pair in shafts for shaft in pair)


def test_two_part_codes_on_the_first_line_of_a_table_stay_with_their_row():
    cells = [cell for row in body_of(PRODUCTS) for cell in (f"XYA{int(row[0]):04} XYB{int(row[0]):04}", *row)]
    result = Result("\n".join(["Locking assembly XY 100", "Part Number", "Part Number", *HEADER, *cells]))
    assert [code[3:] for code in result.column("designation")] == [f"{p.bore_mm:04}" for p in PRODUCTS]


def test_further_bores_of_one_body_in_text_with_one_cell_per_line():
    lines, wanted = (
        ["Rigid coupling XY 9", "Part Number", "d mm", "D mm", "L mm", "Qty", "Size", "Mt Nm", "Weight kg"],
        [],
    )
    for body, bores in zip((20, 30, 40, 50, 60, 70, 80), (3, 3, 5, 4, 5, 4, 3), strict=True):
        outer, thread = 2 * body + 16, f"M{2 * (body // 20) + 4}"
        for n, bore in enumerate(range(body, body + bores)):
            torque, mass = round(bore * body**2 / 70), round(body**2 / 700 * (1 - n / 50), 2)
            shared = [] if n else [outer, body + 10, 6 + body // 20, thread]
            lines += map(str, [f"XYK{body}0{bore}", bore, *shared, torque, mass])
            wanted.append((bore, outer, torque))
    rows = Result("\n".join(lines)).products
    assert [(row["bore_mm"], row["outer_diameter_mm"], row["torque_nm"]) for row in rows] == wanted


def test_a_force_is_never_taken_for_the_d_of_a_table_that_has_lost_it():
    result = Result(text_of([HEADER, *without(body_of(PRODUCTS), 1)], ";"), "a.csv")
    assert (result.products, [finding.rule for finding in result.raised]) == ([], ["table-not-recognised"])


def test_a_label_over_an_empty_last_column_asks_whether_the_others_have_moved():
    rows = [[*row[:2], row[4], row[7], ""] for row in body_of(PRODUCTS)]
    result = Result(text_of([["d mm", "D mm", "Mt Nm", "pw MPa", "pn MPa"], *rows], ";"), "a.csv")
    assert ["“pn MPa” stands over no values" in finding.message for finding in result.raised] == [True]
    assert set(result.column("quality")) == {"suspect"}


def test_a_bare_number_among_threads_is_no_thread():
    rows = table()
    rows[5][9] = "8"
    result = Result(text_of(rows, ";"), "a.csv")
    assert (result.products[4]["screw_thread"], result.products[4]["quality"]) == (None, "suspect")


def test_diameters_that_grow_together_are_no_pressures():
    rows = [[p.bore_mm, p.outer_diameter_mm, p.torque_nm, p.bore_mm + 6] for p in PRODUCTS]
    rows = [[*map(str, row), str(round(row[3] * row[1] / row[0]))] for row in rows]
    result = Result(text_of([NONSENSE[:5], *rows], ";"), "a.csv")
    assert {row["shaft_pressure_mpa"] for row in result.products} <= {None}


def test_a_shaft_that_is_wider_than_its_bore_is_not_left_out_in_silence():
    rows = [[p.bore_mm, p.outer_diameter_mm + 20, p.bore_mm + 6, p.torque_nm] for p in PRODUCTS]
    text = text_of([["d mm", "D mm", "dw mm", "Mt Nm"], *([*map(str, row)] for row in rows)], ";", "Shrink disc XY 7")
    assert set(Result(text, "a.csv").column("quality")) == {"suspect"}


def test_a_unit_on_an_unplaced_label_is_a_rival_of_the_row_of_units():
    products = [p._replace(tightening_torque_nm=round(p.tightening_torque_nm / 1.3558, 1)) for p in PRODUCTS]
    header = " ".join([*NONSENSE[:11], "(ft-lb)", NONSENSE[11]]) + "\nmm mm mm mm Nm kN MPa MPa kg"
    result = Result(text_of([[header], *body_of(products)], " "))
    for read, product in zip(result.column("tightening_torque_nm"), PRODUCTS, strict=True):
        assert read is None or read == pytest.approx(product.tightening_torque_nm, rel=0.01)


def test_a_sound_pressure_does_not_give_way_to_a_torque_that_no_law_bears_out():
    rows = [[*row[:2], f"{p.torque_nm / 10:.0f}", row[7]] for row, p in zip(body_of(PRODUCTS), PRODUCTS, strict=True)]
    assert "ok" not in Result(text_of([["d mm D mm Mt Nm pn MPa"], *rows], " ")).column("quality")


def test_columns_without_any_figure_raise_nothing():
    rows = table(PRODUCTS[:6])
    for row in rows[2:]:
        row[9] = "0"
    assert len(Result(text_of(rows, ";"), "a.csv").products) == 6
    dashed = [HEADER, *([*row[:11], "-"] for row in body_of(PRODUCTS))]
    hinted = Result(text_of(dashed, " "), hints='tables: [{anchor: "XY 100", columns: {12: tightening_torque_nm}}]')
    assert "hint-misfit" in [finding.rule for finding in hinted.raised]


@pytest.mark.parametrize(
    ("header", "torque"),
    [("Bore d Mt", lambda p: p.torque_nm), ("d D Mt", lambda p: 9 * p.bore_mm)],
    ids=["d taken for D", "a length taken for the torque"],
)
def test_an_order_that_no_law_bears_out_has_to_be_plain(header, torque):
    rows = [[str(p.bore_mm), str(p.outer_diameter_mm), str(torque(p))] for p in PRODUCTS[:8]]
    result = Result(text_of([[header], *rows], " "))
    assert (result.products, [finding.rule for finding in result.raised]) == ([], ["table-not-recognised"])


def test_damaged_outer_diameters_of_thin_rings_do_not_hand_d_to_the_spacer():
    bores = [20, 25, 30, 35, 40, 50, 60, 80, 100, 120, 150]
    outers = [round(1.15 * bore) + 2 for bore in bores]
    printed = [outer // 10 if outer > 130 else outer for outer in outers]
    rows = [
        [d, shown, d**3 // 250, round(d**2 / 125, 1), true - 0.2]
        for d, shown, true in zip(bores, printed, outers, strict=True)
    ]
    header = ["d mm", "D mm", "Mt Nm", "Fa kN", "Outer D1 mm"]
    result = Result(text_of([header, *([f"{value:g}".replace(".", ",") for value in row] for row in rows)], " "))
    assert result.column("outer_diameter_mm") == printed
    assert result.column("quality")[-2:] == ["suspect"] * 2
