"""The steward's page: one HTML file with its style, script and data inside."""

from collections import Counter
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any

from catproof.headers.meanings import Meaning
from catproof.headers.units import COMMON, common_units
from catproof.hints.hint_file import FIELDS, hints_of
from catproof.hints.misfits import MISFIT
from catproof.laws.handbook import LAWS
from catproof.model.document import Picture
from catproof.model.field import Quantity
from catproof.model.fields import KINDS
from catproof.model.packing import pack
from catproof.model.records import WIDTH
from catproof.report import documents, summary
from catproof.report.review import STALE
from catproof.validate import wording
from catproof.validate.decisions import NEW_BELOW, VERSION

_OTHER_RULES = {
    "table-refuted": "a table's ratios lie where those of real series do",
    "range": "each value lies within the limits of its field",
    "rising": "a value that no law confirms stays near its neighbours",
    "catalogs-agree": "catalogs that print the same table print the same values",
    "header-symbols": "D1 is about as wide as D, or B is the overall width",
}
_SHOWN: tuple[str, ...] = (
    *summary.COLUMNS,
    "excerpt",
    "boxes",
    "arithmetic",
    "plot",
    "marked",
    "settable",
    "row_printed",
    "published",
)
_SHOWN += ("stretch", "entry", "renewed")
_MOST_ROWS = 30_000  # of all tables. Those further down the list show their first rows only
_SCRIPTS = ("dom", "plots", "pictures", "decisions", "findings", "corrections", "tables", "keys")


def render(
    reviews: summary.Reviews,
    findings: Sequence[dict[str, Any]],
    decisions: list[dict[str, Any]],
    pictures: Mapping[tuple[str, int], Picture] | None = None,
) -> str:
    folder, environment = files("catproof.report") / "page_parts", documents.environment()
    environment.policies.update({"json.dumps_function": pack, "json.dumps_kwargs": {}})
    environment.filters["count"] = "{:,}".format
    data = _data_for_scripts(reviews, findings, pictures or {}) | _choices_for_scripts()
    data |= {"decisions": decisions, "decisionsVersion": VERSION, "newBelow": NEW_BELOW}
    return environment.get_template("index.html.jinja").render(
        figures=summary.metrics(reviews),
        reviews=reviews,
        rules=_rules(reviews),
        data=data,
        style=(folder / "style.css").read_text("utf-8"),
        script="".join((folder / f"{name}.js").read_text("utf-8") for name in _SCRIPTS),
        **_overview(findings),
    )


def _overview(findings: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """What the top of the page and its list of catalogs tell of the findings."""

    def of_rule(*rules: str) -> list[dict[str, Any]]:
        return [finding for finding in findings if finding["rule"] in rules]

    waiting = list(filter(summary.needs_steward, findings))
    return {
        "blocking": of_rule(STALE, MISFIT),
        "unsafe": [finding for finding in waiting if finding["unsafe"]],
        "waiting": Counter(finding["source"] for finding in waiting),
        "skipped": Counter(finding["source"] for finding in of_rule("table-not-recognised")),
        "others": {finding["source"]: finding["message"] for finding in of_rule("other-tables")},
        "unscanned": {finding["source"] for finding in of_rule("page-not-read")},
        "found": Counter(finding["rule"] for finding in findings),
    }


def _rules(reviews: summary.Reviews) -> list[tuple[str, str, Counter[str]]]:
    """Each with what it states, and how often it was tested."""
    statements = {law.name: wording.statement(law) for law in reversed(LAWS)} | _OTHER_RULES
    return [(rule, statements.get(rule, ""), counts) for rule, counts in sorted(summary.rule_counts(reviews).items())]


def _data_for_scripts(
    reviews: summary.Reviews, findings: Sequence[dict[str, Any]], pictures: Mapping[tuple[str, int], Picture]
) -> dict[str, Any]:
    return {
        "findings": [{key: f[key] for key in _SHOWN if f.get(key) not in (None, [])} for f in findings],
        "plots": {review["source"]: review["plots"] for review in reviews if review["plots"]},
        "heatMaps": [heat_map | {"source": review["source"]} for review in reviews for heat_map in review["heat_maps"]],
        "tables": _listed_tables(reviews),
        "pictures": {f"{page} {source}": picture for (source, page), picture in sorted(pictures.items())},
        "catalogs": {
            r["source"]: {"maker": r["maker"], "digest": r["sha256"][:12], "skipped": _skipped(r)} | _renames(r)
            for r in reviews
        },
    }


def _choices_for_scripts() -> dict[str, Any]:
    """What a steward may choose for a column or a table."""
    quantities: dict[str, Quantity | None] = {meaning: meaning.quantity for meaning in (*FIELDS, Meaning.DIMENSION)}
    quantities[WIDTH] = Quantity.LENGTH
    return {
        "fields": [[name, wording.symbol(name), wording.name(name), quantity] for name, quantity in quantities.items()],
        "units": {quantity: [[unit.name, unit.size] for unit in common_units(quantity)] for quantity in COMMON},
        "kinds": KINDS,
    }


def _skipped(review: dict[str, Any]) -> list[int]:
    stretches = hints_of(review["hints"]).skip_pages
    return sorted({table["page"] for table in review["tables"] if any(table["page"] in pages for pages in stretches)})


def _renames(review: dict[str, Any]) -> dict[str, Any]:
    """The page forgets a waiting change once the hints that it was made on are others."""
    return {"rename": review["hints"]["rename"]} if "rename" in review["hints"] else {}


def _listed_tables(reviews: summary.Reviews) -> list[dict[str, Any]]:
    """Open questions first, then open findings, then what is not checked yet."""
    tables = [table for review in reviews for table in review["tables"]]
    tables.sort(
        key=lambda t: (
            not t["questions"],
            t["state"] != "withheld",
            not t["findings"],
            t["is_checked"] or t["state"] != "published",
        )
    )
    left = _MOST_ROWS
    for table in tables:
        if (left := left - len(table["rows"])) < 0:
            table |= {"rows": table["rows"][:10], "lines": (table.get("lines") or [])[:30]}
    return tables
