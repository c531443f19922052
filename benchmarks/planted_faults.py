"""Plant reading faults in sound rows of text catalogs, and count how many are seen, blamed and restored.

    python benchmarks/planted_faults.py [CATALOG ...] [--rounds N] [--seed N]

Each catalog is built alone, so no second copy helps. The faults go into the text, and the whole pipeline reads it.
"""

import argparse
import random
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import pandera.pandas as pa

from catproof.hints.hint_file import Hints
from catproof.model.fields import FIELDS
from catproof.model.findings import Severity
from catproof.model.grid import Extract
from catproof.model.records import DIMENSION, Cell, Quality, column_name
from catproof.normalise import normalise
from catproof.read.omissions import Omissions
from catproof.read.text.plain_and_markdown import read_text
from catproof.stages.extract import extract_of
from catproof.tables import numbers
from catproof.validate.case import Case
from catproof.validate.catalog import validate
from catproof.validate.params import load_params

LEAST_MOVE = 0.08
LINES_APART = 7
FIGURES = ("seen", "blamed", "restored", "wrongly repaired", "seen by ranges")
_CONFUSIONS = {
    "0": "869",
    "1": "74",
    "2": "7",
    "3": "85",
    "4": "19",
    "5": "63",
    "6": "580",
    "7": "12",
    "8": "306",
    "9": "804",
}
_LETTERS = {"0": "Oo", "1": "lIi", "2": "Z", "5": "S", "6": "b", "8": "B", "9": "g"}


def _at_a_digit(change: Callable[[str, random.Random], str]) -> Callable[[str, random.Random], str]:
    def damage(text: str, rng: random.Random) -> str:
        index = rng.choice([i for i, char in enumerate(text) if char.isdigit()])
        return text[:index] + change(text[index], rng) + text[index + 1 :]

    return damage


DAMAGE: dict[str, Callable[[str, random.Random], str]] = {
    "confused digit": _at_a_digit(lambda digit, rng: rng.choice(_CONFUSIONS[digit])),
    "letter for a digit": _at_a_digit(lambda digit, rng: rng.choice(_LETTERS.get(digit, digit))),
    "doubled digit": _at_a_digit(lambda digit, rng: digit * 2),
    "stray digit": _at_a_digit(lambda digit, rng: digit + rng.choice("0123456789")),
    "stray mark": _at_a_digit(lambda digit, rng: digit + rng.choice(";:%~")),
    "dropped digit": _at_a_digit(lambda digit, rng: ""),
    "lost separator": lambda text, rng: re.sub("[.,]", "", text),
}


class Site(NamedTuple):
    table: str
    line: int
    position: int
    column: str
    printed: str
    occurrence: int  # of the same text in its line
    value: float


class Fault(NamedTuple):
    site: Site
    kind: str
    text: str


def examine(text: str, markdown: bool) -> tuple[Extract, Case]:
    extract = extract_of(Extract("", "catalog", "catalog"), [*read_text(text, Omissions(), markdown=markdown)])
    return extract, validate(normalise(extract, Hints()), load_params())[0]


def _occurrences(printed: str, line: str) -> list[int]:
    return [found.start() for found in re.finditer(rf"(?<![0-9.,]){re.escape(printed)}(?![0-9.,])", line)]


def find_sites(extract: Extract, case: Case) -> list[Site]:
    """Numbers in sound rows that stand in an equation with less than 8 % play on them. Rough laws do not count."""
    troubled = {
        cell.at
        for r in case.catalog.records
        if r.quality != Quality.OK
        for cell in r.cells.values()
        if cell.status != Quality.OK
    }
    bodies = {at for grid in extract.grids for at in range(grid.first, grid.last + 1)}
    sites = []
    for cell, record in case.owner.items():
        laws = [
            c
            for c in case.checks_on[cell]
            if not (c.is_bound or c.law.rough or c.excused) and c.departure() is not None
        ]
        covered = any(check.tolerance < LEAST_MOVE * check.leverage.get(cell, 0) for check in laws)
        sound = (
            record.quality == Quality.OK
            and record.table != "examples"
            and cell.at in bodies
            and cell.at not in troubled
        )
        starts = _occurrences(cell.printed, extract.lines[cell.at].text)
        if covered and sound and cell.value and not cell.text and cell.start in starts and cell.column != "c_factor":
            table = "dimensions" if cell.column.startswith(DIMENSION) else record.table
            line = extract.lines[cell.at].number
            sites.append(
                Site(table, line, cell.position, cell.column, cell.printed, starts.index(cell.start), cell.value)
            )
    return sites


