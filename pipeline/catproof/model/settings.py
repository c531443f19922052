"""What the YAML files that users keep have in common: hints, decisions and parameters."""

import io
import re
from collections.abc import Collection
from typing import Any

import yaml


class SettingsError(ValueError):
    """What is wrong inside a settings file. The caller adds the file's name."""


class _Loader(yaml.SafeLoader):
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value if isinstance(key.value, str)]
        if twice := next((key for key in keys if keys.count(key) > 1), None):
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


def parse_versioned(content: bytes, newest: int, keys: Collection[str]) -> dict[str, Any]:
    """The mapping in a file. One without a version is version 1."""
    try:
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


def editor() -> Any:
    from ruamel.yaml import YAML

    editor = YAML()
    editor.preserve_quotes, editor.width = True, 1000
    editor.representer.add_representer(type(None), lambda to, _: to.represent_scalar("tag:yaml.org,2002:null", "null"))
    return editor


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


def as_text(data: Any) -> str:
    text = io.StringIO()
    editor().dump(data, text)
    return text.getvalue()
