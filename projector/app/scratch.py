"""Temporary folders for uploads and downloads. Each is deleted after use, and any that is left when the page stops."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_PREFIX = "projector-app-"
_IN_A_MESSAGE = re.compile(re.escape(str(Path(tempfile.gettempdir(), _PREFIX))) + r"\w+" + re.escape(os.sep))
_in_use: set[Path] = set()


@contextmanager
def scratch_folder() -> Iterator[Path]:
    _in_use.add(folder := Path(tempfile.mkdtemp(prefix=_PREFIX)))
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        _in_use.discard(folder)


def remove_scratch_folders() -> None:
    for folder in list(_in_use):
        shutil.rmtree(folder, ignore_errors=True)


def without_scratch(message: str) -> str:
    """An uploaded file is called by its own name."""
    return _IN_A_MESSAGE.sub("", message)
