"""The population that follows from a path of fertility."""

from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.path import FertilityPath
from projector.engine.programme.setting import ProgrammeSetting
from projector.model import population
from projector.model.arrays import AGE_GROUP_YEARS, AGES, Array, sum_ages


@dataclass(frozen=True)
class People:
    """Each year's count, and the flows of the twelve months before it."""

    population: Array
    women_by_age: Array
    births: Array
    deaths: Array
    net_migrants: Array
    dependency_ratio: Array
    nrr: Array
    last_by_sex_and_age: Array  # with the axes (case, sex, single year of age)

    @property
    def women_15_49(self) -> Array:
        return sum_ages(self.women_by_age)

    @property
    def growth_rate_pct(self) -> Array:
        change = self.births - self.deaths + self.net_migrants
        return 100 * change / (self.population - change)


def _births_per_woman(programme: ProgrammeSetting, path: FertilityPath) -> Array:
    """Yearly, with the axes (case, year, age). The file's own age pattern comes before the source's."""
    assert programme.demography is not None
    years = path.years.size
    if (rates := path.asfr_per_1000) is not None:
        pattern = (rates / np.maximum(sum_ages(rates), 1e-300))[:, :, 0]
    else:
        known = programme.demography.rates.fertility_pattern
        pattern = known[:, np.minimum(np.arange(years), known.shape[1] - 1)][programme.rows]
    yearly = path.values["tfr"][:, :, 0] * pattern / AGE_GROUP_YEARS
    return np.broadcast_to(yearly, (len(yearly), years, len(AGES)))


def reproduction_rates(programme: ProgrammeSetting, path: FertilityPath) -> Array:
    """The net reproduction rate in each year of the path."""
    assert programme.demography is not None
    fertility, rates = _births_per_woman(programme, path), programme.demography.rates
    yearly = [
        population.net_reproduction_rate(fertility[:, year], rates.at(programme.rows, year))
        for year in range(path.years.size)
    ]
    return np.stack(yearly, axis=1)[..., None, None]


def project_people(programme: ProgrammeSetting, path: FertilityPath) -> tuple[People, Array]:
    """The people in every year of the path but its last, and the women by age in that one too.

    A path runs a year past those reported, because one year's acceptors depend on the next year's users.
    """
    demography, scale = programme.demography, programme.scale
    assert demography is not None
    fertility = _births_per_woman(programme, path)
    people = demography.start[programme.rows] * scale[:, None, None]
    people = last_reported = np.broadcast_to(people, (max(len(people), len(fertility)), *people.shape[1:]))
    rows = []
    for year in range(path.years.size):
        rates, last_reported = demography.rates.at(programme.rows, year), people
        if year:
            # A count at mid-year closes twelve months that lie in two calendar years.
            during = (fertility[:, year - 1] + fertility[:, year]) / 2 if demography.is_mid_year else fertility[:, year]
            people, flows = population.step(people, rates, during, scale)
        else:
            _, flows = population.step(population.a_year_before(people, rates, scale), rates, fertility[:, 0], scale)
        rows.append(
            {
                "population": people.sum(axis=(1, 2)),
                "women_by_age": population.women_by_group(people),
                "births": flows.births,
                "deaths": flows.deaths,
                "net_migrants": flows.migrants,
                "dependency_ratio": population.dependency_ratio(people),
            }
        )
    series = {
        name: np.stack([row[name] for row in rows], axis=1).reshape(len(people), len(rows), 1, -1) for name in rows[0]
    }
    series["nrr"] = reproduction_rates(programme, path)
    reported = {name: values[:, :-1] for name, values in series.items()}
    return People(**reported, last_by_sex_and_age=last_reported), series["women_by_age"]
