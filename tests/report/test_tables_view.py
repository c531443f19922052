"""The Tables view in headless Chromium, and the way from a correction in it to the published tables."""

from pathlib import Path

import pytest
import yaml

import catproof
from catproof.cli import main
from support import PRODUCTS, TITLE, findings_in, table, text_of, visit, with_cell
from synthetic import RULED, pdf_of, series

MEANINGLESS = [f"Qx{letter}zz" for letter in "abcdefghijkl"]


def build(*paths):
    return main(["build", *(paths or ["raw"]), "--out", ".", "--no-audit", "--jobs", "1"])


def put(name, content):
    Path("raw").mkdir(exist_ok=True)
    Path("raw", name).write_bytes(content.encode() if isinstance(content, str) else content)


def merge(page):
    with page.expect_download() as download:
        page.click("#download")
    download.value.save_as("download.yaml")
    assert main(["decide", "--merge", "download.yaml"]) == 0


def title(page):
    return page.inner_text("#table-detail .title")


@pytest.mark.parametrize("form", ["csv", "pdf", "one cell per line"])
def test_a_table_with_a_meaningless_header_goes_from_withheld_to_published(page, form):
    few = PRODUCTS[:9]  # too few for the laws to read them
    rows = table(few, MEANINGLESS)
    content = pdf_of([[TITLE, (rows, RULED)]]) if form == "pdf" else text_of(rows, ";" if form == "csv" else "\n")
    put("maker." + {"csv": "csv", "pdf": "pdf"}.get(form, "txt"), content)
    assert build() == 1
    visit(page, anchor="#tables")
    assert "withheld" in title(page)
    for position, field in {1: "bore_mm", 2: "outer_diameter_mm", 5: "torque_nm", 12: "mass_kg"}.items():
        page.select_option(f"[name=field-{position}]", field)
    page.select_option("[name=unit-12]", "lb")
    page.fill("[name=series-0]", "Type Q")
    page.keyboard.press("Enter")
    page.wait_for_selector("#table-detail .title b:text('Type Q')")
    assert "will be published" in title(page)
    assert page.inner_text(".read tbody tr:first-child td:last-child") == "0.09979"
    merge(page)
    assert build() == 0
    products = catproof.load(include_suspect=True)
    assert products.torque_nm.tolist() == [product.torque_nm for product in few]
    assert (set(products.series), round(products.mass_kg[0], 5)) == ({"Type Q"}, 0.09979)
    assert catproof.load("columns").set_index("position").ground[[1, 2, 5, 12]].tolist() == ["steward"] * 4
    page.reload()
    assert (page.is_disabled("#download"), page.input_value("[name=field-5]")) == (True, "torque_nm")


def test_by_keyboard_a_table_is_skipped_another_checked_and_both_undone(page):
    put("maker.txt", text_of(table()) + text_of(table(series(2, 9)), title="Locking assembly XY 200"))
    put("maker.yaml", "# ours\nmaker: Acme\n")
    build()
    for keys, rows, tables in (("xjv", 9, [["anchor", "skip"], ["anchor", "checked"]]), ("xjv", 23, [])):
        page.goto("about:blank")
        visit(page, anchor="#tables")
        for key in keys:
            page.keyboard.press(key)
        merge(page)
        assert (build(), len(catproof.load())) == (0, rows)
        hints = Path("raw/maker.yaml").read_text()
        assert ("# ours" in hints, [list(entry) for entry in yaml.safe_load(hints).get("tables", [])]) == (True, tables)


def test_one_correction_for_all_tables_with_the_header_and_a_page_skipped(page):
    header = [*table()[0][:-1], "Qxzz"]
    pages = [text_of(table(series(n, 9), header), title=f"Locking assembly XY {n}00") for n in (1, 2, 3)]
    put("maker.txt", "\f".join(pages))
    build()
    visit(page, anchor="#tables")
    page.select_option("[name=field-12]", "mass_kg")
    page.check("[name=same-header]")
    page.fill("#table-search", "xy300")
    assert page.input_value("[name=field-12]") == "mass_kg"
    page.check("[name=skip-page]")
    merge(page)
    build()
    assert catproof.load().groupby("series").mass_kg.count().to_dict() == {"XY 100": 9, "XY 200": 9}


