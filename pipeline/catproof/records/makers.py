"""The maker of a catalog, from its imprint and its running heads."""

import re
from collections import Counter

from catproof.records.context import Context

_FORMS = r"GmbH|AG|S\.?p\.?A\.?|spa|S\.?r\.?l\.?|s\.r\.o\.|Ltd\.?|Inc\.|SARL|SAS"
_COMPANY = re.compile(rf"^\W*(?:[0-9]+\s+)?((?:[A-ZÄÖÜ(][\w&.()-]* ){{1,4}}(?:{_FORMS}))(?!\w)")
_COPYRIGHT = re.compile(r"©\s*(?:Copyright )?(?:[0-9]{4} )?([A-ZÄÖÜ][^\W\d_]+(?: [A-ZÄÖÜ&][^\W\d_]*){0,3})")
_ADDRESS = re.compile(r"www\.([a-z][a-z0-9-]{2,30})\.[a-z]{2,3}\b")
_TRADEMARK = re.compile(r"\W*([A-Z][A-Za-z]+)® [A-Z]")


def find_maker(context: Context) -> str | None:
    """The hints' maker, or else the first of these that the catalog repeats: a company, a copyright, an address."""
    if context.hints.maker:
        return context.hints.maker
    texts = [context.lines[at].text[:200] for at in context.text_lines(range(len(context.lines)))]
    copyrights = [found[1] for text in texts if "©" in text and (found := _COPYRIGHT.search(text))]
    return (
        _repeated([found[1] for text in texts if (found := _COMPANY.match(text))])
        or _repeated(copyrights)
        or _named_by_address(texts)
        or next((name for name in copyrights if sum(name.split()[0] in text for text in texts) > 3), None)
        or _in_running_head(context)
    )


def _repeated(names: list[str]) -> str | None:
    """In its most ordinary spelling: small capitals come out of a PDF in any mixture of cases."""
    for key, count in Counter(map(str.casefold, names)).most_common(1):
        spellings = [name for name in dict.fromkeys(names) if name.casefold() == key]
        if count > 1:
            return min(spellings, key=lambda name: len(re.findall("[a-z][A-Z]", name)))
    return None


def _named_by_address(texts: list[str]) -> str | None:
    """A dealer's stamp has an address too, but the text never speaks of the dealer."""
    address = _repeated([found[1] for text in texts if "www." in text and (found := _ADDRESS.search(text))])
    if not address:
        return None
    spelled = re.compile(rf"(?<![\w.@]){'[ -]?'.join(address.replace('-', ''))}(?![\w.])", re.I)
    names = Counter(found[0] for text in texts if (found := spelled.search(text)) and found[0][0].isupper())
    return next((name for name, count in names.most_common(1) if count > 1), None)


def _in_running_head(context: Context) -> str | None:
    pages: dict[str, set[int]] = {}
    for text, page in zip(context.lines.texts, context.lines.places.pages, strict=True):
        if text.count("®") > 1 and (found := _TRADEMARK.search(text)):
            pages.setdefault(found[1], set()).add(page)
    name = max(pages, key=lambda name: len(pages[name]), default=None)
    return name if name and len(pages[name]) > max(2, context.lines[-1].page / 2) else None
