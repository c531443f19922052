"""What makers do differently, each on a small table."""

import random

import pytest

from catproof.headers.labels import read_label
from catproof.hints.hint_file import Hints, TableHint
from support import FIELDS, PRODUCTS, Result, table, text_of
from synthetic import HEADER, body_of, formatter, series

HEADERS = {
    "French words": "Diamètre arbre (mm);Diamètre extérieur (mm);L1;L;Couple transmissible (Nm);Effort axial (kN);"
    "Pression sur l'arbre (N/mm²);Pression sur le moyeu (N/mm²);Nombre de vis;Vis;Couple de serrage (Nm);Poids (kg)",
    "French symbols": "Ød;ØD;L1;L;C (N.m);F (kN);P arbre (MPa);P moyeu (MPa);Nb;Vis;Cs (N.m);Masse (kg)",
    "Italian": "d;D;L1;L;Coppia Nm;Forza assiale kN;Pressione albero;Pressione mozzo;N° viti;Tipo;"
    "Coppia di serraggio Nm;Peso kg",
    "Spanish": "d;D;L1;L;Par Nm;Fuerza axial kN;Presión eje;Presión cubo;Cantidad;Rosca;Par de apriete Nm;Peso",
    "German": "d;D;L1;L;Drehmoment Nm;Axialkraft kN;Flächenpressung Welle;Flächenpressung Nabe;"
    "Anzahl;Gewinde;Anzugsmoment;Gewicht",
    "Ta is a force": "d;D;L1;L;Mt (Nm);Ta (kN);Pa (N/mm2);Pm (N/mm2);N°;Nv;Tv (Nm);kg",
    "Ta is a torque": "d;D;L1;L;T [Nm];Fax [kN];PW [N/mm²];PN [N/mm²];z;M;TA [Nm];m [kg]",
    "Ft and MA": "d;D;L1;L;Mt Nm;Ft kN;p N/mm²;p' N/mm²;Z;S;MA Nm;G kg",
    "no units": "d;D;L1;L;Mt;Fa;pw;pn;n;Type;Ms;Weight",
}


@pytest.mark.parametrize("separator", ["\t", " ", "\n"], ids=["tabs", "spaces", "lines"])
@pytest.mark.parametrize("name", HEADERS)
def test_headers(name, separator):
    Result(text_of(table(header=HEADERS[name].split(";")), separator)).assert_reads()


@pytest.mark.parametrize("separator", ["\t", " "], ids=["tabs", "spaces"])
@pytest.mark.parametrize("seed", range(12))
def test_columns_in_any_order(seed, separator):
    order = random.Random(seed).sample(range(12), 12)
    Result(text_of([[row[j] for j in order] for row in table()], separator)).assert_reads()


@pytest.mark.parametrize("separator", ["\t", " ", "\n"], ids=["tabs", "spaces", "lines"])
@pytest.mark.parametrize(
    ("decimal", "thousands"), [(",", "."), (".", ","), (",", " "), (".", " "), (".", "'"), (",", "\u00a0"), (".", "")]
)
def test_number_formats(decimal, thousands, separator):
    products = series(1)
    Result(text_of(table(products, decimal=decimal, thousands=thousands), separator)).assert_reads(products)


@pytest.mark.parametrize("last", [False, True], ids=["first", "last"])
@pytest.mark.parametrize("code", ["AB{:03}", "100.{:03}.05", "0{:05}", "XY 100-{}", "AB-{}/7"])
def test_part_codes_keep_their_separators(code, last):
    codes = ["Code", *(code.format(product.bore_mm) for product in PRODUCTS)]
    rows = [[*row, part] if last else [part, *row] for row, part in zip(table(), codes, strict=True)]
    result = Result(text_of(rows))
    result.assert_reads()
    assert result.column("designation") == codes[1:]


