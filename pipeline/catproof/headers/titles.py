"""Whether a line is a title, and which series it then names. Each form of title has a function, tried in order."""

import re
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.meanings import Meaning, possible_for
from catproof.headers.series_names import NAME, NUMBER, Mention, mention
from catproof.headers.vocabulary import KINDS, Concept
from catproof.model.lines import TextLine

_WORD_AND_NAME = re.compile(
    rf"(?P<word>[^\W\d_]{{3,}})[.:]? (?P<name>[A-Z][0-9]+-[A-Z]*[0-9]+|(?:[A-Z]{{1,3}} ?)?{NUMBER}|[A-Z]{{2,6}}\b)"
)
_KIND_AND_CODE = re.compile(rf"(?P<kind>\D+) (?P<name>(?P<brand>[A-Z]{{1,3}}) ?{NUMBER})")
_BARE_CODES = re.compile(r"[A-Z][A-Z0-9]{1,7}(?: [-/] [A-Z][A-Z0-9]{1,7})*")
_FREE_NAME = re.compile(
    r"(?<![\w-])(?:(?<=[a-z] )(?P<brand>[A-Z][a-z]+) )?"
    r"(?P<code>[A-Z]+(?:-[A-Z]+)*)(?P<number> ?[0-9]+[A-Z]?)?"
    r"(?:(?<=[A-Z]{4})®? [A-Z]{1,3}(?:-[A-Z])?)?(?![\w'’-])"  # the letters after a brand, as in "QUICK-LOCK SS"
)
_BRAND_AND_WORD = re.compile(r"\b([A-Z]{2,}) ([^\W\d_]{3,})(?= [0-9])")
_ASIDE = re.compile(r"\([^()]*\b[a-z]{2,} [^()]*\)")  # "(interchangeable with XY 130)"
_LETTER_CODE = re.compile(r"[ABEFKRSXZ][0-9]+[A-Z]?")  # other letters begin threads, fits and dimensions
_CAPTION = re.compile(r"^[A-Z][a-z]{2,}\.? [0-9]{1,2}(?:\.[0-9]{1,2})?: (?=\D)")  # "Table 3: "
_YEAR = re.compile(r"(19[5-9]|20[0-4])[0-9]")
_BULLET = re.compile(r"\s*[-•*¢·–]\s")
_UNSPACED_EDGE = re.compile(rf"(?<={vocabulary.UNSPACED})(?=[A-Z])|(?<=[A-Z0-9])(?={vocabulary.UNSPACED})")
_INITIAL = re.compile(r"(?<!\S)([A-Z]) (?=[A-Z]{2,}\b)")
_FEWEST_MIRRORED = 4  # words: a brand and a number, each both ways
_LONGEST_HEADING = 200  # characters
_MOST_WORDS = 9  # of a heading that is not emphasised
_MOST_WORDS_WITH_FREE_NAME = 8


class _Title(NamedTuple):
    text: str
    is_emphasised: bool
    line_before: str


def heading(line: TextLine, before: str = "") -> Mention | None:
    """What a line names if it is a heading or an ordering example, and neither prose nor a list item."""
    title = _Title(_without_extras(line.text), bool(line.emphasis), before)
    if len(title.text) > _LONGEST_HEADING or not re.search("[0-9–—]|[A-Z]{2}", title.text):
        return None
    branded = mention(title.text)
    if branded and branded.size:
        return branded
    if with_variant := _name_and_variant(title.text):
        return with_variant
    if _is_prose(title):
        return None
    if branded:
        is_in_the_contents = re.search("[0-9]", NAME.sub("", title.text)) and not title.is_emphasised  # by its page
        return None if is_in_the_contents else branded
    names = next(filter(None, (form(title) for form in _UNBRANDED_FORMS)), None)
    return Mention(names) if names else None


