"""The design procedure. Each figure is worked out by hand in the comment beside it, from the printed catalog values."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import catproof
from catproof.cli import main
from catproof.consume.quantities import amount
from support import ROOT, table, text_of
from synthetic import HEADER


@pytest.fixture
def select(five):
    def run(shaft=50, torque=1500, **limits):
        found = catproof.select(shaft, torque, five, **limits)
        return {row["series"]: row for row in found.to_dict("records")} | {"notes": " ".join(found.attrs["notes"])}

    return run


@pytest.mark.parametrize(
    ("limits", "letter", "diameter"),
    [
        ({"hub_length_mm": 63}, "A", 265.3),  # 80 × √(275 / 25); the element is 32 wide
        ({"hub_length_mm": 64}, "B", 178.9),  # 80 × √(250 / 50)
        ({"hub_length_mm": 64, "arrangement": "C"}, "C", 138.6),  # 80 × √(225 / 75), SIT's own example
        ({"hub_length_mm": 63, "arrangement": "C"}, "A", 265.3),
        ({"hub_length_mm": 200, "arrangement": "A"}, "A", 265.3),
        ({"hub_length_mm": 127, "torque": 3000, "max_units": 2}, "A", 265.3),
        ({"hub_length_mm": 128, "torque": 3000, "max_units": 2}, "B", 178.9),
    ],
)
def test_the_hubs_length_chooses_the_arrangement(select, limits, letter, diameter):
    row = select(material="GG20", **limits)["SIT-LOCK 1"]
    assert (row["arrangement"], round(row["min_hub_diameter_mm"], 1)) == (letter, diameter)


def test_without_a_published_width_the_hub_counts_as_short(select):
    assert select(20, 100, yield_mpa=400, hub_length_mm=500, include_suspect=True)["TLK 350"]["arrangement"] == "A"


def test_the_worked_example_of_skf(capsys):
    """FX10 50 x 80 has 115 MPa. SKF rounds K = √(312 / 128) to 1.56, and gets 124.8 mm."""
    assert main(shlex.split("hub --outer-diameter 80 --pressure 115 --yield 220 --arrangement B --json")) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out) == pytest.approx({"k": 1.5612, "min_hub_diameter_mm": 124.9}, abs=1e-3)
    assert "twice as long" in printed.err


def test_less_tightening_fits_a_thinner_hub(select):
    """A hub of 120 around 80 bears 250 × 1.25 / 3.25 = 96.15 MPa. TLK 130 presses with 149, TLK 132 with 191."""
    rows = select(yield_mpa=250, hub_diameter_mm=120)
    row = rows["TLK 130"]
    names = ("tightening_share", "applied_tightening_torque_nm", "capacity_nm", "applied_axial_force_kn", "k")
    assert [row[name] for name in names] == pytest.approx([0.6453, 26.46, 2174.7, 87.12, 1.5], rel=1e-3)
    assert (row["torque_nm"], row["tightening_torque_nm"], rows["TLK 131"]["tightening_share"]) == (3370, 41, 1)
    assert {"TLK 132", "TLK 200"}.isdisjoint(rows)  # one would need 50 %, and the other allows no less
    assert "TLK 130" not in select(torque=2200, yield_mpa=250, hub_diameter_mm=120)


def test_hollow_shafts(select):
    """SIT-LOCK 1 presses with 200 MPa: 50 × √(1 − 400 / 625) = 30."""
    rows = select(shaft_yield_mpa=625)
    assert (rows["SIT-LOCK 1"]["max_shaft_bore_mm"], "consulted" in rows["notes"]) == (pytest.approx(30), True)
    assert "SIT-LOCK 1" in select(shaft_yield_mpa=625, shaft_bore_mm=30)
    assert "SIT-LOCK 1" not in select(shaft_yield_mpa=625, shaft_bore_mm=30.1)
    assert select(shaft_yield_mpa=300)["SIT-LOCK 1"]["max_shaft_bore_mm"] == 0


@pytest.mark.parametrize(
    ("screw", "wanted"),
    [
        # Pa 132,000 N and Pt 23,600 N. Class 12.9 gives 27,900 N, and (139,500 − 23,600) / 0.54 × 0.003 = 643.9.
        ("M8-12.9", [5, 643.9, 77, 30, 14.4]),
        ("M8", [8, 602.2, 77, None, 10.4]),  # 16,500 N each; eight heads have no room on a circle of 30
    ],
)
def test_the_screws_of_a_clamping_ring(select, screw, wanted):
    row = select(torque=500, screw=screw, kind="clamping_ring")["TLK 300"]
    names = ("ring_screw_count", "ring_torque_nm", "bolt_circle_hub_mm", "bolt_circle_shaft_mm", "flange_thickness_mm")
    assert [row[name] for name in names] == pytest.approx(wanted, abs=0.05)
    assert row["applied_hub_pressure_mpa"] == pytest.approx(row["hub_pressure_mpa"] * wanted[1] / 602.2, rel=1e-3)


def test_power_and_speed(tmp_path):
    rows = [[*row, str(9000 - 500 * n)] for n, row in enumerate(table(header=[*HEADER, "nmax rpm"]))]
    Path("a.txt").write_text(text_of([rows[0][:-1], *rows[1:]]), "utf-8")
    catproof.build("a.txt", ".", audit=False)
    (row,) = catproof.select(60, power_kw=100, speed_rpm=6000).to_dict("records")
    assert (row["max_speed_rpm"], round(row["required_torque_nm"], 1)) == (6000, 159.2)  # 100,000 / 628.3
    too_fast = catproof.select(60, power_kw="134 hp", speed_rpm="6001 rpm")
    assert (len(too_fast), "1 are not made for this speed." in too_fast.attrs["notes"]) == (0, True)


def test_filters(select):
    assert set(select(maker="sit", kind="locking_assembly")) == {"SIT-LOCK 1", "SIT-LOCK 4", "notes"}
    assert set(select(max_width_mm=32)) == {"SIT-LOCK 1", "TLK 200", "notes"}
    assert {"SIT-LOCK 1", "TLK 200", "TLK 130"} & set(select(self_centring=True)) == {"TLK 130"}


@pytest.mark.parametrize(
    ("text", "quantity", "value"),
    [
        ("1 7/16 in", "length", 36.5125), ('1½"', "length", 38.1), ("1.500 in", "length", 38.1),
        ("1e3", "torque", 1000), ("500 N", "force", 0.5),
        ("800 ft-lb", "torque", 1084.654), ("1,5 kNm", "torque", 1500), ("1 500", "torque", 1500),
        ("0.500", "torque", 0.5), ("1.500,5", "torque", 1500.5), ("36 ksi", "pressure", 248.211),
    ],
)  # fmt: skip
def test_values_with_units(text, quantity, value):
    assert amount(text, quantity) == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1.500", "ambiguous"), ("1,500 Nm", "ambiguous"), ("5 mm", "no unit of torque"), ("-1", "no torque")],
)
def test_a_torque_that_cannot_be_told(text, cause):
    with pytest.raises(catproof.CatproofError, match=cause):
        amount(text, "torque")


@given(st.text("0123456789.,/ -eNmk", max_size=9))
def test_any_text_is_a_torque_or_gets_a_message(text):
    try:
        assert 0 <= amount(text, "torque") < 1e15
    except catproof.CatproofError as error:
        assert "“" in str(error)


@pytest.mark.parametrize(
    ("name", "limit"), [("EN-GJL-200", 115), ("GJS-400-15", 220), ("s355j2", 265), ("C45", 275), ("42CrMo4+QT", 500)]
)
def test_current_materials_need_no_catalog_and_take_the_lowest_figure(name, limit, five, capsys):
    for data in (".", five):  # one of the five gives 350 for C45
        assert main([*shlex.split("hub --outer-diameter 80 --pressure 50 --material"), name, "--data", str(data)]) == 0
        assert f"σ = {limit} MPa" in capsys.readouterr().out


def test_a_product_for_which_no_hub_is_thick_enough_is_not_offered(select):
    rows = select(material="GG20")
    assert ("TLK 200" in rows, "press harder than any hub of this material bears" in rows["notes"]) == (False, True)
    assert rows["SIT-LOCK 1"]["confirmed_by"]["torque_nm"] == "torque-force"


def test_when_nothing_fits_the_answer_says_why(select):
    assert (
        "The nearest shafts with a product for this torque: 50 mm and 55 mm"
        in select(51, kind="locking_assembly")["notes"]
    )
    assert "No product is made for this shaft" in select(5, 1)["notes"]
    assert (
        "carry too little. The strongest for this shaft is Tollok TLK 452 50 x 80, with 4270 Nm"
        in select(50, 9000)["notes"]
    )


@pytest.mark.parametrize(
    ("shaft", "series", "fits"), [(40, "TLK 300", "h6 H7"), (42, "TLK 300", "h8 H8"), (70, "TLK 401", "h8 H8")]
)
def test_the_fits_for_the_shaft(select, shaft, series, fits):
    row = select(shaft, 100)[series]
    assert f"{row['shaft_fit']} {row['hub_fit']}" == fits


def test_equivalents(five, capsys):
    assert main(["equivalents", "TLK", "200", "50", "x", "80", "--data", str(five), "--json"]) == 0
    rows = {row["series"]: row for row in json.loads(capsys.readouterr().out)}
    differences = [
        rows["SIT-LOCK 1"][key] for key in ("torque_ratio", "width_difference_mm", "hub_pressure_difference_mpa")
    ]
    assert (differences, "TLK 200" in rows) == (pytest.approx([1889 / 2440, 0, -35]), False)
    assert "TLK 200" in set(catproof.equivalents(rows["SIT-LOCK 1"]["product_id"], five).series)
    with pytest.raises(catproof.CatproofError, match="Give one of these ids"):
        catproof.equivalents("TLK 603 50x90", five)


def test_the_manual_leads_from_load_to_sheet(capsys):
    manual = (ROOT / "docs/designing.md").read_text("utf-8")
    shutil.copytree(ROOT / "raw", "raw")
    with Path("raw/tlk-cs.yaml").open("a") as hints:
        hints.write(re.search(r"```yaml\n(.*?)```", manual, re.S)[1])
    catproof.build("raw", ".", audit=False)
    commands = re.findall(r"^catproof (.*?)(?<!\\)$", manual, re.M | re.S)
    assert len(commands) >= 8
    for command in commands:
        assert main(shlex.split(command.replace("\\\n", " "))) == 0
        assert not re.search("^0 ", capsys.readouterr().out, re.M)
    wanted = {
        "pulley.html": [
            "60000 × 15 / (2π × 100)", "1432.4 Nm", "4600.8 Nm", "2 × 900 ≤ 0.25 × 26900", "h8", "DM = D × K",
            "tlk-cs, page 1, line", "the catalog&#39;s hints", "lightly oiled", "MoS₂",
        ],
        "gearbox.html": ["not a printed value", "(68 / 65)²", "the hub, as no pressure on it is published"],
    }  # fmt: skip
    assert [text for name in wanted for text in wanted[name] if text not in Path(name).read_text("utf-8")] == []


def test_a_short_hub_and_a_soft_shaft_get_a_caution(select):
    """SIT-LOCK 1 is 32 wide, and presses with 200 MPa."""
    short, soft = select(hub_length_mm=31), select(shaft_yield_mpa=199)
    assert "overall 32 mm" in short["SIT-LOCK 1"]["cautions"][0]
    assert "even a solid shaft yields" in soft["SIT-LOCK 1"]["cautions"][0]
    assert "Caution" in short["notes"]
    assert select(hub_length_mm=32, shaft_yield_mpa=200)["SIT-LOCK 1"]["cautions"] == []


def test_a_shaft_whose_products_are_all_suspect(select):
    assert "Every product for this shaft is suspect" in select(6.35, 1)["notes"]


def test_the_fit_of_the_seat_under_a_shrink_disc(select):
    assert {row["seat_fit"] for name, row in select(kind="shrink_disc").items() if name.startswith("SIT")} == {"f7"}
