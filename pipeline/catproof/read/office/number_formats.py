"""What a spreadsheet shows for a number under its format."""

import datetime
import operator
import re
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import NamedTuple

_PART = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|((?i:general)|[Ee][+-]0+|[0#?.,%/@])|(.)', re.S
)
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])*')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[0-9]+(?:\.[0-9]+)?)\]")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}
_DAY_AND_MONTH = re.compile(r"(dd?|mm?)([.,/])(dd?|mm?|yy)\.?")


class Shown(NamedTuple):
    before: str
    figures: str  # with a decimal point and no thousands marks; empty where the format hides the number
    after: str


class _Section(NamedTuple):
    before: str
    pattern: str
    inner: str  # text between its digits, as in a part code
    after: str
    condition: tuple[str, float] | None


@lru_cache(maxsize=256)
def _sections(code: str) -> list[_Section]:
    sections, start = [], 0
    while start <= len(code) and (found := _SECTION.match(code, start)):
        start = found.end() + 1
        texts, pattern = [""], ""
        for part in _PART.finditer(found[0]):
            if part[4]:
                pattern += part[4]
                texts.append("")
            else:
                texts[-1] += part[1] or part[2] or part[3] or part[5] or ""
        test = _CONDITION.search(found[0])
        after = texts[-1] if pattern else ""
        sections.append(_Section(texts[0], pattern, "".join(texts[1:-1]), after, test and (test[1], float(test[2]))))
    return sections


def _section_for(value: float, code: str) -> _Section:
    sections = _sections(code)[:3]
    if any(section.condition for section in sections):
        fits = (s for s in sections if not s.condition or _TESTS[s.condition[0]](value, s.condition[1]))
        return next(fits, sections[-1])
    return sections[2] if value == 0 and len(sections) == 3 else sections[0]


def shown(value: float, code: str) -> Shown:
    """For a value that is not negative. A fraction stays exact, and so does a value that would show as zero."""
    section = _section_for(value, code or "General")
    if not section.pattern:
        return Shown(section.before, "", "")
    digits = section.pattern.replace("%", "")
    number = Decimal(repr(value)) * 100 ** section.pattern.count("%")
    number /= 1000 ** (len(digits) - len(digits.rstrip(",")))
    whole, _, decimals = digits.rstrip(",").partition(".")
    if re.fullmatch("[0#?,]*", whole) and re.fullmatch("[0#?]*", decimals) and len(decimals) < 12:
        rounded = number.quantize(Decimal(1).scaleb(-len(decimals)), ROUND_HALF_UP)
        if rounded or not number:
            return Shown(section.before, f"{rounded:f}", "%" * ("%" in section.pattern) + section.after)
    return Shown(section.before, f"{number:.10f}".rstrip("0").rstrip("."), section.after)


def shown_date(date: datetime.date, code: str) -> str | None:
    """Someone typed 1.2, and it became the first of February. If it still shows as a number, that number."""
    found = _DAY_AND_MONTH.fullmatch(re.sub(r'\[[^\]]*\]|[\\"]|;@$', "", code).lower())
    if not found or found[3] in ("dd", "mm") or (found[2] == "/" and found[3] == "yy"):
        return None  # 01.02 may have been 1.2 or 1.02
    parts = {"d": date.day, "m": date.month, "y": f"{date.year % 100:02}"}
    return f"{parts[found[1][0]]}{found[2]}{parts[found[3][0]]}"
