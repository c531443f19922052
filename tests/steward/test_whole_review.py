"""A real catalog goes through every kind of action, and after each the page is held against a fresh `dvc repro`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import catproof
from browsing import outcome, save, served
from catproof.cli import main
from support import ROOT, findings_in

PRODUCTS_ON_THE_PAGE = """() => {
  const found = {};
  for (const link of [...document.querySelectorAll("#table-list a")]) {
    history.replaceState(null, "", link.getAttribute("href"));
    dispatchEvent(new Event("hashchange"));
    for (const cell of document.querySelectorAll(".read tbody td:first-child")) {
      cell.click();
      for (const product of document.querySelectorAll("[data-product]")) {
        const values = [...product.querySelectorAll("[data-field]")];
        found[product.dataset.product] = {
          label: product.querySelector("b").textContent,
          quality: product.querySelector(".tag").textContent,
          values: Object.fromEntries(values.map((one) => [one.dataset.field, one.textContent.replace(/^\\S+ /, "")])),
        };
      }
    }
  }
  return found;
}"""


def dvc(folder, *arguments):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(["dvc", *arguments], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def built_afresh():
    """From nothing but the files that belong in git. The audit changes no table, and is left to the last build."""
    for name in ("raw", "interim", "work", "clean", ".catproof"):
        shutil.rmtree(Path("fresh", name), ignore_errors=True)
    shutil.copytree("project/raw", "fresh/raw")
    shutil.copy("project/decisions.yaml", "fresh")
    dvc("fresh", "repro")
    products = catproof.load("products", "fresh", include_suspect=True).set_index("product_id")
    lengths = catproof.load("dimensions", "fresh", include_suspect=True)
    return products.join(
        lengths.pivot(index="product_id", columns="symbol", values="value_mm").add_prefix("dimension:")
    )


def assert_page_shows_the_parquet(page):
    published = built_afresh()
    page.click("nav >> text=Tables")
    page.fill("#table-search", "")
    shown = {name: one for name, one in page.evaluate(PRODUCTS_ON_THE_PAGE).items() if one["quality"] != "dropped"}
    assert shown.keys() == set(published.index)
    for name, product in shown.items():
        row = published.loc[name]
        assert (product["label"].rpartition(", ")[0].partition(",")[0], product["quality"]) == (row.series, row.quality)
        for field, text in product["values"].items():
            if isinstance(row[field], str) or pd.isna(row[field]):
                assert text == ("null" if pd.isna(row[field]) else row[field]), (name, field)
            else:
                assert float(text) == pytest.approx(row[field], rel=1e-5), (name, field)
    waiting = findings_in(Path("fresh")).query("status == 'open' and severity != 'info'")
    assert page.title() == f"catproof: {len(waiting)} open findings"
    return published


def choose_finding(page, rule):
    page.click("nav >> text=Findings")
    page.click(f"#list a:has-text('{rule}'):has-text('open')")
    page.wait_for_selector(f"#detail .title:has-text('{rule}')")


def choose_table(page, number):
    page.click("nav >> text=Tables")
    page.click(f"#table-list li:nth-child({number}) a")
    page.wait_for_selector(f"#table-list li:nth-child({number}) a[aria-current]")


def test_the_page_shows_what_a_fresh_build_publishes_after_each_action(page):
    assert main(["init", "project"]) == 0
    for name in ("sit-lock-14-de.txt", "sit-lock-14-de.yaml"):
        shutil.copy(ROOT / "raw" / name, "project/raw")
    shutil.copytree("project", "fresh")
    dvc("fresh", "freeze", "audit")
    Path("fresh/reports").mkdir()
    Path("fresh/reports/audit.json").write_text('{"success": true, "results": []}')

    with served("project") as address:
        page.goto(address)
        choose_table(page, 5)
        page.click("#columns")
        page.select_option("[name=field-13]", "")
        save(page)
        first = assert_page_shows_the_parquet(page)
        assert first.groupby("series").mass_kg.count()["SIT-LOCK 1423"] == 0

        choose_table(page, 1)
        page.click("#name")
        save(page, confirm=True, name="Rapid")
        page.reload()
        assert "Rapid" in set(assert_page_shows_the_parquet(page).series)

        choose_table(page, 5)
        page.click("#skip")
        outcome(page)
        after_skip = len(assert_page_shows_the_parquet(page))
        assert after_skip < len(first)

        choose_table(page, 1)
        page.click(".read tbody tr:nth-child(2) td")
        page.click(".read tbody tr:nth-child(4) td", modifiers=["Shift"])
        page.click("#drop-rows")
        save(page, confirm=True, reason="Withdrawn")
        assert len(assert_page_shows_the_parquet(page)) == after_skip - 3

        other = page.context.new_page()
        other.goto(address)
        choose_finding(other, "torque-force")
        other.click("#withhold")
        choose_finding(page, "screw-limit")
        page.click("#accept")
        save(page, reason="The maker confirms it")
        before = assert_page_shows_the_parquet(page)
        save(other, reason="The maker does not say")
        after = assert_page_shows_the_parquet(other)
        assert after.isna().sum().sum() > before.isna().sum().sum()
        assert (after.quality == "suspect").sum() < (before.quality == "suspect").sum()
        other.close()

        choose_table(page, 1)
        page.click(".read tbody tr:nth-child(1) td")
        page.click("#products [data-field=max_speed_rpm]")
        save(page, value="9000", reason="From the maker's data sheet")
        assert assert_page_shows_the_parquet(page).max_speed_rpm.iloc[0] == 9000

    with served("project") as address:
        page.goto(address + "#changes")
        for words, confirm in (("drop the row", True), ("Skip", False)):
            page.click(f"#changes-view tr:has-text('{words}') button")
            assert outcome(page, confirm).startswith("Saved")
        assert len(assert_page_shows_the_parquet(page)) == len(first)
        assert "behind" in page.inner_text("#release") and not Path("project/clean").exists()
        dvc("project", "repro")
        page.wait_for_selector("#release:has-text('up to date')")
