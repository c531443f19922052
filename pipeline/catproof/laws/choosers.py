"""Which columns of a series a law applies to. Makers name their lengths freely, so the values have to tell."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, pairwise, permutations
from statistics import fmean, median

from catproof.laws.law import Binding, Chooser
from catproof.model.records import DIMENSION, Record
from catproof.physics import joint

_KEPT = 0.8  # the share of sizes in which an identity must be exact
MOST_FILL = 4  # a flange makes a thin bush up to so many times heavier than its ring
_MOST_DIMENSIONS = 12
Identity = Callable[[float, float, float], bool]


def _dimensions(records: Sequence[Record]) -> list[str]:
    columns = dict.fromkeys(chain.from_iterable(record.cells for record in records))
    return [column for column in columns if column.startswith(DIMENSION)]


def _with_sizes(records: Sequence[Record], column: str) -> list[tuple[float, float, float]]:
    """Each value of a column, with its row's d and D."""
    return [(v, r.value("bore_mm") or 0, r.value("outer_diameter_mm") or 0) for r in records if (v := r.value(column))]


def _is_named_diameter(column: str) -> bool:
    """A least size, such as "Kmin", is the hub's."""
    return bool(re.match(r"[dD∆]|.*min$", column.removeprefix(DIMENSION)))


def lengths(records: Sequence[Record]) -> list[str]:
    """The dimensions that are no diameters: by their symbol, or by lying between d and D as a bolt circle does."""

    def is_diameter(column: str) -> bool:
        rows = _with_sizes(records, column)
        large = sorted(rows, key=lambda row: row[1])[len(rows) // 2 :]
        around = all(v > outer >= 60 for v, _, outer in _with_sizes(records[-3:], column))
        circle = all(d < v < outer for v, d, outer in rows) and sum(d >= 100 for _, d, _ in large) >= 3
        return _is_named_diameter(column) or around or circle or all(v > d >= 100 for v, d, _ in large)

    return [column for column in _dimensions(records) if not is_diameter(column)]


def has(records: Sequence[Record], column: str) -> bool:
    return any(column in record.cells for record in records)


def having(column: str) -> Chooser:
    return lambda records: [{}] if has(records, column) else []


def without(column: str) -> Chooser:
    return lambda records: [] if has(records, column) else [{}]


def overall_length(records: Sequence[Record]) -> Iterator[Binding]:
    """The longest of the lengths. Where that is far too short for the mass, one that was taken for a bolt circle."""

    def total(column: str) -> float:
        return sum(record.value(column) or 0 for record in records)

    longest = max(lengths(records), key=total, default=None)
    if longest is None:
        return
    if _fill(records, longest) > MOST_FILL:
        unnamed = [column for column in _dimensions(records) if not _is_named_diameter(column)]
        longest = min((column for column in unnamed if _fill(records, column) <= 1), key=total, default=longest)
    yield {"length": longest}


def _fill(records: Sequence[Record], length: str) -> float:
    """The median of the mass over that of a solid ring of this length."""
    shares = []
    for record in records:
        mass, bore, outer, value = map(record.value, ("mass_kg", "bore_mm", "outer_diameter_mm", length))
        if mass and bore and outer and value and outer > bore:
            shares.append(mass / joint.ring_mass(bore, outer, value))
    return median(shares or [0])


def contact_length(records: Sequence[Record]) -> Iterator[Binding]:
    """The pressure on the shaft, or a shrink disc's on its hub, and the length that best explains the torque."""
    pressure = "shaft_pressure_mpa" if has(records, "shaft_pressure_mpa") else "hub_pressure_mpa"
    if pressure == "hub_pressure_mpa" and not has(records, "shaft_mm"):
        return

    def roughness(length: str) -> float:
        rows = (
            [r.value(c) for c in ("torque_nm", pressure, length)] + [r.value("shaft_mm") or r.value("bore_mm")]
            for r in records
        )
        logs = [math.log(t / p / w / d**2) for t, p, w, d in rows if t and p and w and d]
        return fmean([min(abs(a - b), 0.3) for a, b in pairwise(logs)] or [1.0])

    if columns := lengths(records):
        yield {"pressure": pressure, "length": min(columns, key=roughness)}


def identity(holds: Identity, last: str | None = None) -> Chooser:
    """Every `whole`, `part` and `rest` for which the series keeps an identity. `last` names a fixed `rest`."""

    def choose(records: Sequence[Record]) -> Iterator[Binding]:
        columns = _dimensions(records)[:_MOST_DIMENSIONS]
        sizes = list({record.size: record for record in records}.values())
        values = {column: [record.value(column) for record in sizes] for column in [*columns, last or ""]}
        found: list[set[str]] = []
        for names in permutations(columns, 2 if last else 3):
            whole, part, rest = (*names, last) if last else names
            if set(names) not in found and _is_kept(holds, zip(values[whole], values[part], values[rest], strict=True)):
                found.append(set(names))
                yield {"whole": whole, "part": part, "rest": rest}

    return choose


def _is_kept(holds: Identity, triples: Iterable[tuple[float | None, float | None, float | None]]) -> bool:
    """Whether it holds in most sizes, and in several with different values. A sample rules out most at once."""
    rows = [(a, b, c) for a, b, c in triples if a and b and c]
    if not any(holds(*row) for row in rows[:: len(rows) // 4 + 1]):
        return False
    kept = [row for row in rows if holds(*row)]
    return len(kept) >= max(4, _KEPT * len(rows)) and len(set(kept)) >= 3
