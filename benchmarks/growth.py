"""How a whole build grows with ten times the catalogs, pages or text, and its start-up beside its imports.

    python benchmarks/growth.py [--jobs N] [catalogs | pages | text | table | members | decisions]...

`text` is 1 and 10 MB of products with one cell per line, in series of 40, and the same rows as CSV. `table` has them
all in one table.

Memory is the peak sum over the build's processes, sampled five times a second (Linux only).
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import catproof
from catproof.physics.hub import hub_factor
from catproof.stages.normalise import catalog_in
from catproof.stages.project import Project
from catproof.stages.report import load_review
from catproof.steward.decision_file import with_entries
from catproof.steward.entries import Entries
from synthetic import HEADER, body_of, catalog_pdf, series


def _megabytes(process: int) -> float:
    with suppress(OSError, StopIteration):
        lines = Path(f"/proc/{process}/smaps_rollup").read_text().splitlines()
        megabytes = next(int(line.split()[1]) for line in lines if line.startswith("Pss:")) / 1024
        children = (
            int(n) for task in Path(f"/proc/{process}/task").iterdir() for n in (task / "children").read_text().split()
        )
        return megabytes + sum(map(_megabytes, children))
    return 0.0


def timed(*arguments: str, sample: bool = True) -> tuple[float, float]:
    start, peak = time.perf_counter(), 0.0
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    while process.returncode is None:
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.2 if sample else None)
        peak = max(peak, _megabytes(process.pid))
    if process.returncode:
        sys.exit(f"{arguments} failed")
    return time.perf_counter() - start, peak


def build(source: Path, flags: list[str], sample: bool = True) -> tuple[float, float]:
    flags = [*flags, *(f"--decisions={path}" for path in source.glob("decisions.yaml"))]
    with tempfile.TemporaryDirectory() as out:
        return timed("-m", "catproof", "build", str(source), "--out", out, "--no-audit", *flags, sample=sample)


def write_shelf(folder: Path, catalogs: int) -> None:
    """Each has four series of its own, and the K table that all share, so the cross-catalog checks have work."""
    limits = range(200, 601, 50)
    factors = ["Factor K, C = 1", "\t".join(["pn", *map(str, limits)])]
    factors += ["\t".join([str(pn), *(f"{hub_factor(pn, limit):.2f}" for limit in limits)]) for pn in range(60, 166, 5)]
    for number in range(catalogs):
        lines = []
        for seed in range(4 * number, 4 * number + 4):
            lines += [f"XY {seed + 100}", *("\t".join(row) for row in [HEADER, *body_of(series(seed), ".")])]
        (folder / f"maker-{number}.txt").write_text("\n".join(lines + factors), "utf-8")


def write_text(folder: Path, megabytes: int, form: str, *, is_one_table: bool = False) -> None:
    """The size is that with one cell per line, which CSV shares."""
    parts, size, seed = [], 0, 0
    while size < megabytes * 1e6:
        rows = [] if is_one_table and seed else [[f"Locking assembly XY {seed + 100}"], HEADER]
        rows += body_of(series(seed), ".")
        parts.append("".join(("," if form == "csv" else "\n").join(row) + "\n" for row in rows))
        size, seed = size + len(parts[-1]), seed + 1
    (folder / f"long.{form}").write_text("".join(parts), "utf-8")


def write_archive(folder: Path, members: int) -> None:
    with zipfile.ZipFile(folder / "all.zip", "w") as archive:
        for seed in range(members):
            rows = [[f"Locking assembly XY {seed + 100}"], HEADER, *body_of(series(seed, 6), ".")]
            archive.writestr(f"{seed}.txt", "\n".join(map("\t".join, rows)))


def write_decisions(folder: Path, count: int) -> None:
    """One on each product of a catalog, whose series a hint then names anew, so that every id changes."""
    names = {f"XY {seed + 100}": seed for seed in range(count // len(series()))}
    tables = ([[f"Locking assembly {name}"], HEADER, *body_of(series(seed), ".")] for name, seed in names.items())
    (folder / "a.txt").write_text("\n".join("\t".join(row) for rows in tables for row in rows), "utf-8")
    with tempfile.TemporaryDirectory() as out:
        catproof.build(folder, out, audit=False)
        project = Project(Path(out))
        entries = Entries(catalog_in(project.records("a")), load_review(project)["catalogs"][0], "weighed")
        products = catproof.load("products", out, include_suspect=True).itertuples()
        decisions = [entries.setting(str(row.product_id), "mass_kg", str(row.mass_kg)) for row in products]
    (folder / "decisions.yaml").write_text(with_entries(b"", [], decisions, []), "utf-8")
    hints = [{"anchor": f"Locking assembly {name}", "series": f"ZZ {seed}"} for name, seed in names.items()]
    (folder / "a.yaml").write_text(json.dumps({"tables": hints}), "utf-8")


def write_pdf(folder: Path, pages: int) -> None:
    (folder / "long.pdf").write_bytes(catalog_pdf(0, pages)[0])


Writer = Callable[[Path, int], None]
TRIALS: dict[str, list[tuple[str, Writer, int]]] = {
    "catalogs": [("catalogs", write_shelf, 50)],
    "members": [("files in a ZIP", write_archive, 100)],
    "decisions": [("decisions", write_decisions, 200)],
    "pages": [("pages", write_pdf, 100)],
    "text": [(f"MB {form}", partial(write_text, form=form), 1) for form in ("txt", "csv")],
    "table": [
        (f"MB {form}, one table", partial(write_text, form=form, is_one_table=True), 1) for form in ("txt", "csv")
    ],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("trials", nargs="*", default=list(TRIALS))
    parser.add_argument("--jobs")
    arguments = parser.parse_args()
    flags = ["--jobs", arguments.jobs] if arguments.jobs else []
    imports = min(timed("-c", "import pandas, pyarrow, pandera.pandas", sample=False)[0] for _ in range(5))
    five = min(build(Path(__file__).parent.parent / "raw", flags, sample=False)[0] for _ in range(5))
    print(f"raw/: {five:.1f} s, which is {five / imports:.1f} times the {imports:.1f} s of the imports")
    for what, write, least in (trial for name in arguments.trials for trial in TRIALS[name]):
        runs = []
        for size in (least, 10 * least, least):  # the small one twice, so that a slow spell cannot flatter the ratio
            with tempfile.TemporaryDirectory() as folder:
                write(Path(folder), size)
                runs.append(build(Path(folder), flags))
        small = min(runs[0], runs[2])
        for size, (seconds, peak) in ((least, small), (10 * least, runs[1])):
            print(f"{size:5} {what:18}{seconds:7.1f} s {seconds / small[0]:5.1f}× {peak:6.0f} MB", flush=True)


if __name__ == "__main__":
    main()
