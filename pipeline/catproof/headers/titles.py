"""Series names in running text: headings, lists of series, and ordering examples."""

import re
from functools import lru_cache
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.meanings import Meaning, possible_for, usual_for
from catproof.headers.vocabulary import KINDS, Concept
from catproof.model.lines import TextLine

_NUMBER = r"[0-9]+(?:\.[0-9]+)?(?:[A-Z]{1,2}\b|(?: [A-Z]{1,2}|/[A-Z]{1,2})(?![\w./-]| \w))?"
_NAME = re.compile(
    rf"(?<!\w)(?<!\w[/-])(?P<brand>(?:[A-Z]-)?[A-Z][a-z]*[A-Z][A-Za-z]*(?:-[A-Z][A-Za-z]+)*|[A-Z][a-z]+(?=®))®?"
    rf"(?: ?-? ?)(?P<number>(?:(?<= )[A-Z](?=[0-9]{{3}}))?{_NUMBER})"
    rf"(?P<more>(?:\s?[,/-]\s?{_NUMBER}(?![0-9]|\s?[xX×]))*)"
    r"(?:\s?-?\s?Ø? ?(?P<d>[0-9.,]+)\s?[xX×]\s?(?P<D>[0-9]+))?(?![0-9])"
)
_WORD_AND_NUMBER = re.compile(
    rf"(?P<word>[^\W\d_]{{3,}})[.:]? (?P<name>[A-Z][0-9]+-[A-Z]*[0-9]+|(?:[A-Z]{{1,3}} ?)?{_NUMBER}|[A-Z]{{2,6}}\b)"
)
_FREE_NAME = re.compile(
    r"(?<![\w-])(?:(?<=[a-z] )(?P<brand>[A-Z][a-z]+) )?"
    r"(?P<code>[A-Z]+(?:-[A-Z]+)*)(?P<number> ?[0-9]+[A-Z]?)?(?![\w'’-])"
)
_BRAND_AND_WORD = re.compile(r"\b([A-Z]{2,}) ([^\W\d_]{3,})(?= [0-9])")
_ASIDE = re.compile(r"\([^()]*\b[a-z]{2,} [^()]*\)")
_LETTER_CODE = re.compile(r"[ABEFKRSXZ][0-9]+[A-Z]?")  # other letters begin threads, fits and dimensions
_CAPTION = re.compile(r"^[A-Z][a-z]{2,}\.? [0-9]{1,2}(?:\.[0-9]{1,2})?: (?=\D)")  # "Table 3: "
_YEAR = re.compile(r"(19[5-9]|20[0-4])[0-9]")
_BULLET = re.compile(r"\s*[-•*¢·–]\s")
_UNSPACED_EDGE = re.compile(rf"(?<={vocabulary.UNSPACED})(?=[A-Z])|(?<=[A-Z0-9])(?={vocabulary.UNSPACED})")
_MOST_WORDS = 9


class Mention(NamedTuple):
    names: tuple[str, ...]
    size: tuple[float, float] | None = None  # of an ordering example
    is_title: bool = False  # by its form, however it is printed


def name_key(name: str) -> str:
    return re.sub(r"[\s®-]", "", name).upper()


def number_of(name: str) -> str:
    return re.sub(r"^\D*", "", name_key(name))


def _is_symbol(brand: str) -> bool:
    return bool(usual_for(brand) or (possible_for(brand) and not brand.isupper()))


def _without_series_word(found: re.Match[str]) -> str:
    """ "XY series 22" is XY 22."""
    return found[1] if Concept.SERIES in vocabulary.concepts(found[2]) and found[2].islower() else found[0]


def _suffixed(number: str) -> str:
    """A letter joins its number. Two stay apart, unless they are a unit or a standard."""
    figure, _, suffix = number.partition(" ")
    if len(suffix) < 2:
        return figure + suffix
    return figure if suffix in vocabulary.not_series() or vocabulary.concepts(suffix) else number


@lru_cache(maxsize=1 << 12)
def mention(text: str) -> Mention | None:
    """Every series that a text names, whatever else it says."""
    names: list[str] = []
    size = None
    for found in _NAME.finditer(text[:400]):
        if found["brand"].upper() not in vocabulary.not_series() and not _is_symbol(found["brand"]):
            numbers = [found["number"], *re.findall(_NUMBER, found["more"])]
            names += [f"{found['brand']} {_suffixed(number)}" for number in numbers]
            if found["d"] and re.fullmatch(r"[0-9]+([.,][0-9]+)?", found["d"]):
                size = float(found["d"].replace(",", ".")), float(found["D"])
    return Mention(tuple(dict.fromkeys(names)), size) if names else None


def heading(line: TextLine, before: str = "") -> Mention | None:
    """What a line names if it is a heading or an ordering example, and neither prose nor a list item."""
    text = _BRAND_AND_WORD.sub(_without_series_word, _CAPTION.sub("", " ".join(line.text.split())))
    if "(" in text and mention(plain := _ASIDE.sub("", text)) and (mention(text) or Mention(())).size is None:
        text = plain.strip()  # "ZZ 70 (interchangeable with XY 130)"
    if len(text) > 200 or not re.search("[0-9–—]|[A-Z]{2}", text):
        return None
    found = mention(text)
    if found and found.size:
        return found
    if qualified := _qualified(text):
        return qualified
    words = re.findall(r"[^\W\d_]{3,}", text)
    prose = len(words) > _MOST_WORDS or text.endswith((".", ":", ",")) or "=" in text or _BULLET.match(text)
    is_sentence = text.endswith(".") and len(words) > 3
    if (prose and not line.emphasis) or is_sentence or Concept.REFERENCE in vocabulary.concepts(text):
        return None
    if found:
        figures = re.findall(r"[0-9]+", _NAME.sub("", text))
        return None if figures and not line.emphasis else found  # a line of the contents ends in a page number
    return _unbranded(text, line.emphasis, before)


