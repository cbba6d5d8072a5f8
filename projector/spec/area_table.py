"""The table of areas that a run is for: the user's own, or a DHS file by region as it was downloaded."""

import os
from dataclasses import replace
from pathlib import Path

import polars as pl

from projector.language import t
from projector.problems import InputError, Note, said_of
from projector.sources.dhs.indicator_files import is_dhs_table
from projector.sources.examples import find_file
from projector.sources.toml_file import TomlFile
from projector.spec.schema import ScenarioFile
from projector.spec.survey_table import TableSource, read_surveys
from projector.spec.surveys import Surveys

_DHS_SUFFIXES = (".json", ".dta", ".sav", ".zip")


def read_areas(
    source: TomlFile, file: ScenarioFile, table: TableSource | None, sheet: str | None, methods: list[str]
) -> Surveys:
    """`table` takes the place of the file's own."""

    def read(own: TableSource, own_sheet: str | None = None) -> Surveys:
        return read_surveys(own, methods, ["place"], own_sheet, are_areas=True, has_country=bool(file.country))

    if table is None:
        if not file.areas.table:
            raise InputError(source.name, t('names no table of areas. Add table = "..." under [areas].'))
        table, sheet = source.folder.file(file.areas.table), sheet or file.areas.sheet
        if not table.is_file():  # or else a shipped example of that name would be taken
            raise InputError(source.name, said_of("areas.table", t("there is no file {path}.", path=table)))
    if not isinstance(table, str | os.PathLike):
        return read(table, sheet)
    path = find_file(Path(table), ".csv")
    sheet = sheet or (file.areas.sheet if path.suffix.lower() == ".xlsx" else None)
    try:
        surveys = read(path, sheet)
        # A DHS row such as "Unmet need ... Region" can pass for a header, and every other row then has a problem.
        if not (surveys.problems and is_dhs_table(path, sheet, only_long=True)):
            return surveys
    except InputError:
        if path.suffix.lower() not in _DHS_SUFFIXES and not is_dhs_table(path, sheet):
            raise
    frame, notes = _regions_in(path, sheet, file)
    surveys = read(frame)
    return replace(surveys, path=path, warnings=[*notes, *surveys.warnings])


def _regions_in(path: Path, sheet: str | None, file: ScenarioFile) -> tuple[pl.DataFrame, list[str]]:
    from projector.sources.dhs.selection import regions_in
    from projector.sources.dhs.table import survey_table

    extracts = regions_in([path], file.country, str(file.baseline.year), sheet)
    said = t("The areas are the regions of {survey}.", survey=extracts[0].title)
    notes = list(dict.fromkeys(said_of(path.name, note) for extract in extracts for note in extract.notes))
    return survey_table(extracts), [Note(said) if extracts[0].year == file.baseline.year else said, *notes]
