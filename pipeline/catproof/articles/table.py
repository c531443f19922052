"""The rows of `articles`, and what ties products and series to them."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from catproof.articles.families import Families, families_of
from catproof.articles.identity import Part, parts_by_id, series_key
from catproof.articles.sizes import Size
from catproof.model.fields import TABLES
from catproof.model.lengths import BODY, ROLES, WIDTH, Ground, ground_of
from catproof.model.records import Quality

Value = TypeVar("Value")
_FIELDS = [field.name for field in TABLES["articles"].fields]


class Articles(NamedTuple):
    rows: list[tuple[Any, ...]]
    id_of_product: dict[str, str]
    family_of_series: dict[tuple[str, str | None], str | None]  # by source and name


def articles_of(sizes: Sequence[Size]) -> Articles:
    families, parts = families_of(sizes), parts_by_id(sizes)
    return Articles(
        [tuple(map(_article(article_id, part, families).get, _FIELDS)) for article_id, part in parts.items()],
        {product: article_id for article_id, part in parts.items() for size in part for product in size.product_ids},
        {(size.source, size.series): families.names.get(series_key(size)) for size in sizes},
    )


def _article(article_id: str, part: Part, families: Families) -> dict[str, Any]:
    first = part[0]
    shafts = [shaft for size in part for shaft in size.shafts]
    count = _sole(size.screw_count for size in part)
    return {
        "article_id": article_id,
        "maker": first.maker,
        "series": first.series,
        "family": families.names.get(series_key(first)),
        "kind": _sole(size.kind for size in part),
        **_order_code(part),
        "bore_mm": first.bore_mm,
        "outer_diameter_mm": first.outer_diameter_mm,
        "min_shaft_mm": min(shafts, default=None),
        "max_shaft_mm": max(shafts, default=None),
        **_lengths(part, families),
        "screw_count": None if count is None else int(count),
        "screw_thread": _sole(size.screw_thread for size in part),
        "mass_kg": _sole(size.mass_kg for size in part),
        "note": _sole(size.note for size in part),
        "sources": ";".join(dict.fromkeys(size.source for size in part)),
        "quality": (Quality.SUSPECT if all(size.is_suspect for size in part) else Quality.OK).value,
    }


def _order_code(part: Part) -> dict[str, str | None]:
    if printed := _sole(size.printed_code for size in part):
        return {"order_code": printed, "order_code_ground": "printed"}
    by_pattern = _sole(size.code_by_pattern for size in part)
    return {"order_code": by_pattern, "order_code_ground": by_pattern and "pattern"}


def _sole(values: Iterable[Value | None]) -> Value | None:
    """What all catalogs say that say anything. None if they disagree."""
    stated = {value for value in values if value is not None}
    return stated.pop() if len(stated) == 1 else None


def _lengths(part: Part, families: Families) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for role in ROLES:
        found = [length for size in part if (length := _length(size, role, families))]
        if value := _sole(round(value, 2) for value, _ in found):
            values |= {role: value, ground_of(role): found[0][1].value}
    if WIDTH in values:
        return values | {"width_has_screws": True}
    if BODY in values and part[0].kind == "shrink_disc":  # most makers give no other width of a disc
        return values | {WIDTH: values[BODY], ground_of(WIDTH): values[ground_of(BODY)], "width_has_screws": False}
    return values


def _length(size: Size, role: str, families: Families) -> tuple[float, Ground] | None:
    meant = size.roles.get(role) or families.roles_by_twin.get(series_key(size), {}).get(role)
    return (size.dimensions[meant.dimension], meant.ground) if meant and meant.dimension in size.dimensions else None
