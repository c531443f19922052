"""A user's own project: catproof from a wheel, `init`, `dvc repro`, and `dvc import` from another repository."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml

import catproof
from support import PRODUCTS, ROOT, bytes_in, table, text_of


def shell(script, folder, **more):
    identity = {f"GIT_{who}_{what}": "test" for who in ("AUTHOR", "COMMITTER") for what in ("NAME", "EMAIL")}
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    environment = os.environ | identity | path | more
    done = subprocess.run(["sh", "-ec", script], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def ran(output):
    return re.findall(r"Running stage '(\w+)'", output)


def test_a_project_from_init_to_import(tmp_path):
    project = tmp_path / "catalogs"
    shell("catproof init catalogs", tmp_path)
    assert "analytics = false" in (project / ".dvc/config").read_text()
    (project / "raw/a.txt").write_text(text_of(table()), "utf-8")
    first = shell("dvc repro; git add -A; git commit -qm first", project)
    assert ran(first) == ["extract", "normalise", "validate", "report", "audit", "publish"]
    assert "14 products" in first
    assert ran(shell("dvc repro", project)) == ["extract"]

    params = project / "params.yaml"
    params.write_text(params.read_text("utf-8").replace("torque-force: 0.035", "torque-force: 0.04"), "utf-8")
    assert ran(shell("dvc repro validate", project)) == ["extract", "validate"]

    cached = (project / "interim/a.json").stat().st_mtime_ns
    (project / "raw/b.txt").write_text(text_of(table(), title="Locking assembly XY 200"), "utf-8")
    assert re.search(r"rows.products +14 +28 +14", shell("dvc repro; dvc metrics diff", project))
    assert (project / "interim/a.json").stat().st_mtime_ns == cached

    shell("git add -A; git commit -qm second", project)
    assert "14 added, 0 removed" in shell("catproof diff HEAD~1 HEAD", project)

    catproof.build(project / "raw", tmp_path / "plain", audit=False)
    assert bytes_in(tmp_path / "plain/clean") == bytes_in(project / "clean")

    share, use = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/consuming.md").read_text("utf-8"), re.S)[-2:]
    shell(share, project)
    (tmp_path / "machine").mkdir()
    shell("git init -q; dvc init -q; dvc config core.check_update false\n" + use, tmp_path / "machine")
    assert len(catproof.load("products", tmp_path / "machine")) == 2 * len(PRODUCTS)


def test_repro_follows_a_linked_folder_an_unread_file_and_an_upgrade(tmp_path):
    project, shelf, site = tmp_path / "catalogs", tmp_path / "shelf", tmp_path / "site"
    shell("catproof init catalogs; cd catalogs; dvc config cache.type hardlink", tmp_path)
    pipeline = project / "dvc.yaml"  # the audit is the slowest stage, and has no part in this
    pipeline.write_text(re.sub("catproof stage audit.*", "cp ../audit.json reports", pipeline.read_text()))
    (tmp_path / "audit.json").write_text('{"success": true, "results": []}')
    shelf.mkdir()
    (project / "raw/shelf").symlink_to(shelf)
    (shelf / "a.txt").write_text(text_of(table()), "utf-8")
    shell("dvc repro", project)

    (shelf / "a.txt").write_text(text_of(table(PRODUCTS[:9])), "utf-8")
    (shelf / "junk.pdf").write_text("junk")
    notes = [project / folder / ".notes" for folder in ("work/records", "work/release", "clean")]
    for path in notes:
        path.write_text("mine")
    shell("dvc repro; dvc checkout", project)
    assert len(catproof.load("products", project)) == 9
    assert [path.read_text() for path in notes] == ["mine"] * 3

    page = project / "reports/index.html"
    page.unlink()
    page.write_text("mine")
    assert "not written by catproof" in shell("! dvc repro -s report 2>&1", project)
    assert page.read_text() == "mine"
    page.unlink()

    shutil.copytree(ROOT / "pipeline", site)
    files = site / "catproof/publish/files.py"
    files.write_text(files.read_text("utf-8").replace("Shaft-hub clamping", "Upgraded"), "utf-8")
    assert "validate" in ran(shell("dvc repro", project, PYTHONPATH=str(site)))
    assert "Upgraded" in (project / "clean/datapackage.json").read_text("utf-8")


def test_the_template_has_the_stages_of_this_repository():
    ours, template = (
        yaml.safe_load((ROOT / name).read_bytes())
        for name in ("dvc.yaml", "pipeline/catproof/templates/dvc.yaml.template")
    )
    for stage in ours["stages"].values():
        assert all((ROOT / path).exists() for path in stage["deps"] if path.startswith("pipeline/"))
        stage["deps"] = [path for path in stage["deps"] if not path.startswith("pipeline/")]
    assert ours == template


def test_the_wheel_builds_outside_the_checkout(tmp_path):
    pytest.importorskip("hatchling")
    shell(f"python -m hatchling build -t wheel -d '{tmp_path}'", ROOT)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    (tmp_path / "a.txt").write_text(text_of(table()), "utf-8")
    script = (
        "python -c 'import catproof; print(catproof.__file__)'; python -m catproof build a.txt --out out --no-audit"
    )
    output = shell(script, tmp_path, PYTHONPATH=str(tmp_path / "site"))
    assert output.startswith(str(tmp_path / "site"))
    assert "14 products" in output
    assert (tmp_path / "site/catproof/templates/gitignore").exists()
