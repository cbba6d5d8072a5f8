"""Puts a set of output files in a folder: all of them or none, and never at the cost of anybody else's."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from projector.language import marked, t
from projector.problems import InputError, RunError, is_command_line, system_cause
from projector.report.files.staging import remove_if_empty, staging_in

MANIFEST = ".projector-files.json"  # for each command, the files that it wrote here and their fingerprints

Manifest = dict[str, dict[str, str]]


@contextmanager
def replacing(folder: Path, command: str, keep_edits: bool = False, keep_others: bool = False) -> Iterator[Path]:
    """An empty folder to write in. If all goes well, its files replace those that the command left in `folder`.

    `keep_edits` refuses to replace an edited file; `keep_others` spares earlier files that were not written again.
    """
    if folder.is_file():
        raise RunError(t("{folder} is a file, where a folder is needed. Nothing was changed.", folder=folder))
    try:
        created = [path for path in (folder, *folder.parents) if not path.exists()]
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with staging_in(folder) as workspace:
                yield workspace / "new"
                _publish(workspace, folder, command, keep_edits, keep_others)
        finally:
            remove_if_empty(created)
    except OSError as error:
        template = marked(
            "Cannot write to {folder}: {cause}. If one of its files is open in another program, close it; or "
            "choose another folder. Nothing was changed."
        )
        raise RunError(t(template, folder=folder, cause=system_cause(error))) from None


def refuse_existing(path: Path, force: bool) -> None:
    if os.path.lexists(path) and not force:
        raise InputError(path, t("already exists. Choose another name, or add --force to replace it."))


@contextmanager
def replacing_file(path: Path) -> Iterator[Path]:
    """A place to write. If all goes well, that file takes the place of `path` in one step."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with staging_in(path.parent) as workspace:
            yield workspace / "new" / "draft"
            (workspace / "new" / "draft").replace(path)
    except OSError as error:
        message = t("Cannot write {path}: {cause}. Nothing was changed.", path=path, cause=system_cause(error))
        raise RunError(message) from None


def _publish(workspace: Path, folder: Path, command: str, keep_edits: bool, keep_others: bool) -> None:
    new, old = workspace / "new", workspace / "old"
    manifest = _read_manifest(folder)
    written = {path.name: _fingerprint(path) for path in sorted(new.iterdir())}
    present = {path.name for path in folder.iterdir()}
    # Where the disk ignores case, as on Windows and macOS, a file may be there under another spelling.
    for name in {*written, MANIFEST} - present:
        if (folder / name).exists():
            present, manifest = present | {name}, _respelt(manifest, name)
    _refuse_foreign_files(folder, written, manifest)
    earlier = manifest.get(command, {})
    if keep_edits:
        _refuse_edited_files(folder, written.keys() & present, earlier)
    if keep_others:
        recorded, stale = earlier | written, []
    else:
        # Only names found in the folder itself are trusted, and a file that was edited since is now the user's.
        left_over = [name for name in earlier if name in present and name not in written]
        recorded, stale = written, [name for name in left_over if _fingerprint(folder / name) == earlier[name]]
    (new / MANIFEST).write_text(json.dumps(manifest | {command: recorded}, indent=2), encoding="ascii")

    moves = [(folder / name, old / name) for name in [*written, *stale, MANIFEST] if name in present]
    _move_all_or_none(moves + [(new / name, folder / name) for name in [*written, MANIFEST]])
    shutil.rmtree(old, ignore_errors=True)


def _refuse_foreign_files(folder: Path, names: Iterable[str], manifest: Manifest) -> None:
    ours = {name for files in manifest.values() for name in files}
    foreign = [name for name in names if (folder / name).is_dir() or ((folder / name).exists() and name not in ours)]
    if foreign:
        template = marked(
            "{folder} already holds {names}, which projector did not write there. "
            "Move what is in the way, or choose another folder. Nothing was changed."
        )
        raise RunError(t(template, folder=folder, names=", ".join(foreign)))


def _refuse_edited_files(folder: Path, names: Iterable[str], fingerprints: dict[str, str]) -> None:
    template = marked("{path} has been edited. Move it, or add {force} to replace it. Nothing was changed.")
    for name in names:
        if _fingerprint(folder / name) != fingerprints.get(name):
            raise RunError(t(template, path=folder / name, force="--force" if is_command_line.get() else "force=True"))


def _move_all_or_none(moves: list[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise


def _respelt(manifest: Manifest, name: str) -> Manifest:
    return {
        command: {name if own.casefold() == name.casefold() else own: mark for own, mark in files.items()}
        for command, files in manifest.items()
    }


def _read_manifest(folder: Path) -> Manifest:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
    except (FileNotFoundError, ValueError):
        return {}
    if not isinstance(manifest, dict):
        return {}
    return {command: files for command, files in manifest.items() if isinstance(files, dict)}


def _fingerprint(path: Path) -> str:
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
