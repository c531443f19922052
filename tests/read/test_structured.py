"""Structured output of converters and OCR engines, and the formats that are refused by name."""

import io
import json
import math
import zipfile

import pytest

from catproof.model.errors import UnreadableError
from support import PRODUCTS, TITLE, Result, run, table, with_cell


def docling(rows):
    cells = [
        {
            "text": text,
            "start_row_offset_idx": i,
            "end_row_offset_idx": i + 1,
            "start_col_offset_idx": j,
            "end_col_offset_idx": j + 1,
            "bbox": {"l": 40 * j, "r": 40 * j + 30, "t": 700 - 10 * i, "b": 692 - 10 * i, "coord_origin": "BOTTOMLEFT"},
        }
        for i, row in enumerate(rows)
        for j, text in enumerate(row)
    ]
    on_page = {"prov": [{"page_no": 3}]}
    return {
        "schema_name": "DoclingDocument",
        "body": {"children": [{"$ref": "#/groups/0"}]},
        "groups": [{"children": [{"$ref": "#/tables/0"}]}],
        "texts": [{"label": "caption", "text": TITLE, **on_page}],
        "tables": [{"captions": [{"$ref": "#/texts/0"}], "data": {"table_cells": cells}, **on_page}],
        "pages": {"3": {"size": {"width": 595, "height": 842}}},
    }


def html_of(rows):
    return (
        "<table>" + "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows) + "</table>"
    )


def content_list(rows):
    return [
        {"type": "text", "text": TITLE, "text_level": 1, "page_idx": 2},
        {"type": "table", "table_body": html_of(rows), "table_caption": [], "page_idx": 2},
    ]


def hocr(rows, degrees=0.0):
    def word(text, x, y):
        y += round(x * math.tan(math.radians(degrees)))
        return f"<span class='ocrx_word' title='bbox {x} {y} {x + 16 * len(text)} {y + 24}; x_wconf 90'>{text}</span>"

    def line(cells, y):
        starts = [(part, 300 * j + 16 * cell.index(part)) for j, cell in enumerate(cells) for part in cell.split()]
        return f"<span class='ocr_line'>{' '.join(word(part, 100 + x, y) for part, x in starts)}</span>"

    lines = [line([TITLE], 100), *(line(row, 300 + 60 * i) for i, row in enumerate(rows))]
    return f"<html><body><div class='ocr_page' title='bbox 0 0 4000 2000'>{''.join(lines)}</div></body></html>"


FORMS = {
    "a.json": lambda rows: json.dumps(docling(rows)),
    "a_content_list.json": lambda rows: json.dumps(content_list(rows)),
    "a.hocr": hocr,
    "askew.html": lambda rows: hocr(rows, 1.5),
}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_is_read_and_its_reading_damage_repaired(name):
    result = Result(FORMS[name](with_cell(5, 4, "32O0")), name)
    result.assert_reads(findings=["cell-unreadable"])
    assert (set(result.column("series")), result.column("quality")[5]) == ({"XY 100"}, "repaired")


def test_docling_keeps_pages_and_boxes():
    cell = Result(json.dumps(docling(table())), "a.json").tables["cells"][0]
    assert (cell["page"], cell["box"]) == (3, "0 152 30 160")


def test_a_report_is_written_though_the_boxes_have_no_picture(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(docling(with_cell(5, 4, "4500"))))
    assert run("build", "a.json", "--out", "out", "--no-audit", cwd=tmp_path).returncode == 0


def test_a_table_that_mineru_kept_as_a_picture_is_a_warning():
    blocks = [*content_list(table()), {"type": "table", "img_path": "images/1.jpg", "page_idx": 3}]
    Result(json.dumps(blocks), "a.json").assert_reads(PRODUCTS, findings=["page-not-read"])


@pytest.mark.parametrize("name", ["a.json", "a_content_list.json"])
def test_a_truncated_file_is_called_so(name):
    with pytest.raises(UnreadableError, match="damaged or truncated"):
        Result(FORMS[name](table())[:-30], name)


def package(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.doc", rb"{\rtf1\ansi 20 47}", "RTF document.*DOCX or PDF"),
        ("a.png", b"RIFF\x10\0\0\0WEBPVP8 ", "WebP picture.*PNG"),
        ("a.xls", b"MIME-Version: 1.0\nContent-Type: multipart/related\n", "MHTML.*as HTML"),
        ("a.7z", b"7z\xbc\xaf\x27\x1c", "7z archive.*unpack"),
        ("a.odt", package("mimetype", "application/vnd.oasis.opendocument.text"), r"\(ODT\).*DOCX"),
        ("a.pptx", package("[Content_Types].xml", "officedocument.presentationml.presentation"), r"\(PPTX\).*PDF"),
        ("a.xml", b"<?xml version='1.0'?><PcGts/>", "PAGE XML.*ALTO"),
        ("a.xml", b"<?xml version='1.0'?><parts/>", "XML of a kind.*XLSX"),
        ("a.json", b'{"pdf_info": []}', "middle JSON.*content list"),
        ("a.json", b'[{"d": 20, "D": 47}]', "JSON that is neither.*CSV"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_its_name(name, content, words):
    with pytest.raises(UnreadableError, match=words):
        Result(content, name)
