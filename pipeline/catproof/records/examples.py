"""Worked examples of the hub diameter, as records for the laws to check. They are not published."""

import re

from catproof.headers import vocabulary
from catproof.headers.vocabulary import Concept
from catproof.model.records import Cell, Record
from catproof.physics.hub import C_FACTORS
from catproof.records.context import Context
from catproof.tables import numbers

_N = r"([0-9]+(?:[.,][0-9]+)*)"
_RESULT = re.compile(rf"\bD ?(?:M|m|min)\b.{{0,12}}?{_N} ?[x×·•*+] ?{_N}\)? ?[=≥>]+ ?{_N}")
_PRESSURE = re.compile(rf"\b[Pp] ?[nN] ?= ?{_N}")
_STRESS = re.compile(rf"[=:] *{_N} *(?:N/mm|MPa)")
_TORQUE = re.compile(rf"\bM ?[Tt] ?= ?{_N} ?Nm")
_TIGHTENING = re.compile(rf"\bM ?[sS] ?= ?{_N} ?Nm")
_FACTOR = re.compile(r"\b[CX] ?= ?(0[.,][68]|1)\b")
_SIZE = re.compile(r"([0-9]+) ?[x×] ?([0-9]+)(?![0-9.,]*[0-9])")
_REACH = 32


def add_examples(context: Context) -> None:
    for at, text in enumerate(context.lines.texts):
        if "D" in text and (result := _RESULT.search(text[:300])):
            cells = [
                _cell(name, result, n, at) for n, name in enumerate(("outer_diameter_mm", "k", "hub_diameter_mm"), 1)
            ]
            near = sorted(range(max(at - _REACH, 0), min(at + 10, len(context.lines))), key=lambda n: abs(n - at))
            stated = {cell.column: cell for n in reversed(near) for cell in _stated(context.lines[n].text, n)}
            record = context.add("examples", (result[0],), at, "examples", "worked example", [*cells, *stated.values()])
            _quote_table(context, record, [context.lines[n].text for n in near])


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
    said = vocabulary.concepts(text[:300])
    if Concept.YIELD in said:
        patterns["yield_mpa"] = _STRESS
    cells = [_cell(column, found, 1, at) for column, pattern in patterns.items() if (found := pattern.search(text))]
    if Concept.ARRANGEMENT in said and (letter := re.search(r"[a-z] [“\"]?([ABC])[”\"]?\s*$", text)):
        cells.append(Cell("c_factor", letter[1], C_FACTORS[letter[1]], at, letter.start(1)))
    return cells


def _quote_table(context: Context, example: Record, texts: list[str]) -> None:
    """Note what the product table gives for the example's element, if that series is in this catalog."""
    outer = example.value("outer_diameter_mm")
    bores = {float(d) for text in texts for d, big in _SIZE.findall(text) if float(big) == outer}
    text = re.sub(r"[\s®]+", " ", " ".join(texts))
    for record in context.catalog.records:
        if (
            record.table == "products"
            and record.value("outer_diameter_mm") == outer
            and record.value("bore_mm") in bores
        ):
            name = record.facts["series"]
            if name and re.search(rf"{re.escape(name)}(?![0-9.])", text):
                quoted = ("torque_nm", "tightening_torque_nm", "hub_pressure_mpa")
                example.facts.update({f"table_{column}": record.value(column) for column in quoted})
