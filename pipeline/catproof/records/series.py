"""One record per series, with what the catalog and the hints say about it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from catproof.headers.series_names import mention, name_key
from catproof.hints.hint_file import Hints
from catproof.hints.misfits import unused_notice
from catproof.identify.named_table import NamedTable
from catproof.model.notices import Notice
from catproof.model.records import EXTRA, LEGEND, Cell, Record
from catproof.outline.outline import Outline
from catproof.records import statements
from catproof.records.fits import fit_records, fits_of_series
from catproof.records.general import bending_limits, opening_lines
from catproof.records.making import Made, RecordMaker
from catproof.records.rulings import rule_and_place
from catproof.records.scope import Known, Said, said_of_series
from catproof.records.stacking import stacking_records
from catproof.records.statements import Fit, Value

_LIST_OF_SERIES = re.compile(r"\s*(?:[A-Z][A-Za-z-]* ?[0-9.]+[A-Z]?[\s,+/]*)+:\s*")  # "XY 1, XY 2:"
_LONGEST_LIST = 200  # characters
_LINES_BEFORE = 25  # in which the heading of a small table may stand, with the lines of other columns between
_OF_ALL_SERIES = ("min_temperature_c", "max_temperature_c", "roughness_um", "lubrication", "forbids_mos2")


@dataclass(frozen=True)
class _Stated:
    """All that the text says of one series."""

    facts: dict[str, dict[Value, Said]] = field(default_factory=dict)  # per field, each value and where it first stands
    fits: dict[Fit, int] = field(default_factory=dict)  # each with its first line
    legend: dict[str, str] = field(default_factory=dict)  # per role of a length, its symbol

    def note(self, fact: str, value: Value, said: Said) -> None:
        self.facts.setdefault(fact, {}).setdefault(value, said)

    def sure_facts(self, kind: str | None) -> dict[str, tuple[Value, Said]]:
        """A field with two values gets none. But of two roughnesses the finer is safe."""
        facts = dict(self.facts)
        if kind == "shrink_disc" and "lubrication" in facts:  # its seat is oiled, whatever holds for the shaft
            facts["lubrication"] = {value: said for value, said in facts["lubrication"].items() if value == "dry"}
        sure = {name: next(iter(values.items())) for name, values in facts.items() if len(values) == 1}
        if depths := facts.get("roughness_um"):
            sure["roughness_um"] = min(depths.items(), key=lambda pair: pair[0])
        return sure


def series_records(
    outline: Outline, tables: Sequence[NamedTable], hints: Hints, maker: str | None, making: RecordMaker
) -> Made:
    """With the records of their fits and their stacking factors."""
    first_tables = {name: table for table in reversed(tables) for name in table.known_names}
    known = Known(first_tables, _printed_names(tables))
    hinted, notices = _hinted_facts(hints, known)
    if not first_tables:
        return Made([], notices)
    stated = {name: _Stated() for name in known.names}
    records = []
    owned = set()
    for said in said_of_series(outline, tables, known):
        _note_statements(outline, said, known, stated)
        records += stacking_records(outline, said, known, making)
        owned |= {said.at} if said.owners else set()
    opening = opening_lines(outline, tables[0])
    _note_what_holds_for_all(outline, [at for at in opening if at not in owned], stated)
    for name, (share, at) in bending_limits(outline, opening, known.names).items():
        stated[name].note("max_bending_share", share, Said(at, outline.text(at), [name]))
    for name, table in sorted(first_tables.items(), key=lambda pair: pair[1].grid.first):
        records += _records_of(name, table, stated[name], hinted[name] | _identity(outline, name, table, maker), making)
    return Made(records, notices)


def _printed_names(tables: Sequence[NamedTable]) -> list[tuple[str, str]]:
    """Pairs of what the text calls a series, and the other name that a hint gives it."""
    pairs = (pair for table in tables for pair in zip(table.printed_names, table.names, strict=True))
    return [(printed, name) for printed, name in pairs if printed and name and printed != name]


def _identity(outline: Outline, name: str, table: NamedTable, maker: str | None) -> dict[str, Any]:
    named_by = rule_and_place(outline, table.named_by) if table.named_by else None
    return {"series": name, "maker": table.maker or maker, "kind": table.kind, "named_by": named_by}


def _note_statements(outline: Outline, said: Said, known: Known, stated: dict[str, _Stated]) -> None:
    """A list of series on the line before, such as "XY 1, XY 2:", narrows a fact to those."""
    before = outline.text_before(said.at)
    facts, fit = list(statements.facts_in(said.text, before)), statements.fit_in(said.text)
    facts += statements.least_yield_in(said.text, outline.texts(range(max(said.at - _LINES_BEFORE, 0), said.at)))
    legend = statements.lengths_explained_in(said.text)
    listed = mention(before) if facts and _LIST_OF_SERIES.fullmatch(before[:_LONGEST_LIST]) else None
    for name in known.among(listed.names) if listed else said.owners:
        for fact, value in facts:
            stated[name].note(fact, value, said)
        if fit:
            stated[name].fits.setdefault(fit, said.at)
        stated[name].legend.update(legend)


def _note_what_holds_for_all(outline: Outline, lines: list[int], stated: dict[str, _Stated]) -> None:
    """It holds for every series that states nothing else."""
    general = _Stated()
    for at in lines:
        said = Said(at, outline.text(at), list(stated))
        for fact, value in statements.facts_in(said.text, outline.text_before(at)):
            if fact in _OF_ALL_SERIES:
                general.note(fact, value, said)
        if fit := statements.fit_in_row(said.text) or statements.fit_in(said.text):
            general.fits.setdefault(fit, at)
    for series in stated.values():
        series.facts.update(general.facts | series.facts)
        if not series.fits and _are_unanimous(list(general.fits)):
            series.fits.update(general.fits)


def _are_unanimous(fits: Sequence[Fit]) -> bool:
    """Two fits for the same diameters are those of different series, and it is not known of which."""
    grades = {(fit.low, fit.high, fit.is_of_bore, side, fit[side]) for fit in fits for side in (0, 1) if fit[side]}
    return len(grades) == len({grade[:-1] for grade in grades})


def _hinted_facts(hints: Hints, known: Known) -> tuple[dict[str, dict[str, Any]], list[Notice]]:
    """A name is that of the series before any `rename`. Only if the catalog has none such, it may be a new one."""
    hinted: dict[str, dict[str, Any]] = defaultdict(dict)
    notices = []
    renamed = {name_key(new): name_key(old) for old, new in hints.rename.items()}
    for entry in hints.series:
        facts = {key: value for key, value in entry.items() if key != "names"}
        for name in entry["names"]:
            if series := known.by_key.get(name_key(name)) or known.by_key.get(renamed.get(name_key(name), "")):
                hinted[series] |= facts
            else:
                message = f"the hint's facts for {name} are not used: the catalog has no such series."
                notices.append(unused_notice(name, message))
    return hinted, notices


def _records_of(
    name: str, table: NamedTable, stated: _Stated, given: dict[str, Any], making: RecordMaker
) -> list[Record]:
    """The record of a series, and those of its fits. What is `given`, as by a hint, outranks the text."""
    sure = stated.sure_facts(table.kind)
    fits = fit_records(name, table, stated.fits, given, making)
    facts = {fact: value for fact, (value, _) in sure.items()} | fits_of_series(fits) | {LEGEND: stated.legend} | given
    quotes = [_quote(fact, said) for fact, (_, said) in sure.items() if fact not in given]
    return [making.record("series", (name,), table.grid.first, name, name, quotes, facts), *fits]


def _quote(fact: str, said: Said) -> Cell:
    text = " ".join(said.text.split())
    return Cell(EXTRA + fact, text, None, said.at, text=text)
