"""The article that a buyer's free text means.

An article is picked only by its exact order code, or by its exact series and size. Whatever is merely alike is a
candidate, for a person to choose.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from rapidfuzz import fuzz, process

from catproof.articles.identity import maker_key
from catproof.consume.quantities import is_same_size
from catproof.trade.texts import Mention, Text, key_of

Article = dict[str, Any]
_MOST_CANDIDATES = 10
_ALIKE = 80  # per cent, for a misspelt series or code
_TELLING_DIGITS = 6  # a shorter number may be anything, and is no order code without its maker or series
_SUFFIX = re.compile(r"[ -]?(?!(?:x|d|id|mm|gr|nr|no)\b)[a-z]{1,2}\b|[a-z]{3,}\b")  # as in "XY 100-SS"
_OTHER_MATERIAL = re.compile("stainless|inox|rostfrei|edelstahl|nerez|nickel|nichel|nikl", re.I)
_LENGTHS = ("width_mm", "body_width_mm", "contact_length_mm")


class Match(NamedTuple):
    article: Article | None
    candidates: list[Article]
    note: str


class Matcher:
    def __init__(self, articles: Iterable[Article]) -> None:
        self._by_code: dict[str, list[Article]] = defaultdict(list)
        self._by_series: dict[str, list[Article]] = defaultdict(list)
        self._makers: dict[str, set[str]] = defaultdict(set)  # per word of their names
        for article in articles:
            for code in filter(None, [article["article_id"], article["order_code"]]):
                self._by_code[key_of(code)].append(article)
            for name in _names_of(article["series"] or ""):
                self._by_series[key_of(name)].append(article)
            for word in maker_key(article["maker"]).split():
                self._makers[key_of(word)].add(article["maker"])

    def match(self, query: str) -> Match:
        text = Text(query)
        codes, series = text.mentions(self._by_code), text.mentions(self._by_series)
        makers = {maker for word in text.mentions(self._makers) for maker in self._makers[word.key]}
        codes = [code for code in codes if series or makers or _is_telling(code.key)]
        if codes := [code for code in codes if not any(code.is_within(one) for one in series)]:
            found = self._by_order_code(text, codes, series)
        elif series:
            found = self._by_series_and_size(text, series)
        else:
            return self._by_likeness(text)
        found = _of_makers(found._replace(candidates=_distinct(found.candidates)), makers)
        if found.article and _OTHER_MATERIAL.search(query) and not _OTHER_MATERIAL.search(article_name(found.article)):
            return Match(
                None, [found.article], "the text asks for a material or a finish that the series does not name"
            )
        return found

    def _by_order_code(self, text: Text, codes: Sequence[Mention], series: Sequence[Mention]) -> Match:
        """A size or a series that stands beside the code has to agree with it."""
        coded = [article for code in codes for article in self._by_code[code.key]]
        apart = [one for one in series if one.stop <= codes[0].start or one.start >= codes[0].stop]
        sizes = text.sizes(without=series)
        if not all(_has_size(article, size) for article in coded for size in sizes):
            by_size = self._by_series_and_size(text, series) if series and not apart else None
            return by_size or Match(None, coded, "the order code and the size contradict each other")
        if any(article not in self._by_series[one.key] for one in apart for article in coded):
            return Match(None, coded, "the order code is not of the series that is named")
        if _SUFFIX.match(text.after(codes[0])):
            return Match(None, coded, "the order code has an ending that no catalog here has")
        return _sole(coded)

    def _by_series_and_size(self, text: Text, series: Sequence[Mention]) -> Match:
        named = [article for one in series for article in self._by_series[one.key]]
        sizes = text.sizes(without=series)
        sized = [article for article in named if any(_has_size(article, size) for size in sizes)]
        if not sized:
            note = "the series has no such size" if sizes else "the text gives no size as d x D"
            return Match(None, _with_a_diameter(named, text.numbers(without=series)), note)
        variants = self._variants(text, series[0], sizes)
        if variants or _SUFFIX.match(text.after(series[0])):
            return Match(None, [*sized, *variants], "the text may mean a variant of the series")
        if len({one.key for one in series}) > 1 or len(set(sizes)) > 1:
            return Match(None, sized, "the text names several series or sizes")
        if len(sizes[0]) == 1 and sized[0]["kind"] == "shrink_disc":
            return Match(None, sized, "one diameter of a shrink disc may be its bore or the shaft")
        return _sole(sized)

    def _variants(self, text: Text, series: Mention, sizes: Sequence[tuple[float, ...]]) -> list[Article]:
        """Those of a longer name, such as "XY 10 Half", of which the text has a further word."""
        longer = (key for key in self._by_series if key.startswith(series.key) and key != series.key)
        words = [word for word in text.words(without=[series]) if len(word) > 2]
        meant = (key for key in longer if any(word in key.removeprefix(series.key) for word in words))
        return [article for key in meant for article in self._by_series[key] if _has_size(article, sizes[0])]

    def _by_likeness(self, text: Text) -> Match:
        phrases, sizes = text.phrases(), text.sizes(without=[])
        articles = [a for key in _alike(phrases, self._by_series) for a in self._by_series[key]]
        sized = [article for article in articles if any(_has_size(article, size) for size in sizes)]
        coded = [] if sizes else [a for key in _alike(phrases, self._by_code) for a in self._by_code[key]]
        return Match(
            None, _distinct(sized or coded)[:_MOST_CANDIDATES], "no series or order code of the catalogs is named"
        )


def _names_of(series: str) -> set[str]:
    """A series such as "3073 Mini-Range" also goes by its number."""
    number = re.match(r"[0-9]{3,}(?= [^\W\d_]{3})", series)
    return {name for name in (series, number and number[0]) if name}


def _is_telling(code: str) -> bool:
    return not code.isdecimal() or len(code) >= _TELLING_DIGITS


def _has_size(article: Article, size: Sequence[float]) -> bool:
    """A third figure has to be a shaft that it is rated for, or one of its lengths."""
    if not all(map(is_same_size, (article["bore_mm"], article["outer_diameter_mm"]), size)):
        return False
    shafts = (article["min_shaft_mm"] or 0, article["max_shaft_mm"] or 0)
    return all(
        shafts[0] <= n <= shafts[1] or any(is_same_size(article[name], n) for name in _LENGTHS) for n in size[2:]
    )


def _with_a_diameter(articles: Sequence[Article], numbers: Sequence[float]) -> list[Article]:
    def shared(article: Article) -> list[bool]:
        return [any(is_same_size(article[name], n) for n in numbers) for name in ("bore_mm", "outer_diameter_mm")]

    found = sorted((article for article in articles if any(shared(article))), key=shared, reverse=True)
    return found[:_MOST_CANDIDATES]


def _alike(phrases: Sequence[str], known: Iterable[str]) -> list[str]:
    """The most alike first."""
    keys = list(known)
    hits = [hit for one in phrases for hit in process.extract(one, keys, scorer=fuzz.ratio, score_cutoff=_ALIKE)]
    return list(dict.fromkeys(key for key, _, _ in sorted(hits, key=lambda hit: -hit[1])))


def _distinct(articles: Sequence[Article]) -> list[Article]:
    return list({article["article_id"]: article for article in articles}.values())


def _sole(articles: Sequence[Article]) -> Match:
    distinct = _distinct(articles)
    return Match(distinct[0], [], "") if len(distinct) == 1 else Match(None, distinct, "several articles go by this")


def _of_makers(found: Match, makers: set[str]) -> Match:
    """A maker's name chooses among articles that are otherwise alike, and speaks against those of others."""
    if not makers:
        return found
    if found.article:
        is_meant = found.article["maker"] in (None, *makers)
        return found if is_meant else Match(None, [found.article], "the text names another maker")
    own = [article for article in found.candidates if article["maker"] in makers]
    return (
        _sole(own) if own and found == _sole(found.candidates) else found._replace(candidates=own or found.candidates)
    )


def article_name(article: Article) -> str:
    size = f"{article['bore_mm'] or 0:g} x {article['outer_diameter_mm'] or 0:g}"
    return " ".join(filter(None, [article["maker"], article["series"], size]))


def match_all(queries: Iterable[str], articles: Iterable[Article]) -> list[dict[str, Any]]:
    """One entry for each text, in their order."""
    matcher = Matcher(articles)
    entries = []
    for query in queries:
        article, candidates, note = matcher.match(query)
        entries.append({
            "query": query,
            "article_id": article and article["article_id"],
            "candidates": [candidate["article_id"] for candidate in candidates],
            "article": article and article_name(article),
            "order_code": article and article["order_code"],
            "quality": article and article["quality"],
            "candidate_names": list(map(article_name, candidates)),
            "note": note or None,
        })  # fmt: skip
    return entries
