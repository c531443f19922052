"""Writes one invented catalog per format that needs a library of its own, into the folder given."""

import sys
from pathlib import Path

import docx
import odfdo
import openpyxl
import xlwt

sys.path.insert(0, str(Path(__file__).parents[2] / "benchmarks"))
from synthetic import HEADER, body_of, catalog_pdf, series


def rows_for(seed):
    return [[f"Locking assembly XY {seed}"], HEADER, *body_of(series(seed, 10), ".")]


def main(folder):
    (folder / "sample.pdf").write_bytes(catalog_pdf(0, 3)[0])

    book = openpyxl.Workbook()
    for row in rows_for(201):
        book.active.append(row)
    book.save(folder / "sample.xlsx")

    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for i, row in enumerate(rows_for(202)):
        for j, text in enumerate(row):
            sheet.write(i, j, text)
    book.save(str(folder / "sample.xls"))

    book, sheet = odfdo.Document("spreadsheet"), odfdo.Table("a")
    sheet.set_values(rows_for(203))
    book.body.clear()
    book.body.append(sheet)
    book.save(folder / "sample.ods")

    (title,), *rows = rows_for(204)
    document = docx.Document()
    document.add_heading(title)
    table = document.add_table(0, len(HEADER))
    for row in rows:
        for cell, text in zip(table.add_row().cells, row, strict=True):
            cell.text = text
    document.save(folder / "sample.docx")

    (title,), *rows = rows_for(205)
    body = "".join(f"<tr><td>{'<td>'.join(row)}" for row in rows)
    page = f"<style>.gone {{ display: none }}</style><h1>{title}</h1><p class=gone>old</p><table>{body}</table>"
    (folder / "sample.html").write_text(page, "cp1252")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
