"""The header decides, order is kept, every published column has a ground, and the rest is withheld."""

import pytest

from catproof.hints.hint_file import Hints, TableHint
from support import FIELDS, PRODUCTS, TITLE, Result, table, text_of
from synthetic import HEADER, formatter, series

SIZE = ["bore_mm", "outer_diameter_mm", "torque_nm"]


def relabelled(column, label, drop=(), separator="\t"):
    rows = table()
    rows[0][column] = label
    return Result(text_of([[cell for j, cell in enumerate(row) if j not in drop] for row in rows], separator))


def listing(header, values, title=TITLE, separator="\t", products=PRODUCTS, **more):
    figure = formatter(".")
    rows = [[v if isinstance(v, str) else figure(v) for v in values(p)] for p in products]
    return Result(text_of([header.split(";"), *rows], separator, title), **more)


def size(p):
    return p.bore_mm, p.outer_diameter_mm, p.torque_nm


def test_each_column_is_published_with_its_header_field_unit_and_ground():
    columns = relabelled(5, "Qwxz").tables["columns"]
    assert [(c["position"], c["header"], c["field"], c["unit"], c["ground"]) for c in columns[2:7]] == [
        (3, "L1 mm", "dimension:L1", "mm", "header"),
        (4, "L mm", "dimension:L", "mm", "header"),
        (5, "Mt Nm", "torque_nm", "Nm", "header"),
        (6, "Qwxz", "axial_force_kn", "kN", "law"),
        (7, "pw N/mm²", "shaft_pressure_mpa", "N/mm²", "header"),
    ]
    assert "Mt = Fa" in columns[5]["reason"]
    assert len({column["table"] for column in columns}) == 1


def test_values_never_outvote_a_label_that_stands_over_them():
    """The weights are whole numbers beside the thread, and look more like a count than the count does."""
    result = listing(
        "d;D;Mt Nm;Qty;Ms Nm;Size;Weight kg",
        lambda p: (*size(p), p.screw_count, p.tightening_torque_nm, p.screw_thread, max(round(p.mass_kg), 1)),
    )
    assert result.column("screw_count") == [p.screw_count for p in PRODUCTS]


def test_a_law_objects_to_swapped_labels_and_does_not_swap_them_back():
    rows = table()
    rows[0][6:8] = rows[0][7], rows[0][6]
    result = Result(text_of(rows))
    assert result.column("hub_pressure_mpa") == [p.shaft_pressure_mpa for p in PRODUCTS]
    assert "ok" not in result.column("quality")


def test_a_column_that_nothing_names_is_withheld_with_one_finding_that_quotes_the_header():
    result = relabelled(11, "", separator=" ")
    result.assert_reads(fields=FIELDS[:-1], findings=["column-unnamed"])
    assert set(result.column("mass_kg")) == {None}
    assert "Ms Nm" in result.raised[0].message
    assert result.tables["columns"][11]["ground"] is None


def test_lengths_with_a_label_too_few_are_all_withheld():
    result = relabelled(2, "", separator=" ")
    result.assert_reads(findings=["column-unnamed"])
    assert result.tables["dimensions"] == []


@pytest.mark.parametrize("separator", ["\t", " "])
def test_an_unknown_unit_is_never_the_default(separator):
    in_foot_pounds = [p._replace(tightening_torque_nm=round(p.tightening_torque_nm / 1.356)) for p in PRODUCTS]
    result = Result(text_of(table(in_foot_pounds, [*HEADER[:10], "Ms (zorp)", HEADER[11]]), separator))
    assert set(result.column("tightening_torque_nm")) == {None}
    assert ["zorp" in finding.message for finding in result.raised] == [True]
    result = relabelled(4, "Mt (zorp)", drop=[5], separator=separator)
    assert (result.products, ["zorp" in finding.message for finding in result.raised]) == ([], [True])


def test_a_law_may_tell_an_unknown_unit():
    relabelled(4, "Mt (zorp)").assert_reads(findings=["header-unit"])


def test_no_unit_in_an_inch_table_is_no_metric_unit():
    result = listing(
        "d (in);D (in);Mt (ft-lb);Weight", lambda p: (p.bore_mm / 25, p.outer_diameter_mm / 25, *p[4:5], p.mass_kg)
    )
    assert (set(result.column("mass_kg")), len(result.products)) == ({None}, len(PRODUCTS))


