"""What a build is made from: the paths of its catalogs, and the decisions and parameters that people have laid down."""

import hashlib
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from catproof.stages.project import Project
from catproof.stages.sources import Source
from catproof.validate.decisions import Decision, decisions_in, replaced_by
from catproof.validate.params import Params, load_params

Drafts = Mapping[Path, bytes]
"""The contents of settings files that are tried before they are saved."""


class Rulings(NamedTuple):
    params: Params
    decisions: list[Decision]
    decisions_file: str
    digests: dict[str, str]  # of the files that all this was or could have been read from
    borrowed: frozenset[Decision] = frozenset()  # from another folder's project, for files that may not be here


class Inputs(NamedTuple):
    project: Project
    paths: Sequence[Path]
    decisions: Path | None = None  # where it was named
    params: Path | None = None
    started_in: Path = Path()

    @property
    def decisions_files(self) -> list[Path]:
        """Those that are looked for. New decisions go into the first."""
        return self._places(self.decisions, "decisions.yaml")

    @property
    def settings_files(self) -> list[Path]:
        return [*self.decisions_files, *self._places(self.params, "params.yaml")]

    def _places(self, named: Path | None, name: str) -> list[Path]:
        """A file that is not named is looked for in the build's folder, then in the current one."""
        if named:
            return [named]
        is_started_there = self.project.root.resolve() == self.started_in.resolve()
        return [self.project / name] if is_started_there else [self.project / name, self.started_in / name]

    def rulings(self, sources: Sequence[Source], drafts: Drafts | None = None) -> Rulings:
        drafts = drafts or {}
        digests = {_relative(path.resolve(), self.project): digest_of(path) for path in self.settings_files}
        files = [path for path in self.decisions_files if self.decisions or path in drafts or path.is_file()]
        entries = {file: decisions_in(drafts[file] if file in drafts else file.read_bytes(), file) for file in files}
        own = entries.pop(self.decisions_files[0], ())
        names = {name for source in sources for name in (source.name, source.whole_path.stem)}
        lent = _lent([entry for found in entries.values() for entry in found], own, names)
        borrowed = frozenset(entry for entry in lent if entry.source not in names)
        return Rulings(self._params(), [*own, *lent], " and ".join(map(str, files)), digests, borrowed)

    def _params(self) -> Params:
        files = (path for path in self._places(self.params, "params.yaml") if self.params or path.is_file())
        return load_params(next(files, None))

    def to_json(self) -> dict[str, Any]:
        """With paths from the build's folder, so that a project can be moved."""
        paths = {"decisions": self.decisions, "params": self.params, "started_in": self.started_in.resolve()}
        named = {key: _relative(path, self.project) for key, path in paths.items() if path}
        return named | {"paths": [_relative(path, self.project) for path in self.paths]}

    @classmethod
    def from_json(cls, project: Project, stored: dict[str, Any]) -> "Inputs":
        def placed(path: str) -> Path:
            return Path(os.path.normpath(project.root.resolve() / path))

        named = {key: placed(path) for key, path in stored.items() if key != "paths"}
        return cls(project, list(map(placed, stored["paths"])), **named)


def _lent(entries: list[Decision], own: Sequence[Decision], names: set[str]) -> list[Decision]:
    """A project's decisions, for a build of some of its catalogs elsewhere."""
    overruled = {*own, *replaced_by(own, entries)}
    return [entry for entry in entries if (entry.source in names or entry.digest) and entry not in overruled]


def _relative(path: Path, project: Project) -> str:
    """A link keeps its own name, since a catalog is named by that."""
    whole = Path(os.path.abspath(path))
    return os.path.relpath(whole.parent.resolve() / whole.name, project.root.resolve())


def digest_of(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""
