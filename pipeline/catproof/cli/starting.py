"""`init`."""

import os
import shutil
import subprocess
import sys
from argparse import Namespace
from importlib.resources import files
from pathlib import Path

from catproof.model.errors import CatproofError
from catproof.stages import pipeline

# DVC and git would act on the last two under their real names.
_TEMPLATES = {
    "params.yaml": "params.yaml",
    "decisions.yaml": "decisions.yaml",
    "dvc.yaml.template": "dvc.yaml",
    "gitignore": ".gitignore",
}


def init(arguments: Namespace) -> int:
    folder: Path = arguments.folder
    if arguments.upgrade:
        is_changed = pipeline.upgrade(folder / "dvc.yaml")
        print(f"Upgraded {folder / 'dvc.yaml'}. Run `dvc repro`." if is_changed else "dvc.yaml is up to date.")
        return 0
    if taken := [name for name in ("dvc.yaml", ".dvc") if (folder / name).exists()]:
        raise CatproofError(f"{folder / taken[0]} exists already, so nothing was changed")
    (folder / "raw").mkdir(parents=True, exist_ok=True)
    (folder / "raw/.gitkeep").touch()
    for template, name in _TEMPLATES.items():
        if name == ".gitignore" or not (folder / name).exists():
            with (folder / name).open("ab") as file:
                if file.tell():
                    file.write(b"\n")
                file.write((files("catproof") / "templates" / template).read_bytes())
    has_git = shutil.which("git") is not None
    if has_git:
        _run(folder, "git", "init", "--quiet")
    dvc = (sys.executable, "-m", "dvc")
    _run(folder, *dvc, "init", "--quiet", *([] if has_git else ["--no-scm"]))
    for setting in ("core.analytics", "core.check_update"):
        _run(folder, *dvc, "config", setting, "false")
    print(f"Started a project in {folder}. Put catalogs into {folder / 'raw'}, then run `dvc repro` in {folder}.")
    return 0


def _run(folder: Path, *command: str) -> None:
    quiet = os.environ | {"DVC_NO_ANALYTICS": "1", "DVC_TEST": "1"}  # the second stops the check for updates
    done = subprocess.run(command, cwd=folder, env=quiet, capture_output=True, text=True)
    if done.returncode:
        raise CatproofError(f"{folder}: `{' '.join(command[-3:])}` failed: {done.stderr.strip()}")
