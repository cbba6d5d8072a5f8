"""The files that a plan names. Those on another computer are refused.

Windows contacts a host, and offers it the user's credentials, as soon as a path on it is looked at. So these checks
read only the text of a name, and they apply on every system, since plans are passed around.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from projector.language import t
from projector.problems import Location, Problem
from projector.sources.plan_folder import PlanFolder
from projector.sources.toml_file import value_at
from projector.spec.values import as_typed

# \\host\share, the device paths \\?\ and \\.\, and the kernel's own \??\ ("File path formats on Windows systems").
_NETWORK_OR_DEVICE = re.compile(r"(?i)(?://[?.]|/\?\?)/(?:unc/)?|//+")
_DRIVE = re.compile(r"[a-z]:")
NAMED_FILES: tuple[Location, ...] = (
    ("font",),
    ("population", "table"),
    ("population", "spectrum"),
    ("areas", "table"),
    ("areas", "boundaries"),
    ("brief", "logo"),
)
FONT_SUFFIXES = (".ttf", ".otf", ".ttc")  # any other font is an installed one


def _names(document: Mapping[str, Any]) -> dict[Location, str]:
    return {place: name.strip() for place in NAMED_FILES if isinstance(name := value_at(document, place), str)}


def named_files(document: Mapping[str, Any]) -> dict[Location, str]:
    names = _names(document).items()
    return {place: name for place, name in names if place != ("font",) or name.lower().endswith(FONT_SUFFIXES)}


def network_path_problems(document: Mapping[str, Any], folder: PlanFolder) -> Iterator[Problem]:
    for location, name in _names(document).items():
        if folder.beside and is_on_another_computer(name, folder.beside):
            message = t(
                "{typed} is a network path outside this plan's folder, so it is not opened. Copy that file into the "
                "plan's folder, and give only its name.",
                typed=as_typed(name),
            )
            yield Problem(message, location)


def is_on_another_computer(name: str, folder: Path) -> bool:
    """A folder that is itself on the network counts as this computer's, since the user opened it."""
    if not _NETWORK_OR_DEVICE.match(name.replace("\\", "/")):
        return False
    parts = _parts(name)
    if not parts or any(not part.strip(". ") for part in parts):  # ".." could lead out again
        return True
    # A drive letter may stand for a share, so the folder has up to two names.
    folders = [_parts(str(own)) for own in (folder.absolute(), folder.resolve())]
    return not _DRIVE.fullmatch(parts[0]) and not any(own and parts[: len(own)] == own for own in folders)


def _parts(path: str) -> list[str]:
    path = path.replace("\\", "/").lower()
    prefix = _NETWORK_OR_DEVICE.match(path)
    return [part for part in path[prefix.end() if prefix else 0 :].split("/") if part not in ("", ".")]
