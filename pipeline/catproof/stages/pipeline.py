"""Bring a project's `dvc.yaml` up to the template, and keep what its owner has added."""

from importlib.resources import files
from pathlib import Path
from typing import Any

from catproof.model.errors import CatproofError
from catproof.model.settings import as_text, editor
from catproof.publish.swap import write_file

_OUTPUTS = ("outs", "metrics")
_OLD_ADVICE = b"# After upgrading catproof, run `dvc repro --force`.\n"


def is_outdated(path: Path) -> bool:
    content = path.read_bytes() if path.is_file() else b""
    return b"catproof stage extract" in content and b"code.stamp" not in content


def upgrade(path: Path) -> bool:
    """Whether there was anything to add."""
    from ruamel.yaml.error import YAMLError

    template = editor().load((files("catproof") / "templates/dvc.yaml.template").read_bytes())
    try:
        own = editor().load(path.read_bytes().removeprefix(_OLD_ADVICE))
        before = as_text(own)
        for name, wanted in template["stages"].items():
            _complete(own["stages"][name], wanted)
    except (YAMLError, KeyError, TypeError, AttributeError):
        raise CatproofError(f"{path}: it lacks the stages that `catproof init` writes. Nothing was changed") from None
    if is_changed := as_text(own) != before:
        write_file(path, as_text(own))
    return is_changed


def _complete(stage: Any, wanted: Any) -> None:
    if "always_changed" in wanted:
        stage["always_changed"] = True
    for key in ("deps", "outs"):
        own = [*map(_path_of, stage[key])]
        stage[key] += [
            entry for entry in wanted[key] if _path_of(entry).endswith(".stamp") and _path_of(entry) not in own
        ]
    ours = {_path_of(entry) for key in _OUTPUTS for entry in wanted.get(key, ())}
    for entries in (stage.get(key, ()) for key in _OUTPUTS):
        for index, entry in enumerate(entries):
            if (path := _path_of(entry)) in ours and isinstance(entry, str):
                entries[index] = {path: {"persist": True}}
            elif path in ours:
                entry[path]["persist"] = True


def _path_of(entry: Any) -> str:
    """An entry is a path, or a path with its options."""
    return entry if isinstance(entry, str) else str(next(iter(entry)))
