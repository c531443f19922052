"""What a line of running text states: fits, centring, temperatures, lubrication, and the like."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.series_names import mention
from catproof.headers.vocabulary import Concept, Statement
from catproof.records.lengths import role_in_words

_FIT = re.compile(r"(?<![\w/])(?:([fghjkH]) ?([5-9]|1[0-2]))(?: ?/ ?([fghjkH])([5-9]|1[0-2]))?(?![/,.]\w|\w)")
_ROUGHNESS = re.compile(r"\bR ?([tz]) ?(?:max\.?|≤|<=?|=)? ?([0-9]+(?:[.,][0-9])?) ?[µμu] ?m")
_STANDARD = re.compile(r"\b(DIN|ISO) ?(912|931|933|6912|7984|4762|4014|4017)\b")
_DEGREES = re.compile(r"[-–−] ?([0-9]{1,3}) ?(?:[°º] ?C)?[^0-9°º]{1,12}?([0-9]{2,3}) ?[°º] ?C")
_PERCENT = re.compile(r"(?<![0-9.,])([1-9][0-9]) ?%")
_DIAMETER = r"\W{0,4}(?:(?:diam|dw|d|ø)\W{0,4})?([0-9]{1,4}(?:[.,][0-9])?)(?![0-9]|\s?[µμ%])"
_ENTRY_OF_CONTENTS = re.compile(r"[0-9], \D+ - ")  # "XY 1, self-centring - 12"
_ROW_OF_FITS = re.compile(r"\s*([0-9]{1,4})\s*[\s–-]\s*([0-9]{1,4})\s[0-9.,\s]*(H[5-9]) ?/ ?([fghjk][5-9])\b")
_PART_AND_FIGURE = re.compile(r"((?:[^\W\d_]+ )?[^\W\d_]{3,})[\s:=≥]+([1-9][0-9]{2})(?: ?(?:N/mm[²2]|MPa))?\s*$")
_ENTRY_OF_LEGEND = re.compile(r"\s*([A-Za-z][A-Za-z0-9]{0,2})(?:\s+[\[(]?mm[\])]?\s|\s*[=:–]\s|\s\s|\t)\s*((?:\S+ ?)+)")
_MOS2 = re.compile(r"MoS ?[2₂]|(?i:mol[yi]bd|molykote)")
_GAP_BETWEEN_COLUMNS = "   "
_END_OF_LINE = 40  # characters of the line before, in which a sentence may have begun with its "not"
_LONGEST_PARAGRAPH, _LONGEST_STATEMENT, _LONGEST_FIT = 2000, 400, 90  # characters
Value = bool | float | str


class Fit(NamedTuple):
    shaft: str | None
    hub: str | None
    low: float | None = None
    high: float | None = None
    is_of_bore: bool = False  # it is stated for d, and not for dw


def fit_in(text: str) -> Fit | None:
    """One fit for the shaft, one for the hub, or both. Of a choice of several, the first."""
    grades = [found[n] + found[n + 1] for found in _FIT.finditer(text) for n in (1, 3) if found[n]]
    if not grades or len(text) >= _LONGEST_FIT:
        return None
    least, most = _range_in(text)
    is_of_bore = bool(re.search(r"(?<!\w)d ?= ?[fghjk] ?[0-9]", text))
    if not (
        least is not None
        or most
        or is_of_bore
        or vocabulary.concepts(text) & {Concept.SHAFT, Concept.HUB, Concept.TOLERANCE}
    ):
        return None
    shaft, hub = (next((grade for grade in grades if (grade[0] == "H") == is_hub), None) for is_hub in (False, True))
    is_of_hubs_outside = not hub and vocabulary.concepts(text) & {Concept.SHAFT, Concept.HUB} == {Concept.HUB}
    return Fit(shaft, hub, least, most, is_of_hubs_outside or bool(re.search(r"(?<!\w)d ?=", text)))


def _range_in(text: str) -> tuple[float | None, float | None]:
    """The diameters from which and up to which a fit holds."""
    rest = vocabulary.fold(_FIT.sub(" ", text).replace("Ø", "ø"))

    def end(which: str, signs: str) -> float | None:
        found = re.search(rf"(?:\b(?:{vocabulary.range_words(which)})\b|{signs}){_DIAMETER}", rest)
        return float(found[1].replace(",", ".")) if found else None

    return end("from", "[>≥]"), end("to", "[<≤]")


def fit_in_row(text: str) -> Fit | None:
    """A row of a table of fits, such as "18  30  0,026  H6/h6": two diameters, and later a pair of grades."""
    found = _ROW_OF_FITS.match(text)
    return (
        Fit(found[4], found[3], float(found[1]), float(found[2])) if found and int(found[1]) < int(found[2]) else None
    )


def least_yield_in(text: str, above: Sequence[str]) -> list[tuple[str, Value]]:
    """A line such as "Hub  350", below one such as "min. yield strength" and near its unit."""
    found = _PART_AND_FIGURE.search(text)
    parts = vocabulary.concepts(found[1]) & {Concept.SHAFT, Concept.HUB} if found else set()
    if not found or len(parts) != 1 or not re.search("N/mm|MPa", " ".join([*above, text])):
        return []
    headings = (line for line in (*above, text) if re.search(r"\bmin|≥", line, re.I))
    is_least_yield = any(Concept.YIELD in vocabulary.concepts(line) for line in headings)
    fact = "min_hub_yield_mpa" if Concept.HUB in parts else "min_shaft_yield_mpa"
    return [(fact, float(found[2]))] if is_least_yield else []


def lengths_explained_in(text: str) -> dict[str, str]:
    """From a line of a legend, such as "l [mm] Length of the inner ring": the length's role, and its symbol."""
    found = _ENTRY_OF_LEGEND.match(text)
    role = role_in_words(found[2]) if found else None
    return {role: found[1]} if found and role else {}


