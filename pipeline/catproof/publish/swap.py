"""Replace files and folders so that a reader, a kill or a full disk finds the old one or the new one, never half."""

import ctypes
import os
import shutil
import stat
import sys
from collections.abc import Iterator
from pathlib import Path

from catproof.publish.ownership import PACKAGE, is_guest, members

_AT_FDCWD, _RENAME_EXCHANGE, _RENAME_SWAP = -100, 2, 2


def write_file(path: Path, content: str | bytes | Iterator[bytes]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    try:
        if isinstance(content, Iterator):
            with draft.open("wb") as file:
                file.writelines(content)
        else:
            draft.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def rewrite_file(path: Path, text: str) -> None:
    """For a file that people keep. It keeps its mode, and a link to it stays a link."""
    target = path.resolve()
    mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else None
    write_file(target, text)
    if mode is not None:
        target.chmod(mode)


def emptied(folder: Path) -> Path:
    """A data package goes last, since it marks the other files as a build's."""
    folder.mkdir(parents=True, exist_ok=True)
    _unlock(folder)
    for path in sorted(members(folder), key=lambda path: path.name == PACKAGE):
        path.unlink()
    return folder


def _unlock(folder: Path) -> None:
    """Files keep their mode where they can be deleted with it: they may be hard links into DVC's cache."""
    for path in [folder, *(folder.iterdir() if sys.platform == "win32" else ())]:
        if not os.access(path, os.W_OK):
            path.chmod(path.stat().st_mode | stat.S_IWUSR)


def beside(target: Path, role: str) -> Path:
    target = target.resolve()
    return target.with_name(f".{target.name}.{role}")


def recover(target: Path) -> None:
    """Finish off what a killed `replace_folder` left behind."""
    if beside(target, "old").exists() and not target.exists():
        beside(target, "old").rename(target.resolve())
    for folder in filter(Path.exists, (beside(target, "old"), beside(target, "new"))):
        _unlock(folder)
        shutil.rmtree(folder, ignore_errors=True)


def replace_folder(source: Path, target: Path) -> None:
    recover(target)
    target, new = target.resolve(), beside(target, "new")
    guests = list(filter(is_guest, target.iterdir())) if target.exists() else []
    try:
        new.mkdir()
        for path in [*members(source), *guests]:
            with shutil.copyfile(path, new / path.name).open("rb+") as file:
                os.fsync(file.fileno())
        mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else None
        if target.exists():
            _unlock(target)
        if not (target.exists() and _exchange(new, target)):
            if target.exists():
                target.rename(beside(target, "old"))
            new.rename(target)
        if mode is not None:
            target.chmod(mode)
    finally:
        recover(target)


def _exchange(a: Path, b: Path) -> bool:
    """Swap two folders in one step, where the system can. Elsewhere the target is absent for an instant."""
    library = ctypes.CDLL(None) if sys.platform != "win32" else None
    if call := getattr(library, "renameat2", None):
        return bool(call(_AT_FDCWD, bytes(a), _AT_FDCWD, bytes(b), _RENAME_EXCHANGE) == 0)
    if call := getattr(library, "renamex_np", None):
        return bool(call(bytes(a), bytes(b), _RENAME_SWAP) == 0)
    return False
