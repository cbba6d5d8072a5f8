"""Opens and saves a plan, packed or not. A save is atomic, and never overwrites changes made elsewhere."""

import hashlib
import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

from projector.app.attachments import names_files, packed_plan
from projector.app.open_plan import OpenPlan, PlanState, SavedFile
from projector.language import t
from projector.problems import InputError, RunError, shorten
from projector.report.files.folder import replacing_file
from projector.sources.packed_plan import MAX_MEGABYTES, SUFFIX, is_packed
from projector.sources.plan_folder import PlanFolder
from projector.sources.scratch import INVISIBLE, MOST_NAME_BYTES, NOT_A_NAME, safe_name
from projector.sources.text import decode, read_bytes
from projector.sources.toml_file import read_plan


class NeedsNewName(RunError):
    """The file is no longer the one that was opened, or may not be written."""


def _fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def opened(path: Path) -> OpenPlan:
    content, folder = read_plan(path)
    text, newline = decode(content, path), "\r\n" if b"\r\n" in content.replace(b"\0", b"") else "\n"
    fingerprint = _fingerprint(read_bytes(path, MAX_MEGABYTES) if is_packed(path) else content)
    return OpenPlan(SavedFile(path, text, fingerprint, newline, folder), PlanState(text, folder=folder))


def unsaved(name: str, text: str, is_a_copy: bool = False, folder: PlanFolder | None = None) -> OpenPlan:
    """A plan with no file yet. A copy of an example or an upload counts as unsaved work only once it is edited."""
    suffix, folder = SUFFIX if is_packed(Path(name)) else ".toml", folder or PlanFolder()
    name = safe_name(f"{Path(safe_name(name)).stem or 'plan'}{suffix}")
    return OpenPlan(SavedFile(Path(name), text if is_a_copy else "", folder=folder), PlanState(text, folder=folder))


def needs_packing(plan: OpenPlan) -> bool:
    """Whether it holds files that a scenario file by itself would lose."""
    return not is_packed(plan.saved.path) and names_files(plan.state, only_held=True)


def renamed(plan: OpenPlan, typed: str) -> SavedFile:
    """Under another name in the same folder, where the files that the plan names are still found."""
    bare = INVISIBLE.sub("", typed).strip()  # a name that is copied from the page brings its marks
    stem = re.sub(r"(?i)\.(toml|zip)$", "", bare)
    suffix = SUFFIX if names_files(plan.state, only_held=True) else bare[len(stem) :] or plan.saved.path.suffix
    name = stem + (suffix if suffix.lower() == SUFFIX else ".toml")
    if NOT_A_NAME.search(name) or len(name.encode(errors="replace")) > MOST_NAME_BYTES:
        message = t("give a short name of letters and digits, such as plan_2030, with no folder.")
        raise InputError(shorten(typed), message)
    return replace(plan.saved, path=plan.saved.path.with_name(name), fingerprint=None)


def content_of(saved: SavedFile, state: PlanState) -> bytes:
    scenario = state.text.replace("\n", saved.newline).encode()
    return packed_plan(state, saved.path, scenario) if is_packed(saved.path) else scenario


def save(saved: SavedFile, state: PlanState) -> SavedFile:
    content = content_of(saved, state)
    path = saved.path if saved.fingerprint is None else saved.path.resolve()  # a link stays a link
    with replacing_file(path) as draft:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if os.path.lexists(path):
            _check_may_overwrite(saved, path)
            shutil.copymode(path, draft)
    return replace(saved, text=state.text, folder=state.folder, fingerprint=_fingerprint(content))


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
