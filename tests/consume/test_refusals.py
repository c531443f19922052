"""What a maker would refuse is not offered. Each figure is worked out in the comment beside it."""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

import catproof
from catproof.cli import main
from support import PRODUCTS, ROOT, build, put, table, text_of, with_cell
from synthetic import HEADER

DISC_SIZES = ((50, 8, 6, 12), (55, 8, 6, 12), (62, 10, 6, 12), (75, 7, 8, 30), (80, 7, 8, 30), (90, 10, 8, 30))


def discs(name, with_pressure):
    """The first is 50 x 90, 23 wide, and presses with 235 MPa. It has 1031, 1143 and 1260 Nm on 38, 40 and 42 mm."""
    rows = [["d mm", "D mm", "dw mm", "Mt Nm", "l mm", "L mm", "e mm", "No.", "Type", "Ms Nm", "pn N/mm²"]]
    for d, count, thread, tightening in DISC_SIZES:
        for shaft in (d - 12, d - 10, d - 8):
            ring, overhang = d // 3 + 1, d // 30 + 2
            lengths = ring, ring + 2 * overhang, overhang
            row = (
                d,
                2 * d - 10,
                shaft,
                round(shaft * shaft * d / 70),
                *lengths,
                count,
                f"M{thread}",
                tightening,
                285 - d,
            )
            rows.append(list(map(str, row)))
    return text_of([row if with_pressure else row[:-1] for row in rows], title=f"Shrink disc {name}")


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("makers")
    texts = {
        "a.txt": text_of(table()),  # 60 x 93 has 3200 Nm and 106.7 kN
        "a.yaml": "series: [{names: [XY 100], max_bending_share: 0.25, lubrication: dry, forbids_mos2: true}]",
        "b.txt": text_of(with_cell(5, 4, "32000"), title="Locking assembly XY 200"),
        "c.txt": discs("SD 7", with_pressure=True),
        "d.txt": discs("SD 8", with_pressure=True),
        "d.yaml": "series: [{names: [SD 8], min_hub_yield_mpa: 350, min_shaft_yield_mpa: 290}]",
        "e.txt": discs("SD 9", with_pressure=False),
        "tlk.txt": (ROOT / "raw/tlk-cs.txt").read_text("utf-8"),
        "tlk.yaml": (ROOT / "raw/tlk-cs.yaml").read_text("utf-8") + "  - {names: [TLK 300], min_tightening_share: 0.5}",
    }
    (folder / "raw").mkdir()
    for name, text in texts.items():
        (folder / "raw" / name).write_text(text, "utf-8")
    catproof.build(folder / "raw", folder, audit=False)
    return folder


@pytest.fixture
def select(data):
    def run(shaft, torque=None, **limits):
        found = catproof.select(shaft, torque, data, include_suspect=True, **limits)
        return {row["series"]: row for row in found.to_dict("records")} | {"notes": " ".join(found.attrs["notes"])}

    return run


@pytest.fixture
def sheet(data):
    def text(flags):
        assert main(["select", *shlex.split(flags), "--include-suspect", "--data", str(data), "--sheet", "s.html"]) == 0
        return " ".join(re.sub("<[^>]+>", " ", Path("s.html").read_text("utf-8").split("</style>")[1]).split())

    return text


def test_a_rings_screws_must_fit_the_hub_or_the_shaft_and_each_other(select):
    """TLK 300 50 x 57 takes three M10. Their circles are 79 and 28, and a head is 16 wide."""
    ring = {"screw": "M10-12.9", "yield_mpa": 500}
    narrow, wide = (select(50, 300, hub_diameter_mm=diameter, **ring)["TLK 300"] for diameter in (94, 95))
    assert pd.isna(narrow["bolt_circle_hub_mm"])
    assert (narrow["bolt_circle_shaft_mm"], wide["bolt_circle_hub_mm"]) == (28, 79)
    hollow = {"shaft_bore_mm": 13, "shaft_yield_mpa": 900}  # the heads reach in to 28 − 16 = 12
    assert "no room for these screws" in select(50, 300, hub_diameter_mm=94, **ring, **hollow)["notes"]
    assert select(50, 300, **ring, **hollow)["TLK 300"]["min_hub_diameter_mm"] == 95
    assert "TLK 300" not in select(200, 5000, screw="M6")  # 173 heads of 10 mm, 4.4 mm apart


