"""The settings that give one table its columns, its names or a mark. A table is as `work/review.json` holds it."""

from collections.abc import Mapping, Sequence
from typing import Any

from catproof.headers.series_names import name_key
from catproof.hints.editing import Setting, Values, Written
from catproof.hints.hint_file import listed, pages_in
from catproof.model.records import DIMENSION
from catproof.steward.requests import ChosenColumn

Table = dict[str, Any]


def with_value(table: Table, key: str, values: Sequence[Any] | None) -> dict[Setting, Any]:
    """The value goes where the table's hints have that key, or else under the table's own anchor. None removes it."""
    present = [Setting(key, "", hint["anchor"], hint.get("page")) for hint in table["hints"] if hint.get(key)]
    first, *others = dict.fromkeys(present or [Setting(key, "", *table["anchor"])])
    return {first: values and list(values)} | dict.fromkeys(others)


def columns_after(table: Table, chosen: Mapping[int, ChosenColumn]) -> dict[int, Any]:
    """The columns of its hint, with the chosen ones. A withheld table also gets the fields that the page proposed."""
    columns = _proposed(table) if table["state"] == "withheld" else {}
    for hint in table["hints"]:
        columns |= {int(position): given for position, given in hint.get("columns", {}).items()}
    is_side_by_side = sum(column["field"] == "torque_nm" for column in table["columns"]) > 1
    moved = {choice.field for choice in chosen.values() if choice.field and not choice.field.startswith(DIMENSION)}
    kept = {j: given for j, given in columns.items() if is_side_by_side or _field_of(given) not in moved}
    return dict(sorted((kept | {position: _as_written(choice) for position, choice in chosen.items()}).items()))


def _proposed(table: Table) -> dict[int, Any]:
    found = ((position, column) for position, column in enumerate(table["columns"], 1) if column["proposed"])
    return {position: _as_written(ChosenColumn(column["proposed"], column["unit"])) for position, column in found}


def _as_written(choice: ChosenColumn) -> Any:
    return {"field": choice.field, "unit": choice.unit} if choice.field and choice.unit else choice.field


def _field_of(given: Any) -> Any:
    return given["field"] if isinstance(given, dict) else given


def with_columns(table: Table, columns: Mapping[int, Any]) -> Values:
    """With the header that they were chosen for, so that the hint stops fitting if another comes to stand there."""
    values = with_value(table, "columns", [{str(position): given for position, given in columns.items()}])
    return values | ({next(iter(values))._replace(key="header"): [table["header"]]} if table["header"] else {})


def with_series_renamed(written: Written, present: str, new: str) -> Values:
    """The page knows a series by its present name, and the hints by its first one."""
    renames = written.get("rename", {})
    first = next((old for old, name in renames.items() if name_key(name) == name_key(present)), present)
    return {Setting("rename", first): None if new == first else new}


def with_page_skipped(written: Written, page: int, is_on: bool) -> Values:
    """Keeping one page of a skipped stretch leaves the pages before and after it skipped."""
    if is_on:
        return {Setting("skip_pages", str(page)): True}
    values: dict[Setting, Any] = {}
    for given in listed(written.get("skip_pages", [])):
        if page in (pages := pages_in(given)):
            values[Setting("skip_pages", str(given))] = None
            for rest in filter(None, (range(pages.start, page), range(page + 1, pages.stop))):
                values[Setting("skip_pages", f"{rest[0]}-{rest[-1]}" if rest[1:] else str(rest[0]))] = True
    return values
