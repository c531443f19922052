"""Worked examples of the hub diameter, as records for the laws to check. They are not published."""

import re
from collections.abc import Sequence

from catproof.headers import vocabulary
from catproof.headers.vocabulary import Concept
from catproof.model.records import Cell, Record
from catproof.outline.outline import Outline
from catproof.physics.hub import C_FACTORS
from catproof.records.making import RecordMaker
from catproof.tables import numbers

_N = r"([0-9]+(?:[.,][0-9]+)*)"
_RESULT = re.compile(rf"\bD ?(?:M|m|min)\b.{{0,12}}?{_N} ?[x×·•*+] ?{_N}\)? ?[=≥>]+ ?{_N}")
_PRESSURE = re.compile(rf"\b[Pp] ?[nN] ?= ?{_N}")
_STRESS = re.compile(rf"[=:] *{_N} *(?:N/mm|MPa)")
_TORQUE = re.compile(rf"\bM ?[Tt] ?= ?{_N} ?Nm")
_TIGHTENING = re.compile(rf"\bM ?[sS] ?= ?{_N} ?Nm")
_FACTOR = re.compile(r"\b[CX] ?= ?(0[.,][68]|1)\b")
_SIZE = re.compile(r"([0-9]+) ?[x×] ?([0-9]+)(?![0-9.,]*[0-9])")
_RESULT_COLUMNS = ("outer_diameter_mm", "k", "hub_diameter_mm")
_QUOTED_COLUMNS = ("torque_nm", "tightening_torque_nm", "hub_pressure_mpa")
_LINES_ABOVE, _LINES_BELOW = 32, 10  # around its result, that belong to an example
_LONGEST_LINE = 300  # characters that are searched


def example_records(outline: Outline, products: Sequence[tuple[str, Record]], making: RecordMaker) -> list[Record]:
    """One for each line such as "DM ≥ 80 × 1,5 = 120", with the figures that the lines around it state.

    Each product comes with the name that the text has for its series.
    """
    records = []
    for at, text in enumerate(outline.lines.texts):
        if "D" in text and (result := _RESULT.search(text[:_LONGEST_LINE])):
            cells = [_cell(column, result, group, at) for group, column in enumerate(_RESULT_COLUMNS, 1)]
            near = range(max(at - _LINES_ABOVE, 0), min(at + _LINES_BELOW, len(outline.lines)))
            nearest_first = sorted(near, key=lambda line: abs(line - at))
            stated = {cell.column: cell for n in reversed(nearest_first) for cell in _stated(outline.text(n), n)}
            facts = _quoted_from_table(products, cells[0].value, outline.texts(nearest_first))
            cells += stated.values()
            records.append(making.record("examples", (result[0],), at, "examples", "worked example", cells, facts))
    return records


def _cell(column: str, found: re.Match[str], group: int, at: int) -> Cell:
    text = found[group]
    number = numbers.parse(text, numbers.column_mark([text], None))
    return Cell(
        column, text, number.value if number else None, at, found.start(group), step=number.step if number else 0
    )


def _stated(text: str, at: int) -> list[Cell]:
    patterns = {
        "hub_pressure_mpa": _PRESSURE,
        "torque_nm": _TORQUE,
        "tightening_torque_nm": _TIGHTENING,
        "c_factor": _FACTOR,
    }
    said = vocabulary.concepts(text[:_LONGEST_LINE])
    if Concept.YIELD in said:
        patterns["yield_mpa"] = _STRESS
    cells = [_cell(column, found, 1, at) for column, pattern in patterns.items() if (found := pattern.search(text))]
    if Concept.ARRANGEMENT in said and (letter := re.search(r"[a-z] [“\"]?([ABC])[”\"]?\s*$", text)):
        cells.append(Cell("c_factor", letter[1], C_FACTORS[letter[1]], at, letter.start(1)))
    return cells


def _quoted_from_table(
    products: Sequence[tuple[str, Record]], outer: float | None, texts: list[str]
) -> dict[str, float | None]:
    """What the product table gives for the example's element, if that series is in this catalog."""
    bores = {float(bore) for text in texts for bore, other in _SIZE.findall(text) if float(other) == outer}
    text = re.sub(r"[\s®]+", " ", " ".join(texts))
    for name, product in reversed(products):
        has_the_size = product.value("outer_diameter_mm") == outer and product.value("bore_mm") in bores
        if has_the_size and re.search(rf"{re.escape(name)}(?![0-9.])", text):
            return {f"table_{column}": product.value(column) for column in _QUOTED_COLUMNS}
    return {}
