"""Misread real series on purpose, and count how often the checker lets that pass. Then take their labels away.

    python benchmarks/misread_tables.py [CATALOG ...] [--each N] [--seed N] [--show N]

The series are those that catproof reads from the catalogs, with their own lengths. Each is written as a small CSV file
and built alone, in every form of `FORMS`. A row misleads if it is not suspect and a field is over 5 % off. A null never
misleads. A row is usable if it is not suspect, does not mislead, and has its d, D, shaft and torque.
"""

import argparse
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from catproof.model.records import DIMENSION, Quality, Record, column_name
from planted_faults import examine

LABELS = {
    "bore_mm": "d mm",
    "outer_diameter_mm": "D mm",
    "shaft_mm": "dw mm",
    "torque_nm": "Mt Nm",
    "axial_force_kn": "Fa kN",
    "shaft_pressure_mpa": "pw MPa",
    "hub_pressure_mpa": "pn MPa",
    "screw_count": "Qty",
    "screw_thread": "Thread",
    "tightening_torque_nm": "Ms Nm",
    "mass_kg": "Weight kg",
}
OTHER_UNITS = {
    "torque_nm": (0.001, 0.1, 0.7376, 8.851),
    "axial_force_kn": (1000, 100, 224.8),
    "shaft_pressure_mpa": (0.102, 0.145, 10),
    "hub_pressure_mpa": (0.102, 0.145, 10),
    "tightening_torque_nm": (0.1, 8.851),
    "mass_kg": (1000,),
}
"""What a value in our unit is multiplied by to be in kNm, daNm, ft·lb and so on."""

FEWEST_ROWS, MOST_ROWS, MOST_LENGTHS = 10, 30, 3
OFF = 0.05


class Table(NamedTuple):
    name: str
    kind: str
    fields: list[str]  # what each column truly holds
    header: list[str]
    rows: list[list[float | None]]


def _tables(records: Sequence[Record], rng: random.Random) -> Iterator[Table]:
    """A stretch of each series' sound rows, with the columns that all of them have."""
    series: dict[str, list[Record]] = defaultdict(list)
    for record in records:
        if record.table == "products" and record.quality == Quality.OK:
            series[record.group].append(record)
    for name, rows in series.items():
        start = rng.randrange(max(len(rows) - MOST_ROWS, 0) + 1)
        rows = rows[start : start + MOST_ROWS]
        printed = [column for column in rows[0].cells if all(row.value(column) for row in rows)]
        lengths = [column for column in printed if column.startswith(DIMENSION)][:MOST_LENGTHS]
        fields = [column for column in printed if column in LABELS or column in lengths]
        header = [LABELS.get(column) or f"{column_name(column)} mm" for column in fields]
        kind = "Shrink disc" if "shaft_mm" in fields else "Locking assembly"
        if len(rows) >= FEWEST_ROWS:
            yield Table(name, kind, fields, header, [[row.value(column) for column in fields] for row in rows])


class Trial(NamedTuple):
    what: str
    header: list[str]
    cells: list[list[str]]


def _cells(table: Table) -> list[list[str]]:
    marks = ["M" if field == "screw_thread" else "" for field in table.fields]
    return [[f"{mark}{value:.10g}" for mark, value in zip(marks, row, strict=True)] for row in table.rows]


def _as_printed(table: Table, _: random.Random) -> Trial:
    return Trial("", table.header, _cells(table))


def _swapped(table: Table, rng: random.Random) -> Trial:
    figures = [j for j, field in enumerate(table.fields) if field != "screw_thread"]
    one = rng.choice([j for j in figures if table.fields[j] in LABELS])
    other = rng.choice([j for j in figures if j != one])
    cells = _cells(table)
    for row in cells:
        row[one], row[other] = row[other], row[one]
    return Trial(f"{table.fields[one]} and {table.fields[other]}", table.header, cells)


def _slid_from(table: Table, rng: random.Random, first_row: int) -> Trial:
    gone, cells = rng.randrange(len(table.fields) - 1), _cells(table)
    for row in cells[first_row:]:
        row[gone:] = [*row[gone + 1 :], ""]
    return Trial(f"from {table.fields[gone]}", table.header, cells)


