"""The offline report in headless Chromium."""

import json
from pathlib import Path

import pdfplumber
import pytest

import catproof
from browsing import visit
from catproof.cli import main
from catproof.report.content import content_of
from catproof.report.page import render
from catproof.stages.project import Project
from catproof.stages.report import load_review
from support import PRODUCTS, TITLE, build, findings_in, put, table, text_of, with_cell
from synthetic import RULED, pdf_of, series

HOSTILE = "</script><script>document.title='x'</script><img/src=x>"


def test_filters_search_links_and_plots(page, five):
    found = findings_in(five)
    visit(page, five, "#hub-factors")
    assert page.locator("#heat-maps svg").count() == 5
    page.click("nav >> text=Findings")
    page.select_option("[name=source]", "tlk-cs")
    page.select_option("[name=rule]", "mass-volume")
    assert page.inner_text("#shown").startswith(f"3 of {len(found)},")
    page.fill("[name=search]", "13 x 16")
    assert page.locator("#list a").count() == 1
    visit(page, five, "#" + found[found.printed == "2250000"].finding_id.iloc[0])
    page.wait_for_selector("#detail mark:text('2250000')")
    assert "(2250000 − 157400) / 0.54" in page.inner_text("#detail .arithmetic")
    page.click("#detail button:text('Plot')")
    assert page.locator("#detail .dot.marked").count() == 1


def test_it_has_every_view_and_no_way_to_edit_and_says_how_to(page, five):
    visit(page, five)
    assert "catproof review" in page.inner_text("header")
    for link in page.locator("nav a").all():
        link.click()
        page.wait_for_selector(f"{link.get_attribute('href')}-view:visible")
        for key in ("ArrowDown", *"aswdcnvx"):
            page.keyboard.press(key)
        assert len(page.inner_text("section:visible")) > 50
        assert page.locator("#dock form, #accept, #columns, #sign-off, button:text('Undo')").count() == 0


def test_one_law_in_one_series_and_one_misprint_in_several_catalogs_are_one_entry_each(page):
    rows = table(series(2, 14))
    rows[3][4], rows[9][4] = "1", "99000"
    for name in ("de.txt", "en.txt"):
        put(name, text_of(with_cell(5, 4, "4500")))
    put("other.txt", text_of(rows, title="Locking assembly XY 200"))
    build()
    visit(page, anchor="#findings")
    assert page.inner_text("#shown") == "4 of 4, from 2 causes"
    for title, sources in (("XY 100", ["de", "en"]), ("XY 200", ["other", "other"])):
        page.click(f"#list a:has-text('{title}')")
        page.wait_for_selector(f"#detail .message:has-text('{title}')")
        assert page.locator(".members tbody td:first-child").all_inner_texts() == sources


def test_a_pdf_finding_shows_its_page_and_catalog_text_stays_text(page):
    put("a.pdf", pdf_of([[TITLE, (with_cell(4, 4, "9999"), RULED)]]))
    put("<b>.txt", text_of(with_cell(3, 5, HOSTILE)).replace("<", "&lt;"))
    build()
    visit(page, anchor="#findings")
    assert page.eval_on_selector("#detail img", "image => image.naturalWidth") > 500
    page.select_option("[name=source]", "<b>")
    assert "<script>document.title" in page.inner_text("#detail")
    assert page.title().startswith("catproof")
    assert (page.locator("script").count(), page.locator("img:not(.picture img)").count()) == (3, 0)


def test_the_outline_and_the_band_lie_on_the_printed_cell_at_any_zoom(page):
    put("a.pdf", pdf_of([[TITLE, (with_cell(4, 4, "9999"), RULED)]]))
    build()
    with pdfplumber.open("raw/a.pdf") as document:
        [word] = [word for word in document.pages[0].extract_words() if word["text"] == "9999"]
        width = document.pages[0].width

    def zoom_at_which_it_covers(pane, mark):
        whole, box = (page.locator(f"{pane} {part}").first.bounding_box() for part in (".picture img", mark))
        x, y = ((word[a] + word[b]) / 2 * whole["width"] / width for a, b in (("x0", "x1"), ("top", "bottom")))
        assert box["height"] < 2 * (word["bottom"] - word["top"]) * whole["width"] / width
        assert 0 < whole["x"] + x - box["x"] < box["width"] and 0 < whole["y"] + y - box["y"] < box["height"]
        return whole["width"] / width

    visit(page, anchor="#findings")
    first = zoom_at_which_it_covers("#detail", ".outline")
    page.keyboard.press("+")
    assert zoom_at_which_it_covers("#detail", ".outline") == pytest.approx(1.25 * first, rel=0.01)
    page.keyboard.press("t")
    page.wait_for_selector("#table-detail .band")
    assert zoom_at_which_it_covers("#table-detail", ".band") > 1


