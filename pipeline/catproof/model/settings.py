"""What the YAML files that users keep have in common: hints, decisions and parameters."""

import difflib
import io
import re
from collections import Counter
from collections.abc import Collection
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import yaml

if TYPE_CHECKING or not yaml.__with_libyaml__:
    from yaml import SafeLoader as _SafeLoader
else:
    from yaml import CSafeLoader as _SafeLoader

MOST_BYTES = 20_000_000
MOST_VALUES = 2_000_000  # counted as often as an alias repeats them
MOST_DEPTH = 20


class SettingsError(ValueError):
    """What is wrong inside a settings file. The caller adds the file's name."""


class _Loader(_SafeLoader):
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = Counter(key.value for key, _ in node.value if isinstance(key.value, str))
        if twice := next((key for key, count in keys.items() if count > 1), None):
            raise SettingsError(f"line {node.start_mark.line + 1}: `{twice}` is given twice")
        return super().construct_mapping(node, deep)

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        if isinstance(node, yaml.ScalarNode):
            node.value.encode()  # refuses half a character, such as "\ud800"
            if node.tag.endswith((":int", ":float")) and re.match(r"[-+]?0[0-9xb_]|.*:", node.value):
                raise SettingsError(
                    f"line {node.start_mark.line + 1}: write {node.value} as a plain number, or quote it"
                )
        return super().construct_object(node, deep)


def _require_within_limits(content: bytes) -> None:
    """Look at the file's events before anything is built from them: a few aliases can stand for billions of values."""
    if len(content) > MOST_BYTES:
        raise SettingsError(f"too large: the limit is {MOST_BYTES:,} bytes")
    values = 0
    sizes: dict[str | None, int] = {}  # of what each anchor stands for
    opened: list[tuple[str | None, int]] = []  # per open list or mapping, its anchor and the values before it
    for event in yaml.parse(content, _Loader):
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, values))
            sizes[event.anchor] = MOST_VALUES  # an alias of it from inside would never end
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = values - before
        values += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if len(opened) > MOST_DEPTH:
            raise SettingsError(f"nested too deeply: the limit is {MOST_DEPTH} levels")
        if values > MOST_VALUES:
            raise SettingsError(f"too large: the limit is {MOST_VALUES:,} values, with all that its aliases repeat")


def parse_versioned(content: bytes, newest: int, keys: Collection[str]) -> dict[str, Any]:
    """The mapping in a file. One without a version is version 1."""
    try:
        _require_within_limits(content)
        data = yaml.load(content, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise SettingsError(f"{line}not valid YAML ({error.problem})") from None
    except yaml.YAMLError:
        raise SettingsError("not text in UTF-8 or UTF-16") from None
    except ValueError as error:
        raise SettingsError(str(error)) from None
    if not isinstance(data := {} if data is None else data, dict):
        raise SettingsError(f"expected the keys {', '.join(keys)}")
    version = data.pop("version", 1)
    if not isinstance(version, int) or not 1 <= version <= newest:
        raise SettingsError(f"format version {version!r} is unknown: this catproof reads up to version {newest}")
    if unknown := [str(key) for key in data if key not in keys]:
        raise SettingsError(f"unknown key `{unknown[0]}`; the keys are {', '.join(keys)}")
    return data


def require_lists(given: Any, key: str) -> None:
    if not isinstance(given, dict) or not all(isinstance(values, list) for values in given.values()):
        raise SettingsError(f"`{key}` must give each name a list. It is written by the review, and may be deleted")


def editor() -> Any:
    from ruamel.yaml import YAML

    editor = YAML()
    editor.preserve_quotes, editor.width = True, 1000
    editor.representer.add_representer(type(None), lambda to, _: to.represent_scalar("tag:yaml.org,2002:null", "null"))
    editor.representer.add_representer(float, _without_exponent)
    return editor


def _without_exponent(representer: Any, value: float) -> Any:
    """The reader takes 1e-05 for text."""
    text = f"{Decimal(repr(value)):f}"
    return representer.represent_scalar("tag:yaml.org,2002:float", text if "." in text else f"{text}.0")


def editable(content: bytes, version: int) -> Any:
    """A file's mapping with its comments, marked with the version that it is about to be written in."""
    data = editor().load(content) or editor().load(f"version: {version}")
    data["version"] = version
    return data


def quoted(value: Any) -> Any:
    """The editor writes YAML 1.2, and the reader takes a bare `no` or `1:2` for something else."""
    from ruamel.yaml.scalarstring import DoubleQuotedScalarString

    if isinstance(value, dict):
        return {key: quoted(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return list(map(quoted, value))
    return DoubleQuotedScalarString(value) if isinstance(value, str) else value


def as_text(data: Any, earlier: bytes = b"") -> str:
    """With every line of comment that the `earlier` text has. The editor deletes those below an entry with it."""
    stream = io.StringIO()
    editor().dump(data, stream)
    old, new = (text.splitlines() for text in (earlier.decode(errors="replace"), stream.getvalue()))
    lost = Counter(filter(_is_comment, map(str.strip, old))) - Counter(map(str.strip, new))
    if not lost:
        return stream.getvalue()
    lines = []
    for _, old_start, old_stop, start, stop in difflib.SequenceMatcher(None, old, new).get_opcodes():
        lines += [
            *new[start:stop],
            *(line for line in old[old_start:old_stop] if _is_lost(line, lost, new[start:stop])),
        ]
    return "\n".join(lines) + "\n"


def _is_comment(line: str) -> bool:
    return line.startswith("#")


def _is_lost(line: str, lost: Collection[str], kept: Collection[str]) -> bool:
    return line.strip() in lost and line not in kept
