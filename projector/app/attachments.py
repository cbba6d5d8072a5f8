"""The files that a plan names: giving it one, taking one away, and packing them all."""

import posixpath
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from projector.app.open_plan import PlanState
from projector.language import t
from projector.problems import InputError, Location
from projector.sources.dhs.selection import WOMEN_SUFFIXES
from projector.sources.packed_plan import leads_out, packed
from projector.sources.plan_folder import PlanFolder, name_key
from projector.sources.scratch import HeldFile
from projector.sources.text import MEGABYTE
from projector.spec.named_files import FONT_SUFFIXES, is_on_another_computer, named_files

CENSUS, AREAS_TABLE, BOUNDARIES, LOGO = (
    ("population", "table"),
    ("areas", "table"),
    ("areas", "boundaries"),
    ("brief", "logo"),
)
_TABLES = (".csv", ".tsv", ".txt", ".xlsx")
SUFFIXES: dict[Location, tuple[str, ...]] = {
    CENSUS: _TABLES,
    AREAS_TABLE: (*_TABLES, ".json"),
    BOUNDARIES: (".geojson", ".json"),
    LOGO: (".png", ".jpg", ".jpeg"),
    ("population", "spectrum"): (".pjnz",),
    ("font",): FONT_SUFFIXES,
}
# The keys that say how to read a file, and that go when it does.
_OWN_KEYS: dict[Location, tuple[str, ...]] = {
    CENSUS: ("sheet", "unit", "year", "place", "rates_from"),
    AREAS_TABLE: ("sheet",),
}


def held_copy(path: Path, name: str = "") -> HeldFile:
    with path.open("rb") as file:
        return HeldFile(name or path.name, iter(lambda: file.read(MEGABYTE), b""))


def with_file(state: PlanState, location: Location, file: HeldFile) -> PlanState:
    folder, others = state.folder, named_files(state.document)
    if (old := others.pop(location, None)) and old not in others.values():
        folder = folder.without(old)
    taken = {posixpath.basename(name_key(name)) for name in others.values()}
    while name_key(file.path.name) in taken:
        file = held_copy(file.path, f"_{file.path.name}")
    return replace(state.with_value(location, file.path.name), folder=folder.holding(file))


def without_file(state: PlanState, location: Location) -> PlanState:
    others = named_files(state.document)
    if (name := others.pop(location, None)) and name not in others.values():
        state = replace(state, folder=state.folder.without(name))
    for key in _OWN_KEYS.get(location, ()):
        state = state.without(*location[:-1], key)
    for position in range(len(state.at("goal") or ())) if location == AREAS_TABLE else ():
        state = state.without("goal", position, "across_areas")
    return state.without(*location)


def missing_files(state: PlanState) -> dict[Location, str]:
    with suppress(InputError):  # the text cannot be parsed, which is reported elsewhere
        return {place: name for place, name in named_files(state.document).items() if not _is_there(state.folder, name)}
    return {}


def _is_there(folder: PlanFolder, name: str) -> bool:
    if folder.member(name) is not None:
        return True
    with suppress(OSError):  # the name is too long
        return (
            folder.beside is not None
            and not is_on_another_computer(name, folder.beside)
            and folder.file(name).is_file()
        )
    return False


def names_files(state: PlanState, only_held: bool = False) -> bool:
    with suppress(InputError):
        names = named_files(state.document).values()
        return any(not only_held or state.folder.member(name) is not None for name in names)
    return bool(state.folder.held)


def packed_plan(state: PlanState, path: Path, scenario: bytes) -> bytes:
    """With all that it holds, and the files that it names beside it."""
    folder, named = state.folder, {}
    with suppress(InputError):  # a text with mistakes can still be saved
        named = named_files(state.document)
    files = {name: file.path for name, file in folder.held.items()}
    for location, name in named.items():
        if folder.beside and folder.member(name) is None and (file := _to_send(state, location, name)):
            files[folder.place_of(name)] = file
    return packed(path, folder.own_name or f"{path.stem}.toml", scenario, files)


def _to_send(state: PlanState, location: Location, name: str) -> Path | None:
    """A plan from someone else could name any file on this computer, and have it sent back to them."""
    suffix, beside = Path(name).suffix.lower(), state.folder.beside
    if suffix in WOMEN_SUFFIXES and location == AREAS_TABLE:
        message = t(
            "holds the answers of individual women, so it is not packed. Drop it under Areas, which keeps only the "
            "totals of its regions."
        )
        raise InputError(name, message)
    path = None if leads_out(name) or suffix not in SUFFIXES[location] else state.folder.file(name)
    if path is None or beside is None or not path.resolve().is_relative_to(beside.resolve()):
        message = t(
            "is outside the plan's folder or is an unusual kind of file, so it is not packed. To send it, drop it in "
            "its box on the page."
        )
        raise InputError(name, message)
    return path if path.is_file() else None