def test_a_long_source_is_whole_and_follows_the_row_that_the_keys_choose(page):
    products = series(1)
    rows = [[*row, *(f"{n + 3}" for n in range(5))] for row in table(products)]
    rows[0][-5:] = [f"A{n} mm" for n in range(5)]
    put("maker.txt", text_of(rows, "\n"))
    build()
    visit(page, anchor="#tables")
    for _ in products:
        page.keyboard.press("ArrowDown")
    own, pane = page.locator(".source .own"), page.locator("#table-detail .source .scroll").bounding_box()
    assert own.locator("td").all_inner_texts()[1:] == rows[-1]
    assert int(own.locator("td").first.inner_text()) > 600
    assert pane["y"] < own.bounding_box()["y"] < pane["y"] + pane["height"]
    assert f"Mt {products[-1].torque_nm}" in page.inner_text("#products")


def test_no_header_is_clipped(page):
    header = [*table()[0][:-1], "Weight of one complete element with all its screws and washers as delivered kg"]
    put("maker.txt", text_of(table(header=header)))
    build()
    visit(page, anchor="#tables")
    assert header[-1] in page.inner_text(".read thead")
    fits = "cells => cells.every(one => one.scrollWidth <= one.clientWidth && one.scrollHeight <= one.clientHeight)"
    assert page.eval_on_selector_all(".read th", fits)


def test_five_thousand_causes_are_listed_a_hundred_at_a_time(page, five):
    made = load_review(Project(five))
    first = made["catalogs"][0]
    copies = [{"finding_id": f"f-{n}", "series": f"XY {n}", "shared_key": ""} for n in range(5000)]
    made["catalogs"] = [first | {"findings": [first["findings"][0] | copy for copy in copies], "tables": []}]
    Path("reports").mkdir()
    Path("reports/index.html").write_text(render(content_of(made, [])), "utf-8")
    visit(page, anchor="#findings")
    assert (page.inner_text("#shown"), page.locator("#list a").count()) == ("5000 of 5000, from 5,000 causes", 100)
    page.fill("[name=search]", "f-4999")
    assert page.locator("#list a").count() == 1


def test_completeness_tells_of_every_page_and_table_and_of_series_that_are_only_named(page):
    chains = [
        ["Chain", "Pitch mm", "Roller mm", "Load kN"],
        *([f"{n}B", f"{n},7", "8,5", f"{n}8"] for n in range(4, 12)),
    ]
    pages = ["Our locking assemblies\nXY 100\nXY 300\n", text_of(table()), text_of(chains, title="Roller chains")]
    put("maker.txt", "\f".join(pages))
    build()
    visit(page, anchor="#catalogs")
    assert page.locator("#unpublished b").all_inner_texts() == ["XY 300"]
    fates = [text.split("\n")[0] for text in page.locator(".pages tbody td:nth-child(2)").all_inner_texts()]
    assert fates == ["No table", "publishedXY 100", "1 table of other data"]
    assert "14 products from 14 printed rows" in page.inner_text(".pages")


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0"])
def test_edits_that_an_earlier_report_left_in_the_browser_are_offered_once(page, release):
    put("maker.txt", text_of(with_cell(5, 4, "4500")))
    build()
    finding = findings_in(Path()).iloc[0]
    entry = {"finding": finding.finding_id, "action": "set", "source": "maker", "row": finding.row_id}
    entry |= {"column": "torque_nm", "printed": "4500", "value": PRODUCTS[5].torque_nm, "reason": "misprint\u2028"}
    change = {"series": ["Rapid"], "columns": {"11": {"field": "mass_kg", "unit": "lb", "size": 0.45}}, "on": "[]"}
    of_catalog = {"maker": "Acme", "on": json.dumps({"maker": None, "digest": "", "skipped": []})}
    corrections = [[catproof.load("columns").table[0], change], ["c-maker", of_catalog]]
    stored = {"pending": [[finding.finding_id, {"action": "set", "entries": [entry]}]], "corrections": corrections}
    visit(page)
    text = json.dumps([entry] if release == "1.0.0" else stored)
    page.evaluate("text => localStorage.setItem(`catproof ${location.pathname}`, text)", text)
    page.reload()
    with page.expect_download() as download:
        page.click("#download")
    download.value.save_as("waiting-edits.yaml")
    page.reload()
    assert page.is_hidden("#alarm")
    assert (main(["decide", "--merge", "waiting-edits.yaml"]), build()) == (0, 0)
    products = catproof.load()
    assert products.torque_nm[5] == PRODUCTS[5].torque_nm
    if release == "1.1.0":
        assert (products.maker[0], products.series[0], round(products.mass_kg[0], 5)) == ("Acme", "Rapid", 0.09979)


def test_dark_mode(page, five):
    page.emulate_media(color_scheme="dark")
    visit(page, five)
    ground = "getComputedStyle(document.body).backgroundColor"
    assert page.evaluate(ground) == "rgb(21, 26, 34)"
    page.click("#theme")
    assert page.evaluate(ground) == "rgb(255, 255, 255)"