def facts_in(text: str, before: str) -> Iterator[tuple[str, Value]]:
    """Under the names of their fields. `before` is the line above, which may be its heading."""
    if len(text) > _LONGEST_STATEMENT:  # a paragraph on mounting, of which only the conditions are safe to read
        for sentence in text[:_LONGEST_PARAGRAPH].split(". "):
            yield from _conditions(sentence, "", vocabulary.statements(sentence))
        return
    said = vocabulary.concepts(text[: _LONGEST_STATEMENT // 2])
    states = vocabulary.statements(text) if " " in text.strip() else frozenset()
    is_in_the_contents = _ENTRY_OF_CONTENTS.search(text) and mention(text)
    if said & {Concept.SELF_CENTRING, Concept.NOT_SELF_CENTRING} and not is_in_the_contents:
        yield "self_centring", Concept.NOT_SELF_CENTRING not in said
    if depths := _ROUGHNESS.findall(text):
        yield "roughness_um", float(min(depths)[1].replace(",", "."))  # Rt, or else Rz
    for found in _STANDARD.findall(text):
        yield "screw_standard", " ".join(found)
    if Statement.DISPLACEMENT in states and states & {Statement.NEGATION, Statement.HAPPENS}:
        yield "axial_displacement", Statement.NEGATION not in states
    if (degrees := _DEGREES.search(text)) and Statement.TEMPERATURE in states | vocabulary.statements(before):
        yield "min_temperature_c", -float(degrees[1])
        yield "max_temperature_c", float(degrees[2])
    if share := _least_tightening_share(text, said, states):
        yield "min_tightening_share", share
    yield from _conditions(text, before, states)


def _conditions(text: str, before: str, states: frozenset[Statement]) -> Iterator[tuple[str, Value]]:
    """How the faces have to be for the ratings to hold."""
    if _MOS2.search(text):
        columns = text.split(_GAP_BETWEEN_COLUMNS)
        sentence = next(filter(_MOS2.search, columns)) if columns[1:] else f"{before[-_END_OF_LINE:]} {text}"
        if Statement.NEGATION in vocabulary.statements(sentence):
            yield "forbids_mos2", True
    elif len(found := states & {Statement.OILED, Statement.DRY}) == 1 and Statement.NEGATION not in states:
        yield "lubrication", "dry" if Statement.DRY in found else "oiled"


def _least_tightening_share(text: str, said: frozenset[Concept], states: frozenset[Statement]) -> float | None:
    """From a sentence such as "Ms may be reduced to 60 %".

    "To 60 %" and "by 60 %" are easily confused, and in translation too. The larger share is safe under both.
    """
    is_allowed = states >= {Statement.REDUCE, Statement.LEAVE} and not states & {Statement.NEGATION, Statement.PROVISO}
    is_of_ms = Concept.TIGHTENING in said and (Concept.TORQUE in said or re.search(r"\b[MT] ?[sSaA]\b", text))
    percents = _PERCENT.findall(text) if is_allowed and is_of_ms else []
    return max(int(percents[0]), 100 - int(percents[0])) / 100 if len(percents) == 1 else None
