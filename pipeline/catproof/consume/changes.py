"""What changed from one release to another, product by product, whatever the files are called."""

import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from catproof.consume.tables import records
from catproof.headers.series_names import name_key
from catproof.model.field import Role
from catproof.model.fields import FIELDS, TABLES
from catproof.validate.editions import is_same_maker

Product = dict[str, Any]
Change = dict[str, Any]
_SIZE = ("bore_mm", "outer_diameter_mm", "shaft_mm")
_NOT_COMPARED = {"product_id", "maker", "series", *_SIZE, "note", "source", "page", "line", "quality"}
_COMPARED = [field.name for field in TABLES["products"].fields if field.name not in _NOT_COMPARED]


def products_in(folder: Path) -> list[Product]:
    products: dict[str, Product] = {
        row["product_id"]: row | {"dimensions": {}} for row in records("products", folder, True)
    }
    for row in records("dimensions", folder, True):
        products[row["product_id"]]["dimensions"][row["symbol"]] = row["value_mm"]
    return list(products.values())


def changes(old: list[Product], new: list[Product]) -> list[Change]:
    """The unsafe ones first. A product that several catalogs print alike counts once."""
    sizes: dict[tuple[object, ...], tuple[list[Product], list[Product]]] = defaultdict(lambda: ([], []))
    for side, products in enumerate((_under_new_names(old, new), new)):
        for product in products:
            size = (None if product[name] is None else round(product[name], 2) for name in _SIZE)
            sizes[name_key(product["series"] or ""), *size][side].append(product)
    found = [change for pair in sizes.values() for change in _of_size(*pair)]
    unique = {tuple(change.items()): change for change in found}.values()
    return sorted(unique, key=lambda c: (not c["unsafe"], c["series"] or "", *(c[name] or 0 for name in _SIZE)))


def _under_new_names(old: list[Product], new: list[Product]) -> list[Product]:
    """A series that a hint has renamed keeps the ids of its products, and is known by those."""
    names = {product["product_id"]: product["series"] for product in new}
    renamed = {(one["source"], one["series"]): names[one["product_id"]] for one in old if one["product_id"] in names}
    return [one | {"series": renamed.get((one["source"], one["series"]), one["series"])} for one in old]


def _of_size(old: list[Product], new: list[Product]) -> Iterator[Change]:
    """Each is compared with the most alike of its maker's on the other side."""

    partners = []
    for before in old:
        options = [(_differences(before, other), n) for n, other in enumerate(new) if _is_same_maker(before, other)]
        differences, partner = min(options, key=lambda pair: len(pair[0]), default=([_change("removed", before)], -1))
        partners.append(partner)
        yield from differences
    for after in (after for n, after in enumerate(new) if n not in partners):
        earlier = (_differences(other, after) for other in old if _is_same_maker(other, after))
        yield from min(earlier, key=len, default=[_change("added", after)])


def _is_same_maker(one: Product, other: Product) -> bool:
    return is_same_maker(one["maker"], other["maker"])


def _differences(old: Product, new: Product) -> list[Change]:
    """A column that the older schema lacks has not changed, nor has a length that only one side gives."""
    pairs = [(name, old[name], new[name]) for name in _COMPARED if name in old and name in new]
    pairs += [
        (name, value, new["dimensions"][name]) for name, value in old["dimensions"].items() if name in new["dimensions"]
    ]
    return [_change("changed", new, name, a, b) for name, a, b in pairs if not _is_same(a, b)]


def _is_same(old: Any, new: Any) -> bool:
    return (
        math.isclose(old, new, rel_tol=1e-9) if isinstance(old, float) and isinstance(new, float) else bool(old == new)
    )


def _change(kind: str, product: Product, column: str | None = None, old: Any = None, new: Any = None) -> Change:
    names = {name: product[name] for name in ("maker", "series", *_SIZE)}
    return {"change": kind, **names, "column": column, "old": old, "new": new, "unsafe": _is_unsafe(column, old, new)}


def _is_unsafe(column: str | None, old: Any, new: Any) -> bool:
    """Whether a design that was made from the old value may fail with the new one, or for want of one."""
    role = FIELDS[column].role if column in FIELDS else None
    if role is None or old is None:
        return False
    if new is None or role == Role.MOUNTING:
        return True
    return bool(new < old if role == Role.RATING else new > old)
