"""Records of what a catalog says about each series: its facts, its fits, and units in a row."""

import re
from collections import defaultdict
from typing import Any

from catproof.headers import vocabulary
from catproof.headers.meanings import Meaning
from catproof.headers.titles import mention, name_key
from catproof.model.fields import KINDS
from catproof.model.findings import Severity
from catproof.model.records import EXTRA, Cell
from catproof.records.context import Context
from catproof.records.scope import Known, Said, preamble, said_of_series
from catproof.records.statements import Fit, Value, facts_in, fit_in
from catproof.records.table import ProductTable

_STACKED = re.compile(r"\bM ?[tT]\w*\s*=.{0,40}?(?:[x×·]\s*([1-9][.,][0-9]+))?\s*$")
_LIST = re.compile(r"\s*(?:[A-Z][A-Za-z-]* ?[0-9.]+[A-Z]?[\s,+/]*)+:?\s*")
Stated = dict[str, dict[Value, Said]]
"""Per field, each value that is stated for a series, and where."""


def kind_of(context: Context, table: ProductTable) -> str | None:
    """From the columns where they tell, else from the words above the table."""
    part = table.parts[0]
    fastened = {Meaning.THREAD, Meaning.NUT, Meaning.TIGHTENING, Meaning.COUNT} & set(part)
    pressures = {Meaning.SHAFT_PRESSURE, Meaning.HUB_PRESSURE} <= set(part)
    if Meaning.SHAFT in part:
        return "shrink_disc"
    if Meaning.TOTAL in part or (pressures and not fastened and _is_thin(table)):
        return "clamping_ring"
    if Meaning.HUB_PRESSURE in part:
        return "locking_assembly"
    lines = dict.fromkeys([*context.above(table.grid), *context.text_around(table.grid)])
    near = [text for at in lines if len(text := context.lines[at].text) < 80]
    said = [kind for text in near for kind in KINDS if kind in vocabulary.concepts(text)]
    return next((kind for kind in said if kind != "locking_assembly"), next(iter(said), None))


def _is_thin(table: ProductTable) -> bool:
    return sum(table.values(Meaning.OUTER)) < 1.25 * sum(table.values(Meaning.BORE))


def add_series(context: Context, tables: list[ProductTable], maker: str | None) -> None:
    firsts = {name: table for table in reversed(tables) for name in table.names if name}
    known = Known(firsts)
    stated: dict[str, Stated] = {name: defaultdict(dict) for name in firsts}
    fits: dict[str, dict[Fit, int]] = {name: {} for name in firsts}
    for said in said_of_series(context, tables, known) if firsts else ():
        before = context.lines[said.at - 1].text if said.at else ""
        facts, fit = list(facts_in(said.text, before)), fit_in(said.text)
        listed = mention(before) if facts and _LIST.fullmatch(before[:200]) else None  # "XY 1, XY 2:" narrows it
        for name in known.among(listed.names) if listed and before.strip()[-1] == ":" else said.owners:
            for field, value in facts:
                stated[name][field].setdefault(value, said)
            fits[name] |= {fit: said.at} if fit and fit not in fits[name] else {}
        _add_stacking(context, said.at, said.owners, known)
    for at in preamble(context, tables):
        for field, value in facts_in(context.lines[at].text, context.lines[at - 1].text):
            for name in firsts if "temperature" in field else ():
                stated[name].setdefault(field, {value: Said(at, context.lines[at].text, known.names)})
    hinted = _hinted(context, known)
    for name, table in sorted(firsts.items(), key=lambda pair: pair[1].grid.first):
        sole = {field: next(iter(found.items())) for field, found in stated[name].items() if len(found) == 1}
        if depths := stated[name].get("roughness_um"):
            sole["roughness_um"] = min(depths.items(), key=lambda pair: pair[0])
        cells = [_quote(field, said) for field, (_, said) in sole.items() if field not in hinted[name]]
        record = context.add("series", (name,), table.grid.first, name, name, cells)
        record.facts.update({field: value for field, (value, _) in sole.items()})
        record.facts.update(_add_fits(context, name, table, fits[name], hinted[name]) | hinted[name])
        record.facts.update(series=name, maker=table.maker or maker, kind=table.kind)


def _quote(field: str, said: Said) -> Cell:
    text = " ".join(said.text.split())
    return Cell(EXTRA + field, text, None, said.at, text=text)


def _hinted(context: Context, known: Known) -> dict[str, dict[str, Any]]:
    found: dict[str, dict[str, Any]] = defaultdict(dict)
    keys = known.by_key
    for entry in context.hints.series:
        for name in entry["names"]:
            if name_key(name) in keys:
                found[keys[name_key(name)]] |= {key: value for key, value in entry.items() if key != "names"}
            else:
                message = f"the hint's facts for {name} are not used: the catalog has no such series."
                context.report("hint-unused", Severity.WARNING, name, (0, 0), message)
    return found


def _add_fits(
    context: Context, name: str, table: ProductTable, stated: dict[Fit, int], hinted: dict[str, Any]
) -> dict[str, str | None]:
    """The shaft's and the hub's may stand on a line each. Returns the fits that `series` lists."""
    ranges: dict[tuple[str, float | None, float | None], tuple[list[str], list[str], int]] = {}
    is_hinted = "shaft_fit" in hinted or "hub_fit" in hinted
    if is_hinted:
        stated = {Fit(hinted.get("shaft_fit"), hinted.get("hub_fit")): table.grid.first}
    for fit, at in stated.items():
        place = "bore" if fit.is_of_bore and table.kind == "shrink_disc" else "shaft"
        shafts, hubs, _ = ranges.setdefault((place, fit.low, fit.high), ([], [], at))
        shafts += [fit.shaft] if fit.shaft and fit.shaft not in shafts else []
        hubs += [fit.hub] if fit.hub and fit.hub not in hubs else []
    for (place, low, high), (shafts, hubs, at) in ranges.items():
        record = context.add("fits", (name, place, low, high), at, name, name, [])
        record.facts.update(series=name, applies_to=place, from_mm=low, to_mm=high, is_hinted=is_hinted)
        record.facts.update(shaft_fit=", ".join(shafts) or None, hub_fit=", ".join(hubs) or None)
    on_shaft = [found for key, found in ranges.items() if key[0] == "shaft"]
    return {
        "shaft_fit": ", ".join(dict.fromkeys(grade for shafts, _, _ in on_shaft for grade in shafts)) or None,
        "hub_fit": ", ".join(dict.fromkeys(grade for _, hubs, _ in on_shaft for grade in hubs)) or None,
    }


def _add_stacking(context: Context, at: int, owners: list[str], known: Known) -> None:
    """A line such as "2 units: Mt = Mt of the table × 1,9". One unit has no factor printed."""
    text = context.lines[at].text
    found = _STACKED.search(text) if len(text) < 200 else None
    if not found:
        return
    lead = text[: found.start()]
    words = re.findall(r"\w+", vocabulary.fold(lead))
    units = next((vocabulary.numerals()[word] for word in words if word in vocabulary.numerals()), None)
    units = units or (int(words[0]) if words and re.fullmatch("[1-9]", words[0]) else None)
    if units is None or (units > 1) != bool(found[1]):
        return
    named = mention(lead)
    for name in known.among(named.names) if named else owners:
        factor = float((found[1] or "1").replace(",", "."))
        cells = [Cell("factor", found[1], factor, at, found.start(1), step=0.01)] if found[1] else []
        record = context.add("stacking_factors", (name, units), at, name, f"{name}, {units} units", cells)
        record.facts.update(series=name, units=units, factor=factor)