@pytest.mark.parametrize("size", ["{} x {}", "{}x{}", "{} × {}", "{}\tx\t{}", "Ø{} x {}"])
@pytest.mark.parametrize("screws", ["{0} x {1}", "{0}x{1}", "{0}\tM {2} x 25", "{0}\t{1}x25"])
def test_sizes_and_screws_however_they_are_joined(size, screws):
    header = [
        "d\t\tD" if "\t" in size else "d x D",
        *HEADER[2:8],
        "No.\tType" if "\t" in screws else "Screws",
        *HEADER[10:],
    ]
    rows = [[size.format(*r[:2]), *r[2:8], screws.format(r[8], r[9], r[9][1:]), *r[10:]] for r in body_of(PRODUCTS)]
    Result(text_of([header, *rows])).assert_reads()


def test_five_languages_stacked():
    words = [
        ("Dimensioni", "Coppia", "Forza assiale", "Pressione"),
        ("Dimensions", "Torque", "Axial force", "Pressure"),
        ("Abmessungen", "Drehmoment", "Axialkraft", "Pressung"),
        ("Dimensions", "Couple", "Force axiale", "Pression"),
        ("Dimensiones", "Par", "Fuerza axial", "Presión"),
    ]
    top = [[a, "", "", "", b, c, d] for a, b, c, d in words]
    Result(text_of(top + table())).assert_reads()


def test_without_an_axial_force():
    result = Result(text_of([row[:5] + row[6:] for row in table()]))
    result.assert_reads(fields=[name for name in FIELDS if name != "axial_force_kn"])
    assert set(result.column("axial_force_kn")) == {None}


@pytest.mark.parametrize("first", [False, True], ids=["after", "before"])
def test_a_second_group_of_screws_is_for_release(first):
    extra = [["Release screws No.", "Release thread"], *[["3", "M20"]] * len(PRODUCTS)]
    cut = 8 if first else 11
    Result(text_of([row[:cut] + part + row[cut:] for row, part in zip(table(), extra, strict=True)])).assert_reads()


def converted(header, **sizes):
    text = formatter(".")
    rows = [
        [v if isinstance(v, str) else text(v / sizes.get(name, 1)) for name, v in p._asdict().items()] for p in PRODUCTS
    ]
    return text_of([header.split(";"), *rows])


def test_metric_multiples():
    header = "d;D;L1;L;Mt kNm;Fa daN;pw daN/mm²;pn daN/mm²;No.;Type;Ms daNm;Weight g"
    sizes = {"torque_nm": 1000, "axial_force_kn": 0.01, "tightening_torque_nm": 10, "mass_kg": 0.001}
    Result(converted(header, **sizes, shaft_pressure_mpa=10, hub_pressure_mpa=10)).assert_reads()


def test_inch_units():
    header = "d (in);D (in);L1 (in);L (in);Mt (ft·lb);Thrust (lbs);ps (psi);ph (psi);Qty;Size;Ma (ft-lbs);Weight (lb)"
    sizes = dict.fromkeys(["bore_mm", "outer_diameter_mm", "body", "overall"], 25.4) | {"mass_kg": 0.45359237}
    sizes |= dict.fromkeys(["torque_nm", "tightening_torque_nm"], 1.355818) | {"axial_force_kn": 0.00444822}
    sizes |= dict.fromkeys(["shaft_pressure_mpa", "hub_pressure_mpa"], 0.00689476)
    result = Result(converted(header, **sizes))
    result.assert_reads(rel=2e-4)
    assert result.tables["dimensions"][0]["value_mm"] == pytest.approx(PRODUCTS[0].body, rel=1e-4)


def test_the_same_column_in_two_units_is_one_series():
    pounds = ["Mt ft-lb", *(str(round(product.torque_nm / 1.3558)) for product in PRODUCTS)]
    Result(text_of([[*row[:5], part, *row[5:]] for row, part in zip(table(), pounds, strict=True)])).assert_reads()