def test_a_new_name_holds_for_the_whole_series_unless_one_table_is_named_alone(page):
    put("maker.txt", text_of(table(PRODUCTS[:7])) + "\f" + text_of(table(PRODUCTS[7:])))
    steps = [("Rapid", False, {"Rapid": 14}), ("Swift", False, {"Swift": 14}), ("Mini", True, {"Mini": 7, "Swift": 7})]
    build()
    for name, is_alone, rows in steps:
        page.goto("about:blank")
        visit(page, anchor="#tables")
        page.set_checked("[name=only-this]", is_alone)
        page.fill("[name=series-0]", name)
        page.keyboard.press("Enter")
        page.wait_for_selector(f"#table-detail .title b:text('{name}')")
        merge(page)
        assert (build(), catproof.load().series.value_counts().to_dict()) == (0, rows)
    assert yaml.safe_load(Path("raw/maker.yaml").read_text())["rename"] == {"XY 100": "Swift"}


def test_suspect_cells_are_marked_and_rows_are_dropped_as_a_stretch(page):
    put("maker.txt", text_of(with_cell(5, 4, "4500")))
    build()
    visit(page, anchor="#tables")
    assert page.locator(".read td.suspect").all_inner_texts() == ["4500"]
    page.click(".read tbody tr:nth-child(2) td")
    page.click(".read tbody tr:nth-child(7) td", modifiers=["Shift"])
    page.keyboard.press("d")
    page.keyboard.type("withdrawn\n")
    merge(page)
    assert (build(), len(catproof.load(include_suspect=True))) == (0, 8)


def test_one_misprint_in_two_catalogs_is_decided_once(page):
    for name in ("de.txt", "en.txt"):
        put(name, text_of(with_cell(5, 4, "4500")))
    build()
    visit(page)
    page.keyboard.press("s")
    page.fill("[name=reason]", "misprint")
    page.keyboard.press("Enter")
    merge(page)
    assert (build(), findings_in(Path()).status.tolist()) == (0, ["decided"] * 2)


@pytest.mark.parametrize(("button", "torque"), [("#renew", 3200), ("#remove", 4600)])
def test_a_stale_decision_is_shown_and_can_be_renewed_or_removed(page, button, torque):
    put("maker.txt", text_of(with_cell(5, 4, "4500")))
    build()
    main(["decide", findings_in(Path()).finding_id[0], "--set", "3200", "--reason", "misprint"])
    put("maker.txt", text_of(with_cell(5, 4, "4600")))
    assert build() == 1
    visit(page)
    page.click("#overview a:has-text('is stale')")
    page.click(button)
    merge(page)
    assert (build(), catproof.load(include_suspect=True).torque_nm[5]) == (0, torque)


def test_dark_mode(page, five):
    page.emulate_media(color_scheme="dark")
    visit(page, five)
    ground = "getComputedStyle(document.body).backgroundColor"
    assert page.evaluate(ground) == "rgb(21, 26, 34)"
    page.click("#theme")
    assert page.evaluate(ground) == "rgb(255, 255, 255)"


def test_a_reading_that_would_hold_is_chosen_with_one_click(page):
    swapped = table()
    swapped[0][6:8] = swapped[0][7], swapped[0][6]
    two_outers = [[row[0], row[1], str(int(row[1]) + 8), *row[4:6]] for row in table(series(2, 12))[1:]]
    put("a.txt", text_of(swapped))
    put("b.txt", text_of([MEANINGLESS[:5], *two_outers], title="Locking assembly XY 200"))
    build()
    visit(page)
    for source, words in (("a,", "exchanged"), ("b,", "D in 2,")):
        page.locator("#table-list a", has_text=source).click()
        page.locator(".offers button", has_text=words).click()
        assert page.locator('.offers [aria-pressed="true"]').count() == 1
    merge(page)
    build()
    published = catproof.load().sort_values("bore_mm")
    assert published.query("series == 'XY 100'").hub_pressure_mpa.tolist() == [p.hub_pressure_mpa for p in PRODUCTS]
    assert published.query("series == 'XY 200'").outer_diameter_mm.tolist() == [int(row[1]) for row in two_outers]
