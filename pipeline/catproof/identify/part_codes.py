"""The series name in a table's part codes: "XY 100" of "XY100-20x47", or "XYZ-G" of "XYZ-G-50"."""

import re
from collections import Counter

from catproof.assemble.product_table import ProductTable
from catproof.headers import vocabulary
from catproof.headers.series_names import mention
from catproof.headers.vocabulary import Concept
from catproof.outline.outline import Outline

_MOST = 0.8  # of the codes
_FEWEST_CODES = 3
_REACH = 150  # lines around a table, in which the text may use a name
_NOT_OF_NAME = (r"-[0-9][0-9.xX]*(?=-[A-Z]+$)", r"(?!-[A-Z]+\b)[^A-Z].*", r"[^A-Z].*")
"""What to take away from "XY-G-50-C" to get "XY-G-C", "XY-G" and "XY". They are tried in this order."""


def name_in_codes(outline: Outline, table: ProductTable) -> str | None:
    codes = table.part_codes()
    return (_brand_and_number(outline, table, codes) or _common_letters(outline, table, codes)) if codes else None


def is_like_codes_of(table: ProductTable, name: str) -> bool:
    """Whether a name is one more of a table's part codes, where those count the sizes: XYZ024, XYZ030, XYZ036."""
    read_as_names = {found.names[0] for code in table.part_codes() if (found := mention(code))}
    alike = [other for other in read_as_names if _form(other) == _form(name)]
    return len(alike) >= _FEWEST_CODES


def _form(name: str) -> str:
    return re.sub("[0-9]", "0", name)


def _brand_and_number(outline: Outline, table: ProductTable, codes: list[str]) -> str | None:
    """The name that nearly all codes hold. It has no space if the codes and a title spell it so."""
    names = Counter(found.names[0] if (found := mention(code)) else None for code in codes)
    name, count = names.most_common(1)[0]
    if not name or count <= max(1, _MOST * len(codes)):
        return None
    unspaced = name.replace(" ", "")
    is_title = any(text.strip() == unspaced for text in outline.texts(outline.around(table.grid, _REACH)))
    return unspaced if unspaced in codes[0] and is_title else name


def _common_letters(outline: Outline, table: ProductTable, codes: list[str]) -> str | None:
    """The letters that all codes share, if the text uses those as a name."""
    for rest in _NOT_OF_NAME:
        letters, *others = {re.sub(rest, "", code) for code in codes}
        if others or not _may_be_name(outline, table, letters, codes[0]):
            continue
        if name := _with_number_of_title(outline, table, letters) or _if_used_alone(outline, table, letters):
            return name
    return None


def _may_be_name(outline: Outline, table: ProductTable, letters: str, code: str) -> bool:
    """They are only the brand if a title goes on with a number, or if the code goes on with a name: "ABC FX10"."""
    titles = [name for _, named in outline.headings(outline.page_of(table.grid.first)) for name in named.names]
    is_brand = any(name.startswith(f"{letters} ") for name in titles) or re.match(rf"{re.escape(letters)} [A-Z]", code)
    return bool(re.fullmatch("[A-Z][A-Z-]{2,}", letters)) and not is_brand


def _with_number_of_title(outline: Outline, table: ProductTable, letters: str) -> str | None:
    """Return "XYZ 22" for the title "XYZ Baureihe 22", and for "Series 22" above codes that begin with "XYZ"."""
    headings = outline.headings(outline.page_of(table.grid.first))
    for at, named in reversed([heading for heading in headings if heading.at < table.grid.first]):
        found = re.search(rf"\b{letters} (\w+) ([0-9]+)\b", outline.text(at))
        found = found or re.fullmatch(r"(\w+) ([0-9]+)", named.names[0])
        if found and Concept.SERIES in vocabulary.concepts(found[1]):
            return f"{letters} {found[2]}"
    return None


def _if_used_alone(outline: Outline, table: ProductTable, letters: str) -> str | None:
    alone = re.compile(rf"\b{letters}\b(?![ -]?[0-9])")
    return letters if any(map(alone.search, outline.texts(outline.around(table.grid, _REACH)))) else None
