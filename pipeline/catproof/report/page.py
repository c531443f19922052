"""The steward's page: one HTML file with its style, script and data inside."""

from collections import Counter
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

import jinja2

from catproof.laws.handbook import LAWS
from catproof.report import summary
from catproof.validate import wording
from catproof.validate.decisions import NEW_BELOW, VERSION

_OTHER_RULES = {
    "range": "each value lies within the limits of its field",
    "rising": "a value that no law confirms stays near its neighbours",
    "catalogs-agree": "catalogs that print the same table print the same values",
    "header-symbols": "D1 is about as wide as D, or B is the overall width",
}
_SHOWN = (*summary.COLUMNS, "excerpt", "crop", "arithmetic", "plot", "marked", "settable", "row_printed", "published")


def render(reviews: summary.Reviews, findings: Sequence[dict[str, Any]], decisions: list[dict[str, Any]]) -> str:
    folder = files("catproof.report") / "page_parts"
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    environment.filters["count"] = "{:,}".format
    statements = {law.name: wording.statement(law) for law in reversed(LAWS)} | _OTHER_RULES
    waiting = [finding for finding in findings if summary.needs_steward(finding)]
    data = {
        "findings": [{key: f[key] for key in _SHOWN if f.get(key) not in (None, [])} for f in findings],
        "plots": {review["source"]: review["plots"] for review in reviews if review["plots"]},
        "heatMaps": [heat_map | {"source": review["source"]} for review in reviews for heat_map in review["heat_maps"]],
        "decisions": decisions,
        "decisionsVersion": VERSION,
        "newBelow": NEW_BELOW,
    }
    return environment.from_string((folder / "index.html.jinja").read_text("utf-8")).render(
        figures=summary.metrics(reviews),
        reviews=reviews,
        unsafe=[finding for finding in waiting if finding["unsafe"]],
        waiting=Counter(finding["source"] for finding in waiting),
        skipped=Counter(f["source"] for f in findings if f["rule"] == "table-not-recognised"),
        others={f["source"]: f["message"] for f in findings if f["rule"] == "other-tables"},
        unscanned={f["source"] for f in findings if f["rule"] == "page-not-read"},
        rules=[
            (rule, statements.get(rule, ""), counts) for rule, counts in sorted(summary.rule_counts(reviews).items())
        ],
        found=Counter(finding["rule"] for finding in findings),
        data=data,
        style=(folder / "style.css").read_text("utf-8"),
        script="".join(
            (folder / f"{name}.js").read_text("utf-8") for name in ("dom", "plots", "decisions", "findings")
        ),
    )