def _read(text: str, site: Site) -> float | None:
    mark = next((m for m in ",." if (n := numbers.parse(site.printed, m)) and n.value == site.value), ",")
    number = numbers.parse(text, mark) or numbers.parse(text, numbers.other(mark))
    return number.value if number else None


def plant(text: str, sites: list[Site], rng: random.Random) -> tuple[str, list[Fault]]:
    lines, faults = text.split("\n"), list[Fault]()
    for site in rng.sample(sites, len(sites)):
        if all(abs(site.line - fault.site.line) >= LINES_APART for fault in faults):
            kind = rng.choice(list(DAMAGE))
            damaged = DAMAGE[kind](site.printed, rng)
            value = _read(damaged, site)
            if damaged and (value is None or abs(value / site.value - 1) > LEAST_MOVE):
                line = lines[site.line - 1]
                start = _occurrences(site.printed, line)[site.occurrence]
                lines[site.line - 1] = line[:start] + damaged + line[start + len(site.printed) :]
                faults.append(Fault(site, kind, damaged))
    return "\n".join(lines), faults


def judge(fault: Fault, case: Case, truth: dict[tuple[int, int], float | None]) -> dict[str, bool]:
    site, places = fault.site, case.catalog.places

    def line_of(cell: Cell) -> int:
        return places[cell.at][1]

    near = [
        f for f in case.catalog.findings if f.severity != Severity.INFO and f.first is not None and f.last is not None
    ]
    here = [
        f
        for f in near
        if any(places[m.at][1] == site.line for m in f.marks[:3]) or places[f.first or 0][1] == site.line
    ]
    repaired = [cell for cell in case.owner if cell.status == Quality.REPAIRED and abs(line_of(cell) - site.line) <= 3]
    at_site = [cell for cell in repaired if (line_of(cell), cell.position) == (site.line, site.position)]
    return {
        "seen": bool(here),
        "blamed": any(f.column == column_name(site.column) and f.printed == fault.text for f in here),
        "restored": any(cell.value == site.value for cell in at_site),
        "wrongly repaired": any(cell.value != truth.get((line_of(cell), cell.position)) for cell in repaired),
        "seen by ranges": _breaks_range(site, _read(fault.text, site)),
    }


def _breaks_range(site: Site, value: float | None) -> bool:
    """The baseline: pandera's range check of the field, to which a token that is no number is a null."""
    limits = FIELDS["value_mm" if site.table == "dimensions" else site.column].limits
    return value is None or not (limits and pa.Check.in_range(*limits)(pd.Series([value])).check_passed)


def trials(catalogs: list[Path], rounds: int, seed: int) -> Iterator[tuple[Path, Fault, dict[str, bool], Case]]:
    for path in catalogs:
        rng, text, markdown = random.Random(f"{seed} {path.name}"), path.read_text("utf-8"), path.suffix == ".md"
        extract, case = examine(text, markdown)
        sites = find_sites(extract, case)
        truth = {(extract.lines[cell.at].number, cell.position): cell.value for cell in case.owner}
        for _ in range(rounds):
            damaged, faults = plant(text, sites, rng)
            _, case = examine(damaged, markdown)
            yield from ((path, fault, judge(fault, case, truth), case) for fault in faults)


def measure(catalogs: list[Path], rounds: int, seed: int) -> dict[str, Counter[str]]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for _, fault, verdict, _ in trials(catalogs, rounds, seed):
        for group in ("all", f"table: {fault.site.table}", f"fault: {fault.kind}"):
            counts[group].update({"planted": 1, **verdict})
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("catalogs", nargs="*", type=Path, help="text or Markdown; default: those in raw/")
    parser.add_argument("--rounds", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    raw = sorted(path for path in (Path(__file__).parent.parent / "raw").iterdir() if path.suffix in (".txt", ".md"))
    print(f"{'':28}{'planted':>8}" + "".join(f"{name:>18}" for name in FIGURES))
    for group, count in sorted(measure(arguments.catalogs or raw, arguments.rounds, arguments.seed).items()):
        shown = [
            str(count[name]) if name.startswith("wrong") else f"{count[name] / count['planted']:.1%}"
            for name in FIGURES
        ]
        print(f"{group:28}{count['planted']:8}" + "".join(f"{text:>18}" for text in shown))


if __name__ == "__main__":
    main()
