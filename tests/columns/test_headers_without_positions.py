"""PDF text keeps the order of a header's words and loses their places."""

import pytest

from support import PRODUCTS, TITLE, Result
from synthetic import body_of, formatter, series

SIZE = ["bore_mm", "outer_diameter_mm", "torque_nm"]
PRESSURES = ["shaft_pressure_mpa", "hub_pressure_mpa"]
SCREWS = ["screw_count", "screw_thread", "tightening_torque_nm"]


def dump(header, values, below=""):
    figure = formatter()
    rows = [" ".join(v if isinstance(v, str) else figure(v) for v in values(p)) for p in PRODUCTS]
    return Result("\n".join([TITLE, header, *rows, below]))


def shaft(product):
    return round(0.8 * product.bore_mm)


def disc(p):
    inertia = f"{p.mass_kg * (p.outer_diameter_mm**2 + p.bore_mm**2) / 8e6:.7f}".replace(".", ",")
    screws = p.tightening_torque_nm, p.screw_count, p.screw_thread, "933", "12.9"
    rest = 300_000 // p.outer_diameter_mm, 2 * p.hub_pressure_mpa, inertia, p.mass_kg
    return p.bore_mm, shaft(p), p.torque_nm, p.outer_diameter_mm, p.body, p.overall, *screws, *rest


@pytest.mark.parametrize(
    "header",
    [
        "d d M D l H M Z n p Weight\nW max A S DIN Class max N\nmm mm Nm mm mm mm Nm Stk min-1 N/mm2 kgm2 kg",
        "d;mm;dW;mm;Mmax;Nm;D;mm;l;mm;H;mm;MA;Nm;Z;Stk S DIN Class nmax;min-1;pN;N/mm2 kgm2;Weight;kg",
        "d dW Mmax D l H MA Z nmax pN Weight\nS DIN Class\nmm mm Nm mm mm mm Nm Stk min-1 N/mm2 kgm2 kg",
    ],
    ids=["subscripts below", "cell by cell", "some symbols below"],
)
@pytest.mark.parametrize("prose", ["", "The screw length is: length - l + 2 a + y\nHALF-D only\n"], ids=["", "prose"])
def test_a_shrink_disc(header, prose):
    result = dump(prose + header.replace(";", "\n"), disc)
    result.assert_reads(fields=[*SIZE, *SCREWS, "mass_kg"])
    assert result.column("hub_pressure_mpa") == [2 * p.hub_pressure_mpa for p in PRODUCTS]
    assert result.column("shaft_mm") == [shaft(p) for p in PRODUCTS]


@pytest.mark.parametrize(
    "header",
    [
        "d D L L M F p p n M Weight\n1 t ax w n A\nmm mm mm mm Nm kN N/mm² N/mm² Nm kg",
        "d D l L T F P P z M T m\nax W N A\n[mm] [mm] [mm] [mm] [Nm] [kN] [N/mm²] [N/mm²] [Nm] [kg]",
        "d D B L M F P P Z M kg\nt a s h s",
    ],
)
def test_subscripts_on_a_line_of_their_own(header):
    dump(header, list).assert_reads()


@pytest.mark.parametrize(
    "header",
    [
        "d D L 1 L M t F ax p W p N z M A kg",
        "Alésage\nd (mm)\nØ ext.\nD (mm)\nL1\nL\nCouple (Nm)\nEffort (kN)\nPression (MPa)\nNb\nVis\nCs (Nm)\nkg",
        "Arbre Moyeu\nd D L1 L C (N.m) F (kN) Qté dim. Cs (N.m) (kg)\n(MPa) (MPa)",
        "Référence D D1 L1 L Couple Force Pression Pression Nombre Vis Serrage Poids\nNm kN N/mm² N/mm² Nm kg",
    ],
    ids=["subscripts apart", "words before symbols", "pressures by their law", "D and D1"],
)
def test_headers(header):
    dump(header, list).assert_reads()


def test_one_quantity_in_two_units():
    def values(p):
        lengths = (round(v, 3) for size in p[:2] for v in (size / 25.4, size))
        return *lengths, round(p.torque_nm / 1.3558), p.torque_nm, f"({p.torque_nm / 9.81:.0f})", p.mass_kg

    dump("Shaft Outside Dia Torque Weight\nin mm in mm ft-lb Nm (kgf·m) kg", values).assert_reads(
        fields=[*SIZE, "mass_kg"]
    )


@pytest.mark.parametrize("stub", ["XY 100-{0} {0}", "{0} {0}"])
@pytest.mark.parametrize("thousands", ["", " "])
def test_a_size_on_a_line_above_its_shafts(stub, thousands):
    figure, lines, wanted = formatter(",", thousands), ["XY 100", "Size d dw Mt Fa D L Screws kg"], []
    for p in PRODUCTS:
        lines.append(stub.format(p.bore_mm))
        for less in (4, 3, 2):
            force = round((p.bore_mm - less) ** 2 / 14, 1)
            row = [p.bore_mm - less, round(force * (p.bore_mm - less) / 2), force]
            shared = f" {p.outer_diameter_mm} {p.overall} {p.screw_thread} {figure(p.mass_kg)}"
            lines.append(" ".join(map(figure, row)) + shared * (less == 3))
            wanted.append([p.bore_mm, p.outer_diameter_mm, *row])
    names = ["bore_mm", "outer_diameter_mm", "shaft_mm", "torque_nm", "axial_force_kn"]
    result = Result("\n".join(lines))
    read = [[row[name] for name in names] for row in result.products]
    sound = [row for row, quality in zip(read, result.column("quality"), strict=True) if quality == "ok"]
    if thousands:  # a short row of three-digit groups has many readings, and may end as suspect
        assert all(row in wanted for row in sound)
        assert len(sound) > 0.7 * len(wanted)
    else:
        assert sound == wanted


