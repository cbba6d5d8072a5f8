"""The people, users and cost if modern use follows its trend and nothing else changes."""

from collections.abc import Iterator

import numpy as np

from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.links import Equations
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.path import FertilityPath
from projector.engine.fertility.trend import modern_use_on_trend, standing_of
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.path import ProgrammePath, project_programme
from projector.language import t
from projector.model.arrays import Array, by_year
from projector.model.trend import LONGEST_SPAN
from projector.problems import Problem
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.programme_rules import is_against_trend
from projector.spec.schema import ScenarioFile

Projected = tuple[FertilityPath, ProgrammePath]


def can_follow_trend(equations: Equations) -> bool:
    return MODERN in equations.known and "tfr" in equations.moved_by(PREVALENCE)


def reference_problems(file: ScenarioFile, equations: Equations) -> Iterator[Problem]:
    if is_against_trend(file) and not can_follow_trend(equations):
        message = t(
            "the trend is that of modern use, which the baseline must link to the TFR. "
            "Add prevalence_pct and modern_prevalence_pct to [baseline]."
        )
        yield Problem(message, ("impact", "against"))


def last_fitted_year(model: FertilityModel, baseline: Baseline) -> int:
    standing = standing_of(model, baseline)
    assert standing is not None  # a baseline that can follow the trend has modern use
    return int(np.min(standing.year)) + LONGEST_SPAN


def project_trend(programme: ProgrammeInputs, model: FertilityModel, baseline: Baseline, years: Array) -> Projected:
    """The same path as that of a scenario with `modern_prevalence_pct = "trend"`, over the reported years."""
    projected_years = by_year(np.append(years, years.max() + 1))
    path = FertilityPath.of(baseline, {MODERN: modern_use_on_trend(model, baseline, projected_years)}, projected_years)
    return path.first_years(years.size), project_programme(programme, path)
