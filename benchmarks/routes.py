"""Whether a catalog gives the same values by another route, or else withholds them. It needs no answer key.

    python benchmarks/routes.py FOLDER_OR_PDF... [--routes text scans columns] [--show N] [--keep DIR]

What catproof reads from each PDF is the reference. A row of another route is
    same      if it has every value of its reference row
    partial   if some values are withheld, and the others are the same
    suspect   if a finding doubts it
    repaired  if the reference doubts it, and the laws repair it here, since a copy may hold reading damage
    wrong     if it is not suspect, and otherwise differs from its reference row or has none
A file is quiet if it gives fewer rows than the reference, and no error or warning.
"""

import argparse
import math
import random
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import derived
from catproof.model.fields import TABLES
from catproof.model.packing import expanded
from catproof.stages import extract
from catproof.stages.checking import check_text, rows_in
from catproof.stages.normalise import normalise_text
from catproof.stages.project import Project
from catproof.stages.sources import Source
from catproof.stages.workers import open_workers
from catproof.validate.editions import Others
from catproof.validate.params import load_params

Row = dict[str, Any]
SIZE = ("bore_mm", "outer_diameter_mm", "shaft_mm")
VALUES = (
    *SIZE, "torque_nm", "axial_force_kn", "shaft_pressure_mpa", "hub_pressure_mpa", "screw_count", "screw_thread",
    "tightening_torque_nm", "mass_kg",
)  # fmt: skip
COUNTS = ("reference", "same", "partial", "suspect", "repaired", "wrong", "quiet")


class Built(NamedTuple):
    tables: dict[str, list[Row]]
    warns: bool


class Variant(NamedTuple):
    route: str
    name: str
    content: bytes
    reference: list[Row]


def build(file: Path, out: Path) -> Built:
    """Alone, so that no other catalog bears witness."""
    project, source = Project(out), Source(file.stem, file)
    with open_workers(1, None, 600) as workers:
        extract.run(project, [source], workers)
    records = normalise_text(project.extract(source.name))
    checked = check_text(b"".join(expanded(records)), load_params(), Others(), [])
    batches = list(map(rows_in, checked.rows))
    tables = {
        name: [dict(zip((field.name for field in table.fields), row, strict=True)) for b in batches for row in b[name]]
        for name, table in TABLES.items()
    }
    return Built(tables, any(finding["severity"] != "info" for finding in checked.review["findings"]))


def _differing(row: Row, reference: Row) -> list[str]:
    def differs(one: Any, other: Any) -> bool:
        return bool(one != other) if isinstance(one, str) else not math.isclose(one, other, rel_tol=0.003)

    return [name for name in VALUES if row[name] and reference[name] and differs(row[name], reference[name])]


def compare(rows: Sequence[Row], reference: Sequence[Row], warns: bool) -> tuple[Counter[str], list[str]]:
    """The counts, and what is wrong. A size may stand in several series, so a row has the reference most like it."""
    counts, faults = Counter(reference=len(reference)), []
    for row in rows:
        nearest = min(reference, key=lambda other: len(_differing(row, other)), default=None)
        off = _differing(row, nearest) if nearest else list(SIZE)
        if row["quality"] == "suspect":
            counts["suspect"] += 1
        elif off and nearest and (nearest["quality"], row["quality"]) == ("suspect", "repaired"):
            counts["repaired"] += 1
        elif off or not nearest:
            counts["wrong"] += 1
            values = ", ".join(f"{name} {row[name]} for {nearest and nearest[name]}" for name in off)
            faults.append(f"page {row['page']}, line {row['line']}, {row['designation']}: {values}")
        else:
            counts["partial" if any(nearest[name] and not row[name] for name in VALUES) else "same"] += 1
    counts["quiet"] = int(len(rows) < len(reference) and not warns)
    return counts, faults


def _printed_tables(built: Built) -> Iterator[tuple[str, derived.Table, list[Row]]]:
    """Each table of one series with its title and its products, put together again from `columns` and `cells`."""
    tables: dict[str, list[Row]] = defaultdict(list)
    for column in built.tables["columns"]:
        tables[column["table"]].append(column)
    printed = {(cell["row_id"], cell["position"]): cell["printed"] for cell in built.tables["cells"]}
    for columns in tables.values():
        place = columns[0]["page"], columns[0]["series"]
        rows = [row for row in built.tables["products"] if (row["page"], row["series"]) == place]
        is_alone = sum((other[0]["page"], other[0]["series"]) == place for other in tables.values()) == 1
        if rows and is_alone:
            body = [[printed.get((row["product_id"], c["position"])) or "" for c in columns] for row in rows]
            title = f"{(rows[0]['kind'] or 'locking assembly').replace('_', ' ').capitalize()} XY 100"
            yield title, [[column["header"] or "" for column in columns], *body], rows


def variants(pdf: Path, built: Built, routes: Sequence[str], scans: int, rng: random.Random) -> Iterator[Variant]:
    content, products = pdf.read_bytes(), built.tables["products"]
    for route, to_text in derived.TEXT_ROUTES.items() if "text" in routes else ():
        yield Variant(route, f"{route.replace(' ', '')}.txt", to_text(content), products)
    pages = sorted({row["page"] for row in products}) if "scans" in routes else []
    for page in sorted(rng.sample(pages, min(scans, len(pages)))):
        on_page = [row for row in products if row["page"] == page]
        yield Variant("scans", f"page{page}.jpg", derived.scanned(content, page, rng), on_page)
    for number, (title, table, rows) in enumerate(_printed_tables(built) if "columns" in routes else ()):
        for route, change in (("column dropped", derived.without_a_column), ("column moved", derived.reordered)):
            for form, (suffix, text) in enumerate(derived.written(title, change(table, rng))):
                yield Variant(route, f"{change.__name__}-{number}-{form}{suffix}", text, rows)


def measure(pdfs: Sequence[Path], scratch: Path, arguments: argparse.Namespace) -> dict[str, Counter[str]]:
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for pdf in pdfs:
        built, rng = build(pdf, scratch / "build"), random.Random(f"{arguments.seed} {pdf.name}")
        for variant in variants(pdf, built, arguments.routes, arguments.scans, rng):
            file = scratch / f"{pdf.stem}-{variant.name}"
            file.write_bytes(variant.content)
            other = build(file, scratch / "build")
            counts, faults = compare(other.tables["products"], variant.reference, other.warns)
            totals[variant.route].update(counts)
            if arguments.show and (faults or counts["quiet"]):
                print(f"{file.name}: {dict(+counts)}", *faults[: arguments.show], sep="\n    ", flush=True)
    return totals


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    routes = ["text", "scans", "columns"]
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--routes", nargs="+", choices=routes, default=routes)
    parser.add_argument("--scans", type=int, default=6, help="pages with products to scan, of each PDF")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--show", type=int, default=0, help="print this many wrong rows of each file")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the derived files")
    arguments = parser.parse_args()
    pdfs = [file for path in arguments.paths for file in (sorted(path.glob("*.pdf")) if path.is_dir() else [path])]
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        totals = measure(pdfs, folder, arguments)
    for name, figures in [("", COUNTS), *((route, [found[c] for c in COUNTS]) for route, found in totals.items())]:
        print(f"{name:20}", *(f"{figure:>10}" for figure in figures))


if __name__ == "__main__":
    main()
