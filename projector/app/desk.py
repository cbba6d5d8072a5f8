"""What one browser tab is working on. It never changes in place, so a copied tab cannot disturb its source."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from projector.problems import Location
from projector.sources.toml_editing import value_at, with_value
from projector.sources.toml_file import parse_toml

_MOST_UNDONE, _MOST_UNDONE_CHARACTERS = 200, 50_000_000


@dataclass(frozen=True)
class Settings:
    """The scenario file's text, and which of its paths are on show. Undo goes back through these."""

    text: str
    goal: int = 0  # the position of the goal in the form
    scenario: str | None = None  # shown in place of that goal
    compared: tuple[str, ...] = ()  # the scenarios on the chart beside it

    @property
    def document(self) -> dict[str, Any]:
        return parse_toml(self.text, Path()).document

    def at(self, *location: str | int) -> Any:
        return value_at(self.document, location)

    def with_value(self, location: Location, value: object) -> "Settings":
        mended = parse_toml(self.text, Path()).text  # of any no-break space where TOML allows none
        return replace(self, text=with_value(mended, location, value))


@dataclass(frozen=True)
class Home:
    """Where a plan is saved, or will be."""

    path: Path
    text: str = ""  # as it was opened or last saved
    fingerprint: str | None = None  # of the file at that moment; None if there is no file yet
    newline: str = "\n"


@dataclass(frozen=True)
class AreasTable:
    name: str
    content: bytes


@dataclass(frozen=True)
class Desk:
    home: Home
    settings: Settings
    before: tuple[Settings, ...] = ()
    after: tuple[Settings, ...] = ()
    areas: AreasTable | None = None

    @property
    def has_unsaved_work(self) -> bool:
        return self.settings.text != self.home.text

    def changed(self, settings: Settings, continues: bool = False) -> "Desk":
        """A change that `continues` the last, as the steps of one drag do, is undone together with it."""
        if settings.text == self.settings.text:
            return replace(self, settings=settings)
        most = min(_MOST_UNDONE, _MOST_UNDONE_CHARACTERS // (len(settings.text) + 1))
        before = self.before if continues and self.before else (*self.before, self.settings)[-most:]
        return replace(self, settings=settings, before=before, after=())

    def undone(self) -> "Desk":
        if not self.before:
            return self
        return replace(self, settings=self.before[-1], before=self.before[:-1], after=(self.settings, *self.after))

    def redone(self) -> "Desk":
        if not self.after:
            return self
        return replace(self, settings=self.after[0], before=(*self.before, self.settings), after=self.after[1:])
