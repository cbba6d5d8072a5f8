"""The TFR over a grid of two levers."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from projector.engine.fertility.checks import KeyChecks
from projector.engine.fertility.forward import Baseline, project
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.scenarios import ScenarioLevers, is_replaced
from projector.engine.goals.unknowns import unknown_lever
from projector.engine.notices import Notices
from projector.language import marked, t
from projector.model.arrays import Array, by_year
from projector.problems import Problem, option
from projector.progress import Progress
from projector.spec.goals import Goal
from projector.spec.inheritance import Plan
from projector.spec.levers import quantity_of
from projector.spec.sweep import Axis

_POINTS_AT_A_TIME = 25_000


@dataclass(frozen=True)
class Grid:
    starts: tuple[float, float]  # each lever's baseline value
    x: Array
    y: Array
    tfr: Array  # by x, then y


def sweep_grid(
    model: FertilityModel,
    baseline: Baseline,
    plan: Plan,
    axes: tuple[Axis, Axis],
    year: int,
    notices: Notices,
    progress: Progress,
) -> Grid:
    when, scenario = by_year(year), ScenarioLevers(model, baseline, plan)
    starts, levels, values = [], [], []
    for axis in axes:
        goal = Goal.model_construct(solve_for=axis.key, year=year)
        scenario = scenario.without(axis.key)
        # Each step along the axis is a case, so that a lever by age finds all of its shifts at once.
        unknown = unknown_lever(goal, ScenarioLevers(model, baseline.take(np.zeros(axis.points, np.intp)), plan))
        value = unknown.value_for(np.linspace(axis.first, axis.last, axis.points))
        starts.append(float(unknown.baseline_value[0]))
        levels.append(unknown.shown(value).round(9))
        values.append((axis.key, unknown.lever_level(value, unknown.base)))

    others, count = scenario.at(when, notices=notices), axes[0].points * axes[1].points
    pieces = []
    for first in range(0, count, _POINTS_AT_A_TIME):
        steps = np.divmod(np.arange(first, min(first + _POINTS_AT_A_TIME, count)), axes[1].points)
        levers = others | {key: level[step] for (key, level), step in zip(values, steps, strict=True)}
        pieces.append(project(baseline, levers, when, notices.about(marked("Part of the grid")))["tfr"].ravel())
        progress(min(first + _POINTS_AT_A_TIME, count) / count)
    return Grid((starts[0], starts[1]), levels[0], levels[1], np.concatenate(pieces).reshape(axes[0].points, -1))


def axis_problems(keys: KeyChecks, plan: Plan, axes: tuple[Axis, Axis]) -> list[Problem]:
    """Whether the baseline can carry both levers, beside what the scenario moves."""
    x, y = (axis.key for axis in axes)
    return [
        replace(problem, place=option(axis))
        for axis, key, others in (("x", x, []), ("y", y, [x]))
        for problem in keys.of_lever(key, [*others, *(k for k in plan.trajectories if not is_replaced(k, (x, y)))], ())
    ]


def note_unit_doubts(axes: Iterable[Axis], notices: Notices) -> None:
    for axis in axes:
        lever = quantity_of(axis.key)
        template = marked("{key} runs only to {last:g}, and its unit is {unit}. Check that it is not a proportion.")
        notices.warn(axis.last <= lever.suspect_up_to, template, key=axis.key, last=axis.last, unit=t(lever.unit))