def _without_extras(text: str) -> str:
    """Without "Table 3:" before it, an aside in brackets, and the word "series" of "XY series 22"."""
    text = _CAPTION.sub("", _with_initials_joined(_without_mirrored(text.split())))
    text = _BRAND_AND_WORD.sub(_without_series_word, text)
    if "(" not in text:
        return text
    whole, plain = mention(text), _ASIDE.sub("", text)
    is_ordering_example = whole and whole.size
    return plain.strip() if mention(plain) and not is_ordering_example else text


def _without_mirrored(words: list[str]) -> str:
    """A title that is repeated up the margin may come out backwards: "002 ZYX XYZ 200"."""
    mirrored = [word for word in words if len(word) > 2 and word[::-1] != word and word[::-1] in words]
    if len(mirrored) < _FEWEST_MIRRORED:
        return " ".join(words)
    forwards = [word for word in words if word.isupper() and word in mirrored][-1:]
    start = words.index(forwards[0]) if forwards else 0
    return " ".join(word for at, word in enumerate(words) if at >= start or word not in mirrored)


def _with_initials_joined(text: str) -> str:
    """Large initials come apart from their words: "X YZ 300 D IMENSIONS"."""
    joined, count = _INITIAL.subn(r"\1", text)
    return joined if count > 1 else text


def _without_series_word(found: re.Match[str]) -> str:
    return found[1] if _means_series(found[2]) and found[2].islower() else found[0]


def _means_series(word: str) -> bool:
    return Concept.SERIES in vocabulary.concepts(word)


def _is_punctuated(text: str) -> bool:
    """Whether it looks like a sentence, a formula or an item of a list."""
    return text.endswith((".", ":", ",")) or "=" in text or bool(_BULLET.match(text))


def _is_prose(title: _Title) -> bool:
    words = len(re.findall(r"[^\W\d_]{3,}", title.text))
    is_sentence = title.text.endswith(".") and words > 3
    if is_sentence or Concept.REFERENCE in vocabulary.concepts(title.text):
        return True
    return not title.is_emphasised and (words > _MOST_WORDS or _is_punctuated(title.text))


def _name_and_variant(text: str) -> Mention | None:
    """A title such as "B115 — Medium Duty — Metric": a name, and words for its variant after dashes.

    Unknown words between the two tell another form of the series, and belong to the name: "XY 10 — Split — Light".
    """
    name, *rest = re.split(r" [–—] | - (?=[A-Z])", text)
    variant = " ".join(rest)
    if Concept.VARIANT not in vocabulary.concepts(variant) or re.search(r"[0-9=.]", variant):
        return None
    is_name = re.fullmatch(r"[A-Z][\w®-]*(?: [A-Z0-9][\w.-]*){0,2}", name) and len(name) > 2
    if not is_name or all(map(vocabulary.concepts, name.split())) or name.split()[0] in vocabulary.not_series():
        return None
    found = mention(name)
    form = "".join(f" {words}" for words in rest[:-1] if not vocabulary.concepts(words))
    names = found.names if found else (name.replace("®", ""),)
    return Mention(tuple(name + form for name in names), is_title=True)


def _series_word_and_name(title: _Title) -> tuple[str, ...]:
    """Such as "Series 3071" or "Typ RB 52". The word stays part of a name that is a mere number."""
    for found in _WORD_AND_NAME.finditer(title.text):
        name = found["name"]
        if not _means_series(found["word"]) or name.split()[0] in vocabulary.not_series():
            continue
        most_words = 7 if " " in name else 5
        begins_short_line = found.start() == 0 and len(title.text.split()) <= most_words
        if title.is_emphasised or begins_short_line or title.text.endswith(name):
            needs_word = name[0].isdigit() or len(name) < 3
            return (f"{found['word']} {name}" if needs_word else name,)
    return ()


def _kind_and_code(title: _Title) -> tuple[str, ...]:
    """Such as "Shrink disc FS 20". After the name of a kind, even a symbol is a name."""
    found = _KIND_AND_CODE.fullmatch(title.text)
    if found and vocabulary.concepts(found["kind"]) & KINDS and found["brand"] not in {*vocabulary.not_series(), "M"}:
        return (found["name"],)
    return ()