def test_less_tightening_of_a_ring_lowers_its_screws_torque_and_its_own_still_more(select, sheet):
    """Five M8 give 139,500 N and 41 Nm, and raise pn to 130 × 115,900 / 108,400 = 139.

    A hub of 80 around 57 bears 300 × 3151 / 9649 = 97.97 MPa, so s = 0.7048, and Ms is 28.9 Nm.
    The ring then carries (0.7048 × 139,500 − 23,600) / 0.54 × 0.003 = 415.1 Nm, where s × Mt would be 424.
    """
    hub = {"screw": "M8-12.9", "yield_mpa": 300, "hub_diameter_mm": 80}
    row = select(50, 400, **hub)["TLK 300"]
    assert (row["applied_tightening_torque_nm"], row["capacity_nm"]) == pytest.approx((28.9, 415.1), abs=0.1)
    assert "TLK 300" not in select(50, 420, **hub)
    flags = '--shaft 50 --torque 400 --screw M8-12.9 --yield 300 --hub-diameter 80 --product "TLK 300"'
    assert "Tightening torque to use 28.8 Nm (70% of" in sheet(flags)


@pytest.mark.parametrize(
    ("limits", "offered"),
    [
        ({"yield_mpa": 80}, set()),  # SD 9 prints no pressure, and 1143 Nm take 2,286,000 / (0.15 π × 1600 × 23) = 132
        ({"yield_mpa": 234}, {"SD 9"}),
        ({"yield_mpa": 235}, {"SD 7", "SD 9"}),
        ({"yield_mpa": 350}, {"SD 7", "SD 8", "SD 9"}),
        ({"shaft_yield_mpa": 131}, set()),
        ({"shaft_yield_mpa": 289}, {"SD 7", "SD 9"}),
        ({"hub_diameter_mm": 50}, {"SD 7", "SD 8", "SD 9"}),
        ({"hub_diameter_mm": 51}, set()),
    ],
)
def test_hub_and_shaft_must_bear_a_shrink_disc(select, limits, offered):
    assert {name for name in select(40, 1000, **limits) if name.startswith("SD")} == offered


def test_what_was_not_checked_is_told(select):
    rows = select(40, 1000, yield_mpa=400)
    assert "the hub, as no pressure on it is published" in rows["SD 9"]["not_checked"]
    assert "the shaft, as no material was given (the series asks for 290 MPa)" in rows["SD 8"]["not_checked"]
    assert "bending, as no bending moment was given" in rows["notes"]


def test_between_two_printed_shafts_the_lower_scaled_torque_is_offered(select):
    """TLK 603 50 x 90 has 940 Nm on 38 mm and 1160 on 40. For 39 these give 990.1 and 1102.7."""
    row = select(39, 990, hub_diameter_mm=50)["TLK 603"]
    assert (row["capacity_nm"], row["axial_force_kn"]) == pytest.approx((990.1, 79), abs=0.05)
    assert "not a printed value" in row["cautions"][0]
    assert "TLK 603" not in select(39, 991, hub_diameter_mm=50)
    assert "TLK 603" not in select(42.5, 100, hub_diameter_mm=50)


def test_bending_counts_twice_and_stays_within_the_series_limit(select):
    """XY 100 bears 0.25 × 3200 = 800 Nm of it. With that, √(3200² − 1600²) = 2771.3 Nm are left."""
    rows = select(60, 2771, bending_moment_nm=800)
    assert set(rows) == {"XY 100", "notes"}
    assert "ask their maker" in rows["notes"]
    assert "XY 100" not in select(60, 2772, bending_moment_nm=800)
    assert "bear less bending" in select(60, 100, bending_moment_nm=401, service_factor=2)["notes"]
    together = select(60, 1200, bending_moment_nm=200, axial_force_kn=10)["XY 100"]
    assert together["required_torque_nm"] == pytest.approx(1300)  # √(1200² + 400² + 300²)


def test_a_column_gives_the_limit_of_bending():
    moments = ["Mb max Nm", *(str(round(product.torque_nm * 0.3)) for product in PRODUCTS)]
    put("a.txt", text_of([[*row, moment] for row, moment in zip(table(header=HEADER), moments, strict=True)]))
    assert build() == 0
    assert [len(catproof.select(60, 100, bending_moment_nm=moment)) for moment in (960, 961)] == [1, 0]


