"""Less usual forms of pages, pictures, archives and Word files."""

import io
import zipfile
from pathlib import Path

import docx
import pytest
from PIL import Image, ImageDraw

from catproof.read import archives
from catproof.read.formats import read_file
from catproof.read.web.media_queries import holds_on_desktop
from support import TITLE, Result, table

ROWS = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in table())


@pytest.mark.parametrize(
    ("query", "holds"),
    [
        ("screen and (min-width: 768px)", True),
        ("(max-width: 767.98px)", False),
        ("(width >= 48rem)", True),
        ("(400px <= width < 700px)", False),
        ("print, (min-width: 0)", True),
        ("not all and (min-width: 640px)", False),
        ("(prefers-color-scheme: dark)", False),
    ],
)
def test_media_queries(query, holds):
    assert holds_on_desktop(query) == holds


@pytest.mark.parametrize(
    "style",
    [
        ".wide{display:none} @media (min-width:768px){.wide{display:inline}.narrow{display:none}}",
        "@media (max-width:600px){.wide{display:none}} .narrow{display:none}",
        "@layer a,b; @layer b{.wide{display:inline}.narrow{display:none}} @layer a{span.wide{display:none}}",
        ".narrow{@media (width>=48rem){display:none}}",
        ".wide{color:#fff;background-image:url(a.png)} @supports (display:grid){.narrow{display:none}}",
    ],
)
def test_a_page_is_read_as_a_desktop_shows_it(style):
    rows = ROWS.replace(">17<", "><span class=narrow>9</span><span class=wide>17</span><")
    result = Result(f"<style>{style}</style><h1>{TITLE}</h1><table>{rows}</table>", "a.html")
    result.assert_reads(findings=["hidden-content"])


@pytest.mark.parametrize("tag", ["font", "div"])
def test_a_table_after_thousands_of_unclosed_tags(tag):
    Result(f"<{tag}>note<br>" * 3000 + f"<h1>{TITLE}</h1><table>{ROWS}</table>", "a.html").assert_reads()


def test_the_preview_in_a_jpeg_is_no_page():
    page, file = Image.new("RGB", (600, 400), "white"), io.BytesIO()
    ImageDraw.Draw(page).multiline_text((20, 20), "\n".join(map("   ".join, table())), "black")
    page.save(file, "MPO", save_all=True, append_images=[page.resize((300, 200))])
    assert [scan.page for scan in read_file("a.jpg", file.getvalue())] == [1]


def test_a_name_in_utf8_without_its_flag():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("Spanns__tze.txt", "text")
    content = Path("a.zip").absolute()
    content.write_bytes(file.getvalue().replace(b"__", "ä".encode()))
    assert archives.members_of(content) == [("Spannsätze.txt",)]
    assert archives.unpacked(content, ("Spannsätze.txt",)) == b"text"


def repacked_word_file(change):
    document, saved, file = docx.Document(), io.BytesIO(), io.BytesIO()
    document.add_heading(TITLE)
    grid = document.add_table(0, len(table()[0]))
    for row in table():
        for cell, text in zip(grid.add_row().cells, row, strict=True):
            cell.text = text
    document.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(change(name.encode()).decode(), change(old.read(name)))
    return file.getvalue()


def in_strict_form(xml):
    for name in (b"wordprocessingml", b"officeDocument"):
        xml = xml.replace(b"schemas.openxmlformats.org/%b/2006" % name, b"purl.oclc.org/ooxml/" + name)
    return xml


@pytest.mark.parametrize(
    "change",
    [
        in_strict_form,
        lambda xml: xml.replace(b"document.xml", b"document2.xml"),
        lambda xml: xml.replace(b"<w:tc>", b"<w:sdt><w:sdtContent><w:tc>").replace(
            b"</w:tc>", b"</w:tc></w:sdtContent></w:sdt>"
        ),
    ],
    ids=["Strict OOXML", "main part under another name", "cells in content controls"],
)
def test_forms_of_word_files(change):
    Result(repacked_word_file(change), "a.docx").assert_reads()