def test_thousands_spaced_in_every_row():
    products = [p for p in PRODUCTS if 1000 < p.torque_nm < 100_000]
    rows = [" ".join(row) for row in body_of(products, thousands=" ")]
    Result("\n".join(["XY 100", "d D L1 L Mt Fa pw pn No. Type Ms kg", *rows])).assert_reads(products)


def test_with_one_thread_throughout_a_count_is_still_no_torque():
    products = [p for p in series(1) if p.screw_thread == "M6"]
    rows = [" ".join(row[:11]) for row in body_of(products)]
    header = "d D H H1 Ct Fa Pa Pm Vis Cs\nmm mm mm mm N.m kN MPa MPa Nbre Filetage N.m"
    Result("\n".join(["XY 100", header, *rows])).assert_reads(products, [*SIZE, *SCREWS])


@pytest.mark.parametrize(
    ("header", "extra"),
    [("Type B 12\nd D L Mt", None), ("d D L Mt Prix HT", "20,82"), ("d D L Mt Cap Screws", "M6")],
)
def test_words_are_no_dimensions(header, extra):
    result = dump(header, lambda p: (*p[:2], p.body, p.torque_nm, *filter(None, [extra])))
    assert {row["symbol"] for row in result.tables["dimensions"]} == {"L"}


def test_a_force_in_kilograms():
    def values(p):
        return *p[:2], round(p.torque_nm / 9.80665, 1), round(p.axial_force_kn / 0.00980665)

    result = dump("COUPLE EFFORT\nd D m.kg", values)
    assert result.column("axial_force_kn") == pytest.approx([p.axial_force_kn for p in PRODUCTS], rel=1e-3)


def test_two_readings_that_fit_alike_leave_no_row():
    result = dump("d D Mt", lambda p: (*p[:2], p.torque_nm, round(1.5 * p.outer_diameter_mm)))
    assert result.column("outer_diameter_mm") == [p.outer_diameter_mm for p in PRODUCTS]
    result = dump("d Mt D", lambda p: (p.bore_mm, p.torque_nm, p.outer_diameter_mm, p.outer_diameter_mm + 8))
    assert (result.products, [finding.rule for finding in result.raised]) == ([], ["table-not-recognised"])
    assert "d in column 1, D in 3 or 4, Mt in 2" in result.raised[0].message


def test_a_drawings_letters_beside_the_rows_harm_nothing():
    dump("d D L1 L Mt Fa pw pn No. Type Ms kg", lambda p: (*p, *["L2"] * (p.bore_mm == 40))).assert_reads()


def test_a_bore_that_the_header_does_not_place_is_never_silently_the_shaft():
    result = dump("d Mt D\nmm Nm mm", lambda p: (p.bore_mm, shaft(p), p.torque_nm, p.outer_diameter_mm))
    for row, product in zip(result.products, PRODUCTS, strict=True):
        assert row["quality"] == "suspect" or (row["bore_mm"], row["shaft_mm"]) == (product.bore_mm, shaft(product))


@pytest.mark.parametrize(
    "header",
    ["Ø arbre Ø moyeu Longueur Couple\nd D L Nm", "Pour arbre et moyeu\nd D Mt\nmm mm mm Nm", "Moyeu\nd D L Mt"],
)
def test_a_length_is_no_pressure(header):
    result = dump(header, lambda p: (p.bore_mm, p.outer_diameter_mm, p.overall, p.torque_nm))
    assert result.column("torque_nm") == [p.torque_nm for p in PRODUCTS]
    assert {row[name] for row in result.products for name in PRESSURES} == {None}


@pytest.mark.parametrize(
    "footer",
    ["Tél. 01 99 00 32 90", "Tel. +49 (0) 30 23125 0 Fax +49 (0) 30 23125 99", "Catalogue général - 2022 - 116"],
)
def test_a_footer_is_no_row(footer):
    dump("d D L1 L Mt Fa pw pn No. Type Ms kg", list, footer).assert_reads()


@pytest.mark.parametrize("example", ["Ordering example: XY 100 50 80", "Ordering example\nSeries d D\nXY 100 55 85"])
def test_an_ordering_example_is_no_row(example):
    dump("d D L1 L Mt Fa pw pn No. Type Ms kg", list, example).assert_reads()


@pytest.mark.parametrize(
    "cells",
    [
        lambda p: (p[0], "x", *p[1:]),
        lambda p: (*p[:8], f"{p.screw_count} {p.screw_thread}", *p[10:]),
        lambda p: (f"615 {p.bore_mm:03} 00", *p),
        lambda p: ("XY 100", *p),
        lambda p: (*p, *["●"] * (p.bore_mm % 3 > 0)),
        lambda p: (*p, "✓" if p.bore_mm % 3 else "-", f"{p.bore_mm},50 €"),
    ],
    ids=["x", "screws", "article", "series", "tick", "tick or dash, price"],
)
def test_one_cell_per_line(cells):
    header = ["d x D", "L1", "L", "Mt", "Fa", "pw", "pn", "No.", "Type", "Ms", "kg"]
    body = [v if isinstance(v, str) else formatter()(v) for p in PRODUCTS for v in cells(p)]
    Result("\n".join(["XY 100", *header, *body])).assert_reads()
