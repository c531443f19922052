"""Orderable parts: their ids, order codes, comparable lengths and families."""

import random
from pathlib import Path

import pytest

import catproof
from catproof.articles.nominal import nominal
from catproof.model.records import Cell
from support import PRODUCTS, build, put, table, text_of
from synthetic import HEADER, series

DISCS = """Shrink disc SD 7
d mm\tD mm\tdw mm\tMt Nm\tFa kN\tl mm\tL mm\tB mm\tNo.\tType\tMs Nm
""" + "".join(
    f"{d}\t{2 * d - 10}\t{shaft}\t{round(shaft * shaft * d / 70)}\t{round(shaft * d / 35, 1)}"
    f"\t{d // 3}\t{d // 3 + 7}\t{d // 3 + 7 + head}\t{count}\tM{thread}\t{tightening}\n"
    for d, count, thread, head, tightening in (
        (50, 8, 6, 4, 12), (55, 8, 6, 4, 12), (62, 10, 6, 4, 12), (75, 7, 8, 5.3, 30), (80, 7, 8, 5.3, 30),
        (90, 10, 8, 5.3, 30), (110, 9, 10, 6.4, 59), (125, 12, 10, 6.4, 59),
    )
    for shaft in (d - 12, d - 10, d - 8)
)  # fmt: skip


def articles():
    assert build() == 0
    return catproof.load("articles", include_suspect=True)


def catalog(name, title, products=PRODUCTS, hints=""):
    put(f"{name}.txt", text_of(table(products), title=f"Locking assembly {title}"))
    put(f"{name}.yaml", hints)


def test_a_disc_with_three_shafts_is_one_article_with_its_width():
    put("discs.txt", DISCS)
    first = articles().iloc[0]
    products = catproof.load("products", include_suspect=True)
    assert (len(products), products.article_id.nunique()) == (24, 8)
    assert (first.bore_mm, first.min_shaft_mm, first.max_shaft_mm) == (50, 38, 42)
    assert (first.width_mm, first.body_width_mm, first.width_has_screws) == (27, 23, True)


def test_the_id_outlasts_a_new_file_name_new_ratings_and_new_names():
    catalog("2019", "XY 100", hints="maker: Acme")
    before = articles().article_id.tolist()
    for path in Path("raw").iterdir():
        path.unlink()
    derated = [
        p._replace(torque_nm=round(p.torque_nm * 0.9), axial_force_kn=round(p.axial_force_kn * 0.9, 1))
        for p in PRODUCTS
    ]
    catalog("2026", "XY 100", derated[1:], "maker: Zenith\nrename: {XY 100: Z 1}")
    after = articles()
    assert after.article_id.tolist() == before[1:]
    assert set(zip(after.maker, after.series, strict=True)) == {("Zenith", "Z 1")}


@pytest.mark.parametrize(("second_maker", "count"), [("Acme GmbH", 1), ("Zenith", 2)])
def test_two_catalogs_share_an_article_only_if_the_maker_is_the_same(second_maker, count):
    catalog("a", "XY 100", hints="maker: Acme")
    catalog("b", "XY 100", hints=f"maker: {second_maker}")
    assert articles().article_id.nunique() == count * len(PRODUCTS)


def test_an_order_code_follows_from_a_pattern_or_is_null():
    catalog("a", "XY 100", hints='series: [{names: [XY 100], order_code: "X {d:03}/{D}"}]')
    catalog("b", "XY 200", series(2, 14))
    found = articles().groupby("series").order_code
    assert (found.first()["XY 100"], found.count()["XY 200"]) == ("X 020/45", 0)


@pytest.mark.parametrize("separator", ["\t", "   "])
@pytest.mark.parametrize("form", ["KB100 {d} - {D}", "CE04 {d}"])
def test_a_printed_code_stays_whole_and_its_star_is_a_note(form, separator):
    codes = [form.format(d=p.bore_mm, D=p.outer_diameter_mm) for p in PRODUCTS]
    printed = ["Code", codes[0] + "*", *codes[1:]]
    put("a.txt", text_of([[code, *row] for code, row in zip(printed, table(), strict=True)], separator))
    found = articles()
    assert found.order_code.tolist() == codes
    assert found.note.fillna("").tolist()[:2] == ["*", ""]


