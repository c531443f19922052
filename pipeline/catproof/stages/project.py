"""Where a build keeps its files, and which files are its catalogs."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from catproof.model.errors import CatproofError

Tell = Callable[[str], None]
_NOT_CATALOGS = (".yaml", ".yml", ".dvc")
_OUTPUTS = ("interim", "work", "clean", "reports")


class Source(NamedTuple):
    name: str
    path: Path
    hints: Path | None


@dataclass(frozen=True)
class Project:
    root: Path

    def __truediv__(self, part: str) -> Path:
        return self.root / part

    def extract(self, source: str) -> Path:
        return self.root / "interim" / file_name(source)

    def records(self, source: str) -> Path:
        return self.root / "work/records" / file_name(source)

    @contextmanager
    def locked(self, tell: Tell) -> Iterator[None]:
        """Two builds into one folder take turns. The system frees the lock when its holder dies."""
        import filelock

        (self.root / ".catproof").mkdir(parents=True, exist_ok=True)
        lock = filelock.FileLock(self.root / ".catproof/lock")
        try:
            lock.acquire(timeout=0)
        except filelock.Timeout:
            tell(f"Waiting for another build into {self.root}")
            lock.acquire()
        try:
            yield
        finally:
            lock.release()


def file_name(source: str) -> str:
    return "".join(quote(char, safe="") if char in '/\\%:*?"<>|' else char for char in source) + ".json"


def find_sources(paths: Sequence[Path], project: Project) -> list[Source]:
    """Every file given or below a folder given, named by its stem, or by as much of its path as tells it apart."""
    outputs = [(project / name).resolve() for name in _OUTPUTS]
    found: dict[Path, Path] = {}
    for path in paths:
        if not path.exists():
            raise CatproofError(f"{path}: no such file or folder")
        for file in sorted(_files_below(path, frozenset())) if path.is_dir() else [path]:
            hidden = any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
            ours = path.is_dir() and any(file.resolve().is_relative_to(output) for output in outputs)
            if not (hidden or ours or file.suffix.lower() in _NOT_CATALOGS):
                found.setdefault(file.resolve(), file)
    if not found:
        raise CatproofError(f"{', '.join(map(str, paths))}: no catalogs here")
    names = {file: file.stem for file in found.values()}
    for depth in range(1, max(len(file.absolute().parts) for file in names)):
        taken = Counter(name.casefold() for name in names.values())
        clashing = [file for file, name in names.items() if taken[name.casefold()] > 1]
        stems = Counter(file.name for file in clashing)
        names |= {
            file: "/".join(file.absolute().parts[-depth:]) for file in clashing if depth == 1 or stems[file.name] > 1
        }
    return sorted(Source(name.encode(errors="replace").decode(), file, _hints(file)) for file, name in names.items())


def _files_below(folder: Path, above: frozenset[Path]) -> Iterator[Path]:
    """Linked folders are followed, unless they lead back to one above."""
    above |= {folder.resolve()}
    for path in folder.iterdir():
        if not path.is_dir():
            yield path
        elif path.resolve() not in above and not path.name.startswith("."):
            yield from _files_below(path, above)


def _hints(file: Path) -> Path | None:
    names = (base + suffix for base in (file.name, file.stem) for suffix in (".yaml", ".yml"))
    return next((path for name in names if (path := file.with_name(name)).is_file()), None)
