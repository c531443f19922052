"""Whatever a step loses, for whatever cause, is a warning that quotes it. The steps here are broken on purpose."""

import io

import docx
import pytest
from docx.opc.packuri import PackURI
from docx.opc.part import Part

from catproof.read.office import word
from catproof.read.pdf import characters
from catproof.read.web import html
from catproof.tables import delimited
from support import TITLE, Result, table, text_of, with_cell
from synthetic import RULED, pdf_of

LAST = table()[-1]


def lost(result):
    (finding,) = [finding for finding in result.raised if finding.rule == "figures-lost"]
    return finding.message


def test_rows_that_the_reader_of_html_drops(monkeypatch):
    whole = html._table
    monkeypatch.setattr(html, "_table", lambda *arguments: whole(*arguments)[:-1])
    rows = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in table())
    assert " ".join(LAST[:5]) in lost(Result(f"<h1>{TITLE}</h1><table>{rows}</table>", "a.html"))


def test_rows_that_the_reader_of_word_drops(monkeypatch):
    whole = word._Reader._table
    monkeypatch.setattr(word._Reader, "_table", lambda *arguments: list(whole(*arguments))[:-1])
    document, file = docx.Document(), io.BytesIO()
    document.add_heading(TITLE)
    grid = document.add_table(0, len(LAST))
    for row in table():
        for cell, text in zip(grid.add_row().cells, row, strict=True):
            cell.text = text
    document.save(file)
    assert " ".join(LAST[:5]) in lost(Result(file.getvalue(), "a.docx"))


def test_words_that_the_reader_of_pdf_drops(monkeypatch):
    whole = characters._characters_to_words
    monkeypatch.setattr(
        characters, "_characters_to_words", lambda *arguments: [w for w in whole(*arguments) if w.text != LAST[4]]
    )
    assert LAST[4] in lost(Result(pdf_of([[TITLE, (table(), RULED)]]), "a.pdf"))


def test_lines_that_get_no_cells(monkeypatch):
    monkeypatch.setattr(delimited, "refit", lambda fits, *_: [fit._replace(strays=[]) for fit in fits])
    monkeypatch.setattr("catproof.assemble.printed_tables.best_reading", lambda grid, read: read(grid))
    text = text_of([["", *row, ""] for row in table()[:-1]], "|") + " ".join(LAST)
    assert " ".join(LAST[:5]) in lost(Result(text, "a.md"))


@pytest.mark.parametrize(
    "cell",
    [
        "<b>1</b><i>7</i>",
        "17<sup>2</sup>",
        "<span hidden>9</span>17",
        "&#49;7",
        "17<!-- 5 -->",
        "<a title='a>3'>17</a>",
    ],
)
def test_markup_inside_a_figure_is_no_loss(cell):
    rows = "".join("<tr>" + "".join(f"<td>{text}</td>" for text in row) + "</tr>" for row in table())
    result = Result(f"<title>No. 4</title><h1>{TITLE}</h1><table>{rows.replace('>17<', f'>{cell}<')}</table>", "a.html")
    assert "figures-lost" not in [finding.rule for finding in result.findings]


def test_a_field_that_the_header_names_and_no_column_gets_is_a_warning():
    rows = with_cell(-1, -1, "Weight Ms Nm")
    result = Result(text_of(rows))
    assert (set(result.column("mass_kg")), [finding.rule for finding in result.raised]) == ({None}, ["column-unnamed"])


def test_a_first_row_that_has_run_into_the_header():
    header, first, *others = table()
    result = Result(text_of([[f"{label} {cell}" for label, cell in zip(header, first, strict=True)], *others]))
    assert [finding.printed[:13] for finding in result.raised if finding.rule == "row-unreadable"] == ["d mm 20 D mm "]


def test_a_last_row_with_each_cell_on_a_line_of_its_own():
    assert LAST[1] in lost(Result(text_of(table()[:-1]) + "\n\n" + "\n".join(LAST) + "\n"))


def test_a_table_that_waits_in_a_word_file_as_html():
    document, file = docx.Document(), io.BytesIO()
    document.add_paragraph(TITLE)
    rows = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in table())
    part = Part(PackURI("/word/chunk.html"), "text/html", f"<table>{rows}</table>".encode(), document.part.package)
    document.part.relate_to(part, "http://schemas.openxmlformats.org/officeDocument/2006/relationships/aFChunk")
    document.save(file)
    assert " ".join(table()[1][:5]) in lost(Result(file.getvalue(), "a.docx"))
