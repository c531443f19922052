"""The pictures of pages that reading keeps for the report."""

import shutil
from pathlib import Path

import pytest

import catproof
from catproof.stages import pictures
from support import TITLE, table
from synthetic import RULED, pdf_of

KEPT = Path(".catproof/pages")


def write_catalog(torque="9999"):
    rows = table()
    rows[5][4], rows[8][4] = torque, "1"
    Path("a.pdf").write_bytes(pdf_of([[TITLE, (rows, RULED)]]))


def report():
    catproof.build("a.pdf", ".", audit=False)
    return Path("reports/index.html").read_text("utf-8")


def test_a_page_is_drawn_in_reading_alone_and_stands_in_the_report_once(monkeypatch):
    write_catalog()
    monkeypatch.setattr(pictures, "draw", None)
    assert report().count("data:image/jpeg") == 1


@pytest.mark.parametrize("content", [None, "", '["data:', "[1]", "7"])
def test_a_picture_that_is_lost_or_damaged_is_drawn_the_same_again(content):
    write_catalog()
    first = report()
    [kept] = KEPT.iterdir()
    shutil.rmtree(KEPT) if content is None else kept.write_text(content)
    assert report() == first


def test_the_pictures_of_an_earlier_content_go_and_a_strangers_file_stays():
    write_catalog()
    report()
    [old] = KEPT.iterdir()
    picture = old.read_text("utf-8").split('"')[1]
    (KEPT / "mine.json").write_text("{}")
    write_catalog("8888")
    assert picture not in report()
    assert (old.exists(), (KEPT / "mine.json").exists(), len(list(KEPT.iterdir()))) == (False, True, 2)


def test_a_build_does_without_a_place_to_keep_them():
    write_catalog()
    KEPT.parent.mkdir()
    KEPT.write_text("mine")
    assert (report().count("data:image/jpeg"), KEPT.read_text()) == (1, "mine")
