"""Opens and saves a scenario file. A save is whole or not at all, and never replaces what it has not seen."""

import hashlib
import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

from projector.app.desk import Desk, Home, Settings
from projector.language import t
from projector.problems import InputError, RunError, shorten
from projector.report.files.folder import replacing_file
from projector.sources.text import decode, read_bytes
from projector.sources.toml_file import MAX_MEGABYTES

# What some system does not allow in a file's name.
_NOT_A_NAME = re.compile(r'[\x00-\x1f<>:"/\\|?*]|^[. ]|^(con|prn|aux|nul|com\d|lpt\d)\.', re.IGNORECASE)
_MOST_NAME_CHARACTERS = 100


class NeedsNewName(RunError):
    """The file is no longer the one that was opened, or may not be written."""


def _fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def opened(path: Path) -> Desk:
    content = read_bytes(path, MAX_MEGABYTES)
    text, newline = decode(content, path), "\r\n" if b"\r\n" in content.replace(b"\0", b"") else "\n"
    return Desk(Home(path, text, _fingerprint(content), newline), Settings(text))


def unsaved(name: str, text: str, is_a_copy: bool = False) -> Desk:
    """A plan with no file yet. A copy of something that exists elsewhere is no work to lose."""
    name = Path(name.replace("\\", "/")).stem[: _MOST_NAME_CHARACTERS - 5] + ".toml"
    return Desk(Home(Path("plan.toml" if _NOT_A_NAME.search(name) else name), text * is_a_copy), Settings(text))


def renamed(home: Home, typed: str) -> Home:
    """Under another name in the same folder, where the files that the plan names are still found."""
    name = typed.strip() if typed.strip().lower().endswith(".toml") else f"{typed.strip()}.toml"
    if _NOT_A_NAME.search(name) or len(name) > _MOST_NAME_CHARACTERS:
        message = t("give a short name of letters and digits, such as plan_2030, with no folder.")
        raise InputError(shorten(typed), message)
    return replace(home, path=home.path.with_name(name), fingerprint=None)


def save(home: Home, text: str) -> Home:
    content = text.replace("\n", home.newline).encode()
    path = home.path if home.fingerprint is None else home.path.resolve()  # a link stays a link
    with replacing_file(path) as draft:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if os.path.lexists(path):
            _refuse_unless_ours(home, path)
            shutil.copymode(path, draft)
    return replace(home, text=text, fingerprint=_fingerprint(content))


def _refuse_unless_ours(home: Home, path: Path) -> None:
    if home.fingerprint is None:
        raise RunError(t("{name} already exists. Choose another name.", name=home.path.name))
    if not path.is_file() or _fingerprint(path.read_bytes()) != home.fingerprint:
        message = t(
            "{name} has changed on disk since you opened it, so it was not replaced. Save your work under a new name.",
            name=home.path.name,
        )
        raise NeedsNewName(message)
    if not path.stat().st_mode & 0o200:
        raise NeedsNewName(t("{name} is read-only. Save your work under a new name.", name=home.path.name))
