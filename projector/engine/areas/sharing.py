"""Shares a target for the total among the areas, by one root-finding over the rule's one number."""

from collections.abc import Sequence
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
from projector.engine.programme.path import project_programme
from projector.engine.roots import first_root
from projector.model.arrays import Array, Positions
from projector.spec.goals import TARGETS, Goal
from projector.spec.inheritance import plans
from projector.spec.levers import PREVALENCE
from projector.spec.schema import BASELINE_NAME


@dataclass(frozen=True)
class Shared:
    """The answer for the total. `level` is the share of unmet need met, the points gained, or the floor."""

    verdict: str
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
    rooms, key, target = [_Room.of(area, goal) for area in areas], goal.target_key, float(goal.target)

    @cache
    def attained(level: float) -> float:
        counted = [(area, room) for area, room in zip(areas, rooms, strict=True) if area.is_counted.any()]
        total = total_of(
            (_part(area, room.unknown, room.under(goal.across_areas, level)) for area, room in counted), first_year
        )
        if key == "budget":
            return float(
                total["cost"][max((goal.budget_from or 0) - first_year, 0) : (goal.year or 0) - first_year + 1].sum()
            )
        return float(total[key][(goal.year or 0) - first_year])

    def gap(level: Array, _: Positions) -> Array:
        return np.array([(attained(float(own)) - target) / max(target / 100, 1) for own in level])

    level, lead = 0.0, (attained(0.0) - target) * TARGETS[key]
    if lead >= 0:
        is_unwanted = lead > 1e-9 and (key == "budget" or goal.side == -TARGETS[key])
        verdict = "out_of_reach" if is_unwanted else "already_met"
    else:
        found, solved = first_root(gap, np.zeros(1), [np.array([1.0 if goal.across_areas == "unmet_need" else 100.0])])
        level, verdict = found.item(), "needs_change" if solved.item() or key == "budget" else "out_of_reach"

    shared = []
    for area, room in zip(areas, rooms, strict=True):
        own = goal.with_own_target(
            room.unknown.lever.key, aim="at_least", growth=goal.growing, across_areas=None, limit=None
        )
        file, baseline = with_targets(area.start.file, area.start.baseline, own, room.under(goal.across_areas, level))
        shared.append(replace(area, start=replace(area.start, file=file, baseline=baseline)))
    return shared, Shared(verdict, level, attained(0.0), attained(level))


def _part(area: AreaBatch, unknown: UnknownUse, value: Array) -> Part:
    start = area.start
    path = FertilityPath.of(start.baseline, unknown.levers(value, start.projected_years), start.projected_years)
    return Part(
        start.programme, path.first_years(start.years.size), project_programme(start.programme, path), area.is_counted
    )