def test_the_axial_force_never_exceeds_the_printed_one(select):
    """TLK 250 32 x 45 prints 210 Nm and 12 kN. Its torque alone would allow 13.1."""
    assert ["TLK 250" in select(32, 0, axial_force_kn=force) for force in (12, 13)] == [True, False]
    assert "TLK 250" not in select(32, 0, axial_force_kn=10, service_factor=1.25)


def test_a_power_without_a_service_factor_is_warned_of(select, sheet):
    notes = [select(60, power_kw=10, speed_rpm=100, service_factor=factor)["notes"] for factor in (None, 1)]
    assert ["peak torque" in text for text in notes] == [True, False]
    assert "four times" in sheet('--shaft 60 --power 10 --speed 100 --product "XY 100"')


def test_stacking_with_an_axial_force_and_a_repaired_rating_get_cautions(select, sheet):
    assert "ask the maker" in select(50, 3000, axial_force_kn=5, max_units=2)["TLK 200"]["cautions"][0]
    assert "Caution: the torque was repaired" in sheet('--shaft 60 --torque 100 --product "XY 200"')


def test_the_sheet_states_the_conditions_and_takes_no_root_of_a_negative_number(sheet):
    text = sheet('--shaft 60 --torque 100 --shaft-yield 250 --product "XY 100"')
    assert all(part in text for part in ("dry and free of grease", "MoS₂", "solid shaft only", "Shaft fit not read"))
    assert "√(1 −" not in text


def test_every_symbol_of_a_sheet_is_explained(sheet):
    sheet('--shaft 50 --power 2 --speed 90 --axial-force 1 --screw M8-12.9 --yield 300 --hub-diameter 80 '
          '--shaft-yield 900 --shaft-bore 5 --hub-length 15 --product "TLK 300"')  # fmt: skip
    inputs, steps, values = re.split("<h2>Calculation|<h2>Catalog values", Path("s.html").read_text("utf-8"))
    formulas = re.findall("</th><td>(.*?)</td>", steps)
    defined = [found[1] for formula in formulas if (found := re.match(r"(\w+′?) (?:=|≥ Pa)", formula))]
    defined += [*re.findall(r" (\w{1,3})</th>", inputs), *re.findall(r"</th><td>(\w+)</td><td class", values), "C"]
    used = {symbol for formula in formulas for symbol in re.findall(r"[^\W\dπ²]+′?", formula) if len(symbol) <= 3}
    assert used - set(defined) == {"a", "min", "sin"}
    assert len(set(defined) & used) == sum(symbol in used for symbol in defined)


def test_a_sheet_is_a_page_and_never_the_report(data, capsys):
    report = (data / "reports/index.html").read_bytes()
    Path("copy.html").write_bytes(report)
    for name in (str(data / "reports/index.html"), "copy.html", "sheet.pdf"):
        assert (
            main([*shlex.split('select --shaft 60 --torque 9 --product "XY 100" --sheet'), name, "--data", str(data)])
            == 2
        )
        assert name in capsys.readouterr().err
    assert (data / "reports/index.html").read_bytes() == Path("copy.html").read_bytes() == report


def test_the_worked_example_of_skf_comes_out_of_select():
    """Its 50 x 80 has 115 MPa, and B stands a head and a washer above L2. SKF rounds K to 1.56, and gets 124.8 mm."""
    put("a.txt", SKF_LIKE)
    assert build() == 0
    (row,) = catproof.select(50, 1000, yield_mpa=220, arrangement="B", hub_length_mm=67).to_dict("records")
    assert (row["width_mm"], row["min_hub_diameter_mm"]) == pytest.approx((33.5, 124.9), abs=0.01)


SKF_LIKE = """Locking assembly FX10
d mm\tD mm\tL1 mm\tL2 mm\tB mm\tMt Nm\tpn N/mm²\tNo.\tType
25\t50\t17\t20\t27,5\t380\t95\t8\tM6
30\t55\t17\t20\t27,5\t500\t95\t10\tM6
40\t65\t17\t20\t27,5\t920\t110\t14\tM6
45\t75\t20\t24\t33,5\t1610\t125\t12\tM8
50\t80\t20\t24\t33,5\t1770\t115\t12\tM8
70\t110\t24\t28\t39,5\t4600\t130\t14\tM10
100\t145\t26\t33\t47\t9600\t135\t14\tM12
"""