def _in_another_unit(table: Table, rng: random.Random) -> Trial:
    column = rng.choice([j for j, field in enumerate(table.fields) if field in OTHER_UNITS])
    factor, cells = rng.choice(OTHER_UNITS[table.fields[column]]), _cells(table)
    for row in cells:
        row[column] = f"{float(f'{float(row[column]) * factor:.5g}'):.10g}"
    return Trial(f"{table.fields[column]} times {factor}", table.header, cells)


def _blind(table: Table, rng: random.Random, most_gone: int = 0) -> Trial:
    """Shuffled, under labels that mean nothing, and without up to so many of the columns that a table can lack."""
    optional = [j for j, field in enumerate(table.fields) if field not in list(LABELS)[:4]]
    gone = rng.sample(optional, min(most_gone, len(optional)))
    order = [j for j in rng.sample(range(len(table.fields)), len(table.fields)) if j not in gone]
    header = [f"Zz{chr(ord('a') + n)}q" for n in range(len(order))]
    what = " ".join(f"no {table.fields[j]}" for j in gone)
    return Trial(what, header, [[row[j] for j in order] for row in _cells(table)])


FORMS: dict[str, Callable[[Table, random.Random], Trial]] = {
    "as printed": _as_printed,
    "two columns swapped": _swapped,
    "a column lost": lambda table, rng: _slid_from(table, rng, 0),
    "lost in half the rows": lambda table, rng: _slid_from(table, rng, len(table.rows) // 2),
    "another unit": _in_another_unit,
    "no labels": _blind,
    "no labels, fewer columns": lambda table, rng: _blind(table, rng, 3),
}


def _judge(table: Table, trial: Trial) -> Counter[str]:
    lines = [f"{table.kind} XY 100", *("\t".join(row) for row in [trial.header, *trial.cells])]
    extract, case = examine("\n".join(lines) + "\n", markdown=False)
    counts = Counter(tables=1, rows=len(table.rows))
    for record in case.catalog.records:
        if record.table == "products" and record.quality != Quality.SUSPECT:
            truth = dict(zip(table.fields, table.rows[extract.lines[record.at].number - 3], strict=True))
            read = {field: value for field in LABELS if (value := record.value(field))}
            misleads = any(abs(value / (truth.get(field) or 1e-9) - 1) > OFF for field, value in read.items())
            is_whole = all(field in read for field in list(LABELS)[:4] if field in truth)
            counts.update(misleading=misleads, usable=is_whole and not misleads)
    counts["misled"] = int(counts["misleading"] > 0)
    return counts


def measure(catalogs: Sequence[Path], each: int, seed: int, show: int = 0) -> dict[str, Counter[str]]:
    rng = random.Random(seed)
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for path in catalogs:
        _, case = examine(path.read_text("utf-8"), path.suffix == ".md")
        for table in (table for _ in range(each) for table in list(_tables(case.catalog.records, rng))):
            for form, make in FORMS.items():
                trial = make(table, rng)
                totals[form] += (counts := _judge(table, trial))
                if counts["misled"] and totals[form]["misled"] <= show:
                    print(f"{form}: {table.name}, {trial.what}: {counts['misleading']} rows mislead")
    return totals


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("catalogs", nargs="*", type=Path, help="text or Markdown; default: those in raw/")
    parser.add_argument("--each", type=int, default=5, help="tables of each form per series")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", type=int, default=0, help="name this many misled tables of each form")
    arguments = parser.parse_args()
    raw = sorted(path for path in (Path(__file__).parent.parent / "raw").iterdir() if path.suffix in (".txt", ".md"))
    totals = measure(arguments.catalogs or raw, arguments.each, arguments.seed, arguments.show)
    columns = ("tables", "misled", "rows", "misleading", "usable")
    print(f"{'':26}" + "".join(f"{name:>12}" for name in columns))
    for form, counts in totals.items():
        print(f"{form:26}" + "".join(f"{counts[name]:>12}" for name in columns))


if __name__ == "__main__":
    main()
