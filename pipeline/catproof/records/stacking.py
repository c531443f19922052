"""The factors for units in a row, from lines such as "2 units: Mt = Mt of the table × 1,9"."""

import re

from catproof.headers import vocabulary
from catproof.headers.series_names import mention
from catproof.model.records import Cell, Record
from catproof.outline.outline import Outline
from catproof.records.making import RecordMaker
from catproof.records.scope import Known, Said

_FORMULA = re.compile(r"\bM ?[tT]\w*\s*=.{0,40}?(?:[x×·]\s*(?P<factor>[1-9][.,][0-9]+))?\s*$")
_LONGEST_LINE = 200  # characters


def stacking_records(outline: Outline, said: Said, known: Known, making: RecordMaker) -> list[Record]:
    """One per series that the line speaks of. The line for a single unit prints no factor."""
    text = outline.text(said.at)
    formula = _FORMULA.search(text) if len(text) < _LONGEST_LINE else None
    if not formula:
        return []
    lead, printed = text[: formula.start()], formula["factor"]
    units = _count_in(lead)
    if units is None or (units > 1) != bool(printed):
        return []
    factor = float(printed.replace(",", ".")) if printed else 1.0
    named = mention(lead)
    records = []
    for name in known.among(named.names) if named else said.owners:
        cells = [Cell("factor", printed, factor, said.at, formula.start("factor"), step=0.01)] if printed else []
        facts = {"series": name, "units": units, "factor": factor}
        label = f"{name}, {units} units"
        records.append(making.record("stacking_factors", (name, units), said.at, name, label, cells, facts))
    return records


def _count_in(text: str) -> int | None:
    """A numeral in any language, or else a digit at the start."""
    words = re.findall(r"\w+", vocabulary.fold(text))
    for word in words:
        if word in vocabulary.numerals():
            return vocabulary.numerals()[word]
    return int(words[0]) if words and re.fullmatch("[1-9]", words[0]) else None
