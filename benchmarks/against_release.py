"""How much faster this checkout builds catalogs than an earlier revision does, side by side on one core.

python benchmarks/against_release.py REVISION FILE...
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def seconds(code: Path, catalog: Path) -> float:
    command = [sys.executable, "-m", "catproof", "build", str(catalog.resolve()), "--out=.", "--no-audit", "--jobs=1"]
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        subprocess.run(command, cwd=out, env=os.environ | {"PYTHONPATH": str(code)}, capture_output=True)
        elapsed = time.perf_counter() - start
        if not Path(out, "reports/metrics.json").exists():  # a catalog of other parts ends with status 1
            sys.exit(f"{code} could not build {catalog}")
    return elapsed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("revision")
    parser.add_argument("files", nargs="+", type=Path)
    arguments = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as earlier:
        archive = subprocess.check_output(["git", "archive", arguments.revision, "pipeline"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", earlier], input=archive, check=True)
        versions = Path(earlier, "pipeline"), ROOT / "pipeline"
        subprocess.run([sys.executable, "-m", "compileall", "-q", *versions], check=True)
        times = {file.name: [seconds(code, file) for code in versions] for file in arguments.files}
    times["all"] = [sum(column) for column in zip(*times.values(), strict=True)]
    for name, (old, new) in times.items():
        print(f"{name:32}{old:7.1f} s {new:7.1f} s {old / new:5.1f}×")


if __name__ == "__main__":
    main()
