"""What the running text says about each series: centring, fits, roughness, screws, and units in a row."""

import re
from collections import defaultdict
from collections.abc import Iterator

from catproof.headers import vocabulary
from catproof.headers.meanings import Meaning
from catproof.headers.titles import heading, mention, name_key
from catproof.headers.vocabulary import Concept
from catproof.model.fields import KINDS
from catproof.model.records import Cell
from catproof.records.context import Context
from catproof.records.table import ProductTable

_FIT = re.compile(r"(?<![\w/])([fghjkH]) ?([5-9]|1[0-2])(?![\w/,.]\w|\w)")
_ROUGHNESS = re.compile(r"\bR ?([tz]) ?(?:max\.?|≤|<=?|=)? ?([0-9]+(?:[.,][0-9])?) ?[µμu] ?m")
_STANDARD = re.compile(r"\b(DIN|ISO) ?(912|931|933|6912|7984|4762|4014|4017)\b")
_STACKED = re.compile(r"\bM ?[tT]\w*\s*=.{0,40}?(?:[x×·]\s*([1-9][.,][0-9]+))?\s*$")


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
    kinds = {name: table.kind for table in reversed(tables) for name in table.names if name}
    first = {name: table.grid.first for table in reversed(tables) for name in table.names if name}
    makers = {name: table.maker for table in tables for name in table.names if table.maker}
    said: dict[str, list[int]] = defaultdict(list)
    for at, owners in _owners(context, tables, list(kinds)):
        for name in owners:
            said[name].append(at)
        _add_stacking(context, at, owners, list(kinds))
    for name in sorted(kinds, key=lambda name: first[name]):
        record = context.add("series", (name,), first[name], name, name, [])
        record.facts.update(
            _facts([context.lines[at].text for at in said[name]]),
            series=name,
            maker=makers.get(name, maker),
            kind=kinds[name],
        )


def _known(names: tuple[str, ...], known: list[str]) -> list[str]:
    """A heading may name a family by the start of its members' numbers."""
    keys = {name_key(name): name for name in known}
    exact = [keys[key] for key in map(name_key, names) if key in keys]
    family = [name for key, name in keys.items() if len(names) == 1 and key.startswith(name_key(names[0]))]
    return exact + [name for name in family if name.startswith(f"{exact[0]}.")] if exact else family


def _owners(context: Context, tables: list[ProductTable], known: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Each line of text with the series it speaks of.

    Text belongs to the heading above it. After a table it belongs to nobody, until an ordering example claims it,
    unless it stands on the table's own page.
    """
    starts = {table.grid.first: table for table in tables}
    paged = context.is_paged
    owners: list[str] = []
    pending: list[int] = []
    at, page = 0, None
    while at < len(context.lines):
        line = context.lines[at]
        if table := starts.get(at):
            names = [name for name in table.names if name]
            header = range(at - (len(table.grid.captions) or 14), at)
            yield from ((n, names) for n in header if n >= 0 and _STANDARD.search(context.lines[n].text))
            yield from ((n, names) for n in pending if paged and context.lines[n].page == line.page)
            at, pending, page = table.grid.last + 1, [], context.lines[table.grid.last].page
            owners = names if paged else []
            continue
        if page not in (None, line.page):
            owners, page = [], None
        found = heading(line, context.lines[at - 1].text if at else "")
        if found and found.size:
            yield from ((n, _known(found.names, known)) for n in pending)
            pending = []
        elif found and (named := _known(found.names, known)):
            owners, page = named, None
        if owners:
            yield at, owners
        else:
            pending.append(at)
        at += 1


def _facts(texts: list[str]) -> dict[str, object]:
    centring: set[bool] = set()
    fits: dict[bool, dict[str, None]] = {True: {}, False: {}}
    for text in texts:
        said = vocabulary.concepts(text[:200])
        named = mention(text)
        if said & {Concept.SELF_CENTRING, Concept.NOT_SELF_CENTRING} and not (
            named and re.search(r"[0-9], \D+ - ", text)
        ):
            centring.add(Concept.NOT_SELF_CENTRING not in said)
        if said & {Concept.SHAFT, Concept.HUB, Concept.TOLERANCE} and len(text) < 90:
            for letter, grade in _FIT.findall(text):
                fits[letter == "H"][letter + grade] = None
    roughness = sorted(
        (kind, float(depth.replace(",", "."))) for text in texts for kind, depth in _ROUGHNESS.findall(text)
    )
    standards = {" ".join(found) for text in texts for found in _STANDARD.findall(text)}
    return {
        "self_centring": centring.pop() if len(centring) == 1 else None,
        "shaft_fit": ", ".join(fits[False]) or None,
        "hub_fit": ", ".join(fits[True]) or None,
        "roughness_um": roughness[0][1] if roughness else None,
        "screw_standard": standards.pop() if len(standards) == 1 else None,
    }


def _add_stacking(context: Context, at: int, owners: list[str], known: list[str]) -> None:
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
    for name in _known(named.names, known) if named else owners:
        factor = float((found[1] or "1").replace(",", "."))
        cells = [Cell("factor", found[1], factor, at, found.start(1), step=0.01)] if found[1] else []
        record = context.add("stacking_factors", (name, units), at, name, f"{name}, {units} units", cells)
        record.facts.update(series=name, units=units, factor=factor)
