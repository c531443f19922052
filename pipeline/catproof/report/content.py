"""All that the steward's page shows, as plain data. The offline report and the live review get the same."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from catproof.headers.meanings import ESSENTIAL, Meaning
from catproof.headers.units import COMMON
from catproof.hints.hint_file import FIELDS
from catproof.hints.misfits import MISFIT
from catproof.laws.handbook import LAWS
from catproof.model import fields
from catproof.model.records import DIMENSION, WIDTH, column_name
from catproof.report import summary
from catproof.report.causes import causes_of
from catproof.report.changes import changes_of
from catproof.report.findings import STALE
from catproof.report.passages import Passages
from catproof.validate import wording
from catproof.validate.decisions import can_be_withheld

Data = dict[str, Any]
_OTHER_RULES = {
    "table-refuted": "a table's ratios lie where those of real series do",
    "range": "each value lies within the limits of its field",
    "rising": "a value that no law confirms stays near its neighbours",
    "catalogs-agree": "catalogs that print the same table print the same values",
    "header-symbols": "D1 is about as wide as D, or B is the overall width",
}
_OF_FINDINGS = (
    *summary.COLUMNS, "first", "last", "marks", "arithmetic", "plot", "marked", "cells", "withholdable", "actions",
    "stale",
)  # fmt: skip
_OF_CATALOGS = ("source", "file", "error", "maker", "rows", "quality", "signed_off", "completeness")
_MOST_ROWS, _FIRST_ROWS = 30_000, 10  # of all tables, and of each that stands further down the list


def content_of(build: Data, passages: Sequence[Passages], most_rows: float = _MOST_ROWS) -> Data:
    """`build` is what `work/review.json` holds."""
    reviews = build["catalogs"]
    findings = summary.ordered_findings(reviews)
    key_of = {name: key for own in passages for name, key in own.key_of.items()}
    tables = _shortened(_tables(reviews, key_of), most_rows)
    causes = causes_of(findings)
    table_of = {finding_id: table["id"] for table in tables for finding_id in table["findings"]}
    return {
        "figures": summary.metrics(reviews) | {"open_causes": sum(bool(cause["open"]) for cause in causes)},
        "blocking": [finding["finding_id"] for finding in findings if finding["rule"] in (STALE, MISFIT)],
        "catalogs": list(map(_catalog, reviews)),
        "causes": causes,
        "findings": [_finding(finding, key_of, table_of) for finding in findings],
        "tables": tables,
        "passages": {key: passage for own in passages for key, passage in own.by_key.items()},
        "plots": {key: plot for review in reviews for key, plot in review["plots"].items()},
        "heat_maps": [heat_map for review in reviews for heat_map in review["heat_maps"]],
        "rules": _rules(reviews, findings),
        "changes": changes_of(build),
        "choices": _choices(tables),
    }


def _tables(reviews: Sequence[Data], key_of: dict[str, str]) -> list[Data]:
    return [_table(table, review, key_of) for review in reviews for table in review["tables"]]


def _catalog(review: Data) -> Data:
    return {key: review[key] for key in _OF_CATALOGS} | {
        "open": sum(map(summary.needs_steward, review["findings"])),
        "confirmed_share": review["confirmed"] / review["values"] if review["values"] else None,
        "has_lapsed": "signed_off" in review["hints"] and not review["signed_off"],
    }


def _finding(finding: Data, key_of: Mapping[str, str], table_of: Mapping[str, str]) -> Data:
    """What is empty is left out."""
    shown = {key: finding.get(key) for key in _OF_FINDINGS} | {
        "is_open": summary.needs_steward(finding),
        "published": finding.get("published") if finding["row_id"] else None,
        "row_count": len(finding.get("stretch", ())),
        "passage": key_of.get(finding["finding_id"]),
        "in_table": table_of.get(finding["finding_id"]),
    }
    return {key: value for key, value in shown.items() if value not in (None, [], {})}


def _table(table: Data, review: Data, key_of: Mapping[str, str]) -> Data:
    chosen = {column["field"] or column["proposed"] for column in table["columns"]}
    return table | {
        "passage": key_of.get(table["id"]),
        "twins": [other["id"] for other in review["tables"] if is_twin(other, table)],
        "lacking": [words for meaning, words in ESSENTIAL.items() if meaning not in chosen],
        "plots": _rating_plots(table),
    }


def is_twin(one: Data, other: Data) -> bool:
    """Whether two tables of a catalog have the same header over as many columns."""
    is_alike = bool(one["header"]) and one["header"] == other["header"] and len(one["columns"]) == len(other["columns"])
    return is_alike and one["id"] != other["id"]


def _rating_plots(table: Data) -> list[Data]:
    """The published ratings over the shaft. A wrong one stands out of the line."""
    products = (product for row in table["rows"] for product in row.get("products", ()) if product["values"])
    rows = [(dict(zip(table["fields"], one["values"], strict=True)), one["quality"] == "suspect") for one in products]
    plots = []
    for rating in ("torque_nm", "axial_force_kn"):
        found = [(float(row["shaft_mm"] or 0), float(row[rating] or 0), is_suspect) for row, is_suspect in rows]
        if points := [point for point in found if point[0] > 0 and point[1] > 0]:
            marked = [index for index, point in enumerate(points) if point[2]]
            plots.append({"x": "shaft", "y": wording.name(rating), "points": points, "marked": marked})
    return plots


def _shortened(tables: list[Data], most_rows: float) -> list[Data]:
    """If the rows are too many for one file, the tables without findings give way first."""
    left, kept = most_rows, {}
    for table in sorted(tables, key=lambda table: not table["findings"]):
        left -= len(table["rows"])
        kept[table["id"]] = table if left >= 0 else table | {"rows": table["rows"][:_FIRST_ROWS], "plots": []}
    return [kept[table["id"]] for table in tables]


def _rules(reviews: summary.Reviews, findings: Sequence[Data]) -> list[Data]:
    """Each with what it states, and how often it was tested."""
    statements = {law.name: wording.statement(law) for law in reversed(LAWS)} | _OTHER_RULES
    found = Counter(finding["rule"] for finding in findings)
    return [
        {"rule": rule, "statement": statements.get(rule, ""), "findings": found[rule], **counts}
        for rule, counts in sorted(summary.rule_counts(reviews).items())
    ]


def _choices(tables: Sequence[Data]) -> Data:
    """What a steward may choose for a column or a table, and what each field is called."""
    of_columns = [*map(str, FIELDS), WIDTH]
    in_use = [name for table in tables for name in table["fields"]]
    lengths = [column["as_length"] for table in tables for column in table["columns"]]
    named = [column["field"] or column["proposed"] for table in tables for column in table["columns"]]
    names = dict.fromkeys(filter(None, [*of_columns, *in_use, *lengths, *named]))
    return {"of_columns": of_columns, "fields": {name: _field(name) for name in names}, "kinds": fields.KINDS}


def _field(name: str) -> Data:
    is_dimension = name.startswith(DIMENSION)
    quantity = Meaning.DIMENSION.quantity if is_dimension else fields.FIELDS[name].quantity
    return {
        "symbol": wording.symbol(name),
        "words": f"length {column_name(name)}" if is_dimension else wording.name(name),
        "unit": "mm" if is_dimension else fields.FIELDS[name].unit,
        "printed_units": COMMON[quantity] if quantity else (),
        "can_be_withheld": can_be_withheld("products", name),
    }
