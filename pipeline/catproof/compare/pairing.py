"""Which row of the old release is which of the new, whatever became of the names of files, makers and series."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence

from catproof.compare.release import Release, Row
from catproof.headers.series_names import name_key
from catproof.validate.editions import is_same_maker

Pair = tuple[Row | None, Row | None]
"""The old row and the new. One of them is None if the row was added or removed."""
Key = Callable[[Row], Hashable]

KEYS = {
    "series": ("series",),
    "fits": ("series", "applies_to", "from_mm", "to_mm"),
    "stacking_factors": ("series", "units"),
    "hub_factors": ("hub_pressure_mpa", "yield_mpa", "c_factor"),
    "screws": ("thread", "strength_class"),
    "materials": ("material",),
    "columns": ("series", "position", "header"),
}
"""What tells the rows of one catalog apart, in the tables that are not about single products."""
_WITHOUT_SERIES, _THEIR_VALUES = ("hub_factors", "screws", "materials"), ("k", "preload_n", "yield_mpa")


def product_pairs(old: Sequence[Row], new: Sequence[Row]) -> list[Pair]:
    """By the article. Releases that have none, and articles that got another id, go by the row's id or its name."""

    def size(row: Row, *names: str) -> tuple[float, ...]:
        return tuple(round(row[name] or 0, 2) for name in names)

    def by_article(row: Row) -> Hashable:
        return row.get("article_id") or id(row), size(row, "shaft_mm")

    def by_name(row: Row) -> Hashable:
        return name_key(row["series"] or ""), size(row, "bore_mm", "outer_diameter_mm", "shaft_mm")

    def finder(rows: Sequence[Row]) -> Callable[[Row], list[Row]]:
        articles, ids, names = (_finder(rows, key) for key in (by_article, lambda row: row["product_id"], by_name))
        return lambda row: (
            ids(row) or articles(row) or [other for other in names(row) if is_same_maker(row["maker"], other["maker"])]
        )

    return _pairs(old, new, finder(old), finder(new))


def _finder(rows: Iterable[Row], key: Key, key_of_sought: Key | None = None) -> Callable[[Row], list[Row]]:
    index = defaultdict(list)
    for row in rows:
        index[key(row)].append(row)
    return lambda row: index.get((key_of_sought or key)(row), [])


def _pairs(
    old: Sequence[Row], new: Sequence[Row], in_old: Callable[[Row], list[Row]], in_new: Callable[[Row], list[Row]]
) -> list[Pair]:
    """Of several that may be meant, it is that of the same catalog, or else the most alike."""

    def closest(row: Row, others: list[Row]) -> Row | None:
        def distance(other: Row) -> tuple[bool, int]:
            return other["source"] != row["source"], sum(other.get(name) != value for name, value in row.items())

        return min(others, key=distance, default=None)

    pairs: list[Pair] = [(row, closest(row, in_new(row))) for row in old]
    paired = {id(partner) for _, partner in pairs}
    return pairs + [(closest(row, in_old(row)), row) for row in new if id(row) not in paired]


class Names:
    """What the catalogs and the series of the old release are called in the new one."""

    def __init__(self, old: Release, new: Release, products: Sequence[Pair]) -> None:
        both = [(before, after) for before, after in products if before and after]
        moves = Counter(((a["source"], a["series"]), (b["source"], b["series"])) for a, b in both)
        self._series = {before: after for (before, after), _ in reversed(moves.most_common())}
        gone, come = old.sources - new.sources, new.sources - old.sources
        self._sources = {source: _most_alike(source, old, new, come) for source in gone}
        self._sources |= {a[0]: b[0] for a, b in self._series.items() if a[0] in gone and b[0] in come}

    def of(self, row: Row) -> Row:
        """An old row under the new names."""
        same_series = self._sources.get(row["source"], row["source"]), row.get("series")
        source, series = self._series.get((row["source"], row.get("series")), same_series)
        return row | {"source": source, "series": series}

    def pairs(self, table: str, old: Sequence[Row], new: Sequence[Row]) -> list[Pair]:
        def key(row: Row) -> Hashable:
            return row["source"], *(row[name] for name in KEYS[table])

        def renamed_key(row: Row) -> Hashable:
            return key(self.of(row))

        return _pairs(old, new, _finder(old, renamed_key, key), _finder(new, key, renamed_key))


def _most_alike(source: str, old: Release, new: Release, new_sources: set[str]) -> str:
    """A renamed catalog without products is known by the rows of its other tables."""

    def rows(release: Release, name: str) -> set[Hashable]:
        found = ((table, row) for table in _WITHOUT_SERIES for row in release.tables.get(table, ()))
        return {tuple(map(row.get, (*KEYS[table], *_THEIR_VALUES))) for table, row in found if row["source"] == name}

    own = rows(old, source)
    shared = {other: len(own & rows(new, other)) for other in sorted(new_sources)}
    return max((other for other in shared if 2 * shared[other] > len(own)), key=shared.__getitem__, default=source)
