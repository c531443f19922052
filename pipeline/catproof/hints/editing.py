"""The single settings of a file of hints, and how one is changed without touching the others or their comments."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from catproof.hints.hint_file import KEYS, REPLACED, VERSION, hints_of, listed
from catproof.model.settings import as_text, editable, parse_versioned, quoted

_WHICH_TABLE = ("anchor", "page", "header")
Written = dict[str, Any]
"""A file's hints as plain data."""


class Setting(NamedTuple):
    """One thing that a file of hints lays down, such as the maker, one new name, or the columns of one table."""

    key: str
    subject: str = ""  # of `rename` the old name, and of `skip_pages` the page or stretch
    anchor: str = ""  # of a table. The setting's value is then a list, since series side by side have an entry each
    page: int | None = None

    @property
    def name(self) -> str:
        """Such as "rename XY 100", or "columns of 20 47 17"."""
        of_table = f"of {self.anchor}" if self.anchor else ""
        on_page = f"on page {self.page}" if self.page else ""
        return " ".join(filter(None, [self.key, self.subject, of_table, on_page]))


Values = Mapping[Setting, Any]
"""The new value of each setting, or None to remove it."""


def settings_in(written: Written) -> dict[Setting, Any]:
    settings: dict[Setting, Any] = {}
    for key, value in written.items():
        if key == "rename":
            settings |= {Setting(key, old): new for old, new in value.items()}
        elif key == "skip_pages":
            settings |= {Setting(key, str(pages)): True for pages in listed(value)}
        elif key == "tables":
            for setting, one in _of_tables(value):
                settings.setdefault(setting, []).append(one)
        elif key != REPLACED:
            settings[Setting(key)] = value
    return settings


def _of_tables(entries: list[Written]) -> Iterator[tuple[Setting, Any]]:
    for entry in entries:
        for key in (key for key in entry if key not in _WHICH_TABLE and entry[key]):
            yield Setting(key, "", entry["anchor"], entry.get("page")), entry[key]


def earlier_value(written: Written, setting: Setting) -> Any:
    """What the present value of a setting has replaced, or None."""
    values = written.get(REPLACED, {}).get(setting.name)
    return values[-1] if values else None


def with_values(content: bytes | None, written: Written, values: Values, *, is_undo: bool = False) -> str:
    """The new text of a file of hints. Without a `content` there is no such file yet, and it begins as `written`.

    A value that gives way to another is kept under `replaced`, and an undo takes it from there.
    """
    data = editable(content or b"", VERSION)
    data.update(quoted(written) if content is None else {})
    present = settings_in(written)
    for setting, value in values.items():
        _put(data, setting, value)
        earlier = list(written.get(REPLACED, {}).get(setting.name, []))
        if value is None or is_undo:
            earlier = [] if value is None else earlier[:-1]
        elif present.get(setting) not in (None, value):
            earlier.append(present[setting])
        _put_into_mapping(data, REPLACED, setting.name, earlier or None)
    text = as_text(data, content or b"")
    hints_of(parse_versioned(text.encode(), VERSION, KEYS))
    return text


def _put(data: Any, setting: Setting, value: Any) -> None:
    if setting.anchor:
        _put_into_table(data, setting, value or [])
    elif setting.key == "rename":
        _put_into_mapping(data, setting.key, setting.subject, value)
    elif setting.key == "skip_pages":
        pages = [pages for pages in listed(data.get(setting.key) or []) if str(pages) != setting.subject]
        new = int(setting.subject) if setting.subject.isdigit() else quoted(setting.subject)
        _put_or_remove(data, setting.key, [*pages, new] if value else pages)
    else:
        _put_or_remove(data, setting.key, quoted(value))


def _put_or_remove(mapping: Any, key: str, value: Any) -> None:
    if value:
        mapping[key] = value
    else:
        mapping.pop(key, None)


def _put_into_mapping(data: Any, key: str, subject: str, value: Any) -> None:
    mapping = data.get(key) or {}
    _put_or_remove(mapping, quoted(subject), quoted(value))
    _put_or_remove(data, key, mapping)


def _put_into_table(data: Any, setting: Setting, values: list[Any]) -> None:
    """The first value goes into the table's first entry, the second into its second. An entry left bare is removed."""
    entries = data.get("tables") or []
    own = [entry for entry in entries if (entry["anchor"], entry.get("page")) == (setting.anchor, setting.page)]
    while len(own) < len(values):
        own.append({"anchor": quoted(setting.anchor)} | ({"page": setting.page} if setting.page else {}))
        entries.append(own[-1])
    for number, entry in enumerate(own):
        value = values[number] if number < len(values) else None
        _put_or_remove(entry, setting.key, on_one_line(value) if value and setting.key == "columns" else quoted(value))
        if "columns" not in entry:
            entry.pop("header", None)
    for index in reversed(range(len(entries))):
        if set(entries[index]) <= set(_WHICH_TABLE) and any(entries[index] is entry for entry in own):
            del entries[index]
    _put_or_remove(data, "tables", entries)


def on_one_line(columns: Mapping[Any, Any]) -> Any:
    """A table's columns as a person would type them."""
    from ruamel.yaml.comments import CommentedMap

    typed = CommentedMap(sorted((int(position), given) for position, given in columns.items()))
    typed.fa.set_flow_style()
    return typed
