"""The list of changes between two releases, and which of them are unsafe."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from enum import StrEnum
from typing import Any

from catproof.compare.pairing import KEYS, Names, Pair, product_pairs
from catproof.compare.release import Release, Row, id_of
from catproof.model.field import Role
from catproof.model.fields import FIELDS, TABLES
from catproof.model.records import Quality

Change = dict[str, Any]
_SIZE = ("bore_mm", "outer_diameter_mm", "shaft_mm")
_NOT_VALUES = {"maker", "series", "source", "sources", "page", "line", "named_by", "table", "reason", "ground"}


class Kind(StrEnum):
    ADDED = "added"
    REMOVED = "removed"
    CHANGED = "changed"
    RENAMED = "renamed"
    REPRINTED = "reprinted"  # the printed text changed, and the published value did not
    NEW_FINDING = "new_finding"
    RESOLVED_FINDING = "resolved_finding"


def changes(old: Release, new: Release) -> list[Change]:
    """The unsafe ones first. What several catalogs print alike counts once."""
    products = product_pairs(old.tables["products"], new.tables["products"])
    names = Names(old, new, products)
    pairs = {"products": products}
    pairs |= {t: names.pairs(t, old.tables[t], new.tables[t]) for t in KEYS if t in old.tables and t in new.tables}
    found = [
        *_renames(products),
        *(change for table in pairs for change in _of_table(table, pairs, old, new)),
        *_of_articles(products, old, new),
        *_of_findings(pairs, names, old, new),
    ]
    renamed = {(change["old"], change["new"]) for change in found if change["change"] == Kind.RENAMED}
    found = [one for one in found if one["column"] != "family" or (one["old"], one["new"]) not in renamed]
    unique = {tuple(str(v) for key, v in change.items() if key not in ("source", "line")): change for change in found}
    return sorted(unique.values(), key=_order)


def _order(change: Change) -> tuple[Any, ...]:
    size = (change[name] or 0 for name in _SIZE)
    return not change["unsafe"], change["change"] != Kind.RENAMED, change["series"] or "", *size


def _change(kind: Kind, table: str, row: Row, column: str | None = None, old: Any = None, new: Any = None) -> Change:
    return {
        "change": kind.value,
        **{name: row.get(name) for name in ("maker", "series", *_SIZE)},
        "column": column,
        "old": old,
        "new": new,
        "unsafe": kind == Kind.CHANGED and table != "dimensions" and _is_unsafe(column, old, new),
        "table": table,
        "article_id": row.get("article_id"),
        "key": {name: row[name] for name in KEYS.get(table, ()) if name != "series"},
        "source": row.get("source"),
        "line": row.get("line"),
    }


def _is_unsafe(column: str | None, old: Any, new: Any) -> bool:
    """Whether a design that was made from the old value may fail with the new one, or for want of one."""
    if column == "quality":
        return bool(new == Quality.SUSPECT)
    role = FIELDS[column].role if column in FIELDS else None
    if old is None or (role is None and column not in _SIZE):
        return False
    if new is None or role not in (Role.RATING, Role.DEMAND):
        return True
    return bool(new < old if role == Role.RATING else new > old)


def _renames(products: Sequence[Pair]) -> Iterator[Change]:
    """One for each maker or series, and not for each of its products."""
    for before, after in products:
        for name in ("maker", "series"):
            if before and after and before[name] != after[name]:
                named = {key: after[key] for key in ("maker", name, "source")}
                yield _change(Kind.RENAMED, "products", named, name, before[name], after[name])


def _of_table(table: str, pairs: Mapping[str, list[Pair]], old: Release, new: Release) -> Iterator[Change]:
    lone_series = {(row["source"], row["series"]) for row in _unpaired(pairs.get("series", ()))}
    for before, after in pairs[table]:
        if before and after:
            yield from _of_row(table, before, after, old, new)
        elif (row := before or after) and table != "columns":
            is_of_series = table in ("fits", "stacking_factors")
            if not (is_of_series and (row["source"], row["series"]) in lone_series):
                is_unsafe = is_of_series and after is None  # the series stays, and a design may rest on this row
                yield _change(Kind.ADDED if after else Kind.REMOVED, table, row) | {"unsafe": is_unsafe}


def _unpaired(pairs: Sequence[Pair]) -> list[Row]:
    return [row for pair in pairs if None in pair for row in pair if row]


def _of_row(table: str, before: Row, after: Row, old: Release, new: Release) -> Iterator[Change]:
    """A column that one schema lacks has not changed."""
    old_cells, new_cells = old.cells.get(id_of(before), {}), new.cells.get(id_of(after), {})
    values = [(table, name, before[name], after[name]) for name in _compared(table) if name in before and name in after]
    was, now = old.dimensions.get(id_of(before), {}), new.dimensions.get(id_of(after), {})
    values += [("dimensions", symbol, was.get(symbol), now.get(symbol)) for symbol in was | now]
    line = after.get("line") or min((cell["line"] for cell in new_cells.values()), default=None)
    for owner, name, a, b in values:
        if not _is_same(a, b):
            place = {"line": new_cells[name]["line"] if name in new_cells else line}
            yield _change(Kind.CHANGED, owner, after | place, name, a, b)
    for name, cell in new_cells.items():
        if name in old_cells and _is_reprinted(old_cells[name], cell):
            placed = after | {"line": cell["line"]}
            yield _change(Kind.REPRINTED, table, placed, name, old_cells[name]["printed"], cell["printed"])


def _compared(table: str) -> list[str]:
    return [field.name for field in TABLES[table].fields[1:] if field.name not in _NOT_VALUES]


def _is_reprinted(old: Row, new: Row) -> bool:
    is_same_value = _is_same(old["value"], new["value"]) and old["value_text"] == new["value_text"]
    return is_same_value and old["printed"] != new["printed"]


def _is_same(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-9)
    return bool(old == new)


def _of_articles(products: Sequence[Pair], old: Release, new: Release) -> Iterator[Change]:
    """Only in what neither their products nor their series have shown already."""
    shown = {*_compared("products"), "family", "min_shaft_mm", "max_shaft_mm"}
    for before, after in products if old.articles and new.articles else ():
        if before and after:
            was, now = old.articles[before["article_id"]], new.articles[after["article_id"]]
            own = [name for name in _compared("articles") if name not in shown and not name.endswith("_ground")]
            own += ["width_mm"] if before["width_mm"] == after["width_mm"] else []
            for name in (name for name in own if not _is_same(was.get(name), now.get(name))):
                yield _change(Kind.CHANGED, "articles", after | {"shaft_mm": None}, name, was.get(name), now.get(name))


def _of_findings(pairs: Mapping[str, list[Pair]], names: Names, old: Release, new: Release) -> Iterator[Change]:
    """A finding is the same if it says the same of the same row, whatever its id and its line are now."""
    if old.findings is None or new.findings is None:
        return
    new_ids = {id_of(a): id_of(b) for found in pairs.values() for a, b in found if a and b}

    def key(finding: Row) -> Hashable:
        row = new_ids.get(finding["row_id"], finding["row_id"]) or (finding["source"], finding["series"])
        return row, finding["rule"], finding["column"], finding["printed"]

    before, after = [(key(names.of(f)), f) for f in old.findings], [(key(f), f) for f in new.findings]
    for finding in _without_counterpart(after, before):
        yield _change(Kind.NEW_FINDING, "findings", finding, finding["column"] or None, new=finding["message"])
    for finding in _without_counterpart(before, after):
        yield _change(Kind.RESOLVED_FINDING, "findings", finding, finding["column"] or None, old=finding["message"])


def _without_counterpart(own: Sequence[tuple[Hashable, Row]], others: Sequence[tuple[Hashable, Row]]) -> Iterator[Row]:
    left = Counter(key for key, _ in others)
    for key, finding in own:
        left[key] -= 1
        if left[key] < 0:
            yield finding
