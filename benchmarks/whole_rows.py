"""Score a folder of your own catalogs against the rows that you expect of them.

    python benchmarks/whole_rows.py FOLDER [--show N]

The folder holds the catalogs, their hints if any, and `expected.csv`. That has a column `source`, which is a catalog's
file name without its suffix, and any columns of the table `products`, at least `bore_mm` and `outer_diameter_mm`. An
empty cell is not scored. Each catalog is built alone, and its rows are counted:

    right       every expected value is published
    usable      right, and not suspect
    misleading  not suspect, and with a wrong value
    unexpected  published, and of no expected size

The exit status is 1 if any row misleads.
"""

import argparse
import csv
import math
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import catproof

Row = dict[str, str]

KEY = "expected.csv"
SIZE = ("bore_mm", "outer_diameter_mm", "shaft_mm")
COUNTS = ("expected", "right", "usable", "misleading", "unexpected")
TOLERANCE = 0.003  # for figures that were converted from inches with fewer digits


def read_rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def published_rows(catalog: Path) -> list[Row]:
    """None at all for a catalog that holds no products, or that cannot be read."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            catproof.build([catalog], folder, audit=False)
        except catproof.CatproofError:
            return []
        return read_rows(Path(folder, "clean/products.csv"))


def is_same(expected: str, published: str) -> bool:
    """Figures agree within the tolerance. A text is found in the published one, whatever its spaces and case."""
    try:
        return math.isclose(float(expected), float(published), rel_tol=TOLERANCE)
    except ValueError:
        wanted, found = ("".join(text.split()).casefold() for text in (expected, published))
        return found.endswith(wanted)


def differences(expected: Row, published: Row) -> list[str]:
    scored = (name for name, value in expected.items() if value and name != "source")
    return [name for name in scored if not is_same(expected[name], published[name])]


def paired(expected: Sequence[Row], published: Sequence[Row]) -> Iterator[tuple[Row | None, Row | None]]:
    """Each expected row with the likest published one of its size, and then the published ones that are left."""
    candidates = [
        (len(different), want, got)
        for want, row in enumerate(expected)
        for got, other in enumerate(published)
        if is_same(row["bore_mm"], other["bore_mm"]) and not set(different := differences(row, other)) & set(SIZE)
    ]
    partners: dict[int, int] = {}
    for _, want, got in sorted(candidates):
        if want not in partners and got not in partners.values():
            partners[want] = got
    for want, row in enumerate(expected):
        yield row, published[partners[want]] if want in partners else None
    yield from ((None, row) for got, row in enumerate(published) if got not in partners.values())


def score(expected: Sequence[Row], published: Sequence[Row]) -> tuple[Counter[str], list[str]]:
    """The counts, and a line for each row that is not right."""
    counts, faults = Counter(expected=len(expected)), []
    for want, got in paired(expected, published):
        if want is None and got:
            counts["unexpected"] += 1
            faults.append(f"unexpected, {got['quality']}: line {got['line']}")
        elif want and got is None:
            faults.append(f"lost: {want['bore_mm']} × {want['outer_diameter_mm']}")
        elif want and got:
            wrong, is_trusted = differences(want, got), got["quality"] != "suspect"
            counts.update(right=not wrong, usable=is_trusted and not wrong)
            counts.update(misleading=is_trusted and any(got[name] for name in wrong))
            values = ", ".join(f"{name} is {got[name] or 'null'}, not {want[name]}" for name in wrong)
            faults += [f"{got['quality']}: line {got['line']}: {values}"] if wrong else []
    return counts, faults


def _print_line(name: str, values: Sequence[object]) -> None:
    print(f"{name:36}" + "".join(f"{value:>12}" for value in values), flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--show", type=int, default=0, help="print this many faults of each catalog")
    arguments = parser.parse_args()
    if not (key := arguments.folder / KEY).is_file():
        parser.error(f"{key} is missing")
    expected = read_rows(key)
    total = Counter[str]()
    _print_line("", COUNTS)
    for catalog in sorted(path for path in arguments.folder.iterdir() if path != key and path.suffix != ".yaml"):
        own = [row for row in expected if row["source"] == catalog.stem]
        counts, faults = score(own, published_rows(catalog))
        total += counts
        _print_line(catalog.name, [counts[name] for name in COUNTS])
        for fault in faults[: arguments.show]:
            print(f"    {fault}")
    _print_line("all", [total[name] for name in COUNTS])
    return int(total["misleading"] > 0)


if __name__ == "__main__":
    sys.exit(main())
