"""What the readers had to tell, as findings: one for all that is hidden, and one for each other cause."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from catproof.model.document import HIDDEN, Remark, Topic
from catproof.model.findings import Severity
from catproof.model.notices import Notice
from catproof.model.records import Record
from catproof.outline.outline import Outline
from catproof.read.formats import OCR_HELP

_MOST_PLACES = 30
_MOST_QUOTED = 6
_LONGEST_QUOTE = 60  # characters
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
    Topic.PICTURED: (
        "page-not-read",
        "the converter has kept tables only as pictures ({}). Convert the catalog with its tables, or give the PDF",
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
    """Such as "1–3, 7" for 1, 2, 3 and 7."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])]
    texts = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join(texts[:_MOST_PLACES]) + (" and more" if len(texts) > _MOST_PLACES else "")


def notices_of_remarks(outline: Outline, remarks: Sequence[Remark], records: Sequence[Record]) -> Iterator[Notice]:
    pages_of_ours = {outline.page_number(record.at) for record in records if record.table != "series"}
    if hidden := [remark for remark in remarks if remark.topic in HIDDEN]:
        yield _hidden_notice(outline, hidden, pages_of_ours)
    for topic in _OF_PAGES:
        if pages := {remark.page for remark in remarks if remark.topic == topic}:
            yield _pages_notice(outline, topic, pages, records)
    for topic in _OF_CELLS:
        if cells := [remark for remark in remarks if remark.topic == topic]:
            yield _cells_notice(outline, topic, cells, pages_of_ours)


def _notice(rule: str, severity: Severity, key: str, message: str, rows: Sequence[str] = ()) -> Notice:
    return Notice(rule, severity, key, None, message[0].upper() + message[1:], rows=rows)


def _pages_notice(outline: Outline, topic: Topic, pages: set[int], records: Sequence[Record]) -> Notice:
    rule, message = _OF_PAGES[topic]
    places = f"page{'s' if len(pages) > 1 else ''} {stretches(sorted(pages))}"
    doubted = records if topic == Topic.FALSE_DIGITS else []
    rows = [record.id for record in doubted if outline.page_number(record.at) in pages]
    key = "" if topic == Topic.UNREAD else str(topic)
    return _notice(rule, Severity.WARNING, key, f"{message.format(places)}.", rows)


def _cells_notice(outline: Outline, topic: Topic, cells: Sequence[Remark], pages_of_ours: set[int]) -> Notice:
    rule, message = _OF_CELLS[topic]
    may_be_ours = not outline.grids or any(cell.page in pages_of_ours for cell in cells)
    severity = Severity.WARNING if may_be_ours else Severity.INFO
    return _notice(rule, severity, str(topic), f"{quoted(outline, cells)}: {message}.")


def quoted(outline: Outline, remarks: Sequence[Remark]) -> str:
    def quote(remark: Remark) -> str:
        place = ", ".join(filter(None, [f"page {remark.page}" if outline.is_paged else "", remark.place]))
        text = remark.text if len(remark.text) <= _LONGEST_QUOTE else remark.text[:_LONGEST_QUOTE] + "…"
        return f"{place} “{text}”".strip()

    more = f" and {len(remarks) - _MOST_QUOTED} more" if len(remarks) > _MOST_QUOTED else ""
    return "; ".join(map(quote, remarks[:_MOST_QUOTED])) + more


def _hidden_notice(outline: Outline, remarks: list[Remark], pages_of_ours: set[int]) -> Notice:
    """If some of what is hidden may be data, it is a warning and quotes only that."""
    data = _may_be_data(remarks, pages_of_ours)
    by_topic = {topic: [remark for remark in data or remarks if remark.topic == topic] for topic in HIDDEN}
    topics = [topic for topic in HIDDEN if by_topic[topic]]
    parts = [f"{_NAMES[topic]} ({quoted(outline, by_topic[topic])})" for topic in topics]
    message = (
        f"left out, since a reader does not see it as data: {'; '.join(parts)}. "
        f"The hint `include_hidden: [{', '.join(topics)}]` takes it in."
    )
    return _notice("hidden-content", Severity.WARNING if data else Severity.INFO, "", message)


def _may_be_data(remarks: list[Remark], pages_of_ours: set[int]) -> list[Remark]:
    """A whole sheet, as many figures as a table has, or anything beside our tables but mere words."""
    figures: Counter[int] = Counter()
    for remark in remarks:
        figures[remark.page] += len(re.findall(r"[0-9]+", remark.text))

    def matters(remark: Remark) -> bool:
        is_beside_ours = remark.page in pages_of_ours and (figures[remark.page] > 0 or remark.topic != Topic.TEXT)
        return is_beside_ours or figures[remark.page] >= _FEWEST_FIGURES or remark.topic == Topic.SHEETS

    return list(filter(matters, remarks))
