"""Temporary files. Each is deleted after use, and any that is left when the program ends."""

import re
import shutil
import tempfile
import unicodedata
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from projector.problems import SCRATCH_PREFIX

# What some system does not allow in a file's name.
NOT_A_NAME = re.compile(r'[\x00-\x1f<>:"/\\|?*]|^[. ]|^(con|prn|aux|nul|com\d|lpt\d)\.', re.IGNORECASE)
# A mark that sets the direction could make one name look like another.
INVISIBLE = re.compile(r"[\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
MOST_NAME_BYTES = 220  # a disk allows 255, and a download adds to the name
_in_use: set[Path] = set()


def safe_name(given: str) -> str:
    """A file's own name in any script, with no folder, and changed only where some system would refuse it."""
    name = unicodedata.normalize("NFC", INVISIBLE.sub("", re.split(r"[/\\]", given)[-1])).lstrip(". ")
    path = Path(NOT_A_NAME.sub(lambda found: f"_{found[0]}" if found[1] else "_", name))
    suffix = path.suffix[:10]
    stem = path.stem.encode(errors="replace")[: MOST_NAME_BYTES - len(suffix.encode())]
    return stem.decode(errors="ignore") + suffix


def _new_folder() -> Path:
    _in_use.add(folder := Path(tempfile.mkdtemp(prefix=SCRATCH_PREFIX)))
    return folder


def _remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    _in_use.discard(folder)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    folder = _new_folder()
    try:
        yield folder
    finally:
        _remove(folder)


def remove_scratch_folders() -> None:
    for folder in list(_in_use):
        _remove(folder)


class HeldFile:
    """A private copy of a file, which lasts as long as this object does."""

    def __init__(self, name: str, pieces: Iterable[bytes]) -> None:
        self.path = _new_folder() / (safe_name(name) or "_")
        weakref.finalize(self, _remove, self.path.parent)
        with self.path.open("wb") as file:
            file.writelines(pieces)
