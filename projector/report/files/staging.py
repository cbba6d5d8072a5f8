"""A hidden folder beside the outputs, in which they are written before they take their places."""

import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

_PREFIX, _LOCK = ".projector-", "lock"
_LOCKED_WITHIN_SECONDS = 60  # a folder with no lock may be one whose run is about to take it


@contextmanager
def staging_in(folder: Path) -> Iterator[Path]:
    """It holds the folders `new`, for what is written, and `old`, for what that replaces."""
    _clear_abandoned(folder)
    # Not mkdtemp: on Windows it lets only the owner open the results, and can retry for ever where it may not write.
    workspace = folder / f"{_PREFIX}{secrets.token_hex(4)}"
    workspace.mkdir()
    try:
        with (workspace / _LOCK).open("wb") as lock:
            _take(lock)
            (workspace / "new").mkdir()
            (workspace / "old").mkdir()
            yield workspace
    finally:
        _remove(workspace)


def remove_if_empty(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()


def _take(lock: IO[bytes]) -> bool:
    """Whether no other run holds it. The system lets a lock go when its run ends, however that happens."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


def _remove(workspace: Path) -> None:
    """Anything still in `old` could not be put back. It may be the only copy, so it stays."""
    shutil.rmtree(workspace / "new", ignore_errors=True)
    remove_if_empty([workspace / "old"])
    if not (workspace / "old").exists():
        shutil.rmtree(workspace, ignore_errors=True)


def _is_abandoned(workspace: Path) -> bool:
    if workspace.is_symlink() or any(path.name not in ("new", "old", "draft", _LOCK) for path in workspace.iterdir()):
        return False
    if not (workspace / "new").exists() or not (workspace / _LOCK).exists():
        return time.time() - workspace.stat().st_mtime > _LOCKED_WITHIN_SECONDS
    with (workspace / _LOCK).open("ab") as lock:
        return _take(lock)


def _clear_abandoned(folder: Path) -> None:
    """Undo what a killed run left: files that it had moved aside come back, unless their successors are in place."""
    for workspace in folder.glob(f"{_PREFIX}{'?' * 8}"):
        with suppress(OSError):
            if not _is_abandoned(workspace):
                continue
            for path in (workspace / "old").glob("*"):
                if not os.path.lexists(folder / path.name):
                    path.replace(folder / path.name)
                elif not (workspace / "new" / path.name).exists():
                    path.unlink()
            _remove(workspace)
