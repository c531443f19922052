"""What only large catalogs go through, tried on a small one by lowering the sizes at which it sets in."""

import io
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import catproof
from catproof.cli import main
from catproof.model import records
from catproof.model.errors import UnreadableError
from catproof.model.extract_file import extract_from_lines, extract_to_lines
from catproof.model.grid import Extract
from catproof.model.lines import Lines, TextLine
from catproof.read import limits
from catproof.read.formats import read_file
from catproof.stages import build, checking
from catproof.validate import case
from support import Result, bytes_in, table, text_of
from synthetic import series


def catalog(faults=(1, 4)):
    tables = [table(series(seed, 14)) for seed in range(6)]
    for number in faults:
        tables[number][7][4] += "0"
    return "".join(text_of(rows, title=f"Locking assembly XY {100 + n}") for n, rows in enumerate(tables))


@pytest.mark.skipif(sys.platform != "linux", reason="workers inherit a test's patches only when forked")
def test_portions_and_processes_of_their_own_change_no_byte(monkeypatch, capsys):
    Path("a.txt").write_text(catalog(), "utf-8")
    catproof.build("a.txt", "whole", audit=False)
    explain = ["explain", catproof.load("products", "whole").product_id[2], "--data"]
    main([*explain, "whole"])
    wanted = capsys.readouterr().out
    for module in (case, checking, records):
        monkeypatch.setattr(module, "MANY_RECORDS", 30)
    monkeypatch.setattr(build, "_LARGE", 0)
    assert catproof.build("a.txt", "parted", audit=False).metrics["findings"]["open"] == 2
    assert bytes_in(Path("parted/clean")) == bytes_in(Path("whole/clean"))
    assert (main([*explain, "parted"]), capsys.readouterr().out) == (0, wanted)


def test_a_series_that_is_cut_is_checked_in_every_piece(monkeypatch):
    for module in (case, records):
        monkeypatch.setattr(module, "MANY_RECORDS", 15)
    rows = table(series(1))
    for row in (rows[7], rows[33]):
        row[4] = str(int(row[4]) * 2)
    assert [n for n, quality in enumerate(Result(text_of(rows), "a.csv").column("quality"), 1) if quality != "ok"] == [
        7,
        33,
    ]


def test_long_work_on_one_file_shows_progress(monkeypatch, capfd):
    monkeypatch.setenv("CATPROOF_PROGRESS", "1e-9")
    Path("a.txt").write_text(catalog(), "utf-8")
    assert main(["build", "a.txt", "--out", ".", "--no-audit"]) == 0
    assert "catproof: a.txt: reading columns, 50 %\n" in capfd.readouterr().err


@pytest.mark.parametrize(("limit", "what"), [("LINES", "lines"), ("CELLS", "numbers"), ("TEXT_BYTES", "bytes")])
def test_too_much_text_is_refused_before_the_work(limit, what, monkeypatch):
    monkeypatch.setattr(limits, limit, 50)
    with pytest.raises(UnreadableError, match=f"{what}.*the limit is 50"):
        read_file("a.txt", catalog().encode())


@given(st.lists(st.text(',\n]}"a\ud800', max_size=5), max_size=250))
def test_any_text_comes_back_from_the_file_of_an_extract(texts):
    lines = Lines(TextLine(number, 1, text, 0.0, False) for number, text in enumerate(texts))
    written = b"".join(extract_to_lines(Extract("", "a", "a.txt", lines=lines)))
    assert extract_from_lines(io.BytesIO(written)).lines.texts == [text.replace("\ud800", "?") for text in texts]
