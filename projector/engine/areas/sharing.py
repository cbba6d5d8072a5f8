"""Shares a target for the total among the areas, by one root-finding over the rule's one number."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from projector.engine.areas.baselines import AreaBatch
from projector.engine.areas.targets import with_targets
from projector.engine.areas.total import Part, total_of
from projector.engine.fertility.path import FertilityPath
from projector.engine.fertility.scenarios import ScenarioLevers
from projector.engine.goals.measures import measured
from projector.engine.goals.unknowns import UnknownUse
from projector.engine.goals.verdicts import verdict_of
from projector.engine.programme.path import project_programme
from projector.engine.roots import first_root
from projector.model.arrays import Array, Positions
from projector.spec.goals import Goal
from projector.spec.inheritance import plans
from projector.spec.levers import PREVALENCE
from projector.spec.schema import BASELINE_NAME
from projector.spec.verdicts import Verdict


@dataclass(frozen=True)
class Shared:
    """The answer for the total. `level` is the share of unmet need met, the points gained, or the floor."""

    verdict: Verdict
    level: float
    unchanged: float
    attained: float


@dataclass(frozen=True)
class _Room:
    """How far a batch's use may rise: up to its demand, and to the goal's limit."""

    unknown: UnknownUse
    start: Array
    need: Array
    most: Array

    @classmethod
    def of(cls, area: AreaBatch, goal: Goal) -> "_Room":
        start = area.start
        unknown = UnknownUse(
            goal, ScenarioLevers(start.model, start.baseline, plans(start.file)[goal.scenario or BASELINE_NAME])
        )
        level, demand = unknown.start, start.baseline.values.get("demand_pct", np.array(100.0)).ravel()
        need, highest = np.maximum(demand - measured(unknown, PREVALENCE, level), 0), unknown.highest
        if goal.limit is not None:
            highest = np.minimum(highest, unknown.value_for(np.full_like(level, goal.limit)))
        return cls(unknown, level, need, np.clip(highest, level, level + need))

    def under(self, rule: str | None, level: float) -> Array:
        wanted = {"unmet_need": self.start + level * self.need, "points": self.start + level}.get(rule or "", level)
        return np.clip(wanted, self.start, self.most)


def share_out(areas: Sequence[AreaBatch], goal: Goal, first_year: int) -> tuple[list[AreaBatch], Shared]:
    """Each area's goal becomes one on its own level of use."""
    rooms = [_Room.of(area, goal) for area in areas]
    counted = [(area, room) for area, room in zip(areas, rooms, strict=True) if area.is_counted.any()]

    @cache
    def attained(level: float) -> float:
        parts = (_part(area, room.unknown, room.under(goal.across_areas, level)) for area, room in counted)
        total, last = total_of(parts, first_year), (goal.year or 0) - first_year
        if goal.target.total_of:
            return float(total[goal.target.total_of][max((goal.budget_from or 0) - first_year, 0) : last + 1].sum())
        return float(total[goal.target.key][last])

    answer = _solved(goal, attained)
    shared = []
    for area, room in zip(areas, rooms, strict=True):
        own = goal.with_own_target(
            room.unknown.lever.key, aim="at_least", growth=goal.growing, across_areas=None, limit=None
        )
        file, baseline = with_targets(
            area.start.file, area.start.baseline, own, room.under(goal.across_areas, answer.level)
        )
        shared.append(replace(area, start=replace(area.start, file=file, baseline=baseline)))
    return shared, answer


def _solved(goal: Goal, attained: Callable[[float], float]) -> Shared:
    """`attained` gives the total's figure at a level of the rule."""
    target, direction, is_budget = float(goal.target_value), goal.target.direction, goal.target.is_budget

    def gap(levels: Array, _: Positions) -> Array:
        return np.array([(attained(float(level)) - target) / max(target / 100, 1) for level in levels])

    level, lead = 0.0, (attained(0.0) - target) * direction
    if lead >= 0:
        takes_less_use = lead > 1e-9 and (is_budget or goal.side == -direction)
        verdict = verdict_of(not takes_less_use, can_be_reached=False)
    else:
        found, solved = first_root(gap, np.zeros(1), [np.array([1.0 if goal.across_areas == "unmet_need" else 100.0])])
        level, verdict = found.item(), verdict_of(False, solved | is_budget)
    return Shared(Verdict(verdict.item()), level, attained(0.0), attained(level))


def _part(area: AreaBatch, unknown: UnknownUse, value: Array) -> Part:
    start = area.start
    path = FertilityPath.of(start.baseline, unknown.levers(value, start.projected_years), start.projected_years)
    return Part(
        start.programme, path.first_years(start.years.size), project_programme(start.programme, path), area.is_counted
    )