def _qualified(text: str) -> Mention | None:
    """A title such as "B115 — Medium Duty — Metric": a name, and words for its variant after dashes."""
    name, *rest = re.split(r" [–—] | - (?=[A-Z])", text)
    if not rest or Concept.VARIANT not in vocabulary.concepts(" ".join(rest)) or re.search(r"[0-9=.]", " ".join(rest)):
        return None
    is_name = re.fullmatch(r"[A-Z][\w®-]*(?: [A-Z0-9][\w.-]*){0,2}", name) and len(name) > 2
    if not is_name or all(map(vocabulary.concepts, name.split())) or name.split()[0] in vocabulary.not_series():
        return None
    found = mention(name)
    return Mention(found.names if found else (name.replace("®", ""),), is_title=True)


def _unbranded(text: str, emphasis: float, before: str) -> Mention | None:
    """ "Series 3071", "Typ 52", a title that begins with a number, or a bare code on the line after "Series"."""
    for found in _WORD_AND_NUMBER.finditer(text):
        name = found["name"]
        if Concept.SERIES in vocabulary.concepts(found["word"]) and name.split()[0] not in vocabulary.not_series():
            plain = name[0].isdigit() or len(name) < 3
            if emphasis or (found.start() == 0 and len(text.split()) <= 5 + 2 * (" " in name)) or text.endswith(name):
                return Mention((f"{found['word']} {name}" if plain else name,))
    coded = re.fullmatch(rf"(?P<kind>\D+) (?P<name>(?P<brand>[A-Z]{{1,3}}) ?{_NUMBER})", text)
    if coded and vocabulary.concepts(coded["kind"]) & KINDS and coded["brand"] not in {*vocabulary.not_series(), "M"}:
        return Mention((coded["name"],))  # after "Shrink disc", even a symbol such as FS is a name
    if emphasis and re.match(r"[0-9]{3,}[A-Z]? [^\W\d_]", text):
        return Mention((text.split()[0] if vocabulary.concepts(text) & KINDS else text,))
    if emphasis and (found_title := _WORD_AND_NUMBER.search(text)) and found_title["name"][-1].isdigit():
        known = found_title["word"].upper() in vocabulary.not_series() or vocabulary.concepts(found_title["word"])
        is_name = found_title["word"][0].isupper() and not (known or _YEAR.fullmatch(found_title["name"]))
        return Mention((found_title[0],)) if is_name else None
    announced = vocabulary.concepts(before) & {Concept.SERIES} and all(
        Concept.SERIES in vocabulary.concepts(word) for word in re.findall(r"\w+", before)
    )
    if announced and re.fullmatch(r"[A-Z][A-Z0-9]{1,7}(?: [-/] [A-Z][A-Z0-9]{1,7})*", text):
        return Mention(tuple(re.findall(r"\w+", text)))
    return None


def title_name(text: str) -> str | None:
    """A name of a freer form than `heading` accepts, in a short title. Only for a table that has no other name."""
    text = " ".join(re.sub(r"\([a-z. ]+\)", " ", _UNSPACED_EDGE.sub(" ", text)).split())
    if len(text.split()) > 8 or text.endswith((".", ":", ",")) or "=" in text or _BULLET.match(text):
        return None
    said = vocabulary.concepts(text)
    if Concept.REFERENCE in said:
        return None
    if found := re.fullmatch(r"([0-9]{4,5}) \D+", text):
        return found[1] if said & KINDS else text if Concept.SERIES in said else None
    if (found := re.search(r"(?<!\S)([A-Z][A-Z0-9-]{1,11}) (\w+)$", text)) and not vocabulary.concepts(found[1]):
        lettered = found[0] == text and len(found[1]) > 3 and re.fullmatch("[A-Z]{1,2}", found[2])
        if found[1] not in vocabulary.not_series() and (lettered or Concept.SERIES in vocabulary.concepts(found[2])):
            return found[0]
    names = [found[0] for found in _FREE_NAME.finditer(text) if _may_be_name(found, text)]
    branded = len(names) == 1 and names[0] + "®" == text
    return names[0] if len(names) == 1 and (branded or said & KINDS) else None


def _may_be_name(found: re.Match[str], title: str) -> bool:
    brand = found["brand"] or ""
    symbol = bool(possible_for(found["code"]) - {Meaning.STANDARD} or found["code"] in vocabulary.roughness_symbols())
    reserved = found["code"] in vocabulary.not_series() and not (symbol and found["number"])
    mere_word = title.isupper() and not (found["number"] or "-" in found["code"] or "®" in title)
    lone_letter = len(found["code"]) == 1 and not (brand and found.start()) and not _LETTER_CODE.fullmatch(found[0])
    return not (reserved or mere_word or lone_letter or vocabulary.concepts(found[0]))
