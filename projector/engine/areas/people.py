"""Each area's own people by age and sex, from its row or from a census that has its name."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from projector.engine.areas.batches import Batch
from projector.engine.areas.places import names_found, note_joins, places_of
from projector.engine.programme.demography import (
    approximation_notes,
    carried_forward,
    counted_year,
    date_doubts,
    in_single_ages,
    is_far_from_the_un,
    load_demography,
)
from projector.engine.programme.inputs import ProgrammeInputs
from projector.language import marked, t
from projector.model.arrays import Array, Mask
from projector.model.population import Demography
from projector.problems import InputError, Remark
from projector.sources.cells import is_missing
from projector.sources.joining import Joined, advice_on, joined, some_names
from projector.sources.plan_folder import PlanFolder
from projector.sources.population import un_population
from projector.sources.population.census import Census, added_up, census_from
from projector.sources.population.census_ages import Entry
from projector.sources.population.census_choice import CensusTable, Wanted
from projector.sources.population.census_words import SEXES, label_of
from projector.sources.population.un_population import FIRST_YEAR, LAST_YEAR
from projector.spec.schema import ScenarioFile
from projector.spec.surveys import UNIT_ADVICE, Surveys

_FEWEST_PEOPLE = 1500  # in the largest area. An assumption: no country has as many millions, nor a district so few.
_YEARS_APART = (
    1  # between a population and its baseline, with no warning. An assumption: fieldwork often spans two years.
)


@dataclass(frozen=True)
class OwnPeople:
    by_row: dict[int, Census]
    in_table: Mask  # whether it comes from `[population] table`, and so is for that table's year
    joined: Joined | None = None  # None if that census is not by place

    def counts(self, surveys: Surveys) -> Array:
        """Each row's population, or else that of its ages; nan if it has neither."""
        people = surveys.labels["population"].fill_null(np.nan).to_numpy().copy()
        for row, census in self.by_row.items():
            people[row] = census.total if np.isnan(people[row]) else people[row]
        return people


def own_people(file: ScenarioFile, surveys: Surveys, folder: PlanFolder) -> OwnPeople:
    """A row's own columns by age come before the census."""
    settings, found, in_table = file.population, _from_age_columns(surveys), np.zeros(len(surveys.lines), bool)
    if not settings.table or settings.place:
        return OwnPeople(found, in_table)
    path, year = folder.file(settings.table), settings.year or int(surveys.labels["year"].mode().min())  # type: ignore[arg-type]
    whole = people_by_the_un(file.country, year) if file.country and not settings.rates_from else None
    table = CensusTable(Wanted(path, settings.sheet, settings.unit, year, file.country, whole))
    result = joined(places_of(surveys), table.places, file.areas.spellings, table.country)
    notes: list[Remark] = []
    for row, places in result.found.items():
        if row not in found:
            found[row], in_table[row] = added_up([table.census_of(place) for place in places]), True
            notes += found[row].warnings
    if in_table.any():
        places = [place for row in np.flatnonzero(in_table).tolist() for place in result.found[row]]
        if count := sum(place not in table.sheet.populations for place in places):
            template = marked("It has no rows for {count:,} of the areas, so their parts are added up.")
            notes.append(Remark(template, {"count": count}, is_note=True))
        remarks = [note.about(path.name) for note in list(dict.fromkeys([*table.remarks(), *notes]))[:10]]
        surveys.warnings += [own.text() for own in (*remarks, *date_doubts(path, table.year_of(places[0]), year))]
        note_joins(surveys, result, path.name)
    is_by_place = in_table.any() or (len(table.sheet.populations) > 1 and not surveys.labels["has_total"].any())
    surveys.spelt_names |= names_found(file.areas, table.places)
    return OwnPeople(found, in_table, result if is_by_place else None)


def _from_age_columns(surveys: Surveys) -> dict[int, Census]:
    labels, found = [label_of(header) for header in surveys.by_age_and_sex], {}
    table = pl.DataFrame(surveys.by_age_and_sex)
    is_blank = np.all([is_missing(cells).to_numpy() for cells in table], axis=0)
    for row, cells in enumerate(table.iter_rows()):
        entries: dict[str, list[Entry]] = {sex: [] for sex in SEXES}
        for label, cell in zip(labels, cells, strict=True):
            entries[label.kind].append(Entry(surveys.lines[row], label.age, label.text, cell))
        if not is_blank[row]:
            found[row] = census_from(entries, surveys.path, are_persons=True)
    return found


def refuse_unjoined(surveys: Surveys, own: OwnPeople, is_lacking: Mask, table: str) -> None:
    """`is_lacking` marks the rows that the total needs, and that have no people. All are named in one message."""
    if own.joined is None:
        return
    if is_lacking.any():
        rows = np.flatnonzero(is_lacking).tolist()
        raise InputError(surveys.path, advice_on(rows, places_of(surveys), own.joined, table))
    if own.joined.left_over:
        template = marked("{table} has places that are not among the areas, so the total lacks: {names}.")
        surveys.left_out = [place.name for place in own.joined.left_over]
        surveys.doubt_total(t(template, table=table, names=some_names(surveys.left_out)))


def people_by_the_un(country: str, year: int) -> float:
    known = un_population.snapshots([country])
    return float(np.interp(year, known.years, known.population[0].sum(axis=(1, 2))))


