"""The steward's page in headless Chromium."""

from pathlib import Path

import pdfplumber

import catproof
from catproof.cli import main
from catproof.report import summary
from catproof.report.page import render
from catproof.stages.project import Project
from catproof.stages.report import load_review
from support import TITLE, findings_in, table, text_of, visit
from synthetic import RULED, pdf_of

HOSTILE = "</script><script>document.title='x'</script><img/src=x>"


def test_decide_export_rebuild_and_see_it_decided(page):
    rows = table()
    rows[3][4], rows[6][4], rows[9][4] = "1500", "4500", "40000"
    Path("maker.txt").write_text(text_of(rows), "utf-8")
    catproof.build("maker.txt", ".", audit=False)
    visit(page)
    page.keyboard.press("a")
    page.keyboard.type('the maker says: "so it is"\n')
    page.keyboard.press("j")
    page.click("#set")
    page.fill("[name=value]", "3200")
    page.fill("[name=reason]", "misprint")
    page.click("text=Save")
    page.keyboard.press("j")
    page.keyboard.press("d")
    page.keyboard.type("withdrawn\n")
    page.reload()
    with page.expect_download() as download:
        page.click("text=Download decisions (3)")
    download.value.save_as("download.yaml")
    assert main(["decide", "--merge", "download.yaml"]) == 0
    assert 'published: "1500"' in Path("decisions.yaml").read_text()
    catproof.build("maker.txt", ".", audit=False)
    assert findings_in(Path()).status.tolist() == ["decided"] * 3
    torques = catproof.load().torque_nm.tolist()
    assert (1500 in torques, 3200 in torques, len(torques)) == (True, True, 13)
    page.reload()
    assert page.locator("#list .tag.decided").count() == 3
    assert page.is_disabled("#download")


def test_filters_search_links_and_plots(page, five):
    found = findings_in(five)
    visit(page, five)
    assert page.locator("#list a").count() == len(found)
    assert page.locator("#heat-maps svg").count() == 5
    page.select_option("[name=source]", "tlk-cs")
    page.select_option("[name=rule]", "mass-volume")
    assert page.inner_text("#shown") == f"3 of {len(found)}"
    page.fill("[name=search]", "13 x 16")
    assert page.locator("#list a").count() == 1
    visit(page, five, "#" + found[found.printed == "2250000"].finding_id.iloc[0])
    page.wait_for_selector("#detail mark:text('2250000')")
    assert "(2250000 − 157400) / 0.54" in page.inner_text("#detail .arithmetic")
    assert page.locator("#detail .dot.marked").count() == 1


def test_a_pdf_finding_shows_a_crop_and_catalog_text_stays_text(page):
    rows = table()
    rows[4][5] = HOSTILE
    Path("a.pdf").write_bytes(
        pdf_of([[TITLE, ([*table()[:5], [*table()[5][:4], "9999", *table()[5][5:]], *table()[6:]], RULED)]])
    )
    Path("<b>.txt").write_text(text_of(rows).replace("<", "&lt;"), "utf-8")
    catproof.build(["a.pdf", "<b>.txt"], ".", audit=False)
    visit(page)
    assert page.eval_on_selector("#detail img", "image => image.naturalWidth") > 500
    page.select_option("[name=source]", "<b>")
    assert "<script>document.title" in page.inner_text("#detail")
    assert page.title().startswith("catproof")
    assert (page.locator("script").count(), page.locator("img:not(.picture img)").count()) == (2, 0)


def test_the_outline_and_the_band_lie_on_the_printed_cell(page):
    rows = table()
    rows[5][4] = "9999"
    Path("a.pdf").write_bytes(pdf_of([[TITLE, (rows, RULED)]]))
    catproof.build("a.pdf", ".", audit=False)
    with pdfplumber.open("a.pdf") as document:
        [word] = [word for word in document.pages[0].extract_words() if word["text"] == "9999"]
        width = document.pages[0].width

    def covers(pane, mark):
        whole, box = (page.locator(f"{pane} {part}").first.bounding_box() for part in (".picture img", mark))
        x, y = ((word[a] + word[b]) / 2 * whole["width"] / width for a, b in (("x0", "x1"), ("top", "bottom")))
        is_narrow = box["height"] < 2 * (word["bottom"] - word["top"]) * whole["width"] / width
        return (
            is_narrow and 0 < whole["x"] + x - box["x"] < box["width"] and 0 < whole["y"] + y - box["y"] < box["height"]
        )

    visit(page)
    assert covers("#detail", ".outline")
    page.keyboard.press("t")
    page.hover(".read tbody tr:has(.suspect)")
    assert covers("#table-detail", "#band")


def test_five_thousand_findings_are_listed_a_hundred_at_a_time(page, five):
    reviews = load_review(Project(five))["catalogs"]
    findings = [
        finding | {"finding_id": f"f-{n}"} for n, finding in enumerate((summary.ordered_findings(reviews) * 100)[:5000])
    ]
    Path("reports").mkdir()
    Path("reports/index.html").write_text(
        render(
            [review | {"tables": []} for review in reviews], [finding | {"related": []} for finding in findings], []
        ),
        "utf-8",
    )
    visit(page)
    assert (page.inner_text("#shown"), page.locator("#list a").count()) == ("5000 of 5000", 100)
    page.fill("[name=search]", "f-4999")
    assert page.locator("#list a").count() == 1
