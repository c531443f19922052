"""A passing fault heals, a limit holds in every format, and an odd file costs only itself."""

import io
import os
import shutil
import stat
import zipfile
from pathlib import Path

import docx
import openpyxl
import pytest
from PIL import Image

import catproof
from catproof.cli import main
from catproof.model.errors import UnreadableError
from catproof.read import archives, formats, limits
from catproof.read.formats import read_file
from catproof.read.scan.text_layer import Recognised
from catproof.stages import checking, extract, normalise, pool
from support import PRODUCTS, Result, build, findings_in, put, run, table, text_of
from synthetic import series

TEXT, OTHER = text_of(table()), text_of(table(series(2, 9)), title="Locking assembly XY 200")


@pytest.mark.parametrize(("module", "task"), [(checking, "check_text"), (normalise, "normalise_text")])
def test_after_a_failed_task_dvc_is_told_to_run_every_stage_again(module, task, monkeypatch):
    def stamp_after(*stages):
        for stage in stages:
            main(["stage", stage, "raw", "--out", ".", "--jobs", "1"])
        return Path("work/code.stamp").read_text()

    def run_out_of_memory(*_):
        raise OSError(12, "Cannot allocate memory")

    put("a.txt", TEXT)
    with monkeypatch.context() as patch:
        patch.setattr(module, task, run_out_of_memory)
        usual = stamp_after("extract", "normalise", "validate")
    assert len({usual, stamp_after("extract"), stamp_after("extract", "normalise", "validate")}) == 3
    assert len(catproof.load("products", "work/release")) == len(PRODUCTS)
    assert stamp_after("extract") == usual


def test_emptied_files_of_a_build_are_made_anew():
    put("a.txt", TEXT)
    assert build() == 0
    for path in (path for folder in ("interim", "work", ".catproof") for path in Path(folder).rglob("*")):
        if path.is_file():
            path.write_bytes(b"")
    assert build() == 0
    assert len(catproof.load("products")) == len(PRODUCTS)


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in table():
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def document():
    word, file = docx.Document(), io.BytesIO()
    word.add_table(rows=15, cols=12)
    word.save(file)
    return file.getvalue()


def old_workbook():
    xlwt = pytest.importorskip("xlwt")
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("a")
    for number in range(180):
        sheet.write(*divmod(number, 12), number)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.xlsx", workbook), ("a.docx", document), ("a.xls", old_workbook), ("a.html", lambda: b"<td>a</td>" * 180)],
)
def test_the_limit_of_cells_holds_in_every_format(name, content, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 179)
    with pytest.raises(UnreadableError, match=r"too large.* cells"):
        read_file(name, content())


@pytest.mark.parametrize("page_break", ["\f", "\n\n---\n", "\n-- 1 of 2 --\n"])
def test_the_limit_of_pages_holds_however_a_text_ends_them(page_break):
    with pytest.raises(UnreadableError, match=r"too large.* pages"):
        read_file("a.md", f"text{page_break}".encode() * (limits.PAGES + 1))


