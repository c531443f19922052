"""What the readers had to tell, as findings: one for all that is hidden, and one for each other cause."""

import re
from collections.abc import Sequence
from itertools import groupby

from catproof.model.document import HIDDEN, Remark, Topic
from catproof.model.findings import Finding, Severity
from catproof.read.formats import OCR_HELP
from catproof.records.context import Context

_MOST_PLACES = 30
_MOST_QUOTED = 6
_FEWEST_FIGURES = 12  # on one page, that may be a table of their own
_NAMES = {
    Topic.TEXT: "text that is not shown", Topic.STRUCK: "struck-out text", Topic.WATERMARKS: "a watermark",
    Topic.SHEETS: "hidden sheets", Topic.ROWS: "hidden rows", Topic.COLUMNS: "hidden columns",
}  # fmt: skip
_OF_PAGES = {
    Topic.UNREAD: ("page-not-read", "pictures that may hold tables were not read ({}). To read them, " + OCR_HELP),
    Topic.UNCHECKED: (
        "page-unchecked",
        "the text of a scan is an unseen layer, and was not checked against the picture ({}). To check it, " + OCR_HELP,
    ),
    Topic.FALSE_DIGITS: (
        "page-unchecked",
        "a font draws other digits than its text gives ({}), so those rows are suspect. To read the picture, "
        + OCR_HELP,
    ),
    Topic.SCRIPT: (
        "script-unknown",
        "a scan is in a script that the OCR model lacks, such as Cyrillic ({}), so its words are lost. A hint with "
        "`columns` can name the columns of its tables",
    ),
}
_OF_CELLS = {
    Topic.DATE: ("cell-is-date", "the spreadsheet has turned these into dates, and no number can be told from them"),
    Topic.FORMULA: (
        "formula-unsaved",
        "these formulas have no saved result. Open the file in a spreadsheet program and save it",
    ),
}


def stretches(numbers: Sequence[int]) -> str:
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])]
    texts = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join(texts[:_MOST_PLACES]) + (" and more" if len(texts) > _MOST_PLACES else "")


def report_remarks(context: Context, remarks: Sequence[Remark]) -> None:
    _report_hidden(context, [remark for remark in remarks if remark.topic in HIDDEN])
    for topic, (rule, message) in _OF_PAGES.items():
        if pages := sorted({remark.page for remark in remarks if remark.topic == topic}):
            places = f"page{'s' if pages[1:] else ''} {stretches(pages)}"
            finding = _report(context, rule, Severity.WARNING, topic, f"{message.format(places)}.")
            doubted = context.catalog.records if topic == Topic.FALSE_DIGITS else []
            finding.rows = [record.id for record in doubted if context.lines[record.at].page in pages]
    for topic, (rule, message) in _OF_CELLS.items():
        if cells := [remark for remark in remarks if remark.topic == topic]:
            _report(context, rule, _severity(context, cells), topic, f"{_quoted(context, cells)}: {message}.")


def _report(context: Context, rule: str, severity: Severity, topic: Topic | None, message: str) -> Finding:
    key = "" if topic in (None, Topic.UNREAD) else str(topic)
    finding = context.report(rule, severity, key, (0, 0), message[0].upper() + message[1:])
    finding.first = finding.last = None
    return finding


def _pages_of_ours(context: Context) -> set[int]:
    return {context.lines[record.at].page for record in context.catalog.records if record.table != "series"}


def _severity(context: Context, remarks: Sequence[Remark]) -> Severity:
    return (
        Severity.WARNING if _pages_of_ours(context) & {r.page for r in remarks} or not context.grids else Severity.INFO
    )


def _quoted(context: Context, remarks: Sequence[Remark]) -> str:
    def quote(remark: Remark) -> str:
        place = ", ".join(filter(None, [f"page {remark.page}" if context.is_paged else "", remark.place]))
        text = remark.text if len(remark.text) <= 60 else remark.text[:60] + "…"
        return f"{place} “{text}”".strip()

    more = f" and {len(remarks) - _MOST_QUOTED} more" if remarks[_MOST_QUOTED:] else ""
    return "; ".join(map(quote, remarks[:_MOST_QUOTED])) + more


def _report_hidden(context: Context, remarks: list[Remark]) -> None:
    """It needs a steward if it may be data: figures beside our tables, or as many as a table has."""
    ours, figures = _pages_of_ours(context), dict.fromkeys((remark.page for remark in remarks), 0)
    for remark in remarks:
        figures[remark.page] += len(re.findall(r"[0-9]+", remark.text))

    def matters(remark: Remark) -> bool:
        is_beside_ours = remark.page in ours and (figures[remark.page] or remark.topic != Topic.TEXT)
        return bool(is_beside_ours) or figures[remark.page] >= _FEWEST_FIGURES or remark.topic == Topic.SHEETS

    if named := list(filter(matters, remarks)) or remarks:
        topics = [topic for topic in HIDDEN if any(remark.topic == topic for remark in named)]
        parts = [f"{_NAMES[t]} ({_quoted(context, [r for r in named if r.topic == t])})" for t in topics]
        message = (
            f"left out, since a reader does not see it as data: {'; '.join(parts)}. "
            f"The hint `include_hidden: [{', '.join(topics)}]` takes it in."
        )
        _report(context, "hidden-content", Severity.WARNING if matters(named[0]) else Severity.INFO, None, message)
