"""The population, prices and impact assumptions of a scenario file."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from projector.engine.fertility.forward import pick
from projector.engine.fertility.model import FertilityModel
from projector.engine.programme.demography import carried_forward
from projector.engine.programme.finance import Money
from projector.engine.programme.supply import Supply
from projector.model.arrays import Array, Positions
from projector.model.methods import Method
from projector.model.population import Demography
from projector.spec.programme import Impact
from projector.spec.schema import ScenarioFile


@dataclass(frozen=True)
class ProgrammeInputs:
    supply: Supply
    impact: Impact
    money: Money
    groups: Mapping[str, list[int]]  # the first and last age of each
    expects_population: bool  # whether the file has settings that only a population can use
    starts_from_now: bool  # if so, a year's flows of users are those that lead up to it
    demography: Demography | None = None
    # Each case takes one row of the demography, times a scale. One entry stands for all cases.
    rows: Positions = field(default_factory=lambda: np.zeros(1, np.intp))
    scale: Array = field(default_factory=lambda: np.ones(1))
    own_people: Array | None = None  # by case, sex and age, where the cases have structures of their own

    @classmethod
    def of(cls, file: ScenarioFile, model: FertilityModel, demography: Demography | None = None) -> "ProgrammeInputs":
        supply = Supply.of(file, model.methods)
        needing_people = {"programme", "impact", "population", "cost", "savings"}
        expects = supply.has_prices or not file.model_fields_set.isdisjoint(needing_people)
        return cls(
            supply,
            file.impact,
            Money.of(file),
            file.population.groups or {},
            expects,
            bool(file.plan_from),
            demography,
        )

    def take(self, cases: Positions | None) -> "ProgrammeInputs":
        """Some of the cases, or all."""
        rows = self.rows if cases is None or len(self.rows) == 1 else self.rows[cases]
        own_people = None if self.own_people is None else pick(self.own_people, cases)
        return replace(self, rows=rows, scale=pick(self.scale, cases), own_people=own_people)

    def after(self, years: int, tfr: Array) -> "ProgrammeInputs":
        """With the source's own people some years on. A census is carried forward, at this TFR."""
        if (demography := self.demography) is None or not years:
            return self
        if demography.after and self.own_people is None:
            return replace(self, demography=demography.after(years))
        people = np.broadcast_to(
            self.first_people, (max(len(self.first_people), len(tfr)), *demography.start.shape[1:])
        )
        later = carried_forward(replace(demography, start=people), years, tfr, self.scale, self.rows)
        return replace(self, demography=replace(demography, rates=later.rates), own_people=later.start)

    @property
    def first_people(self) -> Array:
        """In the baseline year, by case, sex and age."""
        assert self.demography is not None
        if self.own_people is not None:
            return self.own_people
        return np.asarray(self.demography.start[self.rows] * self.scale[:, None, None])

    @property
    def first_plan_year(self) -> int:
        """The first that totals cover."""
        return self.money.years.start

    @property
    def methods(self) -> Mapping[str, Method]:
        return self.supply.methods

    @property
    def is_modern(self) -> Array:
        return self.supply.of_methods("modern")
