"""The population that follows from a path of fertility."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.path import FertilityPath
from projector.engine.programme.inputs import ProgrammeInputs
from projector.model import population
from projector.model.arrays import AGE_GROUP_YEARS, AGES, Array, sum_ages


@dataclass(frozen=True)
class People:
    """Each year's count, and the flows of the twelve months before it."""

    population: Array
    women_by_age: Array
    births: Array
    births_15_19: Array
    deaths: Array
    deaths_under_5: Array
    net_migrants: Array
    dependency_ratio: Array
    nrr: Array
    groups: Array  # the last axis holds the file's age groups, in its order
    last_by_sex_and_age: Array  # with the axes (case, sex, single year of age)

    @property
    def women_15_49(self) -> Array:
        return sum_ages(self.women_by_age)

    @property
    def growth_rate_pct(self) -> Array:
        change = self.births - self.deaths + self.net_migrants
        return 100 * change / (self.population - change)


def births_per_woman(programme: ProgrammeInputs, path: FertilityPath) -> Array:
    """Yearly, with the axes (case, year, age). The file's own age pattern comes before the source's."""
    assert programme.demography is not None
    years = path.years.size
    if (rates := path.asfr_per_1000) is not None:
        yearly = rates[:, :, 0] / 1000
    else:
        known = programme.demography.rates.fertility_pattern
        pattern = known[:, np.minimum(np.arange(years), known.shape[1] - 1), None][programme.rows]
        yearly = (path.values["tfr"] * path.with_marriage(pattern))[:, :, 0] / AGE_GROUP_YEARS
    return np.broadcast_to(yearly, (len(yearly), years, len(AGES)))


def reproduction_rates(programme: ProgrammeInputs, path: FertilityPath) -> Array:
    """The net reproduction rate in each year of the path."""
    assert programme.demography is not None
    fertility, rates = births_per_woman(programme, path), programme.demography.rates
    yearly = [
        population.net_reproduction_rate(fertility[:, year], rates.at(programme.rows, year))
        for year in range(path.years.size)
    ]
    return np.stack(yearly, axis=1)[..., None, None]


def over_twelve_months(demography: population.Demography, yearly: Array) -> Array:
    """A rate in the twelve months before each count. At mid-year they lie in two calendar years."""
    if not demography.is_mid_year:
        return yearly
    return (np.concatenate([yearly[:, :1], yearly[:, :-1]], axis=1) + yearly) / 2


def _membership(groups: Mapping[str, list[int]], ages: int) -> Array:
    """1 for each single age, down, that is in each group, across."""
    first, last = np.array([*groups.values()]).reshape(-1, 2).T
    age = np.arange(ages)[:, None]
    return np.asarray((age >= first) & (age <= last), dtype=float)


def project_people(programme: ProgrammeInputs, path: FertilityPath) -> tuple[People, Array]:
    """The people in every year of the path but its last, and the women by age in that one too.

    A path runs a year past those reported, because one year's acceptors depend on the next year's users.
    """
    demography, scale = programme.demography, programme.scale
    assert demography is not None
    fertility = over_twelve_months(demography, births_per_woman(programme, path))
    people = programme.first_people
    people = last_reported = np.broadcast_to(people, (max(len(people), len(fertility)), *people.shape[1:]))
    rows, in_groups = [], _membership(programme.groups, people.shape[-1])
    for year in range(path.years.size):
        rates, last_reported = demography.rates.at(programme.rows, year), people
        if year:
            people, flows = population.step(people, rates, fertility[:, year], scale)
        else:
            _, flows = population.step(population.a_year_before(people, rates, scale), rates, fertility[:, 0], scale)
        rows.append(
            {
                "population": people.sum(axis=(1, 2)),
                "women_by_age": population.women_by_group(people),
                "births": flows.births,
                "births_15_19": flows.births_15_19,
                "deaths": flows.deaths,
                "deaths_under_5": flows.deaths_under_5,
                "groups": people.sum(axis=1) @ in_groups,
                "net_migrants": flows.migrants,
                "dependency_ratio": population.dependency_ratio(people),
            }
        )
    series = {
        name: np.stack([row[name] for row in rows], axis=1).reshape(len(people), len(rows), 1, rows[0][name][0].size)
        for name in rows[0]
    }
    series["nrr"] = reproduction_rates(programme, path)
    reported = {name: values[:, :-1] for name, values in series.items()}
    return People(**reported, last_by_sex_and_age=last_reported), series["women_by_age"]
