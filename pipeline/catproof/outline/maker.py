"""The maker of a catalog, from its imprint and its running heads."""

import re
from collections import Counter, defaultdict

from catproof.outline.outline import Outline

_FORMS = r"GmbH|AG|S\.?p\.?A\.?|spa|S\.?r\.?l\.?|s\.r\.o\.|Ltd\.?|Inc\.|SARL|SAS"
_COMPANY = re.compile(rf"^\W*(?:[0-9]+\s+)?((?:[A-ZÄÖÜ(][\w&.()-]* ){{1,4}}(?:{_FORMS}))(?!\w)")
_COPYRIGHT = re.compile(r"©\s*(?:Copyright )?(?:[0-9]{4} )?([A-ZÄÖÜ][^\W\d_]+(?: [A-ZÄÖÜ&][^\W\d_]*){0,3})")
_ADDRESS = re.compile(r"www\.([a-z][a-z0-9-]{2,30})\.[a-z]{2,3}\b")
_TRADEMARK = re.compile(r"\W*([A-Z][A-Za-z]+)® [A-Z]")
_LONGEST_IMPRINT = 200  # characters
_OFTEN = 4  # lines that speak of a name


def find_maker(outline: Outline) -> str | None:
    """The first of these that the catalog repeats: a company, a copyright, a web address, a trademark."""
    texts = [text[:_LONGEST_IMPRINT] for text in outline.texts(outline.text_lines(outline.whole))]
    companies = [found[1] for text in texts if (found := _COMPANY.match(text))]
    copyrights = [found[1] for text in texts if "©" in text and (found := _COPYRIGHT.search(text))]
    return (
        _repeated(companies)
        or _repeated(copyrights)
        or _named_by_address(texts)
        or _often_spoken_of(copyrights, texts)
        or _in_running_head(outline)
    )


def _repeated(names: list[str]) -> str | None:
    """The commonest name, in its most ordinary spelling: small capitals come out of a PDF in any mixture of cases."""
    for key, count in Counter(map(str.casefold, names)).most_common(1):
        spellings = [name for name in dict.fromkeys(names) if name.casefold() == key]
        if count > 1:
            return min(spellings, key=lambda name: len(re.findall("[a-z][A-Z]", name)))
    return None


def _named_by_address(texts: list[str]) -> str | None:
    """The name in a web address, as the text spells it. A dealer's stamp has an address too, but is never spoken of."""
    address = _repeated([found[1] for text in texts if "www." in text and (found := _ADDRESS.search(text))])
    if not address:
        return None
    spelled = re.compile(rf"(?<![\w.@]){'[ -]?'.join(address.replace('-', ''))}(?![\w.])", re.I)
    names = Counter(found[0] for text in texts if (found := spelled.search(text)) and found[0][0].isupper())
    return next((name for name, count in names.most_common(1) if count > 1), None)


def _often_spoken_of(names: list[str], texts: list[str]) -> str | None:
    return next((name for name in names if sum(name.split()[0] in text for text in texts) >= _OFTEN), None)


def _in_running_head(outline: Outline) -> str | None:
    """The first trademark of a line such as "Maker® Brand® bushings", if that stands on most pages."""
    pages = defaultdict(set)
    for at, text in enumerate(outline.lines.texts):
        if text.count("®") > 1 and (found := _TRADEMARK.search(text)):
            pages[found[1]].add(outline.page_number(at))
    name = max(pages, key=lambda name: len(pages[name]), default=None)
    return name if name and len(pages[name]) > max(2, outline.page_number(-1) / 2) else None
