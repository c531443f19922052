"""Screw threads as catalogs print them: metric, and unified inch threads."""

import re
from functools import lru_cache

METRIC = r"[MmМм](?:[ \u00a0]{0,3}|-)[0-9]{1,3}(?:[.,][0-9]{1,2})?"
_PER_INCH = r"(?:[5-9]|1[0-468]|2[048]|3[26]|4[048]|56)"
INCH = (
    rf"(?:#(?:[0-9]|1[02])|(?:1[ -])?[0-9]{{1,2}}/(?:2|4|8|16)[\"”″]?) ?- ?{_PER_INCH}(?![0-9/])(?: ?UN[CF]?)?"
    rf"|(?:#?(?:[4568]|10)|1[\"”″]?)-{_PER_INCH} ?UN[CF]?|[0-9]{{1,2}}/(?:2|4|8|16)[\"”″]? ?UN[CF]"
)
_INCH_SIZE = re.compile(r"(?:1[ -](?=[0-9]+/))?[0-9]+/[0-9]+|#?[0-9]+")


@lru_cache(maxsize=1024)
def thread_diameter(text: str) -> float | None:
    """In millimetres."""
    if re.match(INCH, text) and (found := _INCH_SIZE.match(text)):
        *whole, part = re.split("[ -]", found[0])
        if "/" in part:
            above, below = map(int, part.split("/"))
            return round(25.4 * (len(whole) + above / below), 3)
        return 25.4 if part == "1" else round(25.4 * (0.06 + 0.013 * int(part.lstrip("#"))), 3)  # ASME B1.1
    found = re.match(r"(?:[MmМм]-?)?\s*([0-9]+(?:[.,][0-9]+)?)", text)
    return (float(found[1].replace(",", ".")) or None) if found else None


def thread_name(text: str) -> str | None:
    """Return the thread without the screw's length, as "M8" or "3/8-16"."""
    if found := re.match(INCH, text):
        return re.sub(r" ?- ?", "-", re.sub(r"[\"”″]|(?<=-[0-9]{2}) ?UN[CF]?", "", found[0]))
    diameter = thread_diameter(text)
    return f"M{diameter:g}" if diameter else None
