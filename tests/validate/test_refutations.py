"""What a build makes of the checker's verdicts."""

from pathlib import Path

import pytest

import catproof
from catproof.cli import main
from support import PRODUCTS, Result, findings_in, table, text_of
from synthetic import series


def build(rows):
    Path("maker.txt").write_text(text_of(rows), "utf-8")
    assert main(["build", "maker.txt", "--out", ".", "--no-audit", "--jobs", "1"]) == 0
    return findings_in(Path()).query("status == 'open' and severity != 'info'")


def decide(finding, *flags):
    assert main(["decide", finding, *flags, "--reason", "asked the maker"]) == 0


def qualities():
    return catproof.load(include_suspect=True).sort_values("bore_mm").quality.tolist()


def test_swapped_labels_are_one_finding_that_names_the_reading_that_would_hold():
    rows = table()
    rows[0][6:8] = rows[0][7], rows[0][6]
    result = Result(text_of(rows))
    (finding,) = result.raised
    assert "would hold with columns 7 (hub pressure) and 8 (shaft pressure) exchanged." in finding.message
    (offer,) = result.catalog.tables[0].offers
    assert {j: how["field"] for j, how in offer["columns"].items()} == {
        "7": "shaft_pressure_mpa",
        "8": "hub_pressure_mpa",
    }


def test_a_wrong_unit_is_named_and_not_changed():
    result = Result(text_of(table([p._replace(mass_kg=round(1000 * p.mass_kg)) for p in PRODUCTS])))
    assert ["with column 12 (mass) in g." in finding.message for finding in result.raised] == [True]
    assert (result.products[0]["mass_kg"], set(result.column("quality"))) == (220, {"suspect"})


def test_right_rows_take_no_blame_where_most_have_slid():
    header, *body = table(series(1, 18))
    rows = [row if n % 6 == 0 else [*row[:10], row[11]] for n, row in enumerate(body)]
    result = Result(text_of([header, *rows], ";"), "a.csv")
    assert result.column("quality") == (["ok"] + ["suspect"] * 5) * 3
    (refutation,) = (finding for finding in result.raised if finding.rule == "table-refuted")
    assert "columns 11 (tightening torque) and 12 (mass) exchanged" in refutation.message


@pytest.mark.parametrize(
    "change",
    [
        lambda p: p._replace(mass_kg=round(p.mass_kg / 6, 3)),
        lambda p: p._replace(tightening_torque_nm=round(p.tightening_torque_nm * 1.45)),
    ],
    ids=["aluminium and hollow", "dry screws"],
)
def test_one_decision_settles_an_unusual_series(change):
    rows = table([change(product) for product in PRODUCTS])
    (finding,) = build(rows).finding_id
    assert set(qualities()) == {"suspect"}
    decide(finding, "--accept")
    assert (len(build(rows)), set(qualities())) == (0, {"ok"})


def test_a_misprint_in_an_unusual_series_is_still_found_once_that_is_accepted():
    products = [p._replace(tightening_torque_nm=round(p.tightening_torque_nm / 4, 1)) for p in PRODUCTS]
    products[5] = products[5]._replace(torque_nm=4500)
    decide(build(table(products)).query("rule == 'table-refuted'").finding_id.item(), "--accept")
    assert build(table(products)).rule.tolist() == ["torque-force"]
    assert [row for row, quality in enumerate(qualities()) if quality != "ok"] == [5]


def test_dropping_rows_causes_no_repair_in_those_that_remain():
    products = series(1)
    for row in range(13, 19):
        products[row] = products[row]._replace(torque_nm=round(products[row].torque_nm * 2722 / 2222))
    assert build(table(products)).rule.tolist() == ["torque-force"]
    published = catproof.load(include_suspect=True).sort_values("bore_mm")
    for row_id in published.product_id[14:19]:
        decide(row_id, "--drop")
    build(table(products))
    left = catproof.load(include_suspect=True).query("bore_mm == 50")
    assert (left.torque_nm.item(), left.quality.item()) == (2722, "suspect")


@pytest.mark.parametrize(
    ("field", "throughout", "rows"), [("tightening_torque_nm", 1.45, [7]), ("axial_force_kn", 0.75, [16, 17, 18, 19])]
)
def test_accepting_an_unusual_column_lets_no_tenfold_value_in_it_pass(field, throughout, rows):
    products = [
        product._replace(**{field: round(getattr(product, field) * throughout * (10 if row in rows else 1), 1)})
        for row, product in enumerate(series(1, 20))
    ]
    decide(build(table(products)).finding_id.item(), "--accept")
    build(table(products))
    assert [row for row, quality in enumerate(qualities()) if quality != "ok"] == rows


def test_an_impossible_stretch_is_found_in_a_table_that_is_refuted_for_another_reason():
    products = [
        p._replace(mass_kg=round(p.mass_kg / 6, 3), hub_pressure_mpa=p.hub_pressure_mpa / (20 if row > 15 else 1))
        for row, p in enumerate(series(1, 20))
    ]
    rows = [[cell for j, cell in enumerate(row) if j not in (5, 6, 8, 9, 10)] for row in table(products)]
    open_findings = build(rows)
    decide(open_findings[open_findings.message.str.contains("solid ring")].finding_id.item(), "--accept")
    build(rows)
    assert qualities() == ["ok"] * 16 + ["suspect"] * 4
