"""The live review in headless Chromium, on small tables."""

from pathlib import Path

import pytest
import yaml

import catproof
from browsing import outcome, question, save
from catproof.cli import main
from support import PRODUCTS, TITLE, build, findings_in, put, table, text_of, with_cell
from synthetic import RULED, pdf_of, series

MEANINGLESS = [f"Qx{letter}zz" for letter in "abcdefghijkl"]


def type_with_tabs(page, first, *others):
    page.keyboard.type(first)
    for text in others:
        page.keyboard.press("Tab")
        page.keyboard.type(text)


def title(page):
    return page.inner_text("#table-detail .title")


@pytest.mark.parametrize("form", ["csv", "pdf", "one cell per line"])
def test_a_table_with_a_meaningless_header_goes_from_withheld_to_published(page, review, form):
    few = PRODUCTS[:9]  # too few for the laws to read them
    rows = table(few, MEANINGLESS)
    content = pdf_of([[TITLE, (rows, RULED)]]) if form == "pdf" else text_of(rows, ";" if form == "csv" else "\n")
    put("maker." + {"csv": "csv", "pdf": "pdf"}.get(form, "txt"), content)
    assert build() == 1
    review("tables")
    assert "withheld" in title(page)
    page.wait_for_selector(".source img" if form == "pdf" else ".source table")
    page.keyboard.press("c")
    for position, field in {1: "bore_mm", 2: "outer_diameter_mm", 5: "torque_nm", 12: "mass_kg"}.items():
        page.select_option(f"[name=field-{position}]", field)
    page.select_option("[name=unit-12]", "lb")
    save(page)
    page.click("#name")
    save(page, name="Type Q")
    assert title(page).startswith("Type Q") and "withheld" not in title(page)
    assert page.inner_text(".read tbody tr:first-child td:last-child") == "0.0997903"
    assert build() == 0
    products = catproof.load(include_suspect=True)
    assert products.torque_nm.tolist() == [product.torque_nm for product in few]
    assert (set(products.series), round(products.mass_kg[0], 5)) == ({"Type Q"}, 0.09979)
    assert catproof.load("columns").set_index("position").ground[[1, 2, 5, 12]].tolist() == ["steward"] * 4


def test_by_keyboard_a_table_is_skipped_another_checked_and_both_taken_back(page, review):
    put("maker.txt", text_of(table()) + text_of(table(series(2, 9)), title="Locking assembly XY 200"))
    put("maker.yaml", "# ours\nmaker: Acme\n")
    build()
    review("tables")
    for rows, tables in ((9, [["anchor", "skip"], ["anchor", "checked"]]), (23, [])):
        for keys in ("kx", "jv"):
            page.keyboard.type(keys)
            outcome(page)
        assert (build(), len(catproof.load())) == (0, rows)
        hints = Path("raw/maker.yaml").read_text()
        assert ("# ours" in hints, [list(entry) for entry in yaml.safe_load(hints).get("tables", [])]) == (True, tables)


def test_also_for_shows_the_tables_first_and_gives_them_nothing_but_the_columns(page, review):
    header = [*table()[0][:-1], "Qxzz"]
    pages = [text_of(table(series(n, 9), header), title=f"Locking assembly XY {n}00") for n in (1, 2, 3)]
    put("maker.txt", "\f".join(pages))
    build()
    review("tables")
    page.click("#name")
    page.check("[name=alone]")
    save(page, name="Own")
    page.click("#column-12")
    page.select_option("[name=field-12]", "mass_kg")
    page.check("[name=also]")
    page.click("#save")
    assert all(f"table of {name} on page" in question(page) for name in ("Own", "XY 200", "XY 300"))
    assert "mass_kg" not in Path("raw/maker.yaml").read_text()
    outcome(page, confirm=True)
    page.fill("#table-search", "xy300")
    page.click("#skip-page")
    outcome(page)
    build()
    assert catproof.load().groupby("series").mass_kg.count().to_dict() == {"Own": 9, "XY 200": 9}


def test_a_new_name_holds_for_the_whole_series_unless_one_table_is_named_alone(page, review):
    put("maker.txt", text_of(table(PRODUCTS[:7])) + "\f" + text_of(table(PRODUCTS[7:])))
    steps = [("Rapid", False, {"Rapid": 14}), ("Swift", False, {"Swift": 14}), ("Mini", True, {"Mini": 7, "Swift": 7})]
    build()
    review("tables")
    for name, is_alone, rows in steps:
        page.click("#name")
        page.set_checked("[name=alone]", is_alone)
        save(page, confirm=not is_alone, name=name)
        assert (build(), catproof.load().series.value_counts().to_dict()) == (0, rows)
    assert yaml.safe_load(Path("raw/maker.yaml").read_text())["rename"] == {"XY 100": "Swift"}


def test_rows_chosen_by_keyboard_are_dropped_and_do_not_look_published(page, review):
    put("maker.txt", text_of(with_cell(5, 4, "4500")))
    build()
    review("tables")
    assert page.locator(".read td.suspect").all_inner_texts() == ["4500"]
    for key in ["ArrowDown"] * 5 + ["Shift+ArrowDown"] * 2 + ["d"]:
        page.keyboard.press(key)
    page.keyboard.type("withdrawn\n")
    assert "products 14 → 11" in outcome(page, confirm=True)
    assert page.locator(".read tbody td:first-child").all_inner_texts() == ["ok"] * 4 + ["dropped"] * 3 + ["ok"] * 7
    assert page.locator(".read tbody tr:nth-child(5) td.dropped").count() == 12
    assert (build(), len(catproof.load(include_suspect=True))) == (0, 11)


