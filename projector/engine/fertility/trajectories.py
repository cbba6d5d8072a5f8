"""A lever's value in each year."""

from collections.abc import Callable, Mapping

import numpy as np

from projector.engine.fertility.forward import BOUND_SLACK, Baseline, Values, bounded
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.trend import modern_use_on_trend
from projector.engine.notices import Notices
from projector.language import marked
from projector.model.arrays import METHOD_AXIS, YEAR_AXIS, Array, divide_or
from projector.spec.inheritance import Plan
from projector.spec.levers import quantity_of
from projector.spec.trajectory import FollowsTrend

# How far a lever has moved from one point to the next, given how much of the time between them has passed.
_SHAPES: dict[str, Callable[[Array], Array]] = {
    "linear": lambda elapsed: elapsed,
    "s-curve": lambda elapsed: elapsed**2 * (3 - 2 * elapsed),
    "step": np.floor,
}


def lever_paths(
    model: FertilityModel, baseline: Baseline, plan: Plan, years: Array, notices: Notices | None = None
) -> Values:
    paths = {}
    for key, trajectory in plan.trajectories.items():
        base = baseline.level(key)
        if isinstance(trajectory, FollowsTrend):
            paths[key] = modern_use_on_trend(model, baseline, years, notices)
        elif trajectory.change_per_year is None:
            # A point at the start only repeats the baseline value; the checks see to that.
            points = {y: model.level(key, value) for y, value in trajectory.points.items() if y > plan.start_year}
            paths[key] = through_points({plan.start_year: base} | points, trajectory.shape or plan.shape, years)
        else:
            change = model.array(trajectory.change_per_year)
            paths[key] = _at_a_steady_rate(key, base, change, plan.start_year, years, notices)
    return paths


def through_points(points: Mapping[int, Array], shape: str, years: Array) -> Array:
    """Values between points that are in order of year, flat before the first and after the last."""
    knots = np.array(list(points), dtype=float)
    levels = np.concatenate(np.broadcast_arrays(*points.values()), axis=YEAR_AXIS)
    times = np.clip(years, knots[0], knots[-1])
    before = np.searchsorted(knots, times, side="right") - 1
    after = np.minimum(before + 1, len(knots) - 1)
    progress = _SHAPES[shape](divide_or(times - knots[before], knots[after] - knots[before], 0.0))
    if len(years) == 1:
        start, end = levels[:, before.ravel()], levels[:, after.ravel()]
    else:  # each case has a year of its own
        start, end = np.take_along_axis(levels, before, YEAR_AXIS), np.take_along_axis(levels, after, YEAR_AXIS)
    return np.asarray(start + progress * (end - start))


def _at_a_steady_rate(
    key: str, base: Array, change: Array, start_year: int, years: Array, notices: Notices | None
) -> Array:
    elapsed = np.maximum(years - start_year, 0)
    if not quantity_of(key).is_mix:
        return bounded(key, base + change * elapsed, years, notices)
    # Shares must keep adding up to 100, so all of them stop when the first runs out.
    lasts = divide_or(base, np.maximum(-change, 0), np.inf).min(axis=METHOD_AXIS, keepdims=True)
    if notices:
        template = marked("a share in {key} would be below 0 in {year:.0f}, so the whole mix stops changing.")
        notices.warn_from_year(elapsed > lasts + BOUND_SLACK, years, template, key=key)
    return np.asarray(np.maximum(base + change * np.minimum(elapsed, lasts), 0))
