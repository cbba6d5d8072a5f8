"""The results of a sweep."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from projector.engine.fertility.checks import KeyChecks
from projector.engine.fertility.model import FertilityModel
from projector.engine.goals.solve import target_levels
from projector.engine.goals.sweep import Grid, axis_problems, note_unit_doubts, sweep_grid
from projector.engine.inputs import Inputs, warnings_from
from projector.engine.notices import Notices
from projector.model.constants import REPLACEMENT_TFR
from projector.problems import InputError
from projector.progress import Progress
from projector.results.notebook import ShownInNotebooks
from projector.sources.toml_file import TomlFile
from projector.spec.inheritance import plans
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.sweep import checked_options
from projector.spec.targets import TFR


@dataclass(frozen=True, eq=False, repr=False)
class SweepResults(ShownInNotebooks):
    origin: TomlFile
    file: ScenarioFile
    keys: tuple[str, str]
    year: int
    scenario: str | None
    target_tfr: float
    grid: Grid
    warnings: list[str]

    @property
    def table(self) -> pl.DataFrame:
        x, y = (key.replace(".", "_") for key in self.keys)
        levels = {x: np.repeat(self.grid.x, len(self.grid.y)), y: np.tile(self.grid.y, len(self.grid.x))}
        return pl.DataFrame(levels | {"tfr": self.grid.tfr.ravel()})

    @property
    def on_target(self) -> list[tuple[float, float]]:
        """For each level of the second lever, the level of the first that gives the target, between grid points."""
        gaps, x = self.grid.tfr - self.target_tfr, self.grid.x
        crosses = (gaps[:-1] * gaps[1:] <= 0) & (gaps[:-1] != gaps[1:])
        cells = [(int(crosses[:, j].argmax()), j) for j in np.flatnonzero(crosses.any(axis=0))]
        return [
            (x[i] + (x[i + 1] - x[i]) * gaps[i, j] / (gaps[i, j] - gaps[i + 1, j]), self.grid.y[j]) for i, j in cells
        ]

    def to_dict(self) -> dict[str, Any]:
        axes = {"x": self.keys[0], "y": self.keys[1], "year": self.year, "scenario": self.scenario}
        return axes | {"target_tfr": self.target_tfr, "grid": self.table.to_dicts(), "warnings": self.warnings}


def sweep_results(
    inputs: Inputs,
    typed: tuple[str, str],
    year: int | None,
    scenario: str | None,
    tfr: float | None,
    progress: Progress,
) -> SweepResults:
    file, notices = inputs.file, Notices()
    model, options = FertilityModel.of(file), checked_options(inputs.source.name, file, typed, year, scenario, tfr)
    axes, year = options.axes, options.year
    plan = plans(file)[scenario or BASELINE_NAME]
    if problems := axis_problems(KeyChecks(model, model.levels(file.baseline.stated)), plan, axes):
        raise InputError(inputs.source.name, problems)
    start = inputs.start(notices)
    note_unit_doubts(axes, notices)
    grid = sweep_grid(start.model, start.baseline, plan, axes, year, notices, progress)
    levels = (target_levels(goal, start.baseline).item() for goal in start.file.goal if goal.target is TFR)
    target = options.tfr or next(levels, REPLACEMENT_TFR)
    keys = axes[0].key, axes[1].key
    warnings = list(map(str, warnings_from(file, notices)))
    return SweepResults(inputs.source, file, keys, year, scenario, target, grid, warnings)
