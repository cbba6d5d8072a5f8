"""The starting population and its rates, put together from the sources that a file names."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import numpy as np

from projector.language import marked, t
from projector.model import decades
from projector.model.arrays import AGE_GROUP_YEARS, Array, Positions
from projector.model.population import Demography, step
from projector.problems import InputError, Remark
from projector.sources.plan_folder import PlanFolder
from projector.sources.population import un_population
from projector.sources.population.census import Census
from projector.sources.population.census_choice import CensusTable, NoWhole, Wanted
from projector.sources.population.spectrum import SpectrumFile
from projector.spec.schema import ScenarioFile
from projector.spec.values import MAX_YEARS

_FAR_FROM_THE_UN = 0.3  # of its count. An assumption: more than any usual undercount
_EVERYBODY_OLDER = 99  # years: a group that ends at this age or later is meant to have no end


def counted_year(file: ScenarioFile) -> int:
    """The baseline's, unless a plan that starts later has a census from after it."""
    return max(file.baseline.year, file.population.year or 0)


def load_demography(
    file: ScenarioFile, folder: PlanFolder, tfr: float | None, countries: Sequence[str] = ()
) -> tuple[Demography | None, list[Remark]]:
    """The population in `counted_year`, with warnings. `countries` stand in for the file's own sources."""
    settings, base = file.population, counted_year(file)
    if countries:
        settings = settings.model_copy(update={"table": None, "spectrum": None, "total": None})
    first = settings.year if settings.table and settings.year else base
    is_open_ended = any(goal.year is None for goal in file.goal)
    last = file.first_year + MAX_YEARS if is_open_ended else max(file.last_year, base) + 1
    source: Callable[[int], Demography]
    if settings.spectrum:
        spectrum = SpectrumFile.read(folder.file(settings.spectrum))
        source, warnings = spectrum.demography, _check_country(spectrum, file.country)
    elif codes := countries or list(filter(None, [settings.rates_from or file.country])):
        source = partial(
            decades.demography, un_population.snapshots(codes), last_year=last, source=un_population.CREDIT
        )
        warnings = approximation_notes(codes)
    else:
        return None, []

    def in_year(year: int) -> Demography:
        return source(year) if settings.migration else source(year).without_migration()

    demography = in_year(first)
    if settings.table:
        try:
            demography, notes = _with_census(demography, file, folder.file(settings.table))
        except NoWhole:
            if settings.place or not file.areas.table:
                raise
            return _without_the_areas_census(file, folder, tfr)
        warnings += notes
        if first < base and tfr:
            demography = carried_forward(demography, base - first, np.array([tfr]))
            template = marked("The {first} census is carried forward to {year} at the baseline's TFR.")
            warnings.append(Remark(template, {"first": first, "year": base}, is_note=True))
    scale = settings.total / demography.start.sum() if settings.total else 1.0
    demography = _scaled(demography, scale)
    if not settings.table:
        demography = replace(demography, after=cache(lambda years: _scaled(in_year(base + years), scale)))
    if settings.table or settings.total:
        warnings.append(_borrowing_note(bool(settings.table), settings.migration, settings.rates_from))
    return demography, warnings + _check_groups(settings.groups or {}, demography.start.shape[-1] - 1)


def _without_the_areas_census(
    file: ScenarioFile, folder: PlanFolder, tfr: float | None
) -> tuple[Demography | None, list[Remark]]:
    population = file.population.model_copy(update={"table": None})
    demography, warnings = load_demography(file.model_copy(update={"population": population}), folder, tfr)
    template = marked("{file} does not add up to the country, so it is used for the areas and not for the nation.")
    return demography, [*warnings, Remark(template, {"file": file.population.table})]


def _borrowing_note(has_census: bool, has_migration: bool, lender: str | None) -> Remark:
    """Only a census can borrow another country's rates."""
    if lender and has_migration:
        template = marked("The population's death and migration rates are those of {country}.")
    elif lender:
        template = marked("The population's death rates are those of {country}.")
    elif has_census and has_migration:
        template = marked("The population's death and migration rates are the whole country's.")
    elif has_census:
        template = marked("The population's death rates are the whole country's.")
    elif has_migration:
        template = marked("The population's age structure and its death and migration rates are the whole country's.")
    else:
        template = marked("The population's age structure and its death rates are the whole country's.")
    return Remark(template, {"country": lender and un_population.countries()[lender].name}, is_note=True)


def approximation_notes(codes: Sequence[str]) -> list[Remark]:
    template = marked(
        "The population of {country} is approximate. Its counts by age are the UN's of 2022, to the nearest thousand. "
        "Its sexes and death rates are its neighbours', so its deaths and net migrants are rough."
    )
    countries = [un_population.countries()[code] for code in codes]
    return [Remark(template, {"country": own.name}, is_note=True) for own in countries if own.is_approximated]


def _check_country(spectrum: SpectrumFile, code: str | None) -> list[Remark]:
    countries = un_population.countries()
    template = marked("{file} is a projection of {own}, but country is {stated}. The population is that of {own}.")
    return [
        Remark(template, {"file": spectrum.path.name, "own": own.name, "stated": countries[code].name})
        for own in countries.values()
        if code and own.number == spectrum.country_number and own.code != code
    ]


