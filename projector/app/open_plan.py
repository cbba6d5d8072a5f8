"""The plan that is open in one browser tab. It is immutable, so a duplicated tab cannot disturb the original."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from projector.problems import Location
from projector.sources.plan_folder import PlanFolder
from projector.sources.toml_editing import with_value
from projector.sources.toml_file import TomlFile, parse_toml, value_at

_MOST_UNDONE, _MOST_UNDONE_CHARACTERS = 200, 50_000_000


@lru_cache(maxsize=2)
def _parsed(text: str) -> TomlFile:
    return parse_toml(text, Path())


@dataclass(frozen=True)
class PlanState:
    """The scenario file's text, the files that go with it, and which path is on show. Undo goes back through these."""

    text: str
    goal: int = 0  # the position of the goal in the form
    scenario: str | None = None  # shown in place of that goal
    folder: PlanFolder = field(default_factory=PlanFolder)

    @property
    def document(self) -> dict[str, Any]:
        return _parsed(self.text).document

    def at(self, *location: str | int) -> Any:
        return value_at(self.document, location)

    def with_value(self, location: Location, value: object) -> "PlanState":
        text = _parsed(self.text).text  # parsing mends any no-break space where TOML allows none
        return replace(self, text=with_value(text, location, value))

    def with_key(self, location: Location, value: object) -> "PlanState":
        """None removes the key."""
        return self.without(*location) if value is None else self.with_value(location, value)

    def without(self, *location: str | int) -> "PlanState":
        """Removes a key if it is there, and its table if that is left empty."""
        state = self if self.at(*location) is None else self.with_value(location, None)
        return state.with_value(location[:-1], None) if location[:-1] and state.at(*location[:-1]) == {} else state


@dataclass(frozen=True)
class SavedFile:
    """Where a plan is saved, or will be."""

    path: Path
    text: str = ""  # as it was opened or last saved
    fingerprint: str | None = None  # of the file at that moment; None if there is no file yet
    newline: str = "\n"
    folder: PlanFolder = field(default_factory=PlanFolder)


@dataclass(frozen=True)
class OpenPlan:
    saved: SavedFile
    state: PlanState
    before: tuple[PlanState, ...] = ()
    after: tuple[PlanState, ...] = ()

    @property
    def has_unsaved_work(self) -> bool:
        return (self.state.text, self.state.folder.held) != (self.saved.text, self.saved.folder.held)

    def changed(self, state: PlanState, continues: bool = False) -> "OpenPlan":
        """A change that `continues` the last, as the steps of one drag do, is undone together with it."""
        if (state.text, state.folder) == (self.state.text, self.state.folder):
            return replace(self, state=state)
        most = min(_MOST_UNDONE, _MOST_UNDONE_CHARACTERS // (len(state.text) + 1))
        before = self.before if continues and self.before else (*self.before, self.state)[-most:]
        return replace(self, state=state, before=before, after=())

    def undone(self) -> "OpenPlan":
        if not self.before:
            return self
        return replace(self, state=self.before[-1], before=self.before[:-1], after=(self.state, *self.after))

    def redone(self) -> "OpenPlan":
        if not self.after:
            return self
        return replace(self, state=self.after[0], before=(*self.before, self.state), after=self.after[1:])
