"""A build leaves alone what it did not write."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest

from catproof.cli import main
from catproof.publish import swap
from support import bytes_in, table, text_of


@pytest.fixture(autouse=True)
def catalog(away_from_the_checkout):
    Path("a.txt").write_text(text_of(table()), "utf-8")


def build(*command):
    return main([*(command or ["build", "--no-audit"]), "a.txt", "--out", "out"])


def put(name, content='{"key":"mine"}'):
    Path("out", name).parent.mkdir(parents=True, exist_ok=True)
    Path("out", name).write_text(content)


def everything():
    return {path: path.is_file() and path.read_bytes() for path in Path("out").rglob("*")}


IN_THE_WAY = [
    "work/release/v1.zip", "work/release/old/products.csv", "work/records/a.json", "work/records/notes.txt",
    "work/review.json", "work/code.stamp", "interim/a.json", "reports/index.html", "reports/metrics.json",
    "reports/audit.json", "reports/discrepancies.csv", "clean/mine.txt", "clean/datapackage.json",
    ".clean.old/mine.txt",
]  # fmt: skip


@pytest.mark.parametrize("name", [*IN_THE_WAY, "clean/products.csv", "work/release/products.csv", "clean", "reports"])
def test_a_foreign_file_is_refused_before_the_first_write(name, capsys):
    put(name)
    before = everything()
    assert (build(), build("stage", "extract"), everything()) == (2, 2, before)
    assert "/".join(Path(name).parts[:3]) in capsys.readouterr().err


def test_also_in_a_folder_that_was_built_before():
    build()
    shutil.copytree("out", "built")
    for name in IN_THE_WAY:
        shutil.rmtree("out")
        shutil.copytree("built", "out")
        put(name)
        before = everything()
        assert (build(), everything()) == (2, before), name


def test_files_that_are_in_nobodys_way_stay():
    names = ["interim/b.json", "work/notes.txt", "reports/may.html", "clean/.DS_Store", "work/release/.gitkeep"]
    for name in names:
        put(name)
    assert (build(), build()) == (0, 0)
    assert {Path("out", name).read_text() for name in names} == {'{"key":"mine"}'}


def test_a_damaged_release_is_built_anew():
    build()
    whole = bytes_in(Path("out/clean"))
    put("clean/products.parquet", "")
    put("clean/datapackage.json", whole["datapackage.json"][:200].decode())
    assert (build(), bytes_in(Path("out/clean"))) == (0, whole)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs a process of another user")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_read_only_files_and_folders_are_replaced_by_a_plain_user():
    def publish_twice(folder):
        for name in ("release", "clean"):
            (folder / name).mkdir()
            (folder / name / "products.csv").write_text(name)
        for _ in range(2):
            for path in folder.rglob("*"):
                path.chmod(0o555)
            swap.replace_folder(folder / "release", folder / "clean")
        swap.emptied(folder / "release")
        return [path.read_text() for path in folder.glob("*/*")] == ["release"] and len([*folder.iterdir()]) == 2

    if (child := os.fork()) == 0:
        status = 1
        try:
            if os.geteuid() == 0:
                os.setuid(65534)
            with tempfile.TemporaryDirectory() as folder:
                status = 0 if publish_twice(Path(folder)) else 1
        finally:
            os._exit(status)
    assert os.waitpid(child, 0)[1] == 0
