"""Where a run starts."""

from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.model import FertilityModel
from projector.engine.goals.solve import target_levels
from projector.engine.programme.inputs import ProgrammeInputs
from projector.model.arrays import Array, by_year
from projector.spec.goals import Goal
from projector.spec.schema import ScenarioFile


@dataclass(frozen=True)
class Start:
    file: ScenarioFile
    model: FertilityModel
    programme: ProgrammeInputs
    baseline: Baseline  # with `plan_from`, the estimate for now
    typed: Baseline  # as the file gives it

    @property
    def last_year(self) -> int:
        return max(self.file.last_year, self.baseline.year)

    @property
    def years(self) -> Array:
        return by_year(np.arange(self.baseline.year, self.last_year + 1))

    @property
    def projected_years(self) -> Array:
        """With a population there is one more, because a year's acceptors depend on the next year's users."""
        return by_year(np.arange(self.baseline.year, self.last_year + 1 + bool(self.programme.demography)))


def level_aimed_at(start: Start, goal: Goal) -> float:
    """For one place: the level that a goal of the file aims at, even where it gives a word."""
    ready = next(own for own in start.file.goal if own.title == goal.title)
    return float(target_levels(ready, start.baseline).item(0))