def _number_first(title: _Title) -> tuple[str, ...]:
    """An emphasised title such as "3071 Shrink disc", or "3071 Standard", where the word is part of the name."""
    if not (title.is_emphasised and re.match(r"[0-9]{3,}[A-Z]? [^\W\d_]", title.text)):
        return ()
    return (title.text.split()[0] if vocabulary.concepts(title.text) & KINDS else title.text,)


def _unknown_word_and_number(title: _Title) -> tuple[str, ...]:
    """An emphasised title such as "Quickgrip 20", but not "Catalogue 2024"."""
    found = _WORD_AND_NAME.search(title.text) if title.is_emphasised else None
    if not found or not found["name"][-1].isdigit() or _YEAR.fullmatch(found["name"]):
        return ()
    is_known = found["word"].upper() in vocabulary.not_series() or vocabulary.concepts(found["word"])
    return (found[0],) if found["word"][0].isupper() and not is_known else ()


def _codes_below_series_word(title: _Title) -> tuple[str, ...]:
    """Bare codes such as "KLAA / KLAB", on the line after one that says only "Series"."""
    before = title.line_before
    is_announced = _means_series(before) and all(map(_means_series, re.findall(r"\w+", before)))
    return tuple(re.findall(r"\w+", title.text)) if is_announced and _BARE_CODES.fullmatch(title.text) else ()


_UNBRANDED_FORMS = (
    _series_word_and_name,
    _kind_and_code,
    _number_first,
    _unknown_word_and_number,
    _codes_below_series_word,
)


def free_name(text: str) -> str | None:
    """A name of a freer form than `heading` accepts, in a short title. It serves a table that has no other name."""
    text = " ".join(re.sub(r"\([a-z. ]+\)", " ", _UNSPACED_EDGE.sub(" ", text)).split())
    if len(text.split()) > _MOST_WORDS_WITH_FREE_NAME or _is_punctuated(text):
        return None
    said = vocabulary.concepts(text)
    if Concept.REFERENCE in said:
        return None
    if found := re.fullmatch(r"([0-9]{4,5}) \D+", text):
        if said & KINDS:
            return found[1]
        return text if Concept.SERIES in said else None
    return _code_and_last_word(text) or _sole_code(text)


def _code_and_last_word(text: str) -> str | None:
    """The end of "Locking assembly KLAA series", or a whole title such as "QUICKGRIP SS"."""
    found = re.search(r"(?<!\S)(?:[A-Z]+-[A-Z]+ )?([A-Z][A-Z0-9-]{1,11}) (\w+)$", text)
    if not found or vocabulary.concepts(found[1]) or found[1] in vocabulary.not_series():
        return None
    is_brand_and_letters = found[0] == text and len(found[1]) > 3 and re.fullmatch("[A-Z]{1,2}", found[2])
    return found[0] if is_brand_and_letters or _means_series(found[2]) else None


def _sole_code(text: str) -> str | None:
    """The one word in capitals beside the name of a kind, as in "Locking assembly KLAA", or a trademark alone."""
    names = [found[0].replace("®", "") for found in _FREE_NAME.finditer(text) if _may_be_name(found, text)]
    if len(names) != 1:
        return None
    return names[0] if text == f"{names[0]}®" or vocabulary.concepts(text) & KINDS else None


def _may_be_name(found: re.Match[str], title: str) -> bool:
    code, number = found["code"], found["number"]
    is_symbol = possible_for(code) - {Meaning.STANDARD} or code in vocabulary.roughness_symbols()
    is_reserved = code in vocabulary.not_series() and not (is_symbol and number)
    is_mere_word = title.isupper() and not (number or "-" in code or "®" in title)
    follows_brand = found["brand"] and found.start()
    is_lone_letter = len(code) == 1 and not follows_brand and not _LETTER_CODE.fullmatch(found[0])
    return not (is_reserved or is_mere_word or is_lone_letter or vocabulary.concepts(found[0]))