def note_unit(surveys: Surveys, own: OwnPeople, is_counted: Mask, country: str | None) -> None:
    people = own.counts(surveys)
    if np.isnan(people[is_counted]).any() or not is_counted.any():
        return
    total, year = people[is_counted].sum(), _median_year(surveys)
    whole = np.inf
    if country and not surveys.labels["has_country"].any():
        whole = people_by_the_un(country, year)
    if people[is_counted].max() < _FEWEST_PEOPLE or 0.7 < 1000 * total / whole < 1.3:
        advice = t(UNIT_ADVICE)
        if own.in_table.any() and not surveys.labels["has_total"].any():
            advice = t('If its unit is thousands, add unit = "thousands" under [population].')
        template = marked("The areas have only {total:,.0f} people in all, so every count is that small. {advice}")
        surveys.doubt_total(t(template, total=total, advice=advice))
    elif whole == np.inf or not is_far_from_the_un(total, whole):
        return
    elif total < whole:
        template = marked(
            "The areas have {total:,.0f} people, against the UN's {whole:,.0f} for the country. If they are meant to "
            "be the whole country, check their unit, and whether a place is missing."
        )
        surveys.warnings.append(t(template, total=total, whole=whole))
    else:
        template = marked(
            "The areas have {total:,.0f} people, against the country's {whole:,.0f}. "
            "Is a region listed beside its own parts? Then add a column named parent."
        )
        surveys.doubt_total(t(template, total=total, whole=whole))


def note_date(surveys: Surveys) -> None:
    stated = surveys.population_year
    if stated is not None and abs(stated - (year := _median_year(surveys))) > _YEARS_APART:
        template = marked("The column of population is for {stated}, but is taken as that of {year}.")
        surveys.doubt_total(t(template, stated=stated, year=year))


def _median_year(surveys: Surveys) -> int:
    return int(np.median(surveys.labels["year"].to_numpy()))


def programme_of(
    batch: Batch, file: ScenarioFile, surveys: Surveys, own: OwnPeople, tfr: Array, folder: PlanFolder
) -> ProgrammeInputs:
    """An area has a population only if it has people of its own or a country: the file's is that of the whole."""
    labels, year = surveys.labels[batch.rows], counted_year(file)
    programme = replace(ProgrammeInputs.of(file, batch.model), expects_population=False)
    if not batch.model.counts_people:
        template = marked("the table gives no population or country, so there are no counts of people.")
        batch.notices.note(bool(file.country or file.population.spectrum), template)
        return programme
    codes, rows = np.unique(labels["country"].fill_null("").to_numpy(), return_inverse=True)
    named, rows = [code for code in codes if code], rows if len(codes) > 1 else rows[:1]
    first = min(file.population.year or year, year) if batch.labels["in_census"] and len(codes) == 1 else year
    is_by_place = own.joined is not None or batch.labels["has_ages"]
    demography = _demography(file, named, first, folder, is_by_place)
    if demography is None:
        template = marked("a population needs a country, in the row or in the file, and a year from {first} to {last}.")
        batch.notices.refuse(True, ("baseline", "population"), template, first=FIRST_YEAR, last=LAST_YEAR)
        return programme
    notes = approximation_notes(named or list(filter(None, [file.country])))
    surveys.warnings += [text for text in map(Remark.text, notes) if text not in surveys.warnings]
    programme = replace(programme, demography=demography, rows=rows)
    whole = demography.start.sum(axis=(1, 2))[rows]
    if not batch.labels["has_ages"]:
        template = marked("it has only the nation's age structure, which can put its women a quarter too high or low.")
        batch.notices.note(batch.labels["has_total"], template)
        return replace(programme, scale=(labels["population"] / whole).fill_null(1).to_numpy())

    with_countries = zip(batch.rows, np.broadcast_to(rows, batch.rows.shape), strict=True)
    people = np.stack([in_single_ages(own.by_row[row], demography.start[n]) for row, n in with_countries])
    scale = people.sum(axis=(1, 2)) / whole
    if first < year:
        tfr = np.broadcast_to(tfr.ravel(), len(people))
        later = carried_forward(replace(demography, start=people), year - first, tfr, scale)
        people, demography = later.start, replace(demography, rates=later.rates)
        template = marked("the census of {first} is carried forward to {year} at its TFR.")
        batch.notices.note(True, template, first=first, year=year)
    to_total = (labels["population"] / people.sum(axis=(1, 2))).fill_null(1).to_numpy()
    template = marked("its ages do not add up to its population, so they are scaled to it.")
    batch.notices.warn(np.abs(to_total - 1) > 0.05, template)
    return replace(
        programme, demography=demography, scale=scale * to_total, own_people=people * to_total[:, None, None]
    )


def _demography(
    file: ScenarioFile, countries: list[str], year: int, folder: PlanFolder, is_by_place: bool
) -> Demography | None:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        return None
    if is_by_place:  # the census is no source for the whole
        population = file.population.model_copy(update={"table": None, "total": None})
        baseline = file.baseline.model_copy(update={"year": year})
        file = file.model_copy(update={"population": population, "baseline": baseline, "end_year": file.last_year})
    return load_demography(file, folder, file.baseline.stated.get("tfr"), countries)[0]  # type: ignore[arg-type]
