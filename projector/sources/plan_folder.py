"""Where the files that a plan names are found: beside it, or among the copies that came with it."""

import posixpath
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from projector.language import t
from projector.problems import InputError
from projector.sources.scratch import HeldFile


def name_key(name: str) -> str:
    """The same for every way that Windows or macOS would take for one name."""
    return unicodedata.normalize("NFC", posixpath.normpath(name.replace("\\", "/"))).casefold()


@dataclass(frozen=True)
class PlanFolder:
    beside: Path | None = Path()  # None for a packed plan, which may read nothing but what it holds
    held: Mapping[str, HeldFile] = field(default_factory=dict)  # by their names in a packed plan
    own_name: str = ""  # the scenario file's, in a packed plan

    def file(self, name: str) -> Path:
        """The name may have either kind of slash. Raises `InputError` if a packed plan lacks the file."""
        if (member := self.member(name)) is not None:
            return self.held[member].path
        if self.beside is None:
            raise InputError(name, t("is not in the packed plan, which reads no file outside itself."))
        return self.beside / name.replace("\\", "/")

    def member(self, name: str) -> str | None:
        """The held file that a name means. People pack files without their folders, so it may be beside the plan."""
        members = {name_key(own): own for own in self.held}
        places = (self.place_of(own) for own in (name, posixpath.basename(name_key(name))))
        return next((members[key] for key in map(name_key, places) if key in members), None)

    def place_of(self, name: str) -> str:
        """In a packed plan."""
        return posixpath.normpath(PurePosixPath(self.own_name).parent / name.replace("\\", "/"))

    def holding(self, file: HeldFile) -> "PlanFolder":
        """In place of any file of the same name."""
        place = self.place_of(file.path.name)
        others = {name: own for name, own in self.held.items() if name_key(name) != name_key(place)}
        return replace(self, held=others | {place: file})

    def without(self, name: str) -> "PlanFolder":
        member = self.member(name)
        return replace(self, held={own: file for own, file in self.held.items() if own != member})