def _with_census(demography: Demography, file: ScenarioFile, path: Path) -> tuple[Demography, list[Remark]]:
    settings, year = file.population, file.population.year or file.baseline.year
    whole = float(demography.start.sum())
    table = CensusTable(
        Wanted(path, settings.sheet, settings.unit, year, file.country, None if settings.rates_from else whole)
    )
    census = table.census_of(place := table.chosen(settings.place))
    on_place = [*table.remark_on(place, settings.place), *table.doubts_on(place, settings.place)]
    remarks = dict.fromkeys([*table.remarks(), *on_place, *census.warnings])
    warnings = [*(remark.about(path.name) for remark in remarks), *date_doubts(path, table.stated_year(place), year)]
    others = {un_population.known_code(own.name) for own in place.lineage if len(own.name) > 3} - {None}
    is_borrowing = bool(settings.rates_from or (settings.place and others and file.country not in others))
    if others and file.country and file.country not in others and not settings.rates_from:
        template = marked("{file} seems to be of another country than country names, whose rates it takes.")
        warnings.append(Remark(template, {"file": path.name}))
    if not settings.total:  # or else only its shape is used
        _check_unit(
            census.total,
            settings.unit or ("thousands" if table.unit > 1 else None),
            None if is_borrowing else whole,
            path,
        )
    if not (settings.total or settings.place or is_borrowing) and is_far_from_the_un(census.total, whole):
        template = marked(
            "{file} gives {people:,.0f} people, against the UN's {whole:,.0f} for the country. "
            "If it is meant to be the whole country, check its unit, and whether a place is missing or is there twice."
        )
        warnings.append(Remark(template, {"file": path.name, "people": census.total, "whole": whole}))
    people = in_single_ages(census, demography.start[0])
    return replace(_starting_from(demography, people[None]), source=f"{path.name}; {demography.source}"), warnings


def date_doubts(path: Path, stated: int | None, year: int) -> list[Remark]:
    template = marked("{file} is for {stated}, but is taken as the population of {year}. ")
    if stated and stated < year:
        template = marked(
            "{file} is for {stated}, but is taken as the population of {year}. "
            "To carry it forward, add year = {stated} under [population]."
        )
    return [] if stated in (None, year) else [Remark(template, {"file": path.name, "stated": stated, "year": year})]


def is_far_from_the_un(people: float, whole: float) -> bool:
    return abs(people / whole - 1) > _FAR_FROM_THE_UN


def _check_groups(groups: Mapping[str, list[int]], open_age: int) -> list[Remark]:
    """Everybody of the open age or older is counted together."""
    has_none = marked('The population has one count for ages {age} and over, so "{group}" has none of them.')
    has_all = marked('The population has one count for ages {age} and over, so "{group}" has all of them.')
    return [
        Remark(has_none if first > open_age else has_all, {"age": open_age, "group": name})
        for name, (first, last) in groups.items()
        if first > open_age or open_age <= last < _EVERYBODY_OLDER
    ]


def _scaled(demography: Demography, scale: float) -> Demography:
    return demography if scale == 1 else _starting_from(demography, demography.start * scale)


def _starting_from(demography: Demography, people: Array) -> Demography:
    migrants = demography.rates.migrants * people.sum() / demography.start.sum()
    return replace(demography, start=people, rates=replace(demography.rates, migrants=migrants))


def in_single_ages(census: Census, country: Array) -> Array:
    """Each of the census's groups, split as the country's population is within it."""
    people, ages = np.zeros_like(country), np.arange(country.shape[1])
    for sex, (starts, counts) in enumerate(zip(census.starts, census.counts, strict=True)):
        group, weights = np.searchsorted(starts, ages, side="right") - 1, country[sex] + 1e-9
        people[sex] = counts[group] * weights / np.bincount(group, weights)[group]
        people[sex, -1] += counts[group[-1] + 1 :].sum()  # groups that start past the country's open age
    return people


def _check_unit(people: float, unit: str | None, country: float | None, path: Path) -> None:
    """A total that points to another unit is refused."""
    if country and people > 2 * country and unit != "persons":
        template = marked(
            "gives {people:,.0f} people, over twice the country's {country:,.0f}. Check its unit. "
            "If it only borrows that country's rates, name the country under [population], as rates_from = "
            '"...".'
        )
    elif unit is None and people < 250:
        template = marked("adds up to only {total:g}. For percentages, add a total under [population].")
    elif country and unit is None and 0.6 < 1000 * people / country < 1.6:
        template = marked(
            "adds up to {total:,.0f}, about a thousandth of the country's population. "
            'Under [population], add unit = "thousands", or unit = "persons" if the place is that small.'
        )
    else:
        return
    raise InputError(path, t(template, total=people, people=people, country=country))


def carried_forward(
    demography: Demography, years: int, tfr: Array, scale: Array | None = None, rows: Positions | None = None
) -> Demography:
    """Each starting population at its own TFR, with its row of the rates, and its share of the counts of migrants."""
    people = demography.start
    for year in range(1, years + 1):
        rates = demography.rates.at(np.zeros(1, np.intp) if rows is None else rows, year)
        fertility = tfr[:, None] * rates.fertility_pattern / AGE_GROUP_YEARS
        people, _ = step(people, rates, fertility, np.ones(1) if scale is None else scale)
    return replace(demography, start=people, rates=demography.rates.after(years))
