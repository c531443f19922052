"""Products that fit in the place of another."""

import re
from pathlib import Path

from catproof.consume.design import Product
from catproof.consume.selection import name_of
from catproof.consume.tables import records
from catproof.headers.series_names import name_key
from catproof.model.errors import CatproofError
from catproof.model.records import Quality

_N = r"([0-9]+(?:[.,][0-9]+)?)"
_NAME = re.compile(rf"(.+?)[\s,-]+{_N} ?[xX×/] ?{_N}(?: ?[xX×/] ?{_N})?")
_SIZE = ("bore_mm", "outer_diameter_mm", "shaft_mm")


def is_named(product: Product, name: str) -> bool:
    """By its id, its part code, or its series with d x D and perhaps the shaft."""
    if name in (product["product_id"], product["designation"]):
        return True
    found = _NAME.fullmatch(name.strip())
    series = found[1] if found else name
    sizes = [float(text.replace(",", ".")) for text in found.groups()[1:] if text] if found else []
    names = (product["series"] or "", f"{product['maker']} {product['series']}")
    return name_key(series) in map(name_key, names) and all(map(_is_same, sizes, map(product.get, _SIZE)))


def _is_same(one: float | None, other: float | None) -> bool:
    return one is not None and other is not None and abs(one - other) < 0.02


def the_one(products: list[Product], name: str, among: str) -> Product:
    """Two catalogs that print a product alike count as one."""
    found = [product for product in products if is_named(product, name)]
    if len({tuple(product[key] for key in ("series", *_SIZE, "torque_nm")) for product in found}) == 1:
        return found[0]
    listed = "".join(
        f"\n  {p['product_id']}  {name_of(p)}, shaft {p['shaft_mm']}, in {p['source']}" for p in found[:12]
    )
    raise CatproofError(
        f"“{name}” names {len(found) or 'none'} of {among}" + (f". Give one of these ids:{listed}" if found else "")
    )


def equivalents(name: str, data: Path, include_suspect: bool = False) -> tuple[Product, list[Product]]:
    """The named product, and the others of its kind and size, the strongest first."""
    products = records("products", data, include_suspect=True)
    given = the_one(products, name, "the products")

    def difference(other: Product, key: str) -> float | None:
        return round(other[key] - given[key], 6) if other.get(key) and given.get(key) else None

    found = [
        other
        | {
            "torque_ratio": other["torque_nm"] / given["torque_nm"]
            if other["torque_nm"] and given["torque_nm"]
            else None
        }
        | {"width_difference_mm": difference(other, "width_mm")}
        | {"hub_pressure_difference_mpa": difference(other, "hub_pressure_mpa")}
        for other in products
        if other is not given and other["kind"] == given["kind"] and all(_is_same(other[k], given[k]) for k in _SIZE)
        if include_suspect or other["quality"] != Quality.SUSPECT
    ]
    return given, sorted(found, key=lambda other: (-(other["torque_ratio"] or 0), other["product_id"]))
