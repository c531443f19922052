"""Which files are a build's catalogs, what each is called, and where its hints are."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePath, PurePosixPath
from typing import NamedTuple

from catproof.model.errors import CatproofError, UnreadableError
from catproof.publish.ownership import PACKAGE, SYSTEM_FILES, is_ours
from catproof.read import archives, limits
from catproof.read.archives import Member
from catproof.read.formats import format_of
from catproof.stages.project import Project

_HINTS = (".yaml", ".yml")
_NOT_CATALOGS = (*_HINTS, ".dvc", ".lnk", ".url")
_LITTER = (*SYSTEM_FILES, "__macosx")
_NOTES = ("readme", "license", "licence", "copying")
_OUTPUTS = ("interim", "work", "clean", "reports")


class Source(NamedTuple):
    name: str
    path: Path  # of the file, or of the archive that holds it
    member: Member = ()
    fault: str = ""  # why its archive cannot be opened
    draft: bytes | None = None  # hints that are tried before they are saved

    @property
    def whole_path(self) -> PurePath:
        return PurePath(*self.path.absolute().parts, *(p for name in self.member for p in _parts(name)))

    @property
    def file(self) -> str:
        return self.whole_path.name.encode(errors="replace").decode()

    def content(self, as_bytes: bool = False) -> Path | bytes:
        if self.fault or not self.path.is_file():
            raise UnreadableError(self.fault or "not a regular file")
        limits.enforce(self.path.stat().st_size, limits.FILE_BYTES, "bytes")
        if self.member:
            return archives.unpacked(self.path, self.member)
        return self.path.read_bytes() if as_bytes else self.path

    def digest(self) -> str:
        if isinstance(content := self.content(), bytes):
            return hashlib.sha256(content).hexdigest()
        with content.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()

    def hints_file(self) -> Path:
        """Where its hints are, or would be. Those of a catalog in an archive may stand beside the archive."""
        paths = [self.path.with_name(name) for name in self._hints_names()]
        return next((path for path in paths if os.path.isfile(path)), paths[len(_HINTS)])

    def hints(self) -> tuple[bytes, str]:
        """Their content, and the name of their file."""
        if self.draft is not None:
            return self.draft, self.hints_file().name
        if os.path.isfile(path := self.hints_file()):  # which is false for too long a name, where Path raises
            return path.read_bytes(), path.name
        for name in self._hints_names() if self.member else ():
            folder, slash, _ = self.member[-1].rpartition("/")
            try:
                return archives.unpacked(self.path, (*self.member[:-1], folder + slash + name)), name
            except KeyError:
                continue
        return b"", ""

    def _hints_names(self) -> list[str]:
        return [base + suffix for base in (self.whole_path.name, self.whole_path.stem) for suffix in _HINTS]


def hints_files_of(sources: Sequence[Source]) -> dict[str, Path]:
    """Where each source's hints are written. Those named for a stem would also steer another file with that stem."""
    paths = {source: source.hints_file() for source in sources}
    users = Counter(paths.values())
    shared = {source for source, path in paths.items() if users[path] > 1 and source.name != source.whole_path.stem}
    return {s.name: path.with_name(f"{s.whole_path.name}.yaml") if s in shared else path for s, path in paths.items()}


def _parts(name: str) -> list[str]:
    return [part for part in PurePosixPath(name.replace("\\", "/")).parts if part not in ("/", "..")]


def find_sources(paths: Sequence[Path], project: Project) -> list[Source]:
    """Every file given or below a folder given, named by its stem, or by as much of its path as tells it apart."""
    outputs = [_real(project / name) for name in _OUTPUTS]
    found: dict[Path, Path] = {}
    for path in paths:
        if not os.path.lexists(path):
            raise CatproofError(f"{path}: no such file or folder")
        for file in sorted(_files_below(path, frozenset())) if path.is_dir() else [path]:
            ours = path.is_dir() and any(_real(file).is_relative_to(output) for output in outputs)
            if not ours and file.suffix.lower() not in _NOT_CATALOGS and _is_catalog(file.relative_to(path).parts):
                found.setdefault(_real(file), file)
    if not found:
        raise CatproofError(f"{', '.join(map(str, paths))}: no catalogs here" if paths else "no catalog was named")
    return sorted(_named([source for file in found.values() for source in _sources_in(file)]))


def _real(path: Path) -> Path:
    """`Path.resolve` raises for a link to itself."""
    return Path(os.path.realpath(path))


def _is_catalog(parts: Sequence[str]) -> bool:
    """By its path below a folder or in an archive. A file that was named itself has none."""
    if any(part.startswith((".", "~$")) or part.lower() in _LITTER for part in parts):
        return False
    name = PurePath(*parts[-1:])
    is_note = name.name.lower().partition(".")[0] in _NOTES
    return not (is_note or name.suffix.lower() in _NOT_CATALOGS)


def _sources_in(file: Path) -> list[Source]:
    try:
        is_archive = file.is_file() and format_of(file) == "zip" and archives.kind_of(file) == "archive"
        members = archives.members_of(file) if is_archive else []
    except UnreadableError as error:
        return [Source("", file, fault=str(error))]
    except OSError:
        members = []  # reading it will tell
    catalogs = [member for member in members if _is_catalog([part for name in member for part in _parts(name)])]
    return [Source("", file, member) for member in catalogs or [()]]


def _named(sources: list[Source]) -> Iterator[Source]:
    paths = {source: source.whole_path for source in sources}
    names = {source: path.stem for source, path in paths.items()}
    for depth in range(1, max(len(path.parts) for path in paths.values())):
        taken = Counter(name.casefold() for name in names.values())
        clashing = [source for source, name in names.items() if taken[name.casefold()] > 1]
        files = Counter(paths[source].name.casefold() for source in clashing)
        names |= {
            s: "/".join(paths[s].parts[-depth:]) for s in clashing if depth == 1 or files[paths[s].name.casefold()] > 1
        }
    seen: Counter[str] = Counter()
    for source, name in names.items():
        seen[name.casefold()] += 1
        name += f" ({seen[name.casefold()]})" if seen[name.casefold()] > 1 else ""
        yield source._replace(name=name.encode(errors="replace").decode())


def _files_below(folder: Path, above: frozenset[Path]) -> Iterator[Path]:
    """Linked folders are followed, unless they lead back to one above. One that cannot be listed counts as a file."""
    above |= {_real(folder)}
    for path in folder.iterdir():
        if not (os.path.isdir(path) and os.access(path, os.R_OK | os.X_OK)):
            yield path
        elif _real(path) not in above and not path.name.startswith(".") and not _is_result(path):
            yield from _files_below(path, above)


def _is_result(folder: Path) -> bool:
    """Whether another build has written it: a release under any name, or an output beside a release or a report."""
    marks = (
        folder.parent / "clean" / PACKAGE,
        folder.parent / "reports/metrics.json",
        folder.parent / "work/review.json",
    )
    return is_ours(folder / PACKAGE) or (folder.name in _OUTPUTS and any(map(is_ours, marks)))
