"""The starting population and its rates, put together from the sources that a file names."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from projector.model import decades
from projector.model.arrays import AGE_GROUP_YEARS, Array
from projector.model.population import Demography, step
from projector.problems import InputError
from projector.sources.population import un_population
from projector.sources.population.census import Census, read_census
from projector.sources.population.census_choice import Wanted
from projector.sources.population.spectrum import SpectrumFile
from projector.sources.text import named_in
from projector.spec.schema import ScenarioFile
from projector.spec.values import MAX_YEARS

_EVERYBODY_OLDER = 99  # years: a group that ends at this age or later is meant to have no end


def load_demography(
    file: ScenarioFile, folder: Path, tfr: float | None, countries: Sequence[str] = ()
) -> tuple[Demography | None, list[str]]:
    """The population in the baseline year, with warnings. `countries` stand in for the file's own sources."""
    settings, base = file.population, file.baseline.year
    has_census = bool(settings.table) and not countries
    first = (has_census and settings.year) or base
    last = base + MAX_YEARS if any(goal.year is None for goal in file.goal) else max(file.last_year, base) + 1
    if settings.spectrum and not countries:
        spectrum = SpectrumFile.read(named_in(folder, settings.spectrum))
        demography, warnings = spectrum.demography(first), _check_country(spectrum, file.country)
    elif codes := countries or list(filter(None, [settings.rates_from or file.country])):
        demography = decades.demography(un_population.snapshots(codes), first, last, un_population.CREDIT)
        warnings = approximation_notes(codes)
    else:
        return None, []
    if not settings.migration:
        demography = demography.without_migration()

    if has_census:
        demography, notes = _with_census(demography, file, named_in(folder, str(settings.table)))
        warnings += notes
        if first < base and tfr:
            demography = carried_forward(demography, base - first, np.array([tfr]))
            warnings.append(f"The {first} census is carried forward to {base} at the baseline's TFR.")
    if settings.total and not countries:
        demography = _starting_from(demography, demography.start * settings.total / demography.start.sum())
    if (has_census or settings.total) and not countries:
        rates = "death and migration rates are" if settings.migration else "death rates are"
        lender = settings.rates_from and f"those of {un_population.countries()[settings.rates_from].name}"
        owner = lender or "the whole country's"
        warnings.append(f"The population's {'' if has_census else 'age structure and its '}{rates} {owner}.")
    return demography, warnings + _check_groups(settings.groups or {}, demography.start.shape[-1] - 1)


def approximation_notes(codes: Sequence[str]) -> list[str]:
    return [
        f"The population of {country.name} is approximate. Its counts by age are the UN's of 2022, to the nearest "
        f"thousand. Its sexes and death rates are its neighbours', so its deaths and net migrants are rough."
        for country in map(un_population.countries().__getitem__, codes)
        if country.is_approximated
    ]


def _check_country(spectrum: SpectrumFile, code: str | None) -> list[str]:
    countries = un_population.countries()
    return [
        f"{spectrum.path.name} is a projection of {own.name}, but country is {countries[code].name}. "
        f"The population is that of {own.name}."
        for own in countries.values()
        if code and own.number == spectrum.country_number and own.code != code
    ]


def _with_census(demography: Demography, file: ScenarioFile, path: Path) -> tuple[Demography, list[str]]:
    settings, year = file.population, file.population.year or file.baseline.year
    census = read_census(path, settings.sheet, settings.unit, Wanted(year, settings.place, file.country))
    warnings = list(census.warnings)
    if census.year not in (None, year):
        warnings.append(
            f"{path.name} is for {census.year}, but is taken as the population of {year}. "
            + f"To carry it forward, add year = {census.year} under [population]." * (census.year < year)
        )
    others = {un_population.known_code(name) for name in census.names if len(name) > 3} - {None}
    is_borrowing = bool(settings.rates_from or (settings.place and others and file.country not in others))
    if others and file.country and file.country not in others and not settings.rates_from:
        warnings.append(f"{path.name} seems to be of another country than country names, whose rates it takes.")
    unit = _unit(census, file, None if is_borrowing else float(demography.start.sum()), path)
    people = in_single_ages(census, demography.start[0]) * unit
    return replace(_starting_from(demography, people[None]), source=f"{path.name}; {demography.source}"), warnings


def _check_groups(groups: Mapping[str, list[int]], open_age: int) -> list[str]:
    """Everybody of the open age or older is counted together."""
    opening = f"The population has one count for ages {open_age} and over"
    return [
        f'{opening}, so "{name}" has {"none" if first > open_age else "all"} of them.'
        for name, (first, last) in groups.items()
        if first > open_age or open_age <= last < _EVERYBODY_OLDER
    ]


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


def _unit(census: Census, file: ScenarioFile, country: float | None, path: Path) -> float:
    """People for each unit in the table. A total that points to another unit is refused."""
    settings, total = file.population, census.total
    if settings.total:
        return 1.0  # only the shape is used
    unit = 1000.0 if settings.unit == "thousands" else 1.0
    if country and total * unit > 2 * country and settings.unit != "persons":
        raise InputError(
            path,
            f"gives {total * unit:,.0f} people, over twice the country's {country:,.0f}. Check its unit. If it only "
            'borrows that country\'s rates, name the country under [population], as rates_from = "...".',
        )
    if settings.unit is None and total < 250:
        raise InputError(path, f"adds up to only {total:g}. For percentages, add a total under [population].")
    if country and settings.unit is None and 0.6 < 1000 * total / country < 1.6:
        raise InputError(
            path,
            f"adds up to {total:,.0f}, about a thousandth of the country's population. "
            'Under [population], add unit = "thousands", or unit = "persons" if the place is that small.',
        )
    return unit


def carried_forward(demography: Demography, years: int, tfr: Array, scale: Array | None = None) -> Demography:
    """Each starting population at its own TFR. `scale` is each one's share of the counts of migrants."""
    people, only = demography.start, np.zeros(1, np.intp)
    for year in range(1, years + 1):
        rates = demography.rates.at(only, year)
        fertility = tfr[:, None] * rates.fertility_pattern / AGE_GROUP_YEARS
        people, _ = step(people, rates, fertility, np.ones(1) if scale is None else scale)
    return replace(demography, start=people, rates=demography.rates.after(years))
