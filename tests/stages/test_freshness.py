"""No stage passes off older work as current."""

import json
import re
import sys
import tomllib
from pathlib import Path

import grimp
import pytest
import yaml

import catproof
from catproof.cli import main
from catproof.read import formats
from catproof.stages import extract, report, version
from support import PRODUCTS, ROOT, bytes_in, table, text_of

needs_fork = pytest.mark.skipif(sys.platform != "linux", reason="workers inherit a test's patches only when forked")
SHORTER = text_of(table(PRODUCTS[:9]))


@pytest.fixture(autouse=True)
def raw(away_from_the_checkout):
    Path("raw").mkdir()
    Path("raw/a.txt").write_text(text_of(table()), "utf-8")


def stage(name):
    return main(["stage", name, "raw", "--out", "."])


def build():
    return main(["build", "raw", "--out", ".", "--no-audit"])


def meanwhile(patch, owner, name, path, content):
    real = getattr(owner, name)
    patch.setattr(owner, name, lambda *given: (Path(path).write_text(content, "utf-8"), real(*given))[1])


@needs_fork
def test_a_catalog_that_is_edited_while_it_is_read_is_not_cached_as_its_former_self(monkeypatch, capsys):
    with monkeypatch.context() as patch:
        meanwhile(patch, formats, "read_file", "raw/a.txt", SHORTER)
        assert stage("extract") == 2
    assert "a.txt: changed while it was read" in capsys.readouterr().err
    Path("raw/a.txt").write_text(text_of(table()), "utf-8")
    assert (build(), len(catproof.load())) == (0, 14)


@pytest.mark.parametrize(
    ("path", "content"),
    [
        ("raw/a.txt", SHORTER), ("raw/b.txt", SHORTER), ("raw/a.yaml", "maker: Someone"),
        ("params.yaml", "slack: {friction: 0.1}"), ("decisions.yaml", "decisions: []"),
    ],
    ids=lambda text: text[:12],
)  # fmt: skip
def test_what_changes_during_a_build_stops_its_release(path, content, monkeypatch, capsys):
    with monkeypatch.context() as patch:
        meanwhile(patch, report, "run", path, content)
        assert (build(), Path("clean").exists()) == (2, False)
    assert "changed during the build" in capsys.readouterr().err
    assert build() == 0


def test_a_stage_does_again_what_other_code_left_for_it():
    build()
    whole = bytes_in(Path("clean"))
    for path in (Path("work/records/a.json"), Path("work/review.json")):
        path.write_text(path.read_text("utf-8").replace(version.code_version(), "0" * 64)[:400], "utf-8")
    assert [stage("validate"), stage("publish"), bytes_in(Path("clean"))] == [0, 0, whole]


def test_a_file_is_read_again_once_ocr_is_there_or_another(monkeypatch):
    keys = set()
    for can_ocr, release in ((False, "1"), (True, "1"), (True, "2")):
        monkeypatch.setattr(formats, "can_ocr", lambda can_ocr=can_ocr: can_ocr)
        monkeypatch.setattr(version, "_release_of", lambda name, release=release: release * (name == "rapidocr"))
        monkeypatch.setattr(
            version, "ocr_version", version.ocr_version.__wrapped__ if not keys else version.ocr_version
        )
        monkeypatch.setattr(extract, "extraction_version", version.extraction_version.__wrapped__)
        stage("extract")
        keys.add(json.loads(Path("interim/a.json").read_bytes().splitlines()[0])["key"])
    assert len(keys) == 3


def test_the_cache_of_readings_knows_all_the_code_and_libraries_behind_it():
    graph, package = grimp.build_graph("catproof", cache_dir=None), ROOT / "pipeline/catproof"
    used = set().union(*map(graph.find_upstream_modules, graph.find_children("catproof.read")))
    used |= graph.find_upstream_modules("catproof.stages.extract")
    paths = {package.parent / f"{name.replace('.', '/')}.py" for name in used if not re.search("stages|publish", name)}
    known = {path for pattern in version.READING_CODE for path in package.glob(pattern)}
    assert {path for path in paths if path.exists()} - known == set()
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    unversioned = {re.match(r"[\w.-]+", entry)[0] for entry in wanted} - {*version.READERS, *version.WRITERS}
    without_a_say = {"dvc", "filelock", "flask", "pebble", "rapidfuzz", "ruamel.yaml", "tqdm", "waitress"}
    assert unversioned == without_a_say


def test_the_cache_of_ocr_knows_all_the_code_behind_it():
    used = grimp.build_graph("catproof", cache_dir=None).find_upstream_modules("catproof.read.scan.ocr")
    package = ROOT / "pipeline/catproof"
    known = {path for pattern in version.OCR_CODE for path in package.glob(pattern)}
    assert {package.parent / f"{name.replace('.', '/')}.py" for name in used} - known == set()


def test_publish_succeeds_just_when_it_replaces_the_release(capsys):
    Path("raw/b.txt").write_text(SHORTER, "utf-8")
    Path("raw/c.pdf").write_text("junk")
    assert (build(), stage("publish"), "c.pdf" in capsys.readouterr().err) == (2, 0, True)
    Path("raw/b.txt").write_text("")
    assert (build(), stage("publish"), len(catproof.load())) == (2, 2, 23)


def test_litter_and_notes_are_no_catalogs():
    for name in ("Thumbs.db", "desktop.ini", "README", "readme.md", "LICENSE.txt", ".DS_Store"):
        Path("raw", name).write_bytes(b"\0 no table")
    assert (build(), json.loads(Path("reports/metrics.json").read_bytes())["sources"]) == (0, {"read": 1, "unread": 0})


def test_the_released_dvc_yaml_is_told_of_and_upgraded(capsys):
    old = (ROOT / "tests/fixtures/released/dvc.yaml").read_text("utf-8")
    Path("dvc.yaml").write_text(old.replace("extract raw", "extract raw --jobs 3") + "# mine\n")
    assert (stage("extract"), "init --upgrade" in capsys.readouterr().err) == (0, True)
    assert [main(["init", "--upgrade", "."]), stage("extract"), capsys.readouterr().err] == [0, 0, ""]
    new = Path("dvc.yaml").read_text()
    template = (ROOT / "pipeline/catproof/templates/dvc.yaml.template").read_text("utf-8")
    ours, wanted = (yaml.safe_load(text)["stages"] for text in (new.replace(" --jobs 3", ""), template))
    for entry in (*ours.values(), *wanted.values()):
        entry["deps"].sort()
        del entry["desc"]
    assert (ours, "--jobs 3" in new, "# mine" in new) == (wanted, True, True)


def test_an_edited_extract_is_made_anew():
    build()
    before, path = bytes_in(Path("clean")), Path("interim/a.json")
    assert b"3200" in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(b"3200", b"3190"))
    assert (build(), bytes_in(Path("clean"))) == (0, before)
