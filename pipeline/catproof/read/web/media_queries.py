"""Which media queries hold. A page is read as a desktop's screen shows it, where a table has all its columns."""

import operator
import re

_WIDTH = 1440  # pixels
_PIXELS_IN = {"px": 1, "em": 16, "rem": 16}
_LENGTH = r"([0-9]*\.?[0-9]+)(px|r?em)"
_COMPARISONS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt, "=": operator.eq}
_ON_A_DESKTOP = {"all", "screen", "orientation:landscape", "hover:hover", "pointer:fine", "prefers-color-scheme:light"}


def holds_on_desktop(queries: str) -> bool:
    """For a list such as "print, screen and (min-width: 768px)". What it does not know does not hold."""
    return any(map(_holds, re.split(r",|\bor\b", queries.lower())))


def _holds(query: str) -> bool:
    query = query.strip().removeprefix("only ")
    if query.startswith("not "):
        return not _holds(query.removeprefix("not "))
    return all(_is_met(re.sub(r"[\s()]", "", condition)) for condition in re.split(r"\band\b", query))


def _is_met(condition: str) -> bool:
    """A width may be given as "min-width: 768px", "width >= 48rem" or "400px <= width < 700px"."""
    condition = condition.replace("device-", "").replace("min-width:", "width>=").replace("max-width:", "width<=")
    terms = re.split("(<=|>=|<|>|=)", condition)
    if "width" not in terms or len(terms) < 3:
        return condition in _ON_A_DESKTOP
    sizes = [_pixels(term) for term in terms[::2]]
    return all(_COMPARISONS[sign](a, b) for sign, a, b in zip(terms[1::2], sizes, sizes[1:], strict=False))


def _pixels(term: str) -> float:
    found = re.fullmatch(_LENGTH, term)
    return float(found[1]) * _PIXELS_IN[found[2]] if found else {"width": _WIDTH, "0": 0}.get(term, float("nan"))