def test_typing_replaces_the_suggestion_and_one_misprint_in_two_catalogs_is_decided_once(page, review):
    for name in ("de.txt", "en.txt"):
        put(name, text_of(with_cell(5, 4, "4500")))
    build()
    review("findings")
    page.keyboard.press("s")
    assert page.input_value("[name=value]")
    type_with_tabs(page, "3201", "misprint")
    page.click("#save")  # the first click after typing
    assert "2 steps" in question(page).lower()
    outcome(page, confirm=True)
    assert page.inner_text("[data-figure=Published] b") == "3201"
    assert (build(), findings_in(Path()).status.tolist()) == (0, ["decided"] * 2)
    assert (catproof.load().torque_nm == 3201).sum() == 2


def test_an_accepted_finding_shows_what_is_published_and_not_what_was_expected(page, review):
    put("maker.txt", text_of(with_cell(5, 4, "4500")))
    build()
    review("findings")
    page.keyboard.type("aconfirmed\n")
    outcome(page)
    assert (page.inner_text("[data-figure=Published] b"), page.locator("[data-figure=Expected]").count()) == ("4500", 0)


def test_a_refusal_stands_in_the_form_with_all_that_was_typed(page, review):
    put("maker.txt", text_of(with_cell(5, 4, "4500")))
    build()
    review("findings")
    type_with_tabs(page, "s3,200", "misprint\n")
    assert outcome(page).startswith("Not saved")
    assert "decimal point" in page.inner_text("#refusal")
    assert (page.input_value("[name=reason]"), Path("decisions.yaml").exists()) == ("misprint", False)


def test_the_missing_cells_of_a_column_are_set_once_per_printed_cell(page, review):
    rows = table(series(1))
    for row in rows[2:27:5]:
        row[11] = ""
    put("maker.txt", text_of(rows))
    build()
    review("findings")
    page.keyboard.press("s")
    masses = [product.mass_kg for product in series(1)]
    type_with_tabs(page, *map(str, masses[1:26:5]))
    assert page.inner_text(".source .own td:nth-child(2)") == rows[22][0]
    save(page, confirm=True, reason="from the page")
    assert (build(), catproof.load().mass_kg.tolist()) == (0, masses)


@pytest.mark.parametrize(("button", "torque"), [("#renew", 3200), ("#remove", 4600)])
def test_a_stale_decision_shows_its_row_and_both_texts_and_is_renewed_with_a_reason(page, review, button, torque):
    put("maker.txt", text_of(with_cell(5, 4, "4500")))
    build()
    main(["decide", findings_in(Path()).finding_id[0], "--set", "3200", "--reason", "misprint"])
    put("maker.txt", text_of(with_cell(5, 4, "4600")))
    assert build() == 1
    review()
    assert "blocked" in page.inner_text("#release")
    page.click("#overview-view a:has-text('is stale')")
    page.wait_for_selector(button)
    label, old, new = page.locator(".compare b").all_inner_texts()
    assert (label, " 4500 " in old, " 4600 " in new) == ("XY 100, 60 × 93", True, True)
    page.click(button)
    if button == "#renew":
        assert page.eval_on_selector("[name=reason]", "input => input.required && !input.value")
        save(page, reason="still a misprint")
    else:
        outcome(page, confirm=True)
    assert (build(), catproof.load(include_suspect=True).torque_nm[5]) == (0, torque)


def test_a_reading_that_would_hold_is_chosen_with_one_click(page, review):
    swapped = table()
    swapped[0][6:8] = swapped[0][7], swapped[0][6]
    two_outers = [[row[0], row[1], str(int(row[1]) + 8), *row[4:6]] for row in table(series(2, 12))[1:]]
    put("a.txt", text_of(swapped))
    put("b.txt", text_of([MEANINGLESS[:5], *two_outers], title="Locking assembly XY 200"))
    build()
    review("tables")
    for source, words in (("a,", "exchanged"), ("b,", "D in 2,")):
        page.locator("#table-list a", has_text=source).click()
        page.locator(".offers button", has_text=words).click()
        assert outcome(page).startswith("Saved")
    build()
    published = catproof.load().sort_values("bore_mm")
    assert published.query("series == 'XY 100'").hub_pressure_mpa.tolist() == [p.hub_pressure_mpa for p in PRODUCTS]
    assert published.query("series == 'XY 200'").outer_diameter_mm.tolist() == [int(row[1]) for row in two_outers]


def test_the_page_follows_an_editor_and_a_build_and_keeps_what_is_being_typed(page, review):
    put("maker.txt", text_of(table()))
    build()
    review("tables")
    assert page.inner_text("#release") == "The release is up to date"
    page.keyboard.type("nRap")
    put("maker.yaml", "maker: Acme\n")
    page.wait_for_selector("#table-detail .title:has-text('Acme')")
    assert "behind" in page.inner_text("#release")
    page.keyboard.type("id\n")
    outcome(page)
    build()
    page.wait_for_selector("#release:has-text('up to date')")
    assert (catproof.load().maker[0], catproof.load().series[0]) == ("Acme", "Rapid")


def test_a_decision_leads_to_the_next_open_finding_and_the_filters_stay(page, review):
    rows = table()
    rows[3][4], rows[9][4] = "1500", "40000"
    put("a.txt", text_of(with_cell(5, 4, "4500"), title="Locking assembly XY 200"))
    put("b.txt", text_of(rows))
    build()
    review("findings?source=b&status=open")
    page.keyboard.type("wunclear\n")
    outcome(page)
    assert (page.input_value("[name=source]"), page.inner_text("[data-figure=Printed] b")) == ("b", "40000")
