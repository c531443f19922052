"""The build of raw/ against the answer key in fixtures/key/."""

import shutil

import pandas as pd
import pytest

import catproof
from support import ROOT, Result, findings_in

SLID = range(56, 63)
SOUND = ["TLK 130", "TLK 131", "TLK 133", "TLK 134", "TLK 451", "TLK 451.0", "TLK 601", "SIT-LOCK 1"]


def key(name):
    return pd.read_csv(
        ROOT / f"tests/fixtures/key/{name}.csv", dtype={"series": str, "strength_class": str, "printed": str}
    )


def load(table, out):
    return catproof.load(table, out, include_suspect=True)


DEFECTS = key("defects")
WRECKED = {(d.source, d.line) for d in DEFECTS.itertuples() if d.column == "*"}


def allowed(row, column, printed, reach=0):
    """The printed value, or the one that the list of defects puts in its place."""
    for defect in (
        DEFECTS[(DEFECTS.source == row["source"]) & (DEFECTS.column == column)].dropna(subset="right").itertuples()
    ):
        in_series = pd.isna(defect.series) or row["series"].endswith(defect.series)
        damaged = pd.isna(printed) or defect.printed.replace(".", "").replace(",", ".").rstrip(
            "0"
        ) == f"{printed:f}".rstrip("0.")
        if abs(defect.line - row["line"]) <= reach and in_series and damaged:
            return [defect.right] + [printed] * (defect.verdict == "either")
    return [printed]


def differences(wanted, got, on, columns, reach=0):
    both = wanted.merge(got, on=on, how="left", suffixes=("", " got"))
    both = both[[place not in WRECKED for place in zip(both.source, both.line, strict=True)]]
    found = []
    for column in columns:
        a, b = both[column].astype(object), both[f"{column} got"].astype(object)
        same = (a.fillna("null") == b.fillna("null")).astype(bool)
        for row in both[~same].to_dict("records"):
            if row[f"{column} got"] not in allowed(row, row.get("symbol", column), row[column], reach):
                found.append((row["source"], row["line"], column, row[column], row[f"{column} got"]))
    return found


def test_every_product_cell_is_exact_and_no_row_is_extra(five):
    wanted, got = key("products"), load("products", five)
    on = ["source", "series", "line"]
    assert differences(wanted, got, on, wanted.columns.difference(on)) == []
    assert set(got[on].itertuples(index=False)) <= set(wanted[on].itertuples(index=False))
    assert got.series.nunique() == 30
    assert all(row.quality == "suspect" for row in got.itertuples() if (row.source, row.line) in WRECKED)


def test_every_dimension_is_exact_and_none_is_extra(five):
    got = load("dimensions", five).merge(load("products", five), on="product_id")
    on = ["source", "series", "line", "symbol"]
    assert differences(key("dimensions"), got, on, ["value_mm"], reach=1) == []
    assert set(zip(got.series, got.symbol, strict=True)) == set(
        key("dimensions")[["series", "symbol"]].itertuples(index=False)
    )


def test_every_hub_factor_is_exact_and_the_slid_ones_are_put_back(five):
    wanted, got = key("hub_factors"), load("hub_factors", five)
    wanted_slid, got_slid = ((frame.source == "hub-factor-de") & frame.line.isin(SLID) for frame in (wanted, got))
    on = ["source", "line", "hub_pressure_mpa", "yield_mpa", "c_factor"]
    assert differences(wanted[~wanted_slid], got, on, ["k"]) == []
    assert (~got_slid).sum() == (~wanted_slid).sum()
    assert got_slid.sum() >= 119
    assert (got.k - got.k_formula)[got_slid].abs().max() <= 0.011


def test_every_screw_is_exact(five):
    wanted, got = key("screws"), load("screws", five)
    on = ["source", "line", "thread", "strength_class"]
    assert differences(wanted, got, on, ["preload_n", "tightening_torque_nm"]) == []
    assert len(got) == len(wanted)


@pytest.mark.parametrize("defect", list(DEFECTS.itertuples()), ids=lambda d: f"{d.source}:{d.line}:{d.column}")
def test_each_known_defect_has_a_finding_and_its_repair(five, defect):
    found = findings_in(five).query("source == @defect.source and severity != 'info'")
    span = 130 if defect.line in (808, 1260) else 7
    here = found[(found.line <= defect.line) & (defect.line <= found.line_end) & (found.line_end - found.line <= span)]
    assert len(here) >= 1
    if defect.verdict == "repair":
        assert defect.right in here[here.status == "repaired"].expected.astype(float).tolist()
    if defect.verdict == "flag":
        assert "open" in here.status.tolist()


def test_the_report_is_short_and_sound_series_stay_sound(five):
    assert len(findings_in(five).query("status == 'open' and severity != 'info'")) <= 60
    products = load("products", five)
    assert (products[products.series.isin(SOUND)].quality != "ok").sum() <= 1