def test_a_header_in_tiers_with_the_units_in_the_second():
    first = "Part;Number;d;(inch);D;(inch);L;(inch);Locking Screws;Ma;Mt;Th;Ph;Shipping;Weight;(lb)"
    second = "Install;Torque;(in lb);Maximum Transmitted;Hub;Pressure;(psi);Qty;Size;Torque;(ft lb);Thrust;(lbs)"

    def values(p):
        lengths = [f"{length / 25.4:.3f}".replace(".", ". ") for length in (p.bore_mm, p.outer_diameter_mm, p.body)]
        screws = p.screw_count, f"{p.screw_thread} x 20", round(p.tightening_torque_nm / 0.112985)
        ratings = p.torque_nm / 1.355818, p.axial_force_kn / 0.00444822, p.hub_pressure_mpa / 0.00689476
        return f"T9020{p.bore_mm:03}", *lengths, *screws, *map(round, ratings), p.mass_kg / 0.453592

    result = listing(f"A;d;L;D;{first};{second}", values, separator="\n")
    result.assert_reads(fields=[name for name in FIELDS if name != "shaft_pressure_mpa"], rel=4e-3)


def test_a_header_that_names_columns_which_the_text_has_lost():
    result = Result(text_of([HEADER, *([row[j] for j in (0, 1, 4, 11)] for row in table()[1:])], "\n"))
    assert (result.products, [finding.rule for finding in result.raised]) == ([], ["table-not-recognised"])


def test_a_bore_and_a_torque_are_not_enough():
    result = listing("d;D;Mt Nm", size, "XY 100")
    assert (result.products, [finding.rule for finding in result.raised]) == ([], ["table-not-recognised"])
    assert {column["field"] for column in result.tables["columns"]} == {None}
    hinted = listing("d;D;Mt Nm", size, "XY 100", hints=Hints(tables=(TableHint("XY 100", "XY 100"),)))
    hinted.assert_reads(fields=SIZE)


def test_columns_that_only_our_parts_have_are_enough():
    listing("d;D;Mt Nm;pn MPa", lambda p: (*size(p), p.hub_pressure_mpa), "XY 100").assert_reads(fields=SIZE)


def test_couplings_beside_clamping_sets_are_one_line_for_all():
    rows = [["d", "D", "Mt Nm"], *([str(value) for value in size(p)] for p in series(3, 8))]
    pages = [text_of(rows, title="Flexible coupling AB 1"), text_of(table()), text_of(rows, title="Freewheel AB 2")]
    result = Result("\f".join(pages))
    result.assert_reads()
    assert [(finding.rule, "pages 1, 3" in finding.message) for finding in result.findings] == [("other-tables", True)]


@pytest.mark.parametrize(
    ("columns", "factors", "rule"),
    [((4, 5), (1.37, 0.61, 1.83), "table-refuted"), ((4, 6, 11), (1.37, 0.7, 4, 0.7, 1.4, 0.2), "table-misread")],
    ids=["one law", "several laws"],
)
def test_a_table_in_which_most_rows_fail_is_one_finding(columns, factors, rule):
    rows = table()
    for i, row in enumerate(rows[2:-3]):
        column = columns[i % len(columns)]
        row[column] = f"{float(row[column].replace(',', '.')) * factors[i % len(factors)]:.1f}".replace(".", ",")
    result = Result(text_of(rows, ";"), "a.csv")
    assert [finding.rule for finding in result.raised] == [rule]
    assert set(result.column("quality")) == {"suspect"}


def test_russian_headers_and_units():
    header = (
        "Обозначение;d (мм);D (мм);B (мм);L (мм);Момент M (Н·м);Осевое усилие F (кн);Давле-\nние на вал PW (н/\nмм²);"
        "Давление на ступицу PН (Н/мм²);Кол-во болтов;Обозначе-\nние болтов;Момент затяжки болтов Ms (нм);Вес (кг)"
    )
    result = listing(header, lambda p: (f"CE01\u2003{p.bore_mm}", *p), "Зажимные элементы", "\n")
    result.assert_reads()
    assert set(result.column("series")) == {"CE 01"}


@pytest.mark.parametrize("separator", ["\t", " "])
def test_inch_fractions_and_inch_screws(separator):
    sizes = {"3/4": 0.75, "7/8": 0.875, "1": 1, "1 3/16": 1.1875, "1½": 1.5, "2": 2}
    screws = ["#10-32", "1/4-20 x 1", "1/4-20 x 1", '5/16"-18', "3/8-16 UNC", "3/8-16"]
    rows = [
        [text, f"{d + 1.1:.3f}", f"{round(280 * d * d)}", screw]
        for (text, d), screw in zip(sizes.items(), screws, strict=True)
    ]
    result = Result(text_of([["d (inch)", "D (inch)", "Mt (ft-lb)", "Screw size"], *rows], separator))
    assert result.column("bore_mm") == pytest.approx([25.4 * d for d in sizes.values()])
    assert result.column("outer_diameter_mm") == pytest.approx([25.4 * (d + 1.1) for d in sizes.values()], abs=0.02)
    assert result.column("screw_thread") == ["#10-32", "1/4-20", "1/4-20", "5/16-18", "3/8-16", "3/8-16"]


