"""Bad and awkward inputs, through the command line."""

import random
from pathlib import Path

import pytest

import catproof
from catproof.cli import main
from catproof.read import formats
from support import PRODUCTS, bytes_in, findings_in, table, text_of
from synthetic import pdf_of

GOOD = text_of(table())
OTHER_PARTS = "Sprockets\nz de dp\n8 37,2 33,18\n9 41,0 37,13\n10 45,2 41,1\n"
BAD = {
    "empty.txt": (b"", "empty"),
    "blank.csv": (b"\xef\xbb\xbf \n", "empty"),
    "binary.txt": (random.Random(1).randbytes(4000), "binary"),
    "prose.md": (b"# Locking assemblies\n\nAsk for our catalog.\n", "no table"),
    "locked.pdf": (pdf_of([["a"]], encrypt="secret"), "encrypted"),
    "cut.pdf": (pdf_of([["a"]])[:300], "truncated"),
    "cut.xlsx": (b"PK\x03\x04" + bytes(50), "damaged"),
    "cut.png": (b"\x89PNG\r\n\x1a\n" + bytes(20), "damaged"),
    "login.pdf": (b"<html>Please log in</html>", "no PDF"),
}


def build(*paths):
    return main(["build", *(paths or ["raw"]), "--out", "out", "--no-audit"])


def put(name, content):
    path = Path("raw", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def test_each_bad_file_is_named_with_its_cause_while_the_others_are_built(capsys):
    put("good.txt", GOOD)
    for name, (content, _) in BAD.items():
        put(name, content)
    assert build() == 2
    told = capsys.readouterr().err.splitlines()
    page = Path("out/reports/index.html").read_text("utf-8")
    for name, (_, cause) in BAD.items():
        assert any(name in line and cause in line for line in told), name
        assert name in page
    assert len(catproof.load("products", "out")) == len(PRODUCTS)
    assert (findings_in(Path("out")).rule == "file-unreadable").sum() == len(BAD)


@pytest.mark.parametrize(("content", "status"), [("", 2), (OTHER_PARTS, 1)])
def test_nothing_to_publish_is_never_a_success(content, status):
    put("a.txt", content)
    assert (build(), Path("out/clean").exists()) == (status, False)


def test_a_file_of_other_parts_beside_a_catalog_is_no_failure():
    put("a.txt", GOOD)
    put("b.txt", OTHER_PARTS)
    assert build() == 0
    assert "37,2" in Path("out/interim/b.json").read_text("utf-8")


@pytest.mark.parametrize(("content", "status"), [(b"\x00\x01\x02" * 99, 2), (OTHER_PARTS, 1)])
def test_a_release_is_never_replaced_by_one_that_lost_a_source(content, status):
    put("a.txt", GOOD)
    put("b.txt", GOOD)
    build()
    before = bytes_in(Path("out/clean"))
    put("b.txt", content)
    assert (build(), bytes_in(Path("out/clean"))) == (status, before)
    Path("raw/b.txt").unlink()
    assert (build(), set(catproof.load("products", "out").source)) == (0, {"a"})
    assert [path.name for path in Path("out/interim").iterdir()] == ["a.json"]


def test_files_with_the_same_stem_stay_apart():
    for name in ("a.txt", "a.md", "x/b.txt", "y/b.txt", "c.txt"):
        put(name, GOOD)
    assert build() == 0
    assert set(catproof.load("products", "out").source) == {"a.txt", "a.md", "x/b.txt", "y/b.txt", "c"}


@pytest.mark.parametrize(
    ("hints", "cause"), [("maker: [", "not valid YAML"), ("mkaer: X", "mkaer"), ("tables: [1]", "anchor")]
)
def test_malformed_hints_are_named(hints, cause, capsys):
    put("a.txt", GOOD)
    put("a.yaml", hints)
    assert build() == 2
    message = capsys.readouterr().err
    assert ("a.yaml" in message, cause in message) == (True, True)


def test_a_scan_without_the_extra_says_how_to_install_it(monkeypatch, capsys):
    from PIL import Image

    Path("raw").mkdir()
    Image.new("L", (50, 50), "white").save("raw/a.png")
    monkeypatch.setattr(formats, "can_ocr", lambda: False)
    assert build() == 2
    assert "catproof[ocr]" in capsys.readouterr().err


def test_a_missing_path_is_refused(capsys):
    assert build("nowhere") == 2
    assert "nowhere: no such file" in capsys.readouterr().err


def test_an_unknown_tolerance_is_refused(capsys):
    put("a.txt", GOOD)
    Path("params.yaml").write_text("slack: {torque_force: 0.1}")
    assert build() == 2
    assert "params.yaml: unknown name `slack.torque_force`" in capsys.readouterr().err


def test_a_linked_folder_is_read():
    put("a.txt", GOOD)
    Path("shelf").mkdir()
    Path("shelf/b.txt").write_text(GOOD, "utf-8")
    Path("raw/shelf").symlink_to("../shelf")
    Path("shelf/back").symlink_to("../raw")
    assert (build(), set(catproof.load("products", "out").source)) == (0, {"a", "b"})


def test_a_namesake_does_not_hide_that_a_source_is_lost():
    put("a.txt", GOOD)
    put("b.txt", GOOD)
    build()
    put("a.txt", "")
    put("a.pdf", "junk")
    assert (build(), set(catproof.load("products", "out").source)) == (2, {"a", "b"})