def test_one_cause_is_one_finding(five):
    found = findings_in(five)
    assert sorted(found[found.rule == "convention"].source) == ["sit-lock-1-en", "sit-lock-14-de", "sit-lock-4-de"]
    run = found[(found.series == "TLK 603") & (found.rule == "torque-force") & (found.line < 1345)]
    assert list(zip(run.line, run.line_end, run.column, run.unsafe, strict=True)) == [
        (1250, 1340, "axial_force_kn", True),
        (1332, 1334, "axial_force_kn", True),
    ]
    assert found[(found.series == "TLK 350") & (found.severity != "info")].rule.tolist() == ["header-symbols"]
    assert found[(found.source == "tlk-cs") & (found.line == 738)].column.tolist() == ["total_force_n"]


def test_a_shared_misprint_is_linked_and_unsafe_findings_come_first(five):
    found = findings_in(five).set_index("finding_id")
    (misprint,) = found[(found.source == "tlk-cs") & (found.line == 1588)].itertuples()
    assert misprint.unsafe
    assert sorted(found.source[misprint.related.split(";")]) == ["sit-lock-1-en", "sit-lock-14-de", "sit-lock-4-de"]
    assert found.unsafe.is_monotonic_decreasing


def test_facts_materials_and_stacking_factors(five):
    series = load("series", five).set_index("series")
    facts = ["maker", "kind", "self_centring", "shaft_fit", "hub_fit", "roughness_um", "screw_standard"]
    assert series.loc["SIT-LOCK 1", facts].tolist() == ["SIT", "locking_assembly", False, "h11", "H11", 16, "DIN 912"]
    assert series.shaft_fit[["TLK 139", "TLK 200", "TLK 300"]].tolist() == ["h8", "h11", "h6, h8"]
    assert series.kind[["TLK 300", "TLK 500", "TLK 603"]].tolist() == ["clamping_ring", "rigid_coupling", "shrink_disc"]
    assert load("stacking_factors", five).groupby("series").factor.apply(list).to_dict() == {
        "SIT-LOCK 1": [1, 1.9, 2.7, 3.55],
        "TLK 200": [1, 1.9, 2.7],
        "TLK 300": [1, 1.55, 1.85, 2.02],
    }
    materials = load("materials", five).set_index(["source", "material"]).yield_mpa
    assert (materials["tlk-cs", "GGG40"], materials["sit-lock-1-en", "GG20"]) == (250, 150)


def test_cells_keep_the_printed_text_and_the_witnesses(five):
    cells = load("cells", five)
    (cell,) = cells[cells.printed == "18.777"].itertuples()
    assert (cell.line, cell.value, cell.status, cell.witnesses) == (405, 13777, "repaired", "torque-force; neighbours")


def test_without_hints_the_values_are_the_same_and_no_series_is_misnamed(five, tmp_path):
    shutil.copy(ROOT / "raw/tlk-cs.txt", tmp_path)
    catproof.build(tmp_path / "tlk-cs.txt", tmp_path / "out", audit=False)
    bare, hinted = (
        load("products", tmp_path / "out"),
        load("products", five).query("source == 'tlk-cs'").reset_index(drop=True),
    )
    hints = ["product_id", "article_id", "maker", "series", "kind"]
    assert (bare.article_id == hinted.article_id)[bare.series.notna()].all()
    pd.testing.assert_frame_equal(bare.drop(columns=hints), hinted.drop(columns=hints))
    assert set(hinted.series[bare.series.fillna("") != hinted.series]) == {"TLK 139", "TLK 500", "TLK 602"}
    assert bare.series[bare.series.fillna("") != hinted.series].isna().all()


def test_a_smaller_screw_and_a_legend_above_a_table_raise_nothing(five):
    found = findings_in(five)
    assert found[(found.source == "tlk-cs") & (found.line == 82)].empty
    assert found[found.rule == "header-unit"].empty


def test_where_two_readings_of_a_stray_digit_fit_none_is_wrongly_chosen():
    faults = {
        720: ("axial_force_kn", 55, 551),
        728: ("total_force_n", 800500, 8000500),
        1440: ("torque_nm", 489500, 4895003),
    }
    lines = (ROOT / "raw/tlk-cs.txt").read_text("utf-8").split("\n")
    for line, (_, sound, damaged) in faults.items():
        lines[line - 1] = lines[line - 1].replace(f"\t{sound}\t", f"\t{damaged}\t")
    rows = {row["line"]: row for row in Result("\n".join(lines)).products}
    for line, (column, sound, damaged) in faults.items():
        assert (rows[line][column], rows[line]["quality"]) in [(damaged, "suspect"), (sound, "repaired")]
