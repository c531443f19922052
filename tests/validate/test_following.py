"""Decisions outlast better reading."""

import shutil
from pathlib import Path

import pytest

import catproof
from catproof.model.ids import stable_id
from support import PRODUCTS, ROOT, findings_in, table, text_of
from synthetic import series

OTHER = [p._replace(body=p.body + 1, overall=p.overall + 1) for p in PRODUCTS]


def former_id(name, product, ordinal=1):
    return stable_id("p", "maker", "products", name, product.bore_mm, product.outer_diameter_mm, "?", ordinal)


def build(text, *entries):
    Path("maker.txt").write_text(text)
    lines = [f"- {{source: maker, reason: test, {entry}}}" for entry in entries]
    Path("decisions.yaml").write_text("\n".join(["decisions:", *lines]))
    catproof.build("maker.txt", ".", audit=False, jobs=1)
    return catproof.load(include_suspect=True), findings_in(Path())


def two_series(torque=None):
    pages = []
    for name, products in (("FX10", PRODUCTS), ("FX40", OTHER)):
        codes = ["Designation", *(f"ABC {name}-{p.bore_mm}X{p.outer_diameter_mm}" for p in products)]
        rows = [[*row, code] for row, code in zip(table(products), codes, strict=True)]
        rows[6][4] = torque if torque and name == "FX40" else rows[6][4]
        pages.append(text_of(rows, title=name))
    return "\f".join(pages)


def test_what_the_last_release_stored_still_builds():
    shutil.copytree(ROOT / "tests/fixtures/released", ".", dirs_exist_ok=True)
    for name in ("sit-lock-4-de.txt", "tlk-cs.txt"):
        shutil.copy(ROOT / "raw" / name, "raw")
    result = catproof.build("raw", ".", audit=False)
    assert result.metrics["findings"]["decided"] == 3


def test_a_set_value_follows_its_cell_when_two_series_no_longer_share_a_name():
    printed = table(OTHER)[3][10]
    entry = f"action: set, row: {former_id('ABC', OTHER[2], 2)}, column: tightening_torque_nm, printed: '{printed}'"
    products, _ = build(two_series(), entry + ", value: 16")
    assert products[products.tightening_torque_nm == 16][["series", "bore_mm"]].to_numpy().tolist() == [
        ["FX40", OTHER[2].bore_mm]
    ]


def test_an_acceptance_follows_its_finding():
    row = former_id("ABC", OTHER[5], 2)
    finding = stable_id("f", "maker", row, "torque_nm", "")
    entry = f"action: accept, finding: {finding}, row: {row}, column: torque_nm, printed: '4100', published: '4100'"
    products, findings = build(two_series("4100"), entry)
    assert (findings.status.tolist(), set(products.quality)) == (["decided"], {"ok"})


def test_a_changed_value_is_stale_though_another_series_still_prints_the_old_one():
    entry = f"action: set, row: {former_id('ABC', OTHER[5], 2)}, column: torque_nm, value: 1"
    with pytest.raises(catproof.CatproofError, match="stale"):
        build(two_series("4100"), f"{entry}, printed: '{OTHER[5].torque_nm}'")


def test_decisions_on_what_is_no_longer_misread_are_reported_and_fail_nothing():
    pins = [["d", "D", "Mt Nm"], *([str(value) for value in (*p[:2], p.torque_nm)] for p in series(4, 6))]
    row, mass = former_id("XY 100", PRODUCTS[1]), table()[2][11]
    products, findings = build(
        text_of(pins, title="Flexible coupling AB 1") + "\f" + text_of(table()),
        "action: accept, finding: f-0123456789ab, printed: ''",
        f"action: drop, row: p-0123456789ab, printed: '{' '.join(pins[2])}'",
        f"action: set, row: {row}, column: screw_count, printed: '{mass}', value: {PRODUCTS[1].screw_count}",
    )
    assert (findings.rule == "decision-unneeded").sum() == 3
    assert (set(findings.severity), list(products.quality)) == ({"info"}, ["ok"] * 14)
