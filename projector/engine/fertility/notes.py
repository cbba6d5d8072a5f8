"""Warnings on changes that are allowed, but may not do what their author expects."""

import numpy as np

from projector.engine.fertility.forward import BOUND_SLACK, Baseline, Values
from projector.engine.fertility.path import FertilityPath
from projector.engine.notices import Notices
from projector.language import marked
from projector.model.arrays import AGE_AXIS
from projector.spec.inheritance import Plan
from projector.spec.levers import USE_TOTALS
from projector.spec.trajectory import FollowsTrend

_UNFITTING_POINTS = 15  # An assumption: over a year in the mean age, where marriage is early.


def note_trajectories(baseline: Baseline, plan: Plan, levers: Values, last_year: int, notices: Notices) -> None:
    for key, trajectory in plan.trajectories.items():
        notices.warn(
            trajectory.change_per_year is not None and trajectory.shape is None and plan.shape != "linear",
            marked("{key} has a change_per_year, which is a straight line whatever the scenario's shape."),
            key=key,
        )
        if key in levers and max(trajectory.points, default=0) > last_year:
            unmoved = (levers[key] == baseline.level(key)).all(axis=(1, 2, 3))
            notices.warn(unmoved, marked("{key} does not move until after end_year, {year}."), key=key, year=last_year)
        note_direct_move(baseline, key, notices)
    if "mean_age_at_marriage" in levers:
        note_unfitting_age_at_marriage(baseline, notices)


def note_unfitting_age_at_marriage(baseline: Baseline, notices: Notices) -> None:
    """The effect of later marriage rests on where the curve starts, and a median is often given for the mean."""
    in_union, married = (baseline.values.get(key) for key in ("in_union_pct", "ever_married_pct"))
    if in_union is None or married is None or in_union.shape[AGE_AXIS] == 1:
        return
    template = marked(
        "the baseline's mean_age_at_marriage implies that {married:.0f}% have married at ages 15-19, but "
        "{in_union:.0f}% are in union. Check that it is the mean age and not the median, because the effect of a "
        "change depends on it."
    )
    in_union, married = in_union[..., :1], married[..., :1]
    notices.warn(np.abs(married - in_union) > _UNFITTING_POINTS, template, married=married, in_union=in_union)


def note_direct_move(baseline: Baseline, key: str, notices: Notices) -> None:
    follows_prevalence = "prevalence_pct" in baseline.values and key in baseline.equations.moved_by("prevalence_pct")
    template = marked(
        "{key} is moved directly, so the prevalence shown is the baseline's, and any users and costs follow that."
    )
    notices.note(follows_prevalence and key not in (*USE_TOTALS, "tfr"), template, "direct", key=key)


def note_unlagged_start(path: FertilityPath, notices: Notices) -> None:
    template = marked(
        "its index starts from the later survey's own value, not from the lagged one that the baseline reports."
    )
    notices.note(not path.baseline.lagged.keys().isdisjoint(path.levers), template)


def note_no_change(path: FertilityPath, plan: Plan, notices: Notices) -> None:
    is_still = np.ones(path.baseline.cases, bool)
    for key, values in path.levers.items():
        is_still &= (np.abs(values - path.baseline.level(key)) < BOUND_SLACK).all(axis=(1, 2, 3))
    is_cut_short = any(max(points.points, default=0) > path.years.max() for points in plan.trajectories.values())
    follows_trend = any(isinstance(trajectory, FollowsTrend) for trajectory in plan.trajectories.values())
    template = marked("this scenario changes nothing, so it repeats the baseline. Give it a lever to move.")
    notices.warn(is_still & (not is_cut_short and not follows_trend), template)
