"""Opens and saves a scenario file. A save is atomic, and never overwrites changes made elsewhere."""

import hashlib
import os
import re
import shutil
import unicodedata
from dataclasses import replace
from pathlib import Path

from projector.app.open_plan import OpenPlan, PlanState, SavedFile
from projector.language import t
from projector.problems import InputError, RunError, shorten
from projector.report.files.folder import replacing_file
from projector.sources.text import decode, read_bytes
from projector.sources.toml_file import MAX_MEGABYTES

# What some system does not allow in a file's name.
_NOT_A_NAME = re.compile(r'[\x00-\x1f<>:"/\\|?*]|^[. ]|^(con|prn|aux|nul|com\d|lpt\d)\.', re.IGNORECASE)
# A mark that sets the direction could make one name look like another.
_INVISIBLE = re.compile(r"[\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_MOST_NAME_BYTES = 220  # a disk allows 255, and a download adds to the name


class NeedsNewName(RunError):
    """The file is no longer the one that was opened, or may not be written."""


def _fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def safe_name(given: str) -> str:
    """A file's own name in any script, with no folder, and changed only where some system would refuse it."""
    name = unicodedata.normalize("NFC", _INVISIBLE.sub("", re.split(r"[/\\]", given)[-1])).lstrip(". ")
    path = Path(_NOT_A_NAME.sub(lambda found: f"_{found[0]}" if found[1] else "_", name))
    suffix = path.suffix[:10]
    stem = path.stem.encode(errors="replace")[: _MOST_NAME_BYTES - len(suffix.encode())]
    return stem.decode(errors="ignore") + suffix


def opened(path: Path) -> OpenPlan:
    content = read_bytes(path, MAX_MEGABYTES)
    text, newline = decode(content, path), "\r\n" if b"\r\n" in content.replace(b"\0", b"") else "\n"
    return OpenPlan(SavedFile(path, text, _fingerprint(content), newline), PlanState(text))


def unsaved(name: str, text: str, is_a_copy: bool = False) -> OpenPlan:
    """A plan with no file yet. A copy of an example or an upload counts as unsaved work only once it is edited."""
    name = safe_name(f"{Path(safe_name(name)).stem or 'plan'}.toml")
    return OpenPlan(SavedFile(Path(name), text if is_a_copy else ""), PlanState(text))


def renamed(saved: SavedFile, typed: str) -> SavedFile:
    """Under another name in the same folder, where the files that the plan names are still found."""
    bare = _INVISIBLE.sub("", typed).strip()  # a name that is copied from the page brings its marks
    name = bare if bare.lower().endswith(".toml") else f"{bare}.toml"
    if _NOT_A_NAME.search(name) or len(name.encode(errors="replace")) > _MOST_NAME_BYTES:
        message = t("give a short name of letters and digits, such as plan_2030, with no folder.")
        raise InputError(shorten(typed), message)
    return replace(saved, path=saved.path.with_name(name), fingerprint=None)


def save(saved: SavedFile, text: str) -> SavedFile:
    content = text.replace("\n", saved.newline).encode()
    path = saved.path if saved.fingerprint is None else saved.path.resolve()  # a link stays a link
    with replacing_file(path) as draft:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if os.path.lexists(path):
            _check_may_overwrite(saved, path)
            shutil.copymode(path, draft)
    return replace(saved, text=text, fingerprint=_fingerprint(content))


def _check_may_overwrite(saved: SavedFile, path: Path) -> None:
    if saved.fingerprint is None:
        raise RunError(t("{name} already exists. Choose another name.", name=saved.path.name))
    if not path.is_file() or _fingerprint(path.read_bytes()) != saved.fingerprint:
        message = t(
            "{name} has changed on disk since you opened it, so it was not replaced. Save your work under a new name.",
            name=saved.path.name,
        )
        raise NeedsNewName(message)
    if not path.stat().st_mode & 0o200:
        raise NeedsNewName(t("{name} is read-only. Save your work under a new name.", name=saved.path.name))
