"""What a goal's target comes to, for any trial value of the unknown that it solves for."""

import numpy as np

from projector.engine.fertility.forward import project
from projector.engine.fertility.models.shared import STATED_NEED_LEFT
from projector.engine.fertility.path import FertilityPath
from projector.engine.goals.unknowns import Unknown
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.path import project_programme
from projector.engine.programme.people import reproduction_rates
from projector.model.arrays import YEAR_AXIS, Array, Positions, by_year
from projector.spec.targets import Needs, Target


def measured(unknown: Unknown, key: str, value: Array, cases: Positions | None = None) -> Array:
    """A quantity of the fertility model in the goal's year, for each case."""
    year, baseline = unknown.when(value), unknown.baseline.take(cases)
    moved = project(baseline, unknown.levers(value, year, cases), year, wanted=key)
    return np.broadcast_to((moved[key] if key in moved else baseline.values[key]).ravel(), value.shape)


def measured_target(
    unknown: Unknown, programme: ProgrammeInputs, target: Target, value: Array, cases: Positions | None = None
) -> Array:
    """A target's figure in the goal's year. It need not be the goal's own target."""
    if target is unknown.goal.target and unknown.goal.meets_stated_need:
        return measured(unknown, STATED_NEED_LEFT, value, cases)
    if target.needs is Needs.BASELINE:
        return measured(unknown, target.key, value, cases)
    # The others depend on the whole path, and are known in whole years; between them they are interpolated.
    baseline = unknown.baseline.take(cases)
    elapsed = np.broadcast_to(unknown.when(value).ravel() - baseline.year, value.shape)
    years = by_year(baseline.year + np.arange(int(np.ceil(elapsed.max())) + 2))
    path = FertilityPath.of(baseline, unknown.levers(value, years, cases), years)
    series = yearly_figure(target, programme.take(cases), path)
    if target.is_budget:
        is_counted = years[:, :-1] >= (unknown.goal.budget_from or programme.first_plan_year)
        series = np.where(is_counted, series, 0).cumsum(axis=YEAR_AXIS)
    series = np.broadcast_to(series[:, : years.size - 1, 0, 0], (len(value), years.size - 1))
    rows = np.arange(len(value))
    before, after = series[rows, np.floor(elapsed).astype(int)], series[rows, np.ceil(elapsed).astype(int)]
    return np.asarray(before + (after - before) * (elapsed % 1))


def yearly_figure(target: Target, programme: ProgrammeInputs, path: FertilityPath) -> Array:
    if target.key == "nrr":  # it takes only rates, so the people need not be projected
        return reproduction_rates(programme, path)
    projected = project_programme(programme, path)
    if target.is_budget:
        return programme.money.total_cost(projected.services_cost, path.years[:, :-1], is_planned=True)
    return projected.figures[target.key]