def test_a_length_has_a_meaning_only_with_a_ground():
    catalog("law", "XY 100")
    odd = [p._replace(overall=p.body * 2 + 1) for p in series(5, 14)]
    catalog("none", "XY 200", odd)
    catalog(
        "hinted",
        "XY 300",
        [p._replace(overall=p.overall + 9) for p in odd],
        "series: [{names: [XY 300], lengths: {width_mm: L}}]",
    )
    first = articles().groupby("series").head(1).set_index("series")
    assert first.width_ground.fillna("none").to_dict() == {"XY 100": "law", "XY 200": "none", "XY 300": "hint"}
    assert (first.width_mm["XY 100"], first.body_width_mm["XY 100"]) == (PRODUCTS[0].overall, PRODUCTS[0].body)


def test_a_metric_size_in_inches_gets_its_nominal_value_and_an_inch_size_stays():
    def in_inches(printed):
        return Cell("bore_mm", printed, float(printed) * 25.4, 0, scale=25.4, step=0.0254)

    assert nominal(in_inches("9.055")) == 230
    rng = random.Random(1)
    for millimetres in rng.sample(range(5, 600), 100):
        assert nominal(in_inches(f"{millimetres / 25.4:.3f}")) == pytest.approx(millimetres, abs=0.013)
    for quarters in range(1, 40):
        assert nominal(in_inches(f"{quarters / 4:.3f}")) == pytest.approx(quarters / 4 * 25.4)


@pytest.fixture
def makers():
    """A copy under other symbols, the same with a flange, and a longer design. All have the same d and D."""
    catalog("a", "AA 1", hints="maker: Acme")
    header = [{"L1 mm": "H1 mm", "L mm": "H2 mm"}.get(name, name) for name in HEADER]
    put("b.txt", text_of(table(PRODUCTS[2:], header), title="Locking assembly BB 2"))
    flanges = ["D1 mm", *(str(p.outer_diameter_mm + 7) for p in PRODUCTS)]
    flanged = [[*row[:4], flange, *row[4:]] for row, flange in zip(table(), flanges, strict=True)]
    put("c.txt", text_of(flanged, title="Locking assembly CC 3"))
    catalog("d", "DD 4", [p._replace(body=p.body + 12, overall=p.overall + 12) for p in PRODUCTS])
    assert build() == 0


def test_copies_are_one_family_and_a_flange_or_another_length_makes_another(makers):
    families = catproof.load("series").set_index("series").family.to_dict()
    assert families == {"AA 1": "AA 1", "BB 2": "AA 1", "CC 3": "CC 3", "DD 4": "DD 4"}


def test_equivalents_tell_a_drop_in_from_a_part_with_the_same_diameters(makers):
    found = catproof.equivalents("AA 1 60x93", include_suspect=True)
    assert found.set_index("series").drop_in.to_dict() == {"BB 2": True, "CC 3": False, "DD 4": False}


def test_the_lengths_and_sizes_of_a_coupling_are_not_those_of_its_element():
    before = [
        ["Size", "Torque TKN Nm", "DH mm"],
        *([f"KX {105 + 15 * n}", str(6000 + 4000 * n), str(330 + 40 * n)] for n in range(14)),
    ]
    rows = [[*own, *row] for own, row in zip(before, table(), strict=True)]
    rows.append(["KX 315", "62000", "890", *rows[-1][3:]])  # two couplings take the largest element
    put("a.txt", text_of(rows, title="Flexible coupling KX\nLocking assembly XY 100"))
    assert articles().order_code.isna().tolist() == [True] * 14
    assert len(catproof.load("products", include_suspect=True)) == 15
    assert "DH" not in set(catproof.load("dimensions", include_suspect=True).symbol)
