"""Change the entries of a decisions.yaml, and keep its comments."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any

from catproof.model.settings import SettingsError, as_text, editable, quoted
from catproof.validate.decisions import REPLACED, VERSION, Decision, decisions_of, parse_decisions, replaced_by


def with_entries(
    content: bytes, old: Sequence[Decision], new: Sequence[Decision], removed: Sequence[Decision], batch: str = ""
) -> str:
    """The text with more entries. A new decision on the same thing replaces the old.

    With the `batch` of the new ones, those that give way are kept under `replaced`, for an undo.
    """
    gone, present = {*replaced_by(new, old), *removed} - set(new), set(old)
    added = [decision for decision in dict.fromkeys(new) if decision not in present]
    if not gone and (text := _appended(content, old, added)):
        return text
    data = editable(content, VERSION)
    _exchange(data, old, gone, added)
    if batch and gone:
        kept = [quoted(decision.to_entry()) for decision in old if decision in gone]
        _put_replaced(data, {**(data.get(REPLACED) or {}), batch: kept})
    return as_text(data, content)


def _appended(content: bytes, old: Sequence[Decision], new: Sequence[Decision]) -> str | None:
    """Loading a long file with its comments takes seconds. So new entries are put at its end, where that works."""
    if not new or not re.search(rb"(?m)^version: %d$" % VERSION, content):
        return None
    longer = content + as_text([quoted(decision.to_entry()) for decision in new]).encode(errors="replace")
    with suppress(SettingsError):
        if parse_decisions(longer) == [*old, *new]:
            return longer.decode()
    return None


def without_changes(content: bytes, old: Sequence[Decision], change_ids: Collection[str]) -> str:
    """The text without the entries of these changes, and with those that they had replaced."""
    data = editable(content, VERSION)
    gone = {decision for decision in old if decision.change_id in change_ids}
    decided = {subject for decision in old if decision not in gone for subject in decision.subjects}
    back: list[Decision] = []
    still_replaced = {}
    for batch, entries in (data.get(REPLACED) or {}).items():
        earlier = [one for one in decisions_of(list(map(dict, entries))) if one.change_id not in change_ids]
        if batch in change_ids:
            back += [decision for decision in earlier if decided.isdisjoint(decision.subjects)]
        elif earlier:
            still_replaced[batch] = [quoted(decision.to_entry()) for decision in earlier]
    _exchange(data, old, gone, back)
    _put_replaced(data, still_replaced)
    return as_text(data, content)


def _exchange(data: Any, old: Sequence[Decision], gone: Collection[Decision], new: Sequence[Decision]) -> None:
    entries = data["decisions"] = data.get("decisions") or []
    for index in reversed([index for index, decision in enumerate(old) if decision in gone]):
        del entries[index]
    entries += [quoted(decision.to_entry()) for decision in new]


def _put_replaced(data: Any, replaced: dict[str, Any]) -> None:
    if replaced:
        data.pop(REPLACED, None)
        data.insert(list(data).index("decisions"), REPLACED, replaced)  # so that the entries stay last
    else:
        data.pop(REPLACED, None)
