"""Which sizes are one part, and its id.

Sizes are one part if maker, series, d and D are the same as published. The id is made from what the catalog itself
prints, so no file name, rating or steward's name has a say in it. Only where that would give two parts one id, what
tells them apart is added.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from catproof.articles.sizes import Size
from catproof.headers.series_names import name_key
from catproof.model.ids import stable_id

Thing = TypeVar("Thing")
Part = list[Size]
"""One part, as each catalog prints it."""

_LEGAL_FORMS = frozenset("gmbh ag spa srl sro ltd inc sarl sas co kg group corp llc bv".split())  # noqa: SIM905


def maker_key(maker: str | None) -> str:
    """Equal for "SIT" and "S.I.T. S.p.A.", and empty for an unknown maker."""
    words = re.findall(r"\w+", (maker or "").replace(".", "").casefold())
    return " ".join(word for word in words if word not in _LEGAL_FORMS) or " ".join(words)


def series_key(size: Size) -> tuple[str, str]:
    """A table without a name is a series of its own."""
    return maker_key(size.maker), name_key(size.series) if size.series else size.table


def parts_by_id(sizes: Sequence[Size]) -> dict[str, Part]:
    """In the order in which they are first printed."""
    alike = _grouped(sizes, lambda size: (series_key(size), _diameters(size)))
    parts = [part for group in alike for part in _by_order_code(group)]
    ids = {id(part): name for rivals in _grouped(parts, _as_printed) for name, part in _told_apart(rivals)}
    return {ids[id(part)]: part for part in parts}


def _grouped(things: Iterable[Thing], key: Callable[[Thing], Hashable]) -> list[list[Thing]]:
    groups = defaultdict(list)
    for thing in things:
        groups[key(thing)].append(thing)
    return list(groups.values())


def _diameters(size: Size) -> str:
    """A size whose d or D could not be read is like no other."""
    if size.bore_mm and size.outer_diameter_mm:
        return f"{size.bore_mm:.2f} x {size.outer_diameter_mm:.2f}"
    return size.product_ids[0]


def _by_order_code(sizes: list[Size]) -> list[Part]:
    """Two order codes are two parts. A catalog that prints none means the only one that others print."""
    by_code = _grouped(sizes, _code)
    return by_code if sum(bool(_code(part[0])) for part in by_code) > 1 else [sizes]


def _code(size: Size) -> str:
    return name_key(size.printed_code or "")


def _as_printed(part: Part) -> tuple[str, str, str]:
    """Where the text names no series, the order code stands for it, or else the thread and the lengths."""
    maker = max(maker_key(size.printed_maker) for size in part)
    series = max(name_key(size.printed_series or "") for size in part) or max(map(_code, part))
    shape = " ".join([part[0].screw_thread or "", *(f"{value:g}" for value in sorted(part[0].dimensions.values()))])
    return maker, series or shape, _diameters(part[0])


def _told_apart(rivals: list[Part]) -> Iterator[tuple[str, Part]]:
    """The parts that would have the same id, each with its own."""
    makers = {maker_key(part[0].maker) for part in rivals}
    for of_maker in _grouped(rivals, lambda part: maker_key(part[0].maker)):
        maker = maker_key(of_maker[0][0].maker)
        is_the_maker = len(makers) == 1 or (maker and len(makers - {""}) == 1)
        for of_series in _grouped(of_maker, lambda part: series_key(part[0])):
            size = of_series[0][0]
            is_the_series = len(of_series) == len(of_maker) or series_key(size)[1] == name_key(
                size.printed_series or ""
            )
            marks = [] if is_the_maker else [f"maker {maker}"]
            marks += [] if is_the_series else [f"series {series_key(size)[1]}"]
            for part in of_series:
                code = [f"code {_code(part[0])}"] if len(of_series) > 1 else []
                yield stable_id("a", *_as_printed(part), *marks, *code), part
