"""What became of every page and table of one catalog, and which series it names that are not published."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from catproof.hints.hint_file import hints_of
from catproof.model.coverage import FurtherTable, PassedPage
from catproof.model.records import Catalog, Quality
from catproof.report.tables import DROPPED

Entry = dict[str, Any]
_FATES = {"hub_factors": "hub factors", "screws": "screws", "other": "other data", "skipped": "skipped"}


def completeness_of(catalog: Catalog, tables: Sequence[Entry]) -> Entry:
    entries = [
        *map(_of_shown_table, tables),
        *(_of_further_table(catalog, table) for table in catalog.coverage.tables),
        *map(_of_passed_page, catalog.coverage.passed_pages),
    ]
    series = [
        {"name": name, "page": catalog.places[at][0], "line": catalog.places[at][1], "text": text}
        for name, at, text in catalog.coverage.unpublished_series
    ]
    return {
        "page_count": catalog.coverage.pages,
        "fates": dict(Counter(entry["fate"] for entry in entries)),
        "pages": list(_pages(catalog, entries)),
        "unpublished_series": series,
    }


def _pages(catalog: Catalog, entries: Sequence[Entry]) -> Iterator[Entry]:
    """Each page with what stands on it. Pages that follow each other and hold no table are given as one stretch."""
    on_page = defaultdict(list)
    for entry in sorted(entries, key=lambda entry: entry.get("first", 0)):
        on_page[entry["page"]].append(entry)
    skipped = hints_of(catalog.hints).skip_pages
    for has_entries, run in groupby(range(1, catalog.coverage.pages + 1), key=on_page.__contains__):
        pages = list(run)
        if not has_entries:
            yield {"first": pages[0], "last": pages[-1], "entries": [], "is_skipped": False}
        for page in pages if has_entries else ():
            is_skipped = any(page in stretch for stretch in skipped)
            yield {"first": page, "last": page, "entries": on_page[page], "is_skipped": is_skipped}


def _of_shown_table(table: Entry) -> Entry:
    qualities = Counter(product["quality"] for row in table["rows"] for product in row.get("products", ()))
    words = [_printed_rows(table["height"])]
    if table["state"] == "published" and len(table["rows"]) == table["height"]:
        words = [f"{qualities.total() - qualities[DROPPED]} products from {words[0]}"]
        words += [f"{qualities[state]} {state}" for state in (Quality.SUSPECT, DROPPED) if qualities[state]]
    title = ", ".join(filter(None, table["series"])) or table["title"] or "Unnamed table"
    place = {key: table[key] for key in ("page", "line", "first")}
    return place | {"fate": table["state"], "table": table["id"], "title": title, "text": ", ".join(words)}


def _of_further_table(catalog: Catalog, table: FurtherTable) -> Entry:
    page, line, _ = catalog.places[table.first]
    rule = f", by the rule {table.rule}" if table.fate == "other" else ""
    return {
        "page": page,
        "line": line,
        "first": table.first,
        "last": table.last,
        "fate": _FATES[table.fate],
        "title": table.header,
        "text": f"{_printed_rows(table.height)}{rule}. The first reads “{table.first_row}”",
        "may_be_asked": table.fate == "other",
    }


def _printed_rows(count: int) -> str:
    return f"{count} printed rows" if count > 1 else "1 printed row"


def _of_passed_page(passed: PassedPage) -> Entry:
    text = "It was passed over, since its titles name other parts only" if passed.title else "See the findings"
    return {"page": passed.page, "fate": passed.cause, "title": passed.title, "text": text}
