"""catproof beside pdfplumber's extract_tables and Camelot's stream parser, on one core, in one run.

    python benchmarks/speed.py [FOLDER or PDF] [--expected CSV] [--whole]

Without a folder, PDFs are generated. A row is right if its d, D, shaft and torque come out as separate values.
`--expected` names those rows: source, bore_mm, outer_diameter_mm, shaft_mm, torque_nm.
Imports are left out of the time, unless `--whole` times each process from start to end, catproof's report included.
"""

import argparse
import csv
import importlib
import json
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Found = dict[str, list[list[float]]]
KEY = ("bore_mm", "outer_diameter_mm", "shaft_mm", "torque_nm")


def _figures(cells: list[str | None]) -> list[float]:
    texts = (re.sub(r"\.(?=[0-9]{3}\b)", "", (cell or "").strip()).replace(",", ".") for cell in cells)
    return [float(text) for text in texts if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text)]


def with_catproof(files: list[Path]) -> Found:
    from catproof.stages.build import Options, run_stages

    with tempfile.TemporaryDirectory() as out:
        run_stages(["extract", "normalise", "validate"], files, Path(out), Options(jobs=1))
        return _published(Path(out))


def _published(out: Path) -> Found:
    found: Found = {}
    with (out / "work/release/products.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            found.setdefault(row["source"], []).append([float(row[name]) for name in KEY if row[name]])
    return found


def with_command_line(files: list[Path]) -> Found:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "catproof", "build", *map(str, files), "--out", out]
        subprocess.run([*command, "--no-audit", "--jobs", "1"], capture_output=True, check=False)
        return _published(Path(out))


def with_pdfplumber(files: list[Path]) -> Found:
    import pdfplumber

    found: Found = {file.stem: [] for file in files}
    for file in files:
        with pdfplumber.open(file) as document:
            for page in document.pages:
                found[file.stem] += [_figures(row) for table in page.extract_tables() for row in table]
                page.close()
    return found


def with_camelot(files: list[Path]) -> Found:
    import camelot

    tables = {
        file.stem: camelot.read_pdf(str(file), flavor="stream", pages="all", suppress_stdout=True) for file in files
    }
    return {
        stem: [_figures(row) for table in file_tables for row in table.data] for stem, file_tables in tables.items()
    }


CONTENDERS: dict[str, tuple[Callable[[list[Path]], Found], list[str]]] = {
    "catproof": (
        with_catproof,
        [
            "catproof.stages.build",
            "catproof.read.pdf.document",
            "catproof.publish.files",
            "pandera.pandas",
            "pandera.strategies.pandas_strategies",
            "pandera.backends.pandas.container",
        ],
    ),
    "pdfplumber": (with_pdfplumber, ["pdfplumber"]),
    "camelot": (with_camelot, ["camelot"]),
}


def contend(name: str, files: list[Path], whole: bool) -> None:
    """In a process of its own."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    function, modules = (with_command_line, []) if whole and name == "catproof" else CONTENDERS[name]
    for module in modules:
        importlib.import_module(module)
    start = time.perf_counter()
    found = function(files)
    seconds = time.perf_counter() - start
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    print(json.dumps({"seconds": seconds, "megabytes": peak / 1024, "found": found}))


def _generated(folder: Path) -> Found:
    from synthetic import catalog_pdf

    expected: Found = {}
    for number in range(3):
        content, products = catalog_pdf(10 * number, 10)
        (folder / f"generated-{number}.pdf").write_bytes(content)
        expected[f"generated-{number}"] = [[p.bore_mm, p.outer_diameter_mm, p.torque_nm] for p in products]
    return expected


def _run(command: list[str], whole: bool) -> Any:
    start = time.perf_counter()
    result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout.splitlines()[-1])
    return result | ({"seconds": time.perf_counter() - start} if whole else {})


def compare(files: list[Path], expected: Found, whole: bool, repeat: int, names: list[str]) -> None:
    from catproof.read.pdf.document import page_count

    pages, ours = sum(map(page_count, files)), 0.0
    wanted = [(file.stem, set(row)) for file in files for row in expected.get(file.stem, [])]
    print(
        f"{pages} pages in {len(files)} files\n{'':12}{'pages/s':>9}{'catproof is':>13}{'peak MB':>9}{'rows right':>14}"
    )
    command = [sys.executable, __file__, *map(str, files), *(["--whole"] if whole else [])]
    # In turns, so that a slow spell of the machine is shared.
    rounds = [{name: _run([*command, "--contender", name], whole) for name in names} for _ in range(repeat)]
    for name in names:
        result = min((runs[name] for runs in rounds), key=lambda run: run["seconds"])
        rate = pages / result["seconds"]
        ours = ours or rate
        right = sum(any(row <= set(figures) for figures in result["found"].get(stem, [])) for stem, row in wanted)
        share = f"{right}/{len(wanted)}" if wanted else "no key"
        print(f"{name:12}{rate:9.1f}{ours / rate:12.1f}×{result['megabytes']:9.0f}{share:>14}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path)
    parser.add_argument("--expected", type=Path)
    parser.add_argument("--whole", action="store_true")
    parser.add_argument("--repeat", type=int, default=3, help="the fastest of so many runs counts")
    parser.add_argument("--peer", choices=list(CONTENDERS)[1:], help="only this one")
    parser.add_argument("--contender", choices=CONTENDERS, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.contender:
        return contend(arguments.contender, arguments.paths, arguments.whole)
    with tempfile.TemporaryDirectory() as scratch:
        expected = {} if arguments.paths else _generated(Path(scratch))
        for row in csv.DictReader(arguments.expected.read_text().splitlines()) if arguments.expected else ():
            expected.setdefault(row["source"], []).append([float(row[name]) for name in KEY])
        paths = arguments.paths or [Path(scratch)]
        files = [file for path in paths for file in (sorted(path.glob("*.pdf")) if path.is_dir() else [path])]
        if not files:
            parser.error("no PDF found")
        names = [name for name in CONTENDERS if arguments.peer in (None, name) or name == "catproof"]
        return compare(files, expected, arguments.whole, arguments.repeat, names)


if __name__ == "__main__":
    main()
