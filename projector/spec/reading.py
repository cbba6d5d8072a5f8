"""A scenario's document, from wherever the user keeps it."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from projector.sources.examples import find_file
from projector.sources.mapping import read_mapping
from projector.sources.toml_file import TomlFile, read_toml
from projector.spec.changes import changed_document
from projector.spec.loading import read_draft
from projector.spec.messages import raise_problems
from projector.spec.schema import ScenarioFile

ScenarioSource = str | os.PathLike[str] | Mapping[Any, Any] | TomlFile


def read_scenario(source: ScenarioSource, changes: Mapping[str, object] | None = None) -> TomlFile:
    """A file is looked for as given, in ./scenarios/, then among the shipped examples."""
    match source:
        case TomlFile():
            found = source
        case Mapping():
            found = read_mapping(source)
        case str() | os.PathLike():
            found = read_toml(find_file(Path(source), ".toml"))
        case _:
            raise TypeError(f"a scenario is a path or a mapping, not a {type(source).__name__}")
    return found if changes is None else changed_document(found, changes)


def well_formed(source: TomlFile) -> ScenarioFile:
    """The file, checked by itself but not against its model. Raises `InputError` with every problem."""
    draft = read_draft(source)
    raise_problems(draft.problems, source)
    return draft.file


def names_areas(source: TomlFile) -> bool:
    """Whether it is a plan for a table of areas, before it is checked."""
    areas = source.document.get("areas")
    return isinstance(areas, dict) and "table" in areas
