"""Run by `make lowest`, where every dependency is as old as pyproject.toml allows and no test tool is installed.

It builds the five catalogs, a PDF and a file of each Office format under DVC, and compares the tables with those that
the pinned versions give.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parents[2]


def run(*command, folder, tools):
    environment = os.environ | {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}", "DVC_NO_ANALYTICS": "1"}
    subprocess.run(command, cwd=folder, env=environment | {"DVC_TEST": "1"}, check=True)


def main(pinned):
    lowest = Path(sys.executable).parent
    with tempfile.TemporaryDirectory() as scratch:
        project = Path(scratch)
        run("catproof", "init", ".", folder=project, tools=lowest)
        shutil.copytree(ROOT / "raw", project / "raw", dirs_exist_ok=True)
        run("python", ROOT / "tests/lowest/samples.py", "raw", folder=project, tools=pinned)
        run("dvc", "repro", folder=project, tools=lowest)
        run("catproof", "build", "raw", "--out", "pinned", "--no-audit", folder=project, tools=pinned)
        for path in (project / "pinned/clean").glob("*.parquet"):
            pd.testing.assert_frame_equal(pd.read_parquet(project / "clean" / path.name), pd.read_parquet(path))
        sources = set(pd.read_parquet(project / "clean/products.parquet")["source"])
        assert sources >= {path.name for path in (project / "raw").glob("sample.*")}, sources


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
