"""Products that fit in the place of another."""

import re
from pathlib import Path

from catproof.articles.families import SAME_LENGTH_MM
from catproof.consume.design import Product
from catproof.consume.quantities import is_same_size
from catproof.consume.selection import name_of
from catproof.consume.tables import has_table, records
from catproof.headers.series_names import name_key
from catproof.model.errors import CatproofError
from catproof.model.fields import FIELDS
from catproof.model.lengths import BODY, FLANGE, WIDTH
from catproof.model.records import Quality

_N = r"([0-9]+(?:[.,][0-9]+)?)"
_NAME = re.compile(rf"(.+?)[\s,-]+{_N} ?[xX×/] ?{_N}(?: ?[xX×/] ?{_N})?")
_WASHER_MM = 4.0  # by which the screws of one design stand out further at some makers
_SIZE = ("bore_mm", "outer_diameter_mm", "shaft_mm")


def is_named(product: Product, name: str) -> bool:
    """By its id, its part code, or its series with d x D and perhaps the shaft."""
    if name in (product["product_id"], product.get("article_id"), product["designation"]):
        return True
    found = _NAME.fullmatch(name.strip())
    series = found[1] if found else name
    sizes = [float(text.replace(",", ".")) for text in found.groups()[1:] if text] if found else []
    names = (product["series"] or "", f"{product['maker']} {product['series']}")
    return name_key(series) in map(name_key, names) and all(map(is_same_size, sizes, map(product.get, _SIZE)))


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
    listed = records("articles", data, include_suspect=True) if has_table("articles", data) else []
    articles = {article["article_id"]: article for article in listed}
    found = [
        other
        | _differences(given, other)
        | _as_replacement(*(articles.get(p.get("article_id")) for p in (given, other)))
        for other in products
        if other is not given
        and other["kind"] == given["kind"]
        and all(is_same_size(other[k], given[k]) for k in _SIZE)
        if include_suspect or other["quality"] != Quality.SUSPECT
    ]
    return given, sorted(found, key=lambda other: (-(other["torque_ratio"] or 0), other["product_id"]))


def _differences(given: Product, other: Product) -> Product:
    def difference(key: str) -> float | None:
        return round(other[key] - given[key], 6) if other.get(key) and given.get(key) else None

    return {
        "torque_ratio": other["torque_nm"] / given["torque_nm"] if other["torque_nm"] and given["torque_nm"] else None,
        "width_difference_mm": difference("width_mm"),
        "hub_pressure_difference_mpa": difference("hub_pressure_mpa"),
    }


def _as_replacement(given: Product | None, other: Product | None) -> Product:
    """Of two articles. A drop-in takes the same room; whether it carries as much is another matter."""
    if given is None or other is None:
        return {"family": None, "drop_in": None, "drop_in_note": "this release has no families"}
    obstacle = None if given is other else _obstacle(given, other)
    return {"family": other["family"], "drop_in": obstacle is None, "drop_in_note": obstacle}


def _obstacle(given: Product, other: Product) -> str | None:
    """Twins differ in single sizes, so the family alone does not settle it."""
    if not given["family"] or given["family"] != other["family"]:
        return "another family"
    compared = [name for name in (BODY, WIDTH, FLANGE) if given[name] and other[name]]
    if given["width_has_screws"] != other["width_has_screws"]:
        compared = [name for name in compared if name != WIDTH]
    for name in compared:
        slack = _WASHER_MM if name == WIDTH and BODY in compared else SAME_LENGTH_MM
        if abs(other[name] - given[name]) > slack:
            return f"its {FIELDS[name].words} is {other[name]:g} mm, not {given[name]:g}"
    return None if {BODY, WIDTH} & set(compared) else "of the same family, but no width to compare"