def test_a_decimal_comma_on_one_page_of_a_catalog_with_points():
    def page(number, mark):
        rows = [[f"{d:.4f}", f"{d + 1.709:.3f}", "3.543", str(round(1300 * d * d))] for d in (4, 4.25, 4.5, 5, 6)]
        rows = [
            ["d inch", "D inch", "L inch", "Mt Lb-ft"],
            *([cell.replace(".", mark) for cell in row] for row in rows),
        ]
        return text_of(rows, title=f"Locking assembly XY {number}")

    outer = Result("\f".join([page(1, "."), page(2, ","), page(3, ".")])).column("outer_diameter_mm")
    assert outer == pytest.approx([25.4 * (d + 1.709) for d in (4, 4.25, 4.5, 5, 6)] * 3)


def test_the_total_of_two_partial_torques_is_the_rating():
    def values(p):
        part = round(0.6 * p.torque_nm)
        return *size(p)[:2], part, p.torque_nm - part, p.torque_nm

    listing("d;D;Mt1 Nm;Mt2 Nm;Mt Nm", values).assert_reads(fields=SIZE)


@pytest.mark.parametrize("shafts", [[3] * 8, [2, 3, 3, 2, 3, 2, 2, 3]], ids=["three each", "two or three"])
def test_further_shafts_in_text_with_one_cell_per_line(shafts):
    cells, wanted = [], []
    for bore, count in zip((30, 40, 50, 62, 75, 90, 110, 125), shafts, strict=True):
        for n in range(count):
            shaft = round(0.74 * bore) + 2 * n
            force = round(shaft**2 / 25)
            ratings = [round(force * shaft / 2), force]
            cells += [shaft, *ratings] if n else [bore, 2 * bore, shaft, 14 + bore // 5, "M8", 30, *ratings, bore / 50]
            wanted.append((bore, shaft, ratings[0]))
    header = ["d", "D", "dw", "L", "Screws", "Ms Nm", "Mt Nm", "Fa kN", "Price"]
    result = Result("\n".join(["Shrink disc XY 7", *header, *map(str, cells)]))
    assert [(row["bore_mm"], row["shaft_mm"], row["torque_nm"]) for row in result.products] == wanted


def test_the_holes_between_the_count_and_the_thread_are_no_count():
    def values(p):
        screws = p.screw_count, int(p.screw_thread[1:]) + 1, p.screw_thread
        return p.bore_mm, p.outer_diameter_mm, p.torque_nm, p.tightening_torque_nm, *screws

    result = listing("d;D;Mt Nm;Ms Nm;Z;dB;S", values, separator=" ")
    result.assert_reads(fields=["screw_count", "screw_thread"])


def test_a_size_whose_inches_are_named_plainly_outranks_another_ring():
    def values(p):
        inches = [round(size / 25.4, 3) for size in (p.bore_mm, p.outer_diameter_mm)]
        return p.bore_mm, p.outer_diameter_mm, *inches, p.torque_nm, inches[0] + 0.1, inches[1] - 0.1

    result = listing("dxD mm;dxD mm;d inch;D inch;Mt Nm;Inside d1 inch;Outside D1 inch", values)
    result.assert_reads(fields=["bore_mm", "outer_diameter_mm"])


def test_a_table_without_any_header_is_read_where_two_laws_hold():
    rows = [[f"{row[0]} x {row[1]}", *row[2:8]] for row in table()[1:]]
    Result(text_of(rows, title="")).assert_reads(fields=FIELDS[:6], findings=["column-unnamed", "series-unnamed"])


@pytest.mark.parametrize(("less", "more"), [(0, 9), (5, 0)])
def test_part_codes_that_contradict_a_whole_column(less, more):
    result = listing("Code;d;D;Mt Nm", lambda p: (f"XY{p.bore_mm - less}x{p.outer_diameter_mm + more}", *size(p)))
    assert ([finding.rule for finding in result.raised], set(result.column("quality"))) == (["code-size"], {"suspect"})


def test_a_part_code_may_name_the_shaft_in_place_of_the_bore():
    def values(p):
        return f"XY{p.bore_mm - 4}x{p.outer_diameter_mm}", p.bore_mm - 4, *size(p)

    result = listing("Code;dw;d;D;Mt Nm", values, "Shrink disc XY 7")
    result.assert_reads(fields=["bore_mm", "outer_diameter_mm"])


def test_a_shrink_disc_whose_only_diameter_is_the_shaft():
    result = listing("dw;D;Mt Nm;Fa kN", lambda p: (*size(p), p.axial_force_kn), "Shrink disc XY 7")
    assert [finding.rule for finding in result.raised] == ["column-ambiguous"]


def test_a_table_with_forces_and_no_torque_is_a_warning():
    result = listing("d;D;Fa kN", lambda p: (p.bore_mm, p.outer_diameter_mm, p.axial_force_kn))
    assert [finding.rule for finding in result.raised] == ["table-not-recognised"]