@pytest.mark.parametrize(
    ("column", "label", "unit"), [(5, "Fax (Nm)", "kN"), (5, "Fa N", "kN"), (4, "Mt kNm", "Nm"), (4, "Mt daNm", "Nm")]
)
def test_the_laws_settle_a_header_in_the_wrong_unit(column, label, unit):
    rows = table()
    rows[0][column] = label
    result = Result(text_of(rows))
    result.assert_reads(findings=["header-unit"])
    assert result.raised[0].expected == unit


@pytest.mark.parametrize(("column", "label"), [(4, "Mt kNm"), (6, "pw psi"), (10, "Ms kNm"), (11, "Weight g")])
def test_a_wrong_unit_that_no_law_settles_is_one_finding_and_no_sound_row(column, label):
    rows = table()
    rows[0][column] = label
    result = Result(text_of([row[:5] + row[6:] for row in rows]))
    assert len(result.raised) == 1, [finding.message for finding in result.raised]
    assert "ok" not in result.column("quality")


def test_symbols_scattered_over_lines():
    header = "Mt Fa pw pn\nd x D L1 L No. Type Ms Weight\nNm kN N/mm² N/mm² Nm kg"
    rows = [[f"{row[0]} x {row[1]}", *row[2:]] for row in body_of(PRODUCTS)]
    Result(text_of([[header], *rows], " ")).assert_reads()


def test_sub_headers_shifted_by_a_spanning_header():
    top = ["Dimensions", "Torque", "Axial force", "Pressure", "Screws", "Weight"]
    symbols = ["d", "D", "L1", "L", "Mt", "Fa", "pw", "pn", "No.", "Type", "Ms", "kg"]
    Result(text_of([top, ["", *symbols], *body_of(PRODUCTS)])).assert_reads()


def test_a_table_without_a_heading_never_takes_the_name_of_the_one_before():
    text = text_of(table()) + text_of(table(series(2, 9)), title="")
    assert Result(text).column("series")[-10:] == ["XY 100"] + [None] * 9
    anchor = " ".join(body_of(series(2, 9))[0][:5])
    assert Result(text, hints=Hints(tables=(TableHint(anchor, "XY 200"),))).column("series")[-1] == "XY 200"


def test_a_hint_that_matches_nothing_is_reported():
    result = Result(text_of(table()), hints=Hints(tables=(TableHint("not there", "XY 200"),)))
    result.assert_reads(findings=["hint-unused"])


@pytest.mark.parametrize(
    "text",
    [
        "Sprockets 08B\nz\tde\tdp\tdm\tD1\tA\n8\t37,2\t33,18\t20\t10\t25\n9\t41,0\t37,13\t24\t10\t25\n"
        "10\t45,2\t41,1\t26\t10\t25",
        "Ball bearings\nd\tD\tB\tC kN\tC0 kN\tn\n20\t47\t14\t13.5\t6.5\t18000\n25\t52\t15\t14.8\t7.8\t17000\n"
        "30\t62\t16\t20.3\t11\t14000",
        "Torque limiter TL 5\nd\tD\tL\tMt Nm\n20\t50\t30\t90\n25\t65\t38\t180\n35\t90\t50\t480\n45\t127\t58\t1200",
    ],
    ids=["sprockets", "bearings", "limiters"],
)
def test_other_parts_give_no_products_and_keep_their_grid(text):
    result = Result(text)
    assert (result.products, result.raised, [finding.rule for finding in result.findings]) == ([], [], ["other-tables"])
    assert len(result.extract.grids[0].rows) >= 3


def test_a_bracket_read_as_a_letter_does_not_hide_its_unit():
    assert [read_label(text).units[-1].name for text in ("Fax IkN]", "Mt 1Nm]", "m [lb]")] == ["kN", "Nm", "lb"]


def test_a_heading_repeated_in_other_capitals_is_the_same_series():
    parts = {"1234 Heavy-range": PRODUCTS[:7], "1234 Heavy-Range": PRODUCTS[7:]}
    result = Result("\f".join(text_of(table(part), title=f"# {title}") for title, part in parts.items()), "catalog.md")
    result.assert_reads()
    assert set(result.column("series")) == {"1234 Heavy-range"}