@pytest.mark.parametrize("name", ["raw/a.yaml", "decisions.yaml"])
@pytest.mark.parametrize(
    "text",
    ["[" * 200 + "]" * 200, "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(12))],
    ids=["brackets", "aliases"],
)
def test_settings_have_limits(name, text, capsys):
    put("a.txt", TEXT)
    Path(name).write_text(text)
    assert build() == 2
    assert "the limit is" in capsys.readouterr().err


def test_long_names_a_link_to_itself_and_earlier_results_cost_no_other_file(capsys):
    put("ä" * 123 + "a.txt", TEXT)
    with zipfile.ZipFile("raw/more.zip", "w") as archive:
        archive.writestr("b" * 300 + ".txt", OTHER)
    catproof.build("raw", "raw/earlier", audit=False)
    shutil.copytree("raw/earlier/clean", "raw/kept")
    Path("raw/loop.txt").symlink_to("loop.txt")
    assert build() == 2
    assert [line.split(":")[1] for line in capsys.readouterr().err.splitlines()] == [" loop.txt"]
    assert len(catproof.load("products")) == len(PRODUCTS) + 9


def test_the_release_keeps_its_mode():
    put("a.txt", TEXT)
    build()
    Path("clean").chmod(0o2750)
    build()
    assert stat.S_IMODE(Path("clean").stat().st_mode) == 0o2750


def test_decide_writes_through_a_link_and_asks_for_a_new_build_after_an_upgrade(capsys):
    put("a.txt", TEXT)
    Path("shared.yaml").write_text("version: 3\ndecisions: []\n")
    Path("decisions.yaml").symlink_to("shared.yaml")
    build()
    row = catproof.load("products").product_id[0]
    assert main(["decide", row, "--drop", "--reason", "sold out"]) == 0
    assert (os.path.islink("decisions.yaml"), "sold out" in Path("shared.yaml").read_text()) == (True, True)
    review = Path("work/review.json")
    review.write_text(review.read_text().replace('"code":"', '"code":"0', 1))
    assert main(["explain", row]) == main(["decide", row, "--drop", "--reason", "x"]) == 2
    assert capsys.readouterr().err.count("build again") == 2


def test_the_version_is_printed():
    assert run("--version").stdout.startswith("catproof ")


def test_the_list_of_an_archive_is_read_once_for_all_its_members(monkeypatch):
    with zipfile.ZipFile("a.zip", "w") as archive:
        for number in range(30):
            archive.writestr(f"{number}.txt", str(number))
    opened, open_archive = [], archives._archive
    monkeypatch.setattr(archives, "_archive", lambda content: opened.append(content) or open_archive(content))
    assert [archives.unpacked(Path("a.zip").absolute(), (f"{n}.txt",)) for n in (3, 29, 7)] == [b"3", b"29", b"7"]
    assert len(opened) == 1


def test_a_long_text_gives_our_rows_and_passes_over_the_pages_of_other_parts():
    rows = "".join(f"{n}\t{n * 12.7:.1f}\t{n * 7.75:.2f}\t{n * 1800}\n" for n in range(1, 20))
    chains = [f"Roller chains\nPitch\tWidth\tRoller\tBreaking force N\n{rows}", *[rows] * 3]
    header, *body = table(series(1, 40))
    ours = [text_of([header, *body[:20]]), text_of(body[20:], title="")]
    result = Result("\f".join([*chains * 3, *ours, *chains * 3]))
    assert len(result.products) == 40
    passed = {page.page for page in result.catalog.coverage.passed_pages}
    assert passed >= set(range(1, 13))
    assert passed.isdisjoint({13, 14})


def test_a_cut_result_of_ocr_is_made_anew(monkeypatch):
    recognised = []
    monkeypatch.setattr(formats, "can_ocr", lambda: True)
    monkeypatch.setattr(extract, "read_scan", lambda _, page: recognised.append(page) or Recognised([], [], False))
    monkeypatch.setattr(pool.Workers, "map", lambda _, work, tasks, *__, **___: (pool.guarded(work, *t) for t in tasks))
    page = io.BytesIO()
    Image.new("L", (300, 200), "white").save(page, "PNG")
    put("a.png", page.getvalue())
    build()
    (cached,) = Path(".catproof/ocr").iterdir()
    whole = cached.read_bytes()
    cached.write_bytes(whole[:3])
    build()
    assert (recognised, cached.read_bytes()) == ([1, 1], whole)


def test_acceptances_follow_their_findings_to_a_series_with_another_name():
    rows = table(series(1, 40))
    for row in rows[3::6]:
        row[4] = str(round(int(row[4]) * 1.4))
    put("a.txt", text_of(rows))
    build()
    findings = findings_in(Path()).query("status == 'open'").finding_id.tolist()
    assert [main(["decide", finding, "--accept", "--reason", "asked"]) for finding in findings] == [0] * 7
    put("a.yaml", "tables: [{anchor: Locking assembly, series: ZZ 1}]")
    assert build() == 0
    assert findings_in(Path()).status.tolist() == ["decided"] * 7
